#include "sim/batch/parcel.h"

#include <stdalign.h>

static size_t aligned(size_t size)
{
    return (size + alignof(max_align_t) - 1) / alignof(max_align_t) * alignof(max_align_t);
}

fb_status fb_parcel_create(const fb_work *work, fb_arena *arena, fb_parcel *parcel, fb_error *err)
{
    int longest = work->chain_room;
    for (int chain = 0; chain < work->chain_count; chain++)
        longest = work->chains[chain].count > longest ? work->chains[chain].count : longest;
    const size_t carry = aligned(sizeof(fb_parcel_label)), rows = carry + aligned(work->carry_size);
    const size_t entries = rows + (size_t)longest * (size_t)work->width * sizeof(double);
    const size_t capacity = entries + (size_t)longest * sizeof(fb_entry);
    char *bytes = fb_arena_take(arena, 1, capacity);
    FB_TRY(fb_arena_check(arena, err));
    *parcel = (fb_parcel){.label = (void *)bytes,
                          .carry = bytes + carry,
                          .rows = (void *)(bytes + rows),
                          .entries = (void *)(bytes + entries),
                          .task_size = entries,
                          .capacity = capacity};
    return FB_OK;
}
