/* The named covariates of a data set. */
#ifndef FS_DATA_COVARIATES_H
#define FS_DATA_COVARIATES_H

#include "base/arena.h"

enum { FS_MAX_COVARIATES = 1000 };

typedef struct {
    int32_t count;
    const char **names;
    const double **values;
} fs_covariates;

/* Copies a column of `n` values into `arena` and appends it. On failure `self` is as it was, though
 * the arena may be marked: pass one of your own, and move it into the handle on success. */
frailscan_status fs_covariates_add(frailscan_context *ctx, fs_arena *arena, fs_covariates *self,
                                   const char *name, int64_t n, const double *values);

frailscan_status fs_covariates_copy(frailscan_context *ctx, fs_arena *arena,
                                    const fs_covariates *self, int64_t n, fs_covariates *copy);

/* Serves the public getters. */
frailscan_status fs_covariates_get(frailscan_context *ctx, const fs_covariates *self, int64_t index,
                                   const char **name, const double **values);

/* Covariates ready for a fit: each column has mean 0 and variance 1. */
typedef struct {
    int32_t count;
    double *z; /* a row of `count` for each row chosen */
    const char **names;
    double *means, *sds; /* divide a coefficient by its sd to get back to the caller's scale */
} fs_standardized;

/* Takes rows[0] to rows[n - 1]. Refuses, by name, a covariate that is constant on them or a linear
 * combination of earlier ones; or, if `may_drop`, leaves it out. A scan after the first may drop,
 * since a covariate that varied only within a removed cluster has nothing left to adjust for. */
frailscan_status fs_covariates_standardize(frailscan_context *ctx, fs_arena *arena,
                                           const fs_covariates *self, int64_t n,
                                           const int32_t *rows, bool may_drop,
                                           fs_standardized *standardized);

#endif
