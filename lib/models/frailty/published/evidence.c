#include "models/frailty/published/evidence.h"

#include <math.h>
#include <string.h>

static double outside_mean(fs_evidence window)
{
    return window.total - window.mean;
}

static bool is_informative(fs_evidence window)
{
    return window.mean > 0 && outside_mean(window) > 1e-12 * window.total;
}

/* No frailty model knows more of a window than one with no frailty does, and rounding can leave V
 * at or below 0. */
static double bounded_information(fs_evidence window)
{
    double most = window.mean * outside_mean(window) / window.total;
    double least = 1e-12 * most;
    return window.information < least  ? least
           : window.information < most ? window.information
                                       : most;
}

/* A Poisson log likelihood ratio less its quadratic approximation. */
static double beyond_quadratic(double events, double mean)
{
    double ratio = events / mean;
    double x = ratio - 1;
    return mean * (ratio > 0 ? ratio * log(ratio) - x - x * x / 2 : 0.5);
}

/* The log likelihood gained, less what the effect's prior takes back. For a quadratic likelihood
 * that is U^2 / (2 (V + 1 / s2)). With no event left the effect is infinite, and gains nothing. */
static double gain(fs_evidence window, double v, double effect_variance)
{
    double u = window.events - window.mean;
    double most = u * u / (2 * v) + beyond_quadratic(window.events, window.mean) +
                  beyond_quadratic(window.total - window.events, outside_mean(window));
    double effect = log(window.events / window.mean) + u * (1 / v - 1 / window.mean);
    return most > 0 ? most / (1 + effect * effect / (2 * most * effect_variance)) : 0;
}

/* The information at the effect's estimate, over V: it is in proportion to the events on both
 * sides. */
static double change_in_information(fs_evidence window)
{
    double change =
        window.events / window.mean * (window.total - window.events) / outside_mean(window);
    return change > 0 ? change : 0;
}

double fs_evidence_log_bayes_factor(fs_evidence window, double effect_variance)
{
    if (!is_informative(window)) {
        return 0;
    }
    double v = bounded_information(window);
    return gain(window, v, effect_variance) -
           log1p(effect_variance * v * change_in_information(window)) / 2;
}

/* At most log x, and within 0.06 of it: the bits of a double are nearly its logarithm. */
static double log_from_below(double x)
{
    int64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    return ((double)bits * 0x1p-52 - 1023) * M_LN2;
}

double fs_evidence_bound(fs_evidence window, double effect_variance)
{
    if (!is_informative(window) || !fs_has_finite_effect(window.events, window.total)) {
        return -INFINITY;
    }
    double u = window.events - window.mean;
    double v = bounded_information(window);
    /* Only the side that falls gains beyond its quadratic, by at most |u|^3 / (2 mean^2). */
    double falling = u < 0 ? window.mean : outside_mean(window);
    double most = u * u / 2 * (1 / v + fabs(u) / (falling * falling));
    return most - log_from_below(1 + effect_variance * v * change_in_information(window)) / 2;
}
