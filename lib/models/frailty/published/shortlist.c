#include "models/frailty/published/shortlist.h"

#include <math.h>

enum { CHAINS_PER_TASK = 64 };

/* The best few of many candidates, each set of units once, whatever the order of the offers. */
struct fs_ranking {
    int32_t capacity, count;
    fs_candidate *candidates; /* in no order */
    int32_t worst;            /* once full */
};

/* Empties it but for the first `keep`, fewer than its capacity, which nothing will displace. */
static void restart(struct fs_ranking *self, int32_t keep)
{
    self->count = keep < self->count ? keep : self->count;
    for (int32_t i = 0; i < self->count; i++) {
        self->candidates[i].log_bayes_factor = INFINITY;
    }
}

static bool outranks(const fs_candidate *a, const fs_candidate *b)
{
    return a->log_bayes_factor != b->log_bayes_factor ? a->log_bayes_factor > b->log_bayes_factor
                                                      : a->key < b->key;
}

/* A candidate with a lower log Bayes factor than this would not get in. */
static double bar(const struct fs_ranking *self)
{
    return self->count < self->capacity ? -INFINITY
                                        : self->candidates[self->worst].log_bayes_factor;
}

static void offer(struct fs_ranking *self, fs_candidate window)
{
    if (!(window.log_bayes_factor >= bar(self))) {
        return;
    }
    fs_candidate *candidates = self->candidates;
    int32_t place = 0;
    while (place < self->count && candidates[place].key != window.key) {
        place++;
    }
    place = place < self->capacity ? place : self->worst;
    if (place < self->count && !outranks(&window, &candidates[place])) {
        return;
    }
    candidates[place] = window;
    self->count += place == self->count;
    self->worst = 0;
    for (int32_t i = 1; i < self->count && self->count == self->capacity; i++) {
        self->worst = outranks(&candidates[self->worst], &candidates[i]) ? i : self->worst;
    }
}

fs_shortlist fs_shortlist_new(const fs_job *job, const fs_fitter *fitter, int32_t capacity)
{
    fs_arena *arena = fitter->arena;
    fs_shortlist self = {&job->windows, fitter,
                         .rankings = FS_NEW(arena, struct fs_ranking, fitter->threads),
                         .probes = fs_probes_new(job->ctx, arena, fitter->problem.graph,
                                                 &job->windows, fitter->threads)};
    for (int32_t slot = 0; slot < fitter->threads && !arena->failed; slot++) {
        self.rankings[slot] =
            (struct fs_ranking){capacity, .candidates = FS_NEW(arena, fs_candidate, capacity)};
        self.candidates = self.rankings[0].candidates;
    }
    return self;
}

static void offer_chain(const frailscan_context *ctx, const fs_shortlist *self, int32_t slot,
                        const fs_chain *chain)
{
    const fs_laplace *solver = self->fitter->solvers;
    double effect_variance = solver->problem->priors->effect_variance;
    struct fs_ranking *ranking = &self->rankings[slot];
    const float *variances = fs_probes_variances(ctx, &self->probes, slot, chain);
    fs_evidence evidence = {.total = fs_laplace_total(solver)};
    uint64_t key = 0;
    for (int32_t i = 0; i < chain->length; i++) {
        evidence.events += solver->unit_events[chain->units[i]];
        evidence.mean += solver->unit_means[chain->units[i]];
        evidence.information = variances[i];
        key += fs_unit_key(chain->units[i]);
        if (chain->closes[i] && fs_evidence_bound(evidence, effect_variance) > bar(ranking)) {
            double rough = fs_evidence_log_bayes_factor(evidence, effect_variance);
            offer(ranking, (fs_candidate){chain, i + 1, key, .log_bayes_factor = rough});
        }
    }
}

static frailscan_status offer_chains(frailscan_context *worker, void *shared, int32_t slot,
                                     int64_t task)
{
    const fs_shortlist *self = shared;
    const fs_windows *windows = self->windows;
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
    fs_probes_make(&self->probes, node->hyper, fitter->solvers->unit_weights,
                   fitter->solvers->hessian.sparse);
    for (int32_t slot = 0; slot < fitter->threads; slot++) {
        restart(&self->rankings[slot], slot == 0 ? keep : 0);
    }
    int64_t tasks = (self->windows->n_chains + CHAINS_PER_TASK - 1) / CHAINS_PER_TASK;
    FS_TRY(fs_fitter_for_each(ctx, fitter, tasks, offer_chains, self));
    for (int32_t slot = 1; slot < fitter->threads; slot++) {
        for (int32_t i = 0; i < self->rankings[slot].count; i++) {
            offer(self->rankings, self->rankings[slot].candidates[i]);
        }
    }
    self->count = self->rankings->count;
    return FRAILSCAN_OK;
}
