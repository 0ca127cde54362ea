#include "models/analytic/analytic.h"

#include "base/complex_math.h"
#include "base/dense.h"
#include "base/numbers.h"
#include "models/analytic/armature.h"
#include "models/analytic/magnets.h"

#include <math.h>
#include <stdlib.h>

enum { TERMS = FB_MAGNET_TERMS };

/* L(θ) = mean + cosine cos 2θ + sine sin 2θ, each windings × windings. */
typedef struct analytic {
    double *mean, *cosine, *sine;
} analytic;

static fb_status open_workspace(const fb_machine *machine, void **workspace, fb_error *err)
{
    *workspace = malloc(3 * (size_t)machine->no_load.channels * sizeof(double));
    return *workspace ? FB_OK : fb_fail(err, FB_FAILED, "out of memory");
}

static fb_status solve(const fb_machine *machine, void *workspace, double angle,
                       const double *current, fb_linkage *linkage, fb_error *err)
{
    (void)err;
    const analytic *model = machine->model;
    const int n = machine->winding_count;
    double *flux = workspace, *slope = flux + n + 1, coenergy = 0.0;
    const double c = cos(angle), s = sin(angle), cosine = c * c - s * s, sine = 2 * c * s;
    fb_series_along(&machine->no_load, c, s, flux, slope, slope + n + 1);
    linkage->torque = 0.0;
    for (int w = 0; w < n; w++) {
        double own = 0.0, own_slope = 0.0;
        for (int v = 0, k = w * n; v < n; v++, k++) {
            const double mutual =
                model->mean[k] + model->cosine[k] * cosine + model->sine[k] * sine;
            own += mutual * current[v];
            own_slope += 2 * (model->sine[k] * cosine - model->cosine[k] * sine) * current[v];
            if (linkage->slope)
                linkage->inductance[k] = mutual;
        }
        linkage->flux[w] = flux[w] + own;
        if (linkage->slope)
            linkage->slope[w] = slope[w] + own_slope;
        linkage->torque += (slope[w] + own_slope / 2) * current[w];
        coenergy += (flux[w] + own / 2) * current[w];
    }
    if (linkage->coenergy)
        *linkage->coenergy = coenergy;
    return FB_OK;
}

/* Motion turns the magnets' amplitudes by order × θ. */
static void add_magnets(const fb_magnet_field *field, const fb_armature *armature, fb_series *flux)
{
    const fb_chain *chain = armature->chain;
    for (int t = 0; t < armature->tier_count; t++) {
        fb_amplitudes linked[FB_MAGNET_BANDS];
        for (int band = 0; band < FB_MAGNET_BANDS; band++) {
            const fb_stratum *stratum = armature->tiers[t].stratum;
            const fb_lanes *potential = fb_magnet_potential(field, band);
            fb_chain_integrate(chain, stratum, potential, &linked[band].real);
            fb_chain_integrate(chain, stratum, potential + chain->count, &linked[band].imaginary);
        }
        for (int term = 0; term < TERMS; term++)
            for (int w = 0; w < armature->windings; w++) {
                const double complex own =
                    chain->slice->depth * fb_amplitude_at(linked, term) *
                    conj(fb_amplitude_at(fb_tier_density(armature, t, w), term));
                flux->cosine[term * flux->channels + w] += creal(own);
                flux->sine[term * flux->channels + w] -= chain->direction * cimag(own);
            }
    }
}

static void read_gauge(const fb_chain *chain, const fb_magnet_field *field, int slices,
                       fb_machine *machine)
{
    const double scale = field->comb.norm / chain->levels[chain->gauge].metric;
    for (int term = 0; term < TERMS; term++) {
        const fb_lanes *at = &fb_magnet_potential(field, term / FB_LANES)[chain->gauge];
        const double square =
            fb_square(scale * fb_comb_wavenumber(&field->comb, term)) *
            (fb_square(at[0][term % FB_LANES]) + fb_square(at[chain->count][term % FB_LANES]));
        if (term == 0)
            machine->gap_flux_density += sqrt(square) / slices;
        else
            machine->gap_harmonics_square += square / slices;
    }
}

/* What a unit of density in one tier links with a unit in another, in the band that is solved. */
FB_KERNEL static void find_permeance(const fb_armature *armature, int tier, int source,
                                     fb_lanes *permeance)
{
    const fb_stratum *stratum = armature->tiers[tier].stratum;
    fb_lanes missed = {0};
    fb_chain_integrate(armature->chain, stratum, armature->tiers[source].potential, permeance);
    if (tier == source)
        fb_chain_integrate(armature->chain, stratum, armature->missed_potential, &missed);
    *permeance = armature->chain->slice->depth * (*permeance + missed);
}

FB_KERNEL static void add_band(const fb_armature *armature, int band, fb_lanes *inductance)
{
    const int n = armature->windings, tiers = armature->tier_count, bands = armature->comb.bands;
    for (int pair = 0; pair < tiers * tiers; pair++) {
        const fb_amplitudes *own = &armature->tiers[pair / tiers].density[band],
                            *other = &armature->tiers[pair % tiers].density[band];
        fb_lanes permeance;
        find_permeance(armature, pair / tiers, pair % tiers, &permeance);
        for (int w = 0; w < n; w++)
            for (int v = 0; v < n; v++)
                inductance[w * n + v] +=
                    permeance * (own[w * bands].real * other[v * bands].real +
                                 own[w * bands].imaginary * other[v * bands].imaginary);
    }
}

static fb_status add_inductance(fb_armature *armature, fb_arena *scratch, const analytic *model,
                                fb_error *err)
{
    const int n = armature->windings;
    fb_lanes *sums = fb_lanes_take(scratch, n * n);
    FB_TRY(fb_arena_check(scratch, err));
    for (int band = 0; band < armature->comb.bands; band++) {
        fb_chain_tune(armature->chain, &armature->comb, band);
        fb_armature_solve(armature);
        add_band(armature, band, sums);
    }
    for (int k = 0; k < n * n; k++)
        for (int lane = 0; lane < FB_LANES; lane++)
            model->mean[k] += sums[k][lane];
    return FB_OK;
}

/* Half of the fundamental lies along each axis, where the `bias` is ±1. Those two halves take the
 * place of the whole without a bias. The armature's comb is that of the poles. */
static void add_saliency(fb_armature *armature, const analytic *model)
{
    const int n = armature->windings, tiers = armature->tier_count;
    fb_chain *chain = armature->chain;
    fb_chain_tune(chain, &armature->comb, 0);
    for (int bias = -1; bias <= 1; bias++) {
        fb_mix_permeability(chain, bias);
        fb_armature_solve(armature);
        for (int pair = 0; pair < tiers * tiers; pair++) {
            fb_lanes permeance;
            find_permeance(armature, pair / tiers, pair % tiers, &permeance);
            for (int k = 0; k < n * n; k++) {
                const double complex
                    own = fb_amplitude_at(fb_tier_density(armature, pair / tiers, k / n), 0),
                    linked = permeance[0] *
                             fb_amplitude_at(fb_tier_density(armature, pair % tiers, k % n), 0);
                model->mean[k] += (bias ? 0.5 : -1.0) * creal(conj(own) * linked);
                model->cosine[k] -= 0.5 * bias * creal(own * linked);
                model->sine[k] -= 0.5 * bias * chain->direction * cimag(own * linked);
            }
        }
    }
}

static fb_status add_slice(const fb_slice *slice, int slices, fb_machine *machine,
                           fb_arena *scratch, fb_error *err)
{
    const int n = machine->winding_count;
    fb_chain chain;
    fb_magnet_field magnets;
    fb_armature all, under_poles;
    FB_TRY(fb_chain_make(slice, scratch, &chain, err));
    FB_TRY(fb_solve_magnets(&chain, 0.0, scratch, &magnets, err));
    FB_TRY(fb_armature_make(&chain, fb_armature_comb(&chain), n, scratch, &all, err));
    under_poles = all;
    if (slice->sector.length > 1.5 * slice->pole_pitch) /* else the two combs begin alike */
        FB_TRY(fb_armature_make(&chain, magnets.comb, n, scratch, &under_poles, err));
    add_magnets(&magnets, &under_poles, &machine->no_load);
    read_gauge(&chain, &magnets, slices, machine);
    const bool salient = fb_mix_permeability(&chain, 0.0);
    FB_TRY(add_inductance(&all, scratch, machine->model, err));
    if (salient)
        add_saliency(&under_poles, machine->model);
    return FB_OK;
}

/* Harmonics too small to matter would only slow each step. */
static void trim(fb_series *series)
{
    const double fundamental = fb_largest(series->channels, series->cosine);
    for (; series->terms > 1; series->terms--) {
        const int last = (series->terms - 1) * series->channels;
        if (fb_largest(series->channels, &series->cosine[last]) +
                fb_largest(series->channels, &series->sine[last]) >
            2e-7 * fundamental)
            break;
    }
}

fb_status fb_analytic_build(const fb_layered *layered, fb_machine *machine, fb_error *err)
{
    static const fb_machine_ops OPS = {.open = open_workspace, .solve = solve, .close = free};
    fb_arena *arena = &machine->arena;
    const int n = machine->winding_count;
    analytic *model = FB_NEW(arena, analytic, 1);
    double *matrices = fb_new_matrix(arena, 3 * n, n);
    FB_TRY(fb_series_create(n + 1, TERMS, arena, &machine->no_load, err));
    *model = (analytic){matrices, &matrices[n * n], &matrices[2 * n * n]};
    fb_copy(n * n, layered->end_inductance, model->mean);
    for (int k = 0; k < TERMS; k++)
        machine->no_load.order[k] = 2 * k + 1;
    machine->ops = &OPS;
    machine->model = model;
    machine->closed_form = true;
    machine->gap_flux_density = 0.0;

    fb_arena scratch = {0};
    fb_status status = FB_OK;
    for (int k = 0; k < layered->slice_count && status == FB_OK; k++)
        status = add_slice(&layered->slices[k], layered->slice_count, machine, &scratch, err);
    fb_arena_free(&scratch);
    FB_TRY(status);
    trim(&machine->no_load);
    return fb_machine_survey(machine, err);
}
