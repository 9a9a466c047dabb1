/* Screens that several models share. */
#ifndef FS_SCAN_SCREEN_H
#define FS_SCAN_SCREEN_H

#include "scan/method.h"

/* One number for each unit and lane, in fixed point. Running sums of integers are exact, so the
 * only error is each term's rounding, which is known: a screen can allow for it and never lose a
 * window. */
typedef struct {
    int32_t n_units;
    int32_t *values;          /* a row of FS_LANES for each unit */
    double quantum[FS_LANES]; /* what 1 stands for */
    float total[FS_LANES];    /* at most the sum of the values */
} fs_terms;

/* Check the arena afterwards. */
fs_terms fs_terms_new(fs_arena *arena, int32_t n_units);

/* Rounds towards 0, in quanta of `bound` / 2^30; `bound` is at least the sum of the magnitudes. */
void fs_terms_set(fs_terms *self, int32_t lane, const double *values, double bound);

/* The sum of the magnitudes. */
double fs_terms_bound(int32_t n_units, const double *values);

/* For a statistic that grows with |u| / sd, where u is the sum of `scores` over the window and
 * inverse_sd[i] belongs to the chain's first i + 1 units, in every lane. Keeps the windows in the
 * wanted direction that may have |u| / sd >= floor[lane]. */
void fs_screen_scores(const fs_job *job, const fs_terms *scores, const fs_chain *chain,
                      const float *inverse_sd, const double floor[FS_LANES],
                      int32_t reach[FS_LANES]);

/* Observed minus expected events, and expected events, on one scale. */
typedef struct {
    fs_terms excess, expected;
} fs_counts;

fs_counts fs_counts_new(fs_arena *arena, int32_t n_units);

/* `excess` and `expected` are by unit, and `excess` sums to 0. */
void fs_counts_set(fs_counts *self, int32_t lane, const double *excess, const double *expected);

/* Keeps the windows in the wanted direction whose fs_poisson_ratio may reach floor[lane]. */
void fs_screen_counts(const fs_job *job, const fs_counts *counts, const fs_chain *chain,
                      const double floor[FS_LANES], int32_t reach[FS_LANES]);

/* The log likelihood ratio of `observed` events against `expected`, of `total` in all (Kulldorff
 * 1997). It is also the exponential scan's. Infinite if events occur where none are expected. */
double fs_poisson_ratio(double observed, double expected, double total);

/* The exact counterpart of fs_screen_counts, for a method's `confirm`. `observed` and `expected`
 * are by unit, and each sums to `total`. */
void fs_confirm_counts(const fs_job *job, const double *observed, const double *expected,
                       double total, const fs_chain *chain, int32_t reach, fs_leader *leader);

#endif
