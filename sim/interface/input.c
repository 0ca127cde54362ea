/* The calls that load, set and solve. */
#include "sim/interface/handle.h"

#include "base/decimal.h"

#include <math.h>

static fb_status load(fluxbridge *handle, const char *given,
                      fb_status (*read)(fb_subject *, const char *, fb_error *), fb_error *err)
{
    if (!given)
        return fb_fail(err, FB_BAD_INPUT, "there is nothing to load: the argument is NULL");
    FB_TRY(read(&handle->subject, given, err));
    fb_outcome_free(handle->outcome);
    handle->outcome = NULL;
    return FB_OK;
}

fluxbridge_status fluxbridge_load(fluxbridge *handle, const char *source)
{
    FB_ANSWER(handle, load(handle, source, fb_subject_load, &err));
}

fluxbridge_status fluxbridge_load_text(fluxbridge *handle, const char *yaml)
{
    FB_ANSWER(handle, load(handle, yaml, fb_subject_parse, &err));
}

static fb_status set(fluxbridge *handle, const char *key, const char *yaml, fb_error *err)
{
    if (!key)
        return fb_fail(err, FB_BAD_INPUT, "the key is NULL; give one such as load.resistance");
    return fb_subject_set(&handle->subject, key, yaml ? yaml : "null", err);
}

fluxbridge_status fluxbridge_set(fluxbridge *handle, const char *key, const char *yaml)
{
    FB_ANSWER(handle, set(handle, key, yaml, &err));
}

static fb_status set_number(fluxbridge *handle, const char *key, double value, const char *unit,
                            fb_error *err)
{
    if (key && !isfinite(value))
        return fb_fail(err, FB_BAD_INPUT, "%s: give a finite number", key);
    fb_arena scratch = {0};
    const char *yaml =
        fb_arena_print(&scratch, "%s %s", fb_number_exact(value).text, unit ? unit : "");
    const fb_status status = yaml ? set(handle, key, yaml, err) : fb_arena_check(&scratch, err);
    fb_arena_free(&scratch);
    return status;
}

fluxbridge_status fluxbridge_set_number(fluxbridge *handle, const char *key, double value,
                                        const char *unit)
{
    FB_ANSWER(handle, set_number(handle, key, value, unit, &err));
}

static fb_status solve(fluxbridge *handle, double angle, const double *current, double *flux,
                       double *torque, fb_error *err)
{
    if (!current)
        return fb_fail(err, FB_BAD_INPUT, "the currents are NULL; give one for each phase");
    double unwanted_flux[FB_PHASES], unwanted_torque;
    return fb_subject_solve(&handle->subject, angle, current, flux ? flux : unwanted_flux,
                            torque ? torque : &unwanted_torque, err);
}

fluxbridge_status fluxbridge_solve(fluxbridge *handle, double angle, const double current[3],
                                   double flux_linkage[3], double *torque)
{
    FB_ANSWER(handle, solve(handle, angle, current, flux_linkage, torque, &err));
}
