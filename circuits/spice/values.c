/* Numbers with scale factors, parameters, and formulas of both. */
#include "base/decimal.h"
#include "base/formula.h"
#include "base/numbers.h"
#include "base/words.h"
#include "circuits/spice/deck.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_PARAMETERS = 1000, LONGEST_WORD = 64 };

static const struct {
    const char *name;
    double factor;
} SCALES[] = {{"meg", 1e6}, {"mil", 25.4e-6}, {"t", 1e12}, {"g", 1e9},  {"k", 1e3},
              {"m", 1e-3},  {"u", 1e-6},      {"µ", 1e-6}, {"μ", 1e-6}, {"n", 1e-9},
              {"p", 1e-12}, {"f", 1e-15},     {"r", 1.0}};

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (unsigned char)c >= 128;
}

static fb_status refuse_number(const char *text, fb_error *err)
{
    return fb_fail(err, FB_BAD_INPUT, "'%.64s' is not a number; write one such as 4.7, 10m or 1meg",
                   text);
}

/* SPICE reads these two in a way that few writers mean. */
static fb_status check_suffix(const char *text, const char *suffix, fb_error *err)
{
    const int digits = (int)(suffix - text);
    if (strcmp(suffix, "F") == 0)
        return fb_fail(err, FB_BAD_INPUT,
                       "to SPICE the F of '%s' is femto; write %.*s for farads, or %.*sfF", text,
                       digits, text, digits, text);
    if (*suffix == 'M' && (strcmp(suffix + 1, "ohm") == 0 || strcmp(suffix + 1, "Ohm") == 0 ||
                           fb_word_among(suffix + 1, "\u03a9 \u2126")))
        return fb_fail(err, FB_BAD_INPUT, "to SPICE the M of '%s' is milli; write %.*smeg or %.*sm",
                       text, digits, text, digits, text);
    return FB_OK;
}

fb_status fb_spice_number(const char *text, double *value, fb_error *err)
{
    char plain[LONGEST_WORD];
    if (snprintf(plain, sizeof plain, "%s", text) >= LONGEST_WORD)
        return refuse_number(text, err);
    char *comma = strchr(plain, ',');
    if (comma && strspn(comma + 1, "0123456789") == 3 && plain[strspn(plain, "+-")] != '0')
        return fb_fail(
            err, FB_BAD_INPUT,
            "the comma in '%s' may mark decimals or thousands; write a point, or no comma", text);
    if (comma)
        *comma = '.';
    const size_t digits = fb_number_scan(plain, value);
    if (digits == 0)
        return refuse_number(text, err);
    const char *rest = plain + digits;
    FB_TRY(check_suffix(plain, rest, err));
    int k = 0;
    while (k < FB_COUNT(SCALES) && !fb_text_after(rest, SCALES[k].name))
        k++;
    if (k < FB_COUNT(SCALES)) {
        rest += strlen(SCALES[k].name);
        /* 4k7 is 4.7k. */
        for (double place = 0.1; fb_is_digit(*rest) && !strchr(plain, '.'); rest++) {
            *value += copysign(place * (*rest - '0'), *value);
            place /= 10.0;
        }
        *value *= SCALES[k].factor;
    }
    /* Other signs than Ω may be a garbled µ. */
    while (is_letter(*rest) && (unsigned char)*rest < 128)
        rest++;
    const bool ends = !*rest || fb_word_among(rest, "\u03a9 \u2126");
    return !ends || !isfinite(*value) ? refuse_number(text, err) : FB_OK;
}

static fb_status evaluate(const fb_deck *deck, const char *text, int depth, double *value,
                          fb_error *err);

static fb_override *override_of(const fb_deck *deck, const char *name)
{
    for (int k = 0; k < deck->spice->override_count; k++) {
        fb_override *override = &deck->spice->overrides[k];
        if (fb_text_same(override->name, name)) {
            override->used = true;
            return override;
        }
    }
    return NULL;
}

static fb_parameter *parameter_of(const fb_deck *deck, const char *name)
{
    for (int k = 0; k < deck->parameter_count; k++)
        if (fb_text_same(deck->parameters[k].name, name))
            return &deck->parameters[k];
    return NULL;
}

static fb_status look_up(const fb_deck *deck, const char *name, int depth, double *value,
                         fb_error *err)
{
    const fb_override *override = override_of(deck, name);
    fb_parameter *parameter = parameter_of(deck, name);
    if (!override && !parameter && !fb_text_same(name, "pi"))
        return fb_fail(err, FB_BAD_INPUT,
                       "'%s' is neither a number nor a parameter; define it with .param %s=VALUE",
                       name, name);
    if (!override && parameter && isnan(parameter->value)) {
        FB_TRY(evaluate(deck, parameter->formula, depth, value, err));
        parameter->value = *value;
    }
    *value = override ? override->value : parameter ? parameter->value : FB_PI;
    return FB_OK;
}

static fb_status read_operand(const void *deck, const char **at, int depth, fb_operand *operand,
                              fb_error *err)
{
    const char *text = *at;
    char word[LONGEST_WORD];
    const size_t digits = is_letter(*text) ? 0 : fb_number_scan(text, &operand->offset);
    size_t length = digits;
    while (is_letter(text[length]) || fb_is_digit(text[length]) || (digits && text[length] == ','))
        length++;
    if (length == 0 || length >= sizeof word)
        return FB_OK;
    snprintf(word, sizeof word, "%.*s", (int)length, text);
    *at += length;
    return is_letter(*word) ? look_up(deck, word, depth, &operand->offset, err)
                            : fb_spice_number(word, &operand->offset, err);
}

static fb_status evaluate(const fb_deck *deck, const char *text, int depth, double *value,
                          fb_error *err)
{
    const fb_dialect spice = {deck, read_operand, "a number, or a formula such as {1/(2*pi*f)}"};
    fb_formula formula;
    FB_TRY(fb_formula_read(text, &spice, depth, deck->arena, &formula, err));
    *value = fb_formula_value(&formula, NULL);
    return isfinite(*value) ? FB_OK
                            : fb_fail(err, FB_BAD_INPUT, "'%.64s' has no finite value", text);
}

fb_status fb_card_value(const fb_deck *deck, const fb_card *card, int index, double *value,
                        fb_error *err)
{
    if (index >= card->count)
        return fb_card_fail(deck, card, err, "a value is missing after '%.64s'",
                            card->words[card->count - 1]);
    if (evaluate(deck, card->words[index], 0, value, err) != FB_OK)
        return fb_card_fail(deck, card, err, "%s", err->message);
    return FB_OK;
}

static fb_status define(fb_deck *deck, const fb_card *card, int index, fb_error *err)
{
    const char *name = card->words[index];
    if (!is_letter(*name) || !fb_card_assigns(card, index) || index + 2 >= card->count)
        return fb_card_fail(deck, card, err, "write NAME=VALUE in place of '%.64s'", name);
    if (parameter_of(deck, name))
        return fb_card_fail(deck, card, err, "%.64s is defined twice; keep one", name);
    if (deck->parameter_count == MOST_PARAMETERS)
        return fb_card_fail(deck, card, err, "there are more than %d parameters", MOST_PARAMETERS);
    deck->parameters[deck->parameter_count++] =
        (fb_parameter){card, name, card->words[index + 2], NAN};
    return FB_OK;
}

fb_status fb_deck_read_parameters(fb_deck *deck, fb_error *err)
{
    deck->parameters = FB_NEW(deck->arena, fb_parameter, MOST_PARAMETERS);
    FB_TRY(fb_arena_check(deck->arena, err));
    for (const fb_card *card = deck->cards.card; card < deck->cards.card + deck->cards.count;
         card++)
        for (int k = 1; k < card->count && fb_word_among(card->words[0], ".param .params"); k += 3)
            FB_TRY(define(deck, card, k, err));
    for (int k = 0; k < deck->parameter_count; k++) {
        double value;
        if (evaluate(deck, deck->parameters[k].name, 0, &value, err) != FB_OK)
            return fb_card_fail(deck, deck->parameters[k].card, err, "%s", err->message);
    }
    return FB_OK;
}
