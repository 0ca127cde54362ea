#include "models/analysis/losses/curvature_loss.h"

#include "base/numbers.h"
#include "models/analytic/chain.h"
#include "models/anatomy.h"
#include "models/core/core.h"

/* The yoke is the lowest layer of an axial stator that has one. Ideal steel is not laid. */
static double yoke_permeability(const fb_slice *slice)
{
    const fb_layer *lowest = &slice->layouts[0].layers[0];
    return lowest->segment_count ? INFINITY : fb_linear_permeability(lowest->material);
}

fb_status fb_add_curvature_loss(fb_inquiry *inquiry, fb_error *err)
{
    const fb_machine *machine = inquiry->machine;
    const fb_anatomy *anatomy = machine->anatomy;
    const fb_stator_def *stator = &anatomy->stator;
    if (anatomy->shape != FB_AXIAL_SHAPE || stator->yoke_thickness == 0.0 ||
        isnan(inquiry->finding[FB_CORE_LOSS]))
        return FB_OK;
    if (isnan(stator->radial_permeability) || isnan(stator->conductivity)) {
        fb_inquiry_note(inquiry, "The core loss leaves out the curvature loss of a wound core, "
                                 "which needs stator.radial_permeability and stator.conductivity.");
        return FB_OK;
    }
    /* Between two rotors, the yoke carries the flux of both. */
    const bool between = anatomy->rotors > 1;
    const fb_core_def core = {.poles = 2 * (int)lround(machine->angle_per_travel),
                              .inner_radius = anatomy->inner_radius,
                              .outer_radius = anatomy->outer_radius,
                              .depth = stator->yoke_thickness,
                              .permeability = yoke_permeability(&anatomy->slices[0]),
                              .radial_permeability = stator->radial_permeability,
                              .conductivity = stator->conductivity,
                              .frequency = fabs(inquiry->duty->speed) / FB_TURN,
                              .flux_density = (between ? 2 : 1) * machine->gap_flux_density};
    fb_core_losses losses = {0};
    if (isfinite(core.permeability))
        FB_TRY(fb_core_solve(&core, &losses, err));
    inquiry->finding[FB_CORE_LOSS] += (between ? anatomy->rotors - 1 : 1) * losses.cross_lamination;
    return FB_OK;
}
