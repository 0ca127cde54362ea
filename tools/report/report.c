#include "tools/report/report.h"

#include "base/numbers.h"
#include "base/words.h"
#include "sim/files/output.h"
#include "tools/report/draw/picture.h"
#include "tools/report/page/page.h"
#include "tools/report/subjects/subjects.h"

#include <errno.h>
#include <string.h>

/* In the order in which they are shown. */
static const struct {
    const char *needs; /* a group or dataset, without which the subject is left out */
    const char *kind;  /* what that makes the file; NULL if it does not tell, or the subject does */
    subject *show;
} subjects[] = {
    {"study", NULL, show_study},
    {"comparison", NULL, show_comparison},
    {"summary", NULL, show_summary},
    {"batch/plan", NULL, show_points},
    {"waveforms", "Run", show_waveforms},
    {"events", NULL, show_conduction},
    {"waveforms", NULL, show_spectra},
    {"summary", NULL, show_losses},
    {"flux_linkage", "Machine", show_flux_linkage},
    {"cogging", NULL, show_cogging},
    {"input", NULL, show_section},
};

static fb_status gather(const fb_stored *file, sheet *to, fb_error *err)
{
    source from = {.file = file, .arena = to->arena};
    FB_TRY(fb_stored_text(file, "input", to->arena, &to->input, err));
    /* A search without a winner has no design to show, and its scenario may be invalid. */
    if (fb_stored_has(file, "study") && !fb_stored_has(file, "best")) {
        FB_TRY(show_study(&from, to, err));
        return sheet_finish(to, err);
    }
    FB_TRY(fb_stored_input(file, FB_ANY_FILE, NULL, to->arena, &from.input, err));
    const fb_node *description = fb_tree_find(from.input, "description");
    if (description && description->text && *description->text)
        to->title = description->text;
    for (int k = 0; k < FB_COUNT(subjects); k++) {
        if (!fb_stored_has(file, subjects[k].needs))
            continue;
        to->kind = subjects[k].kind && !to->study ? subjects[k].kind : to->kind;
        FB_TRY(subjects[k].show(&from, to, err));
    }
    return sheet_finish(to, err);
}

static fb_status refuse_panel(const sheet *all, const char *key, fb_error *err)
{
    const char *keys[64];
    int count = 0;
    for (const panel *each = all->panels; each && count < FB_COUNT(keys); each = each->next) {
        bool known = false;
        for (int k = 0; k < count; k++)
            known = known || strcmp(keys[k], each->key) == 0;
        if (!known)
            keys[count++] = each->key;
    }
    return fb_fail(err, FB_BAD_INPUT, "this result has no panel '%s'; %s", key,
                   fb_text_hint(key, keys, count).text);
}

static fb_status choose_panels(sheet *self, const char *wanted, fb_error *err)
{
    const sheet all = *self;
    char *keys = fb_arena_print(self->arena, "%s", wanted), *rest;
    FB_TRY(fb_arena_check(self->arena, err));
    self->panels = NULL;
    for (const char *key = strtok_r(keys, ", ", &rest); key; key = strtok_r(NULL, ", ", &rest)) {
        bool found = false;
        for (const panel *each = all.panels; each; each = each->next)
            if (fb_text_same(key, each->key)) {
                panel chosen = *each;
                chosen.next = NULL;
                panel *added = sheet_add_panel(self, chosen);
                if (added)
                    added->part = each->part;
                found = true;
            }
        if (!found)
            return refuse_panel(&all, key, err);
    }
    FB_TRY(fb_arena_check(self->arena, err));
    return self->panels ? FB_OK : refuse_panel(&all, wanted, err);
}

fb_status report_describe(const char *result, const char *panels, fb_arena *arena, sheet *made,
                          fb_error *err)
{
    const char *slash = strrchr(result, '/');
    *made = (sheet){.arena = arena, .title = slash ? slash + 1 : result, .kind = "Result"};
    fb_stored *file = NULL;
    FB_TRY(fb_stored_open(result, &file, err));
    const fb_status status = gather(file, made, err);
    fb_stored_close(file);
    return status == FB_OK && panels ? choose_panels(made, panels, err) : status;
}

static fb_status fill(const sheet *finished, report_format format, const fb_output *output,
                      fb_error *err)
{
    fb_status status = FB_OK;
    FILE *file = fopen(output->temporary, "wb");
    if (file && format == REPORT_HTML)
        write_page(finished, file);
    else if (file)
        status = draw_picture(finished, format == REPORT_SVG ? open_svg : open_png, file, err);
    const bool written = file && !ferror(file);
    if (!file || fclose(file) != 0 || !written)
        return fb_fail(err, FB_FAILED, "cannot write '%s': %s", output->path, strerror(errno));
    return status;
}

fb_status report_write(const sheet *finished, report_format format, const char *path, fb_error *err)
{
    if (format != REPORT_HTML && !finished->panels)
        return fb_fail(
            err, FB_BAD_INPUT,
            "this result has nothing to draw; 'fluxbridge report' shows what it holds%s%s",
            finished->verdict ? ". " : "", finished->verdict ? finished->verdict : "");
    fb_output output;
    FB_TRY(fb_output_begin(path, finished->arena, &output, err));
    fb_status status = fill(finished, format, &output, err);
    if (status == FB_OK)
        status = fb_output_commit(&output, err);
    fb_output_discard(&output);
    return status;
}
