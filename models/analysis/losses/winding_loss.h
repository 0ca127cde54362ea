/* winding_loss.h: eddy currents in a winding's strands, and those that circulate among them. */
#ifndef FB_WINDING_LOSS_H
#define FB_WINDING_LOSS_H

#include "models/analysis/analysis.h"

/* At the winding's own temperature. The currents are limited by resistance, so each of these losses
 * goes as the copper's conductivity. */
fb_status fb_find_winding_loss(fb_inquiry *inquiry, fb_error *err);

#endif
