/* anatomy.h: what a machine is made of, kept for the analyses. */
#ifndef FB_ANATOMY_H
#define FB_ANATOMY_H

#include "models/parts/magnets.h"
#include "models/parts/stator.h"
#include "models/parts/structure.h"
#include "solver/field.h"

typedef enum fb_shape { FB_AXIAL_SHAPE, FB_RADIAL_SHAPE, FB_TUBULAR_SHAPE } fb_shape;

/* The sections are as they were read, but their nodes are gone: only the numbers hold. */
typedef struct fb_anatomy {
    fb_shape shape;
    int rotors;
    double clearance;
    double inner_radius, outer_radius; /* of an axial machine's magnets; otherwise of the winding */
    double length;                     /* of a coil side; of a tubular machine, its stator's */
    fb_magnet_def magnet;
    fb_yoke_def yoke;           /* or disc, or tube */
    fb_structure_def structure; /* of an axial machine */
    fb_stator_def stator;
    fb_winding_def winding;

    /* From fb_layered_build. */
    double top; /* the y at which the last layer ends */
    int slice_count;
    const fb_slice *slices;        /* settled */
    const fb_field *const *fields; /* one for each slice; NULL with the analytic model */
} fb_anatomy;

#endif
