/* The sizing equation gives poles, paths and whole turns. With those fixed, the analytic model
 * finds the diameter that gives the voltage, and a run by finite elements checks and corrects it.
 */
#include "sim/design/design.h"

#include "base/numbers.h"
#include "models/catalogue.h"
#include "models/constants.h"
#include "sim/design/blueprint.h"
#include "sim/run.h"

#include <math.h>

enum { GUESSES = 3, MOST_TRIALS = 40, MOST_RUNS = 5 };

/* Of the voltage: when the search ends, when a run needs no correction, and what may remain. */
static const double SETTLED = 1e-3, AGREED = 4e-3, TOLERATED = 0.02;

static const double FIRST_REMANENCE = 1.2, THINNEST_WIRE = 0.03e-3;

/* The EMF goes as the square of the radius, and a little faster as the winding thins. */
static const double RADIUS_EXPONENT = 0.4;

typedef struct designer {
    fb_draft draft;
    const char *const *settings;
    double trust; /* the run's voltage over the analytic model's */
} designer;

/* What the analytic model says of the draft. */
typedef struct trial {
    double gap_field;
    double lack; /* the EMF that the rated load needs, over that which there is */
} trial;

static fb_status read_trial(const fb_draft *draft, const fb_machine *machine, fb_arena *arena,
                            trial *found, fb_error *err)
{
    fb_constants constants;
    FB_TRY(fb_machine_constants(machine, arena, &constants, err));
    const fb_series *flux = &constants.flux;
    const double pulsation = draft->rating.speed * machine->angle_per_travel;
    double emf = 0.0;
    for (int k = 0; k < flux->terms; k++)
        if (flux->order[k] == 1)
            emf = pulsation / sqrt(2.0) * fabs(flux->cosine[k * flux->channels]);
    if (!(emf > 0.0))
        return fb_fail(err, FB_UNMET, "the magnets give the winding no flux");
    const double current = fb_draft_phase_current(draft);
    const double needed = hypot(fb_draft_phase_voltage(draft) + constants.resistance * current,
                                pulsation * constants.inductance_q * current);
    *found = (trial){machine->gap_flux_density, needed / emf};
    return FB_OK;
}

/* What the analytic model cannot take, such as pole shoes, goes to the finite elements. */
static fb_status build_quickly(const designer *d, fb_arena *arena, fb_machine **machine,
                               fb_error *err)
{
    fb_node *description = NULL;
    FB_TRY(fb_blueprint_draw(&d->draft, d->settings, arena, &description, err));
    if (!fb_tree_find(description, "magnet.shoe"))
        FB_TRY(fb_tree_set_text(description, "model", "analytic", err));
    return fb_machine_build(description, machine, err);
}

static fb_status try_draft(const designer *d, trial *found, fb_error *err)
{
    fb_arena arena = {0};
    fb_machine *machine = NULL;
    fb_status status = build_quickly(d, &arena, &machine, err);
    if (status == FB_OK)
        status = read_trial(&d->draft, machine, &arena, found, err);
    fb_machine_free(machine);
    fb_arena_free(&arena);
    return status;
}

/* Each guess tells the next how strong the magnets are, whatever the settings have made of them. */
static fb_status guess(designer *d, fb_error *err)
{
    fb_draft *draft = &d->draft;
    for (int k = 1; k < GUESSES; k++) {
        if (fb_draft_guess(draft, err) != FB_OK)
            draft->turns = draft->parallel = 1;
        trial found;
        FB_TRY(try_draft(d, &found, err));
        draft->remanence *= found.gap_field / fb_draft_gap_field(draft);
    }
    return fb_draft_guess(draft, err);
}

static fb_status refuse_thickness(const fb_draft *draft, fb_error *err)
{
    if (draft->turns <= 2)
        return fb_fail(
            err, FB_UNMET,
            "%s is too low a voltage for this power, even with all coils in parallel and "
            "%s in each; ask for a higher one",
            fb_quantity_label(draft->rating.voltage, FB_VOLTAGE).text,
            draft->turns == 1 ? "one turn" : "two turns");
    return fb_fail(
        err, FB_UNMET,
        "with %d poles, no winding that the magnets' flux can cross holds the voltage under load; "
        "ask for other poles, less power or current density, or a higher tip speed",
        draft->poles);
}

/* Where the radius would pass its limit, more turns make up the voltage. */
static fb_status settle(designer *d, fb_error *err)
{
    fb_draft *draft = &d->draft;
    const double greatest = (1.0 - SETTLED) * fb_draft_greatest_radius(draft);
    double radius = draft->radius;
    for (int k = 0; k < MOST_TRIALS; k++) {
        fb_draft_resize(draft, fb_min(radius, greatest));
        if (fb_draft_is_too_thick(draft))
            return refuse_thickness(draft, err);
        trial found;
        FB_TRY(try_draft(d, &found, err));
        const double lack = found.lack / d->trust;
        if (fabs(lack - 1.0) < SETTLED)
            break;
        if (lack > 1.0 && draft->radius == greatest)
            draft->turns = (int)ceil(draft->turns * fb_min(lack, 1.2));
        else
            radius = draft->radius * pow(lack, RADIUS_EXPONENT);
    }
    const double diameter = fb_draft_wire(draft).diameter;
    if (diameter < THINNEST_WIRE)
        return fb_fail(err, FB_UNMET, "the wire would be only %s thick; ask for a lower voltage",
                       fb_quantity_label(diameter, FB_LENGTH).text);
    return FB_OK;
}

/* The design keeps the run's steel, which then holds any curve that it named by a file. */
static fb_status run_rated(const fb_rating *rating, fb_design *design, fb_machine **machine,
                           fb_error *err)
{
    fb_arena *arena = design->machine->arena;
    const char *text = fb_arena_print(arena, "speed: %s\nload: {kind: balanced, resistance: %s}",
                                      fb_quantity_exact(rating->speed, FB_ROTARY_SPEED).text,
                                      fb_number_exact(design->load_resistance).text);
    FB_TRY(fb_arena_check(arena, err));
    fb_node *root = NULL;
    fb_scenario scenario;
    FB_TRY(fb_tree_parse(text, design->machine->file, arena, &root, err));
    FB_TRY(fb_tree_put(root, "machine", design->machine, err));
    fb_node *description = fb_tree_find(root, "machine");
    FB_TRY(fb_machine_build(description, machine, err));
    design->as_read = description;
    FB_TRY(
        fb_tree_put(design->machine, "disc.steel", fb_tree_find(description, "disc.steel"), err));
    FB_TRY(fb_scenario_read(root, *machine, &scenario, err));
    return fb_run(&scenario, NULL, &design->summary, err);
}

/* `share` is the run's voltage over the rated one. */
static fb_status draw_and_run(const designer *d, fb_arena *arena, fb_design *design, double *share,
                              fb_error *err)
{
    const fb_rating *rating = &d->draft.rating;
    FB_TRY(fb_blueprint_draw(&d->draft, d->settings, arena, &design->machine, err));
    fb_machine *machine = NULL;
    const fb_status status = run_rated(rating, design, &machine, err);
    fb_machine_free(machine);
    *share = design->summary.figure[FB_FIG_LINE_VOLTAGE_RMS] / rating->voltage;
    return status;
}

fb_status fb_design_generator(const fb_rating *rating, const char *const *settings, fb_arena *arena,
                              fb_design *design, fb_error *err)
{
    designer d = {{.rating = *rating, .remanence = FIRST_REMANENCE}, settings, 1.0};
    *design = (fb_design){.load_resistance = fb_square(rating->voltage) / rating->power};
    FB_TRY(fb_blueprint_heed(settings, &d.draft, arena, err));
    FB_TRY(guess(&d, err));
    double share = 0.0;
    for (int runs = 0; runs < MOST_RUNS && fabs(share - 1.0) > AGREED; runs++) {
        FB_TRY(settle(&d, err));
        FB_TRY(draw_and_run(&d, arena, design, &share, err));
        d.trust *= share;
    }
    if (!(fabs(share - 1.0) <= TOLERATED))
        return fb_fail(err, FB_UNMET,
                       "the nearest design gives %s on its load; leave more to the defaults",
                       fb_quantity_label(share * rating->voltage, FB_VOLTAGE).text);
    return fb_blueprint_write(design->machine, &design->summary, design->load_resistance, arena,
                              &design->text, err);
}
