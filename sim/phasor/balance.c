/* Saliency turns with 2θ, and so ties each backward order n to the forward order n + 2:
 * ψₙ = Ψₙ + L Iₙ + M Iₙ₊₂ and ψₙ₊₂ = Ψₙ₊₂ + L Iₙ₊₂ + M Iₙ. The fundamental is tied to its own
 * conjugate, which is the order −1. */
#include "sim/phasor/balance.h"

#include "base/numbers.h"
#include "models/constants.h"

#include <math.h>

static fb_status find_inductances(fb_balance *balance, fb_arena *arena, fb_error *err)
{
    const fb_machine *machine = balance->scenario->machine;
    fb_constants constants = {0};
    if (machine->closed_form)
        fb_add_inductances(machine, machine->inductance, 0.0, 1.0, &constants);
    else
        FB_TRY(fb_machine_constants(machine, arena, &constants, err));
    balance->inductance = (constants.inductance_d + constants.inductance_q) / 2;
    balance->saliency = (constants.inductance_d - constants.inductance_q) / 2;
    balance->zero = constants.inductance_zero;
    return FB_OK;
}

static double complex quotient(double complex above, double complex below)
{
    return above == 0.0 ? 0.0 : above * fb_reciprocal(below);
}

/* The source is amplitude × sin(θ + phase), into terminal a. */
static void impose_current(fb_balance *balance)
{
    const fb_source *source = &balance->scenario->netlist.sources[0];
    const double complex line = source->amplitude * (sin(source->phase) - I * cos(source->phase));
    balance->of_order[1].current = quotient(line, balance->to_line);
}

/* Round each loop, R I + inω (ψ + L_outside I) = 0. This is that over inω, for two tied orders. */
static void feed_load(fb_balance *balance)
{
    const fb_scenario *scenario = balance->scenario;
    const fb_balanced_load *load = &scenario->load.balanced;
    const double seen = fb_norm(balance->to_line), mutual = balance->saliency;
    const double resistance = scenario->machine->windings[0].resistance +
                              seen * (scenario->cable.resistance + load->resistance[0]);
    const double inductance =
        balance->inductance + seen * (scenario->cable.inductance + load->inductance);
    for (int order = 1; order <= balance->highest; order += FB_PHASES) {
        fb_harmonic mirror = {.magnets = conj(balance->of_order[1].magnets)};
        fb_harmonic *forward = &balance->of_order[order];
        fb_harmonic *backward = order == 1 ? &mirror : forward - 2;
        const double complex ahead = inductance - I * (resistance / (order * balance->speed)),
                             behind =
                                 inductance - I * (resistance / ((order - 2) * balance->speed));
        const double complex determinant = ahead * behind - mutual * mutual;
        forward->current =
            quotient(mutual * backward->magnets - behind * forward->magnets, determinant);
        backward->current =
            quotient(mutual * forward->magnets - ahead * backward->magnets, determinant);
    }
}

static void circulate_in_delta(fb_balance *balance)
{
    const double resistance = balance->scenario->machine->windings[0].resistance;
    for (int order = FB_PHASES; order <= balance->highest; order += FB_PHASES)
        balance->of_order[order].current =
            quotient(-balance->of_order[order].magnets,
                     balance->zero - I * (resistance / (order * balance->speed)));
}

static double complex own_flux(const fb_balance *balance, int order)
{
    const fb_harmonic *own = &balance->of_order[order];
    if (fb_is_common_order(order))
        return balance->zero * own->current;
    const double complex tied = order == 1               ? conj(own->current)
                                : order % FB_PHASES == 1 ? own[-2].current
                                                         : own[2].current;
    return balance->inductance * own->current + balance->saliency * tied;
}

fb_status fb_balance_solve(const fb_scenario *scenario, fb_arena *arena, fb_balance *balance,
                           fb_error *err)
{
    const fb_machine *machine = scenario->machine;
    const fb_series *no_load = &machine->no_load;
    const int last = no_load->terms ? no_load->order[no_load->terms - 1] : 0;
    const int highest = (last + 1) / FB_PHASES * FB_PHASES + 1; /* the next forward order */
    *balance = (fb_balance){
        .scenario = scenario,
        .speed = scenario->speed * machine->angle_per_travel,
        .to_line = machine->connection == FB_DELTA ? 1.5 - I * sqrt(0.75) : 1.0,
        .highest = highest,
        .of_order = FB_NEW(arena, fb_harmonic, highest + 1),
    };
    FB_TRY(fb_arena_check(arena, err));
    FB_TRY(find_inductances(balance, arena, err));
    for (int k = 0; k < no_load->terms; k++)
        balance->of_order[no_load->order[k]].magnets =
            no_load->cosine[k * no_load->channels] - I * no_load->sine[k * no_load->channels];
    if (scenario->is_drive)
        impose_current(balance);
    else if (scenario->load.kind == FB_LOAD_BALANCED)
        feed_load(balance);
    if (machine->connection == FB_DELTA)
        circulate_in_delta(balance);
    for (int order = 1; order <= highest; order++) {
        fb_harmonic *harmonic = &balance->of_order[order];
        harmonic->flux = harmonic->magnets + own_flux(balance, order);
        if (!isfinite(fb_norm(harmonic->current)))
            return fb_fail(err, FB_FAILED,
                           "nothing limits the current of order %d; give the machine a resistance "
                           "or an inductance",
                           order);
    }
    return FB_OK;
}
