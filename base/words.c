#include "base/words.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_WORD = 63 };

void fb_text_plain_marks(char *text)
{
    static const char *const SWAPS[] = {"-–", "-—", "-−", "'‘", "'’", "\"“", "\"”", NULL};
    char *to = text;
    while (*text) {
        const char *const *swap = SWAPS;
        while (*swap && (*text != (*swap)[1] || !fb_text_after(text, *swap + 1)))
            swap++;
        *to++ = *(*swap ? *swap : text);
        text += *swap ? strlen(*swap + 1) : 1;
    }
    *to = '\0';
}

bool fb_text_names(const char *typed, const char *name)
{
    if (!strchr(name, '-'))
        return fb_text_same(typed, name);
    char plain[LONGEST_WORD + 1];
    snprintf(plain, sizeof plain, "%s", typed);
    fb_text_plain_marks(plain);
    return fb_text_same(plain, name);
}

static int lesser(int a, int b)
{
    return a < b ? a : b;
}

/* The letters to add, drop, change or swap with a neighbour, to turn one word into the other. */
static int slips_between(const char *a, int a_length, const char *b, int b_length)
{
    int slips[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= a_length; i++)
        for (int j = 0; j <= b_length; j++) {
            int least = i + j;
            if (i > 0 && j > 0)
                least = lesser(lesser(slips[i - 1][j], slips[i][j - 1]) + 1,
                               slips[i - 1][j - 1] + (fb_lower(a[i - 1]) != fb_lower(b[j - 1])));
            if (i > 1 && j > 1 && fb_lower(a[i - 1]) == fb_lower(b[j - 2]) &&
                fb_lower(a[i - 2]) == fb_lower(b[j - 1]))
                least = lesser(least, slips[i - 2][j - 2] + 1);
            slips[i][j] = least;
        }
    return slips[a_length][b_length];
}

int fb_text_nearest(const char *word, const char *const *names, int count)
{
    const int length = (int)strnlen(word, LONGEST_WORD);
    const int most_slips = (length + 1) / 3;
    int nearest = -1, fewest = LONGEST_WORD;
    for (int k = 0; k < count; k++) {
        const int name_length = (int)strnlen(names[k], LONGEST_WORD);
        const int slips = slips_between(word, length, names[k], name_length);
        const bool part =
            lesser(length, name_length) >= 3 && (strstr(names[k], word) || strstr(word, names[k]));
        if ((slips <= most_slips || part) && slips < fewest) {
            nearest = k;
            fewest = slips;
        }
    }
    return nearest;
}

fb_hint fb_text_hint(const char *word, const char *const *names, int count)
{
    fb_hint hint = {"choose from"};
    const int nearest = fb_text_nearest(word, names, count);
    if (nearest >= 0)
        snprintf(hint.text, sizeof hint.text, "did you mean '%s'?", names[nearest]);
    for (int k = 0; nearest < 0 && k < count; k++) {
        const size_t length = strlen(hint.text);
        snprintf(hint.text + length, sizeof hint.text - length, "%s %s", k ? "," : "", names[k]);
    }
    return hint;
}
