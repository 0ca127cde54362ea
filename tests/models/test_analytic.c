/* The analytic model against the finite elements. */
#include "models/catalogue.h"
#include "models/constants.h"
#include "sim/files/document.h"
#include "tests/support/random.h"
#include "tests/support/simulate.h"

static fb_status build(const char *name, const char *const *settings, const char *model,
                       fb_machine **machine, fb_error *err)
{
    fb_node *root;
    FB_TRY(fb_document_load(name, FB_MACHINE_FILE, settings, scratch_arena(), &root, err));
    FB_TRY(fb_tree_set(root, "model", model, "test", err));
    FB_TRY(fb_tree_set(root, "winding.end_inductance", "0", "test", err));
    return fb_machine_build(root, machine, err);
}

static double amplitude(const fb_series *flux, int order)
{
    for (int k = 0; k < flux->terms; k++)
        if (flux->order[k] == order)
            return flux->cosine[k * FB_PHASES];
    return 0;
}

static void compare_models(const char *name, const char *const *settings)
{
    fb_constants found[2];
    double gap_field[2];
    for (int k = 0; k < 2; k++) {
        fb_machine *machine;
        assert_ok(build(name, settings, k ? "analytic" : "elements", &machine, &err));
        assert_ok(fb_machine_constants(machine, scratch_arena(), &found[k], &err));
        gap_field[k] = machine->gap_flux_density;
        fb_machine_free(machine);
    }
    const double fundamental = amplitude(&found[0].flux, 1);
    assert_within(amplitude(&found[1].flux, 1), fundamental, 3e-3);
    for (int order = 3; order < 8; order += 2)
        assert_near(amplitude(&found[1].flux, order), amplitude(&found[0].flux, order),
                    5e-4 * fundamental);
    assert_within(found[1].inductance_d, found[0].inductance_d, 3e-3);
    assert_within(found[1].inductance_q, found[0].inductance_q, 3e-3);
    assert_within(gap_field[1], gap_field[0], 3e-3);
}

TEST_EACH(the_built_in_machines_without_slots_agree, 6)
{
    const char *const cases[][2] = {{"afpm-300kw"}, {"wind-2.4m", "disc.steel=ideal"},
                                    {"rfapm"},      {"flywheel-a"},
                                    {"flywheel-b"}, {"rfapm", "magnet.magnetisation=parallel"}};
    compare_models(cases[_i][0], WORDS(cases[_i][1]));
}

TEST_EACH(other_proportions_agree, 6)
{
    fb_random random = {(uint64_t)_i};
    const char *arc = text_of("magnet.arc=%g", fb_random_between(&random, 0.6, 1.0));
    const char *magnet = text_of("magnet.thickness=%g", random_scale(&random, 4e-3, 20e-3));
    const char *clearance = text_of("clearance=%g", random_scale(&random, 1e-3, 6e-3));
    compare_models("afpm-300kw", WORDS(arc, magnet, clearance, "disc.steel={permeability: 500}"));
}

TEST(a_run_agrees_with_the_elements)
{
    const simulation elements = simulate("rectifier", "load.resistance=0.2");
    const simulation analytic =
        simulate("rectifier", "load.resistance=0.2", "machine.model=analytic");
    assert_within(FIGURE(analytic, DC_VOLTAGE), FIGURE(elements, DC_VOLTAGE), 3e-3);
    assert_within(FIGURE(analytic, TORQUE), FIGURE(elements, TORQUE), 3e-3);
}

TEST(slots_are_refused)
{
    fb_machine *machine;
    assert_refused(build("spm-12-10", NULL, "analytic", &machine, &err), "no slots");
}
