/* sections.h: the readers of a study's parts, which fb_study_read calls in this order. */
#ifndef FB_STUDY_SECTIONS_H
#define FB_STUDY_SECTIONS_H

#include "sim/study/study.h"

typedef struct fb_study_reading {
    fb_study *study;
    fb_arena *arena;
    fb_node *vary, *solve, *derive; /* the last two may be NULL */
    const fb_node *given;           /* a copy of the scenario, as far as it could be read */
    int keys_in_sight;              /* of the formula that is being read */
    bool figures_in_sight;
} fb_study_reading;

/* Finds out what kind of value each key takes, and reads the ranges. */
fb_status fb_read_study_keys(fb_study_reading *reading, fb_error *err);

fb_status fb_read_study_formula(fb_study_reading *reading, const fb_node *node, const char *text,
                                fb_formula *formula, fb_error *err);

/* One comparison, or the two of a chain such as a <= b <= c. */
fb_status fb_read_conditions(fb_study_reading *reading, const fb_node *node,
                             fb_condition conditions[2], int *count, fb_error *err);

/* Gives the figure a column, unless it has one. */
int fb_study_add_figure(fb_study *study, fb_figure figure);

#endif
