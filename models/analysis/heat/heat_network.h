/* heat_network.h: lumps that store heat and pass it on, in the steady state and against time. */
#ifndef FB_HEAT_NETWORK_H
#define FB_HEAT_NETWORK_H

#include <stdbool.h>

typedef enum fb_lump {
    FB_WINDING_LUMP,
    FB_STATOR_LUMP, /* its core, or else the winding's skin */
    FB_AIR_LUMP,    /* in the gaps */
    FB_MAGNET_LUMP,
    FB_ROTOR_LUMP,
    FB_LUMPS,
    FB_AMBIENT = FB_LUMPS
} fb_lump;

/* In SI, with temperatures T in kelvins. From one lump to another there flows
 * conductance × ΔT + radiance × Δ(T⁴). A lump makes the heat source + growth × T. */
typedef struct fb_heat_network {
    double ambient;
    double capacity[FB_LUMPS], source[FB_LUMPS], growth[FB_LUMPS];
    double conductance[FB_LUMPS + 1][FB_LUMPS + 1], radiance[FB_LUMPS + 1][FB_LUMPS + 1];
} fb_heat_network;

/* `black_area` is the area times the emissivity of the pair. */
void fb_heat_link(fb_heat_network *network, fb_lump a, fb_lump b, double conductance,
                  double black_area);

/* The temperatures after `duration` from ambient, or in the steady state if that is infinite. A
 * lump with no link and no heat stays at ambient. False if they have no bound. */
bool fb_heat_solve(const fb_heat_network *network, double duration, double kelvins[FB_LUMPS]);

#endif
