/* Monte Carlo: designs drawn evenly from the whole cube, and at last from ever nearer the best. */
#include "base/numbers.h"
#include "sim/study/methods/quest.h"

enum { WIDE_ROUND = 8192, NEAR_ROUND = 16, MOST_NEAR = 4000 };

static const double FIRST_REACH = 0.3, LAST_REACH = 1e-3;

static fb_status try_round(fb_quest *quest, int count, fb_trial *trials, fb_trial *best,
                           fb_error *err)
{
    FB_TRY(fb_quest_try(quest, count, trials, err));
    for (int t = 0; t < count; t++)
        if (fb_quest_prefers(quest, &trials[t], best))
            *best = trials[t];
    return FB_OK;
}

/* An axis of levels moves by one now and then, however short the reach. */
static void draw_near(fb_quest *quest, const double *centre, double reach, double *x)
{
    for (int k = 0; k < quest->size; k++) {
        const double own =
            quest->levels[k] > 0 ? fb_max(reach, 0.6 / (quest->levels[k] - 1)) : reach;
        x[k] = centre[k] + fb_random_between(&quest->random, -own, own);
    }
}

static fb_status search(fb_quest *quest, fb_trial *trials, fb_trial best, fb_error *err)
{
    const long near = quest->left / 2 < MOST_NEAR ? quest->left / 2 : MOST_NEAR;
    while (quest->left > (best.possible ? near : 0)) {
        const long wide = quest->left > near ? quest->left - near : quest->left;
        const int count = wide < WIDE_ROUND ? (int)wide : WIDE_ROUND;
        for (int t = 0; t < count; t++)
            fb_quest_draw(quest, trials[t].x);
        FB_TRY(try_round(quest, count, trials, &best, err));
    }
    while (quest->left > 0) {
        const double reach =
            LAST_REACH * pow(FIRST_REACH / LAST_REACH, (double)quest->left / (double)near);
        for (int t = 0; t < NEAR_ROUND; t++)
            draw_near(quest, best.x, reach, trials[t].x);
        FB_TRY(try_round(quest, NEAR_ROUND, trials, &best, err));
    }
    return FB_OK;
}

fb_status fb_random_search(fb_quest *quest, const fb_trial *starts, int start_count, fb_error *err)
{
    (void)start_count;
    fb_arena arena = {0};
    fb_trial *trials = FB_NEW(&arena, fb_trial, WIDE_ROUND);
    fb_status status = fb_arena_check(&arena, err);
    if (status == FB_OK)
        status = search(quest, trials, starts[0], err);
    fb_arena_free(&arena);
    return status;
}
