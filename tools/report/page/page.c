#include "tools/report/page/page.h"

#include "tools/report/markup.h"

#include <math.h>

/* Time needs more figures than a value does, to survive the zoom. */
enum { X_FIGURES = 9, Y_FIGURES = 6, SHAPE_FIGURES = 5 };

static const char *const TONES[] = {"plain", "good", "notable", "bad"};

static void put_element(FILE *file, const char *tag, const char *text)
{
    fprintf(file, "<%s>", tag);
    put_markup_text(file, text);
    fprintf(file, "</%s>", tag);
}

/* Without a '<', no text can end the script element that holds it. */
static void put_string(FILE *file, const char *before, const char *text)
{
    fprintf(file, "%s\"", before);
    for (; *text; text++)
        if (*text == '"' || *text == '\\' || *text == '<' || (unsigned char)*text < ' ')
            fprintf(file, "\\u%04x", (unsigned)*text);
        else
            fputc(*text, file);
    fputc('"', file);
}

static void put_numbers(FILE *file, const char *key, const double *values, size_t count,
                        int figures)
{
    fprintf(file, ",\"%s\":[", key);
    for (size_t k = 0; k < count; k++)
        if (isfinite(values[k]))
            fprintf(file, "%s%.*g", k ? "," : "", figures, values[k]);
        else
            fprintf(file, "%snull", k ? "," : "");
    fputc(']', file);
}

static void put_axis(FILE *file, const char *key, const axis *along)
{
    fprintf(file, ",\"%s\":{\"logarithmic\":%d,\"inset\":%d", key, along->logarithmic,
            along->inset);
    put_string(file, ",\"title\":", along->title);
    put_string(file, ",\"units\":", along->units);
    put_numbers(file, "range", (const double[]){along->least, along->most}, 2, 2 * Y_FIGURES);
    for (int k = 0; k < along->label_count; k++)
        put_string(file, k ? "," : ",\"labels\":[", along->labels[k]);
    fputs(along->label_count ? "]}" : "}", file);
}

static void put_panel(FILE *file, const panel *shown)
{
    static const char *const marks[] = {
        [MARK_LINE] = "line",   [MARK_DASHES] = "dashes",   [MARK_DOTS] = "dots",
        [MARK_BARS] = "bars",   [MARK_SPANS] = "spans",     [MARK_AREAS] = "areas",
        [MARK_PATHS] = "paths", [MARK_SCATTER] = "scatter", [MARK_BEADS] = "beads",
        [MARK_RINGS] = "rings",
    };
    put_string(file, "{\"key\":", shown->key);
    put_string(file, ",\"title\":", shown->title);
    fprintf(file, ",\"trueShape\":%d,\"linked\":%d,\"part\":%d", shown->true_shape, shown->linked,
            shown->part);
    put_axis(file, "x", &shown->x);
    put_axis(file, "y", &shown->y);
    fputs(",\"series\":[", file);
    for (const series *each = shown->series; each; each = each->next) {
        fprintf(file, "\n{\"mark\":\"%s\",\"colour\":\"#%06x\",\"unlisted\":%d", marks[each->mark],
                each->colour, each->unlisted);
        put_string(file, ",\"name\":", each->name ? each->name : "");
        put_numbers(file, "x", each->x, each->count, shown->true_shape ? SHAPE_FIGURES : X_FIGURES);
        put_numbers(file, "y", each->y, each->count, shown->true_shape ? SHAPE_FIGURES : Y_FIGURES);
        fputs(each->next ? "}," : "}", file);
    }
    fputs("]}", file);
}

static void put_pairs(FILE *file, const table *shown)
{
    fputs("<dl>\n", file);
    for (int row = 0; row < shown->rows; row++) {
        fputs("<div>", file);
        put_element(file, "dt", shown->cells[2 * row]);
        put_element(file, "dd", shown->cells[2 * row + 1]);
        fputs("</div>\n", file);
    }
    fputs("</dl>", file);
}

static void put_rows(FILE *file, const table *shown)
{
    fprintf(file, "<div class=\"rows%s\"><table><tr>", shown->worded ? " worded" : "");
    for (int k = 0; k < shown->columns; k++)
        put_element(file, "th", shown->headings[k]);
    for (int k = 0; k < shown->rows * shown->columns; k++) {
        if (k % shown->columns == 0)
            fprintf(file, "</tr>\n<tr class=\"%s\">", TONES[shown->tones[k / shown->columns]]);
        put_element(file, "td", shown->cells[k]);
    }
    fputs("</tr></table></div>", file);
}

static void put_part(FILE *file, const sheet *finished, int part)
{
    if (finished->part_titles[part])
        put_element(file, "h2", finished->part_titles[part]);
    for (const table *each = finished->tables; each; each = each->next) {
        if (each->part != part)
            continue;
        fputs("<section>", file);
        put_element(file, "h2", each->title);
        (each->headings ? put_rows : put_pairs)(file, each);
        fputs("</section>\n", file);
    }
    if (part == 0 && finished->panels)
        fputs(
            "<p class=\"hint\">Point to read values. Drag to zoom, Shift-drag to pan, double-click "
            "to see it all again. Click a name to hide its trace.</p>\n"
            "<noscript>The figures need JavaScript; <code>fluxbridge plot</code> draws them "
            "without.</noscript>\n",
            file);
    fputs("<div class=\"panels\"></div>\n", file);
}

static void put_yaml(FILE *file, const char *title, const char *yaml)
{
    fputs("<details>", file);
    put_element(file, "summary", title);
    put_element(file, "pre", yaml);
    fputs("</details>\n", file);
}

void write_page(const sheet *finished, FILE *file)
{
    fputs("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
          "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n",
          file);
    put_element(file, "title", finished->title);
    fprintf(file, "\n<style>\n%s</style></head>\n<body><header>", page_style);
    put_element(file, "p", finished->kind);
    put_element(file, "h1", finished->title);
    fputs("</header>\n<main>", file);
    if (finished->verdict) {
        fprintf(file, "<p class=\"verdict %s\">", TONES[finished->verdict_tone]);
        put_markup_text(file, finished->verdict);
        fputs("</p>\n", file);
    }
    if (finished->notes)
        put_element(file, "aside", finished->notes);
    for (int part = 0; part <= finished->last_part; part++)
        put_part(file, finished, part);
    if (finished->study)
        put_yaml(file, "Study", finished->study);
    put_yaml(file, finished->study ? "Scenario" : "Input", finished->input);
    fputs("</main>\n<footer>fluxbridge " FB_VERSION "</footer>\n"
          "<script type=\"application/json\" id=\"panels\">[",
          file);
    for (const panel *each = finished->panels; each; each = each->next) {
        put_panel(file, each);
        fputs(each->next ? ",\n" : "", file);
    }
    fprintf(file, "]</script>\n<script>\n%s</script></body></html>\n", page_script);
}
