/* What report, plot and export make of an optimisation. */
#include "base/numbers.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"
#include "tests/support/stored.h"
#include "tests/support/test.h"
#include "tools/report/report.h"
#include "tools/report/units.h"

#include <stdlib.h>

/* Into a balanced load R, the efficiency is R / (R + WINDING), whatever the speed. */
static const double WINDING = 0.0133;

#define LUMPED                                                                                     \
    "description: Loads <b>\n"                                                                     \
    "scenario: balanced\n"                                                                         \
    "set: {machine: afpm-300kw-lumped}\n"                                                          \
    "vary: {load.resistance: [0.1 ohm, 2 ohm], speed: [1000 rpm, 2300 rpm]}\n"

static sheet optimised(const char *study, int status)
{
    enter_scratch();
    write_file("study.yaml", study);
    const outcome done = fluxbridge("optimise", "study.yaml", "-o", "made.h5");
    ck_assert_msg(done.status == status, "%d: %s", done.status, done.err);
    sheet described;
    assert_ok(report_describe("made.h5", NULL, scratch_arena(), &described, &err));
    return described;
}

static const series *series_of(const sheet *in, const char *key, const char *name)
{
    for (const panel *each = in->panels; each; each = each->next)
        for (const series *drawn = each->series; drawn; drawn = drawn->next)
            if (strcmp(each->key, key) == 0 && drawn->name && strcmp(drawn->name, name) == 0)
                return drawn;
    ck_abort_msg("no '%s' in '%s'", name, key);
    return NULL;
}

static const table *table_of(const sheet *in, const char *title)
{
    const table *found = in->tables;
    while (found && !strstr(found->title, title))
        found = found->next;
    ck_assert_msg(found, "no table '%s'", title);
    return found;
}

static int count_panels(const sheet *in, const char *key)
{
    int count = 0;
    for (const panel *each = in->panels; each; each = each->next)
        count += strcmp(each->key, key) == 0;
    return count;
}

TEST(the_page_leads_with_the_bounds_and_the_limits_that_hold_the_best_design)
{
    const sheet made = optimised(LUMPED "maximise: output_power\n"
                                        "subject_to: [frequency <= 1 kHz, current_rms <= 200 A]\n",
                                 0);
    ck_assert_str_eq(made.kind, "Optimisation");
    ck_assert_str_eq(made.title, "Loads <b>");
    ck_assert_int_eq(made.verdict_tone, TONE_GOOD);
    const table *keys = made.tables, *limits = table_of(&made, "Constraints");
    ck_assert(keys->tones[0] == TONE_PLAIN && keys->tones[1] == TONE_NOTABLE);
    ck_assert_str_eq(keys->cells[6], "1000 rpm to 2300 rpm");
    ck_assert_str_eq(keys->cells[7], "at its most");
    ck_assert(limits->tones[0] == TONE_PLAIN && limits->tones[1] == TONE_NOTABLE);
    assert_near(series_of(&made, "constraints", "Free")->x[1], 100.0 - 2300.0 / 30.0, 0.05);

    const series *best = series_of(&made, "convergence", "Best so far");
    assert_within(best->y[best->count - 1], series_of(&made, "convergence", "In full")->y[0], 1e-3);
    ck_assert(best->x[best->count - 1] == read_stored("made.h5", "study/evaluations").numbers[0]);

    const char *page = read_file("made.html");
    ck_assert(!strstr(page, "Loads <b>"));
    ck_assert(strstr(page, "class=\"verdict good\"") < strstr(page, "<h2>Summary"));
    assert_contains(page, "<summary>Study</summary>");
    ck_assert_int_eq(count_panels(&made, "current"), 1);
}

TEST(an_infeasible_study_says_what_its_nearest_design_misses)
{
    const sheet made = optimised(LUMPED "minimise: copper_loss\n"
                                        "subject_to: [frequency >= 1 kHz]\n",
                                 3);
    ck_assert_str_eq(made.verdict, "No design is feasible. The nearest misses frequency >= 1 kHz, "
                                   "with 766.7 Hz.");
    const double shortfall = 100.0 - 2300.0 / 30.0;
    assert_near(series_of(&made, "constraints", "Missed")->x[0], -shortfall, 0.01);
    const series *best = series_of(&made, "convergence", "Best so far");
    assert_near(best->y[best->count - 1], shortfall, 0.01);
}

/* Speed and frequency pull apart, so that every feasible design is on the front. */
TEST(a_front_of_many_designs_is_thinned_and_keeps_its_pairs_together)
{
    const sheet made = optimised(LUMPED "minimise: [load.resistance, speed]\n"
                                        "maximise: [frequency, electrical_efficiency]\n"
                                        "subject_to: [speed <= 2000 rpm]\n"
                                        "method: random\n"
                                        "evaluations: 6000\n",
                                 0);
    const int members = read_stored("made.h5", "front/score").rows;
    ck_assert_int_gt(members, 2000);
    for (int k = 0; k < 3; k++) {
        const series *drawn = series_of(
            &made, "front", (const char *const[]){"Feasible", "On the front", "Winner"}[k]);
        ck_assert(k == 2 ? drawn->count == 1 : drawn->count > 1000 && drawn->count <= 2000);
        double worst = 0.0;
        for (size_t n = 0; n < drawn->count; n++)
            worst = fmax(worst, fabs(drawn->y[n] - 100.0 * drawn->x[n] / (drawn->x[n] + WINDING)));
        assert_near(worst, 0.0, 1e-3);
    }
    ck_assert_uint_gt(series_of(&made, "convergence", "Infeasible")->count, 100);
    const table *first = table_of(&made, fb_arena_print(scratch_arena(), "20 of %d", members));
    ck_assert_str_eq(first->cells[0], "1, winner");
    ck_assert_int_eq(fluxbridge("plot", "made.h5", "--panels", "front").status, 0);
    assert_contains(read_file("made.svg"), "stroke-linecap=\"round\"");
}

static const struct {
    const char *objectives;
    int pairs;
} fronts[] = {
    {"minimise: [copper_loss, 2 * current_rms]\nmaximise: output_power\n", 3},
    {"minimise: [copper_loss, speed, current_rms, torque]\nmaximise: output_power\n", 4},
};

TEST_EACH(a_front_has_all_pairs_of_three_objectives_but_not_of_more, FB_COUNT(fronts))
{
    const sheet made =
        optimised(fb_arena_print(scratch_arena(), LUMPED "%smethod: random\nevaluations: 50\n",
                                 fronts[_i].objectives),
                  0);
    ck_assert_int_eq(count_panels(&made, "front"), fronts[_i].pairs);
}

TEST(a_study_of_impossible_designs_gives_their_causes)
{
    const sheet made = optimised("scenario: balanced\n"
                                 "vary: {machine.inner_diameter: [900 mm, 1000 mm]}\n"
                                 "minimise: magnet_mass\n"
                                 "method: random\n"
                                 "evaluations: 30\n",
                                 3);
    ck_assert_str_eq(made.verdict, "No design is feasible: none of 30 could be run.");
    const table *causes = table_of(&made, "Impossible designs");
    ck_assert_str_eq(causes->cells[0], "30");
    assert_contains(causes->cells[1], "outer_diameter");
    assert_contains(fluxbridge("plot", "made.h5").err, "none of 30 could be run");
    assert_contains(fluxbridge("export", "made.h5", "-o", "all.csv").out, "30 rows");
}

TEST(export_gives_every_evaluation)
{
    optimised(LUMPED "maximise: output_power\n"
                     "subject_to: [speed <= 2000 rpm]\n"
                     "method: random\n"
                     "evaluations: 40\n",
              0);
    const double evaluations = read_stored("made.h5", "study/evaluations").numbers[0];
    assert_contains(fluxbridge("export", "made.h5", "-o", "all.csv").out,
                    fb_arena_print(scratch_arena(), "points, %.0f rows", evaluations));
    const char *csv = read_file("all.csv");
    ck_assert_ptr_eq(strstr(csv, "load.resistance (ohm),speed (rad/s),"), csv);
    assert_contains(csv, ",violation,feasible,error\n");
    const stored speed = read_stored("made.h5", "points/speed");
    const stored violation = read_stored("made.h5", "points/violation");
    const double limit = 2000.0 * FB_TURN / 60.0;
    for (int k = 0; k < speed.rows; k++) {
        assert_near(violation.numbers[k], fmax(speed.numbers[k] / limit - 1.0, 0.0), 1e-9);
        csv = strchr(csv, '\n') + 1;
        ck_assert(strtod(strchr(csv, ',') + 1, NULL) == speed.numbers[k]);
    }
}

TEST(a_key_has_the_units_of_a_figure_of_its_kind)
{
    ck_assert_str_eq(quantity_text(6e6, "A/m2", scratch_arena()), "6 A/mm²");
    ck_assert_str_eq(quantity_text(1500.0, "Nm", scratch_arena()), "1.5 kN·m");
}
