/* balance.h: each harmonic of a machine's currents, from the balance of its voltages.
 *
 * A phasor X of order n stands for Re(X e^(inθ)) in winding a, and each next winding has the same a
 * third of a period later. So orders 1, 4, 7 turn forward, 2, 5, 8 backward, and 3, 6, 9 are common
 * to the windings. Currents flow into the windings. */
#ifndef FB_BALANCE_H
#define FB_BALANCE_H

#include "base/complex_math.h"
#include "sim/scenario.h"

typedef struct fb_harmonic {
    double complex magnets, current;
    double complex flux; /* the magnets' and the currents' together */
} fb_harmonic;

typedef struct fb_balance {
    const fb_scenario *scenario;
    double speed;                      /* electrical */
    double inductance, saliency, zero; /* (L_d + L_q) / 2, (L_d − L_q) / 2 and L₀ */
    double complex to_line;            /* a line's current over its winding's, in a forward order */
    int highest;
    fb_harmonic *of_order; /* from 0 to `highest` */
} fb_balance;

static inline bool fb_is_common_order(int order)
{
    return order % FB_PHASES == 0;
}

/* The scenario must have no obstacle to phasors. */
fb_status fb_balance_solve(const fb_scenario *scenario, fb_arena *arena, fb_balance *balance,
                           fb_error *err);

#endif
