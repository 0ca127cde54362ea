#include "sim/interface/subject.h"

#include "base/dense.h"
#include "base/text.h"
#include "models/catalogue.h"
#include "sim/files/document.h"
#include "sim/files/stored.h"
#include "sim/interface/hdf5_turn.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What stands for a file's name in messages. */
static const char FROM_TEXT[] = "fluxbridge_load_text", FROM_SETTING[] = "fluxbridge_set";

static void own_strings(fb_node *node)
{
    const char *above = node->parent ? node->parent->file : NULL;
    const bool same_file = above && strcmp(above, node->file) == 0;
    node->file = same_file ? above : fb_arena_text(node->arena, node->file);
    node->key = node->key ? fb_arena_text(node->arena, node->key) : NULL;
    node->text = node->text ? fb_arena_text(node->arena, node->text) : NULL;
    for (fb_node *child = node->first; child; child = child->next)
        own_strings(child);
}

/* A copy that outlives the original's arena. */
static fb_status copy_whole(const fb_node *tree, fb_arena *arena, fb_node **copy, fb_error *err)
{
    *copy = fb_tree_copy(tree, arena);
    FB_TRY(fb_arena_check(arena, err));
    own_strings(*copy);
    return fb_arena_check(arena, err);
}

static void free_tree(fb_node *tree)
{
    fb_arena *arena = tree ? tree->arena : NULL;
    if (arena)
        fb_arena_free(arena);
    free(arena);
}

/* The same in an arena of its own, for free_tree. So no number of settings makes memory grow. */
static fb_status keep_tree(const fb_node *tree, fb_node **kept, fb_error *err)
{
    fb_arena *arena = calloc(1, sizeof *arena);
    if (!arena)
        return fb_fail(err, FB_FAILED, "out of memory");
    const fb_status status = copy_whole(tree, arena, kept, err);
    if (status != FB_OK) {
        fb_arena_free(arena);
        free(arena);
        *kept = NULL;
    }
    return status;
}

static fb_node *machine_in(fb_node *input, fb_file_kind kind)
{
    return kind == FB_MACHINE_FILE ? input : fb_tree_find(input, "machine");
}

static void drop_machine(fb_subject *subject)
{
    fb_machine_close(subject->machine, subject->workspace);
    fb_machine_free(subject->machine);
    free_tree(subject->built_from);
    *subject = (fb_subject){.kind = subject->kind, .input = subject->input};
}

void fb_subject_clear(fb_subject *subject)
{
    drop_machine(subject);
    free_tree(subject->input);
    subject->input = NULL;
}

/* Whatever is not a machine is read as a scenario, whose reader then names what it is. */
static fb_file_kind kind_of(const fb_node *root)
{
    return fb_document_kind(root) == FB_MACHINE_FILE ? FB_MACHINE_FILE : FB_SCENARIO_FILE;
}

static fb_status adopt(fb_subject *subject, fb_node *root, fb_error *err)
{
    FB_TRY(fb_document_complete(root, kind_of(root), NULL, err));
    fb_node *input = NULL;
    FB_TRY(keep_tree(root, &input, err));
    fb_subject_clear(subject);
    *subject = (fb_subject){.kind = kind_of(input), .input = input};
    return FB_OK;
}

static fb_status read_result(const char *path, fb_arena *arena, fb_node **root, fb_error *err)
{
    const fb_hdf5_turn turn = fb_hdf5_take_turn();
    fb_stored *stored = NULL;
    fb_status status = fb_stored_open(path, &stored, err);
    if (status == FB_OK)
        status = fb_stored_input(stored, FB_ANY_FILE, NULL, arena, root, err);
    fb_stored_close(stored);
    fb_hdf5_end_turn(turn);
    return status;
}

static fb_status load(fb_subject *subject, const char *source, fb_arena *arena, fb_error *err)
{
    fb_node *root = NULL;
    FB_TRY(fb_is_hdf5(source) ? read_result(source, arena, &root, err)
                              : fb_document_load(source, FB_ANY_FILE, NULL, arena, &root, err));
    return adopt(subject, root, err);
}

static fb_status parse(fb_subject *subject, const char *yaml, fb_arena *arena, fb_error *err)
{
    char *text = NULL;
    fb_node *root = NULL;
    FB_TRY(fb_text_decode(yaml, strlen(yaml), FROM_TEXT, arena, &text, err));
    FB_TRY(fb_tree_parse(text, FROM_TEXT, arena, &root, err));
    return adopt(subject, root, err);
}

fb_status fb_subject_load(fb_subject *subject, const char *source, fb_error *err)
{
    fb_arena scratch = {0};
    const fb_status status = load(subject, source, &scratch, err);
    fb_arena_free(&scratch);
    return status;
}

fb_status fb_subject_parse(fb_subject *subject, const char *yaml, fb_error *err)
{
    fb_arena scratch = {0};
    const fb_status status = parse(subject, yaml, &scratch, err);
    fb_arena_free(&scratch);
    return status;
}

static fb_status check_loaded(const fb_subject *subject, fb_error *err)
{
    return subject->input
               ? FB_OK
               : fb_fail(err, FB_BAD_INPUT, "nothing is loaded; call fluxbridge_load first");
}

static fb_status set(fb_subject *subject, const char *key, const char *yaml, fb_arena *arena,
                     fb_error *err)
{
    FB_TRY(check_loaded(subject, err));
    const fb_file_kind kind = subject->kind;
    fb_node *root = fb_tree_copy(subject->input, arena), *input = NULL;
    FB_TRY(fb_arena_check(arena, err));
    FB_TRY(fb_tree_set(root, key, yaml, FROM_SETTING, err));
    FB_TRY(fb_document_complete(root, kind, NULL, err));
    FB_TRY(keep_tree(root, &input, err));
    if (!fb_tree_equal(machine_in(input, kind), machine_in(subject->input, kind)))
        drop_machine(subject);
    free_tree(subject->input);
    subject->input = input;
    return FB_OK;
}

fb_status fb_subject_set(fb_subject *subject, const char *key, const char *yaml, fb_error *err)
{
    fb_arena scratch = {0};
    const fb_status status = set(subject, key, yaml, &scratch, err);
    fb_arena_free(&scratch);
    return status;
}

static fb_status build(fb_subject *subject, fb_error *err)
{
    FB_TRY(keep_tree(subject->input, &subject->built_from, err));
    fb_machine *machine = NULL;
    FB_TRY(fb_machine_build(machine_in(subject->built_from, subject->kind), &machine, err));
    subject->machine = machine;
    fb_arena *arena = subject->built_from->arena;
    subject->current = fb_new_vector(arena, machine->winding_count);
    subject->flux = fb_new_vector(arena, machine->winding_count);
    return fb_arena_check(arena, err);
}

static fb_status have_machine(fb_subject *subject, fb_error *err)
{
    FB_TRY(check_loaded(subject, err));
    const fb_status status = subject->machine ? FB_OK : build(subject, err);
    if (status != FB_OK)
        drop_machine(subject);
    return status;
}

fb_status fb_subject_prepare(fb_subject *subject, fb_arena *arena, fb_node **input, fb_error *err)
{
    FB_TRY(have_machine(subject, err));
    fb_node *machine = NULL;
    FB_TRY(copy_whole(machine_in(subject->built_from, subject->kind), arena, &machine, err));
    *input = machine;
    if (subject->kind == FB_MACHINE_FILE)
        return FB_OK;
    FB_TRY(copy_whole(subject->input, arena, input, err));
    return fb_tree_put(*input, "machine", machine, err);
}

fb_status fb_subject_solve(fb_subject *subject, double angle, const double current[FB_PHASES],
                           double flux[FB_PHASES], double *torque, fb_error *err)
{
    if (!isfinite(angle + current[0] + current[1] + current[2]))
        return fb_fail(err, FB_BAD_INPUT, "the angle and the currents must be finite");
    FB_TRY(have_machine(subject, err));
    const fb_machine *machine = subject->machine;
    if (!subject->workspace)
        FB_TRY(fb_machine_open(machine, &subject->workspace, err));
    const fb_winding *windings = machine->windings;
    for (int w = 0; w < machine->winding_count; w++)
        subject->current[w] = windings[w].share * current[windings[w].phase];

    fb_linkage linkage = {.flux = subject->flux};
    fb_status status =
        fb_machine_solve(machine, subject->workspace, angle, subject->current, &linkage, err);
    if (status == FB_OK && !isfinite(linkage.torque))
        status = fb_fail(err, FB_FAILED, "the field has no finite solution at these currents");
    if (status != FB_OK) {
        /* The next solution would start from this one's last iterate. */
        fb_machine_close(machine, subject->workspace);
        subject->workspace = NULL;
        return status;
    }
    flux[0] = flux[1] = flux[2] = 0.0;
    for (int w = 0; w < machine->winding_count; w++)
        flux[windings[w].phase] += windings[w].share * linkage.flux[w];
    *torque = machine->angle_per_travel * linkage.torque;
    return FB_OK;
}
