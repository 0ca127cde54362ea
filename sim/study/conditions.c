/* Formulas of a study's keys and figures, and comparisons between them. */
#include "base/numbers.h"
#include "base/words.h"
#include "sim/study/sections.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_WORD = 96, UNKNOWN = -1 };

/* What the operands of one formula have told. */
typedef struct side {
    fb_study_reading *reading;
    int dimension;   /* of its last operand, or UNKNOWN for a bare number */
    fb_operand last; /* that operand */
    bool negative;   /* it is one quantity below zero, whose sign has been passed over */
} side;

typedef struct dialect_state {
    side *side;
} dialect_state;

int fb_study_add_figure(fb_study *study, fb_figure figure)
{
    const fb_figure_name name = fb_figure_name_of(figure);
    for (int k = 0; k < study->key_count; k++)
        if (fb_text_same(study->keys[k].path, name.key))
            return k;
    if (study->column_of[figure] != FB_NO_COLUMN)
        return study->column_of[figure];
    const char *units = fb_units_for(name.units, study->linear);
    char one[LONGEST_WORD];
    snprintf(one, sizeof one, "1 %s", units);
    const int dimension = fb_quantity_dimension(one);
    study->headings[study->width] = (fb_heading){
        .name = name.key, .units = units, .dimension = (fb_dimension)fb_max(dimension, FB_NUMBER)};
    return study->column_of[figure] = study->width++;
}

/* Figures in degrees, of angle or of temperature, are brought to SI. */
static fb_operand column_operand(side *of, int column)
{
    const fb_heading *heading = &of->reading->study->headings[column];
    of->dimension = (int)heading->dimension;
    return (fb_operand){column, strcmp(heading->units, "deg") == 0 ? FB_DEGREE : 1.0,
                        strcmp(heading->units, "degC") == 0 ? FB_ICE_POINT : 0.0};
}

static fb_status refuse_name(const fb_study *study, const char *name, fb_error *err)
{
    const char *names[FB_FIGURE_COUNT + FB_MOST_STUDY_KEYS];
    int count = 0;
    for (fb_figure figure = 0; figure < FB_FIGURE_COUNT; figure++)
        names[count++] = fb_figure_name_of(figure).key;
    for (int k = 0; k < study->key_count; k++)
        names[count++] = study->keys[k].path;
    const int nearest = fb_text_nearest(name, names, count);
    if (nearest >= 0)
        return fb_fail(err, FB_BAD_INPUT, "there is no figure or key '%s'; did you mean '%s'?",
                       name, names[nearest]);
    return fb_fail(err, FB_BAD_INPUT,
                   "'%s' is neither a figure nor a number of the scenario; 'fluxbridge run "
                   "rectifier --json' shows the figures",
                   name);
}

static fb_status look_up(side *of, const char *name, fb_operand *operand, fb_error *err)
{
    const fb_study_reading *r = of->reading;
    fb_study *study = r->study;
    for (int k = 0; k < study->key_count; k++) {
        if (!fb_text_same(study->keys[k].path, name))
            continue;
        if (k >= r->keys_in_sight)
            return fb_fail(err, FB_BAD_INPUT, "'%s' is not derived yet; put it first", name);
        if (study->headings[k].labels)
            return fb_fail(err, FB_BAD_INPUT, "'%s' is a word, not a number", name);
        *operand = column_operand(of, k);
        return FB_OK;
    }
    const char *meant = study->linear && fb_text_same(name, "force") ? "torque" : name;
    const fb_node *fixed = fb_tree_find(r->given, name);
    for (fb_figure figure = 0; figure < FB_FIGURE_COUNT; figure++) {
        if (!fb_text_same(fb_figure_name_of(figure).key, meant) || (fixed && !r->figures_in_sight))
            continue;
        if (!r->figures_in_sight)
            return fb_fail(err, FB_BAD_INPUT,
                           "the figure '%s' is known only after the run; use 'solve'", name);
        study->named[figure] = true;
        *operand = column_operand(of, fb_study_add_figure(study, figure));
        return FB_OK;
    }
    const bool known = fixed && fixed->is_number;
    of->dimension = known ? (int)fixed->dimension : UNKNOWN;
    operand->offset = known ? fixed->value : FB_PI;
    return known || fb_text_same(name, "pi") ? FB_OK : refuse_name(study, name, err);
}

/* The longest start of `text` that is a number with a unit; 0 if there is none. */
static size_t quantity_length(const char *text, size_t digits, char word[LONGEST_WORD])
{
    size_t length = digits + strcspn(text + digits, "+-*()");
    for (length = length < LONGEST_WORD ? length : LONGEST_WORD - 1; length > digits; length--) {
        snprintf(word, LONGEST_WORD, "%.*s", (int)length, text);
        if (strchr(" /^+-*()", text[length]) && text[length - 1] != ' ' &&
            fb_quantity_dimension(word) >= 0)
            return length;
    }
    return 0;
}

static fb_status read_number(side *of, const char **at, size_t digits, fb_operand *operand,
                             fb_error *err)
{
    char word[LONGEST_WORD];
    if ((*at)[digits] == ',')
        digits += 1 + strspn(*at + digits + 1, "0123456789");
    size_t length = quantity_length(*at, digits, word);
    of->dimension = length ? fb_quantity_dimension(word) : UNKNOWN;
    if (!length) {
        length = digits + strcspn(*at + digits, "+-*/^()");
        snprintf(word, sizeof word, "%.*s", (int)length, *at);
    }
    char whole[LONGEST_WORD + 1];
    snprintf(whole, sizeof whole, "%s%s", of->negative ? "-" : "", word);
    *at += length;
    if (fb_quantity_parse(whole, (fb_dimension)fb_max(of->dimension, FB_NUMBER), &operand->offset,
                          err) == FB_OK)
        return FB_OK;
    return strchr(word, ',') ? FB_BAD_INPUT
                             : fb_fail(err, FB_BAD_INPUT,
                                       "the unit of '%s' is not known; write one such as 150 kW, "
                                       "or the bare number in SI",
                                       word);
}

static fb_status read_operand(const void *context, const char **at, int depth, fb_operand *operand,
                              fb_error *err)
{
    (void)depth;
    side *of = ((const dialect_state *)context)->side;
    double unused;
    const size_t digits = fb_number_scan(*at, &unused);
    const size_t letters =
        strspn(*at, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.");
    if (digits > 0) {
        FB_TRY(read_number(of, at, digits, operand, err));
    } else if (letters > 0) {
        char name[LONGEST_WORD];
        snprintf(name, sizeof name, "%.*s", (int)letters, *at);
        *at += letters;
        FB_TRY(look_up(of, name, operand, err));
    }
    of->last = *operand;
    return FB_OK;
}

static fb_status read_side(side *of, const fb_node *node, const char *text, fb_formula *formula,
                           fb_error *err)
{
    const fb_dialect dialect = {&(dialect_state){of}, read_operand,
                                "a figure, a quantity or a formula, such as 2 * copper_loss"};
    char *plain = fb_arena_text(of->reading->arena, text);
    FB_TRY(fb_arena_check(of->reading->arena, err));
    fb_text_plain_marks(plain);
    /* -20 degC is not the opposite of 20 degC. */
    double unused;
    of->negative = *plain == '-' && (fb_quantity_dimension(plain) >= 0 ||
                                     fb_quantity_parse(plain, FB_NUMBER, &unused, err) == FB_OK);
    if (fb_formula_read(plain + of->negative, &dialect, 0, of->reading->arena, formula, err) !=
        FB_OK)
        return fb_node_blame(node, err);
    of->dimension = fb_formula_alone(formula) ? of->dimension : UNKNOWN;
    return FB_OK;
}

fb_status fb_read_study_formula(fb_study_reading *reading, const fb_node *node, const char *text,
                                fb_formula *formula, fb_error *err)
{
    return read_side(&(side){.reading = reading}, node, text, formula, err);
}

static const struct relation {
    const char *sign;
    int sense;
} RELATIONS[] = {{"<=", 1},  {"=<", 1}, {"≤", 1},  {"<", 1},  {">=", -1},
                 {"=>", -1}, {"≥", -1}, {">", -1}, {"==", 0}, {"=", 0}};

/* Ends `text` at its first sign of comparison, and gives what follows; NULL if it has none. */
static char *cut_at_relation(char *text, int *sense)
{
    for (; *text; text++)
        for (int k = 0; k < FB_COUNT(RELATIONS); k++)
            if (fb_text_after(text, RELATIONS[k].sign)) {
                *sense = RELATIONS[k].sense;
                *text = '\0';
                return text + strlen(RELATIONS[k].sign);
            }
    return NULL;
}

/* A bare number beside a name is in that name's units. A quantity is read as of its kind. */
static fb_status fit(const side *name, const fb_node *node, const char *text, side *number,
                     fb_formula *formula, fb_error *err)
{
    if (name->dimension == UNKNOWN || name->last.scale == 0.0 || !fb_formula_alone(formula))
        return FB_OK;
    const fb_dimension dimension = (fb_dimension)name->dimension;
    double value = number->last.offset * name->last.scale + name->last.offset;
    if (number->last.scale != 0.0 || !(number->negative || fb_is_digit(text[strspn(text, " \t.")])))
        return number->dimension == UNKNOWN || number->dimension == name->dimension
                   ? FB_OK
                   : fb_node_fail(node, err, "the two sides are not quantities of one kind");
    const bool bare_will_do = number->dimension == UNKNOWN && dimension != FB_ROTARY_SPEED;
    if (!bare_will_do && fb_quantity_parse(text, dimension, &value, err) != FB_OK)
        return fb_node_blame(node, err);
    return read_side(number, node, fb_number_exact(value).text, formula, err);
}

static fb_status read_comparison(fb_study_reading *r, const fb_node *node, const char *left,
                                 const char *right, fb_condition *read, fb_error *err)
{
    side first = {.reading = r}, second = {.reading = r};
    FB_TRY(read_side(&first, node, left, &read->left, err));
    FB_TRY(read_side(&second, node, right, &read->right, err));
    read->dimension = (fb_dimension)fb_max(
        first.dimension != UNKNOWN && first.last.scale != 0.0 ? first.dimension : second.dimension,
        FB_NUMBER);
    FB_TRY(fit(&first, node, right, &second, &read->right, err));
    FB_TRY(fit(&second, node, left, &first, &read->left, err));
    if (fb_formula_takes(&read->left, 0, FB_MOST_STUDY_COLUMNS))
        return FB_OK;
    if (!fb_formula_takes(&read->right, 0, FB_MOST_STUDY_COLUMNS))
        return fb_node_fail(node, err, "nothing in this changes; name a figure or a varied key");
    *read =
        (fb_condition){read->text, read->right, read->left, read->dimension, .sense = -read->sense};
    return FB_OK;
}

static const char *trimmed(char *text)
{
    for (size_t length = strlen(text); length > 0 && text[length - 1] == ' '; length--)
        text[length - 1] = '\0';
    return text + strspn(text, " ");
}

fb_status fb_read_conditions(fb_study_reading *reading, const fb_node *node,
                             fb_condition conditions[2], int *count, fb_error *err)
{
    char *left = fb_arena_print(reading->arena, "%s", node->kind == FB_SCALAR ? node->text : "");
    FB_TRY(fb_arena_check(reading->arena, err));
    int senses[3] = {0};
    char *sides[4] = {left};
    for (*count = 0; *count < 3; ++*count)
        if (!(sides[*count + 1] = cut_at_relation(sides[*count], &senses[*count])))
            break;
    if (*count == 0 || *count == 3)
        return fb_node_fail(node, err, "write one comparison, such as output_power >= 150 kW");
    for (int k = 0; k < *count; k++) {
        const char *first = trimmed(sides[k]), *second = trimmed(sides[k + 1]);
        const char *sign = senses[k] > 0 ? "<=" : senses[k] < 0 ? ">=" : "=";
        conditions[k] = (fb_condition){
            fb_arena_print(reading->arena, "%s %s %s", first, sign, second), .sense = senses[k]};
        FB_TRY(read_comparison(reading, node, first, second, &conditions[k], err));
    }
    return fb_arena_check(reading->arena, err);
}

double fb_condition_excess(const fb_condition *condition, const double *row)
{
    const double value = fb_formula_value(&condition->left, row);
    const double limit = fb_formula_value(&condition->right, row);
    return condition->sense * (value - limit) / (limit != 0.0 ? fabs(limit) : 1.0) -
           condition->slack;
}
