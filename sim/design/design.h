/* design.h: a first axial generator, from its power, speed and voltage. */
#ifndef FB_DESIGN_H
#define FB_DESIGN_H

#include "base/tree.h"
#include "sim/design/draft.h"
#include "sim/summary.h"

typedef struct fb_design {
    fb_node *machine;
    const fb_node *as_read; /* with every default, and its numbers in SI */
    const char *text;       /* `machine` as a file, with comments */
    double load_resistance; /* of each phase of the star that takes the rated power */
    fb_summary summary;     /* of the machine's run on that load */
} fb_design;

/* `settings` are "PATH=VALUE" each, ending with NULL: keys of the machine that the design keeps and
 * allows for. FB_UNMET, with the cause, if the rating is out of reach. */
fb_status fb_design_generator(const fb_rating *rating, const char *const *settings, fb_arena *arena,
                              fb_design *design, fb_error *err);

#endif
