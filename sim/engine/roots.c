#include "sim/engine/roots.h"

#include "base/dense.h"
#include "base/numbers.h"
#include "base/search.h"

#include <math.h>

static const double NEAR_ENOUGH = 0.25; /* bands */

fb_status fb_roots_create(int count, fb_roots_at *roots_at, void *context, fb_arena *arena,
                          fb_roots *roots, fb_error *err)
{
    *roots = (fb_roots){.roots_at = roots_at, .context = context, .count = count};
    for (int k = 0; k < 3; k++)
        roots->value[k] = fb_new_vector(arena, count);
    return fb_arena_check(arena, err);
}

static void remember(fb_roots *roots, double time, const double *value)
{
    double *oldest = roots->value[0];
    for (int k = 0; k < 2; k++) {
        roots->value[k] = roots->value[k + 1];
        roots->time[k] = roots->time[k + 1];
    }
    roots->value[2] = oldest;
    roots->time[2] = time;
    fb_copy(roots->count, value, oldest);
    roots->known += roots->known < 3;
}

void fb_roots_begin(fb_roots *roots, const double *value)
{
    roots->known = 0;
    remember(roots, 0.0, value);
}

/* An exact zero ends the search, which would otherwise go on to the last bit of the time. */
static double searched_at(void *context, double time)
{
    const fb_roots *roots = context;
    const double value = roots->roots_at(roots->context, time)[roots->searched];
    return fabs(value) < NEAR_ENOUGH ? 0.0 : value;
}

/* Whether the parabola through the last three values turns in or near the last step, and would
 * reach zero if it were twice as deep. The last step is `growth` times the one before, and
 * `share` of both. */
static bool is_suspect(const fb_roots *roots, int k, double growth, double share)
{
    const double before = roots->value[0][k], first = roots->value[1][k], last = roots->value[2][k];
    const double rise = last - first;
    const double bend = (rise - (first - before) * growth) * share;
    return fabs(rise) < 1.5 * bend && fb_min(first, last) < bend / 2;
}

static void cut_at_zero(fb_roots *roots, fb_spot below, double *time)
{
    const fb_spot start = {roots->time[1], roots->value[1][roots->searched]};
    *time = fb_search_zero(searched_at, roots, start, below);
}

/* Cuts the step short until nothing is below zero at its end, and keeps the values there. */
static bool cut_at_crossings(fb_roots *roots, double *time)
{
    for (int cuts = 0;; cuts++) {
        const double *value = roots->value[2];
        int lowest = 0;
        for (int k = 1; k < roots->count; k++)
            lowest = value[k] < value[lowest] ? k : lowest;
        if (!(value[lowest] <= -NEAR_ENOUGH) || cuts == roots->count)
            return cuts > 0 || value[lowest] < NEAR_ENOUGH;
        roots->searched = lowest;
        cut_at_zero(roots, (fb_spot){*time, value[lowest]}, time);
        roots->time[2] = *time;
        fb_copy(roots->count, roots->roots_at(roots->context, *time), roots->value[2]);
    }
}

bool fb_roots_find(fb_roots *roots, double *time)
{
    remember(roots, *time, roots->roots_at(roots->context, *time));
    bool found = cut_at_crossings(roots, time);
    if (roots->known < 3)
        return found;
    const double *t = roots->time, step = t[2] - t[1];
    const double growth = step / (t[1] - t[0]), share = step / (t[2] - t[0]);
    for (int k = 0; k < roots->count; k++) {
        if (!is_suspect(roots, k, growth, share))
            continue;
        roots->searched = k;
        const fb_spot least = fb_search_least(searched_at, roots, t[1], *time, 0.0);
        if (least.y < 0.0) {
            cut_at_zero(roots, least, time);
            found = true;
        }
    }
    return found;
}
