/* Phasors against closed forms, and against the run in time. */
#include "base/numbers.h"
#include "sim/phasor/phasor.h"
#include "tests/sim/random_cases.h"
#include "tests/support/simulate.h"

#define FLYWHEEL "machine: flywheel-a\nspeed: 20000 rpm\n"
#define ON_CURRENT "drive: {kind: current, current: 37.7 A, advance: 26.9 deg}\n"

static simulation by_phasors(const char *source, const char *const *settings, const bool *wanted)
{
    simulation run = {0};
    fb_scenario scenario;
    assert_ok(load_scenario(source, settings, &scenario, &err));
    assert_ok(fb_run_phasors(&scenario, wanted, NULL, &run.summary, &err));
    ck_assert(FIGURE(run, ENERGY_ERROR) < 1e-12 && FIGURE(run, STEPS) == 0);
    return run;
}

/* A figure that may be near zero is judged beside the size of its kind. */
static double scale_of(const simulation *run, fb_figure figure)
{
    const char *units = fb_figure_name_of(figure).units;
    const double power = 3 * FIGURE(*run, EMF_RMS) * FIGURE(*run, CURRENT_RMS);
    if (strcmp(units, "W") == 0 && figure < FB_FIG_WINDING_EDDY_LOSS)
        return power + 1e-9;
    if (strcmp(units, "N m") == 0)
        return power / fabs(FIGURE(*run, SPEED)) + 1e-9;
    return strcmp(units, "1") == 0 ? 1.0 : 1e-6;
}

static void compare_with_steps(const char *source, const char *const *settings, double share)
{
    const simulation phasors = by_phasors(source, settings, NULL);
    const simulation steps =
        try_to_simulate(text_of("%s\nrun: {tolerance: 1e-9}", source), settings);
    ck_assert_msg(steps.status == FB_OK, "%s", steps.error.message);
    for (fb_figure k = 0; k < FB_FIGURE_COUNT; k++) {
        const double found = phasors.summary.figure[k], expected = steps.summary.figure[k];
        if ((k >= FB_FIG_STEPS && k <= FB_FIG_SECONDS) || (isnan(found) && isnan(expected)))
            continue;
        ck_assert_msg(fabs(found - expected) <= share * (fabs(expected) + scale_of(&steps, k)),
                      "%s is %.9g, and %.9g by steps, in\n%s", fb_figure_name_of(k).key, found,
                      expected, source);
    }
}

TEST(a_balanced_load_has_the_closed_form)
{
    const double speed = 4 * 1000 * FB_TURN / 60, emf = 0.1 * speed / sqrt(2);
    const double current = emf / hypot(10.5, speed * 3e-3);
    const simulation run = by_phasors(SMALL, NULL, NULL);
    assert_within(FIGURE(run, CURRENT_RMS), current, 1e-12);
    assert_within(FIGURE(run, CURRENT_PEAK), sqrt(2) * current, 1e-9);
    assert_within(FIGURE(run, OUTPUT_POWER), 30 * current * current, 1e-12);
    assert_within(FIGURE(run, TORQUE), 31.5 * current * current / (speed / 4), 1e-12);
    assert_within(FIGURE(run, REGULATION), 1 - 10 * current / emf, 1e-12);
}

TEST(a_salient_motor_has_the_closed_form)
{
    const simulation run = by_phasors(
        "machine: {kind: lumped, poles: 8, flux_linkage: {1: 0.1, 5: 0.002}, resistance: 0.5,\n"
        "  inductance: {d: 2 mH, q: 5 mH}}\nspeed: 1000 rpm\n"
        "drive: {kind: current, current: 10 A, advance: 30 deg}",
        NULL, NULL);
    const double peak = 10 * sqrt(2), d = -peak / 2, q = peak * sqrt(0.75);
    const double torque = 6 * (0.1 - 3e-3 * d) * q;
    assert_within(FIGURE(run, TORQUE), torque, 1e-12);
    assert_within(FIGURE(run, TORQUE_RIPPLE), 2 * 6 * 5 * 0.002 * peak / torque, 1e-8);
}

TEST_EACH(random_machines_and_loads_agree_with_the_steps, 60)
{
    fb_scenario scenario;
    const char *source = random_sinusoidal_case(_i);
    assert_ok(load_scenario(source, NULL, &scenario, &err));
    if (strstr(source, "mild-steel"))
        ck_assert_str_eq(fb_phasor_obstacle(&scenario), "the steel saturates");
    else
        compare_with_steps(source, NULL, scenario.machine->closed_form ? 1e-4 : 1e-3);
}

TEST_EACH(the_analyses_agree_with_the_steps, 4)
{
    const char *const generator = "machine: afpm-300kw\nspeed: 1950 rpm\n"
                                  "load: {kind: balanced, resistance: 1.16}\n";
    const char *source = text_of("%sanalyses: [losses, thermal, forces, demagnetisation]",
                                 _i % 2 ? generator : FLYWHEEL ON_CURRENT);
    compare_with_steps(source,
                       WORDS(_i < 2 ? "machine.model=analytic" : "machine.model=elements",
                             _i % 2 ? "machine.disc.steel=ideal" : NULL),
                       1e-3);
}

TEST(what_takes_a_search_is_left_out_unless_wanted)
{
    const bool wanted[FB_FIGURE_COUNT] = {[FB_FIG_CURRENT_PEAK] = true};
    const simulation run = by_phasors(SMALL, NULL, wanted);
    ck_assert(FIGURE(run, CURRENT_PEAK) > 0 && isnan(FIGURE(run, TORQUE_PEAK)));
    ck_assert(FIGURE(run, TORQUE) > 0 && isnan(FIGURE(run, TORQUE_RIPPLE)));
}

TEST_EACH(each_obstacle_is_named, 9)
{
    const char *const cases[][3] = {
        {"fault", NULL, "events"},
        {"rectifier", NULL, "rectifier"},
        {"six-step", NULL, "inverter"},
        {"balanced", NULL, "saturates"},
        {"balanced", "machine=ipm", "mesh"},
        {SMALL, "run.start=rest", "rest"},
        {SMALL, "shaft={inertia: 1}", "speed"},
        {SMALL, "load.resistance=[1, 2, 1]", "load's phases"},
        {SMALL, "run.until=0.5 periods", "whole period"},
    };
    fb_scenario scenario;
    fb_summary summary;
    assert_ok(load_scenario(cases[_i][0], WORDS(cases[_i][1]), &scenario, &err));
    assert_refused(fb_run_phasors(&scenario, NULL, NULL, &summary, &err), cases[_i][2]);
}
