#include "tools/report/units.h"

#include "base/numbers.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static const struct known_unit {
    const char *units, *symbol;
    double factor;
    int least_power, most_power; /* of 1000, for a prefix */
} known_units[] = {
    {"1", "", 1.0, 0, 0},
    {"%", "%", 100.0, 0, 0},
    {"rad/s", "rpm", 60.0 / FB_TURN, 0, 0},
    {"deg", "°", 1.0, 0, 0},
    {"ohm", "Ω", 1.0, -2, 2},
    {"rad", "°", 1.0 / FB_DEGREE, 0, 0},
    {"s", "s", 1.0, -3, 0},
    {"m", "m", 1.0, -1, 0},
    {"N m", "N·m", 1.0, -1, 2},
    {"V", "V", 1.0, -2, 1},
    {"A", "A", 1.0, -2, 1},
    {"W", "W", 1.0, -1, 2},
    {"H", "H", 1.0, -3, 0},
    {"F", "F", 1.0, -4, 0},
    {"Wb", "Wb", 1.0, -2, 0},
    {"N", "N", 1.0, 0, 2},
    {"degC", "°C", 1.0, 0, 0},
    {"Hz", "Hz", 1.0, 0, 2},
    {"T", "T", 1.0, -1, 0},
    {"A/m^2", "A/mm²", 1e-6, 0, 0},
    {"W/m^3", "W/m³", 1.0, 0, 2},
    {"N/m^3", "N/m³", 1.0, 0, 2},
    {"W/kg", "W/kg", 1.0, 0, 1},
};

/* A figure is in "A/m^2" or "N m" where a key is in "A/m2" or "Nm". */
static bool are_same_units(const char *first, const char *second)
{
    for (;; first++, second++) {
        first += strspn(first, "^ ");
        second += strspn(second, "^ ");
        if (*first != *second || !*first)
            return *first == *second;
    }
}

shown_unit unit_for(const char *units, double size)
{
    static const char *const prefixes[] = {"p", "n", "µ", "m", "", "k", "M"};
    enum { NO_PREFIX = 4 };
    struct known_unit found = {.symbol = units ? units : "", .factor = 1.0};
    for (int k = 0; units && k < FB_COUNT(known_units); k++)
        if (are_same_units(units, known_units[k].units))
            found = known_units[k];
    const double wanted = isnormal(size) ? floor(log10(size) / 3.0) : 0.0;
    const int power = (int)fb_clamp(wanted, found.least_power, found.most_power);
    shown_unit unit = {.factor = found.factor * pow(1000.0, -power)};
    snprintf(unit.symbol, sizeof unit.symbol, "%s%s", prefixes[NO_PREFIX + power], found.symbol);
    return unit;
}

const char *quantity_text(double value, const char *units, fb_arena *arena)
{
    if (!isfinite(value))
        return "–";
    const shown_unit unit = unit_for(units, fabs(value));
    const double shown = value * unit.factor + 0.0;
    const char *space = *unit.symbol && strcmp(unit.symbol, "°") != 0 ? " " : "";
    const bool whole = fabs(shown) >= 9999.5 && fabs(shown) < 1e9;
    return fb_arena_print(arena, whole ? "%.0f%s%s" : "%.4g%s%s", shown, space, unit.symbol);
}

const char *figure_title(const char *key, const char *units, fb_arena *arena)
{
    static const char *const capitals[] = {"dc", "emf", "rms", "thd"};
    char *title = fb_arena_print(arena, "%s", strcmp(key, "seconds") == 0 ? "computing time" : key);
    if (units && strcmp(units, "N") == 0 && strncmp(key, "torque", strlen("torque")) == 0)
        title = fb_arena_print(arena, "force%s", key + strlen("torque"));
    for (char *word = title; word && *word;) {
        const size_t length = strcspn(word, "_");
        if (word > title && (strcmp(word, "degrees") == 0 || strcmp(word, "celsius") == 0)) {
            word[-1] = '\0';
            break;
        }
        size_t raised = word == title;
        for (int k = 0; k < FB_COUNT(capitals); k++)
            if (strlen(capitals[k]) == length && strncmp(word, capitals[k], length) == 0)
                raised = length;
        for (size_t k = 0; k < raised; k++)
            word[k] = (char)toupper((unsigned char)word[k]);
        word += length;
        if (*word)
            *word++ = ' ';
    }
    return title;
}

const char *figure_units(const char *key, const char *units)
{
    static const char *const shares[] = {"thd", "ripple", "regulation", "efficiency", "fallback"};
    for (int k = 0; units && strcmp(units, "1") == 0 && k < FB_COUNT(shares); k++)
        if (strstr(key, shares[k]))
            return "%";
    return units;
}
