/* Population-based incremental learning, after Baluja.
 *
 * Each bit of a design has a probability, from which a generation is drawn. The probabilities move
 * toward its best member, and now and then mutate. Feasible designs simply rank above the others,
 * so there are no penalties. A few bits are coarse, so each stage begins anew in a box about the
 * best design. */
#include "base/numbers.h"
#include "sim/study/methods/quest.h"

enum { BITS = 6, CODES = 1 << BITS, POPULATION = 16, GENERATIONS = 30 };

static const double LEARNING_RATE = 0.12, MUTATION_CHANCE = 0.02, MUTATION_SHIFT = 0.05;
static const double NARROWING = 0.75, NARROWEST = 1e-4;

typedef struct stage {
    double least[FB_MOST_VARIED], most[FB_MOST_VARIED];
    double chance[FB_MOST_VARIED][BITS]; /* of a 1, in Gray's code: neighbours differ by one bit */
} stage;

static double chance_draw(fb_quest *quest)
{
    return fb_random_between(&quest->random, 0.0, 1.0);
}

/* An axis of levels always has those next to the best in reach. */
static stage begin_stage(const fb_quest *quest, const double *centre, double reach)
{
    stage made;
    for (int k = 0; k < quest->size; k++) {
        const double step = quest->levels[k] > 0 ? 1.0 / (quest->levels[k] - 1) : 0.0;
        const double own = fb_max(reach, 1.2 * step);
        made.least[k] = fb_max(centre[k] - own, -0.49 * step);
        made.most[k] = fb_min(centre[k] + own, 1.0 + 0.49 * step);
        for (int bit = 0; bit < BITS; bit++)
            made.chance[k][bit] = 0.5;
    }
    return made;
}

static void breed(fb_quest *quest, const stage *from, unsigned *genes, double *x)
{
    for (int k = 0; k < quest->size; k++) {
        unsigned code = genes[k] = 0;
        for (int bit = 0; bit < BITS; bit++)
            genes[k] |= (unsigned)(chance_draw(quest) < from->chance[k][bit]) << bit;
        for (unsigned rest = genes[k]; rest; rest >>= 1)
            code ^= rest;
        x[k] = from->least[k] + (from->most[k] - from->least[k]) * code / (CODES - 1);
    }
}

static void learn(fb_quest *quest, stage *self, const unsigned *genes)
{
    for (int k = 0; k < quest->size; k++)
        for (int bit = 0; bit < BITS; bit++) {
            double *chance = &self->chance[k][bit];
            *chance += LEARNING_RATE * ((genes[k] >> bit & 1) - *chance);
            if (chance_draw(quest) < MUTATION_CHANCE)
                *chance += MUTATION_SHIFT * (fb_random_below(&quest->random, 2) - *chance);
        }
}

static fb_status run_stage(fb_quest *quest, stage *self, fb_trial *best, fb_error *err)
{
    fb_trial trials[POPULATION];
    unsigned genes[POPULATION][FB_MOST_VARIED];
    for (int generation = 0; generation < GENERATIONS; generation++) {
        for (int member = 0; member < POPULATION; member++)
            breed(quest, self, genes[member], trials[member].x);
        FB_TRY(fb_quest_try(quest, POPULATION, trials, err));
        int fittest = 0;
        for (int member = 1; member < POPULATION; member++)
            fittest = fb_quest_prefers(quest, &trials[member], &trials[fittest]) ? member : fittest;
        if (trials[fittest].possible)
            learn(quest, self, genes[fittest]);
        if (fb_quest_prefers(quest, &trials[fittest], best))
            *best = trials[fittest];
    }
    return FB_OK;
}

fb_status fb_pbil(fb_quest *quest, const fb_trial *starts, int start_count, fb_error *err)
{
    (void)start_count;
    fb_trial best = starts[0];
    /* However few the stages that can be afforded, the last is in a small box. */
    const double stages = fb_max((double)quest->left / (POPULATION * GENERATIONS), 1.0);
    const double narrowing = fb_min(NARROWING, pow(0.01, 1.0 / stages));
    double reach = 1.0;
    while (reach > NARROWEST) {
        stage next = begin_stage(quest, best.x, reach);
        FB_TRY(run_stage(quest, &next, &best, err));
        reach *= best.possible ? narrowing : 1.0;
    }
    return FB_OK;
}
