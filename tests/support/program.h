/* program.h: runs the built program in the working folder, as a user does. */
#ifndef FB_PROGRAM_H
#define FB_PROGRAM_H

#include "base/tree.h"

#include <stdio.h>
#include <sys/types.h>

typedef struct process {
    pid_t id;
    FILE *out, *err;
} process;

typedef struct outcome {
    int status; /* as a shell gives it: 128 + N for signal N */
    const char *out, *err;
} outcome;

/* `words` end with NULL. A `most_file_bytes` of 0 sets no limit. */
process start_program(const char *const *words, long most_file_bytes);

/* The same, with a function that the new process calls before it becomes the program. */
process start_prepared(const char *const *words, void (*prepare)(long setting), long setting);

outcome finish_program(process running);

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define fluxbridge(...) finish_program(start_program(WORDS(__VA_ARGS__), 0))

/* The JSON that a successful run printed, read as the YAML that it also is. A null is absent. */
fb_node *json_of(outcome done);
double number_at(const fb_node *root, const char *path);

#define assert_contains(text, words)                                                               \
    ck_assert_msg(strstr(text, words), "\"%s\" is not in \"%.1000s\"", words, text)

#endif
