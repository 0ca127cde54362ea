/* Forces and demagnetisation, against closed forms and an independent layer model. */
#include "base/numbers.h"
#include "models/analysis/forces/plate.h"
#include "tests/support/simulate.h"

#define FORCES "analyses=[forces]", "machine.disc.steel=ideal"
#define OPEN "machine: afpm-300kw\nspeed: 1400 rpm\nload: {kind: open}"
#define DRIVEN "machine: afpm-300kw\nspeed: 1400 rpm\ndrive: {kind: current, current: 300 A}"

/* Poles so wide that the field is one-dimensional, but for their edges. */
#define WIDE_POLES                                                                                 \
    "speed: 100 rpm\nload: {kind: open}\nanalyses: [forces, demagnetisation]\n"                    \
    "machine: {kind: axial, poles: 4, inner_diameter: 1 m, outer_diameter: 1.1 m, slices: 1,\n"    \
    "  clearance: 2 mm, magnet: {thickness: 5 mm, arc: 1, grade: N42, permeability: 1},\n"         \
    "  disc: {thickness: 20 mm, steel: ideal},\n"                                                  \
    "  winding: {coils: 6, thickness: 4 mm, side_width: 50 mm, turns: 5, strand_diameter: 1 mm}}"

/* Under a line load F at the rim, the slope is A r + B / r − F r ln r / 4πD. */
TEST(a_flat_plate_bends_as_its_closed_form)
{
    const double a = 0.1, b = 0.3, t = 0.01, nu = 0.3, force = 1000.0;
    const double rigidity = 200e9 * t * t * t / (12.0 * (1.0 - nu * nu));
    const double c = force / (4.0 * FB_PI * rigidity), ratio = log(b / a);
    const double linear =
        c * ((1.0 + nu) * ratio + 1.0) / (1.0 + nu + (1.0 - nu) * fb_square(a / b));
    const double deflection = linear * ((b * b - a * a) / 2.0 - a * a * ratio) -
                              c * (b * b * ratio / 2.0 - (b * b - a * a) / 4.0);
    const double moment = rigidity * (2.0 * linear - c);
    const fb_bending bent = fb_plate_bend(&(fb_plate){a, b, t, t, 200e9, nu, b - 1e-6, 1, &force});
    assert_within(bent.deflection, deflection, 2e-3);
    assert_within(bent.stress, 6.0 * moment / (t * t) * sqrt(1.0 - nu + nu * nu), 2e-3);
}

/* A narrow ring is a cantilever: w = 12 (1 − ν²) / E ∫ q x³ / 2t³ dx, with x from the rim. */
TEST(a_narrow_tapered_plate_bends_as_a_cantilever)
{
    const double a = 1000.0, t = 0.01, pressure = 1e3;
    const double force = pressure * FB_PI * (2.0 * a + 1.0);
    const fb_bending bent =
        fb_plate_bend(&(fb_plate){a, a + 1.0, 2.0 * t, t, 200e9, 0.3, a, 1, &force});
    const double integral = 17.0 / 8.0 - 3.0 * log(2.0); /* of x³ / (1 + x)³, from 0 to 1 */
    assert_within(bent.deflection, 6.0 * 0.91 * pressure * integral / (200e9 * t * t * t), 2e-3);
    assert_within(bent.stress, 3.0 * pressure / (4.0 * t * t) * sqrt(0.79), 2e-3);
}

TEST_EACH(the_discs_attract_as_the_layer_model_has_it, 2)
{
    const simulation run =
        simulate("rectifier", FORCES, _i ? "machine.model=analytic" : "machine.model=elements");
    assert_within(FIGURE(run, ATTRACTION), 10.56e3, 0.01);
    assert_within(FIGURE(run, TIP_SPEED), 1400.0 / 60.0 * FB_PI * 0.72, 1e-9);
    ck_assert(FIGURE(run, STATOR_FORCE) == 0.0);
}

TEST(wide_poles_pull_with_the_magnetic_pressure)
{
    const simulation run = simulate(WIDE_POLES);
    const double flux_density = 1.315 * 5.0 / 9.0, area = FB_PI * 1.05 * 0.05;
    assert_within(FIGURE(run, ATTRACTION), fb_square(flux_density) / (2.0 * FB_MU0) * area, 0.03);
    assert_within(FIGURE(run, KNEE_FLUX_DENSITY), 1.315 - FB_MU0 * 0.9 * 955e3, 1e-9);
    ck_assert(FIGURE(run, MAGNET_AT_RISK) == 0.0);
}

/* The magnets' field goes as cosh ky, so d-axis current meets a force of tanh kδ times what the
 * same current on the q axis gives along the motion. */
TEST(an_ironless_stator_off_centre_feels_its_direct_current)
{
    const double radius = 0.305, torque = FIGURE(simulate(DRIVEN, FORCES), TORQUE);
    const simulation run =
        simulate(DRIVEN, FORCES, "drive.advance=90 deg", "machine.structure.stator_offset=1 mm");
    assert_within(FIGURE(run, STATOR_FORCE), torque / radius * tanh(20.0 / radius * 1e-3), 0.1);
}

/* Each face of a yoke is a magnetic circuit of its own. */
TEST(a_yoke_off_centre_is_pulled_to_the_nearer_rotor)
{
    const simulation run =
        simulate(WIDE_POLES, "machine.stator={yoke_thickness: 20 mm, steel: ideal}",
                 "machine.structure.stator_offset=1 mm");
    assert_within(FIGURE(run, STATOR_FORCE) / FIGURE(run, ATTRACTION),
                  fb_square(11.0 / 10.0) - fb_square(11.0 / 12.0), 0.03);
}

TEST_EACH(a_radial_rotor_is_fastest_at_the_back_of_its_yoke, 2)
{
    const simulation run =
        simulate("machine: rfapm\nspeed: 300 rpm\nload: {kind: open}\nanalyses: [forces]",
                 _i ? "machine.yoke.steel=ideal" : "machine.yoke.steel={permeability: 1000}");
    assert_within(FIGURE(run, TIP_SPEED), 5.0 * FB_TURN * 0.2562, 1e-9);
    ck_assert(isnan(FIGURE(run, ATTRACTION)));
}

TEST(a_fault_endangers_hot_magnets_of_a_plain_grade_only)
{
#define HOT                                                                                        \
    "analyses=[demagnetisation]", "machine.disc.steel=ideal", "machine.magnet.temperature=80 degC"
    const simulation idle = simulate(OPEN, HOT);
    const simulation plain = simulate("fault", HOT, "machine.magnet.grade=N42");
    const simulation hardy = simulate("fault", HOT, "machine.magnet.grade=n42sh");
    ck_assert(isnan(FIGURE(idle, MAGNET_AT_RISK)));
    assert_contains(idle.note, "magnet.grade");
    ck_assert(FIGURE(plain, LEAST_FLUX_DENSITY) < FIGURE(idle, LEAST_FLUX_DENSITY) - 0.05);
    assert_within(FIGURE(plain, KNEE_FLUX_DENSITY), 1.11 - FB_MU0 * 1.05 * 0.9 * 955e3 * 0.55,
                  1e-9);
    ck_assert(FIGURE(plain, MAGNET_AT_RISK) > 0.1 && FIGURE(hardy, MAGNET_AT_RISK) == 0.0);
}

TEST(impossible_structures_and_unknown_grades_are_refused)
{
    fb_scenario scenario;
    assert_refused(load_scenario(OPEN, WORDS("machine.magnet.grade=N43"), &scenario, &err),
                   "as in N48SH");
    assert_refused(
        load_scenario(OPEN, WORDS("machine.structure.stator_offset=3 mm"), &scenario, &err),
        "touches");
    assert_refused(
        load_scenario(OPEN, WORDS("machine.structure.hub_diameter=0.6"), &scenario, &err),
        "at most 500 mm");
}
