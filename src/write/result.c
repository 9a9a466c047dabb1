/* The library's getters fail only for an index out of range, so their statuses go unchecked. */
#include "write/result.h"

#include <math.h>

struct source {
    frailscan_context *ctx;
    const struct map *map;
    const struct ids *window_names;
    const frailscan_result *result;
    bool of_survival;
};

enum form { AS_NUMBER, AS_COUNT, AS_BOOLEAN, AS_UNIT };

struct value_key {
    const char *key;
    int which;
    enum form form;
};

static const struct value_key cluster_keys[] = {
    {"statistic", FRAILSCAN_CLUSTER_STATISTIC, AS_NUMBER},
    {"p_value", FRAILSCAN_CLUSTER_P_VALUE, AS_NUMBER},
    {"p_calibrated", FRAILSCAN_CLUSTER_P_CALIBRATED, AS_NUMBER},
    {"p_gumbel", FRAILSCAN_CLUSTER_P_GUMBEL, AS_NUMBER},
    {"significant", FRAILSCAN_CLUSTER_SIGNIFICANT, AS_BOOLEAN},
    {"calibration_statistic", FRAILSCAN_CLUSTER_CALIBRATION_STATISTIC, AS_NUMBER},
    {"center", FRAILSCAN_CLUSTER_CENTER, AS_UNIT},
    {"radius", FRAILSCAN_CLUSTER_RADIUS, AS_NUMBER},
    {"axis_ratio", FRAILSCAN_CLUSTER_AXIS_RATIO, AS_NUMBER},
    {"angle", FRAILSCAN_CLUSTER_ANGLE, AS_NUMBER},
    {"individuals", FRAILSCAN_CLUSTER_INDIVIDUALS, AS_COUNT},
    {"events", FRAILSCAN_CLUSTER_EVENTS, AS_COUNT},
    {"expected", FRAILSCAN_CLUSTER_EXPECTED, AS_NUMBER},
    {"relative_risk", FRAILSCAN_CLUSTER_RELATIVE_RISK, AS_NUMBER},
    {"hazard_ratio", FRAILSCAN_CLUSTER_HAZARD_RATIO, AS_NUMBER},
    {NULL, 0, AS_NUMBER}};

static const struct value_key fit_keys[] = {
    {"rho", FRAILSCAN_FIT_RHO, AS_NUMBER},
    {"rho_sd", FRAILSCAN_FIT_RHO_SD, AS_NUMBER},
    {"rho_null", FRAILSCAN_FIT_RHO_NULL, AS_NUMBER},
    {"variance", FRAILSCAN_FIT_VARIANCE, AS_NUMBER},
    {"variance_sd", FRAILSCAN_FIT_VARIANCE_SD, AS_NUMBER},
    {"moran", FRAILSCAN_FIT_MORAN, AS_NUMBER},
    {"log_bayes_factor", FRAILSCAN_FIT_LOG_BAYES_FACTOR, AS_NUMBER},
    {"delta_bic", FRAILSCAN_FIT_DELTA_BIC, AS_NUMBER},
    {"kept_window", FRAILSCAN_FIT_KEPT_WINDOW, AS_BOOLEAN},
    {"window_effect", FRAILSCAN_FIT_WINDOW_EFFECT, AS_NUMBER},
    {"window_effect_sd", FRAILSCAN_FIT_WINDOW_EFFECT_SD, AS_NUMBER},
    {NULL, 0, AS_NUMBER}};

static void put_value(json_t *object, const struct value_key *key, const struct map *map,
                      double value)
{
    if (isnan(value)) {
        return;
    }
    switch (key->form) {
    case AS_NUMBER:
        put(object, key->key, new_number(value));
        break;
    case AS_COUNT:
        put(object, key->key, new_count(value));
        break;
    case AS_BOOLEAN:
        put(object, key->key, json_boolean(value != 0));
        break;
    case AS_UNIT:
        put(object, key->key, new_text(map->ids.names[(int32_t)value]));
        break;
    }
}

static double cluster_value(const struct source *source, int64_t cluster, int which)
{
    double value = NAN;
    frailscan_result_cluster_value(source->ctx, source->result, cluster, which, &value);
    return value;
}

static json_t *new_sides(double inside, double outside)
{
    return json_pack("{so so}", "inside", new_number(inside), "outside", new_number(outside));
}

static json_t *new_parameters(const struct source *source, int64_t cluster)
{
    json_t *parameters = json_object();
    for (int64_t i = 0; i < frailscan_result_parameter_count(source->result); i++) {
        const char *name = "";
        double inside = NAN, outside = NAN;
        frailscan_result_parameter(source->ctx, source->result, cluster, i, &name, &inside,
                                   &outside);
        put(parameters, name, new_sides(inside, outside));
    }
    return parameters;
}

static json_t *new_cluster(const struct source *source, int64_t index)
{
    int64_t n_units = 0;
    const int32_t *units = NULL;
    frailscan_direction direction = FRAILSCAN_BOTH;
    frailscan_result_cluster(source->ctx, source->result, index, &n_units, &units, &direction);
    json_t *cluster = json_pack("{so ss}", "units", new_unit_ids(source->map, n_units, units),
                                "direction", direction == FRAILSCAN_HIGH ? "high" : "low");
    double listed = cluster_value(source, index, FRAILSCAN_CLUSTER_LISTED_WINDOW);
    if (!isnan(listed)) {
        put(cluster, "window", new_text(source->window_names->names[(int32_t)listed]));
    }
    for (const struct value_key *key = cluster_keys; key->key != NULL; key++) {
        put_value(cluster, key, source->map, cluster_value(source, index, key->which));
    }
    const double interval[] = {cluster_value(source, index, FRAILSCAN_CLUSTER_HAZARD_RATIO_LOWER),
                               cluster_value(source, index, FRAILSCAN_CLUSTER_HAZARD_RATIO_UPPER)};
    if (has(cluster, "hazard_ratio")) {
        put(cluster, "hazard_ratio_ci", new_numbers(2, interval));
    }
    if (frailscan_result_parameter_count(source->result) > 0) {
        put(cluster, "parameters", new_parameters(source, index));
    }
    if (source->of_survival) {
        put(cluster, "median_survival",
            new_sides(cluster_value(source, index, FRAILSCAN_CLUSTER_MEDIAN_SURVIVAL_INSIDE),
                      cluster_value(source, index, FRAILSCAN_CLUSTER_MEDIAN_SURVIVAL_OUTSIDE)));
    }
    return cluster;
}

static void put_array(json_t *object, const char *key, const struct source *source,
                      frailscan_fit_array which)
{
    int64_t n = 0;
    const double *values = NULL;
    frailscan_result_fit_array(source->ctx, source->result, which, &n, &values);
    if (n > 0) {
        put(object, key, new_numbers(n, values));
    }
}

static void put_by_unit(json_t *object, const char *key, const struct source *source,
                        frailscan_fit_array which)
{
    int64_t n = 0;
    const double *values = NULL;
    frailscan_result_fit_array(source->ctx, source->result, which, &n, &values);
    if (n == 0) {
        return;
    }
    json_t *by_unit = json_object();
    for (int64_t unit = 0; unit < n; unit++) {
        put(by_unit, source->map->ids.names[unit], new_number(values[unit]));
    }
    put(object, key, by_unit);
}

static void put_coefficients(json_t *fit, const struct source *source)
{
    json_t *estimates = json_object();
    json_t *sds = json_object();
    for (int64_t i = 0; i < frailscan_result_coefficient_count(source->result); i++) {
        const char *name = "";
        double estimate = NAN, sd = NAN;
        frailscan_result_coefficient(source->ctx, source->result, i, &name, &estimate, &sd);
        put(estimates, name, new_number(estimate));
        put(sds, name, new_number(sd));
    }
    put(fit, "coefficients", estimates);
    put(fit, "coefficient_sds", sds);
}

static json_t *new_curves(const struct source *source)
{
    json_t *curves = json_object();
    for (int64_t i = 0; i < frailscan_result_curve_count(source->result); i++) {
        const char *name = "";
        int64_t components = 0, n = 0;
        double inertia = NAN;
        const double *time = NULL, *effect = NULL;
        frailscan_result_curve(source->ctx, source->result, i, &name, &components, &inertia);
        frailscan_result_curve_effect(source->ctx, source->result, i, &n, &time, &effect);
        put(curves, name,
            json_pack("{sI so so so}", "components", (json_int_t)components, "inertia",
                      new_number(inertia), "time", new_numbers(n, time), "effect",
                      new_numbers(n, effect)));
    }
    return curves;
}

static json_t *new_fit(const struct source *source)
{
    json_t *fit = json_object();
    put_coefficients(fit, source);
    for (const struct value_key *key = fit_keys; key->key != NULL; key++) {
        double value = NAN;
        frailscan_result_fit_value(source->ctx, source->result, key->which, &value);
        put_value(fit, key, source->map, value);
    }
    int64_t n_units = 0;
    const int32_t *units = NULL;
    frailscan_result_best_window(source->ctx, source->result, &n_units, &units);
    if (n_units > 0) {
        put(fit, "best_window", new_unit_ids(source->map, n_units, units));
    }
    if (frailscan_result_curve_count(source->result) > 0) {
        put(fit, "curves", new_curves(source));
    }
    put_array(fit, "baseline_times", source, FRAILSCAN_ARRAY_BASELINE_TIMES);
    put_array(fit, "baseline_hazard", source, FRAILSCAN_ARRAY_BASELINE_HAZARD);
    put_by_unit(fit, "frailties", source, FRAILSCAN_ARRAY_FRAILTY);
    put_by_unit(fit, "frailty_sds", source, FRAILSCAN_ARRAY_FRAILTY_SD);
    put_by_unit(fit, "observed", source, FRAILSCAN_ARRAY_OBSERVED);
    put_by_unit(fit, "expected", source, FRAILSCAN_ARRAY_EXPECTED);
    put_by_unit(fit, "filtered", source, FRAILSCAN_ARRAY_FILTERED);
    return fit;
}

void document_add_result(json_t *document, frailscan_context *ctx, const struct map *map,
                         const struct ids *window_names, const frailscan_result *result,
                         bool of_survival)
{
    const struct source source = {ctx, map, window_names, result, of_survival};
    json_t *clusters = json_array();
    for (int64_t i = 0; i < frailscan_result_cluster_count(result); i++) {
        json_array_append_new(clusters, new_cluster(&source, i));
    }
    put(document, "clusters", clusters);
    put(document, "fit", new_fit(&source));
    put_array(document, "maxima", &source, FRAILSCAN_ARRAY_MAXIMA);
    put_array(document, "calibration_maxima", &source, FRAILSCAN_ARRAY_CALIBRATION_MAXIMA);
}
