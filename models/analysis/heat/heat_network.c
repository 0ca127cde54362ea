#include "models/analysis/heat/heat_network.h"

#include "base/dense.h"
#include "base/numbers.h"

#include <math.h>

enum { TIME_STEPS = 400, MOST_ITERATIONS = 200 };

static const double STEFAN_BOLTZMANN = 5.670374e-8, TOLERANCE = 1e-7 /* K */;

void fb_heat_link(fb_heat_network *network, fb_lump a, fb_lump b, double conductance,
                  double black_area)
{
    network->conductance[b][a] = network->conductance[a][b] += conductance;
    network->radiance[b][a] = network->radiance[a][b] += STEFAN_BOLTZMANN * black_area;
}

/* The heat that lump `a` gains, and in `row` how that falls as each temperature rises. */
static double gain(const fb_heat_network *network, int a, const double *kelvins, double *row)
{
    const double own = kelvins[a];
    double heat = network->source[a] + network->growth[a] * own;
    row[a] -= network->growth[a];
    for (int b = 0; b <= FB_LUMPS; b++) {
        const double other = b < FB_LUMPS ? kelvins[b] : network->ambient,
                     conductance = network->conductance[a][b], radiance = network->radiance[a][b];
        heat += conductance * (other - own) +
                radiance * (fb_square(other * other) - fb_square(own * own));
        row[a] += conductance + 4 * radiance * own * own * own;
        if (b < FB_LUMPS)
            row[b] -= conductance + 4 * radiance * other * other * other;
    }
    return heat;
}

/* Newton's method on: gain = rate × capacity × (T − past). */
static bool balance(const fb_heat_network *network, double rate, const double *past,
                    double *kelvins)
{
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        double matrix[FB_LUMPS * FB_LUMPS] = {0}, change[FB_LUMPS];
        int pivots[FB_LUMPS];
        for (int a = 0; a < FB_LUMPS; a++) {
            double *row = &matrix[a * FB_LUMPS];
            const double storing = rate * network->capacity[a];
            change[a] = gain(network, a, kelvins, row) - storing * (kelvins[a] - past[a]);
            row[a] += storing;
            if (row[a] == 0.0 && change[a] == 0.0)
                row[a] = 1.0;
        }
        if (!fb_lu_factor(FB_LUMPS, matrix, pivots))
            return false;
        fb_lu_solve(FB_LUMPS, matrix, pivots, 1, change);
        fb_add_scaled(FB_LUMPS, 1.0, change, kelvins);
        for (int a = 0; a < FB_LUMPS; a++)
            if (!(kelvins[a] > 0.0))
                return false;
        if (fb_largest(FB_LUMPS, change) < TOLERANCE)
            return true;
    }
    return false;
}

/* One step of backward Euler, and then the backward difference formula of second order. */
bool fb_heat_solve(const fb_heat_network *network, double duration, double kelvins[FB_LUMPS])
{
    double before[FB_LUMPS], past[FB_LUMPS];
    for (int a = 0; a < FB_LUMPS; a++)
        kelvins[a] = before[a] = network->ambient;
    const double rate = TIME_STEPS / duration;
    bool bounded = balance(network, rate, before, kelvins);
    for (int step = 1; bounded && rate > 0.0 && step < TIME_STEPS; step++) {
        for (int a = 0; a < FB_LUMPS; a++)
            past[a] = (4 * kelvins[a] - before[a]) / 3;
        fb_copy(FB_LUMPS, kelvins, before);
        bounded = balance(network, 1.5 * rate, past, kelvins);
    }
    return bounded;
}
