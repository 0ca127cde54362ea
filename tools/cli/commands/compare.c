/* fluxbridge compare */
#include "sim/files/comparison_file.h"
#include "sim/files/output.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/report.h"
#include "tools/cli/job.h"
#include "tools/cli/print/comparison.h"
#include "tools/cli/traces.h"
#include "tools/cli/watch.h"

#include <gsl/gsl_errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* PATH or PATH=LOW:HIGH, where either bound may be left out. */
static fb_status read_unknown(const char *text, fb_arena *arena, fb_unknown *unknown, fb_error *err)
{
    char *path = fb_arena_print(arena, "%s", text);
    FB_TRY(fb_arena_check(arena, err));
    char *equals = strchr(path, '='), *colon = equals ? strchr(equals, ':') : NULL;
    *unknown = (fb_unknown){.path = path};
    if (!equals)
        return FB_OK;
    if (!colon)
        return fb_fail(
            err, FB_BAD_INPUT,
            "--fit %s: bounds are written PATH=LOW:HIGH; a first value is given with --set", text);
    *equals = *colon = '\0';
    unknown->least = equals + 1;
    unknown->most = colon + 1;
    return FB_OK;
}

static fb_status read_unknowns(const arguments *args, fb_arena *arena, fb_comparison *comparison,
                               fb_error *err)
{
    const char **texts = args->values[OPTION_FIT];
    while (texts[comparison->unknown_count])
        comparison->unknown_count++;
    comparison->unknowns = FB_NEW(arena, fb_unknown, comparison->unknown_count);
    FB_TRY(fb_arena_check(arena, err));
    for (int k = 0; k < comparison->unknown_count; k++)
        FB_TRY(read_unknown(texts[k], arena, &comparison->unknowns[k], err));
    return FB_OK;
}

static fb_status read_limit(const arguments *args, double *limit, fb_error *err)
{
    const char *text = argument(args, OPTION_LIMIT);
    *limit = INFINITY;
    if (text && (fb_quantity_parse(text, FB_NUMBER, limit, err) != FB_OK || *limit < 0.0))
        return fb_fail(err, FB_BAD_INPUT,
                       "--limit %s: give the largest error that passes, such as 0.05 or 5%%", text);
    return FB_OK;
}

static fb_status save_scenario(const job *task, const char *path, fb_error *err)
{
    char *text;
    FB_TRY(fb_tree_write(task->input, task->arena, &text, err));
    return fb_output_text(path, text, task->arena, err);
}

static fb_status keep(job *task, const fb_comparison *comparison, fb_error *err)
{
    task->input = comparison->input;
    if (task->output) {
        FB_TRY(fb_result_create(task->output, task->input, &task->result, err));
        FB_TRY(fb_result_put_comparison(task->result, comparison, task->arena, err));
    }
    FB_TRY(job_commit_result(task, err));
    const char *saved = argument(task->args, OPTION_SAVE);
    return saved ? save_scenario(task, saved, err) : FB_OK;
}

static fb_status judge(const fb_comparison *comparison, double limit, fb_error *err)
{
    const fb_trace *worst = comparison->traces;
    for (int k = 1; k < comparison->trace_count; k++)
        worst = comparison->traces[k].error > worst->error ? &comparison->traces[k] : worst;
    if (worst->error <= limit)
        return FB_OK;
    return fb_fail(err, FB_UNMET, "the error of %s is %.3g %%, over the limit of %.3g %%",
                   worst->name, 100 * worst->error, 100 * limit);
}

/* No output may take the place of a capture, which cannot be made again. */
static fb_status check_outputs(const job *task, fb_error *err)
{
    const char *const outputs[] = {task->output, argument(task->args, OPTION_SAVE)};
    for (int k = 0; k < 2; k++) {
        for (const char **path = task->args->more_operands; outputs[k] && *path; path++)
            if (fb_same_file(outputs[k], *path))
                return fb_fail(err, FB_BAD_INPUT, "'%s' is a capture; name another file to write",
                               outputs[k]);
        if (outputs[k])
            FB_TRY(fb_output_check(outputs[k], task->arena, err));
    }
    return FB_OK;
}

static fb_status compare_captures(job *task, fb_error *err)
{
    fb_comparison comparison = {0};
    double limit;
    FB_TRY(read_limit(task->args, &limit, err));
    FB_TRY(read_unknowns(task->args, task->arena, &comparison, err));
    FB_TRY(read_traces(task->args, task->arena, &comparison, err));
    FB_TRY(job_name_output(task, "-compare.h5", err));
    FB_TRY(check_outputs(task, err));

    gsl_set_error_handler_off(); /* its own would abort */
    watch watching;
    const fb_observer observer = watch_begin(&watching, (fb_observer){0});
    watching.waiting = "Comparing";
    const fb_status status =
        fb_compare_traces(task->input, &observer, task->arena, &comparison, err);
    watch_end(&watching);
    FB_TRY(status);
    FB_TRY(keep(task, &comparison, err));

    if (argument(task->args, OPTION_JSON)) {
        print_comparison_json(&comparison);
    } else {
        job_print_heading(task);
        print_comparison(&comparison);
        job_print_footing(task);
    }
    fflush(stdout);
    for (int k = 0; k < comparison.warning_count; k++)
        fprintf(stderr, "fluxbridge: warning: %s\n", comparison.warnings[k]);
    FB_TRY(report_if_asked(task->args, task->output, task->arena, err));
    return judge(&comparison, limit, err);
}

static fb_status compare(const arguments *args, fb_arena *arena, fb_error *err)
{
    return job_do_without_machine(args, FB_SCENARIO_FILE, compare_captures, arena, err);
}

const command compare_command = {
    .name = "compare",
    .operand = "SCENARIO",
    .more_operands = "CAPTURE...",
    .purpose = "lay a scenario over oscilloscope captures, score it and fit it",
    .details =
        "Finds the captures' frequency, runs the scenario (or a result file's) at that speed,\n"
        "aligns the two and gives each channel's error. It writes NAME-compare.h5.\n\n"
        "  fluxbridge compare rectifier bench.csv --map CH1=current.a --probe CH1=100\n"
        "  fluxbridge compare mine.yaml ch1.csv ch2.csv --map CH1=voltage.ab CH2=dc_voltage \\\n"
        "      --fit cable.inductance --fit machine.magnet.remanence=1:1.3 --save fitted.yaml\n",
    .options = TAKES(OPTION_MAP) | TAKES(OPTION_PROBE) | TAKES(OPTION_FIT) | TAKES(OPTION_LIMIT) |
               TAKES(OPTION_SAVE) | TAKES(OPTION_INTERVAL) | TAKES(OPTION_SET) |
               TAKES(OPTION_OUTPUT) | TAKES(OPTION_REPORT) | TAKES(OPTION_JOBS) |
               TAKES(OPTION_JSON),
    .run = compare,
};
