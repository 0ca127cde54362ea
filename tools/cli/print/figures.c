#include "tools/cli/print/figures.h"

#include "base/numbers.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_PARTS = 4, TITLE_WIDTH = 16, TEXT_WIDTH = 72 };

/* Harmonics below this share of the largest are left to JSON. */
static const double LEAST_SHOWN_HARMONIC = 1e-4;

typedef enum style { QUANTITY, PERCENT, DEGREES, COUNT, ROUGH, PLAIN, MEGA } style;

/* One figure of a line. It is left out where it does not apply, and if `optional` where it is 0. */
typedef struct part {
    const char *after; /* the words after the value; NULL ends a line */
    int figure;
    fb_dimension dimension;
    style style;
    bool optional;
} part;

typedef struct line {
    const char *title;
    part parts[MOST_PARTS];
} line;

#define AS(its_figure, its_dimension, words)                                                       \
    .figure = (its_figure), .dimension = (its_dimension), .after = (words)
#define IN(its_figure, its_style, words)                                                           \
    .figure = (its_figure), .style = (its_style), .after = (words)

static const line summary_lines[] = {
    {"Speed",
     {{AS(FB_FIG_SPEED, FB_ROTARY_SPEED, "")}, {AS(FB_FIG_FREQUENCY, FB_FREQUENCY, "electrical")}}},
    {"Phase EMF", {{AS(FB_FIG_EMF_RMS, FB_VOLTAGE, "RMS")}, {IN(FB_FIG_EMF_THD, PERCENT, "THD")}}},
    {"Line voltage", {{AS(FB_FIG_LINE_VOLTAGE_RMS, FB_VOLTAGE, "RMS")}}},
    {"Line current",
     {{AS(FB_FIG_CURRENT_RMS, FB_CURRENT, "RMS")},
      {AS(FB_FIG_CURRENT_PEAK, FB_CURRENT, "peak")},
      {IN(FB_FIG_CURRENT_THD, PERCENT, "THD")},
      {IN(FB_FIG_POWER_FACTOR, PERCENT, "power factor")}}},
    {"DC voltage",
     {{AS(FB_FIG_DC_VOLTAGE, FB_VOLTAGE, "mean")},
      {AS(FB_FIG_DC_VOLTAGE_RIPPLE, FB_VOLTAGE, "ripple peak to peak")}}},
    {"DC current", {{AS(FB_FIG_DC_CURRENT, FB_CURRENT, "mean")}}},
    {"Overlap", {{IN(FB_FIG_OVERLAP_DEGREES, DEGREES, "electrical")}}},
    {"Regulation", {{IN(FB_FIG_REGULATION, PERCENT, "")}}},
    {"Torque",
     {{AS(FB_FIG_TORQUE, FB_TORQUE, "mean")},
      {AS(FB_FIG_TORQUE_PEAK, FB_TORQUE, "peak")},
      {IN(FB_FIG_TORQUE_RIPPLE, PERCENT, "ripple peak to peak")}}},
    {"Power",
     {{AS(FB_FIG_SHAFT_POWER, FB_POWER, "at the shaft")},
      {AS(FB_FIG_OUTPUT_POWER, FB_POWER, "output")},
      {IN(FB_FIG_ELECTRICAL_EFFICIENCY, PERCENT, "electrical efficiency")}}},
    {"Losses",
     {{AS(FB_FIG_COPPER_LOSS, FB_POWER, "copper")},
      {AS(FB_FIG_CABLE_LOSS, FB_POWER, "cable"), .optional = true},
      {AS(FB_FIG_SWITCH_LOSS, FB_POWER, "switches"), .optional = true},
      {AS(FB_FIG_FAULT_LOSS, FB_POWER, "fault"), .optional = true}}},
    {"Tapped turns", {{AS(FB_FIG_FAULT_CURRENT_RMS, FB_CURRENT, "RMS")}}},
    {"Circulating",
     {{AS(FB_FIG_CIRCULATING_CURRENT_RMS, FB_CURRENT, "RMS in a parallel path")},
      {AS(FB_FIG_CIRCULATING_LOSS, FB_POWER, "of the copper loss")}}},
    {"Eddy losses",
     {{AS(FB_FIG_WINDING_EDDY_LOSS, FB_POWER, "winding")},
      {AS(FB_FIG_WINDING_EDDY_LOSS_1D, FB_POWER, "by the 1-D formula")},
      {AS(FB_FIG_STRAND_LOSS, FB_POWER, "of it between strands"), .optional = true}}},
    {"Rotor losses",
     {{AS(FB_FIG_MAGNET_LOSS, FB_POWER, "magnets")},
      {AS(FB_FIG_MAGNET_LOSS_2D, FB_POWER, "in two dimensions")},
      {AS(FB_FIG_SLEEVE_LOSS, FB_POWER, "sleeve"), .optional = true}}},
    {"Core loss", {{AS(FB_FIG_CORE_LOSS, FB_POWER, ""), .optional = true}}},
    {"Friction",
     {{AS(FB_FIG_WINDAGE_LOSS, FB_POWER, "windage")},
      {AS(FB_FIG_BEARING_LOSS, FB_POWER, "bearings")}}},
    {"Efficiency", {{IN(FB_FIG_EFFICIENCY, PERCENT, "with all the losses above")}}},
    {"Cooling",
     {{IN(FB_FIG_AIR_FLOW, PLAIN, "m³/s of air")},
      {IN(FB_FIG_WINDING_CELSIUS, PLAIN, "°C in the winding")},
      {IN(FB_FIG_MAGNET_CELSIUS, PLAIN, "°C in the magnets")}}},
    {"Forces",
     {{AS(FB_FIG_ATTRACTION, FB_FORCE, "attraction")},
      {AS(FB_FIG_STATOR_FORCE, FB_FORCE, "on the stator"), .optional = true},
      {AS(FB_FIG_TIP_SPEED, FB_LINEAR_SPEED, "tip speed")}}},
    {"Disc",
     {{AS(FB_FIG_DISC_DEFLECTION, FB_LENGTH, "deflection")},
      {IN(FB_FIG_DISC_STRESS, MEGA, "MPa stress")}}},
    {"Magnets",
     {{AS(FB_FIG_LEAST_FLUX_DENSITY, FB_FLUX_DENSITY, "least")},
      {AS(FB_FIG_KNEE_FLUX_DENSITY, FB_FLUX_DENSITY, "knee")},
      {IN(FB_FIG_MAGNET_AT_RISK, PERCENT, "at risk")}}},
    {"Magnet mass", {{AS(FB_FIG_MAGNET_MASS, FB_MASS, "")}}},
    {"Sizing",
     {{AS(FB_FIG_ACTIVE_MASS, FB_MASS, "active")},
      {IN(FB_FIG_FILL_FACTOR, PERCENT, "fill")},
      {IN(FB_FIG_CURRENT_DENSITY, MEGA, "A/mm²"), .optional = true}}},
    {"Energy error", {{IN(FB_FIG_ENERGY_ERROR, ROUGH, "of the energy converted")}}},
    {"Table",
     {{IN(FB_FIG_TABLE_ERROR, ROUGH, "error against direct solutions")},
      {IN(FB_FIG_TABLE_FALLBACK, PERCENT, "of the run solved directly"), .optional = true}}},
    {"Cost",
     {{AS(FB_FIG_SECONDS, FB_TIME, "")},
      {IN(FB_FIG_STEPS, COUNT, "steps")},
      {IN(FB_FIG_FIELD_SOLVES, COUNT, "field solutions"), .optional = true},
      {IN(FB_FIG_SWITCHINGS, COUNT, "switchings"), .optional = true}}},
};

static const line datasheet_lines[] = {
    {"Inductance",
     {{AS(FB_DATUM_INDUCTANCE_D, FB_INDUCTANCE, "d axis")},
      {AS(FB_DATUM_INDUCTANCE_Q, FB_INDUCTANCE, "q axis")},
      {AS(FB_DATUM_INDUCTANCE_ZERO, FB_INDUCTANCE, "zero sequence")}}},
    {"Resistance", {{AS(FB_DATUM_RESISTANCE, FB_RESISTANCE, "each phase")}}},
    {"Gap field", {{AS(FB_DATUM_GAP_FLUX_DENSITY, FB_FLUX_DENSITY, "peak of the fundamental")}}},
    {"Mass",
     {{AS(FB_DATUM_MAGNET_MASS, FB_MASS, "magnets")},
      {AS(FB_DATUM_COPPER_MASS, FB_MASS, "copper")},
      {AS(FB_DATUM_STEEL_MASS, FB_MASS, "steel"), .optional = true}}},
};

static void print_value(const part *shown, double value, bool linear)
{
    switch (shown->style) {
    case QUANTITY:
        fputs(fb_quantity_label(value, fb_dimension_for(shown->dimension, linear)).text, stdout);
        break;
    case PERCENT:
        printf("%.2f %%", 100.0 * value);
        break;
    case DEGREES:
        printf("%.1f°", value);
        break;
    case COUNT:
        printf("%.0f", value);
        break;
    case PLAIN:
    case MEGA:
        printf("%.4g", shown->style == MEGA ? 1e-6 * value : value);
        break;
    case ROUGH:
        printf("%.2g", value);
        break;
    }
}

static void print_line(const line *shown, const double *figures, bool linear)
{
    const char *title = linear && strcmp(shown->title, "Torque") == 0 ? "Force" : shown->title;
    int printed = 0;
    for (const part *each = shown->parts; each < shown->parts + MOST_PARTS && each->after; each++) {
        const double value = figures[each->figure] + 0.0;
        if (!isfinite(value) || (each->optional && value == 0.0))
            continue;
        if (printed++)
            fputs(", ", stdout);
        else
            printf("  %-*s", TITLE_WIDTH, title);
        print_value(each, value, linear);
        printf("%s%s", *each->after ? " " : "", each->after);
    }
    if (printed)
        putchar('\n');
}

void print_summary(const fb_summary *summary)
{
    static const line stroke = {"Stroke",
                                {{AS(FB_FIG_FREQUENCY, FB_FREQUENCY, "")},
                                 {AS(FB_FIG_SPEED, FB_LINEAR_SPEED, "at the end")}}};
    for (int k = 0; k < FB_COUNT(summary_lines); k++)
        print_line(k == 0 && summary->strokes ? &stroke : &summary_lines[k], summary->figure,
                   summary->linear);
}

void print_events(const watch *watched)
{
    for (int k = 0; k < watched->event_count && k < MOST_SHOWN_EVENTS; k++)
        printf("  %-*sat %s: %s\n", TITLE_WIDTH, k ? "" : "Events",
               fb_quantity_label(watched->events[k].time, FB_TIME).text,
               watched->events[k].element);
    if (watched->event_count > MOST_SHOWN_EVENTS)
        printf("  %-*sand %d more\n", TITLE_WIDTH, "", watched->event_count - MOST_SHOWN_EVENTS);
}

void print_summary_json(json *out, const char *key, const fb_summary *summary)
{
    json_open(out, key, '{');
    for (fb_figure k = 0; k < FB_FIGURE_COUNT; k++)
        json_number(out, fb_figure_name_of(k).key, summary->figure[k]);
    json_close(out, '}');
}

static void print_constants(const fb_datasheet *sheet)
{
    const double voltage = sheet->datum[FB_DATUM_VOLTAGE_CONSTANT];
    printf("  %-*s%.4g %s RMS in a line\n", TITLE_WIDTH,
           sheet->linear ? "Force constant" : "Torque constant",
           sheet->datum[FB_DATUM_TORQUE_CONSTANT], sheet->linear ? "N/A" : "Nm/A");
    printf("  %-*s%.4g %s RMS between lines", TITLE_WIDTH, "EMF constant", voltage,
           fb_units_for("V s/rad", sheet->linear));
    if (!sheet->linear)
        printf(", %s at 1000 rpm",
               fb_quantity_label(voltage * 1000.0 * FB_TURN / 60.0, FB_VOLTAGE).text);
    putchar('\n');

    const line cogging = {"Cogging",
                          {{AS(FB_DATUM_COGGING_TORQUE, FB_TORQUE, "peak to peak")},
                           {IN(FB_DATUM_COGGING_CYCLES, COUNT,
                               sheet->linear ? "cycles over its poles" : "cycles a turn")}}};
    if (sheet->datum[FB_DATUM_COGGING_TORQUE] == 0.0)
        printf("  %-*snone\n", TITLE_WIDTH, cogging.title);
    else
        print_line(&cogging, sheet->datum, sheet->linear);
}

/* The length of the shortest run of words whose repeats make up the text. */
static size_t repeated_length(const char *text)
{
    const size_t whole = strlen(text);
    for (size_t length = 1; length < whole; length++)
        if (text[length] == ' ' && (whole + 1) % (length + 1) == 0 &&
            strncmp(text, text + length + 1, whole - length - 1) == 0)
            return length;
    return whole;
}

static void print_layout(const char *text)
{
    const size_t length = repeated_length(text), repeats = (strlen(text) + 1) / (length + 1);
    printf("  %-*s", TITLE_WIDTH, "Layout");
    for (size_t k = 0, line_start = 0; k < length; k++)
        if (text[k] == ' ' && k - line_start > TEXT_WIDTH) {
            printf("\n  %-*s", TITLE_WIDTH, "");
            line_start = k;
        } else {
            putchar(text[k]);
        }
    if (repeats > 1)
        printf(", %zu times", repeats);
    putchar('\n');
}

static void print_winding(const fb_datasheet *sheet)
{
    const double *datum = sheet->datum;
    static const line mesh = {"Mesh", {{IN(FB_DATUM_NODES, COUNT, "nodes")}}};
    if (sheet->layout) {
        printf("  %-*sfactor %.4f; %.0f slots, %s, coil pitch %.0f\n", TITLE_WIDTH, "Winding",
               datum[FB_DATUM_WINDING_FACTOR], datum[FB_DATUM_SLOTS],
               datum[FB_DATUM_LAYERS] == 1.0 ? "one layer" : "two layers",
               datum[FB_DATUM_COIL_PITCH]);
        print_layout(sheet->layout);
    }
    if (sheet->sector)
        printf("  %-*s%s\n", TITLE_WIDTH, "Sector", sheet->sector);
    print_line(&mesh, datum, sheet->linear);
}

void print_datasheet(const fb_datasheet *sheet)
{
    double largest = 0.0;
    for (int k = 0; k < sheet->harmonic_count; k++)
        largest = fb_max(largest, fabs(sheet->harmonics[k].amplitude));
    const char *title = "Flux linkage";
    for (int k = 0; k < sheet->harmonic_count; k++) {
        const fb_harmonic term = sheet->harmonics[k];
        if (fabs(term.amplitude) < LEAST_SHOWN_HARMONIC * largest)
            continue;
        printf("  %-*sorder %d: %s%s\n", TITLE_WIDTH, title, term.order,
               fb_quantity_label(term.amplitude, FB_FLUX).text, *title ? " peak, each phase" : "");
        title = "";
    }
    for (int k = 0; k < FB_COUNT(datasheet_lines); k++)
        print_line(&datasheet_lines[k], sheet->datum, sheet->linear);
    print_constants(sheet);
    print_winding(sheet);
}

void print_datasheet_json(const fb_datasheet *sheet)
{
    json out = {0};
    json_open(&out, NULL, '{');
    json_open(&out, "flux_linkage", '{');
    for (int k = 0; k < sheet->harmonic_count; k++)
        json_number(&out, fb_number_exact(sheet->harmonics[k].order).text,
                    sheet->harmonics[k].amplitude);
    json_close(&out, '}');
    for (fb_datum k = 0; k < FB_DATUM_COUNT; k++)
        json_number(&out, fb_datum_name_of(k).key, sheet->datum[k]);
    json_text(&out, "winding_layout", sheet->layout);
    json_text(&out, "sector", sheet->sector);
    json_close(&out, '}');
}

int width_of(const char *text)
{
    int width = 0;
    for (; *text; text++)
        width += (*text & 0xc0) != 0x80;
    return width;
}

void print_cell(const char *text, int width)
{
    const int own = width_of(text);
    printf("  %*s%s", own < width ? width - own : 0, "", text);
}
