/* conserved.h: the fluxes and charges that a circuit cannot change, whatever its switches do.
 *
 * A loop without resistance keeps its flux, and a part that only capacitors lead to keeps its
 * charge. Such a circuit is periodic with any amount of them, and the amount at rest is meant. */
#ifndef FB_CONSERVED_H
#define FB_CONSERVED_H

#include "sim/engine/engine.h"

/* Changes in the stores, each of which adds to one such amount. They are orthonormal by energy. */
typedef struct fb_conserved {
    int count;
    double *direction; /* count × stores */
} fb_conserved;

/* For the gates as they are now, in the engine's arena. */
fb_status fb_conserved_find(fb_engine *engine, fb_conserved *conserved, fb_error *err);

#endif
