/* Replays the fuzzer's seeds, and the cases that once broke a parser. */
#include "tests/fuzz/targets.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <glob.h>
#include <sys/stat.h>

/* A seed that is refused would start the fuzzer from nowhere. */
TEST_EACH(a_seed_is_accepted_and_no_case_breaks_its_parser, TARGET_COUNT)
{
    glob_t cases;
    const char *pattern =
        fb_arena_print(scratch_arena(), FB_SOURCE "/tests/fuzz/cases/%s/*", target_name(_i));
    ck_assert_int_eq(glob(pattern, 0, NULL, &cases), 0);
    for (char **path = cases.gl_pathv; *path; path++) {
        struct stat facts;
        ck_assert_msg(stat(*path, &facts) == 0, "%s", *path);
        const bool accepted = target_try(_i, read_file(*path), (size_t)facts.st_size);
        ck_assert_msg(accepted || strncmp(strrchr(*path, '/'), "/seed-", 6) != 0, "%s is refused",
                      *path);
    }
    globfree(&cases);
}
