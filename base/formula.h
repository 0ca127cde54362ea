/* formula.h: arithmetic as people write it, read once and then worked out for any values.
 *
 * It has + − * / ^, brackets and the usual functions. What a number or a name looks like is left
 * to a dialect. */
#ifndef FB_FORMULA_H
#define FB_FORMULA_H

#include "base/arena.h"

/* scale × values[slot] + offset, or just the offset if the scale is 0. */
typedef struct fb_operand {
    int slot;
    double scale, offset;
} fb_operand;

typedef struct fb_dialect {
    const void *context;
    /* Fills a zeroed operand and moves `at` past it, or leaves `at` if none begins there. A name
     * that stands for another formula passes `depth` on to fb_formula_read. */
    fb_status (*operand)(const void *context, const char **at, int depth, fb_operand *operand,
                         fb_error *err);
    const char *example; /* what to write in place of what cannot be read */
} fb_dialect;

typedef struct fb_formula {
    int count;
    struct fb_operation *operations; /* in postfix order */
} fb_formula;

/* `depth` is 0 unless one formula leads to another. A failure's message does not give the place. */
fb_status fb_formula_read(const char *text, const fb_dialect *dialect, int depth, fb_arena *arena,
                          fb_formula *formula, fb_error *err);

double fb_formula_value(const fb_formula *formula, const double *values);

/* The operand that is the whole formula, or NULL if there is more to it. */
const fb_operand *fb_formula_alone(const fb_formula *formula);

/* Whether it takes any of the values in the slots from `first` up to, but not including, `end`. */
bool fb_formula_takes(const fb_formula *formula, int first, int end);

#endif
