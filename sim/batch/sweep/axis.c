#include "sim/batch/sweep/axis.h"

#include "base/words.h"

#include <math.h>
#include <string.h>

/* Few enough to turn 0.30000000000000004 into the 0.3 that was meant. */
enum { RANGE_FIGURES = 14 };

typedef struct pieces {
    int count;
    const char **texts;
} pieces;

typedef struct range {
    double from, to;
    const char *unit;
} range;

static const char *trimmed(const char *from, const char *to, fb_arena *arena)
{
    from += strspn(from, " ");
    while (to > from && to[-1] == ' ')
        to--;
    return fb_arena_print(arena, "%.*s", to > from ? (int)(to - from) : 0, from);
}

/* Splits at each mark that is outside brackets and quotes. */
static fb_status split(const char *text, char mark, fb_arena *arena, pieces *parts, fb_error *err)
{
    *parts = (pieces){.texts = FB_NEW(arena, const char *, strlen(text) + 1)};
    FB_TRY(fb_arena_check(arena, err));
    int depth = 0;
    char quote = '\0';
    for (const char *next = text;; next++) {
        if (!*next || (*next == mark && depth == 0 && !quote)) {
            parts->texts[parts->count++] = trimmed(text, next, arena);
            if (!*next)
                return fb_arena_check(arena, err);
            text = next + 1;
        } else if (quote) {
            quote = (char)(*next == quote ? '\0' : quote);
        } else if (*next == '"' || *next == '\'') {
            quote = *next;
        } else {
            depth += (*next == '[' || *next == '{') - (*next == ']' || *next == '}');
        }
    }
}

static fb_status refuse(const fb_axis *axis, const char *cause, fb_error *err)
{
    return fb_fail(err, FB_BAD_INPUT, "%s: %s=%.200s: %s", axis->origin, axis->path, axis->written,
                   cause);
}

static bool is_range(const pieces *parts)
{
    double unused;
    return parts->count > 1 && fb_number_scan(parts->texts[0], &unused) > 0;
}

/* Ends in one unit keep it. Others are brought to SI, in a dimension that suits both. */
static bool read_ends(const char *from, const char *to, range *ends)
{
    const size_t first = fb_number_scan(from, &ends->from), last = fb_number_scan(to, &ends->to);
    ends->unit = from + first + strspn(from + first, " ");
    if (last > 0 && strcmp(ends->unit, to + last + strspn(to + last, " ")) == 0)
        return true;
    fb_error unused;
    for (fb_dimension dimension = 0; dimension < FB_DIMENSION_COUNT; dimension++)
        if (fb_quantity_parse(from, dimension, &ends->from, &unused) == FB_OK &&
            fb_quantity_parse(to, dimension, &ends->to, &unused) == FB_OK) {
            ends->unit = fb_dimension_unit(dimension);
            return true;
        }
    return false;
}

static double value_in(range ends, double share, bool logarithmic)
{
    if (share == 1.0)
        return ends.to;
    if (logarithmic)
        return ends.from * pow(ends.to / ends.from, share);
    const double value = ends.from + share * (ends.to - ends.from);
    return fabs(value) < 1e-14 * fabs(ends.from) ? 0.0 : value;
}

static fb_status read_range(const pieces *parts, fb_arena *arena, fb_axis *axis, fb_error *err)
{
    const bool logarithmic = parts->count == 4 && fb_text_same(parts->texts[3], "log");
    if (parts->count != 3 && !logarithmic)
        return refuse(axis, "a range is FROM:TO:COUNT, or FROM:TO:COUNT:log", err);
    double count = 0.0;
    const char *counted = parts->texts[2];
    if (counted[fb_number_scan(counted, &count)] || count != round(count) || count < 1.0 ||
        count > FB_MOST_POINTS)
        return refuse(axis, "in FROM:TO:COUNT, the count is a whole number from 1 to 10000000",
                      err);
    range ends;
    if (!read_ends(parts->texts[0], parts->texts[1], &ends))
        return refuse(axis, "write both ends as quantities of one kind, as in 700rpm:1400rpm:8",
                      err);
    if (logarithmic && !(ends.from * ends.to > 0.0))
        return refuse(axis, "a logarithmic range cannot reach or cross zero", err);
    axis->count = (int)count;
    axis->texts = FB_NEW(arena, const char *, axis->count);
    FB_TRY(fb_arena_check(arena, err));
    for (int k = 0; k < axis->count; k++) {
        const double value = value_in(ends, k ? k / (count - 1.0) : 0.0, logarithmic);
        axis->texts[k] =
            fb_arena_print(arena, "%s%s%s", fb_number_rounded(value, RANGE_FIGURES).text,
                           *ends.unit ? " " : "", ends.unit);
    }
    return fb_arena_check(arena, err);
}

static fb_status read_list(const pieces *items, fb_arena *arena, fb_axis *axis, fb_error *err)
{
    axis->count = items->count;
    axis->texts = items->texts;
    axis->nodes = FB_NEW(arena, fb_node *, items->count);
    FB_TRY(fb_arena_check(arena, err));
    for (int k = 0; k < items->count; k++) {
        pieces parts;
        FB_TRY(split(items->texts[k], ':', arena, &parts, err));
        if (!*items->texts[k] || is_range(&parts))
            return refuse(axis, "write values as a,b,c or as one range, FROM:TO:COUNT[:log]", err);
        fb_node holder = {.kind = FB_MAP, .file = axis->origin, .arena = arena};
        FB_TRY(fb_tree_set(&holder, "value", items->texts[k], axis->origin, err));
        axis->nodes[k] = holder.first;
        fb_tree_remove(holder.first);
    }
    return FB_OK;
}

double fb_axis_size(const char *values, fb_arena *arena)
{
    pieces items, parts;
    fb_error unused;
    if (split(values, ',', arena, &items, &unused) != FB_OK ||
        split(values, ':', arena, &parts, &unused) != FB_OK)
        return 1.0;
    double count = items.count;
    if (items.count == 1 && is_range(&parts) && parts.count > 2)
        fb_number_scan(parts.texts[2], &count);
    return count >= 1.0 && count <= FB_MOST_POINTS ? count : 1.0;
}

fb_status fb_axis_read(const char *path, const char *values, const char *origin, fb_arena *arena,
                       fb_axis *axis, fb_error *err)
{
    *axis = (fb_axis){
        .path = trimmed(path, path + strlen(path), arena), .written = values, .origin = origin};
    FB_TRY(fb_arena_check(arena, err));
    const char *inner = fb_text_after(axis->path, "machine");
    axis->of_machine = inner && (!*inner || *inner == '.');
    pieces items, parts;
    FB_TRY(split(values, ',', arena, &items, err));
    FB_TRY(split(values, ':', arena, &parts, err));
    return items.count == 1 && is_range(&parts) ? read_range(&parts, arena, axis, err)
                                                : read_list(&items, arena, axis, err);
}

fb_status fb_axis_apply(const fb_axis *axis, int number, fb_node *root, fb_error *err)
{
    if (!axis->texts)
        return FB_OK;
    const fb_node scalar = {.kind = FB_SCALAR, .text = axis->texts[number], .file = axis->origin};
    const fb_node *value = axis->nodes ? axis->nodes[number] : &scalar;
    if (value)
        return fb_tree_put(root, axis->path, value, err);
    fb_tree_remove(fb_tree_find(root, axis->path));
    return FB_OK;
}

/* False if the key may take the value as something else: a list, or a time in place of periods.
 * A value that is no quantity at all has the number NAN. */
static bool measure(fb_axis *axis, int k, fb_dimension dimension)
{
    axis->numbers[k] = NAN;
    if (!axis->texts)
        return true;
    const fb_node *node = axis->nodes ? axis->nodes[k] : NULL;
    if (node && node->kind != FB_SCALAR)
        return false;
    const char *text = node ? node->text : axis->texts[k];
    fb_error unused;
    if (fb_quantity_parse(text, dimension, &axis->numbers[k], &unused) == FB_OK)
        return true;
    axis->numbers[k] = NAN;
    return !(dimension == FB_TIME || dimension == FB_PERIODS);
}

fb_status fb_axis_measure(fb_axis *axis, const fb_node *root, fb_arena *arena, fb_heading *heading,
                          fb_error *err)
{
    axis->numbers = FB_NEW(arena, double, axis->count);
    FB_TRY(fb_arena_check(arena, err));
    const fb_node *read = fb_tree_find(root, axis->path);
    bool numeric = !axis->texts || (read && read->is_number);
    const fb_dimension dimension = axis->texts && numeric ? read->dimension : axis->solved_for;
    for (int k = 0; numeric && k < axis->count; k++)
        numeric = measure(axis, k, dimension);
    *heading = (fb_heading){.name = axis->path, .varied = true};
    if (numeric) {
        const char *unit = fb_dimension_unit(dimension);
        heading->dimension = dimension;
        heading->units = *unit ? unit : "1";
        return FB_OK;
    }
    heading->labels = axis->texts;
    for (int k = 0; k < axis->count; k++)
        axis->numbers[k] = k;
    return FB_OK;
}
