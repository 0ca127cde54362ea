#define _DEFAULT_SOURCE /* NOLINT: the C library's name, for MAP_ANONYMOUS */
#include "tools/cli/vet.h"

#include "base/numbers.h"
#include "sim/files/seal.h"
#include "sim/files/stored.h"
#include "tools/cli/commands/commands.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

/* For one step of the reading, which should take milliseconds. The time is the processor's, so a
 * slow disk or a busy computer does not count. */
enum { MOST_SECONDS = 2, MOST_MEGABYTES = 512 };

typedef struct verdict {
    fb_status status;
    fb_error err;
} verdict;

static char last_words[FB_MESSAGE_SIZE];

static void blame_the_file(int number)
{
    (void)number;
    const ssize_t written = write(STDERR_FILENO, last_words, strlen(last_words));
    (void)written;
    _exit(EXIT_BAD_INPUT);
}

/* HDF5 can follow a pointer from beyond an array, and what lies there may differ from the trial. */
static void catch_crashes(const char *path)
{
    static const int numbers[] = {SIGSEGV, SIGBUS, SIGFPE, SIGABRT};
    snprintf(last_words, sizeof last_words,
             "fluxbridge: the work on '%.800s' broke down, most likely because that file is "
             "damaged; copy it or make it once more\n",
             path);
    for (int k = 0; k < FB_COUNT(numbers); k++)
        signal(numbers[k], blame_the_file);
}

static void allow_a_step(void)
{
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = MOST_SECONDS}, NULL);
}

static void limit_memory(void)
{
    char pages[64];
    FILE *usage = fopen("/proc/self/statm", "r");
    if (!usage)
        return;
    if (fgets(pages, sizeof pages, usage)) {
        const rlim_t most = strtoul(pages, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE) +
                            ((rlim_t)MOST_MEGABYTES << 20);
        setrlimit(RLIMIT_AS, &(struct rlimit){most, most}); /* It fails if there is a lower one. */
    }
    fclose(usage);
}

static _Noreturn void read_on_trial(const char *path, verdict *shared)
{
    /* A crash is to leave neither a core nor last words. */
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    close(STDERR_FILENO);
    limit_memory();
    signal(SIGPROF, SIG_DFL);
    allow_a_step();
    fb_stored *stored;
    verdict found = {FB_OK, {""}};
    found.status = fb_stored_open(path, &stored, &found.err);
    if (found.status == FB_OK)
        found.status = fb_stored_read_through(stored, allow_a_step, &found.err);
    fb_stored_close(stored);
    /* To run out of memory in such small steps is a sign of damage too. */
    if (found.status != FB_FAILED)
        *shared = found;
    _exit(EXIT_SUCCESS);
}

fb_status vet_result(const char *path, fb_error *err)
{
    if (!fb_is_hdf5(path) || fb_seal_is_there(path))
        return FB_OK;
    verdict *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        return fb_fail(err, FB_FAILED, "out of memory");
    shared->status = fb_stored_refuse_damaged(path, &shared->err);
    const pid_t reader = fork();
    if (reader == 0)
        read_on_trial(path, shared);
    /* Where no process can be had, the file is most likely sound all the same. */
    if (reader < 0)
        shared->status = FB_OK;
    while (reader > 0 && waitpid(reader, NULL, 0) < 0 && errno == EINTR)
        continue;
    const fb_status status = shared->status;
    if (status == FB_OK)
        catch_crashes(path);
    else
        *err = shared->err;
    munmap(shared, sizeof *shared);
    return status;
}
