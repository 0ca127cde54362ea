#include "sim/files/h5.h"

#include "sim/files/seal.h"

#include <errno.h>
#include <string.h>

enum { CONVERSION_BYTES = 16 * 1024 };

hid_t fb_h5_note(fb_h5 *h5, hid_t returned)
{
    if (returned < 0 && !h5->failed) {
        h5->failed = true;
        h5->cause = errno;
    }
    return returned;
}

static hid_t untimed(fb_h5 *h5, hid_t class)
{
    const hid_t properties = fb_h5_note(h5, H5Pcreate(class));
    fb_h5_note(h5, H5Pset_obj_track_times(properties, false));
    return properties;
}

hid_t fb_h5_layout(fb_h5 *h5)
{
    return untimed(h5, H5P_DATASET_CREATE);
}

static void create_file(fb_h5 *h5)
{
    const hid_t creation = untimed(h5, H5P_FILE_CREATE);
    const hid_t access = fb_h5_note(h5, H5Pcreate(H5P_FILE_ACCESS));
    /* Without SEMI, closing succeeds while objects are still open and unwritten. */
    fb_h5_note(h5, H5Pset_fclose_degree(access, H5F_CLOSE_SEMI));
    /* The temporary file is private, and locks can fail on network file systems. */
    fb_h5_note(h5, H5Pset_file_locking(access, false, true));
    /* Chunks are written whole and once, so a cache of them would only hold memory. */
    fb_h5_note(h5, H5Pset_cache(access, 0, 0, 0, 1.0));
    h5->file = fb_h5_note(h5, H5Fcreate(h5->output.temporary, H5F_ACC_TRUNC, creation, access));
    H5Pclose(access);
    H5Pclose(creation);
}

/* These are the types that h5py reads as str and bool. */
static void create_types(fb_h5 *h5)
{
    h5->text = fb_h5_note(h5, H5Tcopy(H5T_C_S1));
    fb_h5_note(h5, H5Tset_size(h5->text, H5T_VARIABLE));
    fb_h5_note(h5, H5Tset_cset(h5->text, H5T_CSET_UTF8));
    h5->flag = fb_h5_note(h5, H5Tenum_create(H5T_NATIVE_INT8));
    fb_h5_note(h5, H5Tenum_insert(h5->flag, "FALSE", &(int8_t){0}));
    fb_h5_note(h5, H5Tenum_insert(h5->flag, "TRUE", &(int8_t){1}));
}

fb_status fb_h5_create(const char *path, fb_arena *arena, fb_h5 *h5, fb_error *err)
{
    *h5 = (fb_h5){0};
    FB_TRY(fb_output_begin(path, arena, &h5->output, err));
    /* HDF5's exit handler crashes on a file that it once failed to close, as on a full disk. */
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    create_file(h5);
    create_types(h5);
    h5->scalar = fb_h5_note(h5, H5Screate(H5S_SCALAR));
    h5->layout = fb_h5_layout(h5);
    fb_h5_note(h5, H5Pset_layout(h5->layout, H5D_COMPACT));
    /* By default, writing one text clears two buffers of a megabyte each. */
    h5->transfer = fb_h5_note(h5, H5Pcreate(H5P_DATASET_XFER));
    fb_h5_note(h5, H5Pset_buffer(h5->transfer, CONVERSION_BYTES, NULL, NULL));
    h5->open = true;
    return fb_h5_check(h5, err);
}

void fb_h5_group(fb_h5 *h5, const char *name)
{
    const hid_t creation = untimed(h5, H5P_GROUP_CREATE);
    const hid_t group =
        fb_h5_note(h5, H5Gcreate2(h5->file, name, H5P_DEFAULT, creation, H5P_DEFAULT));
    fb_h5_note(h5, H5Gclose(group));
    H5Pclose(creation);
}

void fb_h5_attribute(fb_h5 *h5, hid_t object, const char *name, hid_t type, const void *value)
{
    const hid_t attribute =
        fb_h5_note(h5, H5Acreate2(object, name, type, h5->scalar, H5P_DEFAULT, H5P_DEFAULT));
    fb_h5_note(h5, H5Awrite(attribute, type, value));
    fb_h5_note(h5, H5Aclose(attribute));
}

hid_t fb_h5_dataset(fb_h5 *h5, const char *name, hid_t type, hid_t space, hid_t layout,
                    const char *units)
{
    const hid_t dataset =
        fb_h5_note(h5, H5Dcreate2(h5->file, name, type, space, H5P_DEFAULT, layout, H5P_DEFAULT));
    if (units)
        fb_h5_attribute(h5, dataset, "units", h5->text, &units);
    return dataset;
}

void fb_h5_scalar(fb_h5 *h5, const char *name, hid_t type, const void *value, const char *units)
{
    const hid_t dataset = fb_h5_dataset(h5, name, type, h5->scalar, h5->layout, units);
    fb_h5_note(h5, H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, h5->transfer, value));
    fb_h5_note(h5, H5Dclose(dataset));
}

fb_status fb_h5_check(const fb_h5 *h5, fb_error *err)
{
    if (!h5->failed)
        return FB_OK;
    const int cause = h5->cause;
    const bool of_disk = cause == ENOSPC || cause == EDQUOT || cause == EFBIG || cause == EIO;
    return fb_fail(err, FB_FAILED, "cannot write '%s': %s", h5->output.path,
                   of_disk ? strerror(cause) : "the HDF5 library failed");
}

static void close_file(fb_h5 *h5)
{
    if (!h5->open)
        return;
    h5->open = false;
    H5Pclose(h5->transfer);
    H5Pclose(h5->layout);
    H5Sclose(h5->scalar);
    H5Tclose(h5->flag);
    H5Tclose(h5->text);
    fb_h5_note(h5, H5Fclose(h5->file));
}

fb_status fb_h5_commit(fb_h5 *h5, fb_error *err)
{
    close_file(h5);
    if (!h5->failed && !fb_seal_add(h5->output.file))
        fb_h5_note(h5, -1);
    FB_TRY(fb_h5_check(h5, err));
    return fb_output_commit(&h5->output, err);
}

void fb_h5_discard(fb_h5 *h5)
{
    close_file(h5);
    fb_output_discard(&h5->output);
}
