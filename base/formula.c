#include "base/formula.h"

#include "base/numbers.h"
#include "base/words.h"

#include <math.h>
#include <string.h>

/* At each depth a sum, a product and a power may be waiting for their right sides. */
enum { MOST_DEPTH = 200, MOST_WAITING = 3 * (MOST_DEPTH + 1) };

typedef enum action { PUSH, APPLY, ADD, SUBTRACT, MULTIPLY, DIVIDE, RAISE } action;

typedef struct fb_operation {
    action action;
    fb_operand operand;
    double (*function)(double);
} operation;

static const struct {
    const char *name;
    double (*apply)(double);
} FUNCTIONS[] = {{"sqrt", sqrt},   {"abs", fabs},  {"exp", exp},    {"ln", log},  {"log", log},
                 {"log10", log10}, {"sin", sin},   {"cos", cos},    {"tan", tan}, {"atan", atan},
                 {"floor", floor}, {"ceil", ceil}, {"round", round}};

typedef struct reader {
    const fb_dialect *dialect;
    const char *whole, *at;
    int depth;
    fb_arena *arena;
    fb_formula *formula;
} reader;

static fb_status read_sum(reader *r, fb_error *err);

static fb_status emit(reader *r, operation next, fb_error *err)
{
    fb_formula *formula = r->formula;
    formula->operations =
        fb_arena_grow(r->arena, formula->operations, (size_t)formula->count, sizeof next);
    FB_TRY(fb_arena_check(r->arena, err));
    formula->operations[formula->count++] = next;
    return FB_OK;
}

static bool take(reader *r, const char *sign)
{
    r->at += strspn(r->at, " \t");
    const char *rest = fb_text_after(r->at, sign);
    if (rest)
        r->at = rest;
    return rest != NULL;
}

static fb_status refuse(const reader *r, fb_error *err)
{
    return fb_fail(err, FB_BAD_INPUT, "cannot read '%.64s'; write %s", r->whole,
                   r->dialect->example);
}

static fb_status read_bracket(reader *r, const char *closing, fb_error *err)
{
    FB_TRY(read_sum(r, err));
    return take(r, closing) ? FB_OK : refuse(r, err);
}

/* The length of the name of a function that is called at `text`, or 0. */
static size_t called_name(const char *text)
{
    const size_t length =
        strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789");
    return !fb_is_digit(*text) && text[length + strspn(text + length, " \t")] == '(' ? length : 0;
}

static fb_status read_call(reader *r, size_t length, fb_error *err)
{
    for (int k = 0; k < FB_COUNT(FUNCTIONS); k++)
        if (strlen(FUNCTIONS[k].name) == length && take(r, FUNCTIONS[k].name)) {
            take(r, "(");
            FB_TRY(read_bracket(r, ")", err));
            return emit(r, (operation){APPLY, .function = FUNCTIONS[k].apply}, err);
        }
    return fb_fail(err, FB_BAD_INPUT, "the function '%.*s' is not supported",
                   (int)fb_min((double)length, 64), r->at);
}

static fb_status read_operand(reader *r, fb_error *err)
{
    static const char *const BRACKETS[][2] = {{"(", ")"}, {"{", "}"}, {"'", "'"}};
    for (int k = 0; k < FB_COUNT(BRACKETS); k++)
        if (take(r, BRACKETS[k][0]))
            return read_bracket(r, BRACKETS[k][1], err);
    if (called_name(r->at) > 0)
        return read_call(r, called_name(r->at), err);
    const char *before = r->at;
    operation push = {.action = PUSH};
    FB_TRY(r->dialect->operand(r->dialect->context, &r->at, r->depth, &push.operand, err));
    return r->at == before ? refuse(r, err) : emit(r, push, err);
}

static double negated(double value)
{
    return -value;
}

static fb_status read_factor(reader *r, fb_error *err)
{
    if (++r->depth > MOST_DEPTH)
        return fb_fail(err, FB_BAD_INPUT, "'%.64s' depends on itself, or nests more than %d deep",
                       r->whole, MOST_DEPTH);
    const bool negative = take(r, "-");
    FB_TRY(negative || take(r, "+") ? read_factor(r, err) : read_operand(r, err));
    if (take(r, "**") || take(r, "^")) {
        FB_TRY(read_factor(r, err));
        FB_TRY(emit(r, (operation){.action = RAISE}, err));
    }
    r->depth--;
    return negative ? emit(r, (operation){APPLY, .function = negated}, err) : FB_OK;
}

static fb_status read_product(reader *r, fb_error *err)
{
    FB_TRY(read_factor(r, err));
    for (bool times; (times = take(r, "*")) || take(r, "/");) {
        FB_TRY(read_factor(r, err));
        FB_TRY(emit(r, (operation){.action = times ? MULTIPLY : DIVIDE}, err));
    }
    return FB_OK;
}

static fb_status read_sum(reader *r, fb_error *err)
{
    FB_TRY(read_product(r, err));
    for (bool plus; (plus = take(r, "+")) || take(r, "-");) {
        FB_TRY(read_product(r, err));
        FB_TRY(emit(r, (operation){.action = plus ? ADD : SUBTRACT}, err));
    }
    return FB_OK;
}

fb_status fb_formula_read(const char *text, const fb_dialect *dialect, int depth, fb_arena *arena,
                          fb_formula *formula, fb_error *err)
{
    *formula = (fb_formula){0};
    reader r = {dialect, text, text, depth, arena, formula};
    FB_TRY(read_sum(&r, err));
    return *r.at ? refuse(&r, err) : FB_OK;
}

static double combined(action how, double left, double right)
{
    switch (how) {
    case ADD:
        return left + right;
    case SUBTRACT:
        return left - right;
    case MULTIPLY:
        return left * right;
    case DIVIDE:
        return left / right;
    default:
        return pow(left, right);
    }
}

double fb_formula_value(const fb_formula *formula, const double *values)
{
    double waiting[MOST_WAITING], top = NAN;
    int count = 0;
    for (int k = 0; k < formula->count; k++) {
        const operation *next = &formula->operations[k];
        const fb_operand *operand = &next->operand;
        if (next->action == PUSH) {
            waiting[count++] = top;
            top = operand->offset +
                  (operand->scale != 0.0 ? operand->scale * values[operand->slot] : 0.0);
        } else if (next->action == APPLY) {
            top = next->function(top);
        } else if (count > 0) {
            top = combined(next->action, waiting[--count], top);
        }
    }
    return top;
}

const fb_operand *fb_formula_alone(const fb_formula *formula)
{
    return formula->count == 1 ? &formula->operations->operand : NULL;
}

bool fb_formula_takes(const fb_formula *formula, int first, int end)
{
    for (int k = 0; k < formula->count; k++) {
        const fb_operand *operand = &formula->operations[k].operand;
        if (operand->scale != 0.0 && operand->slot >= first && operand->slot < end)
            return true;
    }
    return false;
}
