/* search.h: a study's search, from a first sample of designs to the last of its method's runs. */
#ifndef FB_STUDY_SEARCH_H
#define FB_STUDY_SEARCH_H

#include "sim/study/rounds.h"

typedef struct fb_search {
    fb_rounds *rounds;
    fb_quest quest;
    bool cut_short; /* a method that ends by itself ran out of evaluations */

    /* One number is made of the objectives, each measured from its origin in its unit. */
    double origin[FB_MOST_OBJECTIVES], unit[FB_MOST_OBJECTIVES], emphasis[FB_MOST_OBJECTIVES];
    bool by_distance; /* from the origin, rather than by their weighted sum */
} fb_search;

/* Takes a search with `rounds` set. What it finds is in their record. */
fb_status fb_search_run(fb_search *search, fb_error *err);

/* Goes on from the best design, after the record's corrections have changed. */
fb_status fb_search_correct(fb_search *search, fb_error *err);

#endif
