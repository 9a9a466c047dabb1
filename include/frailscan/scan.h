/* Running a scan, whole or spread over machines. */
#ifndef FRAILSCAN_SCAN_H
#define FRAILSCAN_SCAN_H

#include "frailscan/graph.h"
#include "frailscan/model.h"
#include "frailscan/result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Finds the clusters and tests them. `options` may be NULL for the defaults. */
frailscan_status frailscan_scan(frailscan_context *ctx, const frailscan_graph *graph,
                                const frailscan_model *model, const frailscan_options *options,
                                frailscan_result **result);

/* Runs replicates `first` to `first + count - 1` alone, and fills `maxima` and
 * `calibration_maxima` with `count` values each. The second is NaN for a model that does not
 * calibrate, and may then be NULL. */
frailscan_status frailscan_scan_range(frailscan_context *ctx, const frailscan_graph *graph,
                                      const frailscan_model *model,
                                      const frailscan_options *options, int64_t first,
                                      int64_t count, double *maxima, double *calibration_maxima);

/* Gives exactly the result of frailscan_scan, from the ranges laid end to end: `n` is the options'
 * number of replicates. With sequential secondary clusters, the scans after the first run here. */
frailscan_status frailscan_scan_merge(frailscan_context *ctx, const frailscan_graph *graph,
                                      const frailscan_model *model,
                                      const frailscan_options *options, int64_t n,
                                      const double *maxima, const double *calibration_maxima,
                                      frailscan_result **result);

#ifdef __cplusplus
}
#endif

#endif
