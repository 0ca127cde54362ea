/* fluxbridge run */
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/report.h"
#include "tools/cli/job.h"
#include "tools/cli/print/figures.h"
#include "tools/cli/watch.h"

static fb_status run_scenario(job *task, fb_error *err)
{
    fb_scenario scenario;
    FB_TRY(fb_scenario_read(task->input, task->machine, &scenario, err));
    FB_TRY(job_open_result(task, ".h5", err));
    fb_summary summary;
    watch watching;
    FB_TRY(job_simulate(task, &scenario, &watching, &summary, err));
    FB_TRY(job_commit_result(task, err));
    if (argument(task->args, OPTION_JSON)) {
        print_summary_json(&(json){0}, NULL, &summary);
    } else {
        job_print_heading(task);
        print_events(&watching);
        print_summary(&summary);
        job_print_footing(task);
    }
    return report_if_asked(task->args, task->output, task->arena, err);
}

static fb_status run(const arguments *args, fb_arena *arena, fb_error *err)
{
    return job_do(args, FB_SCENARIO_FILE, run_scenario, arena, err);
}

const command run_command = {
    .name = "run",
    .operand = "SCENARIO",
    .purpose = "simulate, write NAME.h5 and print a summary",
    .details = "Simulates a scenario, given as a path or a built-in name. It writes the waveforms\n"
               "to NAME.h5 and prints a summary of the last period; peaks cover the whole run.\n\n"
               "  fluxbridge run rectifier\n"
               "  fluxbridge run rectifier --set load.resistance=0.5 --set speed=700rpm\n"
               "  fluxbridge run fault --set machine.magnet.arc=0.6 -o narrow.h5 --json\n",
    .options = TAKES(OPTION_SET) | TAKES(OPTION_OUTPUT) | TAKES(OPTION_REPORT) |
               TAKES(OPTION_JOBS) | TAKES(OPTION_JSON),
    .run = run,
};
