#include "scan/round.h"

#include <math.h>

#include "base/parallel.h"
#include "data/areal.h"
#include "scan/monte_carlo.h"
#include "scan/observed.h"
#include "scan/timeline.h"

typedef struct {
    fs_scanner *scanner;
    frailscan_result *result;
    int64_t count;
    fs_found *found;
    fs_cluster *clusters;
    fs_site_events by_site;
} scan_round;

static void place_cluster(const frailscan_graph *graph, const fs_found *found, fs_cluster *cluster)
{
    fs_viewpoint from = found->chain->from;
    if (from.center >= 0) {
        cluster->values[FRAILSCAN_CLUSTER_CENTER] = from.center;
        cluster->values[FRAILSCAN_CLUSTER_RADIUS] =
            fs_window_radius(graph, found->chain, found->leader.length);
        cluster->values[FRAILSCAN_CLUSTER_AXIS_RATIO] = from.axis_ratio;
        cluster->values[FRAILSCAN_CLUSTER_ANGLE] =
            from.axis_ratio > 1 ? from.angle * (180 / M_PI) : NAN;
    } else {
        cluster->values[FRAILSCAN_CLUSTER_LISTED_WINDOW] = found->chain->listed;
    }
}

static double individuals(const fs_job *job, const fs_found *found)
{
    const frailscan_areal *areal = job->model->areal;
    const double *sizes = areal != NULL && areal->people != NULL ? areal->people : job->sizes;
    double sum = 0;
    for (int32_t i = 0; i < found->leader.length; i++) {
        sum += sizes[found->chain->units[i]];
    }
    return sum;
}

static fs_cluster new_cluster(const scan_round *self, const fs_found *found)
{
    const fs_job *job = &self->scanner->job;
    int32_t n_units = found->leader.length;
    fs_cluster cluster = {.n_units = n_units,
                          .units = fs_result_copy_units(self->result, n_units, found->chain->units),
                          .direction = found->leader.direction};
    for (int32_t i = 0; i < FS_CLUSTER_VALUES; i++) {
        cluster.values[i] = NAN;
    }
    for (int32_t i = 0; i < FS_MAX_PARAMETERS; i++) {
        cluster.inside[i] = cluster.outside[i] = NAN;
    }
    cluster.values[FRAILSCAN_CLUSTER_STATISTIC] = found->leader.statistic;
    cluster.values[FRAILSCAN_CLUSTER_INDIVIDUALS] = individuals(job, found);
    place_cluster(job->graph, found, &cluster);
    return cluster;
}

static frailscan_status describe_cluster(frailscan_context *worker, void *shared, int32_t slot,
                                         int64_t index)
{
    (void)slot;
    const scan_round *self = shared;
    const fs_scanner *scanner = self->scanner;
    fs_cluster *cluster = &self->clusters[index];
    fs_arena scratch = {0};
    uint8_t *inside = FS_NEW(&scratch, uint8_t, scanner->job.graph->n_units);
    FS_CHECK_ARENA(worker, &scratch);
    for (int32_t i = 0; i < cluster->n_units; i++) {
        inside[cluster->units[i]] = 1;
    }
    if (scanner->cylinders != NULL) {
        inside = fs_timeline_inside(&scratch, scanner->cylinders, self->found[index].span, inside);
    }
    frailscan_status status =
        scratch.failed
            ? FS_NO_MEMORY(worker)
            : scanner->method->describe(worker, &scratch, scanner->state, inside, cluster);
    fs_arena_free(&scratch);
    return status;
}

static frailscan_status find_clusters(scan_round *self, int64_t most)
{
    const fs_job *job = &self->scanner->job;
    self->found = FS_NEW(job->arena, fs_found, most);
    FS_CHECK_ARENA(job->ctx, job->arena);
    FS_TRY(fs_search_observed(self->scanner, most, self->found, &self->count));
    for (int64_t c = 0; c < self->count; c++) {
        self->clusters[c] = new_cluster(self, &self->found[c]);
    }
    FS_CHECK_ARENA(job->ctx, &self->result->arena);
    for (int64_t c = 0; c < self->count && self->scanner->cylinders != NULL; c++) {
        FS_TRY(fs_timeline_place(self->scanner, self->by_site, self->found[c].span, self->result,
                                 &self->clusters[c]));
    }
    return fs_parallel_for(job->ctx, NULL, self->count, describe_cluster, self);
}

/* Samples the null distribution of each cluster's `statistic`, and fills its `p_value`. */
static frailscan_status rank_clusters(scan_round *self, fs_null_kind kind, const double *given,
                                      fs_null_sample *sample)
{
    bool is_own = kind == FS_MODEL_NULL;
    int32_t statistic =
        is_own ? FRAILSCAN_CLUSTER_STATISTIC : FRAILSCAN_CLUSTER_CALIBRATION_STATISTIC;
    int32_t p_value = is_own ? FRAILSCAN_CLUSTER_P_VALUE : FRAILSCAN_CLUSTER_P_CALIBRATED;
    const fs_job *job = &self->scanner->job;
    double largest = -INFINITY;
    for (int64_t c = 0; c < self->count; c++) {
        largest = fmax(largest, self->clusters[c].values[statistic]);
    }
    FS_TRY(fs_replicates_sample(self->scanner, kind, largest, given, sample));
    for (int64_t c = 0; c < self->count && sample->count > 0; c++) {
        double *values = self->clusters[c].values;
        values[p_value] = fs_monte_carlo_p(sample, values[statistic]);
        values[FRAILSCAN_CLUSTER_SIGNIFICANT] = values[p_value] <= job->options->level;
        values[FRAILSCAN_CLUSTER_BORDERLINE] =
            fs_is_borderline(sample, values[statistic], job->options->level);
    }
    if (job->round == 0) {
        fs_result_set_array(self->result,
                            is_own ? FRAILSCAN_ARRAY_MAXIMA : FRAILSCAN_ARRAY_CALIBRATION_MAXIMA,
                            sample->count, sample->maxima);
    }
    return FRAILSCAN_OK;
}

static frailscan_status test_clusters(scan_round *self, const double *given)
{
    fs_null_sample sample;
    FS_TRY(rank_clusters(self, FS_MODEL_NULL, given, &sample));
    for (int64_t c = 0; c < self->count; c++) {
        double *values = self->clusters[c].values;
        values[FRAILSCAN_CLUSTER_P_GUMBEL] = fs_gumbel_p(
            &sample, values[FRAILSCAN_CLUSTER_STATISTIC], self->scanner->method->is_root_scale);
        values[FRAILSCAN_CLUSTER_RECURRENCE_DAYS] =
            fs_recurrence_interval(self->scanner, values[FRAILSCAN_CLUSTER_P_VALUE]);
    }
    return FRAILSCAN_OK;
}

/* Comes second, so that its verdict of significance is the one that stands. */
static frailscan_status calibrate_clusters(scan_round *self, const double *given)
{
    fs_scanner *scanner = self->scanner;
    frailscan_context *ctx = scanner->job.ctx;
    void *workspace = NULL;
    FS_TRY(fs_scanner_calibration_workspace(scanner, ctx, 0, &workspace));
    const fs_calibration *calibration = scanner->method->calibration;
    FS_TRY(calibration->score(&scanner->job, scanner->state, workspace, self->count, self->found,
                              self->clusters));
    fs_null_sample sample;
    FS_TRY(rank_clusters(self, FS_CALIBRATION_NULL, given, &sample));
    double critical = fs_critical_value(&sample, scanner->job.options->level);
    for (int64_t c = 0; c < self->count && calibration->conclude != NULL; c++) {
        FS_TRY(calibration->conclude(workspace, c, &self->found[c], critical, &self->clusters[c]));
    }
    return FRAILSCAN_OK;
}

static frailscan_status run_checks(const fs_job *job, frailscan_result *result)
{
    const frailscan_model *model = job->model;
    double *coefficients = FS_NEW(job->arena, double, result->n_coefficients);
    FS_CHECK_ARENA(job->ctx, job->arena);
    for (int32_t a = 0; a < result->n_coefficients; a++) {
        coefficients[a] = result->coefficients[a].estimate;
    }
    fs_checked scan = {.ctx = job->ctx,
                       .n_units = job->graph->n_units,
                       .windows = &job->windows,
                       .sizes = job->sizes,
                       .observed = result->arrays[FRAILSCAN_ARRAY_OBSERVED].values,
                       .expected = result->arrays[FRAILSCAN_ARRAY_EXPECTED].values,
                       .rows = model->survival != NULL ? model->survival->rows : model->areal->rows,
                       .frailties = result->arrays[FRAILSCAN_ARRAY_FRAILTY].values,
                       .frailty_sds = result->arrays[FRAILSCAN_ARRAY_FRAILTY_SD].values,
                       .n_coefficients = result->n_coefficients,
                       .coefficients = coefficients,
                       .cohort = job->cohort,
                       .n_trials = job->n_trials};
    return fs_checks_run(scan, &result->arena, &result->n_checks, &result->checks);
}

frailscan_status fs_round_run(fs_scanner *scanner, int64_t most, fs_given_maxima given,
                              frailscan_result *result)
{
    fs_job *job = &scanner->job;
    scan_round self = {scanner, result, .clusters = result->clusters + result->n_clusters};
    if (scanner->cylinders != NULL) {
        FS_TRY(fs_timeline_report(scanner, result, &self.by_site));
    } else if (job->round == 0) {
        FS_TRY(scanner->method->report(job, scanner->state, result));
    }
    FS_TRY(find_clusters(&self, most));
    FS_TRY(test_clusters(&self, given.maxima));
    if (scanner->calibrates) {
        FS_TRY(calibrate_clusters(&self, given.calibration_maxima));
    }
    FS_CHECK_ARENA(job->ctx, &result->arena);
    result->n_clusters += self.count;
    return job->round == 0 && scanner->method->counts_events ? run_checks(job, result)
                                                             : FRAILSCAN_OK;
}
