#include "base/numbers.h"
#include "base/text.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *bytes;
    size_t size;
} saved[] = {
    {BYTES("1 \xc2\xb5\n2")},
    {BYTES("\xef\xbb\xbf\x31\xc2\xa0\xc2\xb5\r\n2")},
    {BYTES("1\xa0\xc2\xb5\n2")},
    {BYTES("\x0b\x20\x31\0\x2f\x20\xb5\0\n\0\x32\0")},
    {BYTES("1\xa0\xb5\r2\x1a")},
    {BYTES("\xff\xfe\x31\0 \0\xb5\0\r\0\n\0\x32\0")},
    {BYTES("\xfe\xff\0\x31\0 \0\xb5\0\n\0\x32")},
    {BYTES("1\0 \0\xb5\0\n\0\x32\0")},
    {BYTES("\xff\xfe\0\0\x31\0\0\0 \0\0\0\xb5\0\0\0\n\0\0\0\x32\0\0\0")},
};

TEST_EACH(every_encoding_and_line_end_gives_the_same_text, FB_COUNT(saved))
{
    char *text;
    assert_ok(fb_text_decode(saved[_i].bytes, saved[_i].size, "f", scratch_arena(), &text, &err));
    ck_assert_str_eq(text, "1 µ\n2");
}

TEST(what_is_not_text_is_refused_at_its_line)
{
    char *text;
    fb_arena *arena = scratch_arena();
    assert_refused(fb_text_decode(BYTES("ab\ncd\0e"), "f", arena, &text, &err),
                   "f:2: this is not plain text");
    assert_refused(fb_text_decode(BYTES("\xef\xbb\xbf\n\n\xb5"), "f", arena, &text, &err),
                   "f:3: this is not valid UTF-8");
    assert_refused(fb_text_decode(BYTES("\xff\xfe\x31\0\x32"), "f", arena, &text, &err), "UTF-16");
}

TEST(a_file_is_read_to_its_end)
{
    enter_scratch();
    write_file("long", fb_arena_print(scratch_arena(), "%100000s", "end"));
    char *text;
    assert_ok(fb_text_read("long", scratch_arena(), &text, &err));
    ck_assert_str_eq(text + 99997, "end");
    assert_refused(fb_text_read("absent", scratch_arena(), &text, &err), "cannot read absent");
    assert_refused(fb_text_read(".", scratch_arena(), &text, &err), "directory");
}

TEST(a_slip_finds_its_word)
{
    static const char *const names[] = {"run", "resistance", "inductance", "inner_diameter"};
    ck_assert_int_eq(fb_text_nearest("rnu", names, 4), 0);
    ck_assert_int_eq(fb_text_nearest("Resistence", names, 4), 1);
    ck_assert_int_eq(fb_text_nearest("diameter", names, 4), 3);
    ck_assert_int_eq(fb_text_nearest("colour", names, 4), -1);
}
