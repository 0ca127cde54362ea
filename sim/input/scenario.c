#include "sim/scenario.h"

#include "base/numbers.h"
#include "sim/input/sections.h"

#include <math.h>

enum { PERIODS_AFTER_EVENTS = 10, MOST_SAMPLES_PER_PERIOD = 1000000 };
static const double MOST_PERIODS = 1e7, MOST_SAMPLES = 1e9, MOST_CYCLES = 1e8;

typedef struct run_def {
    fb_start start;
    fb_node *until;
    int samples_per_period;
    double tolerance;
    fb_field_coupling coupling;
    double table_tolerance;
} run_def;

typedef struct scenario_def {
    const char *description;
    fb_node *machine;
    double speed;
    fb_cable cable;
    fb_node *shaft, *load, *drive, *events;
    fb_node *analyses, *cooling, *bearings, *prices, *run;
} scenario_def;

static const char *const STARTS[] = {"steady", "rest", NULL};
static const char *const COUPLINGS[] = {"direct", "tabulated", NULL};

static const fb_key CABLE_KEYS[] = {
    {FB_QUANTITY(fb_cable, resistance, FB_RESISTANCE, FB_NOT_NEGATIVE), .fallback = "0 ohm"},
    {FB_QUANTITY(fb_cable, inductance, FB_INDUCTANCE, FB_NOT_NEGATIVE), .fallback = "0 H"},
    {0},
};

static const fb_prices USUAL_PRICES = {.magnet = 82.0, .copper = 10.0, .steel = 2.0};

static const fb_key PRICE_KEYS[] = {
    {FB_QUANTITY(fb_prices, magnet, FB_NUMBER, FB_NOT_NEGATIVE), .fallback = "82"},
    {FB_QUANTITY(fb_prices, copper, FB_NUMBER, FB_NOT_NEGATIVE), .fallback = "10"},
    {FB_QUANTITY(fb_prices, steel, FB_NUMBER, FB_NOT_NEGATIVE), .fallback = "2"},
    {0},
};

static const fb_key RUN_KEYS[] = {
    {FB_KEY(run_def, start, FB_KEY_CHOICE), .choices = STARTS, .fallback = "steady"},
    {FB_KEY(run_def, until, FB_KEY_NODE)},
    {FB_KEY(run_def, samples_per_period, FB_KEY_COUNT), .least = 1, .most = MOST_SAMPLES_PER_PERIOD,
     .fallback = "360"},
    {FB_QUANTITY(run_def, tolerance, FB_NUMBER, FB_POSITIVE), .least = 1e-12, .most = 1e-2,
     .fallback = "1.0e-06"},
    {FB_KEY(run_def, coupling, FB_KEY_CHOICE), .choices = COUPLINGS, .fallback = "direct"},
    {FB_QUANTITY(run_def, table_tolerance, FB_NUMBER, FB_POSITIVE), .least = 1e-8, .most = 1e-2,
     .fallback = "1.0e-04"},
    {0},
};

static const fb_key SCENARIO_KEYS[] = {
    {FB_KEY(scenario_def, description, FB_KEY_TEXT)},
    {FB_KEY(scenario_def, machine, FB_KEY_NODE), .required = true},
    {FB_QUANTITY(scenario_def, speed, FB_ROTARY_SPEED, FB_ANY)},
    {FB_KEY(scenario_def, cable, FB_KEY_SECTION), .keys = CABLE_KEYS},
    {FB_KEY(scenario_def, shaft, FB_KEY_NODE)},
    {FB_KEY(scenario_def, load, FB_KEY_NODE)},
    {FB_KEY(scenario_def, drive, FB_KEY_NODE)},
    {FB_KEY(scenario_def, events, FB_KEY_NODE)},
    {FB_KEY(scenario_def, analyses, FB_KEY_NODE)},
    {FB_KEY(scenario_def, cooling, FB_KEY_NODE), .keys = FB_COOLING_KEYS},
    {FB_KEY(scenario_def, bearings, FB_KEY_NODE), .keys = FB_BEARING_KEYS},
    {FB_KEY(scenario_def, prices, FB_KEY_NODE), .keys = PRICE_KEYS},
    {FB_KEY(scenario_def, run, FB_KEY_NODE), .keys = RUN_KEYS},
    {0},
};

fb_status fb_read_instant(fb_node *node, const fb_scenario *scenario, fb_range range, double *time,
                          fb_error *err)
{
    if (node->kind != FB_SCALAR || !fb_quantity_has_unit(node->text, FB_PERIODS))
        return fb_node_quantity(node, FB_TIME, range, time, err);
    if (isinf(scenario->period))
        return fb_node_fail(node, err,
                            "a machine at rest has no period; give a time, such as 20 ms");
    FB_TRY(fb_node_quantity(node, FB_PERIODS, range, time, err));
    *time *= scenario->period;
    return FB_OK;
}

static fb_status read_until(fb_node *root, const fb_scenario *scenario, double *until,
                            fb_error *err)
{
    const double last =
        scenario->event_count ? scenario->events[scenario->event_count - 1].time : 0.0;
    if (!fb_tree_find(root, "run.until")) {
        if (isinf(scenario->period))
            return fb_node_fail(fb_tree_find(root, "speed"), err,
                                "a machine at rest has no period to end the run; "
                                "add a time, such as `run: {until: 20 ms}`");
        const double later = last + PERIODS_AFTER_EVENTS * scenario->period;
        const fb_label text =
            scenario->event_count ? fb_quantity_exact(later, FB_TIME) : (fb_label){"1 period"};
        FB_TRY(fb_tree_set_text(root, "run.until", text.text, err));
    }
    fb_node *node = fb_tree_find(root, "run.until");
    FB_TRY(fb_read_instant(node, scenario, FB_POSITIVE, until, err));
    if (*until > MOST_PERIODS * scenario->period)
        return fb_node_fail(node, err, "that is %.3g periods; the limit is %.0f",
                            *until / scenario->period, MOST_PERIODS);
    return FB_OK;
}

/* A machine that starts at rest is sampled as though the run were ten periods, or at its fastest.
 */
static double sampled_period(const fb_scenario *scenario)
{
    const fb_shaft *shaft = &scenario->shaft;
    double period = scenario->period;
    if (shaft->kind == FB_SHAFT_RAMPED)
        period = fb_min(period, FB_TURN / (fb_source_peak(&shaft->course) *
                                           scenario->machine->angle_per_travel));
    return isinf(period) ? scenario->until / PERIODS_AFTER_EVENTS : period;
}

static fb_status check_cycles(const fb_node *node, double cycles, const char *advice, fb_error *err)
{
    if (cycles <= MOST_CYCLES)
        return FB_OK;
    return fb_node_fail(node, err,
                        "that makes %.3g cycles, and the limit is %.0f; lower the frequency, or %s",
                        cycles, MOST_CYCLES, advice);
}

/* Of a stage's carrier and sources. A steady start also follows the carrier through `steady`. */
static fb_status check_switchings(const fb_scenario *stage, double duration, double steady,
                                  fb_error *err)
{
    const fb_node *carrier = fb_tree_find(stage->root, "drive.switching_frequency");
    if (carrier && stage->netlist.driver.period > 0.0) {
        FB_TRY(check_cycles(carrier, duration * carrier->value, "shorten run.until", err));
        FB_TRY(check_cycles(carrier, steady * carrier->value,
                            "set run.start to rest, as a period is long at this speed", err));
    }
    const fb_node *lines = fb_tree_find(stage->root, "load.text");
    for (int k = 0; lines && k < stage->netlist.source_count; k++) {
        const fb_source *source = &stage->netlist.sources[k];
        const double rate = source->period > 0.0    ? 1.0 / source->period
                            : source->damping > 0.0 ? 0.0
                                                    : fabs(source->pulsation) / FB_TURN;
        FB_TRY(check_cycles(lines, (duration - source->delay) * rate, "shorten run.until", err));
    }
    return FB_OK;
}

static fb_status check_stages(const fb_scenario *scenario, fb_error *err)
{
    const fb_scenario *stage = scenario;
    const bool periodic = scenario->start == FB_START_STEADY && isfinite(scenario->period);
    double from = 0.0, steady = periodic ? scenario->period : 0.0;
    for (int k = 0; k < scenario->event_count; k++) {
        const fb_event *event = &scenario->events[k];
        if (!event->stage || event->time >= scenario->until)
            continue;
        FB_TRY(check_switchings(stage, event->time - from, steady, err));
        stage = event->stage;
        from = event->time;
        steady = 0.0;
    }
    return check_switchings(stage, scenario->until - from, steady, err);
}

static fb_status read_run(fb_node *root, fb_scenario *scenario, fb_error *err)
{
    static const fb_key RUN = {.name = "run", .type = FB_KEY_SECTION, .keys = RUN_KEYS};
    run_def def;
    FB_TRY(fb_keys_read_one(root, &RUN, &def, err));
    scenario->start = def.start;
    scenario->tolerance = def.tolerance;
    scenario->coupling = def.coupling;
    scenario->table_tolerance = def.table_tolerance;
    FB_TRY(read_until(root, scenario, &scenario->until, err));
    scenario->sample_interval = sampled_period(scenario) / def.samples_per_period;
    if (scenario->until > MOST_SAMPLES * scenario->sample_interval)
        return fb_node_fail(fb_tree_find(root, "run.until"), err,
                            "that makes %.3g samples, and the limit is %.0e; "
                            "shorten the run or lower run.samples_per_period",
                            scenario->until / scenario->sample_interval, MOST_SAMPLES);
    return FB_OK;
}

/* A list, or one name. */
static fb_status read_analyses(const fb_node *node, fb_scenario *scenario, fb_error *err)
{
    static const char *const NAMES[] = {"losses",          "thermal",         "forces",
                                        "demagnetisation", "demagnetization", NULL};
    const bool listed = node && node->kind == FB_LIST;
    for (const fb_node *item = listed ? node->first : node; item;
         item = listed ? item->next : NULL) {
        int index;
        FB_TRY(fb_node_choice(item, NAMES, &index, err));
        scenario->analyses[index < FB_ANALYSES ? index : FB_DEMAGNETISATION] =
            scenario->has_analyses = true;
    }
    return FB_OK;
}

/* A scenario that has no use for these sections does not gain their defaults. */
static fb_status read_surroundings(fb_node *root, fb_scenario *scenario, fb_error *err)
{
    static const fb_key SECTIONS[] = {
        {FB_KEY(fb_scenario, cooling, FB_KEY_SECTION), .keys = FB_COOLING_KEYS},
        {FB_KEY(fb_scenario, bearings, FB_KEY_SECTION), .keys = FB_BEARING_KEYS},
    };
    const bool used = scenario->analyses[FB_LOSSES] || scenario->analyses[FB_THERMAL];
    for (int k = 0; k < FB_COUNT(SECTIONS); k++)
        if (used || fb_tree_find(root, SECTIONS[k].name))
            FB_TRY(fb_keys_read_one(root, &SECTIONS[k], scenario, err));
    return FB_OK;
}

/* Everything but `run` and the stages that `set` events lead to. */
static fb_status read_stage(fb_node *root, const fb_machine *machine, fb_scenario *scenario,
                            fb_error *err)
{
    scenario_def def;
    FB_TRY(fb_keys_read_motion(root, SCENARIO_KEYS, machine->linear, &def, err));
    if (isnan(def.speed) && !fb_tree_find(def.shaft, "stroke") &&
        !fb_tree_find(def.shaft, "frequency"))
        return fb_node_fail(
            root, err, "the key 'speed' is missing; give %s",
            fb_dimension_example(fb_dimension_for(FB_ROTARY_SPEED, machine->linear)));
    *scenario = (fb_scenario){
        .description = def.description,
        .root = root,
        .machine = machine,
        .speed = def.speed,
        .period = FB_TURN / fabs(def.speed * machine->angle_per_travel),
        .cable = def.cable,
        .prices = USUAL_PRICES,
        .is_drive = def.drive != NULL,
        .netlist = fb_wire_machine(machine, &def.cable, root->arena),
    };
    if (def.load && def.drive)
        return fb_node_fail(def.drive, err, "stands in place of `load`; give one of the two");
    if (!def.load && !def.drive)
        return fb_node_fail(
            root, err, "`load` is missing; add one, such as `load: {kind: open}`, or a `drive`");
    FB_TRY(fb_arena_check(root->arena, err));
    FB_TRY(read_analyses(def.analyses, scenario, err));
    FB_TRY(read_surroundings(root, scenario, err));
    if (def.prices)
        FB_TRY(fb_keys_read(def.prices, PRICE_KEYS, &scenario->prices, err));
    FB_TRY(fb_read_shaft(def.shaft, scenario, err));
    FB_TRY(def.load ? fb_read_load(def.load, scenario, err)
                    : fb_read_drive(def.drive, scenario, err));
    FB_TRY(fb_arena_check(root->arena, err));
    FB_TRY(fb_read_events(def.events, scenario, err));
    return fb_arena_check(root->arena, err);
}

static bool same_wiring(const fb_scenario *a, const fb_scenario *b)
{
    const fb_netlist *first = &a->netlist, *second = &b->netlist;
    bool same = first->element_count == second->element_count &&
                first->probe_count == second->probe_count &&
                first->driver.state_size == second->driver.state_size &&
                a->shaft.kind == b->shaft.kind;
    for (int e = 0; same && e < first->element_count; e++)
        same = first->elements[e].kind == second->elements[e].kind &&
               first->elements[e].from == second->elements[e].from &&
               first->elements[e].to == second->elements[e].to;
    return same;
}

/* Each `set` changes a copy of the scenario as the one before left it. */
static fb_status read_later_stages(const fb_node *root, fb_scenario *scenario, fb_error *err)
{
    for (fb_event *event = scenario->events; event < scenario->events + scenario->event_count;
         event++) {
        if (event->kind != FB_EVENT_SET)
            continue;
        fb_node *changed = fb_tree_copy(root, root->arena);
        fb_scenario *stage = FB_NEW(root->arena, fb_scenario, 1);
        FB_TRY(fb_arena_check(root->arena, err));
        for (const fb_node *change = event->changes->first; change; change = change->next)
            FB_TRY(fb_tree_put(changed, change->key, change, err));
        FB_TRY(read_stage(changed, scenario->machine, stage, err));
        if (!same_wiring(scenario, stage))
            return fb_node_fail(
                event->changes, err,
                "an event can change values, but not what is connected or its kind");
        if (stage->shaft.reach != scenario->shaft.reach ||
            stage->shaft.pulsation != scenario->shaft.pulsation)
            return fb_node_fail(event->changes, err,
                                "a stroke cannot change during a run, since the position would "
                                "jump; compare strokes with 'fluxbridge sweep'");
        scenario->speed_varies |= stage->speed != scenario->speed;
        event->stage = stage;
        root = changed;
    }
    return FB_OK;
}

fb_status fb_scenario_read(fb_node *root, const fb_machine *machine, fb_scenario *scenario,
                           fb_error *err)
{
    FB_TRY(read_stage(root, machine, scenario, err));
    FB_TRY(read_run(root, scenario, err));
    if (scenario->event_count)
        FB_TRY(read_later_stages(root, scenario, err));
    return check_stages(scenario, err);
}
