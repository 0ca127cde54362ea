/* A machine's section and its field, as an unstructured grid in VTK's legacy text format. */
#include "base/decimal.h"
#include "sim/files/snapshot.h"
#include "tools/export/export.h"

#include <math.h>

enum { VTK_TRIANGLE = 5, MATERIAL_ARRAYS = 4 };

static void put_number(double value, FILE *stream)
{
    fprintf(stream, "%s\n", fb_number_exact(value).text);
}

static void put_vector(double x, double y, FILE *stream)
{
    fprintf(stream, "%s %s 0\n", fb_number_exact(x).text, fb_number_exact(y).text);
}

static void put_grid(const fb_section *section, FILE *stream)
{
    const int count = section->triangle_count;
    fprintf(stream, "DATASET UNSTRUCTURED_GRID\nPOINTS %d double\n", section->point_count);
    for (int k = 0; k < section->point_count; k++)
        put_vector(section->points[k].x, section->points[k].y, stream);
    fprintf(stream, "CELLS %d %d\n", count, 4 * count);
    for (int k = 0; k < count; k++) {
        const int *points = section->triangles[k].points;
        fprintf(stream, "3 %d %d %d\n", points[0], points[1], points[2]);
    }
    fprintf(stream, "CELL_TYPES %d\n", count);
    for (int k = 0; k < count; k++)
        fprintf(stream, "%d\n", VTK_TRIANGLE);
}

static void put_field(const fb_section *section, FILE *stream)
{
    fprintf(stream, "POINT_DATA %d\nSCALARS potential double 1\nLOOKUP_TABLE default\n",
            section->point_count);
    for (int k = 0; k < section->point_count; k++)
        put_number(section->points[k].potential, stream);
    fprintf(stream, "CELL_DATA %d\nVECTORS flux_density double\n", section->triangle_count);
    for (int k = 0; k < section->triangle_count; k++)
        put_vector(section->triangles[k].flux_density[0], section->triangles[k].flux_density[1],
                   stream);
}

/* As a FIELD, because by default VTK's reader keeps only the first SCALARS and VECTORS. */
static void put_materials(const fb_section *section, FILE *stream)
{
    const int count = section->triangle_count;
    const fb_section_triangle *triangles = section->triangles;
    fprintf(stream, "FIELD materials %d\nmaterial 1 %d int\n", MATERIAL_ARRAYS, count);
    for (int k = 0; k < count; k++)
        fprintf(stream, "%d\n", (int)triangles[k].substance);
    fprintf(stream, "phase 1 %d int\n", count);
    for (int k = 0; k < count; k++)
        fprintf(stream, "%d\n", triangles[k].sense * (triangles[k].phase + 1));
    fprintf(stream, "current_density 1 %d double\n", count);
    for (int k = 0; k < count; k++)
        put_number(triangles[k].current_density, stream);
    fprintf(stream, "remanence 3 %d double\n", count);
    for (int k = 0; k < count; k++)
        put_vector(triangles[k].remanence[0], triangles[k].remanence[1], stream);
}

static fb_status write_vtk(const export_source *from, FILE *stream, const char **content,
                           fb_error *err)
{
    fb_snapshot snapshot;
    FB_TRY(fb_snapshot_take(from->input, from->stored, from->arena, &snapshot, err));
    if (snapshot.section.triangle_count == 0)
        return fb_fail(err, FB_BAD_INPUT,
                       "%s: a lumped machine has no geometry, and so no field; name one that has, "
                       "such as afpm-300kw",
                       from->input->file);
    *content = isnan(snapshot.time) ? "the field at no load"
                                    : fb_arena_print(from->arena, "the field at %s s",
                                                     fb_number_rounded(snapshot.time, 6).text);
    FB_TRY(fb_arena_check(from->arena, err));
    fprintf(stream, "# vtk DataFile Version 3.0\nfluxbridge: %s, in SI units\nASCII\n", *content);
    put_grid(&snapshot.section, stream);
    put_field(&snapshot.section, stream);
    put_materials(&snapshot.section, stream);
    return FB_OK;
}

const export_format vtk_format = {.ending = ".vtk", .write = write_vtk};
