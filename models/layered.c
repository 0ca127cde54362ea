#include "models/layered.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "models/analytic/analytic.h"
#include "models/anatomy.h"
#include "models/conventions.h"
#include "models/drawing/plane.h"
#include "models/gauge.h"
#include "models/sliced.h"

#include <math.h>
#include <string.h>

static const double ORDERS_PASSED = 20.0;

/* Over all the slices. A node takes at least that many bytes, once its field is condensed. */
static const double MOST_NODES = 2e7, NODE_BYTES = 500.0;

const char *const FB_MODELS[] = {"elements", "analytic", NULL};

const fb_key FB_MESH_KEYS[] = {
    {FB_QUANTITY(fb_mesh_def, refinement, FB_NUMBER, FB_POSITIVE), .least = 0.25, .most = 16,
     .fallback = "1"},
    {0},
};

static bool is_steel(fb_material material)
{
    return material.curve || material.permeability > 1.0;
}

static bool is_ideal(fb_material material)
{
    return !material.curve && isinf(material.permeability);
}

fb_status fb_slice_add_body(fb_slice *slice, fb_layout from_face, double face, fb_side facing,
                            bool moves, fb_arena *arena, fb_error *err)
{
    const int count = from_face.layer_count;
    fb_layer *layers = FB_NEW(arena, fb_layer, count);
    FB_TRY(fb_arena_check(arena, err));
    fb_layout layout = from_face;
    layout.layers = layers;
    layout.bottom = face;
    for (int k = 0; k < count; k++) {
        layers[facing == FB_BELOW ? k : count - 1 - k] = from_face.layers[k];
        layout.bottom -= facing == FB_ABOVE ? from_face.layers[k].thickness : 0.0;
    }
    const fb_layer *back = &from_face.layers[count - 1];
    const bool yoked = back->segment_count == 0 && is_steel(back->material);
    layout.boundaries[FB_BELOW] = layout.boundaries[FB_ABOVE] = yoked ? FB_FLUX_TIGHT : FB_OPEN;
    layout.boundaries[facing] = FB_GAP_FACE;
    slice->moves[slice->body_count] = moves;
    slice->layouts[slice->body_count++] = layout;
    return FB_OK;
}

fb_status fb_slice_join_bodies(fb_slice *slice, fb_arena *arena, fb_error *err)
{
    const fb_layout *upper = &slice->layouts[--slice->body_count];
    fb_layout *lower = &slice->layouts[slice->body_count - 1];
    const int count = lower->layer_count + upper->layer_count;
    fb_layer *layers = FB_NEW(arena, fb_layer, count);
    FB_TRY(fb_arena_check(arena, err));
    for (int k = 0; k < count; k++)
        layers[k] =
            k < lower->layer_count ? lower->layers[k] : upper->layers[k - lower->layer_count];
    lower->layers = layers;
    lower->layer_count = count;
    lower->boundaries[FB_ABOVE] = upper->boundaries[FB_ABOVE];
    return FB_OK;
}

/* `volume` is the layer's for each unit of x, and `middle` its y. */
static void weigh_layer(const fb_layer *layer, const fb_slant *slant, double middle, double length,
                        double volume, fb_machine *machine)
{
    double between = length;
    for (int s = 0; s < layer->segment_count; s++) {
        const fb_segment *segment = &layer->segments[s];
        const double width =
            fb_slanted_x(slant, segment->to, middle) - fb_slanted_x(slant, segment->from, middle);
        between -= width;
        if (segment->remanence[0] != 0.0 || segment->remanence[1] != 0.0)
            machine->magnet_mass += FB_MAGNET_DENSITY * volume * width;
        else if (is_steel(segment->material))
            machine->steel_mass += FB_STEEL_DENSITY * volume * width;
    }
    if (is_steel(layer->material) && between > 1e-9 * length)
        machine->steel_mass += FB_STEEL_DENSITY * volume * between;
}

static void weigh_slice(const fb_slice *slice, fb_machine *machine)
{
    for (int body = 0; body < slice->body_count; body++) {
        const fb_layout *layout = &slice->layouts[body];
        double y = layout->bottom;
        for (int k = 0; k < layout->layer_count; k++) {
            const fb_layer *layer = &layout->layers[k];
            const double middle = y + layer->thickness / 2.0;
            const double round = slice->space.coordinates == FB_AXISYMMETRIC ? middle : 1.0;
            const double area = layer->thickness / fb_stretch_of(slice->space, 1.0, middle);
            weigh_layer(layer, &layout->slant, middle, slice->sector.length,
                        slice->depth * round * area, machine);
            y += layer->thickness;
        }
    }
}

static double top_of(const fb_slice *slice)
{
    const fb_layout *last = &slice->layouts[slice->body_count - 1];
    double y = last->bottom;
    for (int k = 0; k < last->layer_count; k++)
        y += last->layers[k].thickness;
    return y;
}

static void bound_by_ideal_steel(fb_layout *layout, fb_side side)
{
    const fb_layer *last = &layout->layers[side == FB_BELOW ? 0 : layout->layer_count - 1];
    if (layout->layer_count == 1 || last->segment_count || !is_ideal(last->material))
        return;
    layout->boundaries[side] = FB_FLUX_NORMAL;
    layout->layer_count--;
    if (side == FB_BELOW) {
        layout->bottom += last->thickness;
        layout->layers++;
    }
}

static fb_material meshable(fb_material material)
{
    return is_ideal(material) ? (fb_material){.permeability = FB_NEARLY_IDEAL} : material;
}

static fb_status settle_layers(fb_layout *layout, double lead, fb_arena *arena, fb_error *err)
{
    fb_layer *layers = FB_NEW(arena, fb_layer, layout->layer_count);
    FB_TRY(fb_arena_check(arena, err));
    for (int k = 0; k < layout->layer_count; k++) {
        const fb_layer *given = &layout->layers[k];
        fb_segment *segments = FB_NEW(arena, fb_segment, given->segment_count);
        FB_TRY(fb_arena_check(arena, err));
        for (int s = 0; s < given->segment_count; s++) {
            segments[s] = given->segments[s];
            segments[s].from += lead;
            segments[s].to += lead;
            segments[s].material = meshable(segments[s].material);
        }
        layers[k] =
            (fb_layer){given->thickness, meshable(given->material), given->segment_count, segments};
    }
    layout->layers = layers;
    return FB_OK;
}

static fb_status settle(fb_slice *slice, double refinement, fb_arena *arena, fb_error *err)
{
    bound_by_ideal_steel(&slice->layouts[0], FB_BELOW);
    bound_by_ideal_steel(&slice->layouts[slice->body_count - 1], FB_ABOVE);
    if (slice->mirrored)
        slice->layouts[0].boundaries[FB_BELOW] = FB_FLUX_NORMAL;
    for (int body = 0; body < slice->body_count; body++) {
        fb_layout *layout = &slice->layouts[body];
        layout->space = slice->space;
        layout->refinement = refinement;
        if (body > 0)
            layout->boundaries[FB_BELOW] = FB_GAP_FACE;
        if (body + 1 < slice->body_count)
            layout->boundaries[FB_ABOVE] = FB_GAP_FACE;
        FB_TRY(settle_layers(layout, slice->moves[body] ? slice->lead : 0.0, arena, err));
    }
    return FB_OK;
}

/* A uniform body between two gaps passes only as many harmonics as a pole has of its elements. */
static fb_status mesh_body(const fb_slice *slice, int body, fb_arena *arena, fb_mesh *mesh,
                           fb_error *err)
{
    fb_layout layout = slice->layouts[body];
    FB_TRY(fb_mesh_layers(&layout, slice->sector, arena, mesh, err));
    const double size = layout.refinement * slice->pole_pitch / ORDERS_PASSED;
    if (!mesh->uniform || body == 0 || body + 1 == slice->body_count || layout.size <= size)
        return FB_OK;
    layout.size = size;
    return fb_mesh_layers(&layout, slice->sector, arena, mesh, err);
}

static fb_status check_nodes(double nodes, fb_error *err)
{
    if (nodes > MOST_NODES)
        return fb_fail(err, FB_BAD_INPUT, "the slices come to %.0f nodes, and the limit is %.0f",
                       nodes, MOST_NODES);
    return fb_memory_check(nodes, "nodes", NODE_BYTES, err);
}

/* The slices that are still `to_come`, with this one, will be about as large as it is. */
static fb_status build_field(const fb_slice *slice, double refinement, int to_come,
                             fb_machine *machine, const fb_field **field, fb_error *err)
{
    fb_body *bodies = FB_NEW(&machine->arena, fb_body, slice->body_count);
    FB_TRY(fb_arena_check(&machine->arena, err));
    const int before = machine->nodes;
    for (int k = 0; k < slice->body_count; k++) {
        FB_TRY(mesh_body(slice, k, &machine->arena, &bodies[k].mesh, err));
        bodies[k].travel = slice->moves[k] ? slice->pole_pitch / FB_PI : 0.0;
        machine->nodes += bodies[k].mesh.node_count;
    }
    FB_TRY(check_nodes(before + (double)(machine->nodes - before) * to_come, err));
    const fb_stack stack = {.sector = slice->sector,
                            .depth = slice->depth,
                            .winding_count = machine->winding_count,
                            .body_count = slice->body_count,
                            .bodies = bodies,
                            .cutoff = pow(FB_HARMONIC_CUTOFF, sqrt(refinement))};
    return fb_field_build(&stack, &machine->arena, field, err);
}

/* The section begins between two magnets at θ = 0, and shows at least two. */
static fb_status choose_plane(const fb_slice *slice, const fb_field *field, fb_machine *machine,
                              fb_error *err)
{
    fb_plane *plane = FB_NEW(&machine->arena, fb_plane, 1);
    FB_TRY(fb_arena_check(&machine->arena, err));
    *plane = (fb_plane){.field = field,
                        .from = -slice->pole_pitch / 2.0,
                        .sectors = slice->sector.length < 1.5 * slice->pole_pitch ? 2 : 1,
                        .mirrored = slice->mirrored};
    machine->plane = plane;
    return FB_OK;
}

static fb_status advise(fb_error *err)
{
    const fb_error cause = *err;
    return fb_fail(err, FB_BAD_INPUT,
                   "%s; lower mesh.refinement or slices, or take fewer poles and slots or coils, "
                   "with a common factor",
                   cause.message);
}

static fb_status build_elements(const fb_layered *layered, fb_machine *machine, fb_error *err)
{
    const int count = layered->slice_count;
    fb_sliced *sliced = NULL;
    FB_TRY(fb_sliced_create(machine, count, &sliced, err));
    for (int k = 0; k < machine->winding_count * machine->winding_count; k++)
        sliced->end_inductance[k] = layered->end_inductance[k];
    machine->gap_flux_density = 0.0;
    for (int k = 0; k < count; k++) {
        const fb_slice *slice = &layered->slices[k];
        double peaks[FB_GAUGE_ORDERS];
        const fb_status status =
            build_field(slice, layered->refinement, count - k, machine, &sliced->fields[k], err);
        FB_TRY(status == FB_BAD_INPUT && strstr(err->message, "limit") ? advise(err) : status);
        FB_TRY(fb_gauge_flux_density(sliced->fields[k], slice->pole_pitch, slice->gauge_y, peaks,
                                     err));
        machine->gap_flux_density += peaks[0] / count;
        for (int n = 1; n < FB_GAUGE_ORDERS; n++)
            machine->gap_harmonics_square += fb_square(peaks[n]) / count;
    }
    FB_TRY(choose_plane(&layered->slices[count / 2], sliced->fields[count / 2], machine, err));
    return fb_machine_survey(machine, err);
}

fb_status fb_layered_build(const fb_layered *given, fb_machine *machine, fb_error *err)
{
    fb_slice *slices = FB_NEW(&machine->arena, fb_slice, given->slice_count);
    fb_anatomy *anatomy = FB_NEW(&machine->arena, fb_anatomy, 1);
    FB_TRY(fb_arena_check(&machine->arena, err));
    *anatomy = *given->anatomy;
    anatomy->slice_count = given->slice_count;
    anatomy->slices = slices;
    anatomy->top = top_of(given->slices);
    machine->anatomy = anatomy;
    machine->magnet_mass = machine->steel_mass = 0.0;
    for (int k = 0; k < given->slice_count; k++) {
        slices[k] = given->slices[k];
        weigh_slice(&slices[k], machine);
        FB_TRY(settle(&slices[k], given->refinement, &machine->arena, err));
    }
    fb_layered settled = *given;
    settled.slices = slices;
    if (settled.model == FB_ANALYTIC)
        return fb_analytic_build(&settled, machine, err);
    FB_TRY(build_elements(&settled, machine, err));
    anatomy->fields = ((const fb_sliced *)machine->model)->fields;
    return FB_OK;
}
