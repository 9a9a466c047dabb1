/* The clusters side by side, then the leading ones in full. */
#include "present/table/table.h"

#include <string.h>

enum { MAX_NAMES = 60, MAX_NAMES_WITHOUT_EVIDENCE = 5 };

static const char *direction_word(const fs_view *view, const fs_cluster_view *cluster)
{
    return cluster->high ? view->model->outcome->more : view->model->outcome->less;
}

static fs_shown show_ratio(double ratio)
{
    return ratio >= 0.1 && ratio < 100 ? fs_show("%.2f", ratio) : fs_show_number(ratio);
}

/* ---- The clusters side by side ---- */

typedef struct {
    const char *title, *key;
    enum { RANK, NUMBER_CELL, COUNT_CELL, RATIO_CELL, VERDICT, DIRECTION, SIZE } kind;
} column;

static fs_shown show_cell(const fs_view *view, column which, const fs_cluster_view *cluster)
{
    double value = fs_number_at(cluster->values, which.key);
    if (cluster->p == 1 && (which.kind == DIRECTION || which.kind == RATIO_CELL)) {
        return fs_show("-"); /* it is merely the best of what was left */
    }
    switch (which.kind) {
    case RANK:
        return fs_show("%d", cluster->number);
    case COUNT_CELL:
        return isnan(value) ? fs_show("-") : fs_show_count(value);
    case RATIO_CELL:
        return show_ratio(value);
    case VERDICT:
        return fs_show("%s", cluster->significant ? "yes" : "no");
    case DIRECTION:
        return fs_show("%s", direction_word(view, cluster));
    case SIZE:
        return cluster->withheld ? fs_show("-") : fs_show_count(cluster->n_units);
    default:
        return fs_show_number(value);
    }
}

/* Negative for words, which are set to the left; 0 if the column does not apply. */
static int column_width(const fs_view *view, column which)
{
    if (which.title == NULL || !fs_clusters_have(view, which.key)) {
        return 0;
    }
    size_t width = strlen(which.title);
    for (int32_t c = 0; c < view->n_clusters; c++) {
        size_t length = strlen(show_cell(view, which, view->ranked[c]).text);
        width = length > width ? length : width;
    }
    return which.kind == VERDICT || which.kind == DIRECTION ? -(int)width : (int)width;
}

/* Beside an effect, two titles are shorter, so that the line still fits. */
static void put_overview(const fs_view *view)
{
    const fs_outcome_wording *words = view->model->outcome;
    bool has_effect = fs_clusters_have(view, "effect");
    const column columns[] = {
        {"#", "units", RANK},
        {view->calibrated ? "Calibrated p" : "p-value",
         view->calibrated ? "p_calibrated" : "p_value", NUMBER_CELL},
        {"Significant", "significant", VERDICT},
        {words->topic, "direction", DIRECTION},
        {"Units", "units", SIZE},
        {words->individuals, "individuals", COUNT_CELL},
        {words->events, "events", COUNT_CELL},
        {"Effect", "effect", RATIO_CELL},
        {!fs_has_plain_hazard(view) ? "SHR"
         : has_effect               ? "Cox"
                                    : "Hazard ratio",
         "hazard_ratio", RATIO_CELL},
        {has_effect ? "RR" : "Rel. risk", "relative_risk", RATIO_CELL},
        {words->events == NULL ? "Statistic" : NULL, "statistic", NUMBER_CELL},
    };
    enum { N_COLUMNS = sizeof columns / sizeof *columns };
    int widths[N_COLUMNS];
    for (int c = 0; c < N_COLUMNS; c++) {
        widths[c] = column_width(view, columns[c]);
    }
    for (int32_t line = 0; line <= view->n_clusters; line++) {
        for (int c = 0; c < N_COLUMNS; c++) {
            if (widths[c] != 0) {
                fs_print(view->out, "%s%*s", c == 0 ? "\n" : "  ", widths[c],
                         line == 0 ? columns[c].title
                                   : show_cell(view, columns[c], view->ranked[line - 1]).text);
            }
        }
    }
    fs_put(view->out, "\n");
}

/* ---- One cluster in full ---- */

static void put_units(const fs_view *view, const char *label, const fs_cluster_view *cluster)
{
    int32_t most = cluster->p == 1 ? MAX_NAMES_WITHOUT_EVIDENCE : MAX_NAMES;
    fs_text names = {0};
    fs_put(&names, cluster->withheld ? "withheld, to protect small counts" : "");
    for (int32_t i = 0; i < cluster->n_units && i < most; i++) {
        fs_print(&names, "%s%s", i > 0 ? ", " : "", view->ids[cluster->units[i]]);
    }
    if (cluster->n_units > most) {
        fs_print(&names, " and %d more", cluster->n_units - most);
    }
    fs_put_field(view->out, label, "%s", fs_text_string(&names));
    fs_arena_move(&view->pool->arena, &names.arena);
}

static void put_period(const fs_view *view, const fs_cluster_view *cluster)
{
    if (fs_has(cluster->values, "start")) {
        fs_put_field(view->out, "Period", "%s to %s", fs_text_at(cluster->values, "start"),
                     fs_text_at(cluster->values, "end"));
    }
}

static void put_window(const fs_view *view, const fs_cluster_view *cluster)
{
    const fs_json *values = cluster->values;
    const char *km = view->lonlat ? " km" : "";
    if (cluster->window != NULL) {
        fs_put_field(view->out, "Window", "%s", cluster->window);
    } else if (cluster->center != NULL && fs_number_at(values, "axis_ratio") > 1) {
        fs_put_field(view->out, "Window",
                     "an ellipse around %s, reaching %s%s at %.0f degrees from east; axis ratio %g",
                     cluster->center, fs_show_at(values, "radius").text, km,
                     fs_number_at(values, "angle"), fs_number_at(values, "axis_ratio"));
    } else if (cluster->center != NULL && fs_number_at(values, "radius") > 0) {
        bool is_flexible = fs_says(view->record, "options.shape", "flexible");
        fs_put_field(view->out, "Window", "%s %s%s around %s",
                     is_flexible ? "a flexible shape that reaches" : "a circle of radius",
                     fs_show_at(values, "radius").text, km, cluster->center);
    }
}

static void put_sides(fs_text *out, const char *label, const fs_json *sides, const char *absent)
{
    double inside = fs_number_at(sides, "inside"), outside = fs_number_at(sides, "outside");
    fs_put_field(out, label, "%s inside, %s outside",
                 isnan(inside) ? absent : fs_show_number(inside).text,
                 isnan(outside) ? absent : fs_show_number(outside).text);
}

static const char *label_of(const fs_view *view, const fs_cluster_view *cluster,
                            const fs_value *value)
{
    if (value->which != FRAILSCAN_CLUSTER_HAZARD_RATIO) {
        return value->label;
    }
    return fs_has(cluster->values, "effect") && fs_has_plain_hazard(view) ? "Cox hazard ratio"
                                                                          : view->hazard->ratio;
}

/* A value, with the interval that it may have. The cluster's note says why a ratio is missing. */
static void put_value(const fs_view *view, const fs_cluster_view *cluster, const fs_value *value)
{
    const char *label = label_of(view, cluster, value);
    fs_shown (*show)(double) = value->form == FS_RATIO ? show_ratio : fs_show_number;
    double number = fs_number_at(cluster->values, value->key);
    fs_shown estimate = isnan(number) ? fs_show("no estimate") : show(number);
    fs_series ends = fs_series_in(cluster->values, fs_show("%s_ci", value->key).text);
    double lower = fs_series_at(ends, 0), upper = fs_series_at(ends, 1);
    if (isnan(lower) || (lower == 0 && isnan(upper))) {
        fs_put_field(view->out, label, "%s%s", estimate.text,
                     ends.n > 0 && !isnan(number) ? ", with no interval" : "");
        return;
    }
    bool is_effect = value->which == FRAILSCAN_CLUSTER_EFFECT;
    fs_put_field(view->out, label, "%s (%s interval %s %s)", estimate.text,
                 is_effect ? fs_effect_confidence(view).text : "95%", show(lower).text,
                 isnan(upper) ? "or more" : fs_show("to %s", show(upper).text).text);
}

static void put_note(const fs_view *view, const char *label, const fs_cluster_view *cluster)
{
    const char *note = fs_note_of(view, cluster);
    if (*note != '\0') {
        fs_put_field(view->out, label, "%s", note);
    }
}

static void put_test(fs_text *out, const fs_json *values)
{
    if (fs_has(values, "p_calibrated")) {
        fs_put_field(out, "p-value", "%s calibrated; %s as published",
                     fs_show_at(values, "p_calibrated").text, fs_show_at(values, "p_value").text);
    } else if (fs_has(values, "p_gumbel")) {
        fs_put_field(out, "p-value", "%s; %s by a Gumbel fit", fs_show_at(values, "p_value").text,
                     fs_show_at(values, "p_gumbel").text);
    } else if (fs_has(values, "p_value")) {
        fs_put_field(out, "p-value", "%s", fs_show_at(values, "p_value").text);
    }
    fs_put_field(out, "Statistic", "%.6g", fs_number_at(values, "statistic"));
}

static void put_estimates(const fs_view *view, const fs_cluster_view *cluster)
{
    const fs_json *values = cluster->values;
    const char *events = view->model->outcome->events;
    if (events != NULL && fs_has(values, "expected")) {
        fs_put_field(view->out, events, "%s, against %s expected",
                     fs_show_count(fs_number_at(values, "events")).text,
                     fs_show_at(values, "expected").text);
    }
    FS_EACH_VALUE (value, FS_OF_CLUSTER) {
        if (value->label == NULL || !fs_has(values, value->key)) {
            continue;
        }
        if (value->form == FS_PARAMETERS) {
            FS_EACH (sides, fs_object_at(values, value->key)) {
                put_sides(view->out, sides->key, sides, "none");
            }
        } else if (value->form == FS_SIDES) {
            put_sides(view->out, value->label, fs_at(values, value->key), "not reached");
        } else {
            put_value(view, cluster, value);
        }
    }
}

static void put_cluster(const fs_view *view, const fs_cluster_view *cluster)
{
    const char *topic = view->model->outcome->topic;
    fs_print(view->out, "\nCluster %d: %s %c%s%s\n", cluster->number, direction_word(view, cluster),
             fs_lower_case(topic[0]), topic + 1,
             fs_is_only_local(view, cluster) ? " than its surroundings" : "");
    put_note(view, "Note", cluster);
    put_units(view, "Units", cluster);
    if (!cluster->withheld) {
        put_period(view, cluster);
        put_window(view, cluster);
        put_test(view->out, cluster->values);
        if (fs_has(cluster->values, "recurrence_days")) {
            fs_put_field(view->out, "Recurrence", "once in %s, by chance alone",
                         fs_show_recurrence(cluster).text);
        }
        put_estimates(view, cluster);
    }
}

void fs_table_clusters(const fs_view *view)
{
    put_overview(view);
    const char *heading = "\nUnits of the other clusters\n";
    int32_t c = 0;
    for (; c < view->n_clusters && view->ranked[c]->p != 1; c++) {
        const fs_cluster_view *cluster = view->ranked[c];
        if (cluster->featured) {
            put_cluster(view, cluster);
            continue;
        }
        fs_put(view->out, heading);
        heading = "";
        put_units(view, fs_show("Cluster %d", cluster->number).text, cluster);
        put_period(view, cluster);
        if (cluster->window != NULL) {
            put_window(view, cluster);
        }
        put_note(view, "", cluster);
    }
    fs_put(view->out,
           c < view->n_clusters ? "\nNo evidence of a cluster, with a p-value of 1\n" : "");
    for (; c < view->n_clusters; c++) {
        put_units(view, fs_show("Window %d", view->ranked[c]->number).text, view->ranked[c]);
    }
}
