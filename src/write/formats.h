/* A scan's document, rendered in each --format but JSON. */
#ifndef SRC_WRITE_FORMATS_H
#define SRC_WRITE_FORMATS_H

#include "write/document.h"

/* For people to read. */
void write_scan_table(FILE *out, const json_t *document);

/* A row for each cluster. */
void write_clusters_csv(FILE *out, const json_t *document, const struct map *map);

/* A feature for each unit: its polygons, or else its point. */
void write_geojson(FILE *out, const json_t *document, frailscan_context *ctx,
                   const struct map *map);

/* Cluster `index` as one level of keys and plain values, for a row or a feature. Every cluster of a
 * scan has the same keys, and an `index` past the last gives them all as null. */
json_t *new_flat_cluster(const json_t *document, size_t index);

#endif
