/* A dense twin of the calibrated statistic. It follows docs/methods.md, step by step and in its
 * notation, and shares no code with the library: change it only where that page changes. */
#ifndef TESTS_CALIBRATION_TWIN_H
#define TESTS_CALIBRATION_TWIN_H

#include "support/calibration.h"

typedef enum { TIMES, LIFE_TABLE, POISSON, BINOMIAL } outcome;

typedef struct calibration_twin calibration_twin;

/* Steps 1 and 2, on every cell of the grid. */
const calibration_twin *calibration_twin_of(const frailscan_graph *map, outcome kind,
                                            calibration_case data);

/* Step 6, with the code's finalists. */
double twin_log_odds(const calibration_twin *self, int finalist);
double twin_statistic(const calibration_twin *self);

/* The window that step 5 chooses from all, given the code's finalists before this one. */
typedef struct {
    double lead;  /* in that step's criterion, over the code's choice */
    double ratio; /* U^2 / (2V) */
    double log_prior;
} twin_choice;

twin_choice twin_search(const calibration_twin *self, int finalist);

#endif
