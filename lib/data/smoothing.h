/* Fitting a basis to each unit's own time points, by least squares. */
#ifndef FS_DATA_SMOOTHING_H
#define FS_DATA_SMOOTHING_H

#include "data/curves.h"
#include "numeric/basis.h"

/* The basis spans the range of all times. */
typedef struct {
    fs_basis basis;
    double *coefficients; /* a row of basis.size for each unit */
} fs_smooth_curves;

/* Refuses a unit whose times do not determine its curve, and blames that unit's first point. */
frailscan_status fs_smooth(frailscan_context *ctx, fs_arena *arena, const frailscan_curves *curves,
                           fs_smooth_curves *smooth);

#endif
