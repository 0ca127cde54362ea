#include "tools/cli/print/optimum.h"

#include "base/numbers.h"
#include "tools/cli/print/figures.h"

#include <stdio.h>
#include <string.h>

enum { VALUE_WIDTH = 14, SHOWN_MEMBERS = 10, SHOWN_CAUSES = 5 };

static fb_label label_of(const fb_heading *heading, double value)
{
    fb_label label = {"-"};
    if (heading->labels)
        snprintf(label.text, sizeof label.text, "%s", heading->labels[(int)value]);
    else if (strcmp(heading->units, "deg") == 0)
        label = fb_quantity_label(value * FB_DEGREE, FB_ANGLE);
    else if (strcmp(heading->units, "degC") == 0)
        label = fb_quantity_label(value + FB_ICE_POINT, FB_TEMPERATURE);
    else if (isfinite(value))
        label = fb_quantity_label(value, heading->dimension);
    return label;
}

static int title_width(const fb_study *study)
{
    size_t width = 0;
    for (int k = 0; k < study->key_count + study->objective_count + study->constraint_count; k++) {
        const int past_keys = k - study->key_count, past_all = past_keys - study->objective_count;
        const size_t own = strlen(past_keys < 0  ? study->keys[k].path
                                  : past_all < 0 ? study->objectives[past_keys].text
                                                 : study->constraints[past_all].text);
        width = own > width ? own : width;
    }
    return (int)width;
}

static void print_keys(const fb_study *study, const double *row, int width)
{
    for (int k = 0; k < study->key_count; k++) {
        const fb_study_key *key = &study->keys[k];
        printf("  %-*s", width, key->path);
        print_cell(label_of(&study->headings[k], row[k]).text, VALUE_WIDTH);
        const double place = k < study->varied_count ? fb_key_place_of(key, row[k]) : 0.5;
        if (k >= study->varied_count)
            fputs(k < study->varied_count + study->solved_count ? "  solved" : "  derived", stdout);
        else if (!key->choices && fabs(place - 0.5) > 0.499)
            fputs(place < 0.5 ? "  at its least" : "  at its most", stdout);
        putchar('\n');
    }
}

static void print_aims(const fb_study *study, const fb_check *check, int width)
{
    putchar('\n');
    if (study->approximate)
        printf("  %-*s  %*s  %*s\n", width, "", VALUE_WIDTH, "in full", VALUE_WIDTH, "as searched");
    for (const fb_objective *each = study->objectives;
         each < study->objectives + study->objective_count; each++) {
        const fb_heading *heading = &study->headings[each->column];
        printf("  %-*s", width, each->text);
        print_cell(label_of(heading, check->full[each->column]).text, VALUE_WIDTH);
        if (study->approximate)
            print_cell(label_of(heading, check->searched[each->column]).text, VALUE_WIDTH);
        puts(each->sign > 0.0 ? "  minimised" : "  maximised");
    }
    for (const fb_condition *each = study->constraints;
         each < study->constraints + study->constraint_count; each++) {
        printf("  %-*s", width, each->text);
        for (int k = 0; k <= study->approximate; k++) {
            const double value = fb_formula_value(&each->left, k ? check->searched : check->full);
            print_cell(fb_quantity_label(value, each->dimension).text, VALUE_WIDTH);
        }
        const fb_hold hold = fb_hold_of(each, check->full);
        if (hold == FB_MISSED)
            printf("  missed by %.3g %%", 100 * fb_condition_excess(each, check->full));
        puts(hold == FB_ACTIVE ? "  active" : "");
    }
}

static void print_front(const fb_front *front)
{
    const fb_study *study = front->study;
    const int shown = front->count < SHOWN_MEMBERS ? front->count : SHOWN_MEMBERS;
    printf("\nThe front has %d designs. The best %d by their score:\n", front->count, shown);
    for (int member = -1; member < shown; member++) {
        const double *row = fb_front_row(front, member < 0 ? 0 : member);
        printf(member < 0 ? "   score" : "  %6.3f", row[study->width]);
        for (const fb_objective *each = study->objectives;
             each < study->objectives + study->objective_count; each++) {
            const fb_label value = label_of(&study->headings[each->column], row[each->column]);
            print_cell(member < 0 ? each->text : value.text,
                       (int)fb_max((double)strlen(each->text), VALUE_WIDTH));
        }
        putchar('\n');
    }
}

static void print_effort(const fb_record *record, double seconds)
{
    printf("\n%ld designs by %s in %.3g s; %ld were feasible", record->evaluations,
           record->study->strategy->name, seconds, record->feasible);
    if (record->impossible > 0)
        printf(", and %ld impossible:", record->impossible);
    putchar('\n');
    for (int k = 0; k < record->cause_count && k < SHOWN_CAUSES; k++)
        printf("  %7ld like this: %s\n", record->causes[k].count, record->causes[k].example);
}

void print_optimum(const fb_optimum *optimum, double seconds)
{
    const fb_record *record = optimum->record;
    const fb_study *study = record->study;
    if (optimum->found) {
        const fb_check *winner = &optimum->checks[optimum->winner];
        puts(optimum->feasible ? "The best design:" : "No design is feasible. The nearest:");
        print_keys(study, winner->full, title_width(study));
        print_aims(study, winner, title_width(study));
        putchar('\n');
        print_summary(&optimum->design.summary);
    }
    if (record->front.count > 0)
        print_front(&record->front);
    print_effort(record, seconds);
}

static void json_columns(json *out, const fb_study *study, int count, const double *row)
{
    for (int k = 0; k < count; k++) {
        const fb_heading *heading = &study->headings[k];
        if (heading->labels)
            json_text(out, heading->name, heading->labels[(int)row[k]]);
        else
            json_number(out, heading->name, row[k]);
    }
}

static void json_constraints(json *out, const fb_study *study, const double *row)
{
    json_open(out, "constraints", '[');
    for (const fb_condition *each = study->constraints;
         each < study->constraints + study->constraint_count; each++) {
        json_open(out, NULL, '{');
        json_text(out, "text", each->text);
        json_number(out, "value", fb_formula_value(&each->left, row));
        json_number(out, "limit", fb_formula_value(&each->right, row));
        json_text(out, "state", fb_hold_name(fb_hold_of(each, row)));
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void json_front(json *out, const fb_optimum *optimum)
{
    const fb_front *front = &optimum->record->front;
    const fb_study *study = front->study;
    json_open(out, "front", '[');
    for (int k = 0; k < front->count; k++) {
        json_open(out, NULL, '{');
        json_columns(out, study, study->width, fb_front_row(front, k));
        json_number(out, "score", fb_front_row(front, k)[study->width]);
        if (study->approximate && k < optimum->check_count) {
            json_open(out, "in_full", '{');
            json_columns(out, study, study->width, optimum->checks[k].full);
            json_close(out, '}');
        }
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void json_winner(json *out, const fb_optimum *optimum)
{
    const fb_study *study = optimum->record->study;
    const double *row = optimum->checks[optimum->winner].full;
    json_open(out, "best", '{');
    json_columns(out, study, study->key_count, row);
    json_close(out, '}');
    print_summary_json(out, "summary", &optimum->design.summary);
    if (study->approximate)
        print_summary_json(out, "summary_as_searched", &optimum->searched);
    json_constraints(out, study, row);
}

void print_optimum_json(const fb_optimum *optimum, double seconds, const char *machine_path)
{
    const fb_record *record = optimum->record;
    json out = {0};
    json_open(&out, NULL, '{');
    if (optimum->found) {
        json_winner(&out, optimum);
    } else {
        json_text(&out, "best", NULL);
        json_text(&out, "summary", NULL);
    }
    json_flag(&out, "feasible", optimum->feasible);
    json_text(&out, "method", record->study->strategy->name);
    json_number(&out, "evaluations", (double)record->evaluations);
    json_number(&out, "field_solves", record->field_solves);
    json_number(&out, "seconds", seconds);
    json_text(&out, "machine_file", machine_path);
    json_open(&out, "impossible", '[');
    for (const fb_cause *each = record->causes; each < record->causes + record->cause_count;
         each++) {
        json_open(&out, NULL, '{');
        json_text(&out, "cause", each->example);
        json_number(&out, "count", (double)each->count);
        json_close(&out, '}');
    }
    json_close(&out, ']');
    if (record->study->objective_count > 1)
        json_front(&out, optimum);
    json_close(&out, '}');
}

fb_status judge_optimum(const fb_optimum *optimum, fb_error *err)
{
    const fb_study *study = optimum->record->study;
    if (!optimum->found)
        return fb_fail(err, FB_UNMET,
                       "no design is feasible, since none could be run; the first: %s",
                       optimum->record->causes[0].example);
    if (optimum->feasible)
        return FB_OK;
    fb_fail(err, FB_UNMET, "no design is feasible; the nearest misses");
    const double *row = optimum->checks[optimum->winner].full;
    for (int k = 0, missed = 0; k < study->constraint_count; k++) {
        const fb_condition *each = &study->constraints[k];
        const size_t used = strlen(err->message);
        if (fb_hold_of(each, row) == FB_MISSED)
            snprintf(err->message + used, sizeof err->message - used, "%s %s, with %s",
                     missed++ ? ", and" : "", each->text,
                     fb_quantity_label(fb_formula_value(&each->left, row), each->dimension).text);
    }
    return FB_UNMET;
}
