#include "sim/design/blueprint.h"

#include "base/keys.h"
#include "base/numbers.h"
#include "base/words.h"
#include "models/machine.h"
#include "sim/files/document.h"

#include <string.h>

enum { COMMENT_COLUMN = 29 };

static const char ORIGIN[] = "size";

static const char *const FOUND[] = {"base",
                                    "rotors",
                                    "inner_diameter",
                                    "outer_diameter",
                                    "stator",
                                    "magnet.width",
                                    "winding.layout",
                                    "winding.coils",
                                    "winding.slots",
                                    "winding.layers",
                                    "winding.pitch",
                                    "winding.list",
                                    "winding.thickness",
                                    "winding.side_width",
                                    "winding.turns",
                                    "winding.parallel",
                                    "winding.strands",
                                    "winding.strand_diameter",
                                    "winding.strand_width",
                                    "winding.strand_height"};

static const struct {
    const char *path, *words;
} COMMENTS[] = {
    {"rotors", "with an ironless stator between each and the next"},
    {"clearance", "each side, magnet to winding"},
    {"magnet.arc", "the share of a pole pitch"},
    {"magnet.temperature", "assumed, as is the winding's"},
    {"disc.thickness", "for its flux, and against the magnets' pull"},
    {"winding.coils", "in each stator"},
    {"winding.turns", "each coil"},
    {"winding.parallel", "paths in each phase"},
    {"winding.strand_diameter", "thin enough to keep the eddy loss down"},
};

static fb_status complete(const char *text, const char *const *settings, fb_arena *arena,
                          fb_node **machine, fb_error *err)
{
    FB_TRY(fb_arena_check(arena, err));
    FB_TRY(fb_tree_parse(text, ORIGIN, arena, machine, err));
    return fb_document_complete(*machine, FB_MACHINE_FILE, settings, err);
}

static fb_status refuse_found(const fb_node *given, fb_error *err)
{
    const fb_node *kind = fb_tree_find(given, "kind");
    if (!kind || kind->kind != FB_SCALAR || !fb_text_same(kind->text, "axial"))
        return fb_node_fail(kind ? kind : given, err, "only an axial machine can be sized");
    for (int k = 0; k < FB_COUNT(FOUND); k++)
        if (fb_tree_find(given, FOUND[k]))
            return fb_node_fail(fb_tree_find(given, FOUND[k]), err,
                                "sizing chooses this itself; change it in the file afterwards");
    return FB_OK;
}

fb_status fb_blueprint_heed(const char *const *settings, fb_draft *draft, fb_arena *arena,
                            fb_error *err)
{
    static const fb_key POLES = {FB_KEY(fb_rating, poles, FB_KEY_COUNT), .least = 2,
                                 .most = FB_MOST_POLES};
    fb_node *given = NULL;
    FB_TRY(complete("kind: axial", settings, arena, &given, err));
    FB_TRY(refuse_found(given, err));
    if (fb_tree_find(given, "poles"))
        FB_TRY(fb_keys_read_one(given, &POLES, &draft->rating, err));
    fb_node *clearance = fb_tree_find(given, "clearance");
    draft->fixed_clearance = NAN;
    if (clearance)
        FB_TRY(fb_node_quantity(clearance, FB_LENGTH, FB_POSITIVE, &draft->fixed_clearance, err));
    const fb_node *connection = fb_tree_find(given, "winding.connection");
    int index = FB_STAR;
    if (connection)
        FB_TRY(fb_node_choice(connection, FB_CONNECTIONS, &index, err));
    draft->delta = index == FB_DELTA;
    return FB_OK;
}

/* With more figures where it would otherwise need an exponent. */
static fb_label millimetres(double length, int figures)
{
    const int whole = 1 + (int)floor(log10(1e3 * length + 0.5));
    return fb_number_rounded(1e3 * length, whole > figures ? whole : figures);
}

fb_status fb_blueprint_draw(const fb_draft *draft, const char *const *settings, fb_arena *arena,
                            fb_node **machine, fb_error *err)
{
    const fb_rating *rating = &draft->rating;
    const fb_wire wire = fb_draft_wire(draft);
    const char *text = fb_arena_print(
        arena,
        "description: An axial-flux generator for %s at %s and %s\n"
        "kind: axial\npoles: %d\nrotors: %d\n"
        "inner_diameter: %s mm\nouter_diameter: %s mm\nclearance: %s mm\n"
        "magnet: {thickness: %s mm, arc: %s, grade: N42SH, temperature: 60 degC}\n"
        "disc: {thickness: %s mm, steel: mild-steel}\n"
        "winding: {layout: overlapping, coils: %d, thickness: %s mm, side_width: %s mm, turns: "
        "%d,\n"
        "  parallel: %d, strands: %d, strand_diameter: %s mm, temperature: %s degC,\n"
        "  connection: star}\n",
        fb_quantity_label(rating->power, FB_POWER).text,
        fb_quantity_label(rating->speed, FB_ROTARY_SPEED).text,
        fb_quantity_label(rating->voltage, FB_VOLTAGE).text, draft->poles, draft->stators + 1,
        millimetres(2.0 * rating->diameter_ratio * draft->radius, 4).text,
        millimetres(2.0 * draft->radius, 4).text, millimetres(fb_draft_clearance(draft), 2).text,
        millimetres(fb_draft_magnet_thickness(draft), 3).text, fb_number_exact(FB_DRAFT_ARC).text,
        millimetres(fb_draft_disc_thickness(draft), 3).text, FB_PHASES * draft->poles / 2,
        millimetres(draft->thickness, 3).text, millimetres(fb_draft_side_width(draft), 3).text,
        draft->turns, draft->parallel, wire.strands, millimetres(wire.diameter, 3).text,
        fb_number_rounded(FB_DRAFT_KELVINS - FB_ICE_POINT, 4).text);
    return complete(text, settings, arena, machine, err);
}

static const char *head(const double *figure, double load_resistance, fb_arena *arena)
{
    const fb_label rpm = fb_number_rounded(figure[FB_FIG_SPEED] * 60.0 / FB_TURN, 8);
    return fb_arena_print(
        arena,
        "# A first design, from 'fluxbridge size'. On its rated load it gives %s at %s,\n"
        "# %s and %s, with %s A/mm² in the copper and %s of copper loss.\n"
        "# It has %s of magnets, and %s of active material. To run it so:\n"
        "#   fluxbridge run balanced --set machine=THIS-FILE --set speed=%srpm \\\n"
        "#     --set load.resistance=%s --set 'analyses=[losses, thermal, forces]'\n",
        fb_quantity_label(figure[FB_FIG_OUTPUT_POWER], FB_POWER).text,
        fb_quantity_label(figure[FB_FIG_LINE_VOLTAGE_RMS], FB_VOLTAGE).text,
        fb_quantity_label(figure[FB_FIG_CURRENT_RMS], FB_CURRENT).text,
        fb_quantity_label(figure[FB_FIG_FREQUENCY], FB_FREQUENCY).text,
        fb_number_rounded(1e-6 * figure[FB_FIG_CURRENT_DENSITY], 3).text,
        fb_quantity_label(figure[FB_FIG_COPPER_LOSS], FB_POWER).text,
        fb_quantity_label(figure[FB_FIG_MAGNET_MASS], FB_MASS).text,
        fb_quantity_label(figure[FB_FIG_ACTIVE_MASS], FB_MASS).text, rpm.text,
        fb_number_rounded(load_resistance, 5).text);
}

/* For a line of block YAML, under the last line that was not indented. NULL if there is none. */
static const char *comment_on(const char *line, const char *section)
{
    for (int k = 0; k < FB_COUNT(COMMENTS); k++) {
        const char *path = COMMENTS[k].path, *dot = strchr(path, '.');
        if (dot && (strncmp(section, path, (size_t)(dot - path)) != 0 || strspn(line, " ") != 2))
            continue;
        const char *rest = dot ? fb_text_after(line + 2, dot + 1) : fb_text_after(line, path);
        if (rest && *rest == ':')
            return COMMENTS[k].words;
    }
    return NULL;
}

fb_status fb_blueprint_write(const fb_node *machine, const fb_summary *rated,
                             double load_resistance, fb_arena *arena, const char **text,
                             fb_error *err)
{
    char *plain = NULL;
    FB_TRY(fb_tree_write(machine, arena, &plain, err));
    *text = head(rated->figure, load_resistance, arena);
    const char *section = plain, *end = NULL;
    for (const char *line = plain; *text && (end = strchr(line, '\n')); line = end + 1) {
        section = *line == ' ' ? section : line;
        const char *words = comment_on(line, section);
        *text = fb_arena_print(arena, "%s%-*.*s%s%s\n", *text, words ? COMMENT_COLUMN - 1 : 0,
                               (int)(end - line), line, words ? " # " : "", words ? words : "");
    }
    return fb_arena_check(arena, err);
}
