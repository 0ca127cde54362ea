#include "tools/cli/watch.h"

#include "base/clock.h"
#include "base/numbers.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };
static const double QUIET_SECONDS = 0.5, REDRAW_SECONDS = 0.1;
static const char WIPE_LINE[] = "\r\033[K";

static volatile sig_atomic_t caught;

static void remember(int number)
{
    caught = number;
}

void guard_outputs(void)
{
    /* Or a result would get that number, and the messages with it. Writing to it still fails. */
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", O_RDONLY);
    /* A limit on file size then fails the write, as a full disk does. */
    signal(SIGXFSZ, SIG_IGN);
}

void catch_interrupts(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    const struct sigaction catching = {.sa_handler = remember, .sa_flags = SA_RESTART};
    for (int k = 0; k < FB_COUNT(numbers); k++) {
        /* One that is ignored, as under nohup, stays so. */
        struct sigaction before;
        if (sigaction(numbers[k], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(numbers[k], &catching, NULL);
    }
}

fb_status check_interrupt(fb_error *err)
{
    return caught ? fb_fail(err, FB_INTERRUPTED, "interrupted; no file was changed") : FB_OK;
}

void end_if_interrupted(void)
{
    if (!caught)
        return;
    signal(caught, SIG_DFL);
    raise(caught);
}

static void draw_bar(const char *waiting, double share, double elapsed)
{
    if (share <= 0.0) {
        fprintf(stderr, "%s%s, %.0f s", WIPE_LINE, waiting, elapsed);
        return;
    }
    char bar[BAR_WIDTH + 1] = "";
    for (int k = 0; k < BAR_WIDTH; k++)
        bar[k] = k + 0.5 < share * BAR_WIDTH ? '#' : '.';
    fprintf(stderr, "%s[%s] %3.0f %%, %.0f s left", WIPE_LINE, bar, 100.0 * share,
            elapsed * (1.0 - share) / share);
}

static fb_status on_progress(void *context, double share, fb_error *err)
{
    watch *watching = context;
    const double now = watching->on_terminal ? fb_seconds_now() : 0.0;
    if (now >= watching->next_draw) {
        draw_bar(watching->waiting, fb_min(share, 1.0), now - watching->start);
        watching->next_draw = now + REDRAW_SECONDS;
        watching->bar_shown = true;
    }
    return check_interrupt(err);
}

static void on_note(void *context, const char *text)
{
    watch_end(context);
    fprintf(stderr, "fluxbridge: note: %s\n", text);
}

static fb_status on_sample(void *context, const fb_sample *sample, fb_error *err)
{
    const fb_observer *recorder = &((watch *)context)->recorder;
    FB_TRY(check_interrupt(err));
    return recorder->sample(recorder->context, sample, err);
}

static fb_status on_switching(void *context, const fb_switching *switching, fb_error *err)
{
    watch *watching = context;
    if (switching->scripted && watching->event_count < MOST_SHOWN_EVENTS)
        watching->events[watching->event_count] = *switching;
    watching->event_count += switching->scripted;
    const fb_observer *recorder = &watching->recorder;
    return recorder->switching ? recorder->switching(recorder->context, switching, err) : FB_OK;
}

fb_observer watch_begin(watch *watching, fb_observer recorder)
{
    const double now = fb_seconds_now();
    *watching = (watch){.recorder = recorder,
                        .waiting = "Finding the steady state",
                        .start = now,
                        .next_draw = now + QUIET_SECONDS,
                        .on_terminal = isatty(STDERR_FILENO)};
    return (fb_observer){.context = watching,
                         .sample = recorder.sample ? on_sample : NULL,
                         .switching = on_switching,
                         .progress = on_progress,
                         .note = on_note};
}

void watch_end(watch *watching)
{
    if (watching->bar_shown)
        fputs(WIPE_LINE, stderr);
    watching->bar_shown = false;
}
