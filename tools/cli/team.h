/* team.h: the threads and ranks of a command, and the progress that their leader shows. */
#ifndef FB_CLI_TEAM_H
#define FB_CLI_TEAM_H

#include "sim/batch/batch.h"
#include "tools/cli/options.h"
#include "tools/cli/watch.h"

typedef struct team {
    fb_team members;
    watch watching;
    fb_observer bar;
    double next_log;
} team;

typedef struct team_duties {
    void *context;
    /* Every rank does this, so it prints nothing. The others then serve that work. */
    fb_status (*prepare)(void *context, const fb_work **work, fb_error *err);
    /* The leader's. If `open` fails, no work has begun; `lead` ends it by team_dismiss. */
    fb_status (*open)(void *context, fb_error *err);
    fb_status (*lead)(void *context, fb_error *err);
    fb_status (*tick)(void *context, fb_error *err);
} team_duties;

fb_status team_do(const arguments *args, const team_duties *duties, team *self, fb_error *err);

/* A bar on a terminal, and now and then a line in a log. `count` is 0 if it is not known, and
 * `resumed` of the `finished` took no time. */
fb_status team_show_progress(team *self, const char *things, long finished, long resumed,
                             long count, fb_error *err);

fb_status team_dismiss(const team *self, const char *things, long by_others, fb_error *err);

/* What -j asks for, or else the cores that the process may use. */
int team_threads(const arguments *args);

#endif
