#include "models/analysis/heat/outline.h"

#include "base/numbers.h"
#include "models/conventions.h"

static double ring(double inner, double outer)
{
    return FB_PI * fabs(outer * outer - inner * inner);
}

static fb_surface cylinder(double radius, double length)
{
    return (fb_surface){.radius = radius, .area = FB_TURN * radius * length};
}

/* The discs reach to the shaft. Only the stator of a single rotor shows its back. */
static fb_outline outline_discs(const fb_anatomy *anatomy)
{
    const int rotors = anatomy->rotors, gaps = rotors == 1 ? 1 : 2 * (rotors - 1);
    const double radius = anatomy->outer_radius, face = ring(anatomy->inner_radius, radius),
                 disc = ring(0.0, radius), steel = rotors * anatomy->yoke.thickness;
    return (fb_outline){.gaps = gaps,
                        .gap = {{true, radius, gaps * disc}},
                        .outside = {{true, radius, rotors == 1 ? disc : 2 * disc},
                                    cylinder(radius, steel + gaps * anatomy->magnet.thickness)},
                        .gap_area = gaps * face,
                        .back_area = rotors == 1 ? face : 0.0,
                        .radius = radius,
                        .rotor_steel = FB_STEEL_DENSITY * steel * face,
                        .hub_steel = FB_STEEL_DENSITY * steel * (disc - face)};
}

/* `way` is −1 for the side of the winding that faces the axis, and 1 for the other. */
static void add_drum(const fb_anatomy *anatomy, double winding, double way, fb_outline *outline)
{
    const double face = winding + way * (anatomy->stator.tip_thickness + anatomy->clearance),
                 seat = face + way * anatomy->magnet.thickness,
                 back = seat + way * anatomy->yoke.thickness, radius = fb_max(face, back);
    const int k = outline->gaps++;
    outline->gap[k] = cylinder(face, anatomy->length);
    outline->gap_area += outline->gap[k].area;
    outline->outside[k] = (fb_surface){true, radius, 2 * ring(way < 0.0 ? 0.0 : face, radius)};
    if (way > 0.0)
        outline->outside[k + 1] = cylinder(radius, anatomy->length);
    outline->radius = fb_max(outline->radius, radius);
    outline->rotor_steel += FB_STEEL_DENSITY * ring(seat, back) * anatomy->length;
}

static fb_outline outline_drums(const fb_anatomy *anatomy)
{
    const fb_slice *slice = anatomy->slices;
    const bool rotor[] = {slice->moves[0], slice->moves[slice->body_count - 1]};
    const double edge[] = {anatomy->inner_radius, anatomy->outer_radius};
    fb_outline outline = {0};
    for (int side = 0; side < 2; side++) {
        const double way = side ? 1.0 : -1.0,
                     back = edge[side] + way * anatomy->stator.yoke_thickness;
        if (rotor[side])
            add_drum(anatomy, edge[side], way, &outline);
        else
            outline.back_area = cylinder(back, anatomy->length).area + 2 * ring(edge[side], back);
    }
    return outline;
}

fb_outline fb_outline_of(const fb_machine *machine)
{
    const fb_anatomy *anatomy = machine->anatomy;
    return anatomy->shape == FB_AXIAL_SHAPE ? outline_discs(anatomy) : outline_drums(anatomy);
}
