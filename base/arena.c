#include "base/arena.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Under the address sanitizer each piece is a block of its own, so that overruns are seen. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define FB_SEPARATE_PIECES
#endif
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(FB_SEPARATE_PIECES)
enum { BLOCK_SIZE = 0, ALIGNMENT = 1 };
#else
enum { BLOCK_SIZE = 16 * 1024, ALIGNMENT = alignof(max_align_t) };
#endif

enum { FIRST_CAPACITY = 8 };

typedef struct fb_arena_block {
    struct fb_arena_block *older;
    size_t used, capacity;
    alignas(max_align_t) unsigned char bytes[];
} block;

static void *exhaust(fb_arena *arena)
{
    arena->exhausted = true;
    return NULL;
}

/* A large piece goes behind the newest block, whose free space stays in use. */
static block *add_block(fb_arena *arena, size_t bytes)
{
    const bool large = bytes >= BLOCK_SIZE / 2 + 1;
    const size_t capacity = large ? bytes : BLOCK_SIZE;
    block *added = malloc(sizeof *added + capacity);
    if (!added)
        return NULL;
    block **link = large && arena->newest ? &arena->newest->older : &arena->newest;
    *added = (block){.older = *link, .capacity = capacity};
    *link = added;
    return added;
}

void *fb_arena_take(fb_arena *arena, size_t count, size_t size)
{
    if (size && count > SIZE_MAX / 2 / size)
        return exhaust(arena);
    const size_t bytes = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    block *from = arena->newest;
    if (!from || from->capacity - from->used < bytes)
        from = add_block(arena, bytes);
    if (!from)
        return exhaust(arena);
    void *piece = from->bytes + from->used;
    from->used += bytes;
    return memset(piece, 0, bytes);
}

void *fb_arena_grow(fb_arena *arena, void *items, size_t count, size_t size)
{
    if (count == 0)
        return fb_arena_take(arena, FIRST_CAPACITY, size);
    const bool full = count >= FIRST_CAPACITY && (count & (count - 1)) == 0;
    if (!full)
        return items;
    void *larger = fb_arena_take(arena, 2 * count, size);
    return larger ? memcpy(larger, items, count * size) : NULL;
}

char *fb_arena_text(fb_arena *arena, const char *text)
{
    const size_t size = strlen(text) + 1;
    char *copy = FB_NEW(arena, char, size);
    return copy ? memcpy(copy, text, size) : NULL;
}

char *fb_arena_print(fb_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = length < 0 ? exhaust(arena) : FB_NEW(arena, char, (size_t)length + 1);
    if (!text)
        return NULL;
    va_start(arguments, format);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}

fb_status fb_arena_check(const fb_arena *arena, fb_error *err)
{
    return arena->exhausted ? fb_fail(err, FB_FAILED, "out of memory") : FB_OK;
}

void fb_arena_free(fb_arena *arena)
{
    for (block *next = arena->newest; next;) {
        block *older = next->older;
        free(next);
        next = older;
    }
    *arena = (fb_arena){0};
}
