#include "models/analysis/heat/thermal.h"

#include "base/numbers.h"
#include "models/analysis/heat/air.h"

/* In SI, from appendix D of the axial generator's thesis. */
static const double COPPER_HEAT = 380.0, STEEL_HEAT = 450.0, MAGNET_HEAT = 420.0;
static const double MAGNET_CONDUCTIVITY = 9.0, STEEL_CONDUCTIVITY = 52.0;
static const double DULL = 0.85, BRIGHT = 0.3; /* emissivities: resin or paint, and bare steel */

static const double LINER = 0.3e-3 / 0.2; /* m²K/W, between a winding and its core */
static const double END_SWIRL = 0.5;      /* the air's speed at the coils' ends, over the rotor's */

static double in_series(double a, double b)
{
    return a * b / (a + b);
}

static double mean_circle(const fb_anatomy *anatomy)
{
    return FB_PI * (anatomy->inner_radius + anatomy->outer_radius);
}

/* For each unit of area, from the mean of a layer that makes heat to the one face that sheds it. */
static double through(const fb_inquiry *inquiry, double depth)
{
    return 3 * inquiry->cooling.winding_conductivity / depth;
}

/* To the slots' walls, to a yoke behind it, or else to both of its own faces. */
static double winding_to_stator(const fb_inquiry *inquiry, const fb_outline *outline)
{
    const fb_anatomy *anatomy = inquiry->machine->anatomy;
    const fb_stator_def *core = &anatomy->stator;
    const double depth = anatomy->winding.thickness;
    if (fb_has_teeth(core)) {
        const double across =
            anatomy->shape == FB_TUBULAR_SHAPE ? anatomy->length : mean_circle(anatomy);
        const double pitch = across / anatomy->winding.slots,
                     width = fb_given_or(core->slot_width, pitch - core->tooth_width),
                     wall = 2 * depth + width;
        return outline->gap_area * wall / pitch *
               in_series(through(inquiry, depth * width / wall), 1 / LINER);
    }
    if (core->yoke_thickness > 0.0)
        return outline->gap_area * in_series(through(inquiry, depth), 1 / LINER);
    return (outline->gap_area + outline->back_area) * through(inquiry, depth / 2);
}

/* Both faces of both overhangs. A tubular machine's rings have no ends. */
static void link_coil_ends(const fb_inquiry *inquiry, const fb_air *air, fb_heat_network *network)
{
    const fb_anatomy *anatomy = inquiry->machine->anatomy;
    const fb_winding_def *winding = &anatomy->winding;
    if (anatomy->shape == FB_TUBULAR_SHAPE)
        return;
    const double circle = mean_circle(anatomy);
    const double overhang = winding->layout == FB_OVERLAPPING
                                ? circle * winding->pitch / winding->slots / 2
                                : winding->side_width;
    const bool cored = anatomy->stator.yoke_thickness > 0.0 || fb_has_teeth(&anatomy->stator);
    const int windings =
        anatomy->shape == FB_AXIAL_SHAPE ? (air->outline.gaps + !cored) / (cored ? 1 : 2) : 1;
    const double area = 4 * windings * circle * overhang;
    fb_air swirl = *air;
    swirl.spin *= END_SWIRL;
    const double transfer = fb_open_transfer(&swirl, (fb_surface){.radius = circle / FB_TURN}),
                 inside = through(inquiry, winding->thickness / 2);
    fb_heat_link(network, FB_WINDING_LUMP, FB_AMBIENT, area * in_series(transfer, inside),
                 DULL * area / 2);
}

/* The air warms on its way, so it leaves at twice its mean rise. */
static void link_gaps(const fb_air *air, fb_heat_network *network)
{
    const fb_outline *outline = &air->outline;
    double conductance = 0.0;
    for (const fb_surface *gap = outline->gap; gap->area > 0.0; gap++)
        conductance += fb_gap_transfer(air, *gap) * (gap->flat ? outline->gap_area : gap->area);
    fb_heat_link(network, FB_STATOR_LUMP, FB_AIR_LUMP, conductance, 0.0);
    fb_heat_link(network, FB_MAGNET_LUMP, FB_AIR_LUMP, conductance, 0.0);
    fb_heat_link(network, FB_STATOR_LUMP, FB_MAGNET_LUMP, 0.0, outline->gap_area / (2 / DULL - 1));
    fb_heat_link(network, FB_AIR_LUMP, FB_AMBIENT,
                 2 * air->density * air->flow * FB_AIR_SPECIFIC_HEAT, 0.0);
}

static void link_rotors(const fb_anatomy *anatomy, const fb_air *air, fb_heat_network *network)
{
    const fb_outline *outline = &air->outline;
    const double resistance = anatomy->magnet.thickness / 2 / MAGNET_CONDUCTIVITY +
                              anatomy->yoke.thickness / 2 / STEEL_CONDUCTIVITY;
    fb_heat_link(network, FB_MAGNET_LUMP, FB_ROTOR_LUMP, outline->gap_area / resistance, 0.0);
    for (const fb_surface *surface = outline->outside; surface->area > 0.0; surface++)
        fb_heat_link(network, FB_ROTOR_LUMP, FB_AMBIENT,
                     fb_open_transfer(air, *surface) * surface->area, BRIGHT * surface->area);
}

static double found(const fb_inquiry *inquiry, fb_finding loss)
{
    return fb_given_or(inquiry->finding[loss], 0.0);
}

/* While the machine warms up, its current is taken as constant, so the copper's loss grows. */
static void add_sources(const fb_inquiry *inquiry, const fb_air *air, fb_heat_network *network)
{
    const fb_winding_def *winding = &inquiry->machine->anatomy->winding;
    const double copper = inquiry->duty->copper_loss, now = winding->temperature;
    const double share = fb_winding_warming(winding, now + 1.0) - 1.0,
                 growth = isnan(inquiry->cooling.duration) ? 0.0 : copper * share;
    double *source = network->source;
    network->growth[FB_WINDING_LUMP] = growth;
    source[FB_WINDING_LUMP] = copper - growth * now + found(inquiry, FB_WINDING_EDDY_LOSS);
    source[FB_STATOR_LUMP] = found(inquiry, FB_CORE_LOSS);
    source[FB_AIR_LUMP] = air->inner_windage;
    source[FB_MAGNET_LUMP] = found(inquiry, FB_MAGNET_LOSS) + found(inquiry, FB_SLEEVE_LOSS);
    source[FB_ROTOR_LUMP] = found(inquiry, FB_BEARING_LOSS);
}

fb_heat_network fb_heat_network_of(const fb_inquiry *inquiry)
{
    const fb_machine *machine = inquiry->machine;
    const fb_air air = fb_air_of(inquiry);
    const fb_outline *outline = &air.outline;
    const double core = fb_max(machine->steel_mass - outline->rotor_steel, 0.0);
    fb_heat_network network = {
        .ambient = inquiry->cooling.ambient,
        .capacity = {[FB_WINDING_LUMP] = COPPER_HEAT * machine->copper_mass,
                     [FB_STATOR_LUMP] = STEEL_HEAT * core,
                     [FB_MAGNET_LUMP] = MAGNET_HEAT * machine->magnet_mass,
                     [FB_ROTOR_LUMP] = STEEL_HEAT * (outline->rotor_steel + outline->hub_steel)}};
    add_sources(inquiry, &air, &network);
    fb_heat_link(&network, FB_WINDING_LUMP, FB_STATOR_LUMP, winding_to_stator(inquiry, outline),
                 0.0);
    fb_heat_link(&network, FB_STATOR_LUMP, FB_AMBIENT,
                 inquiry->cooling.convection * outline->back_area, DULL * outline->back_area);
    link_coil_ends(inquiry, &air, &network);
    link_gaps(&air, &network);
    link_rotors(machine->anatomy, &air, &network);
    return network;
}

fb_status fb_find_temperatures(fb_inquiry *inquiry, fb_error *err)
{
    (void)err;
    const fb_heat_network network = fb_heat_network_of(inquiry);
    double kelvins[FB_LUMPS], *finding = inquiry->finding;
    const bool bounded =
        fb_heat_solve(&network, fb_given_or(inquiry->cooling.duration, INFINITY), kelvins);
    finding[FB_WINDING_CELSIUS] = bounded ? kelvins[FB_WINDING_LUMP] - FB_ICE_POINT : INFINITY;
    finding[FB_MAGNET_CELSIUS] = bounded ? kelvins[FB_MAGNET_LUMP] - FB_ICE_POINT : INFINITY;
    if (inquiry->machine->anatomy->shape == FB_AXIAL_SHAPE || !isnan(inquiry->cooling.air_flow))
        finding[FB_AIR_FLOW] = fb_air_of(inquiry).flow;
    else
        fb_inquiry_note(inquiry, "Only an axial machine pumps its own air; give cooling.air_flow "
                                 "if a fan blows through the gap.");
    return FB_OK;
}
