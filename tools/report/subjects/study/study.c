/* An optimisation: its answer first, and then how the search came to it. */
#include "tools/report/subjects/study/study.h"

#include "base/numbers.h"
#include "base/words.h"
#include "tools/report/units.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

fb_status read_cell(const source *from, const char *group, const char *name, size_t row,
                    fb_dataset *cell, fb_error *err)
{
    const char *path = fb_arena_print(from->arena, "%s/%s", group, name);
    FB_TRY(fb_arena_check(from->arena, err));
    return fb_stored_read_rows(from->file, path, row, 1, from->arena, cell, err);
}

const char *cell_in_words(const fb_dataset *cell, fb_arena *arena)
{
    if (cell->is_text)
        return cell->texts[0];
    return strcmp(cell->units, "K") == 0
               ? quantity_text(cell->numbers[0] - FB_ICE_POINT, "degC", arena)
               : quantity_text(cell->numbers[0], cell->units, arena);
}

static fb_status find_winner(search *s, fb_error *err)
{
    s->has_winner = fb_stored_has(s->from->file, "best");
    s->approximate = fb_stored_has(s->from->file, "best_as_searched");
    if (!s->has_winner)
        return FB_OK;
    fb_dataset wins, feasible;
    FB_TRY(read_numbers(s->from, "best", "winner", ANY_ROWS, &wins, err));
    FB_TRY(read_numbers(s->from, "best", "feasible", wins.rows, &feasible, err));
    while (s->winner < wins.rows && wins.numbers[s->winner] == 0.0)
        s->winner++;
    if (s->winner == wins.rows)
        return fb_fail(err, FB_BAD_INPUT, "%s: /best has no winner", fb_stored_path(s->from->file));
    s->winner_is_feasible = feasible.numbers[s->winner] != 0.0;
    return FB_OK;
}

static fb_status read_of_winner(const search *s, const char *group, const char *column,
                                double *value, fb_error *err)
{
    fb_dataset cell = {0};
    if (s->has_winner)
        FB_TRY(read_cell(s->from, group, column, s->winner, &cell, err));
    *value = cell.numbers ? cell.numbers[0] : NAN;
    return FB_OK;
}

/* A figure gets its usual title; a key or a formula stays as it was written. */
static fb_status complete_objective(const search *s, objective *read, fb_error *err)
{
    fb_dataset history;
    FB_TRY(read_numbers(s->from, "study/convergence", read->column, ANY_ROWS, &history, err));
    read->units = history.units;
    if (!strchr(read->column, '.') && !fb_text_after(read->column, "objective_")) {
        read->title = figure_title(read->column, history.units, s->from->arena);
        read->units = figure_units(read->column, history.units);
    }
    FB_TRY(fb_arena_check(s->from->arena, err));
    const char *title = read->title;
    read->name =
        *title && islower((unsigned char)title[1])
            ? fb_arena_print(s->from->arena, "%c%s", tolower((unsigned char)*title), title + 1)
            : title;
    FB_TRY(read_of_winner(s, "best", read->column, &read->full, err));
    return read_of_winner(s, s->approximate ? "best_as_searched" : "best", read->column,
                          &read->searched, err);
}

static fb_status read_objectives(search *s, fb_error *err)
{
    fb_dataset text, column, maximised;
    FB_TRY(read_texts(s->from, "study/objectives", "text", ANY_ROWS, &text, err));
    FB_TRY(read_texts(s->from, "study/objectives", "column", text.rows, &column, err));
    FB_TRY(read_numbers(s->from, "study/objectives", "maximised", text.rows, &maximised, err));
    s->objective_count = (int)text.rows;
    s->objectives = FB_NEW(s->from->arena, objective, text.rows);
    FB_TRY(fb_arena_check(s->from->arena, err));
    for (size_t k = 0; k < text.rows; k++) {
        s->objectives[k] = (objective){column.texts[k], .title = text.texts[k],
                                       .maximised = maximised.numbers[k] != 0.0};
        FB_TRY(complete_objective(s, &s->objectives[k], err));
    }
    return fb_arena_check(s->from->arena, err);
}

static fb_status read_search(search *s, fb_error *err)
{
    FB_TRY(fb_stored_text(s->from->file, "study/method", s->from->arena, &s->method, err));
    FB_TRY(read_number(s->from, "study", "evaluations", &s->evaluations, err));
    FB_TRY(read_number(s->from, "study", "feasible", &s->feasible, err));
    fb_dataset counts;
    FB_TRY(read_numbers(s->from, "study/causes", "count", ANY_ROWS, &counts, err));
    for (size_t k = 0; k < counts.rows; k++)
        s->impossible += counts.numbers[k];
    FB_TRY(find_winner(s, err));
    return read_objectives(s, err);
}

static fb_status add_title(const source *from, sheet *to, fb_error *err)
{
    fb_node *root;
    FB_TRY(fb_stored_text(from->file, "study/input", to->arena, &to->study, err));
    FB_TRY(fb_tree_parse(to->study, fb_stored_path(from->file), to->arena, &root, err));
    const fb_node *description = fb_tree_find(root, "description");
    to->title = description && description->text && *description->text ? description->text
                                                                       : "A design study";
    to->kind = "Optimisation";
    return FB_OK;
}

static const char *attainments(const search *of, fb_arena *arena)
{
    const char *text = "The best design is feasible.";
    for (int k = 0; k < of->objective_count; k++) {
        const objective *each = &of->objectives[k];
        text = fb_arena_print(arena, "%s %s: %s.", text, each->title,
                              quantity_text(each->full, each->units, arena));
    }
    return text;
}

/* That of an infeasible winner is left open, for the constraints that it misses. */
static void add_verdict(const search *of, sheet *to)
{
    to->verdict_tone = TONE_BAD;
    if (of->winner_is_feasible) {
        to->verdict = attainments(of, to->arena);
        to->verdict_tone = TONE_GOOD;
    } else if (of->has_winner) {
        to->verdict = of->feasible > 0.0
                          ? "No design that was checked in full is feasible. The nearest"
                          : "No design is feasible. The nearest";
    } else if (of->impossible == of->evaluations) {
        to->verdict = fb_arena_print(to->arena, "No design is feasible: none of %.0f could be run.",
                                     of->evaluations);
    } else {
        to->verdict = "The search was interrupted, and has no winner yet; --resume does the rest.";
        to->verdict_tone = TONE_NOTABLE;
    }
}

static fb_status add_effort(const search *of, sheet *to, fb_error *err)
{
    const struct {
        const char *name;
        double count;
    } counts[] = {{"Evaluations", of->evaluations},
                  {"Feasible", of->feasible},
                  {"Infeasible", of->evaluations - of->feasible - of->impossible},
                  {"Impossible", of->impossible}};
    const char *title = fb_arena_print(to->arena, "The search, by the method '%s'", of->method);
    table *made = sheet_add_table(to, (table){title, .columns = 2, .rows = FB_COUNT(counts)});
    FB_TRY(fb_arena_check(to->arena, err));
    for (int k = 0; k < FB_COUNT(counts); k++) {
        made->cells[2 * k] = counts[k].name;
        made->cells[2 * k + 1] = fb_arena_print(to->arena, "%.0f", counts[k].count);
    }
    return FB_OK;
}

/* The commonest first. */
static fb_status add_causes(const search *of, sheet *to, fb_error *err)
{
    static const char *const HEADINGS[] = {"Designs", "The first of them"};
    fb_dataset count, example;
    FB_TRY(read_numbers(of->from, "study/causes", "count", ANY_ROWS, &count, err));
    FB_TRY(read_texts(of->from, "study/causes", "example", count.rows, &example, err));
    if (count.rows == 0)
        return FB_OK;
    table *made =
        sheet_add_table(to, (table){"Impossible designs, by cause", HEADINGS, .columns = 2,
                                    .rows = (int)count.rows, .worded = true});
    FB_TRY(fb_arena_check(to->arena, err));
    for (size_t row = 0; row < count.rows; row++) {
        size_t most = 0;
        for (size_t k = 1; k < count.rows; k++)
            most = count.numbers[k] > count.numbers[most] ? k : most;
        made->cells[2 * row] = fb_arena_print(to->arena, "%.0f", count.numbers[most]);
        made->cells[2 * row + 1] = example.texts[most];
        count.numbers[most] = -1.0;
    }
    return FB_OK;
}

fb_status show_study(const source *from, sheet *to, fb_error *err)
{
    search s = {.from = from};
    FB_TRY(add_title(from, to, err));
    FB_TRY(read_search(&s, err));
    add_verdict(&s, to);
    if (s.has_winner) {
        FB_TRY(show_design(&s, to, err));
        FB_TRY(show_constraints(&s, to, err));
    }
    FB_TRY(show_front(&s, to, err));
    FB_TRY(show_convergence(&s, to, err));
    sheet_begin_part(to, NULL);
    FB_TRY(show_front_members(&s, to, err));
    FB_TRY(add_effort(&s, to, err));
    FB_TRY(add_causes(&s, to, err));
    if (s.has_winner)
        sheet_begin_part(to, s.winner_is_feasible ? "The best design, run in full"
                                                  : "The nearest design, run in full");
    return FB_OK;
}
