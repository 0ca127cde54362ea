/* SVG, written directly so that its text stays text. */
#include "tools/report/draw/canvas.h"
#include "tools/report/markup.h"

#include <math.h>

static void path(canvas *self, const double *x, const double *y, size_t count, pen with)
{
    fprintf(self->file, "<path stroke=\"#%06x\" stroke-width=\"%g\"", with.colour, with.width);
    if (with.filled)
        fprintf(self->file, " fill=\"#%06x\"", with.colour);
    if (with.round)
        fputs(" stroke-linecap=\"round\"", self->file);
    if (with.dashed)
        fprintf(self->file, " stroke-dasharray=\"%d %d\"", DASH_LENGTH, DASH_GAP);
    fputs(" d=\"", self->file);
    bool down = false;
    for (size_t k = 0; k < count; k++) {
        const bool finite = isfinite(x[k] + y[k]);
        if (finite)
            fprintf(self->file, "%c%.1f %.1f", down ? 'L' : 'M', x[k], y[k]);
        down = finite;
    }
    fputs("\"/>\n", self->file);
}

static void text(canvas *self, double x, double y, const char *words, lettering with)
{
    static const char *const anchors[] = {"start", "middle", "end"};
    fprintf(self->file,
            "<text transform=\"translate(%.1f %.1f)%s\" fill=\"#%06x\" font-size=\"%g\" "
            "text-anchor=\"%s\"%s>",
            x, y, with.upright ? " rotate(-90)" : "", with.colour, with.size,
            anchors[(int)(2.0 * with.anchor)], with.bold ? " font-weight=\"bold\"" : "");
    put_markup_text(self->file, words);
    fputs("</text>\n", self->file);
}

static void clip(canvas *self, const box *to)
{
    if (!to) {
        fputs("</g>\n", self->file);
        return;
    }
    fprintf(self->file,
            "<clipPath id=\"at-%.0f-%.0f\"><rect x=\"%g\" y=\"%g\" width=\"%g\" height=\"%g\"/>"
            "</clipPath><g clip-path=\"url(#at-%.0f-%.0f)\">\n",
            to->left, to->top, to->left, to->top, to->width, to->height, to->left, to->top);
}

static fb_status finish(canvas *self, fb_error *err)
{
    (void)err;
    fputs("</svg>\n", self->file);
    return FB_OK;
}

fb_status open_svg(FILE *file, int width, int height, canvas *made, fb_error *err)
{
    (void)err;
    *made = (canvas){.file = file, .path = path, .text = text, .clip = clip, .finish = finish};
    fprintf(file,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "viewBox=\"0 0 %d %d\" fill=\"none\" stroke-linejoin=\"round\" "
            "font-family=\"DejaVu Sans, Verdana, sans-serif\">\n",
            width, height, width, height);
    return FB_OK;
}
