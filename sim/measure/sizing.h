/* sizing.h: the figures by which designs are compared: masses, cost, loadings and densities. */
#ifndef FB_SIZING_H
#define FB_SIZING_H

#include "sim/scenario.h"
#include "sim/summary.h"

/* Those that need no run: the masses, the cost, the fill factor, the length and the gap field's
 * distortion. */
void fb_add_build_figures(const fb_scenario *scenario, fb_summary *summary);

/* Those and the rest, from the summary's EMF, line voltage, current, torque, shaft and output
 * power and copper loss. */
void fb_add_sizing(const fb_scenario *scenario, fb_summary *summary);

#endif
