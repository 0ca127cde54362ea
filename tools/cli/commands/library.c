/* fluxbridge list and fluxbridge show: the built-in files. */
#include "base/tree.h"
#include "sim/files/builtin.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/print/json.h"

#include <stdio.h>
#include <string.h>

static fb_status describe(const fb_builtin *builtin, fb_arena *arena, const char **description,
                          fb_error *err)
{
    fb_node *root;
    FB_TRY(fb_tree_parse(builtin->text, builtin->name, arena, &root, err));
    const fb_node *node = fb_tree_find(root, "description");
    *description = node ? node->text : "";
    return FB_OK;
}

static fb_status print_entry_json(json *out, const fb_builtin *builtin, bool with_text,
                                  fb_arena *arena, fb_error *err)
{
    const char *description;
    FB_TRY(describe(builtin, arena, &description, err));
    json_open(out, NULL, '{');
    json_text(out, "name", builtin->name);
    json_text(out, "kind", fb_file_noun(builtin->kind));
    json_text(out, "description", description);
    if (with_text)
        json_text(out, "text", builtin->text);
    json_close(out, '}');
    return FB_OK;
}

static fb_status list_json(fb_arena *arena, fb_error *err)
{
    json out = {0};
    json_open(&out, NULL, '[');
    for (int k = 0; k < fb_builtin_count; k++)
        FB_TRY(print_entry_json(&out, &fb_builtins[k], false, arena, err));
    json_close(&out, ']');
    return FB_OK;
}

static fb_status list(const arguments *args, fb_arena *arena, fb_error *err)
{
    if (argument(args, OPTION_JSON))
        return list_json(arena, err);
    size_t width = 0;
    for (int k = 0; k < fb_builtin_count; k++)
        if (strlen(fb_builtins[k].name) > width)
            width = strlen(fb_builtins[k].name);
    for (int k = 0; k < fb_builtin_count; k++) {
        const fb_builtin *builtin = &fb_builtins[k];
        const char *description;
        FB_TRY(describe(builtin, arena, &description, err));
        if (k == 0 || builtin->kind != builtin[-1].kind)
            printf("%sBuilt-in %ss:\n", k ? "\n" : "",
                   builtin->kind == FB_STUDY_FILE ? "studie" : fb_file_noun(builtin->kind));
        printf("  %-*s  %s\n", (int)width, builtin->name, description);
    }
    return FB_OK;
}

static fb_status show(const arguments *args, fb_arena *arena, fb_error *err)
{
    const fb_builtin *builtin = fb_builtin_find(args->operand);
    if (!builtin)
        return fb_fail(err, FB_BAD_INPUT, "there is no built-in file '%s'; %s", args->operand,
                       fb_builtin_hint(args->operand, FB_ANY_FILE).text);
    if (argument(args, OPTION_JSON))
        return print_entry_json(&(json){0}, builtin, true, arena, err);
    fputs(builtin->text, stdout);
    return FB_OK;
}

const command list_command = {
    .name = "list",
    .purpose = "list the built-in scenarios, machines, cores and studies",
    .details = "Lists the built-in files. Each name can stand wherever a path can.\n",
    .options = TAKES(OPTION_JSON),
    .run = list,
};

const command show_command = {
    .name = "show",
    .operand = "NAME",
    .purpose = "print a built-in file, to copy and edit",
    .details = "Prints a built-in file, to copy and edit.\n\n"
               "  fluxbridge show rectifier > mine.yaml\n",
    .options = TAKES(OPTION_JSON),
    .run = show,
};
