/* The list of flags in a subcommand's --help. */
#ifndef SRC_FLAGS_HELP_H
#define SRC_FLAGS_HELP_H

#include <stdio.h>

void write_flag_help(FILE *out, const char *task);

#endif
