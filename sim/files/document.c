#include "sim/files/document.h"

#include "base/numbers.h"
#include "base/text.h"
#include "sim/files/output.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

static const char SET_FLAG[] = "--set";

enum { MOST_BASES = 16 };

/* Keys that say the same thing in two ways: either one replaces the other in a base. */
static const char *const RIVALS[][2] = {{"arc", "width"},
                                        {"tooth_width", "slot_width"},
                                        {"flux_linkage", "line_emf_rms"},
                                        {"strand_diameter", "strand_width"},
                                        {"strand_diameter", "strand_height"},
                                        {"curve", "permeability"}};

/* A path that cannot even be looked at counts, so that reading it gives the cause. */
static bool names_a_file(const char *path, bool or_folder)
{
    struct stat facts;
    if (stat(path, &facts) != 0)
        return errno != ENOENT;
    return or_folder || !S_ISDIR(facts.st_mode);
}

fb_file_kind fb_document_kind(const fb_node *root)
{
    if (fb_tree_find(root, "scenario") || fb_tree_find(root, "vary"))
        return FB_STUDY_FILE;
    if (fb_tree_find(root, "machine") || fb_tree_find(root, "load"))
        return FB_SCENARIO_FILE;
    if (!fb_tree_find(root, "kind") &&
        (fb_tree_find(root, "flux_density") || fb_tree_find(root, "radial_permeability")))
        return FB_CORE_FILE;
    return fb_tree_find(root, "poles") || fb_tree_find(root, "base") ? FB_MACHINE_FILE
                                                                     : FB_ANY_FILE;
}

static fb_status check_kind(const fb_node *root, fb_file_kind wanted, fb_error *err)
{
    if (root->kind != FB_MAP)
        return fb_node_fail(root, err,
                            "a %s is made of lines of the form 'key: value', with a space after "
                            "the colon; 'fluxbridge list' names examples",
                            fb_file_noun(wanted));
    const fb_file_kind found = fb_document_kind(root);
    if (found == wanted || found == FB_ANY_FILE || wanted == FB_ANY_FILE)
        return FB_OK;
    if (found == FB_CORE_FILE || found == FB_STUDY_FILE)
        return fb_node_fail(root, err, "this is a %s, not a %s; try 'fluxbridge %s %s'",
                            fb_file_noun(found), fb_file_noun(wanted),
                            found == FB_CORE_FILE ? "core" : "optimise", root->file);
    if (found == FB_MACHINE_FILE)
        return fb_node_fail(root, err,
                            "this is a machine, not a %s; try 'fluxbridge machine %s' or "
                            "'fluxbridge run rectifier --set machine=%s'",
                            fb_file_noun(wanted), root->file, root->file);
    const fb_node *machine = fb_tree_find(root, "machine");
    const bool named = machine && machine->kind == FB_SCALAR && wanted != FB_STUDY_FILE;
    return fb_node_fail(root, err, "this is a scenario, not a %s%s%s", fb_file_noun(wanted),
                        named ? "; its machine is " : "", named ? machine->text : "");
}

static fb_status refuse_name(const char *name, const char *path, fb_file_kind kind, fb_arena *arena,
                             fb_error *err)
{
    const char *extended = fb_arena_print(arena, "%s.yaml", path);
    if (extended && names_a_file(extended, false))
        return fb_fail(err, FB_BAD_INPUT, "there is no file '%s'; did you mean '%s.yaml'?", path,
                       name);
    if (strchr(name, '/'))
        return fb_fail(err, FB_BAD_INPUT, "there is no file '%s'", path);
    return fb_fail(err, FB_BAD_INPUT, "there is no file '%s', and no built-in %s of that name; %s",
                   path, fb_file_noun(kind), fb_builtin_hint(name, kind).text);
}

static bool is_builtin(const fb_node *node)
{
    const fb_builtin *builtin = node ? fb_builtin_find(node->file) : NULL;
    return builtin && builtin->name == node->file;
}

/* The user's file hides a built-in one of its name, but not from another built-in file.
 * `referrer` is the node that gave the name, if one did. */
static fb_status open_document(const char *name, const char *path, const fb_node *referrer,
                               fb_file_kind kind, fb_arena *arena, fb_node **root, fb_error *err)
{
    const fb_builtin *builtin = fb_builtin_find(name);
    if (!is_builtin(referrer) && names_a_file(path, !builtin)) {
        char *text;
        FB_TRY(fb_text_read(path, arena, &text, err));
        FB_TRY(fb_tree_parse(text, path, arena, root, err));
    } else if (builtin) {
        FB_TRY(fb_tree_parse(builtin->text, builtin->name, arena, root, err));
    } else {
        const fb_status status = refuse_name(name, path, kind, arena, err);
        return referrer ? fb_node_blame(referrer, err) : status;
    }
    return check_kind(*root, kind, err);
}

static fb_status open_named(const fb_node *name, fb_file_kind kind, fb_node **root, fb_error *err)
{
    const char *path;
    FB_TRY(fb_node_file_path(name, &path, err));
    return open_document(name->text, path, name, kind, name->arena, root, err);
}

static bool has_rival(const fb_node *map, const char *key)
{
    for (int k = 0; k < FB_COUNT(RIVALS); k++)
        for (int side = 0; side < 2; side++)
            if (fb_text_same(key, RIVALS[k][side]) && fb_tree_find(map, RIVALS[k][1 - side]))
                return true;
    return false;
}

/* Gives `map` the keys of `base` that it lacks, and so on in the maps that both have. */
static fb_status inherit(fb_node *map, const fb_node *base, fb_error *err)
{
    for (const fb_node *entry = base->first; entry; entry = entry->next) {
        fb_node *own = fb_tree_find(map, entry->key);
        if (own && own->kind == FB_MAP && entry->kind == FB_MAP)
            FB_TRY(inherit(own, entry, err));
        else if (!own && (!has_rival(map, entry->key) || has_rival(base, entry->key)))
            FB_TRY(fb_tree_put(map, entry->key, entry, err));
    }
    return FB_OK;
}

/* A base's own base is inherited like any other key, and so is taken in next. */
static fb_status take_in_bases(fb_node *machine, fb_error *err)
{
    fb_node *name = NULL;
    for (int depth = 0; (name = fb_tree_find(machine, "base")); depth++) {
        if (depth == MOST_BASES)
            return fb_node_fail(name, err,
                                "this machine is its own base, or lies more than %d bases deep; "
                                "name a complete machine",
                                MOST_BASES);
        fb_node *base = NULL;
        FB_TRY(open_named(name, FB_MACHINE_FILE, &base, err));
        fb_tree_remove(name);
        FB_TRY(inherit(machine, base, err));
    }
    return FB_OK;
}

/* Puts the scenario or the machine in the place of its name. */
static fb_status take_in(fb_node *root, fb_file_kind kind, fb_error *err)
{
    const char *key = fb_file_noun(kind);
    const fb_node *name = fb_tree_find(root, key);
    if (!name) {
        for (const fb_node *entry = root->first; entry; entry = entry->next)
            if (fb_text_nearest(key, &entry->key, 1) == 0)
                return fb_node_fail(entry, err, "unknown key; did you mean '%s'?", key);
        return fb_node_fail(root, err,
                            "the key '%s' is missing; give a built-in name such as %s, a path, or "
                            "the %s itself",
                            key, kind == FB_MACHINE_FILE ? "afpm-300kw" : "balanced", key);
    }
    if (name->kind != FB_SCALAR)
        return FB_OK;
    fb_node *named = NULL;
    FB_TRY(open_named(name, kind, &named, err));
    return fb_tree_put(root, key, named, err);
}

static fb_status apply(fb_node *root, const char *const *settings, bool of_machine, fb_error *err)
{
    for (; settings && *settings; settings++) {
        const char *equals = strchr(*settings, '=');
        if (!equals)
            return fb_fail(err, FB_BAD_INPUT,
                           "%s %s: write PATH=VALUE, such as load.resistance=0.5", SET_FLAG,
                           *settings);
        int length = (int)(equals - *settings);
        while (length > 0 && (*settings)[length - 1] == ' ')
            length--;
        const char *path = fb_arena_print(root->arena, "%.*s", length, *settings);
        FB_TRY(fb_arena_check(root->arena, err));
        if (fb_text_same(path, "machine") == of_machine)
            FB_TRY(fb_tree_set(root, path, equals + 1, SET_FLAG, err));
    }
    return FB_OK;
}

/* A study's `set` and `unset`, either of which may be NULL. */
typedef struct changes {
    fb_node *set, *unset;
} changes;

static fb_status apply_changes(fb_node *root, changes made, bool of_machine, fb_error *err)
{
    if (made.set && made.set->kind != FB_MAP)
        return fb_node_fail(made.set, err, "write paths with values, as in {speed: 2300 rpm}");
    const bool listed = made.unset && made.unset->kind == FB_LIST;
    for (const fb_node *item = listed ? made.unset->first : made.unset; item && !of_machine;
         item = listed ? item->next : NULL) {
        fb_node *unwanted = item->kind == FB_SCALAR ? fb_tree_find(root, item->text) : NULL;
        if (!unwanted)
            return fb_node_fail(item, err, "the scenario gives no such key; leave this out");
        fb_tree_remove(unwanted);
    }
    for (const fb_node *entry = made.set ? made.set->first : NULL; entry; entry = entry->next)
        if (fb_text_same(entry->key, "machine") == of_machine)
            FB_TRY(fb_tree_put(root, entry->key, entry, err));
    return FB_OK;
}

static fb_status complete(fb_node *root, fb_file_kind kind, changes made,
                          const char *const *settings, fb_error *err)
{
    FB_TRY(check_kind(root, kind, err));
    FB_TRY(apply_changes(root, made, true, err));
    FB_TRY(apply(root, settings, true, err));
    if (kind == FB_SCENARIO_FILE)
        FB_TRY(take_in(root, FB_MACHINE_FILE, err));
    fb_node *machine = kind == FB_MACHINE_FILE ? root : fb_tree_find(root, "machine");
    FB_TRY(take_in_bases(machine, err));
    FB_TRY(apply_changes(root, made, false, err));
    FB_TRY(apply(root, settings, false, err));
    return take_in_bases(machine, err);
}

/* What is left of a setting for the study's scenario; NULL if it is for the study itself. */
static const char *for_scenario(const char *setting)
{
    static const char *const SECTIONS[] = {"machine", "speed",    "cable",  "shaft",
                                           "load",    "drive",    "events", "analyses",
                                           "cooling", "bearings", "prices", "run"};
    for (int k = 0; k < FB_COUNT(SECTIONS); k++) {
        const char *rest = fb_text_after(setting, SECTIONS[k]);
        if (rest && *rest && strchr(".= ", *rest))
            return setting;
    }
    return fb_text_after(setting, "scenario.");
}

static fb_status complete_study(fb_node *root, const char *const *settings, fb_error *err)
{
    FB_TRY(check_kind(root, FB_STUDY_FILE, err));
    int count = 0, inner_count = 0;
    while (settings && settings[count])
        count++;
    const char **inner = FB_NEW(root->arena, const char *, count + 1);
    FB_TRY(fb_arena_check(root->arena, err));
    for (int k = 0; k < count; k++)
        if (for_scenario(settings[k]))
            inner[inner_count++] = for_scenario(settings[k]);
        else
            FB_TRY(apply(root, (const char *[]){settings[k], NULL}, false, err));
    FB_TRY(take_in(root, FB_SCENARIO_FILE, err));
    const changes made = {fb_tree_find(root, "set"), fb_tree_find(root, "unset")};
    FB_TRY(complete(fb_tree_find(root, "scenario"), FB_SCENARIO_FILE, made, inner, err));
    fb_tree_remove(made.set);
    fb_tree_remove(made.unset);
    return FB_OK;
}

fb_status fb_document_complete(fb_node *root, fb_file_kind kind, const char *const *settings,
                               fb_error *err)
{
    kind = kind == FB_ANY_FILE ? fb_document_kind(root) : kind;
    return kind == FB_STUDY_FILE ? complete_study(root, settings, err)
                                 : complete(root, kind, (changes){0}, settings, err);
}

fb_status fb_document_load(const char *source, fb_file_kind kind, const char *const *settings,
                           fb_arena *arena, fb_node **root, fb_error *err)
{
    const char *path = fb_arena_print(arena, "%s", source);
    FB_TRY(fb_arena_check(arena, err));
    FB_TRY(open_document(path, path, NULL, kind, arena, root, err));
    return fb_document_complete(*root, kind, settings, err);
}

bool fb_document_comes_from(const fb_node *node, const char *path)
{
    const bool new_file = !node->parent || node->file != node->parent->file;
    if (new_file && fb_same_file(node->file, path))
        return true;
    for (const fb_node *child = node->first; child; child = child->next)
        if (fb_document_comes_from(child, path))
            return true;
    return false;
}
