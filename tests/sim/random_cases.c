#include "tests/sim/random_cases.h"
#include "tests/support/random.h"

#include "base/numbers.h"
#include "tests/support/simulate.h"

/* The scales are a machine's line peak voltage, reactance and electrical speed. */
typedef struct dice {
    fb_random random;
    double voltage, impedance, speed;
} dice;

static bool one_in(dice *d, int count)
{
    return fb_random_below(&d->random, count) == 0;
}

static double between(dice *d, double least, double most)
{
    return fb_random_between(&d->random, least, most);
}

static double scaled(dice *d, double least, double most)
{
    return random_scale(&d->random, least, most);
}

/* Zero, one time in `count`. */
static double perhaps(dice *d, int count, double least, double most)
{
    return one_in(d, count) ? 0.0 : scaled(d, least, most);
}

static const char *lumped_machine(dice *d)
{
    const int pairs = 1 + fb_random_below(&d->random, 20);
    const double flux = scaled(d, 1e-3, 10), inductance = scaled(d, 1e-6, 1);
    d->speed = scaled(d, 1, 3e4);
    d->voltage = sqrt(3) * flux * d->speed;
    d->impedance = inductance * d->speed;
    const char *harmonics = text_of("1: %g", flux);
    for (int order = 2; order < 14; order++)
        if (one_in(d, order % 2 ? 2 : 20))
            harmonics =
                text_of("%s, %d: %g", harmonics, order, between(d, -0.1, 0.1) * flux / order);
    const bool ideal = one_in(d, 12), delta = one_in(d, 4);
    const double q = one_in(d, 3) ? scaled(d, 0.4, 4) : 1, zero = perhaps(d, 4, 0.05, 1);
    const double resistance = ideal || delta ? scaled(d, 1e-3, 3) : perhaps(d, 8, 1e-3, 3);
    const double l = ideal ? 0 : inductance;
    return text_of("machine: {kind: lumped, poles: %d, flux_linkage: {%s}, resistance: %g,\n"
                   "  inductance: {d: %g, q: %g, zero: %g}, connection: %s}\nspeed: %.12g rad/s\n",
                   2 * pairs, harmonics, resistance * d->impedance, l, l * q, l * zero,
                   delta ? "delta" : "star", (one_in(d, 10) ? -1 : 1) * d->speed / pairs);
}

static const char *axial_machine(dice *d)
{
    const double arc = between(d, 0.5, 0.95), magnet = scaled(d, 4, 15), disc = scaled(d, 5, 20);
    const char *steel = one_in(d, 2) ? "ideal" : "mild-steel";
    const char *winding =
        one_in(d, 2) ? "layout: overlapping, coils: 60" : "layout: concentrated, coils: 30";
    const char *connection = one_in(d, 4) ? "delta" : "star";
    d->speed = scaled(d, 300, 5000);
    d->voltage = 0.13 * d->speed;
    d->impedance = 2e-5 * d->speed;
    return text_of(
        "machine: {kind: axial, poles: 40, inner_diameter: 0.5, outer_diameter: 0.72,\n"
        "  clearance: 2 mm, slices: 1, disc: {thickness: %g mm, steel: %s},\n"
        "  magnet: {thickness: %g mm, arc: %g, remanence: 1.2, permeability: 1.05},\n"
        "  winding: {%s, thickness: 15 mm, side_width: 12 mm, turns: 50, parallel: 10,\n"
        "    strands: 12, strand_diameter: 0.4 mm, connection: %s}}\nspeed: %.12g rad/s\n",
        disc, steel, magnet, arc, winding, connection, d->speed / 20);
}

static const char *random_machine(dice *d)
{
    const char *machine = one_in(d, 15) ? axial_machine(d) : lumped_machine(d);
    if (!one_in(d, 3))
        return machine;
    const double resistance = perhaps(d, 3, 1e-3, 1), inductance = perhaps(d, 3, 1e-2, 10);
    return text_of("%scable: {resistance: %g, inductance: %g}\n", machine,
                   resistance * d->impedance, inductance * d->impedance / d->speed);
}

static const char *random_diode(dice *d)
{
    const double drop = perhaps(d, 2, 1e-4, 0.05), resistance = perhaps(d, 2, 1e-4, 0.1);
    return text_of("diode: {drop: %g, resistance: %g}", drop * d->voltage,
                   resistance * d->impedance);
}

static const char *standard_load(dice *d)
{
    const double resistance = perhaps(d, 20, 1e-3, 1e5) * d->impedance;
    const double inductance = perhaps(d, 2, 1e-2, 1e4) * d->impedance / d->speed;
    if (one_in(d, 6))
        return text_of("load: {kind: balanced, resistance: [%g, %g, %g], inductance: %g}\n",
                       resistance, resistance,
                       resistance * (one_in(d, 2) ? 1 : scaled(d, 0.01, 100)), inductance);
    const double capacitance = perhaps(d, 2, 1e-2, 1e4) / (d->impedance * d->speed);
    const double battery = one_in(d, 3) ? between(d, 0.3, 1.05) * d->voltage : 0;
    return text_of("load: {kind: rectifier, resistance: %g, inductance: %g, capacitance: %g,\n"
                   "  battery: %g, %s}\n",
                   resistance, inductance, capacitance, battery, random_diode(d));
}

const char *random_load_case(int seed)
{
    dice d = {.random = {(uint64_t)seed}};
    const char *machine = random_machine(&d);
    const char *load = standard_load(&d);
    const char *events = "";
    if (one_in(&d, 4)) {
        const double at = between(&d, 0, 1), resistance = perhaps(&d, 2, 1e-2, 10) * d.impedance;
        events = text_of("events: [{at: %g periods, short: [a, b%s], resistance: %g}]\n", at,
                         one_in(&d, 2) ? ", c" : "", resistance);
    }
    return text_of("%s%s%srun: {start: %s, until: 2 periods, samples_per_period: 1}\n", machine,
                   load, events, one_in(&d, 3) ? "rest" : "steady");
}

static const char *const NODES[] = {"a", "b", "c", "p", "m", "x", "y", "z"};

/* One or two SPICE lines. Sources come with a resistance, so that no current is infinite. */
static const char *random_element(dice *d, int k, const char *from, const char *to)
{
    const double z = scaled(d, 0.05, 200) * d->impedance, period = FB_TURN / d->speed;
    const double size = between(d, -1, 1) * d->voltage, share = between(d, 0.1, 0.8);
    const double repeat = period / (1 + fb_random_below(&d->random, 3)),
                 edge = perhaps(d, 2, 1e-4, 0.1) * repeat;
    const char *ends = text_of("%d %s %s", k, from, to);
    switch (fb_random_below(&d->random, 16)) {
    case 0:
    case 1:
    case 2:
        return text_of("R%s %g", ends, z);
    case 3:
    case 4:
        return text_of("L%s %g", ends, z / d->speed);
    case 5:
    case 6:
    case 7:
        return text_of("C%s %g", ends, 1 / (z * d->speed));
    case 8:
        return text_of("R%d %s v%d %g\n    V%d v%d %s %g", k, from, k, z, k, k, to, size);
    case 9:
        if (one_in(d, 2))
            return text_of("R%s %g\n    I%s SIN(0 %g %.12g)", ends, z, ends, size / z, 1 / repeat);
        return text_of("R%d %s v%d %g\n    V%d v%d %s PULSE(0 %g 0 %g %g %g %.12g)", k, from, k, z,
                       k, k, to, size, edge, edge, share * repeat, repeat);
    case 10:
        return text_of("S%s ON=%g OFF=%g PERIOD=%.12g", ends, 0.1 * repeat, (0.1 + share) * repeat,
                       repeat);
    case 11:
        return text_of("L%s %g\n    LS%d s%d %s %g\n    K%d L%d LS%d %g\n    RS%d s%d %s %g", ends,
                       z / d->speed, k, k, to, share * z / d->speed, k, k, k,
                       one_in(d, 2) ? 1 : share, k, k, NODES[k % 5], z);
    default:
        return text_of("D%s", ends);
    }
}

/* Every node has at least two elements, as they all lie on a ring with chords across it. */
static const char *random_netlist(dice *d, const char **diode)
{
    const int nodes = 5 + fb_random_below(&d->random, 4),
              count = nodes + fb_random_below(&d->random, 7);
    const char *text = "";
    for (int k = 1; k <= count; k++) {
        const int first = k <= nodes ? k - 1 : fb_random_below(&d->random, nodes);
        const int second =
            (first + 1 + (k <= nodes ? 0 : fb_random_below(&d->random, nodes - 1))) % nodes;
        const bool turned = one_in(d, 2);
        const char *line =
            random_element(d, k, NODES[turned ? second : first], NODES[turned ? first : second]);
        *diode = *line == 'D' ? text_of("D%d", k) : *diode;
        text = text_of("%s    %s\n", text, line);
    }
    return text;
}

static const char *random_event(dice *d, const char *diode)
{
    const double at = one_in(d, 4) ? fb_random_below(&d->random, 12) / 6.0 : between(d, 0, 1.9);
    const double resistance = scaled(d, 1e-2, 10) * d->impedance;
    const char *const kinds[] = {
        text_of("short: [b, c], resistance: %g", resistance),
        text_of("short: dc, resistance: %g", resistance),
        "open: b",
        text_of("open: %s", diode ? diode : "a"),
        text_of("short: %s, resistance: %g", diode ? diode : "[a, b, c]", resistance),
        text_of("set: {load.diode.drop: %g}", 0.01 * d->voltage),
    };
    return text_of("{at: %.12g periods, %s}", at,
                   kinds[fb_random_below(&d->random, FB_COUNT(kinds))]);
}

const char *random_netlist_case(int seed)
{
    dice d = {.random = {(uint64_t)seed + 1000000}};
    const char *machine = random_machine(&d), *diode = NULL;
    const char *text = random_netlist(&d, &diode);
    const char *law = random_diode(&d), *events = "";
    for (int k = fb_random_below(&d.random, 3); k > 0; k--)
        events = text_of("%s%s%s", events, *events ? ", " : "", random_event(&d, diode));
    return text_of("%sload:\n  kind: netlist\n  dc: [p, m]\n  %s\n  text: |\n%sevents: [%s]\n"
                   "run: {start: %s, until: 2 periods, samples_per_period: 1}\n",
                   machine, law, text, events, one_in(&d, 2) ? "rest" : "steady");
}

const char *random_sinusoidal_case(int seed)
{
    dice d = {.random = {(uint64_t)seed}};
    const char *machine = random_machine(&d);
    if (one_in(&d, 10))
        return text_of("%sload: {kind: open}", machine);
    const double size = scaled(&d, 0.05, 20), advance = between(&d, -180, 180);
    if (one_in(&d, 2))
        return text_of("%sdrive: {kind: current, current: %g, advance: %g deg}", machine,
                       d.voltage / d.impedance * size / 20, advance);
    return text_of("%sload: {kind: balanced, resistance: %g, inductance: %g}", machine,
                   size * d.impedance, perhaps(&d, 2, 0.1, 10) * d.impedance / d.speed);
}
