#include "tools/cli/ranks.h"

#include "base/numbers.h"
#include "tools/cli/places.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* What launchers call the number of processes. */
static const char *const LAUNCHERS[] = {"OMPI_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS"};

/* From this program's folder: in a build, and once installed. */
static const char *const TWINS[] = {"tools/cli/fluxbridge-mpi", "../" FB_LIBEXEC "/fluxbridge-mpi"};

/* Returns only if there is none. */
static void become_twin(char *const *words)
{
    char own[PATH_MAX] = "", twin[2 * PATH_MAX];
    char *slash = readlink("/proc/self/exe", own, sizeof own - 1) > 0 ? strrchr(own, '/') : NULL;
    for (int k = 0; slash && k < FB_COUNT(TWINS); k++) {
        snprintf(twin, sizeof twin, "%.*s/%s", (int)(slash - own), own, TWINS[k]);
        execv(twin, words);
    }
}

fb_status ranks_join(char *const *words, const fb_link **link, fb_error *err)
{
    *link = NULL;
    for (int k = 0; k < FB_COUNT(LAUNCHERS); k++) {
        const char *size = getenv(LAUNCHERS[k]);
        if (!size)
            continue;
        if (strtol(size, NULL, 10) < 2)
            break;
        become_twin(words);
        return fb_fail(err, FB_BAD_INPUT,
                       "this build has no MPI; install the package fluxbridge-mpi, or build again "
                       "with Open MPI, or start one process, which uses all of its cores");
    }
    return FB_OK;
}

bool ranks_leader_is_ready(bool ready)
{
    return ready;
}

void ranks_leave(void)
{
}
