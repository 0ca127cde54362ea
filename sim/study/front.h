/* front.h: the designs that no other beats in every objective, and their ranking. */
#ifndef FB_FRONT_H
#define FB_FRONT_H

#include "sim/study/study.h"

/* A zeroed front with its study set is empty. */
typedef struct fb_front {
    const fb_study *study;
    int count, capacity;
    double *rows; /* each a design's row, and then its score */
} fb_front;

static inline double *fb_front_row(const fb_front *front, int index)
{
    return front->rows + (size_t)index * (size_t)(front->study->width + 1);
}

/* Takes the design in unless a member is as good in everything, and drops those that it beats. */
fb_status fb_front_offer(fb_front *front, const double *row, fb_error *err);

/* Keeps one of any designs that are all but the same in every objective, and puts the best first. A
 * score is the weighted mean, over the objectives, of how many standard deviations the design is
 * better than the front's mean. */
void fb_front_rank(fb_front *front);

void fb_front_release(fb_front *front);

#endif
