/* scenario.h: a scenario, read and checked. */
#ifndef FB_SCENARIO_H
#define FB_SCENARIO_H

#include "base/tree.h"
#include "circuits/wiring.h"
#include "models/analysis/analysis.h"
#include "sim/engine/setup.h"

typedef enum fb_load_kind {
    FB_LOAD_OPEN,
    FB_LOAD_BALANCED,
    FB_LOAD_RECTIFIER,
    FB_LOAD_NETLIST
} fb_load_kind;

typedef struct fb_load {
    fb_load_kind kind;
    fb_balanced_load balanced;
    fb_rectifier_load rectifier;
} fb_load;

typedef enum fb_event_kind { FB_EVENT_SHORT, FB_EVENT_OPEN, FB_EVENT_SET } fb_event_kind;

typedef struct fb_event {
    double time;
    fb_event_kind kind;
    const char *what;                /* such as "short ab" */
    int element, count;              /* the switches that it works */
    const fb_node *changes;          /* of a `set`: paths and values */
    const struct fb_scenario *stage; /* of a `set`: the scenario from then on, but for `run` */
} fb_event;

typedef enum fb_start { FB_START_STEADY, FB_START_REST } fb_start;
typedef enum fb_field_coupling { FB_DIRECT, FB_TABULATED } fb_field_coupling;

/* Of a kilogram, in any one currency. */
typedef struct fb_prices {
    double magnet, copper, steel;
} fb_prices;

typedef struct fb_scenario {
    const char *description; /* NULL if there is none */
    const fb_node *root;     /* from which it was read */
    const fb_machine *machine;
    double speed;  /* mechanical, at the start */
    double period; /* electrical, at the start, or a stroke's; infinite at standstill */
    fb_shaft shaft;
    bool speed_varies; /* from one period to the next */
    fb_cable cable;
    bool is_drive; /* the load is then open, and the signs are a motor's */
    fb_load load;
    fb_netlist netlist;

    int event_count;
    fb_event *events; /* in order of time */

    bool analyses[FB_ANALYSES], has_analyses;
    fb_cooling cooling;
    fb_bearings bearings;
    fb_prices prices;
    fb_start start;
    double until, sample_interval, tolerance;
    fb_field_coupling coupling;
    double table_tolerance;
} fb_scenario;

/* Reads everything in `root` but its machine, which the caller has built from the key `machine`.
 * The tree gains its defaults. The scenario lives in the tree's arena. */
fb_status fb_scenario_read(fb_node *root, const fb_machine *machine, fb_scenario *scenario,
                           fb_error *err);

#endif
