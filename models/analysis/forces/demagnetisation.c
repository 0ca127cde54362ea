#include "models/analysis/forces/demagnetisation.h"

#include "base/dense.h"
#include "models/analysis/instants.h"
#include "models/analysis/sampler.h"

#include <math.h>

/* The field at which the recoil line ends, over the intrinsic coercivity. */
static const double KNEE_SHARE = 0.9;

/* Adds `weight` times the flux density along each site's magnetisation. */
static fb_status add_along(fb_sampler *magnets, fb_instant at, double weight, double (*field)[2],
                           double *along, fb_error *err)
{
    FB_TRY(fb_sampler_read(magnets, at.angle, at.current, field, err));
    for (int k = 0; k < magnets->count; k++) {
        const double *axis = magnets->sites[k].remanence;
        along[k] += weight * fb_dot(2, field[k], axis) / hypot(axis[0], axis[1]);
    }
    return FB_OK;
}

/* Each site's least over the instants. The magnets' own part of the field is scaled by `strength`,
 * their remanence over that of the model. */
static fb_status find_least(const fb_inquiry *inquiry, fb_sampler *magnets, double strength,
                            double *least, fb_error *err)
{
    const double *no_current = fb_new_vector(inquiry->arena, inquiry->machine->winding_count);
    double(*field)[2] = fb_arena_take(inquiry->arena, (size_t)magnets->count, sizeof *field);
    double *along = fb_new_vector(inquiry->arena, magnets->count);
    FB_TRY(fb_arena_check(inquiry->arena, err));
    for (int index = 0; index < fb_instant_count(inquiry->duty); index++) {
        const fb_instant at = fb_instant_of(inquiry, index);
        fb_clear(magnets->count, along);
        FB_TRY(add_along(magnets, at, 1.0, field, along, err));
        if (strength != 1.0)
            FB_TRY(add_along(magnets, (fb_instant){at.angle, no_current}, strength - 1.0, field,
                             along, err));
        for (int k = 0; k < magnets->count; k++)
            least[k] = index == 0 ? along[k] : fb_min(least[k], along[k]);
    }
    return FB_OK;
}

static void judge(fb_inquiry *inquiry, const fb_sampler *magnets, const double *least, double knee)
{
    double lowest = INFINITY, volume = 0.0, at_risk = 0.0;
    for (int k = 0; k < magnets->count; k++) {
        lowest = fb_min(lowest, least[k]);
        volume += magnets->sites[k].volume;
        at_risk += least[k] < knee ? magnets->sites[k].volume : 0.0;
    }
    inquiry->finding[FB_LEAST_FLUX_DENSITY] = lowest;
    inquiry->finding[FB_KNEE_FLUX_DENSITY] = knee;
    if (isnan(knee))
        fb_inquiry_note(inquiry, "The knee and the share at risk need magnet.grade, such as N42, "
                                 "or magnet.coercivity.");
    else
        inquiry->finding[FB_MAGNET_AT_RISK] = at_risk / volume;
}

fb_status fb_find_demagnetisation(fb_inquiry *inquiry, fb_error *err)
{
    const fb_magnet_def *magnet = &inquiry->machine->anatomy->magnet;
    if (!inquiry->machine->anatomy->fields || magnet->remanence == 0.0) {
        fb_inquiry_note(inquiry, "Demagnetisation needs a remanence, and the field inside the "
                                 "magnets, which 'model: elements' gives.");
        return FB_OK;
    }
    const fb_grade *grade = &magnet->material;
    const double temperature =
        fb_given_or(inquiry->finding[FB_MAGNET_CELSIUS] + FB_ICE_POINT, magnet->temperature);
    const double strength = fb_grade_factor(grade->remanence_slope, temperature) /
                            fb_grade_factor(grade->remanence_slope, magnet->temperature);
    const double knee_field =
        KNEE_SHARE * grade->coercivity * fb_grade_factor(grade->coercivity_slope, temperature);
    fb_sampler magnets;
    FB_TRY(fb_sampler_open(inquiry->machine, FB_MAGNET, inquiry->arena, &magnets, err));
    double *least = fb_new_vector(inquiry->arena, magnets.count);
    FB_TRY(find_least(inquiry, &magnets, strength, least, err));
    judge(inquiry, &magnets, least,
          strength * magnet->remanence - FB_MU0 * magnet->permeability * knee_field);
    return FB_OK;
}
