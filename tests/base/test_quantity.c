#include "base/numbers.h"
#include "base/quantity.h"
#include "tests/support/random.h"
#include "tests/support/test.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct spelling {
    const char *text;
    fb_dimension dimension;
    double value;
} spelling;

static const spelling accepted[] = {
    {"2.75 mm", FB_LENGTH, 2.75e-3},
    {"2.75 MM", FB_LENGTH, 2.75e-3},
    {"0.5", FB_LENGTH, 0.5},
    {"2 in", FB_LENGTH, 0.0508},
    {"+.5cm", FB_LENGTH, 0.005},
    {"20uH", FB_INDUCTANCE, 20e-6},
    {"20 \u00b5H", FB_INDUCTANCE, 20e-6},
    {"20\u00a0\u03bcH", FB_INDUCTANCE, 20e-6},
    {"13.3 m\u03a9", FB_RESISTANCE, 13.3e-3},
    {"13.3 m\u2126", FB_RESISTANCE, 13.3e-3},
    {"13.3 mOhm", FB_RESISTANCE, 13.3e-3},
    {"2 Mohm", FB_RESISTANCE, 2e6},
    {"1,25 ohm", FB_RESISTANCE, 1.25},
    {"0,125 OHMS", FB_RESISTANCE, 0.125},
    {"\u22120.2 mWb", FB_FLUX, -0.2e-3},
    {"1400 RPM", FB_ROTARY_SPEED, 1400 * FB_TURN / 60},
    {"30°", FB_ANGLE, FB_PI / 6},
    {"85 degC", FB_TEMPERATURE, 358.15},
    {"212 °F", FB_TEMPERATURE, 373.15},
    {"150 KW", FB_POWER, 150e3},
    {"2 MW", FB_POWER, 2e6},
    {"2 kN·m", FB_TORQUE, 2e3},
    {"3 kg m^2", FB_INERTIA, 3},
    {"72 %", FB_NUMBER, 0.72},
    {"1E-6", FB_NUMBER, 1e-6},
    {"2 min", FB_TIME, 120},
};

TEST_EACH(a_quantity_is_read_as_people_write_it, FB_COUNT(accepted))
{
    double value;
    assert_ok(fb_quantity_parse(accepted[_i].text, accepted[_i].dimension, &value, &err));
    assert_within(value, accepted[_i].value, 1e-15);
}

static const struct {
    const char *text;
    fb_dimension dimension;
    const char *words;
} refused[] = {
    {"1,250 ohm", FB_RESISTANCE, "write 1.250 or 1250"},
    {"1.250,5 ohm", FB_RESISTANCE, "separator"},
    {"1 400 rpm", FB_ROTARY_SPEED, "separator"},
    {"1_000", FB_NUMBER, "separator"},
    {"1400", FB_ROTARY_SPEED, "needs its unit"},
    {"5 mH", FB_LENGTH, "wrong unit, 'mH'; write a length"},
    {"5 m", FB_NUMBER, "wrong unit"},
    {"13 MOHM", FB_RESISTANCE, "milli or mega"},
    {"2 MH", FB_INDUCTANCE, "milli or mega"},
    {"0x10", FB_NUMBER, "wrong unit"},
    {"nan", FB_NUMBER, "not a finite number"},
    {"1e999", FB_NUMBER, "not a finite number"},
    {"1e308 kV", FB_VOLTAGE, "too large"},
    {"", FB_NUMBER, "not a finite number"},
};

TEST_EACH(a_doubtful_quantity_is_refused_with_its_cause, FB_COUNT(refused))
{
    double value;
    assert_refused(fb_quantity_parse(refused[_i].text, refused[_i].dimension, &value, &err),
                   refused[_i].words);
}

TEST(a_unit_tells_a_time_from_periods)
{
    ck_assert(fb_quantity_has_unit("10 periods", FB_PERIODS));
    ck_assert(!fb_quantity_has_unit("10 ms", FB_PERIODS));
    ck_assert(!fb_quantity_has_unit("10", FB_TIME));
}

TEST(exact_text_reads_back_to_the_same_bits)
{
    fb_random random = {1};
    for (int k = 0; k < 2000; k++) {
        const fb_dimension dimension = (fb_dimension)(k % FB_DIMENSION_COUNT);
        const double value = random_scale(&random, 1e-30, 1e30) * (k % 2 ? 1 : -1);
        double read;
        assert_ok(
            fb_quantity_parse(fb_quantity_exact(value, dimension).text, dimension, &read, &err));
        ck_assert(read == value);
    }
    const fb_label small = fb_number_exact(1e-6);
    ck_assert_str_eq(small.text, "1.0e-06");
}

TEST(numbers_round_as_strtod_rounds_them)
{
    fb_random random = {2};
    for (int k = 0; k < 2000; k++) {
        char text[96];
        snprintf(text, sizeof text, k % 2 ? "%.*e" : "%.*f", k % 45,
                 random_scale(&random, 1e-25, 1e25));
        double value;
        ck_assert_uint_eq(fb_number_scan(text, &value), strlen(text));
        ck_assert_msg(value == strtod(text, NULL), "%s", text);
    }
}

TEST(numbers_are_written_as_printf_writes_them)
{
    fb_random random = {3};
    for (int k = 0; k < 50000; k++) {
        const int figures = 1 + k % 17;
        const double any = random_scale(&random, 1e-6, 1e17), decade = pow(10, k % 23 - 6);
        const double values[] = {any, -any, fb_random_below(&random, 4000) / 2000.0 * decade,
                                 nextafter(decade, 0), decade * (1 - 5 * pow(10, -figures - 1))};
        char text[64];
        snprintf(text, sizeof text, "%.*g", figures, values[k % 5]);
        if (strcmp(fb_number_rounded(values[k % 5], figures).text, text) != 0)
            ck_abort_msg("%s to %d figures", text, figures);
    }
}

static const spelling labels[] = {
    {"13.3 mΩ", FB_RESISTANCE, 0.0133},
    {"20.05 µH", FB_INDUCTANCE, 20.05e-6},
    {"1 kV", FB_VOLTAGE, 999.97},
    {"-127.8 kW", FB_POWER, -127777},
    {"0 A", FB_CURRENT, 0},
    {"30000 rpm", FB_ROTARY_SPEED, 500 * FB_TURN},
    {"85 °C", FB_TEMPERATURE, 358.15},
    {"30°", FB_ANGLE, FB_PI / 6},
    {"0.5014 T", FB_FLUX_DENSITY, 0.50141},
    {"0.72", FB_NUMBER, 0.72},
};

TEST_EACH(labels_use_engineering_units, FB_COUNT(labels))
{
    const fb_label label = fb_quantity_label(labels[_i].value, labels[_i].dimension);
    ck_assert_str_eq(label.text, labels[_i].text);
}

TEST(a_unit_tells_its_dimension)
{
    ck_assert_int_eq(fb_quantity_dimension("1 H"), FB_INDUCTANCE);
    ck_assert_int_eq(fb_quantity_dimension("1 h"), FB_TIME);
    ck_assert_int_eq(fb_quantity_dimension("5 nm"), FB_LENGTH);
    ck_assert_int_eq(fb_quantity_dimension("5 N m"), FB_TORQUE);
    ck_assert_int_eq(fb_quantity_dimension("11 A/mm²"), FB_CURRENT_DENSITY);
    ck_assert_int_eq(fb_quantity_dimension("11"), -1);
}
