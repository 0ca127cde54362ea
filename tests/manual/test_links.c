/* The manual's links lead somewhere, and the README names every page. */
#include "tests/manual/pages.h"

#include <ctype.h>
#include <unistd.h>

/* As GitHub makes it of a heading. */
static const char *anchor_of(const char *heading)
{
    char *anchor = text_of("%s", heading + strspn(heading, "# ")), *end = anchor;
    for (const char *next = anchor; *next; next++)
        if (isalnum((unsigned char)*next) || strchr(" -_", *next))
            *end++ = (char)(*next == ' ' ? '-' : tolower((unsigned char)*next));
    *end = '\0';
    return anchor;
}

static void check_link(const char *page, char *target)
{
    char *anchor = strchr(target, '#');
    if (anchor)
        *anchor++ = '\0';
    const char *path =
        *target ? text_of("%s%s", begins(page, "docs/") ? "docs/" : "", target) : page;
    ck_assert_msg(access(text_of("%s/%s", FB_SOURCE, path), F_OK) == 0, "%s: there is no %s", page,
                  path);
    bool found = !anchor;
    for (char **line = anchor ? lines_of(path) : NULL; !found && *line; line++)
        found = **line == '#' && strcmp(anchor_of(*line), anchor) == 0;
    ck_assert_msg(found, "%s: %s has no heading #%s", page, path, anchor);
}

TEST(every_link_leads_somewhere)
{
    for (char **page = lines_from(LIST_PAGES); *page; page++)
        for (char **line = lines_of(*page); *line; line++)
            for (const char *link = *line; (link = strstr(link, "]("));) {
                link += strlen("](");
                if (!begins(link, "http"))
                    check_link(*page, text_of("%.*s", (int)strcspn(link, ")"), link));
            }
}

TEST(the_readme_names_every_page)
{
    const char *readme = read_file(FB_SOURCE "/README.md");
    for (char **page = lines_from("ls docs/*.md"); *page; page++)
        ck_assert_msg(strstr(readme, text_of("(%s)", *page)), "the README lacks %s", *page);
}
