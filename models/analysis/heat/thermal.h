/* thermal.h: the temperatures that a machine's losses lead to. */
#ifndef FB_THERMAL_H
#define FB_THERMAL_H

#include "models/analysis/analysis.h"
#include "models/analysis/heat/heat_network.h"

/* With the losses that the inquiry has found. Windage outside the machine does not heat it. */
fb_heat_network fb_heat_network_of(const fb_inquiry *inquiry);

/* The step that finds air flow and temperatures; these are infinite if they have no bound. */
fb_status fb_find_temperatures(fb_inquiry *inquiry, fb_error *err);

#endif
