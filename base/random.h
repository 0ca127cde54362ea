/* random.h: a small seeded generator (SplitMix64) that gives the same numbers everywhere. */
#ifndef FB_RANDOM_H
#define FB_RANDOM_H

#include <math.h>
#include <stdint.h>

typedef struct fb_random {
    uint64_t state; /* the seed, at first */
} fb_random;

static inline uint64_t fb_random_bits(fb_random *random)
{
    uint64_t z = random->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* From 0 to count − 1. */
static inline int fb_random_below(fb_random *random, int count)
{
    return (int)(fb_random_bits(random) % (uint64_t)count);
}

static inline double fb_random_between(fb_random *random, double least, double most)
{
    return least + (most - least) * (double)(fb_random_bits(random) >> 11) * 0x1p-53;
}

#endif
