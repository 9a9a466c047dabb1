/* The files that become tables of the analysis. The map must be there before them. */
#ifndef SRC_READ_DATA_H
#define SRC_READ_DATA_H

#include "frailscan/analysis.h"
#include "read/map/map.h"

struct reader {
    frailscan_context *ctx;
    frailscan_analysis *analysis;
    const struct file_format *format;
    const struct map *map;
    struct failure *failure;
};

/* The value that the analysis was given for a setting, or NULL. */
const char *setting_of(const struct reader *reader, const char *name);

/* Gives the analysis the map as it was read. `weights` may be NULL. */
bool give_map(const struct reader *reader, const frailscan_weights *weights);

/* The data, with any file of those at risk or life table that the settings name. `columns` lists
 * the names that flags have given, by which the header may be known. */
bool read_data(const struct reader *reader, const char *path, const char *columns);

/* The table windows, sizes or curves:NAME. */
bool read_table(const struct reader *reader, const char *key, const char *path);

/* A file of ids, for the table cluster or its like. */
bool read_id_list(const struct reader *reader, const char *key, const char *path);

/* Whether --population or --controls may name a file, and not a column. */
bool looks_like_path(const char *text);

/* The files of --life-table. A path that holds a comma stays whole if there is such a file. */
void split_paths(const char *paths, struct ids *each);

#endif
