#include "sim/run.h"

#include "base/clock.h"
#include "base/numbers.h"
#include "models/table/table.h"
#include "sim/engine/steady.h"
#include "sim/measure/figures.h"
#include "sim/measure/logbook.h"
#include "sim/measure/recorder.h"
#include "sim/warm.h"

#include <math.h>
#include <string.h>

enum { STEPS_PER_PROGRESS = 16 };

typedef struct run {
    const fb_scenario *scenario;
    const fb_scenario *stage; /* as the `set` events so far have left it */
    const fb_observer *observer;
    fb_trail *trail; /* NULL unless the run is a point of a batch */
    fb_arena arena;
    void *driver_state;
    int happened;  /* events so far */
    bool *opening; /* of each event: it waits for its current zero */
    int opening_count;
    fb_table table; /* zeroed unless it stands in for the machine */
    fb_engine engine;
    fb_state state;
    double first_energy;
    fb_tally tally;
    fb_recorder recorder;
    fb_logbook logbook; /* with analyses only */
} run;

static fb_status tell_progress(const run *r, double share, fb_error *err)
{
    if (!r->observer->progress || r->engine.steps % STEPS_PER_PROGRESS != 0)
        return FB_OK;
    return r->observer->progress(r->observer->context, share, err);
}

static void note(const run *r, const char *text)
{
    if (r->observer->note)
        r->observer->note(r->observer->context, text);
}

static fb_status searched(void *context, fb_step step, fb_error *err)
{
    (void)step;
    return tell_progress(context, 0.0, err);
}

static fb_status stepped(void *context, fb_step step, fb_error *err)
{
    run *r = context;
    fb_tally_step(&r->tally, step);
    FB_TRY(fb_record_step(&r->recorder, step, err));
    if (r->scenario->has_analyses)
        fb_logbook_step(&r->logbook, &r->engine, step);
    if (r->observer->step)
        FB_TRY(r->observer->step(r->observer->context, &r->engine, step.from, step.to, err));
    return tell_progress(r, r->engine.plant.time / r->scenario->until, err);
}

static fb_status tell_openings(run *r, fb_error *err)
{
    for (int k = 0; k < r->happened && r->opening_count > 0; k++) {
        const fb_event *event = &r->scenario->events[k];
        if (!r->opening[k] || r->engine.plant.circuit.gate[event->element] != FB_GATE_OPEN)
            continue;
        r->opening[k] = false;
        r->opening_count--;
        FB_TRY(fb_record_event(&r->recorder, event->what, false, err));
    }
    return FB_OK;
}

static fb_status settled(void *context, double released, fb_error *err)
{
    run *r = context;
    fb_tally_jump(&r->tally, released);
    FB_TRY(fb_record_switchings(&r->recorder, err));
    return tell_openings(r, err);
}

static fb_setup setup_of(const run *r)
{
    const fb_scenario *stage = r->stage;
    return (fb_setup){
        .machine = r->table.machine.ops ? &r->table.machine : stage->machine,
        .netlist = &stage->netlist,
        .shaft = &stage->shaft,
        .driver_state = r->driver_state,
        .speed = stage->speed * stage->machine->angle_per_travel,
        .duration = r->scenario->until,
        .tolerance = r->scenario->tolerance,
    };
}

/* Its duration is infinite where nothing repeats. At standstill any span will do for a DC state. */
static fb_span span_of(const fb_scenario *scenario)
{
    const bool at_rest = isinf(scenario->period);
    if (at_rest && scenario->shaft.kind != FB_SHAFT_HELD)
        return (fb_span){.duration = INFINITY};
    if (!at_rest && scenario->netlist.symmetric && scenario->speed > 0.0 &&
        scenario->shaft.kind != FB_SHAFT_STROKED)
        return (fb_span){.duration = scenario->period / 6, .sixth = true};
    const double period = fb_netlist_period(&scenario->netlist, at_rest ? 0.0 : scenario->period);
    return (fb_span){.duration = period > 0.0 ? period : scenario->until / 6};
}

/* Starts the books at the plant's present instant. */
static fb_status begin(run *r, double period_opens_at, fb_error *err)
{
    const double sign = r->scenario->is_drive ? -1.0 : 1.0;
    r->tally = fb_tally_start(&r->engine, sign, period_opens_at);
    FB_TRY(fb_recorder_create(&r->engine, r->observer, sign, r->scenario->sample_interval,
                              r->engine.plant.circuit.present, &r->arena, &r->recorder, err));
    if (r->scenario->has_analyses)
        FB_TRY(fb_logbook_open(r->scenario, period_opens_at, &r->arena, &r->logbook, err));
    return fb_plant_energy(&r->engine.plant, &r->first_energy, err);
}

static fb_status begin_shot(void *context, fb_error *err)
{
    run *r = context;
    FB_TRY(begin(r, r->engine.plant.time, err));
    r->logbook.duty.periodic = true;
    r->logbook.sixth = span_of(r->scenario).sixth;
    return FB_OK;
}

static bool stays_steady(const fb_scenario *scenario)
{
    const fb_netlist *netlist = &scenario->netlist;
    return scenario->event_count == 0 && !scenario->speed_varies && netlist->source_count == 0 &&
           scenario->until >= scenario->period && span_of(scenario).duration <= scenario->period;
}

/* The mean of the rectified EMF. */
static double likely_dc_voltage(const fb_plant *plant)
{
    const bool star = plant->setup.machine->connection == FB_STAR;
    return 3 / FB_PI * (star ? sqrt(3.0) : 1.0) * plant->gauge.flux_scale * fabs(plant->speed);
}

/* `done` if the last shot has given all that the summary needs. */
static fb_status start_steady(run *r, bool *done, fb_error *err)
{
    fb_shooting shooting = {.span = span_of(r->scenario), .trail = r->trail};
    if (isinf(shooting.span.duration)) {
        note(r, "This scenario has no periodic state, so the run starts from rest.");
        return FB_OK;
    }
    if (r->trail && stays_steady(r->scenario))
        shooting.witness = (fb_witness){begin_shot, {r, stepped, settled}};
    fb_engine *engine = &r->engine;
    shooting.dc_voltage =
        r->scenario->load.kind == FB_LOAD_RECTIFIER ? likely_dc_voltage(&engine->plant) : 0.0;
    engine->listener = (fb_listener){.context = r, .stepped = searched};
    const fb_scales at_rest = engine->plant.scales;
    engine->plant.steady = true;
    bool found;
    FB_TRY(fb_find_steady(engine, &shooting, &r->state, &found, err));
    engine->plant.steady = false;
    *done = found && shooting.witness.begin;
    if (*done)
        fb_tally_finish(&r->tally, shooting.span.sixth);
    if (found)
        return FB_OK;
    note(r, "No periodic state was found, so the run starts from rest.");
    engine->plant.scales = at_rest;
    memset(r->driver_state, 0, r->scenario->netlist.driver.state_size);
    return FB_OK;
}

/* Rebuilds the engine for the netlist that a `set` event gives. Currents and charges carry over. */
static fb_status change_stage(run *r, const fb_scenario *stage, fb_error *err)
{
    fb_engine *engine = &r->engine;
    fb_plant *plant = &engine->plant;
    double before, after;
    FB_TRY(fb_plant_energy(plant, &before, err));
    const bool new_speed = stage->speed != r->stage->speed;
    r->stage = stage;
    fb_setup setup = setup_of(r);
    setup.speed = new_speed ? setup.speed : plant->speed;
    FB_TRY(fb_engine_rebuild(engine, &setup, &r->state, err));
    FB_TRY(fb_plant_energy(plant, &after, err));
    r->tally.unexplained += after - before;
    return fb_record_switchings(&r->recorder, err);
}

static fb_status apply(run *r, const fb_event *event, fb_error *err)
{
    fb_circuit *circuit = &r->engine.plant.circuit;
    if (event->kind == FB_EVENT_OPEN) {
        fb_circuit_open_at_zero(circuit, event->element);
        r->opening[r->happened - 1] = true;
        r->opening_count++;
        return fb_engine_settle(&r->engine, err);
    }
    FB_TRY(fb_record_event(&r->recorder, event->what, event->kind == FB_EVENT_SHORT, err));
    if (event->kind == FB_EVENT_SET)
        return change_stage(r, event->stage, err);
    for (int k = 0; k < event->count; k++)
        circuit->gate[event->element + k] = FB_GATE_CLOSED;
    return fb_engine_settle(&r->engine, err);
}

static fb_status play(run *r, fb_error *err)
{
    const fb_scenario *scenario = r->scenario;
    fb_engine *engine = &r->engine;
    const bool end_known = !scenario->speed_varies && !isinf(scenario->period);
    FB_TRY(fb_engine_place(engine, 0.0, 0.0, &r->state, err));
    FB_TRY(begin(r, end_known ? scenario->until - scenario->period : 0.0, err));
    engine->listener = (fb_listener){r, stepped, settled};
    while (r->happened < scenario->event_count &&
           scenario->events[r->happened].time < scenario->until) {
        const fb_event *event = &scenario->events[r->happened];
        FB_TRY(fb_engine_advance(engine, event->time, err));
        r->happened++;
        FB_TRY(apply(r, event, err));
    }
    FB_TRY(fb_engine_advance(engine, scenario->until, err));
    if (r->happened < scenario->event_count || r->opening_count > 0)
        note(r, "The run ends before all of its events have happened; see run.until.");
    fb_tally_finish(&r->tally, false);
    return fb_record_end(&r->recorder, err);
}

/* Zero-sequence current can circulate in a delta, and a netlist can reach the star point. */
static void open_table(run *r)
{
    const fb_scenario *scenario = r->scenario;
    const fb_machine *machine = scenario->machine;
    if (scenario->coupling != FB_TABULATED || machine->closed_form)
        return;
    const char *obstacle = fb_table_obstacle(machine);
    if (obstacle) {
        fb_error words;
        fb_fail(&words, FB_OK, "The machine is solved directly, with no table: %s.", obstacle);
        note(r, words.message);
        return;
    }
    fb_table_open(machine, scenario->table_tolerance,
                  machine->connection == FB_DELTA || scenario->load.kind == FB_LOAD_NETLIST,
                  &r->table);
}

static void report_table(const run *r, fb_summary *summary)
{
    if (!r->table.machine.ops)
        return;
    const fb_table_report report = fb_table_report_of(&r->table);
    summary->figure[FB_FIG_TABLE_ERROR] = report.error;
    summary->figure[FB_FIG_TABLE_FALLBACK] = report.fallback;
    summary->figure[FB_FIG_FIELD_SOLVES] = (double)report.solves;
    if (report.fallback > 0.0)
        note(r, "Some currents were solved directly, since no table reaches them within "
                "run.table_tolerance.");
}

static fb_status simulate(run *r, fb_summary *summary, fb_error *err)
{
    const fb_scenario *scenario = r->scenario;
    fb_engine *engine = &r->engine;
    r->driver_state = fb_arena_take(&r->arena, 1, scenario->netlist.driver.state_size);
    r->opening = FB_NEW(&r->arena, bool, scenario->event_count);
    FB_TRY(fb_state_create(&scenario->netlist, &r->arena, &r->state, err));
    open_table(r);
    const fb_setup setup = setup_of(r);
    FB_TRY(fb_engine_create(&setup, engine, err));
    bool done = false;
    if (scenario->start == FB_START_STEADY)
        FB_TRY(start_steady(r, &done, err));
    if (!done)
        FB_TRY(play(r, err));

    double last_energy;
    FB_TRY(fb_plant_energy(&engine->plant, &last_energy, err));
    FB_TRY(fb_sum_up(r->stage, &r->tally, last_energy - r->first_energy, &r->arena, summary, err));
    summary->figure[FB_FIG_STEPS] = (double)engine->steps;
    summary->figure[FB_FIG_FIELD_SOLVES] = (double)engine->plant.gauge.solves;
    summary->figure[FB_FIG_SWITCHINGS] = (double)r->recorder.switchings;
    report_table(r, summary);
    if (!scenario->has_analyses)
        return FB_OK;
    return fb_logbook_analyse(&r->logbook, r->stage, &r->tally.period, engine->plant.speed,
                              r->observer, &r->arena, summary, err);
}

static fb_status perform(const fb_scenario *scenario, fb_trail *trail, const fb_observer *observer,
                         fb_summary *summary, fb_error *err)
{
    const double started = fb_seconds_now();
    run r = {.scenario = scenario, .stage = scenario, .observer = observer, .trail = trail};
    const fb_status status = simulate(&r, summary, err);
    fb_engine_release(&r.engine);
    fb_table_close(&r.table);
    fb_arena_free(&r.arena);
    summary->figure[FB_FIG_SECONDS] = fb_seconds_now() - started;
    return status;
}

fb_status fb_run(const fb_scenario *scenario, const fb_observer *observer, fb_summary *summary,
                 fb_error *err)
{
    const fb_observer nobody = {0};
    return fb_run_warm(perform, scenario, NULL, observer ? observer : &nobody, summary, err);
}

fb_status fb_run_point(const fb_scenario *scenario, fb_trail *trail, const fb_observer *observer,
                       fb_summary *summary, fb_error *err)
{
    fb_observer brief = {0};
    if (observer)
        brief = (fb_observer){
            .context = observer->context, .progress = observer->progress, .note = observer->note};
    return fb_run_warm(perform, scenario, trail, &brief, summary, err);
}
