/* The designs that no other beats in every objective. */
#include "base/numbers.h"
#include "base/words.h"
#include "tools/report/subjects/study/study.h"
#include "tools/report/units.h"

enum { MOST_FOR_ALL_PAIRS = 3, LEAST_LISTED = 20, MOST_BEADS = 40 };

static fb_status count_members(const search *of, size_t *count, fb_error *err)
{
    fb_dataset shape = {0};
    if (fb_stored_has(of->from->file, "front"))
        FB_TRY(fb_stored_describe(of->from->file, "front/score", of->from->arena, &shape, err));
    *count = shape.rows;
    return FB_OK;
}

static fb_status add_pair(const search *of, const objective *x, const objective *y, sheet *to,
                          fb_error *err)
{
    scatter all, front;
    FB_TRY(read_scatter(
        of->from, (scatter_plan){"points", x->column, y->column, .flag = "feasible"}, &all, err));
    FB_TRY(read_scatter(of->from, (scatter_plan){"front", x->column, .y = y->column}, &front, err));
    const char *title = fb_arena_print(to->arena, "Front: %s against %s", y->name, x->name);
    panel *made = sheet_add_panel(to, (panel){"front", title, .x = {x->title, .units = x->units},
                                              .y = {y->title, .units = y->units}});
    front.set.mark = front.set.count <= MOST_BEADS ? MARK_BEADS : MARK_SCATTER;
    add_scatter(to, made, all.set, "Feasible", COLOUR_FEASIBLE);
    add_scatter(to, made, front.set, "On the front", COLOUR_BEST);
    mark_winner(of, to, made, *x, *y);
    return FB_OK;
}

fb_status show_front(const search *of, sheet *to, fb_error *err)
{
    size_t members;
    FB_TRY(count_members(of, &members, err));
    const int count = members > 0 ? of->objective_count : 0;
    for (int y = count > MOST_FOR_ALL_PAIRS ? count - 1 : 1; y < count; y++)
        for (int x = 0; x < y; x++)
            FB_TRY(add_pair(of, &of->objectives[x], &of->objectives[y], to, err));
    return FB_OK;
}

/* Fills a column of the table from /front/NAME, in `units` if those are given. */
static fb_status add_member_column(const search *of, const char *name, const char *units,
                                   table *made, int column, fb_error *err)
{
    for (int row = 0; row < made->rows; row++) {
        fb_dataset cell;
        FB_TRY(read_cell(of->from, "front", name, (size_t)row, &cell, err));
        made->cells[row * made->columns + column] =
            units && cell.numbers ? quantity_text(cell.numbers[0], units, of->from->arena)
                                  : cell_in_words(&cell, of->from->arena);
    }
    return FB_OK;
}

static fb_status add_ranks(const search *of, table *made, fb_error *err)
{
    fb_dataset feasible;
    FB_TRY(read_numbers(of->from, "best", "feasible", ANY_ROWS, &feasible, err));
    for (size_t row = 0; row < (size_t)made->rows; row++) {
        const bool fails = row < feasible.rows && feasible.numbers[row] == 0.0;
        const char *remark = fails ? ", infeasible in full" : row == of->winner ? ", winner" : "";
        made->cells[row * (size_t)made->columns] =
            fb_arena_print(of->from->arena, "%zu%s", row + 1, remark);
        made->tones[row] = fails ? TONE_BAD : row == of->winner ? TONE_GOOD : TONE_PLAIN;
    }
    return FB_OK;
}

fb_status show_front_members(const search *of, sheet *to, fb_error *err)
{
    size_t members;
    FB_TRY(count_members(of, &members, err));
    if (members == 0)
        return FB_OK;
    fb_dataset paths;
    FB_TRY(read_texts(of->from, "study/keys", "path", ANY_ROWS, &paths, err));
    const int rows = (int)fb_min((double)members, fb_max(LEAST_LISTED, (double)of->winner + 1.0));
    const int columns = 2 + of->objective_count + (int)paths.rows;
    const char **headings = FB_NEW(to->arena, const char *, columns);
    const char *title = fb_arena_print(to->arena, "The front%s: the first %d of %zu by score",
                                       of->approximate ? " as searched" : "", rows, members);
    table *made = sheet_add_table(to, (table){title, headings, .columns = columns, .rows = rows});
    FB_TRY(fb_arena_check(to->arena, err));
    headings[0] = "Rank";
    headings[1] = "Score";
    FB_TRY(add_ranks(of, made, err));
    FB_TRY(add_member_column(of, "score", NULL, made, 1, err));
    int column = 2;
    for (int k = 0; k < of->objective_count; k++, column++) {
        const objective *each = &of->objectives[k];
        headings[column] = each->title;
        FB_TRY(add_member_column(of, each->column, each->units, made, column, err));
    }
    for (size_t k = 0; k < paths.rows; k++, column++) {
        const char *within_machine = fb_text_after(paths.texts[k], "machine.");
        headings[column] = within_machine ? within_machine : paths.texts[k];
        FB_TRY(add_member_column(of, paths.texts[k], NULL, made, column, err));
    }
    return FB_OK;
}
