#include "sim/files/builtin.h"

#include <stddef.h>

enum { MOST_HINTED_NAMES = 128 };

const char *fb_file_noun(fb_file_kind kind)
{
    static const char *const nouns[] = {[FB_SCENARIO_FILE] = "scenario",
                                        [FB_MACHINE_FILE] = "machine",
                                        [FB_CORE_FILE] = "core",
                                        [FB_STUDY_FILE] = "study",
                                        [FB_ANY_FILE] = "file"};
    return nouns[kind];
}

const fb_builtin *fb_builtin_find(const char *name)
{
    for (int k = 0; k < fb_builtin_count; k++)
        if (fb_text_names(name, fb_builtins[k].name))
            return &fb_builtins[k];
    return NULL;
}

fb_hint fb_builtin_hint(const char *name, fb_file_kind kind)
{
    const char *names[MOST_HINTED_NAMES] = {0};
    int count = 0;
    for (int k = 0; k < fb_builtin_count && count < MOST_HINTED_NAMES; k++)
        if (kind == FB_ANY_FILE || fb_builtins[k].kind == kind)
            names[count++] = fb_builtins[k].name;
    return fb_text_hint(name, names, count);
}
