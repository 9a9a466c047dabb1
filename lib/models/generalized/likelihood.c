#include "models/generalized/likelihood.h"

#include <math.h>

/* The shifts that the table should allow for. */
static const double TABLE_MARGIN = 2;

/* Below this share of the whole, a difference from the whole is too rough for the statistic. */
static const double LEAST_FOR_FIT = 0.02;

typedef struct {
    const fs_generalized_likelihood *likelihood;
    const fs_generalized_sums *side;
    fs_censored censored;
    bool is_others; /* the side is everyone but `censored` */
} exact_side;

static fs_point log_tails(const void *data, double s)
{
    const exact_side *self = data;
    const fs_censored *censored = &self->censored;
    fs_point sum = fs_gamma_table_sum(&self->likelihood->table, censored->n, censored->u, s);
    if (!self->is_others) {
        return sum;
    }
    return fs_point_add(fs_interpolant_at(&self->likelihood->total, s), -1, sum);
}

frailscan_status fs_generalized_likelihood_new(frailscan_context *ctx, fs_arena *arena,
                                               double shape, fs_censored everyone,
                                               fs_generalized_likelihood *self)
{
    double lowest = 0;
    double highest = 0;
    for (int64_t i = 0; i < everyone.n; i++) {
        lowest = fmin(lowest, everyone.u[i]);
        highest = fmax(highest, everyone.u[i]);
    }
    self->table = fs_gamma_table_new(arena, fs_gamma_new(shape), lowest - TABLE_MARGIN,
                                     highest + TABLE_MARGIN);
    FS_CHECK_ARENA(ctx, arena);
    double spread = everyone.n > 0 ? fabs(shape - 1) : 0;
    self->least_slope = everyone.n > 0 ? fmin(shape, 1) : 1;
    self->largest_bend = spread + spread * spread / 4; /* the mean of dm / ds, plus m's variance */
    exact_side all = {.likelihood = self, .censored = everyone};
    return fs_interpolant_fit(ctx, log_tails, &all, 0.5 / sqrt(fmax(shape, 1)), &self->total);
}

/* Of log F between 0 and the best s, as seen from 0, given |log(a d / F(0))| or more. */
static double least_slope(const fs_generalized_likelihood *self, const fs_generalized_sums *side,
                          double distance)
{
    double slope = side->growth / side->exposure;
    double bend = self->largest_bend;
    /* The parabola that bends away fastest has covered the distance by then, if it ever does. */
    double reach = slope * slope - 2 * bend * distance;
    double chord = reach > 0 ? (slope + sqrt(reach)) / 2 : 0;
    return chord > self->least_slope ? chord : self->least_slope;
}

double fs_generalized_quadratic_bound(const fs_generalized_likelihood *self,
                                      const fs_generalized_sums *side)
{
    double seen = self->table.gamma.shape * side->events;
    double gap = fabs(seen - side->exposure);
    double distance = gap / (seen < side->exposure ? seen : side->exposure);
    return gap * distance / (2 * least_slope(self, side, distance));
}

double fs_generalized_bound(const fs_generalized_likelihood *self, const fs_generalized_sums *side)
{
    if (side->events == 0) {
        return -side->log_tail;
    }
    double seen = self->table.gamma.shape * side->events;
    double log_ratio = log(seen / side->exposure);
    return (seen * log_ratio - seen + side->exposure) / least_slope(self, side, fabs(log_ratio));
}

static fs_point gain(const void *data, double s)
{
    const exact_side *self = data;
    const fs_generalized_sums *side = self->side;
    double seen = self->likelihood->table.gamma.shape * side->events;
    double added = side->event_x * expm1(s);
    double x = side->event_x * exp(s);
    fs_point of_events = {seen * s - added - side->log_tail, seen - x, -x};
    return fs_point_add(of_events, 1, log_tails(self, s));
}

/* Where the tangent of log F gives the peak. */
static double first_guess(const fs_generalized_likelihood *self, const fs_generalized_sums *side)
{
    double log_ratio = log(self->table.gamma.shape * side->events / side->exposure);
    return log_ratio / fmax(side->growth / side->exposure, 1);
}

fs_peak fs_generalized_fit(const fs_generalized_likelihood *self, const fs_generalized_sums *side,
                           fs_censored members)
{
    if (side->events == 0) {
        return (fs_peak){-INFINITY, -side->log_tail};
    }
    if (!(side->exposure > 0)) {
        return (fs_peak){NAN, NAN};
    }
    exact_side exact = {self, side, members, false};
    return fs_curve_peak(gain, &exact, first_guess(self, side), -INFINITY, INFINITY);
}

fs_peak fs_generalized_fit_others(const fs_generalized_likelihood *self,
                                  const fs_generalized_sums *others, fs_censored window)
{
    double radius = self->total.radius;
    double start = first_guess(self, others);
    if (!(others->exposure > -LEAST_FOR_FIT * fs_interpolant_at(&self->total, 0).slope &&
          fabs(start) < 0.5 * radius)) {
        return (fs_peak){NAN, NAN};
    }
    exact_side exact = {self, others, window, true};
    return fs_curve_peak(gain, &exact, start, -radius, radius);
}
