#define _DEFAULT_SOURCE /* NOLINT: the C library's name, for flock */
#include "sim/files/journal.h"

#include "base/clock.h"
#include "sim/files/digest.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static const double FLUSH_SECONDS = 0.2;

/* The file is the plan's digest, and then for each entry its label, its row and its cause. */
typedef struct label {
    uint32_t digest, cause_size;
} label;

struct fb_journal {
    FILE *file;
    char *path;
    size_t row_size;
    bool at_end, owned;
    off_t read; /* where the last good entry ends */
    double due;
    char cause[FB_MESSAGE_SIZE];
    double row[];
};

static label label_of(const fb_journal *journal, const double *row, const char *cause, size_t size)
{
    return (label){(uint32_t)fb_digest(fb_digest(1, row, journal->row_size), cause, size),
                   (uint32_t)size};
}

static fb_status refuse(const fb_journal *journal, fb_status status, fb_error *err)
{
    return fb_fail(err, status, "cannot write '%s': %s", journal->path, strerror(errno));
}

static fb_status begin(fb_journal *journal, uint64_t plan, bool resume, fb_error *err)
{
    uint64_t found;
    journal->read = sizeof plan;
    if (resume && fread(&found, sizeof found, 1, journal->file) == 1) {
        journal->owned = found == plan;
        return journal->owned
                   ? FB_OK
                   : fb_fail(err, FB_BAD_INPUT,
                             "cannot resume from '%s': it is of another study, or of "
                             "another version of the program; name another file with -o, "
                             "or leave out --resume to replace it",
                             journal->path);
    }
    journal->at_end = journal->owned = true;
    rewind(journal->file);
    const bool begun = ftruncate(fileno(journal->file), 0) == 0 &&
                       fwrite(&plan, sizeof plan, 1, journal->file) == 1;
    return begun ? FB_OK : refuse(journal, FB_FAILED, err);
}

fb_status fb_journal_open(const char *path, const char *plan, int width, bool resume,
                          fb_journal **journal, fb_error *err)
{
    const size_t row_size = (size_t)width * sizeof(double);
    fb_journal *made = *journal = calloc(1, sizeof *made + row_size);
    if (!made || !(made->path = strdup(path)))
        return fb_fail(err, FB_FAILED, "out of memory");
    made->row_size = row_size;
    const int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0 || !(made->file = fdopen(file, "r+")))
        return refuse(made, FB_BAD_INPUT, err);
    /* Where the file system has no locks, the work goes on without one. */
    if (flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return fb_fail(err, FB_BAD_INPUT,
                       "another run is writing '%s'; wait for it, or name another file with -o",
                       path);
    const uint64_t of_program = fb_digest(row_size, FB_VERSION, sizeof FB_VERSION);
    return begin(made, fb_digest(of_program, plan, strlen(plan)), resume, err);
}

static bool read_entry(fb_journal *journal, label *found)
{
    if (fread(found, sizeof *found, 1, journal->file) != 1 ||
        found->cause_size >= FB_MESSAGE_SIZE ||
        fread(journal->row, journal->row_size, 1, journal->file) != 1 ||
        fread(journal->cause, 1, found->cause_size, journal->file) != found->cause_size)
        return false;
    journal->cause[found->cause_size] = '\0';
    return label_of(journal, journal->row, journal->cause, found->cause_size).digest ==
           found->digest;
}

bool fb_journal_next(fb_journal *journal, fb_journal_entry *entry)
{
    label found;
    if (journal->at_end)
        return false;
    if (!read_entry(journal, &found)) {
        journal->at_end = true;
        fseeko(journal->file, journal->read, SEEK_SET);
        return false;
    }
    journal->read += (off_t)(sizeof found + journal->row_size + found.cause_size);
    *entry = (fb_journal_entry){journal->row, found.cause_size ? journal->cause : NULL};
    return true;
}

fb_status fb_journal_append(fb_journal *journal, const double *row, const char *cause,
                            fb_error *err)
{
    const size_t size = cause ? strnlen(cause, FB_MESSAGE_SIZE - 1) : 0;
    const label made = label_of(journal, row, cause, size);
    bool written = fwrite(&made, sizeof made, 1, journal->file) == 1 &&
                   fwrite(row, journal->row_size, 1, journal->file) == 1 &&
                   (!cause || fwrite(cause, 1, size, journal->file) == size);
    const double now = fb_seconds_now();
    if (written && now >= journal->due) {
        written = fflush(journal->file) == 0;
        journal->due = now + FLUSH_SECONDS;
    }
    return written ? FB_OK : refuse(journal, FB_FAILED, err);
}

fb_status fb_journal_rewind(fb_journal *journal, fb_error *err)
{
    journal->at_end = false;
    journal->read = sizeof(uint64_t);
    return fseeko(journal->file, journal->read, SEEK_SET) == 0 ? FB_OK
                                                               : refuse(journal, FB_FAILED, err);
}

void fb_journal_close(fb_journal *journal, bool keep)
{
    if (!journal)
        return;
    struct stat facts;
    if (journal->owned) {
        fflush(journal->file);
        if (!keep ||
            (fstat(fileno(journal->file), &facts) == 0 && facts.st_size <= (off_t)sizeof(uint64_t)))
            unlink(journal->path);
    }
    if (journal->file)
        fclose(journal->file);
    free(journal->path);
    free(journal);
}
