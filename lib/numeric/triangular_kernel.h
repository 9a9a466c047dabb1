/* Substitution with a sparse triangular factor, on many vectors at once. */
#ifndef FS_NUMERIC_TRIANGULAR_KERNEL_H
#define FS_NUMERIC_TRIANGULAR_KERNEL_H

#include "base/dispatch.h"

/* Column j is values[start[j]] to values[start[j] + count[j] - 1], its diagonal first. `targets`
 * gives the row of x that each value belongs to, so x is never permuted. */
typedef struct {
    int32_t n;
    const int32_t *start, *count, *targets;
    const double *values;
} fs_triangle;

/* CHOLMOD's own solver takes four vectors at a time, allocates, and is not safe to share. */
typedef void fs_substitute_fn(const fs_triangle *factor, int32_t width, double *x);
FS_DECLARE_KERNEL(fs_substitute_fn, fs_substitute_forward);
FS_DECLARE_KERNEL(fs_substitute_fn, fs_substitute_backward);

#endif
