#include "models/frailty/published/stage_two.h"

#include <math.h>
#include <string.h>

#include "base/parallel.h"
#include "space/leroux.h"

/* Frailties that differ by less than this are rounding, which has no clusters. */
static const double LEAST_SPREAD = 1e-9;

/* A window can explain all the variance, as on a map of two units; its ratio stays finite. */
static const double MOST_EXPLAINED = 1 - 1e-9;

typedef struct {
    double *residuals;
    double *scores; /* a row for each lane: A r / sqrt(r' A r) */
    fs_terms terms;
    double floors[FS_LANES],
        root_floors[FS_LANES]; /* the last seen, as a ratio and as u / sqrt(v) */
} lanes;

/* Since R1 = 0, A1 is constant. */
static double window_variance(const fs_stage_two *self, double n_inside, double cut)
{
    return self->rho * cut + (1 - self->rho) * n_inside * (1 - n_inside / self->graph->n_units);
}

typedef struct {
    fs_stage_two *stage;
    uint8_t *inside; /* by thread and unit; all 0 between chains */
} cutting;

static frailscan_status cut_chain(frailscan_context *worker, void *shared, int32_t slot,
                                  int64_t index)
{
    (void)worker;
    fs_stage_two *self = ((cutting *)shared)->stage;
    const frailscan_graph *graph = self->graph;
    const fs_chain *chain = &self->job->windows.chains[index];
    uint8_t *inside = ((cutting *)shared)->inside + (int64_t)slot * graph->n_units;
    int32_t cut = 0;
    for (int32_t i = 0; i < chain->length; i++) {
        int32_t k = chain->units[i];
        for (int64_t e = graph->start[k]; e < graph->start[k + 1]; e++) {
            cut += 1 - 2 * inside[graph->neighbors[e]];
        }
        inside[k] = 1;
        self->cuts[chain->offset + i] = cut;
        self->inverse_sd[chain->offset + i] =
            chain->closes[i] ? (float)(1 / sqrt(window_variance(self, i + 1, cut))) : 0;
    }
    for (int32_t i = 0; i < chain->length; i++) {
        inside[chain->units[i]] = 0;
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_stage_two_prepare(fs_stage_two *self)
{
    const fs_job *job = self->job;
    int64_t n_units = self->graph->n_units;
    int32_t threads = fs_thread_count(job->ctx, job->windows.n_chains);
    cutting shared = {self, FS_NEW(job->arena, uint8_t, (threads * n_units))};
    double *work = FS_NEW(job->arena, double, n_units);
    self->cuts = FS_NEW(job->arena, int32_t, job->windows.n_steps);
    self->inverse_sd = FS_NEW(job->arena, float, job->windows.n_steps);
    FS_CHECK_ARENA(job->ctx, job->arena);
    FS_TRY(fs_sparse_new(job->ctx, job->arena, fs_graph_pattern(self->graph), &self->factor));
    FS_TRY(fs_leroux_factorize(job->ctx, self->graph, self->rho, 1, NULL, work, self->factor));
    return fs_parallel_for_at_most(job->ctx, threads, job->windows.n_chains, cut_chain, &shared);
}

void *fs_stage_two_workspace(const fs_stage_two *self, fs_arena *arena)
{
    int32_t n_units = self->graph->n_units;
    lanes own = {.residuals = FS_NEW(arena, double, n_units),
                 .scores = FS_NEW(arena, double, ((int64_t)FS_LANES * n_units)),
                 .terms = fs_terms_new(arena, n_units)};
    return FS_COPY(arena, lanes, 1, &own);
}

static double mean_of(int32_t n, const double *values)
{
    double sum = 0;
    for (int32_t k = 0; k < n; k++) {
        sum += values[k];
    }
    return sum / n;
}

/* The ratio does not depend on the draw's mean or scale, so replicates use 0 and 1. */
void fs_stage_two_draw(const fs_stage_two *self, void *workspace, int32_t lane, fs_stream *stream)
{
    lanes *own = workspace;
    int32_t n_units = self->graph->n_units;
    for (int32_t k = 0; k < n_units; k++) {
        own->residuals[k] = stream != NULL ? fs_random_normal(stream) : self->frailty[k];
    }
    if (stream != NULL) {
        fs_sparse_backward(self->factor, 1, own->residuals);
    }
    double mean = mean_of(n_units, own->residuals);
    for (int32_t k = 0; k < n_units; k++) {
        own->residuals[k] -= mean;
    }
    double *scores = own->scores + (int64_t)lane * n_units;
    double norm = sqrt(fs_leroux_multiply(self->graph, self->rho, 1, own->residuals, scores));
    for (int32_t k = 0; k < n_units; k++) {
        scores[k] = norm > LEAST_SPREAD ? scores[k] / norm : 0;
    }
    fs_terms_set(&own->terms, lane, scores, fs_terms_bound(n_units, scores));
}

/* The share of the variance that a window must explain to reach a ratio. */
static double share_for(const fs_stage_two *self, double ratio)
{
    return -expm1(-2 * ratio / self->graph->n_units);
}

void fs_stage_two_screen(const fs_stage_two *self, void *workspace, const fs_chain *chain,
                         const double floor[FS_LANES], int32_t reach[FS_LANES])
{
    lanes *own = workspace;
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        if (floor[lane] != own->floors[lane]) {
            own->floors[lane] = floor[lane];
            own->root_floors[lane] = sqrt(share_for(self, floor[lane]));
        }
    }
    fs_screen_scores(self->job, &own->terms, chain, self->inverse_sd + chain->offset,
                     own->root_floors, reach);
}

void fs_stage_two_confirm(const fs_stage_two *self, const void *workspace, int32_t lane,
                          const fs_chain *chain, int32_t reach, fs_leader *leader)
{
    int32_t n_units = self->graph->n_units;
    const double *scores = ((const lanes *)workspace)->scores + (int64_t)lane * n_units;
    double least_share = share_for(self, leader->statistic) * (1 - 1e-9);
    double u = 0;
    double events = 0;
    for (int32_t i = 0; i < reach; i++) {
        u += scores[chain->units[i]];
        events += self->events[chain->units[i]];
        double v = window_variance(self, i + 1, self->cuts[chain->offset + i]);
        if (chain->closes[i] && u * u >= least_share * v) {
            double ratio = -0.5 * n_units * log1p(-fmin(u * u / v, MOST_EXPLAINED));
            fs_leader_offer(leader, self->job, i + 1, ratio, u > 0, events);
        }
    }
}

void fs_stage_two_means(const fs_stage_two *self, const uint8_t *inside, double *mean_inside,
                        double *mean_outside)
{
    const frailscan_graph *graph = self->graph;
    double mean = mean_of(graph->n_units, self->frailty);
    double n_inside = 0;
    double cut = 0;
    double u = 0;
    for (int32_t k = 0; k < graph->n_units; k++) {
        n_inside += inside[k];
        u += inside[k] * (1 - self->rho) * (self->frailty[k] - mean);
        for (int64_t e = graph->start[k]; e < graph->start[k + 1] && inside[k]; e++) {
            int32_t neighbor = graph->neighbors[e];
            cut += !inside[neighbor];
            u += !inside[neighbor] * self->rho * (self->frailty[k] - self->frailty[neighbor]);
        }
    }
    double difference = u / window_variance(self, n_inside, cut);
    *mean_outside = mean - difference * n_inside / graph->n_units;
    *mean_inside = *mean_outside + difference;
}
