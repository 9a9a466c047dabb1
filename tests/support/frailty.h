/* Simulated data and models for the tests of the frailty scan. */
#ifndef TESTS_FRAILTY_H
#define TESTS_FRAILTY_H

#include "models/frailty/calibrated/draw/replicates.h"
#include "support/fixtures.h"

typedef struct {
    int patients; /* for each unit */
    bool unequal; /* sizes from 0 to several times that */
    double rho, variance;
    double effect; /* in the units nearest to unit 0 */
    int cluster_units;
    bool covariate; /* "z", with coefficient 0.5 */
    double censored;
} frailty_recipe;

frailscan_design *frailty_design(const frailscan_graph *graph, frailty_recipe recipe);
frailscan_survival *frailty_patients(const frailscan_graph *graph, frailty_recipe recipe,
                                     uint64_t seed);

/* Without calibration. */
frailscan_model *frailty_model(const frailscan_survival *patients, frailscan_frailty kind);

frailscan_model *calibrated_model(const frailscan_survival *patients, frailscan_frailty kind);

/* Gives the patients what the FS_TAKES_ bits name, at random and alike in every unit. */
void add_features(frailscan_survival *patients, unsigned features);

/* A scan that has fitted the model and prepared its calibration. */
const struct fs_frailty_scan *prepared_scan(const frailscan_graph *graph,
                                            const frailscan_model *model);

/* The calibration's FS_LANES replicates from `first` on: their data, and their statistics. */
void draw_replicates(const fs_null_distribution *draws, int first, fs_working_model *model);
fs_statistic *analysed_replicates(const fs_statistic_plan *plan, const fs_null_distribution *draws,
                                  int first);

#endif
