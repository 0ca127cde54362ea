#include "sim/files/checkpoint.h"

#include "base/clock.h"
#include "base/numbers.h"
#include "sim/files/output.h"

#include <unistd.h>

static const double LEAST_INTERVAL = 0.5, INTERVAL_OVER_COST = 30.0;

static bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

fb_status fb_checkpoint_open(const char *result, const fb_node *input, fb_ledger *ledger,
                             fb_arena *arena, fb_checkpoint *checkpoint, fb_error *err)
{
    const char *partial = fb_arena_print(arena, "%s.partial", result);
    FB_TRY(fb_output_check(result, arena, err));
    *checkpoint = (fb_checkpoint){.result = result,
                                  .partial = partial,
                                  .path = exists(result) ? partial : result,
                                  .input = input,
                                  .ledger = ledger,
                                  .due = fb_seconds_now() + LEAST_INTERVAL};
    return FB_OK;
}

static fb_status resume_from(const char *path, fb_vetting *vet, fb_checkpoint *checkpoint,
                             fb_error *err)
{
    const fb_stamp stamp = fb_stamp_of(path);
    FB_TRY(vet(path, err));
    FB_TRY(fb_points_read(path, checkpoint->input, checkpoint->ledger, err));
    checkpoint->path = path;
    checkpoint->stamp = stamp;
    checkpoint->saved = checkpoint->ledger->finished;
    return FB_OK;
}

fb_status fb_checkpoint_resume(fb_checkpoint *checkpoint, fb_vetting *vet, fb_error *err)
{
    const bool has_partial = exists(checkpoint->partial);
    fb_status status = has_partial ? resume_from(checkpoint->partial, vet, checkpoint, err) : FB_OK;
    if ((!has_partial || status == FB_UNMET) && exists(checkpoint->result))
        status = resume_from(checkpoint->result, vet, checkpoint, err);
    return status == FB_UNMET ? FB_BAD_INPUT : status;
}

int fb_checkpoint_kept(const fb_checkpoint *checkpoint)
{
    return checkpoint->saved > 0 && fb_stamp_holds(checkpoint->stamp, checkpoint->path)
               ? checkpoint->saved
               : 0;
}

/* Some points never replace another run's result, but they do replace its checkpoint. */
static fb_status write_points(fb_checkpoint *checkpoint, const fb_ledger *points, fb_error *err)
{
    fb_status status = FB_UNMET;
    while (status == FB_UNMET) {
        const bool own = fb_stamp_holds(checkpoint->stamp, checkpoint->path);
        const char *path = own ? checkpoint->path : checkpoint->partial;
        fb_stamp stamp = own ? checkpoint->stamp : fb_stamp_of(path);
        status = fb_points_write(path, checkpoint->input, points, &stamp, err);
        if (status == FB_OK) {
            checkpoint->path = path;
            checkpoint->stamp = stamp;
            checkpoint->saved = points->finished;
        }
    }
    return status;
}

fb_status fb_checkpoint_save(fb_checkpoint *checkpoint, fb_error *err)
{
    if (fb_ledger_finished(checkpoint->ledger) == fb_checkpoint_kept(checkpoint))
        return FB_OK;
    const double start = fb_seconds_now();
    fb_arena arena = {0};
    fb_ledger frozen;
    fb_status status = fb_ledger_freeze(checkpoint->ledger, &arena, &frozen, err);
    if (status == FB_OK)
        status = write_points(checkpoint, &frozen, err);
    fb_arena_free(&arena);
    const double now = fb_seconds_now();
    checkpoint->due = now + fb_max(LEAST_INTERVAL, INTERVAL_OVER_COST * (now - start));
    return status;
}

fb_status fb_checkpoint_save_if_due(fb_checkpoint *checkpoint, fb_error *err)
{
    return fb_seconds_now() < checkpoint->due ? FB_OK : fb_checkpoint_save(checkpoint, err);
}

fb_status fb_checkpoint_finish(const fb_checkpoint *checkpoint, fb_error *err)
{
    FB_TRY(fb_points_write(checkpoint->result, checkpoint->input, checkpoint->ledger, NULL, err));
    if (checkpoint->path == checkpoint->partial && fb_checkpoint_kept(checkpoint) > 0)
        unlink(checkpoint->path);
    return FB_OK;
}
