/* outcome.h: all that one run gave, kept in memory. It outlives the subject that was run. */
#ifndef FB_OUTCOME_H
#define FB_OUTCOME_H

#include "sim/datasheet.h"
#include "sim/interface/subject.h"
#include "sim/observer.h"
#include "sim/scenario.h"

typedef struct fb_named_figure {
    fb_figure_name name;
    double value;
} fb_named_figure;

typedef struct fb_waveform {
    const char *name;
    double *values;
} fb_waveform;

typedef struct fb_outcome {
    fb_arena arena;
    fb_node *input; /* with every default */
    bool linear;

    /* A scenario has a summary and samples, and a machine has a data sheet. */
    bool of_scenario;
    fb_netlist netlist;
    fb_summary summary;
    fb_datasheet sheet;

    fb_named_figure *figures;
    struct fb_kept_sample *first_sample, **next_sample;
    fb_switching *switchings;
    const char **notes;
    fb_waveform *waveforms; /* those that have been asked for */
    size_t figure_count, sample_count, switching_count, note_count, waveform_count;

    fb_observer watcher; /* during the run */
} fb_outcome;

typedef struct fb_kept_sample {
    fb_sample sample;
    struct fb_kept_sample *next;
} fb_kept_sample;

/* `watcher` is told only of progress. `*outcome` is NULL after a failure. */
fb_status fb_outcome_make(fb_subject *subject, fb_observer watcher, fb_outcome **outcome,
                          fb_error *err);

fb_status fb_outcome_save(const fb_outcome *outcome, const char *path, fb_error *err);

/* Accepts NULL. */
void fb_outcome_free(fb_outcome *outcome);

#endif
