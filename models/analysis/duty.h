/* duty.h: a duty's currents in the forms that the losses need. The duty must have a period. */
#ifndef FB_DUTY_H
#define FB_DUTY_H

#include "models/analysis/analysis.h"
#include "solver/lanes.h"

#include <complex.h>

/* A copy of the rows. Unless the run was periodic, its last currents do not lead into those of a
 * period before. That jump never happened, so here it is spread over the period as a ramp. */
fb_status fb_duty_loop(const fb_duty *duty, int windings, fb_arena *arena, double **rows,
                       fb_error *err);

/* The harmonics of that loop, if it is to be `closed`, or else of the rows as they are. */
fb_status fb_duty_harmonics(const fb_duty *duty, int windings, bool closed, fb_arena *arena,
                            fb_series *series, fb_error *err);

/* The term is Re(phasor × e^(i order θ)). */
FB_INLINE double complex fb_series_phasor(const fb_series *series, int term, int channel)
{
    const int k = term * series->channels + channel;
    return series->cosine[k] - I * series->sine[k];
}

#endif
