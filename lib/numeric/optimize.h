/* One-dimensional maximisation. */
#ifndef FS_NUMERIC_OPTIMIZE_H
#define FS_NUMERIC_OPTIMIZE_H

#include "base/context.h"

typedef frailscan_status (*fs_objective)(void *data, double x, double *value);

/* A local maximum of `objective` between `lower` and `upper`, to within about `tolerance`, by
 * golden sections and parabolas (Brent 1973). Fails only if the objective does. */
frailscan_status fs_maximize(fs_objective objective, void *data, double lower, double upper,
                             double tolerance, double *x, double *value);

#endif
