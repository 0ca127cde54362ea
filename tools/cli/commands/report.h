/* report.h: --report, for the commands that write a result file. */
#ifndef FB_CLI_REPORT_H
#define FB_CLI_REPORT_H

#include "tools/cli/options.h"

/* The result's name with another ending in the place of .h5. */
const char *beside_result(const char *result, const char *ending, fb_arena *arena);

/* Writes the page of the finished file `result` beside it, as NAME.html, and says so unless --json
 * is given. Call it last. */
fb_status report_beside(const arguments *args, const char *result, fb_arena *arena, fb_error *err);

/* The same with --report only. `result` is NULL if the user wanted no file. */
fb_status report_if_asked(const arguments *args, const char *result, fb_arena *arena,
                          fb_error *err);

#endif
