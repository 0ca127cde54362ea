/* x is the axis and y the radius. The machine repeats along the axis, so it has no end effects.
 * What the winding's plan calls a coil is two rings of opposite sense, one for each of its sides.
 */
#include "models/tubular.h"

#include "base/dense.h"
#include "base/numbers.h"
#include "models/anatomy.h"
#include "models/parts/magnets.h"
#include "models/parts/stator.h"

typedef struct tubular_def {
    const char *kind, *description;
    fb_model_kind model;
    int poles;
    double pole_pitch, bore_radius, clearance;
    fb_magnet_def magnet;
    fb_yoke_def tube;
    fb_stator_def stator;
    fb_winding_def winding;
    fb_mesh_def mesh;
} tubular_def;

static const fb_key TUBULAR_KEYS[] = {
    {FB_KEY(tubular_def, kind, FB_KEY_TEXT)},
    {FB_KEY(tubular_def, description, FB_KEY_TEXT)},
    {FB_MODEL_KEY(tubular_def)},
    {FB_KEY(tubular_def, poles, FB_KEY_COUNT), .least = 1, .most = FB_MOST_POLES, .required = true},
    {FB_SIZE_KEY(tubular_def, pole_pitch), .required = true},
    {FB_SIZE_KEY(tubular_def, bore_radius), .required = true},
    {FB_SIZE_KEY(tubular_def, clearance), .required = true},
    {FB_KEY(tubular_def, magnet, FB_KEY_SECTION), .keys = FB_MAGNET_KEYS},
    {FB_KEY(tubular_def, tube, FB_KEY_SECTION), .keys = FB_YOKE_KEYS},
    {FB_KEY(tubular_def, stator, FB_KEY_SECTION), .keys = FB_STATOR_KEYS},
    {FB_KEY(tubular_def, winding, FB_KEY_SECTION), .keys = FB_WINDING_KEYS},
    {FB_MESH_KEY(tubular_def)},
    {0},
};

typedef struct tubular {
    tubular_def def;
    int copies; /* of the machine in the plan: 2 if its poles are odd, and otherwise 1 */
    fb_coil_plan plan;
    fb_rotor mover;
    fb_stator stator;
} tubular;

static double slot_pitch(const tubular *design)
{
    return design->def.pole_pitch * design->plan.poles / design->plan.slots;
}

/* An odd count of poles repeats reversed, so it is planned as two machines in series. */
static fb_status plan_winding(tubular *design, const fb_node *description, fb_arena *scratch,
                              fb_error *err)
{
    fb_winding_def *winding = &design->def.winding;
    const fb_node *node = fb_tree_find(description, "winding");
    FB_TRY(fb_winding_require(node, "thickness", err));
    if (!isnan(winding->inner_radius))
        return fb_node_fail(fb_tree_find(node, "inner_radius"), err,
                            "a tubular machine is placed by its bore_radius; leave this out");
    design->copies = 1 + design->def.poles % 2;
    if (design->copies > 1 && (winding->list || winding->tap || winding->parallel > 1))
        return fb_node_fail(fb_tree_find(description, "poles"), err,
                            "an odd count cannot go with listed coils, a tap or parallel paths; "
                            "double the poles and the slots");
    winding->slots *= design->copies;
    winding->coils *= design->copies;
    const fb_status status = fb_winding_plan(winding, design->copies * design->def.poles, node,
                                             scratch, &design->plan, err);
    if (design->copies > 1 && (status != FB_OK || !design->plan.antiperiodic))
        return fb_node_fail(node, err,
                            "does not repeat reversed, in three equal phases, after %d poles; try "
                            "two layers and other slots, such as 6 under 5 or 7 poles",
                            design->def.poles);
    return status;
}

static fb_status read_parts(tubular *design, fb_node *description, fb_arena *arena, fb_error *err)
{
    const tubular_def *def = &design->def;
    FB_TRY(fb_rotor_read(&def->magnet, &def->tube, fb_tree_find(description, "magnet"),
                         def->pole_pitch, arena, &design->mover, err));
    const double needed = def->clearance + fb_rotor_thickness(&design->mover);
    if (needed > def->bore_radius * (1.0 + 1e-12))
        return fb_node_fail(fb_tree_find(description, "bore_radius"), err,
                            "leaves no room for the clearance, the magnets and their tube; give at "
                            "least %s, or make those thinner",
                            fb_quantity_label(needed, FB_LENGTH).text);
    design->stator = (fb_stator){.core = def->stator,
                                 .winding = &def->winding,
                                 .plan = &design->plan,
                                 .clearance = def->clearance};
    return fb_stator_read(&design->stator, description, slot_pitch(design), arena, err);
}

/* The winding, with each coil side as a rectangle of the same area. */
static fb_winding_def sized_winding(const tubular *design)
{
    fb_winding_def sized = design->def.winding;
    if (fb_has_teeth(&design->def.stator))
        sized.side_width =
            fb_slot_side_width(&design->def.stator, sized.layers, slot_pitch(design));
    return sized;
}

static fb_status create(tubular *design, const fb_node *description, fb_machine **machine,
                        fb_error *err)
{
    const tubular_def *def = &design->def;
    const fb_node *node = fb_tree_find(description, "winding");
    const fb_winding_def sized = sized_winding(design);
    if (!fb_has_teeth(&def->stator))
        FB_TRY(fb_winding_require(node, "side_width", err));
    const double radius =
        def->bore_radius + fb_given_or(def->stator.tip_thickness, 0.0) + sized.thickness / 2;
    const double resistance =
        fb_winding_resistance_of(&sized, 2 * FB_TURN * radius / design->copies);
    FB_TRY(fb_winding_create_machine(&def->winding, &design->plan, def->poles, resistance, machine,
                                     err));
    (*machine)->copper_mass = fb_winding_mass_of(&sized, 2 * FB_TURN * radius / design->copies);
    fb_machine_make_linear(*machine, def->pole_pitch);
    /* Teeth that leave no slot are refused with the stator. */
    return sized.side_width > 0.0 ? fb_winding_check_wire(&sized, node, err) : FB_OK;
}

static fb_status lay_out(const tubular *design, fb_arena *scratch, fb_slice *slice, fb_error *err)
{
    const tubular_def *def = &design->def;
    *slice = (fb_slice){.space = {.coordinates = FB_AXISYMMETRIC}, .pole_pitch = def->pole_pitch};
    slice->depth = FB_TURN * fb_stator_set_sector(&design->stator, def->poles, slice);
    FB_TRY(fb_rotor_add(&design->mover, def->bore_radius - def->clearance, FB_ABOVE,
                        fb_stator_detail(&design->stator, slice), slice, scratch, err));
    return fb_stator_add(&design->stator, def->bore_radius, FB_BELOW, slice, scratch, err);
}

static fb_status build(fb_node *description, fb_arena *scratch, fb_machine **machine, fb_error *err)
{
    tubular design = {0};
    const tubular_def *def = &design.def;
    FB_TRY(fb_keys_read(description, TUBULAR_KEYS, &design.def, err));
    FB_TRY(plan_winding(&design, description, scratch, err));
    FB_TRY(create(&design, description, machine, err));
    fb_machine *made = *machine;
    FB_TRY(read_parts(&design, description, &made->arena, err));

    fb_slice slice;
    FB_TRY(lay_out(&design, scratch, &slice, err));
    double *added = fb_new_matrix(scratch, made->winding_count, made->winding_count);
    FB_TRY(fb_arena_check(scratch, err));
    fb_paths_add_coil_inductance(&design.plan.paths, fb_given_or(def->winding.end_inductance, 0.0),
                                 added);
    const double inside = def->bore_radius + design.stator.core.tip_thickness;
    const fb_anatomy anatomy = {.shape = FB_TUBULAR_SHAPE,
                                .rotors = 1,
                                .clearance = def->clearance,
                                .inner_radius = inside,
                                .outer_radius = inside + def->winding.thickness,
                                .length = def->poles * def->pole_pitch,
                                .magnet = design.mover.magnet,
                                .yoke = def->tube,
                                .stator = design.stator.core,
                                .winding = sized_winding(&design)};
    const fb_layered layered = {.model = def->model,
                                .refinement = def->mesh.refinement,
                                .slice_count = 1,
                                .slices = &slice,
                                .end_inductance = added,
                                .anatomy = &anatomy};
    const fb_status status = fb_layered_build(&layered, made, err);
    return status == FB_BAD_INPUT ? fb_node_blame(description, err) : status;
}

fb_status fb_tubular_build(fb_node *description, fb_machine **machine, fb_error *err)
{
    fb_arena scratch = {0};
    const fb_status status = build(description, &scratch, machine, err);
    fb_arena_free(&scratch);
    return status;
}
