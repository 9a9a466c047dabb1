/* The inside of a matrix W of spatial weights. */
#ifndef FS_SPACE_WEIGHTS_H
#define FS_SPACE_WEIGHTS_H

#include "frailscan/weights.h"
#include "space/graph.h"

/* Row k has values[i] > 0 in columns[i], for i from start[k] to start[k + 1] - 1. Its columns
 * increase and are not k. It sums to 1, or is empty: an island. */
struct frailscan_weights {
    fs_arena arena;
    int32_t n_units;
    int64_t *start;
    int32_t *columns;
    double *values;
    double *divisors;   /* by row: what it summed to as given, or 1 on an island */
    bool was_symmetric; /* before the rows were standardised */
};

/* The copy goes with the arena. */
frailscan_status fs_weights_copy(frailscan_context *ctx, fs_arena *arena,
                                 const frailscan_weights *self, const frailscan_weights **copy);

/* lag = W values, which is 0 on an island. */
void fs_weights_lag(const frailscan_weights *self, const double *values, double *lag);

/* The element of W in that row and column. */
double fs_weights_at(const frailscan_weights *self, int32_t row, int32_t column);

/* Checks the argument of Moran's I, and gives its deviations from the mean, scaled to length 1. */
frailscan_status fs_moran_deviations(frailscan_context *ctx, fs_arena *arena, int32_t map_units,
                                     int64_t n_units, const double *values, double **deviations);

#endif
