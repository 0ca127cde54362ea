#include "tests/support/program.h"

#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_WORDS = 32 };

process start_prepared(const char *const *words, void (*prepare)(long setting), long setting)
{
    const char *all[MOST_WORDS] = {FB_PROGRAM};
    for (int k = 0; words[k]; k++)
        all[k + 1] = words[k];
    process running = {.out = tmpfile(), .err = tmpfile()};
    running.id = fork();
    if (running.id == 0) {
        dup2(fileno(running.out), STDOUT_FILENO);
        dup2(fileno(running.err), STDERR_FILENO);
        signal(SIGINT, SIG_DFL); /* A shell's background job inherits it ignored. */
        prepare(setting);
        execv(all[0], (char *const *)all);
        _exit(127);
    }
    ck_assert_int_gt(running.id, 0);
    return running;
}

static void limit_files(long most_bytes)
{
    if (most_bytes)
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){most_bytes, most_bytes});
}

process start_program(const char *const *words, long most_file_bytes)
{
    return start_prepared(words, limit_files, most_file_bytes);
}

static const char *drain(FILE *file)
{
    fseek(file, 0, SEEK_END);
    const size_t size = (size_t)ftell(file);
    rewind(file);
    char *text = FB_NEW(scratch_arena(), char, size + 1);
    ck_assert_uint_eq(fread(text, 1, size, file), size);
    fclose(file);
    return text;
}

outcome finish_program(process running)
{
    int status = 0;
    ck_assert_int_eq(waitpid(running.id, &status, 0), running.id);
    return (outcome){.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                     .out = drain(running.out),
                     .err = drain(running.err)};
}

fb_node *json_of(outcome done)
{
    ck_assert_msg(done.status == 0, "status %d: %.1000s", done.status, done.err);
    ck_assert(*done.out == '{' || *done.out == '[');
    fb_node *root;
    assert_ok(fb_tree_parse(done.out, "JSON", scratch_arena(), &root, &err));
    return root;
}

double number_at(const fb_node *root, const char *path)
{
    const fb_node *node = fb_tree_find(root, path);
    ck_assert_msg(node, "there is no %s", path);
    double value = NAN;
    ck_assert_uint_eq(fb_number_scan(node->text, &value), strlen(node->text));
    return value;
}
