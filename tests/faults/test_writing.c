/* Each command that writes, under each fault: the earlier file stays whole, and no litter lasts. */
#define _GNU_SOURCE /* NOLINT: the C library's name, for F_NOTIFY */
#include "base/numbers.h"
#include "tests/faults/kept.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"
#include "tests/support/stored.h"
#include "tests/support/test.h"

#include <fcntl.h>
#include <glob.h>
#include <linux/capability.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define LUMPED "--set", "machine=afpm-300kw-lumped"
#define RUN "run", "rectifier", LUMPED
#define OPTIMISE "optimise", KEPT("study.yaml")
#define LONG_SWEEP                                                                                 \
    "sweep", "rectifier", LUMPED, "--vary", "load.resistance=10:0.1:100000:log", "-j1"

/* The last word is the output. */
static const char *const *const WRITERS[] = {
    WORDS(RUN, "-o", "out.h5"),
    WORDS("machine", "afpm-300kw-lumped", "-o", "out.h5"),
    WORDS(KEPT_SWEEP, "-o", "out.h5"),
    WORDS("regulation", "rectifier", LUMPED, "--to", "100A", "--points", "3", "-o", "out.h5"),
    WORDS(OPTIMISE, "-o", "out.h5"),
    WORDS("compare", "rectifier", KEPT_CAPTURE, LUMPED, "-o", "out.h5"),
    WORDS("compare", "rectifier", KEPT_CAPTURE, LUMPED, "-o", "/dev/null", "--save", "out.yaml"),
    WORDS("core", "wound-core", "-o", "out.h5"),
    WORDS("size", "--power", "1kW", "--speed", "250rpm", "--voltage", "48V", "-o", "out.yaml"),
    WORDS("report", KEPT("sweep.h5"), "-o", "out.html"),
    WORDS("plot", KEPT("sweep.h5"), "-o", "out.svg"),
    WORDS("plot", KEPT("machine.h5"), "--panels", "flux_linkage", "-o", "out.png"),
    WORDS("export", KEPT("run.h5"), "-o", "out.csv"),
    WORDS("export", KEPT("machine.h5"), "-o", "out.vtk"),
};

/* Enters a folder with an earlier file, and returns its name. */
static const char *begin(const char *const *words)
{
    while (words[1])
        words++;
    enter_scratch();
    write_file(*words, "earlier");
    return *words;
}

static bool is_earlier(const char *path)
{
    return strcmp(read_file(path), "earlier") == 0;
}

static int count_litter(void)
{
    glob_t found;
    const int count = glob(".[!.]*", 0, NULL, &found) == 0 ? (int)found.gl_pathc : 0;
    globfree(&found);
    return count;
}

static void assert_failed(outcome done, int status, const char *cause, const char *output)
{
    ck_assert_msg(done.status == status, "status %d: %s", done.status, done.err);
    assert_contains(done.err, cause);
    ck_assert(is_earlier(output));
    ck_assert_int_eq(count_litter(), 0);
}

/* The kernel sends the signal at the very event in the working folder, so no test has to guess. */
static void signal_at(int event, long number)
{
    const int folder = open(".", O_RDONLY);
    if (fcntl(folder, F_SETSIG, (int)number) != 0 || fcntl(folder, F_NOTIFY, event) != 0)
        _exit(126);
}

static void signal_at_first_write(long number)
{
    signal_at(DN_MODIFY, number);
}

static void signal_at_first_rename(long number)
{
    signal_at(DN_RENAME, number);
}

static process stopped(const char *const *words, void (*when)(long number))
{
    const process running = start_prepared(words, when, SIGSTOP);
    int status = 0;
    ck_assert(waitpid(running.id, &status, WUNTRACED) == running.id && WIFSTOPPED(status));
    return running;
}

static outcome continued(process running)
{
    kill(running.id, SIGCONT);
    return finish_program(running);
}

TEST_EACH(a_full_disk_is_named, FB_COUNT(WRITERS))
{
    const char *output = begin(WRITERS[_i]);
    assert_failed(finish_program(start_program(WRITERS[_i], 200)), 1, "File too large", output);
}

TEST(a_disk_may_fill_at_any_byte)
{
    const char *output = begin(WRITERS[0]);
    ck_assert_int_eq(fluxbridge(RUN, "-o", "whole.h5").status, 0);
    const long size = (long)content_of("whole.h5").size;
    for (long missing = 1; missing < size; missing *= 3)
        assert_failed(finish_program(start_program(WRITERS[0], size - missing)), 1, "cannot write",
                      output);
}

/* Root then minds permissions as anyone does. Others have no such power to give up. */
static void give_up(long capability)
{
    if (geteuid() == 0 && prctl(PR_CAPBSET_DROP, capability, 0, 0, 0) != 0)
        _exit(126);
}

TEST_EACH(a_folder_that_cannot_be_written_is_named, FB_COUNT(WRITERS))
{
    const char *output = begin(WRITERS[_i]);
    ck_assert_int_eq(chmod(".", 0500), 0);
    const outcome done = finish_program(start_prepared(WRITERS[_i], give_up, CAP_DAC_OVERRIDE));
    ck_assert_int_eq(chmod(".", 0700), 0);
    assert_failed(done, 2, "Permission denied", output);
}

TEST(a_protected_machine_file_stops_a_study_before_it_begins)
{
    const char *const *words = WORDS(OPTIMISE, "-o", "out.h5");
    begin(words);
    write_file("out-best.yaml", "earlier");
    ck_assert_int_eq(chmod("out-best.yaml", 0400), 0);
    assert_failed(finish_program(start_prepared(words, give_up, CAP_DAC_OVERRIDE)), 2,
                  "'out-best.yaml': Permission denied", "out-best.yaml");
    ck_assert(is_earlier("out.h5") && count_files() == 2);
}

/* A file that is all but written may be finished. */
TEST_EACH(ctrl_c_leaves_the_earlier_file_or_a_whole_new_one, FB_COUNT(WRITERS))
{
    const char *output = begin(WRITERS[_i]);
    const outcome done = finish_program(start_prepared(WRITERS[_i], signal_at_first_write, SIGINT));
    ck_assert_int_eq(done.status, 128 + SIGINT);
    ck_assert(is_earlier(output) == (strstr(done.err, "interrupted") != NULL));
    ck_assert(is_earlier(output) == (*done.out == '\0'));
    ck_assert_int_eq(count_litter(), 0);
}

TEST_EACH(any_later_run_clears_what_a_kill_left, FB_COUNT(WRITERS))
{
    const char *output = begin(WRITERS[_i]);
    const outcome done =
        finish_program(start_prepared(WRITERS[_i], signal_at_first_write, SIGKILL));
    ck_assert_int_eq(done.status, 128 + SIGKILL);
    ck_assert_int_eq(count_litter() + (access("out.h5.journal", F_OK) == 0), 1);
    ck_assert_int_eq(fluxbridge("machine", "afpm-300kw-lumped").status, 0);
    ck_assert(is_earlier(output));
    ck_assert_int_eq(count_litter(), 0);
}

TEST(the_file_of_a_living_writer_is_not_taken_for_litter)
{
    begin(WRITERS[0]);
    process writers[4];
    for (int k = 0; k < FB_COUNT(writers); k++)
        writers[k] = stopped(WRITERS[0], signal_at_first_write);
    ck_assert_int_eq(count_litter(), 4);
    for (int k = 0; k < FB_COUNT(writers); k++)
        if (k != 1 && kill(writers[k].id, SIGKILL) == 0)
            finish_program(writers[k]);
    ck_assert_int_eq(fluxbridge("machine", "afpm-300kw-lumped").status, 0);
    ck_assert_int_eq(count_litter(), 1);
    ck_assert_int_eq(continued(writers[1]).status, 0);
    ck_assert_int_eq(read_stored("out.h5", "waveforms/time").rows, 361);
}

TEST_EACH(of_two_runs_with_one_output_the_last_wins_whole, FB_COUNT(WRITERS))
{
    const char *output = begin(WRITERS[_i]);
    const process first = stopped(WRITERS[_i], signal_at_first_write);
    const outcome second = finish_program(start_program(WRITERS[_i], 0));
    if (strcmp(*WRITERS[_i], "optimise") == 0) {
        assert_failed(second, 2, "another run is writing", output);
        ck_assert_int_eq(continued(first).status, 0);
    } else {
        ck_assert_int_eq(second.status, 0);
        ck_assert_int_eq(rename(output, "second"), 0);
        write_file(output, "earlier");
        ck_assert_int_eq(continued(first).status, 0);
        ck_assert_uint_eq(content_of(output).size, content_of("second").size);
    }
    ck_assert(!is_earlier(output) && count_litter() == 0);
}

TEST(a_checkpoint_never_replaces_the_result_of_another_run)
{
    enter_scratch();
    const process batch = stopped(WORDS(LONG_SWEEP, "-o", "out.h5"), signal_at_first_rename);
    const int saved = read_stored("out.h5", "points/torque").rows;
    ck_assert_int_eq(fluxbridge(KEPT_SWEEP, "-o", "out.h5").status, 0);
    kill(batch.id, SIGINT);
    assert_contains(continued(batch).err, "are kept in 'out.h5.partial'");
    ck_assert_int_eq(read_stored("out.h5", "points/torque").rows, 6);
    ck_assert_int_eq(fluxbridge(KEPT_SWEEP, "-o", "out.h5").status, 0);
    ck_assert_int_ge(read_stored("out.h5.partial", "points/torque").rows, saved);
}

enum { CLOSED, FULL, UNREAD };

static void spoil_standard_output(long how)
{
    int ends[2];
    signal(SIGPIPE, SIG_DFL);
    if (how == CLOSED)
        close(STDOUT_FILENO);
    else if (how == FULL)
        dup2(open("/dev/full", O_WRONLY), STDOUT_FILENO);
    else if (pipe(ends) == 0 && close(ends[0]) == 0)
        dup2(ends[1], STDOUT_FILENO);
}

TEST_EACH(a_lost_standard_output_fails_but_costs_no_file, 6)
{
    const char *output = begin(WRITERS[_i]);
    const int how = _i % 3;
    const outcome done = finish_program(start_prepared(WRITERS[_i], spoil_standard_output, how));
    ck_assert_int_eq(done.status, how == UNREAD ? 128 + SIGPIPE : 1);
    assert_contains(done.err, "cannot write to standard output");
    ck_assert(!is_earlier(output) && count_litter() == 0);
}

static void close_streams(long last)
{
    for (int stream = STDOUT_FILENO; stream <= last; stream++)
        close(stream);
}

TEST(no_message_goes_into_a_file_when_the_streams_are_closed)
{
    enter_scratch();
    const char *const *words = WORDS(OPTIMISE, "-o", "out.h5", "--resume");
    const process running = start_prepared(words, close_streams, STDERR_FILENO);
    ck_assert_int_eq(finish_program(running).status, 1);
    ck_assert_int_eq(read_stored("out.h5", "points/torque").rows, 20);
    ck_assert_int_eq(fluxbridge("report", "out.h5").status, 0);
}
