#include "circuits/spice/cards.h"

#include "base/words.h"

#include <string.h>

enum { MOST_BYTES = 1 << 20, MOST_CARDS = 2000 };

bool fb_word_among(const char *word, const char *list)
{
    for (; *word && *list; list += strspn(list, " ")) {
        const char *rest = fb_text_after(list, word);
        if (rest && (!*rest || *rest == ' '))
            return true;
        list += strcspn(list, " ");
    }
    return false;
}

bool fb_word_is_value(const char *word)
{
    return *word && strchr("0123456789+-.{'", *word);
}

static bool ends_line(const char *text)
{
    return !*text || strchr("\n;", *text) || fb_text_after(text, "//") ||
           (*text == '$' && strchr(" \t\n", text[1]));
}

/* Whether blanks alone separate some of the values up to the closing bracket. */
static bool is_spaced(const char *text)
{
    const size_t length = strcspn(text, "()\n");
    for (size_t k = 1; k + 1 < length; k++)
        if (text[k] == ' ' && !strchr(", ", text[k - 1]) && !strchr(", ", text[k + 1]))
            return true;
    return false;
}

static size_t word_length(const char *text, bool decimal_commas)
{
    if (*text == '=')
        return 1;
    if (*text == '{' || *text == '\'') {
        const size_t length = 1 + strcspn(text + 1, *text == '{' ? "}\n" : "'\n");
        return length + (text[length] && text[length] != '\n');
    }
    size_t length = 1;
    while (!ends_line(text + length) &&
           (!strchr(" \t(),=", text[length]) ||
            (decimal_commas && text[length] == ',' && fb_is_digit(text[length - 1]) &&
             fb_is_digit(text[length + 1]))))
        length++;
    return length;
}

/* The formula of a .param needs no braces: it runs up to the next NAME=. */
static size_t formula_length(const char *text)
{
    size_t length = 0;
    while (!ends_line(text + length) && text[length] != '=')
        length++;
    if (text[length] == '=') {
        while (length > 1 && strchr(" \t", text[length - 1]))
            length--;
        while (length > 1 && !strchr(" \t,", text[length - 1]))
            length--;
    }
    while (length > 1 && strchr(" \t,", text[length - 1]))
        length--;
    return length ? length : 1;
}

/* A comma between digits is a decimal one, but for lists that commas may separate. */
void fb_card_extend(fb_card *card, const char *text, fb_arena *arena)
{
    bool decimal_commas = *fb_card_word(card, 0) == '\0' || card->count <= 3;
    while (!ends_line(text)) {
        const char *last = card->count ? card->words[card->count - 1] : "";
        if (strchr(" \t(),", *text) && !(*text == '(' && *last == '=')) {
            if (*text == '(')
                decimal_commas = !fb_word_among(last, "pwl v") && is_spaced(text + 1);
            text++;
            continue;
        }
        const bool formula = *last == '=' && fb_word_among(card->words[0], ".param .params");
        const size_t length = formula
                                  ? formula_length(text)
                                  : word_length(text, decimal_commas && !fb_text_same(last, "pwl"));
        const char *word = fb_arena_print(arena, "%.*s", (int)length, text);
        const char **words = fb_arena_grow(arena, card->words, (size_t)card->count, sizeof *words);
        if (!word || !words)
            return;
        decimal_commas &= !fb_text_same(word, "pwl");
        card->words = words;
        words[card->count++] = word;
        text += length;
    }
}

static bool is_node_elsewhere(const fb_cards *cards, const char *word)
{
    for (int k = 1; k < cards->count && *word; k++)
        for (int pin = 1; pin <= 2; pin++)
            if (fb_text_same(word, fb_card_word(&cards->card[k], pin)))
                return true;
    return fb_word_among(word, "a b c n");
}

/* A first line is an element if it has two of an element's four marks, so that a slip in one is
 * reported and not skipped. */
static bool has_title(const fb_cards *cards)
{
    const fb_card *first = cards->card;
    if (cards->count < 2 || *first->words[0] == '.')
        return false;
    const char *name = first->words[0];
    const bool numbered = !fb_is_digit(*name) && strpbrk(name, "0123456789");
    const bool coupling = strchr("Kk", *name) && fb_text_after(fb_card_word(first, 1), "l") &&
                          fb_text_after(fb_card_word(first, 2), "l");
    return numbered + coupling + is_node_elsewhere(cards, fb_card_word(first, 1)) +
               is_node_elsewhere(cards, fb_card_word(first, 2)) +
               fb_word_is_value(fb_card_word(first, 3)) <
           2;
}

static const char *next_line(const char *text)
{
    text += strcspn(text, "\n");
    return text + (*text == '\n');
}

fb_status fb_cards_split(const char *text, fb_arena *arena, fb_cards *cards, fb_error *err)
{
    if (strlen(text) > MOST_BYTES)
        return fb_fail(err, FB_BAD_INPUT, "a netlist must be smaller than 1 MB");
    *cards = (fb_cards){.card = FB_NEW(arena, fb_card, MOST_CARDS)};
    char *plain = fb_arena_text(arena, text);
    FB_TRY(fb_arena_check(arena, err));
    fb_text_plain_marks(plain);
    text = plain;
    bool in_control = false;
    for (int line = 1; *text; line++, text = next_line(text)) {
        text += strspn(text, " \t");
        if (*text == '+' && cards->count > 0 && !in_control)
            fb_card_extend(&cards->card[cards->count - 1], text + 1, arena);
        if (*text && strchr("*#$", *text))
            continue;
        fb_card card = {.line = line};
        if (*text != '+' || cards->count == 0)
            fb_card_extend(&card, text, arena);
        const char *name = fb_card_word(&card, 0);
        if (fb_text_same(name, ".end"))
            break;
        in_control = (in_control || fb_text_same(name, ".control")) && !fb_text_same(name, ".endc");
        if (in_control || card.count == 0)
            continue;
        if (cards->count == MOST_CARDS)
            return fb_fail(
                err, FB_BAD_INPUT,
                "a netlist can have at most %d lines, apart from comments and continuations",
                MOST_CARDS);
        cards->card[cards->count++] = card;
    }
    FB_TRY(fb_arena_check(arena, err));
    if (has_title(cards))
        *cards = (fb_cards){cards->count - 1, cards->card + 1};
    return FB_OK;
}
