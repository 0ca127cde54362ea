#include "sim/measure/figures.h"

#include "base/numbers.h"
#include "models/constants.h"
#include "sim/measure/no_load.h"
#include "sim/measure/sizing.h"

#include <float.h>
#include <math.h>

/* A mean below this share of its scale is zero, and nothing is divided by it. */
static const double NOTHING = 1e-9;

static double ratio(double above, double below, double scale)
{
    return fabs(below) > NOTHING * scale ? above / below : NAN;
}

static double mean(const fb_totals *period, int meter)
{
    return period->integral[meter] / period->duration;
}

static double peak(fb_range_seen range)
{
    return fb_max(fabs(range.least), fabs(range.most));
}

static double current_distortion(const fb_totals *period, double scale)
{
    double steady = 0.0, fundamental = 0.0;
    for (int phase = 0; phase < FB_PHASES; phase++) {
        steady += fb_square(mean(period, FB_METER_CURRENT + phase)) / FB_PHASES;
        fundamental += 2.0 / FB_PHASES *
                       (fb_square(mean(period, FB_METER_COSINE + phase)) +
                        fb_square(mean(period, FB_METER_SINE + phase)));
    }
    const double harmonics = mean(period, FB_METER_CURRENT_SQUARE) - steady - fundamental;
    return ratio(sqrt(fb_max(harmonics, 0.0)), sqrt(fundamental), scale);
}

static double overlap_degrees(const fb_totals *period)
{
    const int commutations =
        period->commutations < 6 && period->commutations > 0 ? period->commutations : 6;
    return 360.0 * period->overlap / period->duration / commutations;
}

static void add_powers(const fb_course *course, double *figure)
{
    const fb_totals *period = course->period;
    const double shaft = mean(period, FB_METER_SHAFT);
    const double output = mean(period, FB_METER_POWER + FB_ROLE_LOAD);
    figure[FB_FIG_SHAFT_POWER] = course->sign * shaft;
    figure[FB_FIG_OUTPUT_POWER] = course->sign > 0.0 ? output : -shaft;
    figure[FB_FIG_COPPER_LOSS] = mean(period, FB_METER_POWER + FB_ROLE_COPPER);
    figure[FB_FIG_CABLE_LOSS] = mean(period, FB_METER_POWER + FB_ROLE_CABLE);
    figure[FB_FIG_SWITCH_LOSS] = mean(period, FB_METER_POWER + FB_ROLE_SWITCH);
    figure[FB_FIG_FAULT_LOSS] = mean(period, FB_METER_POWER + FB_ROLE_FAULT);
    const double losses = figure[FB_FIG_COPPER_LOSS] + figure[FB_FIG_CABLE_LOSS] +
                          figure[FB_FIG_SWITCH_LOSS] + figure[FB_FIG_FAULT_LOSS];
    /* Power leaves through the load or, if that is a source, through the shaft. */
    const double useful = fb_max(output >= 0.0 ? output : -shaft, 0.0);
    figure[FB_FIG_ELECTRICAL_EFFICIENCY] =
        ratio(useful, useful + losses, mean(period, FB_METER_EXCHANGE));
}

static void add_inner_currents(const fb_machine *machine, const fb_totals *period, double *figure)
{
    for (int w = 0; w < machine->winding_count; w++) {
        if (machine->windings[w].tapped)
            figure[FB_FIG_FAULT_CURRENT_RMS] = sqrt(mean(period, FB_METER_TAP_SQUARE));
        if (machine->windings[w].path > 0) {
            figure[FB_FIG_CIRCULATING_CURRENT_RMS] =
                sqrt(mean(period, FB_METER_CIRCULATING_SQUARE));
            figure[FB_FIG_CIRCULATING_LOSS] = mean(period, FB_METER_CIRCULATING_LOSS);
        }
    }
}

static void add_period(const fb_machine *machine, const fb_course *course, double *figure)
{
    const fb_totals *period = course->period;
    figure[FB_FIG_LINE_VOLTAGE_RMS] = sqrt(mean(period, FB_METER_LINE_SQUARE));
    figure[FB_FIG_CURRENT_RMS] = sqrt(mean(period, FB_METER_CURRENT_SQUARE));
    figure[FB_FIG_CURRENT_THD] = current_distortion(period, course->current_scale);
    figure[FB_FIG_DC_VOLTAGE] = mean(period, FB_METER_DC_VOLTAGE);
    figure[FB_FIG_DC_CURRENT] = mean(period, FB_METER_DC_CURRENT);
    if (!isnan(figure[FB_FIG_DC_VOLTAGE]))
        figure[FB_FIG_DC_VOLTAGE_RIPPLE] = period->dc_voltage.most - period->dc_voltage.least;
    figure[FB_FIG_TORQUE] = mean(period, FB_METER_TORQUE);
    figure[FB_FIG_TORQUE_RIPPLE] = ratio(period->torque.most - period->torque.least,
                                         fabs(figure[FB_FIG_TORQUE]), course->torque_scale);
    add_powers(course, figure);
    add_inner_currents(machine, period, figure);
}

static void add_output(const fb_load *load, const fb_no_load *idle, const fb_totals *period,
                       double *figure)
{
    const double line = fb_no_load_line_rms(idle);
    if (load->kind == FB_LOAD_RECTIFIER) {
        const double unloaded = fb_no_load_dc_voltage(idle, &load->rectifier);
        figure[FB_FIG_REGULATION] = ratio(unloaded - figure[FB_FIG_DC_VOLTAGE], unloaded, line);
        figure[FB_FIG_OVERLAP_DEGREES] = overlap_degrees(period);
    } else if (load->kind == FB_LOAD_BALANCED) {
        const double loaded = sqrt(mean(period, FB_METER_OUTLET_SQUARE));
        figure[FB_FIG_REGULATION] = ratio(line - loaded, line, 0.0);
    }
}

static void add_emf(const fb_no_load *idle, double *figure)
{
    const double all = fb_emf_square(idle, false), fundamental = fb_emf_square(idle, true);
    figure[FB_FIG_EMF_RMS] = sqrt(all);
    figure[FB_FIG_EMF_THD] =
        ratio(sqrt(fb_max(all - fundamental, 0.0)), sqrt(fundamental), sqrt(all));
}

/* To and fro, nothing has a fundamental, and a mean force within the run's error is none. */
static void fit_to_stroke(const fb_scenario *scenario, double *figure)
{
    figure[FB_FIG_FREQUENCY] = 1.0 / scenario->period;
    if (fabs(figure[FB_FIG_TORQUE]) < 10 * scenario->tolerance * figure[FB_FIG_TORQUE_PEAK])
        figure[FB_FIG_TORQUE] = 0.0;
    figure[FB_FIG_EMF_THD] = figure[FB_FIG_CURRENT_THD] = NAN;
    figure[FB_FIG_TORQUE_RIPPLE] = figure[FB_FIG_OVERLAP_DEGREES] = NAN;
}

/* With next to no current, what is left over is the noise of the field solution, or rounding. */
static double energy_error(const fb_tally *tally, double stored)
{
    const double *energy = tally->run.integral;
    const fb_plant *plant = &tally->engine->plant;
    const double given = energy[fb_plant_runs_free(plant) ? FB_METER_DRIVE : FB_METER_SHAFT];
    double missing = given + tally->unexplained - stored,
           passed = fabs(energy[FB_METER_DRIVE]) + tally->run.jumped;
    for (int role = 0; role < FB_ROLE_COUNT; role++) {
        missing -= energy[FB_METER_POWER + role];
        passed += fabs(energy[FB_METER_POWER + role]);
    }
    const double radians = tally->run.duration * plant->scales.pulsation;
    const double flux_noise = fb_max(plant->gauge.noise, DBL_EPSILON * plant->gauge.flux_scale);
    const double noise = 1e6 * flux_noise * plant->gauge.short_current * radians;
    const double converted = fb_max(fb_max(energy[FB_METER_EXCHANGE], fabs(energy[FB_METER_SHAFT])),
                                    fb_max(passed, noise));
    return converted > 0.0 ? fabs(missing) / converted : 0.0;
}

fb_status fb_sum_up_course(const fb_scenario *scenario, const fb_course *course, fb_arena *arena,
                           fb_summary *summary, fb_error *err)
{
    const fb_machine *machine = scenario->machine;
    const fb_totals *period = course->period;
    *summary = fb_summary_empty();
    summary->linear = machine->linear;
    double *figure = summary->figure;
    figure[FB_FIG_SPEED] = course->speed / machine->angle_per_travel;
    figure[FB_FIG_FREQUENCY] = fabs(course->speed) / FB_TURN;
    figure[FB_FIG_CURRENT_PEAK] = peak(course->run->current);
    figure[FB_FIG_TORQUE_PEAK] = peak(course->run->torque);
    figure[FB_FIG_ENERGY_ERROR] = course->energy_error;
    const bool strokes = summary->strokes = scenario->shaft.kind == FB_SHAFT_STROKED;
    if (period->duration > 0.0) {
        fb_no_load idle = {.connection = machine->connection,
                           .symmetric = scenario->netlist.symmetric,
                           .swing = scenario->shaft.reach * machine->angle_per_travel,
                           .speed = strokes ? scenario->speed * machine->angle_per_travel
                                            : period->turned / period->duration};
        FB_TRY(fb_machine_phase_flux(machine, arena, &idle.flux, err));
        add_emf(&idle, figure);
        add_period(machine, course, figure);
        add_output(&scenario->load, &idle, period, figure);
    }
    if (strokes)
        fit_to_stroke(scenario, figure);
    fb_add_sizing(scenario, summary);
    return FB_OK;
}

fb_status fb_sum_up(const fb_scenario *scenario, const fb_tally *tally, double stored,
                    fb_arena *arena, fb_summary *summary, fb_error *err)
{
    const fb_plant *plant = &tally->engine->plant;
    const fb_gauge *gauge = &plant->gauge;
    const fb_course course = {
        .sign = tally->sign,
        .speed = plant->speed,
        .run = &tally->run,
        .period = &tally->period,
        .current_scale = plant->scales.current,
        .torque_scale =
            1e3 * gauge->flux_scale * gauge->machine->angle_per_travel *
            fb_max(plant->scales.current, gauge->noise > 0.0 ? gauge->short_current : 0.0),
        .energy_error = energy_error(tally, stored),
    };
    return fb_sum_up_course(scenario, &course, arena, summary, err);
}
