/* A machine as a subcircuit, against ngspice; as a lumped file; and as a map, against closed forms.
 */
#include "base/numbers.h"
#include "tests/support/simulate.h"

#include <stdlib.h>

#define SALIENT                                                                                    \
    "{kind: lumped, poles: 8, flux_linkage: {1: 0.1, 3: 0.004, 5: -0.002}, resistance: 0.5, "      \
    "inductance: {d: 3 mH, q: 6 mH, zero: 1 mH}"

static double measured(const char *log, const char *name)
{
    const char *found = strstr(log, name);
    ck_assert_msg(found, "ngspice gave no %s:\n%.1500s", name, log);
    return strtod(strchr(found, '=') + 1, NULL);
}

static const struct {
    const char *machine, *speed;
    double load;
} BRIDGED[] = {
    {"afpm-300kw", "1400 rpm", 1.25},
    {SALIENT "}", "3000 rpm", 8},
    {SALIENT ", connection: delta}", "-3000 rpm", 4},
    {SALIENT ", coils: 12, parallel: 2, imbalance: 0.2, coupling: 0.5, tap: {share: 0.3}}",
     "3000 rpm", 8},
    {"{kind: lumped, pole_pitch: 10 mm, flux_linkage: {1: 0.08, 2: 0.01}, resistance: 0, "
     "inductance: {d: 5 mH, q: 5 mH, zero: 0}}",
     "2 m/s", 10},
};

/* The voltage at one instant shows the harmonics' phases, which a mean hardly does. */
TEST_EACH(the_subcircuit_on_a_bridge_gives_our_own_run_in_ngspice, FB_COUNT(BRIDGED))
{
    enter_scratch();
    write_file("s.yaml", text_of("machine: %s\nspeed: %s\nload: {kind: rectifier, resistance: %g}",
                                 BRIDGED[_i].machine, BRIDGED[_i].speed, BRIDGED[_i].load));
    const simulation run = simulate("s.yaml");
    json_of(fluxbridge("export", "s.yaml", "-o", "m.cir", "--json"));
    const double period = 1.0 / fabs(FIGURE(run, FREQUENCY)), step = period / 1000;
    const fb_sample *instant = &run.samples[40];
    write_file("peer.cir",
               text_of("Peer\n.include m.cir\nX1 a b c n machine\nVa a t 0\nA1 t p d\nA3 b p d\n"
                       "A5 c p d\nA4 0 t d\nA6 0 b d\nA2 0 c d\nR1 p 0 %g\n"
                       ".model d sidiode(ron=1u roff=1meg)\n.options method=gear\n"
                       ".tran %g %.9g %.9g %g uic\n.meas tran mean avg v(p)\n"
                       ".meas tran line rms i(Va)\n.meas tran instant find v(p) at=%.9g\n.end\n",
                       BRIDGED[_i].load, step, 5 * period, 4 * period, step,
                       4 * period + instant->time));
    ck_assert_int_eq(system("ngspice -b peer.cir >peer.log 2>&1"), 0); /* NOLINT(cert-env33-c) */
    const char *log = read_file("peer.log");
    assert_within(measured(log, "mean"), FIGURE(run, DC_VOLTAGE), 3e-3);
    assert_within(measured(log, "line"), FIGURE(run, CURRENT_RMS), 3e-3);
    assert_within(measured(log, "instant"), instant->dc_voltage, 3e-3);
    ck_assert_int_eq(strstr(read_file("m.cir"), "\nBs") != NULL, _i >= 1 && _i <= 3);
}

static const char *const LUMPABLE[] = {"base: afpm-300kw\nwinding: {connection: delta}",
                                       "base: tubular", SALIENT "}"};

TEST_EACH(the_lumped_file_has_the_same_constants_and_runs, FB_COUNT(LUMPABLE))
{
    enter_scratch();
    write_file("it's\n.yaml", LUMPABLE[_i]);
    const fb_node *whole = json_of(fluxbridge("machine", "it's\n.yaml", "-o", "m.h5", "--json"));
    json_of(fluxbridge("export", "m.h5", "-o", "l.yaml", "--json"));
    const fb_node *lumped = json_of(fluxbridge("machine", "l.yaml", "--json"));
    for (const char *const *key =
             WORDS("flux_linkage.1", "flux_linkage.3", "flux_linkage.5", "inductance_d",
                   "inductance_q", "inductance_zero", "resistance", "torque_constant");
         *key; key++)
        assert_within(number_at(lumped, *key), number_at(whole, *key), 2e-9);
    simulate("balanced", "machine=l.yaml", _i == 1 ? "speed=1 m/s" : "speed=1000 rpm");
}

typedef struct row {
    double d, q, angle, flux_d, flux_q, flux_zero, torque;
} row;

static const row *rows_of(const char *path, int count)
{
    const char *text = read_file(path);
    assert_contains(text, "i_d (A),i_q (A),angle (rad),psi_d (Wb),psi_q (Wb),psi_0 (Wb),torque");
    char *next = strchr(strrchr(text, '#'), '\n');
    double *numbers = FB_NEW(scratch_arena(), double, 7 * count);
    for (int k = 0; k < 7 * count; k++)
        numbers[k] = strtod(next + 1, &next);
    ck_assert_str_eq(next, "\n");
    return (const row *)numbers;
}

TEST(the_map_of_a_salient_machine_has_the_closed_form)
{
    enter_scratch();
    write_file("m.yaml", SALIENT "}");
    json_of(fluxbridge("export", "m.yaml", "-o", "m.csv", "--json"));
    enum { COUNT = 11 * 11 * 13 };
    const row *rows = rows_of("m.csv", COUNT);
    assert_near(rows->d, -50.0, 0.0); /* ψ / L_d is 33 A */
    assert_within(rows[COUNT - 1].angle, 60 * FB_DEGREE, 1e-9);
    for (const row *r = rows; r < rows + COUNT; r += 5) {
        const double cosine = -0.002 * cos(6 * r->angle), sine = -0.002 * sin(6 * r->angle);
        assert_near(r->flux_d, 0.1 + 3e-3 * r->d + cosine, 1e-9);
        assert_near(r->flux_q, 6e-3 * r->q - sine, 1e-9);
        assert_near(r->flux_zero, 0.004 * cos(3 * r->angle), 1e-9);
        assert_near(r->torque, 6 * ((0.1 - 3e-3 * r->d - 5 * cosine) * r->q - 5 * sine * r->d),
                    1e-6);
    }
}

TEST(even_harmonics_lengthen_the_map)
{
    enter_scratch();
    json_of(fluxbridge("export", "servo-2kw", "--set", "flux_linkage={1: 0.1, 2: 0.001}", "--grid",
                       "2x3x4", "--current", "1kA", "-o", "m.csv", "--json"));
    const row *last = &rows_of("m.csv", 24)[23];
    assert_within(last->angle, 120 * FB_DEGREE, 1e-9);
    assert_near(last->q, 1000.0, 0.0);
}

/* The co-energy comes back to itself after a period, so the mean torque is that of the mean flux.
 */
TEST(a_saturated_map_keeps_its_co_energy)
{
    enter_scratch();
    enum { ANGLES = 13 };
    json_of(fluxbridge("export", "spm-12-10", "--set", "mesh.refinement=0.5", "--grid", "2x2x13",
                       "--current", "40A", "-o", "m.csv", "--json"));
    const row *rows = rows_of("m.csv", 4 * ANGLES);
    for (const row *line = rows; line < rows + 4 * ANGLES; line += ANGLES) {
        double torque = 0.0, of_flux = 0.0;
        for (const row *r = line; r < line + ANGLES - 1; r++) {
            torque += r->torque;
            of_flux += 1.5 * 5 * (r->flux_d * r->q - r->flux_q * r->d);
        }
        assert_within(torque, of_flux, 1e-3);
    }
    ck_assert_double_lt(rows[3 * ANGLES].flux_q, 0.8 * rows[ANGLES].flux_q);
}

static const struct {
    const char *words[7], *cause;
} REFUSED[] = {
    {{"export", "servo-2kw", "-o", "m.cir"}, "add --speed"},
    {{"export", "servo-2kw", "-o", "m.cir", "--speed", "2m/s"}, "for a linear machine"},
    {{"export", "servo-2kw", "-o", "m.cir", "--flux-map"}, "name a .csv file"},
    {{"export", "servo-2kw", "-o", "m.csv", "--grid", "9x1"}, "each 2 or more"},
    {{"export", "servo-2kw", "-o", "m.csv", "--grid", "9999"}, "the limit is 2000000"},
    {{"export", "servo-2kw", "-o", "m.csv", "--current", "0"}, "above 0"},
    {{"export", "least-magnet", "-o", "m.yaml"}, "--save"},
    {{"export", "wound-core", "-o", "m.yaml"}, "no machine"},
};

TEST_EACH(what_cannot_be_exported_is_refused_and_leaves_no_file, FB_COUNT(REFUSED))
{
    enter_scratch();
    const outcome done = finish_program(start_program(REFUSED[_i].words, 0));
    ck_assert_int_eq(done.status, 2);
    assert_contains(done.err, REFUSED[_i].cause);
    ck_assert_int_eq(count_files(), 0);
}
