/* grid.h: every combination of some axes, as scenarios and as the rows and chains of a batch.
 * Points count as the digits of a number do: the last axis changes fastest. */
#ifndef FB_GRID_H
#define FB_GRID_H

#include "sim/batch/sweep/axis.h"
#include "sim/batch/sweep/depot.h"
#include "sim/scenario.h"
#include "sim/summary.h"

enum { FB_MOST_AXES = 32 };

typedef struct fb_grid {
    fb_arena *arena;
    const fb_node *base; /* not read, so that no point inherits the defaults of another */
    int axis_count;
    fb_axis axes[FB_MOST_AXES];

    /* Set by fb_grid_prepare. */
    int strides[FB_MOST_AXES], columns[FB_MOST_AXES];
    fb_depot depot;
    fb_node *input; /* a point that could be read, with all its defaults */
    bool quick;     /* that point is the steady state of a machine in closed form */
    fb_work work;   /* a row begins with the summary; the caller adds `evaluate` */
    bool linear;    /* whether the machine of `input` is */
} fb_grid;

/* The scenario of one point. */
typedef struct fb_case {
    fb_arena arena;
    fb_node *root;
    const fb_machine *machine;
    int machine_number;
} fb_case;

/* Call it before the axes are read, which takes long if they are. `origin` is for messages. */
fb_status fb_grid_check_size(double points, const char *origin, fb_error *err);

/* FB_BAD_INPUT if it clashes with an axis that is there. */
fb_status fb_grid_add(fb_grid *grid, const fb_axis *axis, fb_error *err);

/* Checks that some point can be read, and lays out the work. In the end, call fb_grid_release. */
fb_status fb_grid_prepare(fb_grid *grid, fb_error *err);
void fb_grid_release(fb_grid *grid);

/* Which of an axis's values a point has. */
static inline int fb_grid_place(const fb_grid *grid, int index, int axis)
{
    return index / grid->strides[axis] % grid->axes[axis].count;
}

/* The point's tree, not yet read, and its machine. Whatever this returns, call fb_case_close. */
fb_status fb_case_open(fb_grid *grid, int index, fb_case *one, fb_error *err);
void fb_case_close(fb_grid *grid, fb_case *one);

/* Fills a point's row. A figure that is also varied, as `speed` may be, keeps the value given. */
void fb_grid_fill(const fb_grid *grid, const fb_summary *summary, fb_batch_point *point);

/* Cuts the points into chains, along one axis. */
fb_status fb_grid_chain(fb_grid *grid, int along, fb_error *err);

#endif
