#include "tools/cli/print/json.h"

#include "base/decimal.h"

#include <math.h>
#include <stdio.h>

static void print_quoted(const char *text)
{
    putchar('"');
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            printf("\\%c", *text);
        else if (*text == '\n')
            fputs("\\n", stdout);
        else if ((unsigned char)*text < ' ')
            printf("\\u%04x", (unsigned)*text);
        else
            putchar(*text);
    }
    putchar('"');
}

static void begin_value(json *out, const char *key)
{
    if (out->depth > 0)
        printf("%s\n%*s", out->needs_comma ? "," : "", 2 * out->depth, "");
    out->needs_comma = true;
    if (key) {
        print_quoted(key);
        fputs(": ", stdout);
    }
}

void json_open(json *out, const char *key, char bracket)
{
    begin_value(out, key);
    putchar(bracket);
    *out = (json){.depth = out->depth + 1};
}

void json_close(json *out, char bracket)
{
    *out = (json){.depth = out->depth - 1, .needs_comma = true};
    printf("\n%*s%c%s", 2 * out->depth, "", bracket, out->depth == 0 ? "\n" : "");
}

void json_number(json *out, const char *key, double value)
{
    begin_value(out, key);
    /* Adding zero turns −0 into 0. */
    fputs(isfinite(value) ? fb_number_exact(value + 0.0).text : "null", stdout);
}

void json_flag(json *out, const char *key, bool value)
{
    begin_value(out, key);
    fputs(value ? "true" : "false", stdout);
}

void json_text(json *out, const char *key, const char *text)
{
    begin_value(out, key);
    if (text)
        print_quoted(text);
    else
        fputs("null", stdout);
}
