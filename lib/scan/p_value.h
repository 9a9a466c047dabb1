/* P-values from the replicates' maxima. */
#ifndef FS_SCAN_P_VALUE_H
#define FS_SCAN_P_VALUE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int64_t count;
    double *maxima;
    int64_t early_stop; /* the exceedances at which a test stops, or 0 */
} fs_null_sample;

/* The replicates up to the one at which the test of `statistic` stops, or 0 if it does not. */
int64_t fs_stopping_time(const fs_null_sample *sample, double statistic);

/* (1 + exceedances) / (1 + replicates), or early_stop / stopping time (Besag and Clifford 1991).
 * NaN with no replicates. */
double fs_monte_carlo_p(const fs_null_sample *sample, double statistic);

/* Whether the p-value, were the replicates endless, might lie on the other side of `level`: a
 * two-sided binomial test at 5% cannot tell them apart. One above twice the level never is. */
bool fs_is_borderline(const fs_null_sample *sample, double statistic, double level);

/* The value that a statistic must pass for its p-value to be at most `level`. It is infinite if the
 * replicates are too few for that. */
double fs_critical_value(const fs_null_sample *sample, double level);

/* From a Gumbel distribution with the maxima's mean and variance (Abrams, Kleinman and Kulldorff
 * 2010), or those of their squares. Never 0; NaN if the maxima do not vary. */
double fs_gumbel_p(const fs_null_sample *sample, double statistic, bool squared);

#endif
