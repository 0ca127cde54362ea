/* A layer of magnets is first taken to have their permeability throughout. The air between them
 * then comes in as a remanence (μ_air − μ) H there, from that first field, which leaves an error of
 * the second order in μ − 1. */
#include "models/analytic/magnets.h"

#include "base/numbers.h"

#include <string.h>

enum { TERMS = FB_MAGNET_TERMS, BANDS = FB_MAGNET_BANDS };

/* A stratum's remanence along x and y, band by band. */
typedef struct remanence {
    fb_amplitudes *along, *across;
} remanence;

/* A parallel remanence turns along a polar segment, as two waves that turn opposite ways. */
static void add_remanence(const fb_chain *chain, const fb_comb *comb, const fb_segment *magnet,
                          remanence sum)
{
    const double x = magnet->remanence[0], y = magnet->remanence[1];
    if (!magnet->parallel || chain->space.coordinates != FB_POLAR) {
        if (x != 0.0)
            fb_comb_add_pulse(comb, magnet, x, 0.0, sum.along);
        fb_comb_add_pulse(comb, magnet, y, 0.0, sum.across);
        return;
    }
    for (int way = -1; way <= 1; way += 2) {
        const double turning = way / chain->space.radius;
        fb_comb_add_pulse(comb, magnet, (x + I * (way * y)) / 2, turning, sum.along);
        fb_comb_add_pulse(comb, magnet, (y - I * (way * x)) / 2, turning, sum.across);
    }
}

/* ∫ ν B_r · B, with the part along x integrated by parts: sheets at the two sides, and a current
 * inside wherever the circumference changes. */
FB_KERNEL static void load_magnets(const fb_chain *chain, const fb_stratum *stratum, remanence own,
                                   const fb_magnet_field *load)
{
    const double widening = fb_chain_stretch(chain, 1.0) - fb_chain_stretch(chain, 0.0);
    const double reluctivity = 1.0 / (FB_MU0 * stratum->permeability);
    fb_lanes wavenumber = load->comb.first + load->comb.spacing * FB_LANE_NUMBERS;
    for (int band = 0; band < load->comb.bands; band++) {
        const fb_lanes along[] = {own.along[band].real, own.along[band].imaginary},
                       curl[] = {-wavenumber * own.across[band].imaginary,
                                 wavenumber * own.across[band].real};
        for (int part = 0; part < 2; part++) {
            fb_lanes *at = &load->potential[(2 * band + part) * chain->count];
            const fb_lanes sheet = reluctivity * along[part],
                           inside = widening * sheet + reluctivity * curl[part];
            for (int k = stratum->first + 1; k < stratum->last; k++)
                at[k] -= chain->levels[k].thickness * inside;
            at[stratum->last] += chain->levels[stratum->last].stretch * sheet;
            at[stratum->first] -= chain->levels[stratum->first].stretch * sheet;
        }
        wavenumber += FB_LANES * load->comb.spacing;
    }
}

/* The Fourier coefficients of (μ_air − μ) / μ between the magnets and 0 in them. That of order 2m
 * stands at TERMS + m. */
typedef struct contrast {
    double real[3 * TERMS], imaginary[3 * TERMS];
} contrast;

/* False if there is no air. */
static bool find_contrast(const fb_chain *chain, const fb_stratum *stratum, contrast *found)
{
    const double step = stratum->layer->material.permeability / stratum->permeability - 1.0;
    if (step == 0.0)
        return false;
    const fb_comb even = {.spacing = FB_TURN / chain->slice->pole_pitch,
                          .bands = 2 * BANDS,
                          .norm = 1.0 / chain->slice->sector.length};
    fb_amplitudes sums[2 * BANDS] = {{.real = {step}}};
    for (int s = 0; s < stratum->layer->segment_count; s++)
        fb_comb_add_pulse(&even, &stratum->layer->segments[s], -step, 0.0, sums);
    for (int m = -TERMS; m < 2 * TERMS; m++) {
        const double complex own = fb_amplitude_at(sums, m < 0 ? -m : m);
        found->real[TERMS + m] = creal(own);
        found->imaginary[TERMS + m] = m < 0 ? -cimag(own) : cimag(own);
    }
    return fabs(found->real[TERMS]) >= 1e-9;
}

/* The contrast times a field. The field's order −(2n + 1) is the conjugate of its term n. */
FB_KERNEL static void modulate(const contrast *by, const fb_amplitudes *field,
                               fb_amplitudes *product)
{
    for (int band = 0; band < BANDS; band++) {
        fb_amplitudes sum = {0};
        for (int n = -TERMS; n < TERMS; n++) {
            const int term = n < 0 ? -1 - n : n, first = TERMS + band * FB_LANES - n;
            const double real = field[term / FB_LANES].real[term % FB_LANES],
                         imaginary =
                             (n < 0 ? -1 : 1) * field[term / FB_LANES].imaginary[term % FB_LANES];
            fb_amplitudes shifted;
            memcpy(&shifted.real, &by->real[first], sizeof shifted.real);
            memcpy(&shifted.imaginary, &by->imaginary[first], sizeof shifted.imaginary);
            sum.real += real * shifted.real - imaginary * shifted.imaginary;
            sum.imaginary += real * shifted.imaginary + imaginary * shifted.real;
        }
        product[band] = sum;
    }
}

/* B − B_r across the layer is taken at a level, and along it between that and the next. */
FB_KERNEL static void load_air(const fb_chain *chain, const fb_stratum *stratum, int k,
                               const contrast *air, remanence own, const fb_lanes *first,
                               const fb_magnet_field *load)
{
    const int count = chain->count;
    const fb_rung *level = &chain->levels[k];
    const double middle = (level[0].y + level[1].y) / 2, stretch = fb_chain_stretch(chain, middle);
    const double per_rise = stretch / (fb_chain_metric(chain, middle) * (level[1].y - level[0].y));
    const double reluctivity = 1.0 / (FB_MU0 * stratum->permeability);
    fb_amplitudes along[BANDS], across[BANDS], sheet[BANDS], inside[BANDS];
    fb_lanes wavenumber[BANDS];
    for (int b = 0; b < BANDS; b++) {
        const fb_lanes *real = &first[2 * b * count + k], *imaginary = real + count;
        wavenumber[b] =
            load->comb.first + load->comb.spacing * (FB_LANE_NUMBERS + (double)(FB_LANES * b));
        const fb_lanes steepness = wavenumber[b] / level->metric;
        along[b] =
            (fb_amplitudes){(real[1] - real[0]) * per_rise - own.along[b].real,
                            (imaginary[1] - imaginary[0]) * per_rise - own.along[b].imaginary};
        across[b] = (fb_amplitudes){-steepness * imaginary[0] - own.across[b].real,
                                    steepness * real[0] - own.across[b].imaginary};
    }
    modulate(air, along, sheet);
    modulate(air, across, inside);
    for (int b = 0; b < BANDS; b++) {
        fb_lanes *real = &load->potential[2 * b * count + k], *imaginary = real + count;
        const fb_lanes curl = reluctivity * level->thickness * wavenumber[b];
        real[0] -= reluctivity * stretch * sheet[b].real - curl * inside[b].imaginary;
        imaginary[0] -= reluctivity * stretch * sheet[b].imaginary + curl * inside[b].real;
        real[1] += reluctivity * stretch * sheet[b].real;
        imaginary[1] += reluctivity * stretch * sheet[b].imaginary;
    }
}

static void solve_bands(fb_chain *chain, const fb_comb *comb, int bands, fb_lanes *potential)
{
    for (int band = 0; band < bands; band++) {
        fb_chain_tune(chain, comb, band);
        fb_chain_factor(chain);
        fb_chain_solve(chain, &potential[2 * band * chain->count]);
        fb_chain_solve(chain, &potential[(2 * band + 1) * chain->count]);
    }
}

static fb_status correct_for_air(fb_chain *chain, const remanence *of_stratum, fb_arena *arena,
                                 const fb_magnet_field *load, fb_error *err)
{
    fb_lanes *first = NULL;
    for (int s = 0; s < chain->stratum_count; s++) {
        const fb_stratum *stratum = &chain->strata[s];
        contrast air;
        if (!stratum->has_magnets || !find_contrast(chain, stratum, &air))
            continue;
        if (!first) {
            first = fb_lanes_take(arena, 2 * BANDS * chain->count);
            FB_TRY(fb_arena_check(arena, err));
            fb_lanes_copy(2 * BANDS * chain->count, load->potential, first);
            solve_bands(chain, &load->comb, BANDS, first);
        }
        for (int k = stratum->first; k < stratum->last; k++)
            load_air(chain, stratum, k, &air, of_stratum[s], first, load);
    }
    return FB_OK;
}

fb_status fb_solve_magnets(fb_chain *chain, double highest, fb_arena *arena, fb_magnet_field *field,
                           fb_error *err)
{
    fb_comb comb = fb_comb_of_poles(chain->slice->sector, chain->slice->pole_pitch, highest);
    comb.bands = comb.bands > BANDS ? comb.bands : BANDS;
    *field =
        (fb_magnet_field){comb, chain->count, fb_lanes_take(arena, 2 * comb.bands * chain->count)};
    remanence *of_stratum = FB_NEW(arena, remanence, chain->stratum_count);
    FB_TRY(fb_arena_check(arena, err));
    for (int s = 0; s < chain->stratum_count; s++) {
        fb_stratum *stratum = &chain->strata[s];
        if (!stratum->has_magnets)
            continue;
        of_stratum[s] = (remanence){fb_amplitudes_take(arena, comb.bands),
                                    fb_amplitudes_take(arena, comb.bands)};
        FB_TRY(fb_arena_check(arena, err));
        for (int k = 0; k < stratum->layer->segment_count; k++)
            add_remanence(chain, &comb, &stratum->layer->segments[k], of_stratum[s]);
        stratum->permeability = stratum->layer->segments[0].material.permeability;
        load_magnets(chain, stratum, of_stratum[s], field);
    }
    FB_TRY(correct_for_air(chain, of_stratum, arena, field, err));
    solve_bands(chain, &comb, comb.bands, field->potential);
    return FB_OK;
}
