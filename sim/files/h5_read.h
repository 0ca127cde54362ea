/* h5_read.h: attributes and datasets of an open HDF5 file, whose sizes and types are not trusted.
 */
#ifndef FB_H5_READ_H
#define FB_H5_READ_H

#include "sim/files/stored.h"

#include <hdf5.h>

/* These leave the value as it is if there is no such attribute, or it is of another kind. They
 * return false if the file is damaged. */
bool fb_h5_read_text(hid_t object, const char *name, fb_arena *arena, const char **text);
bool fb_h5_read_int(hid_t object, const char *name, int *value);

typedef enum fb_h5_kind {
    FB_H5_DAMAGED,
    FB_H5_GROUP,
    FB_H5_TABLE,  /* numbers or texts in rows and columns, which the file is large enough to hold */
    FB_H5_FOREIGN /* anything else, such as a user may add */
} fb_h5_kind;

typedef struct fb_h5_member {
    fb_h5_kind kind;
    hid_t object, space, type;
    int rank;
} fb_h5_member;

/* Gives a table's shape and units. Whatever its kind, close the member in the end. */
fb_h5_member fb_h5_open_member(hid_t file, const char *name, fb_arena *arena, fb_dataset *shape);
void fb_h5_close_member(const fb_h5_member *member);

/* `dataset->rows` rows of a table, from `first`. False if the file is damaged. */
bool fb_h5_read_rows(const fb_h5_member *table, size_t first, fb_arena *arena, fb_dataset *dataset);

#endif
