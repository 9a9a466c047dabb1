#include "data/covariates.h"

#include <math.h>
#include <string.h>

#include "base/check.h"
#include "numeric/dense.h"

/* A covariate is collinear if the earlier ones leave less than this share of its variance. */
static const double LEAST_OWN_VARIANCE = 1e-10;

frailscan_status fs_covariates_add(frailscan_context *ctx, fs_arena *arena, fs_covariates *self,
                                   const char *name, int64_t n, const double *values)
{
    FS_NEED(ctx, name);
    FS_NEED(ctx, values);
    FS_TRY(fs_check_count(ctx, "the number of covariates", self->count + 1, 1, FS_MAX_COVARIATES));
    for (int32_t j = 0; j < self->count; j++) {
        if (strcmp(self->names[j], name) == 0) {
            return FS_BAD_ARGUMENT(ctx, "there is already a covariate '%s'", name);
        }
    }
    FS_TRY(fs_check_finite(ctx, name, n, values));
    fs_covariates grown = {self->count + 1, FS_NEW(arena, const char *, self->count + 1),
                           FS_NEW(arena, const double *, self->count + 1)};
    FS_CHECK_ARENA(ctx, arena);
    for (int32_t j = 0; j < self->count; j++) {
        grown.names[j] = self->names[j];
        grown.values[j] = self->values[j];
    }
    grown.names[self->count] = fs_copy_text(arena, name);
    grown.values[self->count] = FS_COPY(arena, double, n, values);
    FS_CHECK_ARENA(ctx, arena);
    *self = grown;
    return FRAILSCAN_OK;
}

frailscan_status fs_covariates_copy(frailscan_context *ctx, fs_arena *arena,
                                    const fs_covariates *self, int64_t n, fs_covariates *copy)
{
    *copy = (fs_covariates){self->count, FS_NEW(arena, const char *, self->count),
                            FS_NEW(arena, const double *, self->count)};
    for (int32_t j = 0; j < self->count && !arena->failed; j++) {
        copy->names[j] = fs_copy_text(arena, self->names[j]);
        copy->values[j] = FS_COPY(arena, double, n, self->values[j]);
    }
    FS_CHECK_ARENA(ctx, arena);
    return FRAILSCAN_OK;
}

frailscan_status fs_covariates_get(frailscan_context *ctx, const fs_covariates *self, int64_t index,
                                   const char **name, const double **values)
{
    FS_TRY(fs_check_index(ctx, "covariate", index, self->count));
    FS_GIVE(name, self->names[index]);
    FS_GIVE(values, self->values[index]);
    return FRAILSCAN_OK;
}

static frailscan_status standardize_column(frailscan_context *ctx, fs_standardized *self, int32_t j,
                                           const double *values, int64_t n, const int32_t *rows,
                                           int32_t *redundant)
{
    double *z = self->z + j;
    int64_t stride = self->count;
    double sum = 0;
    for (int64_t i = 0; i < n; i++) {
        z[i * stride] = values[rows[i]];
        sum += z[i * stride];
    }
    double mean = sum / (double)n;
    double squares = 0;
    bool varies = false;
    for (int64_t i = 0; i < n; i++) {
        squares += (z[i * stride] - mean) * (z[i * stride] - mean);
        varies = varies || z[i * stride] != z[0];
    }
    double sd = sqrt(squares / (double)n);
    if (!varies || !(sd > 1e-14 * fabs(mean))) {
        *redundant = j;
        return FS_BAD_DATA(ctx, -1, "covariate '%s' is constant: leave it out", self->names[j]);
    }
    for (int64_t i = 0; i < n; i++) {
        z[i * stride] = (z[i * stride] - mean) / sd;
    }
    self->means[j] = mean;
    self->sds[j] = sd;
    return fs_poll(ctx);
}

/* A pivot of the correlation matrix is the root of the variance that earlier columns leave. */
static frailscan_status check_collinear(frailscan_context *ctx, const fs_standardized *self,
                                        int64_t n, double *correlation, int32_t *redundant)
{
    int32_t p = self->count;
    fs_dense_add_gram(p, n, self->z, 1 / (double)n, correlation);
    int32_t failed = fs_dense_factorize(p, correlation);
    for (int32_t j = 0; j < p; j++) {
        double pivot = correlation[j * p + j];
        if (j == failed || pivot * pivot < LEAST_OWN_VARIANCE) {
            *redundant = j;
            return FS_BAD_DATA(ctx, -1,
                               "covariate '%s' is collinear with those before it: leave it out",
                               self->names[j]);
        }
    }
    return FRAILSCAN_OK;
}

/* On refusing a covariate, it sets `redundant` to its index. */
static frailscan_status standardize(frailscan_context *ctx, fs_arena *arena,
                                    const fs_covariates *self, int64_t n, const int32_t *rows,
                                    fs_standardized *standardized, int32_t *redundant)
{
    int32_t p = self->count;
    *standardized = (fs_standardized){.count = p,
                                      .z = FS_NEW(arena, double, (n * p)),
                                      .names = self->names,
                                      .means = FS_NEW(arena, double, p),
                                      .sds = FS_NEW(arena, double, p)};
    double *correlation = FS_NEW(arena, double, (p * p));
    FS_CHECK_ARENA(ctx, arena);
    for (int32_t j = 0; j < p; j++) {
        FS_TRY(standardize_column(ctx, standardized, j, self->values[j], n, rows, redundant));
    }
    return p > 1 ? check_collinear(ctx, standardized, n, correlation, redundant) : FRAILSCAN_OK;
}

static void drop(fs_covariates *self, int32_t index)
{
    self->count--;
    for (int32_t j = index; j < self->count; j++) {
        self->names[j] = self->names[j + 1];
        self->values[j] = self->values[j + 1];
    }
}

frailscan_status fs_covariates_standardize(frailscan_context *ctx, fs_arena *arena,
                                           const fs_covariates *self, int64_t n,
                                           const int32_t *rows, bool may_drop,
                                           fs_standardized *standardized)
{
    fs_covariates kept = {self->count, FS_COPY(arena, const char *, self->count, self->names),
                          FS_COPY(arena, const double *, self->count, self->values)};
    FS_CHECK_ARENA(ctx, arena);
    for (;;) {
        fs_arena attempt = {0};
        int32_t redundant = -1;
        frailscan_status status =
            standardize(ctx, &attempt, &kept, n, rows, standardized, &redundant);
        if (redundant < 0 || !may_drop) {
            fs_arena_move(arena, &attempt);
            return status;
        }
        fs_arena_free(&attempt);
        fs_clear_error(ctx);
        drop(&kept, redundant);
    }
}
