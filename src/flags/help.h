/* The flags' part of --help. */
#ifndef SRC_FLAGS_HELP_H
#define SRC_FLAGS_HELP_H

#include <stdio.h>

#include "flags/table.h"

void write_flag_help(FILE *out, enum command command);

#endif
