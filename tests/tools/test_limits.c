/* Past each limit the program refuses, and within them it works, under a cap of 1 GB on memory. */
#include "base/numbers.h"
#include "tests/support/simulate.h"

#include <stdlib.h>
#include <sys/wait.h>

/* The sanitizers reserve terabytes of addresses. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED
#endif
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || defined(SANITIZED)
#define CAP ""
#else
#define CAP "ulimit -v 1000000; "
#endif

#define BRIDGE "f run rectifier --set " LUMPED " --set "
#define REPEAT(count, line) "seq " #count " | sed 's/.*/" line "/'"

static int shell(const char *command)
{
    const char *script = text_of(CAP "f() { '" FB_PROGRAM "' \"$@\" >out 2>err; }; %s", command);
    const int status = system(script); /* NOLINT(cert-env33-c): the test's own commands */
    return WEXITSTATUS(status);
}

static const char *const PAST[][2] = {
    {"f run /dev/zero", "the limit for a device is 16 MB"},
    {"f capture /dev/zero", "the limit for a device is 16 MB"},
    {"f machine ipm --set mesh=/dev/zero", "mesh: /dev/zero: this is too large"},
    {"yes '# more' | f run /dev/stdin", "the limit for a text file is 64 MB"},
    {"truncate -s 17G c.csv; f capture c.csv", "the limit for a capture is 16384 MB"},
    {"yes '# more' | head -c 5M >s; f run s", "at most 4 MB"},
    {"yes 1,2 | head -c 5M >b; f machine afpm-300kw --set 'disc.steel={curve: b}'",
     "the limit for a B-H table is 4 MB"},
    {REPEAT(1001, "k&: 1") " >s; f run s", "more than 1000 keys"},
    {REPEAT(1001, "- \\&k& 1") " >s; f run s", "more than 1000 anchors"},
    {"f machine afpm-300kw --set mesh.refinement=17", "mesh.refinement: 17 is out of range"},
    {"f machine afpm-300kw --set slices=101", "slices: 101 is out of range; give at most 100"},
    {"f machine spm-12-10 --set poles=10000", "the limit is 200000; lower mesh.refinement"},
    {"f machine spm-12-10 --set mesh.refinement=16", "limit of 36000000 entries; lower mesh"},
    {"f machine tubular --set poles=10002", "poles: 10002 is out of range"},
    {"f machine spm-12-10 --set mesh.refinement=16 --set skew=6deg --set slices=100",
     "nodes, and the limit is 20000000"},
    {"printf '$MeshFormat\\n2.2 0 8\\n$EndMeshFormat\\n$Nodes\\n200001\\n' >m; seq 400000 >>m; "
     "f machine ipm --set mesh=m",
     "more than 200,000 nodes"},
    {REPEAT(301, "R& a b 1") " >n; " BRIDGE "'load={kind: netlist, file: n}'",
     "at most 300 elements"},
    {BRIDGE "\"events=[$(" REPEAT(301, "{at: &, open: a},") ")]\"", "the limit is 300"},
    {BRIDGE "run.until=1e8periods", "run.until: that is 1e+08 periods; the limit is 10000000"},
    {BRIDGE "run.until=9e6periods", "samples, and the limit is 1e+09"},
    {BRIDGE "run.samples_per_period=2e6", "give at most 1000000"},
    {"f run pwm-motor --set drive.switching_frequency=1GHz", "give at most 100 MHz"},
    {"f run pwm-motor --set run.until=20000 --set run.samples_per_period=1",
     "drive.switching_frequency: that makes 2e+08 cycles, and the limit is 100000000"},
    {"f run pwm-motor --set speed=1e-6rpm --set run.until=5ms", "set run.start to rest"},
    {"printf 'R1 a x 1\\nV1 x b PULSE(0 1 0 0 0 1p 2p)' >n; " BRIDGE
     "'load={kind: netlist, file: n}'",
     "cycles, and the limit is 100000000"},
    {"f sweep balanced --vary load.resistance=1:2:9e6 speed=1rpm:2rpm:9e6",
     "--vary: that makes 81000000000000 points, and the limit is 10000000"},
    {"f regulation rectifier --to 1A --points 9000000 --speeds 1rpm,2rpm", "the limit is 10000000"},
    {"f optimise least-magnet --set evaluations=1e9", "give at most 100000000"},
    {"f run rectifier -j 5000", "from 1 to 4096"},
};

TEST_EACH(past_a_limit_the_refusal_names_it, FB_COUNT(PAST))
{
    enter_scratch();
    const int status = shell(PAST[_i][0]);
    assert_contains(read_file("err"), PAST[_i][1]);
    ck_assert_int_eq(status, 2);
}

static const char *const TOO_LARGE[] = {
    "f sweep balanced --vary load.resistance=1:2:9e6",
    "f machine afpm-300kw --set mesh.refinement=16 --set slices=100",
    "truncate -s 2G c.csv; f capture c.csv",
};

TEST_EACH(what_cannot_fit_the_cap_is_refused, sizeof CAP > 1 ? FB_COUNT(TOO_LARGE) : 0)
{
    enter_scratch();
    ck_assert_int_eq(shell(TOO_LARGE[_i]), 2);
    assert_contains(read_file("err"), "the limit of the memory");
}

static const char *const WITHIN[] = {
    "f sweep balanced --vary machine.magnet.arc=0.6:0.8:8 load.resistance=1:2:8 -j 64",
    "f export afpm-300kw -o m.csv -j 4096",
    "mkfifo p; (sleep 1; '" FB_PROGRAM "' show balanced >p) & f run p",
};

TEST_EACH(many_threads_and_pipes_work_under_the_cap, FB_COUNT(WITHIN))
{
    enter_scratch();
    ck_assert_msg(shell(WITHIN[_i]) == 0, "%s", read_file("err"));
    ck_assert_ptr_null(strstr(read_file("err"), "memory"));
}
