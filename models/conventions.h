/* conventions.h: the figures that all kinds of machine share. */
#ifndef FB_CONVENTIONS_H
#define FB_CONVENTIONS_H

/* kg/m³, of sintered NdFeB and of steel. */
static const double FB_MAGNET_DENSITY = 7500.0, FB_STEEL_DENSITY = 7800.0;

static const double FB_STEEL_MODULUS = 200e9, FB_STEEL_POISSON_RATIO = 0.3;

/* The permeability of ideal steel inside a mesh, where it cannot be a boundary. */
static const double FB_NEARLY_IDEAL = 1e6;

/* The `cutoff` of a stack at the default refinement. */
static const double FB_HARMONIC_CUTOFF = 1e-3;

#endif
