/* stretch.h: the plant's DAE from one switching to the next. Time counts from the stretch's start.
 *
 * With λ the inductive loops' flux, j their currents and v the capacitors' voltages:
 *
 *     λ′ = loop_voltage(t, j, v)      0 = λ − Bᵀ flux(θ, j)      v′ = capacitor_rate(t, j, v)
 *
 * which has index 1. A free shaft adds the speed and angle that it has gained. A last unknown
 * follows the torque that the no-load series does not explain, only so that the steps resolve it.
 */
#ifndef FB_STRETCH_H
#define FB_STRETCH_H

#include "sim/engine/integrator.h"
#include "sim/engine/plant.h"

typedef struct fb_stretch {
    fb_plant *plant;
    double start, start_angle, start_speed;
    int loops, capacitors, size;
    int shaft; /* the index of a free shaft's speed, which its angle follows; otherwise FB_NONE */
    double *y, *rate; /* at the start */
    double *response; /* ∂(loop_voltage, capacitor_rate)/∂(j, v) */

    double *winding_response; /* ∂(the windings' currents)/∂(j, v), a row for each state */

    double steps, tolerance;
    bool may_contradict;
    int root_count;
    double *root; /* from the latest observation: one for each switch, and one for all else */
    double *root_offset; /* makes each root function start above zero */
    double observed;     /* the time of the latest observation; NAN if the plant has moved since */
    double marked;       /* the end of the latest step */

    double *matrix, *scratch, *nothing;
    int *pivots;
} fb_stretch;

fb_status fb_stretch_create(fb_plant *plant, fb_arena *arena, fb_stretch *stretch, fb_error *err);

/* The most unknowns that any topology gives. */
int fb_stretch_most_unknowns(const fb_plant *plant);

fb_dae fb_stretch_dae(fb_stretch *stretch);

/* Starts from the plant's settled state. */
fb_status fb_stretch_begin(fb_stretch *stretch, fb_error *err);

/* A step at which the first order is accurate enough. */
double fb_stretch_first_step(fb_stretch *stretch, double longest);

/* Where a circuit rings, errors add up over very many steps, so each is allowed less. */
void fb_stretch_count_step(fb_stretch *stretch, double time);

/* Tells the stretch where a step has ended, before anything looks into that step. */
void fb_stretch_mark(fb_stretch *stretch, double time);

/* Brings the plant, and `root`, to a time within the latest step. */
void fb_stretch_observe(fb_stretch *stretch, double time, const double *y);

/* The same without `root`, and without the voltages unless they are wanted. */
void fb_stretch_glance(fb_stretch *stretch, double time, const double *y, bool voltages);

/* The error allowed in each of j and v, by its own size or by its flux's. */
void fb_stretch_state_tolerances(fb_stretch *stretch, double *tolerance);

#endif
