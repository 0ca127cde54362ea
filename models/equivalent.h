/* equivalent.h: a machine as a linear circuit, which holds while its steel is as at no load. */
#ifndef FB_EQUIVALENT_H
#define FB_EQUIVALENT_H

#include "models/machine.h"

/* A branch is a path of a phase, with its windings in series. Its voltage is
 * R i + d/dt [Ψ(θ) + L(θ) i]. */
typedef struct fb_equivalent {
    int count;
    fb_winding *branches;
    fb_series flux;       /* the magnets' Ψ: a channel for each branch */
    fb_series inductance; /* count × count channels; order 0 is the mean */
} fb_equivalent;

/* Leaves out the harmonics of the inductance that are within `negligible` times a phase's. */
fb_status fb_machine_equivalent(const fb_machine *machine, double negligible, fb_arena *arena,
                                fb_equivalent *circuit, fb_error *err);

#endif
