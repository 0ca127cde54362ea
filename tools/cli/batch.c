#include "tools/cli/batch.h"

#include "sim/files/checkpoint.h"
#include "tools/cli/commands/report.h"
#include "tools/cli/print/points.h"
#include "tools/cli/team.h"
#include "tools/cli/vet.h"

#include <stdio.h>

typedef struct batch_run {
    batch *batch;
    batch_preparation *prepare;
    team team;
    fb_ledger ledger;
    fb_checkpoint checkpoint; /* zeroed if the user wants no file */
    int resumed;              /* points that an earlier attempt did */
} batch_run;

static fb_status tick(void *context, fb_error *err)
{
    batch_run *run = context;
    const int finished = fb_ledger_finished(&run->ledger);
    FB_TRY(team_show_progress(&run->team, "points", finished, run->resumed,
                              run->ledger.work->point_count, err));
    return run->checkpoint.path ? fb_checkpoint_save_if_due(&run->checkpoint, err) : FB_OK;
}

static fb_status prepare_work(void *context, const fb_work **work, fb_error *err)
{
    batch_run *run = context;
    FB_TRY(run->prepare(run->batch, err));
    *work = run->batch->work;
    return FB_OK;
}

static fb_status resume_from(fb_checkpoint *checkpoint, fb_error *err)
{
    fb_error cause;
    const fb_status status = fb_checkpoint_resume(checkpoint, vet_result, &cause);
    if (status == FB_OK)
        return FB_OK;
    return fb_fail(err, status,
                   "cannot resume: %s. Name another file with -o, or leave out --resume to start "
                   "afresh",
                   cause.message);
}

static fb_status open_ledger(void *context, fb_error *err)
{
    batch_run *run = context;
    job *task = &run->batch->task;
    const bool resume = argument(task->args, OPTION_RESUME);
    FB_TRY(job_name_output(task, run->batch->ending, err));
    FB_TRY(fb_ledger_create(run->batch->work, &run->ledger, err));
    if (!task->output)
        return resume ? fb_fail(err, FB_BAD_INPUT, "--resume needs a result file") : FB_OK;
    FB_TRY(fb_checkpoint_open(task->output, task->input, &run->ledger, task->arena,
                              &run->checkpoint, err));
    if (!resume)
        return FB_OK;
    FB_TRY(resume_from(&run->checkpoint, err));
    run->resumed = run->ledger.finished;
    fprintf(stderr, "fluxbridge: note: Resuming with %d of %d points finished.\n", run->resumed,
            run->batch->work->point_count);
    return FB_OK;
}

/* Adds to the message of a failure what is left of the work. */
static fb_status tell_what_is_kept(const batch_run *run, fb_status status, fb_error *err)
{
    const int kept = fb_checkpoint_kept(&run->checkpoint);
    if (kept == 0)
        return status;
    const fb_error cause = *err;
    return fb_fail(err, status,
                   "%s; %d of %d points are kept in '%s', and the same command with --resume does "
                   "the rest",
                   status == FB_INTERRUPTED ? "interrupted" : cause.message, kept,
                   run->ledger.work->point_count, run->checkpoint.path);
}

/* Leaves on disk all the points, or after an interrupt those that are finished. */
static fb_status run_and_save(batch_run *run, fb_error *err)
{
    const fb_status status = fb_batch_run(&run->ledger, &run->team.members, err);
    watch_end(&run->team.watching);
    if (status == FB_INTERRUPTED && run->checkpoint.path)
        FB_TRY(fb_checkpoint_save(&run->checkpoint, err));
    FB_TRY(status);
    return run->checkpoint.path ? fb_checkpoint_finish(&run->checkpoint, err) : FB_OK;
}

static fb_status compute(batch_run *run, fb_error *err)
{
    if (run->batch->note)
        fprintf(stderr, "fluxbridge: note: %s\n", run->batch->note);
    const fb_status status = run_and_save(run, err);
    if (status != FB_OK)
        return tell_what_is_kept(run, status, err);
    return team_dismiss(&run->team, "points", run->ledger.from_others, err);
}

static fb_status present(const batch_run *run, fb_error *err)
{
    const job *task = &run->batch->task;
    if (argument(task->args, OPTION_JSON)) {
        FB_TRY(print_points_json(&run->ledger, task->arena, err));
    } else {
        job_print_heading(task);
        print_points(&run->ledger);
        job_print_footing(task);
    }
    FB_TRY(report_if_asked(task->args, task->output, task->arena, err));
    fflush(stdout);
    return print_remarks(&run->ledger, err);
}

static fb_status lead(void *run, fb_error *err)
{
    FB_TRY(compute(run, err));
    return present(run, err);
}

fb_status batch_do(batch *self, batch_preparation *prepare, fb_error *err)
{
    batch_run run = {.batch = self, .prepare = prepare};
    const team_duties duties = {&run, prepare_work, open_ledger, lead, tick};
    const fb_status status = team_do(self->task.args, &duties, &run.team, err);
    fb_ledger_release(&run.ledger);
    return status;
}
