#include "models/analysis/losses/rainflow.h"

#include <math.h>
#include <stdbool.h>

/* Of four reversals, the middle two make a loop if the swings on both sides are no smaller. */
static bool encloses_loop(const double four[4])
{
    const double swing = fabs(four[2] - four[1]);
    return swing <= fabs(four[1] - four[0]) && swing <= fabs(four[3] - four[2]);
}

void fb_rainflow_add(fb_rainflow *flow, double value)
{
    double *at = flow->reversals;
    const int n = flow->count;
    const bool goes_on = n >= 2 && (value - at[n - 1]) * (at[n - 1] - at[n - 2]) >= 0.0;
    flow->count += !goes_on;
    at[flow->count - 1] = value;
    while (flow->count >= 4) {
        double *four = &at[flow->count - 4];
        if (flow->count < FB_MOST_REVERSALS && !encloses_loop(four))
            return;
        flow->sum += pow(fabs(four[2] - four[1]) / 2.0, flow->exponent);
        four[1] = four[3];
        flow->count -= 2;
    }
}

/* The reversals that are still open close when they come round again. */
double fb_rainflow_close(fb_rainflow *flow)
{
    const fb_rainflow open = *flow;
    for (int k = 0; k < open.count; k++)
        fb_rainflow_add(flow, open.reversals[k]);
    return flow->sum;
}
