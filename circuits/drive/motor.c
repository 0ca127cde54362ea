#include "circuits/drive/motor.h"

#include "base/numbers.h"
#include "models/constants.h"

#include <math.h>

/* The magnets' fundamental at θ = 0. */
static fb_dq magnets_of(const fb_machine *machine)
{
    const fb_series *flux = &machine->no_load;
    double phases[FB_PHASES] = {0};
    for (int k = 0; k < flux->terms && flux->order[k] <= 1; k++)
        for (int w = 0; w < machine->winding_count && flux->order[k] == 1; w++)
            phases[machine->windings[w].phase] +=
                fb_winding_share(machine, w) * flux->cosine[k * flux->channels + w];
    return fb_dq_of_phases(phases, 0.0);
}

/* A delta is a star of a third of the impedance, whose voltage is √3 times less and 30° behind. */
double fb_motor_axis(const fb_machine *machine)
{
    const fb_dq magnets = magnets_of(machine);
    return atan2(magnets.q, magnets.d) - (machine->connection == FB_DELTA ? 30 * FB_DEGREE : 0.0);
}

fb_status fb_motor_of(const fb_machine *machine, const fb_cable *cable, fb_arena *arena,
                      fb_motor *motor, fb_error *err)
{
    fb_constants constants;
    FB_TRY(fb_machine_constants(machine, arena, &constants, err));
    const double share = machine->connection == FB_DELTA ? 1.0 / 3 : 1.0;
    *motor = (fb_motor){
        .flux = sqrt(share) * fb_dq_length(magnets_of(machine)),
        .resistance = share * constants.resistance + cable->resistance,
        .inductance = {share * constants.inductance_d + cable->inductance,
                       share * constants.inductance_q + cable->inductance},
        .axis = fb_motor_axis(machine),
        .angle_per_travel = machine->angle_per_travel,
    };
    return FB_OK;
}

double fb_leading_angle(double advance, double speed)
{
    return (speed < 0.0 ? -1 : 1) * (FB_PI / 2 + advance);
}

fb_dq fb_dq_of_phases(const double *phases, double angle)
{
    const double alpha = (2 * phases[0] - phases[1] - phases[2]) / 3;
    const double beta = (phases[1] - phases[2]) / sqrt(3.0);
    const double cosine = cos(angle), sine = sin(angle);
    return (fb_dq){alpha * cosine + beta * sine, beta * cosine - alpha * sine};
}

void fb_phases_of_dq(fb_dq vector, double angle, double *phases)
{
    const double cosine = cos(angle), sine = sin(angle);
    const double alpha = vector.d * cosine - vector.q * sine;
    const double beta = vector.d * sine + vector.q * cosine;
    phases[0] = alpha;
    phases[1] = (sqrt(3.0) * beta - alpha) / 2;
    phases[2] = -phases[0] - phases[1];
}

double fb_dq_length(fb_dq vector)
{
    return sqrt(fb_square(vector.d) + fb_square(vector.q));
}

fb_dq fb_dq_within(fb_dq vector, double most)
{
    const double length = fb_dq_length(vector);
    return length > most ? (fb_dq){vector.d * most / length, vector.q * most / length} : vector;
}

double fb_motor_torque(const fb_motor *motor, fb_dq current)
{
    const double saliency = motor->inductance.d - motor->inductance.q;
    return 1.5 * motor->angle_per_travel * (motor->flux + saliency * current.d) * current.q;
}

fb_dq fb_motor_induced(const fb_motor *motor, fb_dq current, double speed)
{
    return (fb_dq){-speed * motor->inductance.q * current.q,
                   speed * (motor->flux + motor->inductance.d * current.d)};
}
