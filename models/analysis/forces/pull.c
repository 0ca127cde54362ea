#include "models/analysis/forces/pull.h"

#include "base/dense.h"
#include "base/numbers.h"
#include "models/conventions.h"

#include <math.h>

static double face_level(const fb_stack *stack, int body, fb_side side)
{
    const fb_mesh *mesh = &stack->bodies[body].mesh;
    return mesh->nodes[mesh->faces[side].nodes[0]].y;
}

static fb_status open_field(const fb_machine *machine, const fb_slice *slice, const fb_field *field,
                            fb_arena *arena, fb_pull *pull, fb_error *err)
{
    const fb_stack *stack = fb_field_stack(field);
    *pull = (fb_pull){.stack = stack,
                      .depth = machine->anatomy->length / machine->anatomy->slice_count *
                               machine->poles * slice->pole_pitch / slice->sector.length,
                      .flux = fb_new_vector(arena, machine->winding_count)};
    FB_TRY(fb_arena_check(arena, err));
    for (int gap = 0; gap + 1 < stack->body_count; gap++) {
        const double width =
            face_level(stack, gap + 1, FB_BELOW) - face_level(stack, gap, FB_ABOVE);
        const int harmonics = fb_harmonics_within(stack->sector, -log(stack->cutoff) / width);
        for (int side = 0; side < FB_SIDES; side++) {
            const fb_mesh *mesh = &stack->bodies[gap + side].mesh;
            FB_TRY(fb_face_spectrum(mesh, mesh->faces[1 - side], stack->sector, harmonics, arena,
                                    &pull->spectra[gap][side], err));
        }
    }
    return fb_field_open(field, arena, &pull->state, err);
}

static fb_status open_layouts(const fb_machine *machine, const fb_slice *slice, fb_arena *arena,
                              fb_pull *pull, fb_error *err)
{
    fb_body *bodies = FB_NEW(arena, fb_body, slice->body_count);
    FB_TRY(fb_arena_check(arena, err));
    for (int k = 0; k < slice->body_count; k++) {
        FB_TRY(fb_mesh_layers(&slice->layouts[k], slice->sector, arena, &bodies[k].mesh, err));
        bodies[k].travel = slice->moves[k] ? slice->pole_pitch / FB_PI : 0.0;
    }
    const fb_stack stack = {.sector = slice->sector,
                            .depth = slice->depth,
                            .winding_count = machine->winding_count,
                            .body_count = slice->body_count,
                            .bodies = bodies,
                            .cutoff = FB_HARMONIC_CUTOFF};
    const fb_field *field = NULL;
    FB_TRY(fb_field_build(&stack, arena, &field, err));
    return open_field(machine, slice, field, arena, pull, err);
}

fb_status fb_pull_open(const fb_machine *machine, int slice, fb_arena *arena, fb_pull *pull,
                       fb_error *err)
{
    const fb_anatomy *anatomy = machine->anatomy;
    if (!anatomy->fields)
        return open_layouts(machine, &anatomy->slices[slice], arena, pull, err);
    return open_field(machine, &anatomy->slices[slice], anatomy->fields[slice], arena, pull, err);
}

/* The image in y = 0, a plane which the flux crosses at right angles. */
static fb_status reflect(const fb_layout *layout, fb_arena *arena, fb_layout *image, fb_error *err)
{
    fb_layer *layers = FB_NEW(arena, fb_layer, layout->layer_count);
    FB_TRY(fb_arena_check(arena, err));
    *image = *layout;
    image->layers = layers;
    image->bottom = -layout->bottom;
    image->boundaries[FB_BELOW] = layout->boundaries[FB_ABOVE];
    image->boundaries[FB_ABOVE] = layout->boundaries[FB_BELOW];
    for (int k = 0; k < layout->layer_count; k++) {
        layers[k] = layout->layers[layout->layer_count - 1 - k];
        fb_segment *segments = FB_NEW(arena, fb_segment, layers[k].segment_count);
        FB_TRY(fb_arena_check(arena, err));
        for (int s = 0; s < layers[k].segment_count; s++) {
            segments[s] = layers[k].segments[s];
            segments[s].remanence[0] *= -1.0;
        }
        layers[k].segments = segments;
        image->bottom -= layers[k].thickness;
    }
    return FB_OK;
}

/* From half a stator and a rotor to rotor, stator and rotor. */
static fb_status unfold(const fb_slice *half, fb_arena *arena, fb_slice *whole, fb_error *err)
{
    FB_TRY(reflect(&half->layouts[1], arena, &whole->layouts[0], err));
    FB_TRY(reflect(&half->layouts[0], arena, &whole->layouts[1], err));
    whole->layouts[2] = half->layouts[0];
    whole->body_count = 3;
    FB_TRY(fb_slice_join_bodies(whole, arena, err));
    whole->layouts[whole->body_count++] = half->layouts[1];
    whole->moves[0] = whole->moves[2] = true;
    whole->moves[1] = false;
    return FB_OK;
}

fb_status fb_pull_open_shifted(const fb_machine *machine, int slice, double shift, fb_arena *arena,
                               fb_pull *pull, fb_error *err)
{
    fb_slice shifted = machine->anatomy->slices[slice];
    if (shifted.mirrored)
        FB_TRY(unfold(&machine->anatomy->slices[slice], arena, &shifted, err));
    for (int k = 0; k < shifted.body_count; k++)
        shifted.layouts[k].bottom += shifted.moves[k] ? shift : 0.0;
    return open_layouts(machine, &shifted, arena, pull, err);
}

static void read_harmonic(const fb_spectrum *spectrum, int harmonic, const double *potential,
                          double amplitudes[2])
{
    for (int part = 0; part < 2; part++) {
        const double *shares = &spectrum->matrix[(2 * harmonic + part) * spectrum->count];
        amplitudes[part] = 0.0;
        for (int n = 0; n < spectrum->count; n++)
            if (spectrum->unknowns[n] >= 0)
                amplitudes[part] += shares[n] * potential[spectrum->unknowns[n]];
    }
}

/* Virtual work: as the gap widens at constant flux, a harmonic's energy (see solver/gap.h) rises by
 * μ₀ mutual (self u·v − ½ mutual (u² + v²)). */
static double pull_across(const fb_pull *pull, int gap, double angle, double *const *potentials)
{
    const fb_stack *stack = pull->stack;
    const fb_body *lower = &stack->bodies[gap];
    const double shift = (lower[1].travel - lower->travel) * angle;
    double sum = 0.0;
    for (int h = 0; h < pull->spectra[gap][FB_BELOW].harmonics; h++) {
        const double k = fb_wavenumber(stack->sector, h);
        double u[2], v[2];
        read_harmonic(&pull->spectra[gap][FB_BELOW], h, potentials[gap], u);
        read_harmonic(&pull->spectra[gap][FB_ABOVE], h, potentials[gap + 1], v);
        const double product =
            fb_dot(2, u, v) * cos(k * shift) + (u[1] * v[0] - u[0] * v[1]) * sin(k * shift);
        const fb_gap_stiffness air =
            fb_gap_harmonic(lower->mesh.space, k, face_level(stack, gap, FB_ABOVE),
                            face_level(stack, gap + 1, FB_BELOW));
        sum += air.mutual * (air.self[FB_BELOW] * product -
                             air.mutual * (fb_dot(2, u, u) + fb_dot(2, v, v)) / 2.0);
    }
    return FB_MU0 * pull->depth * sum;
}

fb_status fb_pull_read(fb_pull *pull, double angle, const double *current,
                       double attraction[FB_MOST_BODIES], fb_error *err)
{
    double *potentials[FB_MOST_BODIES] = {0}, force = 0.0;
    FB_TRY(fb_field_solve(pull->state, angle, current,
                          &(fb_field_sums){.flux = pull->flux, .force = &force}, err));
    fb_arena scratch = {0};
    fb_status status = FB_OK;
    for (int body = 0; status == FB_OK && body < pull->stack->body_count; body++) {
        status = fb_field_potential(pull->state, body, &scratch, &potentials[body], err);
        if (status == FB_OK && body > 0)
            attraction[body - 1] = pull_across(pull, body - 1, angle, potentials);
    }
    fb_arena_free(&scratch);
    return status;
}
