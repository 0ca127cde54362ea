/* h5.h: writes HDF5 files that h5py and MATLAB read naturally, and that never replace an earlier
 * file unless they are complete.
 *
 * A failure is remembered, so a caller writes all that it has and then asks fb_h5_check once.
 * Names are paths from the root, such as "summary/torque". One thread uses a file. */
#ifndef FB_H5_H
#define FB_H5_H

#include "sim/files/output.h"

#include <hdf5.h>

typedef struct fb_h5 {
    fb_output output;
    hid_t file;
    hid_t text, flag;     /* types: UTF-8 of any length, held as a pointer; bool */
    hid_t scalar, layout; /* the space and the storage of a single value */
    hid_t transfer;       /* the properties of every write */
    bool open, failed;
    int cause; /* errno at the first failure */
} fb_h5;

/* Whatever this returns, call fb_h5_discard in the end. */
fb_status fb_h5_create(const char *path, fb_arena *arena, fb_h5 *h5, fb_error *err);

/* Passes on what an HDF5 call returned, and remembers a failure. */
hid_t fb_h5_note(fb_h5 *h5, hid_t returned);

void fb_h5_group(fb_h5 *h5, const char *name);

/* An attribute of one value. */
void fb_h5_attribute(fb_h5 *h5, hid_t object, const char *name, hid_t type, const void *value);

/* A dataset of one value. `units` may be NULL. */
void fb_h5_scalar(fb_h5 *h5, const char *name, hid_t type, const void *value, const char *units);

/* Storage properties without time stamps, so that equal content gives equal bytes. */
hid_t fb_h5_layout(fb_h5 *h5);

/* An empty dataset, for the caller to write and close. `units` may be NULL. */
hid_t fb_h5_dataset(fb_h5 *h5, const char *name, hid_t type, hid_t space, hid_t layout,
                    const char *units);

/* FB_FAILED if any call has failed. */
fb_status fb_h5_check(const fb_h5 *h5, fb_error *err);

/* Closes the file, seals it and gives it its name. */
fb_status fb_h5_commit(fb_h5 *h5, fb_error *err);

/* Closes and removes the file, unless it is committed. */
void fb_h5_discard(fb_h5 *h5);

#endif
