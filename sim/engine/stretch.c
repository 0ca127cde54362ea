#include "sim/engine/stretch.h"

#include "base/dense.h"
#include "base/numbers.h"
#include "circuits/equations/margins.h"

#include <math.h>

/* A switch changes when its margin is this many bands below zero, so that it is then clearly wrong.
 */
static const double HYSTERESIS = 2.0;

static const double ANGLE_BAND = 1e-10;

static const double ROUNDING = 1e-14;
/* Of the longest first step that IDA would accept. First-order errors all have one sign, and would
 * add up over the many restarts of an inverter. */
static const double FIRST_STEP_SHARE = 0.2;
static const double USUAL_STEPS = 90.0; /* in a radian */
static const double PULSE = 0.1; /* radians: the charge that counts is that of a short pulse */
static const double SHORT_STEP = 1e-4; /* radians; in shorter ones the gauge keeps its plane */

int fb_stretch_most_unknowns(const fb_plant *plant)
{
    const fb_network *network = &plant->circuit.network;
    return 2 * network->flux_rank + network->capacitors.count + 3;
}

fb_status fb_stretch_create(fb_plant *plant, fb_arena *arena, fb_stretch *stretch, fb_error *err)
{
    const fb_network *network = &plant->circuit.network;
    const int most = fb_stretch_most_unknowns(plant), roots = network->switches.count + 1;
    const int states = network->flux_rank + network->capacitors.count;
    *stretch = (fb_stretch){
        .plant = plant,
        .capacitors = network->capacitors.count,
        .y = fb_new_vector(arena, most),
        .rate = fb_new_vector(arena, most),
        .response = fb_new_matrix(arena, states, states),
        .root_count = roots,
        .root = fb_new_vector(arena, roots),
        .root_offset = fb_new_vector(arena, roots),
        .winding_response = fb_new_matrix(arena, states, network->netlist->winding_count),
        .matrix = fb_new_matrix(arena, states + 1, states + 1),
        .scratch = fb_new_matrix(arena, 3, most),
        .nothing = fb_new_vector(arena, network->size),
        .pivots = FB_NEW(arena, int, states + 1),
    };
    return fb_arena_check(arena, err);
}

static void find_currents(fb_stretch *self, double time, const double *y)
{
    fb_plant *plant = self->plant;
    fb_circuit *circuit = &plant->circuit;
    self->observed = NAN;
    const bool free = self->shaft != FB_NONE;
    const double gained = free ? y[self->shaft] : plant->ramp * time;
    const double ahead = free ? y[self->shaft + 1] : gained * time / 2;
    fb_plant_move(plant, self->start + time, self->start_angle + self->start_speed * time + ahead,
                  self->start_speed + gained);
    const double *loop_current = y + self->loops;
    fb_flow_currents(circuit->topology, &circuit->forcing, loop_current, loop_current + self->loops,
                     &circuit->flow);
}

static void find_loop_flux(const fb_stretch *self, double *loop_flux)
{
    fb_circuit *circuit = &self->plant->circuit;
    double *flux = circuit->of_element[0];
    fb_flow_flux(&circuit->network, &circuit->forcing, circuit->flow.current, flux);
    for (int k = 0; k < self->loops; k++)
        loop_flux[k] = fb_loop_sum(&circuit->topology->loops[FB_INDUCTIVE], k, flux);
}

/* Electrical acceleration for each unit of torque on the shaft. */
static double mobility(const fb_plant *plant)
{
    return plant->setup.machine->angle_per_travel / plant->setup.shaft->inertia;
}

static double acceleration(const fb_plant *plant)
{
    double slope;
    const double field = fb_gauge_torque(&plant->gauge, plant->circuit.flow.current);
    return mobility(plant) *
           (field * plant->setup.machine->angle_per_travel + fb_plant_outer_torque(plant, &slope));
}

static fb_status residual(void *context, double time, const double *y, const double *rate,
                          double *result, fb_error *err)
{
    fb_stretch *self = context;
    const fb_flow *flow = &self->plant->circuit.flow;
    const int n = self->loops, last = self->size - 1;
    find_currents(self, time, y);
    FB_TRY(fb_gauge_solve(&self->plant->gauge, flow->current, err));
    find_loop_flux(self, result + n);
    for (int k = 0; k < n; k++) {
        result[k] = rate[k] - flow->loop_voltage[k];
        result[n + k] = y[k] - result[n + k];
    }
    for (int k = 0; k < self->capacitors; k++)
        result[2 * n + k] = rate[2 * n + k] - flow->capacitor_rate[k];
    if (self->shaft != FB_NONE) {
        result[self->shaft] = rate[self->shaft] - acceleration(self->plant);
        result[self->shaft + 1] = rate[self->shaft + 1] - y[self->shaft];
    }
    result[last] = y[last] - *self->plant->gauge.excess_torque;
    return FB_OK;
}

/* What the flow makes of a state's equation: a loop's voltage, or a capacitor's rate. */
static double state_rate(const fb_stretch *self, int state)
{
    const fb_flow *flow = &self->plant->circuit.flow;
    return state < self->loops ? flow->loop_voltage[state]
                               : flow->capacitor_rate[state - self->loops];
}

/* The last row and column of Newton's matrix, for a free shaft: torque from the currents, and EMF
 * from the speed. What the angle does is left to the iteration. */
static void border_with_shaft(fb_stretch *self, double gain)
{
    fb_plant *plant = self->plant;
    fb_circuit *circuit = &plant->circuit;
    const int states = self->loops + self->capacitors, width = states + 1;
    const int windings = plant->setup.machine->winding_count;
    const double per_travel = plant->setup.machine->angle_per_travel;
    double *emf = circuit->of_element[0], *pull = circuit->of_element[1];
    fb_clear(circuit->network.size, emf);
    for (int w = 0; w < windings; w++) {
        emf[w] = plant->gauge.no_load_slope[w];
        pull[w] = mobility(plant) * per_travel * (emf[w] + plant->gauge.slope[w]);
    }
    const fb_forcing turning = {.value = emf, .rate = self->nothing};
    fb_flow_currents(circuit->topology, &turning, self->nothing, self->nothing, &circuit->flow);
    for (int k = 0; k < states; k++) {
        self->matrix[k * width + states] = -state_rate(self, k);
        self->matrix[states * width + k] =
            -fb_dot(windings, pull, &self->winding_response[k * windings]);
    }
    double slope;
    fb_plant_outer_torque(plant, &slope);
    self->matrix[width * width - 1] =
        gain - fb_dot(windings, pull, circuit->flow.current) - mobility(plant) * slope / per_travel;
}

/* With δλ = M δj − r_j put in, (gain · diag(M, 1) − response) (δj, δv) = (gain r_j − r_λ, −r_v). */
static bool correct(void *context, double gain, double *r)
{
    fb_stretch *self = context;
    fb_circuit *circuit = &self->plant->circuit;
    const bool free = self->shaft != FB_NONE;
    const int n = self->loops, states = n + self->capacitors, width = states + free;
    fb_flow_inductance(circuit->topology, &circuit->forcing, &circuit->flow);
    const double *inductance = circuit->flow.loop_inductance;
    for (int row = 0; row < states; row++) {
        double *entries = &self->matrix[row * width];
        for (int column = 0; column < states; column++)
            entries[column] = -self->response[row * states + column];
        if (row < n)
            fb_add_scaled(n, gain, &inductance[row * n], entries);
        else
            entries[row] += gain;
    }
    if (free)
        border_with_shaft(self, gain);
    for (int k = 0; k < n; k++) {
        const double flux_error = r[n + k];
        r[n + k] = gain * flux_error - r[k];
        r[k] = -flux_error;
    }
    for (int k = 2 * n; k < self->size; k++)
        r[k] = -r[k];
    if (fb_lu_factor(width, self->matrix, self->pivots))
        fb_lu_solve(width, self->matrix, self->pivots, 1, r + n);
    else
        r[0] = NAN;
    for (int k = 0; k < n; k++)
        r[k] += fb_dot(n, &inductance[k * n], r + n);
    if (free)
        r[self->shaft + 1] = (r[self->shaft + 1] + r[self->shaft]) / gain;
    return !free;
}

/* Each state is held to what it could change by in one radian as well as to its own size. So a
 * large choke or capacitor is integrated as exactly as the ripple on it. */
static void tolerances(void *context, const double *y, double *allowed)
{
    const fb_stretch *self = context;
    const fb_plant *plant = self->plant;
    const fb_network *network = &plant->circuit.network;
    const fb_scales *scales = &plant->scales;
    const int n = self->loops, states = n + self->capacitors;
    const double share = self->tolerance, radian = 1.0 / scales->pulsation;
    for (int k = 0; k < n; k++) {
        const double resistance = fabs(self->response[k * states + k]);
        const double inductance = plant->circuit.flow.loop_inductance[k * n + k];
        const double scale = resistance * scales->current > scales->voltage
                                 ? scales->voltage / resistance
                                 : scales->current;
        const double noise =
            10 * plant->gauge.noise / (inductance + resistance * SHORT_STEP * radian);
        allowed[k] = share * scales->voltage * radian + ROUNDING * fabs(y[k]);
        allowed[n + k] = share * fb_max(scale, fabs(y[n + k])) + noise;
    }
    for (int k = 0; k < self->capacitors; k++) {
        const int e = network->capacitors.element[k];
        const double elastance = network->elastance[e];
        const double current = fb_max(scales->current, fabs(plant->circuit.flow.current[e]));
        const double time_constant = 1.0 / fabs(self->response[(n + k) * (states + 1)]);
        const double charge = current * fb_min(PULSE * radian, time_constant);
        const double swing = fb_min(scales->voltage, charge * elastance);
        allowed[2 * n + k] = share * swing + ROUNDING * scales->voltage;
    }
    const double torque =
        plant->gauge.flux_scale * (scales->current + 1e-3 * plant->gauge.short_current);
    if (self->shaft != FB_NONE) {
        const double swing =
            mobility(plant) * plant->setup.machine->angle_per_travel * torque * radian +
            fabs(self->rate[self->shaft]) * radian;
        allowed[self->shaft] = share * (fb_min(scales->pulsation, swing) + fabs(y[self->shaft])) +
                               ROUNDING * scales->pulsation;
        allowed[self->shaft + 1] = share * (1.0 + 1e-3 * fabs(y[self->shaft + 1]));
    }
    allowed[self->size - 1] = 0.1 * sqrt(share) * torque + fabs(y[self->size - 1]) * share + 1e-12;
}

void fb_stretch_count_step(fb_stretch *stretch, double time)
{
    const fb_plant *plant = stretch->plant;
    const double usual = USUAL_STEPS * (1.0 + time * plant->scales.pulsation);
    const double share = fb_clamp(fb_square(usual / ++stretch->steps), 0.02, 1.0);
    stretch->tolerance =
        fb_max(share * plant->setup.tolerance, fb_min(plant->setup.tolerance, 1e-8));
}

void fb_stretch_state_tolerances(fb_stretch *stretch, double *tolerance)
{
    const int n = stretch->loops;
    const double *inductance = stretch->plant->circuit.flow.loop_inductance;
    double *allowed = stretch->scratch;
    tolerances(stretch, stretch->y, allowed);
    fb_copy(n + stretch->capacitors, allowed + n, tolerance);
    for (int k = 0; k < n; k++)
        tolerance[k] = fb_min(tolerance[k], allowed[k] / inductance[k * n + k]);
}

static void find_margins(fb_stretch *self)
{
    fb_plant_complete(self->plant);
    fb_margins(&self->plant->circuit, self->root);
    const fb_plant *plant = self->plant;
    const double to_wake =
        fb_min(plant->angle - plant->wakeup.least_angle, plant->wakeup.most_angle - plant->angle);
    self->root[self->root_count - 1] = fb_min(
        to_wake / ANGLE_BAND, self->may_contradict ? -fb_contradiction(&plant->circuit) : FB_SAFE);
}

void fb_stretch_glance(fb_stretch *stretch, double time, const double *y, bool voltages)
{
    find_currents(stretch, time, y);
    fb_gauge_recall(&stretch->plant->gauge, time, stretch->plant->circuit.flow.current);
    if (voltages)
        fb_plant_complete(stretch->plant);
}

void fb_stretch_observe(fb_stretch *stretch, double time, const double *y)
{
    fb_stretch_glance(stretch, time, y, false);
    find_margins(stretch);
    fb_add_scaled(stretch->root_count, 1.0, stretch->root_offset, stretch->root);
    stretch->observed = time;
}

void fb_stretch_mark(fb_stretch *stretch, double time)
{
    stretch->marked = time;
    fb_gauge_mark(&stretch->plant->gauge, time);
}

fb_dae fb_stretch_dae(fb_stretch *stretch)
{
    return (fb_dae){stretch, residual, correct, tolerances};
}

/* The flow is linear, so its answer to each state alone, without sources, is a column. */
static void find_response(fb_stretch *self)
{
    fb_circuit *circuit = &self->plant->circuit;
    const int n = self->loops, states = n + self->capacitors;
    const int windings = circuit->network.netlist->winding_count;
    const fb_forcing unforced = {.value = self->nothing, .rate = self->nothing};
    double *unit = self->scratch;
    fb_clear(states, unit);
    for (int column = 0; column < states; column++) {
        unit[column] = 1.0;
        fb_flow_currents(circuit->topology, &unforced, unit, unit + n, &circuit->flow);
        unit[column] = 0.0;
        fb_copy(windings, circuit->flow.current, &self->winding_response[column * windings]);
        for (int row = 0; row < states; row++)
            self->response[row * states + column] = state_rate(self, row);
    }
}

static void find_rates(const fb_stretch *self, double *rate)
{
    const fb_flow *flow = &self->plant->circuit.flow;
    fb_copy(self->loops, flow->loop_voltage, rate);
    fb_copy(self->loops, flow->loop_rate, rate + self->loops);
    fb_copy(self->capacitors, flow->capacitor_rate, &rate[2 * self->loops]);
    if (self->shaft != FB_NONE) {
        rate[self->shaft] = acceleration(self->plant);
        rate[self->shaft + 1] = self->plant->speed - self->start_speed;
    }
    rate[self->size - 1] = 0.0;
}

fb_status fb_stretch_begin(fb_stretch *stretch, fb_error *err)
{
    fb_plant *plant = stretch->plant;
    fb_circuit *circuit = &plant->circuit;
    const int n = circuit->topology->loops[FB_INDUCTIVE].count;
    stretch->start = plant->time;
    stretch->start_angle = plant->angle;
    stretch->steps = 0.0;
    stretch->tolerance = plant->setup.tolerance;
    stretch->loops = n;
    stretch->may_contradict =
        circuit->topology->loops[FB_IDEAL].count + circuit->network.current_sources.count > 0;
    stretch->start_speed = plant->speed;
    stretch->shaft = fb_plant_runs_free(plant) ? 2 * n + stretch->capacitors : FB_NONE;
    stretch->size = 2 * n + stretch->capacitors + (stretch->shaft == FB_NONE ? 1 : 3);
    fb_clear(stretch->size, stretch->y);
    find_response(stretch);

    fb_copy(n, circuit->loop_current, stretch->y + n);
    fb_copy(stretch->capacitors, circuit->capacitor_voltage, &stretch->y[2 * n]);
    find_currents(stretch, 0.0, stretch->y);
    FB_TRY(fb_gauge_solve(&plant->gauge, circuit->flow.current, err));
    fb_stretch_mark(stretch, 0.0);
    find_loop_flux(stretch, stretch->y);
    stretch->y[stretch->size - 1] = *plant->gauge.excess_torque;

    find_margins(stretch);
    find_rates(stretch, stretch->rate);
    for (int k = 0; k < stretch->root_count; k++) {
        stretch->root_offset[k] = fb_max(HYSTERESIS, 1.0 - stretch->root[k]);
        stretch->root[k] += stretch->root_offset[k];
    }
    stretch->observed = 0.0;
    return FB_OK;
}

/* IDA's first error estimate is about h² y″ / 2, and a short Euler step shows y″. */
double fb_stretch_first_step(fb_stretch *stretch, double longest)
{
    const int size = stretch->size;
    double *y = stretch->scratch, *rate = y + size, *allowed = rate + size;
    tolerances(stretch, stretch->y, allowed);
    const double probe = 1e-6 * longest;
    fb_copy(size, stretch->y, y);
    fb_add_scaled(size, probe, stretch->rate, y);
    fb_stretch_observe(stretch, probe, y);
    find_rates(stretch, rate);
    double sum = 0.0;
    for (int k = 0; k < size; k++)
        sum += fb_square((rate[k] - stretch->rate[k]) / (probe * allowed[k]));
    return fb_min(0.1 * longest, FIRST_STEP_SHARE / sqrt(sqrt(sum / size)));
}
