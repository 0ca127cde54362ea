#include "base/numbers.h"
#include "solver/curve.h"
#include "tests/support/random.h"
#include "tests/support/test.h"

TEST_EACH(a_curve_rises_smoothly_through_its_points_into_saturation, 20)
{
    enum { COUNT = 8 };
    fb_random random = {(uint64_t)_i};
    fb_curve_point points[COUNT], last = {0};
    for (int k = 0; k < COUNT; k++) {
        const double rise = random_scale(&random, 0.01, 0.5);
        last.h += rise / (FB_MU0 * random_scale(&random, 1, 1e4));
        last.b += rise;
        points[k] = last;
    }
    fb_arena arena = {0};
    fb_curve curve;
    assert_ok(fb_curve_create(COUNT, points, &arena, &curve, &err));
    for (int k = 0; k < COUNT; k++) {
        const double b = points[k].b;
        assert_within(fb_piece_strength(&curve.pieces[fb_curve_locate(&curve, b, 3)], b),
                      points[k].h, 1e-10);
    }
    const fb_curve_piece *piece = curve.pieces;
    for (; isfinite(piece[1].b); piece++) {
        for (int part = 0; part < 20; part++)
            ck_assert(fb_piece_slope(piece, piece->b + (piece[1].b - piece->b) * part / 20) > 0);
        assert_within(fb_piece_slope(piece, piece[1].b), fb_piece_slope(piece + 1, piece[1].b),
                      1e-8);
    }
    assert_within(fb_piece_slope(piece, 1e3), 1 / FB_MU0, 1e-12);
    fb_arena_free(&arena);
}
