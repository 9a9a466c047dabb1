/* The fit behind the scan: its parameters, coefficients and functional effects. */
#include <inttypes.h>

#include "write/report/page.h"
#include "write/report/plot.h"

static const double NORMAL_975 = 1.959963984540054;

enum { NO_SD = -1 };

static const struct {
    const char *name;
    frailscan_fit_value value;
    int sd;
} PARAMETERS[] = {
    {"Spatial correlation ρ", FRAILSCAN_FIT_RHO, FRAILSCAN_FIT_RHO_SD},
    {"ρ with no cluster", FRAILSCAN_FIT_RHO_NULL, NO_SD},
    {"Variance σ²", FRAILSCAN_FIT_VARIANCE, FRAILSCAN_FIT_VARIANCE_SD},
    {"Moran’s I of the outcome", FRAILSCAN_FIT_MORAN, NO_SD},
    {"Best window’s log Bayes factor", FRAILSCAN_FIT_LOG_BAYES_FACTOR, NO_SD},
    {"Best window’s gain in BIC", FRAILSCAN_FIT_DELTA_BIC, NO_SD},
    {"Best window’s log hazard ratio", FRAILSCAN_FIT_WINDOW_EFFECT, FRAILSCAN_FIT_WINDOW_EFFECT_SD},
};

enum { N_PARAMETERS = sizeof PARAMETERS / sizeof *PARAMETERS };

static bool has_parameters(const struct page *page)
{
    for (int i = 0; i < N_PARAMETERS; i++) {
        if (!isnan(page_fit_value(page, PARAMETERS[i].value))) {
            return true;
        }
    }
    return false;
}

static void put_parameter(const struct page *page, int i, bool with_sd)
{
    double value = page_fit_value(page, PARAMETERS[i].value);
    double sd = PARAMETERS[i].sd == NO_SD ? NAN : page_fit_value(page, PARAMETERS[i].sd);
    bool repeats = PARAMETERS[i].value == FRAILSCAN_FIT_RHO_NULL &&
                   value == page_fit_value(page, FRAILSCAN_FIT_RHO);
    if (isnan(value) || repeats) {
        return;
    }
    fprintf(page->out, "<tr><th scope='row' class='words'>%s</th><td>%s</td>", PARAMETERS[i].name,
            numeral_rounded(value).text);
    if (with_sd) {
        fprintf(page->out, "<td>%s</td>", sd > 0 ? numeral_rounded(sd).text : "");
    }
    fputs("</tr>\n", page->out);
}

static void put_parameters(const struct page *page)
{
    bool with_sd = page->model->has_frailties;
    fprintf(page->out,
            "<div><table id='parameters'><thead><tr><th class='words'>Parameter</th>"
            "<th>Estimate</th>%s</tr></thead><tbody>\n",
            with_sd ? "<th>SD</th>" : "");
    for (int i = 0; i < N_PARAMETERS; i++) {
        put_parameter(page, i, with_sd);
    }
    fputs("</tbody></table>\n", page->out);
    double kept = page_fit_value(page, FRAILSCAN_FIT_KEPT_WINDOW);
    if (!isnan(kept)) {
        fprintf(page->out, "<p class='note'>The model with %s was kept.%s</p>",
                kept == 1 ? "the best window" : "no cluster",
                with_sd ? " Estimates are posterior means." : "");
    }
    fputs("</div>\n", page->out);
}

static void put_coefficient(const struct page *page, int64_t index)
{
    const char *name = "";
    double estimate = NAN;
    double sd = NAN;
    frailscan_result_coefficient(page->report->ctx, page->report->result, index, &name, &estimate,
                                 &sd);
    fputs("<tr><th scope='row' class='words'>", page->out);
    put_escaped(page->out, name);
    fprintf(page->out, "</th><td>%s</td><td>%s</td>", numeral_rounded(estimate).text,
            numeral_rounded(sd).text);
    if (page->model->coefficient != NULL) {
        int decimals = sd < 0.01 ? 3 : 2;
        fprintf(page->out, "<td>%s (%s–%s)</td>", numeral_fixed(exp(estimate), decimals).text,
                numeral_fixed(exp(estimate - NORMAL_975 * sd), decimals).text,
                numeral_fixed(exp(estimate + NORMAL_975 * sd), decimals).text);
    }
    fputs("</tr>\n", page->out);
}

static void put_coefficients(const struct page *page, int64_t count)
{
    fprintf(page->out,
            "<div><table id='coefficients'><thead><tr><th class='words'>Covariate</th>"
            "<th>Coefficient</th><th>%s</th>",
            page->model->has_frailties ? "SD" : "SE");
    if (page->model->coefficient != NULL) {
        fprintf(page->out, "<th>%s (95%%)</th>", page->model->coefficient);
    }
    fputs("</tr></thead><tbody>\n", page->out);
    for (int64_t i = 0; i < count; i++) {
        put_coefficient(page, i);
    }
    fputs("</tbody></table><p class='note'>Effects are for one unit of each covariate.</p></div>\n",
          page->out);
}

static void put_curve_effect(const struct page *page, int64_t index)
{
    const struct report *report = page->report;
    const char *name = "";
    int64_t components = 0;
    double inertia = NAN;
    int64_t n = 0;
    const double *time = NULL;
    const double *effect = NULL;
    frailscan_result_curve(report->ctx, report->result, index, &name, &components, &inertia);
    frailscan_result_curve_effect(report->ctx, report->result, index, &n, &time, &effect);
    if (n == 0) {
        return;
    }
    double low = 0;
    double high = 0;
    for (int64_t i = 0; i < n; i++) {
        low = fmin(low, effect[i]);
        high = fmax(high, effect[i]);
    }
    struct plot plot = {page->out, axis_over("Time", time[0], time[n - 1]),
                        axis_over("Effect θ(t)", low, high)};
    plot_open(&plot, "The effect of a functional covariate", 0);
    plot_line(&plot, "effect", false, n, time, effect);
    fputs("</svg><figcaption><b>The effect of ", page->out);
    put_escaped(page->out, name);
    fprintf(page->out,
            ".</b> From %" PRId64 " principal component%s, with %.0f%% of the curves’ inertia."
            "</figcaption></figure>\n",
            components, plural((double)components), 100 * inertia);
}

void put_fit(const struct page *page)
{
    int64_t n_coefficients = frailscan_result_coefficient_count(page->report->result);
    int64_t n_curves = frailscan_result_curve_count(page->report->result);
    if (!has_parameters(page) && n_coefficients == 0 && n_curves == 0) {
        return;
    }
    fputs("<section id='fit'><h2>Fit</h2><div class='panels'>\n", page->out);
    if (has_parameters(page)) {
        put_parameters(page);
    }
    if (n_coefficients > 0) {
        put_coefficients(page, n_coefficients);
    }
    for (int64_t i = 0; i < n_curves; i++) {
        put_curve_effect(page, i);
    }
    fputs("</div></section>\n", page->out);
}
