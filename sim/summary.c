#include "sim/summary.h"

#include "base/numbers.h"

#include <math.h>
#include <string.h>

static const fb_figure_name names[FB_FIGURE_COUNT] = {
    [FB_FIG_SPEED] = {"speed", "rad/s"},
    [FB_FIG_FREQUENCY] = {"frequency", "Hz"},
    [FB_FIG_EMF_RMS] = {"emf_rms", "V"},
    [FB_FIG_EMF_THD] = {"emf_thd", "1"},
    [FB_FIG_LINE_VOLTAGE_RMS] = {"line_voltage_rms", "V"},
    [FB_FIG_CURRENT_RMS] = {"current_rms", "A"},
    [FB_FIG_CURRENT_THD] = {"current_thd", "1"},
    [FB_FIG_CURRENT_PEAK] = {"current_peak", "A"},
    [FB_FIG_TORQUE_PEAK] = {"torque_peak", "N m"},
    [FB_FIG_DC_VOLTAGE] = {"dc_voltage", "V"},
    [FB_FIG_DC_VOLTAGE_RIPPLE] = {"dc_voltage_ripple", "V"},
    [FB_FIG_DC_CURRENT] = {"dc_current", "A"},
    [FB_FIG_OVERLAP_DEGREES] = {"overlap_degrees", "deg"},
    [FB_FIG_TORQUE] = {"torque", "N m"},
    [FB_FIG_TORQUE_RIPPLE] = {"torque_ripple", "1"},
    [FB_FIG_REGULATION] = {"regulation", "1"},
    [FB_FIG_SHAFT_POWER] = {"shaft_power", "W"},
    [FB_FIG_OUTPUT_POWER] = {"output_power", "W"},
    [FB_FIG_COPPER_LOSS] = {"copper_loss", "W"},
    [FB_FIG_CABLE_LOSS] = {"cable_loss", "W"},
    [FB_FIG_SWITCH_LOSS] = {"switch_loss", "W"},
    [FB_FIG_FAULT_LOSS] = {"fault_loss", "W"},
    [FB_FIG_FAULT_CURRENT_RMS] = {"fault_current_rms", "A"},
    [FB_FIG_CIRCULATING_CURRENT_RMS] = {"circulating_current_rms", "A"},
    [FB_FIG_CIRCULATING_LOSS] = {"circulating_loss", "W"},
    [FB_FIG_ELECTRICAL_EFFICIENCY] = {"electrical_efficiency", "1"},
    [FB_FIG_ENERGY_ERROR] = {"energy_error", "1"},
    [FB_FIG_TABLE_ERROR] = {"table_error", "1"},
    [FB_FIG_TABLE_FALLBACK] = {"table_fallback", "1"},
    [FB_FIG_STEPS] = {"steps", "1"},
    [FB_FIG_FIELD_SOLVES] = {"field_solves", "1"},
    [FB_FIG_SWITCHINGS] = {"switchings", "1"},
    [FB_FIG_SECONDS] = {"seconds", "s"},
    [FB_FIG_MAGNET_MASS] = {"magnet_mass", "kg"},
    [FB_FIG_COPPER_MASS] = {"copper_mass", "kg"},
    [FB_FIG_STEEL_MASS] = {"steel_mass", "kg"},
    [FB_FIG_ACTIVE_MASS] = {"active_mass", "kg"},
    [FB_FIG_MATERIAL_COST] = {"material_cost", "1"},
    [FB_FIG_CURRENT_DENSITY] = {"current_density", "A/m^2"},
    [FB_FIG_FILL_FACTOR] = {"fill_factor", "1"},
    [FB_FIG_POWER_FACTOR] = {"power_factor", "1"},
    [FB_FIG_OVERALL_LENGTH] = {"overall_length", "m"},
    [FB_FIG_POWER_DENSITY] = {"power_density", "W/m^3"},
    [FB_FIG_SPECIFIC_POWER] = {"specific_power", "W/kg"},
    [FB_FIG_FORCE_DENSITY] = {"force_density", "N/m^3"},
    [FB_FIG_GAP_FIELD_THD] = {"gap_field_thd", "1"},
    [FB_FIG_WINDING_EDDY_LOSS] = {"winding_eddy_loss", "W"},
    [FB_FIG_WINDING_EDDY_LOSS_1D] = {"winding_eddy_loss_1d", "W"},
    [FB_FIG_STRAND_LOSS] = {"strand_loss", "W"},
    [FB_FIG_MAGNET_LOSS] = {"magnet_loss", "W"},
    [FB_FIG_MAGNET_LOSS_2D] = {"magnet_loss_2d", "W"},
    [FB_FIG_SLEEVE_LOSS] = {"sleeve_loss", "W"},
    [FB_FIG_CORE_LOSS] = {"core_loss", "W"},
    [FB_FIG_WINDAGE_LOSS] = {"windage_loss", "W"},
    [FB_FIG_BEARING_LOSS] = {"bearing_loss", "W"},
    [FB_FIG_AIR_FLOW] = {"air_flow", "m^3/s"},
    [FB_FIG_WINDING_CELSIUS] = {"winding_celsius", "degC"},
    [FB_FIG_MAGNET_CELSIUS] = {"magnet_celsius", "degC"},
    [FB_FIG_ATTRACTION] = {"attraction", "N"},
    [FB_FIG_DISC_DEFLECTION] = {"disc_deflection", "m"},
    [FB_FIG_DISC_STRESS] = {"disc_stress", "Pa"},
    [FB_FIG_STATOR_FORCE] = {"stator_force", "N"},
    [FB_FIG_TIP_SPEED] = {"tip_speed", "m/s"},
    [FB_FIG_LEAST_FLUX_DENSITY] = {"least_flux_density", "T"},
    [FB_FIG_KNEE_FLUX_DENSITY] = {"knee_flux_density", "T"},
    [FB_FIG_MAGNET_AT_RISK] = {"magnet_at_risk", "1"},
    [FB_FIG_EFFICIENCY] = {"efficiency", "1"},
};

fb_figure_name fb_figure_name_of(fb_figure figure)
{
    return names[figure];
}

const char *fb_analysis_behind(fb_figure figure)
{
    if (figure < FB_FIG_WINDING_EDDY_LOSS)
        return NULL;
    if (figure < FB_FIG_AIR_FLOW || figure == FB_FIG_EFFICIENCY)
        return "losses";
    if (figure < FB_FIG_ATTRACTION)
        return "thermal";
    return figure < FB_FIG_LEAST_FLUX_DENSITY ? "forces" : "demagnetisation";
}

const char *fb_units_for(const char *rotary, bool linear)
{
    static const char *const counterparts[][2] = {
        {"rad/s", "m/s"}, {"N m", "N"}, {"N m/A", "N/A"}, {"V s/rad", "V s/m"}};
    for (int k = 0; linear && k < FB_COUNT(counterparts); k++)
        if (strcmp(rotary, counterparts[k][0]) == 0)
            return counterparts[k][1];
    return rotary;
}

fb_summary fb_summary_empty(void)
{
    fb_summary summary = {.linear = false};
    for (int k = 0; k < FB_FIGURE_COUNT; k++)
        summary.figure[k] = NAN;
    return summary;
}
