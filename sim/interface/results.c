/* The calls that run, and that give the results by name. */
#include "sim/interface/handle.h"

#include "base/numbers.h"
#include "base/words.h"
#include "sim/compare/signal.h"

#include <math.h>

/* Of every run. A netlist's recorded signals follow. */
static const char *const WAVEFORMS[] = {
    "time",           "angle",          "mode",           "speed",     "torque",
    "dc_voltage",     "dc_current",     "emf.a",          "emf.b",     "emf.c",
    "flux_linkage.a", "flux_linkage.b", "flux_linkage.c", "current.a", "current.b",
    "current.c",      "voltage.a",      "voltage.b",      "voltage.c"};

/* The first ones are no signals that an instrument could show. */
enum { TIME, ANGLE, MODE, SIGNAL };
static const char *const OWN_UNITS[SIGNAL] = {"s", "rad", "1"};

typedef struct column {
    int kind;
    fb_signal signal;
} column;

void fluxbridge_watch(fluxbridge *handle, fluxbridge_progress *progress, void *context)
{
    if (!handle)
        return;
    handle->progress = progress;
    handle->progress_context = context;
}

static fb_status ask_caller(void *context, double share, fb_error *err)
{
    fluxbridge *handle = context;
    fb_handle_leave(handle);
    const int stop = handle->progress(handle->progress_context, fb_min(share, 1.0));
    fb_handle_enter(handle);
    return stop ? fb_fail(err, FB_INTERRUPTED, "the progress function stopped the run") : FB_OK;
}

static fb_status run(fluxbridge *handle, fb_error *err)
{
    fb_outcome_free(handle->outcome);
    const fb_observer watcher = {.context = handle,
                                 .progress = handle->progress ? ask_caller : NULL};
    return fb_outcome_make(&handle->subject, watcher, &handle->outcome, err);
}

fluxbridge_status fluxbridge_run(fluxbridge *handle)
{
    FB_ANSWER(handle, run(handle, &err));
}

static fb_status check_request(const fb_outcome *outcome, const char *name, fb_error *err)
{
    if (!outcome)
        return fb_fail(err, FB_BAD_INPUT,
                       "there are no results; fluxbridge_run must succeed first");
    return name ? FB_OK : fb_fail(err, FB_BAD_INPUT, "the name is NULL");
}

static const fb_named_figure *find_figure(const fb_outcome *outcome, const char *name)
{
    for (size_t k = 0; k < outcome->figure_count; k++)
        if (fb_text_same(name, outcome->figures[k].name.key))
            return &outcome->figures[k];
    return NULL;
}

static fb_status refuse_figure(const fb_outcome *outcome, const char *name, fb_error *err)
{
    const char *names[FB_FIGURE_COUNT];
    int count = 0;
    for (; count < FB_COUNT(names) && (size_t)count < outcome->figure_count; count++)
        names[count] = outcome->figures[count].name.key;
    return fb_fail(err, FB_BAD_INPUT, "a %s has no figure '%s'; %s",
                   outcome->of_scenario ? "scenario" : "machine", name,
                   fb_text_hint(name, names, count).text);
}

static fb_status read_figure(const fb_outcome *outcome, const char *name, double *value,
                             fb_error *err)
{
    FB_TRY(check_request(outcome, name, err));
    const fb_named_figure *figure = find_figure(outcome, name);
    if (figure && value)
        *value = figure->value;
    return figure ? FB_OK : refuse_figure(outcome, name, err);
}

fluxbridge_status fluxbridge_figure(fluxbridge *handle, const char *name, double *value)
{
    if (value)
        *value = NAN;
    FB_ANSWER(handle, read_figure(handle->outcome, name, value, &err));
}

static fb_status find_column(const fb_outcome *outcome, const char *name, column *found,
                             fb_error *err)
{
    *found = (column){0};
    if (!outcome->of_scenario)
        return fb_fail(err, FB_BAD_INPUT, "a machine has no waveforms; load and run a scenario");
    for (; found->kind < SIGNAL; found->kind++)
        if (fb_text_same(name, WAVEFORMS[found->kind]))
            return FB_OK;
    return fb_signal_parse(name, &outcome->netlist, &found->signal, err);
}

static double value_in(const column *of, const fb_sample *sample)
{
    const double own[SIGNAL] = {sample->time, sample->angle, sample->mode};
    return of->kind == SIGNAL ? fb_signal_value(&of->signal, sample) : own[of->kind];
}

static fb_status add_waveform(fb_outcome *outcome, const char *name, fb_error *err)
{
    column wanted;
    FB_TRY(find_column(outcome, name, &wanted, err));
    fb_arena *arena = &outcome->arena;
    const fb_waveform made = {fb_arena_text(arena, name),
                              FB_NEW(arena, double, outcome->sample_count)};
    fb_waveform *all =
        fb_arena_grow(arena, outcome->waveforms, outcome->waveform_count, sizeof made);
    FB_TRY(fb_arena_check(arena, err));
    double *value = made.values;
    for (const fb_kept_sample *kept = outcome->first_sample; kept; kept = kept->next)
        *value++ = value_in(&wanted, &kept->sample);
    outcome->waveforms = all;
    all[outcome->waveform_count++] = made;
    return FB_OK;
}

static fb_status read_waveform(fb_outcome *outcome, const char *name, const double **values,
                               size_t *count, fb_error *err)
{
    FB_TRY(check_request(outcome, name, err));
    size_t k = 0;
    while (k < outcome->waveform_count && !fb_text_same(name, outcome->waveforms[k].name))
        k++;
    if (k == outcome->waveform_count)
        FB_TRY(add_waveform(outcome, name, err));
    if (values)
        *values = outcome->waveforms[k].values;
    if (count)
        *count = outcome->sample_count;
    return FB_OK;
}

fluxbridge_status fluxbridge_waveform(fluxbridge *handle, const char *name, const double **values,
                                      size_t *count)
{
    if (values)
        *values = NULL;
    if (count)
        *count = 0;
    FB_ANSWER(handle, read_waveform(handle->outcome, name, values, count, &err));
}

const char *fluxbridge_figure_name(const fluxbridge *handle, size_t index)
{
    const fb_outcome *outcome = handle ? handle->outcome : NULL;
    return outcome && index < outcome->figure_count ? outcome->figures[index].name.key : NULL;
}

const char *fluxbridge_waveform_name(const fluxbridge *handle, size_t index)
{
    const fb_outcome *outcome = handle ? handle->outcome : NULL;
    if (!outcome || !outcome->of_scenario)
        return NULL;
    if (index < (size_t)FB_COUNT(WAVEFORMS))
        return WAVEFORMS[index];
    const size_t probe = index - FB_COUNT(WAVEFORMS);
    return probe < (size_t)outcome->netlist.probe_count ? outcome->netlist.probes[probe].name
                                                        : NULL;
}

const char *fluxbridge_units(const fluxbridge *handle, const char *name)
{
    const fb_outcome *outcome = handle ? handle->outcome : NULL;
    if (!outcome || !name)
        return NULL;
    const fb_named_figure *figure = find_figure(outcome, name);
    if (figure)
        return figure->name.units;
    column found;
    if (find_column(outcome, name, &found, &(fb_error){""}) != FB_OK)
        return NULL;
    return found.kind == SIGNAL ? fb_units_for(found.signal.units, outcome->linear)
                                : OWN_UNITS[found.kind];
}

const char *fluxbridge_note(const fluxbridge *handle, size_t index)
{
    const fb_outcome *outcome = handle ? handle->outcome : NULL;
    return outcome && index < outcome->note_count ? outcome->notes[index] : NULL;
}

static fb_status save(const fb_outcome *outcome, const char *path, fb_error *err)
{
    FB_TRY(check_request(outcome, path, err));
    return fb_outcome_save(outcome, path, err);
}

fluxbridge_status fluxbridge_save(fluxbridge *handle, const char *path)
{
    FB_ANSWER(handle, save(handle->outcome, path, &err));
}
