#include "sim/measure/sizing.h"

#include "base/numbers.h"
#include "models/envelope.h"

/* A voltage below this share of the EMF is a dead short's, which has no power factor. */
static const double NOTHING = 1e-7;

void fb_add_build_figures(const fb_scenario *scenario, fb_summary *summary)
{
    const fb_machine *machine = scenario->machine;
    const fb_prices *prices = &scenario->prices;
    double *figure = summary->figure;
    figure[FB_FIG_MAGNET_MASS] = machine->magnet_mass;
    figure[FB_FIG_COPPER_MASS] = machine->copper_mass;
    figure[FB_FIG_STEEL_MASS] = machine->steel_mass;
    figure[FB_FIG_ACTIVE_MASS] = machine->magnet_mass + machine->copper_mass + machine->steel_mass;
    figure[FB_FIG_MATERIAL_COST] = prices->magnet * machine->magnet_mass +
                                   prices->copper * machine->copper_mass +
                                   prices->steel * machine->steel_mass;
    if (!machine->anatomy)
        return;
    figure[FB_FIG_FILL_FACTOR] = fb_fill_factor(machine->anatomy);
    figure[FB_FIG_OVERALL_LENGTH] = fb_envelope_of(machine->anatomy).length;
    figure[FB_FIG_GAP_FIELD_THD] = sqrt(machine->gap_harmonics_square) / machine->gap_flux_density;
}

/* The RMS current that makes the copper loss, so that what circulates in a delta or between
 * parallel paths counts too. Without resistance, only the lines' current is known. */
static double phase_current(const fb_machine *machine, const double *figure)
{
    double resistance = 0.0;
    for (int w = 0; w < machine->winding_count; w++)
        resistance += machine->windings[w].resistance * fb_square(machine->windings[w].share);
    if (resistance > 0.0)
        return sqrt(fabs(figure[FB_FIG_COPPER_LOSS]) / resistance);
    return figure[FB_FIG_CURRENT_RMS] / (machine->connection == FB_DELTA ? sqrt(3.0) : 1.0);
}

/* The terminals pass the shaft's power, less what is lost inside the machine. */
static double power_factor(const fb_scenario *scenario, const double *figure)
{
    const double voltage = figure[FB_FIG_LINE_VOLTAGE_RMS], current = figure[FB_FIG_CURRENT_RMS];
    if (!(voltage > NOTHING * figure[FB_FIG_EMF_RMS] && current > 0.0))
        return NAN;
    const double in_tap = figure[FB_FIG_FAULT_CURRENT_RMS] > 0.0 ? figure[FB_FIG_FAULT_LOSS] : 0.0;
    const double power = (scenario->is_drive ? -1.0 : 1.0) * figure[FB_FIG_SHAFT_POWER] -
                         figure[FB_FIG_COPPER_LOSS] - in_tap;
    return fb_min(fabs(power) / (sqrt(3.0) * voltage * current), 1.0);
}

void fb_add_sizing(const fb_scenario *scenario, fb_summary *summary)
{
    const fb_machine *machine = scenario->machine;
    double *figure = summary->figure;
    fb_add_build_figures(scenario, summary);
    figure[FB_FIG_POWER_FACTOR] = power_factor(scenario, figure);
    if (!machine->anatomy)
        return;
    const fb_winding_def *winding = &machine->anatomy->winding;
    const fb_envelope envelope = fb_envelope_of(machine->anatomy);
    const double volume = FB_PI * fb_square(envelope.radius) * envelope.length;
    figure[FB_FIG_CURRENT_DENSITY] =
        phase_current(machine, figure) / (winding->parallel * fb_winding_wire_area(winding));
    figure[FB_FIG_POWER_DENSITY] = figure[FB_FIG_OUTPUT_POWER] / volume;
    figure[FB_FIG_SPECIFIC_POWER] = figure[FB_FIG_OUTPUT_POWER] / figure[FB_FIG_ACTIVE_MASS];
    if (machine->linear)
        figure[FB_FIG_FORCE_DENSITY] = fabs(figure[FB_FIG_TORQUE]) / volume;
}
