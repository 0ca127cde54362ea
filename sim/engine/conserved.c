#include "sim/engine/conserved.h"

#include "base/dense.h"
#include "sim/engine/shot.h"

#include <math.h>

/* Of a direction's energy. With less than this left, it is a sum of the earlier ones. */
static const double DEPENDENT = 1e-12;

typedef struct finder {
    fb_engine *engine;
    const fb_circuit *circuit;
    fb_conserved *found;
    bool *present;
    double *candidate, *weighed;
} finder;

static bool stays(const finder *f, int e, fb_gate gate)
{
    const fb_netlist *netlist = f->circuit->network.netlist;
    const bool driven = netlist->driver.act && netlist->elements[e].role == FB_ROLE_SWITCH;
    return netlist->elements[e].kind == FB_SWITCH && f->circuit->gate[e] == gate && !driven &&
           !fb_netlist_varies(netlist, e);
}

static double weigh_candidate(const finder *f)
{
    fb_weigh_stores(f->engine, f->candidate, f->weighed);
    return fb_dot(f->circuit->network.size, f->weighed, f->candidate);
}

/* Gram and Schmidt's method. */
static void keep_what_is_new(const finder *f)
{
    const int size = f->circuit->network.size;
    const double whole = weigh_candidate(f);
    double *direction = f->found->direction;
    for (int k = 0; k < f->found->count; k++, direction += size)
        fb_add_scaled(size, -fb_dot(size, f->weighed, direction), direction, f->candidate);
    const double left = weigh_candidate(f);
    if (left > DEPENDENT * whole) {
        fb_add_scaled(size, 1.0 / sqrt(left), f->candidate, direction);
        f->found->count++;
    }
}

static fb_status add_lossless_loops(const finder *f, fb_error *err)
{
    const fb_network *network = &f->circuit->network;
    for (int e = 0; e < network->size; e++) {
        const fb_element_kind kind = network->netlist->elements[e].kind;
        f->present[e] = network->resistance[e] == 0.0 &&
                        (kind == FB_WINDING || kind == FB_SERIES || stays(f, e, FB_GATE_CLOSED));
    }
    fb_loops loops[FB_LOOP_CLASSES];
    FB_TRY(fb_loops_find(network, f->present, &f->engine->arena, loops, err));
    for (int k = 0; k < loops[FB_INDUCTIVE].count; k++) {
        fb_loop_as_stores(network, &loops[FB_INDUCTIVE], k, f->candidate);
        keep_what_is_new(f);
    }
    return FB_OK;
}

/* Each direction raises the potential of one island. */
static fb_status add_islands(const finder *f, fb_error *err)
{
    const fb_network *network = &f->circuit->network;
    const fb_element *elements = network->netlist->elements;
    for (int e = 0; e < network->size; e++)
        f->present[e] = elements[e].kind != FB_CAPACITOR && !stays(f, e, FB_GATE_OPEN);
    fb_forest forest;
    FB_TRY(
        fb_forest_grow(network, f->present, f->circuit->distance, &f->engine->arena, &forest, err));
    for (int island = 0; island < forest.island_count; island++) {
        fb_clear(network->size, f->candidate);
        for (int k = 0; k < network->capacitors.count; k++) {
            const int e = network->capacitors.element[k];
            f->candidate[e] = (forest.island[elements[e].from] == island) -
                              (forest.island[elements[e].to] == island);
        }
        keep_what_is_new(f);
    }
    return FB_OK;
}

fb_status fb_conserved_find(fb_engine *engine, fb_conserved *conserved, fb_error *err)
{
    fb_arena *arena = &engine->arena;
    const fb_network *network = &engine->plant.circuit.network;
    const int most = network->flux_rank + network->capacitors.count;
    *conserved = (fb_conserved){.direction = fb_new_matrix(arena, most, network->size)};
    const finder f = {
        .engine = engine,
        .circuit = &engine->plant.circuit,
        .found = conserved,
        .present = FB_NEW(arena, bool, network->size),
        .candidate = fb_new_vector(arena, network->size),
        .weighed = fb_new_vector(arena, network->size),
    };
    FB_TRY(fb_arena_check(arena, err));
    FB_TRY(add_lossless_loops(&f, err));
    return add_islands(&f, err);
}
