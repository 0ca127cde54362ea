/* quantity.h: numbers with units, read and written the same way in every locale. */
#ifndef FB_QUANTITY_H
#define FB_QUANTITY_H

#include "base/decimal.h"
#include "base/error.h"

#include <stdbool.h>

/* Values are held in SI: radians, radians a second, kelvins. Each has a line in quantity.c. */
typedef enum fb_dimension {
    FB_NUMBER, /* a pure number; "%" is allowed */
    FB_LENGTH,
    FB_TIME,
    FB_FREQUENCY,
    FB_ANGLE,        /* needs its unit */
    FB_ROTARY_SPEED, /* needs its unit */
    FB_LINEAR_SPEED, /* needs its unit */
    FB_TEMPERATURE,  /* needs its unit */
    FB_PERIODS,      /* needs its unit: "period" or "periods" */
    FB_VOLTAGE,
    FB_CURRENT,
    FB_POWER,
    FB_RESISTANCE,
    FB_CONDUCTIVITY,
    FB_INDUCTANCE,
    FB_CAPACITANCE,
    FB_FLUX,
    FB_FLUX_DENSITY,
    FB_FIELD_STRENGTH,
    FB_MASS,
    FB_FORCE,
    FB_TORQUE,
    FB_INERTIA,
    FB_ROTARY_FRICTION,
    FB_LINEAR_FRICTION,
    FB_PRESSURE,
    FB_FLOW,
    FB_CURRENT_DENSITY,
    FB_POWER_DENSITY,
    FB_FORCE_DENSITY,
    FB_SPECIFIC_POWER,
    FB_DIMENSION_COUNT
} fb_dimension;

/* Reads "2.75 mm", "20uH" or a bare number into SI. The message of a failure gives the cause and
 * what to write, but not the place. */
fb_status fb_quantity_parse(const char *text, fb_dimension dimension, double *value, fb_error *err);

/* Whether `text` is a number followed by one of the dimension's units. */
bool fb_quantity_has_unit(const char *text, fb_dimension dimension);

/* The dimension of the unit in `text`, or −1 if it has none. Letter case decides between two that
 * fit, as it does between 1 H and 1 h. */
int fb_quantity_dimension(const char *text);

/* If `linear`, what stands in a rotary dimension's place: force for torque, and so on. */
fb_dimension fb_dimension_for(fb_dimension rotary, bool linear);

/* The SI unit, such as "ohm" or "rad/s"; "" for a pure number. */
const char *fb_dimension_unit(fb_dimension dimension);

/* For messages: what to write, such as "a length such as 2.75 mm". */
const char *fb_dimension_example(fb_dimension dimension);

/* For files: the shortest text that fb_quantity_parse reads back to the very same value. */
fb_label fb_quantity_exact(double value, fb_dimension dimension);

/* For people: four figures in engineering units, such as "13.3 mΩ" or "1400 rpm". */
fb_label fb_quantity_label(double value, fb_dimension dimension);

#endif
