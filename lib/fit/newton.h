/* Newton's method for a concave log likelihood. */
#ifndef FS_FIT_NEWTON_H
#define FS_FIT_NEWTON_H

#include <math.h>

#include "base/arena.h"

/* A log likelihood at one point. Only the lower triangle of the information is used. */
typedef struct {
    double value;
    double *score, *information;
} fs_expansion;

/* Adds to `at`, which starts at 0. A value that is not finite makes the search step back. */
typedef frailscan_status (*fs_likelihood)(frailscan_context *ctx, void *data,
                                          const double *parameters, fs_expansion *at);

/* If the likelihood levels off as a parameter runs to infinity, the fit converges on a large
 * estimate with a huge standard error. */
typedef struct {
    int32_t count;
    double *estimates, *sds;
    bool converged;
} fs_estimates;

/* All 0. Check the arena afterwards. */
fs_estimates fs_estimates_new(fs_arena *arena, int32_t count);

/* Climbs from fit->estimates. Finding no maximum is not an error: see fit->converged. */
frailscan_status fs_newton(frailscan_context *ctx, fs_arena *arena, fs_likelihood likelihood,
                           void *data, fs_estimates *fit);

#define FS_NORMAL_975 1.959963984540054

/* Where covariates all but separate the events, a fit can come to rest far out on a flat
 * likelihood. The 95% interval of its ratio then runs past 100,000, or past the inverse. */
static inline bool fs_is_estimable(double log_ratio, double sd)
{
    return fabs(log_ratio) + FS_NORMAL_975 * sd < log(1e5);
}

#endif
