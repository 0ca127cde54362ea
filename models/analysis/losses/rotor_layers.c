#include "models/analysis/losses/rotor_layers.h"

#include "base/numbers.h"

#include <string.h>

/* A sheet's thickness and its least width, as shares of the slot pitch. */
static const double THIN = 1e-4;

static bool is_magnetised(const fb_layer *layer)
{
    return layer->segment_count > 0 &&
           (layer->segments[0].remanence[0] != 0.0 || layer->segments[0].remanence[1] != 0.0);
}

/* Covers the body's side with a layer of air, if magnets face a gap there. */
static fb_status add_sleeve(fb_layout *layout, fb_side side, double thickness, fb_arena *arena,
                            fb_error *err)
{
    const int count = layout->layer_count, below = side == FB_BELOW;
    if (layout->boundaries[side] != FB_GAP_FACE ||
        !is_magnetised(&layout->layers[below ? 0 : count - 1]))
        return FB_OK;
    fb_layer *layers = FB_NEW(arena, fb_layer, count + 1);
    FB_TRY(fb_arena_check(arena, err));
    memcpy(layers + below, layout->layers, (size_t)count * sizeof *layers);
    layers[below ? 0 : count] = (fb_layer){.thickness = thickness, .material.permeability = 1.0};
    layout->layers = layers;
    layout->layer_count++;
    layout->bottom -= below ? thickness : 0.0;
    return FB_OK;
}

typedef struct openings {
    double first, pitch, width; /* along x; the first is a centre */
} openings;

/* `layer` begins with its teeth, in one piece each. */
static openings openings_of(const fb_layer *layer, double length)
{
    int teeth = 0;
    for (int s = 0; s < layer->segment_count; s++)
        teeth += layer->segments[s].material.curve || layer->segments[s].material.permeability > 1;
    const fb_segment *tooth = &layer->segments[0];
    const double pitch = length / fb_max(teeth, 1), width = pitch - (tooth->to - tooth->from);
    return (openings){tooth->from - width / 2.0, pitch, fb_max(width, THIN * pitch)};
}

/* Moves each coil side of the layer, whose middle is at y, into the nearest opening. `area` is the
 * true area of an opening's sheet. Returns their count. */
static int gather_sides(const fb_layout *layout, const fb_layer *layer, double y, openings slots,
                        double area, fb_segment *sheets)
{
    int count = 0;
    for (int s = 0; s < layer->segment_count; s++) {
        fb_segment side = layer->segments[s];
        if (side.turn_density == 0.0)
            continue;
        const double slot = round(((side.from + side.to) / 2.0 - slots.first) / slots.pitch);
        const double width =
            fb_slanted_x(&layout->slant, side.to, y) - fb_slanted_x(&layout->slant, side.from, y);
        side.turn_density *= width * layer->thickness / fb_stretch_of(layout->space, 1.0, y) / area;
        side.from = slots.first + slot * slots.pitch - slots.width / 2.0;
        side.to = side.from + slots.width;
        sheets[count++] = side;
    }
    return count;
}

static fb_status smooth_stator(fb_layout *layout, double length, fb_arena *arena, fb_error *err)
{
    const bool below = layout->boundaries[FB_BELOW] == FB_GAP_FACE;
    if (below && layout->boundaries[FB_ABOVE] == FB_GAP_FACE)
        return FB_OK;
    int most = 0;
    double top = layout->bottom;
    for (int k = 0; k < layout->layer_count; k++) {
        most += layout->layers[k].segment_count;
        top += layout->layers[k].thickness;
    }
    fb_segment *sheets = FB_NEW(arena, fb_segment, most);
    fb_layer *sheet = FB_NEW(arena, fb_layer, 1);
    FB_TRY(fb_arena_check(arena, err));

    /* The layer at the face is a skin, whose teeth are cut up for the mesh. */
    const openings slots =
        openings_of(&layout->layers[below ? 1 : layout->layer_count - 2], length);
    const double face = below ? layout->bottom : top;
    const double stretch = fb_stretch_of(layout->space, 1.0, face);
    const double thickness = THIN * slots.pitch / stretch, area = slots.width * thickness / stretch;
    *sheet = (fb_layer){.thickness = thickness, .material.permeability = 1.0, .segments = sheets};
    double y = layout->bottom;
    for (int k = 0; k < layout->layer_count; k++) {
        const fb_layer *layer = &layout->layers[k];
        sheet->segment_count += gather_sides(layout, layer, y + layer->thickness / 2.0, slots, area,
                                             &sheets[sheet->segment_count]);
        y += layer->thickness;
    }
    layout->bottom = below ? face : face - thickness;
    layout->layers = sheet;
    layout->layer_count = 1;
    layout->slant = (fb_slant){0};
    layout->boundaries[below ? FB_ABOVE : FB_BELOW] = FB_FLUX_NORMAL;
    return FB_OK;
}

static bool has_turns(const fb_layout *layout)
{
    for (int k = 0; k < layout->layer_count; k++)
        for (int s = 0; s < layout->layers[k].segment_count; s++)
            if (layout->layers[k].segments[s].turn_density != 0.0)
                return true;
    return false;
}

fb_status fb_lay_rotor_layers(const fb_anatomy *anatomy, fb_slice *slice, fb_arena *arena,
                              fb_error *err)
{
    const double sleeve = anatomy->magnet.sleeve_thickness;
    for (int body = 0; body < slice->body_count; body++) {
        fb_layout *layout = &slice->layouts[body];
        if (fb_has_teeth(&anatomy->stator) && has_turns(layout))
            FB_TRY(smooth_stator(layout, slice->sector.length, arena, err));
        for (fb_side side = FB_BELOW; side < FB_SIDES && !isnan(sleeve); side++)
            FB_TRY(add_sleeve(layout, side, sleeve, arena, err));
    }
    return FB_OK;
}
