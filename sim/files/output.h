/* output.h: a file that replaces an earlier one whole, or not at all.
 *
 * It is written under a temporary name in the same folder, and takes its own once it is on disk. */
#ifndef FB_OUTPUT_H
#define FB_OUTPUT_H

#include "base/arena.h"

#include <sys/types.h>
#include <time.h>

/* Tells a file from any that takes its name later. It is zeroed where there is no file. */
typedef struct fb_stamp {
    ino_t inode;
    struct timespec written;
} fb_stamp;

fb_stamp fb_stamp_of(const char *path);
bool fb_stamp_holds(fb_stamp stamp, const char *path);

typedef struct fb_output {
    const char *path;      /* as the user gave it */
    const char *target;    /* the same, with any symbolic link followed */
    const char *temporary; /* the file to write; NULL once it is committed or discarded */
    int file;              /* open for as long as there is a `temporary` */
    fb_stamp *only_over;   /* may be set: the one file to replace, and afterwards the new one */
} fb_output;

/* Creates the empty temporary file. FB_BAD_INPUT if `path` cannot be written. */
fb_status fb_output_begin(const char *path, fb_arena *arena, fb_output *output, fb_error *err);

/* Call it once the temporary file is written and closed. FB_UNMET if the name now belongs to
 * another file than `only_over`. */
fb_status fb_output_commit(fb_output *output, fb_error *err);

/* Removes the temporary file, if there still is one. */
void fb_output_discard(fb_output *output);

/* Finds out, before long work, whether `path` can be written. */
fb_status fb_output_check(const char *path, fb_arena *arena, fb_error *err);

/* Writes a whole text file. */
fb_status fb_output_text(const char *path, const char *text, fb_arena *arena, fb_error *err);

/* Whether both paths lead to one file that exists. */
bool fb_same_file(const char *first, const char *second);

#endif
