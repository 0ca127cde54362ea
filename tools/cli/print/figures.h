/* figures.h: figures on standard output, for people or as JSON. */
#ifndef FB_CLI_FIGURES_H
#define FB_CLI_FIGURES_H

#include "sim/datasheet.h"
#include "tools/cli/print/json.h"
#include "tools/cli/watch.h"

void print_summary(const fb_summary *summary);
void print_events(const watch *watched);
void print_summary_json(json *out, const char *key, const fb_summary *summary);

void print_datasheet(const fb_datasheet *sheet);
void print_datasheet_json(const fb_datasheet *sheet);

/* In characters, not bytes. */
int width_of(const char *text);

/* A table's cell, set to the right. */
void print_cell(const char *text, int width);

#endif
