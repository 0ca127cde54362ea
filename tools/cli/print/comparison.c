#include "tools/cli/print/comparison.h"

#include "base/numbers.h"
#include "tools/cli/print/json.h"

#include <math.h>
#include <stdio.h>

/* Harmonics below this share of the RMS value are left to JSON. */
static const double LEAST_SHOWN = 0.005;

static void print_row(const char *title, const double *sides, double factor, const char *units)
{
    if (!isnan(sides[FB_MEASURED]) && !isnan(sides[FB_SIMULATED]))
        printf("    %-14s%12.4g %12.4g  %s\n", title, factor * sides[FB_MEASURED],
               factor * sides[FB_SIMULATED], units);
}

static void print_trace(const fb_trace *trace)
{
    printf("\n  %s as %s: error %.2f %%\n    %-14s%12s %12s\n", trace->name, trace->waveform,
           100 * trace->error, "", "measured", "simulated");
    print_row("RMS", trace->rms, 1.0, trace->units);
    print_row("mean", trace->mean, 1.0, trace->units);
    print_row("distortion", trace->distortion, 100.0, "%");
    for (int n = 0; n < FB_SHOWN_HARMONICS; n++) {
        const double sides[] = {trace->harmonic[FB_MEASURED][n], trace->harmonic[FB_SIMULATED][n]};
        char title[24], units[24];
        snprintf(title, sizeof title, "order %d", n + 1);
        snprintf(units, sizeof units, "%s RMS", trace->units);
        if (fb_max(sides[0], sides[1]) > LEAST_SHOWN * trace->rms[FB_MEASURED])
            print_row(title, sides, 1.0, units);
    }
}

void print_comparison(const fb_comparison *comparison)
{
    const bool strokes = comparison->summary.strokes;
    printf("  Frequency       %s %s, %s\n",
           fb_quantity_label(comparison->frequency, FB_FREQUENCY).text,
           strokes ? "to and fro" : "electrical",
           fb_quantity_label(comparison->summary.figure[FB_FIG_SPEED],
                             fb_dimension_for(FB_ROTARY_SPEED, comparison->summary.linear))
               .text);
    if (!isnan(comparison->event_time))
        printf("  %-16sat %s in the capture\n", strokes ? "Start" : "Event",
               fb_quantity_label(comparison->event_time, FB_TIME).text);
    for (int k = 0; k < comparison->unknown_count; k++) {
        const fb_unknown *unknown = &comparison->unknowns[k];
        printf("  %-16s%s = %s", k ? "" : "Fitted", unknown->path,
               fb_quantity_label(unknown->value, unknown->dimension).text);
        if (!isnan(unknown->uncertainty))
            printf(" ± %s", fb_quantity_label(unknown->uncertainty, unknown->dimension).text);
        printf(", from %s\n", fb_quantity_label(unknown->start, unknown->dimension).text);
    }
    for (int k = 0; k < comparison->trace_count; k++)
        print_trace(&comparison->traces[k]);
}

static void print_trace_json(json *out, const fb_trace *trace)
{
    static const char *const SIDES[] = {"measured", "simulated"};
    json_open(out, trace->name, '{');
    json_text(out, "waveform", trace->waveform);
    json_number(out, "error", trace->error);
    for (int side = 0; side < FB_BOTH; side++) {
        json_open(out, SIDES[side], '{');
        json_number(out, "rms", trace->rms[side]);
        json_number(out, "mean", trace->mean[side]);
        json_number(out, "thd", trace->distortion[side]);
        json_open(out, "harmonics", '[');
        for (int n = 0; n < FB_SHOWN_HARMONICS; n++)
            json_number(out, NULL, trace->harmonic[side][n]);
        json_close(out, ']');
        json_close(out, '}');
    }
    json_close(out, '}');
}

void print_comparison_json(const fb_comparison *comparison)
{
    json out = {0};
    json_open(&out, NULL, '{');
    json_number(&out, "frequency", comparison->frequency);
    json_number(&out, "speed", comparison->summary.figure[FB_FIG_SPEED]);
    json_number(&out, "event_time", comparison->event_time);
    json_open(&out, "channels", '{');
    for (int k = 0; k < comparison->trace_count; k++)
        print_trace_json(&out, &comparison->traces[k]);
    json_close(&out, '}');
    for (int part = 0; part < 2; part++) {
        json_open(&out, part ? "uncertainty" : "fitted", '{');
        for (int k = 0; k < comparison->unknown_count; k++) {
            const fb_unknown *unknown = &comparison->unknowns[k];
            json_number(&out, unknown->path, part ? unknown->uncertainty : unknown->value);
        }
        json_close(&out, '}');
    }
    json_open(&out, "warnings", '[');
    for (int k = 0; k < comparison->warning_count; k++)
        json_text(&out, NULL, comparison->warnings[k]);
    json_close(&out, ']');
    json_close(&out, '}');
}
