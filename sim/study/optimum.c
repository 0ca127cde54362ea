#include "sim/study/optimum.h"

#include "base/dense.h"
#include "sim/study/search.h"

enum { LEAST_CHECKS = 5, MOST_CORRECTIONS = 3 };

static const double ACTIVE = 5e-3;

static fb_status evaluate(fb_optimum *optimum, fb_rigour rigour, const fb_observer *observer,
                          const double *varied, double *row, fb_error *err)
{
    const fb_study *study = optimum->record->study;
    fb_copy(study->varied_count, varied, row);
    fb_design_release(&optimum->design);
    optimum->design = (fb_design){study, rigour, observer, .row = row};
    const fb_status status = fb_design_evaluate(&optimum->design, err);
    if (status == FB_OK || status == FB_INTERRUPTED)
        return status;
    return fb_fail_within(err, FB_FAILED, "the search's winner fails when it is run in full");
}

/* Leaves the design in the optimum. */
static fb_status check(fb_optimum *optimum, int index, const double *varied,
                       const fb_observer *observer, fb_error *err)
{
    const fb_study *study = optimum->record->study;
    const fb_observer quiet = {.context = observer->context, .progress = observer->progress};
    fb_check *made = &optimum->checks[index];
    if (study->approximate) {
        FB_TRY(evaluate(optimum, FB_THOROUGHLY, &quiet, varied, made->searched, err));
        optimum->searched = optimum->design.summary;
    }
    FB_TRY(evaluate(optimum, FB_IN_FULL, &quiet, varied, made->full, err));
    optimum->design.observer = NULL;
    if (!study->approximate)
        fb_copy(study->width, made->full, made->searched);
    made->feasible = fb_violation(study, made->full, 0.0, NULL) == 0.0;
    return FB_OK;
}

/* Where the full model finds a limit nearer than the search did, the search takes the difference
 * into account and goes on. */
static fb_status settle_best(fb_search *search, const fb_observer *observer, fb_optimum *optimum,
                             fb_error *err)
{
    fb_record *record = &search->rounds->record;
    const fb_study *study = record->study;
    const fb_check *made = optimum->checks;
    optimum->check_count = 1;
    for (int corrections = 0;; corrections++) {
        FB_TRY(check(optimum, 0, record->best, observer, err));
        if (!study->approximate || corrections == MOST_CORRECTIONS || study->objective_count > 1 ||
            fb_violation(study, made->full, 0.5, NULL) == 0.0 ||
            fb_violation(study, record->best, 0.0, record->correction) > 0.0)
            return FB_OK;
        for (int k = 0; k < study->constraint_count; k++)
            record->correction[k] = fb_condition_excess(&study->constraints[k], made->full) -
                                    fb_condition_excess(&study->constraints[k], made->searched);
        FB_TRY(fb_search_correct(search, err));
    }
}

/* The winner is the first in rank that is still feasible in full. */
static fb_status settle_front(fb_front *front, const fb_observer *observer, fb_optimum *optimum,
                              fb_error *err)
{
    fb_front_rank(front);
    const int least = front->study->approximate ? LEAST_CHECKS : 1;
    bool found = false;
    for (int k = 0; k < front->count && k < (found ? least : FB_MOST_CHECKS); k++) {
        FB_TRY(check(optimum, optimum->check_count++, fb_front_row(front, k), observer, err));
        if (!found && optimum->checks[k].feasible) {
            optimum->winner = k;
            found = true;
        }
    }
    if (optimum->winner == optimum->check_count - 1)
        return FB_OK;
    return check(optimum, optimum->winner, fb_front_row(front, optimum->winner), observer, err);
}

fb_status fb_optimise(fb_rounds *rounds, const fb_observer *observer, fb_optimum *optimum,
                      fb_error *err)
{
    fb_record *record = &rounds->record;
    optimum->record = record;
    record->front.study = record->study;
    fb_search search = {.rounds = rounds};
    FB_TRY(fb_search_run(&search, err));
    if (!record->has_best)
        return FB_OK;
    FB_TRY(record->front.count > 0 ? settle_front(&record->front, observer, optimum, err)
                                   : settle_best(&search, observer, optimum, err));
    optimum->found = true;
    optimum->feasible = optimum->checks[optimum->winner].feasible;
    optimum->cut_short = search.cut_short && record->study->objective_count == 1;
    return FB_OK;
}

fb_hold fb_hold_of(const fb_condition *constraint, const double *row)
{
    const double excess = fb_condition_excess(constraint, row);
    return excess > 0.0 ? FB_MISSED : excess + constraint->margin > -ACTIVE ? FB_ACTIVE : FB_FREE;
}

const char *fb_hold_name(fb_hold hold)
{
    return (const char *const[]){"free", "active", "missed"}[hold];
}
