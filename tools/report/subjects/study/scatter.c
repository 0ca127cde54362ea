/* Millions of designs, read in pieces and thinned to what a panel can show. */
#include "tools/report/subjects/study/study.h"

#include <math.h>

enum { STRETCHES = 2000, PIECE_ROWS = 32768 };

typedef struct sieve {
    const source *from;
    scatter_plan plan;
    size_t rows;
    scatter *kept;
    double next[2]; /* for each kind, the row at which its next stretch begins */
} sieve;

/* The first row beyond the stretch that holds `row`. */
static double end_of_stretch(const sieve *s, double row)
{
    const double rows = (double)s->rows;
    if (!s->plan.logarithmic)
        return (floor(row * STRETCHES / rows) + 1.0) * rows / STRETCHES;
    const double step = log1p(rows) / STRETCHES;
    return expm1((floor(log1p(row) / step) + 1.0) * step);
}

static fb_status read_piece(const sieve *s, const char *name, size_t first, size_t count,
                            fb_arena *scratch, const double **values, fb_error *err)
{
    if (!name)
        return FB_OK;
    const char *path = fb_arena_print(scratch, "%s/%s", s->plan.group, name);
    FB_TRY(fb_arena_check(scratch, err));
    fb_dataset piece;
    FB_TRY(fb_stored_read_rows(s->from->file, path, first, count, scratch, &piece, err));
    *values = piece.numbers;
    return piece.numbers ? FB_OK
                         : fb_fail(err, FB_BAD_INPUT, "%s: /%s should hold numbers",
                                   fb_stored_path(s->from->file), path);
}

static fb_status sift(sieve *s, size_t first, fb_arena *scratch, fb_error *err)
{
    const size_t count = s->rows - first < PIECE_ROWS ? s->rows - first : PIECE_ROWS;
    const double *x = NULL, *y = NULL, *flag = NULL;
    FB_TRY(read_piece(s, s->plan.x, first, count, scratch, &x, err));
    FB_TRY(read_piece(s, s->plan.y, first, count, scratch, &y, err));
    FB_TRY(read_piece(s, s->plan.flag, first, count, scratch, &flag, err));
    for (size_t k = 0; y && k < count; k++) {
        const double row = (double)(first + k), across = x ? x[k] : row + 1.0;
        const bool set = !flag || flag[k] != 0.0;
        series *kind = set ? &s->kept->set : &s->kept->unset;
        if (row < s->next[set] || !isfinite(across + y[k]) || kind->count == STRETCHES)
            continue;
        kind->x[kind->count] = across;
        kind->y[kind->count++] = y[k];
        s->next[set] = end_of_stretch(s, row);
    }
    return FB_OK;
}

static series empty_scatter(fb_arena *arena)
{
    return (series){.mark = MARK_SCATTER,
                    .x = FB_NEW(arena, double, STRETCHES),
                    .y = FB_NEW(arena, double, STRETCHES)};
}

fb_status read_scatter(const source *from, scatter_plan plan, scatter *read, fb_error *err)
{
    *read = (scatter){empty_scatter(from->arena), empty_scatter(from->arena)};
    const char *path = fb_arena_print(from->arena, "%s/%s", plan.group, plan.y);
    FB_TRY(fb_arena_check(from->arena, err));
    fb_dataset shape;
    FB_TRY(fb_stored_describe(from->file, path, from->arena, &shape, err));
    sieve s = {from, plan, shape.rows, .kept = read};
    for (size_t first = 0; first < s.rows; first += PIECE_ROWS) {
        fb_arena scratch = {0};
        const fb_status status = sift(&s, first, &scratch, err);
        fb_arena_free(&scratch);
        FB_TRY(status);
    }
    return FB_OK;
}

void add_scatter(sheet *to, panel *within, series points, const char *name, unsigned colour)
{
    points.name = name;
    points.colour = colour;
    sheet_add_series(to, within, points);
}

void mark_winner(const search *of, sheet *to, panel *within, objective x, objective y)
{
    sheet_add_series(to, within,
                     (series){of->winner_is_feasible ? "Winner" : "Nearest", MARK_RINGS,
                              COLOUR_WINNER, &x.searched, &y.searched, .count = 1});
    if (of->approximate)
        sheet_add_series(
            to, within,
            (series){"In full", MARK_BEADS, COLOUR_WINNER, &x.full, &y.full, .count = 1});
}
