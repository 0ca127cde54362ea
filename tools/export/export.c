#include "tools/export/export.h"

#include "base/numbers.h"
#include "base/words.h"
#include "models/catalogue.h"
#include "sim/files/document.h"
#include "sim/files/output.h"

#include <errno.h>
#include <string.h>

static const export_format *const formats[] = {&csv_format, &vtk_format, &spice_format,
                                               &lumped_format};

fb_status export_find_format(const char *path, const export_format **format, fb_error *err)
{
    const char *ending = strrchr(path, '.'), *endings[FB_COUNT(formats)];
    for (int k = 0; k < FB_COUNT(formats); k++) {
        *format = formats[k];
        endings[k] = formats[k]->ending;
        if (ending && fb_text_same(ending, endings[k]))
            return FB_OK;
    }
    return fb_fail(err, FB_BAD_INPUT, "the ending of '%s' names no format; %s", path,
                   fb_text_hint(ending ? ending : "", endings, FB_COUNT(endings)).text);
}

static fb_status write_output(const export_format *format, const export_source *from,
                              fb_output *output, const char **content, fb_error *err)
{
    FILE *stream = fopen(output->temporary, "w");
    if (!stream)
        return fb_fail(err, FB_FAILED, "cannot write '%s': %s", output->path, strerror(errno));
    const fb_status status = format->write(from, stream, content, err);
    const bool failed = ferror(stream);
    if ((fclose(stream) != 0 || failed) && status == FB_OK)
        return fb_fail(err, FB_FAILED, "cannot write '%s': %s", output->path, strerror(errno));
    FB_TRY(status);
    FB_TRY(fb_arena_check(from->arena, err));
    FB_TRY(from->check_interrupt(err));
    return fb_output_commit(output, err);
}

static fb_status write_file(const export_format *format, const export_source *from,
                            const char *path, const char **content, fb_error *err)
{
    fb_output output;
    FB_TRY(fb_output_begin(path, from->arena, &output, err));
    const fb_status status = write_output(format, from, &output, content, err);
    fb_output_discard(&output);
    return status;
}

/* A name goes into comments, which a line end or a quote in it would break out of. */
static const char *safe_name(const char *path, fb_arena *arena)
{
    const char *slash = strrchr(path, '/');
    char *name = fb_arena_print(arena, "%.64s", slash ? slash + 1 : path);
    for (char *at = name; at && *at; at++)
        if (!strchr("abcdefghijklmnopqrstuvwxyz0123456789 .-", fb_lower(*at)))
            *at = '_';
    return name;
}

static fb_status find_machine(fb_node *input, fb_node **description, fb_error *err)
{
    const fb_file_kind kind = fb_document_kind(input);
    *description = kind == FB_SCENARIO_FILE ? fb_tree_find(input, "machine") : input;
    if (kind == FB_CORE_FILE)
        return fb_fail(err, FB_BAD_INPUT, "%s: this is a core, which has no machine to export",
                       input->file);
    if (kind == FB_STUDY_FILE)
        return fb_fail(err, FB_BAD_INPUT,
                       "%s: a study has many machines; write the best with 'fluxbridge optimise "
                       "STUDY --save best.yaml', and export that",
                       input->file);
    return FB_OK;
}

fb_status export_file(const export_format *format, export_source from, const char *path,
                      const char **content, fb_error *err)
{
    fb_node *description = NULL;
    if (format != &csv_format)
        FB_TRY(find_machine(from.input, &description, err));
    fb_machine *machine = NULL;
    if (description && format->models) {
        from.name = safe_name(description->file, from.arena);
        FB_TRY(fb_arena_check(from.arena, err));
        FB_TRY(fb_machine_build(description, &machine, err));
    }
    from.machine = machine;
    const fb_status status = write_file(format, &from, path, content, err);
    fb_machine_free(machine);
    return status;
}
