/* axis.h: a key that a batch varies, and its values. */
#ifndef FB_AXIS_H
#define FB_AXIS_H

#include "sim/batch/work.h"

#include "base/tree.h"

enum { FB_MOST_POINTS = 10000000 };

typedef struct fb_axis {
    const char *path, *written; /* the key, and its values as the user gave them */
    const char *origin;         /* the option, for messages */
    bool of_machine;
    int count;
    const char **texts;      /* NULL if each point finds its own value */
    fb_dimension solved_for; /* what that value then is */
    fb_node **nodes;         /* of a list, where NULL removes the key; a range has none */
    double *numbers;         /* in SI, or counting into `texts`; set by fb_axis_measure */
} fb_axis;

/* How many values there are, without the cost of making them; 1 if they cannot be read. */
double fb_axis_size(const char *values, fb_arena *arena);

/* Reads `a,b,c`, each of them YAML, or `FROM:TO:COUNT[:log]`. */
fb_status fb_axis_read(const char *path, const char *values, const char *origin, fb_arena *arena,
                       fb_axis *axis, fb_error *err);

/* Gives the key its value of that number. */
fb_status fb_axis_apply(const fb_axis *axis, int number, fb_node *root, fb_error *err);

/* Learns from a tree that has been read whether the values are quantities, and of what. */
fb_status fb_axis_measure(fb_axis *axis, const fb_node *root, fb_arena *arena, fb_heading *heading,
                          fb_error *err);

#endif
