/* fluxbridge machine */
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/report.h"
#include "tools/cli/job.h"
#include "tools/cli/print/figures.h"

static fb_status describe_machine(job *task, fb_error *err)
{
    FB_TRY(job_open_result(task, "-machine.h5", err));
    fb_datasheet sheet;
    FB_TRY(fb_datasheet_make(task->machine, task->arena, &sheet, err));
    if (task->result)
        FB_TRY(fb_result_put_datasheet(task->result, &sheet, err));
    FB_TRY(job_commit_result(task, err));
    if (argument(task->args, OPTION_JSON)) {
        print_datasheet_json(&sheet);
    } else {
        job_print_heading(task);
        print_datasheet(&sheet);
        job_print_footing(task);
    }
    return report_if_asked(task->args, task->output, task->arena, err);
}

static fb_status machine(const arguments *args, fb_arena *arena, fb_error *err)
{
    return job_do(args, FB_MACHINE_FILE, describe_machine, arena, err);
}

const command machine_command = {
    .name = "machine",
    .operand = "MACHINE",
    .purpose = "print a machine's constants, winding, cogging and masses",
    .details = "Prints the constants of a machine, given as a path or a built-in name, and writes\n"
               "them to NAME-machine.h5. They hold at zero current, for one phase, end windings\n"
               "included.\n\n"
               "  fluxbridge machine afpm-300kw\n"
               "  fluxbridge machine afpm-300kw --set magnet.arc=0.6 --json\n",
    .options = TAKES(OPTION_SET) | TAKES(OPTION_OUTPUT) | TAKES(OPTION_REPORT) |
               TAKES(OPTION_JOBS) | TAKES(OPTION_JSON),
    .run = machine,
};
