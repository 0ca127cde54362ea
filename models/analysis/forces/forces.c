#include "models/analysis/forces/forces.h"

#include "base/dense.h"
#include "models/analysis/forces/plate.h"
#include "models/analysis/forces/pull.h"
#include "models/analysis/instants.h"
#include "models/conventions.h"

#include <math.h>

/* The back of the outermost rotor. A yoke of ideal steel is a boundary, and not a layer. */
static double radial_tip_radius(const fb_anatomy *anatomy)
{
    const fb_slice *slice = anatomy->slices;
    const int last = slice->body_count - 1;
    const fb_layout *rotor = &slice->layouts[slice->moves[last] ? last : last - 1];
    double radius = rotor->bottom;
    for (int k = 0; k < rotor->layer_count; k++)
        radius += rotor->layers[k].thickness;
    return radius + (rotor->boundaries[FB_ABOVE] == FB_FLUX_NORMAL ? anatomy->yoke.thickness : 0.0);
}

/* Adds the mean pull on an outer disc over `count` instants of the period, or at θ = 0 if that
 * is 1. `current` stands in for theirs, unless it is NULL. */
static fb_status add_mean_pull(const fb_inquiry *inquiry, fb_pull *pull, int count,
                               const double *current, double *mean, fb_error *err)
{
    for (int k = 0; k < count; k++) {
        const fb_instant at = count > 1 ? fb_instant_of(inquiry, inquiry->duty->extreme_count + k)
                                        : (fb_instant){0.0, current};
        double across[FB_MOST_BODIES] = {0};
        FB_TRY(fb_pull_read(pull, at.angle, current ? current : at.current, across, err));
        *mean += across[pull->stack->body_count - 2] / count;
    }
    return FB_OK;
}

/* Of each slice. A stator without teeth or current is pulled alike at every angle. */
static fb_status pull_rings(const fb_inquiry *inquiry, const double *no_current, double *idle,
                            double *loaded, fb_error *err)
{
    const fb_anatomy *anatomy = inquiry->machine->anatomy;
    const bool has_period = inquiry->duty->count > 0;
    const int idle_count = has_period && fb_has_teeth(&anatomy->stator) ? FB_PERIOD_INSTANTS : 1;
    for (int slice = 0; slice < anatomy->slice_count; slice++) {
        fb_pull pull;
        FB_TRY(fb_pull_open(inquiry->machine, slice, inquiry->arena, &pull, err));
        FB_TRY(add_mean_pull(inquiry, &pull, idle_count, no_current, &idle[slice], err));
        if (has_period)
            FB_TRY(add_mean_pull(inquiry, &pull, FB_PERIOD_INSTANTS, NULL, &loaded[slice], err));
    }
    return FB_OK;
}

static void bend_disc(fb_inquiry *inquiry, const double *ring_force)
{
    const fb_anatomy *anatomy = inquiry->machine->anatomy;
    if (anatomy->yoke.thickness == 0.0) {
        fb_inquiry_note(inquiry, "Deflection and stress need a steel disc; give disc.thickness.");
        return;
    }
    const fb_bending bending = fb_plate_bend(&(fb_plate){
        .hub_radius = fb_given_or(anatomy->structure.hub_diameter / 2.0,
                                  fb_min(anatomy->inner_radius, anatomy->outer_radius / 2.0)),
        .rim_radius = anatomy->outer_radius,
        .hub_thickness = anatomy->yoke.thickness,
        .rim_thickness = fb_given_or(anatomy->structure.rim_thickness, anatomy->yoke.thickness),
        .modulus = FB_STEEL_MODULUS,
        .poisson_ratio = FB_STEEL_POISSON_RATIO,
        .loaded_radius = anatomy->inner_radius,
        .ring_count = anatomy->slice_count,
        .ring_force = ring_force});
    inquiry->finding[FB_DISC_DEFLECTION] = bending.deflection;
    inquiry->finding[FB_DISC_STRESS] = bending.stress;
}

static fb_status find_attraction(fb_inquiry *inquiry, const double *no_current, fb_error *err)
{
    const int slices = inquiry->machine->anatomy->slice_count;
    double *idle = fb_new_vector(inquiry->arena, slices), idle_sum = 0.0;
    double *loaded = fb_new_vector(inquiry->arena, slices), loaded_sum = 0.0;
    FB_TRY(fb_arena_check(inquiry->arena, err));
    FB_TRY(pull_rings(inquiry, no_current, idle, loaded, err));
    for (int k = 0; k < slices; k++) {
        idle_sum += idle[k];
        loaded_sum += loaded[k];
    }
    inquiry->finding[FB_ATTRACTION] = fb_max(idle_sum, loaded_sum);
    bend_disc(inquiry, idle_sum > loaded_sum ? idle : loaded);
    return FB_OK;
}

/* Adds `weight` times the force on the stator, toward the upper rotor. */
static fb_status add_stator_force(fb_pull *pull, fb_instant at, double weight, double *force,
                                  fb_error *err)
{
    double across[FB_MOST_BODIES] = {0};
    FB_TRY(fb_pull_read(pull, at.angle, at.current, across, err));
    *force += weight * (pull->stack->body_count == 2 ? across[0] : across[1] - across[0]);
    return FB_OK;
}

/* The two sides of an ironless stator pull alike at no load, so whatever the meshes make of their
 * small difference there is error, and is taken off. */
static fb_status add_shifted(const fb_inquiry *inquiry, const double *no_current, int slice,
                             double shift, double *force, fb_error *err)
{
    const fb_anatomy *anatomy = inquiry->machine->anatomy;
    const bool ironless = anatomy->slices[slice].mirrored && !fb_has_teeth(&anatomy->stator);
    const double weight = shift > 0.0 ? -1.0 : 1.0;
    fb_pull pull;
    FB_TRY(fb_pull_open_shifted(inquiry->machine, slice, shift, inquiry->arena, &pull, err));
    for (int k = 0; k < fb_instant_count(inquiry->duty); k++) {
        const fb_instant at = fb_instant_of(inquiry, k);
        FB_TRY(add_stator_force(&pull, at, weight, &force[k], err));
        if (ironless)
            FB_TRY(add_stator_force(&pull, (fb_instant){at.angle, no_current}, -weight, &force[k],
                                    err));
    }
    return FB_OK;
}

/* No flux crosses the middle of a yoke, so each of its faces is solved by itself. */
static fb_status find_stator_force(fb_inquiry *inquiry, const double *no_current, fb_error *err)
{
    const fb_anatomy *anatomy = inquiry->machine->anatomy;
    const double offset = fb_given_or(anatomy->structure.stator_offset, 0.0);
    if (offset == 0.0) {
        inquiry->finding[FB_STATOR_FORCE] =
            anatomy->rotors == 1 ? inquiry->finding[FB_ATTRACTION] : 0.0;
        return FB_OK;
    }
    if (anatomy->slices->body_count > 2) {
        fb_inquiry_note(inquiry, "The force on a stator that is off centre needs two rotors, or a "
                                 "stator with a yoke.");
        return FB_OK;
    }
    const int count = fb_instant_count(inquiry->duty);
    double *force = fb_new_vector(inquiry->arena, count);
    FB_TRY(fb_arena_check(inquiry->arena, err));
    for (int slice = 0; slice < anatomy->slice_count; slice++) {
        FB_TRY(add_shifted(inquiry, no_current, slice, -offset, force, err));
        if (!anatomy->slices->mirrored)
            FB_TRY(add_shifted(inquiry, no_current, slice, offset, force, err));
    }
    inquiry->finding[FB_STATOR_FORCE] = fb_largest(count, force);
    return FB_OK;
}

fb_status fb_find_forces(fb_inquiry *inquiry, fb_error *err)
{
    const fb_anatomy *anatomy = inquiry->machine->anatomy;
    const double speed = fabs(inquiry->duty->speed) / inquiry->machine->angle_per_travel;
    if (anatomy->shape == FB_RADIAL_SHAPE)
        inquiry->finding[FB_TIP_SPEED] = speed * radial_tip_radius(anatomy);
    if (anatomy->shape != FB_AXIAL_SHAPE) {
        fb_inquiry_note(inquiry, "Attraction, deflection and stress are those of discs, which only "
                                 "an axial machine has.");
        return FB_OK;
    }
    inquiry->finding[FB_TIP_SPEED] = speed * anatomy->outer_radius;
    const double *no_current = fb_new_vector(inquiry->arena, inquiry->machine->winding_count);
    FB_TRY(fb_arena_check(inquiry->arena, err));
    FB_TRY(find_attraction(inquiry, no_current, err));
    return find_stator_force(inquiry, no_current, err);
}
