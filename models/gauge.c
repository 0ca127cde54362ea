#include "models/gauge.h"

#include "base/numbers.h"
#include "solver/gap.h"

#include <math.h>

typedef struct reading {
    const fb_stack *stack;
    fb_field_state *state;
    fb_sector pole; /* whose harmonics are the odd orders */
    double y;
    fb_arena arena;
    double amplitudes[2 * FB_GAUGE_ORDERS]; /* of the potential at y, scaled as a pole's */
} reading;

/* Adds each order along a row of a body's nodes, times its weight. */
static fb_status add_row(reading *gauge, int body, fb_face row, const double *weights,
                         fb_error *err)
{
    double *potential = NULL;
    fb_spectrum spectrum;
    FB_TRY(fb_field_potential(gauge->state, body, &gauge->arena, &potential, err));
    FB_TRY(fb_face_spectrum(&gauge->stack->bodies[body].mesh, row, gauge->pole, FB_GAUGE_ORDERS,
                            &gauge->arena, &spectrum, err));
    for (int k = 0; k < 2 * FB_GAUGE_ORDERS; k++) {
        const double *shares = &spectrum.matrix[k * spectrum.count];
        for (int n = 0; n < spectrum.count; n++)
            if (spectrum.unknowns[n] >= 0)
                gauge->amplitudes[k] +=
                    weights[k / 2] * shares[n] * potential[spectrum.unknowns[n]];
    }
    return FB_OK;
}

/* Interpolates between the three rows of nodes in the elements that the line crosses. */
static fb_status read_body(reading *gauge, int body, fb_error *err)
{
    const fb_mesh *mesh = &gauge->stack->bodies[body].mesh;
    for (int level = 0; level < 3; level++) {
        fb_face row = {1, FB_NEW(&gauge->arena, int, 2 * mesh->element_count + 1)};
        FB_TRY(fb_arena_check(&gauge->arena, err));
        double t = 0.0;
        for (int index = 0; index < mesh->element_count; index++) {
            const int *nodes = mesh->elements[index].nodes;
            const double low = mesh->nodes[nodes[0]].y, high = mesh->nodes[nodes[6]].y;
            if (gauge->y < low || gauge->y >= high)
                continue;
            t = (2.0 * gauge->y - low - high) / (high - low);
            for (int k = 0; k < 3; k++)
                row.nodes[row.count - 1 + k] = nodes[3 * level + k];
            row.count += 2;
        }
        const double parabolas[] = {t * (t - 1.0) / 2.0, 1.0 - t * t, t * (t + 1.0) / 2.0};
        double weights[FB_GAUGE_ORDERS];
        for (int n = 0; n < FB_GAUGE_ORDERS; n++)
            weights[n] = parabolas[level];
        FB_TRY(add_row(gauge, body, row, weights, err));
    }
    return FB_OK;
}

static double face_y(const fb_mesh *mesh, fb_side side)
{
    return mesh->nodes[mesh->faces[side].nodes[0]].y;
}

/* The line parts the gap above the body in two, and takes the potential of least energy. */
static fb_status read_gap(reading *gauge, int body, fb_error *err)
{
    const fb_mesh *lower = &gauge->stack->bodies[body].mesh;
    const fb_mesh *upper = &gauge->stack->bodies[body + 1].mesh;
    const double y = gauge->y, bottom = face_y(lower, FB_ABOVE), top = face_y(upper, FB_BELOW);
    double weights[FB_SIDES][FB_GAUGE_ORDERS];
    for (int n = 0; n < FB_GAUGE_ORDERS; n++) {
        const double k = fb_wavenumber(gauge->pole, n);
        const fb_gap_stiffness below = fb_gap_harmonic(lower->space, k, bottom, y);
        const fb_gap_stiffness above = fb_gap_harmonic(lower->space, k, y, top);
        const double self = below.self[FB_ABOVE] + above.self[FB_BELOW];
        weights[FB_BELOW][n] = below.mutual / self;
        weights[FB_ABOVE][n] = above.mutual / self;
    }
    FB_TRY(add_row(gauge, body, lower->faces[FB_ABOVE], weights[FB_BELOW], err));
    return add_row(gauge, body + 1, upper->faces[FB_BELOW], weights[FB_ABOVE], err);
}

static fb_status read_line(const fb_field *field, reading *gauge, fb_error *err)
{
    const fb_stack *stack = gauge->stack;
    const double *no_current = FB_NEW(&gauge->arena, double, stack->winding_count);
    double *flux = FB_NEW(&gauge->arena, double, stack->winding_count), force = 0.0;
    FB_TRY(fb_field_open(field, &gauge->arena, &gauge->state, err));
    FB_TRY(fb_field_solve(gauge->state, 0.0, no_current,
                          &(fb_field_sums){.flux = flux, .force = &force}, err));
    int body = 0;
    while (body + 1 < stack->body_count &&
           gauge->y >= face_y(&stack->bodies[body + 1].mesh, FB_BELOW))
        body++;
    const bool in_gap =
        body + 1 < stack->body_count && gauge->y > face_y(&stack->bodies[body].mesh, FB_ABOVE);
    return in_gap ? read_gap(gauge, body, err) : read_body(gauge, body, err);
}

fb_status fb_gauge_flux_density(const fb_field *field, double pole_pitch, double y,
                                double peaks[FB_GAUGE_ORDERS], fb_error *err)
{
    reading gauge = {.stack = fb_field_stack(field), .pole = {pole_pitch, true}, .y = y};
    const fb_status status = read_line(field, &gauge, err);
    fb_arena_free(&gauge.arena);
    const fb_space space = gauge.stack->bodies[0].mesh.space;
    const double metric = space.coordinates == FB_CARTESIAN ? 1.0
                          : space.coordinates == FB_POLAR   ? space.radius / y
                                                            : 1.0 / y;
    const double scale = metric * sqrt(2.0 * pole_pitch) / gauge.stack->sector.length;
    for (int n = 0; n < FB_GAUGE_ORDERS; n++)
        peaks[n] = scale * fb_wavenumber(gauge.pole, n) *
                   hypot(gauge.amplitudes[2 * n], gauge.amplitudes[2 * n + 1]);
    return status;
}
