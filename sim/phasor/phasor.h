/* phasor.h: the steady state of a linear machine in a linear, balanced circuit, with no time steps.
 */
#ifndef FB_PHASOR_H
#define FB_PHASOR_H

#include "sim/observer.h"
#include "sim/scenario.h"
#include "sim/summary.h"

/* NULL if phasors apply. Otherwise the reason, to follow "since": "the steel saturates". */
const char *fb_phasor_obstacle(const fb_scenario *scenario);

/* The summary that fb_run gives, analyses included; bad input if there is an obstacle. The peaks
 * and the torque's ripple take a search, so they stay NAN unless they are `wanted`; NULL wants all.
 * `observer` may be NULL, and gets only notes. */
fb_status fb_run_phasors(const fb_scenario *scenario, const bool wanted[FB_FIGURE_COUNT],
                         const fb_observer *observer, fb_summary *summary, fb_error *err);

#endif
