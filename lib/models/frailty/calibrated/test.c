/* The frailty scan's calibrated test, as the engine sees it. */
#include "models/frailty/calibrated/judge/clusters.h"
#include "models/frailty/scan.h"

typedef struct {
    fs_statistic statistic;
    fs_sampler sampler;
    fs_verdict *verdicts; /* by cluster, in the workspace that scores them */
} workspace;

static frailscan_status prepare(fs_job *job, void *state)
{
    fs_frailty_scan *scan = state;
    const fs_frailty_settings *settings = job->model->settings;
    scan->plan.job = job;
    FS_TRY(scan->make_outcome(job, scan, &scan->plan.outcome));
    FS_TRY(fs_statistic_plan_init(&scan->plan));
    return fs_null_distribution_init(&scan->plan, settings->null, &scan->draws);
}

static frailscan_status new_workspace(frailscan_context *ctx, const void *state, fs_arena *arena,
                                      void **made)
{
    const fs_frailty_scan *scan = state;
    workspace self = {fs_statistic_new(ctx, arena, &scan->plan),
                      .sampler = fs_sampler_new(arena, &scan->graph, &scan->draws)};
    *made = FS_COPY(arena, workspace, 1, &self);
    FS_CHECK_ARENA(ctx, arena);
    return FRAILSCAN_OK;
}

static frailscan_status score(fs_job *job, void *state, void *room, int64_t count,
                              const fs_found *found, fs_cluster *clusters)
{
    const fs_frailty_scan *scan = state;
    workspace *self = room;
    self->verdicts = FS_NEW(job->arena, fs_verdict, count);
    FS_CHECK_ARENA(job->ctx, job->arena);
    return fs_clusters_score(&self->statistic, scan->unit_events, count, found, self->verdicts,
                             clusters);
}

static frailscan_status replicates(frailscan_context *ctx, const void *state, void *room,
                                   fs_stream *streams, int32_t count, double *maxima)
{
    (void)state;
    workspace *self = room;
    fs_draw_replicates(ctx, &self->sampler, streams, &self->statistic.model);
    FS_TRY(fs_statistic_run(ctx, &self->statistic, FS_FINALISTS));
    for (int32_t lane = 0; lane < count; lane++) {
        maxima[lane] = fs_statistic_of(fs_statistic_maximum(&self->statistic, lane));
    }
    return FRAILSCAN_OK;
}

static frailscan_status conclude(void *room, int64_t index, const fs_found *found, double critical,
                                 fs_cluster *cluster)
{
    workspace *self = room;
    return fs_cluster_conclude(&self->statistic, found, &self->verdicts[index], critical, cluster);
}

const fs_calibration fs_frailty_calibration = {FS_LANES, prepare,    new_workspace,
                                               score,    replicates, conclude};
