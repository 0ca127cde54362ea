#include "models/envelope.h"

#include "base/numbers.h"

/* How far the end turns reach beyond the coil sides, in the shapes that give their resistance. */
static double overhang(const fb_winding_def *winding, double radius)
{
    if (winding->layout == FB_CONCENTRATED)
        return winding->side_width;
    return (winding->pitch * FB_TURN * radius / winding->slots + winding->side_width) / 2.0;
}

/* How many times the layers of a slice stand along an axial machine's shaft. */
static int repeats(const fb_anatomy *anatomy)
{
    if (anatomy->slices->mirrored)
        return 2;
    return anatomy->rotors == 1 ? 1 : 2 * (anatomy->rotors - 1);
}

fb_envelope fb_envelope_of(const fb_anatomy *anatomy)
{
    const fb_winding_def *winding = &anatomy->winding;
    if (anatomy->shape == FB_AXIAL_SHAPE)
        return (fb_envelope){anatomy->outer_radius + overhang(winding, anatomy->outer_radius),
                             repeats(anatomy) * anatomy->top};
    const double ends = anatomy->shape == FB_RADIAL_SHAPE
                            ? 2.0 * overhang(winding, anatomy->slices->space.radius)
                            : 0.0;
    return (fb_envelope){anatomy->top, anatomy->length + ends};
}

/* A radial machine's winding already has the thickness of one layer. */
double fb_fill_factor(const fb_anatomy *anatomy)
{
    const fb_winding_def *winding = &anatomy->winding;
    const bool stacked = anatomy->shape != FB_RADIAL_SHAPE && !fb_has_teeth(&anatomy->stator) &&
                         winding->layout == FB_OVERLAPPING;
    return (stacked ? winding->layers : 1) * winding->turns * fb_winding_wire_area(winding) /
           (winding->side_width * winding->thickness);
}
