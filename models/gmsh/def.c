#include "models/gmsh/def.h"
#include "models/conventions.h"

#include "base/words.h"
#include "models/parts/steels.h"

/* A description must stay within what a YAML file may hold, with its indents. */
enum { MOST_KEPT_MEGABYTES = 3 };

static const char *const UNITS[] = {"m", "cm", "mm", "um", "in", NULL};
static const double METRES[] = {1.0, 1e-2, 1e-3, 1e-6, 0.0254};
static const char *const BACKS[] = {"flux-tight", "air", "ideal-steel", NULL};
static const char *const PHASES[] = {"a", "b", "c", NULL};
static const char *const SENSES[] = {"out", "in", NULL};

#define REMANENCE(owner) FB_QUANTITY(owner, remanence, FB_FLUX_DENSITY, FB_POSITIVE), .most = 3
#define PERMEABILITY(owner)                                                                        \
    FB_QUANTITY(owner, permeability, FB_NUMBER, FB_POSITIVE), .least = 1, .most = 20
#define COUNT(owner, field) FB_KEY(owner, field, FB_KEY_COUNT), .least = 1, .most = 1e5

static const fb_key MAGNET_KEYS[] = {
    {REMANENCE(fb_gmsh_magnet), .required = true},
    {PERMEABILITY(fb_gmsh_magnet), .fallback = "1.05"},
    {FB_QUANTITY(fb_gmsh_magnet, temperature, FB_TEMPERATURE, FB_POSITIVE), .fallback = "20 degC"},
    {0},
};

static const fb_key WINDING_KEYS[] = {
    {COUNT(fb_gmsh_winding, turns), .required = true},
    {COUNT(fb_gmsh_winding, parallel), .fallback = "1"},
    {FB_QUANTITY(fb_gmsh_winding, resistance, FB_RESISTANCE, FB_NOT_NEGATIVE), .required = true},
    {FB_QUANTITY(fb_gmsh_winding, end_inductance, FB_INDUCTANCE, FB_NOT_NEGATIVE),
     .fallback = "0 H"},
    {FB_QUANTITY(fb_gmsh_winding, temperature, FB_TEMPERATURE, FB_POSITIVE), .fallback = "20 degC"},
    {FB_KEY(fb_gmsh_winding, connection, FB_KEY_CHOICE), .choices = FB_CONNECTIONS,
     .fallback = "star"},
    {0},
};

static const fb_key PART_KEYS[] = {
    {FB_KEY(fb_part_def, groups, FB_KEY_NODE), .required = true},
    {FB_KEY(fb_part_def, back, FB_KEY_CHOICE), .choices = BACKS, .fallback = "flux-tight"},
    {FB_KEY(fb_part_def, mesh, FB_KEY_NODE)},
    {0},
};

#define PART(key, index)                                                                           \
    .name = (key), .type = FB_KEY_SECTION, .keys = PART_KEYS,                                      \
    .offset = offsetof(fb_gmsh_def, parts) + (index) * sizeof(fb_part_def)

static const fb_key KEYS[] = {
    {FB_KEY(fb_gmsh_def, kind, FB_KEY_TEXT)},
    {FB_KEY(fb_gmsh_def, description, FB_KEY_TEXT)},
    {FB_KEY(fb_gmsh_def, poles, FB_KEY_COUNT), .least = 2, .most = FB_MOST_POLES, .required = true},
    {FB_KEY(fb_gmsh_def, meshed_poles, FB_KEY_COUNT), .least = 1, .most = FB_MOST_POLES},
    {FB_QUANTITY(fb_gmsh_def, length, FB_LENGTH, FB_POSITIVE), .least = 1e-6, .most = 100,
     .required = true},
    {FB_QUANTITY(fb_gmsh_def, clearance, FB_LENGTH, FB_POSITIVE)},
    {FB_KEY(fb_gmsh_def, unit, FB_KEY_CHOICE), .choices = UNITS, .required = true},
    {FB_KEY(fb_gmsh_def, magnet, FB_KEY_SECTION), .keys = MAGNET_KEYS},
    {FB_KEY(fb_gmsh_def, winding, FB_KEY_SECTION), .keys = WINDING_KEYS},
    {PART("stator", FB_GMSH_STATOR)},
    {PART("rotor", FB_GMSH_ROTOR)},
    {FB_KEY(fb_gmsh_def, ignore, FB_KEY_NODE)},
    {FB_KEY(fb_gmsh_def, mesh, FB_KEY_NODE)},
    {0},
};

typedef struct group_def {
    fb_node *steel, *magnet;
    double remanence, permeability;
    int phase, sense, turns, sides;
} group_def;

static const fb_key STEEL_GROUP_KEYS[] = {
    {FB_KEY(group_def, steel, FB_KEY_NODE), .keys = FB_STEEL_KEYS},
    {0},
};

static const fb_key MAGNET_GROUP_KEYS[] = {
    {FB_KEY(group_def, magnet, FB_KEY_NODE)},
    {REMANENCE(group_def)},
    {PERMEABILITY(group_def)},
    {0},
};

static const fb_key COIL_GROUP_KEYS[] = {
    {FB_KEY(group_def, phase, FB_KEY_CHOICE), .choices = PHASES},
    {FB_KEY(group_def, sense, FB_KEY_CHOICE), .choices = SENSES, .required = true},
    {COUNT(group_def, turns)},
    {COUNT(group_def, sides)},
    {0},
};

fb_status fb_gmsh_read(fb_node *description, fb_gmsh_def *def, fb_error *err)
{
    FB_TRY(fb_keys_read(description, KEYS, def, err));
    def->scale = METRES[def->unit];
    if (def->poles % 2)
        return fb_node_fail(fb_tree_find(description, "poles"), err,
                            "poles come in pairs; write an even number");
    if (def->ignore && def->ignore->kind != FB_LIST)
        return fb_node_fail(def->ignore, err, "write a list of groups, such as [gap]");
    return FB_OK;
}

static fb_status read_steel(fb_node *node, fb_arena *lasting, fb_region *region, fb_error *err)
{
    group_def group;
    FB_TRY(fb_keys_read(node, STEEL_GROUP_KEYS, &group, err));
    FB_TRY(fb_steel_read(group.steel, lasting, &region->material, err));
    if (isinf(region->material.permeability))
        region->material.permeability = FB_NEARLY_IDEAL;
    return FB_OK;
}

static fb_status read_magnet(fb_node *node, const fb_gmsh_magnet *usual, fb_region *region,
                             fb_error *err)
{
    group_def group;
    FB_TRY(fb_keys_read(node, MAGNET_GROUP_KEYS, &group, err));
    region->material.permeability = fb_given_or(group.permeability, usual->permeability);
    region->remanence = fb_given_or(group.remanence, usual->remanence);
    const char *word = group.magnet->kind == FB_SCALAR ? group.magnet->text : "";
    if (fb_text_same(word, "inward"))
        region->remanence *= -1.0;
    else if (!fb_text_same(word, "outward") &&
             fb_node_quantity(group.magnet, FB_ANGLE, FB_ANY, &region->direction, err) != FB_OK)
        return fb_node_fail(group.magnet, err,
                            "write outward, inward, or an angle from the x axis such as 30 deg");
    return FB_OK;
}

static fb_status read_coil(fb_node *node, int usual_turns, fb_region *region, fb_error *err)
{
    group_def group;
    FB_TRY(fb_keys_read(node, COIL_GROUP_KEYS, &group, err));
    region->phase = group.phase;
    region->sides = group.sides;
    region->turns = (group.sense ? -1.0 : 1.0) * (group.turns ? group.turns : usual_turns);
    return FB_OK;
}

static fb_status read_region(const fb_gmsh_def *def, fb_node *node, fb_arena *lasting,
                             fb_region *region, fb_error *err)
{
    *region = (fb_region){.node = node, .material = {.permeability = 1.0}, .direction = NAN};
    if (node->kind == FB_SCALAR && fb_text_same(node->text, "air"))
        return FB_OK;
    if (node->kind == FB_MAP && fb_tree_find(node, "steel"))
        return read_steel(node, lasting, region, err);
    if (node->kind == FB_MAP && fb_tree_find(node, "magnet"))
        return read_magnet(node, &def->magnet, region, err);
    if (node->kind == FB_MAP && fb_tree_find(node, "phase"))
        return read_coil(node, def->winding.turns, region, err);
    return fb_node_fail(
        node, err, "write air, {steel: mild-steel}, {magnet: outward} or {phase: a, sense: out}");
}

static fb_status find_group(fb_part_def *part, int region, fb_arena *scratch, fb_error *err)
{
    const fb_msh *msh = part->msh;
    const fb_node *node = part->regions[region].node;
    const char **names = FB_NEW(scratch, const char *, msh->group_count);
    FB_TRY(fb_arena_check(scratch, err));
    bool found = false;
    for (int k = 0; k < msh->group_count; k++) {
        names[k] = msh->groups[k].name;
        if (fb_text_same(names[k], node->key)) {
            part->region_of[k] = region;
            found = true;
        }
    }
    if (found)
        return FB_OK;
    return fb_node_fail(node, err, "%s has no physical surface '%s'; %s", msh->name, node->key,
                        fb_text_hint(node->key, names, msh->group_count).text);
}

static fb_status read_groups(const fb_gmsh_def *def, fb_part_def *part, fb_arena *lasting,
                             fb_arena *scratch, fb_error *err)
{
    if (part->groups->kind != FB_MAP || part->groups->count == 0)
        return fb_node_fail(part->groups, err,
                            "give each physical surface a line, such as core: {steel: mild-steel}");
    part->regions = FB_NEW(scratch, fb_region, part->groups->count);
    part->region_of = FB_NEW(scratch, int, part->msh->group_count);
    FB_TRY(fb_arena_check(scratch, err));
    for (int k = 0; k < part->msh->group_count; k++)
        part->region_of[k] = -1;
    int index = 0;
    for (fb_node *node = part->groups->first; node; node = node->next, index++) {
        FB_TRY(read_region(def, node, lasting, &part->regions[index], err));
        FB_TRY(find_group(part, index, scratch, err));
    }
    return FB_OK;
}

static bool is_accounted_for(const fb_gmsh_def *def, const fb_msh *msh, int group)
{
    for (int k = 0; k < FB_GMSH_PARTS; k++)
        if (def->parts[k].msh == msh && def->parts[k].region_of[group] >= 0)
            return true;
    for (const fb_node *name = def->ignore ? def->ignore->first : NULL; name; name = name->next)
        if (name->kind == FB_SCALAR && fb_text_same(name->text, msh->groups[group].name))
            return true;
    return false;
}

static fb_status check_leftovers(const fb_gmsh_def *def, const fb_part_def *part, fb_error *err)
{
    const fb_msh *msh = part->msh;
    for (int k = 0; k < msh->group_count; k++) {
        if (is_accounted_for(def, msh, k))
            continue;
        if (msh->groups[k].tag == 0)
            return fb_node_fail(part->mesh, err,
                                "%s has elements in no physical surface; put each surface in "
                                "one, and save without -save_all",
                                msh->name);
        return fb_node_fail(part->mesh, err,
                            "the group '%s' of %s is missing from the description; add it to "
                            "stator.groups or rotor.groups, or to the list 'ignore'",
                            msh->groups[k].name, msh->name);
    }
    return FB_OK;
}

static fb_status read_meshes(fb_gmsh_def *def, fb_arena *scratch, fb_error *err)
{
    fb_msh *meshes = FB_NEW(scratch, fb_msh, FB_GMSH_PARTS);
    FB_TRY(fb_arena_check(scratch, err));
    size_t kept = 0;
    for (int k = 0; k < FB_GMSH_PARTS; k++) {
        fb_part_def *part = &def->parts[k];
        if (!part->mesh)
            part->mesh = def->mesh;
        if (!part->mesh)
            return fb_node_fail(part->groups->parent, err,
                                "the key 'mesh' is missing; name a Gmsh file here, or at the top "
                                "for both parts");
        const bool shared = k > 0 && part->mesh == def->parts[0].mesh;
        part->msh = &meshes[shared ? 0 : k];
        if (!shared)
            FB_TRY(fb_msh_read(part->mesh, scratch, &meshes[k], &kept, err));
        if (kept > (size_t)MOST_KEPT_MEGABYTES << 20)
            return fb_node_fail(part->mesh, err,
                                "the meshes come to more than %d MB of text; use larger elements "
                                "or a smaller sector",
                                MOST_KEPT_MEGABYTES);
    }
    return FB_OK;
}

fb_status fb_gmsh_read_parts(fb_gmsh_def *def, fb_arena *lasting, fb_arena *scratch, fb_error *err)
{
    FB_TRY(read_meshes(def, scratch, err));
    for (int k = 0; k < FB_GMSH_PARTS; k++)
        FB_TRY(read_groups(def, &def->parts[k], lasting, scratch, err));
    for (int k = 0; k < FB_GMSH_PARTS; k++)
        FB_TRY(check_leftovers(def, &def->parts[k], err));
    return FB_OK;
}
