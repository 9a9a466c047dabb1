/* The gamma likelihood of one side of a window, and upper bounds on it.
 *
 * Times are put on a scale x = exp(u) on which the null fit is the standard gamma of shape a. If a
 * side with d events has its rate multiplied by exp(s), the slope of its log likelihood is
 * a d - F(s). The exposure F adds up x for the events, and the hazard of log x for the censored.
 *
 * Were F(s) = F(0) exp(k s), the largest gain would be Poisson's for a d against F(0), over k. In
 * fact log F has a slope that is a mean of 1 for the events, and of the mean residual life m for
 * the censored, which lies between 1 and a. So does the residual life's variance v, and dm / ds is
 * m - v. That gives a least slope k, and with it a bound. */
#ifndef FS_MODELS_GENERALIZED_LIKELIHOOD_H
#define FS_MODELS_GENERALIZED_LIKELIHOOD_H

#include "numeric/gamma.h"

/* Of a set of individuals. */
typedef struct {
    double events;
    double event_x;
    double exposure, growth; /* F(0) and F'(0) */
    double log_tail;         /* the censored individuals' log likelihood under the null */
} fs_generalized_sums;

/* self + sign * more */
static inline fs_generalized_sums fs_generalized_add(fs_generalized_sums self, double sign,
                                                     fs_generalized_sums more)
{
    return (fs_generalized_sums){
        self.events + sign * more.events, self.event_x + sign * more.event_x,
        self.exposure + sign * more.exposure, self.growth + sign * more.growth,
        self.log_tail + sign * more.log_tail};
}

typedef struct {
    fs_gamma_table table;
    double least_slope;   /* of log F, anywhere */
    double largest_bend;  /* of its second derivative, in size */
    fs_interpolant total; /* everyone's log_tail, as a function of s */
} fs_generalized_likelihood;

/* The u of a side's censored individuals. */
typedef struct {
    int64_t n;
    const double *u;
} fs_censored;

frailscan_status fs_generalized_likelihood_new(frailscan_context *ctx, fs_arena *arena,
                                               double shape, fs_censored everyone,
                                               fs_generalized_likelihood *self);

/* Bounds on the largest gain; the first has no logarithm. */
double fs_generalized_quadratic_bound(const fs_generalized_likelihood *self,
                                      const fs_generalized_sums *side);
double fs_generalized_bound(const fs_generalized_likelihood *self, const fs_generalized_sums *side);

/* The best s and its gain. With no event s is minus infinity; with events but no time at risk the
 * gain is NaN. */
fs_peak fs_generalized_fit(const fs_generalized_likelihood *self, const fs_generalized_sums *side,
                           fs_censored members);

/* The same for those outside a window, from the window's members alone. NaN if `total` does not
 * reach far enough, or too little of it is left. */
fs_peak fs_generalized_fit_others(const fs_generalized_likelihood *self,
                                  const fs_generalized_sums *others, fs_censored window);

#endif
