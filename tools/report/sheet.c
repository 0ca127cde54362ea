#include "tools/report/sheet.h"

#include "base/numbers.h"
#include "tools/report/units.h"

#include <math.h>
#include <string.h>

enum { MOST_LINE_POINTS = 12000 };

static const double MARGIN = 0.06;

/* A range narrower than this share of its values is rounding error. */
static const double FLAT = 1e-6;

unsigned palette_colour(int index)
{
    /* Okabe and Ito's set, without its yellow, which is faint on white. */
    static const unsigned colours[PALETTE_SIZE] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                                   0xe69f00, 0x56b4e9, 0x000000};
    return colours[index % PALETTE_SIZE];
}

unsigned ramp_colour(double share)
{
    /* Lightness rises all the way, so that the order survives any kind of colour vision. */
    static const unsigned stops[] = {0x2b1a5e, 0x1f6f9f, 0x2fae8a, 0xd9c520};
    const double place = fb_clamp(share, 0.0, 1.0) * (FB_COUNT(stops) - 1);
    const int k = (int)fb_min(place, FB_COUNT(stops) - 2);
    unsigned colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        const double from = stops[k] >> shift & 0xff, to = stops[k + 1] >> shift & 0xff;
        colour |= (unsigned)lround(from + (place - k) * (to - from)) << shift;
    }
    return colour;
}

panel *sheet_add_panel(sheet *to, panel described)
{
    panel **end = &to->panels;
    while (*end)
        end = &(*end)->next;
    described.part = to->last_part;
    *end = FB_NEW(to->arena, panel, 1);
    if (*end)
        **end = described;
    return *end;
}

table *sheet_add_table(sheet *to, table described)
{
    table **end = &to->tables;
    while (*end)
        end = &(*end)->next;
    described.cells = FB_NEW(to->arena, const char *, described.rows *described.columns);
    described.tones = FB_NEW(to->arena, tone, described.rows);
    described.part = to->last_part;
    *end = described.cells && described.tones ? FB_NEW(to->arena, table, 1) : NULL;
    if (*end)
        **end = described;
    return *end;
}

void sheet_add_note(sheet *to, const char *note)
{
    if (note && *note)
        to->notes = fb_arena_print(to->arena, "%s%s\n", to->notes ? to->notes : "", note);
}

void sheet_begin_part(sheet *to, const char *title)
{
    if (to->last_part + 1 < MOST_PARTS)
        to->part_titles[++to->last_part] = title;
}

size_t thin_line(double *x, double *y, size_t count, size_t most)
{
    if (count <= most)
        return count;
    const size_t stretches = (most - 2) / 2, length = (count - 2 + stretches - 1) / stretches;
    size_t kept = 1;
    for (size_t start = 1; start < count - 1; start += length) {
        size_t low = start, high = start;
        for (size_t k = start; k < start + length && k < count - 1; k++) {
            low = y[k] < y[low] || isnan(y[low]) ? k : low;
            high = y[k] > y[high] || isnan(y[high]) ? k : high;
        }
        const size_t ordered[] = {low < high ? low : high, low < high ? high : low};
        for (int k = low == high; k < 2; k++, kept++) {
            x[kept] = x[ordered[k]];
            y[kept] = y[ordered[k]];
        }
    }
    x[kept] = x[count - 1];
    y[kept] = y[count - 1];
    return kept + 1;
}

void sheet_add_series(sheet *to, panel *within, series described)
{
    size_t k = 0;
    while (k < described.count && !(isfinite(described.x[k]) && isfinite(described.y[k])))
        k++;
    if (!within || k == described.count)
        return;
    series *made = FB_NEW(to->arena, series, 1);
    double *points = FB_NEW(to->arena, double, 2 * described.count);
    if (!made || !points)
        return;
    *made = described;
    made->x = memcpy(points, described.x, described.count * sizeof *points);
    made->y = memcpy(points + described.count, described.y, described.count * sizeof *points);
    if (made->mark <= MARK_DOTS)
        made->count = thin_line(made->x, made->y, made->count, MOST_LINE_POINTS);
    series **end = &within->series;
    while (*end)
        end = &(*end)->next;
    *end = made;
}

static void find_extent(const panel *of, axis *along)
{
    along->least = INFINITY;
    along->most = -INFINITY;
    for (const series *each = of->series; each; each = each->next)
        for (size_t k = 0; k < each->count; k++) {
            const double value = along == &of->x ? each->x[k] : each->y[k];
            if (isfinite(each->x[k]) && isfinite(each->y[k])) {
                along->least = fb_min(along->least, value);
                along->most = fb_max(along->most, value);
            }
        }
    along->logarithmic = along->logarithmic && along->least > 0.0 && along->most > along->least;
}

static void widen(axis *along, double below, double above)
{
    along->least -= below;
    along->most += above;
}

static bool has_dots(const panel *of)
{
    const series *each = of->series;
    while (each && each->mark != MARK_DOTS && each->mark < MARK_SCATTER)
        each = each->next;
    return each != NULL;
}

static void add_margins(const panel *of, axis *along)
{
    const bool is_x = along == &of->x, bars = of->series->mark == MARK_BARS;
    const double span = along->most - along->least;
    const double size = fb_max(fabs(along->least), fabs(along->most));
    if (along->labels) {
        along->least = -0.6;
        along->most = along->label_count - (along->inset ? 0.1 : 0.4);
    } else if (along->logarithmic) {
        const double factor = pow(along->most / along->least, MARGIN / 2.0);
        along->least /= factor;
        along->most *= factor;
    } else if (bars && is_x) {
        widen(along, 0.7, 0.7);
    } else if (size == 0.0) {
        widen(along, bars ? 0.0 : 1.0, 1.0);
    } else if (bars) {
        along->least = fb_min(0.0, along->least * (1.0 + MARGIN));
        along->most = fb_max(0.0, along->most * (1.0 + MARGIN));
    } else if (span <= FLAT * size && !(is_x && span > 0.0)) {
        widen(along, MARGIN * size, MARGIN * size);
    } else if (!of->true_shape && (!is_x || has_dots(of))) {
        const double margin = (is_x ? MARGIN / 2.0 : MARGIN) * span;
        widen(along, margin, margin);
    }
}

static void show_in(const panel *of, axis *along, shown_unit unit, fb_arena *arena)
{
    for (series *each = of->series; each; each = each->next)
        for (size_t k = 0; k < each->count; k++)
            (along == &of->x ? each->x : each->y)[k] *= unit.factor;
    along->least *= unit.factor;
    along->most *= unit.factor;
    along->units = fb_arena_print(arena, "%s", unit.symbol);
    along->title = along->title ? along->title : "";
}

static shown_unit unit_of(const axis *along)
{
    return unit_for(along->units,
                    along->logarithmic ? 1.0 : fb_max(fabs(along->least), fabs(along->most)));
}

fb_status sheet_finish(sheet *self, fb_error *err)
{
    for (panel **link = &self->panels; *link;)
        if ((*link)->series)
            link = &(*link)->next;
        else
            *link = (*link)->next;
    double first = INFINITY, last = -INFINITY;
    for (panel *each = self->panels; each; each = each->next) {
        find_extent(each, &each->x);
        find_extent(each, &each->y);
        first = each->linked ? fb_min(first, each->x.least) : first;
        last = each->linked ? fb_max(last, each->x.most) : last;
    }
    for (panel *each = self->panels; each; each = each->next) {
        each->x.least = each->linked ? first : each->x.least;
        each->x.most = each->linked ? last : each->x.most;
        add_margins(each, &each->x);
        add_margins(each, &each->y);
        const shown_unit across = unit_of(&each->x);
        show_in(each, &each->y, each->true_shape ? across : unit_of(&each->y), self->arena);
        show_in(each, &each->x, across, self->arena);
    }
    return fb_arena_check(self->arena, err);
}
