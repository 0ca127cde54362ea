#include "sim/batch/sweep/grid.h"

#include "base/memory.h"
#include "base/words.h"

#include <string.h>

enum {
    MOST_PROBES = 256,
    PROBES_OF_A_KEY = 8,
    PROBE_STRIDE = 15485863, /* a prime above any count, so that probes scatter and never repeat */
    LONGEST_CHAIN = 50,
    CHAINS_WANTED = 12,
    BRIEF_BATCH = 400,
    MACHINES_AT_ONCE = 8
};

fb_status fb_grid_check_size(double points, const char *origin, fb_error *err)
{
    if (points > FB_MOST_POINTS)
        return fb_fail(err, FB_BAD_INPUT, "%s: that makes %.0f points, and the limit is %d", origin,
                       points, FB_MOST_POINTS);
    if (fb_memory_check(points, "points", FB_FIGURE_COUNT * sizeof(double), err) != FB_OK)
        return fb_fail_within(err, FB_BAD_INPUT, "%s", origin);
    return FB_OK;
}

fb_status fb_grid_add(fb_grid *grid, const fb_axis *axis, fb_error *err)
{
    if (grid->axis_count == FB_MOST_AXES)
        return fb_fail(err, FB_BAD_INPUT, "at most %d keys can be varied", FB_MOST_AXES);
    for (const fb_axis *other = grid->axes; other < grid->axes + grid->axis_count; other++) {
        if (fb_text_same(other->path, axis->path))
            return fb_fail(err, FB_BAD_INPUT, "%s: %s is varied twice; give its values in one list",
                           axis->origin, axis->path);
    }
    grid->axes[grid->axis_count++] = *axis;
    return FB_OK;
}

static int depth_of(const char *path)
{
    int depth = 0;
    for (; *path; path++)
        depth += *path == '.';
    return depth;
}

/* A section is set before the keys within it, in whatever order they were given. */
static fb_status make_tree(const fb_grid *grid, int index, fb_arena *arena, fb_node **root,
                           fb_error *err)
{
    *root = fb_tree_copy(grid->base, arena);
    FB_TRY(fb_arena_check(arena, err));
    for (int depth = 0, left = grid->axis_count; left > 0; depth++)
        for (int a = 0; a < grid->axis_count; a++)
            if (depth_of(grid->axes[a].path) == depth) {
                FB_TRY(fb_axis_apply(&grid->axes[a], fb_grid_place(grid, index, a), *root, err));
                left--;
            }
    return FB_OK;
}

static int machine_number(const fb_grid *grid, int index)
{
    int number = 0;
    for (int a = 0; a < grid->axis_count; a++)
        if (grid->axes[a].of_machine)
            number = number * grid->axes[a].count + fb_grid_place(grid, index, a);
    return number;
}

static fb_status open_in(fb_grid *grid, int index, fb_arena *arena, fb_case *one, fb_error *err)
{
    *one = (fb_case){.machine_number = machine_number(grid, index)};
    FB_TRY(make_tree(grid, index, arena, &one->root, err));
    return fb_depot_borrow(&grid->depot, one->machine_number, fb_tree_find(one->root, "machine"),
                           &one->machine, err);
}

fb_status fb_case_open(fb_grid *grid, int index, fb_case *one, fb_error *err)
{
    return open_in(grid, index, &one->arena, one, err);
}

void fb_case_close(fb_grid *grid, fb_case *one)
{
    if (one->machine)
        fb_depot_return(&grid->depot, one->machine_number);
    fb_arena_free(&one->arena);
}

static fb_status probe(fb_grid *grid, int index, fb_error *err)
{
    /* Only a machine that is built afresh writes its defaults into the tree. */
    fb_depot_clear(&grid->depot);
    fb_case one;
    fb_scenario scenario;
    fb_status status = open_in(grid, index, grid->arena, &one, err);
    if (status == FB_OK)
        status = fb_scenario_read(one.root, one.machine, &scenario, err);
    if (status == FB_OK) {
        grid->input = one.root;
        grid->linear = one.machine->linear;
        grid->quick = one.machine->closed_form && scenario.start == FB_START_STEADY &&
                      scenario.until <= scenario.period;
    }
    fb_case_close(grid, &one);
    return status;
}

/* What no point can take, such as a path that is no key, is a fault of the input as a whole. */
static fb_status find_input(fb_grid *grid, fb_error *err)
{
    const fb_status first = probe(grid, 0, err);
    const int count = grid->work.point_count;
    const int most = strstr(err->message, "unknown key") ? PROBES_OF_A_KEY : MOST_PROBES;
    fb_error later;
    for (long k = 1; !grid->input && k < count && k < most; k++)
        probe(grid, k == 1 ? count - 1 : (int)((k - 1) * PROBE_STRIDE % (count - 1)), &later);
    return grid->input ? FB_OK : first;
}

static fb_status lay_out_columns(fb_grid *grid, fb_error *err)
{
    fb_heading *headings = FB_NEW(grid->arena, fb_heading, FB_FIGURE_COUNT + grid->axis_count);
    FB_TRY(fb_arena_check(grid->arena, err));
    for (fb_figure k = 0; k < FB_FIGURE_COUNT; k++)
        headings[k] = (fb_heading){.name = fb_figure_name_of(k).key,
                                   .units = fb_units_for(fb_figure_name_of(k).units, grid->linear)};
    int width = FB_FIGURE_COUNT;
    for (int a = 0; a < grid->axis_count; a++) {
        fb_axis *axis = &grid->axes[a];
        const bool is_speed = fb_text_same(axis->path, fb_figure_name_of(FB_FIG_SPEED).key);
        if (is_speed)
            axis->path = headings[FB_FIG_SPEED].name;
        grid->columns[a] = is_speed ? FB_FIG_SPEED : width++;
        FB_TRY(fb_axis_measure(axis, grid->input, grid->arena, &headings[grid->columns[a]], err));
    }
    grid->work.headings = headings;
    grid->work.width = width;
    return FB_OK;
}

static fb_status describe(fb_grid *grid, fb_error *err)
{
    const char *plan = "";
    for (const fb_axis *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++) {
        plan = fb_arena_print(grid->arena, "%s%s=%s\n", plan, axis->path, axis->written);
        FB_TRY(fb_arena_check(grid->arena, err));
    }
    grid->work.plan = plan;
    return FB_OK;
}

static void outline(const void *context, int index, double *row)
{
    const fb_grid *grid = context;
    for (int a = 0; a < grid->axis_count; a++)
        row[grid->columns[a]] = grid->axes[a].numbers[fb_grid_place(grid, index, a)];
}

fb_status fb_grid_prepare(fb_grid *grid, fb_error *err)
{
    int count = 1;
    bool shared = false;
    for (int a = grid->axis_count - 1; a >= 0; a--) {
        grid->strides[a] = count;
        count *= grid->axes[a].count;
        shared |= !grid->axes[a].of_machine && grid->axes[a].count > 1;
    }
    grid->work = (fb_work){.point_count = count, .context = grid, .outline = outline};
    fb_depot_open(&grid->depot, shared ? 2 * MACHINES_AT_ONCE : 1);
    FB_TRY(find_input(grid, err));
    FB_TRY(lay_out_columns(grid, err));
    return describe(grid, err);
}

void fb_grid_release(fb_grid *grid)
{
    fb_depot_clear(&grid->depot);
}

void fb_grid_fill(const fb_grid *grid, const fb_summary *summary, fb_batch_point *point)
{
    for (fb_figure k = 0; k < FB_FIGURE_COUNT; k++)
        if (!grid->work.headings[k].varied)
            point->row[k] = summary->figure[k];
}

/* What the axes of the machine, or else the rest, add to the first point of a line along one axis.
 * `line` counts through their combinations. */
static int line_start(const fb_grid *grid, int along, bool of_machine, int line)
{
    int index = 0;
    for (int a = grid->axis_count - 1; a >= 0; a--)
        if (a != along && grid->axes[a].of_machine == of_machine) {
            index += line % grid->axes[a].count * grid->strides[a];
            line /= grid->axes[a].count;
        }
    return index;
}

/* Long chains make points cheap, and many chains keep the threads busy. A few quick points are done
 * too soon for the latter to count. */
static int pieces_of_line(const fb_grid *grid, int length)
{
    const bool brief = grid->quick && grid->work.point_count <= BRIEF_BATCH;
    const int wanted = brief ? 2 : CHAINS_WANTED, most = brief ? BRIEF_BATCH : LONGEST_CHAIN;
    const int even = (grid->work.point_count + wanted - 1) / wanted;
    const int longest = even < most ? even : most;
    return (length + longest - 1) / longest;
}

/* A few machines take turns, so that threads build different ones at once, and yet each is soon
 * done with. */
fb_status fb_grid_chain(fb_grid *grid, int along, fb_error *err)
{
    const int length = grid->axes[along].count, stride = grid->strides[along];
    const int pieces = pieces_of_line(grid, length);
    int machines = 1;
    for (int a = 0; a < grid->axis_count; a++)
        machines *= a != along && grid->axes[a].of_machine ? grid->axes[a].count : 1;
    const int turns = grid->work.point_count / length / machines * pieces;
    fb_chain *chain = FB_NEW(grid->arena, fb_chain, machines * turns);
    FB_TRY(fb_arena_check(grid->arena, err));
    grid->work.chains = chain;
    grid->work.chain_count = machines * turns;
    for (int group = 0; group < machines; group += MACHINES_AT_ONCE)
        for (int turn = 0; turn < turns; turn++) {
            const long piece = turn % pieces;
            const int from = (int)(piece * length / pieces);
            const int to = (int)((piece + 1) * length / pieces);
            const int first = line_start(grid, along, false, turn / pieces) + from * stride;
            for (int m = group; m < machines && m < group + MACHINES_AT_ONCE; m++)
                *chain++ = (fb_chain){first + line_start(grid, along, true, m), stride, to - from};
        }
    return FB_OK;
}
