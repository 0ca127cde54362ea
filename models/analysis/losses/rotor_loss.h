/* rotor_loss.h: eddy loss in the magnets and in a sleeve on them. See docs/rotor-losses.md. */
#ifndef FB_ROTOR_LOSS_H
#define FB_ROTOR_LOSS_H

#include "models/analysis/analysis.h"

fb_status fb_find_rotor_loss(fb_inquiry *inquiry, fb_error *err);

#endif
