/* The sections of the HTML page, and what they share. */
#ifndef FS_PRESENT_PAGE_PAGE_H
#define FS_PRESENT_PAGE_PAGE_H

#include "present/page/html.h"
#include "present/view.h"

void fs_put_style(fs_text *out);
void fs_put_verdict(const fs_view *view);
void fs_put_map(const fs_view *view);
void fs_put_clusters(const fs_view *view);
void fs_put_checks(const fs_view *view);
void fs_put_exceedance(const fs_view *view);
void fs_put_survival_curves(const fs_view *view);
void fs_put_series(const fs_view *view);
void fs_put_null_distribution(const fs_view *view);
void fs_put_fit(const fs_view *view);
void fs_put_methods(const fs_view *view);

static inline bool fs_are_totals_withheld(const fs_view *view)
{
    return view->least_count > 0 && isnan(fs_number_at(view->record, "data.events"));
}

/* ---- Phrases ---- */

/* Such as "shorter survival". */
const char *fs_finding_of(const fs_view *view, const fs_cluster_view *cluster);

/* "significant", "not significant" or "not tested". */
const char *fs_standing_of(const fs_cluster_view *cluster);

void fs_put_unit(const fs_view *view, int32_t unit);
void fs_put_units(const fs_view *view, int64_t n, const int32_t *units);

/* A sentence with no full stop, such as "879 events among 1,043 individuals in 24 units". */
void fs_put_data_summary(const fs_view *view);

/* These put nothing, nor `before` and `after`, if there is no such interval or name. */
void fs_put_interval(fs_text *out, fs_series interval, const char *before, const char *after);
void fs_put_name(fs_text *out, const char *name, const char *before, const char *after);

/* Likewise for the dates of a cluster or of the data, as in "2024-01-01 to 2024-03-31". */
void fs_put_span(fs_text *out, const fs_json *dated, const char *before, const char *after);

#endif
