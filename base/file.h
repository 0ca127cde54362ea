/* file.h: a whole input file in memory, within a limit. */
#ifndef FB_FILE_H
#define FB_FILE_H

#include "base/error.h"

#include <stddef.h>

/* Reads a file or a pipe to its end, and puts a 0 after it. `noun` is for messages, such as "a text
 * file". The caller frees `bytes`, whatever is returned. */
fb_status fb_file_load(const char *path, const char *noun, int most_megabytes,
                       unsigned char **bytes, size_t *size, fb_error *err);

#endif
