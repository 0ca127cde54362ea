/* engine.h: the event loop. It integrates until a switch has to change, settles the circuit, and
 * starts again. */
#ifndef FB_ENGINE_H
#define FB_ENGINE_H

#include "sim/engine/roots.h"
#include "sim/engine/stretch.h"

/* One step, in the stretch's own time. */
typedef struct fb_step {
    double from, to;
} fb_step;

/* Any function may be NULL. */
typedef struct fb_listener {
    void *context;
    /* May call fb_engine_look for any time in the step. */
    fb_status (*stepped)(void *context, fb_step step, fb_error *err);
    /* The circuit has settled. If it jumped, its stores gave up the energy `released`. */
    fb_status (*settled)(void *context, double released, fb_error *err);
} fb_listener;

/* What a circuit remembers: for each element, whether it is there, and its current if it is an
 * inductor or its voltage if it is a capacitor. */
typedef struct fb_state {
    bool *present;
    double *store;
} fb_state;

typedef struct fb_engine {
    fb_arena arena;
    fb_plant plant;
    fb_stretch stretch;
    fb_roots roots;
    fb_listener listener;
    fb_integrator **integrators; /* by the count of unknowns, each made when first needed */
    fb_integrator *integrator;
    double longest_turn;    /* of one step, in radians */
    double renewed;         /* when the scales last were */
    double *current_before; /* the windings', before the latest switching */
    long steps;
    int stalls; /* stretches in a row that got nowhere */
} fb_engine;

/* `engine` must stay where it is, and be released even after a failure. */
fb_status fb_engine_create(const fb_setup *setup, fb_engine *engine, fb_error *err);
void fb_engine_release(fb_engine *engine);

/* A state at rest. */
fb_status fb_state_create(const fb_netlist *netlist, fb_arena *arena, fb_state *state,
                          fb_error *err);
void fb_engine_get_state(const fb_engine *engine, fb_state *state);

/* Puts the plant at an instant, as near to `state` as its switches allow. */
fb_status fb_engine_place(fb_engine *engine, double time, double angle, const fb_state *state,
                          fb_error *err);

/* Goes on from the present instant with other values for the same elements. `state` is scratch, in
 * memory that is not the engine's. The listener is not told. */
fb_status fb_engine_rebuild(fb_engine *engine, const fb_setup *setup, fb_state *state,
                            fb_error *err);

/* To be called after a gate has been changed. */
fb_status fb_engine_settle(fb_engine *engine, fb_error *err);

fb_status fb_engine_advance(fb_engine *engine, double until, fb_error *err);

/* Brings the plant to a time of the latest step. */
void fb_engine_look(fb_engine *engine, double time);

/* The same, but cheaper: without the switches' margins, and with voltages only if they are wanted.
 */
void fb_engine_glance(fb_engine *engine, double time, bool voltages);

#endif
