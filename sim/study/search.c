#include "sim/study/search.h"

#include "base/dense.h"
#include "base/numbers.h"

enum { SAMPLE_PER_KEY = 10, MOST_SAMPLES_DRAWN = 20, RAYS_PER_OBJECTIVE = 10, POWER = 6 };

/* A method aims this much inside each limit, so that it ends there from whichever side it comes. */
static const double INSIDE = 2e-5;

/* Of the evaluations, for a winner that the full model finds to miss a constraint. */
static const double RESERVE = 0.1;

/* The other objectives' weight while one is sought, and how far rays keep from the axes. */
static const double FAINT = 1e-3, OFF_AXIS = 0.05;

static const fb_study *study_of(const fb_search *search)
{
    return search->rounds->record.study;
}

/* A high norm is near to the largest of its parts, and so reaches the hollows of a front, but it is
 * smooth. */
static double objective_of(const fb_search *search, const double *row)
{
    const fb_study *study = study_of(search);
    double sum = 0.0;
    for (int k = 0; k < study->objective_count; k++) {
        const fb_objective *each = &study->objectives[k];
        const double part = (each->sign * row[each->column] - search->origin[k]) / search->unit[k];
        sum += search->by_distance ? pow(search->emphasis[k] * fb_max(part + OFF_AXIS, 0.0), POWER)
                                   : search->emphasis[k] * part;
    }
    return search->by_distance ? pow(sum, 1.0 / POWER) : sum;
}

static void score(const fb_search *search, const double *row, fb_trial *trial)
{
    const fb_study *study = study_of(search);
    trial->objective = objective_of(search, row);
    for (int k = 0; k < study->constraint_count; k++) {
        const fb_condition *each = &study->constraints[k];
        const double excess = fb_condition_excess(each, row);
        trial->excess[k] =
            isnan(excess) ? 0.0
                          : excess + each->margin + INSIDE + search->rounds->record.correction[k];
    }
}

static fb_trial trial_of(const fb_search *search, const double *row)
{
    const fb_study *study = study_of(search);
    fb_trial trial = {.possible = true};
    for (int k = 0; k < study->varied_count; k++)
        trial.x[k] = fb_key_place_of(&study->keys[k], row[k]);
    fb_quest_snap(&search->quest, trial.x);
    score(search, row, &trial);
    return trial;
}

typedef struct scoring {
    const fb_search *search;
    fb_trial *trials;
} scoring;

static void take_score(void *context, int index, const double *row, bool possible)
{
    const scoring *of = context;
    of->trials[index].possible = possible;
    score(of->search, row, &of->trials[index]);
}

static fb_status evaluate(void *context, int count, fb_trial *trials, fb_error *err)
{
    fb_search *search = context;
    return fb_rounds_do(search->rounds, count, trials, take_score, &(scoring){search, trials}, err);
}

/* Possible designs from all over the ranges, and room to rank them with one more. */
typedef struct sample {
    const fb_study *study;
    int count, size;
    double *rows;
    fb_trial *trials;
} sample;

static void take_sample(void *context, int index, const double *row, bool possible)
{
    (void)index;
    sample *taken = context;
    if (possible && taken->count < taken->size)
        fb_copy(taken->study->width, row, &taken->rows[taken->count++ * taken->study->width]);
}

/* The first design is the scenario's own. Where most are impossible, more are drawn. */
static fb_status draw_sample(fb_search *search, sample *taken, fb_error *err)
{
    const fb_study *study = taken->study;
    fb_quest *quest = &search->quest;
    for (int drawn = 0; drawn < MOST_SAMPLES_DRAWN && 4 * taken->count < taken->size; drawn++) {
        const int count = (int)fb_min(taken->size, (double)quest->left);
        fb_quest_spread(quest, count - 1, taken->trials + 1);
        fb_quest_draw(quest, taken->trials[0].x);
        for (int k = 0; k < quest->size && drawn == 0; k++)
            taken->trials[0].x[k] = fb_key_first_place(&study->keys[k]);
        for (int t = 0; t < count; t++)
            fb_quest_snap(quest, taken->trials[t].x);
        quest->left -= count;
        FB_TRY(fb_rounds_do(search->rounds, count, taken->trials, take_sample, taken, err));
    }
    return FB_OK;
}

typedef struct spread {
    double least, most, mean;
} spread;

/* Of an objective, with its sign, over the rows that have it; NAN if none has. */
static spread spread_of(const fb_objective *objective, const double *rows, int count, int stride)
{
    spread found = {NAN, NAN, 0.0};
    double known = 0.0;
    for (int t = 0; t < count; t++) {
        const double value = objective->sign * rows[(size_t)t * stride + objective->column];
        found = (spread){fmin(found.least, value), fmax(found.most, value),
                         found.mean + (isnan(value) ? 0.0 : value)};
        known += !isnan(value);
    }
    found.mean /= known;
    return found;
}

/* The origin is the best value, and the unit the mean distance from it. */
static void measure_sample(fb_search *search, const sample *taken)
{
    const fb_study *study = taken->study;
    for (int k = 0; k < study->objective_count; k++) {
        const spread of = spread_of(&study->objectives[k], taken->rows, taken->count, study->width);
        const double size = fabs(of.least), unit = of.mean - of.least;
        search->origin[k] = isnan(of.least) ? 0.0 : of.least;
        search->unit[k] = unit > 1e-9 * size ? unit : size > 0.0 ? size : 1.0;
    }
}

/* The unit becomes the front's extent. False if it has next to none, as the objectives agree. */
static bool measure_front(fb_search *search)
{
    const fb_front *front = &search->rounds->record.front;
    const fb_study *study = front->study;
    int extended = 0;
    for (int k = 0; k < study->objective_count && front->count > 0; k++) {
        const spread of =
            spread_of(&study->objectives[k], front->rows, front->count, study->width + 1);
        const double least = FAINT * search->unit[k];
        extended += of.most - of.least > least;
        search->origin[k] = of.least;
        search->unit[k] = fb_max(of.most - of.least, least);
    }
    return extended > 1;
}

static fb_status run_method(fb_search *search, fb_method *method, const fb_trial *starts,
                            int start_count, long allowed, fb_error *err)
{
    fb_quest *quest = &search->quest;
    const long kept = quest->left - allowed;
    quest->left = allowed;
    const fb_status status = method(quest, starts, start_count, err);
    quest->left += kept;
    search->cut_short |= status == FB_UNMET && study_of(search)->strategy->local;
    return status == FB_UNMET ? FB_OK : status;
}

/* A front's runs each have one start, the best that is known for their emphasis. */
static fb_status run_from_sample(fb_search *search, const sample *taken, long allowed,
                                 fb_error *err)
{
    const fb_front *front = &search->rounds->record.front;
    fb_trial *trials = taken->trials;
    trials[0] = (fb_trial){.possible = false};
    for (int t = 0; t < taken->count; t++)
        trials[t] = trial_of(search, &taken->rows[t * taken->study->width]);
    fb_quest_sort(&search->quest, taken->count, trials);
    for (int k = 0; k < front->count; k++) {
        const fb_trial member = trial_of(search, fb_front_row(front, k));
        if (member.objective < trials[0].objective ||
            fb_quest_violation(&search->quest, trials) >
                2 * INSIDE * search->quest.constraint_count)
            trials[0] = member;
    }
    const int starts = search->by_distance ? 1 : (int)fb_max(taken->count, 1);
    return run_method(search, taken->study->strategy->method, trials, starts, allowed, err);
}

/* Evenly between two objectives, and at random among more. */
static void aim_along_ray(fb_search *search, int ray, int rays)
{
    const int count = study_of(search)->objective_count;
    double along[FB_MOST_OBJECTIVES], sum = 0.0;
    for (int k = 0; k < count; k++) {
        along[k] = count == 2 ? (k ? ray + 1 : rays - ray)
                              : -log(fb_random_between(&search->quest.random, 1e-9, 1.0));
        sum += along[k];
    }
    for (int k = 0; k < count; k++)
        search->emphasis[k] = 1.0 / (along[k] / sum + OFF_AXIS);
}

/* First the front's ends, which give its extent, and then where rays from its corner meet it. */
static fb_status trace_front(fb_search *search, const sample *taken, fb_error *err)
{
    const int count = taken->study->objective_count, rays = RAYS_PER_OBJECTIVE * count;
    for (int run = 0; run < count + rays && (run != count || measure_front(search)); run++) {
        for (int k = 0; k < count; k++)
            search->emphasis[k] = k == run ? 1.0 : FAINT;
        search->by_distance = run >= count;
        if (search->by_distance)
            aim_along_ray(search, run - count, rays);
        FB_TRY(run_from_sample(search, taken, search->quest.left / (count + rays - run), err));
    }
    return FB_OK;
}

static fb_status search_from_sample(fb_search *search, fb_arena *arena, fb_error *err)
{
    const fb_study *study = study_of(search);
    const int size = SAMPLE_PER_KEY * (study->varied_count + 1);
    sample taken = {study, 0, size, fb_new_matrix(arena, size, study->width),
                    FB_NEW(arena, fb_trial, size)};
    FB_TRY(fb_arena_check(arena, err));
    FB_TRY(draw_sample(search, &taken, err));
    measure_sample(search, &taken);
    for (int k = 0; k < study->objective_count; k++)
        search->emphasis[k] = study->objective_count > 1 ? study->objectives[k].weight : 1.0;
    if (study->objective_count > 1 && study->strategy->method != fb_random_search)
        return trace_front(search, &taken, err);
    const bool may_correct =
        study->approximate && study->objective_count == 1 && study->constraint_count > 0;
    const long reserve = may_correct ? lround(RESERVE * (double)search->quest.left) : 0;
    return run_from_sample(search, &taken, search->quest.left - reserve, err);
}

fb_status fb_search_run(fb_search *search, fb_error *err)
{
    const fb_study *study = study_of(search);
    search->quest = (fb_quest){.size = study->varied_count,
                               .constraint_count = study->constraint_count,
                               .left = study->evaluations,
                               .random = {(uint64_t)study->seed},
                               .context = search,
                               .evaluate = evaluate};
    for (int k = 0; k < study->varied_count; k++)
        search->quest.levels[k] = study->keys[k].levels;
    fb_arena arena = {0};
    const fb_status status = search_from_sample(search, &arena, err);
    fb_arena_free(&arena);
    return status;
}

fb_status fb_search_correct(fb_search *search, fb_error *err)
{
    const fb_strategy *strategy = study_of(search)->strategy;
    const fb_trial start = trial_of(search, search->rounds->record.best);
    return run_method(search, strategy->local ? strategy->method : fb_powell, &start, 1,
                      search->quest.left, err);
}
