/* The clusters: in a few sentences, and in a table. */
#include <inttypes.h>

#include "write/report/page.h"

enum { MOST_IN_VERDICT = 3, MOST_NAMED = 6, MOST_LISTED = 60 };

static const char *finding_of(const struct page *page, struct cluster cluster)
{
    return cluster.high ? page->model->outcome->high : page->model->outcome->low;
}

static const char *name_of_p(const struct page *page)
{
    return page->calibrated                   ? "Calibrated p"
           : page->model->calibration != NULL ? "Published p"
                                              : "p";
}

static void put_interval(const struct page *page, int64_t c, const char *before, const char *after)
{
    double lower = page_cluster_value(page, c, FRAILSCAN_CLUSTER_HAZARD_RATIO_LOWER);
    double upper = page_cluster_value(page, c, FRAILSCAN_CLUSTER_HAZARD_RATIO_UPPER);
    if (!isnan(lower)) {
        fprintf(page->out, "%s%s–%s%s", before, numeral_fixed(lower, 2).text,
                numeral_fixed(upper, 2).text, after);
    }
}

/* Puts nothing unless the cluster is a listed window. */
static void put_window_name(const struct page *page, int64_t c, const char *before,
                            const char *after)
{
    const json_t *cluster = json_array_get(page_member(page, "clusters"), (size_t)c);
    const char *name = json_string_value(json_object_get(cluster, "window"));
    if (name != NULL) {
        fputs(before, page->out);
        put_escaped(page->out, name);
        fputs(after, page->out);
    }
}

static void put_place(const struct page *page, int64_t c)
{
    struct cluster cluster = page->clusters[c];
    double center = page_cluster_value(page, c, FRAILSCAN_CLUSTER_CENTER);
    if (cluster.n_units <= MOST_NAMED) {
        fprintf(page->out, "unit%s ", plural((double)cluster.n_units));
        put_units(page, cluster.n_units, cluster.units);
        return;
    }
    fprintf(page->out, "%s units", numeral_count((double)cluster.n_units).text);
    if (center >= 0) {
        fputs(" centred on ", page->out);
        put_unit(page, (int32_t)center);
    }
}

static void put_finding(const struct page *page, int64_t c)
{
    FILE *out = page->out;
    struct cluster cluster = page->clusters[c];
    double hazard_ratio = page_cluster_value(page, c, FRAILSCAN_CLUSTER_HAZARD_RATIO);
    double relative_risk = page_cluster_value(page, c, FRAILSCAN_CLUSTER_RELATIVE_RISK);
    fprintf(out, "<p>Cluster %" PRId64 "%s has <b class='%s'>%s</b> in ", c + 1,
            cluster.significant ? ""
            : isnan(cluster.p)  ? ", the most likely,"
                                : ", the most likely but not significant,",
            cluster.high ? "high" : "low", finding_of(page, cluster));
    put_place(page, c);
    put_window_name(page, c, " (window ", ")");
    fputs(".", out);
    if (!isnan(cluster.p)) {
        fprintf(out, " <b>%s&nbsp;=&nbsp;%s</b>.", name_of_p(page), numeral_p(cluster.p).text);
    }
    if (!isnan(hazard_ratio)) {
        fprintf(out, " Hazard ratio %s", numeral_fixed(hazard_ratio, 2).text);
        put_interval(page, c, " (95% interval ", ")");
        fputs(".", out);
    } else if (!isnan(relative_risk)) {
        fprintf(out, " Relative risk %s.", numeral_fixed(relative_risk, 2).text);
    }
    fputs("</p>\n", out);
}

static void put_headline(const struct page *page)
{
    double count = (double)page_significant_count(page);
    double level = 100 * page_number(page, "options.level");
    if (page->n_clusters == 0) {
        fputs("<h2>No window stands out as a cluster</h2>\n", page->out);
    } else if (isnan(page->clusters[0].p)) {
        fputs("<h2>The clusters were not tested</h2>\n", page->out);
    } else {
        fprintf(page->out, "<h2>%s significant cluster%s at the %g%% level</h2>\n",
                count > 0 ? numeral_count(count).text : "No", count > 1 ? "s" : "", level);
    }
}

/* Where the p-values may mislead, the reader learns it beside them. */
static void put_caution(const struct page *page)
{
    if (page->n_clusters == 0 || isnan(page->clusters[0].p) || page->calibrated) {
        return;
    }
    if (page->model->calibration != NULL) {
        fputs("<p class='caution'>This scan was not calibrated. The published p-value is often "
              "too small, so calibrate it before you act on a cluster.</p>\n",
              page->out);
    } else if (page->report->patients != NULL && page_significant_count(page) > 0) {
        fputs("<p class='caution'>This model takes individuals to be independent. Where units "
              "differ for other reasons its p-values are too small; the frailty model allows for "
              "that.</p>\n",
              page->out);
    }
}

void put_verdict(const struct page *page)
{
    fputs("<section id='verdict'>", page->out);
    put_headline(page);
    for (int64_t c = 0, told = 0; c < page->n_clusters && told < MOST_IN_VERDICT; c++) {
        if (page_features(page, c)) {
            put_finding(page, c);
            told++;
        }
    }
    put_caution(page);
    fputs("</section>\n", page->out);
}

/* ---- The table ---- */

struct column {
    const char *heading;
    frailscan_cluster_value value;
    struct shown (*format)(double value);
};

static struct shown two_decimals(double value)
{
    return numeral_fixed(value, 2);
}

static bool applies(const struct page *page, frailscan_cluster_value value)
{
    for (int64_t c = 0; c < page->n_clusters; c++) {
        if (!isnan(page_cluster_value(page, c, value))) {
            return true;
        }
    }
    return false;
}

enum { MOST_COLUMNS = 8 };

static int choose_columns(const struct page *page, struct column columns[MOST_COLUMNS])
{
    const struct column all[MOST_COLUMNS] = {
        {"Calibrated p", FRAILSCAN_CLUSTER_P_CALIBRATED, numeral_p},
        {page->model->calibration != NULL ? "Published p" : "p", FRAILSCAN_CLUSTER_P_VALUE,
         numeral_p},
        {"Statistic", FRAILSCAN_CLUSTER_STATISTIC, two_decimals},
        {page->individuals != NULL ? "Individuals" : "Population", FRAILSCAN_CLUSTER_INDIVIDUALS,
         numeral_count},
        {page->model->outcome->events, FRAILSCAN_CLUSTER_EVENTS, numeral_count},
        {"Expected", FRAILSCAN_CLUSTER_EXPECTED, numeral_rounded},
        {"Hazard ratio (95%)", FRAILSCAN_CLUSTER_HAZARD_RATIO, two_decimals},
        {"Relative risk", FRAILSCAN_CLUSTER_RELATIVE_RISK, two_decimals},
    };
    int count = 0;
    for (int i = 0; i < MOST_COLUMNS; i++) {
        bool is_count = all[i].format == numeral_count;
        if (applies(page, all[i].value) && (page->model->outcome->events != NULL || !is_count)) {
            columns[count++] = all[i];
        }
    }
    return count;
}

static void put_row(const struct page *page, int64_t c, int n_columns, const struct column *columns)
{
    struct cluster cluster = page->clusters[c];
    fprintf(page->out,
            "<tr><th scope='row'><span class='number'>%" PRId64 "</span></th>"
            "<td class='words %s'>%s</td><td>%s</td>",
            c + 1, cluster.high ? "high" : "low", finding_of(page, cluster),
            numeral_count((double)cluster.n_units).text);
    for (int i = 0; i < n_columns; i++) {
        fprintf(page->out, "<td%s>%s", i == 0 && !isnan(cluster.p) ? " class='lead'" : "",
                columns[i].format(page_cluster_value(page, c, columns[i].value)).text);
        if (columns[i].value == FRAILSCAN_CLUSTER_HAZARD_RATIO) {
            put_interval(page, c, " (", ")");
        }
        fputs("</td>", page->out);
    }
    fputs("</tr>\n", page->out);
}

static void put_window(const struct page *page, int64_t c)
{
    double center = page_cluster_value(page, c, FRAILSCAN_CLUSTER_CENTER);
    double ratio = page_cluster_value(page, c, FRAILSCAN_CLUSTER_AXIS_RATIO);
    if (!(center >= 0) || page->clusters[c].n_units == 1) {
        return;
    }
    fputs(" Centre ", page->out);
    put_unit(page, (int32_t)center);
    fprintf(page->out, ", %s %s%s", ratio > 1 ? "semi-major axis" : "radius",
            numeral_rounded(page_cluster_value(page, c, FRAILSCAN_CLUSTER_RADIUS)).text,
            page->report->map->coordinates == FRAILSCAN_LONLAT ? "&nbsp;km" : "");
    if (ratio > 1) {
        fprintf(page->out, ", axis ratio %g, %.0f° from east", ratio,
                page_cluster_value(page, c, FRAILSCAN_CLUSTER_ANGLE));
    }
    fputs(".", page->out);
}

static void put_parameters(const struct page *page, int64_t c)
{
    const struct report *report = page->report;
    int64_t count = frailscan_result_parameter_count(report->result);
    for (int64_t i = 0; i < count; i++) {
        const char *name = "";
        double inside = NAN;
        double outside = NAN;
        frailscan_result_parameter(report->ctx, report->result, c, i, &name, &inside, &outside);
        fputs(i == 0 ? " Inside vs outside: " : "; ", page->out);
        for (; *name != '\0'; name++) {
            fputc(*name == '_' ? ' ' : *name, page->out);
        }
        fprintf(page->out, " %s vs %s%s", numeral_beside(inside, outside).text,
                numeral_beside(outside, inside).text, i == count - 1 ? "." : "");
    }
}

/* A long list of units is folded away, so that it does not bury the table. */
static void put_members(const struct page *page, int64_t c, int n_columns)
{
    struct cluster cluster = page->clusters[c];
    bool folded = cluster.n_units > MOST_LISTED;
    int64_t listed = folded ? MOST_LISTED / 3 : cluster.n_units;
    fprintf(page->out, "<tr class='members'><td></td><td colspan='%d'>Unit%s <span class='units'>",
            n_columns + 2, plural((double)cluster.n_units));
    put_units(page, listed, cluster.units);
    fprintf(page->out, "</span>%s", folded ? " …" : ".");
    put_window_name(page, c, " Window ", ".");
    put_window(page, c);
    if (page_features(page, c)) {
        put_parameters(page, c);
    }
    if (folded) {
        fprintf(page->out, "<details><summary>%s more units</summary><span class='units'>",
                numeral_count((double)(cluster.n_units - listed)).text);
        put_units(page, cluster.n_units - listed, cluster.units + listed);
        fputs("</span></details>", page->out);
    }
    fputs("</td></tr>\n", page->out);
}

static void put_table_notes(const struct page *page)
{
    fputs("<p class='note'>", page->out);
    if (page_significant_count(page) > 0) {
        fputs("A filled number marks a significant cluster. ", page->out);
    }
    if (page->calibrated) {
        fputs("Act on the calibrated p-value: the published one, which is given for comparison "
              "with the literature, is often too small. ",
              page->out);
    }
    fprintf(page->out,
            "Clusters were selected for being extreme, so their effects are overstated%s.</p>\n",
            page->individuals != NULL ? ", and the intervals do not allow for that" : "");
}

void put_clusters(const struct page *page)
{
    if (page->n_clusters == 0) {
        return;
    }
    struct column columns[MOST_COLUMNS];
    int n_columns = choose_columns(page, columns);
    fputs("<section id='clusters'><h2>Clusters</h2><div class='wide'><table>\n<thead><tr>"
          "<th aria-label='Cluster'></th><th class='words'>Direction</th><th>Units</th>",
          page->out);
    for (int i = 0; i < n_columns; i++) {
        fprintf(page->out, "<th>%s</th>", columns[i].heading);
    }
    fputs("</tr></thead>\n", page->out);
    for (int64_t c = 0; c < page->n_clusters; c++) {
        fprintf(page->out, "<tbody%s>",
                page->clusters[c].significant ? " class='significant'" : "");
        put_row(page, c, n_columns, columns);
        put_members(page, c, n_columns);
        fputs("</tbody>\n", page->out);
    }
    fputs("</table></div>\n", page->out);
    put_table_notes(page);
    fputs("</section>\n", page->out);
}
