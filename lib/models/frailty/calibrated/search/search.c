#include "models/frailty/calibrated/search/search.h"

#include <math.h>
#include <string.h>

#include "base/parallel.h"
#include "models/frailty/calibrated/judge/prior.h"
#include "models/frailty/probes.h"
#include "numeric/rows.h"

enum { CHAINS_PER_POLL = 1024 };

typedef struct {
    const fs_windows *windows;
    fs_probes probes;
    float *scales;
} scaling;

static frailscan_status scale_chain(frailscan_context *worker, void *shared, int32_t slot,
                                    int64_t index)
{
    const scaling *self = shared;
    const fs_chain *chain = &self->windows->chains[index];
    const float *variances = fs_probes_variances(worker, &self->probes, slot, chain);
    for (int32_t i = 0; i < chain->length; i++) {
        bool is_window = chain->closes[i] && variances[i] > 1e-30F;
        self->scales[chain->offset + i] =
            is_window ? sqrtf((float)chain->penalty / variances[i]) : 0;
    }
    return FRAILSCAN_OK;
}

static frailscan_status fill_scales(const fs_job *job, fs_arena *scratch, const fs_outcome *outcome,
                                    fs_hyper hyper, fs_sparse *factor, float *scales)
{
    const fs_fitter *fitter = &outcome->fitter;
    const frailscan_graph *graph = fitter->problem.graph;
    scaling self = {&job->windows,
                    fs_probes_new(job->ctx, scratch, graph, &job->windows, fitter->threads),
                    scales};
    double *work = FS_NEW(scratch, double, graph->n_units);
    FS_CHECK_ARENA(job->ctx, scratch);
    FS_TRY(fs_leroux_factorize(job->ctx, graph, hyper.rho, hyper.precision,
                               outcome->typical_weights, work, factor));
    fs_probes_make(&self.probes, hyper, outcome->typical_weights, factor);
    return fs_fitter_for_each(job->ctx, fitter, job->windows.n_chains, scale_chain, &self);
}

frailscan_status fs_search_scales(const fs_job *job, const fs_outcome *outcome, fs_hyper hyper,
                                  fs_sparse *factor, const float **scales)
{
    float *made = FS_NEW(job->arena, float, job->windows.n_steps);
    FS_CHECK_ARENA(job->ctx, job->arena);
    *scales = made;
    fs_arena scratch = {0};
    frailscan_status status = fill_scales(job, &scratch, outcome, hyper, factor, made);
    fs_arena_free(&scratch);
    return status;
}

fs_search fs_search_new(fs_arena *arena, const fs_job *job, const float *scales)
{
    return (fs_search){job, scales,
                       .scores = FS_NEW(arena, float, ((int64_t)job->graph->n_units * FS_LANES))};
}

/* A window's score is the sum of these, which are the working model's at its mode. */
static void find_scores(fs_search *self, fs_working_model *model, int32_t n_found)
{
    fs_working_find_step(model);
    for (int32_t k = 0; k < model->graph->n_units; k++) {
        fs_row move = fs_working_move(model, k);
        fs_row score = model->score[k];
        fs_row_subtract_product(&score, &model->weight[k], &move);
        for (int32_t lane = 0; lane < FS_LANES; lane++) {
            self->scores[(int64_t)k * FS_LANES + lane] = (float)score.lane[lane];
        }
    }
    for (int32_t i = 0; i < n_found * FS_LANES; i++) {
        fs_members taken = self->finalists[i / FS_LANES][i % FS_LANES];
        for (int32_t j = 0; j < taken.count; j++) {
            self->scores[(int64_t)taken.units[j] * FS_LANES + i % FS_LANES] = NAN;
        }
    }
}

static frailscan_status sweep(frailscan_context *ctx, fs_search *self)
{
    const fs_windows *windows = &self->job->windows;
    memset(self->leaders, 0, sizeof self->leaders);
    for (int64_t first = 0; first < windows->n_chains; first += CHAINS_PER_POLL) {
        int64_t end = first + CHAINS_PER_POLL < windows->n_chains ? first + CHAINS_PER_POLL
                                                                  : windows->n_chains;
        FS_PICK_KERNEL(ctx, fs_sweep_classes)
        (windows->chains, first, end, self->scales, self->scores, self->leaders);
        FS_TRY(fs_poll(ctx));
    }
    return FRAILSCAN_OK;
}

/* The window that gave leader `index` its score. The sums round as the sweep's did. */
static fs_members retrace(const fs_search *self, int32_t index, int32_t lane)
{
    const fs_chain *chain = &self->job->windows.chains[self->leaders[index].chain[lane]];
    float wanted = self->leaders[index].score[lane] * (index % 2 == 0 ? 1.0F : -1.0F);
    float sum = 0;
    for (int32_t i = 0; i < chain->length; i++) {
        sum += self->scores[(int64_t)chain->units[i] * FS_LANES + lane];
        float score = sum * self->scales[chain->offset + i];
        if (score == wanted) {
            return (fs_members){chain->units, i + 1, chain};
        }
    }
    return (fs_members){.chain = chain};
}

static fs_members no_window(const fs_search *self)
{
    return (fs_members){.chain = self->job->windows.chains};
}

/* Takes the lane's best leader in the `wanted` direction out of the running. */
static fs_members take_leader(fs_search *self, int32_t lane, frailscan_direction wanted)
{
    int32_t best = wanted == FRAILSCAN_LOW;
    for (int32_t i = best; i < 2 * FS_SIZE_CLASSES; i += wanted == FRAILSCAN_BOTH ? 1 : 2) {
        best = self->leaders[i].score[lane] > self->leaders[best].score[lane] ? i : best;
    }
    if (self->leaders[best].score[lane] == 0) {
        return no_window(self);
    }
    fs_members window = retrace(self, best, lane);
    self->leaders[best].score[lane] = 0;
    return window;
}

/* The rival with the best log odds at the model's hyperparameters. The lane's rivals are the
 * model's windows from `first` on. Also gives the largest log likelihood ratio of any. */
static fs_members winner(const fs_search *self, const fs_working_model *model, int32_t first,
                         int32_t lane, double *largest_ratio)
{
    fs_members best = no_window(self);
    double most = -INFINITY;
    *largest_ratio = 0;
    for (int32_t w = first; w < first + FS_RIVALS && model->windows[w].members[lane].count > 0;
         w++) {
        fs_members rival = model->windows[w].members[lane];
        double u = model->windows[w].u.lane[lane];
        double v = model->windows[w].v.lane[lane];
        fs_contrast contrast = fs_contrast_of(model, w, lane);
        double ratio = fs_contrast_shortfall(&contrast, u, v, 0);
        double log_odds = rival.chain->penalty * ratio -
                          fs_effect_prior_cost(&contrast, u, v, self->variances[lane]) +
                          fs_window_log_prior(rival, model->graph->n_units, u > 0);
        best = log_odds > most ? rival : best;
        most = fmax(most, log_odds);
        *largest_ratio = fmax(*largest_ratio, ratio);
    }
    return best;
}

/* Returns whether any lane goes on. */
static bool choose_finalists(fs_search *self, fs_working_model *model, int32_t round,
                             double least_ratio)
{
    frailscan_direction wanted = round == 0 ? self->job->options->direction : FRAILSCAN_BOTH;
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        for (int32_t r = 0; r < FS_RIVALS; r++) {
            fs_members rival =
                self->has_ended[lane] ? no_window(self) : take_leader(self, lane, wanted);
            fs_working_set_window(model, round + r, lane, rival);
        }
    }
    fs_working_score(model, FS_RIVALS, false);
    bool goes_on = false;
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        double ratio = 0;
        self->finalists[round][lane] = winner(self, model, round, lane, &ratio);
        fs_working_set_window(model, round, lane, self->finalists[round][lane]);
        self->has_strong[lane] |= ratio >= least_ratio;
        self->has_ended[lane] = ratio < least_ratio && wanted == FRAILSCAN_BOTH;
        goes_on = goes_on || !self->has_ended[lane];
    }
    return goes_on;
}

static void restart(fs_search *self)
{
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        self->has_strong[lane] = self->has_ended[lane] = false;
        for (int32_t round = 0; round < FS_FINALISTS; round++) {
            self->finalists[round][lane] = no_window(self);
        }
    }
    self->n_rounds = 0;
}

frailscan_status fs_search_run(frailscan_context *ctx, fs_search *self, fs_working_model *model,
                               int32_t n_finalists, double least_ratio)
{
    restart(self);
    for (bool goes_on = true; goes_on && self->n_rounds < n_finalists; self->n_rounds++) {
        if (self->n_rounds > 0) {
            fs_working_score(model, 1, false);
            fs_working_fit_next(model);
        }
        find_scores(self, model, self->n_rounds);
        FS_TRY(sweep(ctx, self));
        goes_on = choose_finalists(self, model, self->n_rounds, least_ratio);
    }
    return FRAILSCAN_OK;
}
