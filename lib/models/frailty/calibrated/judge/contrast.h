/* The likelihood of one window's effect at one variance and rho, with the skewness that the working
 * model leaves out. Without it a few early deaths would be overrated, and long survival underrated.
 */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_JUDGE_CONTRAST_H
#define FS_MODELS_FRAILTY_CALIBRATED_JUDGE_CONTRAST_H

#include "models/frailty/calibrated/fit/working_model.h"

/* Were there no frailties, the log likelihood of the difference d between the window and the rest
 * would be score * d - weight * (exp(skewness * d) - 1 - skewness * d) / skewness^2. That has its
 * first three derivatives, and is exact for a small window of Poisson counts. */
typedef struct {
    double score, weight, skewness;
    double mode;
} fs_contrast;

/* Its weight is 0 if either side has no information. */
fs_contrast fs_contrast_of(const fs_working_model *model, int32_t window, int32_t lane);

/* How far its top lies above that of its quadratic. */
double fs_contrast_beyond_quadratic(const fs_contrast *self);

/* The frailties add a normal error to d, which the working model's score `u` and information `v`
 * for the window imply. These give the effect's estimate, and how far the log likelihood of another
 * `effect` lies below that of the estimate. */
double fs_contrast_estimate(const fs_contrast *self, double u, double v);
double fs_contrast_shortfall(const fs_contrast *self, double u, double v, double effect);

#endif
