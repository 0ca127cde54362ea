#include "sim/files/h5_table.h"

#include <stdlib.h>
#include <string.h>

/* A header holds 64 KiB, and a text takes twice its pointer's size in the file. */
enum { FIRST_ROWS = 512, CHUNK_ROWS = 4096, MOST_COMPACT_BYTES = 12 * 1024 };

typedef struct store {
    const char *name;
    size_t cell_size; /* of one row's values */
    char *cells;      /* `capacity` of them */
    hid_t dataset;
} store;

struct fb_h5_table {
    fb_h5 *h5;
    const fb_column *columns;
    store *stores;
    int count;
    hsize_t capacity, held, written; /* rows */
    fb_arena texts;                  /* of the rows that are held */
    bool closed;
};

static hid_t type_of(const fb_h5 *h5, fb_cell_type type)
{
    const hid_t types[] = {[FB_CELL_DOUBLE] = H5T_NATIVE_DOUBLE,
                           [FB_CELL_INT] = H5T_NATIVE_INT,
                           [FB_CELL_UNSIGNED] = H5T_NATIVE_UINT,
                           [FB_CELL_FLAG] = h5->flag,
                           [FB_CELL_TEXT] = h5->text};
    return types[type];
}

fb_status fb_h5_table_create(fb_h5 *h5, const char *group, const fb_column *columns, int count,
                             fb_arena *arena, fb_h5_table **table, fb_error *err)
{
    fb_h5_table *made = FB_NEW(arena, fb_h5_table, 1);
    store *stores = FB_NEW(arena, store, count);
    FB_TRY(fb_arena_check(arena, err));
    *made = (fb_h5_table){.h5 = h5, .columns = columns, .stores = stores, .count = count};
    *table = made;
    for (int k = 0; k < count; k++) {
        stores[k].name = fb_arena_print(arena, "%s/%s", group, columns[k].name);
        stores[k].cell_size = H5Tget_size(type_of(h5, columns[k].type)) * columns[k].width;
    }
    h5->failed |= arena->exhausted;
    FB_TRY(fb_arena_check(arena, err));
    fb_h5_group(h5, group);
    return fb_h5_check(h5, err);
}

/* A table that ends within its first chunk is stored in one piece, and a short one inside its
 * header, so that a small file takes few writes. */
static void create_column(fb_h5_table *table, const fb_column *column, store *into)
{
    fb_h5 *h5 = table->h5;
    const hid_t type = type_of(h5, column->type);
    const int rank = column->width > 1 ? 2 : 1;
    const hsize_t width = (hsize_t)column->width;
    const hsize_t held[] = {table->held, width}, most[] = {H5S_UNLIMITED, width};
    const bool grows = !table->closed;
    const bool compact = !grows && held[0] > 0 && held[0] * into->cell_size <= MOST_COMPACT_BYTES;
    const hid_t rows = fb_h5_note(h5, H5Screate_simple(rank, held, grows ? most : NULL));
    const hid_t layout = compact ? h5->layout : fb_h5_layout(h5);
    if (grows)
        fb_h5_note(h5, H5Pset_chunk(layout, rank, held));
    into->dataset = fb_h5_dataset(h5, into->name, type, rows, layout, column->units);
    if (table->held > 0)
        fb_h5_note(h5, H5Dwrite(into->dataset, type, H5S_ALL, H5S_ALL, h5->transfer, into->cells));
    if (!compact)
        H5Pclose(layout);
    H5Sclose(rows);
}

static void extend_column(fb_h5_table *table, const fb_column *column, store *into)
{
    fb_h5 *h5 = table->h5;
    const hsize_t width = (hsize_t)column->width;
    const hsize_t start[] = {table->written, 0}, held[] = {table->held, width};
    const hsize_t all[] = {table->written + table->held, width};
    fb_h5_note(h5, H5Dset_extent(into->dataset, all));
    const hid_t rows = fb_h5_note(h5, H5Screate_simple(column->width > 1 ? 2 : 1, held, NULL));
    const hid_t place = fb_h5_note(h5, H5Dget_space(into->dataset));
    fb_h5_note(h5, H5Sselect_hyperslab(place, H5S_SELECT_SET, start, NULL, held, NULL));
    fb_h5_note(h5, H5Dwrite(into->dataset, type_of(h5, column->type), rows, place, h5->transfer,
                            into->cells));
    H5Sclose(place);
    H5Sclose(rows);
}

static void write_held(fb_h5_table *table)
{
    for (int k = 0; k < table->count && !table->h5->failed; k++)
        if (table->written == 0)
            create_column(table, &table->columns[k], &table->stores[k]);
        else if (table->held > 0)
            extend_column(table, &table->columns[k], &table->stores[k]);
    table->written += table->held;
    table->held = 0;
    fb_arena_free(&table->texts);
}

/* A short table stays small, since fresh memory costs a brief run more than its rows do. */
static fb_status make_room(fb_h5_table *table, fb_error *err)
{
    const hsize_t capacity = table->capacity ? CHUNK_ROWS : FIRST_ROWS;
    for (store *each = table->stores; each < table->stores + table->count; each++) {
        char *cells = realloc(each->cells, capacity * each->cell_size);
        if (!cells)
            return fb_fail(err, FB_FAILED, "out of memory");
        each->cells = cells;
    }
    table->capacity = capacity;
    return FB_OK;
}

fb_status fb_h5_table_append(fb_h5_table *table, const void *row, fb_error *err)
{
    if (table->held == table->capacity)
        FB_TRY(make_room(table, err));
    for (int k = 0; k < table->count; k++) {
        const store *into = &table->stores[k];
        void *cell = into->cells + table->held * into->cell_size;
        memcpy(cell, (const char *)row + table->columns[k].offset, into->cell_size);
        if (table->columns[k].type == FB_CELL_TEXT) {
            const char **text = cell;
            *text = fb_arena_print(&table->texts, "%s", *text);
            FB_TRY(fb_arena_check(&table->texts, err));
        }
    }
    if (++table->held == CHUNK_ROWS)
        write_held(table);
    return fb_h5_check(table->h5, err);
}

void fb_h5_table_close(fb_h5_table *table)
{
    if (!table || table->closed)
        return;
    table->closed = true;
    write_held(table);
    for (int k = 0; k < table->count; k++) {
        if (table->stores[k].dataset > 0)
            fb_h5_note(table->h5, H5Dclose(table->stores[k].dataset));
        free(table->stores[k].cells);
    }
}
