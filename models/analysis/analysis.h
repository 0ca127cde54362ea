/* analysis.h: losses, temperatures, forces and demagnetisation, from the currents that a run had.
 */
#ifndef FB_ANALYSIS_H
#define FB_ANALYSIS_H

#include "models/analysis/heat/surroundings.h"
#include "models/machine.h"

typedef enum fb_analysis {
    FB_LOSSES,
    FB_THERMAL,
    FB_FORCES,
    FB_DEMAGNETISATION,
    FB_ANALYSES
} fb_analysis;

/* What a run asked of its machine. Currents flow into the windings. */
typedef struct fb_duty {
    /* The last whole period: row k is at θ = 2πk / count. The count is a power of two, high enough
     * for an inverter's ripple, or 0 if there was no period. */
    int count;
    double *current; /* count × windings */
    double speed;    /* electrical, with its sign: the mean over that period, or else the last */
    double copper_loss;
    int seam;      /* the run ended between this row and the next, which are so a period apart */
    bool periodic; /* the currents are known to repeat, so that the seam does not matter */
    const fb_series *harmonics; /* of the same currents, in its first channels; NULL if not known */

    /* The instants of the whole run at which the current reached furthest, in each of some
     * directions of the d-q plane. */
    int extreme_count;
    double *extreme_angle, *extreme_current; /* the latter extreme_count × windings */
} fb_duty;

/* In the order of the summary's figures. */
typedef enum fb_finding {
    FB_WINDING_EDDY_LOSS, /* with that of the currents that circulate among strands */
    FB_WINDING_EDDY_LOSS_1D,
    FB_STRAND_LOSS,
    FB_MAGNET_LOSS,
    FB_MAGNET_LOSS_2D,
    FB_SLEEVE_LOSS,
    FB_CORE_LOSS,
    FB_WINDAGE_LOSS,
    FB_BEARING_LOSS,
    FB_AIR_FLOW,
    FB_WINDING_CELSIUS,
    FB_MAGNET_CELSIUS,
    FB_ATTRACTION,
    FB_DISC_DEFLECTION,
    FB_DISC_STRESS,
    FB_STATOR_FORCE,
    FB_TIP_SPEED,
    FB_LEAST_FLUX_DENSITY,
    FB_KNEE_FLUX_DENSITY,
    FB_MAGNET_AT_RISK,
    FB_FINDINGS
} fb_finding;

/* One machine under one duty. A finding that its kind or its data do not allow stays NAN. */
typedef struct fb_inquiry {
    const fb_machine *machine;
    const fb_duty *duty;
    fb_cooling cooling;
    fb_bearings bearings;
    fb_arena *arena; /* for the work */
    double finding[FB_FINDINGS];

    void *context;
    void (*note)(void *context, const char *text); /* may be NULL */
} fb_inquiry;

/* Tells the user, in one sentence, what is missing for a finding. */
void fb_inquiry_note(const fb_inquiry *inquiry, const char *format, ...) FB_PRINTF(2, 3);

/* The sum of the losses that have been found, without the copper's. */
double fb_further_losses(const fb_inquiry *inquiry);

/* Fills the findings of the analyses that are `wanted`. The thermal one needs the losses too. */
fb_status fb_analyse(const bool wanted[FB_ANALYSES], fb_inquiry *inquiry, fb_error *err);

#endif
