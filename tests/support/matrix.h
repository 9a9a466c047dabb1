/* Plain dense algebra, for the slow twins. Matrices are n x n, row by row. */
#ifndef TESTS_MATRIX_H
#define TESTS_MATRIX_H

#include "support/harness.h"

/* rho R + (1 - rho) I. */
double *plain_leroux(const frailscan_graph *graph, double rho);

/* Of a positive definite matrix, by Gauss and Jordan's elimination. `log_determinant` may be NULL.
 */
double *plain_inverse(int n, const double *a, double *log_determinant);

double *plain_product(int n, const double *a, const double *x);

/* x' A y. */
double plain_form(int n, const double *x, const double *a, const double *y);

#endif
