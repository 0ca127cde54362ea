#include "models/equivalent.h"

#include "base/dense.h"
#include "base/numbers.h"

enum { POSITIONS = 72 };

static void find_branches(const fb_machine *machine, int *branch_of, fb_equivalent *circuit)
{
    for (int w = 0; w < machine->winding_count; w++) {
        const fb_winding *winding = &machine->windings[w];
        int k = 0;
        while (k < circuit->count && (circuit->branches[k].phase != winding->phase ||
                                      circuit->branches[k].path != winding->path))
            k++;
        if (k == circuit->count)
            circuit->branches[circuit->count++] =
                (fb_winding){.phase = winding->phase, .path = winding->path};
        circuit->branches[k].resistance += winding->resistance;
        branch_of[w] = k;
    }
}

static fb_status add_up_flux(const fb_machine *machine, const int *branch_of, fb_arena *arena,
                             fb_equivalent *circuit, fb_error *err)
{
    const fb_series *all = &machine->no_load;
    fb_series *flux = &circuit->flux;
    FB_TRY(fb_series_create(circuit->count, all->terms, arena, flux, err));
    for (int k = 0; k < all->terms; k++) {
        flux->order[k] = all->order[k];
        for (int w = 0; w < machine->winding_count; w++) {
            flux->cosine[k * flux->channels + branch_of[w]] += all->cosine[k * all->channels + w];
            flux->sine[k * flux->channels + branch_of[w]] += all->sine[k * all->channels + w];
        }
    }
    return FB_OK;
}

static fb_status fit_inductance(const fb_machine *machine, void *workspace, const int *branch_of,
                                double negligible, fb_arena *arena, fb_equivalent *circuit,
                                fb_error *err)
{
    const int n = machine->winding_count, count = circuit->count, channels = count * count;
    const double *no_current = fb_new_vector(arena, n);
    fb_linkage linkage = {.flux = fb_new_vector(arena, n),
                          .slope = fb_new_vector(arena, n),
                          .inductance = fb_new_matrix(arena, n, n)};
    double *samples = fb_new_matrix(arena, POSITIONS, channels);
    double *least = fb_new_vector(arena, channels);
    FB_TRY(fb_arena_check(arena, err));
    for (int k = 0; k < POSITIONS; k++) {
        FB_TRY(fb_machine_solve(machine, workspace, FB_TURN * k / POSITIONS, no_current, &linkage,
                                err));
        for (int w = 0; w < n; w++)
            for (int v = 0; v < n; v++)
                samples[k * channels + branch_of[w] * count + branch_of[v]] +=
                    linkage.inductance[w * n + v];
    }
    double smallest_own = samples[0];
    for (int k = 0; k < count; k++)
        smallest_own = fb_min(smallest_own, samples[k * count + k]);
    for (int c = 0; c < channels; c++)
        least[c] = negligible * smallest_own * FB_PHASES / count;
    return fb_series_fit(channels, POSITIONS, samples, least, arena, &circuit->inductance, err);
}

fb_status fb_machine_equivalent(const fb_machine *machine, double negligible, fb_arena *arena,
                                fb_equivalent *circuit, fb_error *err)
{
    *circuit = (fb_equivalent){.branches = FB_NEW(arena, fb_winding, machine->winding_count)};
    int *branch_of = FB_NEW(arena, int, machine->winding_count);
    FB_TRY(fb_arena_check(arena, err));
    find_branches(machine, branch_of, circuit);
    FB_TRY(add_up_flux(machine, branch_of, arena, circuit, err));
    void *workspace = NULL;
    FB_TRY(fb_machine_open(machine, &workspace, err));
    const fb_status status =
        fit_inductance(machine, workspace, branch_of, negligible, arena, circuit, err);
    fb_machine_close(machine, workspace);
    return status;
}
