/* fluxbridge capture */
#include "tools/cli/commands/capture.h"

#include "base/quantity.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/print/json.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

fb_status open_capture(const char *path, const arguments *args, fb_arena *arena, capture *read,
                       fb_error *err)
{
    const char *given = argument(args, OPTION_INTERVAL);
    double interval = 0.0;
    if (given && (fb_quantity_parse(given, FB_TIME, &interval, err) != FB_OK || interval <= 0.0))
        return fb_fail(err, FB_BAD_INPUT,
                       "--interval %s: give the time between samples, such as 10us", given);
    FB_TRY(capture_read(path, interval, arena, read, err));
    for (int k = 0; k < read->warning_count; k++)
        fprintf(stderr, "fluxbridge: warning: %s: %s\n", path, read->warnings[k]);
    return FB_OK;
}

/* Of the samples that have a value; NAN if none has. */
typedef struct levels {
    double min, max, mean;
} levels;

static levels levels_of(const double *values, size_t count)
{
    levels found = {NAN, NAN, NAN};
    double sum = 0.0, present = 0.0;
    for (size_t k = 0; k < count; k++) {
        if (isnan(values[k]))
            continue;
        found.min = found.min < values[k] ? found.min : values[k];
        found.max = found.max > values[k] ? found.max : values[k];
        sum += values[k];
        present++;
    }
    found.mean = present > 0.0 ? sum / present : NAN;
    return found;
}

static void print_json(const capture *read)
{
    json out = {0};
    json_open(&out, NULL, '{');
    json_text(&out, "format", read->format);
    json_number(&out, "samples", (double)read->samples);
    json_number(&out, "interval", read->interval);
    json_open(&out, "channels", '[');
    for (int k = 0; k < read->channel_count; k++) {
        const channel *each = &read->channels[k];
        const levels found = levels_of(each->value, read->samples);
        json_open(&out, NULL, '{');
        json_text(&out, "name", each->name);
        json_text(&out, "unit", each->unit);
        json_number(&out, "min", found.min);
        json_number(&out, "max", found.max);
        json_number(&out, "mean", found.mean);
        json_close(&out, '}');
    }
    json_close(&out, ']');
    json_close(&out, '}');
}

static void print_table(const char *path, const capture *read)
{
    printf("%s (%s)\n\n  %zu samples, %s apart%s: %s from %s\n\n", path, read->format,
           read->samples, fb_quantity_label(read->interval, FB_TIME).text,
           read->time ? " on average" : "",
           fb_quantity_label((double)read->samples * read->interval, FB_TIME).text,
           fb_quantity_label(read->start, FB_TIME).text);
    int width = (int)strlen("channel");
    for (int k = 0; k < read->channel_count; k++)
        if ((int)strlen(read->channels[k].name) > width)
            width = (int)strlen(read->channels[k].name);
    printf("  %-*s %12s %12s %12s  unit\n", width, "channel", "min", "max", "mean");
    for (int k = 0; k < read->channel_count; k++) {
        const channel *each = &read->channels[k];
        const levels found = levels_of(each->value, read->samples);
        printf("  %-*s %12.5g %12.5g %12.5g  %s\n", width, each->name, found.min, found.max,
               found.mean, *each->unit ? each->unit : "not stated");
    }
}

static fb_status describe_capture(const arguments *args, fb_arena *arena, fb_error *err)
{
    capture read;
    FB_TRY(open_capture(args->operand, args, arena, &read, err));
    if (argument(args, OPTION_JSON))
        print_json(&read);
    else
        print_table(args->operand, &read);
    return FB_OK;
}

const command capture_command = {
    .name = "capture",
    .operand = "FILE",
    .purpose = "read an oscilloscope's file and describe it",
    .details =
        "Reads a file as an oscilloscope or a recorder saved it, or any table of samples, and\n"
        "lists its analog channels in SI units. The format is told from the content.\n\n"
        "  fluxbridge capture F0001CH1.CSV\n"
        "  fluxbridge capture values.txt --interval 20us --json\n",
    .options = TAKES(OPTION_INTERVAL) | TAKES(OPTION_JSON),
    .run = describe_capture,
};
