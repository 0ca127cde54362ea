/* Newton's method on a shot's miss, with a Jacobian by differences that Broyden's rule keeps up.
 *
 * A passive circuit never moves two states apart in energy. So by that measure the miss always
 * points toward the periodic state, and a step after which it points back has gone too far. */
#include "sim/engine/steady.h"

#include "base/dense.h"
#include "base/numbers.h"
#include "sim/engine/conserved.h"

#include <math.h>

enum {
    MOST_STEPS = 150,
    MOST_PLAIN_SPANS = 400,
    PATIENCE = 20,
    MOST_RETREATS = 10,
    MOST_PROBES = 3,
    STALLS_TO_MOVE = 4
};

/* In tolerances: a miss that ends the search; one that does if it has stopped shrinking, as it is
 * then the integration's own error; and the change in it that a difference aims at. */
static const double HIT = 3.0, NOISE = 30.0, CLEAR_RESPONSE = 1e3;

static const double RUNAWAY = 1e3, PUMPED_GROWTH = 4.0;

/* Keeps the step finite along a state that nothing damps. */
static const double DAMPING = 1e-5;

/* A store, and store × miss, to which the energy that it gains in a span is proportional. */
typedef struct growth {
    double store, gain;
} growth;

typedef struct search {
    fb_engine *engine;
    fb_span span;
    const fb_witness *witness;
    int stores;
    fb_shot *base, *trial, shots[2];
    fb_state probe, scratch;
    bool *undrained; /* of each element: it is in no loop while the diodes block */
    growth *since;   /* of each element: as it was when its gain last changed much */
    fb_conserved conserved;
    bool has_jacobian;
    double *jacobian; /* of the residual, by the base's coordinates */
    fb_factors factors;
    double *coordinates, *response;
    double *step, *weighed_step; /* in the stores */
    double radius;               /* the longest step, as the root of twice its energy */
} search;

static fb_status find_undrained(search *s, fb_error *err)
{
    fb_circuit *circuit = &s->engine->plant.circuit;
    if (circuit->network.capacitors.count == 0)
        return FB_OK;
    for (int e = 0; e < s->stores; e++) {
        const fb_element *element = &circuit->network.netlist->elements[e];
        s->undrained[e] = fb_always_present(element) || circuit->gate[e] == FB_GATE_CLOSED;
    }
    const fb_topology *blocked;
    FB_TRY(fb_topology_for(&circuit->known, s->undrained, &blocked, err));
    memcpy(s->undrained, blocked->idle, (size_t)s->stores * sizeof *s->undrained);
    return FB_OK;
}

static fb_status create(search *s, fb_error *err)
{
    fb_arena *arena = &s->engine->arena;
    const fb_network *network = &s->engine->plant.circuit.network;
    const int most = network->flux_rank + network->capacitors.count;
    s->stores = network->size;
    s->base = &s->shots[0];
    s->trial = &s->shots[1];
    s->jacobian = fb_new_matrix(arena, most, most);
    s->factors = (fb_factors){fb_new_matrix(arena, most, most), FB_NEW(arena, int, most)};
    s->coordinates = fb_new_vector(arena, most);
    s->response = fb_new_vector(arena, most);
    s->step = fb_new_vector(arena, s->stores);
    s->weighed_step = fb_new_vector(arena, s->stores);
    s->undrained = FB_NEW(arena, bool, s->stores);
    s->since = FB_NEW(arena, growth, s->stores);
    s->radius = INFINITY;
    FB_TRY(fb_shot_create(s->engine, s->base, err));
    FB_TRY(fb_shot_create(s->engine, s->trial, err));
    FB_TRY(fb_state_create(network->netlist, arena, &s->probe, err));
    FB_TRY(fb_state_create(network->netlist, arena, &s->scratch, err));
    if (!s->span.sixth) /* otherwise the symmetry decides them */
        FB_TRY(fb_conserved_find(s->engine, &s->conserved, err));
    return find_undrained(s, err);
}

static fb_status shoot(search *s, fb_shot *shot, fb_error *err)
{
    return fb_shot_take(s->engine, s->span, s->witness, shot, &s->scratch, err);
}

/* Fills column k from a shot that starts `nudge` away; `strength` is its response in tolerances. */
static fb_status probe(search *s, int k, double nudge, double *strength, fb_error *err)
{
    const fb_shot *base = s->base;
    fb_state_copy(s->engine, &base->start, &s->probe);
    fb_add_scaled(s->stores, nudge, &base->direction[k * s->stores], s->probe.store);
    const fb_scales scales = s->engine->plant.scales;
    FB_TRY(fb_shot_fly(s->engine, s->span, &s->probe, &s->scratch, err));
    s->engine->plant.scales = scales;
    fb_add_scaled(s->stores, -1.0, base->end.store, s->probe.store);
    fb_shot_coordinates(base, s->stores, s->probe.store, s->response);
    s->response[k] -= nudge;
    *strength = fabs(s->response[k]) / base->tolerance[k];
    for (int row = 0; row < base->count; row++)
        s->jacobian[row * base->count + k] = s->response[row] / nudge;
    return FB_OK;
}

static fb_status differentiate(search *s, fb_error *err)
{
    const fb_shot *base = s->base;
    const double tolerance = s->engine->plant.setup.tolerance;
    const int loops = base->count - s->engine->plant.circuit.network.capacitors.count;
    for (int k = 0; k < base->count; k++) {
        const double held = fb_dot(s->stores, &base->weighed[k * s->stores], base->start.store);
        const bool raises_current = k < loops && held * base->residual[k] >= 0.0;
        const double most = base->size[k] * (raises_current ? 10.0 : 0.05);
        double nudge =
            fb_min(fb_max(300 * tolerance * base->size[k], 300 * base->tolerance[k]), most);
        for (int tries = 0; tries < MOST_PROBES; tries++) {
            double strength;
            FB_TRY(probe(s, k, copysign(nudge, base->residual[k]), &strength, err));
            const double factor = fb_clamp(CLEAR_RESPONSE / strength, 1e-2, 1e2);
            if ((factor > 0.03 && factor < 30.0) || (factor > 1.0 && nudge == most))
                break;
            nudge = fb_min(nudge * factor, most);
        }
    }
    s->has_jacobian = true;
    return FB_OK;
}

/* The Jacobian is singular along each conserved direction d. Adding d dᵀG to the matrix picks the
 * step that leaves that flux or charge as it is. */
static void pin_conserved(search *s)
{
    const fb_shot *base = s->base;
    const int n = base->count;
    for (int k = 0; k < s->conserved.count; k++) {
        const double *direction = &s->conserved.direction[k * s->stores];
        fb_shot_coordinates(base, s->stores, direction, s->coordinates);
        fb_multiply(n, s->stores, base->weighed, direction, s->response);
        for (int row = 0; row < n; row++)
            fb_add_scaled(n, s->coordinates[row], s->response, &s->factors.lu[row * n]);
    }
}

/* Newton's step in the base's coordinates; failing that, the miss itself. */
static void aim(search *s)
{
    const fb_shot *base = s->base;
    const int n = base->count;
    for (int k = 0; k < n * n; k++)
        s->factors.lu[k] = -s->jacobian[k];
    for (int k = 0; k < n; k++)
        s->factors.lu[k * n + k] +=
            DAMPING *
            fb_min(1.0, base->tolerance[k] / (s->engine->plant.setup.tolerance * base->size[k]));
    pin_conserved(s);
    fb_copy(n, base->residual, s->coordinates);
    if (fb_lu_factor(n, s->factors.lu, s->factors.pivots))
        fb_lu_solve(n, s->factors.lu, s->factors.pivots, 1, s->coordinates);
    fb_copy(s->stores, base->beside, s->step);
    for (int k = 0; k < n; k++)
        fb_add_scaled(s->stores, s->coordinates[k], &base->direction[k * s->stores], s->step);
    fb_weigh_stores(s->engine, s->step, s->weighed_step);
    if (!(fb_dot(s->stores, s->weighed_step, base->miss) > 0.0)) {
        fb_copy(s->stores, base->miss, s->step);
        fb_weigh_stores(s->engine, s->step, s->weighed_step);
    }
}

/* With perfect coupling, rounding can make an energy negative. */
static double energy_length(const search *s, const double *weighed, const double *change)
{
    return sqrt(fb_max(fb_dot(s->stores, weighed, change), 0.0));
}

/* The share of the step to try first: within the radius, and no store beyond its scale.
 */
static double first_share(const search *s, double length)
{
    const fb_plant *plant = &s->engine->plant;
    const fb_subset *capacitors = &plant->circuit.network.capacitors;
    double share = fb_min(1.0, s->radius / length);
    for (int k = 0; k < capacitors->count; k++)
        share = fb_min(share, 0.7 * plant->scales.voltage / fabs(s->step[capacitors->element[k]]));
    const double most_current = fb_max(plant->scales.current, 0.5 * plant->gauge.short_current);
    const fb_subset *inductors = &plant->circuit.network.inductors;
    for (int k = 0; k < inductors->count && plant->gauge.short_current > 0.0; k++)
        share = fb_min(share, most_current / fabs(s->step[inductors->element[k]]));
    return share;
}

/* A capacitor that only charges is periodic at any voltage above its peak. The peak is the one
 * meant. */
static bool strands_a_capacitor(const search *s)
{
    const fb_plant *plant = &s->engine->plant;
    const fb_subset *capacitors = &plant->circuit.network.capacitors;
    for (int k = 0; k < capacitors->count; k++) {
        const int e = capacitors->element[k];
        const double moved = fabs(s->trial->start.store[e] - s->base->start.store[e]);
        const double missed = fabs(s->base->miss[e]);
        if (s->undrained[e] && fabs(s->trial->miss[e]) < 1e-3 * missed &&
            moved > fb_max(2 * missed, NOISE * plant->setup.tolerance * plant->scales.voltage))
            return true;
    }
    return false;
}

/* Takes the trial shot along the step, retreating while it has gone too far. */
static fb_status stride(search *s, fb_error *err)
{
    const double length = energy_length(s, s->weighed_step, s->step);
    const double pull = fb_dot(s->stores, s->weighed_step, s->base->miss);
    fb_weigh_stores(s->engine, s->base->miss, s->probe.store);
    s->radius = fb_max(s->radius, energy_length(s, s->probe.store, s->base->miss));
    double share = length > 0.0 ? first_share(s, length) : 1.0;
    for (int retreats = 0;; retreats++) {
        fb_state_copy(s->engine, &s->base->end, &s->trial->start);
        for (int e = 0; e < s->stores; e++)
            s->trial->start.store[e] = s->base->start.store[e] + share * s->step[e];
        FB_TRY(shoot(s, s->trial, err));
        const double pull_there = fb_dot(s->stores, s->weighed_step, s->trial->miss);
        const bool near_enough = pull_there >= -0.6 * pull || s->trial->error <= NOISE;
        if ((near_enough && !strands_a_capacitor(s)) || retreats == MOST_RETREATS) {
            s->radius = retreats ? share * length : 3 * s->radius;
            return FB_OK;
        }
        share *= fb_clamp(pull / (pull - pull_there), 0.2, 0.6);
    }
}

/* J += (Δr − J a) aᵀG / (aᵀG a), for the step a that was taken and the energy's matrix G. */
static void update_jacobian(search *s)
{
    const fb_shot *base = s->base, *trial = s->trial;
    const int n = base->count;
    for (int e = 0; e < s->stores; e++)
        s->step[e] = trial->start.store[e] - base->start.store[e];
    double *weighed = s->response;
    fb_multiply(n, s->stores, base->weighed, s->step, weighed);
    fb_shot_coordinates(base, s->stores, s->step, s->coordinates);
    const double square = fb_dot(n, weighed, s->coordinates);
    for (int row = 0; row < n && square > 0.0; row++) {
        double *slopes = &s->jacobian[row * n];
        const double surprise =
            trial->residual[row] - base->residual[row] - fb_dot(n, slopes, s->coordinates);
        fb_add_scaled(n, surprise / square, weighed, slopes);
    }
}

static bool same_switches(const search *s, const fb_state *a, const fb_state *b)
{
    return memcmp(a->present, b->present, (size_t)s->stores * sizeof *a->present) == 0;
}

static void accept_trial(search *s)
{
    s->has_jacobian &= same_switches(s, &s->base->start, &s->trial->start) &&
                       s->trial->error < 0.5 * s->base->error;
    if (s->has_jacobian)
        update_jacobian(s);
    fb_shot *accepted = s->trial;
    s->trial = s->base;
    s->base = accepted;
}

/* The miss is not smooth where a switching falls on the span's start, so try another start. */
static fb_status move_start(search *s, fb_error *err)
{
    const double golden = (3.0 - sqrt(5.0)) / 2;
    const double start = fmod(s->span.start + golden * s->span.duration, s->span.duration);
    FB_TRY(fb_shot_move_start(s->engine, &s->span, start, &s->base->start, &s->scratch, err));
    s->has_jacobian = false;
    return shoot(s, s->base, err);
}

/* A controller's memory is no part of a shot's state, so it is left to settle by itself. */
static fb_status run_until_steady(search *s, bool *found, fb_error *err)
{
    double before = INFINITY, long_before = INFINITY;
    for (int spans = 0; spans < MOST_PLAIN_SPANS && !*found; spans++) {
        if (spans % PATIENCE == 1) {
            if (before > 0.5 * long_before)
                return FB_OK;
            long_before = before;
        }
        fb_state_copy(s->engine, &s->base->end, &s->base->start);
        FB_TRY(shoot(s, s->base, err));
        *found = fb_max(before, s->base->error) <= NOISE;
        before = s->base->error;
    }
    fb_state_copy(s->engine, &s->base->end, &s->base->start);
    return FB_OK;
}

/* A capacitor that something pumps and nothing drains has no periodic state, though at a high
 * enough voltage its miss would pass for small. */
static bool runs_away(const search *s)
{
    const fb_scales *scales = &s->engine->plant.scales;
    return scales->voltage > RUNAWAY * scales->natural_voltage;
}

/* Whether a store has grown manyfold and still gains the same energy in each span, as in a lossless
 * loop that something pumps. Toward a periodic state the gain falls. */
static bool is_pumped(search *s)
{
    bool any = false;
    for (int e = 0; e < s->stores; e++) {
        const double store = s->base->start.store[e], gain = store * s->base->miss[e];
        growth *since = &s->since[e];
        if (!(gain > since->gain / 2 && gain < 2 * since->gain))
            *since = (growth){store, gain};
        any |= fabs(store) > PUMPED_GROWTH * fabs(since->store);
    }
    return any;
}

static fb_status iterate(search *s, bool *found, fb_error *err)
{
    *found = s->base->error <= HIT;
    for (int steps = 0, stalls = 0; steps < MOST_STEPS && !*found && !runs_away(s); steps++) {
        if (!s->has_jacobian)
            FB_TRY(differentiate(s, err));
        aim(s);
        FB_TRY(stride(s, err));
        const bool stalled = s->trial->error > 0.7 * s->base->error;
        accept_trial(s);
        const bool pumped = is_pumped(s);
        if (pumped && s->base->error <= HIT)
            return FB_OK;
        *found = !pumped && s->base->error <= (stalled ? NOISE : HIT);
        if (!*found && stalled && ++stalls % STALLS_TO_MOVE == 0)
            FB_TRY(move_start(s, err));
    }
    return FB_OK;
}

static fb_status take_first_shot(search *s, const fb_trail *trail, fb_error *err)
{
    fb_shot *base = s->base;
    /* A neighbour's conserved amounts need not be this point's. */
    if (!trail || s->conserved.count > 0 || !fb_trail_guess(trail, s->stores, &base->start)) {
        FB_TRY(fb_shot_fly(s->engine, s->span, &base->start, &s->scratch, err));
        return shoot(s, base, err);
    }
    s->engine->plant.scales.seen_current = trail->current_scale;
    FB_TRY(shoot(s, base, err));
    s->has_jacobian = trail->states == base->count && memcmp(trail->present, base->start.present,
                                                             (size_t)s->stores * sizeof(bool)) == 0;
    /* Failing the neighbour's Jacobian, suppose that the circuit forgets its start, as most do. */
    for (int k = 0; k < base->count * base->count; k++)
        s->jacobian[k] =
            s->has_jacobian ? trail->jacobian[k] : -(double)(k % (base->count + 1) == 0);
    s->has_jacobian = true;
    return FB_OK;
}

/* Newton's next step costs nothing, and takes most of the miss out of the trail. */
static void extend_trail(search *s, fb_trail *trail)
{
    const fb_shot *base = s->base;
    if (s->span.start > 0.0) {
        trail->count = 0;
        return;
    }
    fb_state_copy(s->engine, &base->start, &s->probe);
    trail->states = s->has_jacobian && base->count <= FB_TRAIL_STATES ? base->count : 0;
    if (trail->states > 0) {
        fb_copy(base->count * base->count, s->jacobian, trail->jacobian);
        aim(s);
        fb_add_scaled(s->stores, 1.0, s->step, s->probe.store);
    }
    trail->current_scale = s->engine->plant.scales.seen_current;
    fb_trail_add(trail, s->stores, &s->probe);
}

fb_status fb_find_steady(fb_engine *engine, const fb_shooting *shooting, fb_state *state,
                         bool *found, fb_error *err)
{
    search s = {.engine = engine, .span = shooting->span, .witness = &shooting->witness};
    FB_TRY(create(&s, err));
    fb_state_copy(engine, state, &s.base->start);
    const fb_subset *capacitors = &engine->plant.circuit.network.capacitors;
    for (int k = 0; k < capacitors->count && shooting->dc_voltage > 0.0; k++) {
        double *voltage = &s.base->start.store[capacitors->element[k]];
        *voltage = fb_max(*voltage, shooting->dc_voltage);
    }
    FB_TRY(take_first_shot(&s, shooting->trail, err));
    *found = false;
    const bool has_memory = engine->plant.setup.netlist->driver.has_memory;
    FB_TRY(has_memory ? run_until_steady(&s, found, err) : iterate(&s, found, err));
    if (!*found)
        return FB_OK;
    if (shooting->trail)
        extend_trail(&s, shooting->trail);
    fb_state_copy(engine, &s.base->start, state);
    return s.witness->begin ? FB_OK
                            : fb_shot_move_start(engine, &s.span, 0.0, state, &s.scratch, err);
}
