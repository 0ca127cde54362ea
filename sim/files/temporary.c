#define _GNU_SOURCE /* NOLINT: the C library's name, for F_OFD_SETLK */
#include "sim/files/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The search for litter ends after so many numbers in a row that have no file. */
enum { MOST_WRITERS = 10000, WIDEST_GAP = 8 };

typedef struct name {
    char *path, *number; /* the number is the end of the path */
} name;

static const char ROOM_FOR_NUMBER[] = "-2147483648.tmp";

/* Not every network file system shares locks, so each computer keeps to its own files. */
static name name_beside(const char *neighbour, fb_arena *arena)
{
    char host[65] = "";
    gethostname(host, sizeof host - 1);
    host[strcspn(host, "./\\:")] = '\0';
    const char *slash = strrchr(neighbour, '/');
    char *path =
        fb_arena_print(arena, "%.*s.fluxbridge-%s-%s", slash ? (int)(slash - neighbour) + 1 : 0,
                       neighbour, host, ROOM_FOR_NUMBER);
    return (name){path, path ? path + strlen(path) - strlen(ROOM_FOR_NUMBER) : NULL};
}

static const char *numbered(name file, int number)
{
    snprintf(file.number, sizeof ROOM_FOR_NUMBER, "%d.tmp", number);
    return file.path;
}

/* On a Windows share a lock bars writing through other descriptors, so it is far past the end. */
static bool lock(int file)
{
    const off_t far = (off_t)1 << (8 * sizeof(off_t) - 2);
    struct flock byte = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = far, .l_len = 1};
    return fcntl(file, F_OFD_SETLK, &byte) == 0;
}

bool fb_temporary_is_at(int file, const char *path)
{
    struct stat held, named;
    return fstat(file, &held) == 0 && lstat(path, &named) == 0 && held.st_dev == named.st_dev &&
           held.st_ino == named.st_ino;
}

/* Returns whether there was a file. */
static bool remove_if_abandoned(const char *path)
{
    const int file = open(path, O_WRONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return errno != ENOENT && access(path, F_OK) == 0;
    if (lock(file) && fb_temporary_is_at(file, path))
        unlink(path);
    close(file);
    return true;
}

/* Until it is locked, another writer may take the new file for litter. Where the file system has
 * no locks, none does. */
static int claim(const char *path)
{
    const int file = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0)
        return file;
    const bool taken = !lock(file) && (errno == EAGAIN || errno == EACCES);
    if (!taken && fb_temporary_is_at(file, path))
        return file;
    close(file);
    errno = EEXIST;
    return -1;
}

int fb_temporary_create(const char *neighbour, fb_arena *arena, const char **path)
{
    const name own = name_beside(neighbour, arena);
    errno = ENOMEM;
    if (!own.path)
        return -1;
    for (int number = 0, gap = 0; gap < WIDEST_GAP && number < MOST_WRITERS; number++)
        gap = remove_if_abandoned(numbered(own, number)) ? 0 : gap + 1;
    for (int number = 0; number < MOST_WRITERS; number++) {
        const int file = claim(numbered(own, number));
        if (file >= 0)
            *path = own.path;
        if (file >= 0 || errno != EEXIST)
            return file;
    }
    return -1;
}
