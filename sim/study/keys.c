/* The keys that a study changes. The scenario's own readers tell what each one takes. */
#include "base/keys.h"
#include "base/numbers.h"
#include "base/words.h"
#include "circuits/spice/spice.h"
#include "models/catalogue.h"
#include "sim/scenario.h"
#include "sim/study/sections.h"

#include <string.h>

enum { MOST_LEVELS = 1000000 };

typedef struct range_def {
    fb_node *from, *to, *step;
} range_def;

static const fb_key RANGE_KEYS[] = {
    {FB_KEY(range_def, from, FB_KEY_NODE), .required = true},
    {FB_KEY(range_def, to, FB_KEY_NODE), .required = true},
    {FB_KEY(range_def, step, FB_KEY_NODE)},
    {0},
};

static fb_status add_keys(fb_study *study, const fb_node *section, int most, const char *example,
                          fb_error *err)
{
    if (section && (section->kind != FB_MAP || section->count == 0))
        return fb_node_fail(section, err, "write paths with their values, as in {%s}", example);
    if (section && section->count > most)
        return fb_node_fail(section, err, "these are %d keys, and the limit is %d", section->count,
                            most);
    for (const fb_node *entry = section ? section->first : NULL; entry; entry = entry->next) {
        const char *inner = fb_text_after(entry->key, "machine");
        if (inner && !*inner)
            return fb_node_fail(entry, err,
                                "name the machine's keys one by one, as in "
                                "machine.magnet.arc: [0.5, 0.95]");
        for (int k = 0; k < study->key_count; k++)
            if (fb_text_same(study->keys[k].path, entry->key))
                return fb_node_fail(entry, err, "this key is already under '%s'; keep one",
                                    study->keys[k].entry->parent->key);
        study->keys[study->key_count++] = (fb_study_key){.path = entry->key,
                                                         .entry = entry,
                                                         .of_machine = inner && *inner == '.',
                                                         .start = NAN,
                                                         .slope = NAN};
    }
    return FB_OK;
}

/* A value that the study gives the key; `last` chooses the other end. */
static fb_node sample_of(const fb_study_reading *r, const fb_study_key *key, bool last)
{
    const fb_node *entry = key->entry, *end = last ? entry->last : entry->first;
    if (entry->kind == FB_MAP)
        end = fb_tree_find(entry, last ? "to" : "from");
    if (entry->parent == r->vary && end)
        return *end;
    return (fb_node){.kind = FB_SCALAR, .text = "1", .file = entry->file, .line = entry->line};
}

/* Reads a copy of the scenario, with samples for the keys from `first` to `end`. Even if that
 * fails, the nodes that the readers reached know their dimensions. */
static fb_status read_with(const fb_study_reading *r, int first, int end, bool last, fb_node **root,
                           fb_error *err)
{
    *root = fb_tree_copy(r->study->scenario, r->arena);
    FB_TRY(fb_arena_check(r->arena, err));
    for (int k = first; k < end; k++) {
        const fb_node sample = sample_of(r, &r->study->keys[k], last);
        FB_TRY(fb_tree_put(*root, r->study->keys[k].path, &sample, err));
    }
    fb_machine *machine;
    FB_TRY(fb_machine_build(fb_tree_find(*root, "machine"), &machine, err));
    r->study->linear = machine->linear;
    fb_scenario scenario;
    const fb_status status = fb_scenario_read(*root, machine, &scenario, err);
    fb_machine_free(machine);
    return status;
}

static bool was_measured(const fb_node *node)
{
    return node && (node->is_number || node->is_count || node->dimension != FB_NUMBER);
}

/* The key's node in a tree that has been read, which is a number if the key takes one. */
static fb_status identify(const fb_study_reading *r, int k, const fb_node **node, fb_error *err)
{
    const char *path = r->study->keys[k].path;
    *node = fb_tree_find(r->given, path);
    fb_status first = FB_OK;
    for (int tries = 0; tries < 4 && !was_measured(*node); tries++) {
        const bool alone = tries < 2;
        fb_node *root;
        fb_error later;
        const fb_status status = read_with(r, alone ? k : 0, alone ? k + 1 : r->study->varied_count,
                                           tries % 2, &root, tries ? &later : err);
        first = tries ? first : status;
        *node = fb_tree_find(root, path);
        if (status == FB_OK)
            return FB_OK;
    }
    return was_measured(*node) ? FB_OK : first;
}

static void adopt_unit(fb_study_key *key, const char *text, fb_arena *arena)
{
    double number, one = NAN;
    const char *unit = text + fb_number_scan(text, &number);
    unit += strspn(unit, " ");
    const char *zero_text = fb_arena_print(arena, "0 %s", unit);
    const char *one_text = fb_arena_print(arena, "1 %s", unit);
    fb_error unused;
    const bool fits =
        zero_text && one_text && !fb_is_digit(*unit) &&
        fb_quantity_parse(zero_text, key->dimension, &key->offset, &unused) == FB_OK &&
        fb_quantity_parse(one_text, key->dimension, &one, &unused) == FB_OK;
    key->unit = fits ? unit : fb_dimension_unit(key->dimension);
    key->offset = fits ? key->offset : 0.0;
    key->scale = fits ? one - key->offset : 1.0;
}

static fb_status read_choices(fb_study_reading *r, int k, bool numeric, fb_error *err)
{
    fb_study_key *key = &r->study->keys[k];
    key->levels = key->entry->count;
    key->choices = FB_NEW(r->arena, fb_node *, key->levels);
    key->values = FB_NEW(r->arena, double, key->levels);
    const char **labels = FB_NEW(r->arena, const char *, key->levels);
    FB_TRY(fb_arena_check(r->arena, err));
    const fb_node *given = fb_tree_find(r->given, key->path);
    int place = 0;
    for (fb_node *item = key->entry->first; item; item = item->next, place++) {
        if (item->kind != FB_SCALAR)
            return fb_node_fail(item, err, "a choice is one number or one word");
        key->choices[place] = item;
        key->values[place] = place;
        labels[place] = item->text;
        if (numeric)
            FB_TRY(fb_node_quantity(item, key->dimension, FB_ANY, &key->values[place], err));
        else if (given && given->text && fb_text_same(given->text, item->text))
            key->start = place;
    }
    r->study->headings[k].labels = numeric ? NULL : labels;
    return FB_OK;
}

static fb_status read_steps(const fb_study *study, fb_study_key *key, fb_node *given, fb_error *err)
{
    /* A machine that turns has its poles in pairs. */
    const bool pairs = !study->linear && fb_text_same(key->path, "machine.poles");
    double step = pairs ? 2.0 : key->whole ? 1.0 : 0.0;
    if (given) {
        FB_TRY(fb_node_quantity(given, key->dimension, FB_POSITIVE, &step, err));
        step -= key->offset;
    } else if (key->whole) {
        key->least = step * ceil(key->least / step);
    }
    if (step == 0.0)
        return FB_OK;
    const double steps = floor((key->most - key->least) / step + 1e-9);
    if (!(steps >= 1.0 && steps < MOST_LEVELS))
        return fb_node_fail(key->entry, err,
                            "this range must hold from 2 to %d values, in steps of %s", MOST_LEVELS,
                            fb_quantity_label(step + key->offset, key->dimension).text);
    if (key->whole && (step != round(step) || key->least != round(key->least)))
        return fb_node_fail(key->entry, err, "this key takes whole numbers; so must its range");
    key->levels = (int)steps + 1;
    key->most = key->least + steps * step;
    return FB_OK;
}

/* Whether [0,5, 0,95] may be two numbers. [1,2,5] rises, and has no other commas, so it is three.
 */
static bool may_have_decimal_commas(const fb_node *list)
{
    int tight = 0;
    bool rises = true;
    double last = -INFINITY;
    for (const fb_node *item = list->first; item; item = item->next) {
        double value = NAN;
        fb_number_scan(item->text ? item->text : "", &value);
        tight += item->follows_comma;
        rises &= value > last && !(item->follows_comma && fb_text_after(item->text, "0") &&
                                   fb_is_digit(item->text[1]));
        last = value;
    }
    return tight > 0 && !(rises && tight == list->count - 1);
}

static fb_status read_range(fb_study_reading *r, int k, bool numeric, fb_error *err)
{
    fb_study_key *key = &r->study->keys[k];
    fb_node *entry = fb_tree_find(r->vary, key->path);
    range_def def = {entry->first, entry->last, NULL};
    if (numeric && !key->whole && may_have_decimal_commas(entry))
        return fb_node_fail(entry, err, "put a space after each comma that parts two values");
    if (entry->kind == FB_LIST && entry->count > (numeric ? 2 : 1))
        return read_choices(r, k, numeric, err);
    if (!numeric)
        return fb_node_fail(entry, err, "this key takes no number; list its choices, as in [a, b]");
    if (entry->kind == FB_MAP)
        FB_TRY(fb_keys_read(entry, RANGE_KEYS, &def, err));
    else if (entry->count != 2)
        return fb_node_fail(entry, err, "give the least and the most, as in [6 mm, 14 mm]");
    FB_TRY(fb_node_quantity(def.from, key->dimension, FB_ANY, &key->least, err));
    FB_TRY(fb_node_quantity(def.to, key->dimension, FB_ANY, &key->most, err));
    if (!(key->least < key->most) || isinf(key->most - key->least))
        return fb_node_fail(entry, err,
                            "the least comes first, and the two must differ; to fix a key, put it "
                            "under 'set'");
    adopt_unit(key, def.to->text, r->arena);
    return read_steps(r->study, key, def.step, err);
}

static fb_status read_key(fb_study_reading *r, int k, fb_error *err)
{
    fb_study *study = r->study;
    fb_study_key *key = &study->keys[k];
    if (k < study->varied_count && key->entry->kind == FB_MAP && key->entry->first &&
        key->entry->first->kind != FB_SCALAR)
        return fb_node_fail(
            key->entry, err,
            "write the whole path with dots, as in machine.magnet.arc: [0.5, 0.95]");
    const fb_node *node, *given = fb_tree_find(r->given, key->path);
    FB_TRY(identify(r, k, &node, err));
    /* A netlist's parameter is read as SPICE would, and so is not measured. */
    const bool numeric = was_measured(node) || fb_text_after(key->path, "load.parameters.");
    if (numeric && !was_measured(node)) {
        fb_error unused;
        if (!given || !given->text || fb_spice_number(given->text, &key->start, &unused) != FB_OK)
            key->start = NAN;
        adopt_unit(key, "", r->arena);
    } else if (numeric) {
        key->dimension = node->dimension;
        key->whole = node->is_count;
        key->start = given && given->is_number ? given->value : NAN;
        adopt_unit(key, given && given->text ? given->text : "", r->arena);
    }
    const char *units = fb_dimension_unit(key->dimension);
    study->headings[study->width++] = (fb_heading){
        .name = key->path, .units = *units ? units : "1", NULL, key->dimension, .varied = true};
    if (k < study->varied_count)
        return read_range(r, k, numeric, err);
    if (!numeric)
        return fb_node_fail(key->entry, err, "this key takes no number");
    if (k < study->varied_count + study->solved_count && !(fabs(key->start) > 0.0))
        return fb_node_fail(key->entry, err,
                            "to be solved, this key needs a value other than 0 to start from; give "
                            "one under 'set'");
    return FB_OK;
}

fb_status fb_read_study_keys(fb_study_reading *r, fb_error *err)
{
    fb_study *study = r->study;
    FB_TRY(add_keys(study, r->vary, FB_MOST_VARIED, "machine.magnet.arc: [0.5, 0.95]", err));
    study->varied_count = study->key_count;
    FB_TRY(add_keys(study, r->solve, FB_MOST_SOLVED, "load.resistance: output_power = 5 kW", err));
    study->solved_count = study->key_count - study->varied_count;
    FB_TRY(add_keys(study, r->derive, FB_MOST_STUDY_KEYS - study->key_count,
                    "machine.winding.coils: 1.5 * machine.poles", err));
    fb_node *given;
    if (read_with(r, 0, 0, false, &given, err) == FB_FAILED && !given)
        return FB_FAILED;
    r->given = given;
    for (int k = 0; k < study->key_count; k++)
        FB_TRY(read_key(r, k, err));
    return fb_arena_check(r->arena, err);
}

double fb_key_value_at(const fb_study_key *key, double place)
{
    if (key->choices)
        return key->values[lround(place * (key->levels - 1))];
    const double value = key->least + place * (key->most - key->least);
    return key->whole ? round(value) : value;
}

double fb_key_place_of(const fb_study_key *key, double value)
{
    if (!key->choices)
        return fb_clamp((value - key->least) / (key->most - key->least), 0.0, 1.0);
    int nearest = 0;
    for (int k = 1; k < key->levels; k++)
        nearest = fabs(key->values[k] - value) < fabs(key->values[nearest] - value) ? k : nearest;
    return (double)nearest / (key->levels - 1);
}

double fb_key_first_place(const fb_study_key *key)
{
    const double place = isnan(key->start) ? 0.5 : fb_key_place_of(key, key->start);
    return key->levels > 0 ? round(place * (key->levels - 1)) / (key->levels - 1) : place;
}
