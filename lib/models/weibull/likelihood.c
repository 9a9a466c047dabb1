#include "models/weibull/likelihood.h"

/* Below these shares of the whole, a difference from the whole is too rough for a bound, or for
 * the statistic itself. */
static const double LEAST_FOR_BOUND = 1e-4;
static const double LEAST_FOR_FIT = 0.02;

fs_weibull_sums fs_weibull_others(const fs_weibull_sums *everyone, const fs_weibull_sums *window)
{
    fs_weibull_sums others = *everyone;
    bool is_rough = window->moments[0] > (1 - LEAST_FOR_BOUND) * everyone->moments[0];
    for (int j = 0; j < 4; j++) {
        others.moments[j] -= is_rough ? NAN : window->moments[j];
    }
    others.events -= window->events;
    others.event_sum -= window->event_sum;
    return others;
}

/* With one node, the best relative shape is 1 over this. */
static double lead_over_events(const fs_weibull_sums *side)
{
    return side->moments[1] / side->moments[0] - side->event_sum / side->events;
}

double fs_weibull_quadratic_bound(const fs_weibull_sums *side)
{
    double d = side->events;
    double e = side->moments[0];
    double g = lead_over_events(side);
    if (!(g > 0)) {
        return INFINITY;
    }
    return ((d - e) * (d - e) / (d < e ? d : e) + d * (g - 1) * (g - 1) / (g < 1 ? g : 1)) / 2;
}

static double one_node_bound(const fs_weibull_sums *side)
{
    double g = lead_over_events(side);
    return side->events * (g - 1 - log(g * side->moments[0] / side->events));
}

/* The gain at shape a, given S(a) and its derivatives with y measured from `origin`: S(a) is
 * sum.value * exp(a * origin + log_factor). */
static fs_point gain(const fs_weibull_sums *side, double a, fs_point sum, double origin,
                     double log_factor)
{
    double d = side->events;
    double lead = side->event_sum - d * origin;
    double mean = sum.slope / sum.value;
    return (fs_point){
        d * (log(a * d / sum.value) - log_factor) + a * lead - side->event_sum,
        d / a + lead - d * mean,
        -d / (a * a) - d * (sum.curvature / sum.value - mean * mean),
    };
}

/* The upper node and its share of the expected events, and the lower one's distance below it. */
typedef struct {
    const fs_weibull_sums *side;
    double upper, share, gap;
} two_nodes;

static fs_point two_node_gain(const void *data, double a)
{
    const two_nodes *self = data;
    double expected = self->side->moments[0];
    double lower = expected * (1 - self->share) * exp((1 - a) * self->gap);
    fs_point sum = {expected * self->share + lower, -self->gap * lower,
                    self->gap * self->gap * lower};
    return gain(self->side, a, sum, self->upper, -self->upper);
}

/* Gives the variance of y, or 0 if it is so small that the third moment would be rough. */
static double place_nodes(const fs_weibull_sums *side, two_nodes *nodes)
{
    double per_expected = 1 / side->moments[0];
    double mean = side->moments[1] * per_expected;
    double square = side->moments[2] * per_expected;
    double variance = square - mean * mean;
    if (!(variance > 1e-4 * (1 + square))) {
        return 0;
    }
    double third = side->moments[3] * per_expected - mean * (3 * variance + mean * mean);
    double skew = third / (2 * variance);
    double half_gap = sqrt(skew * skew + variance);
    *nodes = (two_nodes){side, mean + skew + half_gap, (1 - skew / half_gap) / 2, 2 * half_gap};
    return variance;
}

/* The gain is d log a plus a concave function, which its tangent at a guess bounds. */
double fs_weibull_quick_bound(const fs_weibull_sums *side)
{
    two_nodes nodes = {.side = side};
    double variance = place_nodes(side, &nodes);
    double g = lead_over_events(side);
    if (variance == 0 || !(g > 0)) {
        return one_node_bound(side);
    }
    double guess = (1 + variance) / (g + variance);
    fs_point at = two_node_gain(&nodes, guess);
    double pull = guess * at.slope / side->events;
    return pull < 1 ? at.value + side->events * pull * pull / (pull > 0 ? 2 - 2 * pull : 2)
                    : INFINITY;
}

fs_peak fs_weibull_tight_bound(const fs_weibull_sums *side)
{
    const fs_peak none = {1, INFINITY};
    two_nodes nodes = {.side = side};
    if (place_nodes(side, &nodes) == 0) {
        return (fs_peak){1, one_node_bound(side)};
    }
    if (!(nodes.upper * side->events > side->event_sum)) {
        return none;
    }
    fs_peak peak = fs_curve_peak(two_node_gain, &nodes, 1, 0, INFINITY);
    return isnan(peak.height) ? none : peak;
}

double fs_weibull_own_ratio(const fs_weibull_sums *set, bool tightly)
{
    if (set->events == 0) {
        return set->moments[0];
    }
    double best_gain = tightly ? fs_weibull_tight_bound(set).height : fs_weibull_quick_bound(set);
    return best_gain + set->moments[0] - set->events;
}

/* The sum of exp(a (y - origin)) and its derivatives in a. */
static fs_point sum_powers(const fs_weibull_sample *sample, double a, double origin)
{
    fs_point sum = {0};
    for (int64_t i = 0; i < sample->n; i++) {
        double y = sample->y[i] - origin;
        sum = fs_point_add(sum, exp(a * y), (fs_point){1, y, y * y});
    }
    return sum;
}

static double largest(const fs_weibull_sample *sample)
{
    double top = -INFINITY;
    for (int64_t i = 0; i < sample->n; i++) {
        top = sample->y[i] > top ? sample->y[i] : top;
    }
    return top;
}

typedef struct {
    const fs_weibull_sums *side;
    const fs_weibull_sample *sample;
    double top;                  /* for a side's own members: measured from it, nothing overflows */
    const fs_interpolant *total; /* for the others */
} exact_side;

static fs_point members_gain(const void *data, double a)
{
    const exact_side *self = data;
    fs_point sum = sum_powers(self->sample, a, self->top);
    return gain(self->side, a, sum, self->top, self->sample->level);
}

fs_peak fs_weibull_fit(const fs_weibull_sums *side, const fs_weibull_sample *members)
{
    exact_side self = {side, members, largest(members), NULL};
    double start = fmin(fs_weibull_tight_bound(side).x, 10);
    return fs_curve_peak(members_gain, &self, start, 0, INFINITY);
}

double fs_weibull_location(const fs_weibull_sums *side, const fs_weibull_sample *members,
                           double shape)
{
    double top = largest(members);
    return top + log(sum_powers(members, shape, top).value / side->events) / shape;
}

static fs_point total_powers(const void *data, double x)
{
    const fs_weibull_sample *sample = data;
    return fs_point_add((fs_point){0}, exp(sample->level), sum_powers(sample, 1 + x, 0));
}

frailscan_status fs_weibull_interpolate(frailscan_context *ctx, const fs_weibull_sample *everyone,
                                        fs_interpolant *total)
{
    /* Terms with y below -10 are less smooth, but smaller by more than that. */
    double radius = 3 / fmax(largest(everyone), 10);
    return fs_interpolant_fit(ctx, total_powers, everyone, radius, total);
}

static fs_point others_gain(const void *data, double a)
{
    const exact_side *self = data;
    fs_point all = fs_interpolant_at(self->total, a - 1);
    return gain(self->side, a, fs_point_add(all, -1, total_powers(self->sample, a - 1)), 0, 0);
}

fs_peak fs_weibull_fit_others(const fs_weibull_sums *others, const fs_interpolant *total,
                              const fs_weibull_sample *window)
{
    double start = fs_weibull_tight_bound(others).x;
    if (!(others->moments[0] > LEAST_FOR_FIT * fs_interpolant_at(total, 0).value &&
          fabs(start - 1) < 0.8 * total->radius)) {
        return (fs_peak){NAN, NAN};
    }
    exact_side self = {others, window, 0, total};
    return fs_curve_peak(others_gain, &self, start, 1 - total->radius, 1 + total->radius);
}
