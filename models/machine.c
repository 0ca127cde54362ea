#include "models/machine.h"

#include "base/dense.h"
#include "base/numbers.h"
#include "models/table/shelf.h"

#include <math.h>
#include <stdlib.h>

/* Counts of samples are multiples of 6, so that like phases alias alike. The spectrum of saturating
 * teeth has no end, so doubling also stops once it has taken enough solutions. */
enum { FEWEST_SAMPLES = 48, MOST_SAMPLES = 384, ENOUGH_SOLUTIONS = 100 };

/* A symmetry counts once so many samples in a row are the images of the first ones. */
enum { WITNESSES = 4 };

/* The no-load series keeps harmonics down to this share of the largest flux linkage. */
static const double SERIES_CUT = 2e-7;

const char *const FB_CONNECTIONS[] = {"star", "delta", NULL};

fb_status fb_machine_create(int poles, fb_connection connection, int winding_count,
                            fb_machine **machine, fb_error *err)
{
    fb_arena arena = {0};
    fb_machine *made = FB_NEW(&arena, fb_machine, 1);
    fb_winding *windings = FB_NEW(&arena, fb_winding, winding_count);
    double *inductance = fb_new_matrix(&arena, winding_count, winding_count);
    fb_shelf *shelf = fb_shelf_create();
    arena.exhausted |= !shelf;
    const fb_status status = fb_arena_check(&arena, err);
    if (status != FB_OK) {
        fb_shelf_free(shelf);
        fb_arena_free(&arena);
        return status;
    }
    *made = (fb_machine){
        .arena = arena,
        .shelf = shelf,
        .poles = poles,
        .angle_per_travel = poles / 2.0,
        .connection = connection,
        .winding_count = winding_count,
        .windings = windings,
        .magnet_mass = NAN,
        .copper_mass = NAN,
        .steel_mass = NAN,
        .gap_flux_density = NAN,
        .inductance = inductance,
    };
    *machine = made;
    return FB_OK;
}

void fb_machine_make_linear(fb_machine *machine, double pole_pitch)
{
    machine->linear = true;
    machine->angle_per_travel = FB_PI / pole_pitch;
}

void fb_machine_free(fb_machine *machine)
{
    if (!machine)
        return;
    if (machine->ops && machine->ops->release)
        machine->ops->release(machine->model);
    fb_shelf_free(machine->shelf);
    fb_arena arena = machine->arena;
    fb_arena_free(&arena);
}

fb_status fb_machine_open(const fb_machine *machine, void **workspace, fb_error *err)
{
    *workspace = NULL;
    return machine->ops->open ? machine->ops->open(machine, workspace, err) : FB_OK;
}

void fb_machine_close(const fb_machine *machine, void *workspace)
{
    if (workspace)
        machine->ops->close(workspace);
}

/* Flux linkages and torque over one period. A `folds`-th of a period on, each winding has the
 * opposite of its source's flux linkage, and the torque is the same. */
typedef struct sampling {
    const fb_machine *machine;
    void *workspace;
    const double *no_current;
    int channels, count, solutions;
    double *samples, *negligible;
    int folds, *sources;
} sampling;

static double image(const sampling *s, int sample, int source)
{
    return (source + 1 < s->channels ? -1.0 : 1.0) * s->samples[sample * s->channels + source];
}

static bool follows(const sampling *s, int channel, int source)
{
    for (int k = 0; k < WITNESSES; k++) {
        const int later = k + s->count / s->folds;
        if (fabs(s->samples[later * s->channels + channel] - image(s, k, source)) >
            s->negligible[channel])
            return false;
    }
    return true;
}

static bool find_sources(const sampling *s)
{
    const int torque = s->channels - 1;
    s->sources[torque] = torque;
    for (int w = 0; w < torque; w++) {
        int source = 0;
        while (source < torque && !follows(s, w, source))
            source++;
        if (source == torque)
            return false;
        s->sources[w] = source;
    }
    return follows(s, torque, torque);
}

/* By a solution, unless it is the image of an earlier one. */
static fb_status take_sample(sampling *s, int k, fb_error *err)
{
    const int shift = s->count / s->folds;
    fb_linkage linkage = {.flux = &s->samples[k * s->channels]};
    if (k >= shift) {
        for (int c = 0; c < s->channels; c++)
            linkage.flux[c] = image(s, k - shift, s->sources[c]);
        return FB_OK;
    }
    FB_TRY(fb_machine_solve(s->machine, s->workspace, FB_TURN * k / s->count, s->no_current,
                            &linkage, err));
    linkage.flux[s->channels - 1] = linkage.torque;
    s->solutions++;
    return FB_OK;
}

/* Torque is measured against Ψ²/L, which is the torque of a short circuit. */
static void find_negligible(const fb_machine *machine, int count, const double *samples,
                            double *negligible)
{
    const int n = machine->winding_count;
    double flux = 0.0;
    for (int k = 0; k < count; k++)
        flux = fb_max(flux, fb_largest(n, &samples[k * (n + 1)]));
    for (int w = 0; w < n; w++)
        negligible[w] = SERIES_CUT * flux;
    negligible[n] = SERIES_CUT * flux * flux / fb_largest(n * n, machine->inductance);
}

/* Like phases repeat six times in a period, and like poles twice. */
static fb_status sample_first(sampling *s, fb_error *err)
{
    s->count = FEWEST_SAMPLES;
    for (int k = 0; k < s->count; k++) {
        FB_TRY(take_sample(s, k, err));
        const int shift = k + 1 - WITNESSES;
        if (s->folds > 1 || (shift != s->count / (2 * FB_PHASES) && shift != s->count / 2))
            continue;
        find_negligible(s->machine, k + 1, s->samples, s->negligible);
        s->folds = s->count / shift;
        if (!find_sources(s))
            s->folds = 1;
    }
    return FB_OK;
}

/* Doubles the samples, keeping those that are already there. */
static fb_status sample_between(sampling *s, fb_error *err)
{
    for (int k = s->count - 1; k > 0; k--)
        fb_copy(s->channels, &s->samples[k * s->channels], &s->samples[2 * k * s->channels]);
    s->count *= 2;
    for (int k = 1; k < s->count; k += 2)
        FB_TRY(take_sample(s, k, err));
    return FB_OK;
}

/* Samples more and more finely, until the top quarter of the spectrum is empty. */
static fb_status fit_no_load(fb_machine *machine, void *workspace, const double *no_current,
                             fb_arena *scratch, fb_error *err)
{
    const int channels = machine->winding_count + 1;
    sampling s = {.machine = machine,
                  .workspace = workspace,
                  .no_current = no_current,
                  .channels = channels,
                  .samples = fb_new_matrix(scratch, MOST_SAMPLES, channels),
                  .negligible = fb_new_vector(scratch, channels),
                  .folds = 1,
                  .sources = FB_NEW(scratch, int, channels)};
    FB_TRY(fb_arena_check(scratch, err));
    fb_series *series = &machine->no_load;
    while (s.count < MOST_SAMPLES && s.solutions < ENOUGH_SOLUTIONS) {
        FB_TRY(s.count ? sample_between(&s, err) : sample_first(&s, err));
        find_negligible(machine, s.count, s.samples, s.negligible);
        FB_TRY(fb_series_fit(channels, s.count, s.samples, s.negligible, &machine->arena, series,
                             err));
        if (series->terms == 0 || 8 * series->order[series->terms - 1] < 3 * s.count)
            break;
    }
    return FB_OK;
}

static fb_status survey(fb_machine *machine, void *workspace, fb_arena *scratch, fb_error *err)
{
    const int n = machine->winding_count;
    const double *no_current = fb_new_vector(scratch, n);
    fb_linkage linkage = {
        .flux = fb_new_vector(scratch, n),
        .slope = fb_new_vector(scratch, n),
        .inductance = machine->inductance,
    };
    FB_TRY(fb_arena_check(scratch, err));
    FB_TRY(fb_machine_solve(machine, workspace, 0.0, no_current, &linkage, err));
    if (machine->no_load.channels)
        return FB_OK;
    return fit_no_load(machine, workspace, no_current, scratch, err);
}

fb_status fb_machine_survey(fb_machine *machine, fb_error *err)
{
    void *workspace;
    FB_TRY(fb_machine_open(machine, &workspace, err));
    fb_arena scratch = {0};
    const fb_status status = survey(machine, workspace, &scratch, err);
    fb_arena_free(&scratch);
    fb_machine_close(machine, workspace);
    return status;
}
