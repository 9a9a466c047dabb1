#include "models/survival.h"

#include <math.h>

#include "base/check.h"
#include "fit/cox.h"
#include "fit/median.h"

frailscan_status fs_survival_method(frailscan_context *ctx, const frailscan_survival *patients,
                                    const fs_method **chosen)
{
    const fs_method *method = *chosen;
    const struct {
        unsigned bit;
        bool is_given;
        const char *what, *models;
    } parts[] = {
        {FS_TAKES_LIFE_TABLE, patients->population != NULL, "`life_table`", "frailty"},
        {FS_TAKES_COMPETING, patients->competes != NULL, "`competing` events", "frailty or cox"},
        {FS_TAKES_ENTRY, patients->entry != NULL, "delayed entry, by `entry` or `period`",
         "frailty, cox or exponential"},
        {FS_TAKES_STRATA, patients->stratum != NULL, "`strata`", "frailty, cox or exponential"},
    };
    for (size_t p = 0; p < sizeof parts / sizeof *parts; p++) {
        if (parts[p].is_given && (method->takes & parts[p].bit) == 0) {
            return FS_BAD_ARGUMENT(ctx, "the %s model takes no %s; use the %s model", method->name,
                                   parts[p].what, parts[p].models);
        }
    }
    *chosen = method->variant != NULL ? method->variant(patients) : method;
    return FRAILSCAN_OK;
}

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
    FS_TRY(fs_survival_method(ctx, patients, &method));
    fs_warn_of_life_table_lag(ctx, patients);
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
        sizes[patients->unit[i]] += fs_is_ever_at_risk(patients, i);
    }
    return FRAILSCAN_OK;
}

double fs_survival_memory(const fs_job *job, int32_t threads)
{
    const frailscan_survival *patients = job->model->survival;
    double columns = patients->covariates.count;
    double kept = 17 + 8 * columns + (patients->entry != NULL ? 12 : 0) +
                  (patients->stratum != NULL ? 4 : 0) + (patients->competes != NULL ? 9 : 0) +
                  (patients->population != NULL ? (int)sizeof(fs_life) : 0);
    double while_sorting = 32;
    double one_fit = (32 + 16.0 * patients->n_strata) * (columns + 2) * (columns + 2);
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

/* Whether each side has an event while someone on the other is in its risk set. Without that, the
 * partial likelihood only grows as that side's hazard falls. `present` is zeroed room for two
 * counts a stratum. */
static void find_contested_events(const fs_cohort *cohort, const uint8_t *inside,
                                  int32_t (*present)[2], bool contested[2])
{
    for (int64_t i = 0; cohort->competes != NULL && i < cohort->n; i++) {
        present[fs_stratum_of(cohort, i)][inside[cohort->unit[i]] != 0] += cohort->competes[i];
    }
    int64_t joined = cohort->n;
    int64_t n_late = cohort->n_late;
    for (int64_t i = cohort->n - 1; i >= 0 && !(contested[0] && contested[1]); i--) {
        while (joined > 0 && cohort->time[joined - 1] >= cohort->time[i]) {
            int64_t j = --joined;
            present[fs_stratum_of(cohort, j)][inside[cohort->unit[j]] != 0] +=
                !fs_competes(cohort, j);
        }
        while (n_late > 0 && cohort->entry[cohort->late[n_late - 1]] >= cohort->time[i]) {
            int64_t j = cohort->late[--n_late];
            present[fs_stratum_of(cohort, j)][inside[cohort->unit[j]] != 0]--;
        }
        bool side = inside[cohort->unit[i]] != 0;
        contested[side] |= cohort->event[i] && present[fs_stratum_of(cohort, i)][!side] > 0;
    }
}

/* With competing events it is the subdistribution's, with Breslow's ties as in R's cmprsk. The
 * inverse information serves as its variance (Geskus 2011). */
static frailscan_status set_hazard_ratio(frailscan_context *ctx, fs_arena *scratch,
                                         const fs_cohort *cohort, const double *start,
                                         const uint8_t *inside, double *values)
{
    int32_t(*present)[2] = fs_allocate(scratch, cohort->n_strata, sizeof *present);
    FS_CHECK_ARENA(ctx, scratch);
    bool contested[2] = {false, false};
    find_contested_events(cohort, inside, present, contested);
    if (!contested[0] || !contested[1]) {
        values[FRAILSCAN_CLUSTER_HAZARD_RATIO] = contested[0] ? 0 : contested[1] ? INFINITY : NAN;
        return FRAILSCAN_OK;
    }
    fs_ties ties = cohort->competes != NULL ? FS_BRESLOW : FS_EFRON;
    fs_estimates fit;
    FS_TRY(fs_cox_fit(ctx, scratch, cohort, ties, inside, start, &fit));
    if (!fit.converged && start != NULL) { /* another model's estimates can be a poor guess */
        FS_TRY(fs_cox_fit(ctx, scratch, cohort, ties, inside, NULL, &fit));
    }
    if (!fit.converged) { /* the covariates cannot be told from the cluster */
        return FRAILSCAN_OK;
    }
    double effect = fit.estimates[fit.count - 1];
    double margin = FS_NORMAL_975 * fit.sds[fit.count - 1];
    if (fs_is_estimable(effect, fit.sds[fit.count - 1])) {
        values[FRAILSCAN_CLUSTER_HAZARD_RATIO] = exp(effect);
        values[FRAILSCAN_CLUSTER_HAZARD_RATIO_LOWER] = exp(effect - margin);
        values[FRAILSCAN_CLUSTER_HAZARD_RATIO_UPPER] = exp(effect + margin);
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_survival_describe(frailscan_context *ctx, fs_arena *scratch,
                                      const fs_cohort *cohort, const double *start,
                                      const uint8_t *inside, fs_cluster *cluster)
{
    double *values = cluster->values;
    values[FRAILSCAN_CLUSTER_EVENTS] = fs_side_sum(cohort, cohort->unit_events, inside, true);
    if (cohort->population != NULL && fs_population_has_deaths(cohort->population)) {
        return FRAILSCAN_OK;
    }
    if (cohort->competes == NULL) {
        double size = fs_side_sum(cohort, cohort->unit_sizes, inside, true);
        values[FRAILSCAN_CLUSTER_MEDIAN_SURVIVAL_INSIDE] =
            fs_median_survival(cohort, inside, true, size);
        values[FRAILSCAN_CLUSTER_MEDIAN_SURVIVAL_OUTSIDE] =
            fs_median_survival(cohort, inside, false, (double)cohort->n - size);
    }
    return set_hazard_ratio(ctx, scratch, cohort, start, inside, values);
}

frailscan_status fs_null_fit_start(fs_job *job, fs_null_fit *self)
{
    int32_t n_units = job->graph->n_units;
    self->job = job;
    job->cohort = &self->cohort;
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
    fs_classes_shuffle(&self->classes, &self->cohort, stream, room);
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
