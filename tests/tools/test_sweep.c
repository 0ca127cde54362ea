#include "base/numbers.h"
#include "base/random.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"
#include "tests/support/stored.h"
#include "tests/support/test.h"
#include "tools/cli/print/digits.h"

#include <stdlib.h>

#define LUMPED "--set", "machine=afpm-300kw-lumped"

static double at(const fb_node *points, int index, const char *key)
{
    return number_at(points, fb_arena_print(scratch_arena(), "%d.%s", index, key));
}

/* From ngspice, to 0.03 %: the resistance, the DC voltage and the DC current. */
static const double BRIDGE[][3] = {{10, 421.46, 42.146},   {1.25, 399.64, 319.71},
                                   {0.5, 366.17, 732.35},  {0.2, 311.76, 1558.8},
                                   {0.05, 164.13, 3282.5}, {0.005, 20.029, 4005.8}};

TEST(a_sweep_gives_the_reference_rows_in_json_and_in_the_file)
{
    enter_scratch();
    const fb_node *points = json_of(fluxbridge("sweep", "rectifier", LUMPED, "--json", "--vary",
                                               "load.resistance=10,1.25 ohm,0.5,0.2,50mohm,5e-3"));
    const stored volts = read_stored("rectifier-sweep.h5", "points/dc_voltage");
    ck_assert_int_eq(points->count, FB_COUNT(BRIDGE));
    ck_assert_str_eq(read_stored("rectifier-sweep.h5", "points/load.resistance").units, "ohm");
    for (int k = 0; k < FB_COUNT(BRIDGE); k++) {
        assert_within(at(points, k, "load.resistance"), BRIDGE[k][0], 1e-15);
        assert_within(at(points, k, "dc_voltage"), BRIDGE[k][1], 3e-4);
        ck_assert(at(points, k, "dc_voltage") == volts.numbers[k]);
    }
    ck_assert_int_eq(count_files(), 1);
}

TEST(each_combination_agrees_with_a_run_of_its_own)
{
    enter_scratch();
    const fb_node *points = json_of(
        fluxbridge("sweep", "balanced", LUMPED, "--json", "--vary", "speed=500rpm:2000rpm:3:log",
                   "--vary", "machine.inductance=20uH:0.1mH:2", "machine.connection=star,delta"));
    ck_assert_int_eq(points->count, 12);
    const fb_node *one =
        json_of(fluxbridge("run", "balanced", LUMPED, "--json", "--set", "speed=1000rpm", "--set",
                           "machine.inductance=0.1mH", "--set", "machine.connection=star"));
    assert_within(at(points, 6, "speed"), 1000 * FB_TURN / 60, 1e-14);
    assert_within(at(points, 6, "machine.inductance"), 1e-4, 1e-14);
    assert_within(at(points, 6, "current_rms"), number_at(one, "current_rms"), 1e-5);
    ck_assert_str_eq(fb_tree_find(points, "7.machine.connection")->text, "delta");
    ck_assert_str_eq(read_stored("balanced-sweep.h5", "points/machine.connection").texts[7],
                     "delta");
}

TEST(a_point_that_fails_is_marked_and_the_others_go_on)
{
    enter_scratch();
    const outcome done = fluxbridge("sweep", "rectifier", LUMPED, "--json", "--vary",
                                    "load.resistance=-1,1.25", "--vary", "machine.poles=40,7");
    const fb_node *points = json_of(done);
    assert_contains(done.err, "3 of 4 points failed");
    assert_contains(fb_tree_find(points, "0.error")->text, "out of range");
    assert_contains(read_stored("rectifier-sweep.h5", "points/error").texts[3], "poles");
    ck_assert(!fb_tree_find(points, "0.dc_voltage") && !fb_tree_find(points, "2.error"));
    assert_within(at(points, 2, "dc_voltage"), 399.64, 3e-4);
}

static const char *const FAULTS[][2] = {
    {"load.resistanse=1,2", "did you mean 'resistance'"},
    {"load.resistance", "PATH=VALUES"},
    {"load.resistance=1,,2", "a,b,c"},
    {"load.resistance=1:2", "FROM:TO:COUNT"},
    {"load.resistance=1:2:0", "whole number"},
    {"load.resistance=0:2:5:log", "zero"},
    {"load.resistance=1ohm:2mH:5", "one kind"},
    {"speed=700,1400", "rpm"},
    {"machine=afpm-300kw-lumped,nothing", "no file"},
};

TEST_EACH(bad_values_are_refused_before_any_work, FB_COUNT(FAULTS))
{
    enter_scratch();
    const outcome done = fluxbridge("sweep", "rectifier", LUMPED, "--vary", FAULTS[_i][0]);
    ck_assert_int_eq(done.status, 2);
    assert_contains(done.err, FAULTS[_i][1]);
    ck_assert_int_eq(count_files(), 0);
}

TEST_EACH(a_curve_passes_through_the_reference_rows, FB_COUNT(BRIDGE) - 1)
{
    enter_scratch();
    const fb_node *points =
        json_of(fluxbridge("regulation", "rectifier", LUMPED, "--json", "--points", "5", "--to",
                           fb_number_exact(BRIDGE[_i][2]).text));
    assert_within(at(points, 0, "dc_voltage"), 424.68, 3e-5);
    for (int k = 0; k < 5; k++)
        assert_within(at(points, k, "dc_current"), BRIDGE[_i][2] * k / 4, 2e-6);
    assert_within(at(points, 4, "dc_voltage"), BRIDGE[_i][1], 6e-4);
    assert_within(at(points, 4, "load.resistance"), BRIDGE[_i][0], 6e-4);
}

TEST(a_balanced_curve_follows_the_phasors_and_ends_at_the_short_circuit)
{
    enter_scratch();
    const outcome done = fluxbridge(
        "regulation", "balanced", "--json", "--to", "30A", "--points", "7", "--speeds",
        "1000rpm,500rpm", "--set",
        "machine={kind: lumped, poles: 8, flux_linkage: 0.1, resistance: 0.5, inductance: 3 mH}");
    const fb_node *points = json_of(done);
    assert_contains(done.err, "At 500 rpm the curve ends at the short-circuit current, 18.44 A");
    ck_assert_int_eq(points->count, 6 + 5);
    const double pulsation = 4 * 1000 * FB_TURN / 60;
    const double emf = 0.1 * pulsation / sqrt(2), reactance = 3e-3 * pulsation;
    for (int k = 1; k < 5; k++)
        assert_within(at(points, k, "load.resistance") + 0.5,
                      sqrt(fb_square(emf / (5.0 * k)) - fb_square(reactance)), 1e-4);
    assert_within(at(points, 5, "current_rms"), emf / hypot(0.5, reactance), 1e-5);
}

TEST(a_source_without_impedance_has_a_flat_curve)
{
    enter_scratch();
    const fb_node *points =
        json_of(fluxbridge("regulation", "rectifier", LUMPED, "--json", "--to", "400A", "--set",
                           "machine.resistance=0", "--set", "machine.inductance=0"));
    assert_within(at(points, 19, "dc_current"), 400.0, 2e-6);
    assert_within(at(points, 19, "dc_voltage"), 424.68, 3e-5);
}

static const char *const LOADS[][2] = {
    {"load.battery=430V", "dc_current"},
    {"load.capacitance=1mF", "dc_current"},
    {"load={kind: balanced, resistance: [1, 2, 3]}", "current_rms"}};

TEST_EACH(a_curve_is_even_on_any_load_and_leaves_out_events, FB_COUNT(LOADS))
{
    enter_scratch();
    const outcome done = fluxbridge("regulation", "fault", LUMPED, "--json", "--to", "18A",
                                    "--points", "4", "--set", LOADS[_i][0]);
    assert_contains(done.err, "events");
    for (int k = 0; k < 4; k++)
        assert_within(at(json_of(done), k, LOADS[_i][1]), 6.0 * k, 1e-4);
}

TEST(printed_numbers_read_back_exactly)
{
    fb_random random = {1};
    char text[sizeof(fb_label)];
    for (int k = 0; k < 100000; k++) {
        const double mantissa = k % 4 ? fb_random_between(&random, -1.0, 1.0) : 1.0;
        const double value = ldexp(mantissa, k % 131 - 65);
        *put_json_number(text, value) = '\0';
        if (strtod(text, NULL) != value)
            ck_abort_msg("%.17g is printed as %s", value, text);
    }
    *put_json_number(text, 0.3) = '\0';
    ck_assert_str_eq(text, "0.3");
    *put_json_number(text, -1200.0) = '\0';
    ck_assert_str_eq(text, "-1200");
}
