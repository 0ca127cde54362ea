/* What libFuzzer calls. tools/fuzz names the target in FUZZ_TARGET. */
#include "tests/fuzz/targets.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int find_target(const char *name)
{
    for (int target = 0; name && target < TARGET_COUNT; target++)
        if (strcmp(name, target_name(target)) == 0)
            return target;
    fputs("FUZZ_TARGET must name a folder of tests/fuzz/cases.\n", stderr);
    exit(EXIT_FAILURE);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) /* NOLINT: libFuzzer's name */
{
    static int target = -1;
    if (target < 0)
        target = find_target(getenv("FUZZ_TARGET"));
    target_try(target, bytes, size);
    return 0;
}
