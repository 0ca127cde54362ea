/* The manual's commands run, and print what it says.
 *
 * Each page is worked through in an empty folder. A YAML block that begins with a comment such as
 * "# rig.yaml" is saved as that file. In a sh block, the lines that call fluxbridge are run; a
 * command on the reader's own files, or one that takes long, is indented instead. Each line of a
 * text block after it must be among what they printed. */
#include "tests/manual/pages.h"

#include <stdio.h>
#include <stdlib.h>

static int count_pages(void)
{
    // NOLINTNEXTLINE(cert-env33-c): the test's own command
    FILE *stream = popen("cd '" FB_SOURCE "' && " LIST_PAGES, "r");
    int count = 0;
    for (int next; stream && (next = fgetc(stream)) != EOF;)
        count += next == '\n';
    if (stream)
        pclose(stream);
    return count;
}

static char **end_of_block(char **line)
{
    do
        line++;
    while (*line && !begins(*line, "```"));
    ck_assert_ptr_nonnull(*line);
    return line;
}

static void save(char **first, char **end)
{
    const char *text = "";
    for (char **line = first; line < end; line++)
        text = text_of("%s%s\n", text, *line);
    write_file(*first + strlen("# "), text);
}

static const char *run(const char *page, char **first, char **end)
{
    const char *script = "set -e\nfluxbridge() { '" FB_PROGRAM "' \"$@\"; }\n"
                         "[ -e docs ] || ln -s '" FB_SOURCE "/docs' docs\n";
    bool goes_on = false;
    for (char **line = first; line < end; line++) {
        const char *command = begins(*line, "build/") ? *line + strlen("build/") : *line;
        if (!goes_on && !begins(command, "fluxbridge "))
            continue;
        script = text_of("%s%s\n", script, command);
        goes_on = command[strlen(command) - 1] == '\\';
    }
    write_file("script.sh", script);
    // NOLINTNEXTLINE(cert-env33-c): the manual's own commands
    const int status = system("sh script.sh >out.txt 2>err.txt");
    ck_assert_msg(status == 0, "%s: %s: %.1000s", page, *first, read_file("err.txt"));
    return read_file("out.txt");
}

TEST_EACH(a_pages_commands_run, count_pages())
{
    const char *page = lines_from(LIST_PAGES)[_i], *printed = "";
    enter_scratch();
    for (char **line = lines_of(page); *line; line++) {
        if (!begins(*line, "```"))
            continue;
        char **first = line + 1, **end = end_of_block(line);
        if (strcmp(*line, "```yaml") == 0 && begins(*first, "# ") && !strchr(*first + 2, ' '))
            save(first, end);
        else if (strcmp(*line, "```sh") == 0)
            printed = run(page, first, end);
        for (char **shown = first; strcmp(*line, "```text") == 0 && shown < end; shown++)
            ck_assert_msg(strstr(printed, *shown), "%s: \"%s\" is not in\n%.2000s", page, *shown,
                          printed);
        line = end;
    }
}
