/* The confounding curves of Ahmed and Genin (2020), which make a fake cluster. */
#ifndef FS_SIMULATE_CONFOUNDER_H
#define FS_SIMULATE_CONFOUNDER_H

#include "simulate/draw.h"

enum { FS_CURVE_POINTS = 70 };

/* The points are a run of FS_CURVE_POINTS for each unit in turn. */
typedef struct {
    int32_t n_units;
    int32_t *unit;
    double *time, *value;
    double *means;   /* by unit: of its points */
    double *effects; /* by unit: on the outcome */
} fs_confounder;

/* The design must have a fake cluster. */
frailscan_status fs_confounder_draw(fs_draw *draw, fs_confounder *confounder);

frailscan_status fs_confounder_curves(frailscan_context *ctx, const fs_confounder *self,
                                      frailscan_curves **curves);

#endif
