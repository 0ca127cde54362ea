/* Builds a tree from libyaml's events, which lets it stop at a limit before the cost has grown. */
#include "base/tree.h"

#include "base/text.h"
#include "base/tree_marks.h"

#include <string.h>
#include <yaml.h>

enum { LONGEST_REJOINED = 200 };
enum { MOST_MEGABYTES = 4, MOST_NODES = 100000, MOST_KEYS = 1000, MOST_ANCHORS = 1000 };

typedef struct anchor {
    const char *name;
    const fb_node *node;
} anchor;

typedef struct reader {
    yaml_parser_t parser;
    yaml_event_t event;
    size_t previous_end; /* where the event before this one ended */
    bool after_digit;    /* that was a scalar without quotes, which ended in a digit */
    const char *text, *file;
    bool has_lines;
    fb_arena *arena;
    int nodes;
    anchor *anchors;
    size_t anchor_count;
} reader;

/* The text of a scalar that is null, known by its address. */
static const char null_text[] = "";

static int line_of(const reader *in, yaml_mark_t mark)
{
    return in->has_lines ? (int)mark.line + 1 : 0;
}

static fb_status refuse(const reader *in, yaml_mark_t mark, const char *cause, fb_error *err)
{
    const fb_node place = {.file = in->file, .line = line_of(in, mark)};
    return fb_node_fail(&place, err, "%s", cause);
}

/* The line, counted from 0, after its leading spaces. */
static const char *line_start(const char *text, size_t line)
{
    for (; line > 0 && *text; text++)
        line -= *text == '\n';
    return text + strspn(text, " ");
}

static fb_status refuse_syntax(const reader *in, fb_error *err)
{
    const yaml_parser_t *parser = &in->parser;
    if (parser->error == YAML_MEMORY_ERROR)
        return fb_fail(err, FB_FAILED, "out of memory");
    yaml_mark_t mark = parser->problem_mark;
    for (size_t k = 0; parser->error == YAML_READER_ERROR && k < parser->problem_offset; k++)
        mark.line += in->text[k] == '\n';
    const char *start = line_start(in->text, mark.line);
    if (fb_text_after(start, "```"))
        return refuse(in, mark, "this is a Markdown code fence; delete the lines with ```", err);
    if (*start == '\t')
        return refuse(in, mark, "this line is indented with a tab; YAML needs spaces", err);

    const fb_node place = {.file = in->file, .line = line_of(in, mark)};
    if (parser->context && parser->context_mark.line != mark.line)
        return fb_node_fail(&place, err, "this is not valid YAML: %s %s that starts on line %zu",
                            parser->problem, parser->context, parser->context_mark.line + 1);
    const bool colon = strstr(parser->problem, "mapping values");
    return fb_node_fail(&place, err, "this is not valid YAML: %s%s", parser->problem,
                        colon ? "; check the indentation, put a space after each key's colon, and "
                                "quote a text that has a colon in it"
                              : "");
}

static bool is_plain(const yaml_event_t *event)
{
    return event->type == YAML_SCALAR_EVENT && event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
}

static fb_status advance(reader *in, fb_error *err)
{
    in->previous_end = in->event.end_mark.index;
    in->after_digit =
        is_plain(&in->event) && in->event.data.scalar.length > 0 &&
        fb_is_digit((char)in->event.data.scalar.value[in->event.data.scalar.length - 1]);
    yaml_event_delete(&in->event);
    return yaml_parser_parse(&in->parser, &in->event) ? FB_OK : refuse_syntax(in, err);
}

static fb_status scalar_text(reader *in, const char **text, fb_error *err)
{
    const char *value = (const char *)in->event.data.scalar.value;
    const size_t length = in->event.data.scalar.length;
    if (strlen(value) != length)
        return refuse(in, in->event.start_mark, "a text cannot hold the character \\0", err);
    char *copy = FB_NEW(in->arena, char, length + 1);
    FB_TRY(fb_arena_check(in->arena, err));
    *text = memcpy(copy, value, length);
    return FB_OK;
}

static fb_status read_scalar(reader *in, fb_node *node, fb_error *err)
{
    FB_TRY(scalar_text(in, &node->text, err));
    if (is_plain(&in->event) &&
        (!*node->text || fb_text_same(node->text, "~") || fb_text_same(node->text, "null")))
        node->text = null_text;
    return FB_OK;
}

static fb_status spend_node(reader *in, int depth, fb_error *err)
{
    const fb_node place = {.file = in->file, .line = line_of(in, in->event.start_mark)};
    if (depth > FB_TREE_MOST_DEPTH)
        return fb_node_fail(&place, err, "lists and maps nest more than %d deep",
                            FB_TREE_MOST_DEPTH);
    if (++in->nodes > MOST_NODES)
        return fb_node_fail(&place, err, "there are more than %d values, counting each alias's",
                            MOST_NODES);
    return FB_OK;
}

static fb_status repeat(reader *in, const fb_node *original, int depth, fb_node *node,
                        fb_error *err)
{
    node->kind = original->kind;
    node->text = original->text;
    for (const fb_node *child = original->first; child; child = child->next) {
        FB_TRY(spend_node(in, depth + 1, err));
        fb_node *copy = fb_tree_add(node, FB_SCALAR, child->key);
        FB_TRY(fb_arena_check(in->arena, err));
        copy->line = child->line;
        FB_TRY(repeat(in, child, depth + 1, copy, err));
    }
    return FB_OK;
}

/* An anchor is known only once its value is complete, so no value can contain itself. */
static fb_status read_alias(reader *in, int depth, fb_node *node, fb_error *err)
{
    const char *name = (const char *)in->event.data.alias.anchor;
    for (size_t k = in->anchor_count; k-- > 0;)
        if (strcmp(in->anchors[k].name, name) == 0)
            return repeat(in, in->anchors[k].node, depth, node, err);
    return fb_node_fail(node, err, "the alias *%s has no complete value &%s before it", name, name);
}

static fb_status add_anchor(reader *in, const char *name, const fb_node *node, fb_error *err)
{
    if (in->anchor_count == MOST_ANCHORS)
        return fb_node_fail(node, err, "there are more than %d anchors", MOST_ANCHORS);
    in->anchors = fb_arena_grow(in->arena, in->anchors, in->anchor_count, sizeof *in->anchors);
    FB_TRY(fb_arena_check(in->arena, err));
    in->anchors[in->anchor_count++] = (anchor){name, node};
    return FB_OK;
}

static const yaml_char_t *anchor_of(const yaml_event_t *event)
{
    switch (event->type) {
    case YAML_SCALAR_EVENT:
        return event->data.scalar.anchor;
    case YAML_SEQUENCE_START_EVENT:
        return event->data.sequence_start.anchor;
    case YAML_MAPPING_START_EVENT:
        return event->data.mapping_start.anchor;
    default:
        return NULL;
    }
}

/* The scalar before the one at hand, if that ends and this begins with a digit; else NULL. */
static fb_node *digits_before(const reader *in, const fb_node *parent)
{
    const bool between = in->after_digit && is_plain(&in->event) &&
                         fb_is_digit((char)in->event.data.scalar.value[0]);
    return between && parent->last && parent->last->kind == FB_SCALAR ? parent->last : NULL;
}

static bool is_tight(const reader *in)
{
    return in->event.start_mark.index == in->previous_end + 1;
}

/* The length of what stands before the whole number that ends a text; −1 if none ends it. */
static int before_whole_number(const char *text)
{
    int length = (int)strlen(text);
    while (length > 0 && fb_is_digit(text[length - 1]))
        length--;
    const bool is_signed = length > 0 && strchr("+-", text[length - 1]);
    length -= is_signed;
    const bool apart = length == 0 || strchr(" <>=*/^(", text[length - 1]) ||
                       (unsigned char)text[length - 1] > 127 ||
                       (is_signed && strpbrk(text, "<>=*/^(_"));
    return apart ? length : -1;
}

static fb_status refuse_comma(const fb_node *whole, const char *fraction, fb_error *err)
{
    return fb_node_fail(whole, err,
                        "between brackets, the comma in '%s,%s' ends the value; write %s.%s, or "
                        "put a space after a comma that parts two values",
                        whole->text, fraction, whole->text, fraction);
}

/* Puts together again what YAML has split at a decimal comma. */
static fb_status rejoin(fb_node *whole, const char *fraction, fb_node *piece, fb_error *err)
{
    if (strlen(whole->text) > LONGEST_REJOINED)
        return refuse_comma(whole, fraction, err);
    const char *joined = fb_arena_print(whole->arena, "%s,%s", whole->text, fraction);
    FB_TRY(fb_arena_check(whole->arena, err));
    whole->text = joined;
    fb_tree_remove(piece);
    return FB_OK;
}

static bool compares(const char *text)
{
    return strpbrk(text, "<>=") || strstr(text, "≤") || strstr(text, "≥");
}

/* [1,2,3] is three numbers, and [power >= 1,5 kW] is one formula. [1,5 ohm] is in doubt. */
static fb_status settle_item(fb_node *whole, fb_node *item, fb_error *err)
{
    const int prefix = before_whole_number(whole->text);
    const bool bare = !item->text[strspn(item->text, "0123456789.eE+-")];
    item->follows_comma = prefix == 0 && bare;
    if (prefix < 0 || item->follows_comma)
        return FB_OK;
    if (compares(item->text) ? compares(whole->text) : prefix == 0)
        return refuse_comma(whole, item->text, err);
    return rejoin(whole, item->text, item, err);
}

static fb_status read_value(reader *in, int depth, fb_node *node, fb_error *err);

static fb_status read_list(reader *in, int depth, fb_node *list, fb_error *err)
{
    const bool flow = in->event.data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
    for (;;) {
        FB_TRY(advance(in, err));
        if (in->event.type == YAML_SEQUENCE_END_EVENT)
            return FB_OK;
        fb_node *whole = flow && is_tight(in) ? digits_before(in, list) : NULL;
        fb_node *item = fb_tree_add(list, FB_SCALAR, NULL);
        FB_TRY(fb_arena_check(in->arena, err));
        item->line = line_of(in, in->event.start_mark);
        FB_TRY(read_value(in, depth + 1, item, err));
        if (whole)
            FB_TRY(settle_item(whole, item, err));
    }
}

static fb_status add_entry(reader *in, fb_node *map, fb_node **entry, fb_error *err)
{
    if (in->event.type != YAML_SCALAR_EVENT)
        return refuse(in, in->event.start_mark, "a key must be a plain name", err);
    if (map->count == MOST_KEYS)
        return fb_node_fail(map, err, "there are more than %d keys", MOST_KEYS);
    *entry = fb_tree_add(map, FB_SCALAR, "");
    FB_TRY(fb_arena_check(in->arena, err));
    (*entry)->line = line_of(in, in->event.start_mark);
    return scalar_text(in, &(*entry)->key, err);
}

static fb_status check_entry(const fb_node *entry, fb_error *err)
{
    if (entry->text == null_text && strchr(entry->key, ':'))
        return fb_node_fail(entry, err, "put a space after the colon");
    for (const fb_node *other = entry->parent->first; other != entry; other = other->next)
        if (fb_text_same(other->key, entry->key))
            return other->line
                       ? fb_node_fail(entry, err, "this key is repeated from line %d", other->line)
                       : fb_node_fail(entry, err, "this key is repeated");
    return FB_OK;
}

static fb_status read_map(reader *in, int depth, fb_node *map, fb_error *err)
{
    const bool flow = in->event.data.mapping_start.style == YAML_FLOW_MAPPING_STYLE;
    for (;;) {
        FB_TRY(advance(in, err));
        if (in->event.type == YAML_MAPPING_END_EVENT)
            return FB_OK;
        fb_node *whole = flow ? digits_before(in, map) : NULL;
        const bool tight = is_tight(in);
        fb_node *entry = NULL;
        FB_TRY(add_entry(in, map, &entry, err));
        FB_TRY(advance(in, err));
        FB_TRY(read_value(in, depth + 1, entry, err));
        /* A key of digits without a value can only be the rest of a number. */
        const bool stray = whole && is_plain(&in->event) && !in->event.data.scalar.length;
        if (stray && tight) {
            FB_TRY(rejoin(whole, entry->key, entry, err));
            continue;
        }
        if (stray && before_whole_number(whole->text) >= 0)
            return fb_node_fail(
                whole, err,
                "'%s' follows the comma without a key; write %s.%s if they are one number",
                entry->key, whole->text, entry->key);
        FB_TRY(check_entry(entry, err));
        if (entry->text == null_text)
            fb_tree_remove(entry);
    }
}

/* Fills `node` from the event at hand, and from those that follow if it opens a list or map. */
static fb_status read_value(reader *in, int depth, fb_node *node, fb_error *err)
{
    FB_TRY(spend_node(in, depth, err));
    const yaml_char_t *label = anchor_of(&in->event);
    const char *name = label ? fb_arena_print(in->arena, "%s", (const char *)label) : NULL;
    node->text = NULL;
    switch (in->event.type) {
    case YAML_ALIAS_EVENT:
        return read_alias(in, depth, node, err);
    case YAML_SEQUENCE_START_EVENT:
        node->kind = FB_LIST;
        FB_TRY(read_list(in, depth, node, err));
        break;
    case YAML_MAPPING_START_EVENT:
        node->kind = FB_MAP;
        FB_TRY(read_map(in, depth, node, err));
        break;
    default:
        FB_TRY(read_scalar(in, node, err));
    }
    return name ? add_anchor(in, name, node, err) : FB_OK;
}

/* Empty documents, such as the one after a closing "---", do not count. */
static fb_status read_stream(reader *in, fb_node **root, fb_error *err)
{
    do {
        FB_TRY(advance(in, err));
        if (in->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        const yaml_mark_t start = in->event.start_mark;
        FB_TRY(advance(in, err));
        fb_node *node = FB_NEW(in->arena, fb_node, 1);
        FB_TRY(fb_arena_check(in->arena, err));
        *node = (fb_node){
            .file = in->file, .line = line_of(in, in->event.start_mark), .arena = in->arena};
        FB_TRY(read_value(in, 0, node, err));
        if (node->text == null_text)
            continue;
        if (*root)
            return refuse(in, start, "a second document starts here; keep one in each file", err);
        *root = node;
    } while (in->event.type != YAML_STREAM_END_EVENT);
    return FB_OK;
}

/* `root` is NULL for a text that holds nothing but null. */
static fb_status parse(reader *in, fb_node **root, fb_error *err)
{
    *root = NULL;
    const size_t size = strlen(in->text);
    if (size > (size_t)MOST_MEGABYTES << 20)
        return fb_fail(err, FB_BAD_INPUT, "%s: a YAML file may have at most %d MB", in->file,
                       MOST_MEGABYTES);
    char *straight = fb_arena_text(in->arena, in->text);
    FB_TRY(fb_arena_check(in->arena, err));
    fb_tree_straighten(straight);
    in->text = straight;
    if (!yaml_parser_initialize(&in->parser))
        return fb_fail(err, FB_FAILED, "out of memory");
    yaml_parser_set_input_string(&in->parser, (const unsigned char *)in->text, strlen(in->text));
    const fb_status status = read_stream(in, root, err);
    yaml_event_delete(&in->event);
    yaml_parser_delete(&in->parser);
    return status;
}

fb_status fb_tree_parse(const char *text, const char *file, fb_arena *arena, fb_node **root,
                        fb_error *err)
{
    reader in = {.text = text, .file = file, .has_lines = true, .arena = arena};
    FB_TRY(parse(&in, root, err));
    return *root ? FB_OK : fb_fail(err, FB_BAD_INPUT, "%s:1: the file is empty", file);
}

fb_status fb_tree_set(fb_node *root, const char *path, const char *yaml, const char *origin,
                      fb_error *err)
{
    char *text;
    FB_TRY(fb_text_decode(yaml, strlen(yaml), origin, root->arena, &text, err));
    reader in = {.text = text, .file = origin, .arena = root->arena};
    fb_node *value;
    FB_TRY(parse(&in, &value, err));
    if (value)
        return fb_tree_put(root, path, value, err);
    fb_tree_remove(fb_tree_find(root, path));
    return FB_OK;
}
