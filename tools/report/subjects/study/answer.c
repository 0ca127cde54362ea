/* The winner's keys, and what it reaches of each objective. */
#include "base/numbers.h"
#include "tools/report/subjects/study/study.h"
#include "tools/report/units.h"

#include <math.h>
#include <string.h>

/* A key within this share of its range from an end is at that end. */
static const double AT_BOUND = 1e-3;

static const char *number_as(const fb_dataset *like, double value, fb_arena *arena)
{
    return cell_in_words(&(fb_dataset){.units = like->units, .numbers = &value}, arena);
}

static void describe_range(const fb_dataset *value, double least, double most, table *made, int row,
                           fb_arena *arena)
{
    const char **cells = made->cells + row * made->columns;
    const double place = (value->numbers[0] - least) / (most - least);
    cells[2] = fb_arena_print(arena, "%s to %s", number_as(value, least, arena),
                              number_as(value, most, arena));
    cells[3] = place < AT_BOUND ? "at its least" : place > 1.0 - AT_BOUND ? "at its most" : "";
    made->tones[row] = *cells[3] ? TONE_NOTABLE : TONE_PLAIN;
}

static fb_status add_keys(const search *of, sheet *to, fb_error *err)
{
    static const char *const HEADINGS[] = {"Key", "Value", "Range", ""};
    fb_dataset path, role, least, most;
    FB_TRY(read_texts(of->from, "study/keys", "path", ANY_ROWS, &path, err));
    FB_TRY(read_texts(of->from, "study/keys", "role", path.rows, &role, err));
    FB_TRY(read_numbers(of->from, "study/keys", "least", path.rows, &least, err));
    FB_TRY(read_numbers(of->from, "study/keys", "most", path.rows, &most, err));
    table *made = sheet_add_table(
        to, (table){of->winner_is_feasible ? "The best design" : "The nearest design", HEADINGS,
                    .columns = FB_COUNT(HEADINGS), .rows = (int)path.rows, .worded = true});
    FB_TRY(fb_arena_check(to->arena, err));
    for (int k = 0; k < made->rows; k++) {
        fb_dataset value;
        FB_TRY(read_cell(of->from, "best", path.texts[k], of->winner, &value, err));
        const char **cells = made->cells + k * made->columns;
        cells[0] = path.texts[k];
        cells[1] = cell_in_words(&value, to->arena);
        cells[2] = "";
        cells[3] = strcmp(role.texts[k], "solve") == 0    ? "solved"
                   : strcmp(role.texts[k], "derive") == 0 ? "derived"
                                                          : "chosen from a list";
        if (value.numbers && isfinite(least.numbers[k]))
            describe_range(&value, least.numbers[k], most.numbers[k], made, k, to->arena);
    }
    return FB_OK;
}

static fb_status add_objectives(const search *of, sheet *to, fb_error *err)
{
    static const char *const ALONE[] = {"Objective", "Value", ""};
    static const char *const BOTH[] = {"Objective", "In full", "As searched", ""};
    table *made = sheet_add_table(to, (table){of->objective_count > 1 ? "Objectives" : "Objective",
                                              of->approximate ? BOTH : ALONE,
                                              .columns = FB_COUNT(ALONE) + of->approximate,
                                              .rows = of->objective_count, .worded = true});
    FB_TRY(fb_arena_check(to->arena, err));
    const char **cell = made->cells;
    for (const objective *each = of->objectives; each < of->objectives + made->rows; each++) {
        *cell++ = each->title;
        *cell++ = quantity_text(each->full, each->units, to->arena);
        if (of->approximate)
            *cell++ = quantity_text(each->searched, each->units, to->arena);
        *cell++ = each->maximised ? "maximised" : "minimised";
    }
    return FB_OK;
}

fb_status show_design(const search *of, sheet *to, fb_error *err)
{
    FB_TRY(add_keys(of, to, err));
    return add_objectives(of, to, err);
}
