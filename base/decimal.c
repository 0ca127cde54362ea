#include "base/decimal.h"

#include "base/words.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 40, MOST_EXACT_POWER = 22, HUGE_EXPONENT = 100000 };

/* digits × 10^exponent. With no decimal point in it, strtod reads it alike in every locale. */
typedef struct decimal {
    char digits[MOST_DIGITS + 24];
    int count;
    long exponent;
} decimal;

static const char *scan_digits(const char *text, bool fraction, decimal *number)
{
    for (; fb_is_digit(*text); text++) {
        number->exponent -= fraction;
        if (number->count == MOST_DIGITS)
            number->exponent++;
        else if (number->count > 0 || *text != '0')
            number->digits[number->count++] = *text;
    }
    return text;
}

static const char *scan_exponent(const char *text, decimal *number)
{
    if (*text != 'e' && *text != 'E')
        return text;
    const char *next = text + 1 + (text[1] == '+' || text[1] == '-');
    if (!fb_is_digit(*next))
        return text;
    long exponent = 0;
    for (; fb_is_digit(*next); next++)
        if (exponent < HUGE_EXPONENT)
            exponent = 10 * exponent + (*next - '0');
    number->exponent += text[1] == '-' ? -exponent : exponent;
    return next;
}

/* Where the digits and the power of ten are both exact doubles, one operation rounds correctly. */
static double value_of(decimal *number)
{
    if (number->count > DBL_DIG || labs(number->exponent) > MOST_EXACT_POWER) {
        snprintf(number->digits + number->count, sizeof number->digits - MOST_DIGITS, "e%ld",
                 number->exponent);
        return strtod(number->digits, NULL);
    }
    double whole = 0.0, power = 1.0;
    for (int k = 0; k < number->count; k++)
        whole = 10.0 * whole + (number->digits[k] - '0');
    for (long k = labs(number->exponent); k > 0; k--)
        power *= 10.0;
    return number->exponent < 0 ? whole / power : whole * power;
}

size_t fb_number_scan(const char *text, double *value)
{
    const char *next = text + (*text == '+' || *text == '-');
    if (!fb_is_digit(next[*next == '.']))
        return 0;
    decimal number = {.count = 0};
    next = scan_digits(next, false, &number);
    if (*next == '.')
        next = scan_digits(next + 1, true, &number);
    next = scan_exponent(next, &number);
    const double magnitude = value_of(&number);
    if (!isfinite(magnitude))
        return 0;
    *value = *text == '-' ? -magnitude : magnitude;
    return (size_t)(next - text);
}

/* Writes whole × 10^−places, with no zeros at the end of its fraction. */
static void write_fixed(long long whole, int places, char *text)
{
    for (; places > 0 && whole % 10 == 0; places--)
        whole /= 10;
    char backward[MOST_DIGITS];
    int count = 0;
    for (; whole > 0 || count <= places; whole /= 10)
        backward[count++] = (char)('0' + whole % 10);
    while (count > 0) {
        if (count == places)
            *text++ = '.';
        *text++ = backward[--count];
    }
    *text = '\0';
}

/* Where "%g" writes no exponent, one product with an exact power of ten gives the digits. Its
 * rounding cannot cross a half, but it can land on one: false then, and out of that range. */
static bool write_plainly(double value, int figures, char *text)
{
    if (figures < 1 || figures > DBL_DIG || !(fabs(value) >= 1e-4))
        return false;
    double least = 1.0, power = 1.0;
    for (int k = 1; k < figures; k++)
        least *= 10.0;
    int places = 0;
    for (; fabs(value) * power < least; places++)
        power *= 10.0;
    const double scaled = fabs(value) * power, whole = round(scaled);
    if (whole >= 10.0 * least || whole - scaled == 0.5)
        return false;
    *text = '-';
    write_fixed((long long)whole, places, text + (value < 0.0));
    return true;
}

fb_label fb_number_rounded(double value, int figures)
{
    fb_label label;
    if (write_plainly(value, figures, label.text))
        return label;
    snprintf(label.text, sizeof label.text, "%.*g", figures, value);
    char *mark = label.text + strspn(label.text, "-0123456789");
    if (isfinite(value) && *mark && *mark != 'e') {
        const char *fraction = mark + strcspn(mark, "0123456789");
        memmove(mark + 1, fraction, strlen(fraction) + 1);
        *mark = '.';
    }
    return label;
}

fb_label fb_number_exact(double value)
{
    fb_label label;
    double read = NAN;
    int figures = DBL_DIG;
    do {
        label = fb_number_rounded(value, figures);
        fb_number_scan(label.text, &read);
    } while (read != value && ++figures <= DBL_DECIMAL_DIG);

    /* YAML 1.1 takes 1e-06 for text, and 1.0e-06 for a number. */
    char *exponent = strchr(label.text, 'e');
    if (exponent && !strchr(label.text, '.')) {
        memmove(exponent + 2, exponent, strlen(exponent) + 1);
        exponent[0] = '.';
        exponent[1] = '0';
    }
    return label;
}
