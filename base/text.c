#include "base/text.h"

#include "base/file.h"
#include "base/numbers.h"

#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MEGABYTES = 64, SAMPLE = 256, END_OF_FILE_MARK = 0x1a };

static const char LEGACY[] = "WINDOWS-1252";

/* The length of the start that is valid UTF-8. */
static size_t utf8_span(const unsigned char *bytes, size_t size)
{
    static const unsigned least[] = {0, 0x80, 0x800, 0x10000};
    for (size_t k = 0; k < size;) {
        const size_t start = k;
        const unsigned lead = bytes[k++];
        if (lead < 0x80)
            continue;
        const size_t more = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
        if (lead < 0xc0 || lead > 0xf4 || size - k < more)
            return start;
        unsigned code = lead & (0x3fU >> more);
        for (const size_t end = k + more; k < end; k++) {
            if ((bytes[k] & 0xc0) != 0x80)
                return start;
            code = code << 6 | (bytes[k] & 0x3fU);
        }
        if (code < least[more] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
            return start;
    }
    return size;
}

/* Of the first pairs of bytes, those that would be ASCII with the 0 at that place. */
static size_t count_ascii_pairs(const unsigned char *bytes, size_t size, int place)
{
    size_t count = 0;
    for (size_t k = 0; k + 1 < size && k < SAMPLE; k += 2)
        count += !bytes[k + place] && bytes[k + 1 - place];
    return count;
}

/* The name that iconv knows it by; NULL for valid UTF-8. */
static const char *encoding_of(const unsigned char *bytes, size_t size)
{
    static const struct {
        const char *mark, *name;
        size_t size;
    } marks[] = {{"\xff\xfe\0\0", "UTF-32LE", 4},
                 {"\0\0\xfe\xff", "UTF-32BE", 4},
                 {"\xff\xfe", "UTF-16LE", 2},
                 {"\xfe\xff", "UTF-16BE", 2}};
    for (int k = 0; k < FB_COUNT(marks); k++)
        if (size >= marks[k].size && memcmp(bytes, marks[k].mark, marks[k].size) == 0)
            return marks[k].name;
    const size_t little = count_ascii_pairs(bytes, size, 1),
                 big = count_ascii_pairs(bytes, size, 0);
    if (little > 1 + 2 * big || big > 1 + 2 * little)
        return little > big ? "UTF-16LE" : "UTF-16BE";
    if (utf8_span(bytes, size) == size)
        return NULL;
    return size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? "UTF-8" : LEGACY;
}

static int line_at(const char *text, const char *place)
{
    int line = 1;
    for (; text < place; text++)
        line += *text == '\n';
    return line;
}

/* A file that two editors have had may be UTF-8 but for some bytes, so only those are converted. */
static bool convert_strays(iconv_t converter, char *from, size_t size, char **to)
{
    for (const char *end = from + size;;) {
        const size_t valid = utf8_span((const unsigned char *)from, (size_t)(end - from));
        memcpy(*to, from, valid);
        *to += valid;
        from += valid;
        if (from == end)
            return true;
        if (iconv(converter, &from, &(size_t){1}, to, &(size_t){3}) == (size_t)-1)
            return false;
    }
}

/* `text` has room for three bytes for each of the `size`, which becomes the length of the text. */
static fb_status convert(const void *bytes, size_t *size, const char *encoding, const char *name,
                         char *text, fb_error *err)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return fb_fail(err, FB_BAD_INPUT, "%s: this system cannot read %s; save the file as UTF-8",
                       name, encoding);
    char *from = (char *)bytes, *to = text;
    size_t room = 3 * *size;
    const bool converted = encoding == LEGACY
                               ? convert_strays(converter, from, *size, &to)
                               : iconv(converter, &from, size, &to, &room) != (size_t)-1;
    iconv_close(converter);
    *size = (size_t)(to - text);
    if (!converted)
        return fb_fail(err, FB_BAD_INPUT, "%s:%d: this is not valid %s text; save it as UTF-8",
                       name, line_at(text, to),
                       encoding == LEGACY ? "UTF-8 or Windows-1252" : encoding);
    return FB_OK;
}

/* Rewrites the text in place, with plain line ends and spaces. */
static fb_status tidy(char *text, size_t size, const char *name, fb_error *err)
{
    static const char *const swaps[][2] = {
        {"\r\r\n", "\n"}, {"\r\n", "\n"},   {"\r", "\n"},      {"\f", ""},      {"\u00a0", " "},
        {"\u2007", " "},  {"\u2009", " "},  {"\u202f", " "},   {"\u3000", " "}, {"\ufeff", ""},
        {"\u200b", ""},   {"\u200e", ""},   {"\u200f", ""},    {"\u2060", ""},  {"\u00ad", ""},
        {"\u2002", " "},  {"\u2003", " "},  {"\u200a", " "},   {"\u2010", "-"}, {"\u2011", "-"},
        {"\u2028", "\n"}, {"\u2029", "\n"}, {"\xc2\x85", "\n"}};
    if (size > 0 && text[size - 1] == END_OF_FILE_MARK)
        text[--size] = '\0';
    char *to = text;
    for (const char *from = text; from < text + size;) {
        const unsigned char byte = (unsigned char)*from;
        const bool plain = (byte >= ' ' && byte < 128) || byte == '\n' || byte == '\t';
        int k = plain ? FB_COUNT(swaps) : 0;
        while (k < FB_COUNT(swaps) && !fb_text_after(from, swaps[k][0]))
            k++;
        if (k < FB_COUNT(swaps)) {
            from += strlen(swaps[k][0]);
            if (*swaps[k][1])
                *to++ = *swaps[k][1];
        } else if (plain || byte >= 128) {
            *to++ = *from++;
        } else {
            return fb_fail(err, FB_BAD_INPUT,
                           "%s:%d: this is not plain text: it holds the control character 0x%02x",
                           name, line_at(text, to), byte);
        }
    }
    *to = '\0';
    return FB_OK;
}

fb_status fb_text_decode(const void *bytes, size_t size, const char *name, fb_arena *arena,
                         char **text, fb_error *err)
{
    const char *encoding = encoding_of(bytes, size);
    *text = FB_NEW(arena, char, (encoding ? 3 * size : size) + 1);
    FB_TRY(fb_arena_check(arena, err));
    if (encoding)
        FB_TRY(convert(bytes, &size, encoding, name, *text, err));
    else
        memcpy(*text, bytes, size);
    return tidy(*text, size, name, err);
}

fb_status fb_text_read(const char *path, fb_arena *arena, char **text, fb_error *err)
{
    unsigned char *bytes = NULL;
    size_t size = 0;
    fb_status status = fb_file_load(path, "a text file", MOST_MEGABYTES, &bytes, &size, err);
    if (status == FB_OK)
        status = fb_text_decode(bytes, size, path, arena, text, err);
    free(bytes);
    return status;
}
