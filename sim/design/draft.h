/* draft.h: the proportions of an ironless axial generator, and its size by the sizing equation. */
#ifndef FB_DRAFT_H
#define FB_DRAFT_H

#include "base/error.h"

#include <stdbool.h>

/* What a generator is to give to a balanced resistor, and the designer's choices. */
typedef struct fb_rating {
    double power, speed, voltage; /* RMS between lines */
    int poles;                    /* 0 to have them chosen */
    double current_density;       /* NAN to have it chosen */
    double diameter_ratio, tip_speed;
} fb_rating;

/* Whatever does not follow from the size by a rule of proportion. */
typedef struct fb_draft {
    fb_rating rating;
    bool delta;
    double fixed_clearance; /* NAN unless the designer gives it */
    double remanence;       /* that would give the model's gap field in the plain formula */

    int poles, stators;
    double radius, thickness, current_density; /* outer; of the winding */
    int turns, parallel;
} fb_draft;

/* The magnets' share of a pole pitch, and the winding's temperature. */
static const double FB_DRAFT_ARC = 0.72, FB_DRAFT_KELVINS = 358.15;

double fb_draft_clearance(const fb_draft *draft);
double fb_draft_magnet_thickness(const fb_draft *draft);
double fb_draft_disc_thickness(const fb_draft *draft);
double fb_draft_side_width(const fb_draft *draft);
double fb_draft_gap_field(const fb_draft *draft); /* the fundamental's peak */
double fb_draft_phase_voltage(const fb_draft *draft);
double fb_draft_phase_current(const fb_draft *draft);
double fb_draft_greatest_radius(const fb_draft *draft);

typedef struct fb_wire {
    int strands;
    double diameter;
} fb_wire;

fb_wire fb_draft_wire(const fb_draft *draft);

/* Finds all from `poles` on. FB_UNMET if no machine within the tip speed gives the power. */
fb_status fb_draft_guess(fb_draft *draft, fb_error *err);

/* Sets the radius, and the thickness at which the turns then have their current density. */
void fb_draft_resize(fb_draft *draft, double radius);

/* Whether the winding is so thick beside a pole that the magnets' flux would pass it by. */
bool fb_draft_is_too_thick(const fb_draft *draft);

#endif
