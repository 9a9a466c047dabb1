#include "models/frailty/evidence.h"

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

/* The ratio of events to their mean that is nearest to `ratio` and is left uncorrected. A test
 * keeps the plain formula for moderate ratios of fair counts. Past them it would overrate a few
 * early deaths, in every replicate, and underrate long survival, and the test would have little
 * power. */
static double uncorrected_ratio(fs_screen_use use, double mean, double ratio)
{
    return use == FS_TO_SELECT ? 1 : fmax(2.0 / 3, fmin(ratio, fmin(4, 1 + mean / 5)));
}

/* A Poisson log likelihood ratio less its quadratic approximation, for each event expected. */
static double beyond_quadratic(double ratio)
{
    double x = ratio - 1;
    return ratio > 0 ? ratio * log(ratio) - x - x * x / 2 : 0.5;
}

static double skewness_gain(fs_screen_use use, double events, double mean)
{
    double ratio = events / mean;
    double plain = uncorrected_ratio(use, mean, ratio);
    return ratio == plain ? 0 : mean * (beyond_quadratic(ratio) - beyond_quadratic(plain));
}

/* The log likelihood gained, less what the effect's prior takes back. For a quadratic likelihood
 * that is U^2 / (2 (V + 1 / s2)). */
static double gain(const fs_judge *judge, fs_evidence window, double v)
{
    double u = window.events - window.mean;
    double most = u * u / (2 * v) + skewness_gain(judge->use, window.events, window.mean) +
                  skewness_gain(judge->use, window.total - window.events, outside_mean(window));
    double effect = log(fmax(window.events / window.mean, 0.01)) + u * (1 / v - 1 / window.mean);
    return most > 0 ? most / (1 + effect * effect / (2 * most * judge->effect_variance)) : 0;
}

/* The information at the effect's estimate, over V: it is in proportion to the events on both
 * sides. A test only lets it grow, or a window would be favoured for having no events. */
static double change_in_information(fs_screen_use use, fs_evidence window)
{
    double ratio = window.events / window.mean;
    if (use == FS_TO_TEST) {
        return fmax(ratio / uncorrected_ratio(use, window.mean, ratio), 1);
    }
    double change = ratio * (window.total - window.events) / outside_mean(window);
    return change > 0 ? change : 0;
}

double fs_evidence_log_bayes_factor(const fs_judge *judge, const fs_chain *chain,
                                    fs_evidence window)
{
    if (!is_informative(window)) {
        return 0;
    }
    double v = bounded_information(window);
    double penalty = judge->use == FS_TO_TEST ? chain->penalty : 1;
    return penalty * gain(judge, window, v) -
           log1p(judge->effect_variance * v * change_in_information(judge->use, window)) / 2;
}

/* At most log x, and within 0.06 of it: the bits of a double are nearly its logarithm. */
static double log_from_below(double x)
{
    int64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    return ((double)bits * 0x1p-52 - 1023) * M_LN2;
}

static bool is_ruled_out(const fs_judge *judge, fs_evidence window)
{
    const fs_job *job = judge->job;
    if (judge->use == FS_TO_SELECT) {
        return !fs_has_finite_effect(window.events, window.total);
    }
    return window.events > window.mean
               ? job->options->direction == FRAILSCAN_LOW || window.events < job->min_events
               : job->options->direction == FRAILSCAN_HIGH;
}

double fs_evidence_bound(const fs_judge *judge, fs_evidence window)
{
    if (!is_informative(window) || is_ruled_out(judge, window)) {
        return -INFINITY;
    }
    double u = window.events - window.mean;
    double v = bounded_information(window);
    /* Only the side that falls gains beyond its quadratic, by at most |u|^3 / (2 mean^2). */
    double falling = u < 0 ? window.mean : outside_mean(window);
    double most = u * u / 2 * (1 / v + fabs(u) / (falling * falling));
    double change = judge->use == FS_TO_SELECT ? change_in_information(judge->use, window) : 1;
    return most - log_from_below(1 + judge->effect_variance * v * change) / 2;
}
