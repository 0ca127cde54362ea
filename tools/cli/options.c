#include "tools/cli/options.h"

#include "base/words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_JOBS = 4096 };

static const struct option_row {
    const char *name;
    char letter;       /* 0 if it has no short form */
    const char *value; /* what its value is called; NULL if it takes none */
    const char *help;
} options[OPTION_COUNT] = {
    [OPTION_POWER] = {"--power", 0, "POWER", "into the load"},
    [OPTION_SPEED] = {"--speed", 0, "SPEED", "of the shaft"},
    [OPTION_VOLTAGE] = {"--voltage", 0, "VOLTAGE", "RMS between lines, under that load"},
    [OPTION_POLES] = {"--poles", 0, "N", "(default: to suit the gap, up to 1500 Hz)"},
    [OPTION_FREQUENCY] = {"--frequency", 0, "FREQUENCY", "take the poles that come nearest to it"},
    [OPTION_CURRENT_DENSITY] = {"--current-density", 0, "J",
                                "such as 6A/mm2 (default: to suit the cooling)"},
    [OPTION_DIAMETER_RATIO] = {"--diameter-ratio", 0, "RATIO", "inner over outer (default: 0.65)"},
    [OPTION_TIP_SPEED] = {"--tip-speed", 0, "SPEED", "the most at the rim (default: 150m/s)"},
    [OPTION_VARY] = {"--vary", 0, "PATH=VALUES", "a,b,c or FROM:TO:COUNT[:log]; may be repeated"},
    [OPTION_TO] = {"--to", 0, "CURRENT", "the load current of the last point"},
    [OPTION_POINTS] = {"--points", 0, "N", "points of each curve, no load included (default: 20)"},
    [OPTION_SPEEDS] = {"--speeds", 0, "SPEEDS", "a curve for each of a,b,c or FROM:TO:COUNT"},
    [OPTION_MAP] = {"--map", 0, "CHANNEL=WAVEFORM", "what a channel shows; may be repeated"},
    [OPTION_PROBE] = {"--probe", 0, "CHANNEL=FACTOR", "multiply a channel; may be repeated"},
    [OPTION_FIT] = {"--fit", 0, "PATH[=LOW:HIGH]", "fit a number of the scenario; may be repeated"},
    [OPTION_LIMIT] = {"--limit", 0, "ERROR", "exit with status 3 if a channel's error is larger"},
    [OPTION_SAVE] = {"--save", 0, "FILE", "write the scenario as it was found to be"},
    [OPTION_RESUME] = {"--resume", 0, NULL, "do only what an earlier attempt left undone"},
    [OPTION_INTERVAL] = {"--interval", 0, "TIME", "between samples, if the file does not say"},
    [OPTION_FLUX_MAP] = {"--flux-map", 0, NULL, "of a result's machine, in place of its table"},
    [OPTION_CURRENT] = {"--current", 0, "CURRENT",
                        "the map's greatest peak i_d and i_q (default: to suit)"},
    [OPTION_GRID] = {"--grid", 0, "DxQxANGLES",
                     "the map's counts (default: 11x11, and every 5 deg)"},
    [OPTION_SET] = {"--set", 0, "PATH=VALUE",
                    "override one key with a YAML value; may be repeated"},
    [OPTION_OUTPUT] = {"--output", 'o', "FILE", "name the result file; /dev/null for none"},
    [OPTION_PANELS] = {"--panels", 0, "KEYS", "only these, such as current,torque,section"},
    [OPTION_REPORT] = {"--report", 0, NULL, "also write a page of pictures beside the result file"},
    [OPTION_JOBS] = {"--jobs", 'j', "N", "use at most N threads (default: all cores)"},
    [OPTION_JSON] = {"--json", 0, NULL, "print one JSON value, in SI units, and nothing else"},
    [OPTION_HELP] = {"--help", 'h', NULL, "print this help"},
};

static bool takes(const command *of, option which)
{
    return which == OPTION_HELP || (of->options & TAKES(which));
}

/* Whether the word is that option; `joined` is then the value in "--name=VALUE" or "-nVALUE". */
static bool is_option(const char *word, const struct option_row *row, const char **joined)
{
    if (row->letter && word[1] == row->letter && (row->value || !word[2])) {
        *joined = word[2] ? word + 2 : NULL;
        return true;
    }
    const char *rest = fb_text_after(word, row->name);
    *joined = rest && *rest == '=' ? rest + 1 : NULL;
    return rest && (!*rest || *joined);
}

static fb_status refuse_option(const command *of, const char *word, fb_error *err)
{
    const char *names[OPTION_COUNT];
    int count = 0;
    for (option k = 0; k < OPTION_COUNT; k++)
        if (takes(of, k))
            names[count++] = options[k].name;
    return fb_fail(err, FB_BAD_INPUT, "'%s' has no option '%s'; %s", of->name, word,
                   fb_text_hint(word, names, count).text);
}

/* Reads the option at `*word`, and moves on to its value if that is the next word. */
static fb_status read_option(const command *of, char *const **word, arguments *args, fb_error *err)
{
    const char *value = NULL;
    option which = 0;
    while (which < OPTION_COUNT &&
           !(takes(of, which) && is_option(**word, &options[which], &value)))
        which++;
    if (which == OPTION_COUNT)
        return refuse_option(of, **word, err);
    const struct option_row *row = &options[which];
    if (value && !row->value)
        return fb_fail(err, FB_BAD_INPUT, "%s takes no value", row->name);
    if (!value && row->value) {
        value = (*word)[1];
        if (!value || fb_text_after(value, "--"))
            return fb_fail(err, FB_BAD_INPUT, "%s needs a value: %s %s", **word, **word,
                           row->value);
        ++*word;
    }
    const char **end = args->values[which];
    while (*end)
        end++;
    *end = value ? value : "";
    const bool takes_several = which == OPTION_VARY || which == OPTION_MAP || which == OPTION_PROBE;
    while (takes_several && (*word)[1] && *(*word)[1] != '-' && strchr((*word)[1], '='))
        *++end = *++*word;
    return FB_OK;
}

static fb_status read_operand(const command *of, const char *word, arguments *args, fb_error *err)
{
    if (of->operand && !args->operand) {
        args->operand = word;
        return FB_OK;
    }
    if (of->more_operands) {
        const char **end = args->more_operands;
        while (*end)
            end++;
        *end = word;
        return FB_OK;
    }
    const char *advice = "";
    if (takes(of, OPTION_SET) && strchr(word, '='))
        advice = "; put --set before each PATH=VALUE";
    else if (argument(args, OPTION_SET))
        advice = "; quote a value that has a space in it, as in --set 'speed=700 rpm'";
    return fb_fail(err, FB_BAD_INPUT, "'%s' is one word too many for '%s'%s", word, of->name,
                   advice);
}

static fb_status read_jobs(arguments *args, fb_error *err)
{
    const char *text = argument(args, OPTION_JOBS);
    if (!text)
        return FB_OK;
    char *end;
    const long jobs = strtol(text, &end, 10);
    if (*end || jobs < 1 || jobs > MOST_JOBS)
        return fb_fail(err, FB_BAD_INPUT, "-j %s: give a number of threads from 1 to %d", text,
                       MOST_JOBS);
    args->jobs = (int)jobs;
    return FB_OK;
}

fb_status arguments_parse(const command *of, char *const *words, fb_arena *arena, arguments *args,
                          fb_error *err)
{
    int count = 0;
    while (words[count])
        count++;
    *args = (arguments){.more_operands = FB_NEW(arena, const char *, count + 1)};
    for (option k = 0; k < OPTION_COUNT; k++)
        args->values[k] = FB_NEW(arena, const char *, count + 1);
    FB_TRY(fb_arena_check(arena, err));

    bool only_operands = false;
    for (char *const *word = words; *word && !argument(args, OPTION_HELP); word++) {
        if (only_operands || **word != '-')
            FB_TRY(read_operand(of, *word, args, err));
        else if (strcmp(*word, "--") == 0)
            only_operands = true;
        else
            FB_TRY(read_option(of, &word, args, err));
    }
    if (of->operand && !args->operand && !argument(args, OPTION_HELP))
        return fb_fail(err, FB_BAD_INPUT, "'%s' needs a %s%s", of->name, of->operand,
                       takes(of, OPTION_SET) || strcmp(of->operand, "NAME") == 0
                           ? "; 'fluxbridge list' names the built-in ones"
                           : "");
    return read_jobs(args, err);
}

const char *argument(const arguments *args, option which)
{
    const char *last = NULL;
    for (const char **value = args->values[which]; *value; value++)
        last = *value;
    return last;
}

const char *option_name(option which)
{
    return options[which].name;
}

void print_command_help(const command *of)
{
    printf("Usage: fluxbridge %s%s%s%s%s [OPTION...]\n\n%s\nOptions:\n", of->name,
           of->operand ? " " : "", of->operand ? of->operand : "", of->more_operands ? " " : "",
           of->more_operands ? of->more_operands : "", of->details);
    for (option k = 0; k < OPTION_COUNT; k++) {
        const struct option_row *row = &options[k];
        char letter[] = {'-', row->letter, ',', '\0'}, form[64];
        snprintf(form, sizeof form, "%s %s", row->name, row->value ? row->value : "");
        if (takes(of, k))
            printf("  %3s %-22s %s\n", row->letter ? letter : "", form, row->help);
    }
}
