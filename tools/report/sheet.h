/* sheet.h: what there is to show of a result: panels of series, tables and notes.
 *
 * The picture and the page both draw this one description. It is built in SI, and sheet_finish
 * turns it into the units that are shown. If memory runs out the builders give NULL, which the
 * others accept, and sheet_finish fails. Texts are kept as pointers. */
#ifndef FB_SHEET_H
#define FB_SHEET_H

#include "base/arena.h"

/* The first three are lines over a rising or falling x, which may be thinned. */
typedef enum mark {
    MARK_LINE,
    MARK_DASHES,
    MARK_DOTS,    /* joined by a line */
    MARK_BARS,    /* at whole x; a panel's series stand side by side */
    MARK_SPANS,   /* thick strokes along x */
    MARK_AREAS,   /* filled polygons */
    MARK_PATHS,   /* thin lines in any direction, such as contours */
    MARK_SCATTER, /* small dots in any order */
    MARK_BEADS,   /* a few large ones */
    MARK_RINGS    /* round the points that matter most */
} mark;

typedef struct series {
    const char *name; /* NULL for a panel's only series */
    mark mark;
    unsigned colour; /* 0xRRGGBB */
    double *x, *y;   /* a NaN ends a stroke or a polygon */
    size_t count;
    bool unlisted; /* in the read-out, but not in the legend */
    struct series *next;
} series;

typedef struct axis {
    const char *title;
    const char *units; /* as in result files; "%" shows a fraction in per cent; NULL for none */
    bool logarithmic;
    const char *const *labels; /* for the values 0, 1, … in place of numbers */
    int label_count;
    bool inset;         /* long labels of y: they stand inside the frame, each above its value */
    double least, most; /* set by sheet_finish */
} axis;

typedef struct panel {
    const char *key; /* for --panels */
    const char *title;
    axis x, y;
    bool true_shape; /* a unit of x is as long as one of y */
    bool linked;     /* zooms along x together with the other linked panels */
    series *series;
    int part; /* set by sheet_add_panel */
    struct panel *next;
} panel;

typedef enum tone { TONE_PLAIN, TONE_GOOD, TONE_NOTABLE, TONE_BAD } tone;

typedef struct table {
    const char *title;
    const char *const *headings; /* NULL for pairs of a name and a value */
    const char **cells;          /* row by row */
    int columns, rows;
    bool worded; /* it is shown whole, and its first and last columns are words that may wrap */
    tone *tones; /* of each row */
    int part;    /* set by sheet_add_table */
    struct table *next;
} table;

enum { MOST_PARTS = 3 };

typedef struct sheet {
    fb_arena *arena;
    const char *title, *kind;
    const char *verdict; /* the answer in a sentence or two, or NULL */
    tone verdict_tone;
    const char *notes;         /* a line for each */
    const char *input, *study; /* YAML; the study may be NULL */
    const char *part_titles[MOST_PARTS];
    int last_part;
    panel *panels;
    table *tables;
} sheet;

enum { COLOUR_INK = 0x1f2933, COLOUR_FAINT = 0x66717e, COLOUR_GRID = 0xe4e7eb };
enum { PALETTE_SIZE = 7 };

/* Colours that the colour-blind can tell apart: a few unordered ones, and a ramp from 0 to 1. */
unsigned palette_colour(int index);
unsigned ramp_colour(double share);

panel *sheet_add_panel(sheet *to, panel described);
table *sheet_add_table(sheet *to, table described); /* with room for its cells and tones */
void sheet_add_note(sheet *to, const char *note);

/* A page shows each part's tables and then its panels. What is added from now on is in a new one,
 * whose title may be NULL. */
void sheet_begin_part(sheet *to, const char *title);

/* Copies the points, and thins a long line. One without a finite point is left out. */
void sheet_add_series(sheet *to, panel *within, series described);

/* Keeps at most `most` points of a line, in place: the lowest and highest of each stretch, and the
 * two ends. Returns their number. */
size_t thin_line(double *x, double *y, size_t count, size_t most);

/* Drops the empty panels, chooses ranges and units, and scales the points to them. */
fb_status sheet_finish(sheet *self, fb_error *err);

#endif
