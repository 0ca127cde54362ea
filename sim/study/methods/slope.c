#include "sim/study/methods/slope.h"

#include "base/dense.h"
#include "base/numbers.h"

enum {
    MOST_STARTS = 3,
    MOST_CORNERS = FB_MOST_VARIED + 1,
    MOST_ROUND = FB_MOST_VARIED * MOST_CORNERS
};

static const double FIRST_STRIDE = 0.1, LAST_STRIDE = 0.02, NEIGHBOURHOOD = 0.05, ON_A_LEVEL = 1e-9;

/* An excess this small is what a converged descent leaves. The study's own aim makes up for it. */
static const double SETTLED = 1e-5;

/* The corners, on the levels, of the simplex that holds a point, and their weights. */
typedef struct simplex {
    int count;
    double x[MOST_CORNERS][FB_MOST_VARIED], weight[MOST_CORNERS];
} simplex;

/* Freudenthal's: from the corner below, step up each axis in the order of how far along it is. */
static void surround(const fb_quest *quest, const double *x, simplex *around)
{
    double along[FB_MOST_VARIED] = {0}, before = 1.0;
    for (int k = 0; k < quest->size; k++) {
        const double steps = quest->levels[k] - 1, level = floor(x[k] * steps + ON_A_LEVEL);
        around->x[0][k] = steps > 0.0 ? level / steps : x[k];
        along[k] = steps > 0.0 ? x[k] * steps - level : 0.0;
    }
    for (int corner = 0;; corner++) {
        int furthest = 0;
        for (int k = 1; k < quest->size; k++)
            furthest = along[k] > along[furthest] ? k : furthest;
        const double share = along[furthest] > ON_A_LEVEL ? along[furthest] : 0.0;
        around->weight[corner] = before - share;
        around->count = corner + 1;
        if (share == 0.0)
            return;
        const double steps = quest->levels[furthest] - 1;
        fb_copy(quest->size, around->x[corner], around->x[corner + 1]);
        around->x[corner + 1][furthest] = (round(around->x[corner][furthest] * steps) + 1) / steps;
        along[furthest] = 0.0;
        before = share;
    }
}

static const fb_trial *find(const fb_trial *trials, long count, int size, const double *x)
{
    for (const fb_trial *trial = trials; trial < trials + count; trial++)
        if (memcmp(trial->x, x, (size_t)size * sizeof *x) == 0)
            return trial;
    return NULL;
}

static const fb_trial *recall(const fb_slope *slope, int fresh, const double *x)
{
    const int size = slope->quest->size;
    const fb_trial *known = find(slope->wanted, fresh, size, x);
    const long held = slope->count < FB_REMEMBERED_TRIALS ? slope->count : FB_REMEMBERED_TRIALS;
    return known ? known : find(slope->remembered, held, size, x);
}

static void place(const fb_slope *slope, const double *own, double *x)
{
    fb_copy(slope->quest->size, slope->best.x, x);
    for (int k = 0; k < slope->size; k++)
        x[slope->axis[k]] = fb_clamp(own[k], 0.0, 1.0);
}

static void blend(const fb_slope *slope, int fresh, const simplex *around, fb_trial *blended)
{
    const int constraints = slope->quest->constraint_count;
    blended->possible = true;
    blended->objective = 0.0;
    fb_clear(constraints, blended->excess);
    for (int corner = 0; corner < around->count; corner++) {
        const fb_trial *known = recall(slope, fresh, around->x[corner]);
        blended->possible &= known->possible;
        blended->objective += around->weight[corner] * known->objective;
        fb_add_scaled(constraints, around->weight[corner], known->excess, blended->excess);
    }
}

static bool is_better(const fb_quest *quest, const fb_trial *first, const fb_trial *second)
{
    if (fb_max(fb_quest_violation(quest, first), fb_quest_violation(quest, second)) < SETTLED)
        return first->objective < second->objective;
    return fb_quest_prefers(quest, first, second);
}

/* Then they most likely lie in one hollow. */
static bool are_neighbours(const fb_quest *quest, const fb_trial *first, const fb_trial *second)
{
    double square = 0.0;
    for (int k = 0; k < quest->size; k++)
        square += fb_square(first->x[k] - second->x[k]);
    return square < fb_square(NEIGHBOURHOOD) * quest->size;
}

fb_status fb_slope_try(fb_slope *slope, int count, fb_trial *trials, fb_error *err)
{
    fb_quest *quest = slope->quest;
    simplex around;
    fb_trial whole;
    int fresh = 0;
    for (int t = 0; t < count; t++) {
        place(slope, trials[t].x, whole.x);
        surround(quest, whole.x, &around);
        for (int corner = 0; corner < around.count; corner++)
            if (!recall(slope, fresh, around.x[corner]))
                fb_copy(quest->size, around.x[corner], slope->wanted[fresh++].x);
    }
    FB_TRY(fb_quest_try(quest, fresh, slope->wanted, err));
    for (fb_trial *trial = trials; trial < trials + count; trial++) {
        place(slope, trial->x, whole.x);
        surround(quest, whole.x, &around);
        blend(slope, fresh, &around, trial);
        slope->impossible += !trial->possible;
        fb_trial scored = *trial;
        fb_copy(quest->size, whole.x, scored.x);
        if (is_better(quest, &scored, &slope->best))
            slope->best = scored;
    }
    for (int k = 0; k < fresh; k++)
        slope->remembered[slope->count++ % FB_REMEMBERED_TRIALS] = slope->wanted[k];
    slope->overtaken = slope->rival && are_neighbours(quest, &slope->best, slope->rival) &&
                       is_better(quest, slope->rival, &slope->best);
    return slope->overtaken ? FB_UNMET : FB_OK;
}

void fb_slope_best(const fb_slope *slope, double *x)
{
    for (int k = 0; k < slope->size; k++)
        x[k] = slope->best.x[slope->axis[k]];
}

/* Descends along the continuous axes alone, from a point on the levels. */
static fb_status polish(fb_slope *slope, fb_descent *descent, const double *x, fb_error *err)
{
    slope->size = 0;
    for (int k = 0; k < slope->quest->size; k++)
        if (slope->quest->levels[k] == 0)
            slope->axis[slope->size++] = k;
    slope->stride = LAST_STRIDE;
    slope->best.possible = false;
    fb_copy(slope->quest->size, x, slope->best.x);
    fb_trial start;
    fb_slope_best(slope, start.x);
    FB_TRY(fb_slope_try(slope, 1, &start, err));
    return start.possible && slope->size > 0 ? descent(slope, err) : FB_OK;
}

/* Moves one level at a time, for as long as that gains. */
static fb_status walk(fb_slope *slope, fb_descent *descent, int axis, int direction,
                      fb_trial *settled, bool *moved, fb_error *err)
{
    const double steps = slope->quest->levels[axis] - 1;
    for (;;) {
        fb_trial next = *settled;
        const double level = round(next.x[axis] * steps) + direction;
        if (level < 0.0 || level > steps)
            return FB_OK;
        next.x[axis] = level / steps;
        FB_TRY(polish(slope, descent, next.x, err));
        if (!is_better(slope->quest, &slope->best, settled))
            return FB_OK;
        *settled = slope->best;
        *moved = true;
    }
}

static fb_status settle_levels(fb_slope *slope, fb_descent *descent, fb_error *err)
{
    const fb_quest *quest = slope->quest;
    fb_trial settled = slope->best;
    int stepped = 0;
    for (int k = 0; k < quest->size; k++)
        if (quest->levels[k] > 0) {
            settled.x[k] = round(settled.x[k] * (quest->levels[k] - 1)) / (quest->levels[k] - 1);
            stepped++;
        }
    if (stepped == 0)
        return FB_OK;
    FB_TRY(polish(slope, descent, settled.x, err));
    settled = slope->best;
    for (int k = 0, unmoved = 0; unmoved < stepped; k = (k + 1) % quest->size) {
        if (quest->levels[k] == 0)
            continue;
        bool moved = false;
        FB_TRY(walk(slope, descent, k, 1, &settled, &moved, err));
        if (!moved)
            FB_TRY(walk(slope, descent, k, -1, &settled, &moved, err));
        unmoved = moved ? 1 : unmoved + 1;
    }
    return FB_OK;
}

static bool has_better_neighbour(const fb_quest *quest, const fb_trial *starts, int index)
{
    for (int other = 0; other < index; other++)
        if (are_neighbours(quest, &starts[index], &starts[other]))
            return true;
    return false;
}

static fb_status descend_from_each(fb_slope *slope, fb_descent *descent, const fb_trial *starts,
                                   int start_count, fb_error *err)
{
    fb_trial best = starts[0];
    for (int k = 0, taken = 0; k < start_count && taken < MOST_STARTS && starts[k].possible; k++) {
        if (has_better_neighbour(slope->quest, starts, k))
            continue;
        slope->best = starts[k];
        slope->rival = taken++ > 0 ? &best : NULL;
        slope->overtaken = false;
        const fb_status status = descent(slope, err);
        slope->rival = NULL;
        if (status != FB_OK && !(status == FB_UNMET && slope->overtaken))
            return status;
        if (is_better(slope->quest, &slope->best, &best))
            best = slope->best;
    }
    slope->best = best;
    return best.possible ? settle_levels(slope, descent, err) : FB_OK;
}

fb_status fb_descend(fb_quest *quest, fb_descent *descent, const fb_trial *starts, int start_count,
                     fb_error *err)
{
    fb_arena arena = {0};
    fb_slope slope = {.quest = quest,
                      .size = quest->size,
                      .stride = FIRST_STRIDE,
                      .remembered = FB_NEW(&arena, fb_trial, FB_REMEMBERED_TRIALS),
                      .wanted = FB_NEW(&arena, fb_trial, MOST_ROUND)};
    for (int k = 0; k < quest->size; k++)
        slope.axis[k] = k;
    fb_status status = fb_arena_check(&arena, err);
    if (status == FB_OK)
        status = descend_from_each(&slope, descent, starts, start_count, err);
    fb_arena_free(&arena);
    return status;
}
