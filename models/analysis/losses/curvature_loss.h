/* curvature_loss.h: what flux across the strip adds to the loss of an axial machine's wound core.
 */
#ifndef FB_CURVATURE_LOSS_H
#define FB_CURVATURE_LOSS_H

#include "models/analysis/analysis.h"

/* Adds to the core loss, once that has been found. */
fb_status fb_add_curvature_loss(fb_inquiry *inquiry, fb_error *err);

#endif
