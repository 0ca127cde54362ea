/* chain.h: one slice as a chain of levels in y, for one band of harmonics at a time.
 *
 * Between two levels the potential is the exact solution for a uniform layer, which is the air-gap
 * element over the layer's permeability. A layer's sources act as sheets at its Gauss points. */
#ifndef FB_CHAIN_H
#define FB_CHAIN_H

#include "models/analytic/comb.h"
#include "models/layered.h"

#include <math.h>

enum { FB_SHEETS = 6 };

/* Gauss's rule of that many points, on 0 to 1. */
extern const double FB_SHEET_PLACE[FB_SHEETS], FB_SHEET_WEIGHT[FB_SHEETS];

/* A layer of a body, or a gap. */
typedef struct fb_stratum {
    const fb_layer *layer; /* NULL for a gap */
    bool moves, has_turns, has_magnets;
    int first, last; /* levels */
    double permeability;
} fb_stratum;

typedef struct fb_rung {
    double y, thickness; /* the latter is what its sheet stands for, or 0 */
    double stretch;      /* the true length of a unit of x */
    double metric;       /* that times the true length of a unit of depth */
    double width;        /* to the next level, across which a harmonic falls by e^(−k width) */
    double fall;         /* 1 − e^(−k width) for the k from one band to the next */
} fb_rung;

/* From one level to the next. */
typedef struct fb_tie {
    fb_lanes fall;                   /* 1 − e^(−k width) */
    fb_lanes self[FB_SIDES], mutual; /* in air, as in fb_gap_stiffness */
    fb_lanes pivot, coupling;
} fb_tie;

typedef struct fb_chain {
    fb_lanes wavenumber;
    fb_lanes open[FB_SIDES]; /* the stiffness of air beyond each end; 0 unless it is open */
    fb_tie *ties;

    const fb_slice *slice;
    fb_space space;
    int stratum_count, count, gauge; /* the last is the level at the slice's `gauge_y` */
    fb_stratum *strata;
    fb_rung *levels;
    fb_boundary ends[FB_SIDES];
    double core_permeability; /* of what lies below an open lower end */
    double direction; /* 1 if the magnets pass the windings, −1 if it is those that move */
} fb_chain;

/* Relative. Saturating steel has the one at 1 T. */
double fb_linear_permeability(fb_material material);

fb_status fb_chain_make(const fb_slice *slice, fb_arena *arena, fb_chain *chain, fb_error *err);

/* A level's `stretch` and `metric`, at any y. */
double fb_chain_stretch(const fb_chain *chain, double y);
double fb_chain_metric(const fb_chain *chain, double y);

/* Each band follows from the one before, so they have to come in order, from 0. The comb begins at
 * its spacing or at half of that, as those of a sector and of poles do. */
void fb_chain_tune(fb_chain *chain, const fb_comb *comb, int band);

/* Follows fb_chain_tune, and takes the strata's permeabilities as they then are. */
void fb_chain_factor(fb_chain *chain);

/* Replaces the loads at the levels by the potentials. */
void fb_chain_solve(const fb_chain *chain, fb_lanes *potential);

/* The sum of a potential over a stratum's sheets, each by its true area for a unit of x. */
void fb_chain_integrate(const fb_chain *chain, const fb_stratum *stratum, const fb_lanes *potential,
                        fb_lanes *sum);

/* At a level inside a stratum: B along x, as the mean of its two sides, and B along y over i. */
void fb_chain_flux_density(const fb_chain *chain, const fb_lanes *potential, int level,
                           fb_lanes field[2]);

#endif
