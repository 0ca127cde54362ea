/* How near the winner is to each limit. What it misses completes the verdict. */
#include "base/numbers.h"
#include "tools/report/subjects/study/study.h"
#include "tools/report/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* As many as a panel has room to name. */
enum { MOST_LANES = 8 };

/* The panel ends at this share of a limit, so that one far constraint does not hide the near. */
static const double MOST_ROOM = 1.0;

typedef struct constraint {
    const char *text, *value, *value_as_searched, *limit;
    double room, room_as_searched; /* as a share of the limit; negative if that is missed */
    double missed_by;              /* so many designs */
    tone state;
} constraint;

static const struct {
    const char *name;
    unsigned colour;
} STATES[] = {[TONE_PLAIN] = {"Free", 0x0072b2},
              [TONE_NOTABLE] = {"Active", 0xe69f00},
              [TONE_BAD] = {"Missed", 0xc23b00}};

static fb_status read_constraint(const source *from, size_t row, constraint *read, fb_error *err)
{
    enum { TEXT, UNIT, STATE, VALUE, SEARCHED, LIMIT, EXCESS, EXCESS_SEARCHED, MISSED_BY, COUNT };
    static const char *const NAMES[COUNT] = {"text",
                                             "unit",
                                             "state",
                                             "value",
                                             "value_as_searched",
                                             "limit",
                                             "excess",
                                             "excess_as_searched",
                                             "missed_by"};
    fb_dataset cells[COUNT];
    for (int k = 0; k < COUNT; k++) {
        FB_TRY(read_cell(from, "study/constraints", NAMES[k], row, &cells[k], err));
        if (cells[k].is_text != (k <= STATE))
            return fb_fail(err, FB_BAD_INPUT, "%s: /study/constraints/%s is of the wrong type",
                           fb_stored_path(from->file), NAMES[k]);
    }
    cells[VALUE].units = cells[SEARCHED].units = cells[LIMIT].units = cells[UNIT].texts[0];
    const char *state = cells[STATE].texts[0];
    *read = (constraint){cells[TEXT].texts[0],
                         cell_in_words(&cells[VALUE], from->arena),
                         cell_in_words(&cells[SEARCHED], from->arena),
                         cell_in_words(&cells[LIMIT], from->arena),
                         -cells[EXCESS].numbers[0],
                         -cells[EXCESS_SEARCHED].numbers[0],
                         cells[MISSED_BY].numbers[0],
                         strcmp(state, "missed") == 0   ? TONE_BAD
                         : strcmp(state, "active") == 0 ? TONE_NOTABLE
                                                        : TONE_PLAIN};
    return FB_OK;
}

static const char *standing(const constraint *of, fb_arena *arena)
{
    const double percent = 100.0 * fabs(of->room);
    const char *share = fb_arena_print(arena, percent < 100.0 ? "%.3g %%" : "%.0f %%", percent);
    if (isnan(percent))
        return "not known";
    return of->state == TONE_BAD
               ? fb_arena_print(arena, "missed by %s", share)
               : fb_arena_print(arena, "%s%s to spare", of->state == TONE_NOTABLE ? "active, " : "",
                                share);
}

static fb_status add_table(const search *of, const constraint *all, int count, sheet *to,
                           fb_error *err)
{
    static const char *const ALONE[] = {"Constraint", "Value", "Limit", "Designs beyond it", ""};
    static const char *const BOTH[] = {"Constraint", "In full",           "As searched",
                                       "Limit",      "Designs beyond it", ""};
    table *made = sheet_add_table(to, (table){"Constraints", of->approximate ? BOTH : ALONE,
                                              .columns = FB_COUNT(ALONE) + of->approximate,
                                              .rows = count, .worded = true});
    FB_TRY(fb_arena_check(to->arena, err));
    const char **cell = made->cells;
    for (int k = 0; k < count; k++) {
        *cell++ = all[k].text;
        *cell++ = all[k].value;
        if (of->approximate)
            *cell++ = all[k].value_as_searched;
        *cell++ = all[k].limit;
        *cell++ = fb_arena_print(to->arena, "%.0f", all[k].missed_by);
        *cell++ = standing(&all[k], to->arena);
        made->tones[k] = all[k].state;
    }
    return FB_OK;
}

static void add_misses(const constraint *all, int count, sheet *to)
{
    int misses = 0;
    for (const constraint *each = all; each < all + count; each++)
        if (each->state == TONE_BAD)
            to->verdict = fb_arena_print(to->arena, "%s%s %s, with %s", to->verdict,
                                         misses++ ? ", and" : " misses", each->text, each->value);
    if (misses > 0)
        to->verdict = fb_arena_print(to->arena, "%s.", to->verdict);
}

static int by_room(const void *first, const void *second)
{
    const constraint *a = first, *b = second;
    const double own = fmin(a->room, INFINITY), other = fmin(b->room, INFINITY);
    return own != other ? (own > other) - (own < other) : strcmp(a->text, b->text);
}

static double shown_room(double room)
{
    return isnan(room) ? room : fb_clamp(room, -MOST_ROOM, MOST_ROOM);
}

/* A stroke across each lane. One line through them all would cross their labels. */
static void add_limits(int lanes, sheet *to, panel *within)
{
    const double half = 0.025 * lanes;
    double x[3 * MOST_LANES] = {0.0}, y[3 * MOST_LANES];
    for (int k = 0; k < lanes; k++) {
        y[3 * k] = k - half;
        y[3 * k + 1] = k + half;
        y[3 * k + 2] = NAN;
    }
    sheet_add_series(
        to, within,
        (series){"Limit", MARK_LINE, COLOUR_INK, x, y, 3 * (size_t)lanes, .unlisted = true});
}

/* The nearest is at the top. */
static void add_lanes(const search *of, const constraint *nearest, int lanes, sheet *to,
                      panel *within)
{
    double x[MOST_LANES], y[MOST_LANES];
    for (int k = 0; k < lanes; k++) {
        y[k] = lanes - 1 - k;
        sheet_add_series(to, within,
                         (series){"Room", MARK_LINE, STATES[nearest[k].state].colour,
                                  (double[]){0.0, shown_room(nearest[k].room)},
                                  (double[]){y[k], y[k]}, 2, .unlisted = true});
    }
    add_limits(lanes, to, within);
    for (tone state = TONE_PLAIN; state <= TONE_BAD; state++) {
        for (int k = 0; k < lanes; k++)
            x[k] = nearest[k].state == state ? shown_room(nearest[k].room) : NAN;
        sheet_add_series(to, within,
                         (series){STATES[state].name, MARK_BEADS, STATES[state].colour, x, y,
                                  .count = (size_t)lanes});
    }
    for (int k = 0; k < lanes; k++)
        x[k] = of->approximate ? shown_room(nearest[k].room_as_searched) : NAN;
    sheet_add_series(
        to, within,
        (series){"As searched", MARK_RINGS, COLOUR_FAINT, x, y, .count = (size_t)lanes});
}

static fb_status add_panel(const search *of, constraint *all, int count, sheet *to, fb_error *err)
{
    qsort(all, (size_t)count, sizeof *all, by_room);
    const int lanes = count < MOST_LANES ? count : MOST_LANES;
    const char **labels = FB_NEW(to->arena, const char *, lanes);
    FB_TRY(fb_arena_check(to->arena, err));
    bool cut = false;
    for (int k = 0; k < lanes; k++) {
        labels[lanes - 1 - k] =
            fb_arena_print(to->arena, "%s: %s", all[k].text, standing(&all[k], to->arena));
        cut = cut || fabs(all[k].room) > MOST_ROOM;
    }
    const char *title =
        lanes == count
            ? "Constraints"
            : fb_arena_print(to->arena, "The nearest %d of %d constraints", lanes, count);
    panel *made = sheet_add_panel(
        to, (panel){"constraints", title,
                    .x = {cut ? "Room to the limit, shown up to ±100" : "Room to the limit",
                          .units = "%"},
                    .y = {.labels = labels, .label_count = lanes, .inset = true}});
    add_lanes(of, all, lanes, to, made);
    return FB_OK;
}

fb_status show_constraints(const search *of, sheet *to, fb_error *err)
{
    fb_dataset texts;
    FB_TRY(read_texts(of->from, "study/constraints", "text", ANY_ROWS, &texts, err));
    const int count = (int)texts.rows;
    constraint *all = FB_NEW(to->arena, constraint, count);
    FB_TRY(fb_arena_check(to->arena, err));
    for (int k = 0; k < count; k++)
        FB_TRY(read_constraint(of->from, (size_t)k, &all[k], err));
    if (count == 0)
        return FB_OK;
    add_misses(all, count, to);
    FB_TRY(add_table(of, all, count, to, err));
    return add_panel(of, all, count, to, err);
}
