#include "models/frailty/shortlist.h"

#include <math.h>
#include <string.h>

#include "models/frailty/probe_kernel.h"

enum { BLOCK = FS_PROBE_BLOCK, CHAINS_BETWEEN_POLLS = 64 };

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

fs_shortlist fs_shortlist_new(const frailscan_context *ctx, fs_arena *arena, fs_judge judge,
                              const frailscan_graph *graph, int32_t capacity, int32_t n_blocks)
{
    int64_t block_size = (int64_t)graph->n_units * BLOCK;
    fs_shortlist self = {.judge = judge,
                         .capacity = capacity,
                         .candidates = FS_NEW(arena, fs_candidate, capacity),
                         .n_blocks = n_blocks,
                         .signs = FS_NEW(arena, struct fs_signs, (n_blocks * block_size)),
                         .probes = FS_NEW(arena, float, (n_blocks * block_size)),
                         .solved = FS_NEW(arena, double, block_size),
                         .level = FS_NEW(arena, double, graph->n_units),
                         .squares = FS_NEW(arena, float, (judge.job->windows.longest * FS_LANES))};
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

static double bar(const fs_shortlist *self)
{
    return self->count < self->capacity ? -INFINITY
                                        : self->candidates[self->worst].log_bayes_factor;
}

static void offer(fs_shortlist *self, fs_candidate window)
{
    if (!(window.log_bayes_factor > bar(self))) {
        return;
    }
    fs_candidate *candidates = self->candidates;
    int32_t place = 0;
    while (place < self->count && candidates[place].key != window.key) {
        place++;
    }
    if (place == self->count) {
        place = self->count < self->capacity ? self->count++ : self->worst;
    } else if (window.log_bayes_factor <= candidates[place].log_bayes_factor) {
        return; /* else it is the same set of units, with less of a penalty */
    }
    candidates[place] = window;
    self->worst = 0;
    for (int32_t i = 1; i < self->count && self->count == self->capacity; i++) {
        bool is_worse = candidates[i].log_bayes_factor < candidates[self->worst].log_bayes_factor;
        self->worst = is_worse ? i : self->worst;
    }
}

static double mean_square(const fs_shortlist *self, int64_t step)
{
    enum { QUARTER = FS_LANES / 4 };
    const float *row = self->squares + step * FS_LANES;
    float sums[QUARTER];
    for (int32_t i = 0; i < QUARTER; i++) {
        sums[i] = (row[i] + row[i + QUARTER]) + (row[i + 2 * QUARTER] + row[i + 3 * QUARTER]);
    }
    return ((sums[0] + sums[1]) + (sums[2] + sums[3])) / (float)(self->n_blocks * BLOCK);
}

static void offer_chain(const frailscan_context *ctx, fs_shortlist *self, const fs_laplace *solver,
                        const fs_chain *chain, double total)
{
    const fs_hazard_table *table = &solver->problem->table;
    memset(self->squares, 0, (size_t)chain->length * FS_LANES * sizeof *self->squares);
    for (int64_t b = 0; b < self->n_blocks; b++) {
        FS_PICK_KERNEL(ctx, fs_square_probes)
        (chain->units, chain->length, self->probes + b * table->n_units * BLOCK, self->squares);
    }
    fs_evidence evidence = {.total = total};
    uint64_t key = 0;
    for (int32_t i = 0; i < chain->length; i++) {
        evidence.events += table->unit_events[chain->units[i]];
        evidence.mean += solver->unit_means[chain->units[i]];
        evidence.information = mean_square(self, i);
        key += fs_unit_key(chain->units[i]);
        if (chain->closes[i] && fs_evidence_bound(&self->judge, evidence) > bar(self)) {
            double rough = fs_evidence_log_bayes_factor(&self->judge, chain, evidence);
            offer(self, (fs_candidate){chain, i + 1, key, .log_bayes_factor = rough});
        }
    }
}

frailscan_status fs_shortlist_fill(frailscan_context *ctx, fs_shortlist *self, fs_laplace *solver,
                                   const fs_node *node, int32_t keep)
{
    FS_TRY(fs_laplace_revisit(ctx, solver, node->hyper, NULL, node->mode));
    find_level(self, solver);
    for (int32_t b = 0; b < self->n_blocks; b++) {
        make_probes(self, solver, b);
    }
    self->count = keep < self->count ? keep : self->count;
    for (int32_t i = 0; i < self->count; i++) {
        self->candidates[i].log_bayes_factor = INFINITY;
    }
    const fs_windows *windows = &self->judge.job->windows;
    double total = fs_laplace_total(solver);
    for (int64_t turn = 0; turn < windows->n_chains; turn++) {
        offer_chain(ctx, self, solver, fs_windows_scattered(windows, turn), total);
        FS_TRY(turn % CHAINS_BETWEEN_POLLS == 0 ? fs_poll(ctx) : FRAILSCAN_OK);
    }
    return FRAILSCAN_OK;
}
