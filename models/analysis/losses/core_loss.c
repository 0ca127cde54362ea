#include "models/analysis/losses/core_loss.h"

#include "base/numbers.h"
#include "models/analysis/losses/rainflow.h"
#include "models/analysis/tracer.h"
#include "models/parts/steel_loss.h"

#include <math.h>

/* The means of (dB/dt)² and of |dB/dt|^1.5 for a sine wave of 1 T at 1 Hz. */
static const double SINE_SQUARE = 2.0 * FB_PI * FB_PI, SINE_EXCESS = 8.763365;

/* What one site has been through. */
typedef struct history {
    fb_rainflow loops[2];
    double square, excess; /* sums over the rows */
} history;

static const fb_steel_loss *steel_of(const fb_sampler *sampler, const fb_site *site)
{
    const fb_stack *stack = fb_field_stack(sampler->machine->anatomy->fields[site->slice]);
    return stack->bodies[site->body].mesh.elements[site->element].material.loss;
}

/* Drops the sites that have no loss data, and says whose they are. */
static void keep_known_steel(const fb_inquiry *inquiry, fb_sampler *sampler)
{
    bool stator = false, rotor = false;
    int kept = 0;
    for (int k = 0; k < sampler->count; k++) {
        const fb_site *site = &sampler->sites[k];
        if (steel_of(sampler, site))
            sampler->sites[kept++] = *site;
        else
            *(site->moves ? &rotor : &stator) = true;
    }
    sampler->count = kept;
    if (kept == 0)
        fb_inquiry_note(inquiry, "The core loss needs a laminated steel with loss data, under its "
                                 "key loss; the eddy currents in solid steel are not solved.");
    else if (stator || rotor)
        fb_inquiry_note(inquiry, "The core loss leaves out steel that has no loss data, in %s.",
                        stator && rotor ? "stator and rotor"
                        : stator        ? "the stator"
                                        : "the rotor");
}

/* A stator's field repeats with the currents, and a rotor's once it has passed a whole stretch of
 * the winding. An antiperiodic sector is half of that. */
static int periods_to_repeat(const fb_sampler *sampler)
{
    const fb_slice *slice = &sampler->machine->anatomy->slices[0];
    const int poles = (int)lround(slice->sector.length / slice->pole_pitch);
    for (int k = 0; k < sampler->count; k++)
        if (sampler->sites[k].moves)
            return poles % 2 ? poles : poles / 2;
    return 1;
}

static void record(const fb_tracer *tracer, history *histories)
{
    for (int k = 0; k < tracer->sampler->count; k++) {
        const double square = fb_square(tracer->rate[2 * k]) + fb_square(tracer->rate[2 * k + 1]);
        histories[k].square += square;
        histories[k].excess += sqrt(square * sqrt(square));
        for (int axis = 0; axis < 2; axis++)
            fb_rainflow_add(&histories[k].loops[axis], tracer->field[2 * k + axis]);
    }
}

/* `repeats` is how often in a second the history does. */
static double loss_density(const fb_steel_loss *steel, history *past, int rows, double repeats)
{
    const double loops = fb_rainflow_close(&past->loops[0]) + fb_rainflow_close(&past->loops[1]);
    return steel->density * (steel->hysteresis * repeats * loops +
                             steel->classical * past->square / rows / SINE_SQUARE +
                             steel->excess * past->excess / rows / SINE_EXCESS);
}

static fb_status sum_loss(const fb_inquiry *inquiry, fb_sampler *sampler, double *loss,
                          fb_error *err)
{
    fb_tracer tracer;
    history *histories = FB_NEW(inquiry->arena, history, sampler->count);
    FB_TRY(fb_arena_check(inquiry->arena, err));
    FB_TRY(fb_tracer_open(sampler, inquiry->duty, inquiry->arena, &tracer, err));
    for (int k = 0; k < sampler->count; k++)
        histories[k].loops[0].exponent = histories[k].loops[1].exponent =
            steel_of(sampler, &sampler->sites[k])->hysteresis_exponent;
    const int periods = periods_to_repeat(sampler), rows = periods * inquiry->duty->count;
    for (int row = 0; row < rows; row++) {
        FB_TRY(fb_tracer_step(&tracer, err));
        record(&tracer, histories);
    }
    const double repeats = fabs(inquiry->duty->speed) / FB_TURN / periods;
    *loss = 0.0;
    for (int k = 0; k < sampler->count; k++) {
        const fb_site *site = &sampler->sites[k];
        *loss += site->volume * loss_density(steel_of(sampler, site), &histories[k], rows, repeats);
    }
    return FB_OK;
}

fb_status fb_find_core_loss(fb_inquiry *inquiry, fb_error *err)
{
    if (inquiry->machine->steel_mass == 0.0)
        return FB_OK;
    if (!inquiry->machine->anatomy->fields) {
        fb_inquiry_note(inquiry, "The core loss needs model: elements.");
        return FB_OK;
    }
    fb_sampler sampler;
    FB_TRY(fb_sampler_open(inquiry->machine, FB_STEEL, inquiry->arena, &sampler, err));
    keep_known_steel(inquiry, &sampler);
    return sampler.count ? sum_loss(inquiry, &sampler, &inquiry->finding[FB_CORE_LOSS], err)
                         : FB_OK;
}
