/* integrator.h: SUNDIALS IDA, one step at a time, over stretches that each start at time 0. */
#ifndef FB_INTEGRATOR_H
#define FB_INTEGRATOR_H

#include "base/error.h"

#include <stdbool.h>

/* F(t, y, y′) = 0 */
typedef struct fb_dae {
    void *context;
    fb_status (*residual)(void *context, double time, const double *y, const double *rate,
                          double *residual, fb_error *err);
    /* Replaces the latest residual by Newton's correction for the matrix ∂F/∂y + gain ∂F/∂y′.
     * Returns whether the equations are so nearly linear that one correction is enough. */
    bool (*correct)(void *context, double gain, double *residual);
    /* The error that each unknown may have in a step. */
    void (*tolerances)(void *context, const double *y, double *tolerance);
} fb_dae;

typedef struct fb_integrator fb_integrator;

typedef enum fb_step_end { FB_STEP_TAKEN, FB_STEP_ROOT, FB_STEP_STOP, FB_STEP_STUCK } fb_step_end;

fb_status fb_integrator_create(const fb_dae *dae, int size, fb_integrator **integrator,
                               fb_error *err);
void fb_integrator_free(fb_integrator *integrator);

/* `y` and `rate` must satisfy the equations. No step goes beyond `stop`. */
void fb_integrator_start(fb_integrator *integrator, const double *y, const double *rate,
                         double first_step, double stop);

/* One step; it is for the caller to cut it short at a root. If stuck, `time` stays as it is. */
fb_status fb_integrator_step(fb_integrator *integrator, double longest, double *time,
                             fb_step_end *end, fb_error *err);

/* The solution at a time within the last step; it holds until the next call. */
const double *fb_integrator_at(fb_integrator *integrator, double time);

#endif
