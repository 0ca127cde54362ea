#include "sim/study/front.h"

#include "base/dense.h"
#include "base/numbers.h"

#include <stdlib.h>

static const double CLOSE = 2e-3; /* of the front's extent */

static bool is_as_good(const fb_study *study, const double *first, const double *second)
{
    for (const fb_objective *each = study->objectives;
         each < study->objectives + study->objective_count; each++)
        if (each->sign * first[each->column] > each->sign * second[each->column])
            return false;
    return true;
}

static void swap(const fb_front *front, int first, int second)
{
    double *one = fb_front_row(front, first), *other = fb_front_row(front, second);
    for (int k = 0; k <= front->study->width; k++) {
        const double kept = one[k];
        one[k] = other[k];
        other[k] = kept;
    }
}

fb_status fb_front_offer(fb_front *front, const double *row, fb_error *err)
{
    const fb_study *study = front->study;
    for (int k = 0; k < front->count; k++)
        if (is_as_good(study, fb_front_row(front, k), row)) {
            swap(front, k, k / 2); /* one that beats many is soon asked first */
            return FB_OK;
        }
    for (int k = front->count - 1; k >= 0; k--)
        if (is_as_good(study, row, fb_front_row(front, k)))
            swap(front, k, --front->count);
    if (front->count == front->capacity) {
        const int capacity = 2 * front->capacity + 16;
        double *rows = realloc(front->rows, (size_t)capacity * (study->width + 1) * sizeof *rows);
        if (!rows)
            return fb_fail(err, FB_FAILED, "out of memory");
        front->rows = rows;
        front->capacity = capacity;
    }
    double *added = fb_front_row(front, front->count++);
    fb_copy(study->width, row, added);
    added[study->width] = 0.0;
    return FB_OK;
}

static bool are_close(const fb_study *study, const double *reach, const double *first,
                      const double *second)
{
    for (int k = 0; k < study->objective_count; k++)
        if (fabs(first[study->objectives[k].column] - second[study->objectives[k].column]) >
            reach[k])
            return false;
    return true;
}

/* A descent leaves a crowd of designs where it ends, and they would sway the ranking. The ends of
 * the front are looked at first, and so are kept. */
static void thin(fb_front *front)
{
    const fb_study *study = front->study;
    double reach[FB_MOST_OBJECTIVES];
    for (int k = 0; k < study->objective_count; k++) {
        const fb_objective *each = &study->objectives[k];
        double least = INFINITY, most = -INFINITY;
        int best = 0;
        for (int member = 0; member < front->count; member++) {
            const double value = each->sign * fb_front_row(front, member)[each->column];
            best = value < least ? member : best;
            least = fb_min(least, value);
            most = fb_max(most, value);
        }
        reach[k] = CLOSE * (most - least);
        if (best > k)
            swap(front, k, best);
    }
    int kept = 0;
    for (int member = 0; member < front->count; member++) {
        int other = 0;
        while (other < kept &&
               !are_close(study, reach, fb_front_row(front, other), fb_front_row(front, member)))
            other++;
        if (other == kept)
            swap(front, kept++, member);
    }
    front->count = kept;
}

static void add_to_scores(const fb_front *front, const fb_objective *objective, double share)
{
    double mean = 0.0, variance = 0.0;
    for (int k = 0; k < front->count; k++)
        mean += fb_front_row(front, k)[objective->column] / front->count;
    for (int k = 0; k < front->count; k++)
        variance += fb_square(fb_front_row(front, k)[objective->column] - mean) / front->count;
    for (int k = 0; k < front->count && variance > 0.0; k++) {
        double *row = fb_front_row(front, k);
        row[front->study->width] +=
            share * objective->sign * (mean - row[objective->column]) / sqrt(variance);
    }
}

/* By selection, since rows are long to move and scores are quick to compare. */
void fb_front_rank(fb_front *front)
{
    const fb_study *study = front->study;
    thin(front);
    double total = 0.0;
    for (int k = 0; k < study->objective_count; k++)
        total += study->objectives[k].weight;
    for (int k = 0; k < study->objective_count && total > 0.0; k++)
        add_to_scores(front, &study->objectives[k], study->objectives[k].weight / total);
    for (int place = 0; place < front->count; place++) {
        int best = place;
        for (int k = place + 1; k < front->count; k++)
            if (fb_front_row(front, k)[study->width] > fb_front_row(front, best)[study->width])
                best = k;
        swap(front, place, best);
    }
}

void fb_front_release(fb_front *front)
{
    free(front->rows);
    *front = (fb_front){0};
}
