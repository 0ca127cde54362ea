#include "models/analytic/armature.h"

#include "base/numbers.h"

/* A coil side's harmonics add to the inductance as (k × width)⁻⁴, and are summed this far. */
static const double FINEST_WAVE = 20.0, LEAST_ORDER = 31.0;

fb_comb fb_armature_comb(const fb_chain *chain)
{
    const double pitch = chain->slice->pole_pitch;
    double narrowest = pitch;
    for (const fb_stratum *stratum = chain->strata; stratum < chain->strata + chain->stratum_count;
         stratum++)
        for (int s = 0; stratum->has_turns && s < stratum->layer->segment_count; s++)
            narrowest = fb_min(narrowest,
                               stratum->layer->segments[s].to - stratum->layer->segments[s].from);
    return fb_comb_of_sector(chain->slice->sector,
                             fb_max(FINEST_WAVE / narrowest, LEAST_ORDER * FB_PI / pitch));
}

fb_status fb_armature_make(fb_chain *chain, fb_comb comb, int windings, fb_arena *arena,
                           fb_armature *armature, fb_error *err)
{
    *armature = (fb_armature){.chain = chain,
                              .comb = comb,
                              .windings = windings,
                              .tiers = FB_NEW(arena, fb_tier, chain->stratum_count),
                              .missed_potential = fb_lanes_take(arena, chain->count),
                              .missed_field = fb_lanes_take(arena, chain->count)};
    for (const fb_stratum *stratum = chain->strata; stratum < chain->strata + chain->stratum_count;
         stratum++) {
        if (!stratum->has_turns)
            continue;
        const fb_tier tier = {stratum, fb_amplitudes_take(arena, windings * comb.bands),
                              fb_lanes_take(arena, chain->count)};
        FB_TRY(fb_arena_check(arena, err));
        for (int s = 0; s < stratum->layer->segment_count; s++) {
            const fb_segment *side = &stratum->layer->segments[s];
            fb_comb_add_pulse(&comb, side, side->turn_density, 0.0,
                              &tier.density[side->winding * comb.bands]);
        }
        armature->tiers[armature->tier_count++] = tier;
    }
    return fb_arena_check(arena, err);
}

/* A sheet's potential falls as e^(−k |u|) / 2k, and Gauss's rule does not follow its peak. This
 * adds the exact integral of that from one side of the stratum to each sheet, less the rule's.
 * `step` is 1 from below and −1 from above. */
FB_KERNEL static void add_missed(const fb_armature *armature, const fb_stratum *stratum, int step)
{
    const fb_chain *chain = armature->chain;
    const fb_lanes reach = 1.0 / chain->wavenumber;
    double height = 0.0, by_rule = 0.0;
    for (int k = stratum->first; k < stratum->last; k++) {
        height += chain->levels[k].width;
        by_rule += chain->levels[k].thickness / chain->levels[k].stretch;
    }
    fb_lanes missed = {0};
    for (int k = (step > 0 ? stratum->first : stratum->last) + step;
         k > stratum->first && k < stratum->last; k += step) {
        const fb_rung *level = &chain->levels[k];
        const fb_lanes fall = chain->ties[step > 0 ? k - 1 : k].fall;
        const double half_sheet = level->thickness / level->stretch * height / by_rule / 2;
        const double scale = FB_MU0 * stratum->permeability * level->stretch / 2;
        missed += fall * (reach - missed) - half_sheet;
        armature->missed_potential[k] += scale * level->metric * reach * missed;
        armature->missed_field[k] -= scale * step * missed;
        missed -= half_sheet;
    }
}

FB_KERNEL void fb_armature_solve(fb_armature *armature)
{
    fb_chain *chain = armature->chain;
    fb_chain_factor(chain);
    fb_lanes_clear(chain->count, armature->missed_potential);
    fb_lanes_clear(chain->count, armature->missed_field);
    for (const fb_tier *tier = armature->tiers; tier < armature->tiers + armature->tier_count;
         tier++) {
        fb_lanes_clear(chain->count, tier->potential);
        for (int k = tier->stratum->first + 1; k < tier->stratum->last; k++)
            tier->potential[k] += chain->levels[k].thickness * chain->levels[k].stretch;
        fb_chain_solve(chain, tier->potential);
        add_missed(armature, tier->stratum, 1);
        add_missed(armature, tier->stratum, -1);
    }
}

bool fb_mix_permeability(fb_chain *chain, double bias)
{
    const double k = FB_PI / chain->slice->pole_pitch;
    bool mixed = false;
    for (fb_stratum *stratum = chain->strata; stratum < chain->strata + chain->stratum_count;
         stratum++) {
        if (!stratum->has_magnets)
            continue;
        const double between = stratum->layer->material.permeability;
        stratum->permeability = between;
        for (int s = 0; s < stratum->layer->segment_count; s++) {
            const fb_segment *magnet = &stratum->layer->segments[s];
            double width = magnet->to - magnet->from;
            if (bias != 0.0)
                width += bias * cos(k * (magnet->from + magnet->to)) * sin(k * width) / k;
            stratum->permeability +=
                (magnet->material.permeability - between) * width / chain->slice->sector.length;
            mixed |= magnet->material.permeability != between;
        }
    }
    return mixed;
}
