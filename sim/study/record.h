/* record.h: what a search has found so far: the best design, the front, and why others failed. */
#ifndef FB_RECORD_H
#define FB_RECORD_H

#include "sim/study/front.h"

enum { FB_MOST_CAUSES = 24 };

/* Impossible designs whose messages differ in their numbers alone. */
typedef struct fb_cause {
    const char *example;
    long count;
} fb_cause;

/* A step of the convergence: the best of each objective among the feasible designs, or NAN. */
typedef struct fb_milestone {
    double evaluation, violation, best[FB_MOST_OBJECTIVES];
} fb_milestone;

typedef struct fb_record {
    const fb_study *study;
    fb_arena arena;
    long evaluations, feasible, impossible;
    double field_solves;
    long missed[FB_MOST_CONSTRAINTS];
    int cause_count; /* the last of FB_MOST_CAUSES stands for all the rest */
    fb_cause causes[FB_MOST_CAUSES];

    /* What the full model adds to each excess, where the search is on an approximate one. */
    double correction[FB_MOST_CONSTRAINTS];

    bool has_best; /* by its violation, and then by the first objective */
    double best[FB_MOST_STUDY_COLUMNS];
    fb_front front; /* with several objectives */
    int milestone_count;
    fb_milestone *milestones;
} fb_record;

/* `cause` is NULL unless the design is impossible. */
fb_status fb_record_enter(fb_record *record, const double *row, const char *cause, fb_error *err);

void fb_record_release(fb_record *record);

/* The sum of the excesses, each with that share of its margin and with `correction`, if any. */
double fb_violation(const fb_study *study, const double *row, double margins,
                    const double *correction);

#endif
