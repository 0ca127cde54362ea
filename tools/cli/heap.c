#define _DEFAULT_SOURCE /* NOLINT: the C library's name, for madvise */
#include "tools/cli/heap.h"

#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
#include <malloc.h>

enum { HUGE_PAGE = 2 << 20, HUGE_BYTES = 8 * HUGE_PAGE };
enum { BYTES_FOR_AN_ARENA = 512 << 20, MOST_ARENAS = 256 };

/* Never freed. They fill the heap up to a huge page's boundary, and are not touched. */
static char *volatile fillers[2];

void tune_heap(void)
{
    /* Each further arena reserves 64 MB of addresses, and twice that while it is made. */
    if (isfinite(fb_memory_cap()))
        mallopt(M_ARENA_MAX, 1 + (int)fmin(fb_memory_cap() / BYTES_FOR_AN_ARENA, MOST_ARENAS));
    /* The heap then grows by all of it at once, and large blocks come from it too. */
    if (mallopt(M_TOP_PAD, HUGE_PAGE + HUGE_BYTES) != 1 ||
        mallopt(M_MMAP_THRESHOLD, 2 * HUGE_PAGE) != 1)
        return;
    char *start = fillers[0] = malloc(1);
    if (!start)
        return;
    const size_t gap = HUGE_PAGE - (uintptr_t)start % HUGE_PAGE;
    madvise(start + gap, HUGE_BYTES, MADV_HUGEPAGE);
    fillers[1] = malloc(gap);
}
#else
void tune_heap(void)
{
}
#endif
