#include "write/report/page.h"

#include <stdlib.h>
#include <string.h>

#include "alloc.h"

double page_cluster_value(const struct page *page, int64_t cluster, frailscan_cluster_value which)
{
    double value = NAN;
    frailscan_result_cluster_value(page->report->ctx, page->report->result, cluster, which, &value);
    return value;
}

double page_fit_value(const struct page *page, frailscan_fit_value which)
{
    double value = NAN;
    frailscan_result_fit_value(page->report->ctx, page->report->result, which, &value);
    return value;
}

struct series page_series(const struct page *page, frailscan_fit_array which)
{
    struct series series = {0};
    frailscan_result_fit_array(page->report->ctx, page->report->result, which, &series.n,
                               &series.values);
    return series;
}

const json_t *page_member(const struct page *page, const char *path)
{
    const json_t *member = page->report->document;
    for (;; path++) {
        size_t length = strcspn(path, ".");
        member = json_object_getn(member, path, length);
        path += length;
        if (*path == '\0') {
            return member;
        }
    }
}

double page_number(const struct page *page, const char *path)
{
    const json_t *member = page_member(page, path);
    return json_is_number(member) ? json_number_value(member) : NAN;
}

const char *page_string(const struct page *page, const char *path)
{
    const json_t *member = page_member(page, path);
    return json_is_string(member) ? json_string_value(member) : "";
}

bool page_has(const struct page *page, const char *path)
{
    return page_member(page, path) != NULL;
}

bool page_is(const struct page *page, const char *path, const char *text)
{
    return strcmp(page_string(page, path), text) == 0;
}

double series_sum(struct series series)
{
    double sum = 0;
    for (int64_t i = 0; i < series.n; i++) {
        sum += series.values[i];
    }
    return sum;
}

static void gather_clusters(struct page *page)
{
    page->n_clusters = frailscan_result_cluster_count(page->report->result);
    page->clusters = allocate(page->n_clusters, sizeof *page->clusters);
    page->cluster_of = allocate(page->n_units, sizeof *page->cluster_of);
    for (int64_t c = 0; c < page->n_clusters; c++) {
        struct cluster *cluster = &page->clusters[c];
        frailscan_direction direction = FRAILSCAN_BOTH;
        frailscan_result_cluster(page->report->ctx, page->report->result, c, &cluster->n_units,
                                 &cluster->units, &direction);
        cluster->high = direction == FRAILSCAN_HIGH;
        cluster->significant = page_cluster_value(page, c, FRAILSCAN_CLUSTER_SIGNIFICANT) == 1;
        cluster->p = page_cluster_value(
            page, c, page->calibrated ? FRAILSCAN_CLUSTER_P_CALIBRATED : FRAILSCAN_CLUSTER_P_VALUE);
        for (int64_t i = 0; i < cluster->n_units; i++) {
            page->cluster_of[cluster->units[i]] = c + 1;
        }
    }
}

static double *count_individuals(const struct page *page)
{
    int64_t n = 0;
    const int32_t *unit = NULL;
    frailscan_survival_individuals(page->report->ctx, page->report->patients, &n, &unit, NULL,
                                   NULL);
    double *individuals = allocate(page->n_units, sizeof *individuals);
    for (int64_t i = 0; i < n; i++) {
        individuals[unit[i]]++;
    }
    return individuals;
}

struct page page_new(FILE *out, const struct report *report)
{
    struct page page = {.out = out, .report = report, .n_units = report->map->ids.count};
    page.model = wording_of(page_string(&page, "model"));
    page.calibrated = page_series(&page, FRAILSCAN_ARRAY_CALIBRATION_MAXIMA).n > 0;
    page.observed = page_series(&page, FRAILSCAN_ARRAY_OBSERVED);
    page.expected = page_series(&page, FRAILSCAN_ARRAY_EXPECTED);
    page.individuals = report->patients != NULL ? count_individuals(&page) : NULL;
    gather_clusters(&page);
    return page;
}

void page_free(struct page *page)
{
    free(page->clusters);
    free(page->cluster_of);
    free(page->individuals);
}

int64_t page_significant_count(const struct page *page)
{
    int64_t count = 0;
    for (int64_t c = 0; c < page->n_clusters; c++) {
        count += page->clusters[c].significant;
    }
    return count;
}

const char *standing_of(struct cluster cluster)
{
    return cluster.significant ? "significant"
           : isnan(cluster.p)  ? "not tested"
                               : "not significant";
}

void put_unit(const struct page *page, int32_t unit)
{
    put_escaped(page->out, page->report->map->ids.names[unit]);
}

void put_units(const struct page *page, int64_t n, const int32_t *units)
{
    for (int64_t i = 0; i < n; i++) {
        fputs(i > 0 ? ", " : "", page->out);
        put_unit(page, units[i]);
    }
}

void put_data_summary(const struct page *page)
{
    double events = page_number(page, "data.events");
    double individuals = page_number(page, "data.individuals");
    if (page->individuals != NULL) {
        fprintf(page->out, "%s among %s in ", show_counted(events, "event").text,
                show_counted(individuals, "individual").text);
    } else if (page->model->outcome->events != NULL) {
        fprintf(page->out, "%s in a population of %s in ", show_counted(events, "case").text,
                show_count(individuals).text);
    } else {
        fputs("the values of ", page->out);
    }
    fputs(show_counted(page->n_units, "spatial unit").text, page->out);
}
