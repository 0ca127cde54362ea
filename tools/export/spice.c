/* A machine at one speed as a SPICE subcircuit, in the syntax that all the dialects share. */
#include "base/keys.h"
#include "base/numbers.h"
#include "models/equivalent.h"
#include "tools/export/export.h"

#include <math.h>
#include <string.h>

/* Shares of the largest EMF, and of a phase's inductance, that are left out. */
static const double LEAST_EMF = 1e-5, LEAST_SWING = 2.5e-3, LEAST_COUPLING = 1e-9;

/* Keeps the inductances positive definite after rounding, where some current meets none. */
static const double TIGHTEST = 1.0 - 1e-8;

/* SPICE cannot solve a loop of sources and inductors alone. */
static const double LEAST_RESISTANCE = 1e-7;

/* A resistor of so many times its reactance, across each inductor, stops the trapezoidal rule from
 * ringing where a diode blocks. */
static const double DAMPING = 2000.0;

typedef struct subcircuit {
    fb_equivalent circuit;
    fb_connection connection;
    double pulsation; /* dθ/dt */
    double least_emf;
    bool salient;
    FILE *stream;
} subcircuit;

/* "a", or "a_2" for one of several paths. */
static fb_label name_of(const subcircuit *s, int branch)
{
    const fb_winding *of = &s->circuit.branches[branch];
    fb_label name;
    snprintf(name.text, sizeof name.text, "%c_%d", 'a' + of->phase, of->path + 1);
    if (s->circuit.count == FB_PHASES)
        name.text[1] = '\0';
    return name;
}

static double mean_inductance(const subcircuit *s, int branch, int other)
{
    const fb_series *all = &s->circuit.inductance;
    return all->terms && all->order[0] == 0 ? all->cosine[branch * s->circuit.count + other] : 0.0;
}

static double emf_peak(const subcircuit *s, int term, int branch)
{
    const fb_series *flux = &s->circuit.flux;
    const int at = term * flux->channels + branch;
    return fabs(s->pulsation) * flux->order[term] * hypot(flux->cosine[at], flux->sine[at]);
}

/* The node at a place in a branch's chain of elements, which starts at the terminal. */
static fb_label node_of(const subcircuit *s, int branch, int place)
{
    fb_label node = name_of(s, branch);
    if (place == 0)
        node.text[1] = '\0';
    else
        snprintf(node.text + strlen(node.text), sizeof node.text / 2, "x%d", place);
    return node;
}

/* Starts the line of the chain's next element. */
static void put_link(const subcircuit *s, const char *kind, int branch, int *place)
{
    fprintf(s->stream, "%s%s %s %s ", kind, name_of(s, branch).text,
            node_of(s, branch, *place).text, node_of(s, branch, *place + 1).text);
    ++*place;
}

/* d/dt (c cos nθ + s sin nθ) is a sine at n |ω|, whose phase has the tangent ± s / −c. */
static void put_emfs(const subcircuit *s, int branch, int *place)
{
    const fb_series *flux = &s->circuit.flux;
    for (int k = 0; k < flux->terms; k++) {
        if (emf_peak(s, k, branch) <= s->least_emf)
            continue;
        const int at = k * flux->channels + branch;
        const double lead = atan2(copysign(1.0, s->pulsation) * flux->sine[at], -flux->cosine[at]);
        fb_label kind;
        snprintf(kind.text, sizeof kind.text, "V%d", flux->order[k]);
        put_link(s, kind.text, branch, place);
        fprintf(s->stream, "SIN(0 %s %s 0 0 %s)\n", export_number(emf_peak(s, k, branch)).text,
                export_number(flux->order[k] * fabs(s->pulsation) / FB_TURN).text,
                export_number(fmod(round(lead / FB_DEGREE * 1e6) + 360e6, 360e6) / 1e6).text);
    }
}

/* The flux that the inductance's swing adds is driven through an inductor, which differentiates it.
 */
static void put_swing(const subcircuit *s, int branch, int *place)
{
    const fb_series *all = &s->circuit.inductance;
    const fb_label name = name_of(s, branch);
    const double own = mean_inductance(s, branch, branch);
    put_link(s, "Es", branch, place);
    fprintf(s->stream, "s%s 0 1\nLs%s s%s 0 %s\nBs%s 0 s%s I=0\n", name.text, name.text, name.text,
            export_number(own).text, name.text, name.text);
    for (int k = 1; k < all->terms; k++)
        for (int other = 0; other < s->circuit.count; other++) {
            const int at = k * all->channels + branch * s->circuit.count + other;
            const double lag = atan2(all->sine[at], all->cosine[at]);
            fprintf(s->stream, "+ +%s*cos(%s*time%s%s)*I(Vi%s)\n",
                    export_number(hypot(all->cosine[at], all->sine[at]) / own).text,
                    export_number(all->order[k] * s->pulsation).text, lag > 0.0 ? "-" : "+",
                    export_number(fabs(lag)).text, name_of(s, other).text);
        }
}

static void put_branch(const subcircuit *s, int branch)
{
    const fb_winding *of = &s->circuit.branches[branch];
    const double own = mean_inductance(s, branch, branch);
    int place = 0;
    fputc('\n', s->stream);
    if (own > 0.0) {
        put_link(s, "L", branch, &place);
        fprintf(s->stream, "%s\n", export_number(own).text);
    }
    if (s->salient)
        put_swing(s, branch, &place);
    if (own > 0.0 && s->pulsation != 0.0)
        fprintf(s->stream, "Rd%s %c %s %s\n", name_of(s, branch).text, 'a' + of->phase,
                node_of(s, branch, place).text,
                fb_number_rounded(DAMPING * fabs(s->pulsation) * own, 3).text);
    put_link(s, "R", branch, &place);
    fprintf(s->stream, "%s\n", export_number(fb_max(of->resistance, LEAST_RESISTANCE)).text);
    put_emfs(s, branch, &place);
    fprintf(s->stream, "Vi%s %s %c 0\n", name_of(s, branch).text, node_of(s, branch, place).text,
            s->connection == FB_STAR ? 'n' : 'a' + (of->phase + 1) % FB_PHASES);
}

static void put_couplings(const subcircuit *s)
{
    fputc('\n', s->stream);
    for (int j = 0; j < s->circuit.count; j++)
        for (int k = j + 1; k < s->circuit.count; k++) {
            const double own = sqrt(mean_inductance(s, j, j) * mean_inductance(s, k, k));
            const double mutual = (mean_inductance(s, j, k) + mean_inductance(s, k, j)) / 2.0;
            const fb_label first = name_of(s, j), second = name_of(s, k);
            if (fabs(mutual) > LEAST_COUPLING * own)
                fprintf(s->stream, "K%s%s L%s L%s %s\n", first.text, second.text, first.text,
                        second.text, export_number(TIGHTEST * mutual / own).text);
        }
}

static void put_preface(const export_source *from, const subcircuit *s, const char *speed)
{
    fprintf(s->stream,
            "* %s at %s (%s Hz), written by fluxbridge " FB_VERSION "\n*\n"
            "* Use: .include this file, add \"X1 a b c n machine\", and end .tran with uic.\n"
            "* Vi.. measures the current into a winding, and V1.., V3.. are its EMF's harmonics.\n"
            "* Rd.. and Rg are no part of the machine: they help the solver where diodes block.\n",
            from->name, speed, fb_number_rounded(fabs(s->pulsation) / FB_TURN, 7).text);
    if (s->salient)
        fputs("* Bs.., Ls.. and Es.. add the part of the inductance that moves with the rotor.\n",
              s->stream);
    if (s->circuit.count > FB_PHASES)
        fputs("* a_1, a_2 and so on are parallel paths, or groups of like ones.\n", s->stream);
    if (s->connection == FB_DELTA)
        fputs("* The windings are in delta: n is a star of large resistors, and takes no load.\n",
              s->stream);
    fprintf(
        s->stream,
        "*\n* Left out: saturation by the current (the inductances are those at no load), the\n"
        "* shaft (the speed is fixed, and there is no torque), all losses but the winding's\n"
        "* resistance, heating, taps, the cable and the load, EMF harmonics under %s %% of the\n"
        "* largest, and any swing of the inductance with position that is under %s %%.\n\n",
        export_number(100 * LEAST_EMF).text, export_number(100 * LEAST_SWING).text);
}

static fb_status read_speed(const export_source *from, fb_dimension dimension, double *speed,
                            fb_error *err)
{
    fb_node *given = fb_tree_find(from->input, "speed");
    if (!from->options.speed && given)
        return fb_node_quantity(given, dimension, FB_ANY, speed, err);
    if (!from->options.speed)
        return fb_fail(err, FB_BAD_INPUT, "a subcircuit holds at one speed; add --speed with %s",
                       fb_dimension_example(dimension));
    if (fb_quantity_parse(from->options.speed, dimension, speed, err) != FB_OK)
        return fb_fail_within(err, FB_BAD_INPUT, "--speed");
    return FB_OK;
}

static fb_status write_spice(const export_source *from, FILE *stream, const char **content,
                             fb_error *err)
{
    const fb_machine *machine = from->machine;
    const fb_dimension dimension = fb_dimension_for(FB_ROTARY_SPEED, machine->linear);
    double speed = 0.0;
    FB_TRY(read_speed(from, dimension, &speed, err));
    subcircuit s = {.connection = machine->connection,
                    .pulsation = speed * machine->angle_per_travel,
                    .stream = stream};
    FB_TRY(fb_machine_equivalent(machine, LEAST_SWING, from->arena, &s.circuit, err));
    s.salient = s.circuit.inductance.terms > 1;
    for (int k = 0; k < s.circuit.flux.terms; k++)
        s.least_emf = fb_max(s.least_emf, LEAST_EMF * emf_peak(&s, k, 0));
    const fb_label shown = fb_quantity_label(speed, dimension);
    if (!isfinite(s.least_emf))
        return fb_fail(err, FB_BAD_INPUT, "the speed %s is too large", shown.text);
    *content = fb_arena_print(from->arena, "the subcircuit 'machine' at %s", shown.text);

    put_preface(from, &s, shown.text);
    fputs(".subckt machine a b c n\n", stream);
    for (int branch = 0; branch < s.circuit.count; branch++)
        put_branch(&s, branch);
    put_couplings(&s);
    if (machine->connection == FB_DELTA)
        fputs("Rna a n 1e7\nRnb b n 1e7\nRnc c n 1e7\n", stream);
    fputs("Rg n 0 1e7\n.ends machine\n", stream);
    return FB_OK;
}

const export_format spice_format = {.ending = ".cir", .models = true, .write = write_spice};
