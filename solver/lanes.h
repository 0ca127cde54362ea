/* lanes.h: eight right-hand sides side by side, so that one pass over a matrix serves them all. */
#ifndef FB_LANES_H
#define FB_LANES_H

#include "base/arena.h"

enum { FB_LANES = 8 };

typedef double fb_lanes __attribute__((vector_size(FB_LANES * sizeof(double))));

#define FB_LANE_NUMBERS ((fb_lanes){0, 1, 2, 3, 4, 5, 6, 7})

/* Marks a function that is also compiled for AVX-512 and chosen at run time. GCC 12 splits these
 * vectors through memory for AVX2, so the hottest loops are in solver/kernels instead. */
#if defined(__x86_64__) && defined(__gnu_linux__) && __GNUC__ >= 12 && !defined(__SANITIZE_THREAD__)
#define FB_KERNEL                                                                                  \
    __attribute__((target_clones("arch=x86-64-v4", "default"), optimize("fp-contract=fast")))
#else
#define FB_KERNEL
#endif

/* Marks a helper of such functions, which would otherwise stay a call to plain code. */
#define FB_INLINE static inline __attribute__((always_inline))

/* Zeroed and aligned; NULL if the arena is exhausted. */
fb_lanes *fb_lanes_take(fb_arena *arena, int count);

void fb_lanes_clear(int count, fb_lanes *x);
void fb_lanes_copy(int count, const fb_lanes *from, fb_lanes *to);

/* y += A x, for a matrix whose rows are `stride` apart. */
void fb_lanes_multiply(int rows, int columns, int stride, const double *a, const fb_lanes *x,
                       fb_lanes *y);

/* sum += Σ x y, lane by lane. */
void fb_lanes_dot(int count, const fb_lanes *x, const fb_lanes *y, fb_lanes *sum);

/* sum += Σ x[lane] y: one lane of x against every lane of y. */
void fb_lanes_cross(int count, const fb_lanes *x, int lane, const fb_lanes *y, fb_lanes *sum);

/* y += a x */
void fb_lanes_add_scaled(int count, double a, const fb_lanes *x, fb_lanes *y);

#endif
