#include "scan/p_value.h"

#include <float.h>
#include <math.h>

#include "scan/sweep.h"

static const double EULER_GAMMA = 0.5772156649015329;

static bool reaches(double maximum, double statistic)
{
    return maximum >= statistic - FS_STATISTIC_TOLERANCE * fabs(statistic);
}

int64_t fs_stopping_time(const fs_null_sample *sample, double statistic)
{
    int64_t exceedances = 0;
    for (int64_t r = 0; r < sample->count && sample->early_stop > 0; r++) {
        exceedances += reaches(sample->maxima[r], statistic);
        if (exceedances == sample->early_stop) {
            return r + 1;
        }
    }
    return 0;
}

double fs_monte_carlo_p(const fs_null_sample *sample, double statistic)
{
    int64_t stopped_at = fs_stopping_time(sample, statistic);
    if (stopped_at > 0) {
        return (double)sample->early_stop / (double)stopped_at;
    }
    int64_t exceedances = 0;
    for (int64_t r = 0; r < sample->count; r++) {
        exceedances += reaches(sample->maxima[r], statistic);
    }
    return sample->count > 0 ? (double)(exceedances + 1) / (double)(sample->count + 1) : NAN;
}

bool fs_is_borderline(const fs_null_sample *sample, double statistic, double level)
{
    const double tail = 0.025;
    double p = fs_monte_carlo_p(sample, statistic);
    if (!(p <= 2 * level && p < 1)) {
        return false;
    }
    int64_t stopped_at = fs_stopping_time(sample, statistic);
    int64_t n = stopped_at > 0 ? stopped_at : sample->count;
    double log_mass = (double)n * log1p(-level), below = 0;
    for (int64_t r = 0, k = 0; r < n; r++) {
        if (reaches(sample->maxima[r], statistic)) {
            below += exp(log_mass);
            log_mass += log((double)(n - k) / (double)(k + 1) * level / (1 - level));
            k++;
        }
    }
    return below + exp(log_mass) >= tail && 1 - below >= tail;
}

/* The p-value only falls as the statistic grows, so each maximum that is tried narrows the search
 * for the largest that is not significant. In random order, few need to be. */
double fs_critical_value(const fs_null_sample *sample, double level)
{
    if (!(fs_monte_carlo_p(sample, DBL_MAX) <= level)) {
        return INFINITY;
    }
    double critical = -INFINITY;
    double significant = INFINITY;
    for (int64_t r = 0; r < sample->count; r++) {
        double maximum = sample->maxima[r];
        if (maximum <= critical || maximum >= significant) {
            continue;
        }
        if (fs_monte_carlo_p(sample, maximum) <= level) {
            significant = maximum;
        } else {
            critical = maximum;
        }
    }
    return critical;
}

static double on_scale(double statistic, bool squared)
{
    return squared ? statistic * statistic : statistic;
}

double fs_gumbel_p(const fs_null_sample *sample, double statistic, bool squared)
{
    double mean = 0;
    double squares = 0;
    for (int64_t r = 0; r < sample->count; r++) {
        double value = on_scale(sample->maxima[r], squared);
        double from_old_mean = value - mean;
        mean += from_old_mean / (double)(r + 1);
        squares += from_old_mean * (value - mean);
    }
    double scale = sqrt(6 * squares / (double)(sample->count - 1)) / M_PI;
    if (!(scale > FS_STATISTIC_TOLERANCE * mean)) {
        return NAN;
    }
    double reduced = (on_scale(statistic, squared) - mean) / scale + EULER_GAMMA;
    return fmax(-expm1(-exp(-reduced)), DBL_MIN);
}
