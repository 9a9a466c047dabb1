/* The public scans. */
#include "frailscan/scan.h"

#include <math.h>

#include "base/check.h"
#include "scan/monte_carlo.h"
#include "scan/round.h"

/* Runs one round with memory of its own. */
static frailscan_status run_round(fs_job job, int64_t most, fs_given_maxima given,
                                  frailscan_result *result)
{
    fs_arena arena = {0};
    fs_scanner scanner;
    job.arena = &arena;
    frailscan_status status = fs_scanner_start(&scanner, &job);
    if (status == FRAILSCAN_OK) {
        status = fs_round_run(&scanner, most, given, result);
    }
    fs_arena_free(&arena);
    return status;
}

/* Removes each significant cluster and scans the rest (Zhang, Assuncao and Kulldorff 2010). */
static frailscan_status run_later_rounds(fs_job job, int32_t *removed, int64_t most,
                                         frailscan_result *result)
{
    for (job.round = 1; job.round == result->n_clusters && job.round < most; job.round++) {
        const fs_cluster *last = &result->clusters[job.round - 1];
        if (last->values[FRAILSCAN_CLUSTER_SIGNIFICANT] != 1) {
            break;
        }
        for (int32_t i = 0; i < last->n_units; i++) {
            removed[last->units[i]] = job.round;
        }
        frailscan_status status = run_round(job, 1, (fs_given_maxima){0}, result);
        if (status == FRAILSCAN_BAD_DATA) {
            /* What is left cannot be scanned: it has no events or no window, say. */
            fs_clear_error(job.ctx);
            break;
        }
        FS_TRY(status);
    }
    return FRAILSCAN_OK;
}

static frailscan_status run_rounds(fs_job job, fs_given_maxima given, frailscan_result *result)
{
    int32_t n_units = job.graph->n_units;
    int64_t most = job.options->max_clusters < n_units ? job.options->max_clusters : n_units;
    int32_t *removed = FS_NEW(&result->arena, int32_t, n_units);
    result->clusters = FS_NEW(&result->arena, fs_cluster, most);
    result->parameter_names = job.model->method->parameter_names;
    FS_CHECK_ARENA(job.ctx, &result->arena);
    job.removed = removed;
    if (job.options->secondary == FRAILSCAN_SECONDARY_DISJOINT) {
        return run_round(job, most, given, result);
    }
    FS_TRY(run_round(job, 1, given, result));
    return run_later_rounds(job, removed, most, result);
}

static frailscan_status scan(fs_job job, fs_given_maxima given, frailscan_result **result)
{
    FS_TRY(fs_result_new(job.ctx, result));
    frailscan_status status = run_rounds(job, given, *result);
    if (status != FRAILSCAN_OK) {
        frailscan_result_free(*result);
        *result = NULL;
    }
    return status;
}

frailscan_status frailscan_scan(frailscan_context *ctx, const frailscan_graph *graph,
                                const frailscan_model *model, const frailscan_options *options,
                                frailscan_result **result)
{
    FS_ENTER_NEW(ctx, result);
    FS_NEED(ctx, graph);
    FS_NEED(ctx, model);
    frailscan_options chosen = fs_options_or_defaults(options);
    fs_job job = {.ctx = ctx, .graph = graph, .model = model, .options = &chosen};
    return scan(job, (fs_given_maxima){0}, result);
}

static frailscan_status run_range(fs_scanner *scanner, fs_job job, int64_t first, int64_t count,
                                  double *maxima, double *calibration_maxima)
{
    job.removed = FS_NEW(job.arena, int32_t, job.graph->n_units);
    FS_CHECK_ARENA(job.ctx, job.arena);
    FS_TRY(fs_scanner_start(scanner, &job));
    FS_TRY(fs_replicates_run(scanner, FS_MODEL_NULL, first, count, maxima));
    if (scanner->calibrates) {
        return fs_replicates_run(scanner, FS_CALIBRATION_NULL, first, count, calibration_maxima);
    }
    for (int64_t r = 0; r < count && calibration_maxima != NULL; r++) {
        calibration_maxima[r] = NAN;
    }
    return FRAILSCAN_OK;
}

/* The checks that a range and a merge share. */
static frailscan_status check_parts(frailscan_context *ctx, const frailscan_graph *graph,
                                    const frailscan_model *model, const double *maxima,
                                    const double *calibration_maxima)
{
    FS_NEED(ctx, graph);
    FS_NEED(ctx, model);
    FS_NEED(ctx, maxima);
    if (model->calibrates) {
        FS_NEED(ctx, calibration_maxima);
    }
    return FRAILSCAN_OK;
}

frailscan_status frailscan_scan_range(frailscan_context *ctx, const frailscan_graph *graph,
                                      const frailscan_model *model,
                                      const frailscan_options *options, int64_t first,
                                      int64_t count, double *maxima, double *calibration_maxima)
{
    FS_ENTER(ctx);
    FS_TRY(check_parts(ctx, graph, model, maxima, calibration_maxima));
    frailscan_options chosen = fs_options_or_defaults(options);
    FS_TRY(fs_check_count(ctx, "first", first, 0, chosen.replicates));
    FS_TRY(fs_check_count(ctx, "count", count, 0, chosen.replicates - first));
    fs_arena arena = {0};
    fs_scanner scanner;
    fs_job job = {.ctx = ctx, .arena = &arena, .graph = graph, .model = model, .options = &chosen};
    frailscan_status status = run_range(&scanner, job, first, count, maxima, calibration_maxima);
    fs_arena_free(&arena);
    return status;
}

frailscan_status frailscan_scan_merge(frailscan_context *ctx, const frailscan_graph *graph,
                                      const frailscan_model *model,
                                      const frailscan_options *options, int64_t n,
                                      const double *maxima, const double *calibration_maxima,
                                      frailscan_result **result)
{
    FS_ENTER_NEW(ctx, result);
    FS_TRY(check_parts(ctx, graph, model, maxima, calibration_maxima));
    frailscan_options chosen = fs_options_or_defaults(options);
    FS_TRY(fs_check_count(ctx, "the number of maxima", n, chosen.replicates, chosen.replicates));
    FS_TRY(fs_check_not_negative(ctx, "maxima", n, maxima));
    if (model->calibrates) {
        FS_TRY(fs_check_finite(ctx, "calibration_maxima", n, calibration_maxima));
    }
    fs_job job = {.ctx = ctx, .graph = graph, .model = model, .options = &chosen};
    return scan(job, (fs_given_maxima){maxima, calibration_maxima}, result);
}
