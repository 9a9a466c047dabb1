/* The information of a window in the Cox score test, and lower bounds on it that add over units.
 *
 * At a time with d events, let R be the risk set's total relative risk, W its part in the window,
 * and c = d / R^2. The information is the sum over times of c W (R - W). Both W and R - W fall with
 * time, so by Chebyshev's sum inequality a block of times gives at least X (T - X) / C, where C, T
 * and X are its sums of c, c R and c W. Only X depends on the window. The loss is of second order
 * in the block's length: one block keeps about 65% of the information, and 16 keep 99%. */
#ifndef FS_MODELS_COX_INFORMATION_H
#define FS_MODELS_COX_INFORMATION_H

#include "data/cohort.h"

enum { FS_COX_BLOCKS = 16 };

/* The sums are over the times up to the individual's own. */
typedef struct {
    double risk;
    double hazard; /* the sum of c R: Breslow's estimate */
    double weight; /* the sum of c */
} fs_cox_individual;

typedef struct {
    int64_t first, end;   /* its individuals */
    double weight_before; /* the sum of c over earlier blocks */
    double weight, total; /* C and T */
    double inverse_weight;
} fs_cox_block;

typedef struct {
    fs_cox_individual *individuals;
    fs_cox_block blocks[FS_COX_BLOCKS];
    fs_cox_block early; /* the best single block that starts at time 0 */
} fs_cox_risks;

frailscan_status fs_cox_risks_new(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                                  const double *coefficients, fs_cox_risks *self);

/* What a unit adds to a window. */
typedef struct {
    double events, score;
    double early, blocks[FS_COX_BLOCKS]; /* X */
} fs_cox_sums;

/* Fills `sums` by unit. `scratch` has room for 5 values a unit. */
void fs_cox_add_up(const fs_cox_risks *self, const fs_cohort *cohort, const int32_t *unit,
                   double *scratch, fs_cox_sums *sums);

static inline double fs_cox_block_bound(const fs_cox_block *block, double x)
{
    return x * (block->total - x) * block->inverse_weight;
}

/* The exact information of the individuals whose bits are set among `n_words`, or 0 if it is only
 * rounding. It clears the bits. */
double fs_cox_information(const fs_cox_risks *self, int64_t n_words, uint64_t *bits);

#endif
