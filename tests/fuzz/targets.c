#include "tests/fuzz/targets.h"

#include "base/formula.h"
#include "base/numbers.h"
#include "base/text.h"
#include "circuits/spice/spice.h"
#include "models/catalogue.h"
#include "models/gmsh/msh.h"
#include "models/parts/curve_file.h"
#include "sim/files/document.h"
#include "sim/scenario.h"
#include "sim/study/study.h"
#include "tests/support/studies.h"
#include "tools/scope/binary.h"
#include "tools/scope/table/table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* In a folder that is not there, so that a relative path in a case leads to no file. */
static const char PATH[] = "absent/case";

typedef struct trial {
    const char *bytes; /* with nothing after them, so that an overrun is seen */
    size_t size;
    fb_arena *arena;
} trial;

#define REQUIRE(truth) require(truth, #truth)

static void require(bool holds, const char *truth)
{
    if (holds)
        return;
    fprintf(stderr, "It is not true that %s\n", truth);
    abort();
}

static const char *as_text(const trial *given)
{
    return memcpy(FB_NEW(given->arena, char, given->size + 1), given->bytes, given->size);
}

static fb_status decode(const trial *given, char **text, fb_error *err)
{
    return fb_text_decode(given->bytes, given->size, PATH, given->arena, text, err);
}

static fb_status decode_tree(const trial *given, fb_node **root, fb_error *err)
{
    char *text;
    FB_TRY(decode(given, &text, err));
    return fb_tree_parse(text, PATH, given->arena, root, err);
}

static fb_status try_yaml(const trial *given, fb_error *err)
{
    fb_node *root, *again = NULL;
    char *written = NULL;
    FB_TRY(decode_tree(given, &root, err));
    REQUIRE(fb_tree_write(root, given->arena, &written, err) == FB_OK);
    REQUIRE(fb_tree_parse(written, PATH, given->arena, &again, err) == FB_OK);
    REQUIRE(fb_tree_equal(root, again));
    return FB_OK;
}

/* A flag's value is not decoded, so any bytes can come. */
static fb_status try_quantity(const trial *given, fb_error *err)
{
    const char *text = as_text(given);
    fb_status status = FB_BAD_INPUT;
    REQUIRE(fb_quantity_dimension(text) < FB_DIMENSION_COUNT);
    for (fb_dimension dimension = 0; dimension < FB_DIMENSION_COUNT; dimension++) {
        double value, again = NAN;
        if (fb_quantity_parse(text, dimension, &value, err) != FB_OK)
            continue;
        REQUIRE(isfinite(value) && *fb_quantity_label(value, dimension).text);
        fb_quantity_parse(fb_quantity_exact(value, dimension).text, dimension, &again, err);
        REQUIRE(again == value);
        status = FB_OK;
    }
    return status;
}

static fb_status read_operand(const void *context, const char **at, int depth, fb_operand *operand,
                              fb_error *err)
{
    (void)context, (void)depth, (void)err;
    if (**at == 'x' || **at == 'y')
        *operand = (fb_operand){.slot = *(*at)++ - 'x', .scale = 1.0};
    else
        *at += fb_number_scan(*at, &operand->offset);
    return FB_OK;
}

static fb_status try_formula(const trial *given, fb_error *err)
{
    static const fb_dialect dialect = {NULL, read_operand, "a formula"};
    char *text;
    fb_formula formula;
    FB_TRY(decode(given, &text, err));
    FB_TRY(fb_formula_read(text, &dialect, 0, given->arena, &formula, err));
    const double one = fb_formula_value(&formula, (double[]){3, 4});
    const double other = fb_formula_value(&formula, (double[]){5, 6});
    REQUIRE(one == other || isnan(one) || fb_formula_takes(&formula, 0, 2));
    return FB_OK;
}

static fb_status try_netlist(const trial *given, fb_error *err)
{
    char *text;
    FB_TRY(decode(given, &text, err));
    fb_netlist netlist = {
        .arena = given->arena, .node_count = 4, .ports = {.star = 3, .outlet = {0, 1, 2}}};
    fb_spice spice = {.text = text, .keep_controls = given->size % 2};
    FB_TRY(fb_spice_wire(&spice, &netlist, err));
    for (int k = 0; k < netlist.source_count; k++)
        fb_source_piece(&netlist.sources[k], 0.01, k % 2);
    fb_spice_record(&spice, "v(p,m)", err);
    fb_spice_record(&spice, "i(R1)", err);
    fb_spice_set_dc(&spice, "p", "m", err);
    return FB_OK;
}

/* A mesh that is text goes on to become a machine, if it has these groups. */
static fb_status try_gmsh(const trial *given, fb_error *err)
{
    static const char MACHINE[] =
        "{kind: mesh, poles: 2, meshed_poles: 1, length: 1 m, magnet: {remanence: 1 T}, "
        "unit: mm, winding: {turns: 10, resistance: 1 ohm}, "
        "rotor: {groups: {north: {magnet: 17 deg}}}, "
        "stator: {groups: {belt0: {phase: a, sense: out}, belt1: {phase: c, sense: in}, "
        "belt2: {phase: b, sense: out}}}}";
    fb_msh msh;
    FB_TRY(fb_msh_parse(given->bytes, given->size, PATH, given->arena, &msh, err));
    for (const fb_msh_element *at = msh.elements; at < msh.elements + msh.element_count; at++) {
        REQUIRE(at->group >= 0 && at->group < msh.group_count);
        for (int k = 0; k < at->node_count; k++)
            REQUIRE(at->nodes[k] >= 0 && at->nodes[k] < msh.node_count);
    }
    if (memchr(given->bytes, 0, given->size) || !memchr(given->bytes, '\n', given->size))
        return FB_OK;
    const char *text = as_text(given);
    fb_node *root;
    fb_machine *machine = NULL;
    FB_TRY(fb_tree_parse(MACHINE, PATH, given->arena, &root, err));
    FB_TRY(fb_tree_set_text(root, "mesh", text, err));
    FB_TRY(fb_machine_build(root, &machine, err));
    fb_machine_free(machine);
    return FB_OK;
}

static fb_status try_curve(const trial *given, fb_error *err)
{
    char *text;
    fb_curve_table table;
    FB_TRY(decode(given, &text, err));
    FB_TRY(fb_curve_table_parse(text, PATH, given->arena, &table, err));
    FB_TRY(fb_curve_table_tidy(&table, err));
    fb_curve_point last = {0};
    for (int k = 0; k < table.count; last = table.rows[k++].point) {
        const fb_curve_point point = table.rows[k].point;
        REQUIRE(isfinite(point.h) && isfinite(point.b) && point.h > last.h && point.b > last.b);
    }
    return FB_OK;
}

static void check_capture(const capture *read)
{
    REQUIRE(read->format && read->samples > 0 && read->channel_count > 0);
    REQUIRE(isfinite(read->start) && isfinite(read->interval) && read->interval > 0.0);
    for (size_t k = 0; read->time && k < read->samples; k++)
        REQUIRE(isfinite(read->time[k]) && (k == 0 || read->time[k] >= read->time[k - 1]));
    for (const channel *at = read->channels; at < read->channels + read->channel_count; at++) {
        REQUIRE(at->name && at->unit);
        for (size_t k = 0; k < read->samples; k++)
            REQUIRE(!isinf(at->value[k]));
    }
}

static fb_status try_text_capture(const trial *given, fb_error *err)
{
    char *text;
    capture read = {0};
    FB_TRY(decode(given, &text, err));
    FB_TRY(table_capture_read(PATH, text, given->size % 2 ? 1e-3 : 0.0, given->arena, &read, err));
    check_capture(&read);
    return FB_OK;
}

static fb_status try_binary_capture(const trial *given, fb_error *err)
{
    capture read = {0};
    bool recognised = false;
    FB_TRY(binary_capture_read(PATH, (const unsigned char *)given->bytes, given->size, given->arena,
                               &read, &recognised, err));
    if (!recognised)
        return fb_fail(err, FB_BAD_INPUT, "it is of no binary format");
    check_capture(&read);
    return FB_OK;
}

static bool has_absolute_path(const fb_node *node)
{
    bool found = node->text && *node->text && strchr("/\\~", *node->text);
    for (const fb_node *child = node->first; child && !found; child = child->next)
        found = has_absolute_path(child);
    return found;
}

/* The case's keys, with those of `fixed` in place of its own. */
static fb_status read_document(const trial *given, fb_file_kind kind, const char *fixed,
                               fb_node **root, fb_error *err)
{
    fb_node *keys;
    FB_TRY(decode_tree(given, root, err));
    if ((*root)->kind != FB_MAP || has_absolute_path(*root))
        return fb_fail(err, FB_BAD_INPUT, "it is no map, or might name a file");
    FB_TRY(fb_tree_parse(fixed, PATH, given->arena, &keys, err));
    for (const fb_node *entry = keys->first; entry; entry = entry->next)
        FB_TRY(fb_tree_put(*root, entry->key, entry, err));
    return fb_document_complete(*root, kind, NULL, err);
}

static fb_status try_scenario(const trial *given, fb_error *err)
{
    fb_node *root;
    fb_machine *machine = NULL;
    fb_scenario scenario;
    FB_TRY(read_document(given, FB_SCENARIO_FILE, "machine: servo-2kw", &root, err));
    FB_TRY(fb_machine_build(fb_tree_find(root, "machine"), &machine, err));
    const fb_status status = fb_scenario_read(root, machine, &scenario, err);
    fb_machine_free(machine);
    return status;
}

/* Reading a study tries its first design, which phasors make quick. */
static fb_status try_study(const trial *given, fb_error *err)
{
    fb_node *root;
    fb_study study;
    FB_TRY(read_document(given, FB_STUDY_FILE, SALIENT_SCENARIO "set: {}\nphasors: true\n", &root,
                         err));
    return fb_study_read(root, &study, err);
}

static const struct {
    const char *name;
    fb_status (*attempt)(const trial *given, fb_error *err);
} TARGETS[TARGET_COUNT] = {{"yaml", try_yaml},
                           {"quantity", try_quantity},
                           {"formula", try_formula},
                           {"netlist", try_netlist},
                           {"gmsh", try_gmsh},
                           {"curve", try_curve},
                           {"text-capture", try_text_capture},
                           {"binary-capture", try_binary_capture},
                           {"scenario", try_scenario},
                           {"study", try_study}};

const char *target_name(int target)
{
    return TARGETS[target].name;
}

bool target_try(int target, const void *bytes, size_t size)
{
    fb_arena arena = {0};
    fb_error err = {""};
    const trial given = {memcpy(FB_NEW(&arena, char, size), bytes, size), size, &arena};
    const fb_status status = TARGETS[target].attempt(&given, &err);
    REQUIRE(!arena.exhausted && (status == FB_OK || *err.message));
    fb_arena_free(&arena);
    return status == FB_OK;
}
