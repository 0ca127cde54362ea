/* commands.h: the commands. main.c lists them. */
#ifndef FB_COMMANDS_H
#define FB_COMMANDS_H

#include "tools/cli/options.h"

enum { EXIT_DONE, EXIT_FAILED, EXIT_BAD_INPUT, EXIT_UNMET };

extern const command run_command, machine_command, list_command, show_command;
extern const command regulation_command, sweep_command;
extern const command report_command, plot_command;
extern const command capture_command;
extern const command size_command;
extern const command export_command, core_command;

extern const command compare_command, optimise_command;

#endif
