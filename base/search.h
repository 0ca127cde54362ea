/* search.h: a zero or a least value of a function of one variable. */
#ifndef FB_SEARCH_H
#define FB_SEARCH_H

typedef double fb_function(void *context, double x);

typedef struct fb_spot {
    double x, y;
} fb_spot;

/* Where the curve crosses zero between a spot above it and one that is not. The result is on the
 * side of `below`. */
double fb_search_zero(fb_function *curve, void *context, fb_spot above, fb_spot below);

/* The least value of a curve with one dip between `from` and `to`, or the first that is found to be
 * under `enough`. */
fb_spot fb_search_least(fb_function *curve, void *context, double from, double to, double enough);

#endif
