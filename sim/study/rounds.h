/* rounds.h: evaluates designs a round at a time, on the threads and ranks of a batch.
 *
 * A search is the same whatever does its rounds, and however often it is begun. So it is resumed by
 * beginning again, and taking from a journal the rows that it has had. */
#ifndef FB_ROUNDS_H
#define FB_ROUNDS_H

#include "sim/batch/batch.h"
#include "sim/files/journal.h"
#include "sim/study/record.h"

typedef struct fb_rounds {
    const fb_team *team;
    fb_journal *journal; /* may be NULL */
    fb_record record;
    long replayed, from_others; /* designs that came from the journal, and from other ranks */
    fb_ledger *under_way;       /* the round that the team is doing, or NULL */
} fb_rounds;

/* Gets each design's row, in their order; `possible` unless it could not be built or run. */
typedef void fb_round_taker(void *context, int index, const double *row, bool possible);

/* The designs are at the trials' points. Each is entered in the record and the journal. */
fb_status fb_rounds_do(fb_rounds *rounds, int count, const fb_trial *trials, fb_round_taker *take,
                       void *context, fb_error *err);

/* What the other ranks serve (batch.h). */
fb_work fb_rounds_work(const fb_study *study);

#endif
