/* handle.h: what stands behind fluxbridge.h, and how each of its calls begins and ends. */
#ifndef FB_HANDLE_H
#define FB_HANDLE_H

/* All else is compiled hidden. */
#pragma GCC visibility push(default)
#include "sim/fluxbridge.h"
#pragma GCC visibility pop

#include "sim/interface/outcome.h"
#include "sim/interface/subject.h"

#include <fenv.h>
#include <locale.h>

struct fluxbridge {
    fb_error err;
    fb_subject subject;
    fb_outcome *outcome; /* NULL unless the last run succeeded */

    fluxbridge_progress *progress;
    void *progress_context;

    /* During a call, the thread has the C locale and the default arithmetic, without traps. */
    locale_t own_locale, callers_locale;
    fenv_t callers_arithmetic;
};

void fb_handle_enter(fluxbridge *handle);
void fb_handle_leave(fluxbridge *handle);

/* Leaves, and keeps the message if the call has failed. */
fluxbridge_status fb_handle_finish(fluxbridge *handle, fb_status status, const fb_error *err);

/* The body of a public function: `work` is a call that is given `&err`. */
#define FB_ANSWER(handle, work)                                                                    \
    do {                                                                                           \
        if (!(handle))                                                                             \
            return FLUXBRIDGE_FAILED;                                                              \
        fb_error err;                                                                              \
        fb_handle_enter(handle);                                                                   \
        return fb_handle_finish(handle, work, &err);                                               \
    } while (0)

#endif
