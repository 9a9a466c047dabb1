/* Poisson and logistic regression, by Newton's method. */
#ifndef FS_FIT_GLM_H
#define FS_FIT_GLM_H

#include "fit/regressors.h"

typedef enum { FS_POISSON, FS_BERNOULLI } fs_glm_family;

typedef enum { FS_GLM_CONVERGED, FS_GLM_SEPARATED, FS_GLM_STALLED } fs_glm_outcome;

/* A regression with its workspace, for one thread. Arrays are by row. */
typedef struct {
    fs_glm_family family;
    int32_t n, count;
    const double *x;
    const double *population;
    const double *cases;

    double *coefficients;
    double *predictor; /* x times the coefficients */
    double *risk;      /* the rate or the probability */
    double *factor;    /* of the information */
    double *step;      /* the last one, of the coefficients */
    double *change, *weighted;
} fs_glm;

/* Check the arena afterwards. */
fs_glm fs_glm_new(fs_arena *arena, fs_glm_family family, const fs_regressors *regressors,
                  const double *population, const double *cases);

/* Climbs from the coefficients that it finds. If the data separate, the risks are left close to
 * their limits. */
fs_glm_outcome fs_glm_maximize(fs_glm *self);

/* Up to a term that does not depend on the covariates. */
double fs_glm_log_likelihood(const fs_glm *self);

/* Fits from scratch, and refuses data that separate. There must be cases, and controls. */
frailscan_status fs_glm_fit(frailscan_context *ctx, fs_glm *self, const char *const *names);

#endif
