#include "sim/files/h5_read.h"

#include "base/numbers.h"

#include <limits.h>

/* Moves a text from the library's memory to the arena. */
static const char *keep_text(char *text, fb_arena *arena)
{
    const char *copy = fb_arena_text(arena, text ? text : "");
    H5free_memory(text);
    return copy ? copy : "";
}

/* HDF5 would convert any pattern of bits that a type claims, also from beyond its data. */
static bool is_number(hid_t type)
{
    if (H5Tget_class(type) == H5T_ENUM) {
        const hid_t base = H5Tget_super(type);
        const bool whole = H5Tget_class(base) == H5T_INTEGER && is_number(base) &&
                           H5Tget_size(base) == H5Tget_size(type);
        H5Tclose(base);
        return whole;
    }
    const size_t size = H5Tget_size(type);
    if (H5Tget_class(type) == H5T_INTEGER)
        return size <= sizeof(int64_t) && H5Tget_precision(type) == CHAR_BIT * size &&
               H5Tget_offset(type) == 0;
    const hid_t floats[] = {H5T_IEEE_F64LE, H5T_IEEE_F64BE, H5T_IEEE_F32LE, H5T_IEEE_F32BE};
    for (int k = 0; k < FB_COUNT(floats); k++)
        if (H5Tequal(type, floats[k]) > 0)
            return true;
    return false;
}

static bool read_attribute(hid_t object, const char *name, bool is_text, void *value)
{
    const htri_t there = H5Aexists(object, name);
    if (there <= 0)
        return there == 0;
    const hid_t attribute = H5Aopen(object, name, H5P_DEFAULT);
    const hid_t space = H5Aget_space(attribute), type = H5Aget_type(attribute);
    const bool fits = H5Sget_simple_extent_npoints(space) == 1 &&
                      (is_text ? H5Tis_variable_str(type) > 0 : is_number(type));
    const bool sound = space >= 0 && type >= 0 &&
                       (!fits || H5Aread(attribute, is_text ? type : H5T_NATIVE_INT, value) >= 0);
    H5Tclose(type);
    H5Sclose(space);
    H5Aclose(attribute);
    return sound;
}

bool fb_h5_read_text(hid_t object, const char *name, fb_arena *arena, const char **text)
{
    char *found = NULL;
    if (!read_attribute(object, name, true, (void *)&found))
        return false;
    if (found)
        *text = keep_text(found, arena);
    return true;
}

bool fb_h5_read_int(hid_t object, const char *name, int *value)
{
    return read_attribute(object, name, false, value);
}

/* Compressed values may be larger than their file, but not than their chunks. */
static double room_in_chunks(const fb_h5_member *table, hid_t layout)
{
    hsize_t chunks = 0, sizes[2] = {1, 1};
    if (H5Pall_filters_avail(layout) <= 0 || H5Pget_chunk(layout, 2, sizes) != table->rank ||
        H5Dget_num_chunks(table->object, table->space, &chunks) < 0)
        return 0.0;
    return (double)chunks * (double)sizes[0] * (double)sizes[1];
}

/* The most values that the file can be holding for the dataset. */
static double room_for_values(const fb_h5_member *table, hid_t file)
{
    const hid_t layout = H5Dget_create_plist(table->object);
    hsize_t bytes = 0;
    if (H5Pget_layout(layout) == H5D_COMPACT)
        bytes = H5Dget_storage_size(table->object);
    else
        H5Fget_filesize(file, &bytes);
    const double room = H5Pget_nfilters(layout) > 0
                            ? room_in_chunks(table, layout)
                            : (double)bytes / (double)H5Tget_size(table->type);
    H5Pclose(layout);
    return room;
}

static fb_h5_kind find_shape(fb_h5_member *member, hid_t file, fb_arena *arena, fb_dataset *shape)
{
    hsize_t sizes[H5S_MAX_RANK] = {1, 1};
    member->space = H5Dget_space(member->object);
    member->type = H5Dget_type(member->object);
    member->rank = H5Sget_simple_extent_dims(member->space, sizes, NULL);
    if (member->rank < 0 || member->type < 0 ||
        !fb_h5_read_text(member->object, "units", arena, &shape->units))
        return FB_H5_DAMAGED;
    shape->is_text = H5Tis_variable_str(member->type) > 0;
    if (member->rank > 2 || sizes[1] < 1 || sizes[1] > SHRT_MAX ||
        H5Sget_simple_extent_type(member->space) == H5S_NULL ||
        !(shape->is_text || is_number(member->type)) ||
        (double)sizes[0] * (double)sizes[1] > room_for_values(member, file))
        return FB_H5_FOREIGN;
    shape->rows = sizes[0];
    shape->columns = (int)sizes[1];
    return FB_H5_TABLE;
}

fb_h5_member fb_h5_open_member(hid_t file, const char *name, fb_arena *arena, fb_dataset *shape)
{
    *shape = (fb_dataset){.units = ""};
    fb_h5_member member = {.object = H5Oopen(file, name, H5P_DEFAULT)};
    if (member.object < 0)
        member.kind = FB_H5_DAMAGED;
    else if (H5Iget_type(member.object) == H5I_DATASET)
        member.kind = find_shape(&member, file, arena, shape);
    else
        member.kind = H5Iget_type(member.object) == H5I_GROUP ? FB_H5_GROUP : FB_H5_FOREIGN;
    return member;
}

void fb_h5_close_member(const fb_h5_member *member)
{
    if (member->type > 0)
        H5Tclose(member->type);
    if (member->space > 0)
        H5Sclose(member->space);
    H5Oclose(member->object);
}

bool fb_h5_read_rows(const fb_h5_member *table, size_t first, fb_arena *arena, fb_dataset *dataset)
{
    const hsize_t start[] = {first, 0}, sizes[] = {dataset->rows, (hsize_t)dataset->columns};
    const size_t size = dataset->is_text ? sizeof(char *) : sizeof(double);
    void *values = fb_arena_take(arena, dataset->rows, size * sizes[1]);
    if (dataset->is_text)
        dataset->texts = (const char **)values;
    else
        dataset->numbers = values;
    if (!values || dataset->rows == 0)
        return true;
    const hid_t memory = H5Screate_simple(table->rank, sizes, NULL);
    const bool read = (table->rank == 0 || H5Sselect_hyperslab(table->space, H5S_SELECT_SET, start,
                                                               NULL, sizes, NULL) >= 0) &&
                      H5Dread(table->object, dataset->is_text ? table->type : H5T_NATIVE_DOUBLE,
                              memory, table->space, H5P_DEFAULT, values) >= 0;
    H5Sclose(memory);
    for (size_t k = 0; read && dataset->is_text && k < sizes[0] * sizes[1]; k++)
        dataset->texts[k] = keep_text(((char **)values)[k], arena);
    return read;
}
