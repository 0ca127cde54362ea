/* constants.h: a machine's phases as a data sheet gives them, at zero current. */
#ifndef FB_CONSTANTS_H
#define FB_CONSTANTS_H

#include "models/machine.h"

/* Over the sixth of a period in which a three-phase machine repeats. */
enum { FB_MEAN_POSITIONS = 6 };

typedef struct fb_constants {
    fb_series flux;                                     /* the magnets' Ψ: a channel a phase */
    double inductance_d, inductance_q, inductance_zero; /* end windings included */
    double resistance;                                  /* of one phase */
} fb_constants;

/* The share of its phase's current that a winding carries when the paths share it equally. */
double fb_winding_share(const fb_machine *machine, int winding);

/* The winding of the next phase that is now as this one will be a sixth of a period later, but for
 * the sign; −1 if the machine lacks that symmetry. */
int fb_winding_image(const fb_machine *machine, int winding);

/* Of a machine with one winding to a phase: whether each is the one before, a third of a period
 * later. */
bool fb_phases_are_alike(const fb_machine *machine);

/* Adds `weight` times the inductances along the axes, for the windings' `inductance` at an angle.
 */
void fb_add_inductances(const fb_machine *machine, const double *inductance, double angle,
                        double weight, fb_constants *constants);

/* The magnets' flux linkage, with a channel for each phase: the mean over its paths. */
fb_status fb_machine_phase_flux(const fb_machine *machine, fb_arena *arena, fb_series *flux,
                                fb_error *err);

/* The inductances are means over those positions of the rotor. */
fb_status fb_machine_constants(const fb_machine *machine, fb_arena *arena, fb_constants *constants,
                               fb_error *err);

#endif
