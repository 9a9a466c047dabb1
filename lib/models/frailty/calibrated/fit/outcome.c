#include "models/frailty/calibrated/fit/outcome.h"

#include <math.h>
#include <string.h>

#include "fit/frailty/null_fit.h"
#include "numeric/dense.h"
#include "numeric/dot.h"

/* The fit only steers the draws, so it may be rougher than the published one. */
static const fs_fineness FINENESS = {.spacing = 1.8, .depth = 5};
static const fs_accuracy ACCURACY = {.step = 0.01, .drift = 0.5};

/* Loose, so that it matters only to an interval with next to no events. */
static const double BASELINE_PRECISION = 0.5;

fs_expansion_at fs_expand_poisson(fs_totals totals, double eta)
{
    double mean = totals.exposure * exp(eta);
    return (fs_expansion_at){totals.events - mean, mean, mean};
}

/* Splits the coefficients' information, which comes in `shared` and `own`, into the part between
 * units and the rest. Their whole score is 0 at the mode, so that within units is minus the other.
 */
static void split_information(const fs_laplace *solver, const double *own, const double *shared,
                              fs_fixed_effects *fixed)
{
    const fs_hazard_table *table = &solver->problem->table;
    int64_t count = fixed->count;
    int64_t p = count - 1;
    for (int64_t a = 0; a < p; a++) {
        memcpy(fixed->information + (a + 1) * count + 1, own + a * p, (size_t)p * sizeof *own);
    }
    for (int64_t k = 0; k < table->n_units; k++) {
        double weight = solver->unit_weights[k];
        double *row = fixed->design + k * count;
        row[0] = 1;
        for (int64_t a = 1; a < count && weight > 0; a++) {
            row[a] = shared[k * p + a - 1] / weight;
            fixed->score[a] -= row[a] * (solver->unit_events[k] - solver->unit_means[k]);
            for (int64_t b = 1; b < count; b++) {
                fixed->information[a * count + b] -= row[a] * shared[k * p + b - 1];
            }
        }
    }
}

/* A covariate of whole units has no information within them but its prior's, which rounding can
 * outweigh. */
static frailscan_status find_root(frailscan_context *ctx, const double *own,
                                  fs_fixed_effects *fixed)
{
    int32_t count = fixed->count;
    for (int32_t a = 1; a < count; a++) {
        fixed->information[a * count + a] += 1e-9 * own[(a - 1) * (count - 1) + a - 1];
    }
    memcpy(fixed->root, fixed->information, (size_t)(count * count) * sizeof *fixed->root);
    fixed->root[0] = 1;
    if (fs_dense_factorize(count, fixed->root) >= 0) {
        return FS_FAIL(ctx, FRAILSCAN_NO_CONVERGENCE, -1,
                       "the frailty fit does not converge: look for extreme covariates");
    }
    fixed->root[0] = 0;
    return FRAILSCAN_OK;
}

static double total_weight(const fs_laplace *solver)
{
    double total = 0;
    for (int32_t k = 0; k < solver->problem->table.n_units; k++) {
        total += solver->unit_weights[k];
    }
    return total;
}

static frailscan_status find_fixed_effects(frailscan_context *ctx, fs_arena *arena,
                                           fs_fitter *fitter, fs_fixed_effects *fixed)
{
    int64_t n_units = fitter->problem.table.n_units;
    int64_t p = fitter->problem.table.records->covariates->count;
    int32_t count = (int32_t)p + 1;
    *fixed = (fs_fixed_effects){
        count, FS_NEW(arena, double, (n_units * count)), FS_NEW(arena, double, (count * count)),
        FS_NEW(arena, double, (count * count)), FS_NEW(arena, double, count)};
    double *own = FS_NEW(arena, double, (p * p));
    double *shared = FS_NEW(arena, double, (n_units * p));
    FS_CHECK_ARENA(ctx, arena);
    double exact = total_weight(fitter->solvers);
    fs_coefficients_information(&fitter->coefficients, own, shared);
    split_information(fitter->solvers, own, shared, fixed);
    /* Not knowing whose each death is costs the coefficients the share that it costs the level. */
    double kept = fmax(exact / total_weight(fitter->solvers), 0.01);
    for (int32_t i = 0; i < count * count; i++) {
        fixed->information[i] *= kept;
    }
    return find_root(ctx, own, fixed);
}

static void add_up(const fs_laplace *solver, fs_totals *totals)
{
    const fs_hazard_table *table = &solver->problem->table;
    for (int64_t k = 0; k < table->n_units; k++) {
        double events = table->unit_events[k];
        totals[k] = (fs_totals){
            events,
            fs_dot(table->n_intervals, table->exposure + k * table->n_intervals, solver->hazard),
            .shares = events, .squares = events};
    }
    for (int64_t b = 0; b < table->records->n_odds_terms; b++) {
        fs_odds_term term = table->records->odds_terms[b];
        fs_totals *unit = &totals[term.unit];
        double odds = table->odds[b] * solver->hazard[term.interval];
        double share = odds / (1 + odds);
        if (term.count < 0) {
            unit->exposure = odds;
            unit->trials = -term.count;
        } else {
            unit->events++;
            unit->shares += share;
            unit->squares += share * share;
        }
    }
}

static frailscan_status fit_null(frailscan_context *ctx, fs_arena *arena, const fs_records *records,
                                 const fs_lattice *published, fs_outcome *self)
{
    const fs_fitter *first = published->fitter;
    self->priors = fs_default_priors(first->problem.priors->fixed_rho);
    fs_frailty_problem problem = {first->problem.graph, &self->priors,
                                  .baseline_precision = BASELINE_PRECISION, .accuracy = ACCURACY};
    FS_TRY(fs_fitter_init(ctx, arena, problem, records, first->threads, &self->fitter));
    self->null = fs_lattice_new(&self->fitter, FINENESS);
    FS_CHECK_ARENA(ctx, arena);
    return fs_frailty_refit_null(ctx, &self->null, published);
}

frailscan_status fs_outcome_fit(frailscan_context *ctx, fs_arena *arena, const fs_records *records,
                                const fs_lattice *published, fs_outcome *self)
{
    FS_TRY(fit_null(ctx, arena, records, published, self));
    fs_fitter *fitter = &self->fitter;
    const fs_node *best = &self->null.nodes[self->null.best];
    self->observed = FS_NEW(arena, fs_totals, records->n_units);
    self->typical_weights = FS_NEW(arena, double, records->n_units);
    double *latent = FS_COPY(arena, double, fs_latent_size(&fitter->problem), best->mode);
    FS_CHECK_ARENA(ctx, arena);
    FS_TRY(fs_laplace_revisit(ctx, fitter->solvers, best->hyper, NULL, latent));
    FS_TRY(fs_coefficients_fit(ctx, &fitter->coefficients, best->hyper, latent));
    add_up(fitter->solvers, self->observed);
    return find_fixed_effects(ctx, arena, fitter, &self->fixed);
}
