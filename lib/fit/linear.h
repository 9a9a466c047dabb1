/* Ordinary least squares. */
#ifndef FS_FIT_LINEAR_H
#define FS_FIT_LINEAR_H

#include "fit/regressors.h"

/* A share of a sum of squares below which a fit is exact but for rounding. */
#define FS_EXACT_FIT 1e-12

typedef struct {
    int32_t n, count;
    const double *x;
    double *factor;  /* of X'X */
    double *inverse; /* of X'X */
} fs_linear;

frailscan_status fs_linear_new(frailscan_context *ctx, fs_arena *arena,
                               const fs_regressors *regressors, fs_linear *linear);

/* Replaces `values` by their residuals, and returns the sum of their squares. Any thread. */
double fs_linear_regress(const fs_linear *self, double *values, double *coefficients);

/* Subtracts the mean, and returns it. Equal values become exactly 0. */
double fs_center(int32_t n, double *values);

#endif
