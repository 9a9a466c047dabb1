/* Areal data sets, and the parts that the areal models' plain twins share. */
#ifndef TESTS_AREAL_H
#define TESTS_AREAL_H

#include "support/fixtures.h"

typedef enum { GAUSSIAN, POISSON, BERNOULLI } family;

enum { MOST_COLUMNS = 12 };

/* `population` is NULL for the Gaussian family. Covariates are named "a", "b" and so on. */
typedef struct {
    family family;
    int n, n_covariates;
    double *outcome, *population;
    const double *covariates[MOST_COLUMNS];
} areal_table;

/* Simulated with no cluster. The first covariate follows the map from west to east, and the others
 * are noise; each has the coefficient `slope`. Populations are from 1 to twice `population`. */
areal_table simulated_table(const frailscan_graph *graph, family family, int n_covariates,
                            double slope, double population, double risk, uint64_t seed);

frailscan_areal *areal_of(const areal_table *table);
frailscan_model *model_of(family family, const frailscan_areal *areal);
frailscan_model *sar_of(const frailscan_areal *areal, const frailscan_weights *weights);

/* Contiguity if `k` is 0, else the k nearest. */
frailscan_weights *weights_of(const frailscan_graph *graph, int k);

/* The weights as an n x n matrix. */
double *dense_weights(const frailscan_weights *weights);

/* log|I - rho W|, by elimination. */
double plain_log_determinant(int n, const double *weights, double rho);

/* A generalized linear model, with the intercept first. */
typedef struct {
    double coefficients[MOST_COLUMNS], sds[MOST_COLUMNS];
    double *predictor, *mean;
    double squares;        /* of the residuals */
    double log_likelihood; /* up to a constant */
} plain_fit;

plain_fit plain_regression(const areal_table *table);

/* The log likelihood ratio of a window, with `null` as an offset, negative if the window is low. */
double plain_ratio(const areal_table *table, const plain_fit *null, const uint8_t *inside);

/* The best window in a direction, by plain_ratio, and its statistic; -1 and 0 if there is none. */
typedef struct {
    int window[3];
    double statistic[3];
} plain_best;

plain_best plain_scan(const areal_table *table, const plain_windows *windows);

void expect_coefficient(const frailscan_result *result, int index, double estimate, double sd,
                        double tolerance);

/* The parameter of that name, inside or outside the first cluster. */
double parameter_of(const frailscan_result *result, const char *name, bool is_inside);

/* 1 for each unit of a cluster. */
uint8_t *cluster_mask(const frailscan_result *result, int64_t cluster, int n);

#endif
