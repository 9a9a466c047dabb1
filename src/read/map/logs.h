/* A program that has a GeoPackage open keeps its latest changes in a log beside it, or else what it
 * needs to undo those that are half made. Either way the file alone is not the map. */
#ifndef SRC_READ_LOGS_H
#define SRC_READ_LOGS_H

#include "read/bytes/zip.h"

/* Refuses a database that has such a log, and warns if it may have one that cannot be found. */
bool check_no_log(const struct bytes *bytes, struct failure *failure);
bool check_no_log_in_zip(struct zip *zip, int32_t member, struct failure *failure);

#endif
