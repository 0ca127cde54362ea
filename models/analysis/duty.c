#include "models/analysis/duty.h"

#include "base/dense.h"
#include "base/numbers.h"

#include <gsl/gsl_fft_real.h>

fb_status fb_duty_loop(const fb_duty *duty, int windings, fb_arena *arena, double **rows,
                       fb_error *err)
{
    const int count = duty->count, seam = duty->seam + count;
    double *loop = *rows = fb_new_matrix(arena, count, windings);
    FB_TRY(fb_arena_check(arena, err));
    fb_copy(count * windings, duty->current, loop);
    for (int w = 0; w < windings && !duty->periodic; w++) {
        double near[4];
        for (int k = 0; k < FB_COUNT(near); k++)
            near[k] = loop[(seam - 1 + k) % count * windings + w];
        const double jump = near[2] - near[1] - (near[1] - near[0] + near[3] - near[2]) / 2.0;
        for (int k = 0; k < count; k++)
            loop[(seam + 1 + k) % count * windings + w] += jump * ((double)k / count - 0.5);
    }
    return FB_OK;
}

fb_status fb_duty_harmonics(const fb_duty *duty, int windings, bool closed, fb_arena *arena,
                            fb_series *series, fb_error *err)
{
    if (duty->harmonics) {
        *series = *duty->harmonics;
        return FB_OK;
    }
    const int count = duty->count;
    double *rows = duty->current, *column = fb_new_vector(arena, count);
    if (closed)
        FB_TRY(fb_duty_loop(duty, windings, arena, &rows, err));
    FB_TRY(fb_series_create(windings, count / 2, arena, series, err));
    for (int w = 0; w < windings; w++) {
        for (int k = 0; k < count; k++)
            column[k] = rows[k * windings + w] / count;
        gsl_fft_real_radix2_transform(column, 1, (size_t)count);
        series->cosine[w] = column[0];
        for (int order = 1; order < series->terms; order++) {
            series->order[order] = order;
            series->cosine[order * windings + w] = 2 * column[order];
            series->sine[order * windings + w] = -2 * column[count - order];
        }
    }
    return FB_OK;
}
