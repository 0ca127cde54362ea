/* surroundings.h: the `cooling` and `bearings` sections of a scenario. */
#ifndef FB_SURROUNDINGS_H
#define FB_SURROUNDINGS_H

#include "base/keys.h"

/* In SI. A quantity that was left out is NAN. */
typedef struct fb_cooling {
    double ambient;
    double duration;             /* from ambient; left out for the steady state */
    double air_density;          /* 0 for a vacuum */
    double inlet;                /* the open share of a disc inside its magnets */
    double air_flow;             /* in place of what the discs pump */
    double convection;           /* from the back of a stator's yoke */
    double winding_conductivity; /* across the wires */
} fb_cooling;

typedef struct fb_bearings {
    double friction, bore, load;
} fb_bearings;

extern const fb_key FB_COOLING_KEYS[], FB_BEARING_KEYS[];

#endif
