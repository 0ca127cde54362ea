/* json.h: prints one JSON value on standard output. A zeroed printer is ready.
 * `key` is NULL for the outermost value and for the items of a list. */
#ifndef FB_JSON_H
#define FB_JSON_H

#include <stdbool.h>

typedef struct json {
    int depth;
    bool needs_comma;
} json;

/* `bracket` is '{' or '[', and then '}' or ']'. */
void json_open(json *out, const char *key, char bracket);
void json_close(json *out, char bracket);

/* A number that is not finite, and a text that is NULL, are null. */
void json_number(json *out, const char *key, double value);
void json_flag(json *out, const char *key, bool value);
void json_text(json *out, const char *key, const char *text);

#endif
