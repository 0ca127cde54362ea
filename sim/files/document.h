/* document.h: an input, from its file or built-in name to one complete tree. */
#ifndef FB_DOCUMENT_H
#define FB_DOCUMENT_H

#include "base/tree.h"
#include "sim/files/builtin.h"

/* Loads `source`, a path or else a built-in name, and applies `settings`: "PATH=VALUE" each, ending
 * with NULL, or NULL for none. A scenario's key `machine` then holds the machine's own tree.
 * Settings apply in their order, except that those of `machine` itself come first. A machine's
 * `base` is replaced by the keys that the machine inherits from it. A study's `scenario` becomes
 * such a tree, with its `set` and `unset` carried out; a setting goes to the one that has its key.
 * With FB_ANY_FILE the keys decide what it is.
 */
fb_status fb_document_load(const char *source, fb_file_kind kind, const char *const *settings,
                           fb_arena *arena, fb_node **root, fb_error *err);

/* The same for a tree that is parsed already. */
fb_status fb_document_complete(fb_node *root, fb_file_kind kind, const char *const *settings,
                               fb_error *err);

/* What a tree's keys say that it is; FB_ANY_FILE if they do not tell. */
fb_file_kind fb_document_kind(const fb_node *root);

/* Whether any part of the tree was read from the file at `path`. */
bool fb_document_comes_from(const fb_node *node, const char *path);

#endif
