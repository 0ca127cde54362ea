/* A scenario's `drive`. */
#include "base/numbers.h"
#include "sim/input/sections.h"

#include <math.h>

typedef enum drive_kind { IMPOSED_CURRENT, INVERTER } drive_kind;

typedef struct link_def {
    double capacitance, load_resistance, source_resistance;
    int source;
} link_def;

typedef struct drive_def {
    drive_kind kind;
    double current, advance;
    double link_voltage, voltage, switching_frequency, dead_time;
    fb_modulation modulation;
    bool gates;
    link_def link;
    fb_diode diode, transistor;
    fb_node *control;
} drive_def;

static const char *const KINDS[] = {"current", "inverter", NULL};
static const char *const MODULATIONS[] = {"six-step", "block", "sine", "space-vector", NULL};
static const char *const SOURCES[] = {"on", "off", "one-way", NULL};
static const fb_gate SOURCE_GATES[] = {FB_GATE_CLOSED, FB_GATE_OPEN, FB_GATE_DIODE};

/* Lets six-step's voltage be written to five figures. */
static const double ROUNDING = 1e-4;

#define KIND_KEY FB_KEY(drive_def, kind, FB_KEY_CHOICE), .choices = KINDS, .required = true
#define ADVANCE_KEY FB_QUANTITY(drive_def, advance, FB_ANGLE, FB_ANY), .fallback = "0 deg"

static const fb_key CURRENT_KEYS[] = {
    {KIND_KEY},
    {FB_QUANTITY(drive_def, current, FB_CURRENT, FB_NOT_NEGATIVE), .required = true},
    {ADVANCE_KEY},
    {0},
};

static const fb_key LINK_KEYS[] = {
    {FB_QUANTITY(link_def, capacitance, FB_CAPACITANCE, FB_NOT_NEGATIVE)},
    {FB_QUANTITY(link_def, load_resistance, FB_RESISTANCE, FB_POSITIVE)},
    {FB_QUANTITY(link_def, source_resistance, FB_RESISTANCE, FB_NOT_NEGATIVE)},
    {FB_KEY(link_def, source, FB_KEY_CHOICE), .choices = SOURCES},
    {0},
};

static const fb_key INVERTER_KEYS[] = {
    {KIND_KEY},
    {FB_QUANTITY(drive_def, link_voltage, FB_VOLTAGE, FB_NOT_NEGATIVE), .required = true},
    {FB_KEY(drive_def, link, FB_KEY_SECTION), .keys = LINK_KEYS},
    {FB_KEY(drive_def, modulation, FB_KEY_CHOICE), .choices = MODULATIONS, .required = true},
    {ADVANCE_KEY},
    {FB_QUANTITY(drive_def, voltage, FB_VOLTAGE, FB_NOT_NEGATIVE)},
    {FB_QUANTITY(drive_def, switching_frequency, FB_FREQUENCY, FB_POSITIVE), .most = 1e8},
    {FB_QUANTITY(drive_def, dead_time, FB_TIME, FB_NOT_NEGATIVE), .most = 1e-2, .fallback = "0 s"},
    {FB_KEY(drive_def, gates, FB_KEY_FLAG), .fallback = "on"},
    {FB_KEY(drive_def, diode, FB_KEY_SECTION), .keys = FB_DIODE_KEYS},
    {.name = "switch",
     .type = FB_KEY_SECTION,
     .offset = offsetof(drive_def, transistor),
     .keys = FB_DIODE_KEYS},
    {FB_KEY(drive_def, control, FB_KEY_NODE)},
    {0},
};

/* A capacitor stands alone unless something is said of a source. */
static fb_status read_link(const fb_node *drive, const drive_def *def, fb_dc_link *link,
                           fb_error *err)
{
    const link_def *given = &def->link;
    *link = (fb_dc_link){
        .voltage = def->link_voltage,
        .source_resistance = fb_given_or(given->source_resistance, 0.0),
        .capacitance = fb_given_or(given->capacitance, 0.0),
        .load_resistance = fb_given_or(given->load_resistance, INFINITY),
    };
    const bool alone = link->capacitance > 0.0 && isnan(given->source_resistance);
    link->source = given->source >= 0 ? SOURCE_GATES[given->source]
                   : alone            ? FB_GATE_OPEN
                                      : FB_GATE_CLOSED;
    if (link->source != FB_GATE_CLOSED && link->capacitance == 0.0)
        return fb_node_fail(fb_tree_find(drive, "link.source"), err,
                            "leaves nothing to hold the link's voltage; "
                            "add a `capacitance`, such as 1 mF");
    return FB_OK;
}

static fb_status read_carrier(const fb_node *drive, const drive_def *def, fb_modulator *modulator,
                              fb_error *err)
{
    if (isnan(def->switching_frequency))
        return fb_node_fail(drive, err,
                            "%s modulation needs a `switching_frequency`, such as 10 kHz",
                            MODULATIONS[def->modulation]);
    modulator->ramp = 0.5 / def->switching_frequency;
    if (def->dead_time >= modulator->ramp)
        return fb_node_fail(fb_tree_find(drive, "dead_time"), err,
                            "leaves no time to conduct; give less than half the carrier's period, "
                            "which is %s",
                            fb_quantity_label(modulator->ramp, FB_TIME).text);
    return FB_OK;
}

static fb_status read_depth(const fb_node *drive, const drive_def *def, fb_modulator *modulator,
                            fb_error *err)
{
    if (isnan(def->voltage) && def->gates)
        return fb_node_fail(drive, err,
                            "%s modulation needs an RMS phase `voltage`, or a `control` to set it",
                            MODULATIONS[def->modulation]);
    const double voltage = fb_given_or(def->voltage, 0.0);
    const double most = sqrt(2.0) / FB_PI * def->link_voltage;
    if (voltage > most * (1 + ROUNDING))
        return fb_node_fail(fb_tree_find(drive, "voltage"), err,
                            "a link of %s makes at most %s RMS in a phase, with six-step; "
                            "lower `voltage` or raise `link_voltage`",
                            fb_quantity_label(def->link_voltage, FB_VOLTAGE).text,
                            fb_quantity_label(most, FB_VOLTAGE).text);
    if (voltage > 0.0)
        modulator->depth = fb_depth_for(def->modulation, 4 / FB_PI * voltage / most);
    return FB_OK;
}

static fb_status read_inverter(const fb_node *drive, const drive_def *def, double phase,
                               fb_scenario *scenario, fb_error *err)
{
    fb_inverter inverter = {
        .diode = def->diode,
        .transistor = def->transistor,
        .gates_on = def->gates,
        .dead_time = def->dead_time,
        .modulator = {.kind = def->modulation, .phase = phase},
    };
    FB_TRY(fb_motor_of(scenario->machine, &scenario->cable, drive->arena, &inverter.motor, err));
    FB_TRY(read_link(drive, def, &inverter.link, err));
    if (fb_has_carrier(def->modulation)) {
        FB_TRY(read_carrier(drive, def, &inverter.modulator, err));
        FB_TRY(def->control ? fb_read_control(def->control, scenario, def->advance, &inverter, err)
                            : read_depth(drive, def, &inverter.modulator, err));
    } else if (def->control) {
        return fb_node_fail(def->control, err,
                            "%s modulation cannot vary its voltage; use sine or space-vector",
                            MODULATIONS[def->modulation]);
    }
    fb_wire_inverter(&scenario->netlist, &inverter);
    return FB_OK;
}

fb_status fb_read_drive(fb_node *drive, fb_scenario *scenario, fb_error *err)
{
    drive_def def;
    FB_TRY(fb_keys_read_one(drive, &CURRENT_KEYS[0], &def, err));
    FB_TRY(fb_keys_read(drive, def.kind == INVERTER ? INVERTER_KEYS : CURRENT_KEYS, &def, err));
    const double phase =
        fb_motor_axis(scenario->machine) + fb_leading_angle(def.advance, scenario->speed);
    if (def.kind == INVERTER)
        return read_inverter(drive, &def, phase, scenario, err);
    fb_wire_currents(&scenario->netlist, sqrt(2.0) * def.current, phase);
    return FB_OK;
}
