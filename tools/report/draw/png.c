/* PNG, through cairo, which is loaded only now so that no other command waits for it. */
#include "base/numbers.h"
#include "tools/report/draw/canvas.h"

#include <cairo.h>
#include <dlfcn.h>
#include <math.h>
#include <stdlib.h>

static const double PIXELS_PER_UNIT = 1.5;

/* clang-format off */
#define CAIRO_FUNCTIONS(F)                                                                         \
    F(image_surface_create) F(surface_write_to_png_stream) F(surface_destroy) F(create) F(destroy) \
    F(status) F(status_to_string) F(save) F(restore) F(scale) F(rotate) F(move_to) F(rel_move_to)  \
    F(line_to) F(rectangle) F(new_path) F(clip) F(reset_clip) F(stroke) F(fill_preserve)           \
    F(set_source_rgb) F(set_line_width) F(set_line_join) F(set_dash) F(select_font_face)           \
    F(set_font_size) F(text_extents) F(show_text) F(debug_reset_static_data) F(set_line_cap)
/* clang-format on */

typedef struct cairo {
#define DECLARE(name) __typeof__(cairo_##name) *(name);
    CAIRO_FUNCTIONS(DECLARE)
    void (*release_fonts)(void);
    cairo_surface_t *surface;
    cairo_t *context;
} cairo;

static bool load(cairo *c)
{
    void *library = dlopen("libcairo.so.2", RTLD_LAZY);
    bool complete = library != NULL;
#define LOAD(name) complete = complete && (*(void **)&c->name = dlsym(library, "cairo_" #name));
    CAIRO_FUNCTIONS(LOAD)
    if (complete)
        *(void **)&c->release_fonts = dlsym(library, "FcFini");
    return complete;
}

static void set_colour(const cairo *c, unsigned colour)
{
    c->set_source_rgb(c->context, (colour >> 16) / 255.0, (colour >> 8 & 0xff) / 255.0,
                      (colour & 0xff) / 255.0);
}

static void path(canvas *self, const double *x, const double *y, size_t count, pen with)
{
    const cairo *c = self->state;
    c->new_path(c->context);
    bool down = false;
    for (size_t k = 0; k < count; k++) {
        const bool finite = isfinite(x[k] + y[k]);
        if (finite)
            (down ? c->line_to : c->move_to)(c->context, x[k], y[k]);
        down = finite;
    }
    set_colour(c, with.colour);
    c->set_line_width(c->context, with.width);
    c->set_line_cap(c->context, with.round ? CAIRO_LINE_CAP_ROUND : CAIRO_LINE_CAP_BUTT);
    c->set_dash(c->context, (const double[]){DASH_LENGTH, DASH_GAP}, with.dashed ? 2 : 0, 0.0);
    if (with.filled)
        c->fill_preserve(c->context);
    c->stroke(c->context);
}

static void text(canvas *self, double x, double y, const char *words, lettering with)
{
    const cairo *c = self->state;
    c->save(c->context);
    c->select_font_face(c->context, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                        with.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    c->set_font_size(c->context, with.size);
    set_colour(c, with.colour);
    c->move_to(c->context, x, y);
    c->rotate(c->context, with.upright ? -FB_PI / 2.0 : 0.0);
    cairo_text_extents_t extents;
    c->text_extents(c->context, words, &extents);
    c->rel_move_to(c->context, -with.anchor * extents.x_advance, 0.0);
    c->show_text(c->context, words);
    c->restore(c->context);
}

static void clip(canvas *self, const box *to)
{
    const cairo *c = self->state;
    c->reset_clip(c->context);
    if (!to)
        return;
    c->new_path(c->context);
    c->rectangle(c->context, to->left, to->top, to->width, to->height);
    c->clip(c->context);
}

static cairo_status_t put_bytes(void *file, const unsigned char *bytes, unsigned count)
{
    return fwrite(bytes, 1, count, file) == count ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_WRITE_ERROR;
}

static fb_status finish(canvas *self, fb_error *err)
{
    cairo *c = self->state;
    cairo_status_t drawn = c->status(c->context);
    if (drawn == CAIRO_STATUS_SUCCESS)
        drawn = c->surface_write_to_png_stream(c->surface, put_bytes, self->file);
    const fb_status status =
        drawn == CAIRO_STATUS_SUCCESS
            ? FB_OK
            : fb_fail(err, FB_FAILED, "cannot draw the PNG: %s", c->status_to_string(drawn));
    c->destroy(c->context);
    c->surface_destroy(c->surface);
    /* The font caches would otherwise count as leaks. */
    c->debug_reset_static_data();
    if (c->release_fonts)
        c->release_fonts();
    free(c);
    return status;
}

fb_status open_png(FILE *file, int width, int height, canvas *made, fb_error *err)
{
    cairo *c = calloc(1, sizeof *c);
    if (!c)
        return fb_fail(err, FB_FAILED, "out of memory");
    if (!load(c)) {
        free(c);
        return fb_fail(err, FB_FAILED,
                       "a PNG needs cairo (%s); install libcairo2, or ask for an SVG", dlerror());
    }
    c->surface = c->image_surface_create(CAIRO_FORMAT_RGB24, (int)(PIXELS_PER_UNIT * width),
                                         (int)(PIXELS_PER_UNIT * height));
    c->context = c->create(c->surface);
    c->scale(c->context, PIXELS_PER_UNIT, PIXELS_PER_UNIT);
    c->set_line_join(c->context, CAIRO_LINE_JOIN_ROUND);
    *made = (canvas){file, c, path, text, clip, finish};
    return FB_OK;
}
