#include "base/numbers.h"
#include "tests/interface/calls.h"
#include "tests/support/stored.h"

TEST(a_salient_machine_follows_the_equations_of_its_axes)
{
    const double magnets = 0.2, l_d = 1e-3, l_q = 3e-3, i_d = -30.0, i_q = 50.0;
    fluxbridge *fb = fluxbridge_new();
    assert_done(fluxbridge_load_text(fb, "{kind: lumped, poles: 8, flux_linkage: 0.2, resistance: "
                                         "1, inductance: {d: 1 mH, q: 3 mH}, connection: delta}"));
    for (int step = -3; step < 9; step++) {
        const double angle = 0.9 * step;
        double current[3], expected[3], flux[3], torque;
        for (int k = 0; k < 3; k++) {
            const double own = angle - k * FB_TURN / 3;
            current[k] = i_d * cos(own) - i_q * sin(own);
            expected[k] = (magnets + l_d * i_d) * cos(own) - l_q * i_q * sin(own);
        }
        assert_done(fluxbridge_solve(fb, angle, current, flux, &torque));
        for (int k = 0; k < 3; k++)
            assert_near(flux[k], expected[k], 1e-12);
        assert_within(torque, 1.5 * 4 * (magnets + (l_d - l_q) * i_d) * i_q, 1e-12);
    }
    assert_bad(fluxbridge_solve(fb, NAN, (double[3]){0}, NULL, NULL), "finite");
    assert_bad(fluxbridge_solve(fb, 0.0, NULL, NULL, NULL), "NULL");
    fluxbridge_free(fb);
}

static const struct {
    const char *name;
    double sign; /* of the run's currents and torque */
} RUNS[] = {{"rectifier", -1.0}, {"six-step", 1.0}, {"tubular-generator", -1.0}};

TEST_EACH(the_field_at_a_sample_is_that_of_the_run, FB_COUNT(RUNS))
{
    fluxbridge *fb = loaded(RUNS[_i].name);
    assert_done(fluxbridge_run(fb));
    const int sample = 100;
    const double sign = RUNS[_i].sign;
    const double current[] = {sign * waveform(fb, "current.a")[sample],
                              sign * waveform(fb, "current.b")[sample],
                              sign * waveform(fb, "current.c")[sample]};
    double flux[3], torque;
    assert_done(fluxbridge_solve(fb, waveform(fb, "angle")[sample], current, flux, &torque));
    assert_within(flux[1], waveform(fb, "flux_linkage.b")[sample], 1e-4);
    assert_within(sign * torque, waveform(fb, "torque")[sample], 1e-4);
    fluxbridge_free(fb);
}

TEST(a_tapped_winding_is_still_one_phase)
{
    const double current[] = {100.0, -300.0, 200.0};
    double tapped[3], whole[3], tapped_torque, whole_torque;
    fluxbridge *fb = loaded("inter-turn-fault");
    assert_done(fluxbridge_solve(fb, 0.4, current, tapped, &tapped_torque));
    assert_done(fluxbridge_set(fb, "machine.winding.tap", NULL));
    assert_done(fluxbridge_solve(fb, 0.4, current, whole, &whole_torque));
    for (int k = 0; k < 3; k++)
        assert_near(tapped[k], whole[k], 1e-4 * whole[0]);
    assert_within(tapped_torque, whole_torque, 1e-4);
    fluxbridge_free(fb);
}

TEST(a_machines_run_gives_its_constants)
{
    enter_scratch();
    fluxbridge *fb = loaded("afpm-300kw-lumped");
    assert_done(fluxbridge_set(fb, "resistance", "20 mΩ"));
    assert_done(fluxbridge_run(fb));
    assert_within(figure(fb, "resistance"), 0.02, 1e-12);
    assert_within(figure(fb, "flux_linkage.5"), -0.1988e-3, 1e-12);
    ck_assert_str_eq(fluxbridge_units(fb, "inductance_d"), "H");
    ck_assert_ptr_null(fluxbridge_waveform_name(fb, 0));
    assert_bad(fluxbridge_waveform(fb, "time", NULL, NULL), "a machine has no waveforms");
    assert_done(fluxbridge_save(fb, "m.h5"));
    assert_within(read_stored("m.h5", "summary/inductance_q").numbers[0], 20.05e-6, 1e-12);
    fluxbridge_free(fb);
}
