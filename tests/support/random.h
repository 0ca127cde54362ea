/* random.h: draws for the property tests. */
#ifndef FB_TEST_RANDOM_H
#define FB_TEST_RANDOM_H

#include "base/random.h"

/* Evenly in the logarithm. */
static inline double random_scale(fb_random *random, double least, double most)
{
    return exp(fb_random_between(random, log(least), log(most)));
}

#endif
