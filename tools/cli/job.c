#include "tools/cli/job.h"

#include "models/catalogue.h"
#include "sim/files/document.h"
#include "sim/files/output.h"
#include "sim/files/stored.h"
#include "sim/run.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

fb_status job_load(const job *task, fb_file_kind kind, const char *const *settings, fb_node **root,
                   fb_error *err)
{
    const char *source = task->args->operand;
    if (!fb_is_hdf5(source))
        return fb_document_load(source, kind, settings, task->arena, root, err);
    fb_stored *stored;
    FB_TRY(fb_stored_open(source, &stored, err));
    const fb_status status = fb_stored_input(stored, kind, settings, task->arena, root, err);
    fb_stored_close(stored);
    return status;
}

static fb_status load_input(job *task, fb_file_kind kind, fb_error *err)
{
    return job_load(task, kind, task->args->values[OPTION_SET], &task->input, err);
}

static fb_status work_and_release(job *task, job_work *work, fb_error *err)
{
    const fb_status status = work(task, err);
    fb_result_free(task->result);
    fb_machine_free(task->machine);
    return status;
}

fb_status job_do(const arguments *args, fb_file_kind kind, job_work *work, fb_arena *arena,
                 fb_error *err)
{
    job task = {.args = args, .arena = arena};
    FB_TRY(load_input(&task, kind, err));
    fb_node *machine = kind == FB_MACHINE_FILE ? task.input : fb_tree_find(task.input, "machine");
    FB_TRY(fb_machine_build(machine, &task.machine, err));
    return work_and_release(&task, work, err);
}

fb_status job_do_without_machine(const arguments *args, fb_file_kind kind, job_work *work,
                                 fb_arena *arena, fb_error *err)
{
    job task = {.args = args, .arena = arena};
    FB_TRY(load_input(&task, kind, err));
    return work_and_release(&task, work, err);
}

static const char *default_output(const job *task, const char *ending)
{
    const char *slash = strrchr(task->input->file, '/');
    const char *name = slash ? slash + 1 : task->input->file;
    const char *dot = strrchr(name, '.');
    /* What begins with a digit is part of the name, as in wind-2.4m. */
    const bool extension = dot && dot != name && !isdigit((unsigned char)dot[1]);
    const size_t length = extension ? (size_t)(dot - name) : strlen(name);
    return fb_arena_print(task->arena, "%.*s%s", (int)length, name, ending);
}

fb_status job_spare_inputs(const job *task, const char *output, fb_error *err)
{
    if (fb_document_comes_from(task->input, output))
        return fb_fail(err, FB_BAD_INPUT, "'%s' is an input; name another result file with -o",
                       output);
    return FB_OK;
}

fb_status job_name_output(job *task, const char *ending, fb_error *err)
{
    const char *named = argument(task->args, OPTION_OUTPUT);
    task->output = named ? named : default_output(task, ending);
    FB_TRY(fb_arena_check(task->arena, err));
    catch_interrupts();
    if (strcmp(task->output, "/dev/null") == 0)
        task->output = NULL;
    if (!task->output && argument(task->args, OPTION_REPORT))
        return fb_fail(err, FB_BAD_INPUT, "--report needs a result file; name one with -o");
    return task->output ? job_spare_inputs(task, task->output, err) : FB_OK;
}

fb_status job_open_result(job *task, const char *ending, fb_error *err)
{
    FB_TRY(job_name_output(task, ending, err));
    if (!task->output)
        return FB_OK;
    FB_TRY(fb_result_create(task->output, task->input, &task->result, err));
    if (task->machine && task->machine->linear)
        fb_result_use_linear_units(task->result);
    return FB_OK;
}

fb_status job_simulate(job *task, const fb_scenario *scenario, watch *watching, fb_summary *summary,
                       fb_error *err)
{
    fb_observer recorder = {0};
    if (task->result) {
        FB_TRY(fb_result_add_probes(task->result, &scenario->netlist, err));
        FB_TRY(fb_result_observe(task->result, &recorder, err));
    }
    const fb_observer observer = watch_begin(watching, recorder);
    const fb_status status = fb_run(scenario, &observer, summary, err);
    watch_end(watching);
    if (status != FB_OK || !task->result)
        return status;
    return fb_result_put_summary(task->result, summary, err);
}

fb_status job_commit_result(job *task, fb_error *err)
{
    FB_TRY(check_interrupt(err));
    return task->result ? fb_result_commit(task->result, err) : FB_OK;
}

void job_print_heading(const job *task)
{
    const fb_node *description = fb_tree_find(task->input, "description");
    const char *text = description ? description->text : task->input->file;
    /* Up to the first line end, or any other character that would steer the terminal. */
    int length = 0;
    while ((unsigned char)text[length] >= ' ')
        length++;
    printf("%.*s\n", length, text);
    const char **settings = task->args->values[OPTION_SET];
    for (int k = 0; settings[k]; k++)
        printf("%s%s%s", k ? ", " : "with ", settings[k], settings[k + 1] ? "" : "\n");
    putchar('\n');
}

void job_print_footing(const job *task)
{
    if (task->output)
        printf("\nWrote %s\n", task->output);
}
