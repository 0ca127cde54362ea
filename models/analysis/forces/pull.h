/* pull.h: the force across the gaps of one slice of an axial machine. */
#ifndef FB_PULL_H
#define FB_PULL_H

#include "models/anatomy.h"
#include "solver/gap.h"

typedef struct fb_pull {
    const fb_stack *stack;
    fb_field_state *state;
    double depth; /* of one whole gap: the slice's width times its number of sectors */
    double *flux;
    fb_spectrum spectra[FB_MOST_BODIES][FB_SIDES]; /* of each gap's lower and upper face */
} fb_pull;

/* The slice as it is modelled. */
fb_status fb_pull_open(const fb_machine *machine, int slice, fb_arena *arena, fb_pull *pull,
                       fb_error *err);

/* One stator, with its outermost rotor `shift` further away. Where the slice is mirrored it has two
 * bodies, and its image is added below, with the rotor that much nearer. */
fb_status fb_pull_open_shifted(const fb_machine *machine, int slice, double shift, fb_arena *arena,
                               fb_pull *pull, fb_error *err);

/* Solves the field, and gives the attraction across each gap, by rising y. */
fb_status fb_pull_read(fb_pull *pull, double angle, const double *current,
                       double attraction[FB_MOST_BODIES], fb_error *err);

#endif
