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

fs_unexplained fs_unexplained_new(fs_arena *arena, const fs_linear *linear)
{
    int32_t count = linear->count;
    fs_unexplained self = {count, FS_NEW(arena, double, ((int64_t)linear->n * count)),
                           FS_NEW(arena, double, count), FS_NEW(arena, double, linear->n)};
    for (int64_t i = 0; i < linear->n && !arena->failed; i++) {
        double *row = self.orthonormal + i * count; /* L^-1 x, where X'X = LL' */
        for (int32_t j = 0; j < count; j++) {
            const double *factor = linear->factor + j * count;
            row[j] = (linear->x[i * count + j] - fs_dot(j, factor, row)) / factor[j];
        }
    }
    return self;
}

void fs_unexplained_find(fs_unexplained *self, int32_t length, const int32_t *rows)
{
    memset(self->sums, 0, (size_t)self->count * sizeof *self->sums);
    for (int32_t i = 0; i < length; i++) {
        for (int32_t j = 0; j < self->count; j++) {
            self->sums[j] += self->orthonormal[(int64_t)rows[i] * self->count + j];
        }
        double squares = i + 1 - fs_dot(self->count, self->sums, self->sums);
        self->squares[i] = squares > 1e-7 * (i + 1) ? squares : 0;
    }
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
