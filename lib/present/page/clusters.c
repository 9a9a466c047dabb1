/* The table of clusters. */
#include "present/page/page.h"

enum { MOST_LISTED = 60, MOST_COLUMNS = 9 };

typedef struct {
    fs_shown heading; /* "" if the column does not suit the model */
    const char *key;
    fs_shown (*format)(double value);
    const char *interval; /* its key, or NULL */
} column;

static fs_shown two_decimals(double value)
{
    return fs_numeral_fixed(value, 2);
}

static int choose_columns(const fs_view *view, column columns[MOST_COLUMNS])
{
    const fs_outcome_wording *outcome = view->model->outcome;
    bool counts = outcome->events != NULL, has_effect = fs_clusters_have(view, "effect");
    const column all[MOST_COLUMNS] = {
        {{"Calibrated p"}, "p_calibrated", fs_numeral_p, NULL},
        {fs_show("%s", view->model->calibration != NULL ? "Published p" : "p"), "p_value",
         fs_numeral_p, NULL},
        {view->calibrated ? fs_show("Effect (%s)", fs_effect_confidence(view).text)
                          : fs_show("Effect"),
         "effect", two_decimals, "effect_ci"},
        {{"Statistic"}, "statistic", two_decimals, NULL},
        {fs_show("%s", outcome->is_survival ? "Individuals"
                       : counts             ? "Population"
                                            : ""),
         "individuals", fs_numeral_count, NULL},
        {fs_show("%s", counts ? outcome->events : ""), "events", fs_numeral_count, NULL},
        {{"Expected"}, "expected", fs_numeral_rounded, NULL},
        {fs_show("%s (95%%)", has_effect && fs_has_plain_hazard(view) ? "Cox hazard ratio"
                                                                      : view->hazard->ratio),
         "hazard_ratio", two_decimals, "hazard_ratio_ci"},
        {{"Relative risk"}, "relative_risk", two_decimals, NULL},
    };
    int count = 0;
    for (int i = 0; i < MOST_COLUMNS; i++) {
        if (all[i].heading.text[0] != '\0' && fs_clusters_have(view, all[i].key)) {
            columns[count++] = all[i];
        }
    }
    return count;
}

static void put_row(const fs_view *view, const fs_cluster_view *cluster, int n_columns,
                    const column *columns)
{
    fs_print(view->out,
             "<tr><th scope='row'><span class='number'>%d</span></th>"
             "<td class='words %s'>%s</td><td>%s</td>",
             cluster->number, cluster->high ? "high" : "low", fs_finding_of(view, cluster),
             fs_numeral_count(cluster->withheld ? NAN : (double)cluster->n_units).text);
    for (int i = 0; i < n_columns; i++) {
        double value = fs_number_at(cluster->values, columns[i].key);
        fs_print(view->out, "<td%s>%s", i == 0 && !isnan(cluster->p) ? " class='lead'" : "",
                 columns[i].format(value).text);
        if (columns[i].interval != NULL) {
            fs_put_interval(view->out, fs_series_in(cluster->values, columns[i].interval), " (",
                            ")");
        }
        fs_put(view->out, "</td>");
    }
    fs_put(view->out, "</tr>\n");
}

static void put_window(const fs_view *view, const fs_cluster_view *cluster)
{
    double ratio = fs_number_at(cluster->values, "axis_ratio");
    fs_put_name(view->out, cluster->window, " Window ", ".");
    if (cluster->center == NULL || cluster->n_units == 1) {
        return;
    }
    fs_put(view->out, " Centre ");
    fs_put_escaped(view->out, cluster->center);
    fs_print(view->out, ", %s %s%s", ratio > 1 ? "semi-major axis" : "radius",
             fs_numeral_rounded(fs_number_at(cluster->values, "radius")).text,
             view->lonlat ? "&nbsp;km" : "");
    if (ratio > 1) {
        fs_print(view->out, ", axis ratio %g, %.0f° from east", ratio,
                 fs_number_at(cluster->values, "angle"));
    }
    fs_put(view->out, ".");
}

static void put_parameters(const fs_view *view, const fs_cluster_view *cluster)
{
    const fs_json *parameters = fs_object_at(cluster->values, "parameters");
    FS_EACH (sides, parameters) {
        double inside = fs_number_at(sides, "inside"), outside = fs_number_at(sides, "outside");
        fs_shown name = fs_show("%s", sides->key);
        for (char *at = name.text; *at != '\0'; at++) {
            *at = (char)(*at == '_' ? ' ' : *at);
        }
        fs_put(view->out, sides == parameters->first ? " Inside vs outside: " : "; ");
        fs_put_escaped(view->out, name.text);
        fs_print(view->out, " %s vs %s%s", fs_numeral_beside(inside, outside).text,
                 fs_numeral_beside(outside, inside).text, sides->next == NULL ? "." : "");
    }
}

static void put_other_values(const fs_view *view, const fs_cluster_view *cluster)
{
    FS_EACH_VALUE (value, FS_OF_CLUSTER) {
        double number = fs_number_at(cluster->values, value->key);
        if (value->heading != NULL && !isnan(number)) {
            fs_print(view->out, " %s %s", value->heading, fs_numeral_rounded(number).text);
            fs_put_interval(view->out,
                            fs_series_in(cluster->values, fs_show("%s_ci", value->key).text), " (",
                            ")");
            fs_put(view->out, ".");
        }
    }
}

/* A long list of units is folded away, so that it does not bury the table. */
static void put_members(const fs_view *view, const fs_cluster_view *cluster)
{
    bool folded = cluster->n_units > MOST_LISTED;
    int32_t listed = folded ? MOST_LISTED / 3 : cluster->n_units;
    fs_print(view->out, "Unit%s <span class='units'>", fs_plural(cluster->n_units));
    fs_put_units(view, listed, cluster->units);
    fs_print(view->out, "</span>%s", folded ? " …" : ".");
    fs_put_span(view->out, cluster->values, " From ", ".");
    put_window(view, cluster);
    if (cluster->featured) {
        put_parameters(view, cluster);
        put_other_values(view, cluster);
    }
    fs_put_name(view->out, fs_note_of(view, cluster), " <i>", "</i>");
    if (folded) {
        fs_print(view->out, "<details><summary>%s more units</summary><span class='units'>",
                 fs_numeral_count(cluster->n_units - listed).text);
        fs_put_units(view, cluster->n_units - listed, cluster->units + listed);
        fs_put(view->out, "</span></details>");
    }
}

static void put_cluster(const fs_view *view, const fs_cluster_view *cluster, int n_columns,
                        const column *columns)
{
    fs_print(view->out, "<tbody%s>",
             cluster->significant ? " class='significant'"
             : cluster->p == 1    ? " class='void'"
                                  : "");
    put_row(view, cluster, n_columns, columns);
    fs_print(view->out, "<tr class='members'><td></td><td colspan='%d'>", n_columns + 2);
    if (cluster->withheld) {
        fs_put(view->out, "Withheld, to protect small counts.");
    } else {
        put_members(view, cluster);
    }
    fs_put(view->out, "</td></tr>\n</tbody>\n");
}

static void put_notes(const fs_view *view)
{
    fs_put(view->out, "<p class='note'>");
    if (view->n_significant > 0) {
        fs_put(view->out, "A filled number marks a significant cluster. ");
    }
    if (view->least_count > 0) {
        fs_print(view->out,
                 "A dash may stand for a number that is withheld, to protect counts below %s. ",
                 fs_show_count(view->least_count).text);
    }
    if (view->calibrated) {
        fs_put(view->out, "Act on the calibrated p-value: the published one, which is given for "
                          "comparison with the literature, is often too small. ");
    }
    if (view->calibrated && fs_clusters_have(view, "effect")) {
        fs_print(view->out,
                 "The effect sets a cluster against %s, and the other figures against the map. ",
                 fs_reference_of_effects(view));
    }
    fs_put(view->out, "Clusters were selected for being extreme, so their effects are overstated");
    if (view->calibrated && fs_clusters_have(view, "effect")) {
        fs_put(view->out, ". The effect’s interval allows for that, and for the frailties");
        fs_put(view->out,
               fs_clusters_have(view, "hazard_ratio") ? "; the Cox interval does not" : "");
    } else if (view->model->outcome->is_survival) {
        fs_put(view->out, ", and the intervals do not allow for that");
    }
    fs_put(view->out, ".</p>\n");
}

void fs_put_clusters(const fs_view *view)
{
    if (view->n_clusters == 0) {
        return;
    }
    column columns[MOST_COLUMNS];
    int n_columns = choose_columns(view, columns);
    fs_put(view->out,
           "<section id='clusters'><h2>Clusters</h2><div class='wide'><table>\n<thead><tr>"
           "<th aria-label='Cluster'></th><th class='words'>Direction</th><th>Units</th>");
    for (int i = 0; i < n_columns; i++) {
        fs_print(view->out, "<th>%s</th>", columns[i].heading.text);
    }
    fs_put(view->out, "</tr></thead>\n");
    for (int32_t c = 0; c < view->n_clusters; c++) {
        put_cluster(view, view->ranked[c], n_columns, columns);
    }
    fs_put(view->out, "</table></div>\n");
    put_notes(view);
    fs_put(view->out, "</section>\n");
}
