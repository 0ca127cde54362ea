/* tracer.h: the flux density at a sampler's sites, row by row through a duty's period.
 *
 * The field is solved at some of the rows, the knots. Between two knots it is their chord, plus the
 * field of what the currents differ from their own chord by. So ripple costs no further solutions.
 */
#ifndef FB_TRACER_H
#define FB_TRACER_H

#include "models/analysis/analysis.h"
#include "models/analysis/sampler.h"

/* A field here is B along x and y at each site in turn. */
typedef struct fb_tracer {
    double *field; /* at the present row */
    double *rate;  /* dB/dt since the row before */

    fb_sampler *sampler;
    const fb_duty *duty;
    int row, stride;  /* the rows from one knot to the next */
    double *current;  /* the duty's, closed into a loop */
    double ripple;    /* the most that a current differs from its chord by; 0 if it is smooth */
    double *knots[2]; /* the fields before and after the row */
    double *gains;    /* a field for a unit of each winding's current */
    double *nudged;   /* room for the currents of one row */
} fb_tracer;

/* Stands at θ = 0. The duty must have a period. */
fb_status fb_tracer_open(fb_sampler *sampler, const fb_duty *duty, fb_arena *arena,
                         fb_tracer *tracer, fb_error *err);

/* Whether the currents, and so the stator's field, are reversed after half a period. */
bool fb_tracer_reverses(const fb_tracer *tracer);

/* Moves to the next row. Past the period's end, the currents repeat and the rotor moves on. */
fb_status fb_tracer_step(fb_tracer *tracer, fb_error *err);

#endif
