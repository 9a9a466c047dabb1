#include "data/components.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "data/smoothing.h"
#include "numeric/dense.h"
#include "numeric/dot.h"
#include "numeric/eigen.h"

/* A share of the inertia that is only rounding. */
static const double NEGLIGIBLE = 1e-12;

/* With centred coefficients A and the basis's Gram matrix G, the components' coefficients are the
 * eigenvectors of A'A G, and the scores are A G times them. All of it is on [0, 1]. */
typedef struct {
    int32_t n_units;
    fs_basis basis;
    double *projections; /* A G */
    double *vectors;     /* by row, the least important first */
    double *values;
    double total; /* of the values */
} decomposition;

/* Returns the share of the coefficients' sum of squares that centring leaves. */
static double center(int32_t n_units, int32_t size, double *coefficients)
{
    double before = 0;
    double after = 0;
    for (int32_t j = 0; j < size; j++) {
        double mean = 0;
        for (int64_t k = 0; k < n_units; k++) {
            mean += coefficients[k * size + j] / n_units;
        }
        for (int64_t k = 0; k < n_units; k++) {
            double *coefficient = &coefficients[k * size + j];
            before += *coefficient * *coefficient;
            *coefficient -= mean;
            after += *coefficient * *coefficient;
        }
    }
    return after / before;
}

static frailscan_status decompose(frailscan_context *ctx, fs_arena *scratch, const char *name,
                                  const frailscan_curves *curves, decomposition *self)
{
    fs_smooth_curves smooth;
    FS_TRY(fs_smooth(ctx, scratch, curves, &smooth));
    int32_t size = smooth.basis.size;
    int64_t n = curves->n_units;
    if (!(center(curves->n_units, size, smooth.coefficients) > NEGLIGIBLE * NEGLIGIBLE)) {
        return FS_BAD_DATA(ctx, -1, "every unit has the same curve of %s; leave it out", name);
    }
    *self = (decomposition){.n_units = curves->n_units,
                            .basis = smooth.basis,
                            .projections = FS_NEW(scratch, double, (n * size)),
                            .vectors = FS_NEW(scratch, double, (size * size)),
                            .values = FS_NEW(scratch, double, size)};
    double *gram = FS_NEW(scratch, double, (size * size));
    FS_CHECK_ARENA(ctx, scratch);
    fs_basis_gram(smooth.basis, gram);
    fs_dense_multiply(size, n, smooth.coefficients, gram, self->projections);
    fs_dense_add_gram(size, n, smooth.coefficients, 1, self->vectors);
    FS_TRY(fs_eigen_of_product(ctx, scratch, size, self->vectors, gram, self->values));
    for (int32_t j = 0; j < size; j++) {
        self->total += self->values[j];
    }
    return FRAILSCAN_OK;
}

/* Fills `function` on the grid, and returns the sign that makes it start upward: an eigenvector's
 * own sign is arbitrary. Its first sizeable value decides, as its ends may be near 0. */
static double tabulate(fs_basis basis, const double *vector, double *function)
{
    double values[FS_MAX_BASIS_SIZE];
    double sign = 0;
    for (int32_t i = 0; i < FS_CURVE_GRID; i++) {
        fs_basis_evaluate(basis, i / (FS_CURVE_GRID - 1.0), values);
        function[i] = fs_dot(basis.size, values, vector);
        if (sign == 0 && fabs(function[i]) > 0.5) {
            sign = copysign(1, function[i]);
        }
    }
    return sign < 0 ? -1 : 1;
}

static frailscan_status add_component(frailscan_context *ctx, fs_arena *arena, fs_arena *scratch,
                                      const decomposition *from, double span, fs_components *self)
{
    int32_t index = self->scores.count;
    int32_t size = from->basis.size;
    size_t name_size = strlen(self->name) + sizeof ".100";
    char *name = FS_NEW(scratch, char, (int64_t)name_size);
    double *scores = FS_NEW(scratch, double, from->n_units);
    FS_CHECK_ARENA(ctx, scratch);
    snprintf(name, name_size, "%s.%d", self->name, index + 1);

    const double *vector = from->vectors + (size - 1 - index) * size;
    double *function = self->functions + index * FS_CURVE_GRID;
    double scale = tabulate(from->basis, vector, function) * sqrt(span);
    for (int32_t i = 0; i < FS_CURVE_GRID; i++) {
        function[i] /= scale;
    }
    for (int64_t k = 0; k < from->n_units; k++) {
        scores[k] = scale * fs_dot(size, from->projections + k * size, vector);
    }
    double earlier = index > 0 ? self->inertia[index - 1] : 0;
    self->inertia[index] = fmin(1, earlier + from->values[size - 1 - index] / from->total);
    return fs_covariates_add(ctx, arena, &self->scores, name, from->n_units, scores);
}

static frailscan_status extract(frailscan_context *ctx, fs_arena *arena, fs_arena *scratch,
                                const char *name, const frailscan_curves *curves,
                                fs_components *self)
{
    decomposition all;
    FS_TRY(decompose(ctx, scratch, name, curves, &all));
    *self = (fs_components){.name = fs_copy_text(arena, name),
                            .inertia = FS_NEW(arena, double, all.basis.size),
                            .functions = FS_NEW(arena, double, (all.basis.size * FS_CURVE_GRID))};
    FS_CHECK_ARENA(ctx, arena);
    double span = curves->last_time - curves->first_time;
    for (int32_t i = 0; i < FS_CURVE_GRID; i++) {
        self->time[i] = curves->first_time + span * (i / (FS_CURVE_GRID - 1.0));
    }
    do {
        FS_TRY(add_component(ctx, arena, scratch, &all, span, self));
    } while (self->scores.count < all.basis.size &&
             self->inertia[self->scores.count - 1] < curves->inertia - NEGLIGIBLE);
    return FRAILSCAN_OK;
}

frailscan_status fs_components_new(frailscan_context *ctx, fs_arena *arena, const char *name,
                                   const frailscan_curves *curves, fs_components *components)
{
    if (name[0] == '\0') {
        return FS_BAD_ARGUMENT(ctx, "the curves' name is empty");
    }
    fs_arena scratch = {0};
    frailscan_status status = extract(ctx, arena, &scratch, name, curves, components);
    fs_arena_free(&scratch);
    return status;
}

frailscan_status fs_components_copy(frailscan_context *ctx, fs_arena *arena,
                                    const fs_components *self, int32_t n_units, fs_components *copy)
{
    int32_t count = self->scores.count;
    *copy = *self;
    copy->name = fs_copy_text(arena, self->name);
    copy->inertia = FS_COPY(arena, double, count, self->inertia);
    copy->functions = FS_COPY(arena, double, (count * FS_CURVE_GRID), self->functions);
    FS_CHECK_ARENA(ctx, arena);
    return fs_covariates_copy(ctx, arena, &self->scores, n_units, &copy->scores);
}
