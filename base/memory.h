/* memory.h: the cap that the system puts on the process's memory, as `ulimit -v` does. */
#ifndef FB_MEMORY_H
#define FB_MEMORY_H

#include "base/error.h"

#include <math.h>
#include <sys/resource.h>

/* In bytes; infinite if there is none. */
static inline double fb_memory_cap(void)
{
    struct rlimit cap;
    const int failed = getrlimit(RLIMIT_AS, &cap);
    return failed || cap.rlim_cur == RLIM_INFINITY ? INFINITY : (double)cap.rlim_cur;
}

/* Refuses at once what would run out of memory later: `count` things of at least `bytes` each. */
static inline fb_status fb_memory_check(double count, const char *things, double bytes,
                                        fb_error *err)
{
    if (count * bytes <= fb_memory_cap())
        return FB_OK;
    return fb_fail(err, FB_BAD_INPUT,
                   "%.0f %s need %.0f MB or more, and the limit of the memory is %.0f MB", count,
                   things, count * bytes / 0x1p20, fb_memory_cap() / 0x1p20);
}

#endif
