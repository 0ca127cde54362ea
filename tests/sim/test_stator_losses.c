/* Eddy loss in the winding and loss in the core, against closed forms and independent solutions. */
#include "base/dense.h"
#include "base/numbers.h"
#include "models/analysis/losses/core_loss.h"
#include "models/analysis/losses/rainflow.h"
#include "models/analysis/losses/winding_loss.h"
#include "models/analysis/tracer.h"
#include "tests/support/simulate.h"

#define OPEN "machine: afpm-300kw\nspeed: 2300 rpm\nload: {kind: open}\nanalyses: [losses]"
#define IDEAL "machine.disc.steel=ideal"
#define FLAT "machine.winding.strand_diameter=null"

/* Two poles that are magnetised in parallel make a sine wave in a slotless stator's yoke. */
#define RING                                                                                       \
    "machine: {kind: radial, rotor: inner, poles: 2, length: 0.1, clearance: 1 mm,\n"              \
    "  magnet: {thickness: 5 mm, arc: 1, remanence: 1.2, permeability: 1,\n"                       \
    "    magnetisation: parallel},\n"                                                              \
    "  yoke: {thickness: 10 mm, steel: ideal}, stator: {yoke_thickness: 10 mm},\n"                 \
    "  winding: {coils: 3, inner_radius: 40 mm, thickness: 4 mm, side_width: 15 mm, turns: 9}}\n"  \
    "speed: 3000 rpm\nload: {kind: open}"

enum { ROWS = 2048 };

static const fb_machine *machine_of(const char *source, const char *const *settings)
{
    fb_scenario scenario;
    assert_ok(load_scenario(source, settings, &scenario, &err));
    return scenario.machine;
}

/* At 50 Hz, with balanced currents of one harmonic order. */
static fb_duty duty_of(int rows, int order, double amplitude)
{
    const fb_duty duty = {.count = rows,
                          .current = fb_new_matrix(scratch_arena(), rows, FB_PHASES),
                          .speed = 50 * FB_TURN};
    for (int row = 0; row < rows; row++)
        for (int phase = 0; phase < FB_PHASES; phase++)
            duty.current[row * FB_PHASES + phase] =
                amplitude * cos(FB_TURN * ((double)order * row / rows - phase / 3.0));
    return duty;
}

static fb_inquiry losses_of(const fb_machine *machine, fb_duty duty)
{
    fb_inquiry inquiry = {.machine = machine, .duty = &duty, .arena = scratch_arena()};
    for (int k = 0; k < FB_FINDINGS; k++)
        inquiry.finding[k] = NAN;
    assert_ok(fb_find_winding_loss(&inquiry, &err));
    assert_ok(fb_find_core_loss(&inquiry, &err));
    inquiry.duty = NULL;
    return inquiry;
}

static double eddy_loss(const fb_machine *machine, fb_duty duty)
{
    return losses_of(machine, duty).finding[FB_WINDING_EDDY_LOSS];
}

#define IDLE duty_of(128, 1, 0.0)
#define generator(...) machine_of(OPEN, WORDS(IDEAL, __VA_ARGS__))

TEST_EACH(the_winding_loss_is_that_of_a_fourier_model, 4)
{
    const simulation run =
        simulate(OPEN, IDEAL, "machine.slices=3",
                 _i < 2 ? "machine.model=elements" : "machine.model=analytic",
                 text_of("machine.winding.temperature=%d degC", _i % 2 ? 20 : 85));
    assert_within(FIGURE(run, WINDING_EDDY_LOSS), _i % 2 ? 2719 : 2166, 0.01);
    assert_near(FIGURE(run, STRAND_LOSS), 0.0, 0.0);
    ck_assert(isnan(FIGURE(run, CORE_LOSS)));
}

/* Thin strands on edge feel the field along the gap, and lying ones that across it. */
TEST_EACH(the_analytic_winding_loss_is_that_of_the_elements, 8)
{
    const char *const cases[] = {
        "machine: afpm-300kw\nspeed: 1400 rpm\nload: {kind: rectifier, resistance: 0.2}",
        "machine: {kind: radial, rotor: outer, poles: 10, length: 0.1, clearance: 2 mm,\n"
        "  magnet: {thickness: 5 mm, magnetisation: halbach, remanence: 1.2},\n"
        "  winding: {layout: concentrated, coils: 12, inner_radius: 35 mm, thickness: 8 mm, turns: "
        "5}}\n"
        "speed: -3000 rpm\ndrive: {kind: current, current: 400 A, advance: -50 deg}",
        "machine: {base: rfapm, clearance: 3 mm}\n"
        "speed: 300 rpm\ndrive: {kind: current, current: 100 A, advance: 40 deg}",
        "machine: {kind: tubular, poles: 4, pole_pitch: 15 mm, bore_radius: 20 mm, clearance: 2 "
        "mm,\n"
        "  magnet: {thickness: 5 mm, arc: 0.8, remanence: 1.2}, tube: {thickness: 4 mm, steel: "
        "ideal},\n"
        "  stator: {yoke_thickness: 5 mm, steel: ideal},\n"
        "  winding: {slots: 6, layers: 2, thickness: 6 mm, side_width: 4 mm, turns: 10}}\n"
        "speed: 6 m/s\ndrive: {kind: current, current: 100 A, advance: 70 deg}"};
    const char *width =
        _i % 2 ? "machine.winding.strand_width=0.02 mm" : "machine.winding.strand_width=0.2 mm";
    const char *height =
        _i % 2 ? "machine.winding.strand_height=0.2 mm" : "machine.winding.strand_height=0.02 mm";
    double loss[2];
    for (int k = 0; k < 2; k++)
        loss[k] = FIGURE(simulate(cases[_i / 2], "analyses=[losses]", FLAT, width, height,
                                  k ? "machine.model=analytic" : "machine.mesh.refinement=2"),
                         WINDING_EDDY_LOSS);
    assert_within(loss[1], loss[0], 0.01);
}

TEST(the_simple_formula_takes_the_fundamental_in_the_middle)
{
    const fb_inquiry found = losses_of(generator("machine.winding.temperature=20 degC"), IDLE);
    const double wire = 60 * 2 * 51 * 12 * 0.11;
    assert_within(
        found.finding[FB_WINDING_EDDY_LOSS_1D],
        FB_PI * wire * pow(0.42e-3, 4) * fb_square(50 * FB_TURN * 0.5014) / 128 / 1.724e-8, 0.002);
}

TEST(a_square_strand_loses_by_its_second_moment)
{
    const double circle = eddy_loss(generator("machine.winding.strand_diameter=0.4 mm"), IDLE);
    const double square = eddy_loss(generator(FLAT, "machine.winding.strand_width=0.4 mm",
                                              "machine.winding.strand_height=0.4 mm"),
                                    IDLE);
    assert_within(square / circle, (1.0 / 12) / (FB_PI / 64), 1e-9);
}

TEST(a_strip_loses_least_with_its_edge_to_the_magnets)
{
    const double on_edge = eddy_loss(generator(FLAT, "machine.winding.strand_width=0.1 mm",
                                               "machine.winding.strand_height=1 mm"),
                                     IDLE);
    const double lying = eddy_loss(generator(FLAT, "machine.winding.strand_width=1 mm",
                                             "machine.winding.strand_height=0.1 mm"),
                                   IDLE);
    ck_assert_double_gt(lying, 5 * on_edge);
}

TEST(untwisted_strips_lose_as_one_bar_but_for_the_ends)
{
    const char *height = "machine.winding.strand_height=1 mm";
    const double bar = eddy_loss(
        generator(FLAT, height, "machine.winding.strand_width=1.2 mm", "machine.winding.strands=1"),
        IDLE);
    const fb_machine *machine = generator(FLAT, height, "machine.winding.strand_width=0.1 mm",
                                          "machine.winding.twisted=false");
    const fb_inquiry found = losses_of(machine, IDLE);
    const double active = 60 * 2 * 51 * 0.11 * 1.2e-6 * FB_COPPER_DENSITY / machine->copper_mass;
    const double among = found.finding[FB_STRAND_LOSS];
    assert_within(found.finding[FB_WINDING_EDDY_LOSS] - among + among / active, bar, 1e-6);
}

TEST(ripple_between_the_knots_loses_as_the_square_of_its_frequency)
{
    const fb_machine *machine = generator("machine.magnet.remanence=1e-6");
    const double slow = eddy_loss(machine, duty_of(ROWS, 1, 100.0));
    assert_within(eddy_loss(machine, duty_of(ROWS, 100, 1.0)), slow, 0.015);
}

TEST(a_current_that_drifts_does_not_jump_where_the_period_closes)
{
    const fb_machine *machine = generator("machine.magnet.remanence=1e-6");
    fb_duty duty = duty_of(ROWS, 1, 100.0);
    const double steady = eddy_loss(machine, duty);
    duty.seam = 700;
    for (int k = 0; k < ROWS; k++)
        duty.current[(duty.seam + 1 + k) % ROWS * FB_PHASES] += 20.0 * k / ROWS;
    assert_within(eddy_loss(machine, duty), steady, 0.001);
}

TEST_EACH(minor_loops_count_wherever_the_period_begins, 6)
{
    static const double WAVE[] = {0, 2, 1, 1.5, -2, -1};
    fb_rainflow flow = {.exponent = 2};
    for (int k = 0; k < FB_COUNT(WAVE); k++)
        fb_rainflow_add(&flow, WAVE[(k + _i) % FB_COUNT(WAVE)]);
    assert_near(fb_rainflow_close(&flow), 4 + 0.25 * 0.25, 1e-12);
}

static double ring_loss(const char *loss)
{
    const char *steel = text_of("machine.stator.steel={permeability: 1e6, loss: %s}", loss);
    return losses_of(machine_of(RING, WORDS(steel)), IDLE).finding[FB_CORE_LOSS];
}

/* In the yoke A = c (R²/r − r) sin φ, with c from the flux that enters at its bore. */
TEST(a_yoke_in_a_sine_wave_loses_as_its_closed_form)
{
    const double shaft = 0.034, magnet = 0.039, bore = 0.044, back = 0.054;
    const double at_bore =
        1.2 * (magnet * magnet - shaft * shaft) / (bore * bore - shaft * shaft) * bore;
    const double c = at_bore / (back * back / bore - bore);
    double squares = 0.0, excess = 0.0;
    for (int k = 0; k < 100; k++) {
        const double r = bore + (back - bore) * (k + 0.5) / 100;
        const double mass = 7650 * 0.1 * FB_TURN * r * (back - bore) / 100;
        const double radial = c * (fb_square(back / r) - 1), along = c * (fb_square(back / r) + 1);
        squares += mass * (radial * radial + along * along);
        double ellipse = 0.0, line = 0.0;
        for (int step = 0; step < 360; step++) {
            ellipse +=
                pow(hypot(radial * cos(step * FB_DEGREE), along * sin(step * FB_DEGREE)), 1.5);
            line += pow(fabs(sin(step * FB_DEGREE)), 1.5);
        }
        excess += mass * ellipse / line;
    }
    assert_within(ring_loss("{hysteresis: 0.02}"), 0.02 * 50 * squares, 0.005);
    assert_within(ring_loss("{classical: 5e-5}"), 5e-5 * 50 * 50 * squares, 0.005);
    assert_within(ring_loss("{excess: 4e-4}"), 4e-4 * pow(50, 1.5) * excess, 0.005);
}

/* Direct current makes a field that stands still, and whose longest wave is the whole sector's. */
TEST(a_rotor_is_followed_until_its_field_repeats)
{
    const fb_machine *machine = machine_of(
        OPEN, WORDS("machine=wind-2.4m", "machine.slices=1", "machine.magnet.remanence=1e-6",
                    "machine.disc.steel={permeability: 1000, loss: {hysteresis: 1}}"));
    const fb_duty duty = duty_of(128, 0, 100.0);
    fb_sampler sampler;
    assert_ok(fb_sampler_open(machine, FB_STEEL, scratch_arena(), &sampler, &err));
    double(*field)[2] = fb_arena_take(scratch_arena(), (size_t)sampler.count, sizeof *field);
    fb_rainflow *flows = FB_NEW(scratch_arena(), fb_rainflow, 2 * sampler.count);
    const int periods = 6; /* a whole turn */
    for (int row = 0; row < periods * 64; row++) {
        assert_ok(fb_sampler_read(&sampler, FB_TURN * row / 64, duty.current, field, &err));
        for (int k = 0; k < 2 * sampler.count; k++) {
            flows[k].exponent = 2;
            fb_rainflow_add(&flows[k], field[k / 2][k % 2]);
        }
    }
    double expected = 0.0;
    for (int k = 0; k < 2 * sampler.count; k++)
        expected +=
            7650 * sampler.sites[k / 2].volume * fb_rainflow_close(&flows[k]) * 50 / periods;
    assert_within(losses_of(machine, duty).finding[FB_CORE_LOSS], expected, 0.01);
}

TEST(a_table_gives_back_its_coefficients)
{
    const char *rows = "";
    for (int k = 0; k < 6; k++) {
        const double f = 50 << (k / 2), b = k % 2 ? 1.5 : 0.7;
        const double loss = 0.02 * f * b * b + 5e-5 * fb_square(f * b) + 4e-4 * pow(f * b, 1.5);
        rows = text_of("%s%s[%g Hz, %g T, %.12g]", rows, k ? ", " : "", f, b, loss);
    }
    assert_within(ring_loss(text_of("{table: [%s]}", rows)),
                  ring_loss("{hysteresis: 0.02, classical: 5e-5, excess: 4e-4}"), 1e-6);
}

#define LOSS(text) "machine.disc.steel={loss: " text "}"

static const struct {
    const char *setting, *words;
} REFUSALS[] = {
    {"machine.winding.strand_width=1 mm", "give either this"},
    {LOSS("{}"), "either a table"},
    {LOSS("{table: [[50, 0.5, 0.3], [50, 1, 1], [50, 1.5, 2.5]]}"), "two frequencies"},
    {LOSS("{table: [[1, 50, 1], [1.5, 50, 2.5], [1, 100, 2.4]]}"), "frequency comes first"},
    {LOSS("{table: [[50, 1], [50, 1.5], [100, 1]]}"), "write each row"},
    {LOSS("{table: [[50, 1, 1], [50, 1.5, 2500], [100, 1, 2.4]]}"), "misses this row"},
};

TEST_EACH(bad_strands_and_loss_data_are_refused, FB_COUNT(REFUSALS))
{
    fb_scenario scenario;
    assert_refused(load_scenario(OPEN, WORDS(REFUSALS[_i].setting), &scenario, &err),
                   REFUSALS[_i].words);
}

/* A point of a batch takes its currents from a sixth of a period, and a run from the whole. */
TEST_EACH(a_point_of_a_batch_has_the_losses_of_a_run, 3)
{
    const char *const changes[] = {NULL, "machine.winding.connection=delta",
                                   "load.capacitance=1 mF"};
    const char *const *settings =
        WORDS(_i ? "analyses=[losses, forces]" : "analyses=[thermal, forces]",
              "machine.magnet.conductivity=0.7 MS/m", "cooling.air_flow=1", changes[_i]);
    const simulation whole = try_to_simulate("rectifier", settings);
    fb_scenario scenario;
    fb_trail trail = {0};
    simulation point;
    assert_ok(load_scenario("rectifier", settings, &scenario, &err));
    assert_ok(fb_run_point(&scenario, &trail, NULL, &point.summary, &err));
    ck_assert(FIGURE(point, FIELD_SOLVES) < FIGURE(whole, FIELD_SOLVES));
    assert_within(FIGURE(point, WINDING_EDDY_LOSS), FIGURE(whole, WINDING_EDDY_LOSS), 1e-4);
    assert_within(FIGURE(point, MAGNET_LOSS), FIGURE(whole, MAGNET_LOSS), 1e-4);
    if (_i == 0)
        assert_within(FIGURE(point, WINDING_CELSIUS), FIGURE(whole, WINDING_CELSIUS), 1e-4);
    assert_within(FIGURE(point, ATTRACTION), FIGURE(whole, ATTRACTION), 1e-4);
}
