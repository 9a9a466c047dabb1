/* A paragraph of methods, fit for a paper, that says what this run did; and its references. */
#include "present/page/methods.h"

void fs_say(const fs_prose *prose, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fs_print_list(prose->view->out, format, arguments);
    va_end(arguments);
}

const char *fs_cite(fs_prose *prose, enum fs_paper paper)
{
    prose->cited[paper] = true;
    return FS_CITATIONS[paper].in_text;
}

fs_shown fs_numbers_of(const fs_view *view, const char *path)
{
    fs_series list = fs_series_in(view->record, path);
    fs_shown text = {""};
    for (int64_t i = 0; i < list.n; i++) {
        text = fs_show("%s%s%g", text.text, i > 0 ? ", " : "", list.values[i]);
    }
    return text;
}

static void say_keys(const fs_prose *prose, const fs_json *object)
{
    FS_EACH (member, object) {
        fs_put_escaped(prose->view->out, member->key);
        fs_say(prose, "%s",
               member->next == NULL         ? ""
               : member->next->next == NULL ? " and "
                                            : ", ");
    }
}

static void say_data(fs_prose *prose)
{
    const fs_view *view = prose->view;
    fs_say(prose, "We analysed ");
    fs_put_data_summary(view);
    fs_say(prose, " with the %s %s scan statistic (%s)", view->model->phrase,
           fs_has(view->record, "data.intervals") ? "space-time" : "spatial",
           fs_cite(prose, view->model->paper));
    if (fs_has(view->record, "options.generalized")) {
        fs_say(prose, ", with (a, b, c) = (%s)", fs_numbers_of(view, "options.generalized").text);
    }
    fs_put_name(view->out, fs_text_at(view->record, "version"), ", using frailscan ", "");
    fs_say(prose, ". ");
    double left_out = fs_number_at(view->record, "data.rows_left_out");
    if (left_out > 0) {
        fs_say(prose, "Of %s, %s had missing values and %s left out. ",
               fs_show_counted(fs_number_at(view->record, "data.rows_read"), "record").text,
               fs_show_count(left_out).text, left_out == 1 ? "was" : "were");
    }
    if (fs_number_at(view->record, "options.horizon") > 0) {
        fs_say(prose, "We censored everybody at time %g. ",
               fs_number_at(view->record, "options.horizon"));
    }
    if (fs_number_at(view->record, "options.shift") > 0) {
        fs_say(prose, "We added %g to every time. ", fs_number_at(view->record, "options.shift"));
    }
}

/* Curves that differ in their basis or their share of the inertia have no such option. */
static void say_curves(fs_prose *prose)
{
    const fs_json *record = prose->view->record;
    double inertia = fs_number_at(record, "options.inertia");
    fs_say(prose, "%s fitted to a %s and entered through %s%s of the inertia (%s). ",
           fs_json_size(fs_at(record, "options.curves")) > 1 ? "Longitudinal covariates were"
                                                             : "A longitudinal covariate was",
           fs_says(record, "options.basis", "fourier") ? "Fourier basis"
           : fs_has(record, "options.basis")           ? "B-spline basis"
                                                       : "basis",
           prose->view->model->outcome->is_survival
               ? "the functional principal components that reached "
               : "functional principal components, whose number was chosen by AIC up to ",
           isnan(inertia) ? "a set share" : fs_show("%g%%", 100 * inertia).text,
           fs_cite(prose, AHMED_2020));
}

static void say_covariates(fs_prose *prose)
{
    const fs_json *coefficients = fs_object_at(prose->view->record, "fit.coefficients");
    if (fs_json_size(coefficients) > 0) {
        fs_say(prose, "We adjusted for ");
        say_keys(prose, coefficients);
        fs_say(prose, ", %s. ", prose->view->model->adjustment);
    } else if (!fs_is_adjusted(prose->view)) {
        fs_say(prose, "We adjusted for no %scovariates. ",
               fs_has(prose->view->record, "extra.by_stratum") ||
                       fs_has(prose->view->record, "extra.baseline_by_stratum")
                   ? "other "
                   : "");
    }
    if (fs_has(prose->view->record, "options.curves")) {
        say_curves(prose);
    }
}

static void say_shapes(fs_prose *prose)
{
    const fs_view *view = prose->view;
    bool degrees = view->lonlat;
    bool is_flexible = fs_says(view->record, "options.shape", "flexible");
    if (is_flexible) {
        fs_say_flexible(prose);
    } else {
        fs_say(prose, "circles%s", degrees ? " (by great-circle distance)" : "");
    }
    if (fs_says(view->record, "options.shape", "ellipses")) {
        fs_say(prose, " and ellipses (%s; axis ratios and numbers of angles ",
               fs_cite(prose, KULLDORFF_2006));
        const fs_json *ellipses = fs_at(view->record, "options.ellipses");
        FS_EACH (pair, ellipses) {
            fs_put(view->out, pair != ellipses->first ? ", " : "");
            fs_put_escaped(view->out, fs_json_text(pair));
        }
        fs_say(prose, "; penalty power %g)", fs_number_at(view->record, "options.ellipse_penalty"));
    }
    fs_say(prose, "%s holding at most %g%% of the %s", is_flexible ? "" : " centred on the units,",
           100 * fs_number_at(view->record, "options.max_fraction"), view->model->outcome->size);
    if (fs_number_at(view->record, "options.max_units") > 0 && !is_flexible) {
        fs_say(prose, " and at most %s",
               fs_show_counted(fs_number_at(view->record, "options.max_units"), "unit").text);
    }
    if (fs_number_at(view->record, "options.max_radius") > 0) {
        fs_say(prose, ", with a radius of at most %g %s",
               fs_number_at(view->record, "options.max_radius"), degrees ? "km" : "map units");
    }
}

static void say_windows(fs_prose *prose)
{
    const fs_view *view = prose->view;
    const fs_outcome_wording *outcome = view->model->outcome;
    bool low = !fs_says(view->record, "options.direction", "high");
    bool high = !fs_says(view->record, "options.direction", "low");
    fs_say(prose, "We looked for %s%s%s in ", high ? outcome->high : "", high && low ? " or " : "",
           low ? outcome->low : "");
    if (fs_has(view->record, "options.windows")) {
        fs_say(prose, "a given list of windows");
    } else {
        say_shapes(prose);
    }
    double least = fs_number_at(view->record, "extra.min_events");
    if (high && least > 0 && outcome->events != NULL) {
        fs_say(prose, "; a window of %s needed at least %s", outcome->high,
               fs_show_counted(least, view->model->outcome->is_survival ? "event" : "case").text);
    }
    fs_say(prose, ". ");
}

/* Says how many replicates ran, which is fewer than were asked for after an early stop. */
static void say_test(fs_prose *prose, const char *statistic, const char *maxima, const char *drawn)
{
    double run = (double)fs_series_in(prose->view->record, maxima).n;
    double planned = fs_number_at(prose->view->record, "replicates");
    fs_say(prose, "rank a cluster’s %c%s among the maxima of %s %s", fs_lower_case(statistic[0]),
           statistic + 1, fs_show_count(run).text, drawn);
    if (run < planned) {
        fs_say(prose, ", stopped early out of %s by a sequential rule (%s)",
               fs_show_count(planned).text, fs_cite(prose, BESAG_1991));
    }
    fs_say(prose, ". ");
}

static void say_tests(fs_prose *prose)
{
    const fs_view *view = prose->view;
    if (!fs_has(view->record, "maxima")) {
        fs_say(prose, "No p-values were computed. ");
        return;
    }
    const fs_model_wording *model = view->model;
    bool differs = fs_is_adjusted(view) && model->adjusted_replicates != NULL;
    fs_say(prose, "%s p-values ", model->calibration != NULL ? "The published" : "Monte Carlo");
    say_test(prose, model->statistic, "maxima",
             differs ? model->adjusted_replicates : model->replicates);
    if (view->calibrated && model->calibration != NULL) {
        fs_say(prose, "As that test is liberal, we also computed calibrated p-values, which ");
        say_test(prose, model->calibration->statistic, "calibration_maxima",
                 model->calibration->replicates);
        if (fs_says(view->record, "options.null", "smooth")) {
            fs_say(prose, "Each sample’s frailties came from the frailty model or from a smooth "
                          "Matérn field, according to their posterior probabilities. ");
        }
        fs_say(prose, "%s", model->calibration->remark);
    }
    fs_say(prose, "A %sp-value of at most %g was significant, and the random seed was %s. ",
           view->calibrated ? "calibrated " : "", fs_number_at(view->record, "options.level"),
           fs_show_seed(view).text);
}

static void say_clusters(const fs_prose *prose)
{
    const fs_view *view = prose->view;
    if (fs_says(view->record, "options.secondary", "sequential")) {
        fs_say(prose, "Secondary clusters came from removing each significant cluster and scanning "
                      "again.");
    } else if (view->n_clusters > 1) {
        fs_say(prose, "Secondary clusters were the best windows that overlapped no earlier one.");
    }
    if (view->calibrated && fs_clusters_have(view, "effect")) {
        fs_say(prose,
               " A cluster’s effect is the ratio of its %s to that of %s in the "
               "frailty model. Its %s interval holds the ratios that the calibrated test would not "
               "reject, so it allows for the frailties and for the search.",
               fs_measure(view), fs_reference_of_effects(view), fs_effect_confidence(view).text);
    }
    bool is_fine_gray = view->hazard == &FS_HAZARDS[FS_SUBDISTRIBUTION_HAZARD];
    if (view->model->outcome->is_survival && view->n_clusters > 0 &&
        (is_fine_gray || fs_has_plain_hazard(view))) {
        fs_say(prose,
               " %ss are from a %s model with %s%s’s method for ties; their intervals "
               "ignore the selection of the cluster%s.",
               view->hazard->ratio, is_fine_gray ? "Fine–Gray" : "Cox",
               fs_is_adjusted(view) ? "the covariates and " : "",
               is_fine_gray ? "Breslow" : "Efron",
               view->model->has_frailties ? " and the frailties" : "");
    }
}

static void say_suppression(const fs_prose *prose)
{
    const fs_view *view = prose->view;
    if (view->least_count == 0) {
        return;
    }
    fs_say(prose,
           " We withheld counts below %s, and the counts and estimates from which they could be "
           "worked out",
           fs_show_count(view->least_count).text);
    if (fs_has(view->record, "data.rows_left_out") &&
        isnan(fs_number_at(view->record, "data.rows_left_out"))) {
        fs_say(prose, ", including the number of records left out for missing values");
    }
    fs_say(prose, ".");
}

void fs_put_methods(const fs_view *view)
{
    fs_prose prose = {.view = view};
    fs_say(&prose, "<section id='methods'><h2>Methods</h2>\n<p>");
    say_data(&prose);
    fs_say_registry(&prose);
    fs_say_strata(&prose);
    say_covariates(&prose);
    if (view->model->has_frailties) {
        fs_say_frailties(&prose);
        fs_say_frailty_fit(&prose);
    }
    say_windows(&prose);
    fs_say_spans(&prose);
    if (view->model->has_frailties) {
        fs_say_frailty_choice(&prose);
    } else if (view->model->has_autoregression) {
        fs_say_autoregression(&prose);
    }
    say_tests(&prose);
    say_clusters(&prose);
    say_suppression(&prose);
    fs_say(&prose, "</p>\n<ul>\n");
    for (int paper = 0; paper < N_PAPERS; paper++) {
        if (prose.cited[paper]) {
            fs_say(&prose, "<li>%s</li>\n", FS_CITATIONS[paper].in_full);
        }
    }
    fs_say(&prose, "</ul></section>\n");
}
