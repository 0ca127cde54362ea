/* checkpoint.h: keeps a batch's finished points on disk as it goes.
 *
 * A checkpoint is a result file with fewer points. It takes the result's own name, unless an
 * earlier file has that: then it is NAME.partial until the batch is complete. So it is too from
 * the moment that another run writes that result. */
#ifndef FB_CHECKPOINT_H
#define FB_CHECKPOINT_H

#include "sim/files/points.h"

typedef struct fb_checkpoint {
    const char *result, *partial;
    const char *path; /* of the checkpoints: one of those two */
    fb_stamp stamp;   /* of the file that this batch last wrote or read there */
    const fb_node *input;
    fb_ledger *ledger;
    int saved; /* points that are in `path` */
    double due;
} fb_checkpoint;

/* FB_BAD_INPUT if `result` cannot be written. */
fb_status fb_checkpoint_open(const char *result, const fb_node *input, fb_ledger *ledger,
                             fb_arena *arena, fb_checkpoint *checkpoint, fb_error *err);

/* Has its say on a file before that is read. */
typedef fb_status fb_vetting(const char *path, fb_error *err);

/* Fills the ledger from what an earlier attempt has left, if anything. FB_BAD_INPUT if that is
 * damaged, or of another batch. */
fb_status fb_checkpoint_resume(fb_checkpoint *checkpoint, fb_vetting *vet, fb_error *err);

/* How many points another attempt would find. */
int fb_checkpoint_kept(const fb_checkpoint *checkpoint);

/* Saves any new points: at once, or only now and then, so that it costs little of the time. */
fb_status fb_checkpoint_save(fb_checkpoint *checkpoint, fb_error *err);
fb_status fb_checkpoint_save_if_due(fb_checkpoint *checkpoint, fb_error *err);

/* Writes the complete result, and removes the checkpoint. */
fb_status fb_checkpoint_finish(const fb_checkpoint *checkpoint, fb_error *err);

#endif
