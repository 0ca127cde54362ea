#include "sim/files/seal.h"

#include "sim/files/digest.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BLOCK_SIZE = 16 * 1024 };

typedef struct seal {
    char mark[8];
    unsigned char digest[8]; /* little-endian, of all before the mark */
} seal;

static const seal BLANK = {.mark = {'f', 'b', '-', 's', 'e', 'a', 'l', '1'}};

static bool digest_file(int file, off_t size, uint64_t *sum)
{
    unsigned char block[BLOCK_SIZE];
    *sum = (uint64_t)size;
    for (off_t done = 0; done < size; done += BLOCK_SIZE) {
        const size_t wanted = size - done < BLOCK_SIZE ? (size_t)(size - done) : BLOCK_SIZE;
        if (pread(file, block, wanted, done) != (ssize_t)wanted)
            return false;
        *sum = fb_digest(*sum, block, wanted);
    }
    return true;
}

bool fb_seal_add(int file)
{
    struct stat facts;
    uint64_t sum;
    if (fstat(file, &facts) != 0 || !digest_file(file, facts.st_size, &sum))
        return false;
    seal made = BLANK;
    for (size_t k = 0; k < sizeof made.digest; k++)
        made.digest[k] = (unsigned char)(sum >> 8 * k);
    errno = ENOSPC; /* A write that stops short sets none. */
    return pwrite(file, &made, sizeof made, facts.st_size) == (ssize_t)sizeof made;
}

/* Where the seal begins; negative if there is none. */
static off_t find_seal(int file, seal *found)
{
    struct stat facts;
    const off_t place = fstat(file, &facts) == 0 ? facts.st_size - (off_t)sizeof *found : -1;
    const bool there = place >= 0 &&
                       pread(file, found, sizeof *found, place) == (ssize_t)sizeof *found &&
                       memcmp(found->mark, BLANK.mark, sizeof BLANK.mark) == 0;
    return there ? place : -1;
}

bool fb_seal_is_there(const char *path)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    seal found;
    const bool there = find_seal(file, &found) >= 0;
    close(file);
    return there;
}

bool fb_seal_is_broken(const char *path)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    seal found;
    uint64_t sum;
    const off_t place = find_seal(file, &found);
    const bool broken =
        place >= 0 && !(digest_file(file, place, &sum) && sum == fb_little_endian(found.digest));
    close(file);
    return broken;
}
