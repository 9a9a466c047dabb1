/* Spatial weights for the SAR scans. Rows are always standardised to sum to 1. */
#ifndef FRAILSCAN_WEIGHTS_H
#define FRAILSCAN_WEIGHTS_H

#include "frailscan/graph.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct frailscan_weights frailscan_weights;

/* Unit from[i] gives unit to[i] the weight weight[i] >= 0. They need not be symmetric, and a unit
 * may give none. */
frailscan_status frailscan_weights_new(frailscan_context *ctx, int64_t n_units, int64_t n_links,
                                       const int32_t *from, const int32_t *to, const double *weight,
                                       frailscan_weights **weights);

/* Equal weights on each unit's neighbours in the graph. */
frailscan_status frailscan_weights_new_contiguity(frailscan_context *ctx,
                                                  const frailscan_graph *graph,
                                                  frailscan_weights **weights);

/* Equal weights on each unit's `k` nearest units, and on any as near as the k-th. */
frailscan_status frailscan_weights_new_nearest(frailscan_context *ctx, const frailscan_graph *graph,
                                               int32_t k, frailscan_weights **weights);
void frailscan_weights_free(frailscan_weights *weights);

/* Moran's I of one value for each unit. */
frailscan_status frailscan_weights_moran(frailscan_context *ctx, const frailscan_weights *weights,
                                         int64_t n_units, const double *values, double *moran);

/* The number of nearest neighbours, from `min_k` to `max_k`, that maximises Moran's I. */
frailscan_status frailscan_weights_choose_nearest(frailscan_context *ctx,
                                                  const frailscan_graph *graph, int64_t n_units,
                                                  const double *values, int32_t min_k,
                                                  int32_t max_k, int32_t *k, double *moran);

#ifdef __cplusplus
}
#endif

#endif
