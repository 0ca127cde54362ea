/* fluxbridge sweep, and fluxbridge regulation */
#include "sim/batch/sweep/sweep.h"
#include "base/words.h"
#include "tools/cli/batch.h"
#include "tools/cli/commands/commands.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_POINTS = 20 };

/* `extra` is one more setting, or NULL. */
static fb_status load(const job *task, const char *extra, fb_node **root, fb_error *err)
{
    const char **given = task->args->values[OPTION_SET];
    size_t count = 0;
    while (given[count])
        count++;
    const char **settings = FB_NEW(task->arena, const char *, count + 2);
    FB_TRY(fb_arena_check(task->arena, err));
    memcpy((void *)settings, (const void *)given, count * sizeof *given);
    settings[count] = extra;
    return job_load(task, FB_SCENARIO_FILE, settings, root, err);
}

/* Names of machines become the machines themselves, each with what --set changes in it. */
static fb_status take_in_machines(const job *task, fb_axis *axis, fb_error *err)
{
    for (int k = 0; axis->nodes && k < axis->count; k++) {
        fb_node *root;
        FB_TRY(load(task, fb_arena_print(task->arena, "machine=%s", axis->texts[k]), &root, err));
        axis->nodes[k] = fb_tree_find(root, "machine");
    }
    return FB_OK;
}

static fb_status add_axis(const job *task, const char *word, fb_grid *grid, fb_error *err)
{
    const char *equals = strchr(word, '=');
    if (!equals)
        return fb_fail(err, FB_BAD_INPUT,
                       "--vary %s: write PATH=VALUES, such as load.resistance=1,2,5", word);
    const char *path = fb_arena_print(task->arena, "%.*s", (int)(equals - word), word);
    FB_TRY(fb_arena_check(task->arena, err));
    fb_axis axis;
    FB_TRY(fb_axis_read(path, equals + 1, "--vary", task->arena, &axis, err));
    if (fb_text_same(axis.path, "machine"))
        FB_TRY(take_in_machines(task, &axis, err));
    return fb_grid_add(grid, &axis, err);
}

static fb_status begin_grid(batch *self, fb_grid *grid, fb_error *err)
{
    FB_TRY(load(&self->task, NULL, &self->task.input, err));
    grid->arena = self->task.arena;
    grid->base = self->task.input;
    self->work = &grid->work;
    return FB_OK;
}

static fb_status prepare_sweep(batch *self, fb_error *err)
{
    fb_grid *grid = self->context;
    const char **words = self->task.args->values[OPTION_VARY];
    if (!*words)
        return fb_fail(err, FB_BAD_INPUT,
                       "'sweep' needs something to vary, as in --vary load.resistance=1,2,5");
    double points = 1.0;
    for (const char **word = words; *word; word++)
        points *= strchr(*word, '=') ? fb_axis_size(strchr(*word, '=') + 1, self->task.arena) : 1.0;
    FB_TRY(fb_grid_check_size(points, "--vary", err));
    FB_TRY(begin_grid(self, grid, err));
    for (; *words; words++)
        FB_TRY(add_axis(&self->task, *words, grid, err));
    FB_TRY(fb_sweep_prepare(grid, err));
    self->task.input = grid->input;
    return FB_OK;
}

static fb_status read_currents(const arguments *args, fb_regulation *curve, fb_error *err)
{
    const char *to = argument(args, OPTION_TO), *points = argument(args, OPTION_POINTS);
    if (!to)
        return fb_fail(err, FB_BAD_INPUT,
                       "'regulation' needs the current to go up to, as in --to 400A");
    if (fb_quantity_parse(to, FB_CURRENT, &curve->most_current, err) != FB_OK)
        return fb_fail_within(err, FB_BAD_INPUT, "--to");
    if (curve->most_current <= 0.0)
        return fb_fail(err, FB_BAD_INPUT, "--to %s: give a current of more than 0", to);
    char *end = NULL;
    const long count = points ? strtol(points, &end, 10) : DEFAULT_POINTS;
    if ((end && *end) || count < 2 || count > FB_MOST_POINTS)
        return fb_fail(err, FB_BAD_INPUT, "--points %s: give a whole number from 2 to %d", points,
                       FB_MOST_POINTS);
    curve->points = (int)count;
    return FB_OK;
}

static fb_status add_speeds(const char *speeds, fb_grid *grid, fb_error *err)
{
    fb_axis axis;
    FB_TRY(fb_axis_read("speed", speeds, "--speeds", grid->arena, &axis, err));
    for (int k = 0; k < axis.count; k++) {
        const bool linear = fb_quantity_has_unit(axis.texts[k], FB_LINEAR_SPEED);
        double speed;
        if (fb_quantity_parse(axis.texts[k], linear ? FB_LINEAR_SPEED : FB_ROTARY_SPEED, &speed,
                              err) != FB_OK)
            return fb_fail_within(err, FB_BAD_INPUT, "--speeds");
        if (speed == 0.0)
            return fb_fail(err, FB_BAD_INPUT, "--speeds: a machine at rest has no curve");
    }
    return fb_grid_add(grid, &axis, err);
}

static fb_status prepare_regulation(batch *self, fb_error *err)
{
    fb_regulation *curve = self->context;
    FB_TRY(read_currents(self->task.args, curve, err));
    FB_TRY(begin_grid(self, &curve->grid, err));
    const char *speeds = argument(self->task.args, OPTION_SPEEDS);
    const double curves = speeds ? fb_axis_size(speeds, self->task.arena) : 1.0;
    FB_TRY(fb_grid_check_size(curves * curve->points, speeds ? "--points and --speeds" : "--points",
                              err));
    if (speeds)
        FB_TRY(add_speeds(speeds, &curve->grid, err));
    FB_TRY(fb_regulation_prepare(curve, err));
    self->task.input = curve->grid.input;
    if (curve->simplified)
        self->note = "A curve is of steady states at a held speed, so the scenario's events and "
                     "shaft are left out.";
    return FB_OK;
}

static fb_status sweep(const arguments *args, fb_arena *arena, fb_error *err)
{
    fb_grid grid = {0};
    batch self = {.task = {.args = args, .arena = arena}, .ending = "-sweep.h5", .context = &grid};
    const fb_status status = batch_do(&self, prepare_sweep, err);
    fb_grid_release(&grid);
    return status;
}

static fb_status regulation(const arguments *args, fb_arena *arena, fb_error *err)
{
    fb_regulation curve = {0};
    batch self = {
        .task = {.args = args, .arena = arena}, .ending = "-regulation.h5", .context = &curve};
    const fb_status status = batch_do(&self, prepare_regulation, err);
    fb_grid_release(&curve.grid);
    return status;
}

const command sweep_command = {
    .name = "sweep",
    .operand = "SCENARIO",
    .purpose = "run every combination of some keys' values",
    .details = "Runs a scenario for every combination of the values given, prints a table and\n"
               "writes NAME-sweep.h5. VALUES is a,b,c or FROM:TO:COUNT[:log].\n\n"
               "  fluxbridge sweep rectifier --vary load.resistance=100:0.05:40:log\n"
               "  fluxbridge sweep rectifier --vary machine.magnet.arc=0.6:0.9:7 \\\n"
               "      --vary speed=700rpm,1400rpm\n",
    .options = TAKES(OPTION_VARY) | BATCH_OPTIONS,
    .run = sweep,
};

const command regulation_command = {
    .name = "regulation",
    .operand = "SCENARIO",
    .purpose = "find the voltage against the load current",
    .details = "Finds the steady state at evenly spaced load currents from zero, by varying\n"
               "load.resistance: DC for a rectifier, RMS for a balanced load. It prints a table\n"
               "and writes NAME-regulation.h5.\n\n"
               "  fluxbridge regulation rectifier --to 400A\n"
               "  fluxbridge regulation balanced --to 320A --points 9 --speeds 700rpm,1400rpm\n",
    .options = TAKES(OPTION_TO) | TAKES(OPTION_POINTS) | TAKES(OPTION_SPEEDS) | BATCH_OPTIONS,
    .run = regulation,
};
