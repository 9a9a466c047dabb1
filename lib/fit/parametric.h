/* Parametric regressions of censored times. */
#ifndef FS_FIT_PARAMETRIC_H
#define FS_FIT_PARAMETRIC_H

#include "data/cohort.h"
#include "fit/newton.h"

/* The model says that exp(u) has a standard gamma distribution, where
 *
 *     u = slope * y + level + coefficients' z
 *
 * and y is the time or its logarithm. With shape 1, exp(u) is the cumulative hazard. */
typedef struct {
    fs_estimates coefficients; /* of the standardised covariates */
    double slope, level;
    double *u; /* by individual */
} fs_parametric;

/* Time to the given power is gamma with the given shape; 1 and 1 is the exponential model. A time
 * of 0 has a u of minus infinity. */
frailscan_status fs_gamma_fit(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                              double shape, double power, fs_parametric *fit);

/* Shape 1 with a free slope: Weibull's model if y is the logarithm, else the log-Weibull. There
 * must be two distinct event times, and for the logarithm no time of 0. */
frailscan_status fs_extreme_value_fit(frailscan_context *ctx, fs_arena *arena,
                                      const fs_cohort *cohort, bool takes_logarithm,
                                      fs_parametric *fit);

#endif
