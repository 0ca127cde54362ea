#include "models/analysis/losses/winding_loss.h"

#include "base/numbers.h"
#include "models/analysis/losses/exposure.h"
#include "models/analysis/tracer.h"

#include <math.h>

/* The share of a bundle that round strands fill at their closest: π / √12. */
static const double PACKING = 0.9069;

/* The mean square distance of copper from its centre, along x and y. A field along y drives
 * J = x (dB/dt) / ρ, so a unit of volume loses `x` (dB/dt)² / ρ. */
typedef struct spread {
    double x, y;
} spread;

static spread within_strand(const fb_winding_def *winding)
{
    if (isnan(winding->strand_diameter))
        return (spread){fb_square(winding->strand_width) / 12.0,
                        fb_square(winding->strand_height) / 12.0};
    const double either = fb_square(winding->strand_diameter) / 16.0;
    return (spread){either, either};
}

/* Of the strands' centres. Round ones make a round bundle, and flat ones lie face to face. */
static spread among_strands(const fb_winding_def *winding)
{
    const spread own = within_strand(winding);
    if (winding->twisted || winding->strands == 1)
        return (spread){0.0, 0.0};
    if (isnan(winding->strand_diameter)) {
        const double stack = fb_square(winding->strands) - 1.0;
        return own.x < own.y ? (spread){stack * own.x, 0.0} : (spread){0.0, stack * own.y};
    }
    const double either = (winding->strands / PACKING - 1.0) * own.x;
    return (spread){either, either};
}

static double loss_of(const fb_winding_def *winding, spread copper, fb_exposure field)
{
    return fb_winding_wire_area(winding) * (copper.x * field.y + copper.y * field.x) /
           fb_winding_resistivity(winding);
}

static fb_status expose_elements(const fb_inquiry *inquiry, fb_exposure *found, fb_error *err)
{
    fb_sampler sampler;
    fb_tracer tracer;
    FB_TRY(fb_sampler_open(inquiry->machine, FB_CONDUCTOR, inquiry->arena, &sampler, err));
    FB_TRY(fb_tracer_open(&sampler, inquiry->duty, inquiry->arena, &tracer, err));
    fb_exposure sum = {0};
    const int rows = inquiry->duty->count / (fb_tracer_reverses(&tracer) ? 2 : 1);
    for (int row = 0; row < rows; row++) {
        FB_TRY(fb_tracer_step(&tracer, err));
        for (int k = 0; k < sampler.count; k++) {
            const double wire_length = sampler.sites[k].volume * sampler.sites[k].turn_density;
            sum.length += wire_length;
            sum.x += wire_length * fb_square(tracer.rate[2 * k]);
            sum.y += wire_length * fb_square(tracer.rate[2 * k + 1]);
        }
    }
    *found = (fb_exposure){sum.length / rows, sum.x / rows, sum.y / rows};
    return FB_OK;
}

/* As if all the copper lay in the gap field's fundamental, which is along y. */
static void find_by_formula(fb_inquiry *inquiry, double length)
{
    const fb_anatomy *anatomy = inquiry->machine->anatomy;
    if (fb_has_teeth(&anatomy->stator)) {
        fb_inquiry_note(inquiry, "The 1-D formula for eddy loss needs a winding without teeth.");
        return;
    }
    const double peak_rate = inquiry->duty->speed * inquiry->machine->gap_flux_density;
    const fb_exposure field = {.y = length * fb_square(peak_rate) / 2.0};
    inquiry->finding[FB_WINDING_EDDY_LOSS_1D] =
        loss_of(&anatomy->winding, within_strand(&anatomy->winding), field);
}

fb_status fb_find_winding_loss(fb_inquiry *inquiry, fb_error *err)
{
    const fb_machine *machine = inquiry->machine;
    const fb_winding_def *winding = &machine->anatomy->winding;
    if (isnan(winding->strand_diameter) && isnan(winding->strand_width)) {
        fb_inquiry_note(inquiry, "The winding's eddy loss needs winding.strand_diameter, or "
                                 "strand_width and strand_height.");
        return FB_OK;
    }
    fb_exposure field;
    FB_TRY((machine->anatomy->fields ? expose_elements : fb_expose_layers)(inquiry, &field, err));

    /* A current that circulates among strands has to pass the coil's ends too. */
    const double active_share =
        field.length * fb_winding_wire_area(winding) * FB_COPPER_DENSITY / machine->copper_mass;
    const double circulating = active_share * loss_of(winding, among_strands(winding), field);
    inquiry->finding[FB_STRAND_LOSS] = circulating;
    inquiry->finding[FB_WINDING_EDDY_LOSS] =
        loss_of(winding, within_strand(winding), field) + circulating;
    find_by_formula(inquiry, field.length);
    return FB_OK;
}
