#include "sim/phasor/waves.h"

#include "base/dense.h"
#include "base/numbers.h"
#include "base/search.h"
#include "models/anatomy.h"

#include <math.h>

enum { LINE = FB_PHASES, COGGING = FB_PHASES, CHANNELS, PANELS_PER_WAVE = 8 };

/* With so many panels to its shortest wave, no crest rises above its nearest sample by more than
 * this share of the whole range: 1 − cos(π/8), by Bernstein's inequality. */
static const double HIDDEN = 0.08;

typedef struct instant {
    double value[CHANNELS], slope[CHANNELS], curvature[CHANNELS];
} instant;

static instant instant_of(const fb_series *series, double complex turn)
{
    instant at;
    fb_series_along(series, creal(turn), cimag(turn), at.value, at.slope, at.curvature);
    return at;
}

fb_status fb_waves_of(const fb_balance *balance, fb_arena *arena, fb_waves *waves, fb_error *err)
{
    const double complex third = fb_turn_by(FB_TURN / FB_PHASES), lag[] = {1.0, conj(third), third};
    const double complex to_line[] = {0.0, balance->to_line, conj(balance->to_line)};
    fb_series *series = &waves->current;
    waves->balance = balance;
    FB_TRY(fb_series_create(CHANNELS, balance->highest, arena, series, err));
    series->terms = 0;
    for (int order = 1; order <= balance->highest; order++) {
        const double complex current = balance->of_order[order].current;
        if (current == 0.0)
            continue;
        for (int c = 0; c < CHANNELS; c++) {
            const double complex own =
                current * (c == LINE ? to_line[order % FB_PHASES] : lag[order * c % FB_PHASES]);
            series->cosine[series->terms * CHANNELS + c] = creal(own);
            series->sine[series->terms * CHANNELS + c] = -cimag(own);
        }
        series->order[series->terms++] = order;
    }
    return FB_OK;
}

static int highest_order(const fb_series *series)
{
    return series->terms ? series->order[series->terms - 1] : 1;
}

static double line_current_at(void *context, double angle)
{
    return instant_of(&((const fb_waves *)context)->current, fb_turn_by(angle)).value[LINE];
}

/* The magnets' part, and that of saliency: 3/2 (L_d − L_q) i_d i_q. */
static double torque_at(void *context, double angle)
{
    const fb_waves *waves = context;
    const fb_machine *machine = waves->balance->scenario->machine;
    const double complex turn = fb_turn_by(angle);
    const instant magnets = instant_of(&machine->no_load, turn),
                  currents = instant_of(&waves->current, turn);
    const double *i = currents.value;
    const double complex dq =
        ((2 * i[0] - i[1] - i[2]) / 3 + I * ((i[1] - i[2]) / sqrt(3.0))) * conj(turn);
    return machine->angle_per_travel *
           (magnets.value[COGGING] + fb_dot(FB_PHASES, magnets.slope, i) +
            3 * waves->balance->saliency * creal(dq) * cimag(dq));
}

typedef struct signed_curve {
    fb_function *curve;
    fb_waves *waves;
    double sign;
} signed_curve;

static double signed_value(void *context, double angle)
{
    const signed_curve *c = context;
    return c->sign * c->curve(c->waves, angle);
}

/* Of a curve that repeats after `span`. Each dip that may be the deepest is searched. */
static double least_of(signed_curve c, double span, int highest)
{
    const int panels = (int)ceil(PANELS_PER_WAVE * highest * span / FB_TURN);
    const double width = span / panels;
    double least = INFINITY, most = -INFINITY;
    for (int k = 0; k < panels; k++) {
        const double value = signed_value(&c, k * width);
        least = fb_min(least, value);
        most = fb_max(most, value);
    }
    const double low = least + HIDDEN * (most - least);
    double before = signed_value(&c, -width), here = signed_value(&c, 0.0);
    for (int k = 0; k < panels; k++) {
        const double from = (k - 1) * width, to = (k + 1) * width, after = signed_value(&c, to);
        if (here < low && here <= before && here <= after)
            least = fb_min(least, fb_search_least(signed_value, &c, from, to, -INFINITY).y);
        before = here;
        here = after;
    }
    return least;
}

static fb_range_seen range_of(fb_function *curve, fb_waves *waves, double span, int highest)
{
    return (fb_range_seen){least_of((signed_curve){curve, waves, 1.0}, span, highest),
                           -least_of((signed_curve){curve, waves, -1.0}, span, highest)};
}

fb_range_seen fb_waves_line_current(fb_waves *waves)
{
    return range_of(line_current_at, waves, FB_TURN, highest_order(&waves->current));
}

fb_range_seen fb_waves_torque(fb_waves *waves)
{
    return range_of(torque_at, waves, FB_TURN / FB_PHASES,
                    waves->balance->highest + highest_order(&waves->current) + 2);
}

void fb_waves_log(const fb_waves *waves, fb_logbook *logbook)
{
    const fb_scenario *scenario = waves->balance->scenario;
    const bool needs_extremes =
        scenario->analyses[FB_FORCES] || scenario->analyses[FB_DEMAGNETISATION];
    const int rows = logbook->duty.count;
    logbook->duty.periodic = true;
    logbook->duty.harmonics = &waves->current;
    const fb_anatomy *anatomy = scenario->machine->anatomy;
    if (!needs_extremes && !(anatomy && anatomy->fields))
        return; /* the analytic model's losses take the harmonics alone */
    const double complex step = fb_turn_by(FB_TURN / rows);
    double complex turn = 1.0;
    for (int row = 0; row < rows; row++, turn *= step) {
        const instant currents = instant_of(&waves->current, turn);
        fb_copy(FB_PHASES, currents.value, &logbook->duty.current[row * FB_PHASES]);
        if (!needs_extremes)
            continue;
        const instant magnets = instant_of(&scenario->machine->no_load, turn);
        fb_logbook_note(logbook, FB_PHASES, FB_TURN * row / rows, magnets.value, magnets.slope,
                        currents.value);
    }
}
