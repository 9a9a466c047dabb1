/* The record: all that is known of one scan, as one JSON object. Every format is rendered from it,
 * and it is what a report saves, so a later release must go on reading what this one writes.
 *
 * It has the keys of the JSON document (docs/command.md), but units and listed windows go by their
 * numbers, and a value by unit is an array. A value that does not apply has no key, and one that
 * applies but is not finite is null. What the document does not show is under "extra":
 *
 *   layout             FS_RECORD_LAYOUT
 *   title, crs, contiguity, ids, window_names
 *   windows            how many were listed
 *   x, y               the centroids
 *   links              the ends of each edge in turn, if there are few enough to draw
 *   individuals        by unit, if the model counts them
 *   min_events         what a high window needed, by option or by default
 *   intervals          of the baseline hazard
 *   by_stratum         true if counts were standardised
 *   late_entry, baseline_by_stratum   true if the patients have entries, or strata
 *   horizon, rows_read, rows_used     as the patients know them, for want of the caller's labels
 *   trend              "nonparametric", if that was allowed for
 *   frailty_level      the mean frailty
 *   suppress           the least count that may be shown
 *   smallest_category, equal_times, exposure: see categories.c
 *   curves             survival inside and outside the leading clusters: see curves.c */
#ifndef FS_PRESENT_RECORD_RECORD_H
#define FS_PRESENT_RECORD_RECORD_H

#include "present/json/json.h"
#include "scan/method.h"

/* Raise it only for a change that an earlier release would misread; new keys are none. */
enum { FS_RECORD_LAYOUT = 1 };

typedef struct {
    frailscan_context *ctx;
    fs_pool *pool;
    const frailscan_graph *graph;
    const frailscan_model *model;
    const frailscan_options *options;
    const frailscan_result *result;
} fs_record_source;

frailscan_status fs_record_new(const fs_record_source *source, fs_json **record);

/* ---- Its parts ---- */

/* The settings of the model and the scan, named and listed as the command's flags are. */
fs_json *fs_record_options(const fs_record_source *source);

/* Adds the clusters, the checks, the fit and the replicates' maxima. */
void fs_record_result(const fs_record_source *source, fs_json *record);

/* Which of FS_HAZARDS a survival model compares. */
int fs_hazard_of(const frailscan_survival *patients);

void fs_record_categories(const fs_record_source *source, fs_json *extra);
/* These add nothing to a purely spatial scan's. */
void fs_record_span(fs_pool *pool, const fs_cluster *cluster, fs_json *values);
void fs_record_time(const fs_record_source *source, fs_json *record);

/* Survival curves need a sort of all patients and only the page shows them, so they join the record
 * when they are first wanted. Until then a report keeps this copy of what they are made from. */
typedef struct {
    fs_arena arena;
    const frailscan_survival *patients; /* NULL if no curves are due */
    int32_t n_units;
    int64_t n_clusters;
    fs_cluster *clusters; /* without their series */
} fs_due_curves;

/* Start from {0}. The caller frees the arena, after a failure too. */
frailscan_status fs_due_curves_keep(const fs_record_source *source, fs_due_curves *due);

/* The value of "extra.curves". */
frailscan_status fs_record_curves(frailscan_context *ctx, fs_pool *pool, const fs_due_curves *due,
                                  fs_json **plots);

/* Clusters are shown in this order. */
typedef enum { FS_SIGNIFICANT, FS_DOUBTFUL, FS_NO_EVIDENCE } fs_tier;

static inline fs_tier fs_tier_of(bool significant, double p)
{
    return significant ? FS_SIGNIFICANT : p != 1 ? FS_DOUBTFUL : FS_NO_EVIDENCE;
}

/* The clusters that are drawn: any that is significant, or else the first. */
static inline bool fs_is_featured(fs_tier tier, int64_t shown_before)
{
    return tier == FS_SIGNIFICANT || shown_before == 0;
}

#endif
