#include "fit/frailty/moments.h"

#include <math.h>
#include <string.h>

#include "numeric/dense.h"

static const double NEGLIGIBLE_WEIGHT = 1e-4;

/* The correction for skewness is a series in the variance of a log hazard, which fails past this.
 */
static const double LARGEST_EXPANDED_VARIANCE = 2;

/* One thread's room. With Z = (Q + W)^-1 B and S the inverse of the Schur complement, the border
 * has covariance S, its covariance with X is -ZS, and X has (Q + W)^-1 + ZSZ'. */
typedef struct {
    double *covariance; /* S */
    double *spread;     /* ZS */
} room;

typedef struct {
    const fs_lattice *lattice;
    room *rooms;
    double **means, **variances; /* by node: latent vectors, with X + alpha * inside for X */
} gathering;

static frailscan_status find_covariances(frailscan_context *ctx, fs_laplace *solver, room own,
                                         double *variances)
{
    fs_bordered *hessian = &solver->hessian;
    int64_t n_units = hessian->graph->n_units;
    int64_t border = hessian->border;
    FS_TRY(fs_sparse_inverse_diagonal(ctx, hessian->sparse, variances));
    fs_dense_invert(hessian->border, hessian->corner, own.covariance);
    int64_t width = hessian->width;
    double *narrow =
        memcpy(own.spread, hessian->coupling, (size_t)(n_units * width) * sizeof *narrow);
    fs_sparse_backward(hessian->sparse, hessian->width, narrow);
    double *z = own.spread + n_units * border;
    for (int64_t k = 0; k < n_units; k++) {
        for (int64_t j = 0; j < border; j++) {
            z[k * border + j] = narrow[k * width + hessian->columns[j]] * hessian->shares[j];
        }
    }
    fs_dense_multiply(hessian->border, n_units, z, own.covariance, own.spread);
    for (int64_t j = 0; j < border; j++) {
        variances[n_units + j] = own.covariance[j * border + j];
    }
    for (int64_t k = 0; k < n_units; k++) {
        for (int64_t j = 0; j < border; j++) {
            variances[k] += z[k * border + j] * own.spread[k * border + j];
        }
        if (solver->inside != NULL && solver->inside[k]) {
            variances[k] += variances[n_units + border - 1] - 2 * own.spread[(k + 1) * border - 1];
        }
    }
    return FRAILSCAN_OK;
}

/* Of the log hazard in unit k and interval j. */
static double cell_variance(const fs_laplace *solver, room own, const double *variances, int64_t k,
                            int64_t j)
{
    int64_t border = solver->hessian.border;
    bool is_inside = solver->inside != NULL && solver->inside[k];
    double covariance =
        (is_inside ? own.covariance[(border - 1) * border + j] : 0) - own.spread[k * border + j];
    double variance = variances[k] + variances[solver->problem->table.n_units + j] + 2 * covariance;
    return variance < LARGEST_EXPANDED_VARIANCE ? variance : LARGEST_EXPANDED_VARIANCE;
}

/* The mean lies below the mode by H^-1 g / 2, where g sums the slope of each cell's curvature times
 * the variance of its log hazard. */
static void find_skew(const fs_laplace *solver, room own, const double *variances, double *shift)
{
    const fs_hazard_table *table = &solver->problem->table;
    int64_t n_units = table->n_units;
    for (int64_t k = 0; k < n_units; k++) {
        for (int64_t j = 0; j < table->n_intervals; j++) {
            double term = -0.5 * cell_variance(solver, own, variances, k, j) * solver->frailty[k] *
                          solver->hazard[j] * table->exposure[k * table->n_intervals + j];
            shift[k] += term;
            shift[n_units + j] += term;
        }
    }
    for (int64_t b = 0; b < table->records->n_odds_terms; b++) {
        fs_odds_term odds_term = table->records->odds_terms[b];
        double term = -0.5 *
                      cell_variance(solver, own, variances, odds_term.unit, odds_term.interval) *
                      fs_laplace_term_weight(solver, b) * (1 - 2 * solver->term_shares[b]);
        shift[odds_term.unit] += term;
        shift[n_units + odds_term.interval] += term;
    }
    for (int64_t k = 0; k < n_units && solver->inside != NULL; k++) {
        shift[n_units + table->n_intervals] += solver->inside[k] ? shift[k] : 0;
    }
    fs_bordered_solve(&solver->hessian, shift);
}

static frailscan_status visit_node(frailscan_context *worker, void *shared, int32_t slot,
                                   int64_t index)
{
    const gathering *self = shared;
    const fs_node *node = &self->lattice->nodes[index];
    const uint8_t *inside = self->lattice->inside;
    fs_laplace *solver = &self->lattice->fitter->solvers[slot];
    double *means = self->means[index];
    double *variances = self->variances[index];
    if (means == NULL) {
        return FRAILSCAN_OK;
    }
    FS_TRY(fs_laplace_revisit(worker, solver, node->hyper, inside, node->mode));
    FS_TRY(find_covariances(worker, solver, self->rooms[slot], variances));
    find_skew(solver, self->rooms[slot], variances, means);
    int32_t size = fs_latent_size(solver->problem);
    for (int32_t i = 0; i < size; i++) {
        means[i] += node->mode[i];
    }
    int32_t n_units = solver->problem->table.n_units;
    double level_variance = 1 / (node->hyper.precision * (1 - node->hyper.rho) * n_units);
    for (int32_t k = 0; k < n_units; k++) {
        means[k] += inside != NULL && inside[k] ? means[size - 1] : 0;
        variances[k] -= level_variance;
    }
    return FRAILSCAN_OK;
}

/* The moments of a mixture, from weighted sums. */
typedef struct {
    double weight, first, second;
} mixture;

static void mix_in(mixture *self, double weight, double mean, double variance)
{
    self->weight += weight;
    self->first += weight * mean;
    self->second += weight * (mean * mean + variance);
}

static fs_estimate estimate_of(mixture self)
{
    double mean = self.first / self.weight;
    return (fs_estimate){mean, sqrt(fmax(self.second / self.weight - mean * mean, 0))};
}

static fs_estimate latent_estimate(const gathering *self, const double *weights, int32_t element)
{
    mixture sum = {0};
    for (int32_t i = 0; i < self->lattice->count; i++) {
        if (self->means[i] != NULL) {
            mix_in(&sum, weights[i], self->means[i][element], self->variances[i][element]);
        }
    }
    return estimate_of(sum);
}

fs_estimate fs_lattice_rho(const fs_lattice *lattice)
{
    double fixed = lattice->fitter->problem.priors->fixed_rho;
    mixture sum = {0};
    for (int32_t i = 0; i < lattice->count; i++) {
        mix_in(&sum, fs_lattice_weight(lattice, i), lattice->nodes[i].hyper.rho, 0);
    }
    return isnan(fixed) ? estimate_of(sum) : (fs_estimate){fixed, 0};
}

/* At each node a frailty is normal, about the mean of them all. */
static void find_exceedances(const gathering *self, const double *weights, double *exceedance)
{
    int32_t n_units = self->lattice->fitter->problem.table.n_units;
    double total = 0;
    for (int32_t i = 0; i < self->lattice->count; i++) {
        const double *means = self->means[i];
        double level = 0;
        for (int32_t k = 0; k < n_units && means != NULL; k++) {
            level += means[k] / n_units;
        }
        for (int32_t k = 0; k < n_units && means != NULL; k++) {
            exceedance[k] +=
                weights[i] *
                erfc((level - means[k]) / sqrt(2 * fmax(self->variances[i][k], 1e-300))) / 2;
        }
        total += means != NULL ? weights[i] : 0;
    }
    for (int32_t k = 0; k < n_units; k++) {
        exceedance[k] = fmin(exceedance[k] / total, 1);
    }
}

static void mix_nodes(const gathering *self, const double *weights, fs_frailty_moments *moments)
{
    const fs_lattice *lattice = self->lattice;
    const fs_hazard_table *table = &lattice->fitter->problem.table;
    mixture variance = {0};
    for (int32_t i = 0; i < lattice->count; i++) {
        mix_in(&variance, weights[i], 1 / lattice->nodes[i].hyper.precision, 0);
    }
    moments->rho = fs_lattice_rho(lattice);
    moments->variance = estimate_of(variance);
    moments->effect = lattice->inside != NULL
                          ? latent_estimate(self, weights, table->n_units + table->n_intervals)
                          : (fs_estimate){NAN, NAN};
    for (int32_t k = 0; k < table->n_units; k++) {
        fs_estimate frailty = latent_estimate(self, weights, k);
        moments->frailty[k] = frailty.mean;
        moments->frailty_sd[k] = frailty.sd;
    }
    for (int32_t j = 0; j < table->n_intervals; j++) {
        moments->log_baseline[j] = latent_estimate(self, weights, table->n_units + j).mean;
    }
}

static frailscan_status gather(frailscan_context *ctx, fs_arena *scratch, const fs_lattice *lattice,
                               fs_frailty_moments *moments)
{
    const fs_fitter *fitter = lattice->fitter;
    int64_t border = fitter->problem.table.n_intervals + 1;
    gathering self = {lattice, FS_NEW(scratch, room, fitter->threads),
                      FS_NEW(scratch, double *, lattice->count),
                      FS_NEW(scratch, double *, lattice->count)};
    double *weights = FS_NEW(scratch, double, lattice->count);
    FS_CHECK_ARENA(ctx, scratch);
    for (int32_t slot = 0; slot < fitter->threads; slot++) {
        self.rooms[slot] =
            (room){FS_NEW(scratch, double, (border * border)),
                   FS_NEW(scratch, double, 2 * border * fitter->problem.table.n_units)};
    }
    for (int32_t i = 0; i < lattice->count; i++) {
        weights[i] = fs_lattice_weight(lattice, i);
        if (weights[i] > NEGLIGIBLE_WEIGHT) {
            self.means[i] = FS_NEW(scratch, double, fs_latent_size(&fitter->problem));
            self.variances[i] = FS_NEW(scratch, double, fs_latent_size(&fitter->problem));
        }
    }
    FS_CHECK_ARENA(ctx, scratch);
    FS_TRY(fs_fitter_for_each(ctx, fitter, lattice->count, visit_node, &self));
    mix_nodes(&self, weights, moments);
    find_exceedances(&self, weights, moments->exceedance);
    return FRAILSCAN_OK;
}

frailscan_status fs_frailty_moments_find(frailscan_context *ctx, const fs_lattice *lattice,
                                         fs_frailty_moments *moments)
{
    fs_arena *arena = lattice->fitter->arena;
    const fs_hazard_table *table = &lattice->fitter->problem.table;
    moments->frailty = FS_NEW(arena, double, table->n_units);
    moments->frailty_sd = FS_NEW(arena, double, table->n_units);
    moments->exceedance = FS_NEW(arena, double, table->n_units);
    moments->log_baseline = FS_NEW(arena, double, table->n_intervals);
    FS_CHECK_ARENA(ctx, arena);
    fs_arena scratch = {0};
    frailscan_status status = gather(ctx, &scratch, lattice, moments);
    fs_arena_free(&scratch);
    return status;
}
