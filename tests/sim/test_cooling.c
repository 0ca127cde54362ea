#include "base/numbers.h"
#include "models/analysis/heat/air.h"
#include "models/analysis/heat/thermal.h"
#include "sim/files/document.h"
#include "tests/support/simulate.h"

#define QUICK "machine.model=analytic"
#define THERMAL QUICK, "analyses=thermal"

static const double RPM = FB_TURN / 60, AMBIENT = 300.0, SIGMA = 5.670374e-8;

static fb_heat_network one_lump(double growth)
{
    fb_heat_network network = {.ambient = AMBIENT,
                               .capacity = {500.0},
                               .source = {100.0 - growth * AMBIENT},
                               .growth = {growth}};
    fb_heat_link(&network, FB_WINDING_LUMP, FB_AMBIENT, 2.0, 0.0);
    return network;
}

TEST(resistances_in_series_add)
{
    fb_heat_network network = {.ambient = AMBIENT, .source = {100.0, 50.0}};
    fb_heat_link(&network, FB_WINDING_LUMP, FB_STATOR_LUMP, 4.0, 0.0);
    fb_heat_link(&network, FB_STATOR_LUMP, FB_AMBIENT, 5.0, 0.0);
    double kelvins[FB_LUMPS];
    ck_assert(fb_heat_solve(&network, INFINITY, kelvins));
    assert_near(kelvins[FB_WINDING_LUMP], AMBIENT + 150.0 / 5 + 100.0 / 4, 1e-9);
    assert_near(kelvins[FB_ROTOR_LUMP], AMBIENT, 0.0);
}

TEST(radiation_follows_the_fourth_power)
{
    fb_heat_network network = {.ambient = AMBIENT, .source = {100.0}};
    double kelvins[FB_LUMPS];
    ck_assert(!fb_heat_solve(&network, INFINITY, kelvins));
    fb_heat_link(&network, FB_WINDING_LUMP, FB_AMBIENT, 0.0, 0.1);
    ck_assert(fb_heat_solve(&network, INFINITY, kelvins));
    assert_near(kelvins[FB_WINDING_LUMP], pow(pow(AMBIENT, 4) + 1000 / SIGMA, 0.25), 1e-6);
}

/* Heat that grows with temperature takes from the conductance, and may outgrow it. */
TEST_EACH(a_lump_warms_exponentially, 3)
{
    const double growth = 1.5 * _i, net = 2.0 - growth;
    const fb_heat_network network = one_lump(growth);
    double kelvins[FB_LUMPS];
    ck_assert(fb_heat_solve(&network, 300.0, kelvins));
    assert_within(kelvins[FB_WINDING_LUMP] - AMBIENT, -100 / net * expm1(-net * 300 / 500), 1e-5);
}

static fb_inquiry inquire(const char *const *settings, fb_duty *duty)
{
    fb_scenario scenario;
    assert_ok(load_scenario("balanced", settings, &scenario, &err));
    duty->speed = scenario.speed * scenario.machine->angle_per_travel;
    fb_inquiry inquiry = {.machine = scenario.machine,
                          .duty = duty,
                          .cooling = scenario.cooling,
                          .bearings = scenario.bearings};
    assert_ok(fb_find_friction(&inquiry, &err));
    return inquiry;
}

TEST(air_flow_is_in_proportion_to_speed)
{
    fb_duty duty = {0};
    fb_inquiry inquiry = inquire(WORDS(THERMAL), &duty);
    const double flow = fb_air_of(&inquiry).flow;
    ck_assert(flow > 0.1);
    duty.speed *= -0.25;
    assert_within(fb_air_of(&inquiry).flow, flow / 4, 1e-12);
    inquiry.cooling.inlet = 0.0;
    assert_near(fb_air_of(&inquiry).flow, 0.0, 0.0);
}

TEST(a_vacuum_leaves_only_the_bearings)
{
    fb_duty duty = {0};
    const fb_inquiry inquiry = inquire(WORDS(THERMAL, "cooling.air_density=0", "speed=1000rpm",
                                             "bearings={friction: 0.002, bore: 80 mm, load: 3 kN}"),
                                       &duty);
    assert_near(inquiry.finding[FB_WINDAGE_LOSS], 0.0, 0.0);
    assert_within(inquiry.finding[FB_BEARING_LOSS], 0.002 * 3000 * 0.04 * 1000 * RPM, 1e-12);
}

/* Couette flow: the stress is μ U / δ on both rotors. */
TEST(a_slow_drum_feels_plain_shear)
{
    fb_duty duty = {0};
    const fb_inquiry inquiry = inquire(WORDS("machine=rfapm", THERMAL, "speed=1rpm"), &duty);
    const double cubes = pow(0.226, 3) + pow(0.238, 3);
    assert_within(fb_air_of(&inquiry).inner_windage,
                  18.5e-6 * RPM * RPM * FB_TURN * 0.076 * cubes / 1e-3, 1e-9);
}

TEST_EACH(the_heat_that_leaves_equals_the_losses, 3)
{
    static const char *const MACHINES[] = {"machine=afpm-300kw", "machine=rfapm",
                                           "machine=flywheel-a"};
    fb_duty duty = {.copper_loss = 300.0};
    fb_inquiry inquiry = inquire(WORDS(MACHINES[_i], THERMAL), &duty);
    inquiry.finding[FB_WINDING_EDDY_LOSS] = 40.0;
    inquiry.finding[FB_MAGNET_LOSS] = 5.0;
    inquiry.finding[FB_SLEEVE_LOSS] = 3.0;
    inquiry.finding[FB_CORE_LOSS] = 20.0;
    const fb_heat_network network = fb_heat_network_of(&inquiry);
    double kelvins[FB_LUMPS], leaving = fb_air_of(&inquiry).outer_windage;
    ck_assert(fb_heat_solve(&network, INFINITY, kelvins));
    for (int a = 0; a < FB_LUMPS; a++)
        leaving += network.conductance[a][FB_AMBIENT] * (kelvins[a] - network.ambient) +
                   network.radiance[a][FB_AMBIENT] * (pow(kelvins[a], 4) - pow(network.ambient, 4));
    assert_within(leaving, duty.copper_loss + fb_further_losses(&inquiry), 1e-9);
}

TEST(resistance_and_remanence_follow_the_temperatures)
{
    const simulation cold = simulate("balanced", QUICK, "load.resistance=0.4"),
                     hot = simulate("balanced", THERMAL, "load.resistance=0.4");
    const double winding = FIGURE(hot, WINDING_CELSIUS), magnet = FIGURE(hot, MAGNET_CELSIUS);
    ck_assert(winding > magnet && magnet > 30.0);
    assert_within(FIGURE(hot, COPPER_LOSS) / (3 * fb_square(FIGURE(hot, CURRENT_RMS))),
                  13.3e-3 * (1 + 0.0039 * (winding - 20)) / (1 + 0.0039 * 65), 5e-4);
    assert_within(FIGURE(hot, EMF_RMS), FIGURE(cold, EMF_RMS) * (1 - 0.0012 * (magnet - 20)), 2e-4);
    ck_assert_int_eq(hot.sample_count, cold.sample_count);
    assert_within(hot.samples[30].emf[0] / cold.samples[30].emf[0],
                  FIGURE(hot, EMF_RMS) / FIGURE(cold, EMF_RMS), 1e-6);
}

/* A batch builds its machine once, from another copy of the tree. */
TEST(a_point_of_a_batch_warms_as_a_single_run_does)
{
    const simulation single = simulate("balanced", THERMAL);
    fb_scenario built, point;
    fb_node *root;
    assert_ok(load_scenario("balanced", WORDS(THERMAL), &built, &err));
    assert_ok(fb_document_load("balanced", FB_SCENARIO_FILE, WORDS(THERMAL), scratch_arena(), &root,
                               &err));
    assert_ok(fb_scenario_read(root, built.machine, &point, &err));
    fb_trail trail = {0};
    fb_summary summary;
    assert_ok(fb_run_point(&point, &trail, NULL, &summary, &err));
    assert_within(summary.figure[FB_FIG_COPPER_LOSS], FIGURE(single, COPPER_LOSS), 1e-5);
}

TEST(a_long_duration_reaches_the_steady_state)
{
    const simulation steady = simulate("balanced", THERMAL),
                     early = simulate("balanced", THERMAL, "cooling.duration=5 s"),
                     late = simulate("balanced", THERMAL, "cooling.duration=10 h");
    assert_near(FIGURE(late, WINDING_CELSIUS), FIGURE(steady, WINDING_CELSIUS), 0.1);
    ck_assert(FIGURE(early, WINDING_CELSIUS) > 25.0);
    ck_assert(FIGURE(early, WINDING_CELSIUS) < FIGURE(steady, WINDING_CELSIUS) - 5.0);
}

TEST(runaway_is_reported_as_such)
{
    const simulation run = simulate("machine: afpm-300kw\nspeed: 300 rpm\n"
                                    "drive: {kind: current, current: 1500 A}",
                                    THERMAL);
    ck_assert(isnan(FIGURE(run, WINDING_CELSIUS)) && isnan(FIGURE(run, MAGNET_CELSIUS)));
    ck_assert_ptr_nonnull(strstr(run.note, "Thermal runaway"));
}

TEST(an_ambient_temperature_needs_its_unit)
{
    fb_scenario scenario;
    assert_refused(load_scenario("balanced", WORDS(QUICK, "cooling.ambient=40"), &scenario, &err),
                   "cooling.ambient");
}
