#include "sim/engine/shot.h"

#include "base/dense.h"
#include "base/numbers.h"

#include <math.h>

/* A shot does not count if its tolerances were for currents this much larger than it had. */
static const double STALE_SCALE = 4.0;

fb_status fb_shot_create(fb_engine *engine, fb_shot *shot, fb_error *err)
{
    fb_arena *arena = &engine->arena;
    const fb_network *network = &engine->plant.circuit.network;
    const int most = network->flux_rank + network->capacitors.count;
    *shot = (fb_shot){
        .miss = fb_new_vector(arena, network->size),
        .direction = fb_new_matrix(arena, most, network->size),
        .weighed = fb_new_matrix(arena, most, network->size),
        .gram = {fb_new_matrix(arena, most, most), FB_NEW(arena, int, most)},
        .tolerance = fb_new_vector(arena, most),
        .size = fb_new_vector(arena, most),
        .residual = fb_new_vector(arena, most),
        .beside = fb_new_vector(arena, network->size),
    };
    FB_TRY(fb_state_create(network->netlist, arena, &shot->start, err));
    return fb_state_create(network->netlist, arena, &shot->end, err);
}

void fb_state_copy(const fb_engine *engine, const fb_state *from, fb_state *to)
{
    const int size = engine->plant.circuit.network.size;
    memcpy(to->present, from->present, (size_t)size * sizeof *to->present);
    fb_copy(size, from->store, to->store);
}

void fb_weigh_stores(const fb_engine *engine, const double *change, double *weighed)
{
    const fb_network *network = &engine->plant.circuit.network;
    fb_network_flux(network, engine->plant.gauge.machine->inductance, change, weighed);
    for (int k = 0; k < network->capacitors.count; k++) {
        const int e = network->capacitors.element[k];
        weighed[e] = change[e] / network->elastance[e];
    }
}

void fb_loop_as_stores(const fb_network *network, const fb_loops *loops, int loop, double *change)
{
    fb_clear(network->size, change);
    fb_loop_spread(loops, loop, 1.0, change);
    for (int e = 0; e < network->size; e++)
        change[e] = network->inductance[e] > 0.0 ? change[e] : 0.0;
}

void fb_shot_coordinates(const fb_shot *shot, int stores, const double *change, double *coordinates)
{
    fb_multiply(shot->count, stores, shot->weighed, change, coordinates);
    fb_lu_solve(shot->count, shot->gram.lu, shot->gram.pivots, 1, coordinates);
}

static fb_status place(fb_engine *engine, fb_span span, const fb_state *state, fb_error *err)
{
    return fb_engine_place(engine, span.start, span.start * engine->plant.speed, state, err);
}

static fb_status finish(fb_engine *engine, fb_span span, fb_state *end, fb_state *scratch,
                        fb_error *err)
{
    FB_TRY(fb_engine_advance(engine, span.start + span.duration, err));
    fb_engine_get_state(engine, scratch);
    const fb_netlist *netlist = engine->plant.circuit.network.netlist;
    for (int e = 0; e < netlist->element_count; e++) {
        const fb_element *element = &netlist->elements[e];
        const int image = span.sixth ? e + element->image : e;
        end->present[image] = scratch->present[e];
        end->store[image] =
            span.sixth && element->reversed ? -scratch->store[e] : scratch->store[e];
    }
    return FB_OK;
}

fb_status fb_shot_fly(fb_engine *engine, fb_span span, fb_state *state, fb_state *scratch,
                      fb_error *err)
{
    FB_TRY(place(engine, span, state, err));
    return finish(engine, span, state, scratch, err);
}

fb_status fb_shot_move_start(fb_engine *engine, fb_span *span, double start, fb_state *state,
                             fb_state *scratch, fb_error *err)
{
    const fb_span rest = {span->start, span->duration - span->start, span->sixth};
    if (span->start > 0.0)
        FB_TRY(fb_shot_fly(engine, rest, state, scratch, err));
    span->start = start;
    return start > 0.0 ? fb_shot_fly(engine, (fb_span){.duration = start}, state, scratch, err)
                       : FB_OK;
}

static void find_coordinates(fb_engine *engine, fb_shot *shot)
{
    const fb_circuit *circuit = &engine->plant.circuit;
    const fb_network *network = &circuit->network;
    const fb_loops *loops = &circuit->topology->loops[FB_INDUCTIVE];
    const int size = network->size, n = shot->count = loops->count + network->capacitors.count;
    fb_clear(n * size, shot->direction);
    for (int k = 0; k < n; k++) {
        double *direction = &shot->direction[k * size];
        if (k < loops->count)
            fb_loop_as_stores(network, loops, k, direction);
        else
            direction[network->capacitors.element[k - loops->count]] = 1.0;
        shot->size[k] =
            k < loops->count ? engine->plant.scales.current : engine->plant.scales.voltage;
        fb_weigh_stores(engine, direction, &shot->weighed[k * size]);
    }
    for (int k = 0; k < n; k++)
        fb_multiply(n, size, shot->direction, &shot->weighed[k * size], &shot->gram.lu[k * n]);
    fb_lu_factor(n, shot->gram.lu, shot->gram.pivots);
    fb_stretch_state_tolerances(&engine->stretch, shot->tolerance);
}

static void judge(const fb_engine *engine, fb_shot *shot)
{
    const fb_plant *plant = &engine->plant;
    const fb_network *network = &plant->circuit.network;
    const int size = network->size;
    for (int e = 0; e < size; e++)
        shot->miss[e] = shot->beside[e] = shot->end.store[e] - shot->start.store[e];
    fb_shot_coordinates(shot, size, shot->miss, shot->residual);
    shot->error = 0.0;
    for (int k = 0; k < shot->count; k++) {
        fb_add_scaled(size, -shot->residual[k], &shot->direction[k * size], shot->beside);
        shot->error = fb_max(shot->error, fabs(shot->residual[k]) / shot->tolerance[k]);
    }
    for (int k = 0; k < network->inductors.count; k++) {
        const int e = network->inductors.element[k];
        const double allowed = plant->setup.tolerance * plant->scales.current +
                               10 * plant->gauge.noise / network->inductance[e];
        shot->error = fb_max(shot->error, fabs(shot->beside[e]) / allowed);
    }
    const fb_scales *scales = &plant->scales;
    if (scales->current > STALE_SCALE * fb_max(scales->seen_current, scales->least_current))
        shot->error = fb_max(shot->error, 1e3);
}

fb_status fb_shot_take(fb_engine *engine, fb_span span, const fb_witness *witness, fb_shot *shot,
                       fb_state *scratch, fb_error *err)
{
    fb_scales_renew(&engine->plant.scales);
    FB_TRY(place(engine, span, &shot->start, err));
    fb_engine_get_state(engine, &shot->start);
    find_coordinates(engine, shot);
    const fb_listener before = engine->listener;
    if (witness && witness->begin) {
        FB_TRY(witness->begin(witness->listener.context, err));
        engine->listener = witness->listener;
    }
    FB_TRY(finish(engine, span, &shot->end, scratch, err));
    engine->listener = before;
    judge(engine, shot);
    return FB_OK;
}
