#include "base/keys.h"

#include "base/words.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { MOST_HINTED_KEYS = 64 };

static const char *noun_of(const fb_node *node)
{
    return node->kind == FB_LIST ? "a list" : "a map of keys";
}

static fb_status check_range(const fb_node *node, fb_range range, fb_error *err)
{
    const double value = node->value;
    const char *wanted = NULL;
    if (range == FB_POSITIVE && value <= 0.0)
        wanted = "more than 0";
    else if (range == FB_NOT_NEGATIVE && value < 0.0)
        wanted = "0 or more";
    else if (range == FB_SHARE && (value <= 0.0 || value > 1.0))
        wanted = "more than 0 and at most 1";
    if (!wanted)
        return FB_OK;
    return fb_node_fail(node, err, "%s is out of range; give %s%s", node->text, wanted,
                        node->dimension == FB_TEMPERATURE ? " in kelvins" : "");
}

fb_status fb_node_quantity(fb_node *node, fb_dimension dimension, fb_range range, double *value,
                           fb_error *err)
{
    if (node->kind != FB_SCALAR)
        return fb_node_fail(node, err, "this is %s; write %s", noun_of(node),
                            fb_dimension_example(dimension));
    if (!node->is_number || node->dimension != dimension) {
        node->is_number = fb_quantity_parse(node->text, dimension, &node->value, err) == FB_OK;
        node->dimension = dimension;
        if (!node->is_number)
            return fb_node_blame(node, err);
    }
    *value = node->value;
    return check_range(node, range, err);
}

static fb_hint hint_at_choices(const char *word, const char *const *choices)
{
    int count = 0;
    while (choices[count])
        count++;
    return fb_text_hint(word, choices, count);
}

fb_status fb_node_choice(const fb_node *node, const char *const *choices, int *index, fb_error *err)
{
    if (node->kind != FB_SCALAR)
        return fb_node_fail(node, err, "this is %s; %s", noun_of(node),
                            hint_at_choices("", choices).text);
    for (int k = 0; choices[k]; k++)
        if (fb_text_names(node->text, choices[k])) {
            *index = k;
            return FB_OK;
        }
    return fb_node_fail(node, err, "'%.64s' is not known; %s", node->text,
                        hint_at_choices(node->text, choices).text);
}

static fb_status read_bounded(fb_node *node, const fb_key *key, double *value, fb_error *err)
{
    FB_TRY(fb_node_quantity(node, key->dimension, key->range, value, err));
    if (key->least != 0.0 && *value < key->least)
        return fb_node_fail(node, err, "%s is out of range; give at least %s", node->text,
                            fb_quantity_label(key->least, key->dimension).text);
    if (key->most != 0.0 && *value > key->most)
        return fb_node_fail(node, err, "%s is out of range; give at most %s", node->text,
                            fb_quantity_label(key->most, key->dimension).text);
    return FB_OK;
}

static fb_status read_count(fb_node *node, const fb_key *key, int *count, fb_error *err)
{
    double value = 0.0;
    node->is_count = true;
    if (fb_node_quantity(node, FB_NUMBER, FB_ANY, &value, err) != FB_OK || value != round(value))
        return fb_node_fail(node, err, "'%.64s' is not a whole number; write one in plain digits",
                            node->text ? node->text : noun_of(node));
    FB_TRY(read_bounded(node, key, &value, err));
    if (fabs(value) > INT_MAX)
        return fb_node_fail(node, err, "%s is out of range; it is too large", node->text);
    *count = (int)value;
    return FB_OK;
}

static fb_status read_flag(fb_node *node, bool *flag, fb_error *err)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", NULL};
    int index = 0;
    FB_TRY(fb_node_choice(node, words, &index, err));
    *flag = index % 2 == 1;
    node->text = words[index % 2];
    return FB_OK;
}

static fb_status read_present(fb_node *node, const fb_key *key, void *field, fb_error *err)
{
    node->key = key->name;
    switch (key->type) {
    case FB_KEY_QUANTITY:
        return read_bounded(node, key, field, err);
    case FB_KEY_COUNT:
        return read_count(node, key, field, err);
    case FB_KEY_CHOICE:
        FB_TRY(fb_node_choice(node, key->choices, field, err));
        node->text = key->choices[*(int *)field];
        break;
    case FB_KEY_FLAG:
        return read_flag(node, field, err);
    case FB_KEY_TEXT:
        if (node->kind != FB_SCALAR)
            return fb_node_fail(node, err, "this is %s; write a text, in quotes", noun_of(node));
        *(const char **)field = node->text;
        break;
    case FB_KEY_SECTION:
        return fb_keys_read(node, key->keys, field, err);
    case FB_KEY_NODE:
        *(fb_node **)field = node;
        break;
    }
    return FB_OK;
}

static void mark_absent(fb_key_type type, void *field)
{
    if (type == FB_KEY_QUANTITY)
        *(double *)field = NAN;
    else if (type == FB_KEY_COUNT || type == FB_KEY_CHOICE)
        *(int *)field = type == FB_KEY_CHOICE ? -1 : 0;
    else if (type == FB_KEY_FLAG)
        *(bool *)field = false;
    else if (type == FB_KEY_TEXT)
        *(const char **)field = NULL;
    else
        *(fb_node **)field = NULL;
}

fb_status fb_key_refuse_missing(const fb_node *map, const fb_key *key, fb_error *err)
{
    if (key->type == FB_KEY_QUANTITY)
        return fb_node_fail(map, err, "the key '%s' is missing; give %s", key->name,
                            fb_dimension_example(key->dimension));
    if (key->type == FB_KEY_CHOICE)
        return fb_node_fail(map, err, "the key '%s' is missing; %s", key->name,
                            hint_at_choices("", key->choices).text);
    return fb_node_fail(map, err, "the key '%s' is missing", key->name);
}

static fb_node *entry_for(const fb_node *map, const fb_key *key)
{
    fb_node *entry = map->first;
    while (entry && !fb_text_same(entry->key, key->name))
        entry = entry->next;
    return entry;
}

static fb_status read_key(fb_node *map, const fb_key *key, void *target, fb_error *err)
{
    void *field = (char *)target + key->offset;
    fb_node *node = entry_for(map, key);
    if (node)
        return read_present(node, key, field, err);
    if (key->required)
        return fb_key_refuse_missing(map, key, err);
    const bool section = key->type == FB_KEY_SECTION;
    if (!section && !key->fallback) {
        mark_absent(key->type, field);
        return FB_OK;
    }
    node = fb_tree_add(map, section ? FB_MAP : FB_SCALAR, key->name);
    FB_TRY(fb_arena_check(map->arena, err));
    node->text = section ? NULL : key->fallback;
    FB_TRY(read_present(node, key, field, err));
    if (section && node->count == 0)
        fb_tree_remove(node);
    return FB_OK;
}

static fb_status check_is_map(const fb_node *map, const fb_key *first, fb_error *err)
{
    if (map->kind == FB_MAP)
        return FB_OK;
    return fb_node_fail(map, err, "this is %s; write keys with their values, as in {%s: ...}",
                        map->kind == FB_LIST ? "a list" : "a single value",
                        first->name ? first->name : "key");
}

static fb_status check_known(const fb_node *entry, const fb_key *keys, fb_error *err)
{
    for (const fb_key *key = keys; key->name; key++)
        if (fb_text_same(entry->key, key->name))
            return FB_OK;
    const char *names[MOST_HINTED_KEYS];
    int count = 0;
    for (; keys[count].name && count < MOST_HINTED_KEYS; count++)
        names[count] = keys[count].name;
    if (strchr(entry->key, '.'))
        return fb_node_fail(entry, err, "unknown key; in a file, write a.b: 1 as a: {b: 1}");
    return fb_node_fail(entry, err, "unknown key; %s", fb_text_hint(entry->key, names, count).text);
}

fb_status fb_keys_read_motion(fb_node *map, const fb_key *keys, bool linear, void *target,
                              fb_error *err)
{
    FB_TRY(check_is_map(map, keys, err));
    for (const fb_node *entry = map->first; entry; entry = entry->next)
        FB_TRY(check_known(entry, keys, err));
    for (const fb_key *key = keys; key->name; key++) {
        fb_key fitted = *key;
        fitted.dimension = linear ? fb_dimension_for(key->dimension, true) : key->dimension;
        FB_TRY(read_key(map, &fitted, target, err));
    }
    return FB_OK;
}

fb_status fb_keys_read(fb_node *map, const fb_key *keys, void *target, fb_error *err)
{
    return fb_keys_read_motion(map, keys, false, target, err);
}

fb_status fb_keys_read_one(fb_node *map, const fb_key *key, void *target, fb_error *err)
{
    FB_TRY(check_is_map(map, key, err));
    if (key->required && !entry_for(map, key))
        for (const fb_node *entry = map->first; entry; entry = entry->next)
            if (fb_text_nearest(key->name, &entry->key, 1) == 0)
                return fb_node_fail(entry, err, "unknown key; did you mean '%s'?", key->name);
    return read_key(map, key, target, err);
}
