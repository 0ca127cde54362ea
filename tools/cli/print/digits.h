/* digits.h: numbers for JSON, at a twentieth of printf's cost. */
#ifndef FB_DIGITS_H
#define FB_DIGITS_H

#include "base/decimal.h"

/* Writes at most sizeof(fb_label) characters that read back to the very same value, or null if it
 * is not finite. Returns their end. */
char *put_json_number(char *text, double value);

#endif
