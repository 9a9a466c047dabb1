#include "fit/log_determinant.h"

#include <math.h>

#include "base/parallel.h"
#include "fit/sar_matrix.h"

enum { FIRST_DEGREE = 24, NODES = FS_MAX_CHEBYSHEV_DEGREE + 1 };

/* Of the last coefficients, for each unit. */
static const double TOLERANCE = 2e-9;

typedef struct {
    fs_sparse *factor;
    double *diagonal, *values;
} factorizer;

/* Node i is at cos(pi i / FS_MAX_CHEBYSHEV_DEGREE), so doubling the degree keeps every node. */
typedef struct {
    fs_sar_matrix matrix;
    factorizer *factorizers; /* by thread */
    int32_t first, stride;   /* the nodes to do next */
    double values[NODES];
} table;

static frailscan_status factorize_node(frailscan_context *worker, void *shared, int32_t slot,
                                       int64_t index)
{
    table *self = shared;
    const factorizer *own = &self->factorizers[slot];
    int32_t node = self->first + (int32_t)index * self->stride;
    double rho = tanh(atanh(FS_MAX_RHO) * cos(M_PI * node / FS_MAX_CHEBYSHEV_DEGREE));
    fs_sar_matrix_at(&self->matrix, rho, own->diagonal, own->values);
    FS_TRY(fs_sparse_factorize(worker, own->factor, own->diagonal, 1, own->values));
    self->values[node] = fs_sparse_log_determinant(own->factor) / self->matrix.power;
    return FRAILSCAN_OK;
}

static frailscan_status add_factorizers(frailscan_context *ctx, fs_arena *arena, table *self)
{
    fs_pattern pattern = self->matrix.pattern;
    int32_t threads = fs_thread_count(ctx, FS_MAX_CHEBYSHEV_DEGREE / 2);
    self->factorizers = FS_NEW(arena, factorizer, threads);
    FS_CHECK_ARENA(ctx, arena);
    for (int32_t slot = 0; slot < threads; slot++) {
        factorizer *own = &self->factorizers[slot];
        own->diagonal = FS_NEW(arena, double, pattern.n);
        own->values = FS_NEW(arena, double, pattern.start[pattern.n]);
        FS_CHECK_ARENA(ctx, arena);
        FS_TRY(fs_sparse_new(ctx, arena, pattern, &own->factor));
    }
    return FRAILSCAN_OK;
}

/* A discrete cosine transform, in which the first and last terms count half. */
static void interpolate(fs_log_determinant *self, int32_t degree, const double *values)
{
    double cosines[2 * FS_MAX_CHEBYSHEV_DEGREE];
    for (int32_t i = 0; i < 2 * degree; i++) {
        cosines[i] = cos(M_PI * i / degree);
    }
    int32_t stride = FS_MAX_CHEBYSHEV_DEGREE / degree;
    for (int32_t j = 0; j <= degree; j++) {
        double sum = 0;
        for (int32_t i = 0; i <= degree; i++) {
            sum += (i == 0 || i == degree ? 1 : 2) * values[i * stride] *
                   cosines[i * j % (2 * degree)];
        }
        self->coefficients[j] = sum / (j == 0 || j == degree ? 2 * degree : degree);
    }
    self->degree = degree;
}

static bool has_converged(const fs_log_determinant *self, int32_t n_units)
{
    double tail = 0;
    for (int32_t j = self->degree - 2; j <= self->degree; j++) {
        tail = fmax(tail, fabs(self->coefficients[j]));
    }
    return tail < TOLERANCE * n_units || self->degree == FS_MAX_CHEBYSHEV_DEGREE;
}

static frailscan_status tabulate(frailscan_context *ctx, fs_arena *scratch,
                                 const frailscan_weights *weights, fs_log_determinant *self)
{
    table nodes = {.stride = FS_MAX_CHEBYSHEV_DEGREE / FIRST_DEGREE};
    FS_TRY(fs_sar_matrix_new(ctx, scratch, weights, &nodes.matrix));
    FS_TRY(add_factorizers(ctx, scratch, &nodes));
    for (int32_t degree = FIRST_DEGREE, count = degree + 1;; count = degree, degree *= 2) {
        FS_TRY(fs_parallel_for(ctx, "determinants", count, factorize_node, &nodes));
        interpolate(self, degree, nodes.values);
        if (has_converged(self, weights->n_units)) {
            return FRAILSCAN_OK;
        }
        nodes.stride = FS_MAX_CHEBYSHEV_DEGREE / degree;
        nodes.first = nodes.stride / 2;
    }
}

frailscan_status fs_log_determinant_new(frailscan_context *ctx, const frailscan_weights *weights,
                                        fs_log_determinant *log_determinant)
{
    fs_arena scratch = {0};
    frailscan_status status = tabulate(ctx, &scratch, weights, log_determinant);
    fs_arena_free(&scratch);
    return status;
}

/* By the recurrence of Clenshaw (1955). */
double fs_log_determinant_at(const fs_log_determinant *self, double rho)
{
    double x = atanh(rho) / atanh(FS_MAX_RHO);
    double next = 0;
    double after_next = 0;
    for (int32_t j = self->degree; j > 0; j--) {
        double term = (self->coefficients[j] - after_next) + 2 * x * next;
        after_next = next;
        next = term;
    }
    return self->coefficients[0] - after_next + x * next;
}

double fs_log_determinant_memory(const frailscan_weights *weights, int32_t threads)
{
    /* The factor of a map's matrix has up to about n log n times a row's elements. */
    double n = weights->n_units;
    double elements = fs_sar_matrix_elements(weights);
    double factor = fmin(n * n / 2, elements * log2(n) / 2);
    return 20 * elements +
           fmin(threads, FS_MAX_CHEBYSHEV_DEGREE / 2.0) * (32 * elements + 12 * factor);
}
