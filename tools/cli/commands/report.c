/* fluxbridge report, fluxbridge plot, and --report */
#include "tools/cli/commands/report.h"

#include "base/words.h"
#include "sim/files/output.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/print/json.h"
#include "tools/cli/watch.h"
#include "tools/report/report.h"

#include <stdio.h>
#include <string.h>

static bool ends_with(const char *path, const char *ending)
{
    const char *dot = strrchr(path, '.');
    return dot && fb_text_same(dot, ending);
}

const char *beside_result(const char *result, const char *ending, fb_arena *arena)
{
    const size_t length = strlen(result) - (ends_with(result, ".h5") ? strlen(".h5") : 0);
    return fb_arena_print(arena, "%.*s%s", (int)length, result, ending);
}

static fb_status show_result(const arguments *args, const char *result, report_format format,
                             const char *output, fb_arena *arena, fb_error *err)
{
    FB_TRY(fb_arena_check(arena, err));
    if (fb_same_file(result, output))
        return fb_fail(err, FB_BAD_INPUT, "'%s' is the result itself; name another file with -o",
                       output);
    sheet described;
    FB_TRY(report_describe(result, argument(args, OPTION_PANELS), arena, &described, err));
    catch_interrupts();
    FB_TRY(report_write(&described, format, output, err));
    if (!argument(args, OPTION_JSON))
        printf("Wrote %s\n", output);
    return FB_OK;
}

fb_status report_beside(const arguments *args, const char *result, fb_arena *arena, fb_error *err)
{
    return show_result(args, result, REPORT_HTML, beside_result(result, ".html", arena), arena,
                       err);
}

fb_status report_if_asked(const arguments *args, const char *result, fb_arena *arena, fb_error *err)
{
    return result && argument(args, OPTION_REPORT) ? report_beside(args, result, arena, err)
                                                   : FB_OK;
}

static fb_status show_operand(const arguments *args, report_format format, const char *ending,
                              fb_arena *arena, fb_error *err)
{
    const char *named = argument(args, OPTION_OUTPUT);
    const char *output = named ? named : beside_result(args->operand, ending, arena);
    FB_TRY(show_result(args, args->operand, format, output, arena, err));
    if (argument(args, OPTION_JSON)) {
        json out = {0};
        json_open(&out, NULL, '{');
        json_text(&out, "file", output);
        json_close(&out, '}');
    }
    return FB_OK;
}

static fb_status report(const arguments *args, fb_arena *arena, fb_error *err)
{
    const char *named = argument(args, OPTION_OUTPUT);
    if (named && !ends_with(named, ".html") && !ends_with(named, ".htm"))
        return fb_fail(err, FB_BAD_INPUT,
                       "-o %s: end the name with .html; 'fluxbridge plot' makes SVG and PNG",
                       named);
    return show_operand(args, REPORT_HTML, ".html", arena, err);
}

static fb_status plot(const arguments *args, fb_arena *arena, fb_error *err)
{
    const char *named = argument(args, OPTION_OUTPUT);
    const bool png = named && ends_with(named, ".png");
    if (named && !png && !ends_with(named, ".svg"))
        return fb_fail(err, FB_BAD_INPUT,
                       "-o %s: end the name with .svg or .png; 'fluxbridge report' makes HTML",
                       named);
    return show_operand(args, png ? REPORT_PNG : REPORT_SVG, ".svg", arena, err);
}

const command report_command = {
    .name = "report",
    .operand = "RESULT",
    .purpose = "write a page of a result's figures and pictures",
    .details = "Writes one HTML file, with zoom and a read-out, that works offline. By default it\n"
               "is NAME.html, beside the result file.\n\n"
               "  fluxbridge report rectifier.h5\n",
    .options = TAKES(OPTION_OUTPUT) | TAKES(OPTION_PANELS) | TAKES(OPTION_JSON),
    .run = report,
};

const command plot_command = {
    .name = "plot",
    .operand = "RESULT",
    .purpose = "draw a result as SVG or PNG",
    .details = "Draws the panels of a result's report in one picture, as SVG or PNG according to\n"
               "its name. By default it is NAME.svg, beside the result file.\n\n"
               "  fluxbridge plot rectifier.h5 -o rectifier.png\n"
               "  fluxbridge plot rectifier.h5 --panels current,conduction -o bridge.svg\n",
    .options = TAKES(OPTION_OUTPUT) | TAKES(OPTION_PANELS) | TAKES(OPTION_JSON),
    .run = plot,
};
