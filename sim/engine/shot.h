/* shot.h: one run over the span after which a periodic state repeats, and by how much it misses. */
#ifndef FB_SHOT_H
#define FB_SHOT_H

#include "sim/engine/engine.h"

typedef struct fb_span {
    double start, duration;
    bool sixth; /* of a period, after which each element is as its image was */
} fb_span;

/* Zeroed if there is none. */
typedef struct fb_witness {
    fb_status (*begin)(void *context, fb_error *err); /* with the listener's context */
    fb_listener listener;
} fb_witness;

/* A shot, in the coordinates of the topology that it starts in: its j, then its v. */
typedef struct fb_shot {
    fb_state start, end;
    double *miss; /* end − start, for each store */

    int count;
    double *direction; /* count × stores */
    double *weighed;   /* the same, each times the inductance and capacitance matrix */
    fb_factors gram;   /* of direction · weighed */
    double *tolerance, *size;
    double *residual; /* `miss` in these coordinates */
    double *beside;   /* the part of `miss` that they cannot hold */
    double error;     /* the largest miss, in tolerances */
} fb_shot;

fb_status fb_shot_create(fb_engine *engine, fb_shot *shot, fb_error *err);

/* Replaces `state` by the one that the span leads to. */
fb_status fb_shot_fly(fb_engine *engine, fb_span span, fb_state *state, fb_state *scratch,
                      fb_error *err);

/* Replaces `state`, at the span's start, by the state at `start`, which is under its duration. */
fb_status fb_shot_move_start(fb_engine *engine, fb_span *span, double start, fb_state *state,
                             fb_state *scratch, fb_error *err);

/* Shoots from `start`, which it first settles, and fills in all the rest. */
fb_status fb_shot_take(fb_engine *engine, fb_span span, const fb_witness *witness, fb_shot *shot,
                       fb_state *scratch, fb_error *err);

/* The nearest coordinates, by energy, to a change in the stores. */
void fb_shot_coordinates(const fb_shot *shot, int stores, const double *change,
                         double *coordinates);

/* The flux and charge of a change in the stores, whose product with that is twice its energy. */
void fb_weigh_stores(const fb_engine *engine, const double *change, double *weighed);

/* The change in the stores that a unit current round one loop makes. */
void fb_loop_as_stores(const fb_network *network, const fb_loops *loops, int loop, double *change);

void fb_state_copy(const fb_engine *engine, const fb_state *from, fb_state *to);

#endif
