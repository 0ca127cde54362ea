/* complex_math.h: complex arithmetic for numbers of ordinary size. The C library's takes many times
 * as long, since it guards against overflow. */
#ifndef FB_COMPLEX_MATH_H
#define FB_COMPLEX_MATH_H

#include <complex.h>
#include <math.h>

/* |z|² */
static inline double fb_norm(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

static inline double complex fb_reciprocal(double complex z)
{
    return conj(z) * (1.0 / fb_norm(z));
}

/* e^(i angle) */
static inline double complex fb_turn_by(double angle)
{
    return cos(angle) + I * sin(angle);
}

#endif
