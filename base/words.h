/* words.h: names as people type them: in either letter case, and with slips. */
#ifndef FB_WORDS_H
#define FB_WORDS_H

#include <stdbool.h>
#include <stddef.h>

/* Of ASCII letters only, in any locale. */
static inline int fb_lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

/* What follows `start` in `text`, in either case; NULL if `text` does not begin so. */
static inline const char *fb_text_after(const char *text, const char *start)
{
    for (; *start; text++, start++)
        if (*text != *start &&
            ((*text ^ *start) != 'a' - 'A' || fb_lower(*text) != fb_lower(*start)))
            return NULL;
    return text;
}

/* Equality that ignores the case. A key that has been read is the very string of its table. */
static inline bool fb_text_same(const char *a, const char *b)
{
    const char *rest = a == b ? "" : fb_text_after(a, b);
    return rest && !*rest;
}

static inline bool fb_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Turns dashes into hyphens and curly quotes into straight ones, in place. */
void fb_text_plain_marks(char *text);

/* Whether `typed` is that name, in either case and with any dash for a hyphen. */
bool fb_text_names(const char *typed, const char *name);

/* The index of the name that `word` is most likely a slip for, or -1 if none is near. */
int fb_text_nearest(const char *word, const char *const *names, int count);

typedef struct fb_hint {
    char text[512];
} fb_hint;

/* For a message on an unknown word: "did you mean 'NAME'?", or else "choose from A, B, C". */
fb_hint fb_text_hint(const char *word, const char *const *names, int count);

#endif
