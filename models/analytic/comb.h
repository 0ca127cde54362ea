/* comb.h: evenly spaced harmonics along x, worked side by side in bands of FB_LANES. */
#ifndef FB_COMB_H
#define FB_COMB_H

#include "solver/lanes.h"
#include "solver/mesher.h"

#include <complex.h>

typedef struct fb_comb {
    double first, spacing; /* wavenumbers */
    int bands;
    double norm; /* gives cos kx and sin kx a unit norm over the sector */
} fb_comb;

/* For each harmonic of a band: that of cos kx, plus i times that of sin kx. */
typedef struct fb_amplitudes {
    fb_lanes real, imaginary;
} fb_amplitudes;

/* A sector's harmonics, but for the constant, at least as far as a wavenumber. */
fb_comb fb_comb_of_sector(fb_sector sector, double highest);

/* The odd orders of a row of poles, likewise. */
fb_comb fb_comb_of_poles(fb_sector sector, double pole_pitch, double highest);

static inline double fb_comb_wavenumber(const fb_comb *comb, int harmonic)
{
    return comb->first + harmonic * comb->spacing;
}

/* Zeroed; NULL if the arena is exhausted. */
static inline fb_amplitudes *fb_amplitudes_take(fb_arena *arena, int count)
{
    return (fb_amplitudes *)fb_lanes_take(arena, 2 * count);
}

/* One harmonic of a row of bands. */
FB_INLINE double complex fb_amplitude_at(const fb_amplitudes *bands, int harmonic)
{
    const fb_amplitudes *band = &bands[harmonic / FB_LANES];
    return band->real[harmonic % FB_LANES] + I * band->imaginary[harmonic % FB_LANES];
}

/* Fills each band with e^(ikx). */
void fb_comb_phases(const fb_comb *comb, double x, fb_amplitudes *bands);

/* Adds to each band the amplitudes of what is `height` across a segment, and 0 beside it. It turns
 * by `turning` radians for each unit of x from the middle; that is at most the first wavenumber. */
void fb_comb_add_pulse(const fb_comb *comb, const fb_segment *segment, double complex height,
                       double turning, fb_amplitudes *bands);

#endif
