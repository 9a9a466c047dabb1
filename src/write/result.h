/* A scan's result as JSON. docs/command.md lists the keys. */
#ifndef SRC_WRITE_RESULT_H
#define SRC_WRITE_RESULT_H

#include "frailscan/result.h"
#include "frailscan/survival.h"
#include "write/document.h"

/* Adds the clusters, the fit and the replicates' maxima. `patients` is NULL for an areal model. */
bool document_add_result(json_t *document, frailscan_context *ctx, const struct map *map,
                         const frailscan_result *result, const frailscan_survival *patients,
                         struct failure *failure);

#endif
