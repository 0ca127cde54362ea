/* What users stored with format version 1 opens whole. If a test here fails, mend the program: the
 * files were written by version 0.1.0, and are never to be made again. */
#include "base/numbers.h"
#include "tests/faults/kept.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"
#include "tests/support/stored.h"
#include "tests/support/test.h"

#include <stdlib.h>

static const struct {
    const char *path, *figure; /* as the report shows it */
    const char *dataset, *heading;
    int columns;
} RESULTS[] = {
    {KEPT("run.h5"), "321.4 V", "waveforms/dc_voltage", "dc_voltage (V)", 19},
    {KEPT("machine.h5"), "20.49 µH", "flux_linkage/amplitude", "amplitude (Wb)", 2},
    {KEPT("sweep.h5"), "408.9", "points/dc_voltage", "dc_voltage (V)", 57},
    {KEPT("comparison.h5"), "21.79 µH", "comparison/channels/1/simulated",
     "CH3 simulated dc_voltage (V)", 6},
    {KEPT("study.h5"), "8.304", "points/torque", "torque (N m)", 72},
    {KEPT("core.h5"), "3.938 W"},
};

TEST_EACH(a_result_is_reported_with_its_figures, FB_COUNT(RESULTS))
{
    enter_scratch();
    ck_assert_int_eq(fluxbridge("report", RESULTS[_i].path, "-o", "r.html").status, 0);
    assert_contains(read_file("r.html"), RESULTS[_i].figure);
}

static int count_commas(const char *from, const char *to)
{
    int count = 0;
    for (; from < to; from++)
        count += *from == ',';
    return count;
}

/* A core has only figures. */
TEST_EACH(a_result_is_drawn_and_exported_to_the_bit, FB_COUNT(RESULTS) - 1)
{
    enter_scratch();
    ck_assert_int_eq(fluxbridge("plot", RESULTS[_i].path, "-o", "r.svg").status, 0);
    assert_contains(read_file("r.svg"), "</svg>");
    ck_assert_int_eq(fluxbridge("export", RESULTS[_i].path, "-o", "r.csv").status, 0);
    const char *line = read_file("r.csv");
    assert_contains(line, RESULTS[_i].heading);
    const int column = count_commas(line, strstr(line, RESULTS[_i].heading));
    ck_assert_int_eq(count_commas(line, strchr(line, '\n')) + 1, RESULTS[_i].columns);
    const stored values = read_stored(RESULTS[_i].path, RESULTS[_i].dataset);
    for (int row = 0; row < values.rows; row++) {
        const char *cell = line = strchr(line, '\n') + 1;
        for (int k = 0; k < column; k++)
            cell = strchr(cell, ',') + 1;
        ck_assert(isnan(values.numbers[row]) ? *cell == ','
                                             : strtod(cell, NULL) == values.numbers[row]);
    }
    ck_assert_str_eq(strchr(line, '\n'), "\n");
}

static const char *const AGAIN[][3] = {{"run", KEPT("scenario.yaml"), KEPT("run.json")},
                                       {"run", KEPT("run.h5"), KEPT("run.json")},
                                       {"machine", KEPT("machine.yaml"), KEPT("machine.json")},
                                       {"machine", KEPT("machine.h5"), KEPT("machine.json")}};

static bool is_a_cost(const char *key)
{
    return strstr(" seconds steps field_solves energy_error nodes ",
                  fb_arena_print(scratch_arena(), " %s ", key)) != NULL;
}

TEST_EACH(an_input_or_its_result_gives_the_same_keys_and_figures, FB_COUNT(AGAIN))
{
    const outcome done = fluxbridge(AGAIN[_i][0], AGAIN[_i][1], "-o", "/dev/null", "--json");
    const char *printed = read_file(AGAIN[_i][2]);
    for (const char *key = printed; (key = strstr(key, "\n  \"")); key++)
        assert_contains(done.out,
                        fb_arena_print(scratch_arena(), "%.*s", (int)strcspn(key, ":"), key));
    const fb_node *now = json_of(done), *then = json_of((outcome){.out = printed});
    ck_assert_int_gt(then->count, 15);
    for (const fb_node *figure = then->first; figure; figure = figure->next) {
        double value;
        if (figure->text && !is_a_cost(figure->key) &&
            fb_number_scan(figure->text, &value) == strlen(figure->text))
            assert_within(number_at(now, figure->key), value, 1e-3);
    }
}

TEST(a_result_stands_for_its_scenario_machine_or_core)
{
    enter_scratch();
    ck_assert_int_eq(fluxbridge("export", KEPT("run.h5"), "-o", "r.vtk").status, 0);
    assert_contains(read_file("r.vtk"), "flux_density");
    const fb_node *swept =
        json_of(fluxbridge("sweep", KEPT("sweep.h5"), "--vary", "speed=1400rpm", "--json"));
    assert_within(number_at(swept, "0.dc_voltage"), 393.625, 1e-4);
    const fb_node *compared =
        json_of(fluxbridge("compare", KEPT("comparison.h5"), KEPT_CAPTURE, "--json"));
    assert_within(number_at(compared, "channels.CH1.error"),
                  read_stored(KEPT("comparison.h5"), "comparison/channels/0/error").numbers[0],
                  0.1);
    assert_within(
        number_at(json_of(fluxbridge("core", KEPT("core.h5"), "--json")), "cross_lamination_loss"),
        3.93782, 1e-3);
}

TEST_EACH(a_study_or_its_result_finds_the_same_design, 2)
{
    const char *study = _i ? KEPT("study.h5") : KEPT("study.yaml");
    const fb_node *found = json_of(fluxbridge("optimise", study, "-o", "/dev/null", "--json"));
    assert_within(number_at(found, "summary.torque"), 8.303948, 1e-6);
}

/* Another version might not give the same bits, and so does not go on with a batch. */
TEST(a_batch_is_resumed_by_the_version_that_began_it)
{
    enter_scratch();
    save_content(content_of(KEPT("sweep.h5")), "s.h5");
    const outcome done = fluxbridge(KEPT_SWEEP, "-o", "s.h5", "--resume");
    assert_contains(done.err, strcmp(FB_VERSION, "0.1.0") == 0 ? "with 6 of 6 points finished"
                                                               : "another version");
    assert_near(read_stored("s.h5", "points/dc_voltage").numbers[3], 408.85792085, 1e-8);
}
