#include "models/frailty/evidence.h"

#include <math.h>
#include <string.h>

/* No frailty model knows more of a window than one with no frailty does. */
static double capped_information(fs_evidence window)
{
    double most = window.mean * (window.total - window.mean) / window.total;
    return window.information < 0 ? 0 : window.information < most ? window.information : most;
}

/* What a Poisson log likelihood gains, beyond its quadratic approximation, as its mean moves. */
static double beyond_quadratic(double mean, double move)
{
    double x = move / mean;
    return x > -1 ? mean * ((1 + x) * log1p(x) - x - x * x / 2) : mean / 2;
}

/* The part of that which comes once the mean has grown fourfold. Without it, one early death in a
 * tiny unit would outweigh any real cluster, in every replicate. */
static double beyond_fourfold(double mean, double move)
{
    return move > 3 * mean ? beyond_quadratic(mean, move) - beyond_quadratic(mean, 3 * mean) : 0;
}

/* The information about the effect is in proportion to the fitted events, on both sides. */
static double change_in_information(fs_evidence window, double move)
{
    double change = (1 + move / window.mean) * (1 - move / (window.total - window.mean));
    return change > 0 ? change : 0;
}

static bool is_informative(fs_evidence window)
{
    return window.mean > 0 && window.total - window.mean > 1e-12 * window.total;
}

double fs_evidence_log_bayes_factor(const fs_judge *judge, const fs_chain *chain,
                                    fs_evidence window)
{
    if (!is_informative(window)) {
        return 0;
    }
    double u = window.events - window.mean;
    double v = capped_information(window);
    double effect = u / (v + 1 / judge->effect_variance);
    double move = effect * v;
    double outside = window.total - window.mean;
    if (judge->use == FS_TO_TEST) {
        double gain =
            u * effect / 2 + beyond_fourfold(window.mean, move) + beyond_fourfold(outside, -move);
        return chain->penalty * gain - log1p(judge->effect_variance * v) / 2;
    }
    double gain =
        u * effect / 2 + beyond_quadratic(window.mean, move) + beyond_quadratic(outside, -move);
    return gain - log1p(judge->effect_variance * v * change_in_information(window, move)) / 2;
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
    double v = capped_information(window);
    /* Only the side that falls gains beyond its quadratic, by at most |u|^3 / (2 mean^2). */
    double falling = u < 0 ? window.mean : window.total - window.mean;
    double gain =
        u * u / 2 * (1 / (v + 1 / judge->effect_variance) + fabs(u) / (falling * falling));
    double change = judge->use == FS_TO_SELECT ? change_in_information(window, u) : 1;
    return gain - log_from_below(1 + judge->effect_variance * v * (change < 1 ? change : 1)) / 2;
}
