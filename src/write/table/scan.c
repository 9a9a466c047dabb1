/* A scan for people to read: the verdict, the clusters, the fit, and what to bear in mind. */
#include "write/formats.h"

#include <string.h>

#include "write/table/view.h"

static const struct vocabulary survival_words = {"Survival", "shorter", "longer", "Patients",
                                                 "Events"};
static const struct vocabulary case_words = {"Risk", "higher", "lower", "Population", "Cases"};
static const struct vocabulary value_words = {"Values", "higher", "lower", NULL, NULL};

static void write_heading(const struct view *view)
{
    const json_t *map = json_object_get(view->document, "map");
    const char *frailty = text_at(view->options, "frailty");
    write_wrapped(view->out, 0, "Scan of %s", text_at(view->data, "file"));
    write_field(view->out, "Model", "%s%s%s%s", text_at(view->document, "model"),
                *frailty != '\0' ? " (" : "", frailty, *frailty != '\0' ? ")" : "");
    struct shown units = show_counted(number_at(map, "units"), "unit");
    if (view->words == &value_words) {
        write_field(view->out, "Data", "%s", units.text);
    } else {
        bool survival = view->words == &survival_words;
        write_field(
            view->out, "Data", "%s among %s, in %s",
            show_counted(number_at(view->data, "events"), survival ? "event" : "case").text,
            show_counted(number_at(view->data, "individuals"), survival ? "patient" : "individual")
                .text,
            units.text);
    }
    if (number_at(view->data, "rows_left_out") > 0) {
        write_field(view->out, "Left out", "%s of %s, for missing values",
                    show_count(number_at(view->data, "rows_left_out")).text,
                    show_counted(number_at(view->data, "rows_read"), "row").text);
    }
    write_field(view->out, "Monte Carlo", "%s%s, seed %lld",
                has(view->options, "early_stop") ? "up to " : "",
                show_counted(number_at(view->document, "replicates"), "replicate").text,
                json_integer_value(json_object_get(view->document, "seed")));
}

static void write_verdict(const struct view *view)
{
    int significant = 0;
    for (size_t i = 0; i < json_array_size(view->clusters); i++) {
        significant += is_significant(json_array_get(view->clusters, i));
    }
    double level = number_at(view->options, "level");
    if (view->first == NULL) {
        fputs("\nNo cluster was found.\n", view->out);
    } else if (!has(view->first, "p_value")) {
        fputs("\nWith no replicates, these clusters are not tested.\n", view->out);
    } else if (significant == 0) {
        fprintf(view->out, "\nNo cluster is significant at the %g level.\n", level);
    } else {
        fprintf(view->out, "\n%s significant at the %g level.\n",
                show("%d cluster%s", significant, significant == 1 ? " is" : "s are").text, level);
    }
}

static void write_note(FILE *out, const char *note)
{
    fputs("  - ", out);
    write_wrapped(out, 4, "%s", note);
}

static void write_notes(const struct view *view)
{
    fputs("\nNotes\n", view->out);
    write_note(view->out, "A p-value is how often a map with no cluster would show one this "
                          "strong, anywhere.");
    if (has(view->first, "p_calibrated")) {
        write_note(view->out,
                   "Act on the calibrated p-value: the published method's is often too small.");
    } else if (has(view->options, "no_calibrate")) {
        write_note(view->out,
                   "These are the published method's p-values, which are often too small. Run "
                   "without --no-calibrate before you act on them.");
    } else if (view->words == &survival_words && !has(view->options, "frailty")) {
        write_note(view->out, "This model takes patients to be independent. If survival varies "
                              "from unit to unit, its p-values are too small: --model frailty "
                              "allows for that.");
    }
    if (has(view->first, "hazard_ratio")) {
        write_note(view->out, "The hazard ratio's interval ignores that the cluster was selected "
                              "for being extreme, so it overstates the evidence. Medians are not "
                              "adjusted for covariates.");
    }
}

void write_scan_table(FILE *out, const json_t *document)
{
    struct view view = {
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
    view.words = of_cases ? &case_words : has(view.data, "events") ? &survival_words : &value_words;

    write_heading(&view);
    write_verdict(&view);
    if (view.first != NULL) {
        write_clusters(&view);
    }
    write_fit(&view);
    if (view.first != NULL) {
        write_notes(&view);
    }
}
