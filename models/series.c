#include "models/series.h"

#include "base/dense.h"
#include "base/numbers.h"
#include "solver/lanes.h"

#include <math.h>

typedef struct phasor {
    double cosine, sine;
} phasor;

FB_INLINE phasor turned(phasor a, phasor by)
{
    return (phasor){a.cosine * by.cosine - a.sine * by.sine,
                    a.sine * by.cosine + a.cosine * by.sine};
}

fb_status fb_series_create(int channels, int terms, fb_arena *arena, fb_series *series,
                           fb_error *err)
{
    *series = (fb_series){
        .channels = channels,
        .terms = terms,
        .order = FB_NEW(arena, int, terms),
        .cosine = fb_new_matrix(arena, terms, channels),
        .sine = fb_new_matrix(arena, terms, channels),
    };
    return fb_arena_check(arena, err);
}

fb_status fb_series_fit(int channels, int count, const double *samples, const double *negligible,
                        fb_arena *arena, fb_series *series, fb_error *err)
{
    const int orders = (count + 1) / 2;
    FB_TRY(fb_series_create(channels, orders, arena, series, err));
    series->terms = 0;
    for (int order = 0; order < orders; order++) {
        double *cosine = &series->cosine[series->terms * channels];
        double *sine = &series->sine[series->terms * channels];
        fb_clear(channels, cosine);
        fb_clear(channels, sine);
        const phasor step = {cos(FB_TURN * order / count), sin(FB_TURN * order / count)};
        phasor weight = {(order ? 2.0 : 1.0) / count, 0.0};
        for (int k = 0; k < count; k++, weight = turned(weight, step)) {
            fb_add_scaled(channels, weight.cosine, &samples[k * channels], cosine);
            fb_add_scaled(channels, weight.sine, &samples[k * channels], sine);
        }
        bool matters = false;
        for (int c = 0; c < channels; c++)
            matters |= hypot(cosine[c], sine[c]) > negligible[c];
        if (matters)
            series->order[series->terms++] = order;
    }
    return FB_OK;
}

typedef double four __attribute__((vector_size(4 * sizeof(double))));

FB_INLINE phasor raised(phasor at, phasor once, phasor twice, int by)
{
    for (; by >= 2; by -= 2)
        at = turned(at, twice);
    return by ? turned(at, once) : at;
}

/* Three windings and the torque, as most machines have: the sums stay in registers. */
FB_KERNEL static void sum_four(const fb_series *series, double once_cosine, double once_sine,
                               double *value, double *slope, double *curvature)
{
    const phasor once = {once_cosine, once_sine}, twice = turned(once, once);
    four sum = {0}, first = {0}, second = {0};
    phasor at = {1.0, 0.0};
    for (int k = 0, reached = 0; k < series->terms; reached = series->order[k++]) {
        at = raised(at, once, twice, series->order[k] - reached);
        const double order = series->order[k];
        four cosine, sine;
        memcpy(&cosine, &series->cosine[4 * k], sizeof cosine);
        memcpy(&sine, &series->sine[4 * k], sizeof sine);
        const four term = cosine * at.cosine + sine * at.sine;
        sum += term;
        first += order * (sine * at.cosine - cosine * at.sine);
        second -= order * order * term;
    }
    memcpy(value, &sum, sizeof sum);
    memcpy(slope, &first, sizeof first);
    memcpy(curvature, &second, sizeof second);
}

void fb_series_along(const fb_series *series, double cosine_of_angle, double sine_of_angle,
                     double *restrict value, double *restrict slope, double *restrict curvature)
{
    const int channels = series->channels;
    const phasor once = {cosine_of_angle, sine_of_angle}, twice = turned(once, once);
    if (channels == 4) {
        sum_four(series, cosine_of_angle, sine_of_angle, value, slope, curvature);
        return;
    }
    for (int c = 0; c < channels; c++)
        value[c] = slope[c] = curvature[c] = 0.0;
    phasor at = {1.0, 0.0};
    for (int k = 0, reached = 0; k < series->terms; reached = series->order[k++]) {
        at = raised(at, once, twice, series->order[k] - reached);
        const double order = series->order[k];
        const double *cosine = &series->cosine[k * channels], *sine = &series->sine[k * channels];
        for (int c = 0; c < channels; c++) {
            const double term = cosine[c] * at.cosine + sine[c] * at.sine;
            value[c] += term;
            slope[c] += order * (sine[c] * at.cosine - cosine[c] * at.sine);
            curvature[c] -= order * order * term;
        }
    }
}

void fb_series_at(const fb_series *series, double angle, double *value, double *slope,
                  double *curvature)
{
    fb_series_along(series, cos(angle), sin(angle), value, slope, curvature);
}
