/* The inside of a functional covariate, with its points in the order in which they were given. */
#ifndef FS_DATA_CURVES_H
#define FS_DATA_CURVES_H

#include "base/arena.h"
#include "frailscan/curves.h"

struct frailscan_curves {
    fs_arena arena;
    int32_t n_units;
    int64_t n_points;
    int32_t *unit;
    double *time, *value;
    int64_t *start; /* unit k's points are order[start[k]] to order[start[k + 1] - 1] */
    int32_t *order;
    double first_time, last_time;

    frailscan_basis basis;
    int32_t size; /* 0 to choose it */
    double inertia;
};

#endif
