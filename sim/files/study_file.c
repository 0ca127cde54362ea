#include "sim/files/study_file.h"

#include "base/numbers.h"
#include "sim/files/points.h"

enum { MOST_CELLS = FB_MOST_STUDY_COLUMNS + 3 };

/* A table whose rows are arrays of cells. It remembers a failure, as the file does. */
typedef struct sheet {
    fb_h5 *h5;
    fb_arena *arena;
    fb_column columns[MOST_CELLS];
    int count;
    fb_h5_table *table;
    fb_status status;
    fb_error *err;
} sheet;

#define NUMBER(value) ((fb_cell){.number = (value)})
#define TEXT(value) ((fb_cell){.text = (value)})
#define FLAG(value) ((fb_cell){.flag = (value)})

static void add_column(sheet *to, const char *name, fb_cell_type type, const char *units)
{
    to->columns[to->count] = (fb_column){name, to->count * sizeof(fb_cell), type, 1, units};
    to->count++;
}

static void add_design_columns(sheet *to, const fb_study *study)
{
    fb_columns_for_headings(study->headings, study->width, to->columns);
    to->count = study->width;
}

static void open_table(sheet *to, const char *group)
{
    if (to->status == FB_OK)
        to->status = fb_h5_table_create(to->h5, group, to->columns, to->count, to->arena,
                                        &to->table, to->err);
}

static void add_row(sheet *to, const fb_cell *cells)
{
    if (to->status == FB_OK)
        to->status = fb_h5_table_append(to->table, cells, to->err);
}

/* `more` fills the columns that follow the design's. */
static void add_design(sheet *to, const fb_study *study, const double *row, const fb_cell *more)
{
    fb_cell cells[MOST_CELLS];
    fb_cells_from_row(study->headings, study->width, row, cells);
    for (int k = study->width; k < to->count; k++)
        cells[k] = more[k - study->width];
    add_row(to, cells);
}

static void close_table(sheet *to)
{
    fb_h5_table_close(to->table);
    to->table = NULL;
    to->count = 0;
}

static void put_points(sheet *to, const fb_study *study, fb_journal *journal)
{
    add_design_columns(to, study);
    add_column(to, "violation", FB_CELL_DOUBLE, "1");
    add_column(to, "feasible", FB_CELL_FLAG, "1");
    add_column(to, "error", FB_CELL_TEXT, NULL);
    open_table(to, "points");
    for (fb_journal_entry entry; to->status == FB_OK && fb_journal_next(journal, &entry);) {
        const double violation = entry.cause ? NAN : fb_violation(study, entry.row, 0.0, NULL);
        add_design(to, study, entry.row,
                   (fb_cell[]){NUMBER(violation), FLAG(violation == 0.0),
                               TEXT(entry.cause ? entry.cause : "")});
    }
    close_table(to);
}

static void put_objectives(sheet *to, const fb_study *study)
{
    add_column(to, "text", FB_CELL_TEXT, NULL);
    add_column(to, "column", FB_CELL_TEXT, NULL);
    add_column(to, "maximised", FB_CELL_FLAG, "1");
    open_table(to, "study/objectives");
    for (const fb_objective *each = study->objectives;
         each < study->objectives + study->objective_count; each++)
        add_row(to, (fb_cell[]){TEXT(each->text), TEXT(study->headings[each->column].name),
                                FLAG(each->sign < 0.0)});
    close_table(to);
}

static void put_convergence(sheet *to, const fb_record *record)
{
    const fb_study *study = record->study;
    add_column(to, "evaluation", FB_CELL_DOUBLE, "1");
    add_column(to, "violation", FB_CELL_DOUBLE, "1");
    for (int k = 0; k < study->objective_count; k++) {
        const fb_heading *heading = &study->headings[study->objectives[k].column];
        add_column(to, heading->name, FB_CELL_DOUBLE, heading->units);
    }
    open_table(to, "study/convergence");
    for (const fb_milestone *each = record->milestones;
         each < record->milestones + record->milestone_count; each++) {
        fb_cell cells[FB_MOST_OBJECTIVES + 2] = {NUMBER(each->evaluation), NUMBER(each->violation)};
        for (int k = 0; k < study->objective_count; k++)
            cells[k + 2] = NUMBER(each->best[k]);
        add_row(to, cells);
    }
    close_table(to);
}

static void put_causes(sheet *to, const fb_record *record)
{
    add_column(to, "example", FB_CELL_TEXT, NULL);
    add_column(to, "count", FB_CELL_DOUBLE, "1");
    open_table(to, "study/causes");
    for (const fb_cause *each = record->causes; each < record->causes + record->cause_count; each++)
        add_row(to, (fb_cell[]){TEXT(each->example), NUMBER((double)each->count)});
    close_table(to);
}

static void put_count(fb_h5 *h5, const char *name, long count)
{
    fb_h5_scalar(h5, name, H5T_NATIVE_LONG, &count, "1");
}

fb_status fb_result_put_search(fb_result *result, const fb_rounds *rounds, fb_arena *arena,
                               fb_error *err)
{
    const fb_record *record = &rounds->record;
    const fb_study *study = record->study;
    sheet to = {fb_result_h5(result), arena, .err = err};
    char *yaml;
    FB_TRY(fb_tree_write(study->root, arena, &yaml, err));
    fb_h5_group(to.h5, "study");
    fb_h5_scalar(to.h5, "study/input", to.h5->text, &yaml, NULL);
    fb_h5_scalar(to.h5, "study/method", to.h5->text, &study->strategy->name, NULL);
    put_count(to.h5, "study/evaluations", record->evaluations);
    put_count(to.h5, "study/feasible", record->feasible);
    put_objectives(&to, study);
    put_convergence(&to, record);
    put_causes(&to, record);
    FB_TRY(fb_journal_rewind(rounds->journal, err));
    put_points(&to, study, rounds->journal);
    return to.status;
}

static void put_keys(sheet *to, const fb_study *study)
{
    add_column(to, "path", FB_CELL_TEXT, NULL);
    add_column(to, "role", FB_CELL_TEXT, NULL);
    add_column(to, "least", FB_CELL_DOUBLE, NULL);
    add_column(to, "most", FB_CELL_DOUBLE, NULL);
    open_table(to, "study/keys");
    for (int k = 0; k < study->key_count; k++) {
        const fb_study_key *key = &study->keys[k];
        const bool ranged = k < study->varied_count && !key->choices;
        add_row(to,
                (fb_cell[]){TEXT(key->path), TEXT(key->entry->parent->key),
                            NUMBER(ranged ? key->least : NAN), NUMBER(ranged ? key->most : NAN)});
    }
    close_table(to);
}

static void put_constraints(sheet *to, const fb_record *record, const fb_check *winner)
{
    const double *row = winner->full;
    const fb_study *study = record->study;
    add_column(to, "text", FB_CELL_TEXT, NULL);
    add_column(to, "value", FB_CELL_DOUBLE, NULL);
    add_column(to, "unit", FB_CELL_TEXT, NULL);
    add_column(to, "excess", FB_CELL_DOUBLE, "1");
    add_column(to, "state", FB_CELL_TEXT, NULL);
    add_column(to, "missed_by", FB_CELL_DOUBLE, "1");
    add_column(to, "limit", FB_CELL_DOUBLE, NULL);
    add_column(to, "value_as_searched", FB_CELL_DOUBLE, NULL);
    add_column(to, "excess_as_searched", FB_CELL_DOUBLE, "1");
    open_table(to, "study/constraints");
    for (int k = 0; k < study->constraint_count; k++) {
        const fb_condition *each = &study->constraints[k];
        add_row(to, (fb_cell[]){TEXT(each->text), NUMBER(fb_formula_value(&each->left, row)),
                                TEXT(fb_dimension_unit(each->dimension)),
                                NUMBER(fb_condition_excess(each, row)),
                                TEXT(fb_hold_name(fb_hold_of(each, row))),
                                NUMBER((double)record->missed[k]),
                                NUMBER(fb_formula_value(&each->right, row)),
                                NUMBER(fb_formula_value(&each->left, winner->searched)),
                                NUMBER(fb_condition_excess(each, winner->searched))});
    }
    close_table(to);
}

static void put_checks(sheet *to, const fb_optimum *optimum, bool in_full)
{
    const fb_study *study = optimum->record->study;
    add_design_columns(to, study);
    add_column(to, "feasible", FB_CELL_FLAG, "1");
    add_column(to, "winner", FB_CELL_FLAG, "1");
    open_table(to, in_full ? "best" : "best_as_searched");
    for (int k = 0; k < optimum->check_count; k++) {
        const double *row = in_full ? optimum->checks[k].full : optimum->checks[k].searched;
        add_design(to, study, row,
                   (fb_cell[]){FLAG(fb_violation(study, row, 0.0, NULL) == 0.0),
                               FLAG(k == optimum->winner)});
    }
    close_table(to);
}

static void put_front(sheet *to, const fb_front *front)
{
    add_design_columns(to, front->study);
    add_column(to, "score", FB_CELL_DOUBLE, "1");
    open_table(to, "front");
    for (int k = 0; k < front->count; k++) {
        const double *row = fb_front_row(front, k);
        add_design(to, front->study, row, &NUMBER(row[front->study->width]));
    }
    close_table(to);
}

fb_status fb_result_put_optimum(fb_result *result, const fb_optimum *optimum, fb_arena *arena,
                                fb_error *err)
{
    const fb_record *record = optimum->record;
    sheet to = {fb_result_h5(result), arena, .err = err};
    put_keys(&to, record->study);
    put_constraints(&to, record, &optimum->checks[optimum->winner]);
    put_checks(&to, optimum, true);
    if (record->study->approximate)
        put_checks(&to, optimum, false);
    if (record->study->objective_count > 1)
        put_front(&to, &record->front);
    return to.status;
}
