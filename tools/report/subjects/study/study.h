/* study.h: what the pieces of a study's report share. */
#ifndef FB_REPORT_STUDY_H
#define FB_REPORT_STUDY_H

#include "tools/report/subjects/subjects.h"

enum {
    COLOUR_INFEASIBLE = 0xb9bfc7,
    COLOUR_FEASIBLE = 0x6ab7e8,
    COLOUR_BEST = 0x0b4f8a,
    COLOUR_WINNER = 0xd55e00
};

typedef struct objective {
    const char *column, *units;
    const char *title, *name; /* to stand alone, and within a sentence */
    bool maximised;
    double full, searched; /* the winner's; NAN if there is none */
} objective;

typedef struct search {
    const source *from;
    const char *method;
    double evaluations, feasible, impossible;
    objective *objectives;
    int objective_count;
    bool has_winner, winner_is_feasible;
    bool approximate; /* so the winner's figures as searched are not those in full */
    size_t winner;    /* its row of /best, and of any /front */
} search;

typedef fb_status study_piece(const search *of, sheet *to, fb_error *err);

/* The first two need a winner. */
study_piece show_design, show_constraints, show_convergence, show_front, show_front_members;

/* One row of GROUP/NAME, as a dataset of its own. */
fb_status read_cell(const source *from, const char *group, const char *name, size_t row,
                    fb_dataset *cell, fb_error *err);

/* A word as it is, or a number with its unit. Kelvin are a temperature, and shown in °C. */
const char *cell_in_words(const fb_dataset *cell, fb_arena *arena);

/* Two columns of a group of any length, to be thinned to a scatter. */
typedef struct scatter_plan {
    const char *group;
    const char *x, *y; /* without an x, rows are counted from 1 */
    const char *flag;  /* a column that sorts the rows into two kinds, or NULL: all are set */
    bool logarithmic;  /* the stretches grow along the rows */
} scatter_plan;

typedef struct scatter {
    series unset, set; /* their points alone */
} scatter;

/* Keeps the first finite point of each kind in each stretch of rows, so a rare kind survives. */
fb_status read_scatter(const source *from, scatter_plan plan, scatter *read, fb_error *err);

void add_scatter(sheet *to, panel *within, series points, const char *name, unsigned colour);

/* A ring at the winner as searched, and a bead at it in full where that is another model. */
void mark_winner(const search *of, sheet *to, panel *within, objective x, objective y);

#endif
