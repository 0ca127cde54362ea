#include "base/numbers.h"
#include "models/parts/curve_file.h"
#include "tests/support/test.h"

static fb_status read_table(const char *text, fb_arena *arena, fb_curve_table *table, fb_error *err)
{
    FB_TRY(fb_curve_table_parse(text, "bh.csv", arena, table, err));
    return fb_curve_table_tidy(table, err);
}

static const char *const SAME_CURVE[] = {
    "0,0\n250,0.5\n1500,1.25\n",
    "0.5 250\n1.25   1500",
    "B-H curve of our steel\n\nB (T);H (kA/m)\n0,5;0,25\n1,25;1,5\n;\nMeasured at the works\n",
    "B\tH\nmT\tA/cm\n500\t2.5\n1250\t15\n",
    "\"H [A/m]\",\"B [T]\"\n\"250\",\"0,5\"\n\"1.500,0\",\"1,25\"\n",
    "H (A/m),B (T)\n250,0.5\n\"1,500\",1.250\n",
    "“H (A/m)”;“B (T)”\n250;0,5\n1.500;1,250\n",
    "point,mu_r,B/T,H/(A/m)\n1,1592,0.5,250\n2,663,1.25,1500\n",
    "# H (kA/m) B (T)\n1.5 1.25\n0.25 0.5\n0.25 0.5\n",
};

TEST_EACH(a_curve_reads_as_people_save_it, FB_COUNT(SAME_CURVE))
{
    fb_arena arena = {0};
    fb_curve_table table;
    assert_ok(read_table(SAME_CURVE[_i], &arena, &table, &err));
    ck_assert_int_eq(table.count, 2);
    for (int k = 0; k < 2; k++) {
        assert_within(table.rows[k].point.h, k ? 1500 : 250, 1e-12);
        assert_within(table.rows[k].point.b, k ? 1.25 : 0.5, 1e-12);
    }
    fb_arena_free(&arena);
}

static const char *const BAD_CURVES[][2] = {
    {"", "two points or more"},
    {"H,B\n250,0.5\n1500,0.4\n", "bh.csv:3: 0.4 T"},
    {"H,B\n250,0.5\n900,n/a\n1500,1.2\n", "bh.csv:3: column 2"},
    {"0.25,0.5\n15,1.8\n", "their units"},
    {"H,B\n250,500\n1500,1250\n", "their units"},
    {"1,250,0.5\n2,1500,1.25\n", "name the columns"},
};

TEST_EACH(a_doubtful_curve_is_refused, FB_COUNT(BAD_CURVES))
{
    fb_arena arena = {0};
    fb_curve_table table;
    assert_refused(read_table(BAD_CURVES[_i][0], &arena, &table, &err), BAD_CURVES[_i][1]);
    fb_arena_free(&arena);
}
