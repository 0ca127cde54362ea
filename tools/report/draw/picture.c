#include "tools/report/draw/picture.h"

#include "base/numbers.h"
#include "base/text.h"
#include "tools/report/draw/ticks.h"

#include <math.h>
#include <string.h>

enum { PANEL_WIDTH = 580, PANEL_HEIGHT = 320, HEADING_HEIGHT = 50, BORDER = 14 };
enum { LEFT = 68, RIGHT = 22, BOTTOM = 54, LINE_HEIGHT = 17, KEY_WIDTH = 20 };
enum { MOST_LEGEND_ROWS = 4, MOST_NAME_LETTERS = 60, MOST_DOTS = 60, RING_CORNERS = 24 };
enum { MOST_DRAWN_POINTS = 4 * PANEL_WIDTH };

static const double LETTER_WIDTH = 0.6; /* over the font's size, on average */
static const lettering SMALL = {.colour = COLOUR_FAINT, .size = 11.0};
static const lettering INSET = {.colour = COLOUR_INK, .size = 11.0};
static const lettering PLAIN = {.colour = COLOUR_INK, .size = 12.0};

typedef struct easel {
    canvas *canvas;
    fb_arena *arena;
    panel shown;
    box cell, frame;
} easel;

static bool starts_letter(char byte)
{
    return (byte & 0xc0) != 0x80;
}

static double text_width(const char *text, lettering with)
{
    int letters = 0;
    for (; *text; text++)
        letters += starts_letter(*text);
    return fb_min(letters, MOST_NAME_LETTERS) * LETTER_WIDTH * with.size;
}

/* Makes any bytes one line of valid text, cut short to about `room` pixels. */
static void put_text(const easel *e, double x, double y, const char *text, lettering with,
                     double room)
{
    char *line;
    if (!text || fb_text_decode(text, strlen(text), "", e->arena, &line, &(fb_error){""}) != FB_OK)
        return;
    int length = 0;
    for (long left = lround(room / (LETTER_WIDTH * with.size)); line[length]; length++) {
        if (starts_letter(line[length]) && left-- <= 0)
            break;
        if ((unsigned char)line[length] < ' ')
            line[length] = ' ';
    }
    const char *cut = fb_arena_print(e->arena, "%.*s%s", length, line, line[length] ? "…" : "");
    if (cut && *cut)
        e->canvas->text(e->canvas, x, y, cut, with);
}

static void put_line(const easel *e, double x0, double y0, double x1, double y1, pen with)
{
    e->canvas->path(e->canvas, (const double[]){x0, x1}, (const double[]){y0, y1}, 2, with);
}

static void put_box(const easel *e, box at, pen with)
{
    const double right = at.left + at.width, bottom = at.top + at.height;
    e->canvas->path(e->canvas, (const double[]){at.left, right, right, at.left, at.left},
                    (const double[]){at.top, at.top, bottom, bottom, at.top}, 5, with);
}

static pen dot_pen(const series *drawn)
{
    const double width = drawn->mark == MARK_SCATTER ? 3.6 : drawn->mark == MARK_BEADS ? 8.0 : 6.0;
    return (pen){drawn->colour, width, .round = true};
}

static void put_dot(const easel *e, double x, double y, const series *drawn)
{
    if (drawn->mark != MARK_RINGS) {
        put_line(e, x, y, x, y, dot_pen(drawn));
        return;
    }
    double xs[RING_CORNERS + 1], ys[RING_CORNERS + 1];
    for (int k = 0; k <= RING_CORNERS; k++) {
        xs[k] = x + 6.5 * cos(FB_TURN * k / RING_CORNERS);
        ys[k] = y + 6.5 * sin(FB_TURN * k / RING_CORNERS);
    }
    e->canvas->path(e->canvas, xs, ys, RING_CORNERS + 1, (pen){drawn->colour, 1.8, .round = true});
}

static double across(const easel *e, double x)
{
    return e->frame.left + e->frame.width * share_along(&e->shown.x, x);
}

static double down(const easel *e, double y)
{
    return e->frame.top + e->frame.height * (1.0 - share_along(&e->shown.y, y));
}

static pen pen_of(const series *drawn)
{
    const bool thin = drawn->mark == MARK_AREAS || drawn->mark == MARK_PATHS;
    return (pen){drawn->colour, thin ? 0.7 : 1.6, drawn->mark == MARK_DASHES,
                 .filled = drawn->mark == MARK_AREAS};
}

/* Returns the height at which the legend ends. */
static double draw_legend(const easel *e, double top)
{
    const double left = e->cell.left + LEFT, right = e->cell.left + e->cell.width - RIGHT;
    double x = right;
    int rows = 0;
    for (const series *each = e->shown.series; each; each = each->next) {
        if (!each->name || each->unlisted || (each == e->shown.series && !each->next))
            continue;
        const double width = text_width(each->name, SMALL);
        if (x + KEY_WIDTH + width > right) {
            if (rows == MOST_LEGEND_ROWS)
                break;
            rows++;
            x = left;
        }
        const double y = top + rows * LINE_HEIGHT;
        pen key = pen_of(each);
        key.width = each->mark == MARK_BARS || each->mark == MARK_AREAS ? 9.0 : 2.0;
        if (each->mark >= MARK_SCATTER)
            put_dot(e, x + KEY_WIDTH / 2.0, y - 4.0, each);
        else
            put_line(e, x, y - 4.0, x + KEY_WIDTH - 4.0, y - 4.0, key);
        put_text(e, x + KEY_WIDTH, y, each->name, SMALL, width);
        x += KEY_WIDTH + width + 12.0;
    }
    return top + fb_max(rows, 1) * LINE_HEIGHT;
}

/* Widens one range until a unit is as long on both axes. */
static void keep_true_shape(easel *e)
{
    axis *x = &e->shown.x, *y = &e->shown.y;
    const double per_pixel =
        fb_max((x->most - x->least) / e->frame.width, (y->most - y->least) / e->frame.height);
    x->least = (x->least + x->most - per_pixel * e->frame.width) / 2.0;
    x->most = x->least + per_pixel * e->frame.width;
    y->least = (y->least + y->most - per_pixel * e->frame.height) / 2.0;
    y->most = y->least + per_pixel * e->frame.height;
}

static const char *axis_title(const easel *e, const axis *along)
{
    return *along->units ? fb_arena_print(e->arena, "%s (%s)", along->title, along->units)
                         : along->title;
}

static void draw_axes(const easel *e)
{
    const box frame = e->frame;
    const double right = frame.left + frame.width, bottom = frame.top + frame.height;
    const pen grid = {.colour = COLOUR_GRID, .width = 1.0};
    lettering number = SMALL, title = PLAIN;
    const ticks x =
        ticks_along(&e->shown.x, 7, e->shown.series->mark == MARK_BARS ? 1.0 : 0.0, e->arena);
    number.anchor = title.anchor = 0.5;
    for (int k = 0; k < x.count; k++) {
        const double at = across(e, x.value[k]);
        put_line(e, at, frame.top, at, bottom, grid);
        put_text(e, at, bottom + 16.0, x.text[k], number,
                 e->shown.x.labels ? frame.width / x.count : frame.width);
    }
    const ticks y = ticks_along(&e->shown.y, e->shown.y.labels ? 8 : 5, 0.0, e->arena);
    number.anchor = 1.0;
    for (int k = 0; k < y.count; k++) {
        const double at = down(e, y.value[k]);
        put_line(e, frame.left, at, right, at, grid);
        if (e->shown.y.inset)
            put_text(e, frame.left + 8.0, at - 9.0, y.text[k], INSET, frame.width - 8.0);
        else
            put_text(e, frame.left - 6.0, at + 4.0, y.text[k], number, LEFT);
    }
    put_text(e, frame.left + frame.width / 2.0, bottom + 35.0, axis_title(e, &e->shown.x), title,
             frame.width);
    title.upright = true;
    put_text(e, e->cell.left + 14.0, frame.top + frame.height / 2.0, axis_title(e, &e->shown.y),
             title, e->cell.height);
}

static void draw_bars(const easel *e, const series *drawn)
{
    int place = 0, count = 0;
    for (const series *each = e->shown.series; each; each = each->next, count++)
        place = each == drawn ? count : place;
    const double width = 0.8 * (across(e, 1.0) - across(e, 0.0)) / count, foot = down(e, 0.0);
    for (size_t k = 0; k < drawn->count; k++) {
        if (!isfinite(drawn->x[k] + drawn->y[k]))
            continue;
        const double left = across(e, drawn->x[k]) + (place - count / 2.0) * width;
        put_box(e, (box){left, foot, width, down(e, drawn->y[k]) - foot},
                (pen){.colour = drawn->colour, .filled = true});
    }
}

static void draw_strokes(const easel *e, const series *drawn)
{
    size_t count = drawn->count;
    double *x = FB_NEW(e->arena, double, count), *y = FB_NEW(e->arena, double, count);
    if (!x || !y)
        return;
    for (size_t k = 0; k < count; k++) {
        x[k] = across(e, drawn->x[k]);
        y[k] = down(e, drawn->y[k]);
    }
    if (drawn->mark <= MARK_DOTS)
        count = thin_line(x, y, count, MOST_DRAWN_POINTS);
    pen with = pen_of(drawn);
    if (drawn->mark == MARK_SPANS)
        with.width = 0.6 * (down(e, 0.0) - down(e, 1.0));
    e->canvas->path(e->canvas, x, y, count, with);
    for (size_t k = 0; drawn->mark == MARK_DOTS && count <= MOST_DOTS && k < count; k++)
        put_dot(e, x[k], y[k], drawn);
}

/* All in one path, which keeps an SVG small. */
static void draw_scatter(const easel *e, const series *drawn)
{
    const size_t count = 3 * drawn->count;
    double *x = FB_NEW(e->arena, double, count), *y = FB_NEW(e->arena, double, count);
    if (!x || !y)
        return;
    for (size_t k = 0; k < count; k++) {
        x[k] = k % 3 == 2 ? NAN : across(e, drawn->x[k / 3]);
        y[k] = down(e, drawn->y[k / 3]);
    }
    e->canvas->path(e->canvas, x, y, count, dot_pen(drawn));
}

static void draw_series(const easel *e, const series *drawn)
{
    if (drawn->mark == MARK_BARS)
        draw_bars(e, drawn);
    else if (drawn->mark == MARK_SCATTER)
        draw_scatter(e, drawn);
    else if (drawn->mark < MARK_SCATTER)
        draw_strokes(e, drawn);
    else
        for (size_t k = 0; k < drawn->count; k++)
            put_dot(e, across(e, drawn->x[k]), down(e, drawn->y[k]), drawn);
}

static void draw_panel(easel *e)
{
    const box cell = e->cell;
    put_text(e, cell.left + LEFT, cell.top + 16.0, e->shown.title,
             (lettering){.colour = COLOUR_INK, .size = 13.0, .bold = true},
             cell.width - 1.8 * LEFT);
    const double top = draw_legend(e, cell.top + 17.0) + 8.0;
    e->frame = (box){cell.left + LEFT, top, cell.width - LEFT - RIGHT,
                     cell.top + cell.height - BOTTOM - top};
    if (e->shown.true_shape)
        keep_true_shape(e);
    draw_axes(e);
    e->canvas->clip(e->canvas, &e->frame);
    for (const series *each = e->shown.series; each; each = each->next)
        draw_series(e, each);
    e->canvas->clip(e->canvas, NULL);
    put_box(e, e->frame, (pen){.colour = COLOUR_FAINT, .width = 0.8});
}

fb_status draw_picture(const sheet *finished, canvas_opener *open, FILE *file, fb_error *err)
{
    int count = 0;
    for (const panel *each = finished->panels; each; each = each->next)
        count++;
    const int columns = count > 1 ? 2 : 1, rows = (count + columns - 1) / columns;
    const int top = HEADING_HEIGHT + (finished->verdict ? LINE_HEIGHT : 0);
    const int width = columns * PANEL_WIDTH + BORDER, height = top + rows * PANEL_HEIGHT;
    canvas surface;
    FB_TRY(open(file, width, height, &surface, err));
    easel e = {.canvas = &surface, .arena = finished->arena};
    put_box(&e, (box){0.0, 0.0, width, height}, (pen){.colour = 0xffffff, .filled = true});
    put_text(&e, BORDER + LEFT, 30.0, finished->title,
             (lettering){.colour = COLOUR_INK, .size = 17.0}, width - LEFT - RIGHT);
    put_text(&e, BORDER + LEFT, 50.0, finished->verdict, PLAIN, width - LEFT - RIGHT);
    int place = 0;
    for (const panel *each = finished->panels; each; each = each->next, place++) {
        const int row = place / columns, column = place % columns;
        e.shown = *each;
        e.cell = (box){BORDER + column * PANEL_WIDTH, top + row * PANEL_HEIGHT, PANEL_WIDTH,
                       PANEL_HEIGHT};
        draw_panel(&e);
    }
    FB_TRY(surface.finish(&surface, err));
    return fb_arena_check(finished->arena, err);
}
