#include "solver/gamma.h"

#include "base/dense.h"

/* This keeps the blocks within about 300 MB. */
static const double MOST_ENTRIES = 3.6e7;

fb_status fb_gamma_lay_out(fb_gamma *gamma, const int *waves, fb_arena *arena, fb_error *err)
{
    const fb_cells *cells = &gamma->cells;
    gamma->blocks = FB_NEW(arena, fb_block, cells->wave_count);
    FB_TRY(fb_arena_check(arena, err));
    for (int wave = 0; wave < cells->wave_count; wave++) {
        fb_block *block = &gamma->blocks[wave];
        block->outer = cells->waves[wave].modes * (gamma->outer / cells->count);
        for (int port = 0; port < gamma->ports; port++)
            block->port_count += waves[port] == wave || waves[port] == FB_EVERY_WAVE;
        const int side = fb_block_side(block);
        if ((double)side * side * cells->wave_count > MOST_ENTRIES)
            return fb_fail(err, FB_BAD_INPUT,
                           "the field needs %d harmonics and nodes along its gaps, whose matrices "
                           "are over the limit of %.0f entries",
                           gamma->outer + gamma->ports, MOST_ENTRIES);
        block->ports = FB_NEW(arena, int, block->port_count);
        block->matrix = fb_new_matrix(arena, side, side);
        FB_TRY(fb_arena_check(arena, err));
        for (int port = 0, k = 0; port < gamma->ports; port++)
            if (waves[port] == wave || waves[port] == FB_EVERY_WAVE)
                block->ports[k++] = port;
    }
    return FB_OK;
}

static const double *outer_row(const fb_gamma *gamma, int row)
{
    return &gamma->blocks->matrix[row * fb_block_side(gamma->blocks)];
}

static int count_entries(const double *row, int count, const int *columns)
{
    int entries = 0;
    for (int k = 0; k < count; k++)
        entries += row[columns[k]] != 0.0;
    return entries;
}

/* Starts with the entries of one row, and takes in rows that have most of those and no other.
 * `left` has the number of entries in each row, or −1 once it is taken. */
static fb_status take_strip(const fb_gamma *gamma, int first, int *left, fb_arena *arena,
                            fb_strip *strip, fb_error *err)
{
    int *rows = FB_NEW(arena, int, left[first] + 1), count = 1, width = 1;
    FB_TRY(fb_arena_check(arena, err));
    rows[0] = first;
    for (int k = 0; k < gamma->outer; k++)
        if (k != first && outer_row(gamma, first)[k] != 0.0)
            rows[count++] = k;
    for (int k = 1; k < count && width < FB_LANES; k++) {
        const int row = rows[k];
        if (2 * left[row] > count && left[row] <= count &&
            count_entries(outer_row(gamma, row), count, rows) == left[row]) {
            rows[k] = rows[width];
            rows[width++] = row;
        }
    }
    *strip = (fb_strip){width, count, rows, fb_new_matrix(arena, count, width)};
    FB_TRY(fb_arena_check(arena, err));
    for (int k = 0; k < width; k++) {
        left[rows[k]] = -1;
        for (int r = 0; r < count; r++)
            strip->values[r * width + k] = outer_row(gamma, rows[k])[rows[r]];
    }
    return FB_OK;
}

fb_status fb_gamma_compress(fb_gamma *gamma, fb_arena *arena, fb_arena *scratch, fb_error *err)
{
    if (gamma->cells.count > 1)
        return FB_OK;
    int *left = FB_NEW(scratch, int, gamma->outer);
    gamma->strips = FB_NEW(arena, fb_strip, gamma->outer);
    FB_TRY(fb_arena_check(scratch, err));
    FB_TRY(fb_arena_check(arena, err));
    for (int row = 0; row < gamma->outer; row++)
        for (int k = 0; k < gamma->outer; k++)
            left[row] += outer_row(gamma, row)[k] != 0.0;
    for (int row = 0; row < gamma->outer; row++)
        if (left[row] > 0)
            FB_TRY(take_strip(gamma, row, left, arena, &gamma->strips[gamma->strip_count++], err));
    return FB_OK;
}

FB_KERNEL static void multiply_strips(const fb_gamma *gamma, const fb_lanes *x, fb_lanes *y,
                                      fb_lanes *work)
{
    for (const fb_strip *strip = gamma->strips; strip < gamma->strips + gamma->strip_count;
         strip++) {
        fb_strip_gather(strip, x, work);
        for (int k = 0; k < strip->width; k++)
            y[strip->rows[k]] += work[k];
    }
}

static void multiply_block(const fb_block *block, fb_gamma_part rows, fb_gamma_part columns,
                           const fb_lanes *x, fb_lanes *y)
{
    const int counts[] = {block->outer, block->port_count}, firsts[] = {0, block->outer};
    const int side = fb_block_side(block);
    fb_lanes_multiply(counts[rows], counts[columns], side,
                      &block->matrix[firsts[rows] * side + firsts[columns]], x, y);
}

void fb_gamma_multiply(const fb_gamma *gamma, fb_gamma_part rows, fb_gamma_part columns,
                       const fb_lanes *x, fb_lanes *y, fb_lanes *work)
{
    const fb_cells *cells = &gamma->cells;
    if (cells->count == 1) {
        if (rows == FB_OUTER && columns == FB_OUTER)
            multiply_strips(gamma, x, y, work);
        else
            multiply_block(gamma->blocks, rows, columns, x, y);
        return;
    }
    const int each = gamma->outer / cells->count;
    fb_lanes *x_modes = work, *y_modes = x_modes + gamma->outer;
    fb_lanes *x_ports = y_modes + gamma->outer, *y_ports = x_ports + gamma->ports;
    fb_lanes_clear(2 * gamma->outer, work);
    if (columns == FB_OUTER)
        fb_cells_transform(cells, false, each, x, x_modes);
    for (int wave = 0; wave < cells->wave_count; wave++) {
        const fb_block *block = &gamma->blocks[wave];
        const int first = cells->waves[wave].first_mode * each;
        for (int k = 0; columns == FB_PORTS && k < block->port_count; k++)
            x_ports[k] = x[block->ports[k]];
        for (int k = 0; rows == FB_PORTS && k < block->port_count; k++)
            y_ports[k] = y[block->ports[k]];
        multiply_block(block, rows, columns, columns == FB_PORTS ? x_ports : &x_modes[first],
                       rows == FB_PORTS ? y_ports : &y_modes[first]);
        for (int k = 0; rows == FB_PORTS && k < block->port_count; k++)
            y[block->ports[k]] = y_ports[k];
    }
    if (rows == FB_OUTER)
        fb_cells_transform(cells, true, each, y_modes, y);
}

/* Only a wave's cosine is there in the first cell. */
double fb_gamma_entry(const fb_gamma *gamma, int row, int column)
{
    const fb_cells *cells = &gamma->cells;
    const int each = gamma->outer / cells->count, cell = column / each;
    double sum = 0.0;
    for (int wave = 0; wave < cells->wave_count; wave++) {
        const fb_block *block = &gamma->blocks[wave];
        const double *modes = &cells->modes[cells->waves[wave].first_mode * cells->count];
        const double *entries = &block->matrix[row * fb_block_side(block) + column % each];
        for (int m = 0; m < cells->waves[wave].modes; m++)
            sum += modes[0] * modes[m * cells->count + cell] * entries[m * each];
    }
    return sum;
}
