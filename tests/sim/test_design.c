#include "base/numbers.h"
#include "sim/design/design.h"
#include "tests/support/random.h"
#include "tests/support/simulate.h"

#define NO_SETTINGS ((const char *const[]){NULL})

static fb_rating rating_of(double power, double rpm, double voltage)
{
    return (fb_rating){power, rpm * FB_TURN / 60, voltage, 0, NAN, 0.65, 150.0};
}

/* Runs the design's text as a file of its own, and holds it to the rating. */
static simulation run_design(const fb_rating *rating, const char *const *settings)
{
    fb_design design;
    assert_ok(fb_design_generator(rating, settings, scratch_arena(), &design, &err));
    write_file("mine.yaml", design.text);
    const simulation run =
        simulate("balanced", "machine=mine.yaml", text_of("speed=%.17g rad/s", rating->speed),
                 text_of("load.resistance=%.17g", fb_square(rating->voltage) / rating->power),
                 "analyses=[forces]");
    assert_within(FIGURE(run, OUTPUT_POWER), rating->power, 0.01);
    assert_within(FIGURE(run, LINE_VOLTAGE_RMS), rating->voltage, 0.005);
    assert_near(FIGURE(run, FILL_FACTOR), 0.45, 0.01);
    ck_assert_double_le(FIGURE(run, TIP_SPEED), rating->tip_speed);
    return run;
}

static double length_at(const char *path)
{
    fb_node *root = NULL;
    double length = NAN;
    assert_ok(fb_tree_parse(read_file("mine.yaml"), "mine.yaml", scratch_arena(), &root, &err));
    assert_ok(fb_quantity_parse(fb_tree_find(root, path)->text, FB_LENGTH, &length, &err));
    return length;
}

/* The thesis's optimum for this rating is 720 mm across, with 24.2 kg of magnets. */
TEST(the_prototypes_rating_gives_about_the_prototype)
{
    enter_scratch();
    fb_rating rating = rating_of(300e3, 2300, 550);
    rating.diameter_ratio = 500.0 / 720.0;
    rating.poles = 40;
    const simulation run = run_design(&rating, NO_SETTINGS);
    assert_within(length_at("outer_diameter"), 0.72, 0.05);
    assert_within(FIGURE(run, MAGNET_MASS), 24.2, 0.1);
}

/* The power that fits within a tip speed falls about as the square of the speed. */
TEST_EACH(any_rating_within_reach_is_met_by_a_sane_machine, 16)
{
    enter_scratch();
    fb_random random = {(uint64_t)_i + 1};
    const double rpm = random_scale(&random, 100, 30000);
    const double power = random_scale(&random, 100, fb_min(5e6, 1e13 / (rpm * rpm)));
    const double voltage = sqrt(power) * random_scale(&random, 0.3, 5);
    const fb_rating rating = rating_of(power, rpm, voltage);
    const simulation run = run_design(&rating, NO_SETTINGS);
    ck_assert(FIGURE(run, CURRENT_DENSITY) > 1e6 && FIGURE(run, CURRENT_DENSITY) < 10.3e6);
    ck_assert_double_gt(FIGURE(run, ELECTRICAL_EFFICIENCY), 0.8);
    ck_assert_double_lt(FIGURE(run, DISC_DEFLECTION), 0.07 * length_at("clearance"));
    ck_assert_double_lt(FIGURE(run, DISC_STRESS), 60e6);
}

TEST_EACH(the_designers_choices_are_kept, 5)
{
    enter_scratch();
    fb_random random = {(uint64_t)_i + 100};
    fb_rating rating = rating_of(random_scale(&random, 300, 1e5), 1500, 400);
    rating.poles = 4 + 2 * fb_random_below(&random, 15);
    rating.current_density = fb_random_between(&random, 2e6, 7e6);
    rating.diameter_ratio = fb_random_between(&random, 0.5, 0.8);
    const simulation run = run_design(&rating, NO_SETTINGS);
    assert_within(FIGURE(run, FREQUENCY), 12.5 * rating.poles, 1e-12);
    assert_within(FIGURE(run, CURRENT_DENSITY), rating.current_density, 0.025);
    assert_within(length_at("inner_diameter") / length_at("outer_diameter"), rating.diameter_ratio,
                  1e-3);
}

TEST_EACH(the_design_allows_for_a_setting, 4)
{
    static const char *const settings[] = {"magnet.grade=ferrite", "winding.connection=delta",
                                           "clearance=4 mm", "poles=2"};
    enter_scratch();
    const fb_rating rating = rating_of(20e3, 3000, 400);
    run_design(&rating, WORDS(settings[_i]));
    assert_contains(read_file("mine.yaml"), text_of(": %s", strchr(settings[_i], '=') + 1));
}

TEST(at_the_tip_speed_more_stators_give_the_power)
{
    enter_scratch();
    const fb_rating rating = rating_of(15e3, 30000, 270);
    ck_assert_double_gt(FIGURE(run_design(&rating, NO_SETTINGS), TIP_SPEED), 130.0);
    assert_contains(read_file("mine.yaml"), "rotors: 3");
}

TEST_EACH(what_is_out_of_reach_says_why, 4)
{
    static const struct {
        double power, rpm, voltage;
        const char *cause;
    } cases[] = {{100e3, 30000, 400, "tip speed of 150 m/s"},
                 {300e3, 2300, 5, "too low a voltage"},
                 {10, 3000, 1e4, "the wire would be only"},
                 {1e9, 1, 1e4, "ask for more speed"}};
    const fb_rating rating = rating_of(cases[_i].power, cases[_i].rpm, cases[_i].voltage);
    fb_design design;
    fb_error err = {""};
    ck_assert_int_eq(fb_design_generator(&rating, NO_SETTINGS, scratch_arena(), &design, &err),
                     FB_UNMET);
    assert_contains(err.message, cases[_i].cause);
}
