/* The entry point of every test program. CK_RUN_CASE=test_dense runs one file's tests. */
#include "tests/support/test.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_TESTS = 1024, TIMEOUT_SECONDS = 120 };

static struct {
    char file[64];
    const TTest *test;
    int count;
} tests[MOST_TESTS];
static int test_count;

void register_test(const char *file, const TTest *test, int count)
{
    if (test_count == MOST_TESTS)
        abort();
    const char *name = strrchr(file, '/') + 1;
    snprintf(tests[test_count].file, sizeof tests->file, "%.*s", (int)strcspn(name, "."), name);
    tests[test_count].test = test;
    tests[test_count++].count = count;
}

/* Check logs each assertion that holds too, and long loops of them swell the process that forks. */
void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line)
{
    if (!(fabs(actual - expected) <= tolerance))
        ck_abort_msg("%s:%d: %s is %.10g, not %.10g ± %.3g", file, line, what, actual, expected,
                     tolerance);
}

void check_status(fb_status actual, fb_status expected, const fb_error *err, const char *words,
                  const char *file, int line)
{
    ck_assert_msg(actual == expected && strstr(err->message, words),
                  "%s:%d: status %d with \"%s\", not %d with \"%s\"", file, line, actual,
                  err->message, expected, words);
}

int main(void)
{
    Suite *suite = suite_create("fluxbridge");
    TCase *group = NULL;
    for (int k = 0; k < test_count; k++) {
        if (k == 0 || strcmp(tests[k].file, tests[k - 1].file) != 0) {
            group = tcase_create(tests[k].file);
            tcase_set_timeout(group, TIMEOUT_SECONDS);
            suite_add_tcase(suite, group);
        }
        tcase_add_loop_test(group, tests[k].test, 0, tests[k].count);
    }
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
