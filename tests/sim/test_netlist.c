/* Netlist loads, against ngspice and against closed forms. */
#include "base/numbers.h"
#include "tests/support/simulate.h"
#include "tests/support/stored.h"

#include <stdlib.h>

static const double PHASE_PEAK = 326.59863237109, LINE_PEAK = 565.68542494924;

/* 400 V between lines at 50 Hz, behind 0.1 ohm and 1 mH. The netlist starts on line 7. */
static const char *on_mains(const char *lines)
{
    const char *text = "machine: {kind: lumped, poles: 2, resistance: 0.1 ohm, inductance: 1 mH,\n"
                       "  line_emf_rms: {voltage: 400 V, speed: 3000 rpm}}\n"
                       "speed: 3000 rpm\nload:\n  kind: netlist\n  text: |\n";
    for (; *lines; lines += strspn(lines, "\n")) {
        const int length = (int)strcspn(lines, "\n");
        text = text_of("%s    %.*s\n", text, length, lines);
        lines += length;
    }
    return text;
}

#define BRIDGE "D1 a p\nD3 b p\nD5 c p\nD4 m a\nD6 m b\nD2 m c\n"
#define DC "load.dc=[p, m]"

static double last_dc_voltage(const simulation *run)
{
    return run->samples[run->sample_count - 1].dc_voltage;
}

static double measured(const char *log, const char *name)
{
    const char *found = strstr(log, name);
    ck_assert_msg(found, "ngspice gave no %s:\n%.1500s", name, log);
    return strtod(strchr(found, '=') + 1, NULL);
}

static const char *const PEERED[] = {
    "A1 a p d\nA2 b p d\nA3 c p d\nL1 p x 5m\nR1 x m 10\nVm m n 0\n",
    "A1 a p d\nA2 m a d\nC1 p n 470u\nC2 n m 470u\nR1 p m 100\n",
    "A1 a x d\nA3 b x d\nA5 c x d\nA4 m a d\nA6 m b d\nA2 m c d\nL1 x p 2m\nC1 p m 220u\nR1 p m "
    "20\n",
};

TEST_EACH(a_star_rectifier_a_doubler_and_a_filter_agree_with_ngspice, FB_COUNT(PEERED))
{
    const char *lines = text_of("%s.model d sidiode(Ron=1m Roff=1meg Vfwd=0.7)\n", PEERED[_i]);
    const simulation run = simulate(on_mains(lines), DC);
    const char *deck = text_of("Peer\n%sVg m 0 0\nEdc dc 0 p m 1\n", lines);
    for (int k = 0; k < FB_PHASES; k++)
        deck = text_of("%sVe%d e%d n SIN(0 %.9g 50 0 0 %d)\nRw%d e%d f%d 0.1\nLw%d f%d %c 1m\n",
                       deck, k, k, PHASE_PEAK, 180 - 120 * k, k, k, k, k, k, 'a' + k);
    write_file("peer.cir", text_of("%s.options method=gear\n.tran 10u 0.3 0.28 10u uic\n"
                                   ".meas tran mean avg v(dc)\n.meas tran ripple pp v(dc)\n"
                                   ".meas tran rms0 rms i(Ve0)\n.meas tran rms1 rms i(Ve1)\n.meas "
                                   "tran rms2 rms i(Ve2)\n.end\n",
                                   deck));
    ck_assert_int_eq(system("ngspice -b peer.cir >peer.log 2>&1"), 0); /* NOLINT(cert-env33-c) */
    const char *log = read_file("peer.log");
    double square = 0.0;
    for (int k = 0; k < FB_PHASES; k++)
        square += fb_square(measured(log, text_of("rms%d", k))) / FB_PHASES;
    assert_within(FIGURE(run, DC_VOLTAGE), measured(log, "mean"), 2e-3);
    assert_within(FIGURE(run, CURRENT_RMS), sqrt(square), 2e-3);
    if (_i > 0) /* without a capacitor, the peer's voltage has spikes where a diode blocks */
        assert_within(FIGURE(run, DC_VOLTAGE_RIPPLE), measured(log, "ripple"), 2e-3);
}

TEST_EACH(a_floating_dc_side_does_not_depend_on_the_order, 12)
{
    const char *lines[] = {"D1 a p",
                           "D3 b p",
                           "D5 c p",
                           "D4 m a",
                           "D6 m b",
                           "D2 m c",
                           _i % 2 ? "R1 p m 2k" : "R1 m p 2k",
                           _i % 3 ? "C1 p m 100u" : "C1 m p 100u"};
    unsigned seed = (unsigned)_i;
    const char *text = "";
    for (int left = FB_COUNT(lines); left > 0; left--) {
        const int k = rand_r(&seed) % left;
        text = text_of("%s%s\n", text, lines[k]);
        lines[k] = lines[left - 1];
    }
    const simulation run = simulate(on_mains(text), DC);
    assert_within(FIGURE(run, DC_VOLTAGE), 562.44, 1e-4);
    assert_within(FIGURE(run, DC_CURRENT), 562.44 / 2000, 1e-4);
}

/* The mean of a recorded waveform, through the program and its result file. */
static double recorded_mean(const char *name)
{
    const stored wave = read_stored("out.h5", text_of("recorded/%s", name));
    ck_assert_int_eq(wave.rows, read_stored("out.h5", "waveforms/time").rows);
    ck_assert_str_eq(wave.units, *name == 'i' ? "A" : "V");
    double sum = 0.0;
    for (int k = 1; k < wave.rows; k++)
        sum += wave.numbers[k];
    return sum / (wave.rows - 1);
}

TEST(ideal_diodes_in_parallel_share_equally)
{
    enter_scratch();
    write_file("s.yaml", on_mains("Ra a b 10\nV1 s n 6\nR1 s p 2\nD1 p n\nD2 p n"));
    json_of(fluxbridge("run", "s.yaml", "-o", "out.h5", "--json", "--set",
                       "load.record=[i(D1), v(s,p), i(D2), v(s)]"));
    assert_within(recorded_mean("i(D1)"), 1.5, 1e-6);
    assert_within(recorded_mean("i(D2)"), 1.5, 1e-6);
    assert_within(recorded_mean("v(s,p)"), 6.0, 1e-6);
    assert_within(recorded_mean("v(s)"), 6.0, 1e-6);
}

TEST(a_capacitor_switched_onto_another_shares_its_charge)
{
    const simulation run = simulate(
        on_mains("Ra a b 10\nC1 x n 1m IC=100\nC2 p n 3m IC=20\nS1 x p ON=5m"), "load.dc=[p, n]");
    assert_within(run.samples[1].dc_voltage, 20.0, 1e-6);
    assert_within(last_dc_voltage(&run), 40.0, 1e-6);
    assert_near(switching_time(&run, "S1", true, 0.0), 5e-3, 1e-12);
}

/* L1 carries 10 A until the switch opens, and then shares its flux with L2. */
TEST(an_inductor_whose_path_opens_keeps_the_flux_of_the_loop)
{
    const simulation run =
        simulate(on_mains("Ra a b 10\nL1 n x 10m IC=10\nS1 x n OFF=5m\nL2 x p 30m\nR1 p n 2"),
                 "load.dc=[p, n]");
    assert_within(last_dc_voltage(&run), 2 * 2.5 * exp(-0.015 * 2 / 0.04), 1e-4);
}

TEST(an_inductor_with_no_other_path_loses_its_current)
{
    const simulation run = simulate(
        on_mains("Ra a b 10\nV1 s n 10\nL1 s x 10m\nS1 x p OFF=5m\nR1 p n 2"), "load.dc=[p, n]");
    assert_within(run.samples[1].dc_voltage, 10.0, 1e-5);
    assert_near(last_dc_voltage(&run), 0.0, 1e-9);
}

/* The secondary's 40 ohm is 10 ohm across the primary's inductance. */
TEST(a_perfect_transformer_reflects_its_load)
{
    const simulation run = simulate(on_mains("L1 a b 0.1\nL2 p m 0.4\nK1 L1 L2 1\nR1 p m 40"), DC);
    const double x = 100 * FB_PI * 0.1, square = 100 + x * x;
    const double resistance = 10 * x * x / square, reactance = 100 * x / square;
    const double current = LINE_PEAK / hypot(resistance + 0.2, reactance + 0.2 * FB_PI);
    assert_within(FIGURE(run, DC_VOLTAGE_RIPPLE), 4 * current * hypot(resistance, reactance), 1e-4);
    assert_within(FIGURE(run, OUTPUT_POWER), 0.5 * current * current * resistance, 1e-4);
}

TEST(a_current_source_feeds_a_bridge)
{
    const simulation run = simulate(
        on_mains(
            "Ra a b 10\nI1 n x SIN(0 2 50)\nD1 x p\nD2 n p\nD3 m x\nD4 m n\nR1 p m 5\nC1 p m 1m"),
        DC);
    assert_within(FIGURE(run, DC_CURRENT), 4 / FB_PI, 1e-4);
}

TEST_EACH(a_bridge_feeds_a_current_source, 2)
{
    const simulation run =
        simulate(on_mains(BRIDGE "I1 p m 20"), DC, "machine.resistance=0",
                 _i ? "run.start=rest" : "run.start=steady", "run.until=3 periods");
    assert_within(FIGURE(run, DC_VOLTAGE), 3 / FB_PI * (LINE_PEAK - 0.1 * FB_PI * 20), 1e-4);
    assert_within(FIGURE(run, DC_CURRENT), 20.0, 1e-6);
}

TEST(a_gate_source_chops_the_load)
{
    const simulation run = simulate(
        on_mains("Ra a b 10\nV1 s n 100\nS1 s x g 0 sw\nVg g 0 PULSE(0 10 0 1u 1u 299u 1m)\n"
                 ".model sw SW(Vt=5 Ron=0)\nD1 n x\nL1 x p 10m\nR1 p n 2"),
        "load.dc=[p, n]");
    assert_within(FIGURE(run, DC_VOLTAGE), 30.0, 1e-4);
}

TEST(an_event_changes_a_parameter_of_a_file)
{
    enter_scratch();
    write_file("load.cir", "A bridge\r\n" BRIDGE "R1 p m {load}\r\n.param load=5\r\n");
    write_file("s.yaml", "machine: afpm-300kw-lumped\nspeed: 1400 rpm\n"
                         "load: {kind: netlist, file: load.cir, dc: [p, m]}\n"
                         "events: [{at: 1 ms, set: {load.parameters.load: 1.25 ohm}}]");
    assert_within(number_at(json_of(fluxbridge("run", "s.yaml", "--json")), "dc_voltage"), 399.64,
                  3e-4);
    assert_contains(fluxbridge("run", "s.yaml", "--set", "load.parameters.lode=1").err,
                    "no such parameter");
    write_file("again.yaml", read_stored("s.h5", "input").texts[0]);
    write_file("load.cir", "R1 a b 1\n\nQ1 a b c npn\n");
    assert_within(number_at(json_of(fluxbridge("run", "again.yaml", "--json")), "dc_voltage"),
                  399.64, 3e-4);
    assert_contains(fluxbridge("run", "s.yaml").err, "load.cir:3: Q1");
}

TEST(a_fault_in_the_text_is_placed_in_the_scenario)
{
    assert_contains(try_to_simulate(on_mains("R1 a b 1\nR2 a x 1"), NULL).error.message,
                    "test.yaml:8: load.text: line 2: R2");
    assert_contains(
        try_to_simulate(on_mains("R1 a n 1"), WORDS("machine.connection=delta")).error.message,
        "no star point");
}

/* For tests/sim/test_netlist.c, once diode-loop-sharing and bridge-on-stiff-sine are mended. */
TEST(ideal_diodes_in_a_loop_share_as_equal_resistances)
{
    enter_scratch();
    write_file("s.yaml", on_mains("Ra a b 10\nV1 s n 6\nR1 s p 2\nD1 p n\nD2 p x\nD3 x n"));
    json_of(fluxbridge("run", "s.yaml", "-o", "out.h5", "--json", "--set",
                       "load.record=[i(D1), v(s,p), i(D3), v(s)]"));
    assert_within(recorded_mean("i(D1)"), 2.0, 1e-6);
    assert_within(recorded_mean("i(D3)"), 1.0, 1e-6);
    assert_within(recorded_mean("v(s,p)"), 6.0, 1e-6);
    assert_within(recorded_mean("v(s)"), 6.0, 1e-6);
}

/* Four diodes switch at once at each zero of the source, the first of which is the start. */
TEST_EACH(roots_may_coincide_and_lie_at_the_start, 2)
{
    const simulation run = simulate(
        on_mains("Ra a b 10\nV1 x n SIN(0 10 50)\nD1 x p\nD2 n p\nD3 m x\nD4 m n\nR1 p m 5"), DC,
        _i ? "run.start=rest" : "run.start=steady");
    assert_within(FIGURE(run, DC_VOLTAGE), 20 / FB_PI, 1e-5);
    assert_near(switching_time(&run, "D2", true, 1e-3), 0.01, 1e-8);
    assert_near(switching_time(&run, "D3", true, 1e-3), 0.01, 1e-8);
}

TEST(a_capacitor_that_only_charges_ends_at_the_peak)
{
    const simulation run =
        simulate(SMALL, "load={kind: netlist, dc: [p, m], text: \"D1 a p\\nD3 b p\\nD5 c p\\n"
                        "D4 m a\\nD6 m b\\nD2 m c\\nC1 p m 1\"}");
    assert_within(FIGURE(run, DC_VOLTAGE), sqrt(3) * 0.1 * 4000 * FB_TURN / 60, 1e-4);
}

/* Capacitors in series take equal charges, so the midpoint divides by their capacitances. A fault
 * that has yet to come is no way for charge to pass. */
TEST_EACH(a_split_link_keeps_the_charge_of_its_midpoint, 2)
{
    const char *link = on_mains(BRIDGE "R1 p m 20\nC1 p x 10m\nC2 x m 30m");
    const char *events = _i ? "events=[{at: 1 periods, short: C1, resistance: 1}]" : "events=[]";
    const double whole = simulate(link, DC, events).samples[0].dc_voltage;
    const double lower = simulate(link, "load.dc=[x, m]", events).samples[0].dc_voltage;
    assert_within(lower, whole / 4, 1e-6);
}

TEST(a_split_link_keeps_the_charge_that_it_was_given)
{
    const char *link = on_mains(BRIDGE "R1 p m 20\nC1 p x 10m\nC2 x m 10m IC=100");
    const double whole = FIGURE(simulate(link, DC), DC_VOLTAGE);
    assert_within(FIGURE(simulate(link, "load.dc=[x, m]"), DC_VOLTAGE), whole / 2 + 50, 1e-6);
}

/* Chokes in parallel have equal fluxes, so they share by their inductances. */
TEST(a_loop_without_resistance_keeps_its_flux)
{
    enter_scratch();
    write_file("s.yaml", on_mains(BRIDGE "L1 p x 1\nL2 p x 3\nC1 x m 50m\nR1 x m 5"));
    json_of(fluxbridge("run", "s.yaml", "-o", "out.h5", "--json", "--set",
                       "load.record=[i(L1), i(L2)]"));
    assert_within(recorded_mean("i(L1)"), 3 * recorded_mean("i(L2)"), 1e-5);
}

/* C1 gives its energy to L1 in each period, and D2 keeps the current going. */
static const char *const PUMP = "R1 a x 10\nD1 x y\nC1 y b 100u\nS1 y p ON=12m OFF=18m PERIOD=20m\n"
                                "D2 b p\nL1 p q %s\n%s";
static const char *const CHOKES[] = {"10u", "1m", "1"};

TEST_EACH(a_pumped_choke_is_periodic_only_with_resistance, 3)
{
    const simulation lossless = simulate(on_mains(text_of(PUMP, CHOKES[_i], "V2 q b 0")));
    assert_contains(lossless.note, "No periodic state");
    const simulation lossy = simulate(on_mains(text_of(PUMP, CHOKES[_i], "R2 q b 1u")));
    ck_assert_str_eq(lossy.note, "");
}
