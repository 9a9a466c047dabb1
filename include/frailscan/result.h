/* What a scan found: its clusters, best first, and the fit behind them. */
#ifndef FRAILSCAN_RESULT_H
#define FRAILSCAN_RESULT_H

#include "frailscan/options.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct frailscan_result frailscan_result;

void frailscan_result_free(frailscan_result *result);

/* ---- Clusters. They never overlap, and there may be none. ---- */

/* A value that does not apply to the model or the window is NaN. */
typedef enum frailscan_cluster_value {
    FRAILSCAN_CLUSTER_STATISTIC = 0,    /* after the penalty, for an ellipse */
    FRAILSCAN_CLUSTER_P_VALUE = 1,      /* as the model's paper defines it */
    FRAILSCAN_CLUSTER_P_CALIBRATED = 2, /* frailty and SAR: the p-value to act on */
    FRAILSCAN_CLUSTER_P_GUMBEL = 3,     /* P_VALUE from a Gumbel fit to the maxima; never 0 */
    FRAILSCAN_CLUSTER_SIGNIFICANT = 4,  /* 1 or 0, by P_CALIBRATED if there is one, else P_VALUE */
    FRAILSCAN_CLUSTER_CENTER = 5,       /* a unit */
    FRAILSCAN_CLUSTER_RADIUS = 6,       /* for an ellipse, half its long axis */
    FRAILSCAN_CLUSTER_AXIS_RATIO = 7,   /* 1 for a circle */
    FRAILSCAN_CLUSTER_ANGLE = 8,        /* of the long axis, in degrees from east towards north */
    FRAILSCAN_CLUSTER_INDIVIDUALS = 9,  /* or the population */
    FRAILSCAN_CLUSTER_EVENTS = 10,      /* or the cases */
    FRAILSCAN_CLUSTER_EXPECTED = 11,    /* events, were there no cluster */
    /* From a Cox fit with the covariates and Efron's ties. Its 95% interval ignores that the window
     * was selected. With no event on one side the ratio is 0 or infinite, and has no interval. It
     * is NaN if the covariates leave it undetermined. */
    FRAILSCAN_CLUSTER_HAZARD_RATIO = 12,
    FRAILSCAN_CLUSTER_HAZARD_RATIO_LOWER = 13,
    FRAILSCAN_CLUSTER_HAZARD_RATIO_UPPER = 14,
    FRAILSCAN_CLUSTER_RELATIVE_RISK = 15,         /* Poisson and Bernoulli */
    FRAILSCAN_CLUSTER_CALIBRATION_STATISTIC = 16, /* what P_CALIBRATED ranks */
    /* Kaplan-Meier median survival, not adjusted. NaN if the curve stays above one half. */
    FRAILSCAN_CLUSTER_MEDIAN_SURVIVAL_INSIDE = 17,
    FRAILSCAN_CLUSTER_MEDIAN_SURVIVAL_OUTSIDE = 18,
    FRAILSCAN_CLUSTER_LISTED_WINDOW = 19, /* its index, from 0, in the order listed */
    /* Frailty: the ratio of the hazard inside to that in its surroundings, or NaN if the data
     * cannot estimate it. Its interval, of confidence 1 - level, allows for the frailties and for
     * the search, and so needs the calibration. It may be open at either end: 0, or infinite. */
    FRAILSCAN_CLUSTER_EFFECT = 20,
    FRAILSCAN_CLUSTER_EFFECT_LOWER = 21,
    FRAILSCAN_CLUSTER_EFFECT_UPPER = 22,
    /* In space and time: its first and last days, from 1 January 1970. Its individuals, events and
     * ratios are then those of that span, but a population is the mean over the whole study. */
    FRAILSCAN_CLUSTER_START = 23,
    FRAILSCAN_CLUSTER_END = 24,
    /* Prospective: the days in which chance alone would give one such cluster, were the scan
     * repeated after every interval. */
    FRAILSCAN_CLUSTER_RECURRENCE_DAYS = 25,
    /* Frailty: the unit without which a significant cluster would not be so, which may be its only
     * unit. NaN if there is none, or if the cluster is not significant. */
    FRAILSCAN_CLUSTER_RESTS_ON = 26,
    /* 1 if the p-value to act on is within Monte Carlo error of the level, else 0. */
    FRAILSCAN_CLUSTER_BORDERLINE = 27
} frailscan_cluster_value;

/* At most the number that frailscan_options_set_max_clusters allows. */
int64_t frailscan_result_cluster_count(const frailscan_result *result);

/* The cluster's units, in increasing order, and whether it is high or low. */
frailscan_status frailscan_result_cluster(frailscan_context *ctx, const frailscan_result *result,
                                          int64_t cluster, int64_t *n_units, const int32_t **units,
                                          frailscan_direction *direction);

/* One value of a cluster, which is numbered from 0 for the best. */
frailscan_status frailscan_result_cluster_value(frailscan_context *ctx,
                                                const frailscan_result *result, int64_t cluster,
                                                frailscan_cluster_value which, double *value);

/* In space and time: the observed and expected events of the cluster's units, in each of the
 * study's `n` intervals. In a purely spatial scan `n` is 0. */
frailscan_status frailscan_result_cluster_series(frailscan_context *ctx,
                                                 const frailscan_result *result, int64_t cluster,
                                                 int64_t *n, const double **observed,
                                                 const double **expected);

/* The model's own parameters on each side of a cluster, such as a Weibull's shape and scale. */
int64_t frailscan_result_parameter_count(const frailscan_result *result);
frailscan_status frailscan_result_parameter(frailscan_context *ctx, const frailscan_result *result,
                                            int64_t cluster, int64_t index, const char **name,
                                            double *inside, double *outside);

/* ---- The fit. With sequential secondary clusters, it is that of the first scan. ---- */

/* A value that does not apply to the model is NaN. */
typedef enum frailscan_fit_value {
    FRAILSCAN_FIT_RHO = 0,              /* frailty and SAR: of the model that was kept */
    FRAILSCAN_FIT_RHO_SD = 1,           /* frailty */
    FRAILSCAN_FIT_RHO_NULL = 2,         /* frailty and SAR: of the model with no cluster */
    FRAILSCAN_FIT_VARIANCE = 3,         /* of the frailties, or of the Gaussian family's errors */
    FRAILSCAN_FIT_VARIANCE_SD = 4,      /* frailty */
    FRAILSCAN_FIT_LOG_BAYES_FACTOR = 5, /* frailty: of the best window */
    FRAILSCAN_FIT_DELTA_BIC = 6,        /* SAR: of the best window */
    FRAILSCAN_FIT_KEPT_WINDOW = 7,      /* 1 if that window's model was kept, 0 if the null was */
    FRAILSCAN_FIT_WINDOW_EFFECT = 8,    /* frailty: that window's effect, if it was kept */
    FRAILSCAN_FIT_WINDOW_EFFECT_SD = 9,
    FRAILSCAN_FIT_MORAN = 10, /* SAR: Moran's I of the outcome */
    FRAILSCAN_FIT_TREND = 11  /* log-linear trend: the factor by which the rate changes a year */
} frailscan_fit_value;

/* An array that does not apply to the model is empty. */
typedef enum frailscan_fit_array {
    FRAILSCAN_ARRAY_MAXIMA = 0,             /* the largest statistic of each replicate that ran */
    FRAILSCAN_ARRAY_CALIBRATION_MAXIMA = 1, /* likewise, behind the calibrated p-value */
    FRAILSCAN_ARRAY_FRAILTY = 2,            /* by unit: posterior mean */
    FRAILSCAN_ARRAY_FRAILTY_SD = 3,         /* by unit: posterior SD about the map's level */
    FRAILSCAN_ARRAY_BASELINE_TIMES = 4,     /* by interval: the time at which it ends */
    FRAILSCAN_ARRAY_BASELINE_HAZARD = 5,    /* by interval: at frailty 0 and the mean covariates */
    FRAILSCAN_ARRAY_OBSERVED = 6,           /* by unit: events, cases or value */
    FRAILSCAN_ARRAY_EXPECTED = 7,           /* by unit: the same, were there no cluster */
    FRAILSCAN_ARRAY_FILTERED = 8,           /* by unit: the SAR scans' filtered outcome */
    /* By unit: the posterior probability that its frailty is above the map's level. */
    FRAILSCAN_ARRAY_EXCEEDANCE = 9,
    /* In space and time: the first day of each interval, and then the day after the study. */
    FRAILSCAN_ARRAY_INTERVAL_STARTS = 10
} frailscan_fit_array;

/* One value of the fit. */
frailscan_status frailscan_result_fit_value(frailscan_context *ctx, const frailscan_result *result,
                                            frailscan_fit_value which, double *value);

/* One array of the fit, of `n` elements. */
frailscan_status frailscan_result_fit_array(frailscan_context *ctx, const frailscan_result *result,
                                            frailscan_fit_array which, int64_t *n,
                                            const double **values);

/* Frailty and SAR: the window with the best Bayes factor or BIC, kept or not. It need not be the
 * first cluster. Empty for other models. */
frailscan_status frailscan_result_best_window(frailscan_context *ctx,
                                              const frailscan_result *result, int64_t *n_units,
                                              const int32_t **units);

/* The covariates' coefficients, for each unit of the covariate as given. In every survival model a
 * positive one means a higher hazard. `sd` is a posterior SD or a standard error. */
int64_t frailscan_result_coefficient_count(const frailscan_result *result);
frailscan_status frailscan_result_coefficient(frailscan_context *ctx,
                                              const frailscan_result *result, int64_t index,
                                              const char **name, double *estimate, double *sd);

/* The functional covariates of an areal model: the principal components kept, their share of the
 * inertia, and the estimated effect theta(t) on a grid of times. */
int64_t frailscan_result_curve_count(const frailscan_result *result);
frailscan_status frailscan_result_curve(frailscan_context *ctx, const frailscan_result *result,
                                        int64_t index, const char **name, int64_t *components,
                                        double *inertia);
frailscan_status frailscan_result_curve_effect(frailscan_context *ctx,
                                               const frailscan_result *result, int64_t index,
                                               int64_t *n, const double **time,
                                               const double **effect);

#ifdef __cplusplus
}
#endif

#endif
