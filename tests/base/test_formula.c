/* Formulas: precedence, functions, slots and refusals. */
#include "base/decimal.h"
#include "base/formula.h"
#include "tests/support/test.h"

/* x and y are the slots 0 and 1. */
static fb_status operand(const void *context, const char **at, int depth, fb_operand *read,
                         fb_error *err)
{
    (void)context, (void)depth, (void)err;
    if (**at == 'x' || **at == 'y')
        *read = (fb_operand){.slot = *(*at)++ - 'x', .scale = 1.0};
    else
        *at += fb_number_scan(*at, &read->offset);
    return FB_OK;
}

static const fb_dialect PLAIN = {NULL, operand, "a formula"};

static const struct {
    const char *text;
    double value; /* with x = 3 and y = 4 */
} FORMULAS[] = {{"1 + 2 * x", 7},
                {"x - y - 1", -2},
                {"24 / x / y", 2},
                {"-x^2", -9},
                {"2^x^2", 512},
                {"2 ** -1", 0.5},
                {"sqrt(x*x + y^2)", 5},
                {"(x + y) * 2", 14},
                {"floor(y / x) + ceil (y / x)", 3},
                {"log10(100) * abs(-x)", 6}};

TEST_EACH(a_formula_has_the_value_that_arithmetic_gives_it,
          (int)(sizeof FORMULAS / sizeof *FORMULAS))
{
    fb_arena arena = {0};
    fb_formula formula;
    assert_ok(fb_formula_read(FORMULAS[_i].text, &PLAIN, 0, &arena, &formula, &err));
    assert_near(fb_formula_value(&formula, (const double[]){3, 4}), FORMULAS[_i].value, 1e-14);
    fb_arena_free(&arena);
}

TEST(a_formula_knows_which_slots_it_takes)
{
    fb_arena arena = {0};
    fb_formula formula;
    assert_ok(fb_formula_read("2 * y", &PLAIN, 0, &arena, &formula, &err));
    ck_assert(fb_formula_takes(&formula, 1, 2) && !fb_formula_takes(&formula, 0, 1));
    ck_assert_ptr_null(fb_formula_alone(&formula));
    fb_arena_free(&arena);
}

TEST(what_is_no_formula_is_refused)
{
    static const char *const WRONG[] = {"", "x +", "(x", "x y", "cosh(x)", "x * * y"};
    fb_arena arena = {0};
    for (size_t k = 0; k < sizeof WRONG / sizeof *WRONG; k++) {
        fb_formula formula;
        fb_error err;
        ck_assert_int_eq(fb_formula_read(WRONG[k], &PLAIN, 0, &arena, &formula, &err),
                         FB_BAD_INPUT);
    }
    fb_arena_free(&arena);
}
