/* stored.h: reads a result file of any kind.
 *
 * Names are paths from the root, such as "waveforms/current". What is missing or cannot be read is
 * FB_BAD_INPUT, with the file and the name in the message. One thread uses a file. */
#ifndef FB_STORED_H
#define FB_STORED_H

#include "base/tree.h"
#include "sim/files/builtin.h"

typedef struct fb_stored fb_stored;

typedef struct fb_dataset {
    size_t rows; /* 1 for a scalar */
    int columns; /* 1 but for a matrix */
    bool is_text;
    const char *units; /* "" if it has none */

    /* Row after row. fb_stored_read fills the one that applies; the other is NULL. */
    double *numbers;
    const char **texts;
} fb_dataset;

/* Whether the path names a regular file that begins as HDF5 does, even if it is damaged. */
bool fb_is_hdf5(const char *path);

/* Refuses a file that is missing, damaged, another program's, or of a newer format. Only its
 * seal (seal.h) shows all damage: without one, damage can crash HDF5 here or in any later call. */
fb_status fb_stored_open(const char *path, fb_stored **stored, fb_error *err);

/* FB_BAD_INPUT, with what is said of a file that is damaged. */
fb_status fb_stored_refuse_damaged(const char *path, fb_error *err);

/* Reads all that the other functions could, in small steps, and keeps nothing. */
fb_status fb_stored_read_through(const fb_stored *stored, void (*before_step)(void), fb_error *err);

/* Accepts NULL. */
void fb_stored_close(fb_stored *stored);

const char *fb_stored_path(const fb_stored *stored);

/* Of the program that wrote the file. */
const char *fb_stored_program_version(const fb_stored *stored);

/* Whether there is a group or a dataset of that name. */
bool fb_stored_has(const fb_stored *stored, const char *name);

/* A group's members: names that are whole numbers by their value, then the rest by their bytes. A
 * group that is not there has none. What a user has added is left out, unless it is a table of
 * numbers or texts. */
fb_status fb_stored_list(const fb_stored *stored, const char *group, fb_arena *arena,
                         const char ***names, int *count, fb_error *err);

/* The shape and the units, without the values. */
fb_status fb_stored_describe(const fb_stored *stored, const char *name, fb_arena *arena,
                             fb_dataset *dataset, fb_error *err);

/* The same with all the values, whether numbers or texts. */
fb_status fb_stored_read(const fb_stored *stored, const char *name, fb_arena *arena,
                         fb_dataset *dataset, fb_error *err);

/* The same for `count` rows from `first`, which must all be there. `dataset->rows` is `count`. */
fb_status fb_stored_read_rows(const fb_stored *stored, const char *name, size_t first, size_t count,
                              fb_arena *arena, fb_dataset *dataset, fb_error *err);

/* A dataset that must hold one text. */
fb_status fb_stored_text(const fb_stored *stored, const char *name, fb_arena *arena,
                         const char **text, fb_error *err);

/* /input with `settings` applied, as fb_document_load gives a file. With FB_ANY_FILE it may be a
 * scenario or a machine, and fb_document_kind tells which. A study is /study/input. */
fb_status fb_stored_input(const fb_stored *stored, fb_file_kind kind, const char *const *settings,
                          fb_arena *arena, fb_node **root, fb_error *err);

#endif
