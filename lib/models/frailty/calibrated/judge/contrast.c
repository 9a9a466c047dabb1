#include "models/frailty/calibrated/judge/contrast.h"

#include <math.h>

enum { MOST_STEPS = 100 };

/* Less is as good as a quadratic, and 0 cannot be divided by. */
static const double LEAST_SKEWNESS = 1e-4;

/* A side with no events has no mode. It is given this share of those that were fitted. */
static const double LEAST_RATIO = 1e-4;

fs_contrast fs_contrast_of(const fs_working_model *model, int32_t window, int32_t lane)
{
    const fs_effect *inside = &model->windows[window];
    const fs_effect *all = model->effects;
    double share = inside->weight.lane[lane] / all->weight.lane[lane];
    double rest = 1 - share;
    if (!(share > 0 && rest > 1e-12)) {
        return (fs_contrast){0};
    }
    /* With the map's level free, d moves the inside by `rest` and the outside by -`share`. */
    double skew = inside->skew.lane[lane];
    double weight = inside->weight.lane[lane] * rest;
    double skewness =
        (skew * rest * rest * rest - (all->skew.lane[lane] - skew) * share * share * share) /
        weight;
    skewness = fabs(skewness) > LEAST_SKEWNESS ? skewness : LEAST_SKEWNESS;
    double score = inside->score.lane[lane] - share * all->score.lane[lane];
    double change = fmax(skewness * score / weight, LEAST_RATIO - 1);
    return (fs_contrast){change * weight / skewness, weight, skewness, log1p(change) / skewness};
}

static double log_likelihood(const fs_contrast *self, double d)
{
    double x = self->skewness * d;
    return self->score * d - self->weight * (expm1(x) - x) / (self->skewness * self->skewness);
}

double fs_contrast_beyond_quadratic(const fs_contrast *self)
{
    return self->weight > 0
               ? log_likelihood(self, self->mode) - self->score * self->score / (2 * self->weight)
               : 0;
}

/* Where d would lie on average with no effect. */
static double center(const fs_contrast *self, double u, double v)
{
    return self->score / self->weight - u / v;
}

double fs_contrast_estimate(const fs_contrast *self, double u, double v)
{
    return self->weight > 0 && v > 0 ? self->mode - center(self, u, v) : 0;
}

/* Newton's method finds the best d, which lies between its normal's mean and its own mode. */
double fs_contrast_shortfall(const fs_contrast *self, double u, double v, double effect)
{
    if (!(self->weight > 0 && v > 0)) {
        return 0;
    }
    double mean = center(self, u, v) + effect;
    double variance = fmax(1 / v - 1 / self->weight, 0);
    double d = fmax(fmin(mean, self->mode), fmin(0, fmax(mean, self->mode)));
    double slope = 0;
    double step = INFINITY;
    for (int32_t i = 0; i < MOST_STEPS && fabs(step) > 1e-6; i++) {
        double growth = expm1(self->skewness * d);
        double curvature = self->weight * (1 + growth);
        slope = self->score - self->weight * growth / self->skewness;
        step = (mean - d + variance * slope) / (1 + variance * curvature);
        step = fmax(-2, fmin(step, 2));
        d += step;
        slope -= curvature * step;
    }
    return fmax(log_likelihood(self, self->mode) - log_likelihood(self, d), 0) +
           variance * slope * slope / 2;
}
