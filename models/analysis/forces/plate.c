/* Kirchhoff's plate, with the slope φ, the rigidity D = E t³ / 12 (1 − ν²), the radial and hoop
 * moments M and N, and the force F that acts outside the radius r:
 *
 *     φ′ = M / D − ν φ / r,    N = ν M + (1 − ν²) D φ / r,    (r M)′ = N − F / 2π
 *
 * They are linear, so two trial moments at the hub give the one that leaves none at the rim. */
#include "models/analysis/forces/plate.h"

#include "base/numbers.h"

#include <math.h>

enum { STEPS = 400 };
enum { DEFLECTION, SLOPE, MOMENT, STATES };

static double thickness_at(const fb_plate *plate, double radius)
{
    const double share = (radius - plate->hub_radius) / (plate->rim_radius - plate->hub_radius);
    return plate->hub_thickness + share * (plate->rim_thickness - plate->hub_thickness);
}

/* (1 − ν²) D */
static double stiffness_at(const fb_plate *plate, double radius)
{
    return plate->modulus * pow(thickness_at(plate, radius), 3.0) / 12.0;
}

static double force_outside(const fb_plate *plate, double radius)
{
    const double width = (plate->rim_radius - plate->loaded_radius) / plate->ring_count;
    double force = 0.0;
    for (int k = 0; k < plate->ring_count; k++) {
        const double inner = plate->loaded_radius + k * width, outer = inner + width;
        force += plate->ring_force[k] *
                 (fb_square(outer) - fb_square(fb_clamp(radius, inner, outer))) /
                 (fb_square(outer) - fb_square(inner));
    }
    return force;
}

static double hoop_moment(const fb_plate *plate, double radius, const double state[STATES])
{
    return plate->poisson_ratio * state[MOMENT] +
           stiffness_at(plate, radius) * state[SLOPE] / radius;
}

static void find_rates(const fb_plate *plate, double radius, const double state[STATES],
                       double rate[STATES])
{
    const double nu = plate->poisson_ratio;
    rate[DEFLECTION] = state[SLOPE];
    rate[SLOPE] =
        (1.0 - nu * nu) * state[MOMENT] / stiffness_at(plate, radius) - nu * state[SLOPE] / radius;
    rate[MOMENT] = (hoop_moment(plate, radius, state) - state[MOMENT] -
                    force_outside(plate, radius) / FB_TURN) /
                   radius;
}

/* The classical Runge-Kutta step. */
static void advance(const fb_plate *plate, double radius, double step, double state[STATES])
{
    static const double PLACES[] = {0.0, 0.5, 0.5, 1.0}, WEIGHTS[] = {1.0, 2.0, 2.0, 1.0};
    double rate[STATES] = {0}, sum[STATES] = {0}, trial[STATES];
    for (int stage = 0; stage < FB_COUNT(PLACES); stage++) {
        for (int k = 0; k < STATES; k++)
            trial[k] = state[k] + PLACES[stage] * step * rate[k];
        find_rates(plate, radius + PLACES[stage] * step, trial, rate);
        for (int k = 0; k < STATES; k++)
            sum[k] += WEIGHTS[stage] * rate[k];
    }
    for (int k = 0; k < STATES; k++)
        state[k] += step * sum[k] / 6.0;
}

/* Returns the moment that is left at the rim. */
static double shoot(const fb_plate *plate, double hub_moment, fb_bending *bending)
{
    const double growth = pow(plate->rim_radius / plate->hub_radius, 1.0 / STEPS);
    double state[STATES] = {[MOMENT] = hub_moment}, radius = plate->hub_radius;
    bending->stress = 0.0;
    for (int k = 0; k < STEPS; k++) {
        const double radial = state[MOMENT], hoop = hoop_moment(plate, radius, state);
        const double moment = sqrt(radial * radial - radial * hoop + hoop * hoop);
        bending->stress =
            fb_max(bending->stress, 6.0 * moment / fb_square(thickness_at(plate, radius)));
        advance(plate, radius, radius * (growth - 1.0), state);
        radius *= growth;
    }
    bending->deflection = state[DEFLECTION];
    return state[MOMENT];
}

fb_bending fb_plate_bend(const fb_plate *plate)
{
    fb_bending bending;
    const double without = shoot(plate, 0.0, &bending), with_unit = shoot(plate, 1.0, &bending);
    shoot(plate, without / (without - with_unit), &bending);
    return bending;
}
