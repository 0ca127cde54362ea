/* The library as a guest in another's process. */
#define _GNU_SOURCE /* for feenableexcept */
#include "tests/interface/calls.h"
#include "tests/support/stored.h"

#include <fenv.h>
#include <hdf5.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

enum { THREADS = 3 };

typedef struct errand {
    double resistance, voltage;
    char path[16];
} errand;

static void *run_errand(void *context)
{
    errand *own = context;
    fluxbridge *fb = fluxbridge_new();
    if (fluxbridge_load(fb, "rectifier") ||
        fluxbridge_set_number(fb, "load.resistance", own->resistance, NULL) || fluxbridge_run(fb) ||
        fluxbridge_figure(fb, "dc_voltage", &own->voltage) || fluxbridge_save(fb, own->path))
        own->voltage = NAN;
    fluxbridge_free(fb);
    return NULL;
}

TEST(threads_with_a_handle_each_get_what_one_thread_does)
{
    enter_scratch();
    errand errands[THREADS];
    pthread_t threads[THREADS];
    for (int k = 0; k < THREADS; k++) {
        errands[k] = (errand){.resistance = 0.5 + k};
        snprintf(errands[k].path, sizeof errands[k].path, "%d.h5", k);
        ck_assert_int_eq(pthread_create(&threads[k], NULL, run_errand, &errands[k]), 0);
    }
    for (int k = 0; k < THREADS; k++)
        pthread_join(threads[k], NULL);
    for (int k = 0; k < THREADS; k++) {
        errand alone = {.resistance = errands[k].resistance, .path = "alone.h5"};
        run_errand(&alone);
        ck_assert_double_eq(errands[k].voltage, alone.voltage);
        ck_assert_double_eq(read_stored(errands[k].path, "summary/dc_voltage").numbers[0],
                            alone.voltage);
    }
}

TEST(the_callers_arithmetic_neither_matters_nor_changes)
{
    enter_scratch();
    errand plain = {.resistance = 1.0, .path = "r.h5"}, odd = plain;
    run_errand(&plain);
    fesetround(FE_UPWARD);
    feenableexcept(FE_INVALID | FE_DIVBYZERO);
    const int traps = fegetexcept();
    run_errand(&odd);
    const bool kept = fegetround() == FE_UPWARD && fegetexcept() == traps;
    fesetenv(FE_DFL_ENV);
    ck_assert(kept);
    ck_assert_double_eq(odd.voltage, plain.voltage);
}

TEST(nothing_is_printed_and_the_callers_hdf5_still_reports)
{
    enter_scratch();
    write_file("cut.h5", "\211HDF\r\n\032\n and no more");
    FILE *heard = tmpfile();
    const int out = dup(STDOUT_FILENO), err = dup(STDERR_FILENO);
    dup2(fileno(heard), STDOUT_FILENO);
    dup2(fileno(heard), STDERR_FILENO);

    fluxbridge *fb = fluxbridge_new();
    const fluxbridge_status status = fluxbridge_load(fb, "cut.h5");
    run_errand(&(errand){.resistance = 1.0, .path = "r.h5"});
    fflush(NULL);
    struct stat ours, callers;
    fstat(fileno(heard), &ours);
    H5Fopen("cut.h5", H5F_ACC_RDONLY, H5P_DEFAULT);
    fstat(fileno(heard), &callers);

    dup2(out, STDOUT_FILENO);
    dup2(err, STDERR_FILENO);
    fclose(heard);
    assert_bad(status, "damaged");
    ck_assert_int_eq(ours.st_size, 0);
    ck_assert_int_gt(callers.st_size, 0);
    fluxbridge_free(fb);
}
