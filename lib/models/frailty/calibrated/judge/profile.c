#include "models/frailty/calibrated/judge/profile.h"

#include <math.h>

#include "models/frailty/calibrated/judge/prior.h"

/* A bound is sought this far from the estimate, or as far as no effect. Beyond that it is infinite.
 */
static const double FARTHEST_BOUND = 32;
enum { BISECTIONS = 36 };

/* The one of `others` with the least ratio below the threshold, or -1. For this the correction for
 * skewness is taken to be the same at every point. */
static int32_t weakest(const fs_posterior *posterior, int32_t window, int32_t others,
                       double threshold)
{
    int32_t all = others | 1 << window;
    int32_t found = -1;
    for (int32_t w = 0; w < posterior->n_windows; w++) {
        if (others >> w & 1) {
            double ratio = posterior->log_total[all] - posterior->log_total[all ^ (1 << w)] +
                           fs_contrast_beyond_quadratic(&posterior->contrasts[w]);
            found = ratio < threshold ? w : found;
            threshold = fmin(threshold, ratio);
        }
    }
    return found;
}

void fs_profile_window(const fs_posterior *posterior, int32_t window, double threshold,
                       fs_profile *profile)
{
    int32_t others = ((1 << posterior->n_windows) - 1) ^ (1 << window);
    for (int32_t w; (w = weakest(posterior, window, others, threshold)) >= 0;) {
        others ^= 1 << w;
    }
    int32_t all = others | 1 << window;
    profile->contrast = posterior->contrasts[window];
    profile->count = posterior->count;
    for (int32_t i = 0; i < posterior->count; i++) {
        profile->points[i].log_weight =
            posterior->points[i].log_mass[all] - posterior->log_total[all];
        profile->points[i].variance = posterior->points[i].variance;
        fs_point_condition(&posterior->points[i], window, others, &profile->points[i].u,
                           &profile->points[i].v);
    }
}

double fs_profile_estimate(const fs_profile *self)
{
    double mean = 0;
    for (int32_t i = 0; i < self->count; i++) {
        mean += exp(self->points[i].log_weight) *
                fs_contrast_estimate(&self->contrast, self->points[i].u, self->points[i].v);
    }
    return mean;
}

/* Minus the log of the posterior mean of exp(-losses). */
static double mean_loss(const fs_profile *self, const double *losses)
{
    double top = -INFINITY;
    for (int32_t i = 0; i < self->count; i++) {
        top = fmax(top, self->points[i].log_weight - losses[i]);
    }
    double sum = 0;
    for (int32_t i = 0; i < self->count; i++) {
        sum += exp(self->points[i].log_weight - losses[i] - top);
    }
    return -top - log(sum);
}

double fs_profile_log_bayes_factor(const fs_profile *self)
{
    double with[FS_MOST_POINTS];
    for (int32_t i = 0; i < self->count; i++) {
        double u = self->points[i].u;
        double v = self->points[i].v;
        with[i] = fs_effect_prior_cost(&self->contrast, u, v, self->points[i].variance);
    }
    return fs_profile_log_ratio(self, 0) - mean_loss(self, with);
}

double fs_profile_log_ratio(const fs_profile *self, double effect)
{
    double shortfalls[FS_MOST_POINTS];
    for (int32_t i = 0; i < self->count; i++) {
        shortfalls[i] =
            fs_contrast_shortfall(&self->contrast, self->points[i].u, self->points[i].v, effect);
    }
    return fmax(mean_loss(self, shortfalls), 0);
}

double fs_profile_bound(const fs_profile *self, double limit, double direction)
{
    double estimate = fs_profile_estimate(self);
    double within = 0;
    double beyond = fmax(FARTHEST_BOUND, -direction * estimate);
    if (!(fs_profile_log_ratio(self, estimate + direction * beyond) > limit)) {
        return direction * INFINITY;
    }
    for (int32_t i = 0; i < BISECTIONS; i++) {
        double middle = (within + beyond) / 2;
        if (fs_profile_log_ratio(self, estimate + direction * middle) > limit) {
            beyond = middle;
        } else {
            within = middle;
        }
    }
    return estimate + direction * within;
}
