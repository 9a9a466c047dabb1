/* The shared-frailty scan of survival times. */
#include <math.h>

#include "fit/frailty/follow_up.h"
#include "models/frailty/calibrated/draw/outcomes.h"
#include "models/frailty/scan.h"
#include "models/survival.h"
#include "numeric/dense.h"

typedef struct {
    fs_frailty_scan scan;
    fs_null_fit base;
    fs_intervals intervals;
} survival_scan;

static double memory(const fs_job *job, double n_steps, int32_t threads)
{
    const fs_frailty_settings *settings = job->model->settings;
    const frailscan_survival *patients = job->model->survival;
    int32_t n_strata = patients->stratum != NULL ? patients->n_strata : 1;
    double n_intervals = settings->n_cuts > 0 ? settings->n_cuts + 1
                         : settings->n_intervals > 0
                             ? settings->n_intervals
                             : fs_intervals_default_count(patients->n, n_strata);
    double each_fit = 40 + (patients->entry != NULL || n_strata > 1 ? 16 : 0) +
                      (patients->competes != NULL ? 24 : 0) +
                      (patients->population != NULL ? 48 + 8 * threads : 0);
    double to_draw = patients->population != NULL ? 32 + 8 * FS_EXCESS_INTERVALS : 50;
    if (job->model->calibrates) { /* its fit has intervals of its own, for each stratum */
        n_intervals += patients->population != NULL ? FS_EXCESS_INTERVALS : FS_RETIMED_INTERVALS;
    }
    double each_patient = job->model->calibrates ? 2 * each_fit + to_draw : each_fit;
    return fs_survival_memory(job, threads) + each_patient * (double)patients->n +
           fs_frailty_memory(job, n_strata * n_intervals, patients->covariates.count, n_steps,
                             threads);
}

static frailscan_status make_outcome(const fs_job *job, const fs_frailty_scan *scan,
                                     fs_outcome *outcome)
{
    const fs_cohort *cohort = &((const survival_scan *)scan)->base.cohort;
    return (fs_has_background(cohort) ? fs_excess_outcome : fs_times_outcome)(
        job->ctx, job->arena, cohort, &scan->null, outcome);
}

static frailscan_status cut_intervals(fs_job *job, survival_scan *self)
{
    const fs_frailty_settings *settings = job->model->settings;
    const fs_cohort *cohort = &self->base.cohort;
    if (settings->n_cuts > 0) {
        return fs_intervals_cut_at(job->ctx, job->arena, cohort, settings->n_cuts, settings->cuts,
                                   &self->intervals);
    }
    return fs_intervals_cut(job->ctx, job->arena, cohort, settings->n_intervals, settings->spacing,
                            &self->intervals);
}

/* Adds the population's deaths to `expected`, and takes them out of the all-cause `rates`. An
 * interval that has fewer deaths than those has no excess. */
static void expect_background(const survival_scan *self, double *deaths, double *rates,
                              double *expected)
{
    const fs_cohort *cohort = &self->base.cohort;
    const fs_records *records = &self->scan.records;
    const fs_hazard_table *table = &self->scan.fitter.problem.table;
    for (int64_t i = 0; i < cohort->n; i++) {
        double from = fs_entry_of(cohort, i);
        for (int32_t j = records->entry != NULL ? records->entry[i].interval : 0;
             j <= records->exit[i].interval; j++) {
            double to =
                fmax(from, fmin(cohort->time[i], self->intervals.ends[j % records->per_stratum]));
            double integral = fs_population_integral(cohort->population, i, from, to);
            deaths[j] += integral;
            expected[cohort->unit[i]] += integral;
            from = to;
        }
    }
    for (int32_t j = 0; j < records->n_intervals; j++) {
        double observed = table->interval_events[j] + table->interval_deaths[j];
        rates[j] *= observed > deaths[j] ? 1 - deaths[j] / observed : 0;
    }
}

/* The events that each unit would have with no frailty. */
static frailscan_status find_expected(fs_job *job, survival_scan *self)
{
    const fs_hazard_table *table = &self->scan.fitter.problem.table;
    double *rates = FS_NEW(job->arena, double, table->n_intervals);
    double *deaths = FS_NEW(job->arena, double, table->n_intervals);
    FS_CHECK_ARENA(job->ctx, job->arena);
    fs_hazard_table_rates(table, rates);
    if (fs_has_background(&self->base.cohort)) {
        expect_background(self, deaths, rates, self->base.expected);
    }
    fs_dense_apply(table->n_intervals, table->n_units, table->exposure, 1, rates,
                   self->base.expected);
    return FRAILSCAN_OK;
}

static frailscan_status prepare(fs_job *job, void **state)
{
    survival_scan *self = FS_NEW(job->arena, survival_scan, 1);
    FS_CHECK_ARENA(job->ctx, job->arena);
    *state = self;
    const fs_cohort *cohort = &self->base.cohort;
    FS_TRY(fs_null_fit_start(job, &self->base));
    FS_TRY(cut_intervals(job, self));
    FS_TRY(fs_follow_up(job->ctx, job->arena, cohort, &self->intervals, &self->scan.records));
    self->scan.unit_events = cohort->unit_events;
    self->scan.make_outcome = make_outcome;
    FS_TRY(fs_frailty_scan_fit(job, &self->scan));
    self->base.coefficients = (fs_estimates){.count = cohort->covariates.count,
                                             .estimates = self->scan.fitter.coefficients.beta,
                                             .sds = self->scan.coefficient_sds};
    return find_expected(job, self);
}

static frailscan_status describe(frailscan_context *ctx, fs_arena *scratch, const void *state,
                                 const uint8_t *inside, fs_cluster *cluster)
{
    const survival_scan *self = state;
    fs_stage_two_means(&self->scan.stage_two, inside, &cluster->inside[0], &cluster->outside[0]);
    return fs_null_fit_describe(ctx, scratch, &self->base, inside, cluster);
}

static frailscan_status report(fs_job *job, const void *state, frailscan_result *result)
{
    const survival_scan *self = state;
    int32_t n_intervals = self->scan.records.n_intervals;
    double *hazard = FS_NEW(job->arena, double, n_intervals);
    FS_CHECK_ARENA(job->ctx, job->arena);
    for (int32_t j = 0; j < n_intervals; j++) {
        hazard[j] = exp(self->scan.kept.log_baseline[j]) / fs_intervals_end(&self->intervals);
    }
    fs_result_set_array(result, FRAILSCAN_ARRAY_BASELINE_TIMES, self->intervals.count,
                        self->intervals.ends);
    fs_result_set_array(result, FRAILSCAN_ARRAY_BASELINE_HAZARD, n_intervals, hazard);
    fs_frailty_report(&self->scan, result);
    return fs_null_fit_report(job, &self->base, result);
}

frailscan_status frailscan_frailty_new(frailscan_context *ctx, const frailscan_survival *patients,
                                       frailscan_frailty frailty, frailscan_model **model)
{
    static const char *const parameters[] = {"frailty", NULL};
    static const fs_method method = {.name = "frailty",
                                     .takes = FS_TAKES_ENTRY | FS_TAKES_STRATA |
                                              FS_TAKES_COMPETING | FS_TAKES_LIFE_TABLE,
                                     .parameter_names = parameters,
                                     .sizes = fs_survival_sizes,
                                     .memory = memory,
                                     .prepare = prepare,
                                     .describe = describe,
                                     .report = report,
                                     FS_FRAILTY_HOOKS};
    FS_ENTER_NEW(ctx, model);
    fs_frailty_settings settings;
    FS_TRY(fs_frailty_defaults(ctx, frailty, &settings));
    return fs_survival_model_new(ctx, &method, patients, &settings, sizeof settings, model);
}
