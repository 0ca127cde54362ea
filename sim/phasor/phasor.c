#include "sim/phasor/phasor.h"

#include "base/clock.h"
#include "base/numbers.h"
#include "models/constants.h"
#include "sim/measure/figures.h"
#include "sim/phasor/waves.h"
#include "sim/warm.h"

#include <math.h>

/* Adds what one order gives to each meter's mean. A delta's lines see a star of a third of its
 * impedance. */
static void read_order(const fb_balance *balance, int order, double *mean)
{
    const fb_scenario *scenario = balance->scenario;
    const fb_harmonic *harmonic = &balance->of_order[order];
    const double pulsation = order * balance->speed, seen = fb_norm(balance->to_line);
    const double resistance = scenario->machine->windings[0].resistance;
    const double complex current = harmonic->current, induced = I * (pulsation * harmonic->flux);
    const double square = fb_norm(current) / 2;
    const double generated = -FB_PHASES * creal(induced * conj(current)) / 2;
    mean[FB_METER_SHAFT] += generated;
    mean[FB_METER_POWER + FB_ROLE_COPPER] += FB_PHASES * resistance * square;
    if (fb_is_common_order(order))
        return;
    const fb_cable *cable = &scenario->cable;
    const double complex terminal = induced + resistance * current;
    const double complex outlet =
        terminal + seen * (cable->resistance + I * (pulsation * cable->inductance)) * current;
    mean[FB_METER_CURRENT_SQUARE] += seen * square;
    mean[FB_METER_LINE_SQUARE] += FB_PHASES / seen * fb_norm(terminal) / 2;
    mean[FB_METER_OUTLET_SQUARE] += FB_PHASES / seen * fb_norm(outlet) / 2;
    mean[FB_METER_POWER + FB_ROLE_CABLE] += FB_PHASES * cable->resistance * seen * square;
    mean[FB_METER_POWER + FB_ROLE_LOAD] +=
        scenario->is_drive ? -FB_PHASES * creal(outlet * conj(current)) / 2
                           : FB_PHASES * scenario->load.balanced.resistance[0] * seen * square;
}

/* As a run's tally would have them after one second. Of the fundamental, only the size counts. */
static fb_totals totals_of(const fb_balance *balance, double sign)
{
    const fb_range_seen unknown = {NAN, NAN};
    fb_totals totals = {
        .duration = 1.0, .turned = balance->speed, .torque = unknown, .current = unknown};
    double *mean = totals.integral;
    for (int order = 1; order <= balance->highest; order++)
        if (balance->of_order[order].flux != 0.0 || balance->of_order[order].current != 0.0)
            read_order(balance, order, mean);
    const fb_harmonic *fundamental = &balance->of_order[1];
    const double peak = sqrt(fb_norm(fundamental->current));
    mean[FB_METER_TORQUE] = sign * mean[FB_METER_SHAFT] / balance->scenario->speed;
    mean[FB_METER_EXCHANGE] = fabs(balance->speed) * sqrt(fb_norm(fundamental->magnets)) * peak;
    mean[FB_METER_DC_VOLTAGE] = mean[FB_METER_DC_CURRENT] = NAN;
    for (int phase = 0; phase < FB_PHASES; phase++)
        mean[FB_METER_COSINE + phase] = sqrt(fb_norm(balance->to_line)) * peak / 2;
    return totals;
}

static double energy_error(const double *mean)
{
    double missing = mean[FB_METER_SHAFT], passed = 0.0;
    for (int role = 0; role < FB_ROLE_COUNT; role++) {
        missing -= mean[FB_METER_POWER + role];
        passed += fabs(mean[FB_METER_POWER + role]);
    }
    passed = fb_max(passed, mean[FB_METER_EXCHANGE]);
    return passed > 0.0 ? fabs(missing) / passed : 0.0;
}

static fb_status analyse(const fb_waves *waves, const fb_totals *period,
                         const fb_observer *observer, fb_arena *arena, fb_summary *summary,
                         fb_error *err)
{
    const fb_scenario *scenario = waves->balance->scenario;
    fb_logbook logbook;
    FB_TRY(fb_logbook_open(scenario, 0.0, arena, &logbook, err));
    fb_waves_log(waves, &logbook);
    return fb_logbook_analyse(&logbook, scenario, period, waves->balance->speed, observer, arena,
                              summary, err);
}

static fb_status evaluate(const fb_scenario *scenario, const bool *wanted,
                          const fb_observer *observer, fb_arena *arena, fb_summary *summary,
                          fb_error *err)
{
    const bool wants_current = !wanted || wanted[FB_FIG_CURRENT_PEAK];
    const bool wants_torque = !wanted || wanted[FB_FIG_TORQUE_PEAK] || wanted[FB_FIG_TORQUE_RIPPLE];
    fb_balance balance;
    fb_waves waves;
    FB_TRY(fb_balance_solve(scenario, arena, &balance, err));
    if (wants_current || wants_torque || scenario->has_analyses)
        FB_TRY(fb_waves_of(&balance, arena, &waves, err));
    const double sign = scenario->is_drive ? -1.0 : 1.0;
    fb_totals period = totals_of(&balance, sign);
    if (wants_current)
        period.current = fb_waves_line_current(&waves);
    if (wants_torque)
        period.torque = fb_waves_torque(&waves);

    const fb_course course = {
        .sign = sign,
        .speed = balance.speed,
        .run = &period,
        .period = &period,
        .current_scale = sqrt(period.integral[FB_METER_CURRENT_SQUARE]),
        .torque_scale = 1e3 * period.integral[FB_METER_EXCHANGE] / fabs(scenario->speed),
        .energy_error = energy_error(period.integral),
    };
    FB_TRY(fb_sum_up_course(scenario, &course, arena, summary, err));
    double *figure = summary->figure;
    figure[FB_FIG_STEPS] = figure[FB_FIG_SWITCHINGS] = 0.0;
    figure[FB_FIG_FIELD_SOLVES] = scenario->machine->closed_form ? 0 : FB_MEAN_POSITIONS;
    return scenario->has_analyses ? analyse(&waves, &period, observer, arena, summary, err) : FB_OK;
}

static fb_status perform(const fb_scenario *scenario, const bool *wanted,
                         const fb_observer *observer, fb_summary *summary, fb_error *err)
{
    const double started = fb_seconds_now();
    fb_arena arena = {0};
    const fb_status status = evaluate(scenario, wanted, observer, &arena, summary, err);
    fb_arena_free(&arena);
    summary->figure[FB_FIG_SECONDS] = fb_seconds_now() - started;
    return status;
}

static fb_status perform_in_full(const fb_scenario *scenario, fb_trail *trail,
                                 const fb_observer *observer, fb_summary *summary, fb_error *err)
{
    (void)trail;
    return perform(scenario, NULL, observer, summary, err);
}

fb_status fb_run_phasors(const fb_scenario *scenario, const bool wanted[FB_FIGURE_COUNT],
                         const fb_observer *observer, fb_summary *summary, fb_error *err)
{
    const char *obstacle = fb_phasor_obstacle(scenario);
    if (obstacle)
        return fb_fail(err, FB_BAD_INPUT, "phasors do not apply, since %s", obstacle);
    const fb_observer nobody = {0};
    observer = observer ? observer : &nobody;
    if (scenario->analyses[FB_THERMAL])
        return fb_run_warm(perform_in_full, scenario, NULL, observer, summary, err);
    return perform(scenario, wanted, observer, summary, err);
}
