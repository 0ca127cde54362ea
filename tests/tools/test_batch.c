/* However a batch is shared out or broken off, it gives the bits of one serial run. */
#include "sim/summary.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"
#include "tests/support/stored.h"
#include "tests/support/studies.h"
#include "tests/support/test.h"
#include "tools/cli/places.h"

#include <signal.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define BATCH "sweep", "rectifier", "--set", "machine=afpm-300kw-lumped", "--vary"
#define SHORT "load.resistance=10:0.1:150:log", "machine.resistance=10mohm,20mohm,-1"

static void assert_same_points(const char *path, const char *serial)
{
    for (fb_figure k = 0; k < FB_FIGURE_COUNT; k++) {
        const char *name = fb_arena_print(scratch_arena(), "points/%s", fb_figure_name_of(k).key);
        const stored own = read_stored(path, name), expected = read_stored(serial, name);
        ck_assert_int_eq(own.rows, expected.rows);
        ck_assert_msg(k == FB_FIG_SECONDS ||
                          memcmp(own.numbers, expected.numbers, own.rows * sizeof(double)) == 0,
                      "%s differs", name);
    }
    const stored own = read_stored(path, "points/error");
    const stored expected = read_stored(serial, "points/error");
    for (int k = 0; k < own.rows; k++)
        ck_assert_str_eq(own.texts[k], expected.texts[k]);
}

TEST(threads_change_nothing)
{
    enter_scratch();
    ck_assert_int_eq(fluxbridge(BATCH, SHORT, "-j1", "-o", "serial.h5").status, 0);
    ck_assert_int_eq(fluxbridge(BATCH, SHORT, "-j5", "-o", "threads.h5").status, 0);
    assert_same_points("threads.h5", "serial.h5");
}

static void sleep_for(long milliseconds)
{
    nanosleep(&(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000}, NULL);
}

/* Lets the program work in short turns between long stops, so that a checkpoint falls due while
 * most of the work is still to do, on a computer of any speed. */
static outcome break_off(process running, const char *checkpoint, int signal_number)
{
    for (int turn = 0; turn < 2000 && access(checkpoint, F_OK) != 0; turn++) {
        kill(running.id, SIGCONT);
        sleep_for(10);
        kill(running.id, SIGSTOP);
        sleep_for(60);
    }
    kill(running.id, signal_number);
    kill(running.id, SIGCONT);
    return finish_program(running);
}

#define LONG "load.resistance=10:0.1:3000:log"

TEST(a_batch_resumes_after_a_kill_and_after_an_interrupt)
{
    enter_scratch();
    ck_assert_int_eq(fluxbridge(BATCH, LONG, "-o", "serial.h5", "-j1").status, 0);
    const process first = start_program(WORDS(BATCH, LONG, "-o", "out.h5", "-j2"), 0);
    ck_assert_int_eq(break_off(first, "out.h5", SIGKILL).status, 128 + SIGKILL);
    const stored kept = read_stored("out.h5", "points/seconds");
    ck_assert(kept.rows > 0 && kept.rows < 3000);
    ck_assert_int_eq(fluxbridge(BATCH, LONG, "-o", "out.h5", "--resume").status, 0);
    assert_same_points("out.h5", "serial.h5");
    ck_assert(read_stored("out.h5", "points/seconds").numbers[0] == kept.numbers[0]);

    const process again = start_program(WORDS(BATCH, LONG, "-o", "out.h5", "-j2"), 0);
    const outcome stopped = break_off(again, "out.h5.partial", SIGINT);
    ck_assert_int_eq(stopped.status, 128 + SIGINT);
    assert_contains(stopped.err, "--resume");
    assert_same_points("out.h5", "serial.h5");
    ck_assert_int_eq(fluxbridge(BATCH, LONG, "-o", "out.h5", "--resume").status, 0);
    assert_same_points("out.h5", "serial.h5");
    ck_assert_int_ne(access("out.h5.partial", F_OK), 0);
}

#define STUDY "optimise", "study.yaml", "--set"

static void write_study(void)
{
    enter_scratch();
    write_file("study.yaml", MOST_TORQUE "phasors: false\nevaluations: 600\n");
}

static const char *const METHODS[] = {"method=pbil", "method=slsqp", "method=isres"};

TEST_EACH(a_seed_gives_one_search_on_any_threads, 3)
{
    write_study();
    ck_assert_int_eq(fluxbridge(STUDY, METHODS[_i], "-j1", "-o", "serial.h5").status, 0);
    ck_assert_int_eq(fluxbridge(STUDY, METHODS[_i], "-j5", "-o", "threads.h5").status, 0);
    assert_same_points("threads.h5", "serial.h5");
    ck_assert_int_eq(fluxbridge(STUDY, METHODS[_i], "--set", "seed=2", "-o", "other.h5").status, 0);
    ck_assert(read_stored("other.h5", "points/torque").numbers[1] !=
              read_stored("serial.h5", "points/torque").numbers[1]);
}

/* The journal is cut off in the middle of an entry, as a kill or a full disk may leave it. */
TEST_EACH(a_search_resumes_from_its_journal, 3)
{
    write_study();
    ck_assert_int_eq(fluxbridge(STUDY, METHODS[_i], "-o", "serial.h5").status, 0);
    const outcome full =
        finish_program(start_program(WORDS(STUDY, METHODS[_i], "-o", "out.h5"), 30000));
    ck_assert_int_eq(full.status, 1);
    assert_contains(full.err, "cannot write 'out.h5.journal'");
    const outcome other = fluxbridge(STUDY, "method=powell", "-o", "out.h5", "--resume");
    ck_assert_int_eq(other.status, 2);
    assert_contains(other.err, "it is of another study");
    const outcome resumed = fluxbridge(STUDY, METHODS[_i], "-o", "out.h5", "--resume");
    ck_assert_int_eq(resumed.status, 0);
    ck_assert_ptr_null(strstr(resumed.err, "with 0 designs"));
    assert_same_points("out.h5", "serial.h5");
    ck_assert_int_ne(access("out.h5.journal", F_OK), 0);
}

TEST(only_the_same_batch_is_resumed)
{
    enter_scratch();
    const outcome first = fluxbridge(BATCH, "load.resistance=1,-2", "--resume", "--json");
    const outcome values = fluxbridge(BATCH, "load.resistance=1,3", "--resume");
    const outcome speed =
        fluxbridge(BATCH, "load.resistance=1,-2", "--resume", "--set", "speed=1rpm");
    ck_assert(first.status == 0 && values.status == 2 && speed.status == 2);
    assert_contains(values.err, "another batch");
    assert_contains(speed.err, "another batch");
    ck_assert_str_eq(fluxbridge(BATCH, "load.resistance=1,-2", "--resume", "--json").out,
                     first.out);
    write_file("notes.txt", "not a result");
    ck_assert_int_eq(fluxbridge(BATCH, "load.resistance=1", "--resume", "-o", "notes.txt").status,
                     2);
    ck_assert_str_eq(read_file("notes.txt"), "not a result");
}

#ifdef FB_MPI_PROGRAM
static int shell(const char *script)
{
    return system(script); // NOLINT(cert-env33-c): the test's own commands
}

/* Where the program and its twin lie: in a build, and once installed. */
static const char *const LAYOUTS[][2] = {{"build", "build/tools/cli"}, {"bin", FB_LIBEXEC}};

/* Open MPI will not run as root, so root hands the run to nobody. */
static void run_on_ranks(const char *const layout[2], const char *words)
{
    const char *own = layout[0], *twin = layout[1];
    const char *script = fb_arena_print(
        scratch_arena(),
        "mkdir -p %s %s && cp '%s' %s && cp '%s' %s && chmod -R a+rwX . && "
        "HOME=$PWD ASAN_OPTIONS=detect_leaks=0 OMPI_MCA_oob_tcp_if_include=lo %s mpirun -n 3 "
        "--oversubscribe --mca pml ob1 --mca btl self,vader %s/fluxbridge %s -o ranks.h5 "
        ">out.txt 2>err.txt",
        own, twin, FB_PROGRAM, own, FB_MPI_PROGRAM, twin,
        geteuid() == 0 ? "setpriv --reuid=65534 --regid=65534 --clear-groups" : "", own, words);
    ck_assert_msg(shell(script) == 0, "%.1000s", read_file("err.txt"));
    assert_contains(read_file("err.txt"), "Ranks 1 to 2 did");
    ck_assert_ptr_null(strstr(read_file("err.txt"), "did 0 of"));
    assert_same_points("ranks.h5", "serial.h5");
    ck_assert_int_eq(shell("rm -r */"), 0);
}

TEST_EACH(ranks_change_nothing, 2)
{
    enter_scratch();
    ck_assert_int_eq(fluxbridge(BATCH, SHORT, "-j1", "-o", "serial.h5").status, 0);
    run_on_ranks(LAYOUTS[_i], fb_arena_print(scratch_arena(), "%s %s %s %s %s %s %s -j%d", BATCH,
                                             SHORT, _i + 1));
}

TEST(ranks_change_no_search)
{
    write_study();
    ck_assert_int_eq(fluxbridge(STUDY, "method=random", "-j1", "-o", "serial.h5").status, 0);
    run_on_ranks(LAYOUTS[0], "optimise study.yaml --set method=random");
}
#endif
