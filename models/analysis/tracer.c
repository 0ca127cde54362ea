#include "models/analysis/tracer.h"

#include "base/dense.h"
#include "base/numbers.h"
#include "models/analysis/duty.h"

#include <math.h>

enum { FEWEST_KNOTS = 128, MOST_KNOTS = 512, KNOTS_PER_GAIN = 8, KNOTS_PER_CLEARANCE = 3 };

/* Ripple with less than this share of the currents' mean square rate is no more than chords miss of
 * a sine wave. */
static const double SMOOTH = 2.5e-4;

/* Of the largest current. */
static const double SAME = 1e-5;

/* Chords miss (2πn / knots)² / 12 of the eddy loss of harmonic n, and the clearance sets the
 * shortest wave that crosses it. */
static int choose_stride(const fb_anatomy *anatomy, int rows)
{
    const double travel = 2.0 * anatomy->slices[anatomy->slice_count / 2].pole_pitch;
    int knots = FEWEST_KNOTS;
    while (knots < MOST_KNOTS && knots * anatomy->clearance < KNOTS_PER_CLEARANCE * travel)
        knots *= 2;
    return rows > knots ? rows / knots : 1;
}

static int windings_of(const fb_tracer *tracer)
{
    return tracer->sampler->machine->winding_count;
}

static double *current_at(const fb_tracer *tracer, int row)
{
    return &tracer->current[row % tracer->duty->count * windings_of(tracer)];
}

static double off_chord(const fb_tracer *tracer, int row, int winding)
{
    const int past = row % tracer->stride;
    const double from = current_at(tracer, row - past)[winding],
                 to = current_at(tracer, row - past + tracer->stride)[winding];
    return current_at(tracer, row)[winding] - from - (to - from) * past / tracer->stride;
}

static double find_ripple(const fb_tracer *tracer)
{
    double ripple = 0.0, own = 0.0, all = 0.0;
    for (int w = 0; w < windings_of(tracer); w++) {
        double before = 0.0;
        for (int row = 1; row <= tracer->duty->count; row++) {
            const double off = off_chord(tracer, row, w);
            ripple = fb_max(ripple, fabs(off));
            own += fb_square(off - before);
            all += fb_square(current_at(tracer, row)[w] - current_at(tracer, row - 1)[w]);
            before = off;
        }
    }
    return own > SMOOTH * all ? ripple : 0.0;
}

bool fb_tracer_reverses(const fb_tracer *tracer)
{
    const int half = tracer->duty->count / 2 * windings_of(tracer);
    const double allowed = SAME * fb_largest(half, tracer->current);
    for (int k = 0; k < half; k++)
        if (fabs(tracer->current[k] + tracer->current[k + half]) > allowed)
            return false;
    return true;
}

static fb_status solve(const fb_tracer *tracer, int row, const double *current, double *field,
                       fb_error *err)
{
    return fb_sampler_read(tracer->sampler, FB_TURN * row / tracer->duty->count, current,
                           (double(*)[2])field, err);
}

/* Each gain is a secant as long as the ripple, at the knot before. */
static fb_status find_gains(const fb_tracer *tracer, fb_error *err)
{
    const int size = 2 * tracer->sampler->count;
    for (int w = 0; w < windings_of(tracer); w++) {
        double *gain = &tracer->gains[w * size];
        fb_copy(windings_of(tracer), current_at(tracer, tracer->row), tracer->nudged);
        tracer->nudged[w] += tracer->ripple;
        FB_TRY(solve(tracer, tracer->row, tracer->nudged, gain, err));
        for (int k = 0; k < size; k++)
            gain[k] = (gain[k] - tracer->knots[0][k]) / tracer->ripple;
    }
    return FB_OK;
}

static fb_status pass_knot(const fb_tracer *tracer, fb_error *err)
{
    const int next = tracer->row + tracer->stride;
    fb_copy(2 * tracer->sampler->count, tracer->knots[1], tracer->knots[0]);
    if (tracer->ripple > 0.0 && tracer->row % (KNOTS_PER_GAIN * tracer->stride) == 0)
        FB_TRY(find_gains(tracer, err));
    return solve(tracer, next, current_at(tracer, next), tracer->knots[1], err);
}

fb_status fb_tracer_open(fb_sampler *sampler, const fb_duty *duty, fb_arena *arena,
                         fb_tracer *tracer, fb_error *err)
{
    const int size = 2 * sampler->count, windings = sampler->machine->winding_count;
    *tracer = (fb_tracer){.field = fb_new_vector(arena, size),
                          .rate = fb_new_vector(arena, size),
                          .sampler = sampler,
                          .duty = duty,
                          .stride = choose_stride(sampler->machine->anatomy, duty->count),
                          .knots = {fb_new_vector(arena, size), fb_new_vector(arena, size)},
                          .gains = fb_new_matrix(arena, windings, size),
                          .nudged = fb_new_vector(arena, windings)};
    FB_TRY(fb_arena_check(arena, err));
    FB_TRY(fb_duty_loop(duty, windings, arena, &tracer->current, err));
    tracer->ripple = find_ripple(tracer);
    FB_TRY(solve(tracer, 0, tracer->current, tracer->field, err));
    fb_copy(size, tracer->field, tracer->knots[1]);
    return FB_OK;
}

fb_status fb_tracer_step(fb_tracer *tracer, fb_error *err)
{
    const int size = 2 * tracer->sampler->count, past = tracer->row % tracer->stride;
    if (past == 0)
        FB_TRY(pass_knot(tracer, err));
    tracer->row++;
    const double share = (past + 1.0) / tracer->stride;
    const double rows_a_second = fabs(tracer->duty->speed) * tracer->duty->count / FB_TURN;
    for (int k = 0; k < size; k++) {
        tracer->rate[k] = tracer->field[k];
        tracer->field[k] = (1.0 - share) * tracer->knots[0][k] + share * tracer->knots[1][k];
    }
    for (int w = 0; w < windings_of(tracer) && tracer->ripple > 0.0; w++)
        fb_add_scaled(size, off_chord(tracer, tracer->row, w), &tracer->gains[w * size],
                      tracer->field);
    for (int k = 0; k < size; k++)
        tracer->rate[k] = (tracer->field[k] - tracer->rate[k]) * rows_a_second;
    return FB_OK;
}
