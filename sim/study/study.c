#include "sim/study/study.h"

#include "base/keys.h"
#include "base/numbers.h"
#include "base/words.h"
#include "sim/study/design.h"
#include "sim/study/sections.h"

#include <string.h>

enum { VAST = 200000, MOST_EVALUATIONS = 100000000, RUNS_FOR_A_FRONT = 8 };

/* An equality holds within the first share. The second is what a solved key leaves of its aim. */
static const double EQUAL = 1e-3, SOLVED = 1e-4;

static const char *const METHODS[] = {"slsqp",  "cobyla", "powell", "pbil",
                                      "random", "isres",  "direct", NULL};
static const fb_strategy STRATEGIES[] = {
    {"slsqp", fb_slsqp, 1000, true},           {"cobyla", fb_cobyla, 2000, true},
    {"powell", fb_powell, 3000, true},         {"pbil", fb_pbil, 2000, false},
    {"random", fb_random_search, 1500, false}, {"isres", fb_isres, 1000, false},
    {"direct", fb_direct, 500, false}};

typedef struct study_def {
    const char *description;
    fb_node *scenario, *set, *unset, *vary, *solve, *derive;
    fb_node *minimise, *maximise, *minimize, *maximize, *weights, *subject_to;
    double margin;
    int method, evaluations, seed;
    bool phasors;
} study_def;

static const fb_key STUDY_KEYS[] = {
    {FB_KEY(study_def, description, FB_KEY_TEXT)},
    {FB_KEY(study_def, scenario, FB_KEY_NODE), .required = true},
    {FB_KEY(study_def, set, FB_KEY_NODE)}, /* this and the next have been carried out */
    {FB_KEY(study_def, unset, FB_KEY_NODE)},
    {FB_KEY(study_def, vary, FB_KEY_NODE), .required = true},
    {FB_KEY(study_def, solve, FB_KEY_NODE)},
    {FB_KEY(study_def, derive, FB_KEY_NODE)},
    {FB_KEY(study_def, minimise, FB_KEY_NODE)},
    {FB_KEY(study_def, maximise, FB_KEY_NODE)},
    {FB_KEY(study_def, minimize, FB_KEY_NODE)},
    {FB_KEY(study_def, maximize, FB_KEY_NODE)},
    {FB_KEY(study_def, weights, FB_KEY_NODE)},
    {FB_KEY(study_def, subject_to, FB_KEY_NODE)},
    {FB_QUANTITY(study_def, margin, FB_NUMBER, FB_NOT_NEGATIVE), .most = 0.5},
    {FB_KEY(study_def, method, FB_KEY_CHOICE), .choices = METHODS, .fallback = "powell"},
    {FB_KEY(study_def, evaluations, FB_KEY_COUNT), .least = 1, .most = MOST_EVALUATIONS},
    {FB_KEY(study_def, seed, FB_KEY_COUNT), .fallback = "1"},
    {FB_KEY(study_def, phasors, FB_KEY_FLAG), .fallback = "true"},
    {0},
};

/* The items of a list, or the one value that stands in its place. */
static const fb_node *next_item(const fb_node *list, const fb_node *item)
{
    if (!list || list->kind != FB_LIST)
        return item ? NULL : list;
    return item ? item->next : list->first;
}

static fb_status read_objectives(fb_study_reading *r, const fb_node *list, double sign,
                                 fb_error *err)
{
    fb_study *study = r->study;
    for (const fb_node *item = NULL; (item = next_item(list, item));) {
        if (item->kind != FB_SCALAR || study->objective_count == FB_MOST_OBJECTIVES)
            return fb_node_fail(item, err,
                                "name a figure, such as magnet_mass, or a list of up to %d",
                                FB_MOST_OBJECTIVES);
        fb_objective *read = &study->objectives[study->objective_count++];
        *read = (fb_objective){.text = item->text, .sign = sign, .weight = 1.0};
        FB_TRY(fb_read_study_formula(r, item, item->text, &read->formula, err));
        if (!fb_formula_takes(&read->formula, 0, study->width))
            return fb_node_fail(item, err, "this never changes; name a figure or a varied key");
        const fb_operand *alone = fb_formula_alone(&read->formula);
        read->has_own_column = !alone;
        read->column = alone ? alone->slot : study->width++;
        for (const fb_objective *other = study->objectives; other < read; other++)
            if (other->column == read->column)
                return fb_node_fail(item, err, "this is already an objective; keep one");
        if (!alone)
            study->headings[read->column] = (fb_heading){
                fb_arena_print(r->arena, "objective_%d", study->objective_count), .units = "1"};
    }
    return FB_OK;
}

static fb_status read_weights(fb_study *study, fb_node *weights, fb_error *err)
{
    if (weights && weights->kind != FB_MAP)
        return fb_node_fail(weights, err, "write objectives with weights, as in {efficiency: 2}");
    for (fb_node *entry = weights ? weights->first : NULL; entry; entry = entry->next) {
        int k = 0;
        while (k < study->objective_count && !fb_text_same(study->objectives[k].text, entry->key))
            k++;
        if (k == study->objective_count)
            return fb_node_fail(entry, err, "this is not one of the objectives");
        FB_TRY(
            fb_node_quantity(entry, FB_NUMBER, FB_NOT_NEGATIVE, &study->objectives[k].weight, err));
    }
    return FB_OK;
}

static bool is_held_by_solving(const fb_study *study, const fb_condition *condition)
{
    const fb_operand *alone = fb_formula_alone(&condition->left);
    for (int k = study->varied_count; alone && k < study->varied_count + study->solved_count; k++) {
        const fb_operand *aimed = fb_formula_alone(&study->keys[k].aim.left);
        if (aimed && aimed->slot == alone->slot && !study->keys[k].whole)
            return true;
    }
    return false;
}

/* Keys are exact, so only figures get a margin. */
static fb_status add_constraint(fb_study *study, const fb_node *node, fb_condition condition,
                                double margin, fb_error *err)
{
    const bool of_figures = fb_formula_takes(&condition.left, study->key_count, study->width) ||
                            fb_formula_takes(&condition.right, study->key_count, study->width);
    const int sense = condition.sense;
    condition.slack = sense == 0 ? EQUAL : is_held_by_solving(study, &condition) ? SOLVED : 0.0;
    condition.margin = of_figures && condition.slack == 0.0 ? margin : 0.0;
    const char *text = condition.text;
    for (condition.sense = -1; condition.sense <= 1; condition.sense += 2) {
        if (sense == -condition.sense)
            continue;
        if (sense == 0)
            condition.text = fb_arena_print(node->arena, "%s, not %s", text,
                                            condition.sense < 0 ? "less" : "more");
        if (study->constraint_count == FB_MOST_CONSTRAINTS)
            return fb_node_fail(node, err, "there are more than %d constraints",
                                FB_MOST_CONSTRAINTS);
        study->constraints[study->constraint_count++] = condition;
    }
    return FB_OK;
}

static fb_status read_constraints(fb_study_reading *r, const study_def *def, fb_error *err)
{
    /* What a finer mesh may change. A lumped machine has none. */
    const fb_node *kind = fb_tree_find(r->given, "machine.kind");
    const bool exact = kind && kind->text && fb_text_same(kind->text, "lumped");
    const double margin = fb_given_or(def->margin, exact ? 0.0 : 1e-3);
    for (const fb_node *item = NULL; (item = next_item(def->subject_to, item));) {
        fb_condition read[2];
        int count;
        FB_TRY(fb_read_conditions(r, item, read, &count, err));
        for (int k = 0; k < count; k++)
            FB_TRY(add_constraint(r->study, item, read[k], margin, err));
    }
    return FB_OK;
}

static fb_status read_dependents(fb_study_reading *r, fb_error *err)
{
    fb_study *study = r->study;
    const int first_derived = study->varied_count + study->solved_count;
    for (int k = study->key_count - 1; k >= study->varied_count; k--) {
        fb_study_key *key = &study->keys[k];
        r->figures_in_sight = k < first_derived;
        r->keys_in_sight = k < first_derived ? study->key_count : k;
        if (k >= first_derived) {
            const char *text = key->entry->kind == FB_SCALAR ? key->entry->text : "";
            FB_TRY(fb_read_study_formula(r, key->entry, text, &key->formula, err));
            continue;
        }
        fb_condition read[2];
        int count;
        FB_TRY(fb_read_conditions(r, key->entry, read, &count, err));
        if (count > 1)
            return fb_node_fail(key->entry, err, "give one aim, such as output_power = 300 kW");
        key->aim = read[0];
    }
    r->figures_in_sight = true;
    r->keys_in_sight = study->key_count;
    return FB_OK;
}

/* A figure that is named brings the analysis that it comes from. */
static fb_status add_analyses(const fb_study *study, fb_node *scenario, fb_error *err)
{
    for (fb_figure figure = 0; figure < FB_FIGURE_COUNT; figure++) {
        const char *name = study->named[figure] ? fb_analysis_behind(figure) : NULL;
        fb_node *list = fb_tree_find(scenario, "analyses");
        for (const fb_node *item = NULL; name && (item = next_item(list, item));)
            name = item->text && fb_text_same(item->text, name) ? NULL : name;
        if (!name)
            continue;
        const char *only = list && list->kind == FB_SCALAR ? list->text : NULL;
        if (!list || only)
            FB_TRY(fb_tree_set(scenario, "analyses", "[]", scenario->file, err));
        list = fb_tree_find(scenario, "analyses");
        for (int k = only ? 0 : 1; k < 2; k++) {
            fb_node *added = fb_tree_add(list, FB_SCALAR, NULL);
            FB_TRY(fb_arena_check(list->arena, err));
            added->text = k ? name : only;
        }
    }
    return FB_OK;
}

static bool has_word(const char *path, const char *word)
{
    while (*path && !fb_text_after(path, word))
        path++;
    return *path;
}

static const char *caution_for(const fb_study *study)
{
    if (!fb_tree_find(study->scenario, "machine.winding.resistance"))
        return NULL;
    for (int k = 0; k < study->key_count; k++) {
        const char *path = study->keys[k].path;
        if (fb_text_same(path, "machine.winding.resistance"))
            return NULL;
    }
    for (int k = 0; k < study->key_count; k++)
        if (fb_text_after(study->keys[k].path, "machine.winding.") ||
            (study->keys[k].of_machine && (has_word(study->keys[k].path, "_diameter") ||
                                           has_word(study->keys[k].path, "length"))))
            return "The machine states its resistance, which so does not follow the winding. To "
                   "let it, add 'unset: [machine.winding.resistance]' to the study.";
    return NULL;
}

static void choose_effort(const study_def *def, fb_study *study)
{
    study->strategy = &STRATEGIES[def->method];
    const bool in_runs = study->objective_count > 1 && study->strategy->method != fb_random_search;
    study->evaluations = def->evaluations
                             ? def->evaluations
                             : (long)study->strategy->evaluations * study->varied_count *
                                   (in_runs ? RUNS_FOR_A_FRONT : 1);
    study->vast = def->evaluations > VAST;
    study->seed = def->seed;
    study->phasors = def->phasors;
    fb_study_add_figure(study, FB_FIG_FIELD_SOLVES);
    for (fb_figure figure = 0; figure < FB_FIGURE_COUNT && !study->vast; figure++)
        fb_study_add_figure(study, figure);
}

fb_status fb_study_read(fb_node *root, fb_study *study, fb_error *err)
{
    study_def def;
    FB_TRY(fb_keys_read(root, STUDY_KEYS, &def, err));
    *study = (fb_study){.root = root, .scenario = def.scenario};
    for (fb_figure figure = 0; figure < FB_FIGURE_COUNT; figure++)
        study->column_of[figure] = FB_NO_COLUMN;
    fb_study_reading r = {study, root->arena, def.vary, def.solve, .derive = def.derive};
    FB_TRY(fb_read_study_keys(&r, err));
    FB_TRY(read_dependents(&r, err));
    const fb_node *const lists[] = {def.minimise, def.minimize, def.maximise, def.maximize};
    for (int k = 0; k < FB_COUNT(lists); k++)
        FB_TRY(read_objectives(&r, lists[k], k < 2 ? 1.0 : -1.0, err));
    if (study->objective_count == 0)
        return fb_node_fail(root, err,
                            "the key 'minimise' or 'maximise' is missing; name a figure, such as "
                            "magnet_mass");
    FB_TRY(read_weights(study, def.weights, err));
    FB_TRY(read_constraints(&r, &def, err));
    FB_TRY(add_analyses(study, def.scenario, err));
    choose_effort(&def, study);
    study->caution = caution_for(study);
    FB_TRY(fb_arena_check(root->arena, err));
    return fb_design_rehearse(study, err);
}
