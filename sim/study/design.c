#include "sim/study/design.h"

#include "base/numbers.h"
#include "base/words.h"
#include "models/catalogue.h"
#include "sim/measure/sizing.h"
#include "sim/phasor/phasor.h"

#include <stdio.h>
#include <string.h>

/* Enough for a search by differences, and few enough to read in a file. */
enum { FIGURES = 9 };

/* The value becomes what its text says, so that a design's file gives the very same design. */
static fb_status put(const fb_study_key *key, fb_node *root, double *value, fb_error *err)
{
    if (key->choices) {
        const long place = lround(fb_key_place_of(key, *value) * (key->levels - 1));
        return fb_tree_put(root, key->path, key->choices[place], err);
    }
    if (!isfinite(*value))
        return fb_node_fail(key->entry, err, "the formula has no finite value");
    const double number = key->whole ? round(*value) : (*value - key->offset) / key->scale;
    const fb_label digits =
        key->whole ? fb_number_exact(number) : fb_number_rounded(number, FIGURES);
    char *text = FB_NEW(root->arena, char, strlen(digits.text) + strlen(key->unit) + 2);
    FB_TRY(fb_arena_check(root->arena, err));
    stpcpy(stpcpy(stpcpy(text, digits.text), *key->unit ? " " : ""), key->unit);
    FB_TRY(fb_quantity_parse(text, key->dimension, value, err));
    const fb_node node = {.kind = FB_SCALAR,
                          .text = text,
                          .file = key->entry->file,
                          .line = key->entry->line,
                          .is_number = true,
                          .dimension = key->dimension,
                          .value = *value};
    return fb_tree_put(root, key->path, &node, err);
}

static fb_status make_tree(fb_design *design, fb_error *err)
{
    const fb_study *study = design->study;
    fb_arena_free(&design->arena);
    design->root = fb_tree_copy(study->scenario, &design->arena);
    FB_TRY(fb_arena_check(&design->arena, err));
    for (int k = 0; k < study->key_count; k++) {
        if (k >= study->varied_count + study->solved_count)
            design->row[k] = fb_formula_value(&study->keys[k].formula, design->row);
        FB_TRY(put(&study->keys[k], design->root, &design->row[k], err));
    }
    if (design->rigour == FB_IN_FULL)
        fb_tree_remove(fb_tree_find(design->root, "machine.model"));
    return FB_OK;
}

static fb_status make_machine(fb_design *design, fb_error *err)
{
    const fb_study *study = design->study;
    bool stands = design->machine && design->rigour != FB_IN_FULL;
    for (int k = 0; k < study->key_count; k++) {
        stands &= !study->keys[k].of_machine || design->built[k] == design->row[k];
        design->built[k] = design->row[k];
    }
    if (stands)
        return FB_OK;
    fb_machine_free(design->machine);
    return fb_machine_build(fb_tree_find(design->root, "machine"), &design->machine, err);
}

static void fill_row(fb_design *design)
{
    const fb_study *study = design->study;
    design->summary.figure[FB_FIG_FIELD_SOLVES] = design->field_solves;
    for (fb_figure figure = 0; figure < FB_FIGURE_COUNT; figure++)
        if (study->column_of[figure] != FB_NO_COLUMN)
            design->row[study->column_of[figure]] = design->summary.figure[figure];
    for (int k = 0; k < study->objective_count; k++)
        if (study->objectives[k].has_own_column)
            design->row[study->objectives[k].column] =
                fb_formula_value(&study->objectives[k].formula, design->row);
}

static bool may_drop(const fb_design *design)
{
    return design->rigour == FB_IN_PASSING && design->study->vast &&
           design->study->strategy->method == fb_random_search;
}

/* `keys_too` once the solved keys have their values. */
static bool misses_a_constraint(const fb_design *design, bool keys_too)
{
    const fb_study *study = design->study;
    for (int k = 0; k < study->constraint_count; k++) {
        const fb_condition *each = &study->constraints[k];
        const bool unsettled =
            !keys_too && (fb_formula_takes(&each->left, study->varied_count, study->key_count) ||
                          fb_formula_takes(&each->right, study->varied_count, study->key_count));
        if (!unsettled && fb_condition_excess(each, design->row) > 0.0)
            return true;
    }
    return false;
}

static bool solves_the_machine(const fb_study *study)
{
    for (int k = study->varied_count; k < study->key_count; k++) {
        const fb_study_key *key = &study->keys[k];
        const int end = study->varied_count + study->solved_count;
        if (key->of_machine && (k < end || fb_formula_takes(&key->formula, study->varied_count, k)))
            return study->solved_count > 0;
    }
    return false;
}

static fb_status simulate(fb_design *design, fb_error *err)
{
    fb_scenario scenario = design->scenario;
    if (!design->with_analyses) {
        memset(scenario.analyses, 0, sizeof scenario.analyses);
        scenario.has_analyses = false;
    }
    design->by_phasors =
        design->study->phasors && design->rigour != FB_IN_FULL && !fb_phasor_obstacle(&scenario);
    if (design->by_phasors) {
        const bool *wanted = design->rigour == FB_IN_PASSING ? design->study->named : NULL;
        return fb_run_phasors(&scenario, wanted, design->observer, &design->summary, err);
    }
    /* A solved key moves in uneven steps, so only the latest state is a guide. */
    design->trail->count = design->trail->count > 0;
    return fb_run_point(&scenario, design->trail, design->observer, &design->summary, err);
}

static fb_status run_as_read(fb_design *design, fb_error *err)
{
    FB_TRY(simulate(design, err));
    design->field_solves += fb_max(design->summary.figure[FB_FIG_FIELD_SOLVES], 0.0);
    fill_row(design);
    return FB_OK;
}

fb_status fb_design_run(fb_design *design, fb_error *err)
{
    const bool first = !design->machine;
    FB_TRY(make_tree(design, err));
    FB_TRY(make_machine(design, err));
    FB_TRY(fb_scenario_read(design->root, design->machine, &design->scenario, err));
    design->with_analyses |= design->scenario.analyses[FB_THERMAL];
    if (first && may_drop(design) && !solves_the_machine(design->study)) {
        design->summary = fb_summary_empty();
        fb_add_build_figures(&design->scenario, &design->summary);
        fill_row(design);
        design->dropped = misses_a_constraint(design, design->study->solved_count == 0);
    }
    return design->dropped ? FB_OK : run_as_read(design, err);
}

static bool aims_need_analyses(const fb_study *study)
{
    for (fb_figure figure = 0; figure < FB_FIGURE_COUNT; figure++) {
        const int column = study->column_of[figure];
        for (int k = 0; study->named[figure] && k < study->solved_count; k++) {
            const fb_condition *aim = &study->keys[study->varied_count + k].aim;
            if (fb_analysis_behind(figure) && (fb_formula_takes(&aim->left, column, column + 1) ||
                                               fb_formula_takes(&aim->right, column, column + 1)))
                return true;
        }
    }
    return false;
}

static fb_status check_figures(const fb_design *design, fb_error *err)
{
    const fb_study *study = design->study;
    for (fb_figure figure = 0; figure < FB_FIGURE_COUNT; figure++)
        if (study->named[figure] && isnan(design->summary.figure[figure]))
            return fb_fail(err, FB_UNMET, "the figure '%s' does not apply",
                           fb_figure_name_of(figure).key);
    for (int k = 0; k < study->objective_count; k++)
        if (!isfinite(design->row[study->objectives[k].column]))
            return fb_fail(err, FB_FAILED, "'%s' has no finite value", study->objectives[k].text);
    for (int k = 0; k < study->constraint_count; k++)
        if (!isfinite(fb_condition_excess(&study->constraints[k], design->row)))
            return fb_fail(err, FB_FAILED, "'%s' has no finite value", study->constraints[k].text);
    return FB_OK;
}

/* The analyses wait until the keys are solved, unless those depend on them. */
static fb_status evaluate(fb_design *design, fb_error *err)
{
    const fb_study *study = design->study;
    design->with_analyses = study->solved_count > 0 ? aims_need_analyses(study) : !may_drop(design);
    FB_TRY(fb_design_solve(design, err));
    if (!design->dropped && design->scenario.has_analyses && !design->with_analyses) {
        design->dropped = may_drop(design) && misses_a_constraint(design, true);
        design->with_analyses = true;
        if (!design->dropped)
            FB_TRY(run_as_read(design, err));
    }
    return design->dropped ? FB_OK : check_figures(design, err);
}

fb_status fb_design_evaluate(fb_design *design, fb_error *err)
{
    fb_trail trail;
    trail.count = trail.elements = trail.states = 0;
    design->trail = &trail;
    const fb_status status = evaluate(design, err);
    design->trail = NULL;
    return status;
}

void fb_design_release(fb_design *design)
{
    fb_machine_free(design->machine);
    design->machine = NULL;
    fb_arena_free(&design->arena);
}

static void keep_note(void *context, const char *text)
{
    fb_error *kept = context;
    const size_t used = strlen(kept->message);
    if (!strstr(kept->message, text))
        snprintf(kept->message + used, sizeof kept->message - used, " %s", text);
}

fb_status fb_design_rehearse(fb_study *study, fb_error *err)
{
    double row[FB_MOST_STUDY_COLUMNS];
    for (int k = 0; k < study->varied_count; k++) {
        const fb_study_key *key = &study->keys[k];
        row[k] = fb_key_value_at(key, fb_key_first_place(key));
    }
    fb_error cause, notes = {""};
    const fb_observer observer = {.context = &notes, .note = keep_note};
    fb_design design = {study, FB_THOROUGHLY, &observer, .row = row};
    const fb_status status = fb_design_evaluate(&design, &cause);
    const fb_node *model = fb_tree_find(study->scenario, "machine.model");
    study->approximate =
        design.by_phasors || (model && model->text && fb_text_same(model->text, "analytic"));
    for (int k = 0; k < study->solved_count && status == FB_OK; k++)
        study->keys[study->varied_count + k].slope = design.slopes[k];
    fb_design_release(&design);
    if (status == FB_UNMET)
        return fb_fail(err, FB_BAD_INPUT, "%s: %s to this scenario; name another.%s",
                       study->root->file, cause.message, notes.message);
    return FB_OK;
}
