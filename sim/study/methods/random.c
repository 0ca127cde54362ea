/* Monte Carlo: designs drawn evenly from the whole cube, and at last from about the best few. */
#include "base/numbers.h"
#include "sim/study/methods/quest.h"

enum { WIDE_ROUND = 8192, NEAR_ROUND = 16, MOST_NEAR = 4000, FEW = 32 };

static const double FIRST_REACH = 0.1, LAST_REACH = 1e-4;

typedef struct draws {
    fb_quest *quest;
    int count;
    fb_trial best[FEW + 1]; /* in order, with room for one more */
    fb_trial trials[WIDE_ROUND];
} draws;

static void keep_if_good(draws *d, const fb_trial *trial)
{
    if (!trial->possible ||
        (d->count == FEW && !fb_quest_prefers(d->quest, trial, &d->best[FEW - 1])))
        return;
    d->best[d->count] = *trial;
    fb_quest_sort(d->quest, d->count + 1, d->best);
    d->count += d->count < FEW;
}

static fb_status try_round(draws *d, int count, fb_error *err)
{
    FB_TRY(fb_quest_try(d->quest, count, d->trials, err));
    for (int t = 0; t < count; t++)
        keep_if_good(d, &d->trials[t]);
    return FB_OK;
}

/* The way from one good design to another runs along the limits that hold them. An axis of levels
 * moves by one now and then, however short the reach. */
static void draw_near(draws *d, double reach, double *x)
{
    fb_quest *quest = d->quest;
    const double *of[3], share = fb_random_between(&quest->random, 0.3, 1.2);
    for (int k = 0; k < 3; k++)
        of[k] = d->best[fb_random_below(&quest->random, k ? d->count : (d->count + 3) / 4)].x;
    for (int k = 0; k < quest->size; k++) {
        const double own = fb_max(reach, quest->levels[k] > 0 ? 0.6 / (quest->levels[k] - 1) : 0.0);
        x[k] =
            of[0][k] + share * (of[1][k] - of[2][k]) + fb_random_between(&quest->random, -own, own);
    }
}

static fb_status search(draws *d, fb_error *err)
{
    fb_quest *quest = d->quest;
    const long near = quest->left / 2 < MOST_NEAR ? quest->left / 2 : MOST_NEAR;
    while (quest->left > (d->count > 0 ? near : 0)) {
        const long wide = quest->left > near ? quest->left - near : quest->left;
        const int count = wide < WIDE_ROUND ? (int)wide : WIDE_ROUND;
        for (int t = 0; t < count; t++)
            fb_quest_draw(quest, d->trials[t].x);
        FB_TRY(try_round(d, count, err));
    }
    while (quest->left > 0) {
        const double share_left = (double)quest->left / (double)near;
        for (int t = 0; t < NEAR_ROUND; t++)
            draw_near(d, LAST_REACH * pow(FIRST_REACH / LAST_REACH, share_left), d->trials[t].x);
        FB_TRY(try_round(d, NEAR_ROUND, err));
    }
    return FB_OK;
}

fb_status fb_random_search(fb_quest *quest, const fb_trial *starts, int start_count, fb_error *err)
{
    fb_arena arena = {0};
    draws *d = FB_NEW(&arena, draws, 1);
    FB_TRY(fb_arena_check(&arena, err));
    d->quest = quest;
    for (int k = 0; k < start_count; k++)
        keep_if_good(d, &starts[k]);
    const fb_status status = search(d, err);
    fb_arena_free(&arena);
    return status;
}
