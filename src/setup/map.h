/* The files of the map and its neighbours. */
#ifndef SRC_SETUP_MAP_H
#define SRC_SETUP_MAP_H

#include "setup/job.h"

/* Reads them into the job's map, and gives that to the analysis. */
bool load_map(struct job *job);

/* The names and numbers of the data's columns, as a list for the caller to free. */
char *list_data_columns(const struct flags *flags, bool with_units);

#endif
