#include "sim/warm.h"

#include "base/clock.h"
#include "base/dense.h"
#include "base/numbers.h"
#include "models/anatomy.h"
#include "models/catalogue.h"

enum { WINDING, MAGNET, PARTS, MOST_TRIALS = 30 };

/* No insulation or magnet outlasts the first. One more step follows agreement within the second. */
static const double RUNAWAY = FB_ICE_POINT + 400.0, AGREEMENT = 0.5;

typedef struct warming {
    fb_runner *run;
    const fb_scenario *given;
    const fb_observer *observer;
    double kelvins[PARTS];            /* at which the machine is built next */
    double found[PARTS], miss[PARTS]; /* by the last trial, and how far from its machine's */
    fb_trail trail;                   /* of the trials, which are points of a batch of their own */
} warming;

static fb_status put(fb_node *machine, const char *path, double value, fb_dimension dimension,
                     fb_error *err)
{
    return fb_tree_set_text(machine, path, fb_quantity_exact(value, dimension).text, err);
}

/* A resistance that is not stated follows the temperature by itself. */
static fb_status heat(fb_node *machine, const fb_anatomy *cold, const double *kelvins,
                      fb_error *err)
{
    fb_node *stated = fb_tree_find(machine, "winding.resistance");
    if (stated) {
        double resistance;
        FB_TRY(fb_node_quantity(stated, FB_RESISTANCE, FB_ANY, &resistance, err));
        resistance *= fb_winding_warming(&cold->winding, kelvins[WINDING]);
        FB_TRY(put(machine, "winding.resistance", resistance, FB_RESISTANCE, err));
    }
    FB_TRY(put(machine, "winding.temperature", kelvins[WINDING], FB_TEMPERATURE, err));
    FB_TRY(put(machine, "magnet.temperature", kelvins[MAGNET], FB_TEMPERATURE, err));
    const double slope = cold->magnet.material.remanence_slope,
                 kept = fb_grade_factor(slope, kelvins[MAGNET]) /
                        fb_grade_factor(slope, cold->magnet.temperature);
    return put(machine, "magnet.remanence", cold->magnet.remanence * kept, FB_FLUX_DENSITY, err);
}

/* The span of the run is the given one's, which a caller may have changed since it was read. */
static fb_status build_warm(const warming *w, fb_arena *arena, fb_machine **machine,
                            fb_scenario *warm, fb_error *err)
{
    const fb_scenario *given = w->given;
    fb_node *root = fb_tree_copy(given->root, arena);
    FB_TRY(fb_arena_check(arena, err));
    fb_node *description = fb_tree_find(root, "machine");
    FB_TRY(heat(description, given->machine->anatomy, w->kelvins, err));
    FB_TRY(fb_machine_build(description, machine, err));
    FB_TRY(fb_scenario_read(root, *machine, warm, err));
    warm->until = given->until;
    warm->sample_interval = given->sample_interval;
    return FB_OK;
}

static fb_status pass_on_progress(void *context, double share, fb_error *err)
{
    (void)share;
    const fb_observer *observer = ((const warming *)context)->observer;
    return observer->progress ? observer->progress(observer->context, 0.0, err) : FB_OK;
}

static fb_status run_trial(warming *w, fb_scenario scenario, fb_summary *summary, fb_error *err)
{
    const fb_observer quiet = {.context = w, .progress = pass_on_progress};
    scenario.analyses[FB_FORCES] = scenario.analyses[FB_DEMAGNETISATION] = false;
    return w->run(&scenario, &w->trail, &quiet, summary, err);
}

static fb_status run_rebuilt(warming *w, bool trial, fb_trail *trail, fb_summary *summary,
                             fb_error *err)
{
    fb_arena arena = {0};
    fb_machine *machine = NULL;
    fb_scenario warm;
    fb_status status = build_warm(w, &arena, &machine, &warm, err);
    if (status == FB_OK)
        status = trial ? run_trial(w, warm, summary, err)
                       : w->run(&warm, trail, w->observer, summary, err);
    fb_machine_free(machine);
    fb_arena_free(&arena);
    return status;
}

/* A secant step through the last two trials, unless they drift apart. True if this one agreed. */
static bool learn(warming *w, const fb_summary *summary, bool first)
{
    const double celsius[PARTS] = {summary->figure[FB_FIG_WINDING_CELSIUS],
                                   summary->figure[FB_FIG_MAGNET_CELSIUS]};
    double found[PARTS], miss[PARTS], change[PARTS];
    for (int k = 0; k < PARTS; k++) {
        found[k] = fb_min(celsius[k] + FB_ICE_POINT, RUNAWAY);
        miss[k] = found[k] - w->kelvins[k];
        change[k] = miss[k] - w->miss[k];
    }
    const double secant = fb_dot(PARTS, miss, change) / fb_dot(PARTS, change, change),
                 back = !first && secant < 1.0 ? fb_max(secant, -4.0) : 0.0;
    for (int k = 0; k < PARTS; k++)
        w->kelvins[k] = fb_clamp(found[k] - back * (found[k] - w->found[k]),
                                 w->given->cooling.ambient, RUNAWAY);
    fb_copy(PARTS, found, w->found);
    fb_copy(PARTS, miss, w->miss);
    return fb_largest(PARTS, miss) < AGREEMENT;
}

static fb_status report_runaway(const warming *w, fb_trail *trail, fb_summary *summary,
                                fb_error *err)
{
    const double air_flow = summary->figure[FB_FIG_AIR_FLOW];
    fb_scenario unheated = *w->given;
    unheated.analyses[FB_LOSSES] = true;
    unheated.analyses[FB_THERMAL] = false;
    FB_TRY(w->run(&unheated, trail, w->observer, summary, err));
    summary->figure[FB_FIG_AIR_FLOW] = air_flow;
    summary->figure[FB_FIG_WINDING_CELSIUS] = summary->figure[FB_FIG_MAGNET_CELSIUS] = NAN;
    if (w->observer->note)
        w->observer->note(w->observer->context,
                          "Thermal runaway: at 400 °C the machine still makes more heat than it "
                          "sheds, so the figures are for its stated temperatures; lessen the load, "
                          "cool it better, or give a short cooling.duration.");
    return FB_OK;
}

static fb_status settle(warming *w, fb_trail *trail, fb_summary *summary, fb_error *err)
{
    FB_TRY(run_trial(w, *w->given, summary, err));
    for (int trials = 1; !isnan(summary->figure[FB_FIG_WINDING_CELSIUS]); trials++) {
        if (learn(w, summary, trials == 1))
            return fb_largest(PARTS, w->found) < RUNAWAY
                       ? run_rebuilt(w, false, trail, summary, err)
                       : report_runaway(w, trail, summary, err);
        if (trials == MOST_TRIALS)
            return fb_fail(err, FB_FAILED,
                           "losses and temperatures still disagree by %.3g K after %d runs; the "
                           "machine may be on the edge of thermal runaway",
                           fb_largest(PARTS, w->miss), trials);
        FB_TRY(run_rebuilt(w, true, NULL, summary, err));
    }
    return w->run(w->given, trail, w->observer, summary, err);
}

fb_status fb_run_warm(fb_runner *run, const fb_scenario *scenario, fb_trail *trail,
                      const fb_observer *observer, fb_summary *summary, fb_error *err)
{
    const fb_anatomy *anatomy = scenario->machine->anatomy;
    if (!scenario->analyses[FB_THERMAL] || !anatomy)
        return run(scenario, trail, observer, summary, err);
    const double started = fb_seconds_now();
    warming w = {.run = run,
                 .given = scenario,
                 .observer = observer,
                 .kelvins = {anatomy->winding.temperature, anatomy->magnet.temperature}};
    const fb_status status = settle(&w, trail, summary, err);
    summary->figure[FB_FIG_SECONDS] = fb_seconds_now() - started;
    return status;
}
