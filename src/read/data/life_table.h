/* --life-table: hands each file or sheet to the library as it stands. */
#ifndef SRC_READ_LIFE_TABLE_H
#define SRC_READ_LIFE_TABLE_H

#include "read/data/feed.h"

/* Reads the files "A,B" as one table, with the shared columns that `patients` has picked. Free the
 * intake even after a failure. */
bool read_life_table(struct feed *patients, const char *paths, frailscan_intake **intake,
                     struct failure *failure);

/* A path that holds a comma stays whole if there is such a file. */
void split_paths(const char *paths, struct ids *each);

#endif
