/* The equations of a chain for one band of harmonics. */
#include "models/analytic/chain.h"

#include "base/numbers.h"
#include "solver/gap.h"

/* 1 − e^(−a − b) from 1 − e^(−a) and 1 − e^(−b), with no loss of digits where they are small. */
#define FALL_OF_BOTH(a, b) ((a) + (1.0 - (a)) * (b))

FB_KERNEL static void start_falls(fb_chain *chain, const fb_comb *comb)
{
    const bool odd = comb->first < 0.75 * comb->spacing;
    for (int k = 0; k + 1 < chain->count; k++) {
        double falls[FB_LANES] = {-expm1(-comb->first * chain->levels[k].width)};
        double step = odd ? FALL_OF_BOTH(falls[0], falls[0]) : falls[0];
        for (int filled = 1; filled < FB_LANES; filled *= 2) {
            for (int lane = 0; lane < filled; lane++)
                falls[filled + lane] = FALL_OF_BOTH(falls[lane], step);
            step = FALL_OF_BOTH(step, step);
        }
        for (int lane = 0; lane < FB_LANES; lane++)
            chain->ties[k].fall[lane] = falls[lane];
        chain->levels[k].fall = step;
    }
}

static void tune_tubes(fb_chain *chain)
{
    const fb_rung *levels = chain->levels;
    for (int lane = 0; lane < FB_LANES; lane++) {
        const double wavenumber = chain->wavenumber[lane];
        for (int k = 0; k + 1 < chain->count; k++) {
            const fb_gap_stiffness tube =
                fb_gap_harmonic(chain->space, wavenumber, levels[k].y, levels[k + 1].y);
            chain->ties[k].self[FB_BELOW][lane] = tube.self[FB_BELOW];
            chain->ties[k].self[FB_ABOVE][lane] = tube.self[FB_ABOVE];
            chain->ties[k].mutual[lane] = tube.mutual;
        }
        for (fb_side side = FB_BELOW; side < FB_SIDES; side++)
            if (chain->ends[side] == FB_OPEN)
                chain->open[side][lane] =
                    fb_open_harmonic(chain->space, wavenumber,
                                     levels[side == FB_BELOW ? 0 : chain->count - 1].y, side);
    }
}

/* In the plane, self is (k/μ₀) coth kw and mutual (k/μ₀) csch kw. */
FB_KERNEL void fb_chain_tune(fb_chain *chain, const fb_comb *comb, int band)
{
    chain->wavenumber = comb->first + comb->spacing * (FB_LANE_NUMBERS + (double)(FB_LANES * band));
    const fb_lanes half_space = chain->wavenumber * (1.0 / FB_MU0);
    if (band == 0)
        start_falls(chain, comb);
    for (int k = 0; k + 1 < chain->count; k++) {
        fb_tie *tie = &chain->ties[k];
        if (band > 0)
            tie->fall = FALL_OF_BOTH(tie->fall, chain->levels[k].fall);
        const fb_lanes left = 1.0 - tie->fall, scale = half_space / (tie->fall * (1.0 + left));
        tie->self[FB_BELOW] = tie->self[FB_ABOVE] = scale * (1.0 + left * left);
        tie->mutual = 2.0 * scale * left;
    }
    for (fb_side side = FB_BELOW; side < FB_SIDES; side++)
        chain->open[side] = half_space * (chain->ends[side] == FB_OPEN ? 1.0 : 0.0);
    if (chain->space.coordinates == FB_AXISYMMETRIC)
        tune_tubes(chain);
}

/* The matrix is tridiagonal. `pivot` holds reciprocals, and a level that is held at zero has 0. */
FB_KERNEL void fb_chain_factor(fb_chain *chain)
{
    const double held_below = chain->ends[FB_BELOW] == FB_FLUX_TIGHT ? INFINITY : 0.0,
                 held_above = chain->ends[FB_ABOVE] == FB_FLUX_TIGHT ? INFINITY : 0.0;
    fb_lanes diagonal = chain->open[FB_BELOW] / chain->core_permeability + held_below;
    for (const fb_stratum *stratum = chain->strata; stratum < chain->strata + chain->stratum_count;
         stratum++) {
        const double reluctivity = 1.0 / stratum->permeability;
        for (fb_tie *tie = &chain->ties[stratum->first]; tie < &chain->ties[stratum->last]; tie++) {
            const fb_lanes mutual = reluctivity * tie->mutual;
            tie->pivot = 1.0 / (diagonal + reluctivity * tie->self[FB_BELOW]);
            tie->coupling = mutual * tie->pivot;
            diagonal = reluctivity * tie->self[FB_ABOVE] - mutual * mutual * tie->pivot;
        }
    }
    chain->ties[chain->count - 1].pivot = 1.0 / (diagonal + chain->open[FB_ABOVE] + held_above);
}

FB_KERNEL void fb_chain_solve(const fb_chain *chain, fb_lanes *potential)
{
    const int last = chain->count - 1;
    const fb_tie *ties = chain->ties;
    fb_lanes carried = potential[0];
    for (int k = 0; k < last; k++)
        potential[k + 1] = carried = potential[k + 1] + ties[k].coupling * carried;
    potential[last] = carried *= ties[last].pivot;
    for (int k = last - 1; k >= 0; k--)
        potential[k] = carried = ties[k].pivot * potential[k] + ties[k].coupling * carried;
}

FB_KERNEL void fb_chain_integrate(const fb_chain *chain, const fb_stratum *stratum,
                                  const fb_lanes *potential, fb_lanes *sum)
{
    fb_lanes total = {0};
    for (int k = stratum->first + 1; k < stratum->last; k++)
        total += chain->levels[k].thickness * chain->levels[k].stretch * potential[k];
    *sum = total;
}

FB_KERNEL void fb_chain_flux_density(const fb_chain *chain, const fb_lanes *potential, int level,
                                     fb_lanes field[2])
{
    const fb_tie *below = &chain->ties[level - 1], *above = below + 1;
    const fb_lanes *at = &potential[level];
    field[0] = FB_MU0 / 2 / chain->levels[level].stretch *
               ((below->self[FB_ABOVE] - above->self[FB_BELOW]) * at[0] - below->mutual * at[-1] +
                above->mutual * at[1]);
    field[1] = 1.0 / chain->levels[level].metric * chain->wavenumber * at[0];
}
