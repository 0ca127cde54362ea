#include "base/numbers.h"
#include "models/catalogue.h"
#include "models/constants.h"
#include "tests/support/layers.h"
#include "tests/support/random.h"
#include "tests/support/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const char GENERATOR[] =
    "kind: axial\npoles: 40\ninner_diameter: 500 mm\nouter_diameter: 720 mm\n"
    "clearance: 2.75 mm\nslices: 1\n"
    "magnet: {thickness: 10.7 mm, arc: 0.72, remanence: 1.11 T, permeability: 1.05}\n"
    "disc: {thickness: 17 mm, steel: ideal}\n"
    "winding: {coils: 60, thickness: 15.7 mm, side_width: 12 mm, turns: 51, parallel: 20,\n"
    "  strands: 12, strand_diameter: 0.42 mm, end_inductance: 0}\n";

static const char WIND_TURBINE[] =
    "kind: axial\npoles: 12\ninner_diameter: 208 mm\nouter_diameter: 300 mm\nclearance: 3 mm\n"
    "magnet: {thickness: 10 mm, width: 30 mm, remanence: 1.27 T}\n"
    "disc: {thickness: 10 mm}\n"
    "winding: {layout: concentrated, coils: 9, thickness: 13 mm, side_width: 21.5 mm,\n"
    "  hole_width: 30 mm, turns: 43, strands: 2, strand_diameter: 1.4 mm}\n";

typedef struct built {
    fb_arena arena;
    fb_node *tree;
    fb_machine *machine;
    fb_constants constants;
} built;

static void describe(built *b, const char *yaml, const char *path, const char *value)
{
    *b = (built){0};
    assert_ok(fb_tree_parse(yaml, "m.yaml", &b->arena, &b->tree, &err));
    if (path)
        assert_ok(fb_tree_set(b->tree, path, value, "--set", &err));
}

static void complete(built *b)
{
    assert_ok(fb_machine_build(b->tree, &b->machine, &err));
    assert_ok(fb_machine_constants(b->machine, &b->arena, &b->constants, &err));
}

static void build(built *b, const char *yaml, const char *path, const char *value)
{
    describe(b, yaml, path, value);
    complete(b);
}

static void discard(built *b)
{
    fb_machine_free(b->machine);
    fb_arena_free(&b->arena);
}

/* The part of a phase's harmonic that goes with cos n(θ − 120° phase). */
static double harmonic(const built *b, int phase, int order)
{
    const fb_series *flux = &b->constants.flux;
    const double lag = order * phase * FB_TURN / 3;
    for (int k = 0; k < flux->terms; k++)
        if (flux->order[k] == order)
            return flux->cosine[k * flux->channels + phase] * cos(lag) +
                   flux->sine[k * flux->channels + phase] * sin(lag);
    return 0.0;
}

TEST_EACH(the_300_kw_generator_has_its_reference_constants, 2)
{
    static const double expected[][4] = {{87.3435e-3, 0.9515e-3, 14.681e-6, 14.614e-6},
                                         {87.2891e-3, 0.9646e-3, 14.687e-6, 14.620e-6}};
    built b;
    build(&b, GENERATOR, "slices", _i ? "3" : "1");
    for (int phase = 0; phase < FB_PHASES; phase++) {
        assert_within(harmonic(&b, phase, 1), expected[_i][0], 1e-3);
        assert_within(harmonic(&b, phase, 3), expected[_i][1], 3e-2);
    }
    assert_within(b.constants.inductance_d, expected[_i][2], 5e-3);
    assert_within(b.constants.inductance_q, expected[_i][3], 5e-3);
    if (_i == 0)
        assert_within(b.machine->gap_flux_density, 0.5014, 1e-3);
    discard(&b);
}

static layers_machine random_machine(int seed)
{
    static const int POLES_AND_COILS[][2] = {{4, 3}, {2, 3}, {10, 12}, {8, 9}};
    fb_random random = {(uint64_t)seed};
    layers_machine m = {.poles = 8, .slices = 1, .inner_diameter = 0.3, .outer_diameter = 0.4};
    m.winding.coils = 12;
    m.winding.concentrated = seed % 3 == 0;
    if (m.winding.concentrated) {
        m.poles = 2 * POLES_AND_COILS[seed / 3 % 4][0];
        m.winding.coils = 2 * POLES_AND_COILS[seed / 3 % 4][1];
    }
    const double pitch = FB_PI * 0.3 / m.poles, room = FB_PI * 0.3 / m.winding.coils;
    m.clearance = pitch * random_scale(&random, 0.005, 0.15);
    m.magnet.thickness = pitch * random_scale(&random, 0.03, 0.6);
    m.magnet.arc = fb_random_between(&random, 0.4, 1.0);
    m.magnet.remanence = 1.2;
    m.magnet.permeability = fb_random_between(&random, 1.0, 1.3);
    m.winding.thickness = pitch * random_scale(&random, 0.03, 0.8);
    m.winding.side_width = room * fb_random_between(&random, 0.1, 0.5);
    m.winding.turns = 10;
    m.winding.parallel = 2;
    return m;
}

TEST_EACH(other_proportions_are_as_accurate, 24)
{
    const layers_machine m = random_machine(_i);
    char yaml[1024];
    snprintf(yaml, sizeof yaml,
             "{kind: axial, poles: %d, slices: 1, inner_diameter: 0.3, outer_diameter: 0.4,"
             " clearance: %.12g, disc: {thickness: 0.01, steel: ideal},"
             " magnet: {thickness: %.12g, arc: %.12g, remanence: 1.2, permeability: %.12g},"
             " winding: {layout: %s, coils: %d, thickness: %.12g, side_width: %.12g, turns: 10,"
             " parallel: 2, end_inductance: 0}}",
             m.poles, m.clearance, m.magnet.thickness, m.magnet.arc, m.magnet.permeability,
             m.winding.concentrated ? "concentrated" : "overlapping", m.winding.coils,
             m.winding.thickness, m.winding.side_width);
    built b;
    build(&b, yaml, NULL, NULL);
    const layers_result expected = layers_solve(&m);
    const double *psi = expected.flux_linkage;
    for (int phase = 0; phase < FB_PHASES; phase++)
        assert_within(harmonic(&b, phase, 1), psi[1], 1e-3);
    assert_near(harmonic(&b, 0, 3), psi[3], fmax(3e-2 * fabs(psi[3]), 2e-5 * psi[1]));
    assert_within(b.constants.inductance_d, expected.inductance_d, 5e-3);
    assert_within(b.constants.inductance_q, expected.inductance_q, 5e-3);
    assert_within(b.machine->gap_flux_density, expected.gap_flux_density, 1e-3);
    discard(&b);
}

/* The thesis has 13.3 mΩ at 85 °C, 5.4 µH as a Brooks coil, and 24.2 kg of magnets. */
TEST(the_geometry_gives_resistance_end_inductance_and_mass)
{
    built b;
    describe(&b, GENERATOR, "winding.temperature", "85 degC");
    fb_tree_remove(fb_tree_find(b.tree, "winding.end_inductance"));
    complete(&b);
    assert_within(b.constants.resistance, 13.3e-3, 0.01);
    assert_within(b.constants.inductance_d - 14.681e-6, 5.4e-6, 0.1);
    assert_within(b.machine->magnet_mass, 24.2, 0.01);
    discard(&b);
}

TEST(two_paths_halve_the_emf_and_quarter_the_impedance)
{
    built one, two;
    build(&one, GENERATOR, "winding.parallel", "1");
    build(&two, GENERATOR, "winding.parallel", "2");
    assert_within(harmonic(&two, 0, 1), harmonic(&one, 0, 1) / 2, 1e-9);
    assert_within(two.constants.resistance, one.constants.resistance / 4, 1e-9);
    assert_within(two.constants.inductance_d, one.constants.inductance_d / 4, 1e-9);
    discard(&one);
    discard(&two);
}

TEST(the_wind_generator_loses_a_little_flux_to_its_discs)
{
    const layers_machine m = {12,
                              3,
                              0.208,
                              0.3,
                              0.003,
                              {0.01, 1.27, 1.05, .width = 0.03},
                              {true, 9, 43, 1, 0.013, 0.0215, 0.03}};
    const double expected = layers_solve(&m).flux_linkage[1];
    built ideal, real;
    build(&ideal, WIND_TURBINE, "disc.steel", "ideal");
    build(&real, WIND_TURBINE, NULL, NULL);
    assert_within(harmonic(&ideal, 0, 1), expected, 1e-3);
    assert_near(harmonic(&real, 0, 1) / expected, 0.98, 0.018);
    assert_within(real.machine->magnet_mass, 24 * 46 * 30 * 10 * 7.5e-6, 1e-12);
    discard(&ideal);
    discard(&real);
}

TEST(a_thin_disc_is_solved_at_any_current_and_is_converged_in_its_mesh)
{
    built b[2];
    for (int k = 0; k < 2; k++) {
        describe(&b[k], GENERATOR, "disc", "{thickness: 3 mm, steel: mild-steel}");
        assert_ok(fb_tree_set(b[k].tree, "mesh.refinement", k ? "2" : "1", "--set", &err));
        complete(&b[k]);
    }
    assert_within(harmonic(&b[0], 0, 1), harmonic(&b[1], 0, 1), 1e-3);
    ck_assert_double_lt(harmonic(&b[0], 0, 1), 0.85 * 87.34e-3);

    void *workspace = NULL;
    assert_ok(fb_machine_open(b[0].machine, &workspace, &err));
    fb_random random = {1};
    for (int step = 0; step < 200; step++) {
        double current[3], flux[3], slope[3], inductance[9];
        for (int k = 0; k < 3; k++)
            current[k] = fb_random_between(&random, -2e4, 2e4);
        fb_linkage linkage = {flux, slope, inductance};
        assert_ok(fb_machine_solve(b[0].machine, workspace, fb_random_between(&random, -9, 9),
                                   current, &linkage, &err));
        assert_near(inductance[1], inductance[3], 1e-6 * inductance[0]);
    }
    fb_machine_close(b[0].machine, workspace);
    discard(&b[0]);
    discard(&b[1]);
}

TEST(a_curve_from_a_file_is_kept_in_the_description)
{
    char path[] = "/tmp/fluxbridge-curve-XXXXXX", steel[64], *yaml = NULL;
    FILE *file = fdopen(mkstemp(path), "w");
    ck_assert_ptr_nonnull(file);
    fputs("H,B\n0,0\n250,0.7\n1000,1.3\n10000,1.8\n", file);
    fclose(file);
    snprintf(steel, sizeof steel, "{curve: %s}", path);
    built first, again;
    build(&first, GENERATOR, "disc.steel", steel);
    unlink(path);
    assert_ok(fb_tree_write(first.tree, &first.arena, &yaml, &err));
    build(&again, yaml, NULL, NULL);
    assert_near(harmonic(&again, 0, 1), harmonic(&first, 0, 1), 0.0);
    discard(&first);
    discard(&again);
}

static const char *const FAULTS[][4] = {
    {GENERATOR, "poles", "41", "even"},
    {GENERATOR, "inner_diameter", "800 mm", "not less than"},
    {GENERATOR, "clearance", "0", "clearance"},
    {GENERATOR, "magnet.arc", "1.2", "magnet.arc"},
    {GENERATOR, "magnet.width", "30 mm", "either arc"},
    {GENERATOR, "winding.side_width", "14 mm", "overlap at the inner diameter"},
    {GENERATOR, "winding.coils", "30", "write 60"},
    {GENERATOR, "winding.parallel", "3", "divisor of 20"},
    {GENERATOR, "winding.turns", "500", "of copper"},
    {GENERATOR, "winding.hole_width", "5 mm", "span a pole pitch"},
    {GENERATOR, "disc.steel", "cheese", "mild-steel"},
    {GENERATOR, "disc.steel", "{}", "either permeability or curve"},
    {GENERATOR, "disc.steel", "{curve: absent.csv}", "absent.csv"},
    {WIND_TURBINE, "magnet.width", "60 mm", "overlap"},
    {WIND_TURBINE, "winding.hole_width", "40 mm", "overlap"},
    {WIND_TURBINE, "winding.coils", "8", "three equal phases"},
};

TEST_EACH(an_impossible_machine_is_refused, FB_COUNT(FAULTS))
{
    built b;
    describe(&b, FAULTS[_i][0], FAULTS[_i][1], FAULTS[_i][2]);
    assert_refused(fb_machine_build(b.tree, &b.machine, &err), FAULTS[_i][3]);
    discard(&b);
}
