/* source.c: a mesh from its file, and back into the description as text of format 2.2. */
#include "models/gmsh/msh.h"

#include "base/file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MEGABYTES = 64 };

static fb_status parse_file(const char *path, fb_arena *arena, fb_msh *msh, fb_error *err)
{
    unsigned char *bytes = NULL;
    size_t size = 0;
    fb_status status = fb_file_load(path, "a mesh", MOST_MEGABYTES, &bytes, &size, err);
    if (status == FB_OK)
        status = fb_msh_parse((const char *)bytes, size, path, arena, msh, err);
    free(bytes);
    return status;
}

static void print_mesh(const fb_msh *msh, FILE *stream)
{
    fprintf(stream, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n%d\n", msh->group_count);
    for (int k = 0; k < msh->group_count; k++)
        fprintf(stream, "2 %d \"%s\"\n", msh->groups[k].tag, msh->groups[k].name);
    fprintf(stream, "$EndPhysicalNames\n$Nodes\n%d\n", msh->node_count);
    for (const fb_msh_node *node = msh->nodes; node < msh->nodes + msh->node_count; node++)
        fprintf(stream, "%d %s %s 0\n", node->tag, fb_number_exact(node->at.x).text,
                fb_number_exact(node->at.y).text);
    fprintf(stream, "$EndNodes\n$Elements\n%d\n", msh->element_count);
    for (int k = 0; k < msh->element_count; k++) {
        const fb_msh_element *element = &msh->elements[k];
        fprintf(stream, "%d %d 2 %d %d", element->tag, element->type,
                msh->groups[element->group].tag, element->surface);
        for (int n = 0; n < element->node_count; n++)
            fprintf(stream, " %d", msh->nodes[element->nodes[n]].tag);
        fputc('\n', stream);
    }
    fputs("$EndElements\n", stream);
}

static fb_status keep_text(const fb_msh *msh, fb_node *node, fb_error *err)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        return fb_fail(err, FB_FAILED, "out of memory");
    print_mesh(msh, stream);
    const char *kept = fclose(stream) == 0 ? fb_arena_print(node->arena, "%s", text) : NULL;
    free(text);
    if (!kept)
        return fb_fail(err, FB_FAILED, "out of memory");
    node->text = kept;
    return FB_OK;
}

fb_status fb_msh_read(fb_node *node, fb_arena *arena, fb_msh *msh, size_t *kept, fb_error *err)
{
    const bool is_text = node->kind == FB_SCALAR && strchr(node->text, '\n');
    const char *path = NULL;
    if (!is_text)
        FB_TRY(fb_node_file_path(node, &path, err));
    const fb_status status =
        is_text ? fb_msh_parse(node->text, strlen(node->text), "the mesh", arena, msh, err)
                : parse_file(path, arena, msh, err);
    if (status != FB_OK)
        return status == FB_BAD_INPUT ? fb_node_blame(node, err) : status;
    if (!is_text)
        FB_TRY(keep_text(msh, node, err));
    *kept += strlen(node->text);
    return FB_OK;
}
