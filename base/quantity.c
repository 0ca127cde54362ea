#include "base/quantity.h"

#include "base/numbers.h"
#include "base/words.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_TEXT = 96, LABEL_FIGURES = 4, MEGA = 6, MILLI = -3 };

typedef struct dimension_row {
    const char *unit;    /* SI */
    const char *example; /* for messages */
    int least, most;     /* the powers of ten of the prefixes in everyday use */
    bool needs_unit;
    const char *shown; /* the unit for people, where that is not the SI one */
} dimension_row;

static const dimension_row dimensions[FB_DIMENSION_COUNT] = {
    [FB_NUMBER] = {.unit = "", "a number such as 0.72"},
    [FB_LENGTH] = {.unit = "m", "a length such as 2.75 mm", -6, 0},
    [FB_TIME] = {.unit = "s", "a time such as 5 ms", -9, 0},
    [FB_FREQUENCY] = {.unit = "Hz", "a frequency such as 50 Hz", 0, 6},
    [FB_ANGLE] = {.unit = "rad", "an angle such as 30 deg", .needs_unit = true, "°"},
    [FB_ROTARY_SPEED] = {.unit = "rad/s", "a speed such as 1400 rpm", .needs_unit = true, "rpm"},
    [FB_LINEAR_SPEED] = {.unit = "m/s", "a speed such as 6 m/s", .needs_unit = true},
    [FB_TEMPERATURE] = {.unit = "K", "a temperature such as 85 degC", .needs_unit = true, "°C"},
    [FB_PERIODS] = {.unit = "periods", "a duration such as 10 periods", .needs_unit = true},
    [FB_VOLTAGE] = {.unit = "V", "a voltage such as 48 V", -6, 3},
    [FB_CURRENT] = {.unit = "A", "a current such as 400 A", -6, 3},
    [FB_POWER] = {.unit = "W", "a power such as 150 kW", -6, 6},
    [FB_RESISTANCE] = {.unit = "ohm", "a resistance such as 13.3 mohm", -6, 6, .shown = "Ω"},
    [FB_CONDUCTIVITY] = {.unit = "S/m", "a conductivity such as 0.7 MS/m", 0, 6},
    [FB_INDUCTANCE] = {.unit = "H", "an inductance such as 20 uH", -9, 0},
    [FB_CAPACITANCE] = {.unit = "F", "a capacitance such as 470 uF", -12, 0},
    [FB_FLUX] = {.unit = "Wb", "a flux linkage such as 87 mWb", -9, 0},
    [FB_FLUX_DENSITY] = {.unit = "T", "a flux density such as 1.2 T"},
    [FB_FIELD_STRENGTH] = {.unit = "A/m", "a field strength such as 900 kA/m", 0, 6},
    [FB_MASS] = {.unit = "kg", "a mass such as 24 kg"},
    [FB_FORCE] = {.unit = "N", "a force such as 250 N", -3, 6},
    [FB_TORQUE] = {.unit = "Nm", "a torque such as 890 Nm", -3, 6},
    [FB_INERTIA] = {.unit = "kg m2", "an inertia such as 0.5 kg m2"},
    [FB_ROTARY_FRICTION] = {.unit = "Nm s/rad", "a friction such as 0.01 Nm s/rad"},
    [FB_LINEAR_FRICTION] = {.unit = "N s/m", "a friction such as 5 N s/m"},
    [FB_PRESSURE] = {.unit = "Pa", "a stress such as 35 MPa", 0, 9},
    [FB_FLOW] = {.unit = "m3/s", "a flow such as 0.8 m3/s"},
    [FB_CURRENT_DENSITY] = {.unit = "A/m2", "a current density such as 6 A/mm2", .shown = "A/mm2"},
    [FB_POWER_DENSITY] = {.unit = "W/m3", "a power density such as 9 MW/m3", 0, 6},
    [FB_FORCE_DENSITY] = {.unit = "N/m3", "a force density such as 324 kN/m3", 0, 6},
    [FB_SPECIFIC_POWER] = {.unit = "W/kg", "a specific power such as 3.8 kW/kg", 0, 3},
};

/* SI = scale × number + offset. Only a unit whose scale is 1 takes a prefix. */
typedef struct unit {
    fb_dimension dimension;
    const char *symbol;
    double scale, offset;
} unit;

#define UNIT(its_dimension, its_symbol, its_scale)                                                 \
    {                                                                                              \
        .dimension = (its_dimension), .symbol = (its_symbol), .scale = (its_scale)                 \
    }
#define INCH 0.0254
#define RPM (FB_TURN / 60.0)

/* The units beside the SI ones. Spaces, "·", "*" and "^" in a symbol do not count. */
static const unit other_units[] = {
    UNIT(FB_NUMBER, "%", 0.01),
    UNIT(FB_LENGTH, "in", INCH),
    UNIT(FB_LENGTH, "inch", INCH),
    UNIT(FB_LENGTH, "inches", INCH),
    UNIT(FB_LENGTH, "\"", INCH),
    UNIT(FB_LENGTH, "''", INCH),
    UNIT(FB_LENGTH, "in.", INCH),
    UNIT(FB_LENGTH, "mils", INCH / 1000.0),
    UNIT(FB_LENGTH, "thou", INCH / 1000.0),
    UNIT(FB_LENGTH, "mil", INCH / 1000.0),
    UNIT(FB_LENGTH, "ft", 12.0 * INCH),
    UNIT(FB_TIME, "sec", 1.0),
    UNIT(FB_TIME, "min", 60.0),
    UNIT(FB_TIME, "h", 3600.0),
    UNIT(FB_ANGLE, "°", FB_DEGREE),
    UNIT(FB_ANGLE, "deg", FB_DEGREE),
    UNIT(FB_ANGLE, "degree", FB_DEGREE),
    UNIT(FB_ANGLE, "degrees", FB_DEGREE),
    UNIT(FB_ROTARY_SPEED, "rpm", RPM),
    UNIT(FB_ROTARY_SPEED, "krpm", 1000.0 * RPM),
    UNIT(FB_ROTARY_SPEED, "r/min", RPM),
    UNIT(FB_ROTARY_SPEED, "rev/min", RPM),
    UNIT(FB_ROTARY_SPEED, "rev/s", FB_TURN),
    UNIT(FB_LINEAR_SPEED, "km/h", 1.0 / 3.6),
    UNIT(FB_LINEAR_SPEED, "m/min", 1.0 / 60.0),
    {FB_TEMPERATURE, "°C", 1.0, FB_ICE_POINT},
    {FB_TEMPERATURE, "degC", 1.0, FB_ICE_POINT},
    {FB_TEMPERATURE, "C", 1.0, FB_ICE_POINT},
    {FB_TEMPERATURE, "°F", 1.0 / 1.8, FB_ICE_POINT - 32.0 / 1.8},
    {FB_TEMPERATURE, "degF", 1.0 / 1.8, FB_ICE_POINT - 32.0 / 1.8},
    UNIT(FB_PERIODS, "period", 1.0),
    UNIT(FB_RESISTANCE, "Ω", 1.0),
    UNIT(FB_RESISTANCE, "ohms", 1.0),
    UNIT(FB_FLUX, "Vs", 1.0),
    UNIT(FB_FLUX_DENSITY, "G", 1e-4),
    UNIT(FB_FLUX_DENSITY, "kG", 0.1),
    UNIT(FB_FIELD_STRENGTH, "Oe", 1e-4 / FB_MU0),
    UNIT(FB_FIELD_STRENGTH, "kOe", 0.1 / FB_MU0),
    UNIT(FB_MASS, "g", 1e-3),
    UNIT(FB_MASS, "lb", 0.45359237),
    UNIT(FB_INERTIA, "kg cm2", 1e-4),
    UNIT(FB_INERTIA, "g cm2", 1e-7),
    UNIT(FB_ROTARY_FRICTION, "Nm s", 1.0),
    UNIT(FB_LINEAR_FRICTION, "kg/s", 1.0),
    UNIT(FB_PRESSURE, "N/mm2", 1e6),
    UNIT(FB_FLOW, "l/s", 1e-3),
    UNIT(FB_FLOW, "cm3/s", 1e-6),
    UNIT(FB_FLOW, "mm3/s", 1e-9),
    UNIT(FB_CURRENT_DENSITY, "A/mm2", 1e6),
    UNIT(FB_CURRENT_DENSITY, "A/cm2", 1e4),
    UNIT(FB_POWER_DENSITY, "kW/l", 1e6),
    UNIT(FB_FORCE_DENSITY, "N/cm3", 1e6),
};

static const struct prefix {
    const char *symbol;
    int power;
} prefixes[] = {{"p", -12}, {"n", -9}, {"µ", -6}, {"u", -6}, {"m", -3},
                {"c", -2},  {"", 0},   {"k", 3},  {"M", 6},  {"G", 9}};

/* Characters that look like the ones in the tables above. */
static const char *const lookalikes[][2] = {
    {"\u03bc", "µ"},  {"\u039c", "u"},  {"\u2126", "Ω"}, {"\u00ba", "°"}, {"\u2103", "°C"},
    {"\u2212", "-"},  {"\u2013", "-"},  {"\u00a0", " "}, {"\u202f", " "}, {"\u2009", " "},
    {"\u00b7", " "},  {"\u22c5", " "},  {"\u00b2", "2"}, {"\u00b3", "3"}, {"\u2033", "\""},
    {"\u201d", "\""}, {"\u201c", "\""}, {"\u2019", "'"}, {"\u2014", "-"}, {"\u03c9", "Ω"},
    {"\u02da", "°"}};

/* Copies `text` with its lookalikes replaced, none of which grows. False if it is too long. */
static bool respell(const char *text, char plain[LONGEST_TEXT])
{
    if (strlen(text) >= LONGEST_TEXT)
        return false;
    while (*text) {
        const char *rest = NULL;
        for (int k = 0; (unsigned char)*text > 127 && !rest && k < FB_COUNT(lookalikes); k++) {
            rest = fb_text_after(text, lookalikes[k][0]);
            if (rest)
                plain = stpcpy(plain, lookalikes[k][1]);
        }
        if (rest)
            text = rest;
        else
            *plain++ = *text++;
    }
    *plain = '\0';
    return true;
}

static bool is_symbol(const char *text, const char *symbol)
{
    for (;; text++, symbol++) {
        text += strspn(text, " \t*^");
        symbol += *symbol == ' ';
        const char letter[] = {*symbol, '\0'};
        if (!*symbol || !fb_text_after(text, letter))
            return !*symbol && !*text;
    }
}

static bool find_plain_unit(const char *text, fb_dimension dimension, unit *found)
{
    *found = (unit)UNIT(dimension, dimensions[dimension].unit, 1.0);
    if (is_symbol(text, found->symbol))
        return true;
    for (int k = 0; k < FB_COUNT(other_units); k++)
        if (other_units[k].dimension == dimension && is_symbol(text, other_units[k].symbol)) {
            *found = other_units[k];
            return true;
        }
    return false;
}

typedef enum unit_match { NO_UNIT, A_UNIT, MILLI_OR_MEGA } unit_match;

/* "M" is mega in MW and Mohm, and milli in MM. MOHM and MH could be meant either way. */
static unit_match read_capital_m(const char *rest, const unit *base, int *power)
{
    const bool exact = strcmp(rest, base->symbol) == 0;
    if (dimensions[base->dimension].most < MEGA) {
        *power = MILLI;
        return exact ? MILLI_OR_MEGA : A_UNIT;
    }
    *power = MEGA;
    return exact || strpbrk(rest, "abcdefghijklmnopqrstuvwxyz") ? A_UNIT : MILLI_OR_MEGA;
}

static unit_match find_unit(const char *text, fb_dimension dimension, unit *found, int *power)
{
    *power = 0;
    if (find_plain_unit(text, dimension, found))
        return A_UNIT;
    for (int k = 0; k < FB_COUNT(prefixes); k++) {
        const char *rest = fb_text_after(text, prefixes[k].symbol);
        if (rest && *rest && find_plain_unit(rest, dimension, found) && found->scale == 1.0 &&
            found->offset == 0.0) {
            *power = prefixes[k].power;
            return *text == 'M' ? read_capital_m(rest, found, power) : A_UNIT;
        }
    }
    return NO_UNIT;
}

/* Dividing by an exact power of ten rounds better than multiplying by its inexact reciprocal. */
static double shifted(double value, int power)
{
    double factor = 1.0;
    for (int k = power < 0 ? -power : power; k > 0; k--)
        factor *= 10.0;
    return power < 0 ? value / factor : value * factor;
}

/* Turns a decimal comma into a point, unless it might separate thousands. */
static fb_status settle_comma(char *number, const char *text, fb_error *err)
{
    char *digits = number + (*number == '+' || *number == '-');
    const size_t before = strspn(digits, "0123456789");
    if (digits[before] != ',' || !fb_is_digit(digits[before + 1]))
        return FB_OK;
    const char *fraction = digits + before + 1;
    const size_t after = strspn(fraction, "0123456789");
    const bool alone = fraction[after] != ',' && fraction[after] != '.';
    if (alone && after == 3 && before >= 1 && before <= 3 && *digits != '0')
        return fb_fail(err, FB_BAD_INPUT,
                       "the comma in '%s' could mark decimals or thousands; write %.*s.%.3s or "
                       "%.*s%.3s",
                       text, (int)before, digits, fraction, (int)before, digits, fraction);
    digits[before] = '.';
    return FB_OK;
}

static const struct counterpart {
    fb_dimension rotary, linear;
} counterparts[] = {{FB_ROTARY_SPEED, FB_LINEAR_SPEED},
                    {FB_TORQUE, FB_FORCE},
                    {FB_INERTIA, FB_MASS},
                    {FB_ROTARY_FRICTION, FB_LINEAR_FRICTION}};

fb_dimension fb_dimension_for(fb_dimension rotary, bool linear)
{
    for (int k = 0; linear && k < FB_COUNT(counterparts); k++)
        if (counterparts[k].rotary == rotary)
            return counterparts[k].linear;
    return rotary;
}

/* Names the cause where a unit would be right for the other kind of motion. */
static const char *other_motion(const char *symbol, fb_dimension dimension)
{
    unit found;
    int power;
    for (const struct counterpart *pair = counterparts;
         pair < counterparts + FB_COUNT(counterparts); pair++) {
        if (dimension == pair->linear && find_unit(symbol, pair->rotary, &found, &power) != NO_UNIT)
            return ", which is for a machine that turns";
        if (dimension == pair->rotary && find_unit(symbol, pair->linear, &found, &power) != NO_UNIT)
            return ", which is for a linear machine";
    }
    return "";
}

static fb_status refuse_unit(const char *text, const char *symbol, fb_dimension dimension,
                             fb_error *err)
{
    const char *example = dimensions[dimension].example;
    if (fb_is_digit(symbol[strspn(symbol, ".,'_")]))
        return fb_fail(err, FB_BAD_INPUT,
                       "'%s' has a separator among its digits; leave it out, and write %s", text,
                       example);
    if (strchr(symbol, '?') || strstr(symbol, "\ufffd") || strstr(symbol, "Â") ||
        strstr(symbol, "Î") || strstr(symbol, "â"))
        return fb_fail(err, FB_BAD_INPUT,
                       "a change of encoding has garbled the unit of '%s'; write %s", text,
                       example);
    return fb_fail(err, FB_BAD_INPUT, "'%s' has the wrong unit, '%s'%s; write %s", text, symbol,
                   other_motion(symbol, dimension), example);
}

/* As 3/8 in, 1 1/2 in or 1-1/2 in. Returns the characters of the number; 0 if it is no such. */
static size_t scan_inches(const char *text, double *number)
{
    const size_t first = strspn(text, "0123456789");
    const bool mixed = first > 0 && (text[first] == ' ' || text[first] == '-');
    const char *above = mixed ? text + first + 1 : text;
    const char *slash = above + strspn(above, "0123456789");
    if (*slash != '/')
        return 0;
    const char *end = slash + 1 + strspn(slash + 1, "0123456789");
    double whole = 0.0, parts = 0.0, size = 0.0;
    unit found;
    if (!fb_number_scan(text, &whole) || !fb_number_scan(above, &parts) ||
        !fb_number_scan(slash + 1, &size) || size <= parts ||
        !find_plain_unit(end, FB_LENGTH, &found) || found.scale != INCH)
        return 0;
    *number = (mixed ? whole : 0.0) + parts / size;
    return (size_t)(end - text);
}

static fb_status parse(const char *text, fb_dimension dimension, bool needs_unit, double *value,
                       fb_error *err)
{
    const char *example = dimensions[dimension].example;
    char plain[LONGEST_TEXT];
    if (!respell(text, plain))
        return fb_fail(err, FB_BAD_INPUT, "the value is too long; write %s", example);
    char *start = plain + strspn(plain, " \t");
    FB_TRY(settle_comma(start, text, err));
    double number = 0.0;
    size_t length = dimension == FB_LENGTH ? scan_inches(start, &number) : 0;
    length = length ? length : fb_number_scan(start, &number);
    if (length == 0)
        return fb_fail(err, FB_BAD_INPUT, "'%s' is not a finite number; write %s", text, example);

    const char *symbol = start + length + strspn(start + length, " \t");
    if (!*symbol && needs_unit)
        return fb_fail(err, FB_BAD_INPUT, "'%s' needs its unit; write %s", text, example);
    unit found = UNIT(dimension, "", 1.0);
    int power = 0;
    const unit_match match = *symbol ? find_unit(symbol, dimension, &found, &power) : A_UNIT;
    if (match == NO_UNIT)
        return refuse_unit(text, symbol, dimension, err);
    if (match == MILLI_OR_MEGA)
        return fb_fail(err, FB_BAD_INPUT,
                       "the M in '%s' could be milli or mega; write m%s, or the number in %s", text,
                       found.symbol, found.symbol);
    *value = shifted(number, power) * found.scale + found.offset;
    return isfinite(*value) ? FB_OK : fb_fail(err, FB_BAD_INPUT, "'%s' is too large", text);
}

fb_status fb_quantity_parse(const char *text, fb_dimension dimension, double *value, fb_error *err)
{
    return parse(text, dimension, dimensions[dimension].needs_unit, value, err);
}

bool fb_quantity_has_unit(const char *text, fb_dimension dimension)
{
    double value;
    fb_error unused;
    return parse(text, dimension, true, &value, &unused) == FB_OK;
}

/* The length of `symbol` if `text` ends with it letter for letter, whatever the spaces; else 0. */
static size_t ending(const char *text, const char *symbol)
{
    size_t end = strlen(text);
    for (size_t left = strlen(symbol); left > 0; left--) {
        while (end > 0 && text[end - 1] == ' ' && symbol[left - 1] != ' ')
            end--;
        if (end == 0 || text[--end] != symbol[left - 1])
            return 0;
    }
    return strlen(symbol);
}

static size_t exact_ending(const char *text, fb_dimension dimension)
{
    size_t longest = ending(text, dimensions[dimension].unit);
    for (int k = 0; k < FB_COUNT(other_units); k++)
        if (other_units[k].dimension == dimension && ending(text, other_units[k].symbol) > longest)
            longest = ending(text, other_units[k].symbol);
    return longest;
}

int fb_quantity_dimension(const char *text)
{
    int best = -1;
    for (fb_dimension each = 0; each < FB_DIMENSION_COUNT; each++)
        if (fb_quantity_has_unit(text, each) &&
            (best < 0 || exact_ending(text, each) > exact_ending(text, (fb_dimension)best)))
            best = (int)each;
    return best;
}

const char *fb_dimension_unit(fb_dimension dimension)
{
    return dimensions[dimension].unit;
}

const char *fb_dimension_example(fb_dimension dimension)
{
    return dimensions[dimension].example;
}

static fb_label with_unit(fb_label number, const char *prefix, const char *symbol)
{
    const size_t length = strlen(number.text);
    const bool spaced = *symbol && strcmp(symbol, "°") != 0;
    snprintf(number.text + length, sizeof number.text - length, "%s%s%s", spaced ? " " : "", prefix,
             symbol);
    return number;
}

fb_label fb_quantity_exact(double value, fb_dimension dimension)
{
    return with_unit(fb_number_exact(value), "", dimensions[dimension].unit);
}

/* The largest everyday prefix that leaves the rounded number at 1 or more. */
static struct prefix prefix_for(double value, const dimension_row *row)
{
    struct prefix best = {"", 0};
    for (int k = 0; k < FB_COUNT(prefixes) && value != 0.0 && isfinite(value); k++) {
        const int power = prefixes[k].power;
        const bool everyday = power % 3 == 0 && power >= row->least && power <= row->most;
        const bool fits = power == row->least || shifted(fabs(value), -power) >= 0.99995;
        if (everyday && fits && power != best.power)
            best = prefixes[k];
    }
    return best;
}

fb_label fb_quantity_label(double value, fb_dimension dimension)
{
    const dimension_row *row = &dimensions[dimension];
    unit shown;
    find_plain_unit(row->shown ? row->shown : row->unit, dimension, &shown);
    value = (value - shown.offset) / shown.scale;
    const struct prefix prefix = prefix_for(value, row);
    value = shifted(value, -prefix.power);

    /* 30000 rpm reads better than 3e+04 rpm. */
    const bool whole = fabs(value) >= 9999.5 && fabs(value) < 1e9;
    const fb_label number =
        whole ? fb_number_exact(round(value)) : fb_number_rounded(value, LABEL_FIGURES);
    return with_unit(number, prefix.symbol, shown.symbol);
}
