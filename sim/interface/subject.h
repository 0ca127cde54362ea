/* subject.h: the scenario or machine that a handle holds. Its machine is built when it is first
 * needed, and kept until one of its own keys changes. A zeroed subject is empty. */
#ifndef FB_SUBJECT_H
#define FB_SUBJECT_H

#include "base/tree.h"
#include "models/machine.h"
#include "sim/files/builtin.h"

typedef struct fb_subject {
    fb_file_kind kind;
    fb_node *input; /* as it was loaded and set, without defaults; NULL if there is none */

    fb_machine *machine; /* NULL until it is built, like the rest */
    fb_node *built_from; /* a copy of the input, in which the machine has gained its defaults */
    void *workspace;
    double *current, *flux; /* one for each winding */
} fb_subject;

/* If one of these fails, the subject stays as it was. */
fb_status fb_subject_load(fb_subject *subject, const char *source, fb_error *err);
fb_status fb_subject_parse(fb_subject *subject, const char *yaml, fb_error *err);
fb_status fb_subject_set(fb_subject *subject, const char *key, const char *yaml, fb_error *err);

/* Builds the machine if need be, and gives a copy of the input with that machine's defaults. It
 * shares nothing with the subject. */
fb_status fb_subject_prepare(fb_subject *subject, fb_arena *arena, fb_node **input, fb_error *err);

/* As fluxbridge_solve, with both outputs. */
fb_status fb_subject_solve(fb_subject *subject, double angle, const double current[FB_PHASES],
                           double flux[FB_PHASES], double *torque, fb_error *err);

void fb_subject_clear(fb_subject *subject);

#endif
