/* canvas.h: the few strokes that a picture is made of, in pixels from its top left corner. */
#ifndef FB_CANVAS_H
#define FB_CANVAS_H

#include "base/error.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct box {
    double left, top, width, height;
} box;

typedef struct pen {
    unsigned colour;
    double width;
    bool dashed, filled;
    bool round; /* at its ends, so that a stroke of no length is a dot */
} pen;

typedef struct lettering {
    unsigned colour;
    double size;
    double anchor; /* 0, 0.5 or 1: the text starts, is centred or ends at its point */
    bool bold, upright;
} lettering;

enum { DASH_LENGTH = 6, DASH_GAP = 4 };

typedef struct canvas canvas;
struct canvas {
    FILE *file;
    void *state;
    /* A NaN ends a stroke or a polygon. */
    void (*path)(canvas *self, const double *x, const double *y, size_t count, pen with);
    /* `text` is valid UTF-8, and `y` its baseline. */
    void (*text)(canvas *self, double x, double y, const char *text, lettering with);
    /* Holds until the next call, which must be with NULL. */
    void (*clip)(canvas *self, const box *to);
    /* Completes the file's contents and releases the state. */
    fb_status (*finish)(canvas *self, fb_error *err);
};

typedef fb_status canvas_opener(FILE *file, int width, int height, canvas *made, fb_error *err);

canvas_opener open_svg, open_png;

#endif
