/* The inside of an areal data set. */
#ifndef FS_DATA_AREAL_H
#define FS_DATA_AREAL_H

#include "data/breakdown.h"
#include "data/components.h"
#include "data/left_out.h"
#include "frailscan/counts.h"

/* A functional covariate is kept as its principal components, which are all that a scan needs. */
struct frailscan_areal {
    fs_arena arena;
    int32_t n_units;
    double *outcome;
    double *population; /* or NULL */
    fs_covariates covariates;
    int32_t n_curves;
    fs_components *curves;

    double *people; /* or NULL: the mean population, if `population` is standardised exposure */
    bool has_strata;
    frailscan_trend trend;
    const fs_breakdown *breakdown; /* or NULL */
    fs_left_out rows;              /* if they were tabulated */

    /* Only where the units stand for a breakdown's sites. */
    fs_margins margins;
    fs_covariates nuisance; /* fitted with the covariates, and not reported */
};

/* The copy goes with the arena. */
frailscan_status fs_areal_copy(frailscan_context *ctx, fs_arena *arena, const frailscan_areal *self,
                               const frailscan_areal **copy);

/* Data with `n` values, of which a unit may have any number. Its outcome is their mean. */
frailscan_status fs_areal_of_values(frailscan_context *ctx, int32_t n_units, int32_t n,
                                    const int32_t *unit, const double *values,
                                    frailscan_areal **areal);

static inline bool fs_areal_has_values(const frailscan_areal *self)
{
    return self != NULL && self->breakdown != NULL && self->breakdown->is_of_values;
}

/* A handle of its own, for the caller to free. */
frailscan_status fs_areal_clone(frailscan_context *ctx, const frailscan_areal *self,
                                frailscan_areal **clone);

/* The scalar covariates, and every component that a fit may take. */
int32_t fs_areal_column_count(const frailscan_areal *self);

#endif
