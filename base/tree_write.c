/* Writes a tree through libyaml, so that readers which guess types, as PyYAML does, guess right. */
#include "base/tree.h"

#include "base/numbers.h"
#include "base/words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

/* Whether every YAML reader takes this for the decimal number that it is: not 1e-6, 010 or -.5. */
static bool is_safe_number(const char *text)
{
    text += *text == '-' || *text == '+';
    const size_t whole = strspn(text, "0123456789");
    if (whole == 0 || (whole > 1 && *text == '0'))
        return false;
    text += whole;
    if (*text == '.')
        text += 1 + strspn(text + 1, "0123456789");
    return !*text;
}

/* Whether some reader would take this text for null, a flag, a date or another kind of number. */
static bool needs_quotes(const char *text)
{
    static const char *const words[] = {"", "~", "null", "yes", "no", "on", "off", "=", "<<"};
    for (int k = 0; k < FB_COUNT(words); k++)
        if (fb_text_same(text, words[k]))
            return true;
    return strchr("+-.0123456789", *text) && !is_safe_number(text) &&
           (!strchr(text, ' ') || strchr(text, ':'));
}

static bool emit_text(yaml_emitter_t *emitter, const char *text, yaml_scalar_style_t style)
{
    yaml_event_t event;
    return yaml_scalar_event_initialize(&event, NULL, NULL, (const yaml_char_t *)text, -1, true,
                                        true, style) &&
           yaml_emitter_emit(emitter, &event);
}

static yaml_scalar_style_t style_of(const char *text)
{
    /* Outside quotes, our own reader might straighten a curly quote or a dash (tree_marks.h). */
    if (strstr(text, "\xe2\x80"))
        return YAML_DOUBLE_QUOTED_SCALAR_STYLE;
    if (strchr(text, '\n'))
        return YAML_LITERAL_SCALAR_STYLE;
    return needs_quotes(text) ? YAML_SINGLE_QUOTED_SCALAR_STYLE : YAML_ANY_SCALAR_STYLE;
}

static bool emit_scalar(yaml_emitter_t *emitter, const fb_node *node)
{
    if (!node->is_number)
        return emit_text(emitter, node->text, style_of(node->text));
    const bool bare = !node->text[strspn(node->text, "0123456789+-.,eE")];
    if (bare && !is_safe_number(node->text))
        return emit_text(emitter, fb_number_exact(node->value).text, YAML_ANY_SCALAR_STYLE);
    return emit_text(emitter, node->text, YAML_ANY_SCALAR_STYLE);
}

static bool emit_start(yaml_emitter_t *emitter, const fb_node *node)
{
    yaml_event_t event;
    if (node->kind == FB_MAP) {
        yaml_mapping_start_event_initialize(&event, NULL, NULL, true, YAML_BLOCK_MAPPING_STYLE);
    } else {
        const bool flat = !node->first || node->first->kind == FB_SCALAR;
        yaml_sequence_start_event_initialize(
            &event, NULL, NULL, true, flat ? YAML_FLOW_SEQUENCE_STYLE : YAML_BLOCK_SEQUENCE_STYLE);
    }
    return yaml_emitter_emit(emitter, &event);
}

static bool emit_node(yaml_emitter_t *emitter, const fb_node *node)
{
    if (node->kind == FB_SCALAR)
        return emit_scalar(emitter, node);
    if (!emit_start(emitter, node))
        return false;
    for (const fb_node *child = node->first; child; child = child->next)
        if ((node->kind == FB_MAP && !emit_text(emitter, child->key, style_of(child->key))) ||
            !emit_node(emitter, child))
            return false;
    yaml_event_t end = {.type = node->kind == FB_MAP ? YAML_MAPPING_END_EVENT
                                                     : YAML_SEQUENCE_END_EVENT};
    return yaml_emitter_emit(emitter, &end);
}

static bool emit_document(const fb_node *node, FILE *stream)
{
    yaml_emitter_t emitter;
    if (!yaml_emitter_initialize(&emitter))
        return false;
    yaml_emitter_set_output_file(&emitter, stream);
    yaml_emitter_set_unicode(&emitter, true);
    yaml_emitter_set_width(&emitter, -1);
    yaml_event_t event;
    const bool written = yaml_stream_start_event_initialize(&event, YAML_UTF8_ENCODING) &&
                         yaml_emitter_emit(&emitter, &event) &&
                         yaml_document_start_event_initialize(&event, NULL, NULL, NULL, true) &&
                         yaml_emitter_emit(&emitter, &event) && emit_node(&emitter, node) &&
                         yaml_document_end_event_initialize(&event, true) &&
                         yaml_emitter_emit(&emitter, &event);
    yaml_emitter_delete(&emitter);
    return written;
}

fb_status fb_tree_write(const fb_node *node, fb_arena *arena, char **text, fb_error *err)
{
    char *buffer = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&buffer, &size);
    const bool emitted = stream && emit_document(node, stream);
    const bool closed = stream && fclose(stream) == 0;
    *text = emitted && closed ? fb_arena_print(arena, "%s", buffer) : NULL;
    free(buffer);
    return *text ? FB_OK : fb_fail(err, FB_FAILED, "cannot write %s as YAML", node->file);
}
