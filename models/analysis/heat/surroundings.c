#include "models/analysis/heat/surroundings.h"

#define NUMBER(field, range) FB_QUANTITY(fb_cooling, field, FB_NUMBER, range)

const fb_key FB_COOLING_KEYS[] = {
    {FB_QUANTITY(fb_cooling, ambient, FB_TEMPERATURE, FB_POSITIVE), .least = 173.15, .most = 523.15,
     .fallback = "25 degC"},
    {FB_QUANTITY(fb_cooling, duration, FB_TIME, FB_POSITIVE), .least = 1e-6},
    {NUMBER(air_density, FB_NOT_NEGATIVE), .most = 100, .fallback = "1.177"},
    {NUMBER(inlet, FB_NOT_NEGATIVE), .most = 1, .fallback = "0.25"},
    {NUMBER(air_flow, FB_NOT_NEGATIVE), .most = 1e4},
    {NUMBER(convection, FB_NOT_NEGATIVE), .most = 1e6, .fallback = "10"},
    {NUMBER(winding_conductivity, FB_POSITIVE), .least = 0.01, .most = 400, .fallback = "1"},
    {0},
};

const fb_key FB_BEARING_KEYS[] = {
    {FB_QUANTITY(fb_bearings, friction, FB_NUMBER, FB_NOT_NEGATIVE), .most = 1,
     .fallback = "0.0015"},
    {FB_QUANTITY(fb_bearings, bore, FB_LENGTH, FB_POSITIVE)},
    {FB_QUANTITY(fb_bearings, load, FB_FORCE, FB_NOT_NEGATIVE)},
    {0},
};
