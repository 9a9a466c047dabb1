/* Survival inside and outside the leading clusters, thinned to what a plot can show, so that a
 * record's size does not grow with the individuals.
 *
 * Each item of "curves" has the index of its "cluster", the "end" of follow-up, the "ticks" of its
 * axis of time, and for "inside" and "outside":
 *
 *   time, survival    the steps from time 0, of the curve that suits the hazard
 *   events, left      by step: the events so far, and the individuals still at risk after it
 *   at_risk           by tick */
#include "present/record/record.h"

#include "data/survival.h"
#include "frailscan/kaplan_meier.h"
#include "present/axis.h"
#include "present/wording.h"

/* A step of 1 / MOST_FALLS is a third of a pixel. The first and the last step are always kept. */
enum { MOST_PLOTS = 4, MOST_FALLS = 600, MOST_STEPS = MOST_FALLS + 2 };

typedef struct {
    frailscan_context *ctx;
    fs_pool *pool;
    const fs_due_curves *due;
} curve_source;

/* With fewer at risk, one old patient's weight throws net survival about. */
enum { FEWEST_FOR_NET = 10 };

typedef struct {
    int64_t n;
    const double *time, *survival, *at_risk; /* Kaplan and Meier's, which tell the events */
    const double *shown;
    double start; /* of what is shown */
} curve;

/* Net survival rises as well as falls, so it may travel further than 1. */
static double least_shown_step(curve full)
{
    double distance = 0;
    for (int64_t i = 0; i < full.n; i++) {
        distance += fabs(full.shown[i] - (i > 0 ? full.shown[i - 1] : full.start));
    }
    return fmax(distance, 1) / MOST_FALLS;
}

static void add_steps(fs_pool *pool, fs_json *side, curve full)
{
    enum { TIME, SURVIVAL, EVENTS, LEFT, N_COLUMNS };
    static const char *const keys[N_COLUMNS] = {"time", "survival", "events", "left"};
    double kept[N_COLUMNS][MOST_STEPS] = {[SURVIVAL] = {full.start}, [LEFT] = {full.at_risk[0]}};
    int n = 1;
    double events = 0;
    double least = least_shown_step(full);
    for (int64_t i = 0; i < full.n; i++) {
        bool is_last = i == full.n - 1;
        double before = i > 0 ? full.survival[i - 1] : 1;
        events += before > 0 ? round(full.at_risk[i] * (1 - full.survival[i] / before)) : 0;
        bool shows = fabs(kept[SURVIVAL][n - 1] - full.shown[i]) >= least;
        if (is_last || (shows && n < MOST_STEPS - 1)) {
            kept[TIME][n] = full.time[i];
            kept[SURVIVAL][n] = full.shown[i];
            kept[EVENTS][n] = events;
            kept[LEFT][n++] = is_last ? 0 : full.at_risk[i + 1];
        }
    }
    for (int column = 0; column < N_COLUMNS; column++) {
        fs_json_add(side, keys[column], fs_json_counts(pool, n, kept[column]));
    }
}

/* Here and below, an individual's unit is their frailscan_side. */
static fs_json *new_side(fs_pool *pool, const frailscan_survival *patients, frailscan_side which,
                         curve full, int n_ticks, const double *ticks)
{
    double at_risk[FS_MOST_TICKS] = {0};
    for (int64_t i = 0; i < patients->n; i++) {
        double entry = patients->entry != NULL ? patients->entry[i] : 0;
        for (int t = 0; t < n_ticks && patients->unit[i] == (int32_t)which; t++) {
            at_risk[t] += ticks[t] <= patients->time[i] && (entry == 0 || entry < ticks[t]);
        }
    }
    fs_json *side = fs_json_new(pool, FS_JSON_OBJECT);
    add_steps(pool, side, full);
    fs_json_add(side, "at_risk", fs_json_counts(pool, n_ticks, at_risk));
    return side;
}

static fs_json *new_plot(fs_pool *pool, const frailscan_survival *patients, int64_t cluster,
                         curve inside, curve outside)
{
    double end = fmax(inside.time[inside.n - 1], outside.time[outside.n - 1]);
    fs_axis axis = fs_axis_over("", 0, end);
    int n_ticks = axis.n_steps + 1;
    double ticks[FS_MOST_TICKS];
    for (int i = 0; i < n_ticks; i++) {
        ticks[i] = fs_axis_tick(axis, i);
    }
    fs_json *plot = fs_json_new(pool, FS_JSON_OBJECT);
    fs_json_add(plot, "cluster", fs_json_count(pool, (double)cluster));
    fs_json_add(plot, "end", fs_json_number(pool, end));
    fs_json_add(plot, "ticks", fs_json_numbers(pool, n_ticks, ticks));
    fs_json_add(plot, "inside", new_side(pool, patients, FRAILSCAN_INSIDE, inside, n_ticks, ticks));
    fs_json_add(plot, "outside",
                new_side(pool, patients, FRAILSCAN_OUTSIDE, outside, n_ticks, ticks));
    return plot;
}

static bool is_in_span(const fs_dates *dates, const fs_cluster *cluster, int64_t i)
{
    int32_t day = dates->sites.calendar.starts[dates->sites.interval[dates->site[i]]];
    return day >= cluster->values[FRAILSCAN_CLUSTER_START] &&
           day <= cluster->values[FRAILSCAN_CLUSTER_END];
}

static frailscan_status find_sides(const curve_source *source, const fs_cluster *cluster,
                                   int32_t *sides)
{
    const frailscan_survival *patients = source->due->patients;
    bool *is_member = FS_TAKE(source->pool, bool, source->due->n_units);
    FS_CHECK_ARENA(source->ctx, &source->pool->arena);
    for (int32_t i = 0; i < cluster->n_units; i++) {
        is_member[cluster->units[i]] = true;
    }
    for (int64_t i = 0; i < patients->n; i++) {
        bool is_inside = is_member[patients->unit[i]] &&
                         (patients->dates == NULL || is_in_span(patients->dates, cluster, i));
        sides[i] = is_inside ? FRAILSCAN_INSIDE : FRAILSCAN_OUTSIDE;
    }
    return FRAILSCAN_OK;
}

static frailscan_status estimate(frailscan_context *ctx, const frailscan_survival *patients,
                                 frailscan_side side, frailscan_kaplan_meier *handles[2],
                                 curve *steps)
{
    const int32_t inside = FRAILSCAN_INSIDE;
    FS_TRY(frailscan_kaplan_meier_new(ctx, patients, 1, &inside, side, &handles[0]));
    FS_TRY(frailscan_kaplan_meier_steps(ctx, handles[0], &steps->n, &steps->time, &steps->survival,
                                        &steps->at_risk));
    int hazard = fs_hazard_of(patients);
    steps->shown = steps->survival;
    steps->start = hazard != FS_SUBDISTRIBUTION_HAZARD;
    if (hazard == FS_PLAIN_HAZARD) {
        return FRAILSCAN_OK;
    }
    bool is_net = hazard == FS_EXCESS_HAZARD;
    while (is_net && steps->n > 0 && steps->at_risk[steps->n - 1] < FEWEST_FOR_NET) {
        steps->n--;
    }
    FS_TRY(frailscan_kaplan_meier_new_by(
        ctx, patients, 1, &inside, side,
        is_net ? FRAILSCAN_ESTIMATOR_NET_SURVIVAL : FRAILSCAN_ESTIMATOR_INCIDENCE, &handles[1]));
    return frailscan_kaplan_meier_steps(ctx, handles[1], NULL, NULL, &steps->shown, NULL);
}

static frailscan_status add_plot(const curve_source *source, int64_t index, fs_json *plots)
{
    frailscan_context *ctx = source->ctx;
    fs_arena scratch = {0};
    frailscan_survival patients = *source->due->patients;
    patients.unit = FS_NEW(&scratch, int32_t, patients.n);
    FS_CHECK_ARENA(ctx, &scratch);
    frailscan_kaplan_meier *handles[2][2] = {{NULL}};
    curve sides[2] = {{0}};
    frailscan_status status = find_sides(source, &source->due->clusters[index], patients.unit);
    for (int side = 0; side < 2 && status == FRAILSCAN_OK; side++) {
        status = estimate(ctx, &patients, (frailscan_side)side, handles[side], &sides[side]);
    }
    if (status == FRAILSCAN_OK && sides[0].n > 0 && sides[1].n > 0) {
        fs_json_add(plots, NULL,
                    new_plot(source->pool, &patients, index, sides[FRAILSCAN_INSIDE],
                             sides[FRAILSCAN_OUTSIDE]));
    }
    for (int i = 0; i < 4; i++) {
        frailscan_kaplan_meier_free(handles[i / 2][i % 2]);
    }
    fs_arena_free(&scratch);
    return status;
}

static fs_tier tier_of(const fs_cluster *cluster)
{
    double calibrated = cluster->values[FRAILSCAN_CLUSTER_P_CALIBRATED];
    return fs_tier_of(cluster->values[FRAILSCAN_CLUSTER_SIGNIFICANT] == 1,
                      isnan(calibrated) ? cluster->values[FRAILSCAN_CLUSTER_P_VALUE] : calibrated);
}

frailscan_status fs_record_curves(frailscan_context *ctx, fs_pool *pool, const fs_due_curves *due,
                                  fs_json **plots)
{
    *plots = fs_json_new(pool, FS_JSON_LIST);
    int64_t count = 0;
    for (fs_tier tier = FS_SIGNIFICANT; tier <= FS_NO_EVIDENCE; tier++) {
        for (int64_t c = 0; c < due->n_clusters && count < MOST_PLOTS; c++) {
            if (tier_of(&due->clusters[c]) == tier && fs_is_featured(tier, count++)) {
                FS_TRY(add_plot(&(curve_source){ctx, pool, due}, c, *plots));
            }
        }
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_due_curves_keep(const fs_record_source *source, fs_due_curves *due)
{
    const frailscan_result *result = source->result;
    if (source->model->survival == NULL || result->n_clusters == 0) {
        return FRAILSCAN_OK;
    }
    due->n_units = source->graph->n_units;
    due->n_clusters = result->n_clusters;
    due->clusters = FS_COPY(&due->arena, fs_cluster, due->n_clusters, result->clusters);
    FS_CHECK_ARENA(source->ctx, &due->arena);
    for (int64_t c = 0; c < due->n_clusters; c++) {
        fs_cluster *cluster = &due->clusters[c];
        cluster->units = FS_COPY(&due->arena, int32_t, cluster->n_units, cluster->units);
        cluster->series = (fs_events_by_time){0};
    }
    frailscan_survival patients = *source->model->survival;
    patients.covariates = (fs_covariates){0};
    return fs_survival_copy(source->ctx, &due->arena, &patients, &due->patients);
}
