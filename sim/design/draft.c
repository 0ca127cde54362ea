/* The sizing equation is that of section 2.5 of the axial generator's thesis, and the proportions
 * are scaled from its prototype. docs/sizing.md has the formulas. */
#include "sim/design/draft.h"

#include "base/keys.h"
#include "base/numbers.h"
#include "base/search.h"
#include "models/analysis/forces/plate.h"
#include "models/conventions.h"
#include "models/parts/winding.h"

enum { FEWEST_POLES = 4, MOST_STATORS = 4, ENOUGH_TURNS = 16 };
enum { MOST_COUNT = 100000 }; /* of turns or strands, as a winding takes them */

static const double PROTOTYPE_RADIUS = 0.36, PROTOTYPE_THICKNESS = 15.7e-3,
                    PROTOTYPE_CLEARANCE = 2.75e-3;
static const double LEAST_RADIUS = 0.01, GREATEST_RADIUS = 10.0, LEAST_CLEARANCE = 0.5e-3,
                    LEAST_THICKNESS = 1e-3;

/* A coil side takes this share of its place at the inner radius, and is this much copper. */
static const double SIDE_SHARE = 0.92, FILL = 0.45;

/* Over the gap from magnet to magnet. */
static const double PITCH_OVER_GAP = 2.5, MAGNET_OVER_GAP = 0.55;

/* A winding's or a magnet's thickness over the mean pole pitch: as guessed, and at the very most.
 */
static const double THICK = 0.4, TOO_THICK = 0.75;

/* Where the tip speed limits the radius, the winding may be this many times as thick as usual. */
static const double MOST_SWELLING = 3.0;
static const double HIGHEST_FREQUENCY = 1500.0;

/* What a face of the winding sheds, in W/m²: at rest, and more for each m/s of the rim. */
static const double STILL_HEAT_FLUX = 1200.0, HEAT_FLUX_RISE = 75.0;

/* Shares of the developed power. The usual one gives way where it would leave the density low. */
static const double USUAL_COPPER_LOSS = 0.1, MOST_COPPER_LOSS = 0.3;
static const double LOW_DENSITY = 1.5e6, GREATEST_DENSITY = 10e6, MOST_REACTION = 0.35;

static const double EDDY_OVER_OHMIC = 0.5, THINNEST_STRAND = 0.1e-3, THICKEST_STRAND = 2e-3;
static const double DISC_FLUX_DENSITY = 1.4, DEFLECTION_OVER_CLEARANCE = 0.05;

static double inner_radius(const fb_draft *draft)
{
    return draft->rating.diameter_ratio * draft->radius;
}

static double mean_circle(const fb_draft *draft)
{
    return FB_PI * (inner_radius(draft) + draft->radius);
}

static double mean_pitch(const fb_draft *draft)
{
    return mean_circle(draft) / draft->poles;
}

static double face_area(const fb_draft *draft)
{
    return FB_PI * (fb_square(draft->radius) - fb_square(inner_radius(draft)));
}

static double resistivity(void)
{
    return fb_winding_resistivity(&(fb_winding_def){.temperature = FB_DRAFT_KELVINS});
}

double fb_draft_clearance(const fb_draft *draft)
{
    const double scaled = PROTOTYPE_CLEARANCE * pow(draft->radius / PROTOTYPE_RADIUS, 0.7);
    return fb_given_or(draft->fixed_clearance, fb_max(scaled, LEAST_CLEARANCE));
}

static double gap(const fb_draft *draft)
{
    return draft->thickness + 2.0 * fb_draft_clearance(draft);
}

double fb_draft_magnet_thickness(const fb_draft *draft)
{
    return fb_min(MAGNET_OVER_GAP * gap(draft), THICK * mean_pitch(draft));
}

double fb_draft_side_width(const fb_draft *draft)
{
    return SIDE_SHARE * FB_TURN * inner_radius(draft) / (FB_PHASES * draft->poles);
}

/* Between ideal discs, B₁ = (4/π) B_r sin(π arc/2) sinh kh / sinh k(h + gap/2). */
double fb_draft_gap_field(const fb_draft *draft)
{
    const double k = FB_PI / mean_pitch(draft), magnet = fb_draft_magnet_thickness(draft);
    return 4.0 / FB_PI * draft->remanence * sin(FB_PI * FB_DRAFT_ARC / 2.0) * sinh(k * magnet) /
           sinh(k * (magnet + gap(draft) / 2.0));
}

/* The disc carries half a pole's flux at the rim, and bends as the inverse cube of its thickness
 * under a mean pressure of B₁² / 4μ₀. */
double fb_draft_disc_thickness(const fb_draft *draft)
{
    const double magnet = fb_draft_magnet_thickness(draft);
    const double at_root = draft->remanence * (magnet + gap(draft) / 8) / (magnet + gap(draft) / 2);
    const double flux = at_root * FB_DRAFT_ARC * FB_PI * draft->radius / draft->poles;
    const double pull = fb_square(fb_draft_gap_field(draft)) / (4.0 * FB_MU0) * face_area(draft);
    const fb_plate metre_thick = {.hub_radius = fb_min(inner_radius(draft), draft->radius / 2.0),
                                  .rim_radius = draft->radius,
                                  .hub_thickness = 1.0,
                                  .rim_thickness = 1.0,
                                  .modulus = FB_STEEL_MODULUS,
                                  .poisson_ratio = FB_STEEL_POISSON_RATIO,
                                  .loaded_radius = inner_radius(draft),
                                  .ring_count = 1,
                                  .ring_force = &pull};
    const double allowed = DEFLECTION_OVER_CLEARANCE * fb_draft_clearance(draft);
    return fb_max(flux / DISC_FLUX_DENSITY, cbrt(fb_plate_bend(&metre_thick).deflection / allowed));
}

double fb_draft_phase_voltage(const fb_draft *draft)
{
    return draft->rating.voltage / (draft->delta ? 1.0 : sqrt(3.0));
}

double fb_draft_phase_current(const fb_draft *draft)
{
    return draft->rating.power / (FB_PHASES * fb_draft_phase_voltage(draft));
}

double fb_draft_greatest_radius(const fb_draft *draft)
{
    return fb_min(draft->rating.tip_speed / draft->rating.speed, GREATEST_RADIUS);
}

/* A round strand's eddy loss over its ohmic loss is (ω B d / ρ J)² / 32. */
fb_wire fb_draft_wire(const fb_draft *draft)
{
    const double area = FILL * fb_draft_side_width(draft) * draft->thickness / draft->turns;
    const double pulsation = draft->rating.speed * draft->poles / 2.0;
    const double quiet = sqrt(32.0 * EDDY_OVER_OHMIC) * resistivity() * draft->current_density /
                         (pulsation * fb_draft_gap_field(draft));
    const double greatest = fb_clamp(quiet, THINNEST_STRAND, THICKEST_STRAND);
    const double strands = fb_min(ceil(area / (FB_PI / 4.0 * fb_square(greatest))), MOST_COUNT);
    return (fb_wire){(int)strands, sqrt(4.0 / FB_PI * area / strands)};
}

/* The RMS of ∫ B ω r dr along one conductor, times the spread of a coil side. */
static double conductor_emf(const fb_draft *draft)
{
    const double half_side = FB_PI / 2.0 * fb_draft_side_width(draft) / mean_pitch(draft);
    return sin(half_side) / half_side * fb_draft_gap_field(draft) / sqrt(2.0) *
           draft->rating.speed * face_area(draft) / FB_TURN;
}

/* With its share of the end turns. */
static double conductor_length(const fb_draft *draft)
{
    return draft->radius - inner_radius(draft) + draft->thickness + FB_PI / 2.0 * mean_pitch(draft);
}

/* In all the coil sides of a stator. */
static double copper_area(const fb_draft *draft)
{
    return FILL * FB_PHASES * draft->poles * fb_draft_side_width(draft) * draft->thickness;
}

/* The winding's own field over the magnets', for each A/m²: also its reactance drop over the EMF. A
 * sheet of peak current K midway between discs H from it makes μ₀ K / (2 tanh kH). */
static double reaction(const fb_draft *draft)
{
    const double sheet = sqrt(2.0) * copper_area(draft) / mean_circle(draft);
    const double reach = gap(draft) / 2.0 + fb_draft_magnet_thickness(draft);
    return FB_MU0 * sheet / (2.0 * tanh(FB_PI * reach / mean_pitch(draft))) /
           fb_draft_gap_field(draft);
}

static double conductor_voltage(const fb_draft *draft)
{
    const double across = fb_min(reaction(draft) * draft->current_density, 1.0);
    return conductor_emf(draft) * sqrt(1.0 - across * across) -
           resistivity() * draft->current_density * conductor_length(draft);
}

static double output(const fb_draft *draft)
{
    return draft->stators * copper_area(draft) * draft->current_density * conductor_voltage(draft);
}

/* As much as the air can cool, unless that would waste a slow machine's power, or overwhelm the
 * field of a few wide poles. Stators that share the air are cooled less. */
static double fitting_density(const fb_draft *draft)
{
    const double tip_speed = draft->rating.speed * draft->radius;
    const double shed = (STILL_HEAT_FLUX + HEAT_FLUX_RISE * tip_speed) / sqrt(draft->stators);
    const double cooled = sqrt(2.0 * shed / (resistivity() * FILL * draft->thickness));
    const double shorted = conductor_emf(draft) / (resistivity() * conductor_length(draft));
    const double thrifty =
        fb_clamp(LOW_DENSITY, USUAL_COPPER_LOSS * shorted, MOST_COPPER_LOSS * shorted);
    return fb_min(fb_min(cooled, thrifty),
                  fb_min(MOST_REACTION / reaction(draft), GREATEST_DENSITY));
}

static int fitting_poles(const fb_draft *draft)
{
    const double pairs = fb_min(round(mean_circle(draft) / (2.0 * PITCH_OVER_GAP * gap(draft))),
                                floor(FB_TURN * HIGHEST_FREQUENCY / draft->rating.speed + 1e-9));
    return (int)fb_clamp(2.0 * pairs, FEWEST_POLES, FB_MOST_POLES);
}

/* Gives the draft its proportions at that radius, and returns the power that it then lacks. */
static double shortfall(fb_draft *draft, double radius, double swelling)
{
    draft->radius = radius;
    draft->thickness = swelling * PROTOTYPE_THICKNESS * sqrt(radius / PROTOTYPE_RADIUS);
    draft->poles = draft->rating.poles ? draft->rating.poles : fitting_poles(draft);
    draft->thickness = fb_min(draft->thickness, THICK * mean_pitch(draft));
    draft->current_density = fb_given_or(draft->rating.current_density, fitting_density(draft));
    return draft->rating.power - output(draft);
}

static double shortfall_at_radius(void *draft, double radius)
{
    return shortfall(draft, radius, 1.0);
}

static double shortfall_at_swelling(void *draft, double swelling)
{
    return shortfall(draft, ((const fb_draft *)draft)->radius, swelling);
}

/* Leaves the draft at the least size between the two that gives the power, or else at the last. */
static bool grow(fb_function *lack, fb_draft *draft, double from, double to)
{
    const fb_spot least = {from, lack(draft, from)};
    if (least.y <= 0.0)
        return true;
    const fb_spot most = {to, lack(draft, to)};
    return most.y <= 0.0 && lack(draft, fb_search_zero(lack, draft, least, most)) <= 0.0;
}

/* The fewest paths that leave a coil so many turns that rounding them changes little. */
static fb_status wind(fb_draft *draft, fb_error *err)
{
    const int coils = draft->poles / 2;
    const double in_series =
        fb_draft_phase_voltage(draft) / (2.0 * conductor_voltage(draft) * draft->stators);
    int paths = 1;
    while (paths < coils && (coils % paths || in_series * paths / coils < ENOUGH_TURNS))
        paths++;
    const double turns = in_series * paths / coils;
    if (turns > MOST_COUNT / 2.0)
        return fb_fail(err, FB_UNMET, "a coil would need %.0f turns; ask for a lower voltage",
                       turns);
    draft->parallel = paths;
    draft->turns = (int)fb_max(round(turns), 1.0);
    return FB_OK;
}

static fb_status refuse_power(const fb_draft *draft, fb_error *err)
{
    const fb_rating *rating = &draft->rating;
    const fb_label diameter = fb_quantity_label(2.0 * draft->radius, FB_LENGTH);
    const fb_label power = fb_quantity_label(fb_max(output(draft), 0.0), FB_POWER);
    if (fb_draft_greatest_radius(draft) == GREATEST_RADIUS)
        return fb_fail(err, FB_UNMET,
                       "even %d stators %s across give only about %s; ask for more speed or less "
                       "power",
                       MOST_STATORS, diameter.text, power.text);
    return fb_fail(
        err, FB_UNMET,
        "at %s, the tip speed of %s keeps the diameter to %s, where even %d stators give "
        "only about %s; ask for less speed or power, or allow a higher tip speed",
        fb_quantity_label(rating->speed, FB_ROTARY_SPEED).text,
        fb_quantity_label(rating->tip_speed, FB_LINEAR_SPEED).text, diameter.text, MOST_STATORS,
        power.text);
}

/* The radius grows first, then the winding's thickness, and last the count of stators. It stops a
 * little short of its limit, since whole turns will move it. */
fb_status fb_draft_guess(fb_draft *draft, fb_error *err)
{
    const double greatest = 0.98 * fb_draft_greatest_radius(draft);
    for (int stators = 1; stators <= MOST_STATORS; stators++) {
        draft->stators = stators;
        if (grow(shortfall_at_radius, draft, fb_min(LEAST_RADIUS, greatest), greatest) ||
            grow(shortfall_at_swelling, draft, 1.0, MOST_SWELLING))
            return wind(draft, err);
    }
    return refuse_power(draft, err);
}

void fb_draft_resize(fb_draft *draft, double radius)
{
    draft->radius = radius;
    const double copper =
        draft->turns * fb_draft_phase_current(draft) / (draft->parallel * draft->current_density);
    draft->thickness = fb_max(copper / (FILL * fb_draft_side_width(draft)), LEAST_THICKNESS);
}

bool fb_draft_is_too_thick(const fb_draft *draft)
{
    return draft->thickness > TOO_THICK * mean_pitch(draft);
}
