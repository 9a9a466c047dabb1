/* Bases of functions on [0, 1]. */
#ifndef FS_NUMERIC_BASIS_H
#define FS_NUMERIC_BASIS_H

#include "frailscan/curves.h"

enum { FS_MAX_BASIS_SIZE = 100 };

/* Cubic B-splines on size - 3 equal intervals, with fourfold knots at the ends; or the orthonormal
 * 1, sqrt(2) sin(2 pi t), sqrt(2) cos(2 pi t), sqrt(2) sin(4 pi t) and so on. */
typedef struct {
    frailscan_basis kind;
    int32_t size;
} fs_basis;

static inline int32_t fs_basis_min_size(frailscan_basis kind)
{
    return kind == FRAILSCAN_BASIS_BSPLINE ? 4 : 3;
}

/* The value of every function at t. */
void fs_basis_evaluate(fs_basis self, double t, double *values);

/* The integrals of the functions' products, exactly, as a size x size matrix. */
void fs_basis_gram(fs_basis self, double *gram);

#endif
