/* Includes point one way, as docs/architecture.md says. */
#include "base/numbers.h"
#include "tests/manual/pages.h"

/* From the top down. */
static const char *const ROOMS[] = {"tools/", "sim/", "circuits/", "models/", "solver/", "base/"};

/* What a room knows nothing of, though it lies below. */
static const char *const STRANGERS[][2] = {
    {"tools/", "solver/"},    {"tools/", "ida/"},    {"tools/", "suitesparse/"},
    {"sim/", "solver/"},      {"sim/", "cairo"},     {"circuits/", "solver/"},
    {"circuits/", "ida/"},    {"circuits/", "hdf5"}, {"models/", "hdf5"},
    {"solver/", "base/tree"}, {"solver/", "hdf5"}};

static int room_of(const char *path)
{
    int room = 0;
    while (room < FB_COUNT(ROOMS) && !begins(path, ROOMS[room]))
        room++;
    return room;
}

TEST(includes_point_down)
{
    int count = 0;
    for (char **line =
             lines_from("grep -r '^#include' --include='*.[ch]' tools sim circuits models "
                        "solver base");
         *line; line++, count++) {
        const char *opening = strpbrk(*line, "\"<"), *header = opening + 1;
        const bool ours = *opening == '"';
        ck_assert_msg(!ours || (room_of(header) < FB_COUNT(ROOMS) && !strstr(header, "..")),
                      "%s: write the path from the root", *line);
        ck_assert_msg(!ours || room_of(header) >= room_of(*line), "%s points up", *line);
        for (int k = 0; k < FB_COUNT(STRANGERS); k++)
            ck_assert_msg(!begins(*line, STRANGERS[k][0]) || !begins(header, STRANGERS[k][1]),
                          "%s is not for this room to know", *line);
    }
    ck_assert_int_gt(count, 1000);
}

/* tsort fails on a loop. */
TEST(no_headers_include_each_other)
{
    lines_from("grep -r '^#include \"' --include='*.h' tools sim circuits models solver base | "
               "sed 's/:#include \"/ /; s/\".*//' | tsort");
}
