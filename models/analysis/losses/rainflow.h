/* rainflow.h: finds the closed loops of a periodic signal, minor ones too, as it goes by. */
#ifndef FB_RAINFLOW_H
#define FB_RAINFLOW_H

enum { FB_MOST_REVERSALS = 32 };

/* Begin with all but the exponent zeroed. */
typedef struct fb_rainflow {
    double exponent;
    double sum; /* over the loops so far, of half the swing raised to the exponent */
    int count;
    double reversals[FB_MOST_REVERSALS]; /* still open; the last is the latest value */
} fb_rainflow;

void fb_rainflow_add(fb_rainflow *flow, double value);

/* Ends the period, and returns the sum over all its loops. */
double fb_rainflow_close(fb_rainflow *flow);

#endif
