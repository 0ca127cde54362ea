#include "sim/files/output.h"

#include "sim/files/temporary.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static fb_stamp stamp_from(const struct stat *facts)
{
    return (fb_stamp){facts->st_ino, facts->st_mtim};
}

fb_stamp fb_stamp_of(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 ? stamp_from(&facts) : (fb_stamp){0};
}

bool fb_stamp_holds(fb_stamp stamp, const char *path)
{
    const fb_stamp now = fb_stamp_of(path);
    return now.inode == stamp.inode && now.written.tv_sec == stamp.written.tv_sec &&
           now.written.tv_nsec == stamp.written.tv_nsec;
}

static fb_status refuse(const fb_output *output, const char *cause, fb_error *err)
{
    return fb_fail(err, FB_BAD_INPUT, "cannot write '%s': %s", output->path, cause);
}

/* Renaming would replace a device, or a file that its owner has protected, without complaint. */
static fb_status find_target(fb_output *output, fb_arena *arena, fb_error *err)
{
    output->target = output->path;
    struct stat facts;
    if (stat(output->path, &facts) != 0)
        return errno == ENOENT && *output->path ? FB_OK : refuse(output, strerror(errno), err);
    if (!S_ISREG(facts.st_mode))
        return refuse(output, S_ISDIR(facts.st_mode) ? "it is a folder" : "it is not a plain file",
                      err);
    char *resolved = access(output->path, W_OK) == 0 ? realpath(output->path, NULL) : NULL;
    if (!resolved)
        return refuse(output, strerror(errno), err);
    output->target = fb_arena_print(arena, "%s", resolved);
    free(resolved);
    return fb_arena_check(arena, err);
}

fb_status fb_output_begin(const char *path, fb_arena *arena, fb_output *output, fb_error *err)
{
    *output = (fb_output){.path = fb_arena_print(arena, "%s", path)};
    FB_TRY(fb_arena_check(arena, err));
    FB_TRY(find_target(output, arena, err));
    output->file = fb_temporary_create(output->target, arena, &output->temporary);
    if (output->file >= 0)
        return FB_OK;
    const int cause = errno;
    const fb_status status =
        refuse(output, cause == ENOENT ? "its folder does not exist" : strerror(cause), err);
    return cause == ENOSPC || cause == EDQUOT || cause == ENOMEM ? FB_FAILED : status;
}

fb_status fb_output_commit(fb_output *output, fb_error *err)
{
    struct stat facts;
    if (stat(output->target, &facts) == 0)
        fchmod(output->file, facts.st_mode & 0777); /* Some file systems have no modes to keep. */
    if (fsync(output->file) != 0 || fstat(output->file, &facts) != 0)
        return fb_fail(err, FB_FAILED, "cannot write '%s': %s", output->path, strerror(errno));
    if (!fb_temporary_is_at(output->file, output->temporary))
        return fb_fail(err, FB_FAILED, "cannot write '%s': '%s' was removed meanwhile",
                       output->path, output->temporary);
    if (output->only_over && !fb_stamp_holds(*output->only_over, output->target))
        return fb_fail(err, FB_UNMET, "another run has written '%s'", output->path);
    if (rename(output->temporary, output->target) != 0)
        return fb_fail(err, FB_FAILED, "cannot write '%s': %s", output->path, strerror(errno));
    if (output->only_over)
        *output->only_over = stamp_from(&facts);
    close(output->file);
    output->temporary = NULL;
    return FB_OK;
}

void fb_output_discard(fb_output *output)
{
    if (!output->temporary)
        return;
    if (fb_temporary_is_at(output->file, output->temporary))
        unlink(output->temporary);
    close(output->file);
    output->temporary = NULL;
}

fb_status fb_output_check(const char *path, fb_arena *arena, fb_error *err)
{
    fb_output output;
    FB_TRY(fb_output_begin(path, arena, &output, err));
    fb_output_discard(&output);
    return FB_OK;
}

fb_status fb_output_text(const char *path, const char *text, fb_arena *arena, fb_error *err)
{
    fb_output output;
    FB_TRY(fb_output_begin(path, arena, &output, err));
    FILE *file = fopen(output.temporary, "w");
    bool written = file && fputs(text, file) >= 0;
    written &= file && fclose(file) == 0;
    const fb_status status =
        written ? fb_output_commit(&output, err)
                : fb_fail(err, FB_FAILED, "cannot write '%s': %s", path, strerror(errno));
    fb_output_discard(&output);
    return status;
}

bool fb_same_file(const char *first, const char *second)
{
    struct stat one, other;
    return stat(first, &one) == 0 && stat(second, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino;
}
