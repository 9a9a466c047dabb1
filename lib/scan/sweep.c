#include "scan/sweep.h"

#include <math.h>

#include "base/parallel.h"

enum { CHAINS_PER_TASK = 64, WARM_UP_SHARE = 32 };

/* Gives each of the first `count` lanes its best window of the chain above its floor, if any.
 * Floors and statistics are after the penalty. */
static void sweep_chain(const fs_scanner *self, void *workspace, const fs_chain *chain,
                        int32_t count, const double *floors, fs_leader *leaders)
{
    double floor[FS_LANES];
    int32_t reach[FS_LANES];
    double inverse_penalty = 1 / chain->penalty;
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        floor[lane] = lane < count ? floors[lane] * inverse_penalty : INFINITY;
    }
    self->method->screen(self->state, workspace, chain, floor, reach);
    for (int32_t lane = 0; lane < count; lane++) {
        leaders[lane] = (fs_leader){.statistic = floor[lane]};
        if (reach[lane] > 0) {
            self->method->confirm(self->state, workspace, lane, chain, reach[lane], &leaders[lane]);
            leaders[lane].statistic *= chain->penalty;
        }
    }
}

/* Sweeps every chain's windows of up to `most_units`. */
static frailscan_status raise_maxima(const fs_scanner *self, frailscan_context *worker,
                                     void *workspace, int32_t most_units, int32_t count,
                                     double *best)
{
    const fs_windows *windows = &self->job.windows;
    for (int64_t turn = 0; turn < windows->n_chains; turn++) {
        fs_chain chain = *fs_windows_scattered(windows, turn);
        chain.length = chain.length < most_units ? chain.length : most_units;
        fs_leader leaders[FS_LANES];
        sweep_chain(self, workspace, &chain, count, best, leaders);
        for (int32_t lane = 0; lane < count; lane++) {
            best[lane] = leaders[lane].length > 0 ? leaders[lane].statistic : best[lane];
        }
        FS_TRY(turn % CHAINS_PER_TASK == 0 ? fs_poll(worker) : FRAILSCAN_OK);
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_sweep_replicates(fs_scanner *self, frailscan_context *worker, int32_t slot,
                                     int64_t first, int32_t count, double *maxima)
{
    const fs_job *job = &self->job;
    void *workspace = NULL;
    FS_TRY(fs_scanner_workspace(self, worker, slot, &workspace));
    double best[FS_LANES] = {0};
    for (int32_t lane = 0; lane < count; lane++) {
        fs_stream stream;
        fs_stream_start(&stream, worker, job->options->seed, FS_STREAM_REPLICATE, job->round,
                        first + lane);
        self->method->draw(self->state, workspace, lane, &stream);
        FS_TRY(fs_poll(worker));
    }
    int32_t longest = job->windows.longest;
    if (self->method->is_dear_to_confirm && longest >= WARM_UP_SHARE) {
        FS_TRY(raise_maxima(self, worker, workspace, longest / WARM_UP_SHARE, count, best));
    }
    FS_TRY(raise_maxima(self, worker, workspace, longest, count, best));
    for (int32_t lane = 0; lane < count; lane++) {
        maxima[lane] = best[lane];
    }
    return FRAILSCAN_OK;
}

typedef struct {
    fs_scanner *scanner;
    uint8_t *taken;       /* by unit: in an earlier cluster */
    int32_t *free_length; /* by turn: the chain's units before the first that is taken */
    fs_found *best;       /* by thread */
    bool *has_data;       /* by thread: the observed data are in lane 0 */
} search;

static double radius(const frailscan_graph *graph, fs_found window)
{
    const fs_chain *chain = window.chain;
    int32_t farthest = chain->units[window.leader.length - 1];
    return chain->from.center >= 0 ? fs_distance(graph, chain->from, farthest) : 0;
}

static bool differ(double a, double b)
{
    return fabs(a - b) > FS_STATISTIC_TOLERANCE * fmax(a, b);
}

/* One set of units can be a window of many centres, and empty units add nothing to it. Among equals
 * the tightest wins, so that neither rounding, threads nor the order of the map decides. */
static bool is_better(const frailscan_graph *graph, fs_found a, fs_found b)
{
    if (a.chain == NULL || b.chain == NULL || differ(a.leader.statistic, b.leader.statistic)) {
        return a.leader.statistic > b.leader.statistic;
    }
    if (a.leader.length != b.leader.length) {
        return a.leader.length < b.leader.length;
    }
    double radius_a = radius(graph, a);
    double radius_b = radius(graph, b);
    return differ(radius_a, radius_b) ? radius_a < radius_b : a.chain < b.chain;
}

static void search_chain(search *self, void *workspace, int64_t turn, fs_found *best)
{
    const fs_job *job = &self->scanner->job;
    fs_found found = {.chain = fs_windows_scattered(&job->windows, turn)};
    fs_chain free_part = *found.chain;
    free_part.length = 0;
    while (free_part.length < self->free_length[turn] &&
           !self->taken[free_part.units[free_part.length]]) {
        free_part.length++;
    }
    self->free_length[turn] = free_part.length;
    if (free_part.length == 0) {
        return;
    }
    /* A statistic that rounding alone has lifted above 0 is no cluster. */
    double floor = fmax(best->leader.statistic * (1 - 2 * FS_STATISTIC_TOLERANCE), 1e-10);
    sweep_chain(self->scanner, workspace, &free_part, 1, &floor, &found.leader);
    if (found.leader.length > 0 && is_better(job->graph, found, *best)) {
        *best = found;
    }
}

static frailscan_status search_chains(frailscan_context *worker, void *shared, int32_t slot,
                                      int64_t task)
{
    search *self = shared;
    fs_scanner *scanner = self->scanner;
    void *workspace = NULL;
    FS_TRY(fs_scanner_workspace(scanner, worker, slot, &workspace));
    if (!self->has_data[slot]) {
        scanner->method->draw(scanner->state, workspace, 0, NULL);
        self->has_data[slot] = true;
    }
    int64_t end = (task + 1) * CHAINS_PER_TASK;
    for (int64_t turn = end - CHAINS_PER_TASK; turn < end && turn < scanner->job.windows.n_chains;
         turn++) {
        search_chain(self, workspace, turn, &self->best[slot]);
    }
    return FRAILSCAN_OK;
}

static frailscan_status find_next(search *self, fs_found *found)
{
    const fs_job *job = &self->scanner->job;
    int64_t tasks = (job->windows.n_chains + CHAINS_PER_TASK - 1) / CHAINS_PER_TASK;
    FS_TRY(fs_parallel_for(job->ctx, NULL, tasks, search_chains, self));
    *found = (fs_found){0};
    for (int32_t slot = 0; slot < self->scanner->threads; slot++) {
        *found = is_better(job->graph, self->best[slot], *found) ? self->best[slot] : *found;
        self->best[slot] = (fs_found){0};
    }
    for (int32_t i = 0; found->chain != NULL && i < found->leader.length; i++) {
        self->taken[found->chain->units[i]] = true;
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_sweep_observed(fs_scanner *self, int64_t most, fs_found *found, int64_t *count)
{
    const fs_job *job = &self->job;
    search finder = {.scanner = self,
                     .taken = FS_NEW(job->arena, uint8_t, job->graph->n_units),
                     .free_length = FS_NEW(job->arena, int32_t, job->windows.n_chains),
                     .best = FS_NEW(job->arena, fs_found, self->threads),
                     .has_data = FS_NEW(job->arena, bool, self->threads)};
    FS_CHECK_ARENA(job->ctx, job->arena);
    for (int64_t turn = 0; turn < job->windows.n_chains; turn++) {
        finder.free_length[turn] = fs_windows_scattered(&job->windows, turn)->length;
    }
    FS_TRY(fs_progress(job->ctx, "scanning", 0, 0));
    for (*count = 0; *count < most; ++*count) {
        FS_TRY(find_next(&finder, &found[*count]));
        if (found[*count].chain == NULL) {
            break;
        }
    }
    return FRAILSCAN_OK;
}
