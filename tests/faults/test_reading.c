/* Each command that reads a result refuses one that is damaged or newer, and opens an edited one.
 */
#include "base/numbers.h"
#include "base/random.h"
#include "sim/files/stored.h"
#include "tests/faults/kept.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <hdf5.h>
#include <sys/resource.h>

static const char *const *const READERS[] = {
    WORDS("run", "x.h5", "-o", "out.h5"),
    WORDS("machine", "x.h5"),
    WORDS("core", "x.h5"),
    WORDS("sweep", "x.h5", "--vary", "load.resistance=1,2"),
    WORDS("regulation", "x.h5", "--to", "100A"),
    WORDS("compare", "x.h5", KEPT_CAPTURE),
    WORDS("optimise", "x.h5"),
    WORDS("report", "x.h5"),
    WORDS("plot", "x.h5"),
    WORDS("export", "x.h5", "-o", "out.csv"),
    WORDS(KEPT_SWEEP, "-o", "x.h5", "--resume"),
};

static void assert_refusal(outcome done, const char *cause)
{
    ck_assert_msg(done.status == 2, "status %d: %s", done.status, done.err);
    assert_contains(done.err, "x.h5");
    assert_contains(done.err, cause);
    ck_assert_str_eq(strchr(done.err, '\n'), "\n");
}

static void assert_all_refuse(content file, const char *cause)
{
    save_content(file, "x.h5");
    for (int k = 0; k < FB_COUNT(READERS); k++)
        assert_refusal(finish_program(start_program(READERS[k], 0)), cause);
    ck_assert(count_files() == 1 && memcmp(read_file("x.h5"), file.bytes, file.size) == 0);
}

static content new_result(void)
{
    enter_scratch();
    const char *lumped = "machine=afpm-300kw-lumped";
    ck_assert_int_eq(fluxbridge("run", "rectifier", "--set", lumped, "-o", "x.h5").status, 0);
    return content_of("x.h5");
}

TEST(one_wrong_bit_anywhere_in_a_new_file_is_noticed)
{
    const content file = new_result();
    fb_random random = {1};
    for (int k = 0; k < 50; k++) {
        const int at = fb_random_below(&random, (int)file.size - 16);
        fb_stored *stored;
        file.bytes[at] ^= 1U << k % 8;
        save_content(file, "x.h5");
        assert_refused(fb_stored_open("x.h5", &stored, &err), at < 8 ? "not a result" : "checksum");
        file.bytes[at] ^= 1U << k % 8;
    }
    file.bytes[file.size / 2] ^= 1;
    assert_all_refuse(file, "does not fit its checksum");
}

TEST(a_file_that_is_cut_off_is_refused)
{
    const content file = new_result();
    save_content((content){file.bytes, file.size - 100}, "x.h5");
    assert_refusal(fluxbridge("report", "x.h5"), "cut off");
}

TEST(a_newer_format_is_refused)
{
    new_result();
    const hid_t file = H5Fopen("x.h5", H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t version = H5Aopen(file, "format_version", H5P_DEFAULT);
    ck_assert(H5Awrite(version, H5T_NATIVE_INT, &(int){2}) >= 0);
    ck_assert(H5Aclose(version) >= 0 && H5Fclose(file) >= 0);
    assert_all_refuse(content_of("x.h5"), "format version 2, and this program reads up to 1");
}

static void add_zeros(hid_t file, const char *name, int rank, hsize_t side)
{
    const hid_t space = H5Screate_simple(rank, (hsize_t[]){side, side, side}, NULL);
    const hid_t dataset =
        H5Dcreate2(file, name, H5T_NATIVE_DOUBLE, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    ck_assert(H5Dclose(dataset) >= 0 && H5Sclose(space) >= 0);
}

/* An edit in place leaves the file's layout as it was, and so is the most like damage. */
TEST_EACH(a_result_that_a_user_has_edited_or_added_to_opens, 2)
{
    new_result();
    const hid_t file = H5Fopen("x.h5", H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t figure = H5Dopen2(file, "summary/dc_voltage", H5P_DEFAULT);
    ck_assert(
        H5Dwrite(figure, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, &(double){123.4}) >= 0);
    if (_i) {
        add_zeros(file, "waveforms/cube", 3, 2);
        add_zeros(file, "summary/list", 1, 5);
        add_zeros(file, "vast", 2, 30000);
        H5Gclose(H5Gcreate2(file, "summary/mine", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
        H5Lcreate_soft("/nowhere", file, "summary/link", H5P_DEFAULT, H5P_DEFAULT);
    }
    ck_assert(H5Dclose(figure) >= 0 && H5Fclose(file) >= 0);
    ck_assert_int_eq(fluxbridge("export", "x.h5", "-o", "x.csv").status, 0);
    ck_assert_int_eq(fluxbridge("report", "x.h5").status, 0);
    assert_contains(read_file("x.html"), "123.4 V");
}

static void assert_little_memory_was_taken(void)
{
    struct rusage usage;
    ck_assert_int_eq(getrusage(RUSAGE_CHILDREN, &usage), 0);
    ck_assert_int_lt(usage.ru_maxrss, 700L * 1024);
}

/* Files without a seal, in which one byte does these things to HDF5 1.10.8. */
static const struct {
    size_t at;
    unsigned char value;
} CRASH = {2075, 127}, HANG = {4536, 108}, GREED = {883, 127};

static content sweep_with(size_t at, unsigned char value)
{
    enter_scratch();
    const content file = content_of(KEPT("sweep.h5"));
    file.bytes[at] = value;
    return file;
}

TEST(a_file_that_crashes_hdf5_is_refused)
{
    assert_all_refuse(sweep_with(CRASH.at, CRASH.value), "damaged");
}

TEST_EACH(a_file_that_hangs_hdf5_or_asks_for_gigabytes_is_refused, 2)
{
    save_content(_i ? sweep_with(HANG.at, HANG.value) : sweep_with(GREED.at, GREED.value), "x.h5");
    assert_refusal(fluxbridge("report", "x.h5"), "damaged");
    assert_little_memory_was_taken();
}

/* A text's index lies beyond its heap, so the harm depends on what else is in memory. */
TEST(damage_that_a_trial_can_miss_is_no_crash)
{
    enter_scratch();
    const content file = content_of(KEPT("run.h5"));
    file.bytes[4794] = file.bytes[5906] = file.bytes[47569] = 255;
    save_content(file, "x.h5");
    const outcome done = fluxbridge("report", "x.h5");
    if (done.status == 0)
        assert_contains(read_file("x.html"), "321.4 V");
    else
        assert_refusal(done, "damaged");
}

TEST(random_damage_without_a_seal_is_read_or_refused)
{
    enter_scratch();
    fb_random random = {1};
    int refusals = 0;
    for (int k = 0; k < 16; k++) {
        const content file = content_of(k % 2 ? KEPT("sweep.h5") : KEPT("comparison.h5"));
        for (int changes = 0; changes < 5; changes++) {
            const int at = fb_random_below(&random, (int)file.size);
            file.bytes[at] = (unsigned char)fb_random_below(&random, 256);
        }
        save_content(file, "x.h5");
        const outcome done = fluxbridge("report", "x.h5");
        if (done.status != 0 && ++refusals)
            assert_refusal(done, "");
    }
    ck_assert_int_gt(refusals, 2);
    assert_little_memory_was_taken();
}
