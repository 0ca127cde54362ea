/* temporary.h: hidden files to write in, of which a kill leaves no lasting litter.
 *
 * They are numbered from 0 in each folder, and locked while their writer lives. So the next writer
 * finds those of a dead one without listing the folder, which may be large. */
#ifndef FB_TEMPORARY_H
#define FB_TEMPORARY_H

#include "base/arena.h"

/* Makes an empty file in the folder of `neighbour`, and removes those that were abandoned there.
 * Returns its descriptor, which holds the lock, or −1 with errno. */
int fb_temporary_create(const char *neighbour, fb_arena *arena, const char **path);

/* Whether the path still leads to the open file. Ask before renaming or removing it. */
bool fb_temporary_is_at(int file, const char *path);

#endif
