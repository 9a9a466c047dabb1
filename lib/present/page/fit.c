/* The fit behind the scan: its parameters, coefficients and functional effects. */

#include <string.h>

#include "fit/newton.h"
#include "present/page/page.h"
#include "present/page/plot.h"

static bool is_shown(const fs_view *view, const fs_value *value)
{
    const fs_json *fit = fs_at(view->record, "fit");
    double number = fs_number_at(fit, value->key);
    bool repeats = strcmp(value->key, "rho_null") == 0 && number == fs_number_at(fit, "rho");
    return value->heading != NULL && !isnan(number) && !repeats;
}

static bool has_parameters(const fs_view *view)
{
    bool any = false;
    FS_EACH_VALUE (value, FS_OF_FIT) {
        any |= is_shown(view, value);
    }
    return any;
}

static void put_parameter(const fs_view *view, const fs_value *value, bool with_sd)
{
    const fs_json *fit = fs_at(view->record, "fit");
    double sd = fs_number_at(fit, fs_show("%s_sd", value->key).text);
    fs_print(view->out, "<tr><th scope='row' class='words'>%s</th><td>%s", value->heading,
             fs_numeral_rounded(fs_number_at(fit, value->key)).text);
    fs_put_interval(view->out, fs_series_in(fit, fs_show("%s_ci", value->key).text), " (", ")");
    fs_put(view->out, "</td>");
    if (with_sd) {
        fs_print(view->out, "<td>%s</td>", sd > 0 ? fs_numeral_rounded(sd).text : "");
    }
    fs_put(view->out, "</tr>\n");
}

static void put_parameters(const fs_view *view)
{
    bool with_sd = view->model->has_frailties;
    fs_print(view->out,
             "<div><table id='parameters'><thead><tr><th class='words'>Parameter</th>"
             "<th>Estimate</th>%s</tr></thead><tbody>\n",
             with_sd ? "<th>SD</th>" : "");
    FS_EACH_VALUE (value, FS_OF_FIT) {
        if (is_shown(view, value)) {
            put_parameter(view, value, with_sd);
        }
    }
    fs_put(view->out, "</tbody></table>\n");
    double kept = fs_number_at(view->record, "fit.kept_window");
    if (!isnan(kept)) {
        fs_print(view->out, "<p class='note'>The model with %s was kept.%s</p>",
                 kept == 1 ? "the best window" : "no cluster",
                 with_sd ? " Estimates are posterior means." : "");
    }
    fs_put(view->out, "</div>\n");
}

static void put_coefficient(const fs_view *view, const char *name, double estimate, double sd)
{
    fs_put(view->out, "<tr><th scope='row' class='words'>");
    fs_put_escaped(view->out, name);
    fs_print(view->out, "</th><td>%s</td><td>%s</td>", fs_numeral_rounded(estimate).text,
             fs_numeral_rounded(sd).text);
    if (view->model->coefficient != NULL && !fs_is_estimable(estimate, sd)) {
        fs_put(view->out,
               isnan(estimate) ? "<td>–</td>" : "<td>too imprecise or extreme to give</td>");
    } else if (view->model->coefficient != NULL) {
        int decimals = sd < 0.01 ? 3 : 2;
        fs_print(view->out, "<td>%s (%s–%s)</td>", fs_numeral_fixed(exp(estimate), decimals).text,
                 fs_numeral_fixed(exp(estimate - FS_NORMAL_975 * sd), decimals).text,
                 fs_numeral_fixed(exp(estimate + FS_NORMAL_975 * sd), decimals).text);
    }
    fs_put(view->out, "</tr>\n");
}

static void put_coefficients(const fs_view *view, const fs_json *coefficients)
{
    fs_print(view->out,
             "<div><table id='coefficients'><thead><tr><th class='words'>Covariate</th>"
             "<th>Coefficient</th><th>%s</th>",
             view->model->has_frailties ? "SD" : "SE");
    if (view->model->coefficient != NULL) {
        fs_print(view->out, "<th>%s (95%%)</th>", view->model->coefficient);
    }
    fs_put(view->out, "</tr></thead><tbody>\n");
    FS_EACH (estimate, coefficients) {
        const fs_json *sd =
            fs_json_member(fs_at(view->record, "fit.coefficient_sds"), estimate->key);
        put_coefficient(view, estimate->key, estimate->number, sd != NULL ? sd->number : NAN);
    }
    fs_put(
        view->out,
        "</tbody></table><p class='note'>Effects are for one unit of each covariate.</p></div>\n");
}

static void put_curve_effect(const fs_view *view, const fs_json *curve)
{
    fs_series time = fs_series_in(curve, "time"), effect = fs_series_in(curve, "effect");
    if (time.n == 0) {
        return;
    }
    double low = 0;
    double high = 0;
    for (int64_t i = 0; i < effect.n; i++) {
        low = fmin(low, effect.values[i]);
        high = fmax(high, effect.values[i]);
    }
    fs_plot plot = {.out = view->out,
                    fs_axis_over("Time", time.values[0], time.values[time.n - 1]),
                    fs_axis_over("Effect θ(t)", low, high)};
    fs_plot_open(&plot, "The effect of a functional covariate", 0);
    fs_plot_line(&plot, "effect", false, time, effect);
    fs_put(view->out, "</svg><figcaption><b>The effect of ");
    fs_put_escaped(view->out, curve->key);
    fs_print(view->out,
             ".</b> From %s, with %.0f%% of the curves’ inertia.</figcaption></figure>\n",
             fs_show_counted(fs_number_at(curve, "components"), "principal component").text,
             100 * fs_number_at(curve, "inertia"));
}

void fs_put_fit(const fs_view *view)
{
    const fs_json *coefficients = fs_object_at(view->record, "fit.coefficients");
    const fs_json *curves = fs_object_at(view->record, "fit.curves");
    if (!has_parameters(view) && fs_json_size(coefficients) + fs_json_size(curves) == 0) {
        return;
    }
    fs_put(view->out, "<section id='fit'><h2>Fit</h2><div class='panels'>\n");
    if (has_parameters(view)) {
        put_parameters(view);
    }
    if (fs_json_size(coefficients) > 0) {
        put_coefficients(view, coefficients);
    }
    FS_EACH (curve, curves) {
        put_curve_effect(view, curve);
    }
    fs_put(view->out, "</div></section>\n");
}
