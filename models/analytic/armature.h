/* armature.h: the windings' field in a chain.
 *
 * All the turns of a stratum lie alike in y, so one real solution serves each of its windings. */
#ifndef FB_ARMATURE_H
#define FB_ARMATURE_H

#include "models/analytic/chain.h"

/* A stratum that has turns. */
typedef struct fb_tier {
    const fb_stratum *stratum;
    fb_amplitudes *density; /* of each winding's turns: windings × bands */
    fb_lanes *potential;    /* at each level, for a unit of density in the present band */
} fb_tier;

typedef struct fb_armature {
    fb_chain *chain;
    fb_comb comb;
    int windings, tier_count;
    fb_tier *tiers;

    /* For each level of a tier: what its sheets miss of its own potential, and of its B along x. */
    fb_lanes *missed_potential, *missed_field;
} fb_armature;

/* The harmonics that a coil side's own field needs. */
fb_comb fb_armature_comb(const fb_chain *chain);

fb_status fb_armature_make(fb_chain *chain, fb_comb comb, int windings, fb_arena *arena,
                           fb_armature *armature, fb_error *err);

static inline const fb_amplitudes *fb_tier_density(const fb_armature *armature, int tier,
                                                   int winding)
{
    return &armature->tiers[tier].density[winding * armature->comb.bands];
}

/* Fills the potentials and what they miss, for the band to which the chain is tuned. */
void fb_armature_solve(fb_armature *armature);

/* Gives the magnets' strata the mean permeability that a field across them meets, if its square
 * varies as 1 + `bias` cos 2θ: `bias` is 1 on the d axis and −1 on the q axis. True if air lies
 * between the magnets, so that the bias matters. */
bool fb_mix_permeability(fb_chain *chain, double bias);

#endif
