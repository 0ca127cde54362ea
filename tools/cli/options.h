/* options.h: the command line, for every command. */
#ifndef FB_OPTIONS_H
#define FB_OPTIONS_H

#include "base/arena.h"

typedef enum option {
    OPTION_POWER,
    OPTION_SPEED,
    OPTION_VOLTAGE,
    OPTION_POLES,
    OPTION_FREQUENCY,
    OPTION_CURRENT_DENSITY,
    OPTION_DIAMETER_RATIO,
    OPTION_TIP_SPEED,
    OPTION_VARY,
    OPTION_TO,
    OPTION_POINTS,
    OPTION_SPEEDS,
    OPTION_MAP,
    OPTION_PROBE,
    OPTION_FIT,
    OPTION_LIMIT,
    OPTION_SAVE,
    OPTION_INTERVAL,
    OPTION_FLUX_MAP,
    OPTION_CURRENT,
    OPTION_GRID,
    OPTION_SET,
    OPTION_OUTPUT,
    OPTION_PANELS,
    OPTION_REPORT,
    OPTION_RESUME,
    OPTION_JOBS,
    OPTION_JSON,
    OPTION_HELP,
    OPTION_COUNT
} option;

#define TAKES(an_option) (1U << (an_option))

typedef struct arguments {
    char *const *command_line; /* all of it, from the program's name to a NULL */
    const char *operand;
    const char **more_operands;        /* ending with NULL */
    const char **values[OPTION_COUNT]; /* each option's, in their order, ending with NULL */
    int jobs;                          /* 0 for all cores */
} arguments;

typedef struct command {
    const char *name;
    const char *operand;       /* what its one operand is called; NULL if it takes none */
    const char *more_operands; /* the same for any further ones */
    const char *purpose;       /* one line */
    const char *details;       /* for its own help */
    unsigned options;          /* TAKES of each, beside --help */
    fb_status (*run)(const arguments *args, fb_arena *arena, fb_error *err);
} command;

/* Reads the words after the command's name, which end with NULL. */
fb_status arguments_parse(const command *of, char *const *words, fb_arena *arena, arguments *args,
                          fb_error *err);

/* The option's last value: "" for one that takes none, and NULL if it is not given. */
const char *argument(const arguments *args, option which);

/* Such as "--set". */
const char *option_name(option which);

void print_command_help(const command *of);

#endif
