/* Batches in which threads share all that they can. `tools/test --threads` runs them under the
 * thread sanitizer, where a race ends the program with a status of its own. */
#include "base/numbers.h"
#include "sim/files/output.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"
#include "tests/support/studies.h"
#include "tests/support/test.h"

#include <signal.h>
#include <time.h>

#define LUMPED "--set", "machine=afpm-300kw-lumped"
#define ONE_SLICE "--set", "machine.slices=1"
#define THREADS "-j4", "--json"

static const char *const *const BATCHES[] = {
    WORDS("sweep", "balanced", ONE_SLICE, "--vary", "machine.magnet.arc=0.6,0.7", "--vary",
          "speed=900rpm,1400rpm", "--vary", "load.resistance=1,2,-1", THREADS),
    WORDS("sweep", "rectifier", ONE_SLICE, "--set", "run.coupling=tabulated", "--vary",
          "speed=700rpm:1400rpm:4", "--vary", "load.resistance=10,1,0.3,0.1", THREADS),
    WORDS("regulation", "rectifier", ONE_SLICE, "--to", "300A", "--points", "3", "--speeds",
          "700rpm,1000rpm,1400rpm", THREADS),
    WORDS("optimise", "rfapm-arc", "--set", "method=pbil", "--set", "evaluations=12", THREADS),
    WORDS("optimise", "study.yaml", "--set", "method=slsqp", THREADS),
    WORDS("optimise", "study.yaml", "--set", "method=isres", THREADS),
    WORDS("optimise", "study.yaml", "--set", "method=powell", THREADS),
};

TEST_EACH(a_batch_has_no_race, FB_COUNT(BATCHES))
{
    enter_scratch();
    write_file("study.yaml", MOST_TORQUE "phasors: false\nevaluations: 60\n");
    ck_assert_int_gt(json_of(finish_program(start_program(BATCHES[_i], 0)))->count, 0);
}

TEST(checkpoints_interrupts_and_resuming_have_no_race)
{
    enter_scratch();
    const char *const *words =
        WORDS("sweep", "rectifier", LUMPED, "--vary", "load.resistance=10:0.1:50000:log",
              "-oout.h5", "--resume", THREADS);
    for (int attempt = 0; attempt < 2; attempt++) {
        const fb_stamp before = fb_stamp_of("out.h5");
        const process running = start_program(words, 0);
        for (int waits = 0; fb_stamp_holds(before, "out.h5") && waits < 6000; waits++)
            nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
        kill(running.id, SIGINT);
        const outcome done = finish_program(running);
        ck_assert_msg(done.status == 128 + SIGINT, "status %d: %.1000s", done.status, done.err);
        ck_assert(attempt == !strstr(done.err, "Resuming with 0 "));
    }
}
