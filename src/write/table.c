/* A scan for people to read: the verdict, the clusters side by side, the leading ones in full, the
 * fit, and what to bear in mind. */
#include "write/formats.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "write/text.h"

enum { MAX_NAMES = 60 };

/* The parts of the document, and the words that suit its model. */
struct page {
    FILE *out;
    const json_t *document, *options, *data, *clusters, *first;
    json_t *fit;
    const struct vocabulary {
        const char *outcome, *high, *low, *individuals, *events;
    } * words;
};

static const struct vocabulary survival_words = {"Survival", "shorter", "longer", "Patients",
                                                 "Events"};
static const struct vocabulary case_words = {"Risk", "higher", "lower", "Population", "Cases"};
static const struct vocabulary value_words = {"Values", "higher", "lower", NULL, NULL};

static bool is_significant(const json_t *cluster)
{
    return json_is_true(json_object_get(cluster, "significant"));
}

static const char *direction_word(const struct page *page, const json_t *cluster)
{
    return strcmp(text_at(cluster, "direction"), "high") == 0 ? page->words->high
                                                              : page->words->low;
}

static struct shown show_at(const json_t *object, const char *key)
{
    return show_number(number_at(object, key));
}

/* A ratio is null if there is no event outside the cluster. */
static struct shown show_ratio(double ratio)
{
    if (isnan(ratio)) {
        return show("infinite");
    }
    return ratio >= 0.1 && ratio < 100 ? show("%.2f", ratio) : show_number(ratio);
}

static void write_heading(const struct page *page)
{
    const json_t *map = json_object_get(page->document, "map");
    const char *frailty = text_at(page->options, "frailty");
    write_wrapped(page->out, 0, "Scan of %s", text_at(page->data, "file"));
    write_field(page->out, "Model", "%s%s%s%s", text_at(page->document, "model"),
                *frailty != '\0' ? " (" : "", frailty, *frailty != '\0' ? ")" : "");
    struct shown units = show_counted(number_at(map, "units"), "unit");
    if (page->words == &value_words) {
        write_field(page->out, "Data", "%s", units.text);
    } else {
        bool survival = page->words == &survival_words;
        write_field(
            page->out, "Data", "%s among %s, in %s",
            show_counted(number_at(page->data, "events"), survival ? "event" : "case").text,
            show_counted(number_at(page->data, "individuals"), survival ? "patient" : "individual")
                .text,
            units.text);
    }
    if (number_at(page->data, "rows_left_out") > 0) {
        write_field(page->out, "Left out", "%s of %s, for missing values",
                    show_count(number_at(page->data, "rows_left_out")).text,
                    show_counted(number_at(page->data, "rows_read"), "row").text);
    }
    write_field(page->out, "Monte Carlo", "%s%s, seed %lld",
                has(page->options, "early_stop") ? "up to " : "",
                show_counted(number_at(page->document, "replicates"), "replicate").text,
                json_integer_value(json_object_get(page->document, "seed")));
}

static void write_verdict(const struct page *page)
{
    int significant = 0;
    for (size_t i = 0; i < json_array_size(page->clusters); i++) {
        significant += is_significant(json_array_get(page->clusters, i));
    }
    double level = number_at(page->options, "level");
    if (page->first == NULL) {
        fputs("\nNo cluster was found.\n", page->out);
    } else if (!has(page->first, "p_value")) {
        fputs("\nWith no replicates, these clusters are not tested.\n", page->out);
    } else if (significant == 0) {
        fprintf(page->out, "\nNo cluster is significant at the %g level.\n", level);
    } else {
        fprintf(page->out, "\n%s significant at the %g level.\n",
                show("%d cluster%s", significant, significant == 1 ? " is" : "s are").text, level);
    }
}

/* ---- The clusters side by side ---- */

struct column {
    const char *title, *key;
    enum { RANK, NUMBER_CELL, COUNT_CELL, RATIO_CELL, VERDICT, DIRECTION, SIZE } kind;
};

static struct shown show_cell(const struct page *page, const struct column *column, size_t index)
{
    const json_t *cluster = json_array_get(page->clusters, index);
    switch (column->kind) {
    case RANK:
        return show("%zu", index + 1);
    case COUNT_CELL:
        return show_count(number_at(cluster, column->key));
    case RATIO_CELL:
        return show_ratio(number_at(cluster, column->key));
    case VERDICT:
        return show("%ssignificant", is_significant(cluster) ? "" : "not ");
    case DIRECTION:
        return show("%s", direction_word(page, cluster));
    case SIZE:
        return show_count((double)json_array_size(json_object_get(cluster, "units")));
    default:
        return show_at(cluster, column->key);
    }
}

static int column_width(const struct page *page, const struct column *column)
{
    size_t width = strlen(column->title);
    for (size_t i = 0; i < json_array_size(page->clusters); i++) {
        size_t length = strlen(show_cell(page, column, i).text);
        width = length > width ? length : width;
    }
    bool is_word = column->kind == VERDICT || column->kind == DIRECTION;
    return is_word ? -(int)width : (int)width;
}

static void write_overview(const struct page *page)
{
    bool calibrated = has(page->first, "p_calibrated");
    const struct column columns[] = {
        {"#", "units", RANK},
        {calibrated ? "Calibrated p" : "p-value", calibrated ? "p_calibrated" : "p_value",
         NUMBER_CELL},
        {has(page->first, "p_value") ? "Verdict" : NULL, "significant", VERDICT},
        {page->words->outcome, "direction", DIRECTION},
        {"Units", "units", SIZE},
        {page->words->individuals, "individuals", COUNT_CELL},
        {page->words->events, "events", COUNT_CELL},
        {"Hazard ratio", "hazard_ratio", RATIO_CELL},
        {"Rel. risk", "relative_risk", RATIO_CELL},
        {page->words == &value_words ? "Statistic" : NULL, "statistic", NUMBER_CELL},
    };
    enum { N_COLUMNS = sizeof columns / sizeof *columns };
    int widths[N_COLUMNS];
    for (int c = 0; c < N_COLUMNS; c++) {
        bool applies = columns[c].title != NULL && has(page->first, columns[c].key);
        widths[c] = applies ? column_width(page, &columns[c]) : 0;
    }
    for (size_t line = 0; line <= json_array_size(page->clusters); line++) {
        for (int c = 0; c < N_COLUMNS; c++) {
            if (widths[c] != 0) {
                fprintf(page->out, "%s%*s", c == 0 ? "\n" : "  ", widths[c],
                        line == 0 ? columns[c].title : show_cell(page, &columns[c], line - 1).text);
            }
        }
    }
    fputc('\n', page->out);
}

/* ---- One cluster in full ---- */

static void write_units(FILE *out, const char *label, const json_t *cluster)
{
    char *names = join_texts(json_object_get(cluster, "units"), ", ", MAX_NAMES);
    write_field(out, label, "%s", names);
    free(names);
}

static void write_window(const struct page *page, const json_t *cluster)
{
    const char *coordinates = text_at(json_object_get(page->document, "map"), "coordinates");
    const char *km = strcmp(coordinates, "lonlat") == 0 ? " km" : "";
    if (number_at(cluster, "axis_ratio") > 1) {
        write_field(page->out, "Window",
                    "an ellipse around %s, reaching %s%s at %.0f degrees from east; axis ratio %g",
                    text_at(cluster, "center"), show_at(cluster, "radius").text, km,
                    number_at(cluster, "angle"), number_at(cluster, "axis_ratio"));
    } else if (number_at(cluster, "radius") > 0) {
        write_field(page->out, "Window", "a circle of radius %s%s around %s",
                    show_at(cluster, "radius").text, km, text_at(cluster, "center"));
    }
}

static void write_sides(FILE *out, const char *label, const json_t *sides, const char *absent)
{
    double inside = number_at(sides, "inside"), outside = number_at(sides, "outside");
    write_field(out, label, "%s inside, %s outside",
                isnan(inside) ? absent : show_number(inside).text,
                isnan(outside) ? absent : show_number(outside).text);
}

static void write_ratio(FILE *out, const json_t *cluster)
{
    const json_t *interval = json_object_get(cluster, "hazard_ratio_ci");
    if (json_is_number(json_array_get(interval, 0))) {
        const json_t *upper = json_array_get(interval, 1);
        write_field(out, "Hazard ratio", "%s (95%% interval %s to %s)",
                    show_ratio(number_at(cluster, "hazard_ratio")).text,
                    show_ratio(json_number_value(json_array_get(interval, 0))).text,
                    show_ratio(json_is_number(upper) ? json_number_value(upper) : NAN).text);
    } else if (has(cluster, "hazard_ratio")) {
        write_field(out, "Hazard ratio", "%s, with no interval",
                    show_ratio(number_at(cluster, "hazard_ratio")).text);
    } else if (has(cluster, "relative_risk")) {
        write_field(out, "Relative risk", "%s",
                    show_ratio(number_at(cluster, "relative_risk")).text);
    }
}

static void write_test(const struct page *page, const json_t *cluster)
{
    if (has(cluster, "p_calibrated")) {
        write_field(page->out, "p-value", "%s calibrated; %s as published",
                    show_at(cluster, "p_calibrated").text, show_at(cluster, "p_value").text);
    } else if (has(cluster, "p_gumbel")) {
        write_field(page->out, "p-value", "%s; %s by a Gumbel fit",
                    show_at(cluster, "p_value").text, show_at(cluster, "p_gumbel").text);
    } else if (has(cluster, "p_value")) {
        write_field(page->out, "p-value", "%s", show_at(cluster, "p_value").text);
    }
    write_field(page->out, "Statistic", "%.6g", number_at(cluster, "statistic"));
}

static void write_cluster(const struct page *page, size_t index)
{
    const json_t *cluster = json_array_get(page->clusters, index);
    fprintf(page->out, "\nCluster %zu: %s %c%s\n", index + 1, direction_word(page, cluster),
            page->words->outcome[0] - 'A' + 'a', page->words->outcome + 1);
    write_units(page->out, "Units", cluster);
    write_window(page, cluster);
    write_test(page, cluster);
    if (page->words->events != NULL && has(cluster, "expected")) {
        write_field(page->out, page->words->events, "%s, against %s expected",
                    show_count(number_at(cluster, "events")).text,
                    show_at(cluster, "expected").text);
    }
    write_ratio(page->out, cluster);
    if (has(cluster, "median_survival")) {
        write_sides(page->out, "Median survival", json_object_get(cluster, "median_survival"),
                    "not reached");
    }
    const char *name = NULL;
    json_t *sides = NULL;
    json_object_foreach(json_object_get(cluster, "parameters"), name, sides)
    {
        write_sides(page->out, show("Fitted %s", name).text, sides, "none");
    }
}

/* The first cluster and the significant ones in full, and only the units of the others. */
static void write_clusters(const struct page *page)
{
    write_overview(page);
    const char *heading = "\nUnits of the other clusters\n";
    for (size_t i = 0; i < json_array_size(page->clusters); i++) {
        if (i == 0 || is_significant(json_array_get(page->clusters, i))) {
            write_cluster(page, i);
        }
    }
    for (size_t i = 1; i < json_array_size(page->clusters); i++) {
        const json_t *cluster = json_array_get(page->clusters, i);
        if (!is_significant(cluster)) {
            fputs(heading, page->out);
            heading = "";
            write_units(page->out, show("Cluster %zu", i + 1).text, cluster);
        }
    }
}

/* ---- The fit, and the notes ---- */

static void write_estimate(FILE *out, const char *label, double estimate, double sd)
{
    if (sd > 0) {
        write_field(out, label, "%s (SD %s)", show_number(estimate).text, show_number(sd).text);
    } else if (!isnan(estimate)) {
        write_field(out, label, "%s", show_number(estimate).text);
    }
}

static void write_spatial_fit(const struct page *page)
{
    const json_t *fit = page->fit;
    const json_t *weights = json_object_get(page->document, "weights");
    fputs(weights == NULL ? "\nFrailties\n" : "\nSpatial autoregression\n", page->out);
    if (has(weights, "k")) {
        write_field(page->out, "Weights", "the %.0f nearest units", number_at(weights, "k"));
    } else if (weights != NULL) {
        write_field(page->out, "Weights", "%s",
                    strcmp(text_at(weights, "kind"), "file") == 0
                        ? text_at(page->options, "neighbors")
                        : "equal, on each unit's neighbours");
    }
    write_estimate(page->out, "Moran's I", number_at(fit, "moran"), NAN);
    write_estimate(page->out, "Correlation, rho", number_at(fit, "rho"), number_at(fit, "rho_sd"));
    write_estimate(page->out, "Variance", number_at(fit, "variance"),
                   number_at(fit, "variance_sd"));
    const char *criterion = weights == NULL ? "log_bayes_factor" : "delta_bic";
    if (has(fit, criterion)) {
        write_field(page->out, "Best window", "%s %s, so the fit %s it is kept",
                    weights == NULL ? "log Bayes factor" : "gain in BIC",
                    show_at(fit, criterion).text,
                    json_is_true(json_object_get(fit, "kept_window")) ? "with" : "without");
    }
}

static void write_covariates(const struct page *page)
{
    json_t *coefficients = json_object_get(page->fit, "coefficients");
    const json_t *sds = json_object_get(page->fit, "coefficient_sds");
    if (json_object_size(coefficients) > 0 || has(page->fit, "curves")) {
        fputs("\nAdjusted for these covariates, with coefficients\n", page->out);
    }
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(coefficients, name, value)
    {
        write_estimate(page->out, name, number_at(coefficients, name), number_at(sds, name));
    }
    json_object_foreach(json_object_get(page->fit, "curves"), name, value)
    {
        write_field(page->out, name, "a curve: %s, with %.0f%% of its inertia",
                    show_counted(number_at(value, "components"), "component").text,
                    100 * number_at(value, "inertia"));
    }
}

static void write_note(FILE *out, const char *note)
{
    fputs("  - ", out);
    write_wrapped(out, 4, "%s", note);
}

static void write_notes(const struct page *page)
{
    fputs("\nNotes\n", page->out);
    write_note(page->out, "A p-value is how often a map with no cluster would show one this "
                          "strong, anywhere.");
    if (has(page->first, "p_calibrated")) {
        write_note(page->out,
                   "Act on the calibrated p-value: the published method's is too small.");
    } else if (has(page->options, "no_calibrate")) {
        write_note(page->out, "These are the published method's p-values, which are too small. Run "
                              "without --no-calibrate before you act on them.");
    } else if (page->words == &survival_words && !has(page->options, "frailty")) {
        write_note(page->out, "This model takes patients to be independent. If survival varies "
                              "from unit to unit, its p-values are too small: --model frailty "
                              "allows for that.");
    }
    if (has(page->first, "hazard_ratio")) {
        write_note(page->out, "The hazard ratio's interval ignores that the cluster was selected "
                              "for being extreme, so it overstates the evidence. Medians are not "
                              "adjusted for covariates.");
    }
}

void write_scan_table(FILE *out, const json_t *document)
{
    struct page page = {
        .out = out,
        .document = document,
        .options = json_object_get(document, "options"),
        .data = json_object_get(document, "data"),
        .fit = json_object_get(document, "fit"),
        .clusters = json_object_get(document, "clusters"),
        .first = json_array_get(json_object_get(document, "clusters"), 0),
    };
    const char *model = text_at(document, "model");
    bool of_cases = strcmp(model, "poisson") == 0 || strcmp(model, "bernoulli") == 0;
    page.words = of_cases ? &case_words : has(page.data, "events") ? &survival_words : &value_words;

    write_heading(&page);
    write_verdict(&page);
    if (page.first != NULL) {
        write_clusters(&page);
    }
    if (has(page.fit, "rho")) {
        write_spatial_fit(&page);
    }
    write_covariates(&page);
    if (page.first != NULL) {
        write_notes(&page);
    }
}
