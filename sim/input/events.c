/* A scenario's `events`. Each adds the switches that it needs to the netlist. */
#include "base/words.h"
#include "sim/input/sections.h"

#include <math.h>
#include <string.h>

enum { MOST_EVENTS = 300 };

typedef struct event_def {
    fb_node *at, *shorted, *open, *set, *gates;
    double resistance;
} event_def;

static const char *const PHASES[] = {"a", "b", "c", NULL};

static const fb_key EVENT_KEYS[] = {
    {FB_KEY(event_def, at, FB_KEY_NODE), .required = true},
    {.name = "short", .type = FB_KEY_NODE, .offset = offsetof(event_def, shorted)},
    {FB_QUANTITY(event_def, resistance, FB_RESISTANCE, FB_NOT_NEGATIVE)},
    {FB_KEY(event_def, open, FB_KEY_NODE)},
    {FB_KEY(event_def, set, FB_KEY_NODE)},
    {FB_KEY(event_def, gates, FB_KEY_NODE)},
    {0},
};

/* Where a short circuit lies. */
typedef struct place {
    const char *name;
    int count, nodes[FB_PHASES];
    unsigned mode; /* of a diode that it bridges */
} place;

static int phase_named(const char *name)
{
    for (int phase = 0; phase < FB_PHASES; phase++)
        if (fb_text_same(name, PHASES[phase]))
            return phase;
    return FB_NONE;
}

/* `[D1]` stands for `D1`. */
static const fb_node *single(const fb_node *node)
{
    return node->kind == FB_LIST && node->count == 1 ? node->first : node;
}

static place across(const fb_element *element, const char *name)
{
    return (place){name, 2, {element->from, element->to}, element->mode};
}

static fb_status read_phases(const fb_node *list, const fb_netlist *netlist, place *where,
                             fb_error *err)
{
    if (list->kind != FB_LIST || list->count < 2 || list->count > FB_PHASES)
        return fb_node_fail(list, err,
                            "name two or three phases, such as [a, b]; or dc, tap or a diode");
    char letters[FB_PHASES + 1] = "";
    for (const fb_node *item = list->first; item; item = item->next, where->count++) {
        int phase;
        FB_TRY(fb_node_choice(item, PHASES, &phase, err));
        if (strchr(letters, *PHASES[phase]))
            return fb_node_fail(item, err, "phase %s is named twice", PHASES[phase]);
        letters[where->count] = *PHASES[phase];
        where->nodes[where->count] = netlist->ports.outlet[phase];
    }
    where->name = fb_arena_text(netlist->arena, letters);
    return fb_arena_check(netlist->arena, err);
}

static fb_status read_place(const fb_node *node, const fb_scenario *scenario, place *where,
                            fb_error *err)
{
    const fb_netlist *netlist = &scenario->netlist;
    if (node->kind != FB_SCALAR || phase_named(node->text) != FB_NONE)
        return read_phases(node, netlist, where, err);
    if (fb_text_same(node->text, "dc")) {
        *where = (place){
            .name = "dc", .count = 2, .nodes = {netlist->ports.dc_plus, netlist->ports.dc_minus}};
        return netlist->ports.dc_plus != FB_NONE
                   ? FB_OK
                   : fb_node_fail(node, err, "this circuit has no DC side");
    }
    if (fb_text_same(node->text, "tap")) {
        for (int w = 0; w < netlist->winding_count; w++)
            if (scenario->machine->windings[w].tapped)
                *where = across(&netlist->elements[w], "tap");
        return where->name ? FB_OK
                           : fb_node_fail(node, err,
                                          "the machine has no tap; give its winding one, "
                                          "such as `tap: {phase: a, coil: 1, share: 0.1}`");
    }
    const int e = fb_netlist_find(netlist, node->text);
    if (e == FB_NONE)
        return fb_node_fail(
            node, err, "the circuit has no '%s'; name phases such as [a, b], or dc, tap or a diode",
            node->text);
    *where = across(&netlist->elements[e], netlist->elements[e].name);
    return FB_OK;
}

static fb_status read_short(fb_node *node, const event_def *def, fb_scenario *scenario,
                            fb_event *event, fb_error *err)
{
    fb_netlist *netlist = &scenario->netlist;
    place where = {0};
    FB_TRY(read_place(single(def->shorted), scenario, &where, err));
    if (isnan(def->resistance))
        FB_TRY(fb_tree_set_text(node, "resistance", "0 ohm", err));
    event->kind = FB_EVENT_SHORT;
    event->what = fb_arena_print(netlist->arena, "short %s", where.name);
    event->element = netlist->element_count;
    event->count = fb_wire_short(netlist, event->what, where.count, where.nodes,
                                 isnan(def->resistance) ? 0.0 : def->resistance);
    FB_TRY(fb_arena_check(netlist->arena, err));
    netlist->elements[event->element].mode = where.mode;
    return FB_OK;
}

static fb_status read_open(const fb_node *node, fb_netlist *netlist, fb_event *event, fb_error *err)
{
    if (node->kind != FB_SCALAR)
        return fb_node_fail(
            node, err, "name one phase or diode, such as a or D1, and give each its own event");
    const int phase = phase_named(node->text);
    event->kind = FB_EVENT_OPEN;
    event->element =
        phase != FB_NONE ? fb_wire_breaker(netlist, phase) : fb_netlist_find(netlist, node->text);
    if (phase == FB_NONE &&
        (event->element == FB_NONE || netlist->elements[event->element].gate != FB_GATE_DIODE))
        return fb_node_fail(node, err,
                            "'%s' is neither a phase (a, b or c) nor a diode of this circuit",
                            node->text);
    event->what =
        fb_arena_print(netlist->arena, "open %s",
                       phase != FB_NONE ? PHASES[phase] : netlist->elements[event->element].name);
    return FB_OK;
}

static bool can_change(const char *path)
{
    static const char *const SECTIONS[] = {"speed", "cable", "shaft", "load", "drive"};
    char section[16] = "";
    const size_t length = strcspn(path, ".");
    memcpy(section, path, length < sizeof section ? length : 0);
    for (size_t k = 0; k < sizeof SECTIONS / sizeof *SECTIONS; k++)
        if (fb_text_same(section, SECTIONS[k]))
            return true;
    return false;
}

static fb_status read_set(const fb_node *node, fb_event *event, fb_error *err)
{
    if (node->kind != FB_MAP || node->count == 0)
        return fb_node_fail(node, err,
                            "must give paths and values, such as {load.resistance: 0.5 ohm}");
    *event = (fb_event){.time = event->time, .kind = FB_EVENT_SET, .what = "set", .changes = node};
    for (const fb_node *change = node->first; change; change = change->next) {
        if (!can_change(change->key))
            return fb_node_fail(
                change, err,
                "cannot change during a run; an event can set speed, cable, shaft, load and drive");
        const bool plain = change->kind == FB_SCALAR && !strchr(change->text, '\n');
        event->what = fb_arena_print(node->arena, "%s%s %s%s%s", event->what,
                                     change == node->first ? "" : ",", change->key,
                                     plain ? " = " : "", plain ? change->text : "");
        FB_TRY(fb_arena_check(node->arena, err));
    }
    return FB_OK;
}

/* `gates: off` is short for `set: {drive.gates: off}`. */
static fb_status read_gates(const fb_node *node, const fb_scenario *scenario, fb_event *event,
                            fb_error *err)
{
    if (!scenario->netlist.driver.act || node->kind != FB_SCALAR)
        return fb_node_fail(node, err, "takes on or off, and needs a drive of kind inverter");
    fb_node *changes = FB_NEW(node->arena, fb_node, 1), *change = fb_tree_copy(node, node->arena);
    event->what = fb_arena_print(node->arena, "gates %s", node->text);
    FB_TRY(fb_arena_check(node->arena, err));
    *changes = (fb_node){
        .kind = FB_MAP, .count = 1, .first = change, .file = node->file, .line = node->line};
    change->key = "drive.gates";
    event->kind = FB_EVENT_SET;
    event->changes = changes;
    return FB_OK;
}

static fb_status read_event(fb_node *node, fb_scenario *scenario, fb_event *event, fb_error *err)
{
    event_def def;
    FB_TRY(fb_keys_read(node, EVENT_KEYS, &def, err));
    FB_TRY(fb_read_instant(def.at, scenario, FB_NOT_NEGATIVE, &event->time, err));
    if (!!def.shorted + !!def.open + !!def.set + !!def.gates != 1)
        return fb_node_fail(node, err,
                            "an event does one thing: give one of short, open, set and gates");
    if (def.shorted)
        return read_short(node, &def, scenario, event, err);
    if (!isnan(def.resistance))
        return fb_node_fail(
            fb_tree_find(node, "resistance"), err,
            "belongs to a short; to change the load, write `set: {load.resistance: ...}`");
    if (def.open)
        return read_open(single(def.open), &scenario->netlist, event, err);
    return def.set ? read_set(def.set, event, err) : read_gates(def.gates, scenario, event, err);
}

fb_status fb_read_events(fb_node *events, fb_scenario *scenario, fb_error *err)
{
    if (!events)
        return FB_OK;
    if (events->kind != FB_LIST)
        return fb_node_fail(events, err, "must be a list, such as [{at: 5 ms, short: [a, b]}]");
    if (events->count > MOST_EVENTS)
        return fb_node_fail(events, err, "has %d events, and the limit is %d", events->count,
                            MOST_EVENTS);
    scenario->events = FB_NEW(events->arena, fb_event, events->count);
    FB_TRY(fb_arena_check(events->arena, err));
    for (fb_node *node = events->first; node; node = node->next) {
        fb_event event = {0};
        FB_TRY(read_event(node, scenario, &event, err));
        int rank = scenario->event_count++;
        for (; rank > 0 && scenario->events[rank - 1].time > event.time; rank--)
            scenario->events[rank] = scenario->events[rank - 1];
        scenario->events[rank] = event;
    }
    return FB_OK;
}
