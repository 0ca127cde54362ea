#include "base/tree.h"

#include "base/words.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void attach(fb_node *parent, fb_node *child)
{
    child->parent = parent;
    *(parent->last ? &parent->last->next : &parent->first) = child;
    parent->last = child;
    parent->count++;
}

fb_node *fb_tree_add(fb_node *parent, fb_node_kind kind, const char *key)
{
    fb_node *child = FB_NEW(parent->arena, fb_node, 1);
    if (!child)
        return NULL;
    *child = (fb_node){.kind = kind,
                       .key = key,
                       .text = kind == FB_SCALAR ? "" : NULL,
                       .file = parent->file,
                       .line = parent->line,
                       .arena = parent->arena};
    attach(parent, child);
    return child;
}

void fb_tree_remove(fb_node *node)
{
    fb_node *parent = node ? node->parent : NULL;
    if (!parent)
        return;
    fb_node *before = NULL;
    for (fb_node *child = parent->first; child != node; child = child->next)
        before = child;
    *(before ? &before->next : &parent->first) = node->next;
    if (parent->last == node)
        parent->last = before;
    parent->count--;
    node->parent = node->next = NULL;
}

fb_node *fb_tree_copy(const fb_node *node, fb_arena *arena)
{
    fb_node *copy = FB_NEW(arena, fb_node, 1);
    if (!copy)
        return NULL;
    *copy = *node;
    copy->parent = copy->first = copy->last = copy->next = NULL;
    copy->count = 0;
    copy->arena = arena;
    for (const fb_node *child = node->first; child; child = child->next) {
        fb_node *child_copy = fb_tree_copy(child, arena);
        if (!child_copy)
            return NULL;
        attach(copy, child_copy);
    }
    return copy;
}

bool fb_tree_equal(const fb_node *a, const fb_node *b)
{
    if (a->kind != b->kind || a->count != b->count)
        return false;
    if (a->kind == FB_SCALAR)
        return strcmp(a->text, b->text) == 0;
    for (const fb_node *x = a->first, *y = b->first; x; x = x->next, y = y->next)
        if ((a->kind == FB_MAP && strcmp(x->key, y->key) != 0) || !fb_tree_equal(x, y))
            return false;
    return true;
}

/* The index that a path begins with; -1 if it begins with something else. */
static long index_in(const char *path)
{
    const bool number = fb_is_digit(*path) && strspn(path, "0123456789") == strcspn(path, ".");
    return number ? strtol(path, NULL, 10) : -1;
}

/* The child that `path` begins with, and in `rest` the dot or the end after its name. A key may
 * have dots in it. */
static fb_node *child_at(const fb_node *node, const char *path, const char **rest)
{
    fb_node *child = node->first;
    if (node->kind == FB_LIST) {
        *rest = path + strcspn(path, ".");
        for (long index = index_in(path); child && index != 0; index--)
            child = child->next;
        return child;
    }
    for (; child; child = child->next) {
        *rest = fb_text_after(path, child->key);
        if (*rest && (**rest == '.' || !**rest))
            break;
    }
    return child;
}

fb_node *fb_tree_find(const fb_node *node, const char *path)
{
    while (node) {
        const char *rest = NULL;
        fb_node *child = child_at(node, path, &rest);
        if (!child || !*rest)
            return child;
        node = child;
        path = rest + 1;
    }
    return NULL;
}

static fb_status check_path(const char *path, const char *origin, fb_error *err)
{
    const char *name = path;
    for (int depth = 0; depth < FB_TREE_MOST_DEPTH && *name && *name != '.'; depth++) {
        name += strcspn(name, ".");
        if (!*name++)
            return FB_OK;
    }
    return fb_fail(err, FB_BAD_INPUT, "%s: '%s' is not a path such as load.resistance", origin,
                   path);
}

/* Adds the child that `path` begins with, as an empty map from the place of `origin`. */
static fb_status add_named(fb_node *parent, const char *path, const fb_node *origin,
                           fb_node **child, fb_error *err)
{
    const int length = (int)strcspn(path, ".");
    const char *key = NULL;
    if (parent->kind != FB_LIST) {
        parent->kind = FB_MAP;
        parent->text = NULL;
        parent->is_number = false;
        key = fb_arena_print(parent->arena, "%.*s", length, path);
    } else if (index_in(path) != parent->count) {
        return fb_node_fail(parent, err,
                            "this list has no item '%.*s'; items count from 0, and %d adds one",
                            length, path, parent->count);
    }
    *child = fb_tree_add(parent, FB_MAP, key);
    FB_TRY(fb_arena_check(parent->arena, err));
    (*child)->file = origin->file;
    (*child)->line = origin->line;
    return FB_OK;
}

/* The node keeps its address and its place among its siblings. */
static void overwrite(fb_node *node, fb_node *content)
{
    content->key = node->key;
    content->parent = node->parent;
    content->next = node->next;
    *node = *content;
    for (fb_node *child = node->first; child; child = child->next)
        child->parent = node;
}

fb_status fb_tree_put(fb_node *root, const char *path, const fb_node *value, fb_error *err)
{
    FB_TRY(check_path(path, value->file, err));
    fb_node *copy = fb_tree_copy(value, root->arena);
    FB_TRY(fb_arena_check(root->arena, err));
    for (fb_node *node = root;;) {
        const char *rest = NULL;
        fb_node *child = child_at(node, path, &rest);
        if (!child) {
            FB_TRY(add_named(node, path, copy, &child, err));
            rest = path + strcspn(path, ".");
        }
        if (!*rest) {
            overwrite(child, copy);
            return FB_OK;
        }
        if (child->count == 0 && child->kind == FB_MAP && !child->line && index_in(rest + 1) == 0)
            child->kind = FB_LIST;
        node = child;
        path = rest + 1;
    }
}

fb_status fb_tree_set_text(fb_node *root, const char *path, const char *text, fb_error *err)
{
    const fb_node value = {.kind = FB_SCALAR,
                           .text = fb_arena_text(root->arena, text),
                           .file = root->file,
                           .line = root->line};
    return fb_tree_put(root, path, &value, err);
}

fb_status fb_node_file_path(const fb_node *node, const char **path, fb_error *err)
{
    if (node->kind != FB_SCALAR || !*node->text)
        return fb_node_fail(node, err, "write the path of a file here");
    const char *slash = *node->text == '/' ? NULL : strrchr(node->file, '/');
    const int folder_length = slash ? (int)(slash - node->file) + 1 : 0;
    *path = fb_arena_print(node->arena, "%.*s%s", folder_length, node->file, node->text);
    return fb_arena_check(node->arena, err);
}

static void append_path(const fb_node *node, char *path, size_t size)
{
    if (!node->parent)
        return;
    append_path(node->parent, path, size);
    const size_t length = strlen(path);
    const char *joint = node->parent->parent ? "." : ": ";
    if (node->parent->kind == FB_MAP) {
        snprintf(path + length, size - length, "%s%.64s", joint, node->key);
        return;
    }
    int index = 0;
    for (const fb_node *child = node->parent->first; child != node; child = child->next)
        index++;
    snprintf(path + length, size - length, "%s%d", joint, index);
}

fb_status fb_node_blame(const fb_node *node, fb_error *err)
{
    char path[FB_MESSAGE_SIZE / 4] = "";
    append_path(node, path, sizeof path);
    if (node->line == 0)
        return fb_fail_within(err, FB_BAD_INPUT, "%s%s", node->file, path);
    return fb_fail_within(err, FB_BAD_INPUT, "%s:%d%s", node->file, node->line, path);
}

fb_status fb_node_fail(const fb_node *node, fb_error *err, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(err->message, sizeof err->message, format, arguments);
    va_end(arguments);
    const fb_node *item = node->first;
    while (item && !item->follows_comma)
        item = item->next;
    const size_t length = strlen(err->message);
    if (item)
        snprintf(err->message + length, sizeof err->message - length,
                 "; a comma between brackets ends a value, so write decimals with a point");
    return fb_node_blame(node, err);
}
