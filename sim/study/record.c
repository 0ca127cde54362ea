#include "sim/study/record.h"

#include "base/dense.h"
#include "base/numbers.h"

double fb_violation(const fb_study *study, const double *row, double margins,
                    const double *correction)
{
    double sum = 0.0;
    for (int k = 0; k < study->constraint_count; k++) {
        const fb_condition *each = &study->constraints[k];
        sum += fb_max(fb_condition_excess(each, row) + margins * each->margin +
                          (correction ? correction[k] : 0.0),
                      0.0);
    }
    return sum;
}

/* A number takes its unit with it, since the prefix changes too. */
static const char *past_numbers(const char *text)
{
    while (strchr("-0123456789", *text) && *text) {
        text += strspn(text, "-+.e0123456789");
        const size_t unit = *text == ' ' ? 1 + strcspn(text + 1, " ,;") : 0;
        text += unit <= sizeof " µm" ? unit : 0;
    }
    return text;
}

static bool are_alike(const char *first, const char *second)
{
    for (;; first++, second++) {
        first = past_numbers(first);
        second = past_numbers(second);
        if (*first != *second || !*first)
            return *first == *second;
    }
}

static fb_status tally(fb_record *record, const char *cause, fb_error *err)
{
    int k = 0;
    while (k < record->cause_count && k < FB_MOST_CAUSES - 1 &&
           !are_alike(record->causes[k].example, cause))
        k++;
    if (k == record->cause_count)
        record->causes[record->cause_count++].example =
            fb_arena_print(&record->arena, "%s", k < FB_MOST_CAUSES - 1 ? cause : "other causes");
    record->causes[k].count++;
    record->impossible++;
    return fb_arena_check(&record->arena, err);
}

/* Keeping the limits counts before keeping their margins does. */
static bool is_best(const fb_record *record, const double *row)
{
    const fb_study *study = record->study;
    if (!record->has_best)
        return true;
    for (int margins = 0; margins <= 1; margins++) {
        const double own = fb_violation(study, row, margins, record->correction);
        const double other = fb_violation(study, record->best, margins, record->correction);
        if (own != other)
            return own < other;
    }
    const fb_objective *first = study->objectives;
    return first->sign * row[first->column] < first->sign * record->best[first->column];
}

static fb_status mark_progress(fb_record *record, const double *row, bool best, bool safe,
                               fb_error *err)
{
    const fb_study *study = record->study;
    const int count = record->milestone_count;
    fb_milestone next = {(double)record->evaluations,
                         .violation = fb_violation(study, record->best, 0.0, record->correction)};
    bool gained = best;
    for (int k = 0; k < study->objective_count; k++) {
        const fb_objective *each = &study->objectives[k];
        const double before = count > 0 ? record->milestones[count - 1].best[k] : NAN;
        const bool gains = study->objective_count == 1
                               ? best && next.violation == 0.0
                               : safe && !(each->sign * row[each->column] >= each->sign * before);
        next.best[k] = gains ? row[each->column] : before;
        gained |= gains;
    }
    if (!gained)
        return FB_OK;
    record->milestones =
        fb_arena_grow(&record->arena, record->milestones, (size_t)count, sizeof next);
    FB_TRY(fb_arena_check(&record->arena, err));
    record->milestones[record->milestone_count++] = next;
    return FB_OK;
}

fb_status fb_record_enter(fb_record *record, const double *row, const char *cause, fb_error *err)
{
    const fb_study *study = record->study;
    record->evaluations++;
    record->field_solves += fb_max(row[study->column_of[FB_FIG_FIELD_SOLVES]], 0.0);
    if (cause)
        return tally(record, cause, err);
    bool feasible = true;
    for (int k = 0; k < study->constraint_count; k++) {
        const bool missed = fb_condition_excess(&study->constraints[k], row) > 0.0;
        record->missed[k] += missed;
        feasible &= !missed;
    }
    record->feasible += feasible;
    if (!feasible && record->front.count > 0)
        return FB_OK;
    const bool best = is_best(record, row);
    if (best)
        fb_copy(study->width, row, record->best);
    record->has_best = true;
    const bool safe = feasible && fb_violation(study, row, 1.0, NULL) == 0.0;
    if (safe && study->objective_count > 1)
        FB_TRY(fb_front_offer(&record->front, row, err));
    return mark_progress(record, row, best, safe, err);
}

void fb_record_release(fb_record *record)
{
    fb_front_release(&record->front);
    fb_arena_free(&record->arena);
}
