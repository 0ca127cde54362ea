/* points.h: the points of a batch on standard output, for people or as JSON. */
#ifndef FB_CLI_POINTS_H
#define FB_CLI_POINTS_H

#include "sim/batch/ledger.h"

/* The varied keys, and those of the main figures that apply. */
void print_points(const fb_ledger *ledger);

fb_status print_points_json(const fb_ledger *ledger, fb_arena *arena, fb_error *err);

/* On standard error: each different note once, and how many points failed. Fails if all did. */
fb_status print_remarks(const fb_ledger *ledger, fb_error *err);

#endif
