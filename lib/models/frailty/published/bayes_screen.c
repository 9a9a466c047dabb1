#include "models/frailty/published/bayes_screen.h"

#include <math.h>
#include <string.h>

#include "numeric/dense.h"

enum { BLOCK = 64 };

typedef struct {
    const fs_lattice *lattice;
    int32_t count;
    const fs_candidate *candidates;
    double *table; /* of log Bayes factors: a row of candidates for each node */
    double *rooms; /* by thread: a row of BLOCK candidates for each element of a latent vector */
} screening;

/* Adds Q 1_w to a zeroed `column` of a block, and starts the evidence with 1_w' Q 1_w for its
 * information. */
static fs_evidence load_window(const fs_laplace *solver, const fs_candidate *window, double *column)
{
    const frailscan_graph *graph = solver->problem->graph;
    const int32_t *end = window->chain->units + window->length;
    fs_hyper hyper = solver->hyper;
    for (const int32_t *k = window->chain->units; k < end; k++) {
        column[(int64_t)*k * BLOCK] += fs_leroux_diagonal(graph, hyper.rho, hyper.precision, *k);
        for (int64_t e = graph->start[*k]; e < graph->start[*k + 1]; e++) {
            column[(int64_t)graph->neighbors[e] * BLOCK] -= hyper.precision * hyper.rho;
        }
    }
    fs_evidence evidence = {.total = fs_laplace_total(solver)};
    for (const int32_t *k = window->chain->units; k < end; k++) {
        evidence.events += solver->unit_events[*k];
        evidence.mean += solver->unit_means[*k];
        evidence.information += column[(int64_t)*k * BLOCK];
    }
    return evidence;
}

static void add_squares(int64_t rows, const double *restrict x, double *restrict sums)
{
    for (int64_t i = 0; i < rows; i++) {
        for (int32_t c = 0; c < BLOCK; c++) {
            sums[c] += x[i * BLOCK + c] * x[i * BLOCK + c];
        }
    }
}

/* V = 1_w' (Q - Q S Q) 1_w, for the posterior covariance S of the frailties. Half a solve with the
 * Hessian gives the second term as a sum of squares. */
static void find_evidence(const screening *self, const fs_laplace *solver, int32_t slot,
                          int32_t first, int32_t width, fs_evidence *evidence)
{
    const fs_bordered *hessian = &solver->hessian;
    int32_t n_units = hessian->graph->n_units;
    double *units = self->rooms + (int64_t)slot * fs_latent_size(solver->problem) * BLOCK;
    double *border = units + (int64_t)n_units * BLOCK;
    memset(units, 0, (size_t)n_units * BLOCK * sizeof *units);
    for (int32_t c = 0; c < width; c++) {
        evidence[c] = load_window(solver, &self->candidates[first + c], units + c);
    }
    fs_sparse_forward(hessian->sparse, BLOCK, units);
    fs_dense_cross(hessian->width, BLOCK, n_units, hessian->coupling, units, border);
    for (int64_t j = hessian->border - 1; j >= 0; j--) {
        for (int64_t c = 0; c < BLOCK; c++) {
            border[j * BLOCK + c] =
                hessian->shares[j] * border[(int64_t)hessian->columns[j] * BLOCK + c];
        }
    }
    fs_dense_forward(hessian->border, hessian->corner, BLOCK, border);
    double squares[BLOCK] = {0};
    add_squares(n_units, units, squares);
    add_squares(hessian->border, border, squares);
    for (int32_t c = 0; c < width; c++) {
        evidence[c].information -= squares[c];
    }
}

static frailscan_status screen_node(frailscan_context *worker, void *shared, int32_t slot,
                                    int64_t index)
{
    const screening *self = shared;
    const fs_node *node = &self->lattice->nodes[index];
    fs_laplace *solver = &self->lattice->fitter->solvers[slot];
    FS_TRY(fs_laplace_revisit(worker, solver, node->hyper, NULL, node->mode));
    for (int32_t first = 0; first < self->count; first += BLOCK) {
        int32_t width = self->count - first < BLOCK ? self->count - first : BLOCK;
        fs_evidence evidence[BLOCK];
        find_evidence(self, solver, slot, first, width, evidence);
        for (int32_t c = 0; c < width; c++) {
            self->table[index * self->count + first + c] =
                fs_evidence_log_bayes_factor(evidence[c], solver->problem->priors->effect_variance);
        }
    }
    return FRAILSCAN_OK;
}

static double log_joint(const screening *self, int64_t node, int32_t candidate)
{
    return self->lattice->nodes[node].log_mass + self->table[node * self->count + candidate];
}

static fs_candidate average_over_nodes(const screening *self, int32_t c, double null_log_evidence)
{
    int32_t top = self->lattice->best;
    for (int32_t i = 0; i < self->lattice->count; i++) {
        top = log_joint(self, i, c) > log_joint(self, top, c) ? i : top;
    }
    double sum = 0;
    for (int32_t i = 0; i < self->lattice->count; i++) {
        sum += exp(log_joint(self, i, c) - log_joint(self, top, c));
    }
    fs_candidate candidate = self->candidates[c];
    candidate.log_bayes_factor = log_joint(self, top, c) + log(sum) - null_log_evidence;
    candidate.node = &self->lattice->nodes[top];
    candidate.at_node = self->table[(int64_t)top * self->count + c];
    return candidate;
}

static frailscan_status screen(frailscan_context *ctx, fs_arena *scratch, const fs_lattice *lattice,
                               double null_log_evidence, int32_t count, fs_candidate *candidates)
{
    const fs_fitter *fitter = lattice->fitter;
    int64_t room = (int64_t)fs_latent_size(&fitter->problem) * BLOCK;
    screening job = {lattice, count, candidates,
                     FS_NEW(scratch, double, ((int64_t)lattice->count * count)),
                     FS_NEW(scratch, double, (fitter->threads * room))};
    FS_CHECK_ARENA(ctx, scratch);
    FS_TRY(fs_fitter_for_each(ctx, fitter, lattice->count, screen_node, &job));
    for (int32_t c = 0; c < count; c++) {
        fs_candidate screened = average_over_nodes(&job, c, null_log_evidence);
        if (candidates[c].node == NULL ||
            screened.log_bayes_factor > candidates[c].log_bayes_factor) {
            candidates[c] = screened;
        }
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_bayes_screen(frailscan_context *ctx, const fs_lattice *lattice,
                                 double null_log_evidence, int32_t count, fs_candidate *candidates)
{
    fs_arena scratch = {0};
    frailscan_status status = screen(ctx, &scratch, lattice, null_log_evidence, count, candidates);
    fs_arena_free(&scratch);
    return status;
}
