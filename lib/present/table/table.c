/* A scan for people to read: the verdict, the clusters, the fit, and what to bear in mind. */
#include "present/table/table.h"

static void put_data(const fs_view *view)
{
    bool survival = view->model->outcome->is_survival;
    double events = fs_number_at(view->record, "data.events");
    double individuals = fs_number_at(view->record, "data.individuals");
    double left_out = fs_number_at(view->record, "data.rows_left_out");
    fs_shown counted = fs_show_counted(events, survival ? "event" : "case");
    fs_shown units = fs_show_counted(view->n_units, "unit");
    if (isnan(events)) {
        fs_put_field(view->out, "Data", "%s", units.text);
    } else if (isnan(individuals)) {
        fs_put_field(view->out, "Data", "%s in %s", counted.text, units.text);
    } else {
        fs_put_field(view->out, "Data", "%s among %s, in %s", counted.text,
                     fs_show_counted(individuals, survival ? "patient" : "individual").text,
                     units.text);
    }
    if (fs_has(view->record, "data.intervals")) {
        fs_put_field(view->out, "Period", "%s to %s, in %d intervals",
                     fs_text_at(view->record, "data.start"), fs_text_at(view->record, "data.end"),
                     (int)fs_json_size(fs_at(view->record, "data.intervals")));
    }
    if (fs_has(view->record, "fit.trend")) {
        fs_put_field(view->out, "Trend", "%.2f%% a year, allowed for",
                     100 * (fs_number_at(view->record, "fit.trend") - 1));
    }
    if (left_out > 0) {
        fs_put_field(view->out, "Left out", "%s of %s, for missing values",
                     fs_show_count(left_out).text,
                     fs_show_counted(fs_number_at(view->record, "data.rows_read"), "row").text);
    }
}

static void put_follow_up(const fs_view *view)
{
    fs_shown period = fs_show_period(view);
    if (!fs_has_plain_hazard(view)) {
        fs_put_field(view->out, "Hazard", "%s",
                     view->hazard == &FS_HAZARDS[FS_EXCESS_HAZARD]
                         ? "in excess of the life table's"
                         : "subdistribution (Fine-Gray), with competing events");
    }
    if (period.text[0] != '\0') {
        fs_put_field(view->out, "At risk", "only %s", period.text);
    } else if (fs_has(view->record, "extra.late_entry")) {
        fs_put_field(view->out, "At risk", "only after entry");
    }
    if (fs_has(view->record, "extra.baseline_by_stratum")) {
        fs_put_field(view->out, "Baseline", "one for each stratum");
    }
}

static void put_heading(const fs_view *view)
{
    const char *file = fs_text_at(view->record, "data.file");
    const char *frailty = fs_text_at(view->record, "options.frailty");
    fs_put_wrapped(view->out, 0, "Scan%s%s", *file != '\0' ? " of " : "", file);
    fs_put_field(view->out, "Model", "%s%s%s%s", view->model->name, *frailty != '\0' ? " (" : "",
                 frailty, *frailty != '\0' ? ")" : "");
    put_data(view);
    put_follow_up(view);
    if (view->least_count > 0) {
        fs_put_field(view->out, "Withheld", "counts below %s, and all that would give them away",
                     fs_show_count(view->least_count).text);
    }
    fs_put_field(view->out, "Monte Carlo", "%s%s, seed %s",
                 fs_has(view->record, "options.early_stop") ? "up to " : "",
                 fs_show_counted(fs_number_at(view->record, "replicates"), "replicate").text,
                 fs_show_seed(view).text);
}

/* The cluster's note says more. */
static void put_reservations(const fs_view *view, const fs_cluster_view *cluster)
{
    bool is_borderline = fs_number_at(cluster->values, "borderline") == 1;
    bool rests_on_one = !isnan(fs_number_at(cluster->values, "rests_on"));
    if (is_borderline || rests_on_one) {
        fs_print(view->out, "Cluster %d %s%s%s.\n", cluster->number,
                 is_borderline ? "is borderline" : "",
                 is_borderline && rests_on_one ? ", and " : "",
                 rests_on_one ? "rests on one unit" : "");
    }
}

static void put_verdict(const fs_view *view)
{
    double level = fs_number_at(view->record, "options.level");
    if (view->n_clusters == 0) {
        fs_put(view->out, "\nNo cluster was found.\n");
    } else if (!view->clusters[0].tested) {
        fs_put(view->out, "\nWith no replicates, these clusters are not tested.\n");
    } else if (view->n_significant == 0) {
        fs_print(view->out, "\nNo cluster is significant at the %g level.\n", level);
    } else {
        fs_print(view->out, "\n%d cluster%s significant at the %g level.\n", view->n_significant,
                 view->n_significant == 1 ? " is" : "s are", level);
    }
    for (int32_t c = 0; c < view->n_clusters; c++) {
        put_reservations(view, view->ranked[c]);
    }
    int32_t failed = fs_count_failed_checks(view);
    if (failed > 0) {
        fs_print(view->out, "%s failed: read the checks below before you act on this.\n",
                 fs_show_counted(failed, "check").text);
    }
}

static void put_checks(const fs_view *view)
{
    fs_put(view->out, "\nChecks of what the verdict assumes\n");
    FS_EACH (check, fs_at(view->record, "checks")) {
        bool failed = fs_has_failed(check);
        fs_put(view->out, failed ? "  FAILED  " : "  passed  ");
        fs_put_wrapped(view->out, 10, "%s%s", failed ? "Assumed: " : "",
                       fs_check_words(view, check, "assumes"));
        if (failed) {
            const char *finding = fs_check_words(view, check, "finding");
            fs_print(view->out, "%*s", 10, "");
            fs_put_wrapped(view->out, 10, "%s%s%s%s", *finding != '\0' ? "Found: " : "", finding,
                           *finding != '\0' ? " " : "", fs_check_words(view, check, "advice"));
        }
    }
}

static const char BULLET[] = "  - ";

static void put_note(fs_text *out, const char *note)
{
    fs_put(out, BULLET);
    fs_put_wrapped(out, 4, "%s", note);
}

static void put_notes(const fs_view *view)
{
    fs_put(view->out, "\nNotes\n");
    put_note(view->out, "A p-value is how often a map with no cluster would show one this "
                        "strong, anywhere.");
    if (view->calibrated) {
        put_note(view->out,
                 "Act on the calibrated p-value: the published method's is often too small.");
    } else if (fs_has(view->record, "options.no_calibrate")) {
        put_note(view->out,
                 "These are the published method's p-values, which are often too small. Run "
                 "without --no-calibrate before you act on them.");
    } else if (view->model->outcome->is_survival && !view->model->has_frailties) {
        put_note(view->out, "This model takes patients to be independent. If survival varies "
                            "from unit to unit, its p-values are too small: --model frailty "
                            "allows for that.");
    }
    if (view->calibrated && fs_clusters_have(view, "effect")) {
        fs_put(view->out, BULLET);
        fs_put_wrapped(view->out, 4,
                       "The effect is a ratio of %s in the frailty model: the cluster's against "
                       "%s. Its interval allows for the frailties and for the search. Other ratios "
                       "and expected counts are against the map.",
                       fs_measures(view).text, fs_reference_of_effects(view));
    }
    if (view->hazard == &FS_HAZARDS[FS_EXCESS_HAZARD]) {
        put_note(view->out, "Ratios are of the excess hazard: that beyond the general "
                            "population's. Deaths are from all causes.");
    } else if (!fs_has_plain_hazard(view)) {
        put_note(view->out,
                 "Ratios are of the subdistribution hazard, so a place also stands out if its "
                 "competing events are fewer or more. The interval of the subhazard ratio (SHR) "
                 "ignores that the cluster was selected for being extreme.");
    } else if (fs_clusters_have(view, "hazard_ratio")) {
        put_note(view->out, "The hazard ratio's interval ignores that the cluster was selected "
                            "for being extreme, so it overstates the evidence. Medians are not "
                            "adjusted for covariates.");
    }
}

void fs_write_table(const fs_view *view)
{
    put_heading(view);
    put_verdict(view);
    if (view->n_clusters > 0) {
        fs_table_clusters(view);
    }
    if (fs_has_checks_to_show(view)) {
        put_checks(view);
    }
    fs_table_fit(view);
    if (view->n_clusters > 0) {
        put_notes(view);
    }
}
