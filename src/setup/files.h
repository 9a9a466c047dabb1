/* Checks of the files that a command line names, made before any is read. */
#ifndef SRC_SETUP_FILES_H
#define SRC_SETUP_FILES_H

#include "flags/flags.h"

/* Refuses an output that cannot be written, or that would overwrite an input or another output. */
bool check_files(const struct flags *flags, struct failure *failure);

/* Whether two paths lead to one file, or to parts of one shapefile. */
bool is_same_input(const char *a, const char *b);

/* Refuses a --format that is not among the subcommand's, "table|json". */
bool check_format(const struct flags *flags, const char *formats, struct failure *failure);

#endif
