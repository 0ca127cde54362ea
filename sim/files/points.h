/* points.h: the result file of a batch, finished or not: /points, and /batch to resume from. */
#ifndef FB_POINTS_H
#define FB_POINTS_H

#include "base/tree.h"
#include "sim/batch/ledger.h"
#include "sim/files/h5_table.h"

/* Writes the finished points, whole or not at all. `input` is a tree that has been read.
 * `only_over` is as in an fb_output. */
fb_status fb_points_write(const char *path, const fb_node *input, const fb_ledger *ledger,
                          fb_stamp *only_over, fb_error *err);

/* Fills an empty ledger. FB_UNMET, with the ledger untouched, if the file is of another batch;
 * FB_BAD_INPUT if it is damaged or no result. */
fb_status fb_points_read(const char *path, const fb_node *input, fb_ledger *ledger, fb_error *err);

/* A table's columns for a row of numbers, and their cells. */
void fb_columns_for_headings(const fb_heading *headings, int width, fb_column *columns);
void fb_cells_from_row(const fb_heading *headings, int width, const double *row, fb_cell *cells);

#endif
