/* quest.h: a search as a method sees it: points of the unit cube, each with its score. */
#ifndef FB_QUEST_H
#define FB_QUEST_H

#include "base/arena.h"
#include "base/random.h"

enum { FB_MOST_VARIED = 24, FB_MOST_CONSTRAINTS = 32 };

typedef struct fb_trial {
    double x[FB_MOST_VARIED];
    bool possible;                      /* otherwise nothing below is known */
    double objective;                   /* lower is better; it spreads by about 1 over the cube */
    double excess[FB_MOST_CONSTRAINTS]; /* as a share of the limit; at most 0 where that is kept */
} fb_trial;

typedef struct fb_quest {
    int size, constraint_count;
    int levels[FB_MOST_VARIED]; /* of an axis that takes only so many even steps; otherwise 0 */
    long left;                  /* evaluations */
    fb_random random;

    void *context;
    /* Scores all the trials, whose points lie on their levels. They are done side by side. */
    fb_status (*evaluate)(void *context, int count, fb_trial *trials, fb_error *err);
} fb_quest;

/* A method leaves the keeping of its best result to `evaluate`. `starts` are trials that have been
 * scored, the best first. */
typedef fb_status fb_method(fb_quest *quest, const fb_trial *starts, int start_count,
                            fb_error *err);

fb_method fb_powell, fb_pbil, fb_random_search, fb_cobyla, fb_slsqp, fb_isres, fb_direct;

/* Brings a point into the cube and onto its levels. */
void fb_quest_snap(const fb_quest *quest, double *x);

/* Snaps the points and scores them. FB_UNMET, which ends the search, once no evaluation is left. */
fb_status fb_quest_try(fb_quest *quest, int count, fb_trial *trials, fb_error *err);

/* A point of the cube, every level being as likely as any other. */
void fb_quest_draw(fb_quest *quest, double *x);

/* A Latin hypercube: one point in each of `count` equal parts of every axis. */
void fb_quest_spread(fb_quest *quest, int count, fb_trial *trials);

/* The sum of the excesses above 0; infinite for an impossible trial. */
double fb_quest_violation(const fb_quest *quest, const fb_trial *trial);

/* By violation first, and then by the objective. */
bool fb_quest_prefers(const fb_quest *quest, const fb_trial *first, const fb_trial *second);

/* Puts the best first. */
void fb_quest_sort(const fb_quest *quest, int count, fb_trial *trials);

#endif
