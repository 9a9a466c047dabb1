#include "models/survival.h"

#include <math.h>

#include "base/check.h"
#include "fit/cox.h"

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
    values[FRAILSCAN_CLUSTER_EVENTS] = 0;
    for (int32_t k = 0; k < cohort->n_units; k++) {
        values[FRAILSCAN_CLUSTER_EVENTS] += inside[k] ? cohort->unit_events[k] : 0;
    }
    bool above_zero = has_contested_event(cohort, inside, true);
    bool finite = has_contested_event(cohort, inside, false);
    if (!above_zero || !finite) {
        values[FRAILSCAN_CLUSTER_HAZARD_RATIO] = finite ? 0 : above_zero ? INFINITY : NAN;
        return FRAILSCAN_OK;
    }
    fs_estimates fit;
    FS_TRY(fs_cox_fit(ctx, scratch, cohort, FS_EFRON, inside, start, &fit));
    if (fit.converged) { /* else the covariates cannot be told from the cluster */
        double effect = fit.estimates[fit.count - 1];
        double margin = NORMAL_975 * fit.sds[fit.count - 1];
        values[FRAILSCAN_CLUSTER_HAZARD_RATIO] = exp(effect);
        values[FRAILSCAN_CLUSTER_HAZARD_RATIO_LOWER] = exp(effect - margin);
        values[FRAILSCAN_CLUSTER_HAZARD_RATIO_UPPER] = exp(effect + margin);
    }
    return FRAILSCAN_OK;
}
