/* air.h: what moving air does to a machine: flow, drag and heat transfer. All is in SI. */
#ifndef FB_AIR_H
#define FB_AIR_H

#include "models/analysis/analysis.h"
#include "models/analysis/heat/outline.h"

#define FB_AIR_SPECIFIC_HEAT 1005.0

typedef struct fb_air {
    fb_outline outline;
    double density, clearance;
    double spin;                         /* the shaft's speed, unsigned; 0 for a linear machine */
    double flow;                         /* through all gaps together */
    double inner_windage, outer_windage; /* spent in the gaps, pumping included, and outside */
} fb_air;

fb_air fb_air_of(const fb_inquiry *inquiry);

/* Heat transfer coefficients: to the open air, and from either wall of a gap to the air in it. */
double fb_open_transfer(const fb_air *air, fb_surface surface);
double fb_gap_transfer(const fb_air *air, fb_surface gap);

/* The step that finds the losses of windage and bearings. */
fb_status fb_find_friction(fb_inquiry *inquiry, fb_error *err);

#endif
