#include "models/frailty/shortlist.h"

#include <math.h>
#include <string.h>

#include "models/frailty/probe_kernel.h"

enum { BLOCK = FS_PROBE_BLOCK, CHAINS_PER_TASK = 64 };

/* Independent random signs with covariances I, I and R: the last sums a sign for each edge. */
struct fs_signs {
    int8_t data, unit;
    int16_t edges;
};

static int8_t random_sign(fs_stream *stream)
{
    return fs_random_word(stream) % 2 == 0 ? 1 : -1;
}

static void draw_signs(const frailscan_graph *graph, fs_stream *stream, struct fs_signs *block)
{
    for (int64_t k = 0; k < graph->n_units; k++) {
        for (int64_t p = 0; p < BLOCK; p++) {
            block[k * BLOCK + p].data = random_sign(stream);
            block[k * BLOCK + p].unit = random_sign(stream);
            for (int64_t e = graph->start[k]; e < graph->start[k + 1] && graph->neighbors[e] < k;
                 e++) {
                int16_t *own = &block[k * BLOCK + p].edges;
                int16_t *other = &block[(int64_t)graph->neighbors[e] * BLOCK + p].edges;
                bool is_up = random_sign(stream) > 0;
                ++*(is_up ? own : other);
                --*(is_up ? other : own);
            }
        }
    }
}

static int64_t squares_for_each_thread(const fs_judge *judge)
{
    return (int64_t)judge->job->windows.longest * FS_LANES;
}

fs_shortlist fs_shortlist_new(const frailscan_context *ctx, const fs_fitter *fitter, fs_judge judge,
                              int32_t capacity, int32_t n_blocks)
{
    fs_arena *arena = fitter->arena;
    const frailscan_graph *graph = fitter->problem.graph;
    int64_t block_size = (int64_t)graph->n_units * BLOCK;
    fs_shortlist self = {
        .judge = judge,
        .fitter = fitter,
        .rankings = FS_NEW(arena, fs_ranking, fitter->threads),
        .n_blocks = n_blocks,
        .signs = FS_NEW(arena, struct fs_signs, (n_blocks * block_size)),
        .probes = FS_NEW(arena, float, (n_blocks * block_size)),
        .solved = FS_NEW(arena, double, block_size),
        .level = FS_NEW(arena, double, graph->n_units),
        .squares = FS_NEW(arena, float, (fitter->threads * squares_for_each_thread(&judge)))};
    for (int32_t slot = 0; slot < fitter->threads && !arena->failed; slot++) {
        self.rankings[slot] = fs_ranking_new(arena, capacity);
        self.candidates = self.rankings[0].candidates;
    }
    for (int32_t b = 0; b < n_blocks && !arena->failed; b++) {
        fs_stream stream;
        fs_stream_start(&stream, ctx, 0, FS_STREAM_PROBE, 0, b);
        draw_signs(graph, &stream, self.signs + b * block_size);
    }
    return self;
}

/* With W the fitted events and H = Q + W, U has covariance M = W - W H^-1 W while the baseline is
 * fixed. Freeing its level takes away the part along M1, whose elements are in proportion to these.
 */
static void find_level(fs_shortlist *self, const fs_laplace *solver)
{
    int32_t n_units = solver->problem->table.n_units;
    for (int32_t k = 0; k < n_units; k++) {
        self->level[k] = 1;
    }
    /* M1 = W H^-1 Q1, and Q1 is constant. */
    fs_sparse_solve(solver->hessian.sparse, 1, self->level);
    double total = 0;
    for (int32_t k = 0; k < n_units; k++) {
        self->level[k] *= solver->unit_means[k];
        total += self->level[k];
    }
    for (int32_t k = 0; k < n_units; k++) {
        self->level[k] /= total;
    }
}

/* If a and b have covariances W and Q, then a - W H^-1 (a + b) has covariance M. */
static void make_probes(fs_shortlist *self, const fs_laplace *solver, int64_t block)
{
    int64_t n_units = solver->problem->table.n_units;
    const struct fs_signs *signs = self->signs + block * n_units * BLOCK;
    float *probes = self->probes + block * n_units * BLOCK;
    double unit_sd = sqrt(solver->hyper.precision * (1 - solver->hyper.rho));
    double edge_sd = sqrt(solver->hyper.precision * solver->hyper.rho);
    double *x = self->solved;
    for (int64_t k = 0; k < n_units; k++) {
        double data_sd = sqrt(solver->unit_means[k]);
        for (int64_t i = k * BLOCK; i < (k + 1) * BLOCK; i++) {
            x[i] = data_sd * signs[i].data + unit_sd * signs[i].unit + edge_sd * signs[i].edges;
        }
    }
    fs_sparse_solve(solver->hessian.sparse, BLOCK, x);
    double totals[BLOCK] = {0};
    for (int64_t k = 0; k < n_units; k++) {
        double mean = solver->unit_means[k];
        double data_sd = sqrt(mean);
        for (int64_t p = 0, i = k * BLOCK; p < BLOCK; p++, i++) {
            x[i] = data_sd * signs[i].data - mean * x[i];
            totals[p] += x[i];
        }
    }
    for (int64_t i = 0; i < n_units * BLOCK; i++) {
        probes[i] = (float)(x[i] - self->level[i / BLOCK] * totals[i % BLOCK]);
    }
}

static double mean_square(const fs_shortlist *self, const float *row)
{
    enum { QUARTER = FS_LANES / 4 };
    float sums[QUARTER];
    for (int32_t i = 0; i < QUARTER; i++) {
        sums[i] = (row[i] + row[i + QUARTER]) + (row[i + 2 * QUARTER] + row[i + 3 * QUARTER]);
    }
    return ((sums[0] + sums[1]) + (sums[2] + sums[3])) / (float)(self->n_blocks * BLOCK);
}

static void offer_chain(const frailscan_context *ctx, const fs_shortlist *self, int32_t slot,
                        const fs_chain *chain)
{
    const fs_laplace *solver = self->fitter->solvers;
    const fs_hazard_table *table = &solver->problem->table;
    fs_ranking *ranking = &self->rankings[slot];
    float *squares = self->squares + slot * squares_for_each_thread(&self->judge);
    memset(squares, 0, (size_t)chain->length * FS_LANES * sizeof *squares);
    fs_square_probes_fn *add_squares = FS_PICK_KERNEL(ctx, fs_square_probes);
    for (int64_t b = 0; b < self->n_blocks; b++) {
        add_squares(chain->units, chain->length, self->probes + b * table->n_units * BLOCK,
                    squares);
    }
    fs_evidence evidence = {.total = fs_laplace_total(solver)};
    uint64_t key = 0;
    for (int32_t i = 0; i < chain->length; i++) {
        evidence.events += table->unit_events[chain->units[i]];
        evidence.mean += solver->unit_means[chain->units[i]];
        evidence.information = mean_square(self, squares + (int64_t)i * FS_LANES);
        key += fs_unit_key(chain->units[i]);
        if (chain->closes[i] &&
            fs_evidence_bound(&self->judge, evidence) > fs_ranking_bar(ranking)) {
            double rough = fs_evidence_log_bayes_factor(&self->judge, chain, evidence);
            fs_ranking_offer(ranking, (fs_candidate){chain, i + 1, key, .log_bayes_factor = rough});
        }
    }
}

static frailscan_status offer_chains(frailscan_context *worker, void *shared, int32_t slot,
                                     int64_t task)
{
    const fs_shortlist *self = shared;
    const fs_windows *windows = &self->judge.job->windows;
    int64_t end = (task + 1) * CHAINS_PER_TASK;
    for (int64_t turn = end - CHAINS_PER_TASK; turn < end && turn < windows->n_chains; turn++) {
        offer_chain(worker, self, slot, fs_windows_scattered(windows, turn));
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_shortlist_fill(frailscan_context *ctx, fs_shortlist *self, const fs_node *node,
                                   int32_t keep)
{
    const fs_fitter *fitter = self->fitter;
    FS_TRY(fs_laplace_revisit(ctx, fitter->solvers, node->hyper, NULL, node->mode));
    find_level(self, fitter->solvers);
    for (int32_t b = 0; b < self->n_blocks; b++) {
        make_probes(self, fitter->solvers, b);
    }
    for (int32_t slot = 0; slot < fitter->threads; slot++) {
        fs_ranking_restart(&self->rankings[slot], slot == 0 ? keep : 0);
    }
    int64_t tasks = (self->judge.job->windows.n_chains + CHAINS_PER_TASK - 1) / CHAINS_PER_TASK;
    FS_TRY(fs_fitter_for_each(ctx, fitter, tasks, offer_chains, self));
    for (int32_t slot = 1; slot < fitter->threads; slot++) {
        for (int32_t i = 0; i < self->rankings[slot].count; i++) {
            fs_ranking_offer(self->rankings, self->rankings[slot].candidates[i]);
        }
    }
    self->count = self->rankings->count;
    return FRAILSCAN_OK;
}
