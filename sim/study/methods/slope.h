/* slope.h: a quest as the methods see it that walk downhill from one point: some of its axes, all
 * of them continuous. Between the levels of an axis, the scores of the levels are interpolated. */
#ifndef FB_SLOPE_H
#define FB_SLOPE_H

#include "sim/study/methods/quest.h"

enum { FB_REMEMBERED_TRIALS = 128 };

typedef struct fb_slope {
    fb_quest *quest;
    int size, axis[FB_MOST_VARIED]; /* of the quest; the others stay as they are in `best` */
    fb_trial best;                  /* in the quest's axes, and perhaps between levels */
    double stride;                  /* a fair first step */

    const fb_trial *rival; /* where an earlier descent ended, or NULL */
    bool overtaken;        /* this one has come near to that, and is cut short by FB_UNMET */
    long impossible;       /* trials so far */

    fb_trial *remembered; /* a ring of the latest */
    long count;
    fb_trial *wanted; /* room for a round */
} fb_slope;

/* Scores up to FB_MOST_VARIED trials whose points are in the slope's axes. */
fb_status fb_slope_try(fb_slope *slope, int count, fb_trial *trials, fb_error *err);

/* The best point, in the slope's axes. */
void fb_slope_best(const fb_slope *slope, double *x);

typedef fb_status fb_descent(fb_slope *slope, fb_error *err);

/* Descends from the best few starts, and then settles which levels are best. */
fb_status fb_descend(fb_quest *quest, fb_descent *descent, const fb_trial *starts, int start_count,
                     fb_error *err);

#endif
