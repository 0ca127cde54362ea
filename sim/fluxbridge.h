/* fluxbridge.h: simulates a permanent-magnet machine together with its circuit.
 *
 *     cc example.c $(pkg-config --cflags --libs fluxbridge)
 *
 * All state is in a handle, which one thread may use at a time; different handles are independent.
 * No function prints, exits, or depends on the locale. Text is UTF-8, and numbers are in SI. The
 * library copies what it is given, and owns what it returns. Later versions only add to this file.
 */
#ifndef FLUXBRIDGE_H
#define FLUXBRIDGE_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fluxbridge fluxbridge;

/* Take any value but FLUXBRIDGE_OK as a failure: later versions may add some. */
typedef enum fluxbridge_status {
    FLUXBRIDGE_OK = 0,
    FLUXBRIDGE_FAILED = 1,    /* the computation or the system failed */
    FLUXBRIDGE_BAD_INPUT = 2, /* a file, a key, a name or an argument is wrong */
    FLUXBRIDGE_STOPPED = 3    /* by the progress function */
} fluxbridge_status;

/* Such as "0.2.0". */
const char *fluxbridge_version(void);

/* NULL if memory runs out. Every function accepts that, and fails with a message that says so. */
fluxbridge *fluxbridge_new(void);
void fluxbridge_free(fluxbridge *handle);

/* The cause of the latest failure, which lasts until the next; "" if there has been none. */
const char *fluxbridge_message(const fluxbridge *handle);

/* ---- Input. A call that fails leaves the handle as it was. ---- */

/* Loads a scenario or a machine, in place of all that the handle held. `source` is a path or a
 * built-in name. A result file stands for the input that it holds. */
fluxbridge_status fluxbridge_load(fluxbridge *handle, const char *source);

/* The same for YAML text. Any paths in it start from the working folder. */
fluxbridge_status fluxbridge_load_text(fluxbridge *handle, const char *yaml);

/* Gives a key such as "load.resistance" a YAML value such as "0.5 ohm". NULL removes the key. Keys
 * depend on each other, so their names and values are checked only by the next run or solution. */
fluxbridge_status fluxbridge_set(fluxbridge *handle, const char *key, const char *yaml);

/* The same for a number, to its last bit. `unit` is such as "rpm", or NULL for a bare number. */
fluxbridge_status fluxbridge_set_number(fluxbridge *handle, const char *key, double value,
                                        const char *unit);

/* ---- Running ---- */

/* Simulates a scenario, or finds the constants of a machine. The last run's results are dropped,
 * even if this one fails. */
fluxbridge_status fluxbridge_run(fluxbridge *handle);

/* Told often, on the running thread, what share of a simulation is done: 0 during the search for
 * the steady state. It returns 0 to go on. It must return, and must not use the handle. */
typedef int fluxbridge_progress(void *context, double share);

/* For all later runs; NULL for none. */
void fluxbridge_watch(fluxbridge *handle, fluxbridge_progress *progress, void *context);

/* ---- The last run's results. Pointers hold until the next run, load or free. ---- */

/* A figure by its key in the program's JSON, such as "dc_voltage", or for a machine "inductance_d"
 * or "flux_linkage.1". It is NaN if it does not apply to this run, or if the call fails. */
fluxbridge_status fluxbridge_figure(fluxbridge *handle, const char *name, double *value);

/* The evenly spaced samples of a waveform, such as "time", "torque", "current.a" or "voltage.ab".
 * With a `load`, current is positive outward and torque when it brakes; with a `drive`, both signs
 * turn. Either output may be NULL. */
fluxbridge_status fluxbridge_waveform(fluxbridge *handle, const char *name, const double **values,
                                      size_t *count);

/* The names that there are, counting from 0; NULL after the last. Their order may change. */
const char *fluxbridge_figure_name(const fluxbridge *handle, size_t index);
const char *fluxbridge_waveform_name(const fluxbridge *handle, size_t index);

/* Of a figure or a waveform, such as "V", "N m" or "1"; NULL if there is none of that name. */
const char *fluxbridge_units(const fluxbridge *handle, const char *name);

/* The run's warnings, a sentence each, counting from 0; NULL after the last. */
const char *fluxbridge_note(const fluxbridge *handle, size_t index);

/* Writes the HDF5 result file. An earlier file is replaced whole or not at all. */
fluxbridge_status fluxbridge_save(fluxbridge *handle, const char *path);

/* ---- The machine alone ---- */

/* Solves the field of the loaded machine, or of the scenario's. It needs no run.
 *
 * angle         electrical, in radians. At 0 the magnets' flux linkage with phase a is at its
 *               positive peak, and b lags a by 120 degrees.
 * current       into phases a, b and c, as in a motor, whatever the scenario. In a delta these are
 *               the currents of the windings, not of the lines.
 * flux_linkage  of each phase, end windings included: its voltage is R i + d(flux_linkage)/dt.
 * torque        on the rotor, positive towards a rising angle; for a linear machine, the force.
 *
 * Either output may be NULL. */
fluxbridge_status fluxbridge_solve(fluxbridge *handle, double angle, const double current[3],
                                   double flux_linkage[3], double *torque);

#ifdef __cplusplus
}
#endif

#endif
