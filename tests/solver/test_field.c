#include "base/dense.h"
#include "tests/solver/bench.h"
#include "tests/support/random.h"
#include "tests/support/test.h"

enum { N = BENCH_WINDINGS };

static const double CURRENT[N] = {30, 55, 20, -10, -45, -60, 5};

static bench_def kind_of_bench(int index)
{
    return (bench_def){.poles = 1 + index / 4, .slotted = index & 1, .saturating = index & 2};
}

static void assert_same(const bench_result *a, const bench_result *b, double flux, double tangent)
{
    const double size = fb_largest(N, b->flux);
    for (int w = 0; w < N; w++) {
        assert_near(a->flux[w], b->flux[w], flux * size);
        assert_near(a->slope[w], b->slope[w], tangent * size);
    }
    for (int k = 0; k < N * N; k++)
        assert_near(a->inductance[k], b->inductance[k], tangent * b->inductance[0]);
    assert_near(a->force, b->force, tangent * size * 100);
}

TEST_EACH(force_flux_and_tangent_are_derivatives, 8)
{
    fb_arena arena = {0};
    const fb_stack stack = bench_stack(kind_of_bench(_i), &arena);
    fb_field_state *state = bench_open(&stack, &arena);
    const double at = 0.4, turn = 2e-5, rise = 1e-2;
    const bench_result here = bench_solve(state, at, CURRENT);
    const bench_result ahead = bench_solve(state, at + turn, CURRENT);
    const bench_result behind = bench_solve(state, at - turn, CURRENT);
    const double size = fb_largest(N, here.flux);
    assert_within(here.force, (ahead.coenergy - behind.coenergy) / (2 * turn), 1e-6);
    for (int w = 0; w < N; w++) {
        assert_near(here.slope[w], (ahead.flux[w] - behind.flux[w]) / (2 * turn), 1e-6 * size);
        double current[N];
        fb_copy(N, CURRENT, current);
        current[w] += rise;
        const bench_result more = bench_solve(state, at, current);
        current[w] -= 2 * rise;
        const bench_result less = bench_solve(state, at, current);
        assert_near(here.flux[w], (more.coenergy - less.coenergy) / (2 * rise), 1e-6 * size);
        for (int v = 0; v < N; v++)
            assert_near(here.inductance[v * N + w], (more.flux[v] - less.flux[v]) / (2 * rise),
                        1e-5 * here.inductance[0]);
    }
    fb_arena_free(&arena);
}

TEST_EACH(a_solution_does_not_depend_on_the_last, 2)
{
    fb_arena arena = {0};
    const fb_stack stack = bench_stack(kind_of_bench(2 + _i), &arena);
    const fb_field *field = NULL;
    fb_field_state *used = NULL, *fresh = NULL;
    assert_ok(fb_field_build(&stack, &arena, &field, &err));
    assert_ok(fb_field_open(field, &arena, &used, &err));
    fb_random random = {7};
    double position = 0.0, current[N] = {0};
    for (int step = 0; step < 24; step++) {
        const bool jump = step % 3 == 0;
        const double size = jump ? random_scale(&random, 1, 1e4) : 1.0;
        position += fb_random_between(&random, -1, 1) * (jump ? 7 : 0.02);
        for (int w = 0; w < N; w++)
            current[w] = (jump ? 0 : current[w]) + size * fb_random_between(&random, -1, 1);
        assert_ok(fb_field_open(field, &arena, &fresh, &err));
        const bench_result a = bench_solve(used, position, current);
        const bench_result b = bench_solve(fresh, position, current);
        assert_same(&a, &b, 1e-10, 3e-7);
    }
    fb_arena_free(&arena);
}

TEST_EACH(a_sector_stands_for_a_longer_one, 4)
{
    fb_arena arena = {0};
    bench_def def = kind_of_bench(_i);
    const fb_stack one = bench_stack(def, &arena);
    def.poles = 2;
    const fb_stack two = bench_stack(def, &arena);
    const bench_result a = bench_solve(bench_open(&one, &arena), 0.3, CURRENT);
    const bench_result b = bench_solve(bench_open(&two, &arena), 0.3, CURRENT);
    assert_same(&a, &b, 1e-5, 1e-4);
    fb_arena_free(&arena);
}

/* Periodic and antiperiodic sectors, with linear and saturating steel. */
TEST_EACH(wave_by_wave_is_the_same_as_all_at_once, 8)
{
    fb_arena arena = {0};
    bench_def def = {.poles = 3 + _i / 2, .saturating = _i % 2};
    fb_stack stacks[2];
    fb_field_state *states[2];
    bench_result results[2];
    double *potentials[2][2];
    for (int k = 0; k < 2; k++) {
        def.one_cell = k;
        stacks[k] = bench_stack(def, &arena);
        const fb_mesh *stator = &stacks[k].bodies[0].mesh;
        ck_assert_int_eq(stator->cells, k ? 1 : def.poles);
        for (int c = 0; c < stator->conductor_count / 5; c++) /* so that every wave is driven */
            stator->conductors[c].density *= 20;
        states[k] = bench_open(&stacks[k], &arena);
        results[k] = bench_solve(states[k], 0.3, CURRENT);
        for (int b = 0; b < 2; b++)
            assert_ok(fb_field_potential(states[k], b, &arena, &potentials[k][b], &err));
    }
    assert_same(&results[0], &results[1], 1e-9, 1e-6);
    for (int b = 0; b < 2; b++) {
        const int count = stacks[0].bodies[b].mesh.unknown_count;
        const double largest = fb_largest(count, potentials[1][b]);
        fb_add_scaled(count, -1.0, potentials[1][b], potentials[0][b]);
        ck_assert_double_lt(fb_largest(count, potentials[0][b]), 1e-6 * largest);
    }
    fb_arena_free(&arena);
}

TEST(a_mirror_plane_stands_for_the_second_rotor)
{
    fb_arena arena = {0};
    const fb_stack half = bench_stack((bench_def){.poles = 1, .saturating = true}, &arena);
    const fb_stack whole =
        bench_stack((bench_def){.poles = 1, .saturating = true, .both_sides = true}, &arena);
    const bench_result a = bench_solve(bench_open(&half, &arena), 0.3, CURRENT);
    const bench_result b = bench_solve(bench_open(&whole, &arena), 0.3, CURRENT);
    assert_same(&a, &b, 1e-4, 1e-3);
    fb_arena_free(&arena);
}
