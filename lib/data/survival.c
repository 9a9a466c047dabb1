#include "data/survival.h"

#include <inttypes.h>

#include "base/check.h"

static frailscan_status check_events(frailscan_context *ctx, int64_t n, const int32_t *event)
{
    for (int64_t i = 0; i < n; i++) {
        if (event[i] != 0 && event[i] != 1) {
            return FS_BAD_DATA(ctx, i,
                               "event[%" PRId64 "] is %d, but must be 1 for an event or 0 for "
                               "censoring",
                               i, event[i]);
        }
    }
    return FRAILSCAN_OK;
}

static frailscan_survival *copy_columns(fs_arena *arena, int64_t n, const int32_t *unit,
                                        const double *time, const int32_t *event)
{
    frailscan_survival columns = {.n = n,
                                  .unit = FS_COPY(arena, int32_t, n, unit),
                                  .time = FS_COPY(arena, double, n, time),
                                  .event = FS_COPY(arena, int32_t, n, event)};
    return FS_COPY(arena, frailscan_survival, 1, &columns);
}

frailscan_status frailscan_survival_new(frailscan_context *ctx, int64_t n, const int32_t *unit,
                                        const double *time, const int32_t *event,
                                        frailscan_survival **patients)
{
    FS_ENTER_NEW(ctx, patients);
    if (n == 0) {
        return FS_BAD_DATA(ctx, -1, "there are no individuals");
    }
    FS_NEED(ctx, unit);
    FS_NEED(ctx, time);
    FS_NEED(ctx, event);
    FS_TRY(fs_check_count(ctx, "n", n, 1, FS_MAX_COUNT));
    FS_TRY(fs_check_units(ctx, "unit", n, unit, FS_MAX_COUNT));
    FS_TRY(fs_check_not_negative(ctx, "time", n, time));
    FS_TRY(check_events(ctx, n, event));
    fs_arena arena = {0};
    frailscan_survival *self = copy_columns(&arena, n, unit, time, event);
    if (arena.failed) {
        fs_arena_free(&arena);
        return FS_NO_MEMORY(ctx);
    }
    self->arena = arena;
    *patients = self;
    return FRAILSCAN_OK;
}

void frailscan_survival_free(frailscan_survival *patients)
{
    if (patients != NULL) {
        fs_arena_free(&patients->arena);
    }
}

frailscan_status fs_survival_copy(frailscan_context *ctx, fs_arena *arena,
                                  const frailscan_survival *self, const frailscan_survival **copy)
{
    frailscan_survival *made = copy_columns(arena, self->n, self->unit, self->time, self->event);
    FS_CHECK_ARENA(ctx, arena);
    made->dates = fs_dates_copy(arena, self->dates, self->n);
    made->stratum_names = fs_copy_stratum_names(arena, self->stratum_names, self->n_strata);
    made->rows = fs_left_out_copy(arena, self->rows);
    made->horizon = self->horizon;
    made->n_rows_read = self->n_rows_read;
    made->n_rows_used = self->n_rows_used;
    made->entry = self->entry != NULL ? FS_COPY(arena, double, self->n, self->entry) : NULL;
    made->stratum = self->stratum != NULL ? FS_COPY(arena, int32_t, self->n, self->stratum) : NULL;
    made->n_strata = self->n_strata;
    made->competes =
        self->competes != NULL ? FS_COPY(arena, int32_t, self->n, self->competes) : NULL;
    made->population = fs_population_copy(arena, self->population, self->n);
    FS_CHECK_ARENA(ctx, arena);
    *copy = made;
    return fs_covariates_copy(ctx, arena, &self->covariates, self->n, &made->covariates);
}

frailscan_status frailscan_survival_add_covariate(frailscan_context *ctx,
                                                  frailscan_survival *patients, const char *name,
                                                  int64_t n, const double *values)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, patients);
    FS_TRY(fs_check_count(ctx, "the covariate's length", n, patients->n, patients->n));
    fs_arena arena = {0};
    frailscan_status status =
        fs_covariates_add(ctx, &arena, &patients->covariates, name, n, values);
    if (status == FRAILSCAN_OK) {
        fs_arena_move(&patients->arena, &arena);
    }
    fs_arena_free(&arena);
    return status;
}

frailscan_status frailscan_survival_shift_times(frailscan_context *ctx,
                                                frailscan_survival *patients, double shift)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, patients);
    FS_TRY(fs_check_range(ctx, "the shift of times", shift, 0, 1e100));
    for (int64_t i = 0; i < patients->n; i++) {
        patients->time[i] += shift;
        if (patients->entry != NULL && patients->entry[i] > 0) {
            patients->entry[i] += shift;
        }
    }
    return FRAILSCAN_OK;
}

frailscan_status frailscan_survival_censor_at(frailscan_context *ctx, frailscan_survival *patients,
                                              double horizon)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, patients);
    if (!(horizon > 0 && horizon <= 1e100)) {
        return FS_BAD_ARGUMENT(ctx, "horizon is %g, but must be finite and above 0", horizon);
    }
    if (patients->horizon == 0 || horizon < patients->horizon) {
        patients->horizon = horizon;
    }
    for (int64_t i = 0; i < patients->n; i++) {
        if (patients->time[i] > horizon) {
            patients->time[i] = horizon;
            patients->event[i] = 0;
            if (patients->competes != NULL) {
                patients->competes[i] = 0;
            }
        }
        if (patients->entry != NULL && patients->entry[i] > horizon) {
            patients->entry[i] = horizon;
        }
    }
    return FRAILSCAN_OK;
}

frailscan_status frailscan_survival_individuals(frailscan_context *ctx,
                                                const frailscan_survival *patients, int64_t *n,
                                                const int32_t **unit, const double **time,
                                                const int32_t **event)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, patients);
    FS_GIVE(n, patients->n);
    FS_GIVE(unit, patients->unit);
    FS_GIVE(time, patients->time);
    FS_GIVE(event, patients->event);
    return FRAILSCAN_OK;
}

int64_t frailscan_survival_covariate_count(const frailscan_survival *patients)
{
    return patients != NULL ? patients->covariates.count : 0;
}

frailscan_status frailscan_survival_covariate(frailscan_context *ctx,
                                              const frailscan_survival *patients, int64_t index,
                                              const char **name, const double **values)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, patients);
    return fs_covariates_get(ctx, &patients->covariates, index, name, values);
}
