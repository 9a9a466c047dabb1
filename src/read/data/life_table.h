/* --life-table: hands each file or sheet to the library as it stands. */
#ifndef SRC_READ_LIFE_TABLE_H
#define SRC_READ_LIFE_TABLE_H

#include "read/data/feed.h"

/* Reads the files "A,B", once `patients` has picked its columns. */
bool read_life_table(struct feed *patients, const char *paths);

#endif
