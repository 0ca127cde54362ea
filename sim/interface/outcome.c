#include "sim/interface/outcome.h"

#include "base/dense.h"
#include "sim/files/document.h"
#include "sim/files/result.h"
#include "sim/interface/hdf5_turn.h"
#include "sim/run.h"

#include <stdlib.h>

static fb_status keep_sample(void *context, const fb_sample *sample, fb_error *err)
{
    fb_outcome *self = context;
    const int probes = self->netlist.probe_count;
    fb_kept_sample *kept = FB_NEW(&self->arena, fb_kept_sample, 1);
    double *recorded = fb_new_vector(&self->arena, probes);
    FB_TRY(fb_arena_check(&self->arena, err));
    fb_copy(probes, sample->recorded, recorded);
    kept->sample = *sample;
    kept->sample.recorded = recorded;
    *self->next_sample = kept;
    self->next_sample = &kept->next;
    self->sample_count++;
    return FB_OK;
}

static fb_status keep_switching(void *context, const fb_switching *switching, fb_error *err)
{
    fb_outcome *self = context;
    fb_switching kept = *switching;
    kept.element = fb_arena_text(&self->arena, switching->element);
    self->switchings =
        fb_arena_grow(&self->arena, self->switchings, self->switching_count, sizeof kept);
    FB_TRY(fb_arena_check(&self->arena, err));
    self->switchings[self->switching_count++] = kept;
    return FB_OK;
}

static void keep_note(void *context, const char *text)
{
    fb_outcome *self = context;
    const char **notes = fb_arena_grow(&self->arena, self->notes, self->note_count, sizeof *notes);
    if (!notes)
        return;
    self->notes = notes;
    notes[self->note_count++] = fb_arena_text(&self->arena, text);
}

static fb_status tell_progress(void *context, double share, fb_error *err)
{
    const fb_observer *watcher = &((const fb_outcome *)context)->watcher;
    return watcher->progress ? watcher->progress(watcher->context, share, err) : FB_OK;
}

static void add_figure(fb_outcome *self, fb_figure_name name, double value)
{
    name.units = fb_units_for(name.units, self->linear);
    self->figures[self->figure_count++] = (fb_named_figure){name, value};
}

static fb_status simulate(fb_outcome *self, const fb_machine *machine, fb_error *err)
{
    fb_scenario scenario;
    FB_TRY(fb_scenario_read(self->input, machine, &scenario, err));
    self->netlist = scenario.netlist;
    self->next_sample = &self->first_sample;
    const fb_observer keeper = {.context = self,
                                .sample = keep_sample,
                                .switching = keep_switching,
                                .progress = tell_progress,
                                .note = keep_note};
    FB_TRY(fb_run(&scenario, &keeper, &self->summary, err));
    self->figures = FB_NEW(&self->arena, fb_named_figure, FB_FIGURE_COUNT);
    FB_TRY(fb_arena_check(&self->arena, err));
    for (fb_figure k = 0; k < FB_FIGURE_COUNT; k++)
        add_figure(self, fb_figure_name_of(k), self->summary.figure[k]);
    return FB_OK;
}

static fb_status describe(fb_outcome *self, const fb_machine *machine, fb_error *err)
{
    fb_datasheet *sheet = &self->sheet;
    FB_TRY(fb_datasheet_make(machine, &self->arena, sheet, err));
    sheet->layout = sheet->layout ? fb_arena_text(&self->arena, sheet->layout) : NULL;
    self->figures = FB_NEW(&self->arena, fb_named_figure, FB_DATUM_COUNT + sheet->harmonic_count);
    FB_TRY(fb_arena_check(&self->arena, err));
    for (fb_datum k = 0; k < FB_DATUM_COUNT; k++)
        add_figure(self, fb_datum_name_of(k), sheet->datum[k]);
    for (int k = 0; k < sheet->harmonic_count; k++) {
        const fb_harmonic term = sheet->harmonics[k];
        const char *key = fb_arena_print(&self->arena, "flux_linkage.%d", term.order);
        add_figure(self, (fb_figure_name){key, "Wb"}, term.amplitude);
    }
    return fb_arena_check(&self->arena, err);
}

static fb_status fill(fb_outcome *self, fb_subject *subject, fb_error *err)
{
    FB_TRY(fb_subject_prepare(subject, &self->arena, &self->input, err));
    self->linear = subject->machine->linear;
    self->of_scenario = subject->kind == FB_SCENARIO_FILE;
    return (self->of_scenario ? simulate : describe)(self, subject->machine, err);
}

fb_status fb_outcome_make(fb_subject *subject, fb_observer watcher, fb_outcome **outcome,
                          fb_error *err)
{
    *outcome = NULL;
    fb_outcome *made = calloc(1, sizeof *made);
    if (!made)
        return fb_fail(err, FB_FAILED, "out of memory");
    made->watcher = watcher;
    const fb_status status = fill(made, subject, err);
    if (status == FB_OK)
        *outcome = made;
    else
        fb_outcome_free(made);
    return status;
}

void fb_outcome_free(fb_outcome *outcome)
{
    if (outcome)
        fb_arena_free(&outcome->arena);
    free(outcome);
}

static fb_status replay(const fb_outcome *self, fb_result *result, fb_error *err)
{
    fb_observer file;
    FB_TRY(fb_result_add_probes(result, &self->netlist, err));
    FB_TRY(fb_result_observe(result, &file, err));
    for (const fb_kept_sample *kept = self->first_sample; kept; kept = kept->next)
        FB_TRY(file.sample(file.context, &kept->sample, err));
    for (size_t k = 0; k < self->switching_count; k++)
        FB_TRY(file.switching(file.context, &self->switchings[k], err));
    return fb_result_put_summary(result, &self->summary, err);
}

static fb_status write_result(const fb_outcome *self, const char *path, fb_result **result,
                              fb_error *err)
{
    FB_TRY(fb_result_create(path, self->input, result, err));
    if (self->linear)
        fb_result_use_linear_units(*result);
    FB_TRY(self->of_scenario ? replay(self, *result, err)
                             : fb_result_put_datasheet(*result, &self->sheet, err));
    return fb_result_commit(*result, err);
}

fb_status fb_outcome_save(const fb_outcome *outcome, const char *path, fb_error *err)
{
    if (fb_document_comes_from(outcome->input, path))
        return fb_fail(err, FB_BAD_INPUT, "'%s' is an input; name another result file", path);
    const fb_hdf5_turn turn = fb_hdf5_take_turn();
    fb_result *result = NULL;
    const fb_status status = write_result(outcome, path, &result, err);
    fb_result_free(result);
    fb_hdf5_end_turn(turn);
    return status;
}
