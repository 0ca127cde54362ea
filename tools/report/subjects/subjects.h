/* subjects.h: what a result file may hold. Each subject adds its panels and tables to the sheet.
 *
 * A new one is a function here, and a row in report.c. */
#ifndef FB_SUBJECTS_H
#define FB_SUBJECTS_H

#include "sim/files/stored.h"
#include "tools/report/sheet.h"

typedef struct source {
    const fb_stored *file;
    fb_node *input;
    fb_arena *arena; /* the sheet's */
} source;

typedef fb_status subject(const source *from, sheet *to, fb_error *err);

subject show_summary, show_waveforms, show_conduction, show_spectra, show_points, show_comparison,
    show_flux_linkage, show_cogging, show_section, show_losses, show_study;

/* Reads GROUP/NAME, which must have `rows` rows unless that is ANY_ROWS. */
#define ANY_ROWS ((size_t)-1)
fb_status read_numbers(const source *from, const char *group, const char *name, size_t rows,
                       fb_dataset *read, fb_error *err);
fb_status read_texts(const source *from, const char *group, const char *name, size_t rows,
                     fb_dataset *read, fb_error *err);

/* The same for one number. */
fb_status read_number(const source *from, const char *group, const char *name, double *value,
                      fb_error *err);

/* Adds a series whose y is a column of `values`. */
void add_column(sheet *to, panel *within, series described, const fb_dataset *values, int column);

#endif
