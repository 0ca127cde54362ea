/* fluxbridge core */
#include "models/core/core.h"
#include "base/numbers.h"
#include "models/core/separation.h"
#include "sim/files/h5.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/job.h"
#include "tools/cli/print/json.h"

#include <stdio.h>

/* NAN where it does not apply. */
typedef struct core_figure {
    const char *key, *title;
    double value;
    fb_dimension dimension;
    const char *after;
} core_figure;

static fb_status put_figures(fb_result *result, int count, const core_figure *figures,
                             fb_error *err)
{
    fb_h5 *h5 = fb_result_h5(result);
    fb_h5_group(h5, "summary");
    for (int k = 0; k < count; k++) {
        char name[64];
        snprintf(name, sizeof name, "summary/%s", figures[k].key);
        fb_h5_scalar(h5, name, H5T_NATIVE_DOUBLE, &figures[k].value,
                     fb_dimension_unit(figures[k].dimension));
    }
    return fb_h5_check(h5, err);
}

static void print_figures(const job *task, int count, const core_figure *figures)
{
    if (argument(task->args, OPTION_JSON)) {
        json out = {0};
        json_open(&out, NULL, '{');
        for (int k = 0; k < count; k++)
            json_number(&out, figures[k].key, figures[k].value);
        json_close(&out, '}');
        return;
    }
    job_print_heading(task);
    for (const core_figure *at = figures; at < figures + count; at++)
        if (!isnan(at->value))
            printf("  %-18s%s %s\n", at->title, fb_quantity_label(at->value, at->dimension).text,
                   at->after);
    job_print_footing(task);
}

static fb_status describe_core(job *task, fb_error *err)
{
    fb_core_def def;
    FB_TRY(fb_core_read(task->input, &def, err));
    fb_separation fit = {{NAN, NAN, NAN, NAN}, NAN};
    if (def.measured)
        FB_TRY(fb_separate_losses(def.measured, def.frequency, &fit, err));
    FB_TRY(job_open_result(task, "-core.h5", err));
    fb_core_losses losses;
    FB_TRY(fb_core_solve(&def, &losses, err));
    const core_figure figures[] = {
        {"cross_lamination_loss", "Cross-lamination", losses.cross_lamination, FB_POWER,
         "from the flux that curvature sends across the strip"},
        {"closed_form_loss", "", fb_core_closed_form(&def), FB_POWER, "by the closed form"},
        {"classical_loss", "Classical", losses.classical, FB_POWER,
         "from the flux along the strip"},
        {"skin_depth", "Skin depth", fb_core_skin_depth(&def), FB_LENGTH, "at the flat faces"},
        {"measured_cross_lamination_loss", "Measured", fit.part[FB_CROSS_LAMINATION_PART], FB_POWER,
         "cross-lamination"},
        {"measured_hysteresis_loss", "", fit.part[FB_HYSTERESIS_PART], FB_POWER, "hysteresis"},
        {"measured_excess_loss", "", fit.part[FB_EXCESS_PART], FB_POWER, "excess"},
        {"measured_classical_loss", "", fit.part[FB_CLASSICAL_PART], FB_POWER, "classical"},
        {"measured_misfit", "", fit.misfit, FB_NUMBER, "RMS relative error of this fit"},
    };
    if (task->result)
        FB_TRY(put_figures(task->result, FB_COUNT(figures), figures, err));
    FB_TRY(job_commit_result(task, err));
    print_figures(task, FB_COUNT(figures), figures);
    return FB_OK;
}

static fb_status core(const arguments *args, fb_arena *arena, fb_error *err)
{
    return job_do_without_machine(args, FB_CORE_FILE, describe_core, arena, err);
}

const command core_command = {
    .name = "core",
    .operand = "CORE",
    .purpose = "find the eddy losses of an axial machine's wound core",
    .details = "Prints the eddy losses of a strip-wound core in a rotating field, and writes them\n"
               "to NAME-core.h5. Losses measured at several frequencies are split into parts.\n\n"
               "  fluxbridge core wound-core\n"
               "  fluxbridge core wound-core --set poles=4 --set depth=50mm --json\n",
    .options = TAKES(OPTION_SET) | TAKES(OPTION_OUTPUT) | TAKES(OPTION_JOBS) | TAKES(OPTION_JSON),
    .run = core,
};
