/* Tables against the field solver, and against a closed form that saturates and is slotted. */
#include "base/numbers.h"
#include "models/catalogue.h"
#include "models/table/table.h"
#include "tests/support/random.h"
#include "tests/support/test.h"

#include <pthread.h>

static const double TOLERANCE = 1e-4;

static const char THIN_DISC[] =
    "kind: axial\npoles: 40\ninner_diameter: 500 mm\nouter_diameter: 720 mm\n"
    "clearance: 2.75 mm\nslices: 1\nmagnet: {thickness: 10.7 mm, arc: 0.72, remanence: 1.11 T}\n"
    "disc: {thickness: 4 mm, steel: mild-steel}\n"
    "winding: {coils: 60, thickness: 15.7 mm, side_width: 12 mm, turns: 51, parallel: 20,\n"
    "  strands: 12, strand_diameter: 0.42 mm, end_inductance: 5.4 uH}\n";

static fb_machine *thin_disc(void)
{
    fb_arena arena = {0};
    fb_node *tree;
    fb_machine *machine;
    assert_ok(fb_tree_parse(THIN_DISC, "m.yaml", &arena, &tree, &err));
    assert_ok(fb_machine_build(tree, &machine, &err));
    fb_arena_free(&arena);
    return machine;
}

typedef struct flaws {
    double even_harmonic, weak_phase;
} flaws;

/* Each phase is a tooth with W′ = g (√(1 + m²) + m²/4), for the force m = i + cos θ and a permeance
 * g that ripples with θ. */
static fb_status solve_teeth(const fb_machine *machine, void *workspace, double angle,
                             const double *current, fb_linkage *linkage, fb_error *err)
{
    (void)workspace;
    (void)err;
    const flaws *flaw = machine->model;
    double coenergy = linkage->torque = 0;
    for (int w = 0; w < FB_PHASES; w++) {
        const double t = angle - w * FB_TURN / 3, size = w ? 1 : 1 - flaw->weak_phase;
        const double g = size * (1 + 0.2 * cos(2 * t) + 0.005 * cos(24 * t));
        const double dg = -size * (0.4 * sin(2 * t) + 0.12 * sin(24 * t));
        const double m = current[w] + cos(t) + flaw->even_harmonic * cos(2 * t);
        const double dm = -sin(t) - 2 * flaw->even_harmonic * sin(2 * t);
        const double root = sqrt(1 + m * m), f = root + m * m / 4, df = m / root + m / 2;
        const double ddf = 1 / (root * root * root) + 0.5;
        coenergy += g * f;
        linkage->flux[w] = g * df;
        linkage->torque += dg * f + g * df * dm;
        for (int v = 0; linkage->slope && v < FB_PHASES; v++) {
            linkage->slope[w] = dg * df + g * ddf * dm;
            linkage->inductance[w * FB_PHASES + v] = v == w ? g * ddf : 0;
        }
    }
    if (linkage->coenergy)
        *linkage->coenergy = coenergy;
    return FB_OK;
}

static fb_machine *teeth(flaws *flaw)
{
    static const fb_machine_ops OPS = {.solve = solve_teeth};
    fb_machine *machine;
    assert_ok(fb_machine_create(2, FB_STAR, FB_PHASES, &machine, &err));
    for (int w = 0; w < FB_PHASES; w++)
        machine->windings[w].phase = w;
    machine->ops = &OPS;
    machine->model = flaw;
    assert_ok(fb_machine_survey(machine, &err));
    return machine;
}

typedef struct answer {
    double flux[3], slope[3], inductance[9], torque, coenergy;
} answer;

static answer ask(const fb_machine *machine, void *workspace, double angle, const double *current)
{
    answer a = {0};
    fb_linkage linkage = {a.flux, a.slope, a.inductance, 0, &a.coenergy};
    fb_error err;
    const fb_status status = fb_machine_solve(machine, workspace, angle, current, &linkage, &err);
    a.torque = status == FB_OK ? linkage.torque : NAN;
    return a;
}

/* Currents whose norm is `size`. */
static void draw(fb_random *random, double size, bool zero_sequence, double *current)
{
    const double phase = fb_random_between(random, 0, FB_TURN);
    const double tilt = zero_sequence ? fb_random_between(random, -1.5, 1.5) : 0;
    for (int w = 0; w < FB_PHASES; w++)
        current[w] =
            size * (sqrt(2) * cos(tilt) * cos(phase - w * FB_TURN / 3) + sin(tilt)) / sqrt(3);
}

/* The check finds the largest error among its own points, so others may have somewhat more. */
static void compare(fb_machine *machine, bool zero_sequence, double reach, int fold)
{
    fb_table table;
    void *workspace;
    fb_table_open(machine, TOLERANCE, zero_sequence, &table);
    assert_ok(fb_machine_open(machine, &workspace, &err));
    const double flux = table.innermost.flux, first = table.innermost.ball.radius;
    fb_random random = {7};
    for (int k = 0; k < 150; k++) {
        const double size = fb_random_between(&random, 0, reach * first);
        const double angle = fb_random_between(&random, -20, 20);
        double current[3];
        draw(&random, size, zero_sequence, current);
        const answer found = ask(&table.machine, NULL, angle, current);
        const answer exact = ask(machine, workspace, angle, current);
        for (int w = 0; w < FB_PHASES; w++)
            assert_near(found.flux[w], exact.flux[w], 2 * TOLERANCE * flux);
        assert_near(found.torque, exact.torque, 2 * TOLERANCE * flux * fb_max(2 * size, first));
    }
    const fb_table_report report = fb_table_report_of(&table);
    ck_assert(report.error > 0 && report.error <= TOLERANCE && report.fallback == 0);
    ck_assert_int_eq(table.ranges[0]->expansion.fold, fold);
    fb_table_close(&table);
    fb_machine_close(machine, workspace);
    fb_machine_free(machine);
}

TEST_EACH(a_table_agrees_with_the_field_in_a_thin_disc, 2)
{
    compare(thin_disc(), _i, _i ? 3 : 6, 6);
}

TEST_EACH(a_table_finds_what_symmetry_a_slotted_machine_has, 5)
{
    flaws flaw[] = {{0, 0}, {0.05, 0}, {0, 0.05}, {0.05, 0.05}, {0, 0}};
    const int fold[] = {6, 3, 2, 1, 6};
    compare(teeth(&flaw[_i]), _i == 4, 3, fold[_i]);
}

/* The sizes run through ranges, their blends, and the blend into the direct solution. */
TEST_EACH(a_table_is_the_gradient_of_one_coenergy, 2)
{
    flaws none = {0};
    fb_machine *machine = teeth(&none);
    fb_table table;
    fb_table_open(machine, 1e-2, _i, &table);
    fb_random random = {3};
    const double h = 1e-6;
    for (int k = 0; k < 200; k++) {
        const double size = table.innermost.ball.radius * random_scale(&random, 0.1, 40);
        const double angle = fb_random_between(&random, -4, 4);
        const double turn = fb_random_between(&random, -1, 1);
        double current[3], way[3], ahead[3], behind[3];
        draw(&random, size, _i, current);
        draw(&random, 1, _i, way);
        for (int w = 0; w < FB_PHASES; w++) {
            ahead[w] = current[w] + h * way[w];
            behind[w] = current[w] - h * way[w];
        }
        const answer at = ask(&table.machine, NULL, angle, current);
        const answer a = ask(&table.machine, NULL, angle + h * turn, ahead);
        const answer b = ask(&table.machine, NULL, angle - h * turn, behind);
        double work = at.torque * turn;
        for (int w = 0; w < FB_PHASES; w++) {
            double change = at.slope[w] * turn;
            for (int v = 0; v < FB_PHASES; v++)
                change += at.inductance[w * FB_PHASES + v] * way[v];
            assert_near(a.flux[w] - b.flux[w], 2 * h * change, 1e-11);
            work += at.flux[w] * way[w];
        }
        assert_near(a.coenergy - b.coenergy, 2 * h * work, 1e-10);
    }
    ck_assert(table.fallbacks > 0 && table.fallbacks < table.lookups / 2);
    fb_table_close(&table);
    fb_machine_free(machine);
}

TEST(what_a_table_does_not_cover_is_solved_directly)
{
    flaws none = {0};
    fb_machine *machine = teeth(&none);
    fb_table table;
    fb_table_open(machine, TOLERANCE, false, &table);
    const double currents[][3] = {{0.01, 0.01, 0.01}, {100, -100, 0}};
    for (int k = 0; k < 2; k++) {
        const answer found = ask(&table.machine, NULL, 1, currents[k]);
        const answer exact = ask(machine, NULL, 1, currents[k]);
        assert_within(found.flux[0], exact.flux[0], 1e-12);
        assert_near(found.torque, exact.torque, 1e-9);
    }
    const fb_table_report report = fb_table_report_of(&table);
    ck_assert(isnan(report.error) && report.fallback == 1);
    fb_table_close(&table);
    fb_machine_free(machine);
}

enum { VISITS = 8 };

typedef struct tour {
    const fb_machine *machine;
    bool inwards;
    answer answers[VISITS];
    fb_table_report report;
} tour;

static void *make_tour(void *context)
{
    tour *t = context;
    fb_table table;
    fb_table_open(t->machine, TOLERANCE, false, &table);
    for (int step = 0; step < VISITS; step++) {
        const int k = t->inwards ? VISITS - 1 - step : step;
        t->answers[k] = ask(&table.machine, NULL, k, (double[]){200.0 * k, -200.0 * k, 0});
    }
    t->report = fb_table_report_of(&table);
    fb_table_close(&table);
    return NULL;
}

TEST(answers_do_not_depend_on_who_built_the_table_or_in_what_order)
{
    fb_machine *own = thin_disc(), *shared = thin_disc();
    tour alone = {own}, together[] = {{shared, true}, {shared, false}, {shared, true}};
    make_tour(&alone);
    pthread_t threads[FB_COUNT(together)];
    for (int k = 0; k < FB_COUNT(together); k++)
        ck_assert(pthread_create(&threads[k], NULL, make_tour, &together[k]) == 0);
    for (int k = 0; k < FB_COUNT(together); k++) {
        pthread_join(threads[k], NULL);
        for (int visit = 0; visit < VISITS; visit++) {
            ck_assert(together[k].answers[visit].torque == alone.answers[visit].torque);
            ck_assert(together[k].answers[visit].flux[0] == alone.answers[visit].flux[0]);
        }
        ck_assert(together[k].report.error == alone.report.error);
        ck_assert(together[k].report.solves == alone.report.solves);
    }
    fb_machine_free(own);
    fb_machine_free(shared);
}
