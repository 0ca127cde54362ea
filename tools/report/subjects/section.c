/* The machine's section, with its flux lines at no load. */
#include "models/section.h"
#include "base/numbers.h"
#include "models/catalogue.h"
#include "sim/files/document.h"
#include "tools/report/subjects/subjects.h"

#include <math.h>

enum { FLUX_LINES = 20 };

static const struct part {
    const char *name;
    unsigned colour; /* pale, under the flux lines */
    fb_substance substance;
    int phase;
} parts[] = {
    {"Steel", 0xc3c9d0, FB_STEEL, 0},       {"Magnets", 0xf3e58a, FB_MAGNET, 0},
    {"Phase a", 0x7fb8de, FB_CONDUCTOR, 0}, {"Phase b", 0xeea574, FB_CONDUCTOR, 1},
    {"Phase c", 0x9fdcc6, FB_CONDUCTOR, 2},
};

/* Room is taken as the strokes grow. */
static void extend(series *strokes, double x, double y, fb_arena *arena)
{
    strokes->x = fb_arena_grow(arena, strokes->x, strokes->count, sizeof x);
    strokes->y = fb_arena_grow(arena, strokes->y, strokes->count, sizeof y);
    if (!strokes->x || !strokes->y) {
        *strokes = (series){0};
        return;
    }
    strokes->x[strokes->count] = x;
    strokes->y[strokes->count++] = y;
}

static series area_of(const fb_section *section, const struct part *part, fb_arena *arena)
{
    series area = {part->name, MARK_AREAS, .colour = part->colour};
    for (int k = 0; k < section->triangle_count; k++) {
        const fb_section_triangle *triangle = &section->triangles[k];
        if (triangle->substance != part->substance ||
            (part->substance == FB_CONDUCTOR && triangle->phase != part->phase))
            continue;
        for (int corner = 0; corner < 3; corner++) {
            const fb_section_point *point = &section->points[triangle->points[corner]];
            extend(&area, point->x, point->y, arena);
        }
        extend(&area, NAN, NAN, arena);
    }
    return area;
}

static void add_crossing(const fb_section *section, const fb_section_triangle *triangle,
                         double level, series *lines, fb_arena *arena)
{
    const size_t before = lines->count;
    for (int corner = 0; corner < 3; corner++) {
        const fb_section_point *a = &section->points[triangle->points[corner]];
        const fb_section_point *b = &section->points[triangle->points[(corner + 1) % 3]];
        if ((a->potential < level) == (b->potential < level))
            continue;
        const double share = (level - a->potential) / (b->potential - a->potential);
        extend(lines, a->x + share * (b->x - a->x), a->y + share * (b->y - a->y), arena);
    }
    if (lines->count > before)
        extend(lines, NAN, NAN, arena);
}

static series flux_lines_of(const fb_section *section, fb_arena *arena)
{
    double least = INFINITY, most = -INFINITY;
    for (int k = 0; k < section->point_count; k++) {
        least = fb_min(least, section->points[k].potential);
        most = fb_max(most, section->points[k].potential);
    }
    series lines = {"Flux", MARK_PATHS, .colour = COLOUR_INK};
    for (int line = 0; line < FLUX_LINES; line++)
        for (int k = 0; k < section->triangle_count; k++)
            add_crossing(section, &section->triangles[k],
                         least + (most - least) * (line + 0.5) / FLUX_LINES, &lines, arena);
    return lines;
}

static fb_status solve_section(const source *from, fb_section *section, fb_error *err)
{
    fb_node *described = fb_document_kind(from->input) == FB_MACHINE_FILE
                             ? from->input
                             : fb_tree_find(from->input, "machine");
    if (!described)
        return FB_OK;
    fb_machine *machine = NULL;
    FB_TRY(fb_machine_build(described, &machine, err));
    const fb_status status = fb_section_make(machine, 0.0, NULL, from->arena, section, err);
    fb_machine_free(machine);
    return status;
}

static void add_gap_field(const fb_section *section, sheet *to)
{
    panel *made =
        sheet_add_panel(to, (panel){"gap_field",
                                    "Gap field at no load, in the middle of the clearance",
                                    {"Electrical angle along the gap", .units = "rad"},
                                    .y = {"Flux density", .units = "T"}});
    sheet_add_series(to, made,
                     (series){NULL, MARK_LINE, palette_colour(0), section->gap_angle,
                              section->gap_flux_density, .count = (size_t)section->gap_count});
}

fb_status show_section(const source *from, sheet *to, fb_error *err)
{
    fb_section section = {0};
    if (solve_section(from, &section, err) != FB_OK) {
        /* A file that the machine names may have moved, and the rest is still worth showing. */
        sheet_add_note(to, fb_arena_print(to->arena, "The section is left out: %s", err->message));
        return FB_OK;
    }
    if (section.gap_count && fb_stored_has(from->file, "flux_linkage"))
        add_gap_field(&section, to);
    const char *title = fb_stored_has(from->file, "batch")
                            ? "Section and flux lines at no load, first point"
                            : "Section and flux lines at no load";
    panel *made = sheet_add_panel(
        to,
        (panel){"section", title, {"x", .units = "m"}, {"y", .units = "m"}, .true_shape = true});
    for (int k = 0; k < FB_COUNT(parts); k++)
        sheet_add_series(to, made, area_of(&section, &parts[k], to->arena));
    sheet_add_series(to, made, flux_lines_of(&section, to->arena));
    return FB_OK;
}
