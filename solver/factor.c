#include "solver/factor.h"

#include "solver/kernels/kernels.h"

#include <suitesparse/amd.h>

/* An unknown joins a panel if that puts no more zeros than this in each of the panel's columns. */
enum { MOST_ZEROS = 6 };

/* This keeps a matrix and its factor within about 800 MB. */
static const double MOST_ENTRIES = 5e7;

/* Column k's rows are those from start[k] up to start[k + 1]. */
typedef struct graph {
    int *start, *rows;
} graph;

/* The elimination tree. All is indexed by place. */
typedef struct tree {
    int size;
    graph earlier; /* each place's neighbours that go before it */
    int *unknowns, *parents;
    int *below;              /* the entries under the diagonal of L */
    int *visitors, *reached; /* for `reach` */
} tree;

/* The pattern's upper triangle, with the unknowns renamed by `places`. */
static fb_status upper_graph(int size, const fb_entries *pattern, const int *places,
                             fb_arena *scratch, graph *g, fb_error *err)
{
    *g = (graph){FB_NEW(scratch, int, size + 1), FB_NEW(scratch, int, pattern->count + 1)};
    FB_TRY(fb_arena_check(scratch, err));
    for (int k = 0; k < pattern->count; k++) {
        const int i = places[pattern->items[k].row], j = places[pattern->items[k].column];
        g->start[i > j ? i : j]++;
    }
    for (int k = 0; k < size; k++)
        g->start[k + 1] += g->start[k];
    for (int k = 0; k < pattern->count; k++) {
        const int i = places[pattern->items[k].row], j = places[pattern->items[k].column];
        g->rows[--g->start[i > j ? i : j]] = i > j ? j : i;
    }
    return FB_OK;
}

/* By approximate minimum degree. */
static fb_status order(const fb_entries *pattern, fb_arena *scratch, tree *t, int *places,
                       fb_error *err)
{
    for (int k = 0; k < t->size; k++)
        places[k] = k;
    graph given;
    FB_TRY(upper_graph(t->size, pattern, places, scratch, &given, err));
    if (amd_order(t->size, given.start, given.rows, t->unknowns, NULL, NULL) < AMD_OK)
        return fb_fail(err, FB_FAILED, "out of memory");
    for (int k = 0; k < t->size; k++)
        places[t->unknowns[k]] = k;
    return upper_graph(t->size, pattern, places, scratch, &t->earlier, err);
}

/* Lists the columns in which a row of L has entries, and returns their number. Rows are taken in
 * rising order, and the tree grows on the way. */
static int reach(const tree *t, int row)
{
    int count = 0;
    t->visitors[row] = row;
    for (int k = t->earlier.start[row]; k < t->earlier.start[row + 1]; k++)
        for (int at = t->earlier.rows[k]; t->visitors[at] != row; at = t->parents[at]) {
            if (t->parents[at] == 0)
                t->parents[at] = row;
            t->visitors[at] = row;
            t->reached[count++] = at;
        }
    return count;
}

/* A panel is a chain in the tree, so its last column has the rows of all the others. */
static int panel_width(const tree *t, int first)
{
    int last = first;
    while (last + 1 - first < FB_LANES && t->parents[last] == last + 1 &&
           t->below[last + 1] + 1 - t->below[last] <= MOST_ZEROS)
        last++;
    return last + 1 - first;
}

static fb_status cut_panels(const tree *t, fb_arena *arena, fb_factor_plan *plan, fb_error *err)
{
    for (int first = 0; first < t->size; first += panel_width(t, first))
        plan->panel_count++;
    fb_panel *panel = plan->panels = FB_NEW(arena, fb_panel, plan->panel_count);
    FB_TRY(fb_arena_check(arena, err));
    double products = 0.0;
    for (int first = 0; first < t->size; first += panel++->width) {
        const int width = panel_width(t, first), count = width + t->below[first + width - 1];
        if (plan->entries + (double)width * count > MOST_ENTRIES)
            return fb_fail(
                err, FB_BAD_INPUT,
                "the steel and the gaps have %d nodes, whose matrix is over the limit of "
                "%.0f entries",
                t->size, MOST_ENTRIES);
        *panel = (fb_panel){width, width, FB_NEW(arena, int, count), plan->entries, NULL};
        FB_TRY(fb_arena_check(arena, err));
        for (int k = 0; k < width; k++) {
            panel->rows[k] = t->unknowns[first + k];
            plan->owners[first + k] = (int)(panel - plan->panels);
        }
        plan->entries += width * count;
        products += (double)width * count * count;
    }
    /* As measured: short panels cost their overhead, long ones their products. */
    plan->cost = 2.0 + products / (64.0 * plan->entries + 1.0);
    return FB_OK;
}

static void list_rows(const tree *t, const fb_factor_plan *plan)
{
    for (int row = 0; row < t->size; row++)
        for (int k = reach(t, row) - 1; k >= 0; k--) {
            const int column = t->reached[k];
            fb_panel *panel = &plan->panels[plan->owners[column]];
            if (plan->owners[column + 1] != plan->owners[column])
                panel->rows[panel->count++] = t->unknowns[row];
        }
}

static fb_panel *owner(const fb_factor_plan *plan, int unknown)
{
    return &plan->panels[plan->owners[plan->places[unknown]]];
}

static fb_status list_updates(const fb_factor_plan *plan, fb_arena *arena, fb_error *err)
{
    for (const fb_panel *source = plan->panels; source < plan->panels + plan->panel_count; source++)
        for (int first = source->width, end = first; first < source->count; first = end) {
            fb_panel *target = owner(plan, source->rows[first]);
            while (end < source->count && owner(plan, source->rows[end]) == target)
                end++;
            fb_update *update = FB_NEW(arena, fb_update, 1);
            FB_TRY(fb_arena_check(arena, err));
            *update = (fb_update){source, first, end - first, target->updates};
            target->updates = update;
        }
    return FB_OK;
}

static fb_status plan_in(int size, const fb_entries *pattern, fb_arena *arena, fb_arena *scratch,
                         fb_factor_plan *plan, fb_error *err)
{
    tree t = {.size = size,
              .unknowns = FB_NEW(scratch, int, size),
              .parents = FB_NEW(scratch, int, size),
              .below = FB_NEW(scratch, int, size),
              .visitors = FB_NEW(scratch, int, size),
              .reached = FB_NEW(scratch, int, size)};
    plan->places = FB_NEW(arena, int, size);
    plan->owners = FB_NEW(arena, int, size);
    FB_TRY(fb_arena_check(scratch, err));
    FB_TRY(fb_arena_check(arena, err));
    FB_TRY(order(pattern, scratch, &t, plan->places, err));
    for (int row = 0; row < size; row++)
        for (int k = reach(&t, row) - 1; k >= 0; k--)
            t.below[t.reached[k]]++;
    FB_TRY(cut_panels(&t, arena, plan, err));
    list_rows(&t, plan);
    return list_updates(plan, arena, err);
}

fb_status fb_factor_plan_create(int size, const fb_entries *pattern, fb_arena *arena,
                                fb_factor_plan *plan, fb_error *err)
{
    *plan = (fb_factor_plan){0};
    fb_arena scratch = {0};
    const fb_status status = size ? plan_in(size, pattern, arena, &scratch, plan, err) : FB_OK;
    fb_arena_free(&scratch);
    return status;
}

int fb_factor_slot(const fb_factor_plan *plan, int i, int j)
{
    const int *places = plan->places;
    const int column = places[i] < places[j] ? i : j, row = i + j - column;
    const fb_panel *panel = owner(plan, column);
    int low = 0;
    for (int span = panel->count; span > 1; span -= span / 2)
        low += places[panel->rows[low + span / 2]] <= places[row] ? span / 2 : 0;
    return panel->offset + low * panel->width + places[column] - places[panel->rows[0]];
}

bool fb_factor(const fb_factor_plan *plan, double *matrix, double *factor, fb_lanes *work)
{
    return fb_best_kernels()->factor(plan, matrix, factor, work);
}

void fb_factor_solve(const fb_factor_plan *plan, const double *factor, fb_lanes *x)
{
    fb_best_kernels()->solve(plan, factor, x);
}
