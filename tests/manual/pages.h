/* pages.h: the project's own files, as the tests of the manual read them. */
#ifndef FB_TEST_PAGES_H
#define FB_TEST_PAGES_H

#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define text_of(...) fb_arena_print(scratch_arena(), __VA_ARGS__)

/* The lines that a shell command prints in the source's root, ending with NULL. */
char **lines_from(const char *command);

/* The lines of a file, by its path from that root. */
char **lines_of(const char *path);

#define LIST_PAGES "ls README.md docs/*.md"

static inline bool begins(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

#endif
