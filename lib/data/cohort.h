/* The individuals of one scan, in an order that does not depend on that of the input. */
#ifndef FS_DATA_COHORT_H
#define FS_DATA_COHORT_H

#include "data/survival.h"

/* Sorted by time, with events before censorings, then by unit and covariates. A permutation
 * shuffles `unit` and leaves the rest in place. */
typedef struct {
    int64_t n;
    int32_t n_units;
    int64_t n_events;
    int32_t *row; /* in the caller's data, for messages */
    int32_t *unit;
    double *time;
    uint8_t *event;
    fs_standardized covariates;
    double *unit_sizes, *unit_events; /* by unit */
} fs_cohort;

/* Leaves out the units where `removed`, which may be NULL, is nonzero. Refuses data with no events,
 * with no time above 0, or with a constant or collinear covariate. The units must be on the map. */
frailscan_status fs_cohort_new(frailscan_context *ctx, fs_arena *arena,
                               const frailscan_survival *patients, int32_t n_units,
                               const int32_t *removed, fs_cohort *cohort);

/* The same with no covariates and no refusals: the cohort may even be empty. */
frailscan_status fs_cohort_sort(frailscan_context *ctx, fs_arena *arena,
                                const frailscan_survival *patients, int32_t n_units,
                                const int32_t *removed, fs_cohort *cohort);

#endif
