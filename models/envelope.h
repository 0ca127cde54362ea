/* envelope.h: the room that a machine takes, and how much of its winding's room is copper. */
#ifndef FB_ENVELOPE_H
#define FB_ENVELOPE_H

#include "models/anatomy.h"

/* The cylinder round magnets, steel and winding, end turns included. A tubular machine's is its
 * stator's. */
typedef struct fb_envelope {
    double radius, length;
} fb_envelope;

fb_envelope fb_envelope_of(const fb_anatomy *anatomy);

/* Bare copper over the cross-section of a coil side, where that is least. */
double fb_fill_factor(const fb_anatomy *anatomy);

#endif
