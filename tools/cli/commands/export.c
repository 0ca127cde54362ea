/* fluxbridge export */
#include "tools/export/export.h"
#include "base/words.h"
#include "sim/files/document.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/job.h"
#include "tools/cli/print/json.h"
#include "tools/cli/team.h"
#include "tools/cli/watch.h"

#include <string.h>

static bool names_a_result(const char *operand)
{
    const char *ending = strrchr(operand, '.');
    return fb_is_hdf5(operand) || (ending && fb_text_same(ending, ".h5"));
}

static fb_status choose_format(const arguments *args, const export_format **format, fb_error *err)
{
    const char *path = argument(args, OPTION_OUTPUT);
    if (!path)
        return fb_fail(err, FB_BAD_INPUT,
                       "'export' needs a file to write: -o FILE.csv for a table or a flux map, "
                       "FILE.cir for SPICE, FILE.yaml for a lumped machine, or FILE.vtk for the "
                       "field");
    FB_TRY(export_find_format(path, format, err));
    const bool mapped = argument(args, OPTION_FLUX_MAP) || argument(args, OPTION_CURRENT) ||
                        argument(args, OPTION_GRID);
    if (mapped && *format != &csv_format)
        return fb_fail(err, FB_BAD_INPUT,
                       "--flux-map, --current and --grid are for a flux map; name a .csv file");
    if (*format == &csv_format && (mapped || !names_a_result(args->operand)))
        *format = &flux_map_format;
    if (*format == &csv_format && argument(args, OPTION_SET))
        return fb_fail(err, FB_BAD_INPUT,
                       "--set cannot change the figures of a result; run it again with that "
                       "setting, and export the new one");
    if (*format != &spice_format && argument(args, OPTION_SPEED))
        fputs("fluxbridge: note: --speed changes only a .cir file.\n", stderr);
    return FB_OK;
}

static void print_outcome(const job *task, const char *content)
{
    if (!argument(task->args, OPTION_JSON)) {
        printf("Wrote %s: %s\n", task->output, content);
        return;
    }
    json out = {0};
    json_open(&out, NULL, '{');
    json_text(&out, "file", task->output);
    json_text(&out, "content", content);
    json_close(&out, '}');
}

static fb_status export_from(job *task, const fb_stored *stored, const export_format *format,
                             fb_error *err)
{
    const char *const *settings = task->args->values[OPTION_SET];
    FB_TRY(stored ? fb_stored_input(stored, FB_ANY_FILE, settings, task->arena, &task->input, err)
                  : fb_document_load(task->args->operand, FB_ANY_FILE, settings, task->arena,
                                     &task->input, err));
    FB_TRY(job_name_output(task, format->ending, err));
    const export_source from = {
        .input = task->input,
        .stored = stored,
        .options = {argument(task->args, OPTION_SPEED), argument(task->args, OPTION_CURRENT),
                    argument(task->args, OPTION_GRID)},
        .threads = team_threads(task->args),
        .arena = task->arena,
        .check_interrupt = check_interrupt,
    };
    const char *content = NULL;
    FB_TRY(export_file(format, from, task->output, &content, err));
    print_outcome(task, content);
    return FB_OK;
}

static fb_status export_operand(const arguments *args, fb_arena *arena, fb_error *err)
{
    const export_format *format = NULL;
    FB_TRY(choose_format(args, &format, err));
    fb_stored *stored = NULL;
    if (names_a_result(args->operand))
        FB_TRY(fb_stored_open(args->operand, &stored, err));
    const fb_status status = export_from(&(job){.args = args, .arena = arena}, stored, format, err);
    fb_stored_close(stored);
    return status;
}

const command export_command = {
    .name = "export",
    .operand = "RESULT|MACHINE",
    .purpose = "write a table, a field, a SPICE subcircuit or a flux map",
    .details =
        "Writes the file that -o names, in the format of its ending. A scenario or a result\n"
        "may stand for its machine.\n\n"
        "  .csv   of a result: its waveforms, points or comparison\n"
        "         of a machine: flux linkage and torque over d-q current and angle\n"
        "  .cir   the SPICE subcircuit 'machine', with pins a b c n, at --speed\n"
        "  .yaml  the machine's constants, as a lumped machine\n"
        "  .vtk   the field of a machine at no load, or at a result's last sample\n\n"
        "  fluxbridge export rectifier.h5 -o rectifier.csv\n"
        "  fluxbridge export afpm-300kw --speed 1400rpm -o generator.cir\n"
        "  fluxbridge export ipm --current 60A --grid 13x13x31 -o map.csv\n"
        "  fluxbridge export afpm-300kw --set magnet.arc=0.6 -o field.vtk\n",
    .options = TAKES(OPTION_SPEED) | TAKES(OPTION_FLUX_MAP) | TAKES(OPTION_CURRENT) |
               TAKES(OPTION_GRID) | TAKES(OPTION_SET) | TAKES(OPTION_OUTPUT) | TAKES(OPTION_JOBS) |
               TAKES(OPTION_JSON),
    .run = export_operand,
};
