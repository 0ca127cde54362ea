/* tree.h: a YAML document as a tree whose nodes remember where they came from. */
#ifndef FB_TREE_H
#define FB_TREE_H

#include "base/arena.h"
#include "base/quantity.h"

typedef enum fb_node_kind { FB_SCALAR, FB_LIST, FB_MAP } fb_node_kind;

typedef struct fb_node {
    fb_node_kind kind;
    const char *key;  /* in a map; otherwise NULL */
    const char *text; /* of a scalar */
    int count;        /* of children */
    struct fb_node *parent, *first, *last, *next;

    const char *file; /* a path, a built-in name, or a flag such as "--set" */
    int line;         /* from 1; 0 where there is none */
    fb_arena *arena;  /* holds the node, and whatever is added to it */

    bool follows_comma; /* only a comma parts it from a whole number in its list, as in [0,5] */

    /* Set once a reader has taken the scalar as a number. */
    bool is_number, is_count;
    fb_dimension dimension;
    double value;
} fb_node;

enum { FB_TREE_MOST_DEPTH = 64 };

/* Parses UTF-8 text. Repeated keys are refused, whatever their letter case. A key whose value is
 * null is left out, and an alias becomes a copy. The tree keeps the pointer `file`. */
fb_status fb_tree_parse(const char *text, const char *file, fb_arena *arena, fb_node **root,
                        fb_error *err);

/* A new last child of a list or map, from the same place, or NULL if memory runs out. It keeps the
 * pointer `key`. */
fb_node *fb_tree_add(fb_node *parent, fb_node_kind kind, const char *key);

/* A deep copy with no parent, or NULL if memory runs out. It shares the original's strings. */
fb_node *fb_tree_copy(const fb_node *node, fb_arena *arena);

/* YAML that parses to the same tree. */
fb_status fb_tree_write(const fb_node *node, fb_arena *arena, char **text, fb_error *err);

/* Whether two trees have the same keys and texts in the same order. */
bool fb_tree_equal(const fb_node *a, const fb_node *b);

/* The node at a dotted path such as "load.diode.drop" or "events.0.at"; NULL if there is none, or
 * if `node` is NULL. Letter case does not matter. */
fb_node *fb_tree_find(const fb_node *node, const char *path);

/* Puts a copy of `value` at a dotted path, making any maps on the way. */
fb_status fb_tree_put(fb_node *root, const char *path, const fb_node *value, fb_error *err);

/* The same for a value in YAML; `origin` stands for its file in messages. A null value
 * removes the key. */
fb_status fb_tree_set(fb_node *root, const char *path, const char *yaml, const char *origin,
                      fb_error *err);

/* The same for text that is taken as it is, as a scalar from the same file as `root`. */
fb_status fb_tree_set_text(fb_node *root, const char *path, const char *text, fb_error *err);

/* Takes a node out of its parent. */
void fb_tree_remove(fb_node *node);

/* The path that a scalar names, taken from the folder of the scalar's own file. */
fb_status fb_node_file_path(const fb_node *node, const char **path, fb_error *err);

/* FB_BAD_INPUT, with the message "FILE:LINE: DOTTED.PATH: CAUSE". */
fb_status fb_node_fail(const fb_node *node, fb_error *err, const char *format, ...) FB_PRINTF(3, 4);

/* FB_BAD_INPUT, with the node's place put before the message that `err` already holds. */
fb_status fb_node_blame(const fb_node *node, fb_error *err);

#endif
