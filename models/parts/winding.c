#include "models/parts/winding.h"

#include "base/numbers.h"

#include <math.h>
#include <string.h>

/* Annealed copper. */
static const double RESISTIVITY = 1.724e-8, AT_KELVIN = 293.15, RISE_PER_KELVIN = 0.0039;

/* The share of a coil side that is copper, where the wire is not given. */
static const double USUAL_FILL = 0.5;

static const char *const LAYOUTS[] = {"overlapping", "concentrated", NULL};

#define LENGTH(field) FB_QUANTITY(fb_winding_def, field, FB_LENGTH, FB_POSITIVE)
#define COUNT(field) FB_KEY(fb_winding_def, field, FB_KEY_COUNT), .least = 1, .most = 1e5

const fb_key FB_WINDING_KEYS[] = {
    {FB_KEY(fb_winding_def, layout, FB_KEY_CHOICE), .choices = LAYOUTS},
    {COUNT(coils)},
    {COUNT(slots)},
    {FB_KEY(fb_winding_def, layers, FB_KEY_COUNT), .least = 1, .most = 2},
    {COUNT(pitch)},
    {FB_KEY(fb_winding_def, list, FB_KEY_NODE)},
    {LENGTH(inner_radius), .least = 1e-6},
    {LENGTH(thickness), .least = 1e-6},
    {LENGTH(side_width), .least = 1e-6},
    {FB_QUANTITY(fb_winding_def, hole_width, FB_LENGTH, FB_NOT_NEGATIVE)},
    {COUNT(turns)},
    {COUNT(parallel), .fallback = "1"},
    {COUNT(strands), .fallback = "1"},
    {LENGTH(strand_diameter)},
    {LENGTH(strand_width)},
    {LENGTH(strand_height)},
    {FB_KEY(fb_winding_def, twisted, FB_KEY_FLAG), .fallback = "true"},
    {FB_QUANTITY(fb_winding_def, resistance, FB_RESISTANCE, FB_NOT_NEGATIVE)},
    {FB_QUANTITY(fb_winding_def, end_inductance, FB_INDUCTANCE, FB_NOT_NEGATIVE)},
    {FB_QUANTITY(fb_winding_def, temperature, FB_TEMPERATURE, FB_POSITIVE), .least = 70,
     .most = 1000, .fallback = "20 degC"},
    {FB_KEY(fb_winding_def, connection, FB_KEY_CHOICE), .choices = FB_CONNECTIONS,
     .fallback = "star"},
    {FB_KEY(fb_winding_def, tap, FB_KEY_NODE), .keys = FB_TAP_KEYS},
    {FB_KEY(fb_winding_def, imbalance, FB_KEY_NODE)},
    {0},
};

fb_status fb_winding_require(const fb_node *node, const char *key, fb_error *err)
{
    if (fb_tree_find(node, key))
        return FB_OK;
    const fb_key *entry = FB_WINDING_KEYS;
    while (entry[1].name && strcmp(entry->name, key) != 0)
        entry++;
    return fb_key_refuse_missing(node, entry, err);
}

fb_status fb_winding_create_machine(const fb_winding_def *def, fb_coil_plan *plan, int poles,
                                    double resistance, fb_machine **machine, fb_error *err)
{
    FB_TRY(fb_paths_create_machine(&plan->paths, poles, def->connection, resistance, machine, err));
    fb_machine *made = *machine;
    const int halves = plan->antiperiodic ? 2 : 1;
    made->lopsided = plan->paths.divided;
    made->coils =
        (fb_coil_facts){.layout = fb_arena_text(&made->arena, plan->layout ? plan->layout : ""),
                        .factor = plan->factor,
                        .slots = def->slots,
                        .layers = def->layers,
                        .pitch = def->pitch,
                        .sector_slots = plan->slots / halves,
                        .sector_poles = plan->poles / halves};
    return fb_arena_check(&made->arena, err);
}

double fb_winding_resistivity(const fb_winding_def *def)
{
    return RESISTIVITY * (1.0 + RISE_PER_KELVIN * (def->temperature - AT_KELVIN));
}

double fb_winding_wire_area(const fb_winding_def *def)
{
    if (!isnan(def->strand_width))
        return def->strands * def->strand_width * def->strand_height;
    if (isnan(def->strand_diameter))
        return USUAL_FILL * def->side_width * def->thickness / def->turns;
    return def->strands * FB_PI * fb_square(def->strand_diameter) / 4.0;
}

fb_status fb_winding_check_wire(const fb_winding_def *def, const fb_node *node, fb_error *err)
{
    if (!isnan(def->strand_width) || !isnan(def->strand_height)) {
        if (!isnan(def->strand_diameter))
            return fb_node_fail(fb_tree_find(node, "strand_diameter"), err,
                                "give either this, or strand_width and strand_height");
        FB_TRY(fb_winding_require(node, "strand_width", err));
        FB_TRY(fb_winding_require(node, "strand_height", err));
    }
    const double copper = def->turns * fb_winding_wire_area(def),
                 room = def->side_width * def->thickness;
    if (copper <= room)
        return FB_OK;
    return fb_node_fail(def->list ? def->list : fb_tree_find(node, "turns"), err,
                        "%d turns hold %.4g mm² of copper, but a coil side has only %.4g mm²; "
                        "lessen turns, strands or their size, or enlarge the side",
                        def->turns, copper * 1e6, room * 1e6);
}

/* Both ends of a mean turn, seen flat: half circles where coils overlap, and otherwise straight
 * runs with round corners. */
static double flat_end_length(const fb_winding_def *def, const double spans[2])
{
    if (def->layout == FB_OVERLAPPING)
        return FB_PI / 2.0 * (spans[0] + spans[1]);
    return spans[0] + spans[1] + (FB_PI - 2.0) * def->side_width;
}

static double phase_over_coil(const fb_winding_def *def)
{
    return (double)def->coils / FB_PHASES / fb_square(def->parallel);
}

double fb_winding_warming(const fb_winding_def *def, double kelvins)
{
    return fb_winding_resistivity(&(fb_winding_def){.temperature = kelvins}) /
           fb_winding_resistivity(def);
}

double fb_winding_resistance_of(const fb_winding_def *def, double turn_length)
{
    const double resistivity = fb_winding_resistivity(def);
    return fb_given_or(def->resistance, phase_over_coil(def) * resistivity * def->turns *
                                            turn_length / fb_winding_wire_area(def));
}

double fb_winding_mass_of(const fb_winding_def *def, double turn_length)
{
    return FB_COPPER_DENSITY * def->coils * def->turns * fb_winding_wire_area(def) * turn_length;
}

/* Each end of an overlapping coil also climbs one thickness, to pass its neighbours. */
static double mean_turn(const fb_winding_def *def, double active_length, const double spans[2])
{
    const double climb = def->layout == FB_OVERLAPPING ? def->thickness : 0.0;
    return 2.0 * (active_length + climb) + flat_end_length(def, spans);
}

double fb_winding_mass(const fb_winding_def *def, double active_length, const double spans[2])
{
    return fb_winding_mass_of(def, mean_turn(def, active_length, spans));
}

double fb_winding_resistance(const fb_winding_def *def, double active_length, const double spans[2])
{
    return fb_winding_resistance_of(def, mean_turn(def, active_length, spans));
}

/* A coil's two ends are joined into a round coil in air, for which Wheeler's formula holds. */
double fb_winding_end_inductance(const fb_winding_def *def, const double spans[2])
{
    if (!isnan(def->end_inductance))
        return def->end_inductance;
    const double radius = flat_end_length(def, spans) / FB_TURN;
    return phase_over_coil(def) * 31.5e-6 * fb_square(radius * def->turns) /
           (6.0 * radius + 9.0 * def->thickness + 10.0 * def->side_width);
}
