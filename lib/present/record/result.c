/* The clusters, the checks and the fit, as present/values.c names them. */
#include "present/record/record.h"

#include "present/values.h"
#include "present/wording.h"

static fs_json *new_sides(fs_pool *pool, double inside, double outside)
{
    fs_json *sides = fs_json_new(pool, FS_JSON_OBJECT);
    fs_json_add(sides, "inside", fs_json_number(pool, inside));
    fs_json_add(sides, "outside", fs_json_number(pool, outside));
    return sides;
}

static fs_json *new_value(fs_pool *pool, fs_form form, const double *value)
{
    switch (form) {
    case FS_NUMBER:
    case FS_RATIO:
        return fs_json_number(pool, *value);
    case FS_BOOLEAN:
        return isnan(*value) ? fs_json_number(pool, NAN) : fs_json_boolean(pool, *value != 0);
    case FS_INTERVAL:
        return fs_json_numbers(pool, 2, value);
    case FS_SIDES:
        return new_sides(pool, value[0], value[1]);
    default:
        return fs_json_count(pool, *value);
    }
}

static void add_array(const fs_record_source *source, fs_json *object, const char *key, int which)
{
    int64_t n = source->result->arrays[which].n;
    if (n > 0) {
        fs_json_add(object, key,
                    fs_json_numbers(source->pool, n, source->result->arrays[which].values));
    }
}

static void add_values(const fs_record_source *source, fs_json *object, const fs_value *table,
                       const double *values)
{
    FS_EACH_VALUE (value, table) {
        if (value->form == FS_SERIES || value->form == FS_BY_UNIT) {
            add_array(source, object, value->key, value->which);
        } else if (value->form < FS_SERIES &&
                   (!isnan(values[value->which]) ||
                    (value->applies != NULL && value->applies(source)))) {
            fs_json_add(object, value->key,
                        new_value(source->pool, value->form, values + value->which));
        }
    }
}

static const char *why_no_effect(const fs_record_source *source, const fs_cluster *cluster)
{
    const frailscan_survival *patients = source->model->survival;
    bool of_excess = patients != NULL && fs_hazard_of(patients) == FS_EXCESS_HAZARD;
    switch (cluster->no_effect) {
    case FS_NONE_INSIDE:
        return of_excess ? "it has no deaths beyond the population's" : "it has no events";
    case FS_NONE_OUTSIDE:
        return of_excess ? "there are no deaths beyond the population's outside it"
                         : "there are no events outside it";
    case FS_ALL_CASES_INSIDE:
        return "everybody in it is a case";
    case FS_ALL_CASES_OUTSIDE:
        return "everybody outside it is a case";
    default:
        return "the events are too few to tell it from the covariates and the frailties";
    }
}

static const char *why_no_hazard_ratio(double ratio)
{
    return ratio == 0     ? "it has no event while anybody outside it is at risk"
           : isinf(ratio) ? "there is no event outside it while anybody in it is at risk"
                          : "the events are too few to tell it from the rest and the covariates";
}

/* A relative risk of 0 is what was observed, but a fitted ratio of 0 is a fit that ran off. */
static void explain_ratios(const fs_record_source *source, const fs_cluster *cluster, fs_json *self)
{
    fs_pool *pool = source->pool;
    const frailscan_survival *patients = source->model->survival;
    double hazard_ratio = cluster->values[FRAILSCAN_CLUSTER_HAZARD_RATIO];
    if (fs_has(self, "effect") && isnan(fs_number_at(self, "effect"))) {
        fs_json_add(self, "effect_missing", fs_json_string(pool, why_no_effect(source, cluster)));
    }
    if (!isfinite(log(hazard_ratio)) && patients != NULL &&
        fs_hazard_of(patients) != FS_EXCESS_HAZARD) {
        fs_json_add(self, "hazard_ratio_missing",
                    fs_json_string(pool, why_no_hazard_ratio(hazard_ratio)));
    }
    if (hazard_ratio == 0 || isinf(hazard_ratio)) {
        fs_json_set(self, "hazard_ratio", fs_json_number(pool, NAN));
        fs_json_add(self, "hazard_ratio_ci", fs_json_numbers(pool, 2, (double[]){NAN, NAN}));
    }
    if (isinf(cluster->values[FRAILSCAN_CLUSTER_RELATIVE_RISK])) {
        fs_json_add(self, "relative_risk_missing",
                    fs_json_string(pool, "there are no cases outside it"));
    }
}

static fs_json *new_cluster(const fs_record_source *source, const fs_cluster *cluster)
{
    fs_pool *pool = source->pool;
    const char *const *names = source->result->parameter_names;
    fs_json *self = fs_json_new(pool, FS_JSON_OBJECT);
    fs_json_add(self, "units", fs_json_indices(pool, cluster->n_units, cluster->units));
    fs_json_add(self, "direction",
                fs_json_string(pool, cluster->direction == FRAILSCAN_HIGH ? "high" : "low"));
    add_values(source, self, FS_OF_CLUSTER, cluster->values);
    explain_ratios(source, cluster, self);
    if (names[0] != NULL) {
        fs_json *parameters = fs_json_add(self, "parameters", fs_json_new(pool, FS_JSON_OBJECT));
        for (int i = 0; names[i] != NULL; i++) {
            fs_json_add(parameters, names[i],
                        new_sides(pool, cluster->inside[i], cluster->outside[i]));
        }
    }
    fs_record_span(pool, cluster, self);
    return self;
}

static fs_json *new_check(fs_pool *pool, const fs_check *check)
{
    fs_json *self = fs_json_new(pool, FS_JSON_OBJECT);
    fs_json_add(self, "name", fs_json_string(pool, check->name));
    fs_json_add(self, "passed", fs_json_boolean(pool, check->passed));
    fs_json_add(self, "assumes", fs_json_string(pool, check->assumes));
    fs_json_add(self, "finding", fs_json_string(pool, check->finding));
    if (!check->passed) {
        fs_json_add(self, "advice", fs_json_string(pool, check->advice));
    }
    if (check->n_units > 0) {
        fs_json_add(self, "units", fs_json_indices(pool, check->n_units, check->units));
    }
    for (int i = 0; i < FS_MAX_FIGURES && check->figures[i].key != NULL; i++) {
        fs_figure figure = check->figures[i];
        fs_json_add(self, figure.key,
                    new_value(pool, figure.is_count ? FS_COUNT : FS_NUMBER, &figure.value));
    }
    return self;
}

static void add_coefficients(fs_pool *pool, fs_json *fit, const frailscan_result *result)
{
    fs_json *estimates = fs_json_add(fit, "coefficients", fs_json_new(pool, FS_JSON_OBJECT));
    fs_json *sds = fs_json_add(fit, "coefficient_sds", fs_json_new(pool, FS_JSON_OBJECT));
    for (int32_t i = 0; i < result->n_coefficients; i++) {
        const fs_coefficient *coefficient = &result->coefficients[i];
        const char *name = fs_pool_copy(pool, coefficient->name);
        fs_json_add(estimates, name, fs_json_number(pool, coefficient->estimate));
        fs_json_add(sds, name, fs_json_number(pool, coefficient->sd));
    }
}

static fs_json *new_curve_effects(fs_pool *pool, const frailscan_result *result)
{
    fs_json *curves = fs_json_new(pool, FS_JSON_OBJECT);
    for (int32_t i = 0; i < result->n_curves; i++) {
        const fs_curve_effect *curve = &result->curves[i];
        fs_json *self = fs_json_new(pool, FS_JSON_OBJECT);
        fs_json_add(self, "components", fs_json_count(pool, curve->components));
        fs_json_add(self, "inertia", fs_json_number(pool, curve->inertia));
        fs_json_add(self, "time", fs_json_numbers(pool, curve->n_times, curve->time));
        fs_json_add(self, "effect", fs_json_numbers(pool, curve->n_times, curve->effect));
        fs_json_add(curves, fs_pool_copy(pool, curve->name), self);
    }
    return curves;
}

static fs_json *new_fit(const fs_record_source *source)
{
    fs_pool *pool = source->pool;
    const frailscan_result *result = source->result;
    fs_json *fit = fs_json_new(pool, FS_JSON_OBJECT);
    add_coefficients(pool, fit, result);
    add_values(source, fit, FS_OF_FIT, result->values);
    if (result->n_best_window > 0) {
        fs_json_add(fit, "best_window",
                    fs_json_indices(pool, result->n_best_window, result->best_window));
    }
    if (result->n_curves > 0) {
        fs_json_add(fit, "curves", new_curve_effects(pool, result));
    }
    return fit;
}

void fs_record_result(const fs_record_source *source, fs_json *record)
{
    fs_json *clusters = fs_json_add(record, "clusters", fs_json_new(source->pool, FS_JSON_LIST));
    for (int64_t i = 0; i < source->result->n_clusters; i++) {
        fs_json_add(clusters, NULL, new_cluster(source, &source->result->clusters[i]));
    }
    fs_json *checks = fs_json_add(record, "checks", fs_json_new(source->pool, FS_JSON_LIST));
    for (int32_t i = 0; i < source->result->n_checks; i++) {
        fs_json_add(checks, NULL, new_check(source->pool, &source->result->checks[i]));
    }
    fs_json_add(record, "fit", new_fit(source));
    add_array(source, record, "maxima", FRAILSCAN_ARRAY_MAXIMA);
    add_array(source, record, "calibration_maxima", FRAILSCAN_ARRAY_CALIBRATION_MAXIMA);
}
