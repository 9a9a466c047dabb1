/* The Bernoulli scan's log likelihood ratio, and bounds on it.
 *
 * Each side of a window gets its own intercept, with the null fit as an offset, and the ratio is
 * the sum of the two sides' gains. Let a side have u more cases than expected, with variance v, and
 * let r = |u| / v. The variance changes by at most a factor e^|t| when the log odds move by t, so
 *
 *     gain >= (u^2 / v) / (2 + 2r / 3),   and   gain <= (u^2 / v) (1 + r) / 2  if r <= 1.
 *
 * The gain is also at most Pearson's chi-squared for any way of spreading u over the side, which
 * gives gain <= (u^2 / v) * steepness for every r. */
#ifndef FS_MODELS_AREAL_BERNOULLI_RATIO_H
#define FS_MODELS_AREAL_BERNOULLI_RATIO_H

#include "scan/screen.h"

/* One data set. The units' sizes are the job's. */
typedef struct {
    double *cases, *risk; /* by unit */
    double total_cases, total_population, total_variance;
    double steepness; /* the largest ratio of two units' risks, or of their complements */
} fs_bernoulli_lane;

/* For equal risks, where the ratio has a closed form (Kulldorff 1997). */
void fs_bernoulli_confirm(const fs_job *job, const fs_bernoulli_lane *lane, const fs_chain *chain,
                          int32_t reach, fs_leader *leader);

/* For unequal risks. `scratch` has room for two numbers a unit. */
void fs_bernoulli_confirm_adjusted(const fs_job *job, const fs_bernoulli_lane *lane,
                                   double *scratch, const fs_chain *chain, int32_t reach,
                                   fs_leader *leader);

/* All lanes, in fixed point. */
typedef struct {
    fs_terms excess, variance;
    float steepness[FS_LANES];
} fs_bernoulli_terms;

/* A method's `screen`, by the upper bounds. */
typedef void fs_bernoulli_screen_fn(const fs_bernoulli_terms *terms, frailscan_direction direction,
                                    const fs_chain *chain, const double floor[FS_LANES],
                                    int32_t reach[FS_LANES]);
FS_DECLARE_KERNEL(fs_bernoulli_screen_fn, fs_bernoulli_screen);

#endif
