/* axes.h: a machine seen from its rotor's d and q axes.
 *
 * The transformation keeps amplitudes: phase a carries i_d cos θ − i_q sin θ, and b lags it by
 * 120°. Parallel paths share their phase's current equally. */
#ifndef FB_AXES_H
#define FB_AXES_H

#include "models/machine.h"

typedef struct fb_axis_point {
    double current_d, current_q, angle;
    double flux_d, flux_q, flux_zero;
    double torque; /* on the shaft, or the force */
} fb_axis_point;

/* Fills in the flux linkages and torques of points whose currents and angles are set. It is
 * quickest where each is near the one before. */
fb_status fb_axes_solve(const fb_machine *machine, int count, fb_axis_point *points, fb_error *err);

/* The angle after which all repeats on those axes, found by trial at about half that current. */
fb_status fb_axes_period(const fb_machine *machine, double current, double *period, fb_error *err);

/* A round peak current that covers the machine's use; 0 if its constants suggest none. */
fb_status fb_axes_reach(const fb_machine *machine, fb_arena *arena, double *current, fb_error *err);

#endif
