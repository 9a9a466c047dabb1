/* The fit behind the clusters. */
#include "present/table/table.h"

static void put_estimate(fs_text *out, const char *label, double estimate, double sd)
{
    if (sd > 0) {
        fs_put_field(out, label, "%s (SD %s)", fs_show_number(estimate).text,
                     fs_show_number(sd).text);
    } else if (!isnan(estimate)) {
        fs_put_field(out, label, "%s", fs_show_number(estimate).text);
    }
}

static void put_value(fs_text *out, const fs_json *fit, const fs_value *value)
{
    fs_series ends = fs_series_in(fit, fs_show("%s_ci", value->key).text);
    if (isnan(fs_series_at(ends, 0))) {
        put_estimate(out, value->label, fs_number_at(fit, value->key),
                     fs_number_at(fit, fs_show("%s_sd", value->key).text));
    } else {
        fs_put_field(out, value->label, "%s (95%% interval %s to %s)",
                     fs_show_at(fit, value->key).text, fs_show_number(fs_series_at(ends, 0)).text,
                     fs_show_number(fs_series_at(ends, 1)).text);
    }
}

static void put_spatial_fit(const fs_view *view)
{
    const fs_json *fit = fs_at(view->record, "fit");
    const fs_json *weights = fs_at(view->record, "weights");
    bool of_frailties = view->model->has_frailties;
    fs_put(view->out, of_frailties ? "\nFrailties\n" : "\nSpatial autoregression\n");
    if (fs_has(weights, "k")) {
        fs_put_field(view->out, "Weights", "the %.0f nearest units", fs_number_at(weights, "k"));
    } else if (fs_says(weights, "kind", "contiguity")) {
        fs_put_field(view->out, "Weights", "equal, on each unit's neighbours");
    } else if (fs_has(weights, "kind")) {
        const char *file = fs_text_at(view->record, "options.neighbors");
        fs_put_field(view->out, "Weights", "%s", *file != '\0' ? file : "as given");
    }
    FS_EACH_VALUE (value, FS_OF_FIT) {
        if (value->label != NULL) {
            put_value(view->out, fit, value);
        }
    }
    const char *criterion = of_frailties ? "log_bayes_factor" : "delta_bic";
    if (!isnan(fs_number_at(fit, criterion))) {
        fs_put_field(view->out, "Best window", "%s %s, so the fit %s it is kept",
                     of_frailties ? "log Bayes factor" : "gain in BIC",
                     fs_show_at(fit, criterion).text,
                     fs_number_at(fit, "kept_window") == 1 ? "with" : "without");
    }
}

static void put_covariates(const fs_view *view)
{
    const fs_json *coefficients = fs_object_at(view->record, "fit.coefficients");
    const fs_json *curves = fs_object_at(view->record, "fit.curves");
    if (fs_json_size(coefficients) + fs_json_size(curves) > 0) {
        fs_put(view->out, "\nAdjusted for these covariates, with coefficients\n");
    }
    FS_EACH (estimate, coefficients) {
        const fs_json *sd =
            fs_json_member(fs_at(view->record, "fit.coefficient_sds"), estimate->key);
        if (isnan(estimate->number)) {
            fs_put_field(view->out, estimate->key, "-");
        }
        put_estimate(view->out, estimate->key, estimate->number, sd != NULL ? sd->number : NAN);
    }
    FS_EACH (curve, curves) {
        fs_put_field(view->out, curve->key, "a curve: %s, with %.0f%% of its inertia",
                     fs_show_counted(fs_number_at(curve, "components"), "component").text,
                     100 * fs_number_at(curve, "inertia"));
    }
}

void fs_table_fit(const fs_view *view)
{
    if (!isnan(fs_number_at(view->record, "fit.rho"))) {
        put_spatial_fit(view);
    }
    put_covariates(view);
}
