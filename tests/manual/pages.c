#include "tests/manual/pages.h"

#include <stdio.h>
#include <stdlib.h>

static char **read_lines(FILE *stream)
{
    ck_assert_ptr_nonnull(stream);
    char **lines = NULL, *line = NULL;
    size_t count = 0, room = 0;
    for (bool more = true; more; count++) {
        more = getline(&line, &room, stream) > 0;
        lines = fb_arena_grow(scratch_arena(), lines, count, sizeof *lines);
        lines[count] = more ? text_of("%.*s", (int)strcspn(line, "\n"), line) : NULL;
    }
    free(line);
    return lines;
}

char **lines_from(const char *command)
{
    // NOLINTNEXTLINE(cert-env33-c): the test's own commands
    FILE *stream = popen(text_of("cd '%s' && %s", FB_SOURCE, command), "r");
    char **lines = read_lines(stream);
    ck_assert_msg(pclose(stream) == 0 && *lines, "%s", command);
    return lines;
}

char **lines_of(const char *path)
{
    FILE *stream = fopen(text_of("%s/%s", FB_SOURCE, path), "r");
    ck_assert_msg(stream, "there is no %s", path);
    char **lines = read_lines(stream);
    fclose(stream);
    return lines;
}
