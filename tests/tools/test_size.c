#include "base/numbers.h"
#include "tests/support/simulate.h"
#include "tests/support/stored.h"

#include <hdf5.h>
#include <sys/stat.h>

#define SIZE "size", "--power", "100W", "--speed", "300rpm", "--voltage", "12V"

TEST(the_printed_file_runs_as_its_head_says)
{
    enter_scratch();
    const outcome printed = fluxbridge(SIZE);
    ck_assert_int_eq(printed.status, 0);
    ck_assert_int_eq(count_files(), 0);
    assert_contains(printed.out, "--set speed=300rpm");
    assert_contains(printed.out, "--set load.resistance=1.44 ");
    assert_contains(printed.out, "# paths in each phase");
    write_file("mine.yaml", printed.out);
    const fb_node *run =
        json_of(fluxbridge("run", "balanced", "--set", "machine=mine.yaml", "--set", "speed=300rpm",
                           "--set", "load.resistance=1.44", "--json"));
    assert_within(number_at(run, "output_power"), 100.0, 0.01);

    const fb_node *design = json_of(fluxbridge(SIZE, "-o", "same.yaml", "--json"));
    ck_assert_str_eq(read_file("same.yaml"), printed.out);
    ck_assert_str_eq(fb_tree_find(design, "text")->text, printed.out);
    assert_within(number_at(design, "summary.output_power"), number_at(run, "output_power"), 1e-9);
    assert_within(number_at(design, "machine.inner_diameter"),
                  0.65 * number_at(design, "machine.outer_diameter"), 1e-3);
}

TEST(a_frequency_takes_the_nearest_poles)
{
    const outcome done = fluxbridge(SIZE, "--frequency", "51Hz", "--json");
    assert_near(number_at(json_of(done), "machine.poles"), 20, 0.0);
    assert_contains(done.err, "nearest frequency is 50 Hz");
}

TEST(a_steels_curve_goes_into_the_file)
{
    enter_scratch();
    write_file("steel.csv", "H,B\n0,0\n400,0.6\n1200,1.2\n8000,1.7\n80000,2.1\n");
    ck_assert_int_eq(mkdir("away", 0700), 0);
    ck_assert_int_eq(
        fluxbridge(SIZE, "--set", "disc.steel={curve: steel.csv}", "-o", "away/mine.yaml").status,
        0);
    ck_assert_int_eq(fluxbridge("machine", "away/mine.yaml", "-o", "/dev/null").status, 0);
    ck_assert(remove("away/mine.yaml") == 0 && remove("away") == 0);
}

TEST(a_refusal_names_its_cause_and_keeps_the_old_file)
{
    static const struct {
        const char *option, *value, *cause;
        int status;
    } cases[] = {{"--speed", "300", "--speed: ", 2},
                 {"--power", "-5", "out of range", 2},
                 {"--current-density", "4", "A/mm2", 2},
                 {"--poles", "7", "even number", 2},
                 {"--frequency", "1Hz", "0.4 poles", 2},
                 {"--set", "winding.turns=3", "winding.turns: sizing chooses", 2},
                 {"--set", "kind=radial", "only an axial", 2},
                 {"--set", "magnet.ark=0.6", "did you mean 'arc'", 2},
                 {"--tip-speed", "1m/s", "out of reach", 3}};
    enter_scratch();
    write_file("mine.yaml", "kept");
    for (int k = 0; k < FB_COUNT(cases); k++) {
        const outcome done = fluxbridge(SIZE, cases[k].option, cases[k].value, "-o", "mine.yaml");
        ck_assert_int_eq(done.status, cases[k].status);
        assert_contains(done.err, cases[k].cause);
        ck_assert_str_eq(read_file("mine.yaml"), "kept");
    }
    assert_contains(fluxbridge("size", "--power", "1kW").err, "needs --speed");
}

static void drop_sizing_figures(const char *path, const char *group)
{
    const hid_t file = H5Fopen(path, H5F_ACC_RDWR, H5P_DEFAULT);
    for (fb_figure k = FB_FIG_COPPER_MASS; k <= FB_FIG_GAP_FIELD_THD; k++)
        ck_assert(H5Ldelete(file, text_of("%s/%s", group, fb_figure_name_of(k).key), H5P_DEFAULT) >=
                  0);
    ck_assert(H5Fclose(file) >= 0);
}

TEST(results_without_the_sizing_figures_still_open_and_resume)
{
#define SWEEP                                                                                      \
    "sweep", "balanced", "--set", LUMPED, "--vary", "load.resistance=1,2", "-o", "sweep.h5"
    enter_scratch();
    ck_assert_int_eq(fluxbridge("run", "balanced", "--set", LUMPED, "-o", "run.h5").status, 0);
    ck_assert_int_eq(fluxbridge(SWEEP).status, 0);
    const double torque = read_stored("sweep.h5", "points/torque").numbers[1];
    drop_sizing_figures("run.h5", "summary");
    drop_sizing_figures("sweep.h5", "points");
    for (const char *const *path = WORDS("run.h5", "sweep.h5"); *path; path++) {
        ck_assert_int_eq(fluxbridge("report", *path).status, 0);
        ck_assert_int_eq(fluxbridge("plot", *path, "-o", "old.svg").status, 0);
        ck_assert_int_eq(fluxbridge("export", *path, "-o", "old.csv").status, 0);
    }
    ck_assert_int_eq(fluxbridge(SWEEP, "--resume").status, 0);
    assert_near(read_stored("sweep.h5", "points/torque").numbers[1], torque, 0.0);
    ck_assert(isnan(read_stored("sweep.h5", "points/power_factor").numbers[1]));
}
