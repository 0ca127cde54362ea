/* exposure.h: how fast the field changes in the copper, through a duty's period. */
#ifndef FB_EXPOSURE_H
#define FB_EXPOSURE_H

#include "models/analysis/analysis.h"

/* The length of wire that lies in the field, and the integrals along it of the mean (dB/dt)². */
typedef struct fb_exposure {
    double length, x, y;
} fb_exposure;

/* For a machine with the analytic model. */
fb_status fb_expose_layers(const fb_inquiry *inquiry, fb_exposure *exposure, fb_error *err);

#endif
