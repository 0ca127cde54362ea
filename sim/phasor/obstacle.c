#include "sim/phasor/phasor.h"

#include "base/numbers.h"
#include "models/anatomy.h"
#include "models/constants.h"
#include "models/layered.h"

/* Magnets beside air differ by less. The inductances then vary with 2θ and hardly at all faster. */
static const double MOST_CONTRAST = 1.5;

static const char SATURATES[] = "the steel saturates";

static const char *layer_obstacle(const fb_layer *layer)
{
    if (layer->material.curve)
        return SATURATES;
    for (int s = 0; s < layer->segment_count; s++) {
        const fb_material *own = &layer->segments[s].material;
        if (own->curve)
            return SATURATES;
        const double contrast = own->permeability / layer->material.permeability;
        if (fb_max(contrast, 1.0 / contrast) > MOST_CONTRAST)
            return "the machine has teeth or salient poles";
    }
    return NULL;
}

static const char *field_obstacle(const fb_anatomy *anatomy)
{
    if (!anatomy)
        return "the machine is given as a mesh";
    const fb_slice *slice = &anatomy->slices[0];
    const char *obstacle = NULL;
    for (int body = 0; body < slice->body_count; body++)
        for (int k = 0; k < slice->layouts[body].layer_count && !obstacle; k++)
            obstacle = layer_obstacle(&slice->layouts[body].layers[k]);
    return obstacle;
}

static const char *machine_obstacle(const fb_machine *machine)
{
    if (machine->winding_count != FB_PHASES || machine->lopsided)
        return "the winding has a tap or unequal paths";
    const char *obstacle = machine->closed_form ? NULL : field_obstacle(machine->anatomy);
    return obstacle || fb_phases_are_alike(machine) ? obstacle : "the machine's phases differ";
}

static const char *circuit_obstacle(const fb_scenario *scenario)
{
    const double *resistance = scenario->load.balanced.resistance;
    if (scenario->is_drive)
        return scenario->netlist.driver.act ? "the inverter switches" : NULL;
    switch (scenario->load.kind) {
    case FB_LOAD_RECTIFIER:
        return "the rectifier switches";
    case FB_LOAD_NETLIST:
        return "the load is a netlist";
    case FB_LOAD_BALANCED:
        return resistance[0] == resistance[1] && resistance[1] == resistance[2]
                   ? NULL
                   : "the load's phases differ";
    default:
        return NULL;
    }
}

const char *fb_phasor_obstacle(const fb_scenario *scenario)
{
    if (scenario->event_count > 0)
        return "the scenario has events";
    if (scenario->shaft.kind != FB_SHAFT_HELD)
        return "the speed varies";
    if (scenario->start != FB_START_STEADY)
        return "the run starts from rest";
    if (scenario->until < scenario->period)
        return "the run has no whole period";
    const char *obstacle = circuit_obstacle(scenario);
    return obstacle ? obstacle : machine_obstacle(scenario->machine);
}
