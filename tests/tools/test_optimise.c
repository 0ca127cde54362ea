/* fluxbridge optimise, as a user runs it. */
#include "base/numbers.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"
#include "tests/support/stored.h"
#include "tests/support/studies.h"
#include "tests/support/test.h"

#define text_of(...) fb_arena_print(scratch_arena(), __VA_ARGS__)

static const char *study(const char *text)
{
    enter_scratch();
    write_file("study.yaml", text);
    return "study.yaml";
}

/* The most torque of SALIENT_MOTOR for a copper loss: i_d = (ψ − √(ψ² + 8 Δ² i²)) / 4Δ. */
static double most_torque(double copper_loss)
{
    const double peak = sqrt(copper_loss / (1.5 * 0.5)), flux = 0.1, saliency = 4e-3;
    const double direct =
        (flux - sqrt(flux * flux + 8 * fb_square(saliency * peak))) / (4 * saliency);
    return 1.5 * 4 * sqrt(peak * peak - direct * direct) * (flux - saliency * direct);
}

static const char *const METHODS[] = {"cobyla", "slsqp", "powell", "pbil",
                                      "random", "isres", "direct"};

TEST_EACH(each_method_finds_the_most_torque_for_a_loss, FB_COUNT(METHODS))
{
    const fb_node *found =
        json_of(fluxbridge("optimise", study(MOST_TORQUE), "--json", "-o", "/dev/null", "--set",
                           text_of("method=%s", METHODS[_i])));
    assert_within(number_at(found, "summary.torque"), most_torque(300), 1e-3);
    ck_assert_double_le(number_at(found, "summary.copper_loss"), 300);
    assert_within(number_at(found, "summary_as_searched.torque"), most_torque(300), 1e-3);
    ck_assert_str_eq(fb_tree_find(found, "feasible")->text, "true");
    ck_assert_str_eq(fb_tree_find(found, "constraints.0.state")->text, "active");
    ck_assert_int_eq(count_files(), 1);
}

/* A resistance takes the most power when it equals the source's impedance. */
TEST(time_steps_find_the_matched_load)
{
    const fb_node *found = json_of(fluxbridge(
        "optimize",
        study(
            "scenario: {machine: {kind: lumped, poles: 8, flux_linkage: 0.1 Wb, resistance: 0.5,\n"
            "  inductance: 3 mH}, speed: 1000 rpm, load: {kind: balanced, resistance: 10}}\n"
            "vary: {load.resistance: [200 mohm, 5]}\nmaximize: output_power\nphasors: false\n"),
        "--json"));
    assert_within(number_at(found, "best.load.resistance"), hypot(0.5, 4e3 * FB_TURN / 60 * 3e-3),
                  5e-3);
    ck_assert_ptr_null(fb_tree_find(found, "summary_as_searched"));
    const stored tried = read_stored("study-optimise.h5", "points/load.resistance");
    ck_assert_int_eq(tried.rows, (int)number_at(found, "evaluations"));
    ck_assert_str_eq(tried.units, "ohm");
    ck_assert_int_eq(read_stored("study-optimise.h5", "points/torque").rows, tried.rows);
    assert_contains(read_file("study-optimise.html"), "Summary");
    ck_assert_int_eq(count_files(), 4);
    const fb_node *again =
        json_of(fluxbridge("optimise", "study-optimise.h5", "-o", "/dev/null", "--json"));
    ck_assert(fb_tree_equal(fb_tree_find(again, "best"), fb_tree_find(found, "best")));
}

/* Between two lines, the source has twice a phase's impedance. */
TEST(a_netlists_parameter_is_a_number_like_any_other)
{
    const fb_node *found = json_of(fluxbridge(
        "optimise",
        study(
            "scenario: {machine: {kind: lumped, poles: 8, flux_linkage: 0.1 Wb, resistance: 0.5,\n"
            "  inductance: 0}, speed: 1000 rpm,\n"
            "  load: {kind: netlist, text: \".param r=4\\nR1 a b {r}\"}}\n"
            "vary: {load.parameters.r: [0.1, 5]}\nmaximise: output_power\n"),
        "--json", "-o", "/dev/null"));
    assert_within(number_at(found, "best.load.parameters.r"), 1.0, 5e-3);
}

TEST(objectives_that_agree_have_a_front_of_one_design)
{
    const fb_node *found =
        json_of(fluxbridge("optimise", study(SALIENT_MOTOR "maximise: [torque, shaft_power]\n"),
                           "--json", "-o", "/dev/null"));
    ck_assert_int_eq(fb_tree_find(found, "front")->count, 1);
    assert_within(number_at(found, "summary.torque"), most_torque(1.5 * fb_square(40)), 1e-4);
}

TEST_EACH(no_point_of_a_front_is_dominated, 2)
{
    const fb_node *found = json_of(fluxbridge(
        "optimise",
        study(SALIENT_MOTOR "maximise: torque\nminimise: [copper_loss]\nweights: {torque: 3}\n"),
        "--json", "--set", _i ? "method=random" : "method=cobyla"));
    const stored torque = read_stored("study-optimise.h5", "points/torque");
    const stored loss = read_stored("study-optimise.h5", "points/copper_loss");
    const fb_node *front = fb_tree_find(found, "front");
    int near = 0, beaten = 0;
    double least = INFINITY, most = 0, score = INFINITY;
    for (const fb_node *member = front->first; member; member = member->next) {
        const double own = number_at(member, "torque"), own_loss = number_at(member, "copper_loss");
        for (int k = 0; k < torque.rows; k++)
            beaten += torque.numbers[k] >= own && loss.numbers[k] <= own_loss &&
                      (torque.numbers[k] > own || loss.numbers[k] < own_loss);
        near += own > 0.999 * most_torque(own_loss);
        least = fmin(least, own_loss);
        most = fmax(most, own_loss);
        ck_assert_double_le(number_at(member, "score"), score);
        score = number_at(member, "score");
    }
    ck_assert_int_eq(beaten, 0);
    ck_assert_int_ge(near, 20);
    /* The currents' range, to the hundredth that 1,500 even draws are all but sure to reach. */
    assert_near(sqrt(least / 1.5), 2, _i ? 0.38 : 1e-6);
    assert_near(sqrt(most / 1.5), 40, _i ? 0.38 : 1e-6);
    assert_within(number_at(found, "summary.torque"), number_at(front, "0.torque"), 1e-4);
}

TEST(if_nothing_is_feasible_the_nearest_is_given)
{
    const outcome done = fluxbridge("optimise", study(MOST_TORQUE), "--json", "--set",
                                    "subject_to=[torque >= 1 kNm, 1 W < copper_loss ≤ 1 MW]");
    ck_assert_int_eq(done.status, 3);
    assert_contains(done.err, "the nearest misses torque >= 1 kNm, with");
    const fb_node *found = json_of((outcome){0, done.out, ""});
    ck_assert_str_eq(fb_tree_find(found, "feasible")->text, "false");
    assert_within(number_at(found, "summary.torque"), most_torque(1.5 * fb_square(40)), 1e-3);
}

#define GENERATOR                                                                                  \
    "scenario: balanced\nset: {machine.model: analytic}\nunset: [machine.winding.resistance]\n"

/* The prototype's 120 coil sides of 12 mm fit only a diameter of some 450 mm or more. */
TEST(impossible_designs_are_tallied_and_the_search_goes_on)
{
    const char *path = study(GENERATOR "vary: {machine.inner_diameter: [300 mm, 800 mm]}\n"
                                       "maximise: emf_rms\n");
    const fb_node *found = json_of(fluxbridge("optimise", path, "--json"));
    ck_assert_int_eq(fb_tree_find(found, "impossible")->count, 2);
    const stored errors = read_stored("study-optimise.h5", "points/error");
    int failed = 0;
    for (int k = 0; k < errors.rows; k++)
        failed += *errors.texts[k] != '\0';
    ck_assert_int_eq(failed, number_at(found, "impossible.0.count") +
                                 number_at(found, "impossible.1.count"));
    const double edge = number_at(found, "best.machine.inner_diameter");
    ck_assert_int_eq(
        fluxbridge("machine", "afpm-300kw", "--set", text_of("inner_diameter=%g", 0.998 * edge))
            .status,
        2);

    const outcome none =
        fluxbridge("optimise", path, "--set", "vary={machine.inner_diameter: [1 m, 2 m]}");
    ck_assert_int_eq(none.status, 3);
    assert_contains(none.err, "none could be run");
}

TEST(the_winner_is_a_machine_file_that_keeps_its_limits_on_a_finer_mesh)
{
    const fb_node *found = json_of(fluxbridge(
        "optimise",
        study(GENERATOR
              "vary: {machine.magnet.arc: [0.5, 0.95], machine.magnet.thickness: [6 mm, 14 mm]}\n"
              "minimise: magnet_mass\nsubject_to: [output_power >= 150 kW]\n"),
        "--json"));
    ck_assert_ptr_null(strstr(read_file("study-optimise-best.yaml"), "analytic"));
    const fb_node *same = json_of(
        fluxbridge("run", "balanced", "--set", "machine=study-optimise-best.yaml", "--json"));
    ck_assert(number_at(same, "output_power") == number_at(found, "summary.output_power"));
    const fb_node *finer =
        json_of(fluxbridge("run", "study-optimise.h5", "--set", "machine.mesh.refinement=3", "-o",
                           "finer.h5", "--json"));
    ck_assert_double_ge(number_at(finer, "output_power"), 150e3);
    ck_assert_double_le(number_at(finer, "output_power"), 1.005 * 150e3);
}

/* The EMF goes as the turns, so one more would pass the limit. */
TEST(keys_are_solved_and_derived)
{
    const fb_node *found = json_of(fluxbridge(
        "optimise",
        study(GENERATOR
              "vary: {machine.winding.connection: [star, delta], machine.poles: [37, 45]}\n"
              "derive: {machine.winding.coils: 1.5 * machine.poles,\n"
              "  machine.winding.parallel: machine.poles / 2,\n"
              "  machine.winding.side_width: 480 mm / machine.poles}\n"
              "solve: {machine.winding.turns: emf_rms <= 200 V,\n"
              "  load.resistance: output_power = 100 kW}\n"
              "minimise: current_rms\nsubject_to: output_power >= 100 kW\n"),
        "--json"));
    const double turns = number_at(found, "best.machine.winding.turns");
    const double emf = number_at(found, "summary.emf_rms");
    ck_assert(turns == round(turns) && emf <= 200 && emf * (turns + 1) / turns > 200);
    assert_within(number_at(found, "summary.output_power"), 100e3, 1e-5);
    ck_assert_str_eq(fb_tree_find(found, "best.machine.winding.connection")->text, "star");
    const stored poles = read_stored("study-optimise.h5", "points/machine.poles");
    const stored coils = read_stored("study-optimise.h5", "points/machine.winding.coils");
    for (int k = 0; k < poles.rows; k++)
        ck_assert(fmod(poles.numbers[k], 2) == 0 && fabs(poles.numbers[k] - 41) <= 3 &&
                  coils.numbers[k] == 1.5 * poles.numbers[k]);
}

TEST(a_figure_brings_its_analysis_and_is_compared_in_its_own_unit)
{
    const char *path = study(GENERATOR "vary: {load.resistance: [0.3, 3]}\nmaximise: output_power\n"
                                       "subject_to: [winding_celsius <= 60]\n");
    const fb_node *found = json_of(fluxbridge("optimise", path, "--json", "--set", "margin=0"));
    assert_near(number_at(found, "summary.winding_celsius"), 59.9, 0.1);
}

TEST(a_vast_search_drops_designs_early_and_keeps_the_named_figures)
{
    const char *path = study(MOST_TORQUE "method: random\nevaluations: 200001\n");
    const fb_node *found = json_of(fluxbridge("optimise", path, "--json", "-o", "/dev/null"));
    assert_within(number_at(found, "summary.torque"), most_torque(300), 1e-4);
    ck_assert(number_at(found, "evaluations") <= 200001);
}

static const char *const REFUSALS[][2] = {
    {"vary={drive.curent: [1, 2]}", "did you mean 'current'"},
    {"vary={drive.current: [1 V, 2 V]}", "vary.drive.current.0: '1 V' has the wrong unit"},
    {"vary={drive.current: [2, 1]}", "the least comes first"},
    {"vary={drive.current: 2}", "give the least and the most"},
    {"vary={drive: {current: [1, 2]}}", "the whole path with dots"},
    {"vary={machine.poles: [8, 9]}", "from 2 to"},
    {"maximise=torgue", "did you mean 'torque'"},
    {"maximise=dc_voltage", "'dc_voltage' does not apply"},
    {"minimise=torque", "already an objective"},
    {"maximise=2 * pi", "never changes"},
    {"maximise=", "'minimise' or 'maximise' is missing"},
    {"subject_to=[torque]", "write one comparison"},
    {"subject_to=[torque <= 5 kW]", "wrong unit"},
    {"subject_to=[torque <= 5 furlongs]", "is not known"},
    {"subject_to=[torque <= copper_loss]", "not quantities of one kind"},
    {"subject_to=['copper_loss <= 1,250 W']", "decimals or thousands"},
    {"subject_to=[speed <= 900]", "needs its unit"},
    {"derive={speed: 2 * torque}", "known only after the run"},
    {"solve={drive.current: torque = 5}", "already under 'vary'"},
    {"solve={cable.resistance: torque = 5}", "other than 0 to start from"},
    {"weights={mass: 2}", "not one of the objectives"},
    {"method=powel", "did you mean 'powell'"},
    {"unset=[load.resistance]", "no such key"},
    {"scenario=afpm-300kw", "this is a machine"},
};

TEST_EACH(a_wrong_study_is_refused_with_its_cause, FB_COUNT(REFUSALS))
{
    const outcome done = fluxbridge("optimise", study(MOST_TORQUE), "--set", REFUSALS[_i][0]);
    ck_assert_int_eq(done.status, 2);
    assert_contains(done.err, REFUSALS[_i][1]);
    ck_assert_int_eq(count_files(), 1);
}

static const char *const BUILT_IN[] = {"least-magnet",   "best-efficiency", "least-magnet-bridge",
                                       "flywheel-front", "tubular-force",   "rfapm-arc"};

/* The first design of a search is the scenario's own. */
TEST_EACH(each_built_in_study_begins_with_a_design_that_runs, FB_COUNT(BUILT_IN))
{
    const outcome done =
        fluxbridge("optimise", BUILT_IN[_i], "--set", "evaluations=1", "-o", "/dev/null", "--json");
    ck_assert_msg(done.status == 0 || done.status == 3, "%s", done.err);
    ck_assert_double_gt(number_at(json_of((outcome){0, done.out, ""}), "summary.emf_rms"), 0);
}

/* Published: 0.6875, which is the nearest sixteenth. */
TEST(the_arc_of_least_distortion_is_near_the_published_one)
{
    const fb_node *found = json_of(fluxbridge(
        "optimise", "rfapm-arc", "--set", "machine.model=analytic", "-o", "/dev/null", "--json"));
    assert_near(number_at(found, "best.machine.magnet.arc"), 0.6875, 1.0 / 64);
}
