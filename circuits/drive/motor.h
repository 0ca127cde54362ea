/* motor.h: a machine and its cable as a drive sees them: an equivalent star, in d-q axes.
 *
 * The d axis lies along the magnets' flux, and a vector's length is a phase's peak. Currents flow
 * into the machine, and speeds are electrical. */
#ifndef FB_MOTOR_H
#define FB_MOTOR_H

#include "circuits/wiring.h"

typedef struct fb_dq {
    double d, q;
} fb_dq;

typedef struct fb_motor {
    double flux, resistance;
    fb_dq inductance;
    double axis; /* the d axis is at θ + axis from terminal a */
    double angle_per_travel;
} fb_motor;

/* A motor's `axis` alone, which takes no field solution. */
double fb_motor_axis(const fb_machine *machine);

fb_status fb_motor_of(const fb_machine *machine, const fb_cable *cable, fb_arena *arena,
                      fb_motor *motor, fb_error *err);

/* The angle from the d axis of a vector that leads the EMF by `advance` in time. Standstill counts
 * as forward. */
double fb_leading_angle(double advance, double speed);

/* Between phases and axes; `angle` is that of the d axis from phase a. */
fb_dq fb_dq_of_phases(const double *phases, double angle);
void fb_phases_of_dq(fb_dq vector, double angle, double *phases);

double fb_dq_length(fb_dq vector);

/* The vector, shortened if it is longer than `most`. */
fb_dq fb_dq_within(fb_dq vector, double most);

double fb_motor_torque(const fb_motor *motor, fb_dq current);

/* jωψ: the voltage that rotation induces. */
fb_dq fb_motor_induced(const fb_motor *motor, fb_dq current, double speed);

#endif
