/* The SAR scans (Ahmed, Cucala and Genin 2021): the Gaussian and distribution-free scans of an
 * outcome from which the spatial autoregression has been filtered. */
#include "models/areal/sar.h"

#include <math.h>

#include "numeric/dot.h"

/* The fall in BIC beyond which the best window's rho is used: "very strong" (Raftery 1995). */
static const double DECISIVE_BIC = 10;

typedef struct {
    const frailscan_weights *weights;
} settings;

static const frailscan_weights *weights_of(const frailscan_model *model)
{
    return ((const settings *)model->settings)->weights;
}

static double memory(const fs_job *job, double n_steps, int32_t threads)
{
    return fs_areal_memory(job, n_steps, threads) + sizeof(float) * n_steps +
           fs_log_determinant_memory(weights_of(job->model), threads);
}

static frailscan_status prepare_data(fs_job *job, fs_sar_scan *self)
{
    const frailscan_weights *weights = weights_of(job->model);
    int32_t n = weights->n_units;
    double *outcome = FS_COPY(job->arena, double, n, job->model->areal->outcome);
    double *lag = FS_NEW(job->arena, double, n);
    FS_CHECK_ARENA(job->ctx, job->arena);
    FS_TRY(fs_continuous_normalize(job->ctx, n, outcome, &self->mean, &self->length));
    fs_weights_lag(weights, outcome, lag);
    self->data = (fs_sar_data){.n = n, .weights = weights, .outcome = outcome, .lag = lag};
    self->null.fit.data = self->alternative.fit.data = &self->data;
    return fs_log_determinant_new(job->ctx, weights, &self->data.log_determinant);
}

/* An earlier cluster stays in the fit, with an effect of its own: it still spills over onto its
 * neighbours, who would otherwise make a cluster around it. The last indicator, not yet counted, is
 * for the best window. */
static frailscan_status list_columns(fs_job *job, fs_columns *columns, double **window)
{
    int32_t n = job->graph->n_units;
    int32_t count = job->round + 1;
    int32_t *rows = FS_NEW(job->arena, int32_t, n);
    double *indicators = FS_NEW(job->arena, double, ((int64_t)count * n));
    fs_covariates extras = {job->round, FS_NEW(job->arena, const char *, count),
                            FS_NEW(job->arena, const double *, count)};
    FS_CHECK_ARENA(job->ctx, job->arena);
    for (int32_t k = 0; k < n; k++) {
        rows[k] = k;
        if (job->removed[k] > 0) {
            indicators[(int64_t)(job->removed[k] - 1) * n + k] = 1;
        }
    }
    for (int32_t j = 0; j < count; j++) {
        extras.names[j] = "(cluster)";
        extras.values[j] = indicators + (int64_t)j * n;
    }
    *columns = (fs_columns){job->model->areal, n, rows, extras, .may_drop = false};
    *window = indicators + (int64_t)job->round * n;
    return FRAILSCAN_OK;
}

/* Rho takes a degree of freedom, and so will a window. */
static frailscan_status fit_null(frailscan_context *ctx, fs_arena *arena,
                                 const fs_regressors *regressors, void *fit, double *log_likelihood)
{
    if (regressors->n < regressors->count + 3) {
        return FS_BAD_DATA(ctx, -1, "%d units are too few for a SAR model with %d covariates",
                           regressors->n, regressors->count - 1);
    }
    FS_TRY(fs_sar_fitter(ctx, arena, regressors, fit, log_likelihood));
    if (((const fs_sar_fit *)fit)->variance * regressors->n < 2 * FS_EXACT_FIT) {
        return FS_BAD_DATA(ctx, -1,
                           "the covariates and the neighbours explain the outcome exactly, so "
                           "nothing is left to scan; is the outcome among the covariates?");
    }
    return FRAILSCAN_OK;
}

static frailscan_status choose_hypothesis(fs_job *job, fs_sar_scan *self)
{
    fs_columns columns;
    double *indicator;
    fs_sar_hypothesis *null = &self->null;
    FS_TRY(list_columns(job, &columns, &indicator));
    FS_TRY(fs_regressors_choose(job->ctx, job->arena, &columns, fit_null, &null->fit,
                                &null->regressors));
    FS_TRY(fs_sar_best_window(job->ctx, job->arena, &null->fit, &job->windows, &self->window));
    double gain =
        self->window.chain != NULL ? self->window.log_likelihood - null->fit.log_likelihood : 0;
    self->delta_bic = 2 * gain - log(columns.n);
    self->kept = null;
    if (self->window.chain == NULL || self->delta_bic <= DECISIVE_BIC) {
        return FRAILSCAN_OK;
    }
    for (int32_t i = 0; i < self->window.length; i++) {
        indicator[self->window.chain->units[i]] = 1;
    }
    columns.extras.count++;
    fs_sar_hypothesis *alternative = &self->alternative;
    self->kept = alternative;
    FS_TRY(fs_regressors_new(job->ctx, job->arena, &columns, null->regressors.components,
                             &alternative->regressors));
    double log_likelihood;
    return fs_sar_fitter(job->ctx, job->arena, &alternative->regressors, &alternative->fit,
                         &log_likelihood);
}

/* (I - rho W) y, less the effects of the covariates about their means, but not of the clusters. */
static double filtered_at(const fs_sar_scan *self, int32_t n_covariates, int64_t unit)
{
    const fs_sar_fit *fit = &self->kept->fit;
    const double *covariates = fit->linear.x + unit * fit->linear.count + 1;
    double value = self->data.outcome[unit] - fit->rho * self->data.lag[unit] -
                   fs_dot(n_covariates, covariates, fit->coefficients + 1);
    return self->length * value;
}

static frailscan_status prepare(fs_job *job, void **state)
{
    fs_columns left;
    FS_TRY(fs_areal_columns(job, &left));
    fs_sar_scan *self = FS_NEW(job->arena, fs_sar_scan, 1);
    double *filtered = FS_NEW(job->arena, double, left.n);
    FS_CHECK_ARENA(job->ctx, job->arena);
    FS_TRY(prepare_data(job, self));
    FS_TRY(choose_hypothesis(job, self));
    for (int32_t i = 0; i < left.n; i++) {
        filtered[i] = filtered_at(self, self->null.regressors.count - 1 - job->round, left.rows[i]);
    }
    *state = self;
    return fs_continuous_init(&self->scan, job, &left, filtered, NULL);
}

static frailscan_status report_arrays(fs_job *job, const fs_sar_scan *self,
                                      frailscan_result *result)
{
    const fs_sar_fit *null = &self->null.fit;
    const double *outcome = job->model->areal->outcome;
    int32_t n = self->data.n;
    double *expected = FS_NEW(job->arena, double, n);
    double *filtered = FS_NEW(job->arena, double, n);
    FS_CHECK_ARENA(job->ctx, job->arena);
    for (int32_t k = 0; k < n; k++) {
        double residual = null->outcome_residuals[k] - null->rho * null->lag_residuals[k];
        expected[k] = outcome[k] - self->length * residual;
        filtered[k] = (1 - self->kept->fit.rho) * self->mean +
                      filtered_at(self, self->null.regressors.count - 1, k);
    }
    fs_result_set_array(result, FRAILSCAN_ARRAY_OBSERVED, n, outcome);
    fs_result_set_array(result, FRAILSCAN_ARRAY_EXPECTED, n, expected);
    fs_result_set_array(result, FRAILSCAN_ARRAY_FILTERED, n, filtered);
    return FRAILSCAN_OK;
}

static frailscan_status report_effects(fs_job *job, const fs_sar_scan *self,
                                       frailscan_result *result)
{
    const fs_sar_hypothesis *kept = self->kept;
    int32_t count = kept->regressors.count;
    double *estimates = FS_NEW(job->arena, double, count);
    double *sds = FS_NEW(job->arena, double, count);
    FS_CHECK_ARENA(job->ctx, job->arena);
    for (int32_t j = 0; j < count; j++) {
        estimates[j] = self->length * kept->fit.coefficients[j];
        sds[j] = self->length * kept->fit.sds[j];
    }
    fs_areal_report_effects(result, job->model->areal, &kept->regressors, estimates, sds);
    return FRAILSCAN_OK;
}

static frailscan_status report(fs_job *job, const void *state, frailscan_result *result)
{
    const fs_sar_scan *self = state;
    double *values = result->values;
    values[FRAILSCAN_FIT_RHO] = self->kept->fit.rho;
    values[FRAILSCAN_FIT_RHO_NULL] = self->null.fit.rho;
    values[FRAILSCAN_FIT_VARIANCE] = self->kept->fit.variance * self->length * self->length;
    values[FRAILSCAN_FIT_DELTA_BIC] = self->delta_bic;
    values[FRAILSCAN_FIT_KEPT_WINDOW] = self->kept != &self->null;
    values[FRAILSCAN_FIT_MORAN] = fs_dot(self->data.n, self->data.outcome, self->data.lag);
    if (self->window.chain != NULL) {
        fs_result_set_best_window(result, self->window.length, self->window.chain->units);
    }
    FS_TRY(report_arrays(job, self, result));
    return report_effects(job, self, result);
}

static frailscan_status attach_weights(frailscan_context *ctx, const frailscan_weights *weights,
                                       frailscan_model *model)
{
    FS_NEED(ctx, weights);
    if (weights->n_units != model->areal->n_units) {
        return FS_BAD_ARGUMENT(ctx, "the weights have %d units, but the data have %d",
                               weights->n_units, model->areal->n_units);
    }
    settings *own = FS_NEW(&model->arena, settings, 1);
    FS_CHECK_ARENA(ctx, &model->arena);
    model->settings = own;
    return fs_weights_copy(ctx, &model->arena, weights, &own->weights);
}

#define SAR_HOOKS                                                                                  \
    FS_CONTINUOUS_HOOKS, .sizes = fs_areal_sizes, .memory = memory, .prepare = prepare,            \
                         .report = report, .calibration = &fs_sar_calibration

frailscan_status frailscan_sar_new(frailscan_context *ctx, const frailscan_areal *areal,
                                   const frailscan_weights *weights, frailscan_model **model)
{
    static const fs_method method = {.name = "sar", SAR_HOOKS};
    FS_TRY(fs_areal_model_new(ctx, &method, areal, model));
    return fs_model_finish(attach_weights(ctx, weights, *model), model);
}

frailscan_status frailscan_sar_distribution_free_new(frailscan_context *ctx,
                                                     const frailscan_areal *areal,
                                                     const frailscan_weights *weights,
                                                     frailscan_model **model)
{
    static const fs_method method = {
        .name = "sar-distribution-free", .is_root_scale = true, SAR_HOOKS};
    FS_TRY(fs_areal_model_new(ctx, &method, areal, model));
    return fs_model_finish(attach_weights(ctx, weights, *model), model);
}
