#include "base/numbers.h"
#include "tests/interface/calls.h"
#include "tests/support/stored.h"

static const char RESISTOR[] =
    "machine: {kind: lumped, poles: 4, flux_linkage: 0.5, inductance: 2 mH, resistance: 0.1}\n"
    "speed: 100 rad/s\n"
    "load: {kind: balanced, resistance: 3 ohm}\n";

static double resistor_current(double flux, double resistance)
{
    return 200.0 * flux / sqrt(2.0) / hypot(resistance + 0.1, 200.0 * 2e-3);
}

TEST(each_setting_gives_the_closed_form)
{
    fluxbridge *fb = fluxbridge_new();
    assert_done(fluxbridge_load_text(fb, RESISTOR));
    assert_done(fluxbridge_run(fb));
    assert_within(figure(fb, "current_rms"), resistor_current(0.5, 3.0), 1e-4);
    assert_done(fluxbridge_set_number(fb, "load.resistance", 1250.0, "mohm"));
    assert_done(fluxbridge_run(fb));
    assert_within(figure(fb, "current_rms"), resistor_current(0.5, 1.25), 1e-4);
    assert_done(fluxbridge_set_number(fb, "machine.flux_linkage", 0.25, NULL));
    assert_done(fluxbridge_set_number(fb, "machine.poles", 4.0, NULL));
    assert_done(fluxbridge_run(fb));
    assert_within(figure(fb, "Current_RMS"), resistor_current(0.25, 1.25), 1e-4);
    ck_assert(isnan(figure(fb, "dc_voltage")));
    fluxbridge_free(fb);
}

static const char *const SCENARIOS[] = {"rectifier", "tubular-generator", "half.yaml"};

static void check_same_dataset(const char *name)
{
    const stored ours = read_stored("ours.h5", name), theirs = read_stored("theirs.h5", name);
    ck_assert_int_eq(ours.rows, theirs.rows);
    ck_assert_pstr_eq(ours.units, theirs.units);
    for (int k = 0; k < ours.rows; k++)
        if (ours.texts)
            ck_assert_str_eq(ours.texts[k], theirs.texts[k]);
        else
            assert_near(ours.numbers[k], theirs.numbers[k], 1e-6);
}

static void check_waveform(fluxbridge *fb, const char *name)
{
    const char *dot = strchr(name, '.');
    const char *path =
        fb_arena_print(scratch_arena(), "%s/%.*s", strchr(name, '(') ? "recorded" : "waveforms",
                       (int)strcspn(name, "."), name);
    const stored kept = read_stored("ours.h5", path);
    const double *values;
    size_t count;
    assert_done(fluxbridge_waveform(fb, name, &values, &count));
    ck_assert_int_eq(count, kept.rows);
    ck_assert_str_eq(fluxbridge_units(fb, name), kept.units);
    for (size_t k = 0; k < count; k++) {
        const double value = dot ? kept.numbers[3 * k + dot[1] - 'a'] : kept.numbers[k];
        if (value != values[k] && !(isnan(value) && isnan(values[k])))
            ck_abort_msg("%s differs at sample %zu", name, k);
    }
}

TEST_EACH(the_library_gives_what_the_program_does, FB_COUNT(SCENARIOS))
{
    enter_scratch();
    write_file("half.yaml", "machine: afpm-300kw-lumped\nspeed: 1400 rpm\n"
                            "load: {kind: netlist, text: \"D1 a p\\nR1 p n 2\", dc: [p, n],\n"
                            "       record: [v(p), i(R1)]}\n"
                            "events: [{at: 1 ms, short: [b, c]}]\nrun: {until: 5 ms}\n");
    const fb_node *json = json_of(fluxbridge("run", SCENARIOS[_i], "-o", "theirs.h5", "--json"));
    fluxbridge *fb = loaded(SCENARIOS[_i]);
    assert_done(fluxbridge_run(fb));
    /* The results do not lean on what they were made from. */
    assert_done(fluxbridge_set(fb, "machine", "rfapm"));
    assert_done(fluxbridge_save(fb, "ours.h5"));

    const char *name;
    size_t k;
    for (k = 0; (name = fluxbridge_figure_name(fb, k)); k++) {
        ck_assert_int_eq(!fb_tree_find(json, name), !!isnan(figure(fb, name)));
        const char *path = fb_arena_print(scratch_arena(), "summary/%s", name);
        ck_assert_str_eq(fluxbridge_units(fb, name), read_stored("theirs.h5", path).units);
    }
    ck_assert_uint_gt(k, 60);
    assert_within(figure(fb, "output_power"), number_at(json, "output_power"), 1e-6);
    assert_within(figure(fb, "torque_peak"), number_at(json, "torque_peak"), 1e-6);
    for (k = 0; (name = fluxbridge_waveform_name(fb, k)); k++)
        check_waveform(fb, name);
    ck_assert_uint_eq(k, strchr(SCENARIOS[_i], '.') ? 21 : 19);
    check_same_dataset("input");
    check_same_dataset("waveforms/time");
    check_same_dataset("events/time");
    check_same_dataset("events/element");
    fluxbridge_free(fb);
}

TEST(a_saved_result_loads_and_runs_again)
{
    enter_scratch();
    fluxbridge *fb = loaded("rectifier");
    assert_done(fluxbridge_set(fb, "machine.magnet.arc", "0.6"));
    assert_done(fluxbridge_run(fb));
    const double voltage = figure(fb, "dc_voltage"), *line = waveform(fb, "voltage.ab");
    ck_assert_double_eq(line[7], waveform(fb, "voltage.a")[7] - waveform(fb, "voltage.b")[7]);
    ck_assert_ptr_eq(line, waveform(fb, "voltage.ab"));
    assert_done(fluxbridge_save(fb, "narrow.h5"));
    assert_done(fluxbridge_load(fb, "narrow.h5"));
    ck_assert_ptr_null(fluxbridge_figure_name(fb, 0));
    assert_done(fluxbridge_run(fb));
    ck_assert_double_eq(figure(fb, "dc_voltage"), voltage);
    fluxbridge_free(fb);
}

TEST(a_refused_call_leaves_the_handle_as_it_was)
{
    enter_scratch();
    write_file("mine.yaml", RESISTOR);
    fluxbridge *fb = loaded("mine.yaml");
    assert_done(fluxbridge_run(fb));
    assert_bad(fluxbridge_load(fb, "rectifer"), "did you mean 'rectifier'?");
    assert_bad(fluxbridge_load(fb, "afpm-300k"), "did you mean 'afpm-300kw'?");
    assert_bad(fluxbridge_load(fb, "wound-core"), "this is a core");
    assert_bad(fluxbridge_load(fb, "rfapm-arc"), "this is a study");
    assert_bad(fluxbridge_load(fb, NULL), "NULL");
    assert_bad(fluxbridge_load_text(fb, "speed: 1 rpm\nload: [\n"), "fluxbridge_load_text:");
    assert_bad(fluxbridge_load_text(fb, ""), "fluxbridge_load_text");
    assert_bad(fluxbridge_set(fb, "machine", "absent"), "absent");
    assert_bad(fluxbridge_set(fb, "load", "{kind"), "fluxbridge_set");
    assert_bad(fluxbridge_set(fb, NULL, "1"), "NULL");
    assert_bad(fluxbridge_set_number(fb, "speed", NAN, "rpm"), "finite");
    assert_bad(fluxbridge_figure(fb, "torqe", NULL), "did you mean 'torque'?");
    assert_bad(fluxbridge_waveform(fb, "current", NULL, NULL), "current.a");
    assert_bad(fluxbridge_save(fb, "absent/r.h5"), "folder does not exist");
    assert_bad(fluxbridge_save(fb, "./mine.yaml"), "is an input");
    ck_assert_ptr_null(fluxbridge_units(fb, "torqe"));
    ck_assert_str_eq(read_file("mine.yaml"), RESISTOR);
    assert_within(figure(fb, "current_rms"), resistor_current(0.5, 3.0), 1e-4);
    assert_done(fluxbridge_run(fb));
    assert_within(figure(fb, "current_rms"), resistor_current(0.5, 3.0), 1e-4);
    assert_contains(fluxbridge_message(fb), "is an input");
    fluxbridge_free(fb);
}

TEST(a_failed_run_leaves_no_results_and_can_be_put_right)
{
    fluxbridge *fb = fluxbridge_new();
    assert_bad(fluxbridge_run(fb), "nothing is loaded");
    assert_bad(fluxbridge_set(fb, "speed", "1 rpm"), "nothing is loaded");
    assert_done(fluxbridge_load_text(fb, RESISTOR));
    static const char *const slips[] = {"load.resistence", "machine.resistence"};
    for (int k = 0; k < FB_COUNT(slips); k++) {
        assert_done(fluxbridge_set(fb, slips[k], "1"));
        assert_bad(fluxbridge_run(fb), slips[k]);
        double value = 0.0;
        assert_bad(fluxbridge_figure(fb, "torque", &value), "no results");
        ck_assert(isnan(value));
        assert_done(fluxbridge_set(fb, slips[k], NULL));
        assert_done(fluxbridge_run(fb));
    }
    fluxbridge_free(fb);
}

TEST(a_null_handle_fails_with_a_message)
{
    ck_assert_int_eq(fluxbridge_load(NULL, "rectifier"), FLUXBRIDGE_FAILED);
    ck_assert_int_eq(fluxbridge_waveform(NULL, "time", NULL, NULL), FLUXBRIDGE_FAILED);
    assert_contains(fluxbridge_message(NULL), "memory");
    ck_assert_ptr_null(fluxbridge_note(NULL, 0));
    fluxbridge_watch(NULL, NULL, NULL);
    fluxbridge_free(NULL);
}

TEST(notes_are_kept)
{
    fluxbridge *fb = fluxbridge_new();
    assert_done(fluxbridge_load_text(fb, RESISTOR));
    assert_done(fluxbridge_set(fb, "events", "[{at: 1 s, short: [a, b]}]"));
    assert_done(fluxbridge_set(fb, "run.until", "1 period"));
    assert_done(fluxbridge_run(fb));
    ck_assert_ptr_nonnull(fluxbridge_note(fb, 0));
    assert_contains(fluxbridge_note(fb, 0), "ends before all of its events");
    ck_assert_ptr_null(fluxbridge_note(fb, 1));
    fluxbridge_free(fb);
}

static int stop_halfway(void *latest, double share)
{
    *(double *)latest = share;
    return share >= 0.5;
}

TEST(the_progress_function_can_stop_a_run)
{
    fluxbridge *fb = fluxbridge_new();
    double latest = 0.0;
    assert_done(fluxbridge_load_text(fb, RESISTOR));
    assert_done(fluxbridge_set(fb, "run.until", "20 periods"));
    fluxbridge_watch(fb, stop_halfway, &latest);
    ck_assert_int_eq(fluxbridge_run(fb), FLUXBRIDGE_STOPPED);
    assert_near(latest, 0.55, 0.05);
    fluxbridge_watch(fb, NULL, NULL);
    assert_done(fluxbridge_run(fb));
    fluxbridge_free(fb);
}
