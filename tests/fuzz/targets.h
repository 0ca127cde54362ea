/* targets.h: each parser as a function of bytes, for libFuzzer and for the replay of its cases.
 *
 * A target aborts unless the bytes are refused with a message, or read into something sound. */
#ifndef FB_FUZZ_TARGETS_H
#define FB_FUZZ_TARGETS_H

#include <stdbool.h>
#include <stddef.h>

enum { TARGET_COUNT = 10 };

/* Each is also the name of a folder in cases/. */
const char *target_name(int target);

/* Whether the parser accepted the bytes. */
bool target_try(int target, const void *bytes, size_t size);

#endif
