#include "models/analytic/comb.h"

#include "base/numbers.h"
#include "solver/gap.h"

#include <math.h>

enum { MOST_BANDS = 500 };

static fb_comb comb_of(fb_sector sector, double first, double spacing, double highest)
{
    const double bands = 1.0 + (highest - first) / (FB_LANES * spacing);
    return (fb_comb){first, spacing, (int)fb_clamp(bands, 1, MOST_BANDS),
                     sqrt(2.0 / sector.length)};
}

fb_comb fb_comb_of_sector(fb_sector sector, double highest)
{
    return comb_of(sector, fb_wavenumber(sector, !sector.antiperiodic), FB_TURN / sector.length,
                   highest);
}

fb_comb fb_comb_of_poles(fb_sector sector, double pole_pitch, double highest)
{
    return comb_of(sector, FB_PI / pole_pitch, FB_TURN / pole_pitch, highest);
}

/* e^(i (first + n step)) for the harmonics n of one band after another. */
typedef struct spinner {
    fb_amplitudes band;
    double cosine, sine; /* of the angle from one band to the next */
} spinner;

FB_INLINE void double_angle(double *cosine, double *sine)
{
    const double doubled = *cosine * *cosine - *sine * *sine;
    *sine *= 2 * *cosine;
    *cosine = doubled;
}

/* Each round doubles the lanes that are filled, and the angle. */
FB_INLINE void start_spinning(spinner *s, double first, double step)
{
    double real[FB_LANES] = {cos(first)}, imaginary[FB_LANES] = {sin(first)};
    double cosine = real[0], sine = imaginary[0];
    if (step == 2 * first) {
        double_angle(&cosine, &sine);
    } else if (step != first) {
        cosine = cos(step);
        sine = sin(step);
    }
    for (int filled = 1; filled < FB_LANES; filled *= 2) {
        for (int lane = 0; lane < filled; lane++) {
            real[filled + lane] = real[lane] * cosine - imaginary[lane] * sine;
            imaginary[filled + lane] = imaginary[lane] * cosine + real[lane] * sine;
        }
        double_angle(&cosine, &sine);
    }
    for (int lane = 0; lane < FB_LANES; lane++) {
        s->band.real[lane] = real[lane];
        s->band.imaginary[lane] = imaginary[lane];
    }
    s->cosine = cosine;
    s->sine = sine;
}

FB_INLINE void spin(spinner *s)
{
    s->band = (fb_amplitudes){s->band.real * s->cosine - s->band.imaginary * s->sine,
                              s->band.imaginary * s->cosine + s->band.real * s->sine};
}

FB_KERNEL void fb_comb_phases(const fb_comb *comb, double x, fb_amplitudes *bands)
{
    spinner phase;
    start_spinning(&phase, comb->first * x, comb->spacing * x);
    for (int band = 0; band < comb->bands; band++, spin(&phase))
        bands[band] = phase.band;
}

/* height × width × sinc((k + turning) width / 2) × e^(ik middle) */
FB_KERNEL void fb_comb_add_pulse(const fb_comb *comb, const fb_segment *segment,
                                 double complex height, double turning, fb_amplitudes *bands)
{
    const double middle = (segment->from + segment->to) / 2,
                 half = (segment->to - segment->from) / 2;
    const double first = fmax(comb->first + turning, 1e-20 * comb->spacing); /* sinc 0 is 0 / 0 */
    spinner place, edge;
    start_spinning(&place, comb->first * middle, comb->spacing * middle);
    start_spinning(&edge, first * half, comb->spacing * half);
    fb_lanes wavenumber = first + comb->spacing * FB_LANE_NUMBERS;
    for (fb_amplitudes *sum = bands; sum < bands + comb->bands; sum++) {
        const fb_lanes size = 2 * comb->norm * edge.band.imaginary / wavenumber;
        sum->real +=
            size * (creal(height) * place.band.real - cimag(height) * place.band.imaginary);
        sum->imaginary +=
            size * (creal(height) * place.band.imaginary + cimag(height) * place.band.real);
        wavenumber += FB_LANES * comb->spacing;
        spin(&place);
        spin(&edge);
    }
}
