#define _GNU_SOURCE // NOLINT: the C library's own switch, for sched_getaffinity
#include "tools/cli/team.h"

#include "base/clock.h"
#include "base/numbers.h"
#include "tools/cli/ranks.h"

#include <sched.h>
#include <stdio.h>
#include <unistd.h>

enum { GRACE_SECONDS = 2 };

/* Away from a terminal, progress is a line in a log, at intervals that grow to the longest. */
static const double FIRST_LOG_SECONDS = 2.0, LONGEST_LOG_SECONDS = 60.0;

int team_threads(const arguments *args)
{
    cpu_set_t allowed;
    if (args->jobs > 0)
        return args->jobs;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

static fb_status heed_interrupt(void *context, fb_error *err)
{
    (void)context;
    return check_interrupt(err);
}

static fb_status serve(const fb_work *work, fb_team *members, fb_error *err)
{
    members->tick = heed_interrupt;
    catch_interrupts();
    const fb_status status = fb_batch_serve(work, members, err);
    if (status == FB_INTERRUPTED) {
        /* The launcher may kill all ranks as soon as one ends, and the leader is still saving. */
        sleep(GRACE_SECONDS);
        end_if_interrupted();
    }
    FB_TRY(status);
    ranks_leave();
    return FB_OK;
}

fb_status team_do(const arguments *args, const team_duties *duties, team *self, fb_error *err)
{
    const fb_link *link;
    FB_TRY(ranks_join(args->command_line, &link, err));
    /* Ranks are most often started one to a core. */
    const int threads = link && !args->jobs ? 1 : team_threads(args);
    self->members = (fb_team){threads, link, duties->context, duties->tick};
    const bool leads = !link || link->rank == 0;
    const fb_work *work = NULL;
    fb_status status = duties->prepare(duties->context, &work, err);
    if (status == FB_OK && leads)
        status = duties->open(duties->context, err);
    if (link && !ranks_leader_is_ready(status == FB_OK)) {
        ranks_leave();
        return leads ? status : FB_OK;
    }
    FB_TRY(status);
    if (!leads)
        return serve(work, &self->members, err);
    self->bar = watch_begin(&self->watching, (fb_observer){0});
    self->watching.waiting = "Working";
    self->next_log = FIRST_LOG_SECONDS;
    return duties->lead(duties->context, err);
}

fb_status team_show_progress(team *self, const char *things, long finished, long resumed,
                             long count, fb_error *err)
{
    if (finished == resumed)
        return check_interrupt(err);
    const double share =
        count > resumed ? (double)(finished - resumed) / (double)(count - resumed) : 0.0;
    const double elapsed = fb_seconds_now() - self->watching.start;
    if (!self->watching.on_terminal && elapsed >= self->next_log) {
        if (share > 0.0)
            fprintf(stderr, "fluxbridge: %ld of %ld %s, %.0f s left\n", finished, count, things,
                    elapsed * (1.0 - share) / share);
        else
            fprintf(stderr, "fluxbridge: %ld %s so far\n", finished, things);
        self->next_log = elapsed + fb_min(elapsed, LONGEST_LOG_SECONDS);
    }
    return self->bar.progress(self->bar.context, share, err);
}

fb_status team_dismiss(const team *self, const char *things, long by_others, fb_error *err)
{
    const fb_link *link = self->members.link;
    if (!link)
        return FB_OK;
    fprintf(stderr, "fluxbridge: note: Ranks 1 to %d did %ld of the %s.\n", link->size - 1,
            by_others, things);
    FB_TRY(fb_batch_dismiss(link, err));
    ranks_leave();
    return FB_OK;
}
