/* batch.h: does the points of any work, on threads and on other ranks. */
#ifndef FB_BATCH_H
#define FB_BATCH_H

#include "sim/batch/ledger.h"
#include "sim/batch/link.h"

typedef struct fb_team {
    int threads;         /* of this process */
    const fb_link *link; /* NULL if the process is alone */
    void *context;
    /* Called on the caller's thread many times a second, while the others work: for progress and
     * checkpoints. A status other than FB_OK stops the batch with that status. */
    fb_status (*tick)(void *context, fb_error *err);
} fb_team;

/* Does the points that the ledger lacks. If it is stopped, the ledger holds the finished ones. */
fb_status fb_batch_run(fb_ledger *ledger, const fb_team *team, fb_error *err);

/* What every rank but 0 does instead, until it is dismissed. Rows come to it with the tasks, so it
 * can serve one batch after another, if they share `evaluate`, width, carry and `chain_room`. */
fb_status fb_batch_serve(const fb_work *work, const fb_team *team, fb_error *err);

/* Rank 0 calls this after its last batch. */
fb_status fb_batch_dismiss(const fb_link *link, fb_error *err);

#endif
