#include "base/tree_marks.h"

#include "base/words.h"

#include <string.h>

enum { MARK = 3 }; /* bytes, of each of these */

static const char *const BULLETS[] = {"– ", "— ", "• ", NULL};
static const char *const DOUBLE[] = {"“", "”", "„", NULL};
static const char *const SINGLE[] = {"‘", "’", "‚", NULL};

static bool begins_with(const char *text, const char *const *marks)
{
    for (; *marks && (unsigned char)*text > 127; marks++)
        if (fb_text_after(text, *marks))
            return true;
    return false;
}

/* The last mark of a value that curly quotes enclose; NULL if they do not. */
static const char *closing_quote(const char *value, bool bracketed)
{
    if (!begins_with(value, DOUBLE) && !begins_with(value, SINGLE))
        return NULL;
    const char *const *kind = begins_with(value, DOUBLE) ? DOUBLE : SINGLE;
    const char *at = value + MARK;
    while (*at && *at != '\n' && !begins_with(at, kind))
        at++;
    if (!begins_with(at, kind))
        return NULL;
    const char *next = at + MARK + strspn(at + MARK, " \t");
    return strchr(bracketed ? "\n#:,]}" : "\n#:", *next) ? at : NULL;
}

/* Single quotes take a backslash as it is, and an apostrophe doubled. There is room for two. */
static char *put_quoted(const char *from, const char *end, char *to)
{
    int spare = 2;
    *to++ = '\'';
    for (; from < end; from++) {
        if (*from == '\'' && spare-- > 0)
            *to++ = '\'';
        *to++ = *from;
    }
    *to++ = '\'';
    return to;
}

typedef struct copy {
    const char *from;
    char *to;
} copy;

static void pass(copy *c, size_t count)
{
    memmove(c->to, c->from, count);
    c->to += count;
    c->from += count;
}

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

/* Stops at a comment or at a straight quote, within which all stays as it is. */
static void straighten_values(copy *c)
{
    int brackets = 0;
    for (bool at_value = true; !strchr("\n#'\"", *c->from);) {
        const char next = *c->from;
        const char *end = at_value ? closing_quote(c->from, brackets > 0) : NULL;
        if (end) {
            c->to = put_quoted(c->from + MARK, end, c->to);
            c->from = end + MARK;
            at_value = false;
            continue;
        }
        const bool opens = (at_value || brackets > 0) && (next == '[' || next == '{');
        brackets += opens - (brackets > 0 && (next == ']' || next == '}'));
        at_value = opens || (next == ',' && brackets > 0) ||
                   (next == ':' && is_blank(c->from[1])) ||
                   (at_value && (is_blank(next) || (next == '-' && is_blank(c->from[1]))));
        pass(c, 1);
    }
}

void fb_tree_straighten(char *text)
{
    copy c = {text, text};
    while (*c.from) {
        const size_t indent = strspn(c.from, " \t");
        const bool idle = strchr("\n#", c.from[indent]);
        pass(&c, indent);
        if (idle)
            memset(c.to - indent, ' ', indent);
        if (begins_with(c.from, BULLETS)) {
            *c.to++ = '-';
            c.from += MARK;
        }
        straighten_values(&c);
        pass(&c, strcspn(c.from, "\n"));
        pass(&c, *c.from == '\n');
    }
    *c.to = '\0';
}
