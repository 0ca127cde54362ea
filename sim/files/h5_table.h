/* h5_table.h: a stream of structs, stored as a dataset for each field. Rows go to the file a chunk
 * at a time, so memory does not grow with their number. */
#ifndef FB_H5_TABLE_H
#define FB_H5_TABLE_H

#include "sim/files/h5.h"

typedef enum fb_cell_type {
    FB_CELL_DOUBLE,
    FB_CELL_INT,
    FB_CELL_UNSIGNED,
    FB_CELL_FLAG, /* bool */
    FB_CELL_TEXT  /* const char *; the table keeps a copy */
} fb_cell_type;

typedef struct fb_column {
    const char *name;
    size_t offset; /* in the struct of a row */
    fb_cell_type type;
    int width;         /* 1 gives a dataset of N values, more gives N × width */
    const char *units; /* NULL for what is not a quantity */
} fb_column;

/* For rows that are arrays. */
typedef union fb_cell {
    double number;
    const char *text;
    bool flag;
} fb_cell;

typedef struct fb_h5_table fb_h5_table;

/* Makes the group. The table keeps the pointers `h5` and `columns`, and lives in the arena. */
fb_status fb_h5_table_create(fb_h5 *h5, const char *group, const fb_column *columns, int count,
                             fb_arena *arena, fb_h5_table **table, fb_error *err);

fb_status fb_h5_table_append(fb_h5_table *table, const void *row, fb_error *err);

/* Writes the last rows. It must come before the file is closed. Accepts NULL and a closed table. */
void fb_h5_table_close(fb_h5_table *table);

#endif
