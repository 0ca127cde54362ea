/* plate.h: a thin annular plate that is clamped at its hub and free at its rim. */
#ifndef FB_PLATE_H
#define FB_PLATE_H

typedef struct fb_plate {
    double hub_radius, rim_radius;
    double hub_thickness, rim_thickness; /* linear in between */
    double modulus, poisson_ratio;

    /* Rings of equal width from `loaded_radius` to the rim, each under an even pressure. */
    double loaded_radius;
    int ring_count;
    const double *ring_force;
} fb_plate;

typedef struct fb_bending {
    double deflection; /* of the rim, along the forces */
    double stress;     /* the greatest, after von Mises */
} fb_bending;

fb_bending fb_plate_bend(const fb_plate *plate);

#endif
