#include "models/constants.h"

#include "base/dense.h"
#include "base/numbers.h"

#include <math.h>

/* Windings that differ by less than this share are alike. */
static const double SAME = 1e-6;

#define HALF_ROOT3 0.86602540378443864676
static const double SIXTH_COSINE[] = {1.0, 0.5, -0.5, -1.0, -0.5, 0.5};
static const double SIXTH_SINE[] = {0.0, HALF_ROOT3, HALF_ROOT3, 0.0, -HALF_ROOT3, -HALF_ROOT3};

double fb_winding_share(const fb_machine *machine, int winding)
{
    return machine->windings[winding].share;
}

/* Whether ψ_image(θ) = ψ_winding(θ − 120°), or else −ψ_winding(θ + 60°), which is the same but for
 * even orders; and whether the two are alike in all else. */
static bool is_image(const fb_machine *machine, int winding, int image, bool by_a_third)
{
    const fb_winding *own = &machine->windings[winding], *other = &machine->windings[image];
    if (other->phase != (own->phase + 1) % FB_PHASES || other->path != own->path ||
        fabs(other->resistance - own->resistance) > SAME * own->resistance)
        return false;
    const fb_series *series = &machine->no_load;
    double largest = 0.0, mismatch = 0.0;
    for (int k = 0; k < series->terms; k++) {
        const double *cosine = &series->cosine[k * series->channels];
        const double *sine = &series->sine[k * series->channels];
        const int sixths = (by_a_third ? 4 * series->order[k] + 3 : series->order[k]) % 6;
        const double c = SIXTH_COSINE[sixths], s = SIXTH_SINE[sixths];
        largest = fb_max(largest, fabs(cosine[winding]) + fabs(sine[winding]));
        mismatch += fabs(cosine[image] + cosine[winding] * c + sine[winding] * s) +
                    fabs(sine[image] + sine[winding] * c - cosine[winding] * s);
    }
    return mismatch <= SAME * largest;
}

int fb_winding_image(const fb_machine *machine, int winding)
{
    for (int image = 0; !machine->lopsided && image < machine->winding_count; image++)
        if (is_image(machine, winding, image, false))
            return image;
    return -1;
}

bool fb_phases_are_alike(const fb_machine *machine)
{
    return is_image(machine, 0, 1, true) && is_image(machine, 1, 2, true);
}

fb_status fb_machine_phase_flux(const fb_machine *machine, fb_arena *arena, fb_series *flux,
                                fb_error *err)
{
    const fb_series *all = &machine->no_load;
    FB_TRY(fb_series_create(FB_PHASES, all->terms, arena, flux, err));
    memcpy(flux->order, all->order, (size_t)all->terms * sizeof *all->order);
    for (int w = 0; w < machine->winding_count; w++) {
        const double share = fb_winding_share(machine, w);
        const int phase = machine->windings[w].phase;
        for (int k = 0; k < all->terms; k++) {
            flux->cosine[k * FB_PHASES + phase] += share * all->cosine[k * all->channels + w];
            flux->sine[k * FB_PHASES + phase] += share * all->sine[k * all->channels + w];
        }
    }
    return FB_OK;
}

/* Each is iᵀ L i over the sum of the phase currents' squares, for a current along its axis. */
void fb_add_inductances(const fb_machine *machine, const double *inductance, double angle,
                        double weight, fb_constants *constants)
{
    const int n = machine->winding_count;
    const double cosine = cos(angle), sine = sin(angle);
    double direct[FB_PHASES], quadrature[FB_PHASES];
    for (int phase = 0; phase < FB_PHASES; phase++) {
        direct[phase] = cosine * SIXTH_COSINE[2 * phase] + sine * SIXTH_SINE[2 * phase];
        quadrature[phase] = sine * SIXTH_COSINE[2 * phase] - cosine * SIXTH_SINE[2 * phase];
    }
    for (int w = 0; w < n; w++)
        for (int v = 0; v < n; v++) {
            const fb_winding *own = &machine->windings[w], *other = &machine->windings[v];
            const double mutual = weight / 1.5 * own->share * other->share * inductance[w * n + v];
            constants->inductance_d += mutual * direct[own->phase] * direct[other->phase];
            constants->inductance_q += mutual * quadrature[own->phase] * quadrature[other->phase];
            constants->inductance_zero += mutual / 2;
        }
}

static fb_status mean_inductances(const fb_machine *machine, void *workspace, fb_arena *arena,
                                  fb_constants *constants, fb_error *err)
{
    const int n = machine->winding_count;
    const double *no_current = fb_new_vector(arena, n);
    fb_linkage linkage = {
        .flux = fb_new_vector(arena, n),
        .slope = fb_new_vector(arena, n),
        .inductance = fb_new_matrix(arena, n, n),
    };
    FB_TRY(fb_arena_check(arena, err));
    for (int k = 0; k < FB_MEAN_POSITIONS; k++) {
        const double angle = FB_TURN / 6 * k / FB_MEAN_POSITIONS;
        FB_TRY(fb_machine_solve(machine, workspace, angle, no_current, &linkage, err));
        fb_add_inductances(machine, linkage.inductance, angle, 1.0 / FB_MEAN_POSITIONS, constants);
    }
    return FB_OK;
}

fb_status fb_machine_constants(const fb_machine *machine, fb_arena *arena, fb_constants *constants,
                               fb_error *err)
{
    *constants = (fb_constants){0};
    FB_TRY(fb_machine_phase_flux(machine, arena, &constants->flux, err));
    for (int w = 0; w < machine->winding_count; w++)
        constants->resistance +=
            machine->windings[w].resistance * fb_square(fb_winding_share(machine, w)) / FB_PHASES;
    void *workspace;
    FB_TRY(fb_machine_open(machine, &workspace, err));
    const fb_status status = mean_inductances(machine, workspace, arena, constants, err);
    fb_machine_close(machine, workspace);
    return status;
}
