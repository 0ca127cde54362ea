#include "sim/study/methods/quest.h"

#include "base/numbers.h"

void fb_quest_snap(const fb_quest *quest, double *x)
{
    for (int k = 0; k < quest->size; k++) {
        const double within = fb_clamp(x[k], 0.0, 1.0), steps = quest->levels[k] - 1;
        x[k] = steps > 0.0 ? round(within * steps) / steps : within;
    }
}

fb_status fb_quest_try(fb_quest *quest, int count, fb_trial *trials, fb_error *err)
{
    const int afforded = count < quest->left ? count : (int)quest->left;
    for (int t = 0; t < afforded; t++)
        fb_quest_snap(quest, trials[t].x);
    quest->left -= afforded;
    if (afforded > 0)
        FB_TRY(quest->evaluate(quest->context, afforded, trials, err));
    return afforded < count ? fb_fail(err, FB_UNMET, "the evaluations are used up") : FB_OK;
}

/* The first and the last level have half a step beyond the cube. */
static double stretched(const fb_quest *quest, int axis, double share)
{
    const int levels = quest->levels[axis];
    return levels > 1 ? (share * levels - 0.5) / (levels - 1) : share;
}

void fb_quest_draw(fb_quest *quest, double *x)
{
    for (int k = 0; k < quest->size; k++)
        x[k] = stretched(quest, k, fb_random_between(&quest->random, 0.0, 1.0));
}

void fb_quest_spread(fb_quest *quest, int count, fb_trial *trials)
{
    for (int k = 0; k < quest->size; k++)
        for (int t = 0; t < count; t++) {
            const int other = fb_random_below(&quest->random, t + 1);
            trials[t].x[k] = trials[other].x[k];
            trials[other].x[k] =
                stretched(quest, k, fb_random_between(&quest->random, t, t + 1) / count);
        }
}

double fb_quest_violation(const fb_quest *quest, const fb_trial *trial)
{
    double sum = trial->possible ? 0.0 : INFINITY;
    for (int k = 0; trial->possible && k < quest->constraint_count; k++)
        sum += fb_max(trial->excess[k], 0.0);
    return sum;
}

bool fb_quest_prefers(const fb_quest *quest, const fb_trial *first, const fb_trial *second)
{
    const double one = fb_quest_violation(quest, first), other = fb_quest_violation(quest, second);
    return one != other ? one < other : first->possible && first->objective < second->objective;
}

/* By insertion, which keeps equals in their order. */
void fb_quest_sort(const fb_quest *quest, int count, fb_trial *trials)
{
    for (int next = 1; next < count; next++) {
        const fb_trial moved = trials[next];
        int place = next;
        for (; place > 0 && fb_quest_prefers(quest, &moved, &trials[place - 1]); place--)
            trials[place] = trials[place - 1];
        trials[place] = moved;
    }
}
