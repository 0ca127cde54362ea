#include "tests/faults/kept.h"

#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <stdio.h>
#include <sys/stat.h>

content content_of(const char *path)
{
    struct stat facts;
    ck_assert_msg(stat(path, &facts) == 0, "there is no file %s", path);
    return (content){(unsigned char *)read_file(path), (size_t)facts.st_size};
}

void save_content(content saved, const char *path)
{
    FILE *file = fopen(path, "wb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fwrite(saved.bytes, 1, saved.size, file), saved.size);
    ck_assert_int_eq(fclose(file), 0);
}
