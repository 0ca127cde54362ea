/* roots.h: finds the first instant in a step at which a root function falls to zero, even if it
 * recovers before the step ends. IDA's own finder would miss so short a pulse of conduction. */
#ifndef FB_ROOTS_H
#define FB_ROOTS_H

#include "base/arena.h"

/* The root functions at a time within the latest step. */
typedef const double *fb_roots_at(void *context, double time);

typedef struct fb_roots {
    fb_roots_at *roots_at;
    void *context;
    int count, known, searched;
    double time[3], *value[3]; /* at the ends of the latest steps, oldest first */
} fb_roots;

fb_status fb_roots_create(int count, fb_roots_at *roots_at, void *context, fb_arena *arena,
                          fb_roots *roots, fb_error *err);

/* Starts a stretch, at time 0. */
void fb_roots_begin(fb_roots *roots, const double *value);

/* Takes in a step that ends at `*time`. If it holds a root, brings `*time` back to the first. */
bool fb_roots_find(fb_roots *roots, double *time);

#endif
