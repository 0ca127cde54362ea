/* study.h: a study, read and checked: what may change in a scenario, and what is wanted of it.
 *
 * A design is a row of numbers: the varied keys, the solved ones, the derived ones, and figures. */
#ifndef FB_STUDY_H
#define FB_STUDY_H

#include "base/formula.h"
#include "base/tree.h"
#include "sim/batch/work.h"
#include "sim/study/methods/quest.h"
#include "sim/summary.h"

enum {
    FB_MOST_SOLVED = 3,
    FB_MOST_STUDY_KEYS = 64,
    FB_MOST_OBJECTIVES = 8,
    FB_MOST_STUDY_COLUMNS = FB_MOST_STUDY_KEYS + FB_FIGURE_COUNT + FB_MOST_OBJECTIVES,
    FB_NO_COLUMN = -1
};

/* A comparison of two formulas, in SI. */
typedef struct fb_condition {
    const char *text;
    fb_formula left, right;
    fb_dimension dimension; /* FB_NUMBER if neither side tells */
    int sense;              /* 1 for ≤, −1 for ≥, 0 for = */
    double slack;           /* the share by which it may be missed */
    double margin;          /* the share by which a search keeps clear of it */
} fb_condition;

typedef struct fb_study_key {
    const char *path;
    const fb_node *entry; /* in the study */
    bool of_machine, whole;
    fb_dimension dimension;
    const char *unit; /* in which it is written: SI = scale × number + offset */
    double scale, offset;
    double start; /* in the scenario as it is given; NAN if absent */

    /* Varied: between two bounds, in `levels` even steps if that is not 0, or among choices. */
    double least, most;
    int levels;
    fb_node **choices;
    double *values; /* of the choices: numbers, or else their places */

    fb_condition aim; /* solved */
    double slope;     /* of the aim's logarithm against the key's, at the start; or NAN */

    fb_formula formula; /* derived */
} fb_study_key;

typedef struct fb_objective {
    const char *text;
    fb_formula formula;
    int column;
    bool has_own_column; /* it is more than a figure or a key */
    double sign;         /* −1 if it is maximised */
    double weight;       /* in the ranking of a front */
} fb_objective;

typedef struct fb_strategy {
    const char *name;
    fb_method *method;
    int evaluations; /* by default, for each varied key */
    bool local;      /* it ends by itself, long before those */
} fb_strategy;

typedef struct fb_study {
    const fb_node *root, *scenario;
    const char *caution; /* one sentence for the user, or NULL */

    int varied_count, solved_count, key_count;
    fb_study_key keys[FB_MOST_STUDY_KEYS];
    int objective_count, constraint_count;
    fb_objective objectives[FB_MOST_OBJECTIVES];
    fb_condition constraints[FB_MOST_CONSTRAINTS];

    int width;
    fb_heading headings[FB_MOST_STUDY_COLUMNS];
    int column_of[FB_FIGURE_COUNT];
    bool named[FB_FIGURE_COUNT]; /* in an objective, a constraint or an aim */
    bool linear;

    const fb_strategy *strategy;
    long evaluations;
    int seed;
    bool phasors;     /* wherever they apply */
    bool approximate; /* by them, or by the analytic model */
    /* So many designs that a row has only the named figures, and that a random one is dropped at
     * the first constraint that it misses. */
    bool vast;
} fb_study;

/* `root` is a complete study (document.h), and gains its defaults. The study lives in its arena. */
fb_status fb_study_read(fb_node *root, fb_study *study, fb_error *err);

/* By how much a design is beyond the limit, as a share of that; NAN if its figures do not tell. */
double fb_condition_excess(const fb_condition *condition, const double *row);

/* A varied key's value at a place from 0 to 1, and the place of a value. */
double fb_key_value_at(const fb_study_key *key, double place);
double fb_key_place_of(const fb_study_key *key, double value);

/* The place of the scenario's own value, or else the middle; on a level if the key has them. */
double fb_key_first_place(const fb_study_key *key);

#endif
