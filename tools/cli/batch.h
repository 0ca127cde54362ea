/* batch.h: what the commands that run a grid of points have in common: checkpoints, and the
 * printed points. */
#ifndef FB_CLI_BATCH_H
#define FB_CLI_BATCH_H

#include "sim/batch/work.h"
#include "tools/cli/job.h"

#define BATCH_OPTIONS                                                                              \
    (TAKES(OPTION_SET) | TAKES(OPTION_OUTPUT) | TAKES(OPTION_RESUME) | TAKES(OPTION_REPORT) |      \
     TAKES(OPTION_JOBS) | TAKES(OPTION_JSON))

typedef struct batch {
    job task;           /* its input has been read by the time that `prepare` returns */
    const char *ending; /* of the default result file */
    const char *note;   /* for the user, or NULL */
    const fb_work *work;
    void *context;
} batch;

/* Sets the batch's input and work. It runs on every rank, and so prints nothing. */
typedef fb_status batch_preparation(batch *self, fb_error *err);

fb_status batch_do(batch *self, batch_preparation *prepare, fb_error *err);

#endif
