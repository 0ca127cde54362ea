/* fluxbridge size */
#include "base/numbers.h"
#include "models/machine.h"
#include "sim/design/design.h"
#include "sim/files/output.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/print/figures.h"
#include "tools/cli/print/json.h"
#include "tools/cli/watch.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct wanted {
    option which;
    fb_dimension dimension;
    double least, most;
    const char *example; /* of one that is required */
    double *value;       /* holds the default */
} wanted;

static fb_status read_wanted(const arguments *args, const wanted *row, fb_error *err)
{
    const char *name = option_name(row->which), *text = argument(args, row->which);
    if (!text && row->example)
        return fb_fail(err, FB_BAD_INPUT, "'size' needs %s, such as %s %s", name, name,
                       row->example);
    if (!text)
        return FB_OK;
    if (fb_quantity_parse(text, row->dimension, row->value, err) != FB_OK)
        return fb_fail_within(err, FB_BAD_INPUT, "%s", name);
    if (*row->value < row->least || *row->value > row->most)
        return fb_fail(err, FB_BAD_INPUT, "%s: %s is out of range; give from %s to %s", name, text,
                       fb_quantity_label(row->least, row->dimension).text,
                       fb_quantity_label(row->most, row->dimension).text);
    return FB_OK;
}

/* Either may be NAN. A frequency takes the poles that come nearest to it. */
static fb_status choose_poles(double poles, double frequency, fb_rating *rating, fb_error *err)
{
    if (!isnan(poles) && !isnan(frequency))
        return fb_fail(err, FB_BAD_INPUT, "give either --poles or --frequency");
    if (!isnan(frequency)) {
        const double pairs = FB_TURN * frequency / rating->speed;
        poles = 2.0 * round(pairs);
        if (poles < 2.0 || poles > FB_MOST_POLES)
            return fb_fail(
                err, FB_BAD_INPUT,
                "--frequency: at this speed that takes %.3g poles, and a machine has from "
                "2 to %d",
                2.0 * pairs, FB_MOST_POLES);
        if (fabs(poles / (2.0 * pairs) - 1.0) > 1e-3)
            fprintf(stderr, "fluxbridge: note: The nearest frequency is %s, with %.0f poles.\n",
                    fb_quantity_label(frequency * poles / (2.0 * pairs), FB_FREQUENCY).text, poles);
    }
    if (fmod(poles, 2.0) > 0.0)
        return fb_fail(err, FB_BAD_INPUT, "--poles: poles come in pairs; write an even number");
    rating->poles = isnan(poles) ? 0 : (int)poles;
    return FB_OK;
}

static fb_status read_rating(const arguments *args, fb_rating *rating, fb_error *err)
{
    static const double RPM = FB_TURN / 60.0;
    double poles = NAN, frequency = NAN;
    *rating = (fb_rating){.current_density = NAN, .diameter_ratio = 0.65, .tip_speed = 150.0};
    const wanted rows[] = {
        {OPTION_POWER, FB_POWER, 0.1, 1e9, "300kW", &rating->power},
        {OPTION_SPEED, FB_ROTARY_SPEED, 0.999999 * RPM, 500001 * RPM, "2300rpm", &rating->speed},
        {OPTION_VOLTAGE, FB_VOLTAGE, 0.1, 1e5, "550V", &rating->voltage},
        {OPTION_POLES, FB_NUMBER, 2, FB_MOST_POLES, NULL, &poles},
        {OPTION_FREQUENCY, FB_FREQUENCY, 0.01, 1e5, NULL, &frequency},
        {OPTION_CURRENT_DENSITY, FB_CURRENT_DENSITY, 0.2e6, 50e6, NULL, &rating->current_density},
        {OPTION_DIAMETER_RATIO, FB_NUMBER, 0.3, 0.95, NULL, &rating->diameter_ratio},
        {OPTION_TIP_SPEED, FB_LINEAR_SPEED, 1, 500, NULL, &rating->tip_speed},
    };
    for (int k = 0; k < FB_COUNT(rows); k++)
        FB_TRY(read_wanted(args, &rows[k], err));
    return choose_poles(poles, frequency, rating, err);
}

/* Quantities are in SI. */
static void put_tree(json *out, const char *key, const fb_node *node)
{
    if (node->kind == FB_SCALAR) {
        if (node->is_number)
            json_number(out, key, node->value);
        else
            json_text(out, key, node->text);
        return;
    }
    json_open(out, key, node->kind == FB_MAP ? '{' : '[');
    for (const fb_node *child = node->first; child; child = child->next)
        put_tree(out, child->key, child);
    json_close(out, node->kind == FB_MAP ? '}' : ']');
}

static void print_json(const fb_design *design)
{
    json out = {0};
    json_open(&out, NULL, '{');
    put_tree(&out, "machine", design->as_read);
    json_number(&out, "load_resistance", design->load_resistance);
    print_summary_json(&out, "summary", &design->summary);
    json_text(&out, "text", design->text);
    json_close(&out, '}');
}

static fb_status size(const arguments *args, fb_arena *arena, fb_error *err)
{
    fb_rating rating;
    fb_design design;
    FB_TRY(read_rating(args, &rating, err));
    const fb_status status =
        fb_design_generator(&rating, args->values[OPTION_SET], arena, &design, err);
    if (status != FB_OK)
        return status == FB_UNMET ? fb_fail_within(err, status, "out of reach") : status;

    const char *output = argument(args, OPTION_OUTPUT);
    const bool written = output && strcmp(output, "/dev/null") != 0;
    if (written) {
        catch_interrupts();
        FB_TRY(fb_output_text(output, design.text, arena, err));
    }
    if (argument(args, OPTION_JSON)) {
        print_json(&design);
    } else if (output) {
        printf("On a star of %s in each phase\n\n",
               fb_quantity_label(design.load_resistance, FB_RESISTANCE).text);
        print_summary(&design.summary);
        if (written)
            printf("\nWrote %s\n", output);
    } else {
        fputs(design.text, stdout);
    }
    return FB_OK;
}

const command size_command = {
    .name = "size",
    .purpose = "design a first axial generator from its power, speed and voltage",
    .details =
        "Prints the file of an ironless axial generator that gives the power to a balanced\n"
        "resistor at that speed and line voltage, as a run by finite elements has checked.\n"
        "--set gives keys of the machine, such as its magnets, which the design allows for.\n"
        "The exit status is 3 if the rating is out of reach.\n\n"
        "  fluxbridge size --power 300kW --speed 2300rpm --voltage 550V\n"
        "  fluxbridge size --power 1kW --speed 250rpm --voltage 48V --frequency 50Hz \\\n"
        "    --set magnet.grade=ferrite -o mine.yaml\n",
    .options = TAKES(OPTION_POWER) | TAKES(OPTION_SPEED) | TAKES(OPTION_VOLTAGE) |
               TAKES(OPTION_POLES) | TAKES(OPTION_FREQUENCY) | TAKES(OPTION_CURRENT_DENSITY) |
               TAKES(OPTION_DIAMETER_RATIO) | TAKES(OPTION_TIP_SPEED) | TAKES(OPTION_SET) |
               TAKES(OPTION_OUTPUT) | TAKES(OPTION_JOBS) | TAKES(OPTION_JSON),
    .run = size,
};
