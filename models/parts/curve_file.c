#include "models/parts/curve_file.h"

#include "base/numbers.h"
#include "base/quantity.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CELLS = 16, CELL_SIZE = 96, MOST_MEGABYTES = 4 };

static const double HIGHEST_FLUX_DENSITY = 20.0;

/* Above this, an H without a unit is more likely in kA/m than in A/m. */
static const double LIKELY_PERMEABILITY = 2e5;

typedef enum axis { STRENGTH, DENSITY, AXES } axis;

/* The words of a header. A name has no scale. */
static const struct {
    const char *word;
    axis names;
    double scale;
} WORDS[] = {
    {"h", STRENGTH, 0},
    {"strength", STRENGTH, 0},
    {"intensity", STRENGTH, 0},
    {"a/m", STRENGTH, 1},
    {"at/m", STRENGTH, 1},
    {"ka/m", STRENGTH, 1e3},
    {"a/cm", STRENGTH, 1e2},
    {"a/mm", STRENGTH, 1e3},
    {"a/in", STRENGTH, 1 / 0.0254},
    {"oe", STRENGTH, 1e-4 / FB_MU0},
    {"oersted", STRENGTH, 1e-4 / FB_MU0},
    {"koe", STRENGTH, 0.1 / FB_MU0},
    {"b", DENSITY, 0},
    {"j", DENSITY, 0},
    {"flux", DENSITY, 0},
    {"induction", DENSITY, 0},
    {"t", DENSITY, 1},
    {"tesla", DENSITY, 1},
    {"mt", DENSITY, 1e-3},
    {"g", DENSITY, 1e-4},
    {"gauss", DENSITY, 1e-4},
    {"kg", DENSITY, 0.1},
    {"kgauss", DENSITY, 0.1},
};

typedef struct cells {
    int count, numbers;
    char text[MOST_CELLS][CELL_SIZE];
    double value[MOST_CELLS]; /* NAN where the cell is no number */
} cells;

typedef struct header {
    int cell[AXES];     /* −1 until named */
    double scale[AXES]; /* 0 until a unit is given */
    bool polarisation;  /* the column holds J = B − μ₀H */
} header;

/* Whether a cell's only mark might group thousands, as in 12,500. */
static bool is_doubtful(const char *text)
{
    text += strspn(text, " \t");
    const size_t before = strspn(text, "0123456789");
    const char *mark = text + before;
    return before >= 1 && before <= 3 && *text != '0' && (*mark == ',' || *mark == '.') &&
           strspn(mark + 1, "0123456789") == 3 && !mark[4 + strspn(mark + 4, " \t")];
}

/* The last of "." and "," is the decimal mark; 0 if there is none. */
static char mark_of(const char *text)
{
    const char *point = strrchr(text, '.'), *comma = strrchr(text, ',');
    return (char)(comma && (!point || comma > point) ? ',' : point ? '.' : '\0');
}

/* The other mark, and spaces, group thousands. */
static double read_number(const char *text, char mark)
{
    const char grouping = mark == ',' ? '.' : ',';
    char plain[CELL_SIZE] = "";
    size_t length = 0;
    for (; *text; text++) {
        const bool spaced = *text == ' ' && (length == 0 || strspn(text + 1, "0123456789") == 3);
        if (*text != grouping && !spaced)
            plain[length++] = (char)(*text == ',' ? '.' : *text);
    }
    double value = NAN;
    const size_t used = fb_number_scan(plain, &value);
    return used > 0 && used + strspn(plain + used, " \t") == length ? value : NAN;
}

/* Splits one line, and returns the start of the next. Spaces as separators run together. */
static const char *split(const char *line, char separator, cells *row)
{
    const char *end = line + strcspn(line, "\n");
    row->count = row->numbers = 0;
    for (const char *at = line; at < end && row->count < MOST_CELLS; at += at < end) {
        char *text = row->text[row->count];
        size_t length = 0;
        for (bool quoted = false; at < end && (quoted || *at != separator); at++)
            if (*at == '"')
                quoted = !quoted;
            else if (length + 1 < CELL_SIZE)
                text[length++] = *at;
        text[length] = '\0';
        if (length == 0 && separator == ' ')
            continue;
        row->value[row->count] = read_number(text, mark_of(text));
        row->numbers += !isnan(row->value[row->count++]);
    }
    return *end ? end + 1 : end;
}

/* The separator under which the most lines hold two numbers or more. */
static char find_separator(const char *text)
{
    char best = ',';
    int most = 0;
    for (const char *separator = ";\t|, "; *separator; separator++) {
        int count = 0;
        for (const char *line = text; *line;) {
            cells row;
            line = split(line, *separator, &row);
            count += row.numbers >= 2;
        }
        if (count > most) {
            most = count;
            best = *separator;
        }
    }
    return best;
}

/* The decimal mark that the numbers agree on, where they leave no doubt; else 0. */
static char find_mark(const char *text, char separator)
{
    bool points = false, commas = false;
    while (*text) {
        cells row;
        text = split(text, separator, &row);
        for (int k = 0; k < row.count && row.numbers >= 2; k++)
            if (!isnan(row.value[k]) && !is_doubtful(row.text[k])) {
                points |= mark_of(row.text[k]) == '.';
                commas |= mark_of(row.text[k]) == ',';
            }
    }
    return (char)(points == commas ? '\0' : points ? '.' : ',');
}

static void read_word(const char *word, int cell, header *found)
{
    for (int k = 0; k < FB_COUNT(WORDS); k++) {
        const axis names = WORDS[k].names;
        if (!fb_text_same(word, WORDS[k].word))
            continue;
        if (found->cell[names] < 0) {
            found->cell[names] = cell;
            found->polarisation |= fb_text_same(word, "j");
        }
        if (found->scale[names] == 0.0)
            found->scale[names] = WORDS[k].scale;
    }
}

/* A line is a header if it names H and B, or their units, in different cells; otherwise a title. */
static void read_header(cells *row, header *known)
{
    header found = {.cell = {-1, -1}};
    for (int cell = 0; cell < row->count; cell++) {
        char *rest = NULL;
        const char *const breaks = " \t()[]{}_,:#%='\"";
        fb_text_plain_marks(row->text[cell]);
        for (char *word = strtok_r(row->text[cell], breaks, &rest); word;
             word = strtok_r(NULL, breaks, &rest)) {
            if (word[1] == '/' && strchr("HhBbJj", word[0])) { /* as in B/T */
                read_word((char[]){word[0], '\0'}, cell, &found);
                word += 2;
            }
            read_word(word, cell, &found);
        }
    }
    if (found.cell[STRENGTH] < 0 || found.cell[DENSITY] < 0 ||
        found.cell[STRENGTH] == found.cell[DENSITY])
        return;
    known->polarisation |= found.polarisation;
    for (int k = 0; k < AXES; k++) {
        known->cell[k] = found.cell[k];
        if (found.scale[k] != 0.0)
            known->scale[k] = found.scale[k];
    }
}

/* With two numbers a row, the header need only give their order. False if it is in doubt. */
static bool choose_columns(const cells *row, const header *names, int columns[AXES])
{
    if (row->numbers > 2) {
        memcpy(columns, names->cell, sizeof names->cell);
        return names->cell[STRENGTH] >= 0;
    }
    int next = names->cell[DENSITY] < names->cell[STRENGTH] ? DENSITY : STRENGTH;
    for (int cell = 0; cell < row->count; cell++)
        if (!isnan(row->value[cell])) {
            columns[next] = cell;
            next = 1 - next;
        }
    return true;
}

static fb_status add_row(const cells *row, const int columns[AXES], int line, fb_arena *arena,
                         fb_curve_table *table, fb_error *err)
{
    for (int k = 0; k < AXES; k++)
        if (columns[k] >= row->count || isnan(row->value[columns[k]]))
            return fb_fail(err, FB_BAD_INPUT,
                           "%s:%d: column %d holds \"%s\"; write a number for both H and B",
                           table->file, line, columns[k] + 1,
                           columns[k] < row->count ? row->text[columns[k]] : "");
    table->rows = fb_arena_grow(arena, table->rows, (size_t)table->count, sizeof *table->rows);
    FB_TRY(fb_arena_check(arena, err));
    table->rows[table->count++] =
        (fb_curve_row){{row->value[columns[STRENGTH]], row->value[columns[DENSITY]]}, line};
    return FB_OK;
}

/* Without a header, H is the column that reaches the larger number. */
static fb_status convert(const header *names, fb_curve_table *table, fb_error *err)
{
    fb_curve_point most = {0};
    for (int k = 0; k < table->count; k++)
        most = (fb_curve_point){fb_max(most.h, table->rows[k].point.h),
                                fb_max(most.b, table->rows[k].point.b)};
    const bool swapped = names->cell[STRENGTH] < 0 && most.b > most.h;
    for (int k = 0; k < table->count; k++) {
        fb_curve_row *row = &table->rows[k];
        fb_curve_point *point = &row->point;
        if (swapped)
            *point = (fb_curve_point){point->b, point->h};
        point->h *= names->scale[STRENGTH] != 0.0 ? names->scale[STRENGTH] : 1.0;
        point->b *= names->scale[DENSITY] != 0.0 ? names->scale[DENSITY] : 1.0;
        point->b += names->polarisation ? FB_MU0 * point->h : 0.0;
        if (names->scale[STRENGTH] == 0.0 && point->h > 0.0 &&
            point->b > LIKELY_PERMEABILITY * FB_MU0 * point->h)
            return fb_fail(err, FB_BAD_INPUT,
                           "%s:%d: %g T at %g A/m is more than steel gives; name the columns and "
                           "their units in a header, such as \"H (kA/m), B (T)\"",
                           table->file, row->line, point->b, point->h);
    }
    return FB_OK;
}

fb_status fb_curve_table_parse(const char *text, const char *file, fb_arena *arena,
                               fb_curve_table *table, fb_error *err)
{
    *table = (fb_curve_table){.file = file};
    if (strlen(text) > (size_t)MOST_MEGABYTES << 20)
        return fb_fail(err, FB_BAD_INPUT,
                       "%s: this is too large; the limit for a B-H table is %d MB", file,
                       MOST_MEGABYTES);
    const char separator = find_separator(text);
    const char mark = find_mark(text, separator);
    header names = {.cell = {-1, -1}};
    int columns[AXES] = {0};
    for (int line = 1; *text; line++) {
        const bool comment = text[strspn(text, " \t")] == '#';
        cells row;
        text = split(text, separator, &row);
        for (int k = 0; mark && k < row.count; k++)
            if (is_doubtful(row.text[k]))
                row.value[k] = read_number(row.text[k], mark);
        if (table->count == 0 && (comment || row.numbers < 2)) {
            read_header(&row, &names);
            continue;
        }
        if (table->count == 0 && !choose_columns(&row, &names, columns))
            return fb_fail(err, FB_BAD_INPUT,
                           "%s:%d: there are %d numbers in the row; keep two, or name the columns "
                           "in a header, such as \"H (A/m), B (T)\"",
                           file, line, row.numbers);
        if (!comment && row.numbers > 0)
            FB_TRY(add_row(&row, columns, line, arena, table, err));
    }
    return convert(&names, table, err);
}

static int compare_rows(const void *first, const void *second)
{
    const fb_curve_row *a = first, *b = second;
    if (a->point.h != b->point.h)
        return a->point.h < b->point.h ? -1 : 1;
    return a->line - b->line;
}

fb_status fb_curve_table_tidy(fb_curve_table *table, fb_error *err)
{
    if (table->count > 0)
        qsort(table->rows, (size_t)table->count, sizeof *table->rows, compare_rows);
    fb_curve_point last = {0};
    int kept = 0;
    for (int k = 0; k < table->count; k++) {
        const fb_curve_row row = table->rows[k];
        if (row.point.h == last.h && row.point.b == last.b)
            continue;
        if (!(row.point.h > last.h && row.point.b > last.b))
            return fb_fail(
                err, FB_BAD_INPUT,
                "%s:%d: %g T at %g A/m follows %g T at %g A/m; give the initial "
                "magnetisation curve, on which B and H rise together from zero, and write "
                "numbers without thousands separators",
                table->file, row.line, row.point.b, row.point.h, last.b, last.h);
        if (row.point.b > HIGHEST_FLUX_DENSITY || row.point.b < FB_MU0 * row.point.h / 2.0)
            return fb_fail(err, FB_BAD_INPUT,
                           "%s:%d: no steel gives %g T at %g A/m; check the order of H and B, and "
                           "their units",
                           table->file, row.line, row.point.b, row.point.h);
        table->rows[kept++] = row;
        last = row.point;
    }
    table->count = kept;
    if (kept < 2)
        return fb_fail(err, FB_BAD_INPUT,
                       "%s: a B-H curve needs two points or more beside the origin, each a row "
                       "with H in A/m and B in T",
                       table->file);
    return FB_OK;
}
