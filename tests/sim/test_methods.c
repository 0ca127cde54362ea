/* The methods of search, on functions whose optimum is known. */
#include "base/numbers.h"
#include "sim/study/methods/quest.h"
#include "tests/support/test.h"

static const struct {
    fb_method *method;
    double tolerance;
} METHODS[] = {{fb_cobyla, 1e-4},        {fb_slsqp, 1e-4}, {fb_powell, 1e-4}, {fb_pbil, 5e-3},
               {fb_random_search, 1e-3}, {fb_isres, 1e-4}, {fb_direct, 1e-4}};

enum { SEEDS = 3, SAMPLE = 40 };

typedef struct problem {
    fb_quest quest;
    void (*score)(fb_trial *trial);
    double least; /* of the trials that keep their limits, as nearly as a descent does */
    long count;
} problem;

static fb_status evaluate(void *context, int count, fb_trial *trials, fb_error *err)
{
    (void)err;
    problem *p = context;
    for (fb_trial *trial = trials; trial < trials + count; trial++, p->count++) {
        for (int k = 0; k < p->quest.size; k++) {
            const double level = trial->x[k] * fmax(p->quest.levels[k] - 1, 0);
            if (!(trial->x[k] >= 0 && trial->x[k] <= 1 && fabs(level - round(level)) < 1e-9))
                ck_abort_msg("axis %d is at %g", k, trial->x[k]);
        }
        trial->possible = true;
        p->score(trial);
        if (fb_quest_violation(&p->quest, trial) < 2e-5)
            p->least = fmin(p->least, trial->objective);
    }
    return FB_OK;
}

static problem search(int run, fb_quest quest, void (*score)(fb_trial *))
{
    problem p = {quest, score, INFINITY};
    p.quest.random.state = run % SEEDS;
    p.quest.context = &p;
    p.quest.evaluate = evaluate;
    fb_trial sample[SAMPLE];
    fb_quest_spread(&p.quest, SAMPLE, sample);
    assert_ok(fb_quest_try(&p.quest, SAMPLE, sample, &err));
    fb_quest_sort(&p.quest, SAMPLE, sample);
    fb_error err;
    const fb_status status = METHODS[run / SEEDS].method(&p.quest, sample, SAMPLE, &err);
    ck_assert_msg(status == FB_OK || status == FB_UNMET, "%s", err.message);
    ck_assert_int_le(p.count, quest.left);
    return p;
}

/* The least a + b + c + d with abc ≥ 8 and a ≤ 1, each from 0.5 to 5, is 1 + 2√8 + 0.5. */
static void box(fb_trial *trial)
{
    double side[4];
    for (int k = 0; k < 4; k++)
        side[k] = 0.5 + 4.5 * trial->x[k];
    trial->possible = side[0] + side[1] < 7;
    trial->objective = side[0] + side[1] + side[2] + side[3];
    trial->excess[0] = 1 - side[0] * side[1] * side[2] / 8;
    trial->excess[1] = side[0] - 1;
}

TEST_EACH(two_limits_and_a_bound_hold_the_optimum, SEEDS *FB_COUNT(METHODS))
{
    const problem p = search(_i, (fb_quest){4, 2, .left = 8000}, box);
    assert_within(p.least, 1.5 + 2 * sqrt(8), METHODS[_i / SEEDS].tolerance);
}

/* The least n + 10 l with n l ≥ 20, for a whole n from 1 to 40, is at the n next to √200. */
static void turns(fb_trial *trial)
{
    const double n = 1 + 39 * trial->x[0], length = 0.1 + 3 * trial->x[1];
    trial->objective = (n + 10 * length) / 10;
    trial->excess[0] = 1 - n * length / 20;
}

TEST_EACH(a_whole_number_is_settled, SEEDS *FB_COUNT(METHODS))
{
    const problem p = search(_i, (fb_quest){2, 1, {40}, .left = 4000}, turns);
    assert_within(p.least, (14 + 200.0 / 14) / 10, METHODS[_i / SEEDS].tolerance);
}

/* It falls all the way to where designs become impossible, at x = 0.3. */
static void cliff(fb_trial *trial)
{
    trial->possible = trial->x[0] >= 0.3;
    trial->objective = 1 + trial->x[0] + fb_square(trial->x[1] - 0.6);
}

TEST_EACH(the_optimum_may_lie_on_the_edge_of_the_possible, SEEDS *FB_COUNT(METHODS))
{
    assert_within(search(_i, (fb_quest){2, .left = 4000}, cliff).least, 1.3, 5e-3);
}

/* Of its three hollows, the one at 7π/40 is the deepest. */
static void ripples(fb_trial *trial)
{
    trial->objective = 2 + sin(20 * trial->x[0]) + 3 * fb_square(trial->x[0] - 7 * FB_PI / 40);
}

TEST_EACH(the_deepest_hollow_is_found, SEEDS *FB_COUNT(METHODS))
{
    assert_within(search(_i, (fb_quest){1, .left = 2000}, ripples).least, 1.0,
                  METHODS[_i / SEEDS].tolerance);
}
