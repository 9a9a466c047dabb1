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

/* What the columns leave unexplained of windows' indicators. For one thread. */
typedef struct {
    int32_t count;
    double *orthonormal; /* columns that span the same space */
    double *sums;        /* of their rows in a window */
    double *squares;     /* the answer */
} fs_unexplained;

/* Check the arena afterwards. */
fs_unexplained fs_unexplained_new(fs_arena *arena, const fs_linear *linear);

/* Sets squares[i] to the residual sum of squares of the indicator of rows[0] to rows[i], or to 0 if
 * that is a combination of the columns. */
void fs_unexplained_find(fs_unexplained *self, int32_t length, const int32_t *rows);

/* Subtracts the mean, and returns it. Equal values become exactly 0. */
double fs_center(int32_t n, double *values);

#endif
