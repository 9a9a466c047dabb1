/* A record made ready to be written, and the writers. A record may come from a saved text, so all
 * that indexes an array is checked here, and the writers take any number as it comes. */
#ifndef FS_PRESENT_VIEW_H
#define FS_PRESENT_VIEW_H

#include "present/outlines.h"
#include "present/values.h"
#include "present/wording.h"

typedef struct {
    fs_json *values; /* its member of the record */
    int32_t number;  /* counted from 1 */
    int32_t n_units;
    const int32_t *units;
    const char *center, *window; /* an id and a name, or NULL */
    bool high, tested, significant, featured;
    bool withheld; /* for its small counts: it then has no units and no numbers */
    double p;      /* the one to act on, or NaN */
} fs_cluster_view;

typedef struct {
    fs_text *out;
    fs_pool *pool;               /* lasts while the text is written; its owner checks it */
    fs_json *record;             /* a copy, which a writer may change */
    const fs_outlines *outlines; /* or NULL */
    const fs_model_wording *model;
    const fs_hazard_wording *hazard;
    bool calibrated, lonlat;
    double least_count; /* that may be shown; 0 if any may */

    int32_t n_units;
    const char **ids;
    const double *x, *y;
    int32_t *cluster_of; /* by unit: its cluster's number, or 0 */
    fs_series individuals, observed, expected;

    int32_t n_clusters, n_significant;
    fs_cluster_view *clusters;
    const fs_cluster_view **ranked; /* the significant ones first, and those whose p is 1 last */
} fs_view;

/* Fills in the rest of a view that has its first four members. */
frailscan_status fs_view_open(frailscan_context *ctx, fs_view *self);

/* The unit that a number of the record stands for, or -1. */
static inline int32_t fs_view_unit(const fs_view *self, double number)
{
    return number >= 0 && number < self->n_units ? (int32_t)number : -1;
}

/* Why a ratio of the cluster has no estimate, as a clause; or NULL. */
const char *fs_why_missing(const fs_cluster_view *cluster, const char *key);

/* The id or the name that a cluster's FS_UNIT or FS_WINDOW stands for, or NULL. */
const char *fs_name_in(const fs_view *self, const fs_cluster_view *cluster, const fs_value *value);

/* Whether any cluster has the key. */
bool fs_clusters_have(const fs_view *self, const char *key);

static inline bool fs_has_plain_hazard(const fs_view *self)
{
    return self->hazard == &FS_HAZARDS[FS_PLAIN_HAZARD];
}

bool fs_is_adjusted(const fs_view *self);

/* What a frailty model's effects are ratios of: a kind of hazard, "rate" or "odds". */
const char *fs_measure(const fs_view *self);

/* The same in the plural. */
fs_shown fs_measures(const fs_view *self);

/* Whether the model has frailties that neighbours may share. */
bool fs_links_neighbors(const fs_view *self);

/* What an effect sets a cluster against. */
const char *fs_reference_of_effects(const fs_view *self);

/* The level of the effects' intervals, as in "95%". */
fs_shown fs_effect_confidence(const fs_view *self);

/* A prospective cluster's recurrence interval, in days or in years. */
fs_shown fs_show_recurrence(const fs_cluster_view *cluster);

/* As in "from 2020-01-01 up to 2022-01-01", not escaped; or "" if there is no period. */
fs_shown fs_show_period(const fs_view *self);

/* The seed, in full. */
fs_shown fs_show_seed(const fs_view *self);

/* ---- Words that all formats share. They are not escaped. ---- */

/* Whether the cluster stands against its surroundings, but the other way against the map. */
bool fs_is_only_local(const fs_view *view, const fs_cluster_view *cluster);

/* Sentences on all that a reader must know beside the cluster's numbers, or "". */
const char *fs_note_of(const fs_view *view, const fs_cluster_view *cluster);

/* A check's "assumes", "finding" or "advice" as sentences, or "". */
const char *fs_check_words(const fs_view *view, const fs_json *check, const char *key);

static inline bool fs_has_failed(const fs_json *check)
{
    return fs_number_at(check, "passed") == 0;
}

int32_t fs_count_failed_checks(const fs_view *view);

/* One that passed, all alone, is not worth a section. */
bool fs_has_checks_to_show(const fs_view *view);

/* ---- The formats ---- */

void fs_write_document(const fs_view *view);
void fs_write_exact_document(const fs_view *view);
void fs_write_table(const fs_view *view);
void fs_write_csv(const fs_view *view);
void fs_write_geojson(const fs_view *view);
void fs_write_page(const fs_view *view);

/* A cluster as one level of keys and plain values, for a row or a feature. Every cluster of a scan
 * has the same keys, and NULL gives them all as null. */
fs_json *fs_flat_cluster(const fs_view *view, const fs_cluster_view *cluster);

#endif
