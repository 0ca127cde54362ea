/* outline.h: a machine as the air sees it: its gaps, and the outsides of its rotors and stators. */
#ifndef FB_OUTLINE_H
#define FB_OUTLINE_H

#include "models/anatomy.h"

enum { FB_MOST_SURFACES = 4 };

/* Like faces of discs, or cylinders. `area` is that of them all, and `radius` their greatest. */
typedef struct fb_surface {
    bool flat;
    double radius, area;
} fb_surface;

typedef struct fb_outline {
    int gaps;                             /* between a rotor and a stator */
    fb_surface gap[FB_MOST_SURFACES];     /* the rotors' side of them; the unused have no area */
    fb_surface outside[FB_MOST_SURFACES]; /* of the rotors, in the open air */
    double gap_area, back_area;           /* the latter is the stators', in the open air */
    double radius;                        /* the rotors' greatest */
    double rotor_steel, hub_steel; /* masses: behind the magnets, and from there to the shaft */
} fb_outline;

fb_outline fb_outline_of(const fb_machine *machine);

#endif
