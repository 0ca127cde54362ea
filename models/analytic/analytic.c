#include "models/analytic/analytic.h"

#include "base/dense.h"
#include "base/numbers.h"
#include "models/analytic/coils.h"
#include "models/analytic/magnets.h"

#include <math.h>
#include <stdlib.h>

enum { TERMS = FB_MAGNET_TERMS, HIGHEST_ORDER = 2 * TERMS - 1, MOST_HARMONICS = 4000 };

/* A coil side's harmonics add to the inductance as (k × width)⁻⁴, and are summed this far. */
static const double FINEST_WAVE = 20.0;

/* L(θ) = mean + cosine cos 2θ + sine sin 2θ, each windings × windings. */
typedef struct analytic {
    double *mean, *cosine, *sine;
} analytic;

typedef struct work {
    fb_machine *machine;
    fb_chain chain;
    double complex *load, *potential; /* windings × levels; levels */
    double complex *magnets;          /* terms × levels */
    double *plain;                    /* windings × windings */
} work;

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

/* 1 if the magnets move past the windings, and −1 if it is the windings that move. */
static double direction_of(const fb_chain *chain)
{
    for (int k = 0; k < chain->stratum_count; k++)
        if (chain->strata[k].has_magnets)
            return chain->strata[k].moves ? 1.0 : -1.0;
    return 1.0;
}

/* Σ conj(load) · potential, and Σ load · potential. */
static void meet(const work *w, int winding, double complex sums[2])
{
    const double complex *load = &w->load[winding * w->chain.count];
    double rr = 0.0, ri = 0.0, ir = 0.0, ii = 0.0;
    for (int k = 0; k < w->chain.count; k++) {
        rr += creal(load[k]) * creal(w->potential[k]),
            ri += creal(load[k]) * cimag(w->potential[k]);
        ir += cimag(load[k]) * creal(w->potential[k]),
            ii += cimag(load[k]) * cimag(w->potential[k]);
    }
    sums[0] = rr + ii + I * (ri - ir);
    sums[1] = rr - ii + I * (ri + ir);
}

/* Motion turns the magnets' amplitudes by order × θ. */
static void add_magnets(work *w, double wavenumber, int order, int slices)
{
    fb_chain *chain = &w->chain;
    fb_series *series = &w->machine->no_load;
    memcpy(w->potential, &w->magnets[order / 2 * chain->count],
           (size_t)chain->count * sizeof *w->potential);
    for (int winding = 0; winding < w->machine->winding_count; winding++) {
        double complex sums[2];
        meet(w, winding, sums);
        series->cosine[order / 2 * series->channels + winding] +=
            chain->slice->depth * creal(sums[0]);
        series->sine[order / 2 * series->channels + winding] -=
            chain->slice->depth * direction_of(chain) * cimag(sums[0]);
    }
    const double metric = fb_chain_metric(chain, chain->y[chain->gauge]);
    const double complex at_gauge = w->potential[chain->gauge] * (wavenumber / metric);
    const double square = 2.0 / chain->slice->sector.length *
                          (fb_square(creal(at_gauge)) + fb_square(cimag(at_gauge)));
    if (order == 1)
        w->machine->gap_flux_density += sqrt(square) / slices;
    else
        w->machine->gap_harmonics_square += square / slices;
}

/* With a `bias`, this is the half of the harmonic that lies along the d or the q axis. */
static void add_windings(work *w, double wavenumber, double bias)
{
    fb_chain *chain = &w->chain;
    const analytic *model = w->machine->model;
    const int n = w->machine->winding_count;
    const double depth = chain->slice->depth * (bias == 0.0 ? 1.0 : 0.5);
    fb_mix_permeability(chain, wavenumber, bias);
    fb_chain_factor(chain);
    for (int v = 0; v < n; v++) {
        memcpy(w->potential, &w->load[v * chain->count],
               (size_t)chain->count * sizeof *w->potential);
        fb_chain_solve(chain, w->potential);
        for (int winding = 0, k = v * n; winding < n; winding++, k++) {
            double complex sums[2];
            meet(w, winding, sums);
            model->mean[k] += depth * creal(sums[0]);
            model->cosine[k] -= depth * bias * creal(sums[1]);
            model->sine[k] -= depth * bias * direction_of(chain) * cimag(sums[1]);
        }
    }
}

static double highest_wavenumber(const fb_chain *chain)
{
    double narrowest = chain->slice->pole_pitch;
    for (const fb_stratum *stratum = chain->strata; stratum < chain->strata + chain->stratum_count;
         stratum++)
        for (int s = 0; stratum->has_turns && s < stratum->layer->segment_count; s++)
            narrowest = fb_min(narrowest,
                               stratum->layer->segments[s].to - stratum->layer->segments[s].from);
    return fb_max(FINEST_WAVE / narrowest,
                  (HIGHEST_ORDER + 0.5) * FB_PI / chain->slice->pole_pitch);
}

static fb_status add_slice(const fb_slice *slice, int slices, fb_machine *machine,
                           fb_arena *scratch, fb_error *err)
{
    const int n = machine->winding_count;
    work w = {.machine = machine, .plain = fb_new_matrix(scratch, n, n)};
    FB_TRY(fb_chain_make(slice, scratch, &w.chain, err));
    w.load = fb_arena_take(scratch, (size_t)n * (size_t)w.chain.count, sizeof *w.load);
    w.potential = fb_arena_take(scratch, (size_t)w.chain.count, sizeof *w.potential);
    w.magnets = fb_arena_take(scratch, (size_t)w.chain.count * TERMS, sizeof *w.magnets);
    FB_TRY(fb_arena_check(scratch, err));
    FB_TRY(fb_solve_magnets(&w.chain, scratch, w.magnets, err));
    const int harmonics = fb_harmonics_within(slice->sector, highest_wavenumber(&w.chain));
    for (int h = !slice->sector.antiperiodic; h < harmonics && h < MOST_HARMONICS; h++) {
        const double k = fb_wavenumber(slice->sector, h), order = k * slice->pole_pitch / FB_PI;
        const int whole = fabs(order - round(order)) < 1e-6 ? (int)round(order) : 0;
        fb_chain_tune(&w.chain, k);
        fb_load_windings(&w.chain, k, n, w.load);
        if (whole % 2 == 1 && whole <= HIGHEST_ORDER)
            add_magnets(&w, k, whole, slices);
        add_windings(&w, k, whole == 1 ? 1.0 : 0.0);
        if (whole == 1)
            add_windings(&w, k, -1.0);
        fb_add_inner_inductance(&w.chain, k, n, w.load, w.plain);
    }
    fb_add_scaled(n * n, slice->depth, w.plain, ((analytic *)machine->model)->mean);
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
