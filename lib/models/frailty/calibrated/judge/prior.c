/* The constants are round numbers, chosen on simulated power. docs/methods.md shows what is lost
 * without each. */
#include "models/frailty/calibrated/judge/prior.h"

#include <math.h>

/* Large windows are many, and under a CAR model nearly independent, so with equal weights they
 * would take most of the level. A cluster's share of the units is exponential, with this mean. On a
 * small map that would leave all but single units too little, so the mean is a few units at least.
 */
static const double MEAN_SHARE = 1.0 / 12;
static const double LEAST_MEAN_UNITS = 4;

/* The effect is normal, and a log ratio of 0.5 is typical. Low risk has few events, and in sparse
 * data shows only when it is strong, so some of its weight goes to a wider normal. Either must also
 * stand out from the frailties, so its variance grows with theirs. */
static const double VARIANCE = 0.25;
static const double WIDE_VARIANCE = 2;
static const double WIDE_SHARE = 0.25;
static const double MULTIPLE_OF_FRAILTIES = 6;

/* The odds on high risk, which is what a registry must not miss. */
static const double ODDS_ON_HIGH = 2;

double fs_window_log_prior(fs_members window, int32_t n_units, bool is_high)
{
    double share = (double)window.count / n_units;
    double mean = fmax(MEAN_SHARE, LEAST_MEAN_UNITS / n_units);
    bool is_listed = window.chain->from.center < 0;
    return (is_listed ? 0 : -share / mean) - (is_high ? 0 : log(ODDS_ON_HIGH));
}

/* A normal effect adds its variance to that of the window's difference from the rest. */
static double normal_cost(const fs_contrast *contrast, double u, double v, double variance)
{
    double widening = 1 + variance * v;
    return fs_contrast_shortfall(contrast, u / widening, v / widening, 0) + log(widening) / 2;
}

double fs_effect_prior_cost(const fs_contrast *contrast, double u, double v, double variance)
{
    double usual = normal_cost(contrast, u, v, VARIANCE + MULTIPLE_OF_FRAILTIES * variance);
    if (u > 0) {
        return usual;
    }
    double wide = normal_cost(contrast, u, v, WIDE_VARIANCE + MULTIPLE_OF_FRAILTIES * variance);
    double least = fmin(usual, wide);
    return least - log((1 - WIDE_SHARE) * exp(least - usual) + WIDE_SHARE * exp(least - wide));
}
