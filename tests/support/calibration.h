/* What the calibrated statistic is given and what it gives, as plain arrays in the notation of
 * docs/methods.md. A dense twin can be checked against these, knowing nothing else of the code. */
#ifndef TESTS_CALIBRATION_H
#define TESTS_CALIBRATION_H

#include "support/fixtures.h"

enum { MOST_FINALISTS = 4 };

typedef struct {
    int n_units, n_fixed;
    const double *events, *exposure, *trials; /* d, e and n; the last are 0 unless binomial */
    const double *shares, *squares;           /* with a life table: the sums of q and q^2 */
    const double *design;                     /* X: a row of n_fixed for each unit */
    const double *within_score;               /* a */
    const double *within_information;         /* J: n_fixed x n_fixed */

    double fixed_rho;          /* NaN if rho is free */
    double center[2], step[2]; /* of the grid: log tau, then the probit of rho */
    bool moves;                /* whether the likelihoods are expanded again at the best cell */

    int n_windows;          /* N */
    const uint8_t *windows; /* a row of n_units for each: 1 inside */

    int n_finalists;
    const uint8_t *finalists; /* likewise, in the order found */
    double log_odds[MOST_FINALISTS];
    double statistic;
} calibration_case;

enum { OBSERVED_DATA = -1 };

/* For a scan with the default options, of the observed data or of one replicate. If `exactly`, the
 * approximations that docs/methods.md lists are made negligible, but for the search's. */
calibration_case calibration_of(const frailscan_graph *graph, const frailscan_model *model,
                                int replicate, bool exactly);

#endif
