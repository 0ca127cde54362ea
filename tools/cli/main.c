/* The program: finds the command, runs it, and turns its status into an exit status. */
#include "base/numbers.h"
#include "base/words.h"
#include "sim/files/builtin.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/heap.h"
#include "tools/cli/vet.h"
#include "tools/cli/watch.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static const command *const commands[] = {
    &run_command,      &machine_command, &regulation_command, &sweep_command, &capture_command,
    &compare_command,  &export_command,  &report_command,     &plot_command,  &core_command,
    &optimise_command, &size_command,    &list_command,       &show_command};

static void print_help(FILE *stream)
{
    fputs("fluxbridge simulates a permanent-magnet machine, by finite elements, together with its\n"
          "circuit.\n\n"
          "Usage: fluxbridge COMMAND [OPTION...]\n\nCommands:\n",
          stream);
    for (int k = 0; k < FB_COUNT(commands); k++) {
        const command *each = commands[k];
        fprintf(stream, "  %s %-*s %s\n", each->name, 20 - (int)strlen(each->name),
                each->operand ? each->operand : "", each->purpose);
    }
    fputs(
        "\n'fluxbridge COMMAND --help' gives a command's options, and 'fluxbridge --version' the\n"
        "version. To begin, try 'fluxbridge run rectifier'.\n\n"
        "Exit status: 0 done; 1 the computation failed; 2 bad usage or input; 3 a\n"
        "comparison is over its limit, or no design is feasible.\n",
        stream);
}

static fb_status find_command(const char *name, const command **found, fb_error *err)
{
    const char *names[FB_COUNT(commands) + 2] = {"--help", "--version"};
    for (int k = 0; k < FB_COUNT(commands); k++) {
        *found = commands[k];
        if (fb_text_same(fb_text_same(name, "optimize") ? "optimise" : name, commands[k]->name))
            return FB_OK;
        names[k + 2] = commands[k]->name;
    }
    if (fb_builtin_find(name) || strchr(name, '.'))
        return fb_fail(err, FB_BAD_INPUT, "a command comes first, as in 'fluxbridge run %s'", name);
    const fb_hint hint = *name == '-' ? fb_text_hint(name, names, FB_COUNT(names))
                                      : fb_text_hint(name, names + 2, FB_COUNT(commands));
    return fb_fail(err, FB_BAD_INPUT, "there is no command '%s'; %s", name, hint.text);
}

static fb_status dispatch(char *const *words, fb_arena *arena, fb_error *err)
{
    if (strcmp(words[0], "--version") == 0) {
        puts("fluxbridge " FB_VERSION);
        return FB_OK;
    }
    const bool help = strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0 ||
                      strcmp(words[0], "help") == 0;
    if (help && !words[1]) {
        print_help(stdout);
        return FB_OK;
    }
    const command *chosen = NULL;
    FB_TRY(find_command(words[help], &chosen, err));
    arguments args = {0};
    if (!help)
        FB_TRY(arguments_parse(chosen, words + 1, arena, &args, err));
    args.command_line = words - 1;
    if (help || argument(&args, OPTION_HELP)) {
        print_command_help(chosen);
        return FB_OK;
    }
    /* A result file can stand for any input but a capture. */
    if (args.operand && chosen != &capture_command)
        FB_TRY(vet_result(args.operand, err));
    return chosen->run(&args, arena, err);
}

int main(int count, char **words)
{
    if (count < 2) {
        print_help(stderr);
        return EXIT_BAD_INPUT;
    }
    guard_outputs();
    tune_heap();
    fb_arena arena = {0};
    fb_error err = {""};
    fb_status status = dispatch(words + 1, &arena, &err);
    fb_arena_free(&arena);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == FB_OK)
        status = fb_fail(&err, FB_FAILED, "cannot write to standard output: %s", strerror(errno));
    if (status != FB_OK)
        fprintf(stderr, "fluxbridge: %s\n", err.message);
    end_if_interrupted();
    if (status == FB_UNMET)
        return EXIT_UNMET;
    return status == FB_OK ? EXIT_DONE : status == FB_BAD_INPUT ? EXIT_BAD_INPUT : EXIT_FAILED;
}
