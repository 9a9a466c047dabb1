/* The inner product, summed in order, so that it is the same on every processor. */
#ifndef FS_NUMERIC_DOT_H
#define FS_NUMERIC_DOT_H

#include <stdint.h>

static inline double fs_dot(int64_t n, const double *a, const double *b)
{
    double sum = 0;
    for (int64_t i = 0; i < n; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

#endif
