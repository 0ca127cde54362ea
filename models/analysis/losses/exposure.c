/* At a point of a coil side, order m of the field is the magnets' phasor M plus Σ b I over the
 * windings, where b is the field of a unit of current. Its rate has the mean square
 * (mω)² (|M|² + 2 Re(conj(M) Σ b I) + |Σ b I|²) / 2. The first part is the same all along x, and
 * the others are summed over Gauss points. Here a lane is one of the sheets of a tier. */
#include "models/analysis/losses/exposure.h"

#include "base/dense.h"
#include "base/numbers.h"
#include "models/analysis/duty.h"
#include "models/analytic/armature.h"
#include "models/analytic/magnets.h"
#include "models/anatomy.h"

_Static_assert((int)FB_SHEETS <= (int)FB_LANES, "each sheet has a lane");

enum { ALONG, ACROSS, AXES };

/* The magnets' harmonics are summed until they fall by e^(−this) across the clearance, and their
 * loss by the square of that. */
static const double STEEPEST_FALL = 4.5;

typedef struct survey {
    const fb_machine *machine;
    fb_series current;
    double *products; /* windings × windings: the mean of di/dθ times di/dθ */
    fb_exposure sum;  /* against θ, not time */

    /* Of one slice. */
    fb_chain chain;
    fb_magnet_field magnets;
    fb_armature armature;

    /* In one of its tiers. The fields across are over i. */
    fb_lanes volume;             /* for a unit of x */
    fb_amplitudes *magnet_field; /* terms × axes */
    fb_lanes *tier_field;        /* tiers × harmonics × axes, for a unit of density */

    /* At one x. */
    fb_amplitudes *phases, *magnet_phases; /* bands */
    fb_lanes *unit_field;                  /* windings × axes */
} survey;

static void find_products(survey *s)
{
    const int n = s->machine->winding_count;
    for (int k = 0; k < s->current.terms; k++) {
        const double *cosine = &s->current.cosine[k * s->current.channels],
                     *sine = &s->current.sine[k * s->current.channels];
        const double weight = fb_square(s->current.order[k]) / 2;
        for (int w = 0; w < n; w++)
            for (int v = 0; v < n; v++)
                s->products[w * n + v] += weight * (cosine[w] * cosine[v] + sine[w] * sine[v]);
    }
}

/* Files B at a stratum's sheets under each harmonic of the present band. With `own`, the potential
 * is that of the stratum's own turns. An axis is `stride` lanes from the last. */
FB_KERNEL static void file_band(const fb_chain *chain, const fb_stratum *stratum,
                                const fb_lanes *potential, const fb_armature *own, int stride,
                                fb_lanes *filed)
{
    for (int k = stratum->first + 1, sheet = 0; k < stratum->last; k++) {
        if (chain->levels[k].thickness == 0.0)
            continue;
        fb_lanes field[AXES];
        fb_chain_flux_density(chain, potential, k, field);
        if (own) {
            field[ALONG] += own->missed_field[k];
            field[ACROSS] += chain->wavenumber * own->missed_potential[k] / chain->levels[k].metric;
        }
        for (int lane = 0; lane < FB_LANES; lane++)
            for (int axis = 0; axis < AXES; axis++)
                filed[(lane * AXES + axis) * stride][sheet] = field[axis][lane];
        sheet++;
    }
}

static void find_fields(survey *s, const fb_stratum *stratum)
{
    fb_chain *chain = &s->chain;
    fb_armature *armature = &s->armature;
    for (int k = stratum->first + 1, sheet = 0; k < stratum->last; k++)
        if (chain->levels[k].thickness > 0.0)
            s->volume[sheet++] =
                chain->slice->depth * chain->levels[k].thickness * chain->levels[k].metric;
    for (int band = 0; band < s->magnets.comb.bands; band++) {
        const fb_lanes *potential = fb_magnet_potential(&s->magnets, band);
        fb_amplitudes *filed = &s->magnet_field[band * FB_LANES * AXES];
        fb_chain_tune(chain, &s->magnets.comb, band);
        file_band(chain, stratum, potential, NULL, 2, &filed->real);
        file_band(chain, stratum, potential + chain->count, NULL, 2, &filed->imaginary);
    }
    for (int band = 0; band < armature->comb.bands; band++) {
        fb_chain_tune(chain, &armature->comb, band);
        fb_armature_solve(armature);
        for (int t = 0; t < armature->tier_count; t++) {
            const fb_tier *tier = &armature->tiers[t];
            file_band(chain, stratum, tier->potential, tier->stratum == stratum ? armature : NULL,
                      1, &s->tier_field[(t * armature->comb.bands + band) * FB_LANES * AXES]);
        }
    }
}

/* An amplitude a stands for Re(conj(a) e^(ikx)), and i a for the imaginary part of that. */
FB_KERNEL static void find_unit_field(const survey *s, int winding)
{
    const fb_armature *armature = &s->armature;
    const int bands = armature->comb.bands;
    const fb_lanes *field = s->tier_field;
    fb_lanes along = {0}, across = {0};
    for (int t = 0; t < armature->tier_count; t++)
        for (int band = 0; band < bands; band++) {
            const fb_amplitudes *a = &armature->tiers[t].density[winding * bands + band],
                                *phase = &s->phases[band];
            const fb_lanes real = a->real * phase->real + a->imaginary * phase->imaginary,
                           imaginary = a->real * phase->imaginary - a->imaginary * phase->real;
            for (int lane = 0; lane < FB_LANES; lane++, field += AXES) {
                along += real[lane] * field[ALONG];
                across += imaginary[lane] * field[ACROSS];
            }
        }
    s->unit_field[winding * AXES + ALONG] = armature->comb.norm * along;
    s->unit_field[winding * AXES + ACROSS] = armature->comb.norm * across;
}

/* The magnets' amplitude a gives the phasor a e^(−ikx), or its conjugate if the windings move. */
FB_INLINE void add_cross_terms(const survey *s, fb_lanes square[AXES])
{
    for (int k = 0; k < s->current.terms; k++) {
        const int order = s->current.order[k], term = order / 2;
        if (term >= s->magnets.comb.bands * FB_LANES)
            break;
        for (int w = 0; w < s->machine->winding_count && order % 2; w++) {
            const double complex current = fb_series_phasor(&s->current, k, w);
            const double complex met = order * order * s->magnets.comb.norm *
                                       fb_amplitude_at(s->magnet_phases, term) *
                                       (s->chain.direction > 0.0 ? current : conj(current));
            const fb_amplitudes *field = &s->magnet_field[term * AXES];
            square[ALONG] += s->unit_field[w * AXES + ALONG] *
                             (creal(met) * field[ALONG].real + cimag(met) * field[ALONG].imaginary);
            square[ACROSS] +=
                s->unit_field[w * AXES + ACROSS] *
                (cimag(met) * field[ACROSS].real - creal(met) * field[ACROSS].imaginary);
        }
    }
}

/* Adds what the currents give to the mean (dB/dθ)² at x. */
FB_KERNEL static void add_currents(const survey *s, double x, fb_lanes square[AXES])
{
    const int n = s->machine->winding_count;
    fb_comb_phases(&s->armature.comb, x, s->phases);
    fb_comb_phases(&s->magnets.comb, x, s->magnet_phases);
    for (int w = 0; w < n; w++)
        find_unit_field(s, w);
    for (int axis = 0; axis < AXES; axis++)
        for (int w = 0; w < n; w++)
            for (int v = 0; v < n; v++)
                square[axis] += s->products[w * n + v] * s->unit_field[w * AXES + axis] *
                                s->unit_field[v * AXES + axis];
    add_cross_terms(s, square);
}

FB_KERNEL static void add_tier(survey *s, const fb_layer *layer)
{
    fb_lanes of_magnets[AXES] = {0}, sums[AXES] = {0};
    for (int k = 0; k < s->magnets.comb.bands * FB_LANES * AXES; k++) {
        const fb_amplitudes *field = &s->magnet_field[k];
        const int order = 2 * (k / AXES) + 1;
        const double size = order * s->magnets.comb.norm;
        of_magnets[k % AXES] +=
            size * size / 2 * (field->real * field->real + field->imaginary * field->imaginary);
    }
    double wires = 0.0; /* through a unit of y */
    for (const fb_segment *side = layer->segments; side < layer->segments + layer->segment_count;
         side++) {
        const double width = side->to - side->from;
        const double own = s->machine->windings[side->winding].share *
                           s->machine->anatomy->winding.parallel * fabs(side->turn_density) * width;
        wires += own;
        for (int point = 0; point < FB_SHEETS; point++) {
            fb_lanes square[AXES] = {of_magnets[ALONG], of_magnets[ACROSS]};
            add_currents(s, side->from + FB_SHEET_PLACE[point] * width, square);
            for (int axis = 0; axis < AXES; axis++)
                sums[axis] += own * FB_SHEET_WEIGHT[point] * square[axis];
        }
    }
    for (int sheet = 0; sheet < FB_SHEETS; sheet++) {
        s->sum.length += s->volume[sheet] * wires;
        s->sum.x += s->volume[sheet] * sums[ALONG][sheet];
        s->sum.y += s->volume[sheet] * sums[ACROSS][sheet];
    }
}

static fb_status add_slice(survey *s, const fb_slice *slice, fb_arena *arena, fb_error *err)
{
    const int n = s->machine->winding_count;
    fb_armature *armature = &s->armature;
    FB_TRY(fb_chain_make(slice, arena, &s->chain, err));
    FB_TRY(fb_solve_magnets(&s->chain, STEEPEST_FALL / s->machine->anatomy->clearance, arena,
                            &s->magnets, err));
    FB_TRY(fb_armature_make(&s->chain, fb_armature_comb(&s->chain), n, arena, armature, err));
    fb_mix_permeability(&s->chain, 0.0);
    s->magnet_field = fb_amplitudes_take(arena, s->magnets.comb.bands * FB_LANES * AXES);
    s->tier_field =
        fb_lanes_take(arena, armature->tier_count * armature->comb.bands * FB_LANES * AXES);
    s->phases = fb_amplitudes_take(arena, armature->comb.bands);
    s->magnet_phases = fb_amplitudes_take(arena, s->magnets.comb.bands);
    s->unit_field = fb_lanes_take(arena, n * AXES);
    FB_TRY(fb_arena_check(arena, err));
    for (int t = 0; t < armature->tier_count; t++) {
        find_fields(s, armature->tiers[t].stratum);
        add_tier(s, armature->tiers[t].stratum->layer);
    }
    return FB_OK;
}

fb_status fb_expose_layers(const fb_inquiry *inquiry, fb_exposure *exposure, fb_error *err)
{
    const fb_anatomy *anatomy = inquiry->machine->anatomy;
    const int n = inquiry->machine->winding_count;
    survey s = {.machine = inquiry->machine, .products = fb_new_matrix(inquiry->arena, n, n)};
    FB_TRY(fb_arena_check(inquiry->arena, err));
    FB_TRY(fb_duty_harmonics(inquiry->duty, n, true, inquiry->arena, &s.current, err));
    find_products(&s);
    for (int k = 0; k < anatomy->slice_count; k++)
        FB_TRY(add_slice(&s, &anatomy->slices[k], inquiry->arena, err));
    const double speed_squared = fb_square(inquiry->duty->speed);
    *exposure = (fb_exposure){s.sum.length, speed_squared * s.sum.x, speed_squared * s.sum.y};
    return FB_OK;
}
