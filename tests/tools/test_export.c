#include "base/numbers.h"
#include "sim/files/h5_table.h"
#include "sim/files/result.h"
#include "sim/files/stored.h"
#include "tests/support/simulate.h"
#include "tests/support/stored.h"

#include <stdlib.h>
#include <unistd.h>

static void succeed(outcome done)
{
    ck_assert_msg(done.status == 0, "%s", done.err);
}

static void refused(outcome done, const char *words)
{
    ck_assert_int_eq(done.status, 2);
    assert_contains(done.err, words);
}

static const char *after(const char *text, const char *words)
{
    assert_contains(text, words);
    return strstr(text, words) + strlen(words);
}

/* Of a row without quotes. */
static const char *cell_of(const char *row, int column)
{
    for (; column > 0; column--)
        row = strchr(row, ',') + 1;
    return row;
}

TEST(waveforms_keep_every_bit_over_several_blocks)
{
    enter_scratch();
    succeed(fluxbridge("run", "balanced", "--set", LUMPED, "--set", "run.samples_per_period=5000"));
    succeed(fluxbridge("export", "balanced.h5", "-o", "b.CSV"));
    const char *row = after(
        read_file("b.CSV"),
        "time (s),angle (rad),speed (rad/s),torque (N m),emf.a (V),emf.b (V),emf.c (V),"
        "flux_linkage.a (Wb),flux_linkage.b (Wb),flux_linkage.c (Wb),current.a (A),current.b (A),"
        "current.c (A),voltage.a (V),voltage.b (V),voltage.c (V),dc_voltage (V),dc_current (A),"
        "mode\n");
    const stored time = read_stored("balanced.h5", "waveforms/time");
    const stored current = read_stored("balanced.h5", "waveforms/current");
    int same = 0;
    for (int k = 0; k < time.rows; k++, row = strchr(row, '\n') + 1)
        same += strtod(row, NULL) == time.numbers[k] &&
                strtod(cell_of(row, 11), NULL) == current.numbers[3 * k + 1] &&
                strncmp(cell_of(row, 16), ",,0\n", 4) == 0;
    ck_assert_int_ge(same, 5000);
    ck_assert_int_eq(same, time.rows);
    ck_assert_str_eq(row, "");
}

TEST(recorded_signals_follow_the_waveforms)
{
    enter_scratch();
    write_file("s.yaml", "machine: afpm-300kw-lumped\nspeed: 1400 rpm\nload:\n  kind: netlist\n"
                         "  text: R1 a b 2\n  record: ['v(a,b)']\n");
    succeed(fluxbridge("run", "s.yaml"));
    succeed(fluxbridge("export", "s.h5", "-o", "s.csv"));
    const char *row = after(read_file("s.csv"), ",mode,\"v(a,b) (V)\"\n");
    assert_within(strtod(cell_of(row, 19), NULL), 2.0 * strtod(cell_of(row, 10), NULL), 1e-9);
}

TEST(a_batch_begins_with_what_was_varied_and_ends_with_the_error)
{
    enter_scratch();
    succeed(fluxbridge("sweep", "balanced", "--set", LUMPED, "--vary", "load.resistance=1,2.5"));
    succeed(fluxbridge("export", "balanced-sweep.h5", "-o", "s.csv"));
    const char *table = read_file("s.csv");
    ck_assert_ptr_eq(strstr(table, "load.resistance (ohm),speed (rad/s),frequency (Hz),"), table);
    assert_contains(table, ",error\n1,");
    assert_within(strtod(cell_of(after(table, "\n2.5,"), 1), NULL), 650.0, 1e-12);
}

typedef struct compared {
    double time, measured, simulated;
} compared;

static void put_channel(fb_h5 *h5, int number, const char *name, int rows)
{
    static const fb_column columns[] = {
        {"time", offsetof(compared, time), FB_CELL_DOUBLE, 1, "s"},
        {"measured", offsetof(compared, measured), FB_CELL_DOUBLE, 1, "A"},
        {"simulated", offsetof(compared, simulated), FB_CELL_DOUBLE, 1, "A"}};
    const char *group = text_of("comparison/channels/%d", number), *waveform = "current.a";
    fb_h5_table *table = NULL;
    assert_ok(fb_h5_table_create(h5, group, columns, 3, scratch_arena(), &table, &err));
    for (int k = 0; k < rows; k++)
        assert_ok(fb_h5_table_append(table, &(compared){k, -0.5, number}, &err));
    fb_h5_table_close(table);
    fb_h5_scalar(h5, text_of("%s/name", group), h5->text, &name, NULL);
    fb_h5_scalar(h5, text_of("%s/waveform", group), h5->text, &waveform, NULL);
}

static const char *const NAMES[][2] = {
    {"CH1", "CH1 time (s),CH1 measured current.a (A),CH1 simulated current.a (A),"},
    {"=1+1", "'=1+1 time (s),"},
    {"+1", "'+1 time (s),"},
    {"-1", "'-1 time (s),"},
    {"\t@A1", " '@A1 time (s),"},
    {"a\r\n=1", "a  =1 time (s),"},
    {"a;=1", "\"a;'=1 time (s)\","},
    {"a\",=1", "\"a\"\",=1 time (s)\","},
};

TEST_EACH(a_comparison_keeps_its_names_as_text, FB_COUNT(NAMES))
{
    enter_scratch();
    fb_node *input = NULL;
    fb_result *result = NULL;
    assert_ok(fb_tree_parse(SMALL, "small", scratch_arena(), &input, &err));
    assert_ok(fb_result_create("c.h5", input, &result, &err));
    fb_h5_group(fb_result_h5(result), "comparison");
    fb_h5_group(fb_result_h5(result), "comparison/channels");
    put_channel(fb_result_h5(result), 9, NAMES[_i][0], 1);
    put_channel(fb_result_h5(result), 10, "CH2", 2);
    assert_ok(fb_result_commit(result, &err));
    fb_result_free(result);
    succeed(fluxbridge("export", "c.h5", "-o", "c.csv"));
    const char *table = read_file("c.csv");
    ck_assert_msg(strstr(table, NAMES[_i][1]) == table, "%s", table);
    ck_assert_str_eq(after(table, "\n"), "0,-0.5,9,0,-0.5,10\n,,,1,-0.5,10\n");
}

static double *numbers_after(const char *text, const char *words, int count)
{
    double *numbers = FB_NEW(scratch_arena(), double, count);
    char *next = strchr(after(text, words), '\n');
    for (int k = 0; k < count; k++)
        numbers[k] = strtod(next, &next);
    return numbers;
}

/* The force on the winding is −∫ J B_y along x, and the rotor takes its opposite. */
TEST_EACH(the_field_of_a_result_gives_its_last_torque, 2)
{
    enter_scratch();
    write_file("s.yaml",
               text_of("machine: afpm-300kw\nspeed: 1400 rpm\nrun: {until: 1.3 periods}\n%s",
                       _i ? "drive: {kind: current, current: 200 A}"
                          : "load: {kind: balanced, resistance: 1}"));
    succeed(fluxbridge("run", "s.yaml", "--set", "machine.slices=1"));
    succeed(fluxbridge("export", "s.h5", "-o", "s.vtk"));
    const char *grid = read_file("s.vtk");
    const int places = (int)strtol(after(grid, "\nPOINTS"), NULL, 10);
    const int count = (int)strtol(after(grid, "\nCELLS"), NULL, 10);
    const double *points = numbers_after(grid, "\nPOINTS", 3 * places);
    const double *cells = numbers_after(grid, "\nCELLS", 4 * count);
    const double *field = numbers_after(grid, "flux_density", 3 * count);
    const double *density = numbers_after(grid, "current_density", count);
    double force = 0.0;
    for (int k = 0; k < count; k++) {
        const double *a = &points[3 * (int)cells[4 * k + 1]],
                     *b = &points[3 * (int)cells[4 * k + 2]],
                     *c = &points[3 * (int)cells[4 * k + 3]];
        const double area = ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2.0;
        force += area * density[k] * field[3 * k + 1];
    }
    const stored torque = read_stored("s.h5", "waveforms/torque");
    const double pole_pairs = 20.0, length = 0.11, radius = 0.305;
    assert_within((_i ? 1.0 : -1.0) * force * pole_pairs * length * radius,
                  torque.numbers[torque.rows - 1], 0.01);
}

TEST(a_machine_takes_settings)
{
    enter_scratch();
    const fb_node *said = json_of(fluxbridge("export", "afpm-300kw", "--set",
                                             "magnet.remanence=0.75", "-o", "m.vtk", "--json"));
    ck_assert_str_eq(fb_tree_find(said, "content")->text, "the field at no load");
    assert_contains(after(read_file("m.vtk"), "remanence"), " 0.75 0\n");
}

TEST(a_refusal_or_a_full_disk_leaves_the_earlier_file)
{
    enter_scratch();
    succeed(fluxbridge("run", "balanced", "--set", LUMPED, "-o", "r.h5"));
    write_file("t.csv", "earlier");
    write_file("t.vtk", "earlier");
    refused(fluxbridge("export", "r.h5"), "-o FILE.csv");
    refused(fluxbridge("export", "r.h5", "-o", "t.xlsx"), "names no format");
    refused(fluxbridge("export", "r.h5", "-o", "t.vtk"), "a lumped machine has no geometry");
    refused(fluxbridge("export", "r.h5", "-o", "t.csv", "--set", "speed=1rpm"), "run it again");
    refused(fluxbridge("export", "none.h5", "-o", "t.csv"), "there is no file 'none.h5'");
    const outcome full =
        finish_program(start_program(WORDS("export", "r.h5", "-o", "t.csv"), 9000));
    ck_assert_int_eq(full.status, 1);
    assert_contains(full.err, "cannot write 't.csv'");
    ck_assert_int_eq(truncate("r.h5", 3000), 0);
    refused(fluxbridge("export", "r.h5", "-o", "t.csv"), "damaged or cut off");
    ck_assert_str_eq(read_file("t.csv"), "earlier");
    ck_assert_str_eq(read_file("t.vtk"), "earlier");
    ck_assert_int_eq(count_files(), 3);
}

TEST_EACH(a_foreign_or_newer_file_is_refused, 2)
{
    enter_scratch();
    fb_h5 h5;
    assert_ok(fb_h5_create("f.h5", scratch_arena(), &h5, &err));
    fb_h5_attribute(&h5, h5.file, "format", h5.text, &(const char *){_i ? "fluxbridge" : "other"});
    fb_h5_attribute(&h5, h5.file, "format_version", H5T_NATIVE_INT, &(int){2});
    assert_ok(fb_h5_commit(&h5, &err));
    fb_stored *file = NULL;
    assert_refused(fb_stored_open("f.h5", &file, &err),
                   _i ? "format version 2" : "not a result of fluxbridge");
}
