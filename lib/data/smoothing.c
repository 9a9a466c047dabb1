#include "data/smoothing.h"

#include <math.h>
#include <string.h>

#include "numeric/dense.h"

enum { DEFAULT_SIZE = 15 };

/* A fit's inflation is the variance of the fitted curve, averaged over the range of times, for
 * measurement errors of variance 1. A gap in the times makes it soar well before the fit is
 * singular, and one wild curve would then make a principal component of its own. */
static const double STEADY_INFLATION = 10;
static const double SINGULAR_INFLATION = 1e9;

typedef struct {
    const frailscan_curves *curves;
    fs_basis basis;
    double *gram;
    double *design; /* the basis at one unit's times, a row for each */
    double *factor; /* of design'design */
    double *inverse;
} smoother;

static int64_t point_count(const frailscan_curves *curves, int32_t unit)
{
    return curves->start[unit + 1] - curves->start[unit];
}

static bool shares_previous_times(const frailscan_curves *curves, int32_t unit)
{
    if (unit == 0 || point_count(curves, unit) != point_count(curves, unit - 1)) {
        return false;
    }
    const int32_t *points = curves->order + curves->start[unit];
    const int32_t *previous = curves->order + curves->start[unit - 1];
    for (int64_t i = 0; i < point_count(curves, unit); i++) {
        if (curves->time[points[i]] != curves->time[previous[i]]) {
            return false;
        }
    }
    return true;
}

/* Prepares the normal equations for a unit's times, and returns their inflation. */
static double factorize_times(smoother *self, int32_t unit)
{
    const frailscan_curves *curves = self->curves;
    int32_t size = self->basis.size;
    int64_t count = point_count(curves, unit);
    for (int64_t i = 0; i < count; i++) {
        double time = curves->time[curves->order[curves->start[unit] + i]];
        double t = (time - curves->first_time) / (curves->last_time - curves->first_time);
        fs_basis_evaluate(self->basis, t, self->design + i * size);
    }
    memset(self->factor, 0, (size_t)size * (size_t)size * sizeof *self->factor);
    fs_dense_add_gram(size, count, self->design, 1, self->factor);
    if (count < size || fs_dense_factorize(size, self->factor) >= 0) {
        return INFINITY;
    }
    fs_dense_invert(size, self->factor, self->inverse);
    double inflation = 0;
    for (int32_t j = 0; j < size * size; j++) {
        inflation += self->gram[j] * self->inverse[j];
    }
    return inflation;
}

static void fit_unit(const smoother *self, int32_t unit, double *coefficients)
{
    const frailscan_curves *curves = self->curves;
    int32_t size = self->basis.size;
    memset(coefficients, 0, (size_t)size * sizeof *coefficients);
    for (int64_t i = 0; i < point_count(curves, unit); i++) {
        double value = curves->value[curves->order[curves->start[unit] + i]];
        for (int32_t j = 0; j < size; j++) {
            coefficients[j] += value * self->design[i * size + j];
        }
    }
    fs_dense_solve(size, self->factor, coefficients);
}

/* Sets `failed` to the first unit whose inflation passes `limit`, or to -1. */
static frailscan_status fit_units(frailscan_context *ctx, smoother *self, double limit,
                                  double *coefficients, int32_t *failed)
{
    fs_basis_gram(self->basis, self->gram);
    for (int32_t unit = 0; unit < self->curves->n_units; unit++) {
        FS_TRY(fs_poll(ctx));
        if (!shares_previous_times(self->curves, unit) && !(factorize_times(self, unit) <= limit)) {
            *failed = unit;
            return FRAILSCAN_OK;
        }
        fit_unit(self, unit, coefficients + (int64_t)unit * self->basis.size);
    }
    *failed = -1;
    return FRAILSCAN_OK;
}

static smoother smoother_new(fs_arena *arena, const frailscan_curves *curves, int32_t size)
{
    int64_t most_points = 0;
    for (int32_t unit = 0; unit < curves->n_units; unit++) {
        int64_t count = point_count(curves, unit);
        most_points = count > most_points ? count : most_points;
    }
    return (smoother){.curves = curves,
                      .basis = {curves->basis, size},
                      .gram = FS_NEW(arena, double, ((int64_t)size * size)),
                      .design = FS_NEW(arena, double, (most_points * size)),
                      .factor = FS_NEW(arena, double, ((int64_t)size * size)),
                      .inverse = FS_NEW(arena, double, ((int64_t)size * size))};
}

static frailscan_status refuse(frailscan_context *ctx, const smoother *self, int32_t unit)
{
    const frailscan_curves *curves = self->curves;
    bool is_smallest = self->basis.size == fs_basis_min_size(curves->basis);
    return FS_BAD_DATA(ctx, curves->order[curves->start[unit]],
                       "unit %d has too few time points (%lld), or too unevenly spread, for a "
                       "basis of %d functions; %s",
                       unit, (long long)point_count(curves, unit), self->basis.size,
                       is_smallest ? "give it more" : "give it more, or choose a smaller basis");
}

frailscan_status fs_smooth(frailscan_context *ctx, fs_arena *arena, const frailscan_curves *curves,
                           fs_smooth_curves *smooth)
{
    int32_t largest = curves->size > 0 ? curves->size : DEFAULT_SIZE;
    int32_t smallest = curves->size > 0 ? curves->size : fs_basis_min_size(curves->basis);
    int32_t step = curves->basis == FRAILSCAN_BASIS_FOURIER ? 2 : 1; /* waves go in pairs */
    smoother self = smoother_new(arena, curves, largest);
    double *coefficients = FS_NEW(arena, double, ((int64_t)curves->n_units * largest));
    FS_CHECK_ARENA(ctx, arena);
    for (;; self.basis.size -= step) {
        bool is_last = self.basis.size == smallest;
        int32_t failed;
        FS_TRY(fit_units(ctx, &self, is_last ? SINGULAR_INFLATION : STEADY_INFLATION, coefficients,
                         &failed));
        if (failed < 0) {
            *smooth = (fs_smooth_curves){self.basis, coefficients};
            return FRAILSCAN_OK;
        }
        if (is_last) {
            return refuse(ctx, &self, failed);
        }
    }
}
