#include "numeric/triangular_kernel.h"

#include "base/vector.h"

static inline void subtract_multiple(int64_t width, double multiple, const double *restrict source,
                                     double *restrict target)
{
    for (int64_t i = 0; i < width; i++) {
        target[i] -= multiple * source[i];
    }
}

static inline void divide(int64_t width, double divisor, double *row)
{
    double inverse = 1 / divisor;
    for (int64_t i = 0; i < width; i++) {
        row[i] *= inverse;
    }
}

static inline void forward(const fs_triangle *factor, int64_t width, double *x)
{
    for (int32_t j = 0; j < factor->n; j++) {
        const int32_t *targets = factor->targets + factor->start[j];
        const double *values = factor->values + factor->start[j];
        double *solved = x + targets[0] * width;
        divide(width, values[0], solved);
        for (int32_t i = 1; i < factor->count[j]; i++) {
            subtract_multiple(width, values[i], solved, x + targets[i] * width);
        }
    }
}

static inline void backward(const fs_triangle *factor, int64_t width, double *x)
{
    for (int32_t j = factor->n - 1; j >= 0; j--) {
        const int32_t *targets = factor->targets + factor->start[j];
        const double *values = factor->values + factor->start[j];
        double *solving = x + targets[0] * width;
        for (int32_t i = 1; i < factor->count[j]; i++) {
            subtract_multiple(width, values[i], x + targets[i] * width, solving);
        }
        divide(width, values[0], solving);
    }
}

/* A constant width lets the compiler drop the inner loops for a single vector. */
void FS_KERNEL(fs_substitute_forward)(const fs_triangle *factor, int32_t width, double *x)
{
    if (width == 1) {
        forward(factor, 1, x);
    } else {
        forward(factor, width, x);
    }
}

void FS_KERNEL(fs_substitute_backward)(const fs_triangle *factor, int32_t width, double *x)
{
    if (width == 1) {
        backward(factor, 1, x);
    } else {
        backward(factor, width, x);
    }
}
