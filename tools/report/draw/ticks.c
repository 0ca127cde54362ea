#include "tools/report/draw/ticks.h"

#include "base/numbers.h"

#include <math.h>

static void add(ticks *to, const axis *along, double value, const char *text)
{
    if (text && to->count < MOST_TICKS && value >= along->least && value <= along->most) {
        to->value[to->count] = value;
        to->text[to->count++] = text;
    }
}

/* 1, 2 or 5 times a power of ten. */
static double round_step(double rough)
{
    const double power = pow(10.0, floor(log10(rough))), lead = rough / power;
    return power * (lead > 7.0 ? 10.0 : lead > 3.2 ? 5.0 : lead > 1.4 ? 2.0 : 1.0);
}

ticks ticks_along(const axis *along, int wanted, double least_step, fb_arena *arena)
{
    ticks made = {0};
    const double decades = along->logarithmic ? log10(along->most / along->least) : 0.0;
    if (along->labels) {
        for (int k = 0; k < along->label_count; k += 1 + (along->label_count - 1) / (2 * wanted))
            add(&made, along, k, along->labels[k]);
    } else if (decades >= 1.0) {
        static const double leads[] = {1.0, 2.0, 5.0};
        const double first = floor(log10(along->least)), stride = ceil(decades / wanted);
        for (int k = 0; k < MOST_TICKS; k++)
            for (int lead = 0; lead < (decades < 3.0 ? FB_COUNT(leads) : 1); lead++) {
                const double value = leads[lead] * pow(10.0, first + k * stride);
                add(&made, along, value, fb_arena_print(arena, "%.10g", value));
            }
    } else {
        const double step = fb_max(least_step, round_step((along->most - along->least) / wanted));
        for (int k = 0; k < MOST_TICKS; k++) {
            const double value = (ceil(along->least / step) + k) * step + 0.0;
            add(&made, along, value, fb_arena_print(arena, "%.10g", value));
        }
    }
    return made;
}

double share_along(const axis *along, double value)
{
    return along->logarithmic ? log(value / along->least) / log(along->most / along->least)
                              : (value - along->least) / (along->most - along->least);
}
