#include "sim/engine/engine.h"

#include "base/dense.h"
#include "base/numbers.h"
#include "base/quantity.h"
#include "circuits/equations/settle.h"

#include <math.h>

enum {
    MOST_STALLS = 400,
    STALLS_TO_WIDEN = 20,
    MOST_WIDENING = 5000,
    FLUX_ITERATIONS = 4,
    FIRST_STEP_TRIES = 4
};

/* Radians. */
static const double NO_TIME = 1e-12, AT_THE_END = 1e-9, STALLED = 1e-7;

static const double *solution_at(const fb_engine *engine, double time)
{
    return time == 0.0 ? engine->stretch.y : fb_integrator_at(engine->integrator, time);
}

void fb_engine_look(fb_engine *engine, double time)
{
    if (time != engine->stretch.observed)
        fb_stretch_observe(&engine->stretch, time, solution_at(engine, time));
}

void fb_engine_glance(fb_engine *engine, double time, bool voltages)
{
    if (time != engine->stretch.observed)
        fb_stretch_glance(&engine->stretch, time, solution_at(engine, time), voltages);
}

static const double *roots_at(void *context, double time)
{
    fb_engine *engine = context;
    fb_engine_look(engine, time);
    return engine->stretch.root;
}

fb_status fb_engine_create(const fb_setup *setup, fb_engine *engine, fb_error *err)
{
    *engine = (fb_engine){0};
    fb_arena *arena = &engine->arena;
    fb_plant *plant = &engine->plant;
    FB_TRY(fb_plant_create(setup, arena, plant, err));
    engine->longest_turn =
        fb_gauge_longest_step(&plant->gauge) * fb_min(1.0, pow(1e6 * setup->tolerance, 1.0 / 6));
    engine->current_before = fb_new_vector(arena, setup->machine->winding_count);
    engine->integrators = FB_NEW(arena, fb_integrator *, fb_stretch_most_unknowns(plant) + 1);
    FB_TRY(fb_stretch_create(plant, arena, &engine->stretch, err));
    return fb_roots_create(engine->stretch.root_count, roots_at, engine, arena, &engine->roots,
                           err);
}

void fb_engine_release(fb_engine *engine)
{
    for (int size = 0; engine->integrators && size <= fb_stretch_most_unknowns(&engine->plant);
         size++)
        fb_integrator_free(engine->integrators[size]);
    fb_plant_release(&engine->plant);
    fb_arena_free(&engine->arena);
}

fb_status fb_state_create(const fb_netlist *netlist, fb_arena *arena, fb_state *state,
                          fb_error *err)
{
    state->present = FB_NEW(arena, bool, netlist->element_count);
    state->store = fb_new_vector(arena, netlist->element_count);
    FB_TRY(fb_arena_check(arena, err));
    for (int e = 0; e < netlist->element_count; e++) {
        state->present[e] = fb_always_present(&netlist->elements[e]);
        state->store[e] = netlist->elements[e].initial;
    }
    return FB_OK;
}

void fb_engine_get_state(const fb_engine *engine, fb_state *state)
{
    const fb_circuit *circuit = &engine->plant.circuit;
    const fb_network *network = &circuit->network;
    for (int e = 0; e < network->size; e++) {
        state->present[e] = circuit->present[e];
        if (network->elastance[e] > 0.0)
            state->store[e] = circuit->flow.voltage[e];
        else if (network->inductance[e] > 0.0)
            state->store[e] = circuit->flow.current[e];
    }
}

/* A jump is found on the tangent plane from before it; Newton's method makes up for saturation. */
static fb_status keep_true_flux(fb_plant *plant, fb_error *err)
{
    fb_circuit *circuit = &plant->circuit;
    for (int k = 0; k < FLUX_ITERATIONS; k++) {
        FB_TRY(fb_gauge_solve(&plant->gauge, circuit->flow.current, err));
        fb_flow_keep_flux(circuit->topology, &circuit->forcing, circuit->flux, &circuit->flow,
                          circuit->loop_current);
        fb_flow_currents(circuit->topology, &circuit->forcing, circuit->loop_current,
                         circuit->capacitor_voltage, &circuit->flow);
    }
    fb_plant_complete(plant);
    return FB_OK;
}

static fb_status account_for_jump(fb_engine *engine, double outer_energy, double *released,
                                  fb_error *err)
{
    fb_plant *plant = &engine->plant;
    if (!plant->gauge.machine->closed_form)
        FB_TRY(keep_true_flux(plant, err));
    double before, after;
    FB_TRY(fb_gauge_energy(&plant->gauge, engine->current_before, &before, err));
    FB_TRY(fb_gauge_energy(&plant->gauge, plant->circuit.flow.current, &after, err));
    *released = before - after + outer_energy - fb_plant_outer_energy(plant);
    return FB_OK;
}

/* Switches that chatter get wider bands, until time moves on again. */
static double widening(int stalls)
{
    double factor = 1.0;
    for (int k = STALLS_TO_WIDEN; k <= stalls && factor < MOST_WIDENING; k += STALLS_TO_WIDEN)
        factor *= 3;
    return factor;
}

/* Otherwise an inrush would loosen the tolerances for all the rest of the run. */
static void forget_old_peaks(fb_engine *engine)
{
    fb_plant *plant = &engine->plant;
    if (plant->steady || (plant->time - engine->renewed) * plant->scales.pulsation < FB_TURN)
        return;
    engine->renewed = plant->time;
    fb_scales_renew(&plant->scales);
    fb_plant_widen_scales(plant, 0.0);
}

typedef enum driving { UNDRIVEN, DRIVEN, RESTARTED } driving;

static fb_status settle_once(fb_engine *engine, driving how, fb_error *err)
{
    fb_plant *plant = &engine->plant;
    fb_circuit *circuit = &plant->circuit;
    const double outer_energy = fb_plant_outer_energy(plant);
    fb_copy(plant->setup.machine->winding_count, circuit->flow.current, engine->current_before);
    fb_circuit_hold(circuit);
    forget_old_peaks(engine);
    fb_plant_look_ahead(plant);
    if (how != UNDRIVEN)
        fb_plant_drive(plant, how == RESTARTED);
    circuit->bands =
        fb_scales_bands(&plant->scales, plant->setup.tolerance * widening(engine->stalls));
    const fb_status status = fb_circuit_settle(circuit, plant->scales.pulsation, err);
    if (status != FB_OK)
        return fb_fail_within(err, status, "at %s", fb_quantity_label(plant->time, FB_TIME).text);
    double released = 0.0;
    if (circuit->jumped)
        FB_TRY(account_for_jump(engine, outer_energy, &released, err));
    fb_plant_widen_scales(plant, 0.0);
    FB_TRY(fb_stretch_begin(&engine->stretch, err));
    const fb_listener *listener = &engine->listener;
    return listener->settled ? listener->settled(listener->context, released, err) : FB_OK;
}

/* A jump in the currents changes the EMF of saliency and saturation, and so perhaps the diodes. */
static fb_status settle(fb_engine *engine, driving how, fb_error *err)
{
    FB_TRY(settle_once(engine, how, err));
    if (!engine->plant.circuit.jumped || engine->plant.setup.machine->constant)
        return FB_OK;
    return settle_once(engine, how == RESTARTED ? DRIVEN : how, err);
}

fb_status fb_engine_settle(fb_engine *engine, fb_error *err)
{
    return settle(engine, DRIVEN, err);
}

/* A driver needs a flow to measure, so the circuit first settles with the gates as they are. */
static fb_status take_up(fb_engine *engine, double time, double angle, const fb_state *state,
                         driving how, fb_error *err)
{
    fb_plant *plant = &engine->plant;
    fb_circuit *circuit = &plant->circuit;
    const fb_network *network = &circuit->network;
    for (int e = 0; e < network->size; e++) {
        const fb_element *element = &network->netlist->elements[e];
        circuit->present[e] =
            element->kind == FB_SWITCH ? state->present[e] : fb_always_present(element);
        circuit->flow.current[e] = network->inductance[e] > 0.0 ? state->store[e] : 0.0;
        circuit->flow.voltage[e] = network->elastance[e] > 0.0 ? state->store[e] : 0.0;
    }
    engine->stalls = 0;
    engine->renewed = time;
    fb_plant_move(plant, time, angle, plant->speed);
    FB_TRY(fb_gauge_solve(&plant->gauge, circuit->flow.current, err));
    fb_plant_feel_motion(plant);
    fb_plant_widen_scales(plant, 0.0);
    FB_TRY(settle(engine, UNDRIVEN, err));
    return network->netlist->driver.act ? settle(engine, how, err) : FB_OK;
}

fb_status fb_engine_place(fb_engine *engine, double time, double angle, const fb_state *state,
                          fb_error *err)
{
    return take_up(engine, time, angle, state, RESTARTED, err);
}

/* An inductor that appears takes over the current that passed there, and a capacitor is at rest. */
static void carry_over(const fb_engine *engine, const fb_netlist *next, fb_state *state)
{
    const fb_circuit *circuit = &engine->plant.circuit;
    for (int e = 0; e < next->element_count; e++)
        state->store[e] = next->elements[e].kind == FB_CAPACITOR ? next->elements[e].initial
                                                                 : circuit->flow.current[e];
    fb_engine_get_state(engine, state);
}

fb_status fb_engine_rebuild(fb_engine *engine, const fb_setup *setup, fb_state *state,
                            fb_error *err)
{
    carry_over(engine, setup->netlist, state);
    const fb_engine old = *engine;
    const size_t gates = (size_t)setup->netlist->element_count * sizeof(fb_gate);
    engine->arena = (fb_arena){0}; /* the old memory stays until the gates are copied out of it */
    fb_engine_release(engine);
    const fb_status status = fb_engine_create(setup, engine, err);
    if (status == FB_OK)
        memcpy(engine->plant.circuit.gate, old.plant.circuit.gate, gates);
    fb_arena old_memory = old.arena;
    fb_arena_free(&old_memory);
    FB_TRY(status);

    fb_scales *scales = &engine->plant.scales;
    scales->current = fb_max(scales->current, old.plant.scales.current);
    scales->voltage = fb_max(scales->voltage, old.plant.scales.voltage);
    engine->steps = old.steps;
    engine->plant.gauge.solves = old.plant.gauge.solves;
    FB_TRY(take_up(engine, old.plant.time, old.plant.angle, state, DRIVEN, err));
    engine->listener = old.listener;
    return FB_OK;
}

static double longest_step(const fb_engine *engine)
{
    const fb_plant *plant = &engine->plant;
    const fb_shaft_kind kind = plant->setup.shaft->kind;
    const bool repeats = kind == FB_SHAFT_HELD || kind == FB_SHAFT_STROKED || plant->steady;
    const double rotor = repeats ? plant->scales.pulsation
                                 : fb_max(fabs(plant->speed), FB_TURN / plant->setup.duration);
    return engine->longest_turn / fb_max(rotor, plant->fastest);
}

static fb_status choose_integrator(fb_engine *engine, fb_error *err)
{
    fb_integrator **integrator = &engine->integrators[engine->stretch.size];
    if (!*integrator) {
        const fb_dae dae = fb_stretch_dae(&engine->stretch);
        FB_TRY(fb_integrator_create(&dae, engine->stretch.size, integrator, err));
    }
    engine->integrator = *integrator;
    return FB_OK;
}

static fb_status take_step(fb_engine *engine, double *time, fb_step_end *end, fb_error *err)
{
    FB_TRY(fb_integrator_step(engine->integrator, longest_step(engine), time, end, err));
    if (*end == FB_STEP_STUCK)
        return FB_OK;
    fb_stretch_mark(&engine->stretch, *time);
    if (fb_roots_find(&engine->roots, time))
        *end = FB_STEP_ROOT;
    return FB_OK;
}

/* The first step is a straight line, which can turn a brief pulse of current into none at all. So a
 * root in it is believed only once shorter steps have found one too. */
static fb_status take_first_step(fb_engine *engine, double stop, double *time, fb_step_end *end,
                                 fb_error *err)
{
    fb_stretch *stretch = &engine->stretch;
    FB_TRY(choose_integrator(engine, err));
    fb_roots_begin(&engine->roots, stretch->root);
    const double longest = fb_min(longest_step(engine), 100 * stop);
    double first = fb_min(fb_stretch_first_step(stretch, longest), stop);
    for (int tries = 1;; tries++) {
        *time = 0.0;
        fb_integrator_start(engine->integrator, stretch->y, stretch->rate, first, stop);
        FB_TRY(take_step(engine, time, end, err));
        if (*end != FB_STEP_ROOT || tries == FIRST_STEP_TRIES)
            return FB_OK;
        first /= 30;
        fb_plant_move(&engine->plant, stretch->start, stretch->start_angle, stretch->start_speed);
        FB_TRY(fb_stretch_begin(stretch, err));
        fb_roots_begin(&engine->roots, stretch->root);
    }
}

/* The search starts from the likeliest answer: that only the switch with the root changes. */
static void flip_at_root(fb_engine *engine)
{
    fb_circuit *circuit = &engine->plant.circuit;
    const double *root = engine->stretch.root;
    int lowest = 0;
    for (int k = 1; k < engine->stretch.root_count; k++)
        lowest = root[k] < root[lowest] ? k : lowest;
    if (lowest < circuit->network.switches.count) {
        const int e = circuit->network.switches.element[lowest];
        circuit->present[e] = !circuit->present[e];
    }
}

static fb_status stuck(const fb_engine *engine, fb_error *err)
{
    return fb_fail(err, FB_FAILED, "at %s: the integration cannot get any further",
                   fb_quantity_label(engine->plant.time, FB_TIME).text);
}

/* Steps until a root or `stop`, and leaves the plant there. */
static fb_status integrate(fb_engine *engine, double stop, fb_step_end *end, fb_error *err)
{
    const fb_listener *listener = &engine->listener;
    fb_step step = {0.0, 0.0};
    FB_TRY(take_first_step(engine, stop, &step.to, end, err));
    while (*end != FB_STEP_STUCK) {
        engine->steps++;
        fb_stretch_count_step(&engine->stretch, step.to);
        fb_engine_look(engine, step.to);
        fb_plant_widen_scales(&engine->plant, step.to - step.from);
        if (listener->stepped)
            FB_TRY(listener->stepped(listener->context, step, err));
        if (*end != FB_STEP_TAKEN)
            break;
        step.from = step.to;
        FB_TRY(take_step(engine, &step.to, end, err));
    }
    fb_engine_look(engine, step.to);
    const bool stalled = *end != FB_STEP_STOP && step.to * engine->plant.scales.pulsation < STALLED;
    engine->stalls = stalled ? engine->stalls + 1 : 0;
    return engine->stalls > MOST_STALLS ? stuck(engine, err) : FB_OK;
}

fb_status fb_engine_advance(fb_engine *engine, double until, fb_error *err)
{
    fb_plant *plant = &engine->plant;
    const double radian = 1.0 / plant->scales.pulsation;
    if (engine->stretch.marked > 0.0)
        FB_TRY(fb_engine_settle(engine, err));
    for (;;) {
        const bool wakes = plant->wakeup.time < until - AT_THE_END * radian;
        const double stop = wakes ? plant->wakeup.time : until;
        fb_step_end end = FB_STEP_STOP;
        if (stop - plant->time > NO_TIME * radian)
            FB_TRY(integrate(engine, stop - plant->time, &end, err));
        else if (wakes && ++engine->stalls > MOST_STALLS)
            return stuck(engine, err);
        if (end == FB_STEP_ROOT)
            flip_at_root(engine);
        if (end == FB_STEP_STOP)
            plant->time = fb_max(stop, engine->stretch.start);
        if (end == FB_STEP_STOP && !wakes)
            return FB_OK;
        FB_TRY(fb_engine_settle(engine, err));
    }
}
