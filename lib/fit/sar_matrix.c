#include "fit/sar_matrix.h"

#include <math.h>
#include <string.h>

static frailscan_status allocate_values(frailscan_context *ctx, fs_arena *arena,
                                        fs_sar_matrix *self)
{
    int64_t elements = self->pattern.start[self->pattern.n];
    self->linear = FS_NEW(arena, double, elements);
    self->quadratic = FS_NEW(arena, double, elements);
    self->quadratic_diagonal = FS_NEW(arena, double, self->pattern.n);
    FS_CHECK_ARENA(ctx, arena);
    return FRAILSCAN_OK;
}

static frailscan_status symmetrize(frailscan_context *ctx, fs_arena *arena,
                                   const frailscan_weights *weights, fs_sar_matrix *self)
{
    *self = (fs_sar_matrix){.pattern = {weights->n_units, weights->start, weights->columns},
                            .power = 1};
    FS_TRY(allocate_values(ctx, arena, self));
    for (int32_t k = 0; k < weights->n_units; k++) {
        for (int64_t i = weights->start[k]; i < weights->start[k + 1]; i++) {
            self->linear[i] =
                sqrt(weights->values[i] * fs_weights_at(weights, weights->columns[i], k));
        }
    }
    return FRAILSCAN_OK;
}

/* Builds the rows of W + W' and W'W, one at a time. */
typedef struct {
    const frailscan_weights *weights;
    int64_t *first_giver; /* column k of W is givers[first_giver[k]] up to first_giver[k + 1] */
    int32_t *givers;
    int32_t count; /* the row so far has `count` columns */
    int32_t *columns;
    uint8_t *is_listed; /* these three are by column */
    double *linear, *quadratic;
} row_builder;

static void list_givers(row_builder *self)
{
    const frailscan_weights *weights = self->weights;
    for (int64_t i = 0; i < weights->start[weights->n_units]; i++) {
        self->first_giver[weights->columns[i]]++;
    }
    for (int32_t k = 0; k < weights->n_units; k++) {
        self->first_giver[k + 1] += self->first_giver[k];
    }
    for (int32_t k = 0; k < weights->n_units; k++) {
        for (int64_t i = weights->start[k]; i < weights->start[k + 1]; i++) {
            self->givers[--self->first_giver[weights->columns[i]]] = k;
        }
    }
}

static void add(row_builder *self, int32_t column, double linear, double quadratic)
{
    if (!self->is_listed[column]) {
        self->is_listed[column] = 1;
        self->columns[self->count++] = column;
        self->linear[column] = 0;
        self->quadratic[column] = 0;
    }
    self->linear[column] += linear;
    self->quadratic[column] += quadratic;
}

/* The diagonal comes first. */
static void build_row(row_builder *self, int32_t row)
{
    const frailscan_weights *weights = self->weights;
    for (; self->count > 0; self->count--) {
        self->is_listed[self->columns[self->count - 1]] = 0;
    }
    add(self, row, 0, 0);
    for (int64_t i = weights->start[row]; i < weights->start[row + 1]; i++) {
        add(self, weights->columns[i], weights->values[i], 0);
    }
    for (int64_t g = self->first_giver[row]; g < self->first_giver[row + 1]; g++) {
        int32_t giver = self->givers[g];
        double weight = fs_weights_at(weights, giver, row);
        add(self, giver, weight, 0);
        for (int64_t i = weights->start[giver]; i < weights->start[giver + 1]; i++) {
            add(self, weights->columns[i], 0, weight * weights->values[i]);
        }
    }
}

static frailscan_status store_rows(frailscan_context *ctx, fs_arena *arena, row_builder *builder,
                                   const int64_t *start, fs_sar_matrix *self)
{
    int32_t n = builder->weights->n_units;
    int32_t *columns = FS_NEW(arena, int32_t, start[n]);
    *self = (fs_sar_matrix){.pattern = {n, start, columns}, .power = 2};
    FS_TRY(allocate_values(ctx, arena, self));
    for (int32_t row = 0; row < n; row++) {
        FS_TRY(fs_poll(ctx));
        build_row(builder, row);
        self->quadratic_diagonal[row] = builder->quadratic[row];
        for (int32_t j = 1; j < builder->count; j++) {
            int64_t i = start[row] + j - 1;
            columns[i] = builder->columns[j];
            self->linear[i] = builder->linear[columns[i]];
            self->quadratic[i] = builder->quadratic[columns[i]];
        }
    }
    return FRAILSCAN_OK;
}

static frailscan_status square(frailscan_context *ctx, fs_arena *arena,
                               const frailscan_weights *weights, fs_sar_matrix *self)
{
    int64_t n = weights->n_units;
    row_builder builder = {.weights = weights,
                           .first_giver = FS_NEW(arena, int64_t, n + 1),
                           .givers = FS_NEW(arena, int32_t, weights->start[n]),
                           .columns = FS_NEW(arena, int32_t, n),
                           .is_listed = FS_NEW(arena, uint8_t, n),
                           .linear = FS_NEW(arena, double, n),
                           .quadratic = FS_NEW(arena, double, n)};
    int64_t *start = FS_NEW(arena, int64_t, n + 1);
    FS_CHECK_ARENA(ctx, arena);
    list_givers(&builder);
    for (int32_t row = 0; row < n; row++) {
        FS_TRY(fs_poll(ctx));
        build_row(&builder, row);
        start[row + 1] = start[row] + builder.count - 1;
    }
    return store_rows(ctx, arena, &builder, start, self);
}

frailscan_status fs_sar_matrix_new(frailscan_context *ctx, fs_arena *arena,
                                   const frailscan_weights *weights, fs_sar_matrix *matrix)
{
    return weights->was_symmetric ? symmetrize(ctx, arena, weights, matrix)
                                  : square(ctx, arena, weights, matrix);
}

void fs_sar_matrix_at(const fs_sar_matrix *self, double rho, double *diagonal, double *values)
{
    for (int32_t k = 0; k < self->pattern.n; k++) {
        diagonal[k] = 1 + rho * rho * self->quadratic_diagonal[k];
    }
    for (int64_t i = 0; i < self->pattern.start[self->pattern.n]; i++) {
        values[i] = rho * (rho * self->quadratic[i] - self->linear[i]);
    }
}

frailscan_status fs_sar_solver_new(frailscan_context *ctx, fs_arena *arena,
                                   const frailscan_weights *weights, double rho,
                                   fs_sar_solver *solver)
{
    fs_sar_matrix matrix;
    FS_TRY(fs_sar_matrix_new(ctx, arena, weights, &matrix));
    double *diagonal = FS_NEW(arena, double, weights->n_units);
    double *values = FS_NEW(arena, double, matrix.pattern.start[weights->n_units]);
    FS_CHECK_ARENA(ctx, arena);
    fs_sar_matrix_at(&matrix, rho, diagonal, values);
    *solver = (fs_sar_solver){.weights = weights, .rho = rho};
    FS_TRY(fs_sparse_new(ctx, arena, matrix.pattern, &solver->factor));
    return fs_sparse_factorize(ctx, solver->factor, diagonal, 1, values);
}

/* W = D^-1/2 S D^1/2, for the diagonal D of the sums that the rows had. */
static void solve_symmetrized(const fs_sar_solver *self, const double *x, double *y)
{
    const frailscan_weights *weights = self->weights;
    for (int32_t k = 0; k < weights->n_units; k++) {
        y[k] = x[k] * sqrt(weights->divisors[k]);
    }
    fs_sparse_solve(self->factor, 1, y);
    for (int32_t k = 0; k < weights->n_units; k++) {
        y[k] /= sqrt(weights->divisors[k]);
    }
}

/* By the normal equations. */
static void solve_squared(const fs_sar_solver *self, const double *x, double *y)
{
    const frailscan_weights *weights = self->weights;
    memcpy(y, x, (size_t)weights->n_units * sizeof *y);
    for (int32_t k = 0; k < weights->n_units; k++) {
        for (int64_t i = weights->start[k]; i < weights->start[k + 1]; i++) {
            y[weights->columns[i]] -= self->rho * weights->values[i] * x[k];
        }
    }
    fs_sparse_solve(self->factor, 1, y);
}

void fs_sar_solve(const fs_sar_solver *self, const double *x, double *y)
{
    (self->weights->was_symmetric ? solve_symmetrized : solve_squared)(self, x, y);
}

double fs_sar_matrix_elements(const frailscan_weights *weights)
{
    double links = (double)weights->start[weights->n_units];
    if (weights->was_symmetric) {
        return links;
    }
    /* On a map, twice the distance reaches four times the units. A long row joins all its pairs. */
    int64_t longest = 0;
    for (int32_t k = 0; k < weights->n_units; k++) {
        int64_t length = weights->start[k + 1] - weights->start[k];
        longest = length > longest ? length : longest;
    }
    return fmin(pow(weights->n_units, 2), 4 * links + pow((double)longest, 2));
}
