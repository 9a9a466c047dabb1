/* A symmetric, positive definite matrix whose determinant is a power of that of I - rho W. */
#ifndef FS_FIT_SAR_MATRIX_H
#define FS_FIT_SAR_MATRIX_H

#include "space/weights.h"

/* It is I - rho * linear + rho^2 * quadratic. Weights that were symmetric are similar to the
 * symmetric S of elements sqrt(W[i][j] W[j][i]), and take I - rho S. Others, whose eigenvalues may
 * be complex, take the denser (I - rho W)'(I - rho W). */
typedef struct {
    fs_pattern pattern;
    double *linear, *quadratic; /* off the diagonal, in the pattern's order */
    double *quadratic_diagonal;
    int32_t power;
} fs_sar_matrix;

/* The weights must outlive the matrix. */
frailscan_status fs_sar_matrix_new(frailscan_context *ctx, fs_arena *arena,
                                   const frailscan_weights *weights, fs_sar_matrix *matrix);

void fs_sar_matrix_at(const fs_sar_matrix *self, double rho, double *diagonal, double *values);

/* Solves (I - rho W) y = x for one rho. Once built, it may be shared between threads. */
typedef struct {
    const frailscan_weights *weights;
    double rho;
    fs_sparse *factor;
} fs_sar_solver;

frailscan_status fs_sar_solver_new(frailscan_context *ctx, fs_arena *arena,
                                   const frailscan_weights *weights, double rho,
                                   fs_sar_solver *solver);
void fs_sar_solve(const fs_sar_solver *self, const double *x, double *y);

/* A guess at the number of its elements, without building it. */
double fs_sar_matrix_elements(const frailscan_weights *weights);

#endif
