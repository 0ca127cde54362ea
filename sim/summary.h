/* summary.h: the figures of a run, and what each is called. */
#ifndef FB_SUMMARY_H
#define FB_SUMMARY_H

#include "base/quantity.h"

typedef enum fb_figure {
    FB_FIG_SPEED,
    FB_FIG_FREQUENCY,
    FB_FIG_EMF_RMS,
    FB_FIG_EMF_THD,
    FB_FIG_LINE_VOLTAGE_RMS,
    FB_FIG_CURRENT_RMS,
    FB_FIG_CURRENT_THD,
    FB_FIG_CURRENT_PEAK,
    FB_FIG_TORQUE_PEAK,
    FB_FIG_DC_VOLTAGE,
    FB_FIG_DC_VOLTAGE_RIPPLE,
    FB_FIG_DC_CURRENT,
    FB_FIG_OVERLAP_DEGREES,
    FB_FIG_TORQUE,
    FB_FIG_TORQUE_RIPPLE,
    FB_FIG_REGULATION,
    FB_FIG_SHAFT_POWER,
    FB_FIG_OUTPUT_POWER,
    FB_FIG_COPPER_LOSS,
    FB_FIG_CABLE_LOSS,
    FB_FIG_SWITCH_LOSS,
    FB_FIG_FAULT_LOSS,
    FB_FIG_FAULT_CURRENT_RMS,
    FB_FIG_CIRCULATING_CURRENT_RMS,
    FB_FIG_CIRCULATING_LOSS,
    FB_FIG_ELECTRICAL_EFFICIENCY,
    FB_FIG_ENERGY_ERROR,
    FB_FIG_TABLE_ERROR,
    FB_FIG_TABLE_FALLBACK,
    FB_FIG_STEPS,
    FB_FIG_FIELD_SOLVES,
    FB_FIG_SWITCHINGS,
    FB_FIG_SECONDS,
    FB_FIG_MAGNET_MASS,
    FB_FIG_COPPER_MASS,
    FB_FIG_STEEL_MASS,
    FB_FIG_ACTIVE_MASS,
    FB_FIG_MATERIAL_COST,
    FB_FIG_CURRENT_DENSITY,
    FB_FIG_FILL_FACTOR,
    FB_FIG_POWER_FACTOR,
    FB_FIG_OVERALL_LENGTH,
    FB_FIG_POWER_DENSITY,
    FB_FIG_SPECIFIC_POWER,
    FB_FIG_FORCE_DENSITY,
    FB_FIG_GAP_FIELD_THD,

    /* From the analyses. */
    FB_FIG_WINDING_EDDY_LOSS,
    FB_FIG_WINDING_EDDY_LOSS_1D,
    FB_FIG_STRAND_LOSS,
    FB_FIG_MAGNET_LOSS,
    FB_FIG_MAGNET_LOSS_2D,
    FB_FIG_SLEEVE_LOSS,
    FB_FIG_CORE_LOSS,
    FB_FIG_WINDAGE_LOSS,
    FB_FIG_BEARING_LOSS,
    FB_FIG_AIR_FLOW,
    FB_FIG_WINDING_CELSIUS,
    FB_FIG_MAGNET_CELSIUS,
    FB_FIG_ATTRACTION,
    FB_FIG_DISC_DEFLECTION,
    FB_FIG_DISC_STRESS,
    FB_FIG_STATOR_FORCE,
    FB_FIG_TIP_SPEED,
    FB_FIG_LEAST_FLUX_DENSITY,
    FB_FIG_KNEE_FLUX_DENSITY,
    FB_FIG_MAGNET_AT_RISK,
    FB_FIG_EFFICIENCY,
    FB_FIGURE_COUNT
} fb_figure;

/* A figure that does not apply is NAN. */
typedef struct fb_summary {
    double figure[FB_FIGURE_COUNT];
    bool linear;  /* speed is in m/s, and torque is force */
    bool strokes; /* the motion is to and fro, and the frequency is the stroke's */
} fb_summary;

typedef struct fb_figure_name {
    const char *key;   /* in JSON and in result files */
    const char *units; /* the `units` attribute: "V", "rad/s", "deg", "1" */
} fb_figure_name;

fb_figure_name fb_figure_name_of(fb_figure figure);

/* The name of the analysis that gives a figure; NULL if every run does. */
const char *fb_analysis_behind(fb_figure figure);

/* If `linear`, what stands in the place of rotary units: "N" for "N m", and so on. */
const char *fb_units_for(const char *rotary, bool linear);

/* A summary in which no figure applies. */
fb_summary fb_summary_empty(void);

#endif
