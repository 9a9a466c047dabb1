/* The clusters side by side, then the leading ones in full. */
#include "write/table/view.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NAMES = 60 };

static const char *direction_word(const struct view *view, const json_t *cluster)
{
    return strcmp(text_at(cluster, "direction"), "high") == 0 ? view->words->high
                                                              : view->words->low;
}

/* A ratio is null if there is no event outside the cluster. */
static struct shown show_ratio(double ratio)
{
    if (isnan(ratio)) {
        return show("infinite");
    }
    return ratio >= 0.1 && ratio < 100 ? show("%.2f", ratio) : show_number(ratio);
}

/* ---- The clusters side by side ---- */

struct column {
    const char *title, *key;
    enum { RANK, NUMBER_CELL, COUNT_CELL, RATIO_CELL, VERDICT, DIRECTION, SIZE } kind;
};

static struct shown show_cell(const struct view *view, const struct column *column, size_t index)
{
    const json_t *cluster = json_array_get(view->clusters, index);
    switch (column->kind) {
    case RANK:
        return show("%zu", index + 1);
    case COUNT_CELL:
        return show_count(number_at(cluster, column->key));
    case RATIO_CELL:
        return show_ratio(number_at(cluster, column->key));
    case VERDICT:
        return show("%s", is_significant(cluster) ? "yes" : "no");
    case DIRECTION:
        return show("%s", direction_word(view, cluster));
    case SIZE:
        return show_count((double)json_array_size(json_object_get(cluster, "units")));
    default:
        return show_at(cluster, column->key);
    }
}

static int column_width(const struct view *view, const struct column *column)
{
    size_t width = strlen(column->title);
    for (size_t i = 0; i < json_array_size(view->clusters); i++) {
        size_t length = strlen(show_cell(view, column, i).text);
        width = length > width ? length : width;
    }
    bool is_word = column->kind == VERDICT || column->kind == DIRECTION;
    return is_word ? -(int)width : (int)width;
}

static void write_overview(const struct view *view)
{
    bool calibrated = has(view->first, "p_calibrated");
    const struct column columns[] = {
        {"#", "units", RANK},
        {calibrated ? "Calibrated p" : "p-value", calibrated ? "p_calibrated" : "p_value",
         NUMBER_CELL},
        {has(view->first, "p_value") ? "Significant" : NULL, "significant", VERDICT},
        {view->words->outcome, "direction", DIRECTION},
        {"Units", "units", SIZE},
        {view->words->individuals, "individuals", COUNT_CELL},
        {view->words->events, "events", COUNT_CELL},
        {"Hazard ratio", "hazard_ratio", RATIO_CELL},
        {"Rel. risk", "relative_risk", RATIO_CELL},
        {view->words->events == NULL ? "Statistic" : NULL, "statistic", NUMBER_CELL},
    };
    enum { N_COLUMNS = sizeof columns / sizeof *columns };
    int widths[N_COLUMNS];
    for (int c = 0; c < N_COLUMNS; c++) {
        bool applies = columns[c].title != NULL && has(view->first, columns[c].key);
        widths[c] = applies ? column_width(view, &columns[c]) : 0;
    }
    for (size_t line = 0; line <= json_array_size(view->clusters); line++) {
        for (int c = 0; c < N_COLUMNS; c++) {
            if (widths[c] != 0) {
                fprintf(view->out, "%s%*s", c == 0 ? "\n" : "  ", widths[c],
                        line == 0 ? columns[c].title : show_cell(view, &columns[c], line - 1).text);
            }
        }
    }
    fputc('\n', view->out);
}

/* ---- One cluster in full ---- */

static void write_units(FILE *out, const char *label, const json_t *cluster)
{
    char *names = join_texts(json_object_get(cluster, "units"), ", ", MAX_NAMES);
    write_field(out, label, "%s", names);
    free(names);
}

static void write_window(const struct view *view, const json_t *cluster)
{
    const char *coordinates = text_at(json_object_get(view->document, "map"), "coordinates");
    const char *km = strcmp(coordinates, "lonlat") == 0 ? " km" : "";
    if (has(cluster, "window")) {
        write_field(view->out, "Window", "%s", text_at(cluster, "window"));
    } else if (number_at(cluster, "axis_ratio") > 1) {
        write_field(view->out, "Window",
                    "an ellipse around %s, reaching %s%s at %.0f degrees from east; axis ratio %g",
                    text_at(cluster, "center"), show_at(cluster, "radius").text, km,
                    number_at(cluster, "angle"), number_at(cluster, "axis_ratio"));
    } else if (number_at(cluster, "radius") > 0) {
        write_field(view->out, "Window", "a circle of radius %s%s around %s",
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

static void write_test(const struct view *view, const json_t *cluster)
{
    if (has(cluster, "p_calibrated")) {
        write_field(view->out, "p-value", "%s calibrated; %s as published",
                    show_at(cluster, "p_calibrated").text, show_at(cluster, "p_value").text);
    } else if (has(cluster, "p_gumbel")) {
        write_field(view->out, "p-value", "%s; %s by a Gumbel fit",
                    show_at(cluster, "p_value").text, show_at(cluster, "p_gumbel").text);
    } else if (has(cluster, "p_value")) {
        write_field(view->out, "p-value", "%s", show_at(cluster, "p_value").text);
    }
    write_field(view->out, "Statistic", "%.6g", number_at(cluster, "statistic"));
}

static void write_cluster(const struct view *view, size_t index)
{
    const json_t *cluster = json_array_get(view->clusters, index);
    fprintf(view->out, "\nCluster %zu: %s %c%s\n", index + 1, direction_word(view, cluster),
            tolower(view->words->outcome[0]), view->words->outcome + 1);
    write_units(view->out, "Units", cluster);
    write_window(view, cluster);
    write_test(view, cluster);
    if (view->words->events != NULL && has(cluster, "expected")) {
        write_field(view->out, view->words->events, "%s, against %s expected",
                    show_count(number_at(cluster, "events")).text,
                    show_at(cluster, "expected").text);
    }
    write_ratio(view->out, cluster);
    if (has(cluster, "median_survival")) {
        write_sides(view->out, "Median survival", json_object_get(cluster, "median_survival"),
                    "not reached");
    }
    const char *name = NULL;
    json_t *sides = NULL;
    json_object_foreach(json_object_get(cluster, "parameters"), name, sides)
    {
        write_sides(view->out, name, sides, "none");
    }
}

/* The first cluster and the significant ones in full, and only the units of the others. */
void write_clusters(const struct view *view)
{
    write_overview(view);
    const char *heading = "\nUnits of the other clusters\n";
    for (size_t i = 0; i < json_array_size(view->clusters); i++) {
        if (i == 0 || is_significant(json_array_get(view->clusters, i))) {
            write_cluster(view, i);
        }
    }
    for (size_t i = 1; i < json_array_size(view->clusters); i++) {
        const json_t *cluster = json_array_get(view->clusters, i);
        if (!is_significant(cluster)) {
            fputs(heading, view->out);
            heading = "";
            write_units(view->out, show("Cluster %zu", i + 1).text, cluster);
            if (has(cluster, "window")) {
                write_window(view, cluster);
            }
        }
    }
}
