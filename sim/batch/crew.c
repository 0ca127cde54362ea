#include "sim/batch/crew.h"

#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { NANOSECONDS = 1000000000, DOZE_NANOSECONDS = 100000 };

/* Under a cap on memory, each thread is allowed this much of it: for its stack and for its work. */
enum { STACK_BYTES = 2 << 20, SHARE_BYTES = 64 << 20 };

static void report(fb_crew *crew, fb_status status, const fb_error *err)
{
    if (status == FB_OK || atomic_exchange(&crew->stopping, true))
        return;
    crew->status = status;
    crew->error = *err;
}

static void *labour(void *context)
{
    fb_crew *crew = context;
    fb_error err = {""};
    report(crew, crew->labour(crew, &err), &err);
    pthread_mutex_lock(&crew->lock);
    if (--crew->working == 0)
        pthread_cond_signal(&crew->idle);
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

static bool works_on_after_pause(fb_crew *crew)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += (long)(crew->pause * NANOSECONDS);
    until.tv_sec += until.tv_nsec / NANOSECONDS;
    until.tv_nsec %= NANOSECONDS;
    pthread_mutex_lock(&crew->lock);
    if (crew->working > 0)
        pthread_cond_timedwait(&crew->idle, &crew->lock, &until);
    const bool working = crew->working > 0;
    pthread_mutex_unlock(&crew->lock);
    return working;
}

/* Where the system allows fewer threads, those do all the work. */
static int start_threads(fb_crew *crew, int threads, pthread_t *ids)
{
    const double affordable = fmax(1.0, fb_memory_cap() / SHARE_BYTES);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    if (isfinite(affordable))
        pthread_attr_setstacksize(&attributes, STACK_BYTES);
    int started = 0;
    pthread_mutex_lock(&crew->lock);
    while (started < threads && started + 1 <= affordable &&
           pthread_create(&ids[started], &attributes, labour, crew) == 0)
        crew->working = ++started;
    pthread_mutex_unlock(&crew->lock);
    pthread_attr_destroy(&attributes);
    return started;
}

fb_status fb_crew_run(fb_crew *crew, int threads, fb_error *err)
{
    pthread_t *ids = calloc((size_t)threads, sizeof *ids);
    if (!ids)
        return fb_fail(err, FB_FAILED, "out of memory");
    pthread_mutex_init(&crew->lock, NULL);
    pthread_cond_init(&crew->idle, NULL);
    const int started = start_threads(crew, threads, ids);
    while (works_on_after_pause(crew) && !crew->stopping)
        report(crew, crew->watch(crew, err), err);
    for (int k = 0; k < started; k++)
        pthread_join(ids[k], NULL);
    pthread_cond_destroy(&crew->idle);
    pthread_mutex_destroy(&crew->lock);
    free(ids);
    if (started == 0)
        return fb_fail(err, FB_FAILED, "the system refuses to start a thread");
    *err = crew->error;
    return crew->status;
}

typedef struct attempt {
    fb_crew *crew;
    fb_entry *entry;
} attempt;

static fb_status check_stop(void *context, double share, fb_error *err)
{
    (void)share;
    const attempt *trying = context;
    return trying->crew->stopping ? fb_fail(err, FB_INTERRUPTED, "stopped") : FB_OK;
}

static void keep_note(void *context, const char *text)
{
    fb_error *kept = &((attempt *)context)->entry->message;
    snprintf(kept->message, sizeof kept->message, "%s", text);
}

fb_status fb_crew_evaluate(fb_crew *crew, fb_batch_point point, fb_entry *entry, fb_error *err)
{
    attempt trying = {crew, entry};
    FB_TRY(check_stop(&trying, 0.0, err));
    const fb_observer observer = {.context = &trying, .progress = check_stop, .note = keep_note};
    point.observer = &observer;
    *entry->message.message = '\0';
    const fb_status status = crew->work->evaluate(crew->work->context, &point, err);
    entry->outcome = point.is_void ? FB_POINT_VOID : FB_POINT_DONE;
    if (status != FB_OK)
        *entry = (fb_entry){FB_POINT_FAILED, *err};
    /* A point that was under way at the stop may have been cut short, whatever it says. */
    return check_stop(&trying, 0.0, err);
}

void fb_crew_doze(void)
{
    nanosleep(&(struct timespec){.tv_nsec = DOZE_NANOSECONDS}, NULL);
}
