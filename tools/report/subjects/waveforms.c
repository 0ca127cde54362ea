/* A run against time: its waveforms, and which switches conduct when. */
#include "base/numbers.h"
#include "tools/report/subjects/subjects.h"
#include "tools/report/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_LANES = 32, MOST_EVENT_ROWS = 200 };

/* A gap in conduction shorter than this share of the run is not shown. */
static const double LEAST_GAP = 1e-4;

static const axis TIME = {.title = "Time", .units = "s"};

static const struct {
    const char *key, *title, *quantity;
    bool if_varying;
} waveforms[] = {
    {"current", "Line currents", "Current", false},
    {"voltage", "Terminal voltages", "Voltage", false},
    {"dc_voltage", "DC voltage", "Voltage", false},
    {"dc_current", "DC current", "Current", false},
    {"emf", "EMF of the magnets", "EMF", false},
    {"torque", "Torque", "Torque", false},
    {"speed", "Speed", "Speed", true},
};

static bool varies(const fb_dataset *values)
{
    for (size_t k = 1; k < values->rows; k++)
        if (values->numbers[k] != values->numbers[0])
            return true;
    return false;
}

static void add_traces(sheet *to, panel described, const fb_dataset *time, const fb_dataset *values)
{
    static const char *const phases[] = {"a", "b", "c"};
    described.x = TIME;
    described.y.units = values->units;
    described.linked = true;
    panel *made = sheet_add_panel(to, described);
    for (int k = 0; k < values->columns && k < FB_COUNT(phases); k++)
        add_column(to, made,
                   (series){.name = values->columns > 1 ? phases[k] : NULL,
                            .colour = palette_colour(k),
                            .x = time->numbers},
                   values, k);
}

fb_status show_waveforms(const source *from, sheet *to, fb_error *err)
{
    fb_dataset time, values;
    FB_TRY(read_numbers(from, "waveforms", "time", ANY_ROWS, &time, err));
    for (int k = 0; k < FB_COUNT(waveforms); k++) {
        FB_TRY(read_numbers(from, "waveforms", waveforms[k].key, time.rows, &values, err));
        panel described = {.key = waveforms[k].key, .title = waveforms[k].title};
        described.y.title = waveforms[k].quantity;
        if (strcmp(values.units, "N") == 0)
            described.title = described.y.title = "Force";
        if (!waveforms[k].if_varying || varies(&values))
            add_traces(to, described, &time, &values);
    }
    const char **names;
    int count;
    FB_TRY(fb_stored_list(from->file, "recorded", from->arena, &names, &count, err));
    for (int k = 0; k < count; k++) {
        const char *path = fb_arena_print(from->arena, "recorded/%s", names[k]);
        FB_TRY(fb_arena_check(from->arena, err));
        FB_TRY(fb_stored_describe(from->file, path, from->arena, &values, err));
        if (!*values.units && (values.is_text || values.rows != time.rows)) /* a user's own */
            continue;
        FB_TRY(read_numbers(from, "recorded", names[k], time.rows, &values, err));
        const char *quantity = strcmp(values.units, "A") == 0 ? "Current" : "Voltage";
        add_traces(to, (panel){.key = "recorded", .title = names[k], .y.title = quantity}, &time,
                   &values);
    }
    return FB_OK;
}

typedef struct events {
    fb_dataset time, element, conducting;
    double end;
} events;

/* A scenario's event is a phrase, such as "short ab"; a switch has a name. */
static bool is_scripted(const char *element)
{
    return strchr(element, ' ') != NULL;
}

static void list_scripted(const events *all, sheet *to)
{
    static const char *const headings[] = {"Event", "Time"};
    int count = 0;
    for (size_t k = 0; k < all->time.rows && count < MOST_EVENT_ROWS; k++)
        count += is_scripted(all->element.texts[k]);
    table *made =
        count ? sheet_add_table(to, (table){"Events", headings, .columns = 2, .rows = count})
              : NULL;
    for (int k = 0, row = 0; made && row < count; k++)
        if (is_scripted(all->element.texts[k])) {
            made->cells[2 * row] = all->element.texts[k];
            made->cells[2 * row++ + 1] = quantity_text(all->time.numbers[k], "s", to->arena);
        }
}

/* The first is drawn at the bottom, and D10 belongs after D9. */
static int by_falling_name(const void *first, const void *second)
{
    const char *a = *(const char *const *)first, *b = *(const char *const *)second;
    return *a == *b && strlen(a) != strlen(b) ? (int)strlen(b) - (int)strlen(a) : strcmp(b, a);
}

static int name_lanes(const events *all, const char **names)
{
    int count = 0;
    for (size_t k = 0; k < all->time.rows && count < MOST_LANES; k++) {
        bool known = is_scripted(all->element.texts[k]);
        for (int lane = 0; lane < count; lane++)
            known = known || strcmp(names[lane], all->element.texts[k]) == 0;
        if (!known)
            names[count++] = all->element.texts[k];
    }
    qsort((void *)names, (size_t)count, sizeof *names, by_falling_name);
    return count;
}

/* Each span is a start, an end and a NaN. Returns the number of those. */
static size_t find_spans(const events *all, const char *name, double *x)
{
    size_t count = 0;
    for (size_t k = 0; k < all->time.rows; k++) {
        const double time = all->time.numbers[k];
        if (strcmp(all->element.texts[k], name) != 0)
            continue;
        const bool on = all->conducting.numbers[k] != 0.0;
        /* One whose first switching is off has conducted from the start. */
        if (count == 0 || (on && time - x[count - 2] > LEAST_GAP * all->end)) {
            x[count] = on ? time : 0.0;
            count += 3;
        }
        x[count - 2] = on ? all->end : time;
        x[count - 1] = NAN;
    }
    return count;
}

fb_status show_conduction(const source *from, sheet *to, fb_error *err)
{
    events all;
    fb_dataset samples;
    FB_TRY(read_numbers(from, "waveforms", "time", ANY_ROWS, &samples, err));
    FB_TRY(read_numbers(from, "events", "time", ANY_ROWS, &all.time, err));
    FB_TRY(read_texts(from, "events", "element", all.time.rows, &all.element, err));
    FB_TRY(read_numbers(from, "events", "conducting", all.time.rows, &all.conducting, err));
    all.end = samples.rows ? samples.numbers[samples.rows - 1] : 0.0;
    list_scripted(&all, to);

    const char **names = FB_NEW(to->arena, const char *, MOST_LANES);
    double *x = FB_NEW(to->arena, double, 3 * all.time.rows);
    double *y = FB_NEW(to->arena, double, 3 * all.time.rows);
    FB_TRY(fb_arena_check(to->arena, err));
    const int lanes = name_lanes(&all, names);
    panel *made = sheet_add_panel(to, (panel){.key = "conduction",
                                              .title = "Which diodes and switches conduct",
                                              .x = TIME,
                                              .y = {.labels = names, .label_count = lanes},
                                              .linked = true});
    for (int lane = lanes - 1; lane >= 0; lane--) {
        const size_t count = find_spans(&all, names[lane], x);
        for (size_t k = 0; k < count; k++)
            y[k] = lane;
        sheet_add_series(
            to, made,
            (series){names[lane], MARK_SPANS, palette_colour(0), x, y, count, .unlisted = true});
    }
    return FB_OK;
}
