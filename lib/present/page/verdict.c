/* What the scan found, in a few sentences. */
#include "present/page/page.h"

enum { MOST_IN_VERDICT = 3, MOST_NAMED = 6 };

static const char *name_of_p(const fs_view *view)
{
    return view->calibrated                   ? "Calibrated p"
           : view->model->calibration != NULL ? "Published p"
                                              : "p";
}

static void put_place(const fs_view *view, const fs_cluster_view *cluster)
{
    if (cluster->withheld) {
        fs_put(view->out, "a place that is withheld, to protect small counts");
    } else if (cluster->n_units <= MOST_NAMED) {
        fs_print(view->out, "unit%s ", fs_plural(cluster->n_units));
        fs_put_units(view, cluster->n_units, cluster->units);
    } else {
        fs_print(view->out, "%s units", fs_numeral_count(cluster->n_units).text);
        fs_put_name(view->out, cluster->center, " centred on ", "");
    }
    fs_put_name(view->out, cluster->window, " (window ", ")");
}

/* Only the leading ratio: the table has any other. */
static void put_ratio(const fs_view *view, const fs_cluster_view *cluster)
{
    const fs_json *values = cluster->values;
    fs_text *out = view->out;
    double effect = fs_number_at(values, "effect");
    double hazard_ratio = fs_number_at(values, "hazard_ratio");
    double relative_risk = fs_number_at(values, "relative_risk");
    if (!isnan(effect)) {
        fs_print(out, " Effect %s", fs_numeral_fixed(effect, 2).text);
        fs_put_interval(out, fs_series_in(values, "effect_ci"),
                        fs_show(" (%s interval ", fs_effect_confidence(view).text).text, ")");
        fs_print(out, ", as a ratio of %s against %s.", fs_measures(view).text,
                 fs_reference_of_effects(view));
    } else if (!isnan(hazard_ratio)) {
        fs_print(out, " %s %s", view->hazard->ratio, fs_numeral_fixed(hazard_ratio, 2).text);
        fs_put_interval(out, fs_series_in(values, "hazard_ratio_ci"), " (95% interval ", ")");
        fs_put(out, ".");
    } else if (!isnan(relative_risk)) {
        fs_print(out, " Relative risk %s.", fs_numeral_fixed(relative_risk, 2).text);
    }
}

static void put_finding(const fs_view *view, const fs_cluster_view *cluster)
{
    fs_text *out = view->out;
    fs_print(out, "<p>Cluster %d%s has <b class='%s'>%s</b>%s in ", cluster->number,
             cluster->significant ? ""
             : cluster->tested    ? ", the most likely but not significant,"
                                  : ", the most likely,",
             cluster->high ? "high" : "low", fs_finding_of(view, cluster),
             fs_is_only_local(view, cluster) ? " than its surroundings" : "");
    put_place(view, cluster);
    fs_put_span(out, cluster->values, ", from ", "");
    fs_put(out, ".");
    if (!isnan(cluster->p)) {
        fs_print(out, " <b>%s&nbsp;=&nbsp;%s</b>.", name_of_p(view), fs_numeral_p(cluster->p).text);
    }
    put_ratio(view, cluster);
    if (fs_has(cluster->values, "recurrence_days")) {
        fs_print(out, " Chance alone would give one such cluster every %s.",
                 fs_show_recurrence(cluster).text);
    }
    fs_put_name(out, fs_note_of(view, cluster), " <span class='caution'>", "</span>");
    fs_put(out, "</p>\n");
}

static void put_failed_checks(const fs_view *view)
{
    FS_EACH (check, fs_at(view->record, "checks")) {
        if (fs_has_failed(check)) {
            fs_put(view->out, "<p class='caution'><b>A check failed: see below.</b>");
            fs_put_name(view->out, fs_check_words(view, check, "finding"), " ", "");
            fs_put(view->out, "</p>\n");
        }
    }
}

static void put_headline(const fs_view *view)
{
    int32_t count = view->n_significant;
    double level = 100 * fs_number_at(view->record, "options.level");
    if (view->n_clusters == 0) {
        fs_put(view->out, "<h2>No window stands out as a cluster</h2>\n");
    } else if (!view->clusters[0].tested) {
        fs_put(view->out, "<h2>The clusters were not tested</h2>\n");
    } else {
        fs_print(view->out, "<h2>%s significant cluster%s at the %g%% level</h2>\n",
                 count > 0 ? fs_numeral_count(count).text : "No", count > 1 ? "s" : "", level);
    }
}

/* Where the p-values may mislead, the reader learns it beside them. */
static void put_caution(const fs_view *view)
{
    if (view->n_clusters == 0 || !view->clusters[0].tested || view->calibrated) {
        return;
    }
    if (view->model->calibration != NULL) {
        fs_put(view->out,
               "<p class='caution'>This scan was not calibrated. The published p-value is often "
               "too small, so calibrate it before you act on a cluster.</p>\n");
    } else if (view->model->outcome->is_survival && view->n_significant > 0) {
        fs_put(view->out,
               "<p class='caution'>This model takes individuals to be independent. Where units "
               "differ for other reasons its p-values are too small; the frailty model allows for "
               "that.</p>\n");
    }
}

void fs_put_verdict(const fs_view *view)
{
    fs_put(view->out, "<section id='verdict'>");
    put_headline(view);
    for (int32_t c = 0, told = 0; c < view->n_clusters && told < MOST_IN_VERDICT; c++) {
        if (view->clusters[c].featured && view->clusters[c].p != 1) {
            put_finding(view, &view->clusters[c]);
            told++;
        }
    }
    put_caution(view);
    put_failed_checks(view);
    fs_put(view->out, "</section>\n");
}
