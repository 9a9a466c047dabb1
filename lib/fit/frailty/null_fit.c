#include "fit/frailty/null_fit.h"

#include <math.h>
#include <string.h>

#include "numeric/optimize.h"

static const double LOWEST_LOG_PRECISION = -8;
static const double HIGHEST_LOG_PRECISION = 16;
static const double LOG_PRECISION_TOLERANCE = 0.05;

typedef struct {
    frailscan_context *ctx;
    fs_fitter *fitter;
    fs_hyper hyper;
    double *latent;
} baseline_search;

static frailscan_status baseline_density(void *data, double log_precision, double *value)
{
    baseline_search *self = data;
    fs_frailty_problem *problem = &self->fitter->problem;
    problem->baseline_precision = exp(log_precision);
    FS_TRY(
        fs_laplace_fit(self->ctx, self->fitter->solvers, self->hyper, NULL, self->latent, value));
    *value += problem->priors->baseline.shape * log_precision -
              problem->priors->baseline.rate * problem->baseline_precision;
    return FRAILSCAN_OK;
}

static frailscan_status fit_baseline_precision(baseline_search search)
{
    fs_frailty_problem *problem = &search.fitter->problem;
    if (problem->table.records->per_stratum > 1) {
        double best = 0;
        FS_TRY(fs_maximize(baseline_density, &search, LOWEST_LOG_PRECISION, HIGHEST_LOG_PRECISION,
                           LOG_PRECISION_TOLERANCE, &best, NULL));
        problem->baseline_precision = exp(best);
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_frailty_fit_null(frailscan_context *ctx, fs_lattice *lattice, double *sds)
{
    fs_fitter *fitter = lattice->fitter;
    fs_frailty_problem *problem = &fitter->problem;
    fs_coefficients *coefficients = &fitter->coefficients;
    double *latent = FS_NEW(fitter->arena, double, fs_latent_size(problem));
    FS_CHECK_ARENA(ctx, fitter->arena);
    fs_hazard_table_fill(&problem->table, coefficients->beta);
    fs_laplace_start(problem, latent);

    /* The three blocks depend on each other only weakly, so one turn after a rough start will do.
     */
    problem->baseline_precision = problem->table.records->per_stratum;
    FS_TRY(fs_coefficients_fit(ctx, coefficients, (fs_hyper){.rho = 0, .precision = 10}, latent));
    FS_TRY(fs_lattice_center(ctx, lattice, NULL, fs_grid_default(), latent));
    const fs_node *best = &lattice->nodes[lattice->best];
    memcpy(latent, best->mode, (size_t)fs_latent_size(problem) * sizeof *latent);
    FS_TRY(fit_baseline_precision((baseline_search){ctx, fitter, best->hyper, latent}));
    FS_TRY(fs_coefficients_fit(ctx, coefficients, best->hyper, latent));
    fs_coefficients_sds(coefficients, sds);
    return fs_lattice_integrate(ctx, lattice, NULL, lattice->grid, latent);
}

frailscan_status fs_frailty_refit_null(frailscan_context *ctx, fs_lattice *lattice,
                                       const fs_lattice *like)
{
    fs_fitter *fitter = lattice->fitter;
    fs_hazard_table *table = &fitter->problem.table;
    double *latent = FS_NEW(fitter->arena, double, fs_latent_size(&fitter->problem));
    FS_CHECK_ARENA(ctx, fitter->arena);
    const fs_node *best = &like->nodes[like->best];
    double *beta = memcpy(fitter->coefficients.beta, like->fitter->coefficients.beta,
                          (size_t)table->records->covariates->count * sizeof *beta);
    fs_hazard_table_fill(table, beta);
    fs_laplace_start(&fitter->problem, latent);
    memcpy(latent, best->mode, (size_t)table->n_units * sizeof *latent);
    FS_TRY(fs_coefficients_fit(ctx, &fitter->coefficients, best->hyper, latent));
    fs_grid grid = like->grid;
    for (int32_t axis = 0; axis < FS_AXES; axis++) {
        grid.step[axis] *= lattice->fineness.spacing / like->fineness.spacing;
    }
    return fs_lattice_integrate(ctx, lattice, NULL, grid, latent);
}
