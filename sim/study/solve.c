/* Solved keys. Most figures go as a power of a key, so the secant is taken in the logarithms. Each
 * key is solved within every trial of the one before it. */
#include "base/numbers.h"
#include "sim/study/design.h"

enum { MOST_TRIALS = 30, PATIENT_TRIALS = 8, MOST_RETREATS = 4 };

/* In tolerances of the run: a miss that ends the search, and one that does if it will not shrink.
 */
static const double HIT = 2.0, NOISE = 50.0;

static const double FIRST_STEP = 0.05, LONGEST_STEP = 1.4, SHORTEST_SECANT = 1e-5;

typedef struct shot {
    double value, miss;
} shot;

static double miss_of(const fb_condition *aim, const double *row)
{
    const double has = fb_formula_value(&aim->left, row),
                 wants = fb_formula_value(&aim->right, row);
    return has * wants > 0.0 ? log(has / wants) * (wants > 0.0 ? 1.0 : -1.0)
                             : (has - wants) / (wants != 0.0 ? fabs(wants) : 1.0);
}

/* A whole number goes to the side on which the aim is met, or else to the nearer. */
static double made_whole(const fb_study_key *key, double value, double slope)
{
    const double side = key->aim.sense * slope;
    return fb_max(side > 0.0 ? floor(value) : side < 0.0 ? ceil(value) : round(value), 1.0);
}

static double next_value(const fb_study_key *key, shot last, double slope, const double sides[2])
{
    const bool known = fabs(slope) > 0.0;
    const double step =
        known ? fb_clamp(-last.miss / slope, -LONGEST_STEP, LONGEST_STEP) : FIRST_STEP;
    double value = last.value * exp(step);
    if ((value - sides[0]) * (value - sides[1]) > 0.0)
        value = (sides[0] + sides[1]) / 2;
    if (!key->whole)
        return value;
    return known ? made_whole(key, value, slope) : ceil(value);
}

static fb_status refuse(const fb_study_key *key, fb_error *err)
{
    fb_node_fail(key->entry, err, "no value was found that gives %s", key->aim.text);
    return FB_FAILED;
}

static fb_status solve_from(fb_design *design, int level, fb_error *err)
{
    const fb_study *study = design->study;
    if (level == study->solved_count)
        return fb_design_run(design, err);
    const fb_study_key *key = &study->keys[study->varied_count + level];
    double *value = &design->row[study->varied_count + level], *slope = &design->slopes[level];
    double sides[2] = {NAN, NAN}; /* the latest values that fell short and went beyond */
    shot last = {NAN, NAN};
    for (int trials = 0, retreats = 0; trials < MOST_TRIALS; trials++) {
        const fb_status status = solve_from(design, level + 1, err);
        if (status != FB_OK && status != FB_INTERRUPTED && trials > 0 &&
            ++retreats < MOST_RETREATS) {
            *value = (*value + last.value) / 2;
            continue;
        }
        if (status != FB_OK || design->dropped)
            return status;
        const shot now = {*value, miss_of(&key->aim, design->row)};
        if (!isfinite(now.miss))
            break;
        const double run = log(now.value / last.value);
        *slope = fabs(run) > SHORTEST_SECANT ? (now.miss - last.miss) / run : *slope;
        sides[now.miss > 0.0] = now.value;
        const double near = design->scenario.tolerance * (trials < PATIENT_TRIALS ? HIT : NOISE);
        const double next = next_value(key, last = now, *slope, sides);
        if (key->whole && next == now.value)
            return key->aim.sense * now.miss <= 0.0 ? FB_OK : refuse(key, err);
        if (!key->whole && fabs(now.miss) <= near)
            return FB_OK;
        *value = next;
    }
    return refuse(key, err);
}

fb_status fb_design_solve(fb_design *design, fb_error *err)
{
    const fb_study *study = design->study;
    for (int k = 0; k < study->solved_count; k++) {
        design->row[study->varied_count + k] = study->keys[study->varied_count + k].start;
        design->slopes[k] = study->keys[study->varied_count + k].slope;
    }
    return solve_from(design, 0, err);
}
