/* optimum.h: a study's answer on standard output, for people or as JSON. */
#ifndef FB_CLI_OPTIMUM_H
#define FB_CLI_OPTIMUM_H

#include "sim/study/optimum.h"

void print_optimum(const fb_optimum *optimum, double seconds);

/* `machine_path` is NULL if no machine file was written. */
void print_optimum_json(const fb_optimum *optimum, double seconds, const char *machine_path);

/* FB_UNMET, with what the nearest design misses, unless the winner is feasible. */
fb_status judge_optimum(const fb_optimum *optimum, fb_error *err);

#endif
