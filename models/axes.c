#include "models/axes.h"

#include "base/dense.h"
#include "base/numbers.h"
#include "models/constants.h"

#include <math.h>

/* What copper loses at 10 A/mm² RMS, in W/kg. */
static const double FULL_LOSS = 192.0;

/* Shares by which like positions may differ. A drawn mesh is not the same at every tooth. */
static const double ROUNDING = 1e-9, MESH_NOISE = 2e-3;

static fb_status solve_point(const fb_machine *machine, void *workspace, double *current,
                             fb_linkage *linkage, fb_axis_point *point, fb_error *err)
{
    double cosine[FB_PHASES], sine[FB_PHASES];
    for (int phase = 0; phase < FB_PHASES; phase++) {
        cosine[phase] = cos(point->angle - FB_TURN * phase / FB_PHASES);
        sine[phase] = sin(point->angle - FB_TURN * phase / FB_PHASES);
    }
    const fb_winding *windings = machine->windings;
    for (int w = 0; w < machine->winding_count; w++)
        current[w] = windings[w].share * (point->current_d * cosine[windings[w].phase] -
                                          point->current_q * sine[windings[w].phase]);
    FB_TRY(fb_machine_solve(machine, workspace, point->angle, current, linkage, err));
    point->flux_d = point->flux_q = point->flux_zero = 0.0;
    for (int w = 0; w < machine->winding_count; w++) {
        const double third = windings[w].share * linkage->flux[w] / FB_PHASES;
        point->flux_d += 2.0 * third * cosine[windings[w].phase];
        point->flux_q -= 2.0 * third * sine[windings[w].phase];
        point->flux_zero += third;
    }
    point->torque = linkage->torque * machine->angle_per_travel;
    return FB_OK;
}

fb_status fb_axes_solve(const fb_machine *machine, int count, fb_axis_point *points, fb_error *err)
{
    void *workspace = NULL;
    FB_TRY(fb_machine_open(machine, &workspace, err));
    fb_arena scratch = {0};
    double *current = fb_new_vector(&scratch, machine->winding_count);
    fb_linkage linkage = {.flux = fb_new_vector(&scratch, machine->winding_count)};
    fb_status status = fb_arena_check(&scratch, err);
    for (int k = 0; k < count && status == FB_OK; k++)
        status = solve_point(machine, workspace, current, &linkage, &points[k], err);
    fb_arena_free(&scratch);
    fb_machine_close(machine, workspace);
    return status;
}

static bool is_near(const fb_axis_point *a, const fb_axis_point *b, double share)
{
    return hypot(a->flux_d - b->flux_d, a->flux_q - b->flux_q) <=
           share * hypot(a->flux_d, a->flux_q);
}

fb_status fb_axes_period(const fb_machine *machine, double current, double *period, fb_error *err)
{
    enum { WITNESSES = 3 };
    static const int FOLDS[] = {6, 3, 2};
    *period = FB_TURN;
    for (int k = 0; k < FB_COUNT(FOLDS) && *period == FB_TURN; k++) {
        fb_axis_point pairs[2 * WITNESSES];
        for (int j = 0; j < 2 * WITNESSES; j++)
            pairs[j] = (fb_axis_point){.current_d = -0.3 * current,
                                       .current_q = 0.4 * current,
                                       .angle = 0.37 * (j % WITNESSES) +
                                                (j < WITNESSES ? 0.0 : FB_TURN / FOLDS[k])};
        FB_TRY(fb_axes_solve(machine, 2 * WITNESSES, pairs, err));
        bool repeats = true;
        for (int j = 0; j < WITNESSES; j++)
            repeats &= is_near(&pairs[j], &pairs[j + WITNESSES],
                               machine->closed_form ? ROUNDING : MESH_NOISE);
        *period /= repeats ? FOLDS[k] : 1;
    }
    return FB_OK;
}

/* Up to 1, 2 or 5 times a power of ten. */
static double rounded_up(double value)
{
    const double decade = pow(10.0, floor(log10(value))), leading = value / decade;
    return decade * (leading <= 1.0 ? 1.0 : leading <= 2.0 ? 2.0 : leading <= 5.0 ? 5.0 : 10.0);
}

fb_status fb_axes_reach(const fb_machine *machine, fb_arena *arena, double *current, fb_error *err)
{
    fb_constants constants;
    FB_TRY(fb_machine_constants(machine, arena, &constants, err));
    const fb_series *flux = &constants.flux;
    const double shorted =
        fb_largest(flux->terms * flux->channels, flux->cosine) / constants.inductance_d;
    const double hot = sqrt(FULL_LOSS * machine->copper_mass / (1.5 * constants.resistance));
    const double least = fmin(shorted > 0.0 ? shorted : NAN, hot);
    *current = isfinite(least) && least > 0.0 ? rounded_up(least) : 0.0;
    return FB_OK;
}
