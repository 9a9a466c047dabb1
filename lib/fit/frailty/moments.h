/* Posterior means and standard deviations, over a lattice. */
#ifndef FS_FIT_FRAILTY_MOMENTS_H
#define FS_FIT_FRAILTY_MOMENTS_H

#include "fit/frailty/lattice.h"

typedef struct {
    double mean, sd;
} fs_estimate;

typedef struct {
    fs_estimate rho, variance;
    fs_estimate effect; /* NaN for the null model */

    /* X + alpha * inside. The data cannot tell the level of X from the baseline's, so the SD is
     * that about the mean of X. */
    double *frailty, *frailty_sd;
    double *exceedance; /* the probability that it is above the mean of all units' */
    double *log_baseline;
} fs_frailty_moments;

fs_estimate fs_lattice_rho(const fs_lattice *lattice);

/* The arrays go with the fitter's arena. */
frailscan_status fs_frailty_moments_find(frailscan_context *ctx, const fs_lattice *lattice,
                                         fs_frailty_moments *moments);

#endif
