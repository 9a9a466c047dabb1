#include "data/areal.h"

#include <string.h>

#include "base/check.h"

static frailscan_status check_counts(frailscan_context *ctx, int64_t n_units, const double *cases,
                                     const double *population)
{
    FS_TRY(fs_check_not_negative(ctx, "cases", n_units, cases));
    FS_TRY(fs_check_not_negative(ctx, "population", n_units, population));
    for (int64_t k = 0; k < n_units; k++) {
        if (cases[k] > 0 && population[k] == 0) {
            return FS_BAD_DATA(ctx, k,
                               "unit %lld has %g cases but no population; give it its population, "
                               "or merge it with a neighbour",
                               (long long)k, cases[k]);
        }
    }
    return FRAILSCAN_OK;
}

/* NULL if the arena fails. */
static frailscan_areal *copy_outcomes(fs_arena *arena, int64_t n_units, const double *outcome,
                                      const double *population)
{
    frailscan_areal areal = {
        .n_units = (int32_t)n_units,
        .outcome = FS_COPY(arena, double, n_units, outcome),
        .population = population != NULL ? FS_COPY(arena, double, n_units, population) : NULL};
    frailscan_areal *self = FS_COPY(arena, frailscan_areal, 1, &areal);
    return arena->failed ? NULL : self;
}

frailscan_status frailscan_areal_new(frailscan_context *ctx, int64_t n_units, const double *outcome,
                                     const double *population, frailscan_areal **areal)
{
    FS_ENTER_NEW(ctx, areal);
    FS_TRY(fs_check_count(ctx, "n_units", n_units, 2, FS_MAX_COUNT));
    FS_NEED(ctx, outcome);
    FS_TRY(population != NULL ? check_counts(ctx, n_units, outcome, population)
                              : fs_check_finite(ctx, "outcome", n_units, outcome));
    fs_arena arena = {0};
    *areal = copy_outcomes(&arena, n_units, outcome, population);
    if (*areal == NULL) {
        fs_arena_free(&arena);
        return FS_NO_MEMORY(ctx);
    }
    (*areal)->arena = arena;
    return FRAILSCAN_OK;
}

void frailscan_areal_free(frailscan_areal *areal)
{
    if (areal != NULL) {
        fs_arena_free(&areal->arena);
    }
}

frailscan_status fs_areal_copy(frailscan_context *ctx, fs_arena *arena, const frailscan_areal *self,
                               const frailscan_areal **copy)
{
    fs_components *curves = FS_NEW(arena, fs_components, self->n_curves);
    frailscan_areal *twin = copy_outcomes(arena, self->n_units, self->outcome, self->population);
    if (twin == NULL) {
        return FS_NO_MEMORY(ctx);
    }
    twin->people =
        self->people != NULL ? FS_COPY(arena, double, self->n_units, self->people) : NULL;
    twin->has_strata = self->has_strata;
    twin->rows = fs_left_out_copy(arena, self->rows);
    twin->trend = self->trend;
    twin->breakdown = fs_breakdown_copy(arena, self->breakdown);
    FS_CHECK_ARENA(ctx, arena);
    FS_TRY(fs_covariates_copy(ctx, arena, &self->covariates, self->n_units, &twin->covariates));
    for (int32_t c = 0; c < self->n_curves; c++) {
        FS_TRY(fs_components_copy(ctx, arena, &self->curves[c], self->n_units, &curves[c]));
    }
    twin->n_curves = self->n_curves;
    twin->curves = curves;
    *copy = twin;
    return FRAILSCAN_OK;
}

frailscan_status fs_areal_clone(frailscan_context *ctx, const frailscan_areal *self,
                                frailscan_areal **clone)
{
    fs_arena arena = {0};
    const frailscan_areal *copy = NULL;
    frailscan_status status = fs_areal_copy(ctx, &arena, self, &copy);
    if (status == FRAILSCAN_OK) {
        *clone = (frailscan_areal *)copy;
        fs_arena_move(&(*clone)->arena, &arena);
    }
    fs_arena_free(&arena);
    return status;
}

int32_t fs_areal_column_count(const frailscan_areal *self)
{
    int32_t count = self->covariates.count;
    for (int32_t c = 0; c < self->n_curves; c++) {
        count += self->curves[c].scores.count;
    }
    return count;
}

/* Covariates and components share the result's table of coefficients, so names must not clash. */
static frailscan_status check_new_column(frailscan_context *ctx, const frailscan_areal *self,
                                         const char *name)
{
    for (int32_t c = -1; c < self->n_curves; c++) {
        const fs_covariates *columns = c < 0 ? &self->covariates : &self->curves[c].scores;
        for (int32_t j = 0; j < columns->count; j++) {
            if (strcmp(columns->names[j], name) == 0) {
                return FS_BAD_ARGUMENT(ctx, "there is already a covariate '%s'", name);
            }
        }
    }
    return fs_check_count(ctx, "the number of covariates", fs_areal_column_count(self) + 1, 1,
                          FS_MAX_COVARIATES);
}

/* Keeps what a setter built in `arena` if it succeeded. */
static frailscan_status settle(frailscan_status status, frailscan_areal *self, fs_arena *arena)
{
    if (status == FRAILSCAN_OK) {
        fs_arena_move(&self->arena, arena);
    }
    fs_arena_free(arena);
    return status;
}

frailscan_status frailscan_areal_add_covariate(frailscan_context *ctx, frailscan_areal *areal,
                                               const char *name, int64_t n_units,
                                               const double *values)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, areal);
    FS_NEED(ctx, name);
    FS_NEED(ctx, values);
    if (n_units != areal->n_units) {
        return FS_BAD_ARGUMENT(ctx, "covariate '%s' has %lld values, but the data have %d units",
                               name, (long long)n_units, areal->n_units);
    }
    FS_TRY(check_new_column(ctx, areal, name));
    fs_arena arena = {0};
    return settle(fs_covariates_add(ctx, &arena, &areal->covariates, name, n_units, values), areal,
                  &arena);
}

static frailscan_status append_components(frailscan_context *ctx, fs_arena *arena,
                                          frailscan_areal *self, const char *name,
                                          const frailscan_curves *curves)
{
    fs_components *all = FS_NEW(arena, fs_components, self->n_curves + 1);
    FS_CHECK_ARENA(ctx, arena);
    fs_components *added = &all[self->n_curves];
    FS_TRY(fs_components_new(ctx, arena, name, curves, added));
    for (int32_t j = 0; j < added->scores.count; j++) {
        FS_TRY(check_new_column(ctx, self, added->scores.names[j]));
    }
    for (int32_t c = 0; c < self->n_curves; c++) {
        all[c] = self->curves[c];
    }
    self->curves = all;
    self->n_curves++;
    return FRAILSCAN_OK;
}

frailscan_status frailscan_areal_add_curves(frailscan_context *ctx, frailscan_areal *areal,
                                            const char *name, const frailscan_curves *curves)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, areal);
    FS_NEED(ctx, name);
    FS_NEED(ctx, curves);
    if (curves->n_units != areal->n_units) {
        return FS_BAD_ARGUMENT(ctx, "%s has curves for %d units, but the data have %d units", name,
                               curves->n_units, areal->n_units);
    }
    fs_arena arena = {0};
    return settle(append_components(ctx, &arena, areal, name, curves), areal, &arena);
}

frailscan_status frailscan_areal_outcomes(frailscan_context *ctx, const frailscan_areal *areal,
                                          int64_t *n_units, const double **outcome,
                                          const double **population)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, areal);
    FS_GIVE(n_units, areal->n_units);
    FS_GIVE(outcome, areal->outcome);
    FS_GIVE(population, areal->people != NULL ? areal->people : areal->population);
    return FRAILSCAN_OK;
}

int64_t frailscan_areal_covariate_count(const frailscan_areal *areal)
{
    return areal != NULL ? areal->covariates.count : 0;
}

frailscan_status frailscan_areal_covariate(frailscan_context *ctx, const frailscan_areal *areal,
                                           int64_t index, const char **name, const double **values)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, areal);
    return fs_covariates_get(ctx, &areal->covariates, index, name, values);
}
