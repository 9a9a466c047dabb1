/* The frailty model at one value of its hyperparameters, by Laplace's approximation. */
#ifndef FS_FIT_FRAILTY_LAPLACE_H
#define FS_FIT_FRAILTY_LAPLACE_H

#include "fit/frailty/bordered.h"
#include "fit/frailty/model.h"
#include "fit/frailty/records.h"

/* The model, its data, and how closely it is to be fitted. */
typedef struct {
    const frailscan_graph *graph;
    const fs_frailty_priors *priors;
    fs_hazard_table table;
    double baseline_precision;
    fs_accuracy accuracy;
    /* The intervals that share a column of the Hessian, as if each unit's exposure had the map's
     * shape among them. The gradient stays exact, and so does the mode. */
    int32_t sharing;
} fs_frailty_problem;

/* One thread's solver. A latent vector holds X, then c, then alpha or the coefficients. */
typedef struct {
    const fs_frailty_problem *problem;
    fs_bordered hessian;
    fs_hyper hyper;
    const uint8_t *inside; /* by unit, or NULL for the null model */

    /* At the point that was evaluated last: */
    double *frailty, *hazard; /* exp(X + alpha * inside) and exp(c) */
    /* The score is events less means. A death that may be the population's is a share of an event.
     */
    double *unit_events, *interval_events;
    double *unit_means, *interval_means;
    double *term_shares;   /* odds * rate / (1 + odds * rate) */
    double log_odds_terms; /* their terms of the log likelihood */

    /* At the point that was factorised last: */
    double *unit_weights, *interval_weights; /* the likelihood's curvature */
    /* The share that is left out of the negative curvature of deaths that may be the population's:
     * 0 gives the exact Hessian, and 1 that of the EM algorithm, which is positive definite. */
    double damping;
} fs_laplace;

frailscan_status fs_laplace_init(frailscan_context *ctx, fs_arena *arena,
                                 const fs_frailty_problem *problem, int32_t n_covariates,
                                 fs_laplace *self);

/* With room for alpha. */
static inline int32_t fs_latent_size(const fs_frailty_problem *problem)
{
    return problem->table.n_units + problem->table.n_intervals + 1;
}

/* Frailties of 0 and the crude rates. */
void fs_laplace_start(const fs_frailty_problem *problem, double *latent);

/* Moves `latent` to the mode. `log_marginal` is the log likelihood with the latent vector
 * integrated out, but for a constant and for half the log-determinant of the CAR's precision. */
frailscan_status fs_laplace_fit(frailscan_context *ctx, fs_laplace *self, fs_hyper hyper,
                                const uint8_t *inside, double *latent, double *log_marginal);

/* Evaluates and factorises at a mode found earlier. */
frailscan_status fs_laplace_revisit(frailscan_context *ctx, fs_laplace *self, fs_hyper hyper,
                                    const uint8_t *inside, const double *latent);

/* The fitted events in all, at the point that was evaluated last. */
double fs_laplace_total(const fs_laplace *self);

/* The parts of a fit, for one with more in its border. The first gives the log posterior and its
 * gradient. The second makes room for `extra` columns past the baseline's, and the third fills the
 * Hessian, with zeros in those. */
double fs_laplace_evaluate(fs_laplace *self, const double *latent, double *gradient);
void fs_laplace_choose(fs_laplace *self, fs_hyper hyper, const uint8_t *inside, int32_t extra);
void fs_laplace_fill_hessian(fs_laplace *self);

/* Has `fill(data)` fill the Hessian, and factorises it, with the least damping that makes it
 * positive definite (Levenberg 1944). */
frailscan_status fs_laplace_factorize(frailscan_context *ctx, fs_laplace *self,
                                      void (*fill)(void *data), void *data);

/* What an odds term adds to the Hessian that is being filled. */
static inline double fs_laplace_term_weight(const fs_laplace *self, int64_t b)
{
    double count = self->problem->table.records->odds_terms[b].count;
    double share = self->term_shares[b];
    return -count * share * (1 - share) * (count < 0 ? 1 : 1 - self->damping);
}

#endif
