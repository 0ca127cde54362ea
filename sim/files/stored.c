#include "sim/files/stored.h"

#include "sim/files/document.h"
#include "sim/files/h5_read.h"
#include "sim/files/result.h"
#include "sim/files/seal.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* comparison/channels/0 is as deep as a result goes. */
enum { DEEPEST_GROUP = 3, CELLS_IN_A_STEP = 1 << 16 };

struct fb_stored {
    fb_arena arena;
    const char *path, *program_version;
    hid_t file;
    bool sealed; /* and so as the program wrote it */
};

/* The rows to read of a dataset. */
typedef struct excerpt {
    size_t first, count;
    bool whole;
} excerpt;

static fb_status refuse(const fb_stored *stored, const char *name, const char *cause, fb_error *err)
{
    return fb_fail(err, FB_BAD_INPUT, "%s: /%s %s", stored->path, name + (*name == '/'), cause);
}

static fb_status refuse_damaged(const fb_stored *stored, const char *name, fb_error *err)
{
    return refuse(stored, name, "cannot be read; the file is damaged", err);
}

fb_status fb_stored_refuse_damaged(const char *path, fb_error *err)
{
    return fb_fail(err, FB_BAD_INPUT, "'%s' is damaged or cut off; copy it or make it once more",
                   path);
}

bool fb_is_hdf5(const char *path)
{
    static const char SIGNATURE[] = "\211HDF\r\n\032\n";
    struct stat facts;
    FILE *file = stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    char start[sizeof SIGNATURE - 1];
    const bool is =
        fread(start, sizeof start, 1, file) == 1 && memcmp(start, SIGNATURE, sizeof start) == 0;
    fclose(file);
    return is;
}

static fb_status refuse_path(const char *path, fb_error *err)
{
    struct stat facts;
    if (stat(path, &facts) != 0 && errno == ENOENT)
        return fb_fail(err, FB_BAD_INPUT, "there is no file '%s'", path);
    if (access(path, R_OK) != 0)
        return fb_fail(err, FB_BAD_INPUT, "cannot read '%s': %s", path, strerror(errno));
    return fb_fail(err, FB_BAD_INPUT,
                   "'%s' is not a result file; name the .h5 file that a command such as "
                   "'fluxbridge run' wrote",
                   path);
}

static fb_status open_file(fb_stored *stored, const char *path, fb_error *err)
{
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    /* A result file never changes in place, so it needs no lock. */
    const hid_t properties = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_file_locking(properties, false, true);
    stored->file = H5Fopen(path, H5F_ACC_RDONLY, properties);
    H5Pclose(properties);
    stored->path = fb_arena_text(&stored->arena, path);
    stored->program_version = "";
    stored->sealed = fb_seal_is_there(path);
    const char *format = "";
    int version = 0;
    if (stored->file < 0 || !fb_h5_read_text(stored->file, "format", &stored->arena, &format) ||
        !fb_h5_read_int(stored->file, "format_version", &version) ||
        !fb_h5_read_text(stored->file, "program_version", &stored->arena, &stored->program_version))
        return fb_stored_refuse_damaged(path, err);
    FB_TRY(fb_arena_check(&stored->arena, err));
    if (strcmp(format, "fluxbridge") != 0 || version < 1)
        return fb_fail(err, FB_BAD_INPUT,
                       "'%s' is an HDF5 file, but not a result of fluxbridge, or a damaged one",
                       path);
    if (version > FB_RESULT_FORMAT_VERSION)
        return fb_fail(err, FB_BAD_INPUT,
                       "'%s' has format version %d, and this program reads up to %d; use a newer "
                       "fluxbridge",
                       path, version, FB_RESULT_FORMAT_VERSION);
    return FB_OK;
}

fb_status fb_stored_open(const char *path, fb_stored **stored, fb_error *err)
{
    *stored = NULL;
    if (!fb_is_hdf5(path))
        return refuse_path(path, err);
    if (fb_seal_is_broken(path))
        return fb_fail(
            err, FB_BAD_INPUT,
            "'%s' is damaged: it does not fit its checksum; copy it or make it once more", path);
    fb_stored *made = calloc(1, sizeof *made);
    if (!made)
        return fb_fail(err, FB_FAILED, "out of memory");
    const fb_status status = open_file(made, path, err);
    if (status == FB_OK)
        *stored = made;
    else
        fb_stored_close(made);
    return status;
}

void fb_stored_close(fb_stored *stored)
{
    if (!stored)
        return;
    H5Fclose(stored->file);
    fb_arena_free(&stored->arena);
    free(stored);
}

const char *fb_stored_path(const fb_stored *stored)
{
    return stored->path;
}

const char *fb_stored_program_version(const fb_stored *stored)
{
    return stored->program_version;
}

bool fb_stored_has(const fb_stored *stored, const char *name)
{
    return H5Lexists(stored->file, name, H5P_DEFAULT) > 0;
}

typedef struct listing {
    fb_arena *arena;
    const char **names;
    int count;
} listing;

static herr_t add_name(hid_t group, const char *name, const H5L_info_t *link, void *context)
{
    (void)group;
    listing *list = context;
    if (link->type != H5L_TYPE_HARD)
        return 0;
    list->names =
        fb_arena_grow(list->arena, (void *)list->names, (size_t)list->count, sizeof *list->names);
    if (!list->names)
        return -1;
    list->names[list->count++] = fb_arena_print(list->arena, "%s", name);
    return 0;
}

/* Whole numbers sort by their length first. */
static size_t rank_of_name(const char *name)
{
    const size_t digits = strspn(name, "0123456789");
    return name[digits] ? SIZE_MAX : digits;
}

static int compare_names(const void *first, const void *second)
{
    const char *a = *(const char *const *)first, *b = *(const char *const *)second;
    if (rank_of_name(a) != rank_of_name(b))
        return rank_of_name(a) < rank_of_name(b) ? -1 : 1;
    return strcmp(a, b);
}

static fb_status list_all(const fb_stored *stored, const char *group, listing *list, fb_error *err)
{
    const bool listed = H5Literate_by_name(stored->file, group, H5_INDEX_NAME, H5_ITER_NATIVE, NULL,
                                           add_name, list, H5P_DEFAULT) >= 0;
    FB_TRY(fb_arena_check(list->arena, err));
    return listed ? FB_OK : refuse_damaged(stored, group, err);
}

/* The program's own groups within a group are numbered, and its own numbers have units. */
static bool is_an_addition(const fb_stored *stored, const char *group, const char *name)
{
    fb_arena arena = {0};
    fb_dataset shape;
    const fb_h5_member member = fb_h5_open_member(
        stored->file, fb_arena_print(&arena, "%s/%s", group, name), &arena, &shape);
    const bool added = (member.kind == FB_H5_GROUP && rank_of_name(name) == SIZE_MAX) ||
                       (member.kind == FB_H5_FOREIGN && !*shape.units);
    fb_h5_close_member(&member);
    fb_arena_free(&arena);
    return added;
}

fb_status fb_stored_list(const fb_stored *stored, const char *group, fb_arena *arena,
                         const char ***names, int *count, fb_error *err)
{
    listing list = {.arena = arena};
    if (fb_stored_has(stored, group))
        FB_TRY(list_all(stored, group, &list, err));
    *names = list.names;
    *count = 0;
    for (int k = 0; k < list.count; k++)
        if (stored->sealed || !is_an_addition(stored, group, list.names[k]))
            list.names[(*count)++] = list.names[k];
    if (list.names)
        qsort((void *)list.names, (size_t)*count, sizeof *list.names, compare_names);
    return FB_OK;
}

static fb_status read_member(const fb_stored *stored, const char *name, const fb_h5_member *from,
                             const excerpt *rows, fb_arena *arena, fb_dataset *dataset,
                             fb_error *err)
{
    if (from->kind != FB_H5_TABLE)
        return refuse_damaged(stored, name, err);
    if (rows && !rows->whole) {
        if (rows->first > dataset->rows || rows->count > dataset->rows - rows->first)
            return refuse(stored, name, "has too few rows; the file is damaged", err);
        dataset->rows = rows->count;
    }
    if (rows && !fb_h5_read_rows(from, rows->first, arena, dataset))
        return refuse_damaged(stored, name, err);
    return fb_arena_check(arena, err);
}

/* With no `rows`, it reads no values. */
static fb_status read_dataset(const fb_stored *stored, const char *name, const excerpt *rows,
                              fb_arena *arena, fb_dataset *dataset, fb_error *err)
{
    *dataset = (fb_dataset){.units = ""};
    if (!fb_stored_has(stored, name))
        return refuse(stored, name, "is not in this file", err);
    const fb_h5_member from = fb_h5_open_member(stored->file, name, arena, dataset);
    const fb_status status = read_member(stored, name, &from, rows, arena, dataset, err);
    fb_h5_close_member(&from);
    return status;
}

typedef struct tour {
    const fb_stored *stored;
    void (*before_step)(void);
    fb_arena names;
} tour;

static fb_status tour_table(const tour *all, const char *name, const fb_h5_member *table,
                            const fb_dataset *shape, fb_error *err)
{
    const size_t step = CELLS_IN_A_STEP / (size_t)shape->columns;
    fb_status status = FB_OK;
    for (size_t first = 0; first < shape->rows && status == FB_OK; first += step) {
        const excerpt rows = {first, shape->rows - first < step ? shape->rows - first : step,
                              false};
        fb_arena values = {0};
        fb_dataset read = *shape;
        all->before_step();
        status = read_member(all->stored, name, table, &rows, &values, &read, err);
        fb_arena_free(&values);
    }
    return status;
}

static fb_status tour_member(tour *all, const char *name, int depth, fb_error *err)
{
    all->before_step();
    fb_dataset shape;
    listing list = {.arena = &all->names};
    const fb_h5_member member = fb_h5_open_member(all->stored->file, name, &all->names, &shape);
    fb_status status =
        member.kind == FB_H5_DAMAGED ? refuse_damaged(all->stored, name, err) : FB_OK;
    if (member.kind == FB_H5_TABLE)
        status = tour_table(all, name, &member, &shape, err);
    if (member.kind == FB_H5_GROUP && depth <= DEEPEST_GROUP)
        status = list_all(all->stored, name, &list, err);
    fb_h5_close_member(&member);
    for (int k = 0; k < list.count && status == FB_OK; k++) {
        const char *inner = fb_arena_print(&all->names, "%s/%s", depth ? name : "", list.names[k]);
        FB_TRY(fb_arena_check(&all->names, err));
        status = tour_member(all, inner, depth + 1, err);
    }
    return status;
}

fb_status fb_stored_read_through(const fb_stored *stored, void (*before_step)(void), fb_error *err)
{
    tour all = {.stored = stored, .before_step = before_step};
    const fb_status status = tour_member(&all, "/", 0, err);
    fb_arena_free(&all.names);
    return status;
}

fb_status fb_stored_describe(const fb_stored *stored, const char *name, fb_arena *arena,
                             fb_dataset *dataset, fb_error *err)
{
    return read_dataset(stored, name, NULL, arena, dataset, err);
}

fb_status fb_stored_read(const fb_stored *stored, const char *name, fb_arena *arena,
                         fb_dataset *dataset, fb_error *err)
{
    return read_dataset(stored, name, &(excerpt){.whole = true}, arena, dataset, err);
}

fb_status fb_stored_read_rows(const fb_stored *stored, const char *name, size_t first, size_t count,
                              fb_arena *arena, fb_dataset *dataset, fb_error *err)
{
    return read_dataset(stored, name, &(excerpt){.first = first, .count = count}, arena, dataset,
                        err);
}

fb_status fb_stored_text(const fb_stored *stored, const char *name, fb_arena *arena,
                         const char **text, fb_error *err)
{
    fb_dataset dataset;
    FB_TRY(fb_stored_read(stored, name, arena, &dataset, err));
    if (!dataset.texts || dataset.rows != 1 || dataset.columns != 1)
        return refuse(stored, name, "should hold one text", err);
    *text = dataset.texts[0];
    return FB_OK;
}

fb_status fb_stored_input(const fb_stored *stored, fb_file_kind kind, const char *const *settings,
                          fb_arena *arena, fb_node **root, fb_error *err)
{
    const char *path = fb_arena_print(arena, "%s", stored->path), *yaml = NULL;
    FB_TRY(
        fb_stored_text(stored, kind == FB_STUDY_FILE ? "study/input" : "input", arena, &yaml, err));
    FB_TRY(fb_tree_parse(yaml, path, arena, root, err));
    return fb_document_complete(*root, kind, settings, err);
}
