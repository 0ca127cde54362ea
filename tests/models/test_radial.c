#include "base/numbers.h"
#include "models/catalogue.h"
#include "models/constants.h"
#include "sim/files/document.h"
#include "tests/support/simulate.h"

#define LINEAR_STEEL "yoke.steel={permeability: 2000}", "stator.steel={permeability: 2000}"
#define COARSE "mesh.refinement=1"
#define AS_AIR "magnet.permeability=1", "winding.end_inductance=0"

static fb_status try_to_build(const char *const *name_and_settings, fb_machine **machine,
                              fb_error *err)
{
    fb_node *tree = NULL;
    FB_TRY(fb_document_load(name_and_settings[0], FB_MACHINE_FILE, name_and_settings + 1,
                            scratch_arena(), &tree, err));
    return fb_machine_build(tree, machine, err);
}

static fb_machine *build_words(const char *const *name_and_settings)
{
    fb_machine *machine = NULL;
    assert_ok(try_to_build(name_and_settings, &machine, &err));
    return machine;
}

#define build(...) build_words(WORDS(__VA_ARGS__))

typedef struct figures {
    fb_constants constants;
    double flux[8];     /* phase a's term in cos nθ */
    double flux_across; /* and in sin θ */
    double gap_field;
} figures;

/* Frees the machine. */
static figures figures_of(fb_machine *machine)
{
    figures found = {.gap_field = machine->gap_flux_density};
    assert_ok(fb_machine_constants(machine, scratch_arena(), &found.constants, &err));
    const fb_series *flux = &found.constants.flux;
    for (int k = 0; k < flux->terms && flux->order[k] < FB_COUNT(found.flux); k++) {
        found.flux[flux->order[k]] = flux->cosine[k * flux->channels];
        if (flux->order[k] == 1)
            found.flux_across = flux->sine[k * flux->channels];
    }
    fb_machine_free(machine);
    return found;
}

typedef struct solution {
    double flux[FB_PHASES], torque;
} solution;

static solution solve(const fb_machine *machine, double shaft_angle, const double *of_phase)
{
    double flux[FB_PHASES + 1], current[FB_PHASES + 1];
    ck_assert_int_le(machine->winding_count, FB_COUNT(flux));
    for (int w = 0; w < machine->winding_count; w++)
        current[w] = of_phase[machine->windings[w].phase];
    fb_linkage linkage = {.flux = flux};
    void *workspace = NULL;
    assert_ok(fb_machine_open(machine, &workspace, &err));
    assert_ok(fb_machine_solve(machine, workspace, shaft_angle * machine->angle_per_travel, current,
                               &linkage, &err));
    fb_machine_close(machine, workspace);
    solution found = {.torque = linkage.torque * machine->angle_per_travel};
    for (int w = 0; w < machine->winding_count; w++)
        found.flux[machine->windings[w].phase] += flux[w];
    return found;
}

TEST(rfapm_has_its_reference_constants)
{
    const figures found = figures_of(build("rfapm"));
    assert_within(found.gap_field, 0.8272, 3e-3);
    assert_within(found.flux[1], 1248.4e-3, 3e-3);
    assert_within(found.flux[3], 3.96e-3, 3e-3);
    assert_within(found.flux[5], 0.894e-3, 3e-3);
    assert_within(found.flux[7], -0.207e-3, 3e-3 + 0.5 / 207); /* given to three digits */
    assert_near(found.flux_across, 0.0, 1e-6);
}

TEST(rfapm_has_its_reference_torque_ripple)
{
    const simulation run =
        simulate("machine: rfapm\nspeed: 300 rpm\ndrive: {kind: current, current: 5 A}");
    assert_within(FIGURE(run, TORQUE), 1.5 * 16 * 1.2484 * 5 * sqrt(2.0), 3e-3);
    assert_near(FIGURE(run, TORQUE_RIPPLE), 0.0095, 1e-4);
}

static double gap_field_distortion(double arc)
{
    fb_machine *machine = build("rfapm", COARSE, text_of("magnet.arc=%g", arc));
    const double harmonics = sqrt(machine->gap_harmonics_square);
    return harmonics / figures_of(machine).gap_field;
}

/* The paper has 0.6875. Unrolled, Bₙ ∝ sin(nπ arc/2) sinh(n k h) / (n sinh(n k H)) gives 0.680. */
TEST(rfapm_has_its_least_distortion_near_the_published_arc)
{
    const double step = 0.02, middle = gap_field_distortion(0.6875);
    const double below = gap_field_distortion(0.6875 - step) - middle;
    const double above = gap_field_distortion(0.6875 + step) - middle;
    assert_near(0.6875 + step / 2 * (below - above) / (below + above), 0.680, 0.002);
}

static const struct {
    const char *name, *operation;
    double flux, inductance, torque;
    double pairs, inner, outer, length, turns;
} FLYWHEELS[] = {
    {"flywheel-a", "speed: 20000 rpm\ndrive: {kind: current, current: 37.7 A, advance: 26.9 deg}",
     63.55e-3, 567.4e-6, 4.77 * 0.950, 1, 0.035, 0.045, 0.1, 75},
    {"flywheel-b", "speed: 30000 rpm\ndrive: {kind: current, current: 80.1 A, advance: 28.9 deg}",
     36.13e-3, 160.0e-6, 11.14 * 0.965, 2, 0.08, 0.1, 0.03, 106},
};

/* What one space harmonic of the belts adds to the synchronous inductance in free space. Two thin
 * shells couple as (r₁/r₂)ᵏ; this is its mean over a thick one. */
static double belt_inductance(int flywheel, int order)
{
    const double k = order * FLYWHEELS[flywheel].pairs, belt = order * FB_PI / 6;
    const double x = FLYWHEELS[flywheel].inner / FLYWHEELS[flywheel].outer;
    const double across = k == 2 ? -pow(x, 4) * log(x) : (pow(x, k + 2) - pow(x, 4)) / (2 - k);
    const double coupling = 8 * ((1 - pow(x, 4)) / 4 - across) / (k + 2) / fb_square(1 - x * x);
    return 3 * FB_MU0 / FB_PI * FLYWHEELS[flywheel].length / k * coupling *
           fb_square(FLYWHEELS[flywheel].turns * sin(belt) / belt);
}

/* The reference inductance is that of the first space harmonic alone. */
TEST_EACH(a_flywheel_has_its_reference_constants_and_torque, FB_COUNT(FLYWHEELS))
{
    const figures found = figures_of(build(FLYWHEELS[_i].name, AS_AIR));
    assert_within(found.flux[1], FLYWHEELS[_i].flux, 3e-3);
    double inductance = belt_inductance(_i, 1);
    assert_within(inductance, FLYWHEELS[_i].inductance, 5e-4);
    for (int order = 6; order < 100; order += 6)
        inductance += belt_inductance(_i, order - 1) + belt_inductance(_i, order + 1);
    assert_within(found.constants.inductance_d, inductance, 2e-4);
    assert_within(found.constants.inductance_q, inductance, 2e-4);
    const simulation run =
        simulate(text_of("machine: %s\n%s", FLYWHEELS[_i].name, FLYWHEELS[_i].operation),
                 "machine.magnet.permeability=1");
    assert_within(FIGURE(run, TORQUE), FLYWHEELS[_i].torque, 3e-3);
}

/* A two-pole ring of M blocks, each magnetised in one direction, has a uniform fundamental of
 * Bᵣ ln(r₂/r₁) sin(2π/M) / (2π/M) inside it. */
TEST_EACH(a_ring_of_blocks_has_halbachs_field, 3)
{
    const int blocks = 4 * (_i + 1);
    const figures found = figures_of(build("flywheel-a", AS_AIR, "magnet.direction=parallel",
                                           text_of("magnet.segments=%d", blocks)));
    const double step = FB_TURN / blocks;
    assert_within(found.gap_field, 1.2 * log(51.5 / 46.5) * sin(step) / step, 1e-3);
}

enum { COGGING_SAMPLES = 12 };

/* Over one cycle of 6°. Returns the largest magnitude. */
static double cogging_of(const fb_machine *machine, double *mean)
{
    static const double NONE[FB_PHASES];
    double peak = 0.0;
    *mean = 0.0;
    for (int k = 0; k < COGGING_SAMPLES; k++) {
        const double angle = (0.37 + 6.0 * k / COGGING_SAMPLES) * FB_DEGREE;
        const double torque = solve(machine, angle, NONE).torque;
        peak = fb_max(peak, fabs(torque));
        *mean += torque / COGGING_SAMPLES;
    }
    return peak;
}

TEST(cogging_has_sixty_cycles_and_no_mean)
{
    fb_machine *machine = build("spm-12-10");
    double mean;
    const double peak = cogging_of(machine, &mean);
    ck_assert_double_gt(peak, 0.005);
    assert_near(mean, 0.0, 0.01 * peak);
    fb_machine_free(machine);
}

TEST_EACH(an_air_cored_stator_does_not_cog, 3)
{
    static const char *const ROTORS[] = {"rotor=inner", "rotor=outer", "rotor=both"};
    fb_machine *machine = build("rfapm", ROTORS[_i]);
    double mean;
    assert_near(cogging_of(machine, &mean), 0.0, 1e-4 * 212.0); /* of its torque at 5 A */
    fb_machine_free(machine);
}

TEST(skew_of_one_cycle_takes_the_cogging_away)
{
    fb_machine *straight = build("spm-12-10", LINEAR_STEEL);
    fb_machine *skewed = build("spm-12-10", LINEAR_STEEL, "skew=6 deg", "slices=4");
    double mean;
    ck_assert_double_lt(cogging_of(skewed, &mean), 0.03 * cogging_of(straight, &mean));
    fb_machine_free(straight);
    fb_machine_free(skewed);
}

TEST_EACH(skew_has_the_factor_of_its_slices, 2)
{
    const int slices = _i ? 2 : 7;
    const figures straight = figures_of(build("rfapm", COARSE));
    const figures skewed = figures_of(
        build("rfapm", COARSE, _i ? "skew=-3 deg" : "skew=3 deg", text_of("slices=%d", slices)));
    for (int n = 1; n <= 5; n += 2) {
        const double half = n * 16 * 3 * FB_DEGREE / 2;
        assert_within(skewed.flux[n], straight.flux[n] * sin(half) / (slices * sin(half / slices)),
                      1e-4);
    }
    assert_near(skewed.flux_across, 0.0, 1e-6);
    assert_within(skewed.constants.inductance_d, straight.constants.inductance_d, 1e-6);
}

/* With a radius of 10 m the machine is flat, and an outer rotor is an inner one's mirror image. */
TEST_EACH(inner_and_outer_rotors_are_alike_without_curvature, 4)
{
    static const char *const VARIANTS[][2] = {
        {"stator.tooth_width=7.5 mm", "magnet.magnetisation=parallel"},
        {"stator={yoke_thickness: 5 mm}", "magnet.magnetisation=radial"},
        {"stator=null", "yoke=null"},
        {"yoke=null", "magnet={thickness: 5 mm, remanence: 1.2 T, magnetisation: halbach}"}};
    figures found[2];
    for (int outer = 0; outer < 2; outer++)
        found[outer] =
            figures_of(build("spm-12-10", LINEAR_STEEL, "poles=3000", "winding.slots=3600",
                             "winding.inner_radius=10 m", outer ? "rotor=outer" : "rotor=inner",
                             VARIANTS[_i][0], VARIANTS[_i][1]));
    ck_assert_double_gt(found[0].flux[1], 0.0);
    assert_within(found[1].flux[1], found[0].flux[1], 4e-3);
    assert_within(found[1].gap_field, found[0].gap_field, 4e-3);
    assert_within(found[1].constants.inductance_d, found[0].constants.inductance_d, 4e-3);
}

/* Without iron, the fields of the two rotors add up. */
TEST(both_rotors_are_the_sum_of_each)
{
    double flux[3];
    static const char *const ROTORS[] = {"rotor=inner", "rotor=outer", "rotor=both"};
    for (int k = 0; k < 3; k++)
        flux[k] = figures_of(build("flywheel-b", AS_AIR, ROTORS[k])).flux[1];
    ck_assert_double_gt(flux[0], 0.0);
    assert_within(flux[2], flux[0] + flux[1], 1e-4);
}

/* A tap has the whole machine solved. The symmetry holds on any mesh. */
TEST(a_sector_and_the_whole_machine_agree)
{
    static const double CURRENT[] = {20.0, -5.0, -15.0};
    fb_machine *sector = build("spm-12-10", "mesh.refinement=0.25"),
               *whole = build("spm-12-10", "mesh.refinement=0.25", "winding.tap={share: 0.5}");
    ck_assert_int_gt(whole->nodes, 3 * sector->nodes / 2);
    const solution first = solve(sector, 7.3 * FB_DEGREE, CURRENT);
    for (int half_turns = 0; half_turns < 3; half_turns++) {
        /* Half a turn on, the five poles of each half have changed their sign. */
        const double sign = half_turns % 2 ? -1.0 : 1.0,
                     angle = (7.3 + 180 * half_turns) * FB_DEGREE;
        const double current[] = {sign * CURRENT[0], sign * CURRENT[1], sign * CURRENT[2]};
        const solution found[] = {solve(sector, angle, current), solve(whole, angle, current)};
        for (int k = 0; k < FB_COUNT(found); k++) {
            assert_within(found[k].torque, first.torque, 1e-5);
            for (int phase = 0; phase < FB_PHASES; phase++)
                assert_near(found[k].flux[phase], sign * first.flux[phase], 1e-6);
        }
    }
    fb_machine_free(sector);
    fb_machine_free(whole);
}

/* A turn has two sides of 76 mm, and two ends that each run straight between round corners. */
TEST(resistance_follows_from_the_geometry)
{
    const double side = 22.5e-3, span = FB_TURN * 0.232 / 24 - side;
    const double turn = 2 * 0.076 + 2 * (span - side) + FB_PI * side;
    const figures found = figures_of(build("rfapm", COARSE, "winding.strand_diameter=1.2 mm"));
    assert_within(found.constants.resistance,
                  1.724e-8 * 8 * 96 * turn / (FB_PI * fb_square(0.6e-3)), 1e-9);
}

static const char *const IMPOSSIBLE[][3] = {
    {"spm-12-10", "poles=9", "poles: poles come in pairs"},
    {"spm-12-10", "winding.inner_radius=null", "inner_radius"},
    {"spm-12-10", "winding.thickness=null", "thickness"},
    {"spm-12-10", "yoke.thickness=25 mm", "winding.inner_radius: 30 mm leaves no room"},
    {"spm-12-10", "stator.tooth_width=16 mm", "stator.tooth_width"},
    {"spm-12-10", "stator.slot_opening=15 mm", "stator.slot_opening"},
    {"spm-12-10", "winding.turns=200", "winding.turns"},
    {"spm-12-10", "skew=80 deg", "skew: "},
    {"rfapm", "winding.side_width=31 mm", "winding.side_width"},
    {"rfapm", "magnet={thickness: 8 mm, width: 45 mm, remanence: 1 T}", "magnet.width"},
    {"flywheel-a", "stator.yoke_thickness=35 mm", "leaves no room"},
    {"flywheel-a", "magnet.magnetisation=axial", "magnet.magnetisation"},
};

TEST_EACH(impossible_geometry_is_refused, FB_COUNT(IMPOSSIBLE))
{
    fb_machine *machine = NULL;
    assert_refused(try_to_build(WORDS(IMPOSSIBLE[_i][0], IMPOSSIBLE[_i][1]), &machine, &err),
                   IMPOSSIBLE[_i][2]);
}

TEST(the_flywheel_is_charged_and_then_holds_the_link)
{
    const simulation run = simulate("flywheel");
    const double start = 20000 * FB_TURN / 60, charged = start + 4.0 * 0.030 / 0.002;
    const double drawn = (400.0 * 400.0 / 32.0 + FIGURE(run, COPPER_LOSS)) * 0.045;
    assert_within(FIGURE(run, DC_VOLTAGE), 400.0, 2e-3);
    assert_near(FIGURE(run, SPEED), sqrt(fb_square(charged) - 2 * drawn / 0.002), 2.0);
}
