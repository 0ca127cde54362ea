/* capture.h: a capture, as the commands read it. */
#ifndef FB_CLI_CAPTURE_H
#define FB_CLI_CAPTURE_H

#include "tools/cli/options.h"
#include "tools/scope/capture.h"

/* Reads the file with the user's --interval, and prints its warnings on standard error. */
fb_status open_capture(const char *path, const arguments *args, fb_arena *arena, capture *read,
                       fb_error *err);

#endif
