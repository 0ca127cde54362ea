/* job.h: what the commands that compute have in common: an input, its machine, a result file. */
#ifndef FB_JOB_H
#define FB_JOB_H

#include "sim/files/builtin.h"
#include "sim/files/result.h"
#include "sim/scenario.h"
#include "tools/cli/options.h"
#include "tools/cli/watch.h"

typedef struct job {
    const arguments *args;
    fb_arena *arena;
    fb_node *input;
    fb_machine *machine;
    fb_result *result;  /* NULL until job_open_result, and if the user wants none */
    const char *output; /* likewise */
} job;

typedef fb_status job_work(job *task, fb_error *err);

/* Loads the operand. A result file stands for the input that it holds. */
fb_status job_load(const job *task, fb_file_kind kind, const char *const *settings, fb_node **root,
                   fb_error *err);

/* Loads the operand with its settings, builds its machine, does the work, and releases all. */
fb_status job_do(const arguments *args, fb_file_kind kind, job_work *work, fb_arena *arena,
                 fb_error *err);

/* The same for a core, or a scenario whose machine the work builds for itself. */
fb_status job_do_without_machine(const arguments *args, fb_file_kind kind, job_work *work,
                                 fb_arena *arena, fb_error *err);

/* The output is what -o names, or else the operand's name with `ending`, in the working folder. */
fb_status job_name_output(job *task, const char *ending, fb_error *err);

/* Refuses an output that is one of the files from which the input came. */
fb_status job_spare_inputs(const job *task, const char *output, fb_error *err);

/* Names the output and starts it.
 * Call it once the input has been read in full, and before the long work. */
fb_status job_open_result(job *task, const char *ending, fb_error *err);

/* Runs the scenario, with its waveforms and its summary going to the result, if that is open. */
fb_status job_simulate(job *task, const fb_scenario *scenario, watch *watching, fb_summary *summary,
                       fb_error *err);

/* Gives the file its name, unless the user has interrupted the work. */
fb_status job_commit_result(job *task, fb_error *err);

/* The input's description or else its name, and the name of the result file. */
void job_print_heading(const job *task);
void job_print_footing(const job *task);

#endif
