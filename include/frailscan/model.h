/* Models: a data set and the statistic to scan it with. */
#ifndef FRAILSCAN_MODEL_H
#define FRAILSCAN_MODEL_H

#include "frailscan/areal.h"
#include "frailscan/survival.h"
#include "frailscan/weights.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct frailscan_model frailscan_model;

void frailscan_model_free(frailscan_model *model);

/* The name that the command line uses, such as "log-weibull". */
const char *frailscan_model_name(const frailscan_model *model);

/* Frailty and SAR: whether to compute the calibrated p-value, with as many replicates as the
 * options give. On by default, since their published p-values are too small. */
frailscan_status frailscan_model_set_calibration(frailscan_context *ctx, frailscan_model *model,
                                                 int32_t on);

/* ---- The shared-frailty scan (Frevent, Ahmed, Dabo-Niang and Genin 2024) ---- */

typedef enum frailscan_frailty {
    FRAILSCAN_FRAILTY_CAR = 0, /* Leroux's model, with rho estimated */
    FRAILSCAN_FRAILTY_IID = 1, /* rho = 0; needs no edges */
    FRAILSCAN_FRAILTY_ICAR = 2 /* rho = 0.999 */
} frailscan_frailty;

typedef enum frailscan_spacing {
    FRAILSCAN_SPACING_QUANTILES = 0,
    FRAILSCAN_SPACING_EQUAL = 1
} frailscan_spacing;

/* How risk may vary on the maps with no cluster that the calibrated test draws. */
typedef enum frailscan_null {
    FRAILSCAN_NULL_SMOOTH = 0, /* as the frailty model has it, or smoothly with distance */
    FRAILSCAN_NULL_CAR = 1     /* only as the frailty model has it */
} frailscan_null;

/* Proportional hazards with a frailty shared by each unit's individuals. The setters below refuse
 * any other model. */
frailscan_status frailscan_frailty_new(frailscan_context *ctx, const frailscan_survival *patients,
                                       frailscan_frailty frailty, frailscan_model **model);

/* Fixes the CAR's rho, at least 0 and at most 0.999999, instead of estimating it. */
frailscan_status frailscan_frailty_set_rho(frailscan_context *ctx, frailscan_model *model,
                                           double rho);

/* The default is FRAILSCAN_NULL_SMOOTH, but for iid frailties, which keep to their own model. The
 * calibrated test ignores the priors that are set below: they shape the published fit alone. */
frailscan_status frailscan_frailty_set_null(frailscan_context *ctx, frailscan_model *model,
                                            frailscan_null null);

/* The Bayes factor from which the best window's fit is kept over the null fit. Default 30. */
frailscan_status frailscan_frailty_set_threshold(frailscan_context *ctx, frailscan_model *model,
                                                 double bayes_factor);

/* The intervals of the baseline hazard, at most 1000. A `count` of 0 is one for every 20 distinct
 * times, up to 200. The default is 0, cut at quantiles. */
frailscan_status frailscan_frailty_set_intervals(frailscan_context *ctx, frailscan_model *model,
                                                 int32_t count, frailscan_spacing spacing);

/* Cuts the baseline at `n` rising times above 0 instead, into n + 1 intervals. Of this and the last
 * function, the later call holds. */
frailscan_status frailscan_frailty_set_cuts(frailscan_context *ctx, frailscan_model *model,
                                            int64_t n, const double *cuts);

/* The gamma prior of the frailties' precision, 1 / variance. Default 0.001 and 0.001. */
frailscan_status frailscan_frailty_set_precision_prior(frailscan_context *ctx,
                                                       frailscan_model *model, double shape,
                                                       double rate);

/* The gamma prior of the precision of the log baseline's increments. Default 0.001 and 0.001. */
frailscan_status frailscan_frailty_set_baseline_prior(frailscan_context *ctx,
                                                      frailscan_model *model, double shape,
                                                      double rate);

/* The beta prior of rho. Default 1 and 1. */
frailscan_status frailscan_frailty_set_rho_prior(frailscan_context *ctx, frailscan_model *model,
                                                 double a, double b);

/* The variance of the normal prior of a window's effect. Default 1000. */
frailscan_status frailscan_frailty_set_effect_prior(frailscan_context *ctx, frailscan_model *model,
                                                    double variance);

/* The variance of the normal prior of each standardised covariate's coefficient. Default 1000. */
frailscan_status frailscan_frailty_set_coefficient_prior(frailscan_context *ctx,
                                                         frailscan_model *model, double variance);

/* Whether to refit the model for every window, as the paper does, instead of only for those that
 * pass a screen. Off by default; it is hundreds of times slower. */
frailscan_status frailscan_frailty_set_exhaustive(frailscan_context *ctx, frailscan_model *model,
                                                  int32_t on);

/* ---- Survival scans that take individuals to be independent ---- */

/* Huang, Kulldorff and Gregorio (2007). */
frailscan_status frailscan_exponential_new(frailscan_context *ctx,
                                           const frailscan_survival *patients,
                                           frailscan_model **model);

/* Bhatt and Tiwari (2014). Times must be above 0. */
frailscan_status frailscan_weibull_new(frailscan_context *ctx, const frailscan_survival *patients,
                                       frailscan_model **model);

/* Usman and Rosychuk (2018). */
frailscan_status frailscan_log_weibull_new(frailscan_context *ctx,
                                           const frailscan_survival *patients,
                                           frailscan_model **model);

/* Bhatt and Tiwari (2016): the density is proportional to t^(ac - 1) exp(-t^c / scale^b), for given
 * a, b, c > 0. */
frailscan_status frailscan_generalized_new(frailscan_context *ctx,
                                           const frailscan_survival *patients, double a, double b,
                                           double c, frailscan_model **model);

/* The score test of Cook, Gold and Li (2007). */
frailscan_status frailscan_cox_new(frailscan_context *ctx, const frailscan_survival *patients,
                                   frailscan_model **model);

/* ---- Areal scans ---- */

/* Kulldorff, Huang and Konty (2009). */
frailscan_status frailscan_gaussian_new(frailscan_context *ctx, const frailscan_areal *areal,
                                        frailscan_model **model);

/* Cucala (2014). */
frailscan_status frailscan_distribution_free_new(frailscan_context *ctx,
                                                 const frailscan_areal *areal,
                                                 frailscan_model **model);

/* The two above, on an outcome freed of spatial autoregression (Ahmed, Cucala and Genin 2021).
 * Their published p-value is too small, so they give a calibrated one too. */
frailscan_status frailscan_sar_new(frailscan_context *ctx, const frailscan_areal *areal,
                                   const frailscan_weights *weights, frailscan_model **model);
frailscan_status frailscan_sar_distribution_free_new(frailscan_context *ctx,
                                                     const frailscan_areal *areal,
                                                     const frailscan_weights *weights,
                                                     frailscan_model **model);

/* Kulldorff (1997). Poisson cases may be fractional; replicates then have their total, rounded. */
frailscan_status frailscan_poisson_new(frailscan_context *ctx, const frailscan_areal *areal,
                                       frailscan_model **model);
frailscan_status frailscan_bernoulli_new(frailscan_context *ctx, const frailscan_areal *areal,
                                         frailscan_model **model);

/* The space-time permutation scan of Kulldorff, Heffernan, Hartman, Assuncao and Mostashari (2005),
 * for data that frailscan_counts_to_areal made of dated cases alone. */
frailscan_status frailscan_permutation_new(frailscan_context *ctx, const frailscan_areal *areal,
                                           frailscan_model **model);

/* The Poisson and Bernoulli scans with the frailties of frailscan_frailty_new, for counts that vary
 * between units by more than chance. They take its setters, but for those of the baseline hazard.
 */
frailscan_status frailscan_poisson_frailty_new(frailscan_context *ctx, const frailscan_areal *areal,
                                               frailscan_frailty frailty, frailscan_model **model);
frailscan_status frailscan_bernoulli_frailty_new(frailscan_context *ctx,
                                                 const frailscan_areal *areal,
                                                 frailscan_frailty frailty,
                                                 frailscan_model **model);

#ifdef __cplusplus
}
#endif

#endif
