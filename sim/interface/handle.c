#include "sim/interface/handle.h"

#include <stdlib.h>

/* Hidden, this takes the solver's call in place of OpenBLAS's own function. The program may choose
 * the number of BLAS threads for its whole process, but a library may not. */
void openblas_set_num_threads(int count);
void openblas_set_num_threads(int count)
{
    (void)count;
}

const char *fluxbridge_version(void)
{
    return FB_VERSION;
}

fluxbridge *fluxbridge_new(void)
{
    fluxbridge *handle = calloc(1, sizeof *handle);
    if (handle)
        handle->own_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (handle && handle->own_locale)
        return handle;
    free(handle);
    return NULL;
}

void fluxbridge_free(fluxbridge *handle)
{
    if (!handle)
        return;
    fb_outcome_free(handle->outcome);
    fb_subject_clear(&handle->subject);
    freelocale(handle->own_locale);
    free(handle);
}

const char *fluxbridge_message(const fluxbridge *handle)
{
    return handle ? handle->err.message : "the handle is NULL, as when memory has run out";
}

void fb_handle_enter(fluxbridge *handle)
{
    handle->callers_locale = uselocale(handle->own_locale);
    fegetenv(&handle->callers_arithmetic);
    fesetenv(FE_DFL_ENV);
}

void fb_handle_leave(fluxbridge *handle)
{
    fesetenv(&handle->callers_arithmetic);
    uselocale(handle->callers_locale);
}

fluxbridge_status fb_handle_finish(fluxbridge *handle, fb_status status, const fb_error *err)
{
    fb_handle_leave(handle);
    if (status == FB_OK)
        return FLUXBRIDGE_OK;
    fb_fail(&handle->err, status, "%s", err->message);
    if (status == FB_INTERRUPTED)
        return FLUXBRIDGE_STOPPED;
    return status == FB_BAD_INPUT ? FLUXBRIDGE_BAD_INPUT : FLUXBRIDGE_FAILED;
}
