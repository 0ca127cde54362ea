/* How the search went: the best so far, over the evaluations. */
#include "tools/report/subjects/study/study.h"

#include <math.h>
#include <string.h>

/* Values that span more than this factor get a logarithmic axis. */
static const double WIDE = 30.0;

static bool spans_widely(const scatter *points)
{
    double least = INFINITY, most = 0.0;
    for (int set = 0; set <= 1; set++) {
        const series *kind = set ? &points->set : &points->unset;
        for (size_t k = 0; k < kind->count; k++) {
            least = fmin(least, kind->y[k]);
            most = fmax(most, kind->y[k]);
        }
    }
    return most > WIDE * least;
}

/* Each best holds until the next, and the last until the search ends. */
static fb_status add_steps(const search *of, const char *column, const char *name, sheet *to,
                           panel *within, fb_error *err)
{
    fb_dataset when, best;
    FB_TRY(read_numbers(of->from, "study/convergence", "evaluation", ANY_ROWS, &when, err));
    FB_TRY(read_numbers(of->from, "study/convergence", column, when.rows, &best, err));
    const size_t count = 2 * when.rows;
    double *x = FB_NEW(to->arena, double, count), *y = FB_NEW(to->arena, double, count);
    FB_TRY(fb_arena_check(to->arena, err));
    for (size_t k = 0; k < count; k++) {
        x[k] = k + 1 < count ? when.numbers[(k + 1) / 2] : of->evaluations;
        y[k] = best.numbers[k / 2];
    }
    sheet_add_series(to, within, (series){name, MARK_LINE, COLOUR_BEST, x, y, .count = count});
    return FB_OK;
}

static fb_status add_progress(const search *of, const char *key, const char *title,
                              const objective *shown, sheet *to, fb_error *err)
{
    /* Random designs gain as much in each decade as in the one before. */
    const bool logarithmic = strcmp(of->method, "random") == 0;
    scatter points;
    FB_TRY(read_scatter(of->from,
                        (scatter_plan){"points", NULL, shown->column, "feasible", logarithmic},
                        &points, err));
    panel *made = sheet_add_panel(
        to, (panel){key, title, .x = {"Evaluation", .logarithmic = logarithmic},
                    .y = {shown->title, shown->units, .logarithmic = spans_widely(&points)}});
    add_scatter(to, made, points.unset, "Infeasible", COLOUR_INFEASIBLE);
    add_scatter(to, made, points.set, "Feasible", COLOUR_FEASIBLE);
    FB_TRY(add_steps(of, shown->column, "Best so far", to, made, err));
    if (of->objective_count == 1)
        mark_winner(of, to, made, (objective){.full = of->evaluations, .searched = of->evaluations},
                    *shown);
    return FB_OK;
}

fb_status show_convergence(const search *of, sheet *to, fb_error *err)
{
    if (of->feasible == 0.0) {
        const objective violation = {"violation", "%", "Sum of the misses", .full = NAN,
                                     .searched = NAN};
        return add_progress(of, "convergence", "Convergence: how far from feasible", &violation, to,
                            err);
    }
    for (const objective *each = of->objectives; each < of->objectives + of->objective_count;
         each++) {
        const char *title = fb_arena_print(to->arena, "Convergence: %s, %s", each->name,
                                           each->maximised ? "maximised" : "minimised");
        FB_TRY(add_progress(of, "convergence", title, each, to, err));
    }
    return FB_OK;
}
