/* The library speaks of settings and of units by number, and the command's users know flags and
 * ids. An analysis words its own messages; these are for what the readers of maps ask of the
 * library. */
#ifndef SRC_EXPLAIN_H
#define SRC_EXPLAIN_H

#include "read/map/map.h"

/* `map` may be NULL. The caller frees the result. */
char *reword(const char *message, const struct map *map);

/* Rewords a failure that came from the library, and returns false. */
bool explain(struct failure *failure, const struct map *map);

/* Moves the library's warnings to the command's, reworded likewise. */
void relay_warnings(frailscan_context *ctx, const struct map *map, struct failure *failure);

#endif
