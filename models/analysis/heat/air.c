/* The fan and the discs' heat transfer follow chapter 5 of the axial generator's thesis. */
#include "models/analysis/heat/air.h"

#include "base/numbers.h"

/* Air at 300 K. */
static const double VISCOSITY = 18.5e-6, CONDUCTIVITY = 0.0262, PRANDTL = 0.71;
static const double STILL_TRANSFER = 5.0; /* by buoyancy alone, at USUAL_DENSITY */
static const double USUAL_DENSITY = 1.177;

/* In velocity heads: the inlet holes, the turn into the gap, and the way out. */
static const double INLET_LOSS = 0.75, TURN_LOSS = 2.0, EXIT_LOSS = 0.66;
static const double DARCY_FACTOR = 0.03;
static const double SMOOTH_SWIRL = 0.4; /* the air's speed over a smooth rotor's */

static const double GRAVITY = 9.81, USUAL_BORE = 0.15; /* of the rotor's diameter */

static double reynolds(const fb_air *air, double radius, double length)
{
    return air->density * air->spin * radius * length / VISCOSITY;
}

/* The share of the circle at `radius` that lies open between the magnets. */
static double open_share(const fb_machine *machine, double radius)
{
    const fb_magnet_def *magnet = &machine->anatomy->magnet;
    if (magnet->magnetisation == FB_MAGNETISED_HALBACH)
        return 0.0;
    return 1.0 - fb_given_or(magnet->arc, machine->poles * magnet->width / (FB_TURN * radius));
}

static double passage(const fb_machine *machine, double radius)
{
    const fb_anatomy *anatomy = machine->anatomy;
    return FB_TURN * radius *
           (anatomy->clearance + open_share(machine, radius) * anatomy->magnet.thickness);
}

/* Pressure over density. The magnets are radial blades, with Stanitz's slip. */
static double head(const fb_machine *machine, double spin)
{
    const double inner = machine->anatomy->inner_radius, outer = machine->anatomy->outer_radius;
    const double slip = 1.0 - 0.63 * FB_PI / machine->poles,
                 bladed = slip * outer * outer - inner * inner,
                 smooth = fb_square(SMOOTH_SWIRL) * (outer * outer - inner * inner) / 2;
    return spin * spin * (open_share(machine, outer) > 0.0 ? fb_max(bladed, smooth) : smooth);
}

/* The flow at which the passages use up the head. The widening gap gives some of it back. */
static double pumped_flow(const fb_machine *machine, double inlet, const fb_air *air)
{
    const fb_anatomy *anatomy = machine->anatomy;
    const double inner = anatomy->inner_radius, outer = anatomy->outer_radius,
                 middle = (inner + outer) / 2;
    const int gaps = air->outline.gaps, open_discs = anatomy->rotors == 1 ? 1 : 2;
    const double holes = inlet * FB_PI * inner * inner * open_discs / gaps;
    if (holes == 0.0)
        return 0.0;
    const double sides = open_share(machine, middle) > 0.0 ? machine->poles : 0.0,
                 wetted = 2 * (FB_TURN * middle + sides * anatomy->magnet.thickness),
                 diameter = 4 * passage(machine, middle) / wetted;
    const double resistance =
        INLET_LOSS / fb_square(holes) + (TURN_LOSS - 1.0) / fb_square(passage(machine, inner)) +
        DARCY_FACTOR * anatomy->length / diameter / fb_square(passage(machine, middle)) +
        (EXIT_LOSS + 1.0) / fb_square(passage(machine, outer));
    return gaps * sqrt(2 * head(machine, air->spin) / resistance);
}

/* Power over ρ U³ A, with U at the rim: the greater of the laminar and the turbulent law. */
static double open_drag(const fb_air *air, fb_surface surface)
{
    const double re = reynolds(air, surface.radius, surface.radius);
    if (surface.flat)
        return fb_max(1.935 / sqrt(re), 0.073 * pow(re, -0.2)) / FB_TURN;
    return fb_max(2.0 / re, 0.0791 * pow(2 * re, -0.3));
}

/* The same in a gap, where plain shear is the least. Wendt's laws hold between cylinders. */
static double gap_drag(const fb_air *air, fb_surface gap)
{
    const double re = reynolds(air, gap.radius, air->clearance);
    if (gap.flat)
        return fb_max(0.5 / re, open_drag(air, gap));
    const double eddying = fb_max(0.46 / sqrt(re), 0.073 * pow(re, -0.3));
    return fb_max(1.0 / re, pow(air->clearance / gap.radius, 0.25) * eddying / 2);
}

static double windage(const fb_air *air, const fb_surface *surfaces,
                      double (*drag)(const fb_air *, fb_surface))
{
    double power = 0.0;
    for (int k = 0; k < FB_MOST_SURFACES; k++) {
        const double scale =
            air->density * pow(air->spin * surfaces[k].radius, 3) * surfaces[k].area;
        power += scale > 0.0 ? scale * drag(air, surfaces[k]) : 0.0;
    }
    return power;
}

fb_air fb_air_of(const fb_inquiry *inquiry)
{
    const fb_machine *machine = inquiry->machine;
    const fb_cooling *cooling = &inquiry->cooling;
    fb_air air = {.outline = fb_outline_of(machine),
                  .density = cooling->air_density,
                  .clearance = machine->anatomy->clearance,
                  .spin = machine->linear ? 0.0
                                          : fabs(inquiry->duty->speed) / machine->angle_per_travel};
    const bool pumps = machine->anatomy->shape == FB_AXIAL_SHAPE && air.density > 0.0;
    air.flow =
        fb_given_or(cooling->air_flow, pumps ? pumped_flow(machine, cooling->inlet, &air) : 0.0);
    air.inner_windage = windage(&air, air.outline.gap, gap_drag) +
                        (pumps ? air.density * air.flow * head(machine, air.spin) : 0.0);
    air.outer_windage = windage(&air, air.outline.outside, open_drag);
    return air;
}

/* A free disc is laminar out to a Reynolds number of 250,000. */
double fb_open_transfer(const fb_air *air, fb_surface surface)
{
    const double re = reynolds(air, surface.radius, surface.radius);
    const double turbulent = re > 2.5e5 ? 0.015 * pow(re, 0.8) - 100 * 2.5e5 / re : 0.0;
    const double nusselt = surface.flat ? fb_max(0.4 * sqrt(re), turbulent)
                                        : 0.133 * cbrt(fb_square(4 * re) * PRANDTL) / 2;
    return fb_max(nusselt * CONDUCTIVITY / surface.radius,
                  STILL_TRANSFER * sqrt(air->density / USUAL_DENSITY));
}

/* Owen's law between discs, and Becker and Kaye's between cylinders; at least conduction. */
double fb_gap_transfer(const fb_air *air, fb_surface gap)
{
    if (air->density == 0.0)
        return 0.0;
    const double conduction = 2 * CONDUCTIVITY / air->clearance;
    if (gap.flat) {
        const double swept = 0.333 * air->density * air->flow * CONDUCTIVITY / VISCOSITY / gap.area;
        return fb_max(conduction, fb_max(swept, fb_open_transfer(air, gap)));
    }
    const double taylor =
        fb_square(reynolds(air, gap.radius, air->clearance)) * air->clearance / gap.radius;
    const double nusselt = fb_min(0.128 * pow(taylor, 0.367), 0.409 * pow(taylor, 0.241));
    return conduction * fb_max(1.0, nusselt / 2);
}

fb_status fb_find_friction(fb_inquiry *inquiry, fb_error *err)
{
    (void)err;
    if (inquiry->machine->linear) {
        fb_inquiry_note(inquiry, "Windage and bearing loss are found for rotary machines only.");
        return FB_OK;
    }
    const fb_air air = fb_air_of(inquiry);
    const fb_bearings *bearings = &inquiry->bearings;
    const double weight = GRAVITY * (air.outline.rotor_steel + air.outline.hub_steel +
                                     inquiry->machine->magnet_mass),
                 bore = fb_given_or(bearings->bore, USUAL_BORE * 2 * air.outline.radius);
    inquiry->finding[FB_WINDAGE_LOSS] = air.inner_windage + air.outer_windage;
    inquiry->finding[FB_BEARING_LOSS] =
        bearings->friction * fb_given_or(bearings->load, weight) * bore / 2 * air.spin;
    return FB_OK;
}
