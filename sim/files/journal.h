/* journal.h: rows that are kept as they come, so that a kill loses next to nothing and memory does
 * not grow. It is a working file, for the same program to resume from, and no result. */
#ifndef FB_JOURNAL_H
#define FB_JOURNAL_H

#include "base/error.h"

#include <stdbool.h>

typedef struct fb_journal fb_journal;

/* It holds until the journal is next used. */
typedef struct fb_journal_entry {
    const double *row;
    const char *cause; /* of a failure, or NULL */
} fb_journal_entry;

/* `plan` tells this work from any other. With `resume`, what an earlier attempt kept is there to be
 * read; without, it is lost. Whatever this returns, call fb_journal_close in the end. */
fb_status fb_journal_open(const char *path, const char *plan, int width, bool resume,
                          fb_journal **journal, fb_error *err);

/* False at the end, or at an entry that is torn; the journal then goes on from there. */
bool fb_journal_next(fb_journal *journal, fb_journal_entry *entry);

/* Only once fb_journal_next has come to the end. */
fb_status fb_journal_append(fb_journal *journal, const double *row, const char *cause,
                            fb_error *err);

/* Writes out what is held, and goes back to the first entry. */
fb_status fb_journal_rewind(fb_journal *journal, fb_error *err);

/* Removes the file unless it is to be kept, and has an entry. Accepts NULL. */
void fb_journal_close(fb_journal *journal, bool keep);

#endif
