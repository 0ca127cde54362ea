/* docs/keys.md says what the readers' own tables say. Those are private to their files, so they are
 * found among this program's symbols, where none can be overlooked. */
#include "base/keys.h"
#include "models/catalogue.h"
#include "models/core/core.h"
#include "models/parts/winding.h"
#include "sim/study/study.h"
#include "tests/manual/pages.h"

#include <stdlib.h>
#include <unistd.h>

/* These bring every reader into the program. */
void (*const READERS[])(void) = {(void (*)(void))fb_study_read, (void (*)(void))fb_core_read,
                                 (void (*)(void))fb_machine_build};

enum { MOST_TABLES = 100 };

typedef struct table {
    const char *name;
    const fb_key *keys;
} table;

static int find_tables(table *tables)
{
    char **symbols =
        lines_from(text_of("nm -P -t d /proc/%d/exe | grep -E '^[A-Z_]*KEYS '", getpid()));
    long long places[MOST_TABLES], known = 0;
    int count = 0;
    for (; symbols[count]; count++) {
        char *kind = strchr(symbols[count], ' ');
        *kind = '\0';
        places[count] = strtoll(kind + strlen(" d "), NULL, 10);
        known = strcmp(symbols[count], "FB_WINDING_KEYS") == 0 ? places[count] : known;
    }
    for (int k = 0; k < count; k++)
        tables[k] = (table){symbols[k],
                            (const void *)((const char *)FB_WINDING_KEYS + (places[k] - known))};
    return count;
}

/* NULL where the page says it in its own words. */
static const char *takes(const fb_key *key)
{
    const char *example = fb_dimension_example(key->dimension), *noun = strchr(example, ' ') + 1;
    const char *choices = NULL;
    switch (key->type) {
    case FB_KEY_QUANTITY:
        return text_of("%.*s", (int)(strstr(noun, " such as") - noun), noun);
    case FB_KEY_COUNT:
        return "count";
    case FB_KEY_FLAG:
        return "flag";
    case FB_KEY_CHOICE:
        for (const char *const *choice = key->choices; *choice; choice++)
            choices = choices ? text_of("%s, `%s`", choices, *choice) : text_of("`%s`", *choice);
        return choices;
    default:
        return NULL;
    }
}

/* A row is: key, what it takes, default, meaning. Only a table's own default is in backquotes. */
static bool describes(const char *row, const fb_key *key)
{
    const char *start = text_of("| `%s` | ", key->name), *kind = takes(key);
    if (!begins(row, start) || (kind && !begins(row + strlen(start), text_of("%s |", kind))))
        return false;
    const char *fallback = strchr(row + strlen(start), '|');
    if (key->required || key->fallback)
        return begins(fallback,
                      key->required ? "| required |" : text_of("| `%s` |", key->fallback));
    return !begins(fallback, "| required |") && !begins(fallback, "| `");
}

static bool is_table_of(char **rows, const fb_key *keys)
{
    int count = 0, described = 0, wanted = 0;
    while (rows[count] && *rows[count] == '|')
        count++;
    for (const fb_key *key = keys; key->name; key++, wanted++)
        for (int row = 0; row < count; row++)
            described += describes(rows[row], key);
    return count == wanted && described == wanted;
}

static const char HEADINGS[] = "| key | takes | default | meaning |";

TEST(every_table_of_keys_is_in_the_reference)
{
    table tables[MOST_TABLES];
    const int count = find_tables(tables);
    char **in_source = lines_from("grep -rE 'fb_key [A-Z_]+\\[\\] = ' --include='*.c' base solver "
                                  "models circuits sim tools | grep -v 'SECTIONS\\[' | wc -l");
    ck_assert_int_eq(count, strtol(*in_source, NULL, 10));
    char **page = lines_of("docs/keys.md");
    for (int k = 0; k < count; k++) {
        bool found = false;
        for (char **line = page; *line; line++)
            found |= begins(*line, HEADINGS) && is_table_of(line + 2, tables[k].keys);
        ck_assert_msg(found, "docs/keys.md has no table like %s", tables[k].name);
    }
}

TEST(every_table_in_the_reference_is_a_readers)
{
    table tables[MOST_TABLES];
    const int count = find_tables(tables);
    for (char **line = lines_of("docs/keys.md"); *line; line++) {
        bool found = !begins(*line, HEADINGS);
        for (int k = 0; k < count && !found; k++)
            found = is_table_of(line + 2, tables[k].keys);
        ck_assert_msg(found, "no reader has the table that begins %s", line[2]);
    }
}
