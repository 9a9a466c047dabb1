/* A scan's result as JSON. docs/command.md lists the keys. */
#ifndef SRC_WRITE_RESULT_H
#define SRC_WRITE_RESULT_H

#include "frailscan/result.h"
#include "write/document.h"

/* Adds the clusters, the fit and the replicates' maxima. */
void document_add_result(json_t *document, frailscan_context *ctx, const struct map *map,
                         const struct ids *window_names, const frailscan_result *result,
                         bool of_survival);

#endif
