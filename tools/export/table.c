#include "tools/export/table.h"

#include "base/numbers.h"
#include "models/machine.h"
#include "sim/summary.h"

#include <string.h>

typedef struct planner {
    const fb_stored *stored;
    fb_arena *arena;
    result_table *table;
} planner;

static fb_status add_part(const planner *plan, const char *group, const char *member,
                          const char *heading, fb_error *err)
{
    result_table *table = plan->table;
    table_part part = {.name = fb_arena_print(plan->arena, "%s/%s", group, member),
                       .heading = heading};
    table->parts = fb_arena_grow(plan->arena, table->parts, (size_t)table->count, sizeof part);
    FB_TRY(fb_arena_check(plan->arena, err));
    FB_TRY(fb_stored_describe(plan->stored, part.name, plan->arena, &part.shape, err));
    if (part.shape.columns != 1 && part.shape.columns != FB_PHASES)
        return fb_fail(err, FB_BAD_INPUT, "%s: /%s has %d columns, where one or three belong",
                       fb_stored_path(plan->stored), part.name, part.shape.columns);
    table->parts[table->count++] = part;
    table->rows = part.shape.rows > table->rows ? part.shape.rows : table->rows;
    return FB_OK;
}

static bool is_among(const char *name, const char *const *names, int count)
{
    for (int k = 0; k < count; k++)
        if (strcmp(name, names[k]) == 0)
            return true;
    return false;
}

/* Adds the members that `order` names, in that order, and the others where it has "". */
static fb_status add_group(const planner *plan, const char *group, const char *const *order,
                           int length, fb_error *err)
{
    const char **names = NULL;
    int count = 0;
    FB_TRY(fb_stored_list(plan->stored, group, plan->arena, &names, &count, err));
    for (int place = 0; place < length; place++)
        for (int k = 0; k < count; k++)
            if (*order[place] ? strcmp(names[k], order[place]) == 0
                              : !is_among(names[k], order, length))
                FB_TRY(add_part(plan, group, names[k], names[k], err));
    return FB_OK;
}

static fb_status plan_waveforms(const planner *plan, fb_error *err)
{
    static const char *const ORDER[] = {"time",       "angle",        "speed",   "torque",
                                        "emf",        "flux_linkage", "current", "voltage",
                                        "dc_voltage", "dc_current",   "mode",    ""};
    FB_TRY(add_group(plan, "waveforms", ORDER, FB_COUNT(ORDER), err));
    return add_group(plan, "recorded", (const char *const[]){""}, 1, err);
}

/* What is no figure of the summary is a key or an objective, and comes first. */
static fb_status plan_points(const planner *plan, fb_error *err)
{
    const char *order[FB_FIGURE_COUNT + 4] = {"", [FB_FIGURE_COUNT + 1] = "violation", "feasible",
                                              "error"};
    for (fb_figure k = 0; k < FB_FIGURE_COUNT; k++)
        order[k + 1] = fb_figure_name_of(k).key;
    return add_group(plan, "points", order, FB_COUNT(order), err);
}

static fb_status plan_harmonics(const planner *plan, fb_error *err)
{
    return add_group(plan, "flux_linkage", (const char *const[]){"order", ""}, 2, err);
}

static fb_status plan_channel(const planner *plan, const char *member, fb_error *err)
{
    fb_arena *arena = plan->arena;
    const char *group = fb_arena_print(arena, "comparison/channels/%s", member);
    const char *name = fb_arena_print(arena, "comparison/channels/%s/name", member);
    const char *waveform = fb_arena_print(arena, "comparison/channels/%s/waveform", member);
    FB_TRY(fb_arena_check(arena, err));
    FB_TRY(fb_stored_text(plan->stored, name, arena, &name, err));
    FB_TRY(fb_stored_text(plan->stored, waveform, arena, &waveform, err));
    FB_TRY(add_part(plan, group, "time", fb_arena_print(arena, "%s time", name), err));
    FB_TRY(add_part(plan, group, "measured",
                    fb_arena_print(arena, "%s measured %s", name, waveform), err));
    return add_part(plan, group, "simulated",
                    fb_arena_print(arena, "%s simulated %s", name, waveform), err);
}

static fb_status plan_comparison(const planner *plan, fb_error *err)
{
    const char **members = NULL;
    int count = 0;
    FB_TRY(fb_stored_list(plan->stored, "comparison/channels", plan->arena, &members, &count, err));
    for (int k = 0; k < count; k++)
        FB_TRY(plan_channel(plan, members[k], err));
    return FB_OK;
}

/* The first group that the file has decides. */
static const struct {
    const char *group, *subject;
    fb_status (*plan)(const planner *plan, fb_error *err);
} kinds[] = {
    {"comparison", "measured and simulated waveforms", plan_comparison},
    {"points", "points", plan_points},
    {"waveforms", "waveforms", plan_waveforms},
    {"flux_linkage", "harmonics of the flux linkage", plan_harmonics},
};

fb_status table_plan(const fb_stored *stored, fb_arena *arena, result_table *table, fb_error *err)
{
    *table = (result_table){0};
    for (int k = 0; k < FB_COUNT(kinds) && table->count == 0; k++) {
        table->subject = kinds[k].subject;
        if (fb_stored_has(stored, kinds[k].group))
            FB_TRY(kinds[k].plan(&(planner){stored, arena, table}, err));
    }
    if (table->count == 0)
        return fb_fail(err, FB_BAD_INPUT, "'%s' holds no waveforms, points or comparison",
                       fb_stored_path(stored));
    return FB_OK;
}
