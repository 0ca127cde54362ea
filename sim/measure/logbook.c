#include "sim/measure/logbook.h"

#include "base/dense.h"
#include "base/numbers.h"

#include <math.h>

enum { FEWEST_ROWS = 512, MOST_ROWS = 16384, ROWS_PER_CARRIER = 32 };

/* In rows. One that falls where a periodic span both begins and ends must not be missed. */
static const double ROUNDING = 1e-6;

_Static_assert(FB_FIG_MAGNET_AT_RISK - FB_FIG_WINDING_EDDY_LOSS + 1 == FB_FINDINGS,
               "each finding is a figure");

fb_status fb_logbook_open(const fb_scenario *scenario, double opens_at, fb_arena *arena,
                          fb_logbook *logbook, fb_error *err)
{
    const int windings = scenario->machine->winding_count;
    const double carrier = scenario->netlist.driver.period;
    const double wanted = isinf(carrier)  ? MOST_ROWS
                          : carrier > 0.0 ? ROWS_PER_CARRIER * scenario->period / carrier
                                          : 0.0;
    int rows = FEWEST_ROWS;
    while (rows < wanted && rows < MOST_ROWS)
        rows *= 2;
    *logbook = (fb_logbook){
        .duty = {.count = rows,
                 .current = fb_new_matrix(arena, rows, windings),
                 .extreme_count = FB_LOGGED_DIRECTIONS,
                 .extreme_angle = fb_new_vector(arena, FB_LOGGED_DIRECTIONS),
                 .extreme_current = fb_new_matrix(arena, FB_LOGGED_DIRECTIONS, windings)},
        .opens_at = opens_at,
    };
    for (int k = 0; k < FB_LOGGED_DIRECTIONS; k++)
        logbook->reach[k] = -INFINITY;
    return fb_arena_check(arena, err);
}

/* The magnets' linkage and its slope weigh the currents into a d and a q part. */
void fb_logbook_note(fb_logbook *logbook, int n, double angle, const double *no_load,
                     const double *no_load_slope, const double *current)
{
    double direct = fb_dot(n, no_load, current), quadrature = fb_dot(n, no_load_slope, current);
    const double cosine = cos(FB_TURN / FB_LOGGED_DIRECTIONS),
                 sine = sin(FB_TURN / FB_LOGGED_DIRECTIONS);
    for (int k = 0; k < FB_LOGGED_DIRECTIONS; k++) {
        if (direct > logbook->reach[k]) {
            logbook->reach[k] = direct;
            logbook->duty.extreme_angle[k] = angle;
            fb_copy(n, current, &logbook->duty.extreme_current[k * n]);
        }
        const double turned = direct * cosine + quadrature * sine;
        quadrature = quadrature * cosine - direct * sine;
        direct = turned;
    }
}

/* `later` sixths of a period on, each winding has the current that its image has now, reversed so
 * often. */
static void fill_row(fb_logbook *logbook, const fb_plant *plant, long row, int later)
{
    const int n = plant->setup.machine->winding_count;
    double *current = &logbook->duty.current[(row & (logbook->duty.count - 1)) * n];
    for (int w = 0; w < n; w++) {
        int source = w;
        for (int k = 0; k < later; k++)
            source += plant->setup.netlist->elements[source].image;
        current[w] = (later % 2 ? -1.0 : 1.0) * plant->circuit.flow.current[source];
    }
}

/* Each row is overwritten whenever θ passes it, so that the table always holds the last turn. */
void fb_logbook_step(fb_logbook *logbook, fb_engine *engine, fb_step step)
{
    const fb_plant *plant = &engine->plant;
    const int rows = logbook->duty.count, n = plant->setup.machine->winding_count;
    fb_engine_glance(engine, step.to, false);
    fb_logbook_note(logbook, n, plant->angle, plant->gauge.no_load, plant->gauge.no_load_slope,
                    plant->circuit.flow.current);
    if (plant->time < logbook->opens_at)
        return;
    const double last = plant->angle * rows / FB_TURN;
    fb_engine_glance(engine, step.from, false);
    const double first = plant->angle * rows / FB_TURN;
    const long seam = last >= first ? (long)floor(last) : (long)ceil(last) - 1;
    logbook->duty.seam = (int)(seam & (rows - 1));
    const double slack = logbook->duty.periodic ? ROUNDING : 0.0;
    for (int later = 0; later < (logbook->sixth ? 6 : 1) && first != last; later++) {
        const double ahead = later * rows / 6.0, end = fb_max(first, last) + ahead + slack;
        for (long row = (long)ceil(fb_min(first, last) + ahead - slack); (double)row <= end;
             row++) {
            const double share = ((double)row - ahead - first) / (last - first);
            fb_engine_glance(
                engine, fb_clamp(step.from + share * (step.to - step.from), step.from, step.to),
                false);
            fill_row(logbook, plant, row, later);
        }
    }
}

/* The further losses come out of the shaft: a generator takes more from it, and a motor gives less.
 */
static double efficiency(const fb_totals *period, double further, const double *figure)
{
    const double electrical = period->integral[FB_METER_POWER + FB_ROLE_LOAD] / period->duration;
    const double losses = figure[FB_FIG_COPPER_LOSS] + figure[FB_FIG_CABLE_LOSS] +
                          figure[FB_FIG_SWITCH_LOSS] + figure[FB_FIG_FAULT_LOSS] + further;
    const double useful = fb_max(electrical >= 0.0 ? electrical : -electrical - losses, 0.0);
    return useful + losses > 0.0 ? useful / (useful + losses) : NAN;
}

fb_status fb_logbook_analyse(fb_logbook *logbook, const fb_scenario *scenario,
                             const fb_totals *period, double speed, const fb_observer *observer,
                             fb_arena *arena, fb_summary *summary, fb_error *err)
{
    fb_duty *duty = &logbook->duty;
    const bool has_turn = period->duration > 0.0 && scenario->shaft.kind != FB_SHAFT_STROKED;
    duty->count = has_turn ? duty->count : 0;
    duty->speed = has_turn ? period->turned / period->duration : speed;
    duty->copper_loss = summary->figure[FB_FIG_COPPER_LOSS];
    fb_inquiry inquiry = {.machine = scenario->machine,
                          .duty = duty,
                          .cooling = scenario->cooling,
                          .bearings = scenario->bearings,
                          .arena = arena,
                          .context = observer->context,
                          .note = observer->note};
    FB_TRY(fb_analyse(scenario->analyses, &inquiry, err));
    fb_copy(FB_FINDINGS, inquiry.finding, &summary->figure[FB_FIG_WINDING_EDDY_LOSS]);
    if (has_turn && scenario->machine->anatomy &&
        (scenario->analyses[FB_LOSSES] || scenario->analyses[FB_THERMAL]))
        summary->figure[FB_FIG_EFFICIENCY] =
            efficiency(period, fb_further_losses(&inquiry), summary->figure);
    return FB_OK;
}
