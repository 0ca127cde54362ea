#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A device such as /dev/zero has no end, so less is taken from one. */
enum { FIRST_READ = 16 * 1024, DEVICE_MEGABYTES = 16 };

typedef struct input {
    const char *path, *noun;
    size_t most;
    int descriptor;
    unsigned char *bytes;
    size_t size, capacity; /* the capacity leaves room for the closing 0 */
} input;

static fb_status refuse_path(const char *path, fb_error *err)
{
    return fb_fail(err, FB_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
}

static fb_status refuse_size(const input *in, fb_error *err)
{
    return fb_fail(err, FB_BAD_INPUT, "%s: this is too large; the limit for %s is %zu MB", in->path,
                   in->noun, in->most >> 20);
}

static fb_status make_room(input *in, size_t capacity, fb_error *err)
{
    in->capacity = capacity <= in->most ? capacity : in->most + 1;
    unsigned char *larger = realloc(in->bytes, in->capacity + 1);
    if (!larger)
        return fb_fail(err, FB_BAD_INPUT,
                       "%s: this is too large; %zu MB is over the limit of the memory", in->path,
                       in->capacity >> 20);
    in->bytes = larger;
    return FB_OK;
}

static fb_status read_to_end(input *in, fb_error *err)
{
    for (bool ended = false; !ended;) {
        if (in->size > in->most)
            return refuse_size(in, err);
        if (in->size == in->capacity)
            FB_TRY(make_room(in, 2 * in->capacity, err));
        const ssize_t count = read(in->descriptor, in->bytes + in->size, in->capacity - in->size);
        if (count < 0)
            return refuse_path(in->path, err);
        in->size += (size_t)count;
        ended = count == 0;
    }
    in->bytes[in->size] = 0;
    return FB_OK;
}

static fb_status load(input *in, fb_error *err)
{
    struct stat facts;
    if (fstat(in->descriptor, &facts) != 0)
        return refuse_path(in->path, err);
    if (S_ISCHR(facts.st_mode) && in->most > (size_t)DEVICE_MEGABYTES << 20) {
        in->most = (size_t)DEVICE_MEGABYTES << 20;
        in->noun = "a device";
    }
    const size_t known = S_ISREG(facts.st_mode) ? (size_t)facts.st_size : 0;
    if (known > in->most)
        return refuse_size(in, err);
    FB_TRY(make_room(in, known ? known + 1 : FIRST_READ, err));
    return read_to_end(in, err);
}

fb_status fb_file_load(const char *path, const char *noun, int most_megabytes,
                       unsigned char **bytes, size_t *size, fb_error *err)
{
    input in = {.path = path,
                .noun = noun,
                .most = (size_t)most_megabytes << 20,
                .descriptor = open(path, O_RDONLY | O_CLOEXEC)};
    const fb_status status = in.descriptor < 0 ? refuse_path(path, err) : load(&in, err);
    if (in.descriptor >= 0)
        close(in.descriptor);
    *bytes = in.bytes;
    *size = in.size;
    return status;
}
