#include "tools/cli/print/points.h"

#include "base/numbers.h"
#include "sim/summary.h"
#include "tools/cli/print/digits.h"
#include "tools/cli/print/figures.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LEAST_WIDTH = 10, WIDEST_LABEL = 40, MOST_NOTES = 20, MOST_COLUMNS = 48 };
enum { OUTPUT_BYTES = 32 * 1024 }; /* the usual 4 KiB would take a write for every five points */

typedef struct column {
    const char *title;
    int index;
    fb_dimension dimension; /* FB_NUMBER is shown in per cent, unless the column is varied */
    int width;
} column;

static const column FIGURES[] = {
    {"DC current", FB_FIG_DC_CURRENT, FB_CURRENT, 0},
    {"DC voltage", FB_FIG_DC_VOLTAGE, FB_VOLTAGE, 0},
    {"RMS current", FB_FIG_CURRENT_RMS, FB_CURRENT, 0},
    {"Line voltage", FB_FIG_LINE_VOLTAGE_RMS, FB_VOLTAGE, 0},
    {"Regulation", FB_FIG_REGULATION, FB_NUMBER, 0},
    {"Torque", FB_FIG_TORQUE, FB_TORQUE, 0},
    {"Output", FB_FIG_OUTPUT_POWER, FB_POWER, 0},
    {"Efficiency", FB_FIG_ELECTRICAL_EFFICIENCY, FB_NUMBER, 0},
};

static const column FORCE = {"Force", FB_FIG_TORQUE, FB_FORCE, 0};

/* 0 for a figure that applies to no point. */
static int width_for(const fb_ledger *ledger, column shown)
{
    const fb_heading *heading = &ledger->work->headings[shown.index];
    int width = width_of(shown.title) > LEAST_WIDTH ? width_of(shown.title) : LEAST_WIDTH;
    bool applies = heading->varied;
    for (int index = 0; index < ledger->work->point_count; index++) {
        const double value = fb_ledger_row(ledger, index)[shown.index];
        const int own = heading->labels ? width_of(heading->labels[(int)value]) : 0;
        width = own > width && own <= WIDEST_LABEL ? own : width;
        applies |= isfinite(value);
    }
    return applies ? width : 0;
}

static void print_row(const fb_ledger *ledger, int index, const column *columns, int count)
{
    const bool failed = ledger->outcomes[index] == FB_POINT_FAILED;
    for (const column *each = columns; each < columns + count; each++) {
        const fb_heading *heading = &ledger->work->headings[each->index];
        const double value = fb_ledger_row(ledger, index)[each->index] + 0.0;
        if (each->width == 0 || (failed && !heading->varied))
            continue;
        fb_label label = {"-"};
        if (isfinite(value) && each->dimension == FB_NUMBER && !heading->varied)
            snprintf(label.text, sizeof label.text, "%.2f %%", 100.0 * value);
        else if (isfinite(value))
            label = fb_quantity_label(value, each->dimension);
        print_cell(heading->labels ? heading->labels[(int)value] : label.text, each->width);
    }
    if (failed)
        printf("  failed: %s", ledger->messages[index]);
    putchar('\n');
}

void print_points(const fb_ledger *ledger)
{
    const fb_work *work = ledger->work;
    column columns[MOST_COLUMNS + FB_COUNT(FIGURES)];
    int count = 0;
    for (int k = 0; k < work->width && count < MOST_COLUMNS; k++)
        if (work->headings[k].varied)
            columns[count++] = (column){work->headings[k].name, k, work->headings[k].dimension, 0};
    const bool linear = strcmp(work->headings[FB_FIG_TORQUE].units, "N") == 0;
    for (int k = 0; k < FB_COUNT(FIGURES); k++)
        columns[count++] = linear && FIGURES[k].index == FB_FIG_TORQUE ? FORCE : FIGURES[k];
    for (column *each = columns; each < columns + count; each++) {
        each->width = width_for(ledger, *each);
        if (each->width > 0)
            print_cell(each->title, each->width);
    }
    putchar('\n');
    for (int index = 0; index < work->point_count; index++)
        if (fb_ledger_shows(ledger, index))
            print_row(ledger, index, columns, count);
}

/* Numbers gather in `line`, and go out in one piece. */
static void print_row_json(const fb_ledger *ledger, int index, const char *const *keys, char *line)
{
    const double *row = fb_ledger_row(ledger, index);
    char *end = line;
    for (int k = 0; k < ledger->work->width; k++) {
        const char *const *labels = ledger->work->headings[k].labels;
        end = stpcpy(end, keys[k]);
        if (!labels) {
            end = put_json_number(end, row[k]);
            continue;
        }
        fputs(line, stdout);
        end = line;
        json_text(&(json){0}, NULL, labels[(int)row[k]]);
    }
    fwrite(line, 1, (size_t)(end - line), stdout);
    if (ledger->outcomes[index] == FB_POINT_FAILED) {
        fputs(", ", stdout);
        json_text(&(json){0}, "error", ledger->messages[index]);
    }
    putchar('}');
}

fb_status print_points_json(const fb_ledger *ledger, fb_arena *arena, fb_error *err)
{
    const fb_work *work = ledger->work;
    const char **keys = FB_NEW(arena, const char *, work->width);
    size_t size = 1;
    for (int k = 0; keys && k < work->width; k++) {
        /* Readers have accepted each name as a key, so it needs no escapes. */
        keys[k] = fb_arena_print(arena, "%s\"%s\": ", k ? ", " : "\n  {", work->headings[k].name);
        size += (keys[k] ? strlen(keys[k]) : 0) + sizeof(fb_label);
    }
    char *line = FB_NEW(arena, char, size);
    FB_TRY(fb_arena_check(arena, err));
    static char buffer[OUTPUT_BYTES];
    setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
    putchar('[');
    for (int index = 0, printed = 0; index < work->point_count; index++) {
        if (!fb_ledger_shows(ledger, index))
            continue;
        if (printed++)
            putchar(',');
        print_row_json(ledger, index, keys, line);
    }
    puts("\n]");
    return FB_OK;
}

fb_status print_remarks(const fb_ledger *ledger, fb_error *err)
{
    const char *notes[MOST_NOTES], *cause = NULL;
    int note_count = 0, failed = 0, shown = 0;
    for (int index = 0; index < ledger->work->point_count; index++) {
        const char *message = ledger->messages[index];
        shown += fb_ledger_shows(ledger, index);
        if (ledger->outcomes[index] == FB_POINT_FAILED) {
            cause = failed++ ? cause : message;
            continue;
        }
        for (int k = 0; message && k < note_count; k++)
            message = strcmp(message, notes[k]) == 0 ? NULL : message;
        if (message && note_count < MOST_NOTES)
            fprintf(stderr, "fluxbridge: note: %s\n", notes[note_count++] = message);
    }
    if (failed > 0 && failed == shown)
        return fb_fail(err, FB_FAILED, "every point failed; the first: %s", cause);
    if (failed > 0)
        fprintf(stderr, "fluxbridge: warning: %d of %d points failed; the first: %s\n", failed,
                shown, cause);
    return FB_OK;
}
