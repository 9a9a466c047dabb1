/* The subcommands, one to a file. */
#ifndef SRC_COMMANDS_COMMANDS_H
#define SRC_COMMANDS_COMMANDS_H

#include "setup/job.h"

struct subcommand {
    const char *name;
    const char *formats; /* that --format may name, as "a|b" */
    bool takes_file;
    const char *summary; /* a line of the main --help */
    const char *usage;
    const char *description;
    const char *examples;
    bool (*run)(struct job *job);
};

extern const struct subcommand scan_command, graph_command, simulate_command, power_command,
    report_command, settings_command;

/* Writes all that the flags ask for of a finished scan. */
bool present_report(const struct job *job, frailscan_report *report);

#endif
