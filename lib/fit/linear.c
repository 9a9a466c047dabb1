#include "fit/linear.h"

#include <string.h>

#include "numeric/dense.h"
#include "numeric/dot.h"

frailscan_status fs_linear_new(frailscan_context *ctx, fs_arena *arena,
                               const fs_regressors *regressors, fs_linear *linear)
{
    int32_t count = regressors->count;
    int32_t cells = count * count;
    *linear = (fs_linear){regressors->n, count, regressors->x, FS_NEW(arena, double, cells),
                          FS_NEW(arena, double, cells)};
    FS_CHECK_ARENA(ctx, arena);
    fs_dense_add_gram(count, regressors->n, regressors->x, 1, linear->factor);
    if (fs_dense_factorize(count, linear->factor) >= 0) {
        return FS_BAD_DATA(ctx, -1, "the covariates are collinear; leave one out");
    }
    fs_dense_invert(count, linear->factor, linear->inverse);
    return FRAILSCAN_OK;
}

double fs_linear_regress(const fs_linear *self, double *values, double *coefficients)
{
    memset(coefficients, 0, (size_t)self->count * sizeof *coefficients);
    for (int64_t i = 0; i < self->n; i++) {
        for (int32_t j = 0; j < self->count; j++) {
            coefficients[j] += values[i] * self->x[i * self->count + j];
        }
    }
    fs_dense_solve(self->count, self->factor, coefficients);
    for (int64_t i = 0; i < self->n; i++) {
        values[i] -= fs_dot(self->count, self->x + i * self->count, coefficients);
    }
    return fs_dot(self->n, values, values);
}

double fs_center(int32_t n, double *values)
{
    double first = values[0];
    double shift = 0;
    for (int32_t i = 0; i < n; i++) {
        values[i] -= first;
        shift += values[i] / n;
    }
    for (int32_t i = 0; i < n; i++) {
        values[i] -= shift;
    }
    return first + shift;
}
