/* Each space harmonic of the winding, with each time harmonic of its currents, is a wave that
 * travels over the rotor. The analytic model's chain gives its field, with complex links in the
 * layers that conduct. The waves are orthogonal, so their losses add. */
#include "models/analysis/losses/rotor_loss.h"

#include "base/complex_math.h"
#include "base/dense.h"
#include "base/numbers.h"
#include "models/analysis/duty.h"
#include "models/analysis/losses/rotor_layers.h"
#include "models/analytic/armature.h"

/* Space harmonics are summed until they fall by e^(−this) across the clearance. */
static const double STEEPEST_FALL = 6.0;

/* A wave is skipped if, unshielded, it would add less than this share to the loss so far. */
static const double NEGLIGIBLE = 1e-7;

/* The stretch from one level of the chain to the next. */
typedef struct ply {
    double reluctivity, conductivity; /* the first is relative */
    double width, stretch, weight;    /* as a plane layer, whose stiffness is scaled by `weight` */
    double middle;                    /* y in the middle of its stratum */
    bool in_sleeve;
    double complex self, mutual; /* what eddy currents add to its stiffness */
    double complex coupling;
} ply;

typedef struct rotor {
    const fb_anatomy *anatomy;
    int windings;
    double speed;
    fb_series current;
    double magnets, magnets_2d, sleeve;

    /* Of one slice. */
    fb_chain chain;
    fb_armature armature;
    ply *links;
    double complex *pivot, *potential;
    fb_lanes *overlap; /* of one band; tiers × tiers: ∫ σ A A for units of density, unshielded */

    /* Of one space harmonic. */
    int lane;
    double wavenumber;
    double complex *turns;   /* tiers × windings */
    double complex *density; /* of one wave's current, in each tier */
} rotor;

/* Only a sleeve lies between a gap and magnets. */
static bool is_sleeve(const fb_chain *chain, int index)
{
    const fb_stratum *at = &chain->strata[index];
    return index > 0 && index + 1 < chain->stratum_count && at->layer &&
           ((!at[-1].layer && at[1].has_magnets) || (!at[1].layer && at[-1].has_magnets));
}

/* Magnets count as a continuous ring, whose conductivity is thinned by the room between them. */
static double conductivity_of(const rotor *r, int index)
{
    const fb_magnet_def *magnet = &r->anatomy->magnet;
    const fb_stratum *stratum = &r->chain.strata[index];
    if (is_sleeve(&r->chain, index))
        return magnet->sleeve_conductivity;
    double covered = 0.0;
    for (int s = 0; stratum->has_magnets && s < stratum->layer->segment_count; s++)
        covered += stratum->layer->segments[s].to - stratum->layer->segments[s].from;
    return fb_given_or(magnet->conductivity, 0.0) * covered / r->chain.slice->sector.length;
}

static void describe_links(rotor *r)
{
    const fb_chain *chain = &r->chain;
    for (int index = 0; index < chain->stratum_count; index++) {
        const fb_stratum *stratum = &chain->strata[index];
        const double middle =
            (chain->levels[stratum->first].y + chain->levels[stratum->last].y) / 2;
        for (int k = stratum->first; k < stratum->last; k++) {
            const double y = (chain->levels[k].y + chain->levels[k + 1].y) / 2.0;
            r->links[k] = (ply){.reluctivity = 1.0 / stratum->permeability,
                                .conductivity = conductivity_of(r, index),
                                .width = chain->levels[k].width,
                                .stretch = fb_chain_stretch(chain, y),
                                .weight = fb_chain_stretch(chain, y) / fb_chain_metric(chain, y),
                                .middle = middle,
                                .in_sleeve = is_sleeve(chain, index)};
        }
    }
}

FB_KERNEL static void find_overlap(rotor *r)
{
    const int tiers = r->armature.tier_count;
    for (int pair = 0; pair < tiers * tiers; pair++) {
        const fb_lanes *a = r->armature.tiers[pair / tiers].potential,
                       *b = r->armature.tiers[pair % tiers].potential;
        fb_lanes sum = {0};
        for (int k = 0; k + 1 < r->chain.count; k++) {
            const ply *at = &r->links[k];
            sum += at->conductivity * at->width * at->stretch * at->stretch * at->weight / 2 *
                   (a[k] * b[k] + a[k + 1] * b[k + 1]);
        }
        r->overlap[pair] = sum;
    }
}

/* A plane layer has γ coth γh and γ csch γh, where γ² = k² + iωμσ. The link keeps its own exact
 * stiffness, and gains the difference that σ makes to these. `still_fall` is 1 − e^(−kh). */
static void induce(ply *at, double wavenumber, double still_fall, double frequency)
{
    const double mu = FB_MU0 / at->reluctivity, square = fb_square(wavenumber);
    const double eddy = frequency * mu * at->conductivity * fb_square(at->stretch);
    const double real = sqrt((sqrt(fb_square(square) + fb_square(eddy)) + square) / 2),
                 imaginary = eddy / (2 * real);
    const double complex decay = exp(-real * at->width) * fb_turn_by(-imaginary * at->width),
                         scale = (real + I * imaginary) * fb_reciprocal(1.0 - decay * decay);
    const double still_decay = 1.0 - still_fall;
    const double still_scale = wavenumber / (still_fall * (1.0 + still_decay));
    at->self = at->weight / mu *
               (scale * (1.0 + decay * decay) - still_scale * (1.0 + fb_square(still_decay)));
    at->mutual = at->weight / mu * 2.0 * (scale * decay - still_scale * still_decay);
}

static void load_wave(rotor *r)
{
    const fb_rung *levels = r->chain.levels;
    memset(r->potential, 0, (size_t)r->chain.count * sizeof *r->potential);
    for (int t = 0; t < r->armature.tier_count; t++) {
        const fb_stratum *stratum = r->armature.tiers[t].stratum;
        for (int k = stratum->first + 1; k < stratum->last; k++)
            r->potential[k] = r->density[t] * (levels[k].thickness * levels[k].stretch);
    }
}

/* As fb_chain_factor and fb_chain_solve, but with the eddy currents. */
static void solve_wave(rotor *r, double frequency)
{
    const fb_chain *chain = &r->chain;
    const int last = chain->count - 1, lane = r->lane;
    for (int k = 0; k < last; k++)
        if (r->links[k].conductivity > 0.0)
            induce(&r->links[k], r->wavenumber, chain->ties[k].fall[lane], frequency);
    double complex *a = r->potential,
                   diagonal = chain->open[FB_BELOW][lane] / chain->core_permeability;
    for (int k = 0; k < last; k++) {
        ply *at = &r->links[k];
        const fb_tie *air = &chain->ties[k];
        at->coupling = air->mutual[lane] * at->reluctivity + at->mutual;
        diagonal += air->self[FB_BELOW][lane] * at->reluctivity + at->self;
        r->pivot[k] =
            k == 0 && chain->ends[FB_BELOW] == FB_FLUX_TIGHT ? 0.0 : fb_reciprocal(diagonal);
        diagonal = air->self[FB_ABOVE][lane] * at->reluctivity + at->self -
                   at->coupling * at->coupling * r->pivot[k];
        a[k + 1] += at->coupling * r->pivot[k] * a[k];
    }
    a[last] *= chain->ends[FB_ABOVE] == FB_FLUX_TIGHT
                   ? 0.0
                   : fb_reciprocal(diagonal + chain->open[FB_ABOVE][lane]);
    for (int k = last - 1; k >= 0; k--)
        a[k] = r->pivot[k] * (a[k] + r->links[k].coupling * a[k + 1]);
}

/* The currents have to turn round within the length L: 1 − tanh(kL/2) / (kL/2). In a tubular
 * machine they close round the axis. */
static double length_factor(const rotor *r, const ply *at)
{
    if (r->anatomy->shape == FB_TUBULAR_SHAPE)
        return 1.0;
    const double x =
        r->wavenumber / fb_chain_stretch(&r->chain, at->middle) * r->anatomy->length / 2.0;
    return 1.0 - tanh(x) / x;
}

static double unshielded_loss(const rotor *r, double frequency)
{
    const int tiers = r->armature.tier_count;
    double sum = 0.0;
    for (int t = 0; t < tiers; t++)
        for (int u = 0; u < tiers; u++)
            sum += r->overlap[t * tiers + u][r->lane] * creal(conj(r->density[t]) * r->density[u]);
    return r->chain.slice->depth * fb_square(frequency) * sum;
}

/* A link loses ω Im(conj(a) K a). */
static void add_losses(rotor *r, double frequency)
{
    double factor = NAN;
    for (int k = 0; k + 1 < r->chain.count; k++) {
        const ply *at = &r->links[k];
        if (at->conductivity == 0.0)
            continue;
        if (k == 0 || at->middle != at[-1].middle)
            factor = length_factor(r, at);
        const double complex *a = &r->potential[k];
        const double loss = r->chain.slice->depth * frequency *
                            (cimag(at->self) * (fb_norm(a[0]) + fb_norm(a[1])) -
                             2.0 * cimag(at->mutual) * creal(conj(a[0]) * a[1]));
        *(at->in_sleeve ? &r->sleeve : &r->magnets) += loss * factor;
        r->magnets_2d += at->in_sleeve ? 0.0 : loss;
    }
}

/* A term of the currents is two waves, which turn either `way`. One that keeps pace with the rotor
 * loses nothing. */
static void add_wave(rotor *r, int term, int way)
{
    const int order = way * r->current.order[term];
    const double slip =
        order - r->chain.direction * r->wavenumber * r->chain.slice->pole_pitch * (1 / FB_PI);
    const double frequency = slip * r->speed;
    for (int t = 0; t < r->armature.tier_count; t++) {
        double complex sum = 0.0;
        for (int w = 0; w < r->windings; w++) {
            const double complex current = fb_series_phasor(&r->current, term, w);
            sum += r->turns[t * r->windings + w] * (way < 0 ? conj(current) : current);
        }
        r->density[t] = order ? sum / 2 : sum;
    }
    if (fabs(slip) < 1e-6 ||
        unshielded_loss(r, frequency) <= NEGLIGIBLE * (r->magnets_2d + r->sleeve))
        return;
    load_wave(r);
    solve_wave(r, frequency);
    add_losses(r, frequency);
}

static void add_band(rotor *r, int band)
{
    fb_armature *armature = &r->armature;
    fb_chain_tune(&r->chain, &armature->comb, band);
    fb_armature_solve(armature);
    find_overlap(r);
    for (r->lane = 0; r->lane < FB_LANES; r->lane++) {
        r->wavenumber = r->chain.wavenumber[r->lane];
        for (int t = 0; t < armature->tier_count; t++)
            for (int w = 0; w < r->windings; w++)
                r->turns[t * r->windings + w] =
                    fb_amplitude_at(fb_tier_density(armature, t, w), band * FB_LANES + r->lane);
        for (int term = 0; term < r->current.terms; term++) {
            add_wave(r, term, 1);
            if (r->current.order[term] > 0)
                add_wave(r, term, -1);
        }
    }
}

static fb_status add_slice(rotor *r, const fb_slice *slice, fb_arena *arena, fb_error *err)
{
    const double finest =
        fb_max(STEEPEST_FALL / r->anatomy->clearance, STEEPEST_FALL * FB_TURN / slice->pole_pitch);
    FB_TRY(fb_chain_make(slice, arena, &r->chain, err));
    FB_TRY(fb_armature_make(&r->chain, fb_comb_of_sector(slice->sector, finest), r->windings, arena,
                            &r->armature, err));
    const int levels = r->chain.count, tiers = r->armature.tier_count;
    r->links = FB_NEW(arena, ply, levels);
    r->pivot = FB_NEW(arena, double complex, levels);
    r->potential = FB_NEW(arena, double complex, levels);
    r->overlap = fb_lanes_take(arena, tiers * tiers);
    r->turns = FB_NEW(arena, double complex, tiers * r->windings);
    r->density = FB_NEW(arena, double complex, tiers);
    FB_TRY(fb_arena_check(arena, err));
    fb_mix_permeability(&r->chain, 0.0);
    describe_links(r);
    for (int band = 0; band < r->armature.comb.bands; band++)
        add_band(r, band);
    return FB_OK;
}

/* Why there is no figure; NULL if there is one. */
static const char *obstacle(const fb_anatomy *anatomy)
{
    const fb_magnet_def *magnet = &anatomy->magnet;
    if (magnet->shoe)
        return "is not known behind pole shoes";
    if (isnan(magnet->conductivity) && isnan(magnet->sleeve_thickness))
        return "needs magnet.conductivity, such as 0.7 MS/m for sintered NdFeB";
    if (magnet->sleeve_thickness >= anatomy->clearance)
        return "needs a magnet.sleeve_thickness below the clearance, in which the sleeve lies";
    return magnet->remanence == 0.0 ? "needs magnets with a remanence" : NULL;
}

fb_status fb_find_rotor_loss(fb_inquiry *inquiry, fb_error *err)
{
    const fb_anatomy *anatomy = inquiry->machine->anatomy;
    rotor r = {.anatomy = anatomy,
               .windings = inquiry->machine->winding_count,
               .speed = inquiry->duty->speed};
    if (obstacle(anatomy)) {
        fb_inquiry_note(inquiry, "The magnets' eddy loss %s.", obstacle(anatomy));
        return FB_OK;
    }
    FB_TRY(fb_duty_harmonics(inquiry->duty, r.windings, false, inquiry->arena, &r.current, err));
    for (int k = 0; k < anatomy->slice_count; k++) {
        fb_slice slice = anatomy->slices[k];
        FB_TRY(fb_lay_rotor_layers(anatomy, &slice, inquiry->arena, err));
        const fb_status status = add_slice(&r, &slice, inquiry->arena, err);
        if (status == FB_BAD_INPUT) {
            fb_inquiry_note(inquiry, "The magnets' eddy loss is not known for a solid magnet on "
                                     "the axis, or for teeth that face two gaps.");
            return FB_OK;
        }
        FB_TRY(status);
    }
    if (fb_has_teeth(&anatomy->stator))
        fb_inquiry_note(inquiry, "The magnets' eddy loss is that of the winding's field; it leaves "
                                 "out the ripple that slot openings make in the magnets' own.");
    if (!isnan(anatomy->magnet.conductivity)) {
        inquiry->finding[FB_MAGNET_LOSS] = r.magnets;
        inquiry->finding[FB_MAGNET_LOSS_2D] = r.magnets_2d;
    }
    if (!isnan(anatomy->magnet.sleeve_thickness))
        inquiry->finding[FB_SLEEVE_LOSS] = r.sleeve;
    return FB_OK;
}
