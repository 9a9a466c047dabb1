#include "models/survival.h"

#include <math.h>

#include "base/check.h"
#include "fit/cox.h"
#include "fit/median.h"

static const double NORMAL_975 = 1.959963984540054;

static frailscan_status fill_model(frailscan_context *ctx, const frailscan_survival *patients,
                                   const void *settings, size_t settings_size,
                                   frailscan_model *model)
{
    FS_TRY(fs_survival_copy(ctx, &model->arena, patients, &model->survival));
    if (settings_size > 0) {
        model->settings = fs_copy(&model->arena, 1, settings_size, settings);
    }
    FS_CHECK_ARENA(ctx, &model->arena);
    return FRAILSCAN_OK;
}

frailscan_status fs_survival_model_new(frailscan_context *ctx, const fs_method *method,
                                       const frailscan_survival *patients, const void *settings,
                                       size_t settings_size, frailscan_model **model)
{
    FS_ENTER_NEW(ctx, model);
    FS_NEED(ctx, patients);
    FS_TRY(fs_model_new(ctx, method, model));
    return fs_model_finish(fill_model(ctx, patients, settings, settings_size, *model), model);
}

frailscan_status fs_survival_sizes(frailscan_context *ctx, const frailscan_model *model,
                                   int32_t n_units, double *sizes)
{
    const frailscan_survival *patients = model->survival;
    FS_TRY(fs_check_units(ctx, "unit", patients->n, patients->unit, n_units));
    for (int32_t k = 0; k < n_units; k++) {
        sizes[k] = 0;
    }
    for (int64_t i = 0; i < patients->n; i++) {
        sizes[patients->unit[i]]++;
    }
    return FRAILSCAN_OK;
}

double fs_survival_memory(const fs_job *job, int32_t threads)
{
    const frailscan_survival *patients = job->model->survival;
    double columns = patients->covariates.count;
    double kept = 17 + 8 * columns;
    double while_sorting = 32;
    double one_fit = 32 * (columns + 2) * (columns + 2);
    return (double)patients->n * (kept + while_sorting) + 16.0 * job->graph->n_units +
           threads * one_fit;
}

double fs_side_sum(const fs_cohort *cohort, const double *by_unit, const uint8_t *inside, bool side)
{
    double sum = 0;
    for (int32_t k = 0; k < cohort->n_units; k++) {
        sum += (inside[k] != 0) == side ? by_unit[k] : 0;
    }
    return sum;
}

/* Whether one side has an event while someone on the other is still at risk. Without that, the
 * partial likelihood only grows as that side's hazard falls. */
static bool has_contested_event(const fs_cohort *cohort, const uint8_t *inside, bool side)
{
    int64_t first_event = 0;
    while (first_event < cohort->n &&
           !(cohort->event[first_event] && (inside[cohort->unit[first_event]] != 0) == side)) {
        first_event++;
    }
    int64_t last_rival = cohort->n - 1;
    while (last_rival >= 0 && (inside[cohort->unit[last_rival]] != 0) == side) {
        last_rival--;
    }
    return first_event < cohort->n && last_rival >= 0 &&
           cohort->time[first_event] <= cohort->time[last_rival];
}

frailscan_status fs_survival_describe(frailscan_context *ctx, fs_arena *scratch,
                                      const fs_cohort *cohort, const double *start,
                                      const uint8_t *inside, fs_cluster *cluster)
{
    double *values = cluster->values;
    values[FRAILSCAN_CLUSTER_EVENTS] = fs_side_sum(cohort, cohort->unit_events, inside, true);
    double size = fs_side_sum(cohort, cohort->unit_sizes, inside, true);
    values[FRAILSCAN_CLUSTER_MEDIAN_SURVIVAL_INSIDE] =
        fs_median_survival(cohort, inside, true, size);
    values[FRAILSCAN_CLUSTER_MEDIAN_SURVIVAL_OUTSIDE] =
        fs_median_survival(cohort, inside, false, (double)cohort->n - size);
    bool above_zero = has_contested_event(cohort, inside, true);
    bool finite = has_contested_event(cohort, inside, false);
    if (!above_zero || !finite) {
        values[FRAILSCAN_CLUSTER_HAZARD_RATIO] = finite ? 0 : above_zero ? INFINITY : NAN;
        return FRAILSCAN_OK;
    }
    fs_estimates fit;
    FS_TRY(fs_cox_fit(ctx, scratch, cohort, FS_EFRON, inside, start, &fit));
    if (!fit.converged && start != NULL) { /* another model's estimates can be a poor guess */
        FS_TRY(fs_cox_fit(ctx, scratch, cohort, FS_EFRON, inside, NULL, &fit));
    }
    if (fit.converged) { /* else the covariates cannot be told from the cluster */
        double effect = fit.estimates[fit.count - 1];
        double margin = NORMAL_975 * fit.sds[fit.count - 1];
        values[FRAILSCAN_CLUSTER_HAZARD_RATIO] = exp(effect);
        values[FRAILSCAN_CLUSTER_HAZARD_RATIO_LOWER] = exp(effect - margin);
        values[FRAILSCAN_CLUSTER_HAZARD_RATIO_UPPER] = exp(effect + margin);
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_null_fit_start(fs_job *job, fs_null_fit *self)
{
    int32_t n_units = job->graph->n_units;
    self->job = job;
    self->expected = FS_NEW(job->arena, double, n_units);
    FS_CHECK_ARENA(job->ctx, job->arena);
    return fs_cohort_new(job->ctx, job->arena, job->model->survival, n_units, job->removed,
                         &self->cohort);
}

const int32_t *fs_null_fit_draw(const fs_null_fit *self, fs_stream *stream, int32_t *room)
{
    if (stream == NULL) {
        return self->cohort.unit;
    }
    fs_random_shuffle(stream, self->cohort.n, self->cohort.unit, room);
    return room;
}

frailscan_status fs_null_fit_describe(frailscan_context *ctx, fs_arena *scratch,
                                      const fs_null_fit *self, const uint8_t *inside,
                                      fs_cluster *cluster)
{
    const fs_cohort *cohort = &self->cohort;
    cluster->values[FRAILSCAN_CLUSTER_EXPECTED] = fs_side_sum(cohort, self->expected, inside, true);
    return fs_survival_describe(ctx, scratch, cohort, self->coefficients.estimates, inside,
                                cluster);
}

frailscan_status fs_null_fit_report(fs_job *job, const void *state, frailscan_result *result)
{
    (void)job;
    const fs_null_fit *self = state;
    const fs_cohort *cohort = &self->cohort;
    fs_result_set_array(result, FRAILSCAN_ARRAY_OBSERVED, cohort->n_units, cohort->unit_events);
    fs_result_set_array(result, FRAILSCAN_ARRAY_EXPECTED, cohort->n_units, self->expected);
    fs_result_set_coefficients(result, cohort->covariates.count, cohort->covariates.names,
                               cohort->covariates.sds, self->coefficients.estimates,
                               self->coefficients.sds);
    return FRAILSCAN_OK;
}
