/* Each kind of input, saved and typed in the ways that people do, gives the same figures. */
#include "base/numbers.h"
#include "tests/support/simulate.h"

#include <stdlib.h>

#define STUDY                                                                                      \
    "scenario: balanced\nset: {machine: afpm-300kw-lumped}\nmethod: random\nevaluations: 6\n"

/* Each is saved as the file "in". */
static const struct {
    const char *words[12], *figure, *text;
} KINDS[] = {
    {{"run", "in"},
     "torque",
     "machine: afpm-300kw-lumped\nspeed: 1400 rpm\ncable: {inductance: 10.5 µH}\nload:\n"
     "  kind: balanced\n  resistance: 1.25 ohm\nevents:\n  - {at: 0.5 ms, short: [a, b]}\n"
     "run: {until: 1.5 periods}\n"},
    {{"machine", "in"},
     "inductance_d",
     "base: afpm-300kw\nslices: 1\nclearance: 0.11 in\nwinding:\n  layout: overlapping\n"
     "  temperature: -20.5 °C\n"},
    {{"core", "in"},
     "classical_loss",
     "poles: 4\ninner_radius: 75 mm\nouter_radius: 175 mm\ndepth: 50 mm\npermeability: 1000\n"
     "radial_permeability: 20\nconductivity: 5e6 S/m\nlamination_thickness: 0.27 mm\n"
     "frequency: 50 Hz\nflux_density: 0.7 T\n"},
    {{"optimise", "in"},
     "summary.torque",
     STUDY "vary:\n  load.resistance: {from: 0.5, to: 1.5 ohm}\nminimise: [copper_loss * 0.5]\n"
           "derive: {machine.resistance: load.resistance * 0.02}\n"
           "subject_to: [output_power >= 150.5 kW, 0.9 - electrical_efficiency <= 0]\n"},
    {{"run", "balanced", "--set", LUMPED, "--set", "load={kind: netlist, file: in}"},
     "torque",
     "* load\nR1 a x 1.5\nL1 x y 4.7µH\nV1 y b -12.5\n"},
    {{"machine", "afpm-300kw", "--set", "slices=1", "--set", "disc.steel={curve: in}"},
     "inductance_d",
     "H (kA/m);B (T)\n0.25;1.05\n1.2;1.45\n100;2.1\n"},
};

/* Filters, as the shell runs them. */
static const char *const WAYS[] = {
    "iconv -f UTF-8 -t UTF-16",
    "sed 's/$/\\r/' | iconv -f UTF-8 -t UTF-16BE",
    "sed 's/ /\u00a0/g' | iconv -f UTF-8 -t WINDOWS-1252",
    "sed '1s/^/\ufeff/; s/µ/\u03bc/; s/ohm/\u2126/' | tr '\\n' '\\r'",
    "tr a-z A-Z",
    "sed -E 's/([0-9])[.]([0-9])/\\1,\\2/g'",
    "sed -E 's/: ([-a-z0-9. ]+)$/: “\\1”/; s/-/–/g'",
};

static double figure_of(int kind)
{
    const char *words[16] = {0};
    int count = 0;
    for (; KINDS[kind].words[count]; count++)
        words[count] = KINDS[kind].words[count];
    words[count++] = "--json";
    words[count] = "-o/dev/null";
    return number_at(json_of(finish_program(start_program(words, 0))), KINDS[kind].figure);
}

TEST_EACH(a_file_gives_the_same_however_it_is_saved, FB_COUNT(KINDS))
{
    enter_scratch();
    write_file("in", KINDS[_i].text);
    write_file("clean", KINDS[_i].text);
    const double clean = figure_of(_i);
    for (int k = 0; k < FB_COUNT(WAYS); k++) {
        /* NOLINTNEXTLINE(cert-env33-c): the test's own commands */
        ck_assert_int_eq(system(text_of("export LC_ALL=C; (%s) <clean >in", WAYS[k])), 0);
        ck_assert_msg(figure_of(_i) == clean, "%s", WAYS[k]);
    }
}

static const char *const DOUBTFUL[][2] = {
    {"vary: {load.resistance: [0,5, 0,95]}", "write decimals with a point"},
    {"vary: {load.resistance: [0,5,0,95]}", "write decimals with a point"},
    {"vary: {load.resistance: [1, 2,5]}", "write decimals with a point"},
    {"vary: {load.resistance: [1,5 ohm, 2 ohm]}", "write 1.5 ohm"},
    {"vary: {load.resistance: [1, 2]}\nsubject_to: [output_power >= 1,500 kW]", "or thousands"},
    {"vary: {load.resistance: [1 ?, 2 ?]}", "a change of encoding"},
};

TEST_EACH(a_study_with_a_doubtful_number_is_refused, FB_COUNT(DOUBTFUL))
{
    enter_scratch();
    write_file("in", text_of(STUDY "minimise: torque\n%s", DOUBTFUL[_i][0]));
    const outcome done = fluxbridge("optimise", "in");
    assert_contains(done.err, DOUBTFUL[_i][1]);
    ck_assert_int_eq(done.status, 2);
}

TEST_EACH(a_limit_below_freezing_is_not_the_opposite_of_one_above, 2)
{
    enter_scratch();
    write_file("in", text_of("scenario: balanced\nevaluations: 2\nminimise: torque\n"
                             "set: {machine.slices: 1}\n"
                             "vary: {machine.winding.temperature: [-40 degC, 90 degC]}\n"
                             "subject_to: [machine.winding.temperature >= %s]",
                             _i ? "–20,5 °C" : "-20.5 degC"));
    const fb_node *found = json_of(fluxbridge("optimise", "in", "--json"));
    assert_within(number_at(found, "constraints.0.limit"), 252.65, 1e-12);
}

TEST(inches_may_be_fractions)
{
    double length = 0.0;
    for (const char *const *text = WORDS("1 3/8 in", "1-3/8”"); *text; text++) {
        assert_ok(fb_quantity_parse(*text, FB_LENGTH, &length, &err));
        assert_within(length, 0.034925, 1e-15);
    }
    assert_refused(fb_quantity_parse("11/8in", FB_LENGTH, &length, &err), "wrong unit");
}
