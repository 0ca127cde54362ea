/* core_loss.h: hysteresis, classical and excess loss, from the flux at each point of the steel. */
#ifndef FB_CORE_LOSS_H
#define FB_CORE_LOSS_H

#include "models/analysis/analysis.h"

/* Counts the steels that have loss data. */
fb_status fb_find_core_loss(fb_inquiry *inquiry, fb_error *err);

#endif
