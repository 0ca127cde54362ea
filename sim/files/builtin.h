/* builtin.h: the files of scenarios/, which the build puts into the program. */
#ifndef FB_BUILTIN_H
#define FB_BUILTIN_H

#include "base/words.h"

typedef enum fb_file_kind {
    FB_SCENARIO_FILE,
    FB_MACHINE_FILE,
    FB_CORE_FILE,
    FB_STUDY_FILE,
    FB_ANY_FILE
} fb_file_kind;

typedef struct fb_builtin {
    const char *name;
    fb_file_kind kind;
    const char *text;
} fb_builtin;

extern const fb_builtin fb_builtins[];
extern const int fb_builtin_count;

/* "scenario", "machine", "core", "study" or "file". */
const char *fb_file_noun(fb_file_kind kind);

/* NULL if none has that name, in either letter case. */
const fb_builtin *fb_builtin_find(const char *name);

/* For a message on an unknown name: the nearest of that kind, or all of them. */
fb_hint fb_builtin_hint(const char *name, fb_file_kind kind);

#endif
