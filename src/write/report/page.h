/* What the sections of a report share, and the sections themselves. */
#ifndef SRC_WRITE_REPORT_PAGE_H
#define SRC_WRITE_REPORT_PAGE_H

#include <math.h>

#include "write/report.h"
#include "write/report/html.h"
#include "write/report/wording.h"

struct series {
    int64_t n; /* 0 if the model has no such array */
    const double *values;
};

struct cluster {
    int64_t n_units;
    const int32_t *units;
    bool high;
    bool significant;
    double p; /* the one to act on, or NaN */
};

struct page {
    FILE *out;
    const struct report *report;
    const struct model_wording *model;
    bool calibrated;
    int32_t n_units;
    int64_t n_clusters;
    struct cluster *clusters;
    int64_t *cluster_of; /* by unit: its cluster's number, counted from 1, or 0 */
    double *individuals; /* by unit, or NULL for an areal model */
    struct series observed, expected;
};

struct page page_new(FILE *out, const struct report *report);
void page_free(struct page *page);

double page_cluster_value(const struct page *page, int64_t cluster, frailscan_cluster_value which);
double page_fit_value(const struct page *page, frailscan_fit_value which);
struct series page_series(const struct page *page, frailscan_fit_array which);

/* A member of the document, by a path such as "options.level". NULL, NaN or "" if it is absent. */
const json_t *page_member(const struct page *page, const char *path);
double page_number(const struct page *page, const char *path);
const char *page_string(const struct page *page, const char *path);

bool page_has(const struct page *page, const char *path);
bool page_is(const struct page *page, const char *path, const char *text);

double series_sum(struct series series);

/* The clusters that are drawn: the most likely one, and any other that is significant. */
static inline bool page_features(const struct page *page, int64_t cluster)
{
    return cluster == 0 || page->clusters[cluster].significant;
}

int64_t page_significant_count(const struct page *page);

/* "significant", "not significant" or "not tested". */
const char *standing_of(struct cluster cluster);

void put_unit(const struct page *page, int32_t unit);
void put_units(const struct page *page, int64_t n, const int32_t *units);

/* A sentence with no full stop, such as "879 events among 1,043 individuals in 24 units". */
void put_data_summary(const struct page *page);

void put_verdict(const struct page *page);
void put_map(const struct page *page);
void put_clusters(const struct page *page);
void put_survival_curves(const struct page *page);
void put_null_distribution(const struct page *page);
void put_fit(const struct page *page);
void put_methods(const struct page *page);

#endif
