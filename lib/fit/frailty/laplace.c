#include "fit/frailty/laplace.h"

#include <math.h>
#include <string.h>

#include "numeric/dense.h"

frailscan_status fs_laplace_init(frailscan_context *ctx, fs_arena *arena,
                                 const fs_frailty_problem *problem, int32_t n_covariates,
                                 fs_laplace *self)
{
    const fs_hazard_table *table = &problem->table;
    *self = (fs_laplace){.problem = problem,
                         .frailty = FS_NEW(arena, double, table->n_units),
                         .hazard = FS_NEW(arena, double, table->n_intervals),
                         .unit_means = FS_NEW(arena, double, table->n_units),
                         .interval_means = FS_NEW(arena, double, table->n_intervals)};
    int32_t most_border = table->n_intervals + (n_covariates > 1 ? n_covariates : 1);
    return fs_bordered_init(ctx, arena, problem->graph, most_border, &self->hessian);
}

void fs_laplace_start(const fs_frailty_problem *problem, double *latent)
{
    const fs_hazard_table *table = &problem->table;
    double *baseline = latent + table->n_units;
    memset(latent, 0, (size_t)fs_latent_size(problem) * sizeof *latent);
    fs_hazard_table_rates(table, baseline);
    /* An interval with no events borrows the rate of the last that has some, or else the first. */
    int32_t first = 0;
    while (first < table->n_intervals - 1 && baseline[first] == 0) {
        first++;
    }
    double rate = baseline[first];
    for (int32_t j = 0; j < table->n_intervals; j++) {
        rate = baseline[j] > 0 ? baseline[j] : rate;
        baseline[j] = log(rate);
    }
}

static void fit_events(fs_laplace *self, const double *latent)
{
    const fs_hazard_table *table = &self->problem->table;
    int32_t n_units = table->n_units;
    int32_t n_intervals = table->n_intervals;
    for (int32_t k = 0; k < n_units; k++) {
        bool is_inside = self->inside != NULL && self->inside[k];
        self->frailty[k] = exp(latent[k] + (is_inside ? latent[n_units + n_intervals] : 0));
        self->unit_means[k] = 0;
    }
    for (int32_t j = 0; j < n_intervals; j++) {
        self->hazard[j] = exp(latent[n_units + j]);
        self->interval_means[j] = 0;
    }
    fs_dense_apply(n_intervals, n_units, table->exposure, 1, self->hazard, self->unit_means);
    fs_dense_apply_transposed(n_intervals, n_units, table->exposure, 1, self->frailty,
                              self->interval_means);
    for (int32_t k = 0; k < n_units; k++) {
        self->unit_means[k] *= self->frailty[k];
    }
    for (int32_t j = 0; j < n_intervals; j++) {
        self->interval_means[j] *= self->hazard[j];
    }
}

static double unit_terms(const fs_laplace *self, const double *x, double *gradient)
{
    const fs_hazard_table *table = &self->problem->table;
    double value = -0.5 * fs_leroux_multiply(self->problem->graph, self->hyper.rho,
                                             self->hyper.precision, x, gradient);
    for (int32_t k = 0; k < table->n_units; k++) {
        value += table->unit_events[k] * x[k] - self->unit_means[k];
        gradient[k] = table->unit_events[k] - self->unit_means[k] - gradient[k];
    }
    return value;
}

static double baseline_terms(const fs_laplace *self, const double *c, double *gradient)
{
    const fs_hazard_table *table = &self->problem->table;
    double value = 0;
    for (int32_t j = 0; j < table->n_intervals; j++) {
        value += table->interval_events[j] * c[j];
        gradient[j] = table->interval_events[j] - self->interval_means[j];
    }
    for (int32_t j = 1; j < table->n_intervals; j++) {
        double pull = self->problem->baseline_precision * (c[j] - c[j - 1]);
        value -= 0.5 * pull * (c[j] - c[j - 1]);
        gradient[j] -= pull;
        gradient[j - 1] += pull;
    }
    return value;
}

static double window_terms(const fs_laplace *self, double alpha, double *gradient)
{
    const fs_hazard_table *table = &self->problem->table;
    double pull = alpha / self->problem->priors->effect_variance;
    double events = 0;
    double mean = 0;
    for (int32_t k = 0; k < table->n_units; k++) {
        events += self->inside[k] * table->unit_events[k];
        mean += self->inside[k] * self->unit_means[k];
    }
    *gradient = events - mean - pull;
    return (events - 0.5 * pull) * alpha;
}

double fs_laplace_evaluate(fs_laplace *self, const double *latent, double *gradient)
{
    const fs_hazard_table *table = &self->problem->table;
    int32_t alpha = table->n_units + table->n_intervals;
    fit_events(self, latent);
    return unit_terms(self, latent, gradient) +
           baseline_terms(self, latent + table->n_units, gradient + table->n_units) +
           (self->inside != NULL ? window_terms(self, latent[alpha], gradient + alpha) : 0);
}

static void fill_window_border(fs_laplace *self)
{
    const fs_hazard_table *table = &self->problem->table;
    int64_t alpha = table->n_intervals;
    double *alpha_row = self->hessian.corner + alpha * self->hessian.border;
    alpha_row[alpha] = 1 / self->problem->priors->effect_variance;
    for (int64_t k = 0; k < table->n_units; k++) {
        double *row = self->hessian.coupling + k * self->hessian.border;
        row[alpha] = self->inside[k] * self->unit_means[k];
        for (int64_t j = 0; j <= alpha && self->inside[k]; j++) {
            alpha_row[j] += row[j];
        }
    }
}

void fs_laplace_fill_border(fs_laplace *self)
{
    const fs_hazard_table *table = &self->problem->table;
    int64_t border = self->hessian.border;
    int64_t n_intervals = table->n_intervals;
    for (int64_t k = 0; k < table->n_units; k++) {
        double *restrict row = self->hessian.coupling + k * border;
        for (int64_t j = 0; j < n_intervals; j++) {
            row[j] = self->frailty[k] * table->exposure[k * n_intervals + j] * self->hazard[j];
        }
        for (int64_t j = n_intervals; j < border; j++) {
            row[j] = 0;
        }
    }
    double *corner = memset(self->hessian.corner, 0, (size_t)(border * border) * sizeof *corner);
    double tau = self->problem->baseline_precision;
    for (int64_t j = 0; j < n_intervals; j++) {
        corner[j * border + j] = self->interval_means[j] + tau * ((j > 0) + (j + 1 < n_intervals));
        if (j > 0) {
            corner[j * border + j - 1] = -tau;
        }
    }
    if (self->inside != NULL) {
        fill_window_border(self);
    }
}

static double evaluate(void *data, const double *latent, double *gradient)
{
    return fs_laplace_evaluate(data, latent, gradient);
}

static frailscan_status factorize(frailscan_context *ctx, void *data)
{
    fs_laplace *self = data;
    fs_laplace_fill_border(self);
    return fs_bordered_factorize(ctx, &self->hessian, self->hyper.rho, self->hyper.precision,
                                 self->unit_means);
}

static void choose_model(fs_laplace *self, fs_hyper hyper, const uint8_t *inside)
{
    self->hyper = hyper;
    self->inside = inside;
    self->hessian.border = self->problem->table.n_intervals + (inside != NULL);
}

frailscan_status fs_laplace_fit(frailscan_context *ctx, fs_laplace *self, fs_hyper hyper,
                                const uint8_t *inside, double *latent, double *log_marginal)
{
    const fs_frailty_problem *problem = self->problem;
    choose_model(self, hyper, inside);
    double value = 0;
    FS_TRY(fs_bordered_maximize(ctx, &self->hessian, (fs_concave){evaluate, factorize, self},
                                problem->accuracy, latent, &value));
    double prior_scales = (problem->table.n_intervals - 1) * log(problem->baseline_precision) -
                          (inside != NULL ? log(problem->priors->effect_variance) : 0);
    *log_marginal = value + (prior_scales - fs_bordered_log_determinant(&self->hessian)) / 2;
    return FRAILSCAN_OK;
}

frailscan_status fs_laplace_revisit(frailscan_context *ctx, fs_laplace *self, fs_hyper hyper,
                                    const uint8_t *inside, const double *latent)
{
    choose_model(self, hyper, inside);
    fit_events(self, latent);
    return factorize(ctx, self);
}

double fs_laplace_total(const fs_laplace *self)
{
    double total = 0;
    for (int32_t j = 0; j < self->problem->table.n_intervals; j++) {
        total += self->interval_means[j];
    }
    return total;
}
