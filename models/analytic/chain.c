#include "models/analytic/chain.h"

#include "base/numbers.h"
#include "solver/gap.h"

#include <math.h>

const double FB_SHEET_PLACE[FB_SHEETS] = {0.03376524289842399, 0.16939530676686776,
                                          0.38069040695840156, 0.61930959304159844,
                                          0.83060469323313224, 0.96623475710157601};
const double FB_SHEET_WEIGHT[FB_SHEETS] = {0.08566224618958517, 0.18038078652406930,
                                           0.23395696728634552, 0.23395696728634552,
                                           0.18038078652406930, 0.08566224618958517};

/* Saturating steel counts as linear, with the permeability that it has at this flux density. */
static const double STEEL_TESLA = 1.0;

/* A magnet's permeability is below this, and steel's above. */
static const double STEEL_PERMEABILITY = 10.0;

double fb_linear_permeability(fb_material material)
{
    if (!material.curve)
        return material.permeability;
    const fb_curve_piece *piece =
        &material.curve->pieces[fb_curve_locate(material.curve, STEEL_TESLA, 0)];
    return STEEL_TESLA / (FB_MU0 * fb_piece_strength(piece, STEEL_TESLA));
}

double fb_chain_stretch(const fb_chain *chain, double y)
{
    return chain->space.coordinates == FB_POLAR ? y / chain->space.radius : 1.0;
}

double fb_chain_metric(const fb_chain *chain, double y)
{
    return chain->space.coordinates == FB_AXISYMMETRIC ? y : fb_chain_stretch(chain, y);
}

static void append_level(fb_chain *chain, double y, double thickness)
{
    fb_rung *level = &chain->levels[chain->count++];
    *level = (fb_rung){.y = y,
                       .thickness = thickness,
                       .stretch = fb_chain_stretch(chain, y),
                       .metric = fb_chain_metric(chain, y)};
    if (chain->count > 1)
        level[-1].width = fb_gap_width(chain->space, level[-1].y, y);
}

/* The gauge gets a level of its own on the way, unless it falls on one. */
static void add_level(fb_chain *chain, double y, double thickness)
{
    const double gauge = chain->slice->gauge_y, slack = 1e-7 * chain->slice->pole_pitch;
    if (chain->gauge < 0 && y > gauge - slack) {
        chain->gauge = chain->count;
        if (y > gauge + slack && chain->count > 0)
            append_level(chain, gauge, 0.0);
    }
    append_level(chain, y, thickness);
}

static fb_status describe(const fb_layer *layer, fb_stratum *stratum, fb_error *err)
{
    stratum->permeability = fb_linear_permeability(layer->material);
    for (int s = 0; s < layer->segment_count; s++) {
        const fb_segment *segment = &layer->segments[s];
        const double own = fb_linear_permeability(segment->material);
        if (own != stratum->permeability && fb_max(own, stratum->permeability) > STEEL_PERMEABILITY)
            return fb_fail(
                err, FB_BAD_INPUT,
                "the analytic model has no slots, teeth or pole shoes; use `model: elements`");
        stratum->has_turns |= segment->turn_density != 0.0;
        stratum->has_magnets |= segment->remanence[0] != 0.0 || segment->remanence[1] != 0.0;
    }
    return FB_OK;
}

static void add_stratum(fb_chain *chain, fb_stratum stratum, double top)
{
    stratum.first = chain->count - 1;
    const double bottom = chain->levels[stratum.first].y, thickness = top - bottom;
    for (int k = 0; k < FB_SHEETS && (stratum.has_turns || stratum.has_magnets); k++)
        add_level(chain, bottom + FB_SHEET_PLACE[k] * thickness, FB_SHEET_WEIGHT[k] * thickness);
    add_level(chain, top, 0.0);
    stratum.last = chain->count - 1;
    if (stratum.has_magnets && !stratum.moves)
        chain->direction = -1.0;
    chain->strata[chain->stratum_count++] = stratum;
}

/* A core that reaches the axis is an open end with a permeability. */
static fb_status add_body(fb_chain *chain, int body, fb_error *err)
{
    const fb_layout *layout = &chain->slice->layouts[body];
    double y = layout->bottom;
    if (body > 0)
        add_stratum(chain, (fb_stratum){.permeability = 1.0}, y);
    for (const fb_layer *layer = layout->layers; layer < layout->layers + layout->layer_count;
         layer++) {
        fb_stratum stratum = {.layer = layer, .moves = chain->slice->moves[body]};
        FB_TRY(describe(layer, &stratum, err));
        const bool is_core = chain->space.coordinates != FB_CARTESIAN && y <= 0.0;
        if (is_core && stratum.has_magnets)
            return fb_fail(
                err, FB_BAD_INPUT,
                "the analytic model has no solid magnet on the axis; use `model: elements`");
        if (is_core) {
            chain->ends[FB_BELOW] = FB_OPEN;
            chain->core_permeability = stratum.permeability;
        } else {
            if (chain->count == 0)
                add_level(chain, y, 0.0);
            add_stratum(chain, stratum, y + layer->thickness);
        }
        y += layer->thickness;
    }
    if (chain->count == 0)
        add_level(chain, y, 0.0);
    return FB_OK;
}

fb_status fb_chain_make(const fb_slice *slice, fb_arena *arena, fb_chain *chain, fb_error *err)
{
    int strata = slice->body_count;
    for (int body = 0; body < slice->body_count; body++)
        strata += slice->layouts[body].layer_count;
    const int most = strata * (FB_SHEETS + 1) + 2;
    *chain = (fb_chain){
        .slice = slice,
        .space = slice->space,
        .gauge = -1,
        .strata = FB_NEW(arena, fb_stratum, strata),
        .levels = FB_NEW(arena, fb_rung, most),
        .ends = {slice->layouts[0].boundaries[FB_BELOW],
                 slice->layouts[slice->body_count - 1].boundaries[FB_ABOVE]},
        .core_permeability = 1.0,
        .direction = 1.0,
    };
    FB_TRY(fb_arena_check(arena, err));
    for (int body = 0; body < slice->body_count; body++)
        FB_TRY(add_body(chain, body, err));
    chain->gauge = chain->gauge < 0 ? chain->count - 1 : chain->gauge;
    chain->ties =
        (fb_tie *)fb_lanes_take(arena, chain->count * (int)(sizeof(fb_tie) / sizeof(fb_lanes)));
    return fb_arena_check(arena, err);
}
