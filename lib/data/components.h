/* Functional principal components (Ramsay and Silverman 2005). */
#ifndef FS_DATA_COMPONENTS_H
#define FS_DATA_COMPONENTS_H

#include "data/covariates.h"
#include "data/curves.h"

enum { FS_CURVE_GRID = 101 };

/* The leading components, up to the first that reaches the curves' share of the inertia. */
typedef struct {
    const char *name;
    fs_covariates scores; /* "name.1", "name.2" and so on, by unit */
    double *inertia;      /* the share of each component with all before it */
    double time[FS_CURVE_GRID];
    double *functions; /* a row for each component, at `time`; its square integrates to 1 */
} fs_components;

frailscan_status fs_components_new(frailscan_context *ctx, fs_arena *arena, const char *name,
                                   const frailscan_curves *curves, fs_components *components);

frailscan_status fs_components_copy(frailscan_context *ctx, fs_arena *arena,
                                    const fs_components *self, int32_t n_units,
                                    fs_components *copy);

#endif
