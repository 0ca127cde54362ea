#include "base/numbers.h"
#include "sim/measure/sizing.h"
#include "tests/support/simulate.h"

#define ANALYTIC "machine.model=analytic"

/* Table 4.4 of the flywheel thesis: 33 turns of 55 strands, here as two paths of 28. */
#define FLYWHEEL                                                                                   \
    "machine: {kind: radial, model: analytic, rotor: outer, poles: 12, length: 106.2 mm,\n"        \
    "  clearance: 1.05 mm, magnet: {thickness: 3.9 mm, magnetisation: halbach, segments: 4,\n"     \
    "  direction: local, remanence: 1.2 T}, winding: {layout: overlapping, coils: 18,\n"           \
    "  inner_radius: 40.9 mm, thickness: 11.44 mm, turns: 11, parallel: 2, strands: 28,\n"         \
    "  strand_diameter: 0.5 mm}}\nspeed: 30000 rpm\nload: {kind: open}"

static const double AFPM_WIRE = 12 * FB_PI / 4 * 0.42e-3 * 0.42e-3;

static simulation built_words(const char *const *words)
{
    fb_scenario scenario;
    simulation made = {.summary = fb_summary_empty()};
    assert_ok(load_scenario(words[0], words + 1, &scenario, &err));
    fb_add_build_figures(&scenario, &made.summary);
    return made;
}

#define built(...) built_words(WORDS(__VA_ARGS__))

TEST(the_axial_generator_has_the_figures_of_its_dimensions)
{
    const simulation run = simulate("balanced", "machine.disc.steel=ideal");
    const double ring = FB_PI * (0.36 * 0.36 - 0.25 * 0.25), pitch = FB_PI * 0.61 / 40;
    const double magnets = 7500 * 2 * 0.72 * ring * 0.0107, steel = 7800 * 2 * ring * 0.017;
    const double copper = 8890 * 60 * 51 * AFPM_WIRE * (2 * (0.11 + 0.0157) + FB_PI * pitch);
    const double mass = magnets + copper + steel, length = 0.0157 + 2 * (0.00275 + 0.0107 + 0.017);
    const double radius = 0.36 + (FB_PI * 0.72 / 40 + 0.012) / 2;
    const double current = FIGURE(run, CURRENT_RMS), power = 3 * 1.16 * current * current;
    assert_within(FIGURE(run, COPPER_MASS), copper, 1e-12);
    assert_within(FIGURE(run, STEEL_MASS), steel, 1e-12);
    assert_within(FIGURE(run, ACTIVE_MASS), mass, 1e-12);
    assert_within(FIGURE(run, MATERIAL_COST), 82 * magnets + 10 * copper + 2 * steel, 1e-12);
    assert_within(FIGURE(run, FILL_FACTOR), 51 * AFPM_WIRE / (0.012 * 0.0157), 1e-12);
    assert_within(FIGURE(run, OVERALL_LENGTH), length, 1e-12);
    assert_within(FIGURE(run, CURRENT_DENSITY), current / 20 / AFPM_WIRE, 1e-9);
    assert_within(FIGURE(run, SPECIFIC_POWER), power / mass, 1e-9);
    assert_within(FIGURE(run, POWER_DENSITY), power / (FB_PI * radius * radius * length), 1e-9);
    assert_near(FIGURE(run, POWER_FACTOR), 1.0, 1e-5);
    ck_assert(isnan(FIGURE(run, FORCE_DENSITY)));
}

TEST(prices_are_per_kilogram_and_enter_the_input_only_if_given)
{
    const simulation made = built("balanced", ANALYTIC, "prices={magnet: 0, steel: 1}");
    assert_within(FIGURE(made, MATERIAL_COST),
                  10 * FIGURE(made, COPPER_MASS) + FIGURE(made, STEEL_MASS), 1e-12);
    fb_scenario scenario;
    assert_ok(load_scenario("balanced", WORDS(LUMPED), &scenario, &err));
    ck_assert_ptr_null(fb_tree_find(scenario.root, "prices"));
    const double usual = FIGURE(built("balanced", ANALYTIC), MATERIAL_COST);
    assert_near(FIGURE(built("balanced", ANALYTIC, "prices={}"), MATERIAL_COST), usual, 0.0);
    assert_refused(load_scenario("balanced", WORDS(LUMPED, "prices.copper=-1"), &scenario, &err),
                   "prices.copper");
}

/* Round a delta, the third harmonic of the EMF drives E₃ / |R + 3jωL₀| that no line carries. */
TEST(current_density_counts_what_circulates_in_a_delta)
{
    const char *delta = "machine.winding.connection=delta";
    const simulation open = simulate("balanced", ANALYTIC, delta, "load.kind=open");
    const simulation loaded = simulate("balanced", ANALYTIC, delta, "load.resistance=0.4");
    const double of_lines = FIGURE(loaded, CURRENT_RMS) / sqrt(3.0) / 20 / AFPM_WIRE;
    ck_assert(FIGURE(open, CURRENT_DENSITY) > 0.1 * of_lines && isnan(FIGURE(open, POWER_FACTOR)));
    assert_within(FIGURE(loaded, CURRENT_DENSITY), hypot(of_lines, FIGURE(open, CURRENT_DENSITY)),
                  1e-3);
}

TEST(current_density_needs_no_resistance_and_no_merged_paths)
{
    static const char *const ways[] = {"machine.winding.resistance=0",
                                       "machine.winding.tap={phase: a, share: 0.5}"};
    for (int k = 0; k < FB_COUNT(ways); k++) {
        const simulation run = simulate("balanced", ANALYTIC, ways[k]);
        assert_within(FIGURE(run, CURRENT_DENSITY), FIGURE(run, CURRENT_RMS) / 20 / AFPM_WIRE,
                      1e-4);
    }
}

TEST(the_power_factor_is_that_of_all_beyond_the_terminals)
{
    const double pulsation = 4 * 1000 * FB_TURN / 60;
    const simulation run =
        simulate(SMALL, "load.inductance=20 mH", "cable={resistance: 1, inductance: 5 mH}");
    assert_within(FIGURE(run, POWER_FACTOR), 11 / hypot(11, pulsation * 0.025), 1e-4);
    ck_assert(isnan(FIGURE(run, ACTIVE_MASS)) && isnan(FIGURE(run, CURRENT_DENSITY)));
    ck_assert(isnan(FIGURE(simulate(SMALL, "load.resistance=0"), POWER_FACTOR)));

    const double along = pulsation * 0.1 / sqrt(2.0) + 0.5 * 10, across = pulsation * 0.003 * 10;
    const simulation motor = simulate(SMALL, "load=null", "drive={kind: current, current: 10 A}");
    assert_within(FIGURE(motor, POWER_FACTOR), along / hypot(along, across), 1e-4);
}

TEST(a_bridge_with_smooth_current_has_a_power_factor_of_three_over_pi)
{
    const simulation run = simulate(SMALL, "machine.inductance=1 uH", "machine.resistance=0",
                                    "load={kind: rectifier, resistance: 100, inductance: 10}");
    assert_within(FIGURE(run, POWER_FACTOR), 3 / FB_PI, 1e-3);
}

TEST(an_axial_stack_is_as_long_as_its_layers)
{
    const double gap = 0.00275 + 0.0107, winding = 0.0157, disc = 0.017, yoke = 0.02;
    const char *yoked = "machine.stator={yoke_thickness: 20 mm, steel: ideal}";
    assert_within(FIGURE(built("balanced", ANALYTIC, "machine.rotors=1", yoked), OVERALL_LENGTH),
                  yoke + winding + gap + disc, 1e-12);
    assert_within(FIGURE(built("balanced", ANALYTIC, yoked), OVERALL_LENGTH),
                  yoke + 2 * (winding + gap + disc), 1e-12);
    assert_within(FIGURE(built("balanced", ANALYTIC, "machine.rotors=3"), OVERALL_LENGTH),
                  2 * winding + 4 * gap + 2 * disc, 1e-12);
}

/* The thesis gives the packing over π/4, that of wires in a square grid. */
TEST(the_flywheel_optimum_has_about_its_published_size)
{
    const simulation made = built(FLYWHEEL);
    const double ring = FB_PI * (fb_square(0.05234) - fb_square(0.0409));
    const double pitch = FB_TURN * 0.04662 / 12;
    assert_within(FIGURE(made, FILL_FACTOR), 6 * 66 * 28 * FB_PI / 4 * 0.25e-6 / ring, 1e-9);
    assert_within(FIGURE(made, OVERALL_LENGTH), 0.1062 + pitch + pitch / 3, 1e-9);
    assert_within(FIGURE(made, FILL_FACTOR) / (FB_PI / 4), 0.8188, 0.02);
    assert_within(FIGURE(made, OVERALL_LENGTH), 0.1411, 0.02);
}

TEST(a_tubular_machine_has_the_force_density_of_its_stator)
{
    const simulation run = simulate("machine: tubular\nspeed: 1 m/s\n"
                                    "drive: {kind: current, current: 4.35 A}",
                                    "machine.stator.steel=ideal", "machine.tube.steel=ideal",
                                    "machine.winding.strand_diameter=0.9 mm");
    assert_within(FIGURE(run, FORCE_DENSITY), FIGURE(run, TORQUE) / (FB_PI * 0.05 * 0.05 * 0.1),
                  1e-12);
    assert_within(FIGURE(run, FILL_FACTOR), 60 * FB_PI / 4 * 0.81 / ((100.0 / 9 - 5.33) * 13),
                  1e-9);
    assert_within(FIGURE(run, CURRENT_DENSITY), 4.35 / (FB_PI / 4 * 0.81e-6), 1e-5);
}

/* Midway between ideal discs H from it, Bₙ ∝ sin(nπ arc/2) sinh(n k h) / (n sinh(n k H)). */
TEST_EACH(the_gap_field_has_the_distortion_of_its_series, 4)
{
    const double arc = _i % 2 ? 0.9 : 0.6, k = 40 / 0.61, reach = 0.0107 + 0.00275 + 0.0157 / 2;
    double field[2] = {0.0, 0.0};
    for (int n = 1; n < 32; n += 2)
        field[n > 1] +=
            fb_square(sin(n * FB_PI * arc / 2) * sinh(n * k * 0.0107) / (n * sinh(n * k * reach)));
    const simulation made =
        built("balanced", _i / 2 ? ANALYTIC : "machine.model=elements", "machine.disc.steel=ideal",
              "machine.magnet.permeability=1", text_of("machine.magnet.arc=%g", arc));
    assert_within(FIGURE(made, GAP_FIELD_THD), sqrt(field[1] / field[0]), _i / 2 ? 1e-6 : 1e-2);
}
