#include "tools/scope/reading.h"

#include "base/file.h"
#include "base/numbers.h"
#include "base/words.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MOST_MEGABYTES = 16384 };

fb_status capture_load(const char *path, unsigned char **bytes, size_t *size, fb_error *err)
{
    return fb_file_load(path, "a capture", MOST_MEGABYTES, bytes, size, err);
}

void capture_warn(capture *read, fb_arena *arena, const char *format, ...)
{
    char text[FB_MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    const char **warnings = (const char **)fb_arena_grow(
        arena, (void *)read->warnings, (size_t)read->warning_count, sizeof *warnings);
    if (!warnings)
        return;
    read->warnings = warnings;
    warnings[read->warning_count++] = fb_arena_print(arena, "%s", text);
}

/* Instruments write "S" for seconds, so letter case is ignored. NULL if it is no known unit. */
static const char *symbol_of(const char *text)
{
    static const char *const spellings[][2] = {
        {"V", "V"},     {"Volt", "V"},   {"Volts", "V"},   {"A", "A"},   {"Amp", "A"},
        {"Amps", "A"},  {"Ampere", "A"}, {"Amperes", "A"}, {"s", "s"},   {"sec", "s"},
        {"secs", "s"},  {"Second", "s"}, {"Seconds", "s"}, {"W", "W"},   {"Watt", "W"},
        {"Watts", "W"}, {"Hz", "Hz"},    {"Hertz", "Hz"},  {"Nm", "Nm"}, {"VA", "VA"},
        {"var", "var"}, {"Sa/s", "Hz"},  {"S/s", "Hz"}};
    for (int k = 0; k < FB_COUNT(spellings); k++)
        if (fb_text_same(text, spellings[k][0]))
            return spellings[k][1];
    return NULL;
}

scaled_unit unit_split(const char *text)
{
    static const struct {
        const char *symbol;
        double factor;
    } prefixes[] = {{"", 1.0},       {"p", 1e-12},     {"n", 1e-9},      {"u", 1e-6},
                    {"U", 1e-6},     {"\u00b5", 1e-6}, {"\u03bc", 1e-6}, {"\u039c", 1e-6},
                    {"m", 1e-3},     {"k", 1e3},       {"K", 1e3},       {"M", 1e6},
                    {"G", 1e9},      {"nano", 1e-9},   {"micro", 1e-6},  {"milli", 1e-3},
                    {"Micro", 1e-6}, {"Milli", 1e-3},  {"kilo", 1e3},    {"N", 1e-9}};
    for (int k = 0; k < FB_COUNT(prefixes) && strcmp(text, "NA") != 0; k++) {
        const size_t length = strlen(prefixes[k].symbol);
        if (strncmp(text, prefixes[k].symbol, length) != 0)
            continue;
        const char *symbol = symbol_of(text + length);
        /* Nobody records megaseconds: "MS" is "ms" in capitals. */
        if (symbol && *symbol == 's' && prefixes[k].factor == 1e6)
            return (scaled_unit){symbol, 1e-3, true};
        if (symbol)
            return (scaled_unit){symbol, prefixes[k].factor, true};
    }
    return (scaled_unit){text, 1.0, false};
}
