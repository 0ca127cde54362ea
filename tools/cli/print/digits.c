#include "tools/cli/print/digits.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { FIGURES = 17, MANTISSA_BITS = 53 };

/* Between these, a mantissa times the power of five fits in 128 bits. */
static const double LEAST = 1e-14, MOST = 1e15;

__extension__ typedef unsigned __int128 wide;

/* digits × 10^−places */
typedef struct decimal {
    uint64_t digits;
    int places;
} decimal;

/* With value = m 2^e, value × 10^p is exactly m 5^p / 2^shift, and the next double is 5^p further.
 * Figures are dropped for as long as the rounded number stays nearest to this double. */
static decimal shortest(double value)
{
    int exponent;
    const uint64_t mantissa = (uint64_t)(frexp(value, &exponent) * 0x1p53);
    const int places = FIGURES - 1 - (int)floor((exponent - 1) * 0.30102999566398120);
    wide fives = 1;
    for (int k = 0; k < places; k++)
        fives *= 5;
    const int shift = MANTISSA_BITS - exponent - places;
    const wide exact = mantissa * fives;
    const wide slack = mantissa == 1ULL << (MANTISSA_BITS - 1) ? fives / 4 : fives / 2;
    decimal best = {(uint64_t)((exact + ((wide)1 << shift >> 1)) >> shift), places};
    uint64_t kept = (uint64_t)(exact >> shift);
    for (uint64_t unit = 10; kept > 0; unit *= 10, kept /= 10) {
        const uint64_t rounded = (kept + 5) / 10;
        const wide tried = (wide)(rounded * unit) << shift;
        if ((tried > exact ? tried - exact : exact - tried) > slack)
            break;
        best = (decimal){rounded, best.places - 1};
    }
    return best;
}

static char *put_decimal(char *text, decimal number)
{
    char figures[sizeof(fb_label)], *end = figures + sizeof figures, *first = end;
    for (; number.places < 0; number.places++)
        *--first = '0';
    for (; number.digits > 0 || end - first <= number.places; number.digits /= 10)
        *--first = (char)('0' + number.digits % 10);
    for (; first < end; first++) {
        if (end - first == number.places)
            *text++ = '.';
        *text++ = *first;
    }
    return text;
}

char *put_json_number(char *text, double value)
{
    if (!isfinite(value) || value == 0.0)
        return stpcpy(text, value == 0.0 ? "0" : "null");
    if (fabs(value) < LEAST || fabs(value) > MOST)
        return stpcpy(text, fb_number_exact(value).text);
    if (value < 0.0)
        *text++ = '-';
    return put_decimal(text, shortest(fabs(value)));
}
