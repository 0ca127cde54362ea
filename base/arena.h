/* arena.h: memory that is taken piece by piece and given back all at once.
 *
 * A failed allocation returns NULL and is remembered, so a function takes all that it needs and
 * then asks fb_arena_check once, before it uses any of it. A zeroed arena is empty and ready. */
#ifndef FB_ARENA_H
#define FB_ARENA_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct fb_arena {
    struct fb_arena_block *newest;
    bool exhausted;
} fb_arena;

/* Zeroed memory for `count` items, aligned for any standard type. A count of 0 is allowed. */
void *fb_arena_take(fb_arena *arena, size_t count, size_t size);

#define FB_NEW(arena, type, count) ((type *)fb_arena_take(arena, (size_t)(count), sizeof(type)))

/* `items`, or a larger copy of it, with room for one more after the first `count`. The array must
 * have been grown by this function alone, one item at a time from NULL. */
void *fb_arena_grow(fb_arena *arena, void *items, size_t count, size_t size);

/* A string, formatted as by printf. */
char *fb_arena_print(fb_arena *arena, const char *format, ...) FB_PRINTF(2, 3);

/* The same for a plain copy. */
char *fb_arena_text(fb_arena *arena, const char *text);

/* FB_FAILED if any allocation has failed. */
fb_status fb_arena_check(const fb_arena *arena, fb_error *err);

/* Gives everything back and leaves the arena empty. */
void fb_arena_free(fb_arena *arena);

#endif
