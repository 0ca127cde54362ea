/* logbook.h: keeps the currents that the analyses need: the last period's, and the run's extremes.
 */
#ifndef FB_LOGBOOK_H
#define FB_LOGBOOK_H

#include "sim/measure/tally.h"
#include "sim/scenario.h"
#include "sim/summary.h"

enum { FB_LOGGED_DIRECTIONS = 12 };

typedef struct fb_logbook {
    fb_duty duty;
    double reach[FB_LOGGED_DIRECTIONS];
    double opens_at; /* the time from which the period is kept */
    bool sixth;      /* a sixth of a period stands for the whole */
} fb_logbook;

fb_status fb_logbook_open(const fb_scenario *scenario, double opens_at, fb_arena *arena,
                          fb_logbook *logbook, fb_error *err);

/* Keeps the currents of these `n` windings if they reach further than any before. */
void fb_logbook_note(fb_logbook *logbook, int n, double angle, const double *no_load,
                     const double *no_load_slope, const double *current);

void fb_logbook_step(fb_logbook *logbook, fb_engine *engine, fb_step step);

/* Adds the scenario's analyses to a summary that is otherwise complete. `speed` is the electrical
 * one at the end. */
fb_status fb_logbook_analyse(fb_logbook *logbook, const fb_scenario *scenario,
                             const fb_totals *period, double speed, const fb_observer *observer,
                             fb_arena *arena, fb_summary *summary, fb_error *err);

#endif
