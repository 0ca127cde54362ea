/* export.h: writes a result or a machine in another program's format, chosen by the file's ending.
 */
#ifndef FB_EXPORT_H
#define FB_EXPORT_H

#include "models/machine.h"
#include "sim/files/stored.h"

#include <stdio.h>

/* The text of each option; NULL where it is not given. */
typedef struct export_options {
    const char *speed, *current, *grid;
} export_options;

typedef struct export_source {
    fb_node *input;            /* a scenario or a machine, with any settings applied */
    const fb_stored *stored;   /* NULL unless it is a result */
    const fb_machine *machine; /* NULL unless the format models it */
    const char *name;          /* of the machine, in characters that are safe in any file */
    export_options options;
    int threads;
    fb_arena *arena;
    fb_status (*check_interrupt)(fb_error *err);
} export_source;

typedef struct export_format {
    const char *ending;
    bool models; /* it describes the machine, which export_file builds for it */
    /* The caller looks for the stream's errors. `content` says what was written, in a few words. */
    fb_status (*write)(const export_source *from, FILE *stream, const char **content,
                       fb_error *err);
} export_format;

extern const export_format csv_format, vtk_format, spice_format, lumped_format, flux_map_format;

/* For .csv this gives a result's table, in whose place the caller may put the flux map. */
fb_status export_find_format(const char *path, const export_format **format, fb_error *err);

/* Replaces an earlier file whole, or not at all. */
fb_status export_file(const export_format *format, export_source from, const char *path,
                      const char **content, fb_error *err);

/* Ten figures, which hides what rounding has added. */
static inline fb_label export_number(double value)
{
    return fb_number_rounded(value + 0.0, 10);
}

#endif
