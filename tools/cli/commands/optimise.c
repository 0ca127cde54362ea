/* fluxbridge optimise */
#include "base/clock.h"
#include "sim/files/output.h"
#include "sim/files/study_file.h"
#include "tools/cli/batch.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/report.h"
#include "tools/cli/print/optimum.h"
#include "tools/cli/team.h"

#include <stdio.h>
#include <unistd.h>

typedef struct campaign {
    job task;
    team team;
    fb_study study;
    fb_work work;
    fb_rounds rounds;
    fb_optimum optimum;
    const char *journal_path, *machine_path; /* NULL if the user wants no file */
    bool is_written;                         /* the result, and so the journal has done its work */
} campaign;

static fb_status prepare(void *context, const fb_work **work, fb_error *err)
{
    campaign *self = context;
    job *task = &self->task;
    FB_TRY(job_load(task, FB_STUDY_FILE, task->args->values[OPTION_SET], &task->input, err));
    FB_TRY(fb_study_read(task->input, &self->study, err));
    self->work = fb_rounds_work(&self->study);
    *work = &self->work;
    return FB_OK;
}

static fb_status open_files(void *context, fb_error *err)
{
    campaign *self = context;
    job *task = &self->task;
    const bool resume = argument(task->args, OPTION_RESUME);
    self->rounds = (fb_rounds){.team = &self->team.members, .record.study = &self->study};
    FB_TRY(job_name_output(task, "-optimise.h5", err));
    if (!task->output)
        return resume ? fb_fail(err, FB_BAD_INPUT, "--resume needs a result file") : FB_OK;
    self->journal_path = fb_arena_print(task->arena, "%s.journal", task->output);
    self->machine_path = beside_result(task->output, "-best.yaml", task->arena);
    char *plan;
    FB_TRY(fb_tree_write(task->input, task->arena, &plan, err));
    FB_TRY(fb_arena_check(task->arena, err));
    FB_TRY(job_spare_inputs(task, self->machine_path, err));
    FB_TRY(fb_output_check(task->output, task->arena, err));
    FB_TRY(fb_output_check(self->machine_path, task->arena, err));
    return fb_journal_open(self->journal_path, plan, self->study.width, resume,
                           &self->rounds.journal, err);
}

static fb_status tick(void *context, fb_error *err)
{
    campaign *self = context;
    const fb_rounds *rounds = &self->rounds;
    const long finished = rounds->record.evaluations +
                          (rounds->under_way ? fb_ledger_finished(rounds->under_way) : 0);
    return team_show_progress(&self->team, "designs", finished, rounds->replayed,
                              self->study.strategy->local ? 0 : self->study.evaluations, err);
}

static fb_status write_search_alone(campaign *self, fb_error *err)
{
    job *task = &self->task;
    FB_TRY(fb_result_create(task->output, self->study.scenario, &task->result, err));
    FB_TRY(fb_result_put_search(task->result, &self->rounds, task->arena, err));
    return fb_result_commit(task->result, err);
}

/* An earlier result stays until there is a whole one to take its place. */
static fb_status keep_what_is_done(campaign *self, fb_error *err)
{
    const long done = self->rounds.record.evaluations;
    if (!self->task.output || done == 0)
        return FB_INTERRUPTED;
    if (!self->study.vast && access(self->task.output, F_OK) != 0)
        FB_TRY(write_search_alone(self, err));
    return fb_fail(err, FB_INTERRUPTED,
                   "interrupted; %ld designs are kept in '%s', and the same command with --resume "
                   "does the rest",
                   done, self->journal_path);
}

static fb_status write_machine(const campaign *self, fb_error *err)
{
    fb_arena *arena = self->task.arena;
    fb_node *machine = fb_tree_copy(fb_tree_find(self->optimum.design.root, "machine"), arena);
    const char *description = fb_arena_print(arena, "The %s design of the study %s",
                                             self->optimum.feasible ? "best" : "least infeasible",
                                             self->task.input->file);
    FB_TRY(fb_arena_check(arena, err));
    FB_TRY(fb_tree_set_text(machine, "description", description, err));
    char *yaml;
    FB_TRY(fb_tree_write(machine, arena, &yaml, err));
    return fb_output_text(self->machine_path, yaml, arena, err);
}

/* The winner runs once more, for its waveforms and for the notes that the search kept quiet. */
static fb_status write_optimum(campaign *self, fb_error *err)
{
    job *task = &self->task;
    fb_design *winner = &self->optimum.design;
    if (task->output)
        FB_TRY(fb_result_create(task->output, winner->root, &task->result, err));
    if (task->output && self->study.linear)
        fb_result_use_linear_units(task->result);
    FB_TRY(job_simulate(task, &winner->scenario, &self->team.watching, &winner->summary, err));
    if (!task->output)
        return FB_OK;
    FB_TRY(fb_result_put_search(task->result, &self->rounds, task->arena, err));
    FB_TRY(fb_result_put_optimum(task->result, &self->optimum, task->arena, err));
    FB_TRY(job_commit_result(task, err));
    return write_machine(self, err);
}

static fb_status present(const campaign *self, double seconds, fb_error *err)
{
    const job *task = &self->task;
    const char *machine_path = self->optimum.found ? self->machine_path : NULL;
    if (argument(task->args, OPTION_JSON)) {
        print_optimum_json(&self->optimum, seconds, machine_path);
    } else {
        job_print_heading(task);
        print_optimum(&self->optimum, seconds);
        job_print_footing(task);
        if (machine_path)
            printf("Wrote %s\n", machine_path);
    }
    if (task->output)
        FB_TRY(report_beside(task->args, task->output, task->arena, err));
    fflush(stdout);
    if (self->optimum.cut_short)
        fprintf(stderr, "fluxbridge: warning: The search used up its evaluations before it had "
                        "settled; raise 'evaluations'.\n");
    return judge_optimum(&self->optimum, err);
}

static fb_status lead(void *context, fb_error *err)
{
    campaign *self = context;
    if (self->study.caution)
        fprintf(stderr, "fluxbridge: note: %s\n", self->study.caution);
    self->team.watching.waiting = "Searching";
    const fb_status status = fb_optimise(&self->rounds, &self->team.bar, &self->optimum, err);
    watch_end(&self->team.watching);
    const double seconds = fb_seconds_now() - self->team.watching.start;
    if (status == FB_INTERRUPTED)
        return keep_what_is_done(self, err);
    FB_TRY(status);
    if (argument(self->task.args, OPTION_RESUME))
        fprintf(stderr, "fluxbridge: note: Resumed with %ld designs done.\n",
                self->rounds.replayed);
    FB_TRY(team_dismiss(&self->team, "designs", self->rounds.from_others, err));
    if (self->optimum.found)
        FB_TRY(write_optimum(self, err));
    else if (self->task.output)
        FB_TRY(write_search_alone(self, err));
    self->is_written = true;
    return present(self, seconds, err);
}

static fb_status optimise(const arguments *args, fb_arena *arena, fb_error *err)
{
    campaign *self = FB_NEW(arena, campaign, 1);
    FB_TRY(fb_arena_check(arena, err));
    self->task = (job){.args = args, .arena = arena};
    const team_duties duties = {self, prepare, open_files, lead, tick};
    const fb_status status = team_do(args, &duties, &self->team, err);
    fb_result_free(self->task.result);
    fb_journal_close(self->rounds.journal, !self->is_written);
    fb_design_release(&self->optimum.design);
    fb_record_release(&self->rounds.record);
    return status;
}

const command optimise_command = {
    .name = "optimise",
    .operand = "STUDY",
    .purpose = "search for the best design",
    .details = "Searches a study's designs. It writes every evaluation and the winner's run to\n"
               "NAME-optimise.h5, a report, and the best machine as NAME-optimise-best.yaml.\n"
               "--set takes the keys of the study and those of its scenario.\n\n"
               "  fluxbridge optimise least-magnet\n"
               "  fluxbridge optimise least-magnet --set method=pbil --set speed=2000rpm\n"
               "  fluxbridge show least-magnet > mine.yaml\n",
    .options = BATCH_OPTIONS,
    .run = optimise,
};
