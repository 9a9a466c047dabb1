/* A paragraph of methods, fit for a paper, that says what this run did; and its references. */
#include <ctype.h>
#include <stdarg.h>

#include "write/report/page.h"

struct prose {
    const struct page *page;
    bool cited[N_PAPERS];
};

__attribute__((format(printf, 2, 3))) static void say(const struct prose *prose, const char *format,
                                                      ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(prose->page->out, format, arguments);
    va_end(arguments);
}

static const char *cite(struct prose *prose, enum paper paper)
{
    prose->cited[paper] = true;
    return CITATIONS[paper].in_text;
}

/* An option that is a short list of numbers, such as a prior's two parameters. */
static struct shown numbers_of(const struct page *page, const char *path)
{
    const json_t *list = page_member(page, path);
    struct shown text = {""};
    for (size_t i = 0; i < json_array_size(list); i++) {
        text = show("%s%s%g", text.text, i > 0 ? ", " : "",
                    json_number_value(json_array_get(list, i)));
    }
    return text;
}

static bool is_adjusted(const struct page *page)
{
    return json_object_size(page_member(page, "fit.coefficients")) > 0 ||
           page_has(page, "options.curves");
}

static void say_keys(const struct prose *prose, const json_t *object)
{
    size_t left = json_object_size(object);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach((json_t *)object, key, value)
    {
        put_escaped(prose->page->out, key);
        left--;
        say(prose, "%s", left > 1 ? ", " : left == 1 ? " and " : "");
    }
}

static void say_data(struct prose *prose)
{
    const struct page *page = prose->page;
    say(prose, "We analysed ");
    put_data_summary(page);
    say(prose, " with the %s spatial scan statistic (%s)", page->model->phrase,
        cite(prose, page->model->paper));
    if (page_has(page, "options.generalized")) {
        say(prose, ", with (a, b, c) = (%s)", numbers_of(page, "options.generalized").text);
    }
    say(prose, ", using frailscan %s. ", page_string(page, "version"));
    double left_out = page_number(page, "data.rows_left_out");
    if (left_out > 0) {
        say(prose, "Of %s, %s had missing values and %s left out. ",
            show_counted(page_number(page, "data.rows_read"), "record").text,
            show_count(left_out).text, left_out == 1 ? "was" : "were");
    }
    if (page_number(page, "options.shift") > 0) {
        say(prose, "We added %g to every time. ", page_number(page, "options.shift"));
    }
}

static void say_curves(struct prose *prose)
{
    const struct page *page = prose->page;
    bool areal = page->individuals == NULL;
    size_t count = json_array_size(page_member(page, "options.curves"));
    say(prose, "%s fitted to a %s basis and entered through %s%g%% of the inertia (%s). ",
        count > 1 ? "Longitudinal covariates were" : "A longitudinal covariate was",
        page_is(page, "options.basis", "fourier") ? "Fourier" : "B-spline",
        areal ? "functional principal components, whose number was chosen by AIC up to "
              : "the functional principal components that reached ",
        100 * page_number(page, "options.inertia"), cite(prose, AHMED_2020));
}

static void say_covariates(struct prose *prose)
{
    const json_t *coefficients = page_member(prose->page, "fit.coefficients");
    if (json_object_size(coefficients) > 0) {
        say(prose, "We adjusted for ");
        say_keys(prose, coefficients);
        say(prose, ", %s. ", prose->page->model->adjustment);
    } else if (!is_adjusted(prose->page)) {
        say(prose, "We adjusted for no covariates. ");
    }
    if (page_has(prose->page, "options.curves")) {
        say_curves(prose);
    }
}

static void say_neighbors(const struct prose *prose)
{
    const struct page *page = prose->page;
    if (page_has(page, "options.neighbors")) {
        say(prose, "Neighbours were taken from a given list");
    } else if (page->report->map->outlines.n_rings == 0) {
        say(prose, "No neighbours were given");
    } else {
        say(prose, "Units were neighbours if their boundaries shared %s",
            page_is(page, "options.contiguity", "rook") ? "an edge" : "a point");
        if (page_number(page, "options.snap") > 0) {
            say(prose, ", to within %g%s", page_number(page, "options.snap"),
                page->report->map->coordinates == FRAILSCAN_LONLAT ? "°" : " map units");
        }
    }
    say(prose, "%s (%s). ",
        page_has(page, "options.link_islands") ? ", and islands were joined to the nearest unit"
                                               : "",
        show_counted(page_number(page, "map.pairs"), "pair").text);
}

static void say_frailties(struct prose *prose)
{
    const struct page *page = prose->page;
    say(prose, "The hazard was piecewise constant on %s%s, and the individuals of a unit shared a ",
        show_counted((double)page_series(page, FRAILSCAN_ARRAY_BASELINE_TIMES).n, "interval").text,
        page_is(page, "options.spacing", "equal") ? " of equal width" : " cut at quantiles");
    if (page_is(page, "options.frailty", "iid")) {
        say(prose, "Gaussian frailty, independent of the others. ");
        return;
    }
    say(prose, "frailty from a conditional autoregressive model (%s) ", cite(prose, LEROUX_2000));
    if (page_has(page, "options.rho") || page_is(page, "options.frailty", "icar")) {
        say(prose, "with ρ fixed at %g. ", page_fit_value(page, FRAILSCAN_FIT_RHO));
    } else {
        say(prose, "with a Beta(%s) prior on ρ. ", numbers_of(page, "options.rho_prior").text);
    }
    say_neighbors(prose);
}

static void say_frailty_fit(const struct prose *prose)
{
    const struct page *page = prose->page;
    say(prose,
        "We took priors of Gamma(%s) on the frailties’ precision, Gamma(%s) on that of the log "
        "baseline’s increments, ",
        numbers_of(page, "options.precision_prior").text,
        numbers_of(page, "options.baseline_prior").text);
    if (is_adjusted(page)) {
        say(prose, "N(0, %g) on standardised coefficients, ",
            page_number(page, "options.coefficient_prior"));
    }
    say(prose, "and N(0, %g) on a window’s effect; posteriors came from a Laplace approximation. ",
        page_number(page, "options.effect_prior"));
}

static void say_frailty_choice(const struct prose *prose)
{
    const struct page *page = prose->page;
    bool kept = page_fit_value(page, FRAILSCAN_FIT_KEPT_WINDOW) == 1;
    say(prose,
        "%s The best Bayes factor %s %g, so we scanned the posterior mean frailties of the model "
        "with %s. ",
        page_has(page, "options.exhaustive")
            ? "The model was refitted for every window."
            : "Windows were screened by an approximate Bayes factor, and the model was refitted "
              "for the leading ones.",
        kept ? "reached" : "was below", page_number(page, "options.threshold"),
        kept ? "that window" : "no cluster");
}

static void say_autoregression(const struct prose *prose)
{
    const struct page *page = prose->page;
    if (page_is(page, "weights.kind", "nearest")) {
        say(prose, "Each unit’s neighbours were the %.0f nearest", page_number(page, "weights.k"));
        if (page_has(page, "options.best_nearest")) {
            say(prose, ", the number in [%s] that maximised Moran’s I",
                numbers_of(page, "options.best_nearest").text);
        }
        say(prose, ". ");
    } else {
        say_neighbors(prose);
    }
    say(prose,
        "With row-standardised weights, ρ was estimated by quasi-maximum likelihood, and the "
        "values were filtered with the ρ of the model %s, which BIC chose. ",
        page_fit_value(page, FRAILSCAN_FIT_KEPT_WINDOW) == 1 ? "with the best window"
                                                             : "with no cluster");
}

static void say_shapes(struct prose *prose)
{
    const struct page *page = prose->page;
    bool degrees = page->report->map->coordinates == FRAILSCAN_LONLAT;
    say(prose, "circles%s", degrees ? " (by great-circle distance)" : "");
    if (page_is(page, "options.shape", "ellipses")) {
        say(prose, " and ellipses (%s; axis ratios and numbers of angles ",
            cite(prose, KULLDORFF_2006));
        const json_t *ellipses = page_member(page, "options.ellipses");
        for (size_t i = 0; i < json_array_size(ellipses); i++) {
            fputs(i > 0 ? ", " : "", page->out);
            put_escaped(page->out, json_string_value(json_array_get(ellipses, i)));
        }
        say(prose, "; penalty power %g)", page_number(page, "options.ellipse_penalty"));
    }
    say(prose, " centred on the units, holding at most %g%% of the %s",
        100 * page_number(page, "options.max_fraction"), page->model->outcome->size);
    if (page_number(page, "options.max_units") > 0) {
        say(prose, " and at most %s",
            show_counted(page_number(page, "options.max_units"), "unit").text);
    }
    if (page_number(page, "options.max_radius") > 0) {
        say(prose, ", with a radius of at most %g %s", page_number(page, "options.max_radius"),
            degrees ? "km" : "map units");
    }
}

static void say_windows(struct prose *prose)
{
    const struct page *page = prose->page;
    const struct outcome_wording *outcome = page->model->outcome;
    bool low = !page_is(page, "options.direction", "high");
    bool high = !page_is(page, "options.direction", "low");
    say(prose, "We looked for %s%s%s in ", high ? outcome->high : "", high && low ? " or " : "",
        low ? outcome->low : "");
    if (page_has(page, "options.windows")) {
        say(prose, "a given list of windows");
    } else {
        say_shapes(prose);
    }
    double least = page_has(page, "options.min_events") ? page_number(page, "options.min_events")
                   : page->model->has_frailties         ? 0
                                                        : 2;
    if (high && least > 0 && outcome->events != NULL) {
        say(prose, "; a window of %s needed at least %s", outcome->high,
            show_counted(least, page->individuals != NULL ? "event" : "case").text);
    }
    say(prose, ". ");
}

/* Says how many replicates ran, which is fewer than were asked for after an early stop. */
static void say_test(struct prose *prose, const char *statistic, frailscan_fit_array maxima,
                     const char *drawn)
{
    double run = (double)page_series(prose->page, maxima).n;
    double planned = page_number(prose->page, "replicates");
    say(prose, "rank a cluster’s %c%s among the maxima of %s %s", tolower(statistic[0]),
        statistic + 1, show_count(run).text, drawn);
    if (run < planned) {
        say(prose, ", stopped early out of %s by a sequential rule (%s)", show_count(planned).text,
            cite(prose, BESAG_1991));
    }
    say(prose, ". ");
}

static void say_tests(struct prose *prose)
{
    const struct page *page = prose->page;
    if (page_series(page, FRAILSCAN_ARRAY_MAXIMA).n == 0) {
        say(prose, "No p-values were computed. ");
        return;
    }
    const struct model_wording *model = page->model;
    bool differs = is_adjusted(page) && model->adjusted_replicates != NULL;
    say(prose, "%s p-values ", model->calibration != NULL ? "The published" : "Monte Carlo");
    say_test(prose, model->statistic, FRAILSCAN_ARRAY_MAXIMA,
             differs ? model->adjusted_replicates : model->replicates);
    if (page->calibrated && model->calibration != NULL) {
        say(prose, "As that test is liberal, we also computed calibrated p-values, which ");
        say_test(prose, model->calibration->statistic, FRAILSCAN_ARRAY_CALIBRATION_MAXIMA,
                 model->calibration->replicates);
    }
    say(prose, "A %sp-value of at most %g was significant, and the random seed was %lld. ",
        page->calibrated ? "calibrated " : "", page_number(page, "options.level"),
        json_integer_value(page_member(page, "seed")));
}

static void say_clusters(const struct prose *prose)
{
    const struct page *page = prose->page;
    if (page_is(page, "options.secondary", "sequential")) {
        say(prose, "Secondary clusters came from removing each significant cluster and scanning "
                   "again.");
    } else if (page->n_clusters > 1) {
        say(prose, "Secondary clusters were the best windows that overlapped no earlier one.");
    }
    if (page->individuals != NULL && page->n_clusters > 0) {
        say(prose,
            " Hazard ratios are from a Cox model with %sEfron’s method for ties; their intervals "
            "ignore the selection of the cluster%s.",
            is_adjusted(page) ? "the covariates and " : "",
            page->model->has_frailties ? " and the frailties" : "");
    }
}

void put_methods(const struct page *page)
{
    struct prose prose = {.page = page};
    say(&prose, "<section id='methods'><h2>Methods</h2>\n<p>");
    say_data(&prose);
    say_covariates(&prose);
    if (page->model->has_frailties) {
        say_frailties(&prose);
        say_frailty_fit(&prose);
    }
    say_windows(&prose);
    if (page->model->has_frailties) {
        say_frailty_choice(&prose);
    } else if (page->model->has_autoregression) {
        say_autoregression(&prose);
    }
    say_tests(&prose);
    say_clusters(&prose);
    say(&prose, "</p>\n<ul>\n");
    for (int paper = 0; paper < N_PAPERS; paper++) {
        if (prose.cited[paper]) {
            say(&prose, "<li>%s</li>\n", CITATIONS[paper].in_full);
        }
    }
    say(&prose, "</ul></section>\n");
}
