/* design.h: one design of a study: its keys put into the scenario, solved and run. */
#ifndef FB_DESIGN_H
#define FB_DESIGN_H

#include "sim/run.h"
#include "sim/study/study.h"

typedef enum fb_rigour {
    FB_IN_PASSING, /* as the search does it */
    FB_THOROUGHLY, /* the same, but with every figure, whatever the constraints say */
    FB_IN_FULL     /* by finite elements and time steps */
} fb_rigour;

typedef struct fb_design {
    const fb_study *study;
    fb_rigour rigour;
    const fb_observer *observer; /* gets progress and notes */
    double *row;                 /* its varied keys are given, and the rest is filled in */

    /* As they were last run. Only FB_IN_FULL leaves the machine's defaults in the tree. */
    fb_arena arena;
    fb_node *root;
    fb_machine *machine;
    fb_scenario scenario;
    fb_summary summary;
    bool by_phasors;
    bool dropped; /* at a constraint, before all its figures were known */

    double built[FB_MOST_STUDY_KEYS]; /* the values that the machine has */
    double slopes[FB_MOST_SOLVED];
    double field_solves;
    bool with_analyses;
    fb_trail *trail;
} fb_design;

/* Takes a design with its first four fields set. Whatever this returns, release it in the end. */
fb_status fb_design_evaluate(fb_design *design, fb_error *err);
void fb_design_release(fb_design *design);

/* Runs the design with its keys as they stand in the row. */
fb_status fb_design_run(fb_design *design, fb_error *err);

/* The same, with the solved keys brought to their aims. */
fb_status fb_design_solve(fb_design *design, fb_error *err);

/* Tries the scenario as it is given, to refuse figures that it lacks and to learn from it. */
fb_status fb_design_rehearse(fb_study *study, fb_error *err);

#endif
