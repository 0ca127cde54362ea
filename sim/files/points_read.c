#include "sim/files/points.h"

#include "sim/files/stored.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Each read gives NULL, and is remembered, unless the dataset has just the count expected. */
typedef struct source {
    const char *path;
    fb_stored *file;
    fb_arena arena;
    bool failed;
} source;

static fb_dataset read_all(source *from, const char *name, bool is_text, size_t count,
                           fb_arena *arena)
{
    fb_dataset dataset;
    fb_error ignored;
    if (name && fb_stored_read(from->file, name, arena, &dataset, &ignored) == FB_OK &&
        dataset.is_text == is_text && dataset.rows == count && dataset.columns == 1)
        return dataset;
    from->failed = true;
    return (fb_dataset){0};
}

static const double *read_numbers(source *from, const char *name, size_t count)
{
    return read_all(from, name, false, count, &from->arena).numbers;
}

/* An empty text is NULL. */
static const char **read_texts(source *from, const char *name, int count, fb_arena *arena)
{
    const char **texts = read_all(from, name, true, (size_t)count, arena).texts;
    for (int k = 0; texts && k < count; k++)
        texts[k] = *texts[k] ? texts[k] : NULL;
    return texts;
}

static bool holds_text(source *from, const char *name, const char *expected)
{
    const char **text = read_texts(from, name, 1, &from->arena);
    return text && *text && strcmp(*text, expected) == 0;
}

static fb_status check_same_batch(source *from, const fb_node *input, const fb_work *work,
                                  fb_error *err)
{
    char *yaml;
    FB_TRY(fb_tree_write(input, &from->arena, &yaml, err));
    const char *cause = NULL;
    if (!holds_text(from, "batch/plan", work->plan))
        cause = from->failed ? "is not the result of a batch"
                             : "is of another batch, over other values";
    else if (!holds_text(from, "input", yaml))
        cause = "is of another batch, whose scenario differs";
    else if (strcmp(fb_stored_program_version(from->file), FB_VERSION) != 0)
        cause = "was written by another version of the program";
    return cause ? fb_fail(err, FB_UNMET, "'%s' %s", from->path, cause) : FB_OK;
}

/* Returns how many points have rows. */
static int read_standings(source *from, fb_ledger *ledger)
{
    const int count = ledger->work->point_count;
    const double *outcomes = read_numbers(from, "batch/outcome", (size_t)count);
    const char **notes = read_texts(from, "batch/note", count, &ledger->arena);
    int shown = 0;
    for (int index = 0; outcomes && notes && index < count; index++) {
        const bool known = outcomes[index] >= FB_POINT_PENDING && outcomes[index] <= FB_POINT_VOID;
        from->failed |= !known;
        ledger->outcomes[index] = known ? (fb_outcome)outcomes[index] : FB_POINT_PENDING;
        ledger->messages[index] = notes[index];
        ledger->finished += ledger->outcomes[index] != FB_POINT_PENDING;
        shown += fb_ledger_shows(ledger, index);
    }
    return shown;
}

static void read_rows(source *from, fb_ledger *ledger, int shown)
{
    const fb_work *work = ledger->work;
    for (int k = 0; k < work->width; k++) {
        const char *name = fb_arena_print(&from->arena, "points/%s", work->headings[k].name);
        if (work->headings[k].labels)
            continue;
        /* An older file lacks the newer figures. */
        const bool stored = !name || fb_stored_has(from->file, name);
        const double *column = stored ? read_numbers(from, name, (size_t)shown) : NULL;
        for (int index = 0, row = 0; row < shown; index++)
            if (fb_ledger_shows(ledger, index)) {
                fb_ledger_row(ledger, index)[k] = column ? column[row] : NAN;
                row++;
            }
    }
    const char **errors = read_texts(from, "points/error", shown, &ledger->arena);
    for (int index = 0, row = 0; errors && row < shown; index++) {
        if (ledger->outcomes[index] == FB_POINT_FAILED) {
            ledger->messages[index] = errors[row];
            from->failed |= !errors[row];
        }
        row += fb_ledger_shows(ledger, index);
    }
}

/* The finished points of a chain must be its first ones. */
static bool is_under_way(source *from, const fb_ledger *ledger, fb_chain chain)
{
    int finished = 0;
    for (int step = 0; step < chain.count; step++)
        if (ledger->outcomes[fb_chain_point(chain, step)] != FB_POINT_PENDING)
            from->failed |= finished++ != step;
    return finished > 0 && finished < chain.count;
}

static void read_carries(source *from, fb_ledger *ledger)
{
    const fb_work *work = ledger->work;
    size_t size = 0;
    for (int chain = 0; chain < work->chain_count; chain++)
        size += is_under_way(from, ledger, work->chains[chain]) ? work->carry_size : 0;
    const double *next = size ? read_numbers(from, "batch/carries", size) : NULL;
    for (int chain = 0; next && chain < work->chain_count; chain++) {
        if (!is_under_way(from, ledger, work->chains[chain]))
            continue;
        unsigned char *carry = ledger->carries[chain] = malloc(work->carry_size);
        for (size_t k = 0; carry && k < work->carry_size; k++)
            carry[k] = next[k] >= 0.0 && next[k] <= UCHAR_MAX ? (unsigned char)next[k] : 0;
        from->failed |= !carry;
        next += work->carry_size;
    }
}

static fb_status read_batch(source *from, const fb_node *input, fb_ledger *ledger, fb_error *err)
{
    FB_TRY(check_same_batch(from, input, ledger->work, err));
    read_rows(from, ledger, read_standings(from, ledger));
    read_carries(from, ledger);
    FB_TRY(fb_arena_check(&ledger->arena, err));
    return from->failed ? fb_stored_refuse_damaged(from->path, err) : FB_OK;
}

fb_status fb_points_read(const char *path, const fb_node *input, fb_ledger *ledger, fb_error *err)
{
    source from = {.path = path};
    fb_status status = fb_stored_open(path, &from.file, err);
    if (status == FB_OK)
        status = read_batch(&from, input, ledger, err);
    fb_stored_close(from.file);
    fb_arena_free(&from.arena);
    return status;
}
