/* A machine's flux linkages and torque over d-q current and angle, as comma-separated values. */
#include "base/numbers.h"
#include "base/words.h"
#include "models/axes.h"
#include "sim/batch/crew.h"
#include "tools/export/export.h"

#include <math.h>
#include <stdlib.h>

enum { USUAL_CURRENTS = 11, MOST_POINTS = 2000000 };
enum { D, Q, ANGLE, AXES };

static const double USUAL_ANGLE_STEP = 5.0 * FB_DEGREE, PAUSE = 0.05;

/* A line is the angles at one pair of currents. Each is solved afresh, so that the figures do not
 * depend on the threads. */
typedef struct flux_map {
    const export_source *from;
    double reach, period;
    int size[AXES];
    fb_axis_point *points;
    atomic_int next_line;
} flux_map;

static fb_status read_reach(flux_map *map, fb_error *err)
{
    const char *given = map->from->options.current;
    if (!given)
        FB_TRY(fb_axes_reach(map->from->machine, map->from->arena, &map->reach, err));
    else if (fb_quantity_parse(given, FB_CURRENT, &map->reach, err) != FB_OK)
        return fb_fail_within(err, FB_BAD_INPUT, "--current");
    if (map->reach <= 0.0)
        return fb_fail(err, FB_BAD_INPUT,
                       "give the map's greatest current, above 0, as in --current 400A");
    return FB_OK;
}

/* "N", "DxQ" or "DxQxANGLES". */
static fb_status read_grid(flux_map *map, fb_error *err)
{
    const char *given = map->from->options.grid, *at = given;
    double size[AXES] = {USUAL_CURRENTS, USUAL_CURRENTS, round(map->period / USUAL_ANGLE_STEP) + 1};
    for (int k = 0; at; k++) {
        char *end = NULL;
        size[k] = (double)strtol(at, &end, 10);
        size[Q] = k == D ? size[D] : size[Q];
        at = k < ANGLE && (fb_lower(*end) == 'x' || *end == ',') ? end + 1 : NULL;
        if (size[k] < 2 || (*end && !at))
            return fb_fail(err, FB_BAD_INPUT,
                           "--grid %s: give the counts of i_d, i_q and angles, each 2 or more, as "
                           "in 21x21x31",
                           given);
    }
    if (size[D] * size[Q] * size[ANGLE] > MOST_POINTS)
        return fb_fail(err, FB_BAD_INPUT, "--grid %s: that is %.3g points, and the limit is %d",
                       given, size[D] * size[Q] * size[ANGLE], MOST_POINTS);
    for (int k = 0; k < AXES; k++)
        map->size[k] = (int)size[k];
    return FB_OK;
}

static double current_at(const flux_map *map, int axis, int step)
{
    return map->reach * (2 * step + 1 - map->size[axis]) / (map->size[axis] - 1);
}

static fb_status solve_lines(fb_crew *crew, fb_error *err)
{
    flux_map *map = crew->context;
    const int angles = map->size[ANGLE];
    for (int line; !crew->stopping && (line = map->next_line++) < map->size[D] * map->size[Q];) {
        fb_axis_point *points = &map->points[line * angles];
        for (int k = 0; k < angles; k++)
            points[k] = (fb_axis_point){.current_d = current_at(map, D, line / map->size[Q]),
                                        .current_q = current_at(map, Q, line % map->size[Q]),
                                        .angle = map->period * k / (angles - 1)};
        const fb_status status = fb_axes_solve(map->from->machine, angles, points, err);
        if (status != FB_OK)
            return fb_fail_within(err, status, "at i_d = %.4g A and i_q = %.4g A (see --current)",
                                  points->current_d, points->current_q);
    }
    return FB_OK;
}

static fb_status heed_interrupt(fb_crew *crew, fb_error *err)
{
    return ((const flux_map *)crew->context)->from->check_interrupt(err);
}

/* The notes follow the headings and have no commas, which suits the most readers. */
static void put_preface(const flux_map *map, FILE *stream)
{
    const fb_machine *machine = map->from->machine;
    fprintf(
        stream,
        "i_d (A),i_q (A),angle (rad),psi_d (Wb),psi_q (Wb),psi_0 (Wb),%s\n"
        "# The flux map of %s by fluxbridge " FB_VERSION ": %d x %d x %d rows\n"
        "# Peak values in the windings (%s) with a motor's signs; d is the magnets' axis\n"
        "# i_a = i_d cos(angle) - i_q sin(angle); b lags a by 120 deg; psi_0 is the phases' "
        "mean\n"
        "# The angle is electrical: %s rad for each %s of travel\n"
        "# The map repeats after its last angle%s\n"
        "# Left out: resistance; eddy currents and all other losses; heating; demagnetisation;\n"
        "# current that circulates in a delta or between paths or flows in the neutral\n",
        machine->linear ? "force (N)" : "torque (N m)", map->from->name, map->size[D], map->size[Q],
        map->size[ANGLE], FB_CONNECTIONS[machine->connection],
        export_number(machine->angle_per_travel).text, machine->linear ? "m" : "rad",
        lround(FB_TURN / map->period) % 2 ? "" : " (where psi_0 turns its sign)");
}

static void put_point(const fb_axis_point *point, FILE *stream)
{
    const double row[] = {point->current_d, point->current_q, point->angle, point->flux_d,
                          point->flux_q,    point->flux_zero, point->torque};
    for (int k = 0; k < FB_COUNT(row); k++)
        fprintf(stream, "%s%c", export_number(row[k]).text, k + 1 < FB_COUNT(row) ? ',' : '\n');
}

static fb_status write_flux_map(const export_source *from, FILE *stream, const char **content,
                                fb_error *err)
{
    flux_map map = {.from = from};
    FB_TRY(read_reach(&map, err));
    FB_TRY(fb_axes_period(from->machine, map.reach, &map.period, err));
    FB_TRY(read_grid(&map, err));
    const int count = map.size[D] * map.size[Q] * map.size[ANGLE];
    map.points = FB_NEW(from->arena, fb_axis_point, count);
    FB_TRY(fb_arena_check(from->arena, err));
    fb_crew crew = {
        .context = &map, .labour = solve_lines, .watch = heed_interrupt, .pause = PAUSE};
    FB_TRY(fb_crew_run(&crew, from->threads, err));
    *content = fb_arena_print(from->arena, "the machine's flux map up to %s, %d rows",
                              fb_quantity_label(map.reach, FB_CURRENT).text, count);
    put_preface(&map, stream);
    for (int k = 0; k < count && !ferror(stream); k++)
        put_point(&map.points[k], stream);
    return FB_OK;
}

const export_format flux_map_format = {.ending = ".csv", .models = true, .write = write_flux_map};
