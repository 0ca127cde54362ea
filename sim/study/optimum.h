/* optimum.h: a study's answer: the search, and then its winners by the full model. */
#ifndef FB_OPTIMUM_H
#define FB_OPTIMUM_H

#include "sim/study/design.h"
#include "sim/study/rounds.h"

enum { FB_MOST_CHECKS = 50 };

/* A design as the search had it, and by finite elements and time steps. */
typedef struct fb_check {
    double searched[FB_MOST_STUDY_COLUMNS], full[FB_MOST_STUDY_COLUMNS];
    bool feasible;
} fb_check;

typedef struct fb_optimum {
    const fb_record *record;
    bool found;    /* some design could be built and run; otherwise nothing below is known */
    bool feasible; /* otherwise the winner is the nearest to that */
    bool cut_short;
    int check_count, winner; /* of a front, the checks are of its first members */
    fb_check checks[FB_MOST_CHECKS];
    fb_design design;    /* the winner, in full */
    fb_summary searched; /* its figures as the search had them */
} fb_optimum;

/* `observer` gets the progress and the notes of the checks. Whatever this returns, release the
 * optimum's design in the end. */
fb_status fb_optimise(fb_rounds *rounds, const fb_observer *observer, fb_optimum *optimum,
                      fb_error *err);

typedef enum fb_hold { FB_FREE, FB_ACTIVE, FB_MISSED } fb_hold;

/* How a constraint stands at a design. An active one is within half a per cent of its margin. */
fb_hold fb_hold_of(const fb_condition *constraint, const double *row);

/* "free", "active" or "missed". */
const char *fb_hold_name(fb_hold hold);

#endif
