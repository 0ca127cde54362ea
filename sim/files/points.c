#include "sim/files/points.h"

#include "base/numbers.h"
#include "sim/files/result.h"

#include <string.h>

typedef struct standing {
    int outcome;
    const char *note;
} standing;

static const fb_column standing_columns[] = {
    {"outcome", offsetof(standing, outcome), FB_CELL_INT, 1, "1"},
    {"note", offsetof(standing, note), FB_CELL_TEXT, 1, NULL},
};

static const char *message_if(const fb_ledger *ledger, int index, bool wanted)
{
    return wanted && ledger->messages[index] ? ledger->messages[index] : "";
}

void fb_columns_for_headings(const fb_heading *headings, int width, fb_column *columns)
{
    for (int k = 0; k < width; k++)
        columns[k] = (fb_column){headings[k].name, k * sizeof(fb_cell),
                                 headings[k].labels ? FB_CELL_TEXT : FB_CELL_DOUBLE, 1,
                                 headings[k].labels ? NULL : headings[k].units};
}

void fb_cells_from_row(const fb_heading *headings, int width, const double *row, fb_cell *cells)
{
    for (int k = 0; k < width; k++)
        cells[k] = headings[k].labels ? (fb_cell){.text = headings[k].labels[(int)row[k]]}
                                      : (fb_cell){.number = row[k]};
}

static fb_status put_rows(fb_h5 *h5, const fb_ledger *ledger, fb_arena *arena, fb_error *err)
{
    const fb_work *work = ledger->work;
    fb_column *columns = FB_NEW(arena, fb_column, work->width + 1);
    fb_cell *cells = FB_NEW(arena, fb_cell, work->width + 1);
    FB_TRY(fb_arena_check(arena, err));
    fb_columns_for_headings(work->headings, work->width, columns);
    columns[work->width] =
        (fb_column){"error", work->width * sizeof(fb_cell), FB_CELL_TEXT, 1, NULL};
    fb_h5_table *table = NULL;
    fb_status status =
        fb_h5_table_create(h5, "points", columns, work->width + 1, arena, &table, err);
    for (int index = 0; status == FB_OK && index < work->point_count; index++) {
        if (!fb_ledger_shows(ledger, index))
            continue;
        fb_cells_from_row(work->headings, work->width, fb_ledger_row(ledger, index), cells);
        cells[work->width].text =
            message_if(ledger, index, ledger->outcomes[index] == FB_POINT_FAILED);
        status = fb_h5_table_append(table, cells, err);
    }
    fb_h5_table_close(table);
    return status;
}

static fb_status put_standings(fb_h5 *h5, const fb_ledger *ledger, fb_arena *arena, fb_error *err)
{
    fb_h5_table *table = NULL;
    fb_status status = fb_h5_table_create(h5, "batch", standing_columns, FB_COUNT(standing_columns),
                                          arena, &table, err);
    for (int index = 0; status == FB_OK && index < ledger->work->point_count; index++) {
        const fb_outcome outcome = ledger->outcomes[index];
        const bool noted = outcome == FB_POINT_DONE || outcome == FB_POINT_VOID;
        status = fb_h5_table_append(
            table, &(standing){(int)outcome, message_if(ledger, index, noted)}, err);
    }
    fb_h5_table_close(table);
    return status;
}

/* Those of the chains that are begun and not finished, in the order of the chains. */
static fb_status put_carries(fb_h5 *h5, const fb_ledger *ledger, fb_arena *arena, fb_error *err)
{
    const fb_work *work = ledger->work;
    hsize_t size = 0;
    for (int chain = 0; chain < work->chain_count; chain++)
        size += ledger->carries[chain] ? work->carry_size : 0;
    if (size == 0)
        return FB_OK;
    char *bytes = FB_NEW(arena, char, size), *next = bytes;
    FB_TRY(fb_arena_check(arena, err));
    for (int chain = 0; chain < work->chain_count; chain++)
        if (ledger->carries[chain])
            next =
                (char *)memcpy(next, ledger->carries[chain], work->carry_size) + work->carry_size;
    const hid_t space = fb_h5_note(h5, H5Screate_simple(1, &size, NULL)), layout = fb_h5_layout(h5);
    const hid_t dataset = fb_h5_dataset(h5, "batch/carries", H5T_NATIVE_UCHAR, space, layout, "1");
    fb_h5_note(h5, H5Dwrite(dataset, H5T_NATIVE_UCHAR, H5S_ALL, H5S_ALL, h5->transfer, bytes));
    fb_h5_note(h5, H5Dclose(dataset));
    H5Pclose(layout);
    H5Sclose(space);
    return fb_h5_check(h5, err);
}

static fb_status put_all(fb_result *result, const fb_ledger *ledger, fb_arena *arena, fb_error *err)
{
    fb_h5 *h5 = fb_result_h5(result);
    FB_TRY(put_rows(h5, ledger, arena, err));
    FB_TRY(put_standings(h5, ledger, arena, err));
    fb_h5_scalar(h5, "batch/plan", h5->text, &ledger->work->plan, NULL);
    FB_TRY(put_carries(h5, ledger, arena, err));
    return fb_result_commit(result, err);
}

fb_status fb_points_write(const char *path, const fb_node *input, const fb_ledger *ledger,
                          fb_stamp *only_over, fb_error *err)
{
    fb_result *result;
    fb_arena arena = {0};
    fb_status status = fb_result_create(path, input, &result, err);
    if (status == FB_OK) {
        fb_result_h5(result)->output.only_over = only_over;
        status = put_all(result, ledger, &arena, err);
    }
    fb_result_free(result);
    fb_arena_free(&arena);
    return status;
}
