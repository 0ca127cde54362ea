/* figures.h: a run's summary, from what its tally gathered. */
#ifndef FB_FIGURES_H
#define FB_FIGURES_H

#include "sim/measure/tally.h"
#include "sim/scenario.h"
#include "sim/summary.h"

/* How a run went, whichever way it was solved. */
typedef struct fb_course {
    double sign;  /* 1 for a generator, −1 for a motor */
    double speed; /* electrical, at the end */
    const fb_totals *run, *period;
    double current_scale, torque_scale; /* beside which a mean may count as nothing */
    double energy_error;
} fb_course;

/* Fills all but the figures of cost. */
fb_status fb_sum_up_course(const fb_scenario *scenario, const fb_course *course, fb_arena *arena,
                           fb_summary *summary, fb_error *err);

/* The same for a run in time. `stored` is the energy that the plant gained in the run. */
fb_status fb_sum_up(const fb_scenario *scenario, const fb_tally *tally, double stored,
                    fb_arena *arena, fb_summary *summary, fb_error *err);

#endif
