/* blueprint.h: a draft as a machine's description, and as a file with comments. */
#ifndef FB_BLUEPRINT_H
#define FB_BLUEPRINT_H

#include "base/tree.h"
#include "sim/design/draft.h"
#include "sim/summary.h"

/* Takes from `settings` what the draft has to know, and refuses those that sizing finds itself. */
fb_status fb_blueprint_heed(const char *const *settings, fb_draft *draft, fb_arena *arena,
                            fb_error *err);

/* The draft's dimensions, rounded, and then the settings. */
fb_status fb_blueprint_draw(const fb_draft *draft, const char *const *settings, fb_arena *arena,
                            fb_node **machine, fb_error *err);

/* The file. Its head gives the summary at the rating, and the command that repeats that run. */
fb_status fb_blueprint_write(const fb_node *machine, const fb_summary *rated,
                             double load_resistance, fb_arena *arena, const char **text,
                             fb_error *err);

#endif
