/* work.h: a batch as threads, ranks and files see it: rows of numbers, to be filled in chains.
 *
 * The points of a chain are done in order by one thread, and each leaves a `carry` of plain data to
 * the next. The chains are part of the work, so no result depends on who does which. */
#ifndef FB_WORK_H
#define FB_WORK_H

#include "base/quantity.h"
#include "sim/observer.h"

/* The points first, first + stride, and so on. */
typedef struct fb_chain {
    int first, stride, count;
} fb_chain;

static inline int fb_chain_point(fb_chain chain, int step)
{
    return chain.first + step * chain.stride;
}

typedef struct fb_heading {
    const char *name, *units;
    const char *const *labels; /* of a column of texts, whose numbers count into these; or NULL */
    fb_dimension dimension;    /* of a column that is varied */
    bool varied;
} fb_heading;

typedef enum fb_outcome {
    FB_POINT_PENDING,
    FB_POINT_DONE,
    FB_POINT_FAILED,
    FB_POINT_VOID /* it turned out not to exist, and is left out of the results */
} fb_outcome;

typedef struct fb_batch_point {
    int index;
    double *row; /* as it stands in the ledger */
    void *carry; /* zeroed at the start of a chain */
    const fb_observer *observer;
    bool is_void;
} fb_batch_point;

typedef struct fb_work {
    int point_count, width, chain_count;
    const fb_heading *headings; /* `width` of them */
    const fb_chain *chains;     /* in the order in which they are handed out */
    int chain_room;             /* if not 0, no chain is longer, here or in any work that follows */
    size_t carry_size;
    const char *plan; /* with the input, it tells this batch from any other */

    void *context;
    /* What is known of a row beforehand; the rest is NAN. */
    void (*outline)(const void *context, int index, double *row);
    /* Called from many threads at once. A failure is that of this point alone. */
    fb_status (*evaluate)(void *context, fb_batch_point *point, fb_error *err);
} fb_work;

#endif
