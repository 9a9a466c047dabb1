/* The fit behind the clusters. */
#include "write/table/view.h"

#include <math.h>
#include <string.h>

static void write_estimate(FILE *out, const char *label, double estimate, double sd)
{
    if (sd > 0) {
        write_field(out, label, "%s (SD %s)", show_number(estimate).text, show_number(sd).text);
    } else if (!isnan(estimate)) {
        write_field(out, label, "%s", show_number(estimate).text);
    }
}

static void write_spatial_fit(const struct view *view)
{
    const json_t *fit = view->fit;
    const json_t *weights = json_object_get(view->document, "weights");
    fputs(weights == NULL ? "\nFrailties\n" : "\nSpatial autoregression\n", view->out);
    if (has(weights, "k")) {
        write_field(view->out, "Weights", "the %.0f nearest units", number_at(weights, "k"));
    } else if (weights != NULL) {
        write_field(view->out, "Weights", "%s",
                    strcmp(text_at(weights, "kind"), "file") == 0
                        ? text_at(view->options, "neighbors")
                        : "equal, on each unit's neighbours");
    }
    write_estimate(view->out, "Moran's I", number_at(fit, "moran"), NAN);
    write_estimate(view->out, "Correlation, rho", number_at(fit, "rho"), number_at(fit, "rho_sd"));
    write_estimate(view->out, "Variance", number_at(fit, "variance"),
                   number_at(fit, "variance_sd"));
    const char *criterion = weights == NULL ? "log_bayes_factor" : "delta_bic";
    if (has(fit, criterion)) {
        write_field(view->out, "Best window", "%s %s, so the fit %s it is kept",
                    weights == NULL ? "log Bayes factor" : "gain in BIC",
                    show_at(fit, criterion).text,
                    json_is_true(json_object_get(fit, "kept_window")) ? "with" : "without");
    }
}

static void write_covariates(const struct view *view)
{
    json_t *coefficients = json_object_get(view->fit, "coefficients");
    const json_t *sds = json_object_get(view->fit, "coefficient_sds");
    if (json_object_size(coefficients) > 0 || has(view->fit, "curves")) {
        fputs("\nAdjusted for these covariates, with coefficients\n", view->out);
    }
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(coefficients, name, value)
    {
        write_estimate(view->out, name, number_at(coefficients, name), number_at(sds, name));
    }
    json_object_foreach(json_object_get(view->fit, "curves"), name, value)
    {
        write_field(view->out, name, "a curve: %s, with %.0f%% of its inertia",
                    show_counted(number_at(value, "components"), "component").text,
                    100 * number_at(value, "inertia"));
    }
}

void write_fit(const struct view *view)
{
    if (has(view->fit, "rho")) {
        write_spatial_fit(view);
    }
    write_covariates(view);
}
