/* Powell's conjugate directions, on the objective plus penalties.
 *
 * A penalty is the square of an excess, shifted by an estimate of its Lagrange multiplier. So the
 * search ends on the limit with a moderate weight, and the user has none to choose. */
#include "base/dense.h"
#include "base/numbers.h"
#include "sim/study/methods/slope.h"

enum { MOST_STAGES = 20, MOST_SWEEPS = 12, MOST_WIDENINGS = 8, MOST_NARROWINGS = 6 };

static const double FIRST_WEIGHT = 20.0, MOST_WEIGHT = 1e7, SETTLED = 5e-6;

/* Gains that are not worth a further sweep: in the first stage, and at last. */
static const double FIRST_GAIN = 1e-3, LAST_GAIN = 1e-7, SHORTEST = 1e-7;

typedef struct spot {
    double t, merit;
    fb_trial trial;
} spot;

typedef struct powell {
    fb_slope *slope;
    double weight, shift[FB_MOST_CONSTRAINTS], small_gain;
    spot at;
    double direction[FB_MOST_VARIED][FB_MOST_VARIED]; /* each as long as the next step along it */
} powell;

static double merit_of(const powell *p, const fb_trial *trial)
{
    double merit = trial->possible ? trial->objective : INFINITY;
    for (int k = 0; trial->possible && k < p->slope->quest->constraint_count; k++)
        merit += p->weight / 2 * fb_square(fb_max(trial->excess[k] + p->shift[k], 0.0));
    return merit;
}

/* A line that meets a face of the cube slides on along it. */
static fb_status look(const powell *p, const double *direction, int count, spot *spots,
                      fb_error *err)
{
    fb_trial trials[2];
    for (int s = 0; s < count; s++)
        for (int k = 0; k < p->slope->size; k++)
            trials[s].x[k] = fb_clamp(p->at.trial.x[k] + spots[s].t * direction[k], 0.0, 1.0);
    FB_TRY(fb_slope_try(p->slope, count, trials, err));
    for (int s = 0; s < count; s++)
        spots[s] = (spot){spots[s].t, merit_of(p, &trials[s]), trials[s]};
    return FB_OK;
}

/* Leaves the least merit in the middle of three spots, unless it keeps falling. */
static fb_status bracket(const powell *p, const double *direction, spot *three, fb_error *err)
{
    spot sides[2] = {{.t = -1.0}, {.t = 1.0}};
    FB_TRY(look(p, direction, 2, sides, err));
    const bool back = sides[0].merit < sides[1].merit;
    three[0] = sides[back];
    three[1] = p->at;
    three[1].t = 0.0;
    three[2] = sides[!back];
    for (int k = 0; k < MOST_WIDENINGS && three[2].merit < three[1].merit; k++) {
        three[0] = three[1];
        three[1] = three[2];
        three[2].t += 2 * (three[1].t - three[0].t);
        FB_TRY(look(p, direction, 1, &three[2], err));
    }
    return FB_OK;
}

/* The vertex of the parabola and its gain; beside an impossible spot, half the way to that. */
static double next_place(const spot *three, double *gain)
{
    const double before = three[0].t - three[1].t, after = three[2].t - three[1].t;
    const double fall = (three[0].merit - three[1].merit) / before;
    const double rise = (three[2].merit - three[1].merit) / after;
    const double bend = (rise - fall) / (after - before), slope = rise - bend * after;
    if (!isfinite(bend)) {
        const bool onward = isinf(rise) && (isfinite(fall) || fabs(after) > fabs(before));
        *gain = INFINITY;
        return three[1].t + (onward ? after : before) / 2;
    }
    *gain = bend > 0.0 ? slope * slope / (4 * bend) : 0.0;
    return three[1].t - slope / (2 * bend);
}

static fb_status search_line(powell *p, double *direction, fb_error *err)
{
    spot three[3];
    FB_TRY(bracket(p, direction, three, err));
    for (int k = 0; k < MOST_NARROWINGS; k++) {
        double gain;
        spot next = {.t = next_place(three, &gain)};
        if (!(gain > fb_max(0.05 * p->small_gain, 0.02 * (p->at.merit - three[1].merit))))
            break;
        FB_TRY(look(p, direction, 1, &next, err));
        const int side = (next.t - three[1].t) * (three[2].t - three[1].t) > 0.0 ? 2 : 0;
        if (next.merit < three[1].merit) {
            three[2 - side] = three[1];
            three[1] = next;
        } else {
            three[side] = next;
        }
    }
    p->at = three[1];
    const double length = fb_largest(p->slope->size, direction);
    const double factor = fb_clamp(fb_max(fabs(three[1].t), 0.3), SHORTEST / length, 0.3 / length);
    for (int k = 0; k < p->slope->size; k++)
        direction[k] *= factor;
    return FB_OK;
}

/* The sweep's whole move replaces the direction that gained most, as it is most like that one. */
static fb_status sweep(powell *p, fb_error *err)
{
    const int n = p->slope->size;
    const spot start = p->at;
    int best = 0;
    double most = 0.0;
    for (int k = 0; k < n; k++) {
        const double before = p->at.merit;
        FB_TRY(search_line(p, p->direction[k], err));
        best = before - p->at.merit > most ? k : best;
        most = fb_max(most, before - p->at.merit);
    }
    if (n == 1 || start.merit - p->at.merit <= most)
        return FB_OK;
    fb_copy(n, p->direction[n - 1], p->direction[best]);
    for (int k = 0; k < n; k++)
        p->direction[n - 1][k] = p->at.trial.x[k] - start.trial.x[k];
    return search_line(p, p->direction[n - 1], err);
}

static void face_the_axes(powell *p, double stride)
{
    for (int k = 0; k < p->slope->size; k++) {
        fb_clear(p->slope->size, p->direction[k]);
        p->direction[k][k] = stride;
    }
}

static fb_status minimise(powell *p, double *gained, fb_error *err)
{
    const double first = p->at.merit = merit_of(p, &p->at.trial);
    for (int sweeps = 0; sweeps < MOST_SWEEPS; sweeps++) {
        const double before = p->at.merit;
        FB_TRY(sweep(p, err));
        if (before - p->at.merit < p->small_gain)
            break;
    }
    *gained = first - p->at.merit;
    return FB_OK;
}

/* Returns how far the point is from meeting the limits that hold it back. */
static double shift_penalties(powell *p, double unsettled_before)
{
    const int count = p->slope->quest->constraint_count;
    double unsettled = 0.0;
    for (int k = 0; k < count; k++) {
        const double shift = fb_max(p->shift[k] + p->at.trial.excess[k], 0.0);
        unsettled = fb_max(unsettled, fabs(shift - p->shift[k]));
        p->shift[k] = shift;
    }
    if (unsettled > SETTLED && unsettled > 0.3 * unsettled_before && p->weight < MOST_WEIGHT) {
        p->weight *= 4;
        for (int k = 0; k < count; k++)
            p->shift[k] /= 4;
    }
    return unsettled;
}

static fb_status descend(fb_slope *slope, fb_error *err)
{
    powell p = {slope, FIRST_WEIGHT, .small_gain = FIRST_GAIN, .at.trial = slope->best};
    fb_slope_best(slope, p.at.trial.x);
    double unsettled = INFINITY, stride = slope->stride;
    for (int stage = 0; stage < MOST_STAGES; stage++) {
        double gained;
        face_the_axes(&p, stride);
        FB_TRY(minimise(&p, &gained, err));
        unsettled = shift_penalties(&p, unsettled);
        if (unsettled < SETTLED && p.small_gain == LAST_GAIN && gained < 10 * LAST_GAIN)
            break;
        p.small_gain = fb_max(p.small_gain / 10, LAST_GAIN);
        stride = fb_max(stride / 3, 1e-4);
    }
    return FB_OK;
}

fb_status fb_powell(fb_quest *quest, const fb_trial *starts, int start_count, fb_error *err)
{
    return fb_descend(quest, descend, starts, start_count, err);
}
