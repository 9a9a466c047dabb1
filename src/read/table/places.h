/* The units of a table that is its own map, where no column holds their ids. */
#ifndef SRC_READ_PLACES_H
#define SRC_READ_PLACES_H

#include "read/table/table.h"

/* Picks a column that the file does not have. Once the table is loaded it is the last, and holds
 * the id of the unit that the map made of each row, or nothing if the row had no place. */
void table_pick_places(struct table *table, const struct map *map);

/* The end of table_load. */
void fill_places(struct table *table);

#endif
