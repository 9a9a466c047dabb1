/* A window's likelihood over its effect, with the variance and rho integrated out. */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_JUDGE_PROFILE_H
#define FS_MODELS_FRAILTY_CALIBRATED_JUDGE_PROFILE_H

#include "models/frailty/calibrated/fit/posterior.h"

typedef struct {
    fs_contrast contrast;
    int32_t count;
    struct {
        double log_weight; /* with the effect at its estimate; the weights add up to 1 */
        double u, v, variance;
    } points[FS_MOST_POINTS];
} fs_profile;

/* The window's model gives the posterior's other windows their own effects: left in the frailties,
 * other clusters would inflate their variance and hide this one. Weak ones are dropped from that
 * model first, until each has a log likelihood ratio of `threshold`. */
void fs_profile_window(const fs_posterior *posterior, int32_t window, double threshold,
                       fs_profile *profile);

double fs_profile_estimate(const fs_profile *self);

/* Against no effect. */
double fs_profile_log_bayes_factor(const fs_profile *self);

/* The log likelihood ratio of the estimates against `effect`. */
double fs_profile_log_ratio(const fs_profile *self, double effect);

/* The effect at which that ratio reaches `limit`, on the side of the estimate that `direction`, 1
 * or -1, gives. It may be infinite. */
double fs_profile_bound(const fs_profile *self, double limit, double direction);

#endif
