/* magnets.h: the magnets' field in a chain, in their own frame. */
#ifndef FB_ANALYTIC_MAGNETS_H
#define FB_ANALYTIC_MAGNETS_H

#include "models/analytic/chain.h"

/* The odd orders 1, 3, 5 and so on that make up the flux linkage. */
enum { FB_MAGNET_BANDS = 2, FB_MAGNET_TERMS = FB_MAGNET_BANDS * FB_LANES };

typedef struct fb_magnet_field {
    fb_comb comb;
    int levels;
    fb_lanes *potential;
} fb_magnet_field;

/* The real part of a band's potential at each level. The imaginary part follows it. */
static inline fb_lanes *fb_magnet_potential(const fb_magnet_field *field, int band)
{
    return &field->potential[2 * band * field->levels];
}

/* For those orders, and any more up to the `highest` wavenumber. Leaves the magnets' strata with
 * the magnets' own permeability. */
fb_status fb_solve_magnets(fb_chain *chain, double highest, fb_arena *arena, fb_magnet_field *field,
                           fb_error *err);

#endif
