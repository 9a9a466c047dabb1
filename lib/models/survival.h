/* What the survival models share. */
#ifndef FS_MODELS_SURVIVAL_H
#define FS_MODELS_SURVIVAL_H

#include "data/cohort.h"
#include "scan/method.h"

/* The body of a public constructor: checks the arguments, and copies the data and `settings_size`
 * bytes of settings. */
frailscan_status fs_survival_model_new(frailscan_context *ctx, const fs_method *method,
                                       const frailscan_survival *patients, const void *settings,
                                       size_t settings_size, frailscan_model **model);

/* The `sizes` of a method: individuals by unit. */
frailscan_status fs_survival_sizes(frailscan_context *ctx, const frailscan_model *model,
                                   int32_t n_units, double *sizes);

/* About how many bytes a job's cohort takes, with the hazard ratios' fits. */
double fs_survival_memory(const fs_job *job, int32_t threads);

/* Fills a cluster's events and its hazard ratio with interval. `start` is a guess at the
 * standardised covariates' coefficients, or NULL. */
frailscan_status fs_survival_describe(frailscan_context *ctx, fs_arena *scratch,
                                      const fs_cohort *cohort, const double *start,
                                      const uint8_t *inside, fs_cluster *cluster);

#endif
