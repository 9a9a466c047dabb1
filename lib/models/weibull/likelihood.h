/* The extreme-value likelihood of one side of a window, and upper bounds on it.
 *
 * Times, or their logarithms, are put on a scale y on which the null fit's cumulative hazard is
 * exp(y + level) and y has mean 0 when weighted by it. A side with d events whose y sum to Y, and
 * with a shape of a times the null's, gains
 *
 *     d log a + (a - 1) Y - d log(S(a) / d),    S(a) = sum of exp(a y + level)
 *
 * once its scale is profiled out. The likelihood ratio is the sum of the two sides' largest gains.
 *
 * S(a) is the integral of exp((a - 1) y) over the side's expected events. Gauss's quadrature never
 * overstates the integral of an exponential, and needs only moments, which add over units. So one
 * node, and then two, give ever tighter bounds on the gain. */
#ifndef FS_MODELS_WEIBULL_LIKELIHOOD_H
#define FS_MODELS_WEIBULL_LIKELIHOOD_H

#include <math.h>

#include "numeric/curve.h"

/* Of a set of individuals. */
typedef struct {
    double moments[4]; /* sums of expected events times y^0 to y^3 */
    double events, event_sum;
    double earliest, latest; /* y of an event */
} fs_weibull_sums;

#define FS_WEIBULL_NOBODY ((fs_weibull_sums){.earliest = INFINITY, .latest = -INFINITY})

static inline void fs_weibull_add(fs_weibull_sums *restrict self,
                                  const fs_weibull_sums *restrict more)
{
    for (int j = 0; j < 4; j++) {
        self->moments[j] += more->moments[j];
    }
    self->events += more->events;
    self->event_sum += more->event_sum;
    self->earliest = more->earliest < self->earliest ? more->earliest : self->earliest;
    self->latest = more->latest > self->latest ? more->latest : self->latest;
}

/* The others' sums, with everyone's `earliest` and `latest`. Moments that would be mostly rounding
 * are NaN, and so are the bounds from them. */
fs_weibull_sums fs_weibull_others(const fs_weibull_sums *everyone, const fs_weibull_sums *window);

/* Bounds on the gain, from loose and cheap to tight; infinite or NaN if there is none. The first,
 * which has no logarithm, holds only for the two sides' sum. The last also guesses the shape. */
double fs_weibull_quadratic_bound(const fs_weibull_sums *side);
double fs_weibull_quick_bound(const fs_weibull_sums *side);
fs_peak fs_weibull_tight_bound(const fs_weibull_sums *side);

/* A bound, from the quick or the tight one, on the log likelihood ratio of any set of individuals
 * between parameters of its own and the null fit's. */
double fs_weibull_own_ratio(const fs_weibull_sums *set, bool tightly);

typedef struct {
    int64_t n;
    const double *y;
    double level;
} fs_weibull_sample;

/* The relative shape and the gain of a side with two distinct event times. */
fs_peak fs_weibull_fit(const fs_weibull_sums *side, const fs_weibull_sample *members);

/* The y at which the side's cumulative hazard is 1, given its relative shape. */
double fs_weibull_location(const fs_weibull_sums *side, const fs_weibull_sample *members,
                           double shape);

/* Everyone's S(1 + x), for x near 0. */
frailscan_status fs_weibull_interpolate(frailscan_context *ctx, const fs_weibull_sample *everyone,
                                        fs_interpolant *total);

/* fs_weibull_fit for those outside a window, from the window's members alone. NaN if `total` does
 * not reach far enough, or too little of it is left. */
fs_peak fs_weibull_fit_others(const fs_weibull_sums *others, const fs_interpolant *total,
                              const fs_weibull_sample *window);

#endif
