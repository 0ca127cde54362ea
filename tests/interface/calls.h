/* calls.h: assertions on the calls of fluxbridge.h, for a handle that is named `fb`. */
#ifndef FB_TEST_CALLS_H
#define FB_TEST_CALLS_H

#include "sim/fluxbridge.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define assert_done(call) ck_assert_msg((call) == FLUXBRIDGE_OK, "%s", fluxbridge_message(fb))

#define assert_bad(call, words)                                                                    \
    do {                                                                                           \
        ck_assert_int_eq(call, FLUXBRIDGE_BAD_INPUT);                                              \
        assert_contains(fluxbridge_message(fb), words);                                            \
    } while (0)

static inline fluxbridge *loaded(const char *source)
{
    fluxbridge *fb = fluxbridge_new();
    assert_done(fluxbridge_load(fb, source));
    return fb;
}

static inline double figure(fluxbridge *fb, const char *name)
{
    double value;
    assert_done(fluxbridge_figure(fb, name, &value));
    return value;
}

static inline const double *waveform(fluxbridge *fb, const char *name)
{
    const double *values;
    assert_done(fluxbridge_waveform(fb, name, &values, NULL));
    return values;
}

#endif
