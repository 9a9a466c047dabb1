/* Eigenvalues of small symmetric matrices, on LAPACK. */
#ifndef FS_NUMERIC_EIGEN_H
#define FS_NUMERIC_EIGEN_H

#include "base/arena.h"

/* Solves A B v = value v, for symmetric A and positive definite B, of which only the lower
 * triangles are read. The values increase. Row j of `a` becomes the j-th v, scaled so that
 * v'Bv = 1, and `b` is overwritten. */
frailscan_status fs_eigen_of_product(frailscan_context *ctx, fs_arena *scratch, int32_t n,
                                     double *a, double *b, double *values);

#endif
