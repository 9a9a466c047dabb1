/* The frailty scans of counts: the survival model with one interval, and a record for each unit. */
#include <string.h>

#include "models/areal/counts.h"
#include "models/frailty/calibrated/draw/outcomes.h"
#include "models/frailty/scan.h"

typedef struct {
    fs_frailty_scan scan;
    fs_count_model counts;   /* with no frailty: it chooses the curves' components */
    double *estimates, *sds; /* by regressor, with frailties */
} count_scan;

static double memory(const fs_job *job, double n_steps, int32_t threads)
{
    return fs_areal_memory(job, n_steps, 1) +
           fs_frailty_memory(job, 1, fs_areal_column_count(job->model->areal), n_steps, threads);
}

static frailscan_status make_outcome(const fs_job *job, const fs_frailty_scan *scan,
                                     fs_outcome *outcome)
{
    return fs_cases_outcome(job->ctx, job->arena, &scan->null, outcome);
}

/* A Poisson count's exposure is its population; binomial trials are an odds term instead. */
static frailscan_status make_records(fs_job *job, const fs_count_model *counts, fs_records *records)
{
    static const double width = 1;
    const fs_regressors *rows = &counts->regressors;
    int32_t n_odds_terms = counts->fit.family == FS_BERNOULLI ? rows->n : 0;
    fs_exit *exits = FS_NEW(job->arena, fs_exit, rows->n);
    fs_odds_term *odds_terms = FS_NEW(job->arena, fs_odds_term, n_odds_terms);
    FS_CHECK_ARENA(job->ctx, job->arena);
    for (int32_t i = 0; i < rows->n; i++) {
        if (n_odds_terms > 0) {
            odds_terms[i] = (fs_odds_term){i, rows->rows[i], 0, -counts->fit.population[i], 1};
        } else {
            exits[i].share = counts->fit.population[i] / counts->total_population;
        }
    }
    *records = (fs_records){rows->n,
                            job->graph->n_units,
                            rows->rows,
                            &rows->covariates,
                            counts->fit.cases,
                            .n_intervals = 1,
                            .per_stratum = 1,
                            .widths = &width,
                            .exit = exits,
                            .n_odds_terms = n_odds_terms,
                            .odds_terms = odds_terms};
    return FRAILSCAN_OK;
}

/* The regressors begin with an intercept, which is the baseline here. */
static frailscan_status keep_coefficients(fs_job *job, count_scan *self)
{
    const fs_regressors *regressors = &self->counts.regressors;
    self->estimates = FS_NEW(job->arena, double, regressors->count);
    self->sds = FS_NEW(job->arena, double, regressors->count);
    FS_CHECK_ARENA(job->ctx, job->arena);
    size_t size = (size_t)regressors->covariates.count * sizeof(double);
    memcpy(self->estimates + 1, self->scan.fitter.coefficients.beta, size);
    memcpy(self->sds + 1, self->scan.coefficient_sds, size);
    return FRAILSCAN_OK;
}

static frailscan_status prepare(fs_job *job, fs_glm_family family, void **state)
{
    count_scan *self = FS_NEW(job->arena, count_scan, 1);
    FS_CHECK_ARENA(job->ctx, job->arena);
    *state = self;
    FS_TRY(fs_count_model_init(&self->counts, job, family));
    FS_TRY(make_records(job, &self->counts, &self->scan.records));
    self->scan.unit_events = job->model->areal->outcome;
    self->scan.make_outcome = make_outcome;
    FS_TRY(fs_frailty_scan_fit(job, &self->scan));
    return keep_coefficients(job, self);
}

static frailscan_status prepare_poisson(fs_job *job, void **state)
{
    return prepare(job, FS_POISSON, state);
}

static frailscan_status prepare_bernoulli(fs_job *job, void **state)
{
    return prepare(job, FS_BERNOULLI, state);
}

static frailscan_status describe(frailscan_context *ctx, fs_arena *scratch, const void *state,
                                 const uint8_t *inside, fs_cluster *cluster)
{
    const count_scan *self = state;
    fs_stage_two_means(&self->scan.stage_two, inside, &cluster->inside[1], &cluster->outside[1]);
    return fs_count_model_describe(ctx, scratch, &self->counts, inside, cluster);
}

/* The expected cases are those with no frailty, and the coefficients those with. */
static frailscan_status report(fs_job *job, const void *state, frailscan_result *result)
{
    const count_scan *self = state;
    FS_TRY(fs_count_model_report(job, &self->counts, result));
    fs_areal_report_effects(result, job->model->areal, &self->counts.regressors, self->estimates,
                            self->sds);
    fs_frailty_report(&self->scan, result);
    return FRAILSCAN_OK;
}

static frailscan_status new_model(frailscan_context *ctx, const fs_method *method,
                                  fs_glm_family family, const frailscan_areal *areal,
                                  frailscan_frailty frailty, frailscan_model **model)
{
    FS_ENTER_NEW(ctx, model);
    fs_frailty_settings settings;
    FS_TRY(fs_frailty_defaults(ctx, frailty, &settings));
    FS_TRY(fs_count_model_new(ctx, method, family, areal, model));
    (*model)->settings = FS_COPY(&(*model)->arena, fs_frailty_settings, 1, &settings);
    return fs_model_finish((*model)->settings != NULL ? FRAILSCAN_OK : FS_NO_MEMORY(ctx), model);
}

#define COUNT_HOOKS                                                                                \
    .sizes = fs_areal_sizes, .memory = memory, .describe = describe, .report = report,             \
    FS_FRAILTY_HOOKS

frailscan_status frailscan_poisson_frailty_new(frailscan_context *ctx, const frailscan_areal *areal,
                                               frailscan_frailty frailty, frailscan_model **model)
{
    static const char *const parameters[] = {"rate", "frailty", NULL};
    static const fs_method method = {.name = "poisson-frailty",
                                     .parameter_names = parameters,
                                     .prepare = prepare_poisson,
                                     COUNT_HOOKS};
    return new_model(ctx, &method, FS_POISSON, areal, frailty, model);
}

frailscan_status frailscan_bernoulli_frailty_new(frailscan_context *ctx,
                                                 const frailscan_areal *areal,
                                                 frailscan_frailty frailty, frailscan_model **model)
{
    static const char *const parameters[] = {"proportion", "frailty", NULL};
    static const fs_method method = {.name = "bernoulli-frailty",
                                     .parameter_names = parameters,
                                     .prepare = prepare_bernoulli,
                                     COUNT_HOOKS};
    return new_model(ctx, &method, FS_BERNOULLI, areal, frailty, model);
}
