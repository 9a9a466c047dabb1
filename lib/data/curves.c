#include "data/curves.h"

#include <math.h>

#include "base/check.h"
#include "numeric/basis.h"

static frailscan_status group_by_unit(frailscan_context *ctx, frailscan_curves *self)
{
    for (int64_t i = 0; i < self->n_points; i++) {
        self->start[self->unit[i]]++;
    }
    for (int32_t k = 0; k < self->n_units; k++) {
        if (self->start[k] == 0) {
            return FS_BAD_DATA(ctx, -1, "unit %d has no curve; every unit of the map needs one", k);
        }
        self->start[k] += k > 0 ? self->start[k - 1] : 0;
    }
    self->start[self->n_units] = self->n_points;
    for (int64_t i = self->n_points - 1; i >= 0; i--) {
        self->order[--self->start[self->unit[i]]] = (int32_t)i;
    }
    return FRAILSCAN_OK;
}

static frailscan_status find_time_range(frailscan_context *ctx, frailscan_curves *self)
{
    self->first_time = INFINITY;
    self->last_time = -INFINITY;
    for (int64_t i = 0; i < self->n_points; i++) {
        self->first_time = fmin(self->first_time, self->time[i]);
        self->last_time = fmax(self->last_time, self->time[i]);
    }
    if (self->first_time == self->last_time) {
        return FS_BAD_DATA(ctx, -1,
                           "too few time points: all are %g; give an ordinary covariate instead",
                           self->first_time);
    }
    return FRAILSCAN_OK;
}

static frailscan_status fill(frailscan_context *ctx, frailscan_curves *self, const int32_t *unit,
                             const double *time, const double *value)
{
    self->unit = FS_COPY(&self->arena, int32_t, self->n_points, unit);
    self->time = FS_COPY(&self->arena, double, self->n_points, time);
    self->value = FS_COPY(&self->arena, double, self->n_points, value);
    self->start = FS_NEW(&self->arena, int64_t, (int64_t)self->n_units + 1);
    self->order = FS_NEW(&self->arena, int32_t, self->n_points);
    FS_CHECK_ARENA(ctx, &self->arena);
    FS_TRY(group_by_unit(ctx, self));
    return find_time_range(ctx, self);
}

frailscan_status frailscan_curves_new(frailscan_context *ctx, int64_t n_units, int64_t n_points,
                                      const int32_t *unit, const double *time, const double *value,
                                      frailscan_curves **curves)
{
    FS_ENTER_NEW(ctx, curves);
    FS_TRY(fs_check_count(ctx, "n_units", n_units, 2, FS_MAX_COUNT));
    FS_TRY(fs_check_count(ctx, "n_points", n_points, 1, FS_MAX_COUNT));
    FS_NEED(ctx, unit);
    FS_NEED(ctx, time);
    FS_NEED(ctx, value);
    FS_TRY(fs_check_units(ctx, "unit", n_points, unit, n_units));
    FS_TRY(fs_check_finite(ctx, "time", n_points, time));
    FS_TRY(fs_check_finite(ctx, "value", n_points, value));

    fs_arena arena = {0};
    frailscan_curves *self = FS_NEW(&arena, frailscan_curves, 1);
    FS_CHECK_ARENA(ctx, &arena);
    *self = (frailscan_curves){
        .arena = arena, .n_units = (int32_t)n_units, .n_points = n_points, .inertia = 0.95};
    frailscan_status status = fill(ctx, self, unit, time, value);
    if (status != FRAILSCAN_OK) {
        frailscan_curves_free(self);
        return status;
    }
    *curves = self;
    return FRAILSCAN_OK;
}

void frailscan_curves_free(frailscan_curves *curves)
{
    if (curves != NULL) {
        fs_arena_free(&curves->arena);
    }
}

frailscan_status frailscan_curves_set_basis(frailscan_context *ctx, frailscan_curves *curves,
                                            frailscan_basis basis, int32_t size)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, curves);
    FS_TRY(fs_check_count(ctx, "basis", basis, FRAILSCAN_BASIS_BSPLINE, FRAILSCAN_BASIS_FOURIER));
    if (size != 0) {
        FS_TRY(fs_check_count(ctx, "the basis size", size, fs_basis_min_size(basis),
                              FS_MAX_BASIS_SIZE));
    }
    curves->basis = basis;
    curves->size = size;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_curves_set_inertia(frailscan_context *ctx, frailscan_curves *curves,
                                              double inertia)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, curves);
    if (!(inertia > 0 && inertia <= 1)) {
        return FS_BAD_ARGUMENT(ctx, "inertia is %g, but must be above 0 and at most 1", inertia);
    }
    curves->inertia = inertia;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_curves_points(frailscan_context *ctx, const frailscan_curves *curves,
                                         int64_t *n_points, const int32_t **unit,
                                         const double **time, const double **value)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, curves);
    FS_GIVE(n_points, curves->n_points);
    FS_GIVE(unit, curves->unit);
    FS_GIVE(time, curves->time);
    FS_GIVE(value, curves->value);
    return FRAILSCAN_OK;
}
