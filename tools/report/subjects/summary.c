/* The table of a summary's figures. */
#include "sim/summary.h"
#include "tools/report/subjects/subjects.h"
#include "tools/report/units.h"

#include <math.h>
#include <string.h>

/* The figures of a run in their usual order, and then the rest. */
static fb_status list_figures(const source *from, const char ***keys, int *count, fb_error *err)
{
    FB_TRY(fb_stored_list(from->file, "summary", from->arena, keys, count, err));
    int placed = 0;
    for (fb_figure figure = 0; figure < FB_FIGURE_COUNT; figure++)
        for (int k = placed; k < *count; k++) {
            const char *key = (*keys)[k];
            if (strcmp(key, fb_figure_name_of(figure).key) != 0)
                continue;
            memmove((void *)(*keys + placed + 1), (void *)(*keys + placed),
                    (size_t)(k - placed) * sizeof key);
            (*keys)[placed++] = key;
        }
    return FB_OK;
}

/* Leaves `text` as it is if the figure does not apply. */
static fb_status read_figure(const source *from, const char *key, const char **units,
                             const char **text, fb_error *err)
{
    const char *path = fb_arena_print(from->arena, "summary/%s", key);
    FB_TRY(fb_arena_check(from->arena, err));
    fb_dataset figure;
    FB_TRY(fb_stored_describe(from->file, path, from->arena, &figure, err));
    if (figure.rows != 1 && !*figure.units) /* an array that a user has added */
        return FB_OK;
    if (figure.is_text)
        return fb_stored_text(from->file, path, from->arena, text, err);
    FB_TRY(read_numbers(from, "summary", key, 1, &figure, err));
    if (isfinite(figure.numbers[0]))
        *text = quantity_text(figure.numbers[0], figure_units(key, figure.units), from->arena);
    *units = figure.units;
    return FB_OK;
}

fb_status show_summary(const source *from, sheet *to, fb_error *err)
{
    const char **keys;
    int count;
    FB_TRY(list_figures(from, &keys, &count, err));
    table *made = sheet_add_table(to, (table){.title = "Summary", .columns = 2, .rows = count});
    FB_TRY(fb_arena_check(to->arena, err));
    made->rows = 0;
    for (int k = 0; k < count; k++) {
        const char *units = NULL, *value = NULL;
        FB_TRY(read_figure(from, keys[k], &units, &value, err));
        if (!value)
            continue;
        const char **row = made->cells + 2 * made->rows++;
        row[0] = figure_title(keys[k], units, to->arena);
        row[1] = value;
    }
    return FB_OK;
}
