#include "fit/frailty/laplace.h"

#include <math.h>
#include <string.h>

#include "numeric/dense.h"

static int32_t deal_columns(const fs_frailty_problem *problem, int32_t *columns)
{
    const fs_hazard_table *table = &problem->table;
    int32_t count = 0;
    for (int32_t j = 0; j < table->n_intervals; j++) {
        count += j % table->records->per_stratum % problem->sharing == 0;
        if (columns != NULL) {
            columns[j] = count - 1;
        }
    }
    return count;
}

frailscan_status fs_laplace_init(frailscan_context *ctx, fs_arena *arena,
                                 const fs_frailty_problem *problem, int32_t n_covariates,
                                 fs_laplace *self)
{
    const fs_hazard_table *table = &problem->table;
    *self = (fs_laplace){.problem = problem,
                         .frailty = FS_NEW(arena, double, table->n_units),
                         .hazard = FS_NEW(arena, double, table->n_intervals),
                         .unit_events = FS_NEW(arena, double, table->n_units),
                         .interval_events = FS_NEW(arena, double, table->n_intervals),
                         .unit_means = FS_NEW(arena, double, table->n_units),
                         .interval_means = FS_NEW(arena, double, table->n_intervals),
                         .term_shares = FS_NEW(arena, double, table->records->n_odds_terms),
                         .unit_weights = FS_NEW(arena, double, table->n_units),
                         .interval_weights = FS_NEW(arena, double, table->n_intervals)};
    int32_t extra = n_covariates > 1 ? n_covariates : 1;
    FS_TRY(fs_bordered_init(ctx, arena, problem->graph, table->n_intervals + extra,
                            deal_columns(problem, NULL) + extra, &self->hessian));
    deal_columns(problem, self->hessian.columns);
    return FRAILSCAN_OK;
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

static void fit_exposures(fs_laplace *self, const double *latent)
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

/* Deaths are many, so one logarithm serves a product of them. */
static void fit_odds_terms(fs_laplace *self)
{
    const fs_hazard_table *table = &self->problem->table;
    double sum = 0;
    double product = 1;
    for (int64_t b = 0; b < table->records->n_odds_terms; b++) {
        fs_odds_term term = table->records->odds_terms[b];
        double odds = table->odds[b] * self->frailty[term.unit] * self->hazard[term.interval];
        double share = self->term_shares[b] = odds / (1 + odds);
        if (term.count > 0) {
            self->unit_events[term.unit] += share;
            self->interval_events[term.interval] += share;
            product *= 1 + odds;
        } else {
            self->unit_means[term.unit] -= term.count * share;
            self->interval_means[term.interval] -= term.count * share;
            sum += term.count * (log1p(odds) - share); /* the means hold the rest */
        }
        if (product > 1e150) {
            sum += log(product);
            product = 1;
        }
    }
    self->log_odds_terms = sum + log(product);
}

static void fit_events(fs_laplace *self, const double *latent)
{
    const fs_hazard_table *table = &self->problem->table;
    memcpy(self->unit_events, table->unit_events, (size_t)table->n_units * sizeof(double));
    memcpy(self->interval_events, table->interval_events,
           (size_t)table->n_intervals * sizeof(double));
    fit_exposures(self, latent);
    fit_odds_terms(self);
}

static double unit_terms(const fs_laplace *self, const double *x, double *gradient)
{
    const fs_hazard_table *table = &self->problem->table;
    double value = -0.5 * fs_leroux_multiply(self->problem->graph, self->hyper.rho,
                                             self->hyper.precision, x, gradient);
    for (int32_t k = 0; k < table->n_units; k++) {
        value += table->unit_events[k] * x[k] - self->unit_means[k];
        gradient[k] = self->unit_events[k] - self->unit_means[k] - gradient[k];
    }
    return value;
}

static double baseline_terms(const fs_laplace *self, const double *c, double *gradient)
{
    const fs_hazard_table *table = &self->problem->table;
    double value = 0;
    for (int32_t j = 0; j < table->n_intervals; j++) {
        value += table->interval_events[j] * c[j];
        gradient[j] = self->interval_events[j] - self->interval_means[j];
    }
    for (int32_t j = 0; j < table->n_intervals; j++) {
        bool is_first = j % table->records->per_stratum == 0;
        double step = is_first ? c[j] : c[j] - c[j - 1];
        double pull =
            step * (is_first ? table->records->level_precision : self->problem->baseline_precision);
        value -= 0.5 * pull * step;
        gradient[j] -= pull;
        if (!is_first) {
            gradient[j - 1] += pull;
        }
    }
    return value;
}

static double window_terms(const fs_laplace *self, double alpha, double *gradient)
{
    const fs_hazard_table *table = &self->problem->table;
    double pull = alpha / self->problem->priors->effect_variance;
    double events = 0;
    double fitted = 0;
    double mean = 0;
    for (int32_t k = 0; k < table->n_units; k++) {
        events += self->inside[k] * table->unit_events[k];
        fitted += self->inside[k] * self->unit_events[k];
        mean += self->inside[k] * self->unit_means[k];
    }
    *gradient = fitted - mean - pull;
    return (events - 0.5 * pull) * alpha;
}

double fs_laplace_evaluate(fs_laplace *self, const double *latent, double *gradient)
{
    const fs_hazard_table *table = &self->problem->table;
    int32_t alpha = table->n_units + table->n_intervals;
    fit_events(self, latent);
    return self->log_odds_terms + unit_terms(self, latent, gradient) +
           baseline_terms(self, latent + table->n_units, gradient + table->n_units) +
           (self->inside != NULL ? window_terms(self, latent[alpha], gradient + alpha) : 0);
}

/* Each cell's curvature, by unit and column, and their sums by unit and by interval. */
static void fill_coupling(fs_laplace *self)
{
    const fs_hazard_table *table = &self->problem->table;
    const fs_bordered *hessian = &self->hessian;
    int64_t n_intervals = table->n_intervals;
    memset(hessian->coupling, 0, (size_t)table->n_units * (size_t)hessian->width * sizeof(double));
    for (int64_t k = 0; k < table->n_units; k++) {
        const double *exposure = table->exposure + k * n_intervals;
        for (int64_t j = 0, column = 0; j < n_intervals; column++) {
            double sum = 0;
            for (; j < n_intervals && hessian->columns[j] == column; j++) {
                sum += self->frailty[k] * exposure[j] * self->hazard[j];
            }
            hessian->coupling[k * hessian->width + column] = sum;
        }
    }
    memcpy(self->unit_weights, self->unit_means, (size_t)table->n_units * sizeof(double));
    memcpy(self->interval_weights, self->interval_means, (size_t)n_intervals * sizeof(double));
    for (int64_t b = 0; b < table->records->n_odds_terms; b++) {
        fs_odds_term term = table->records->odds_terms[b];
        double weight = fs_laplace_term_weight(self, b);
        double in_means = term.count < 0 ? -term.count * self->term_shares[b] : 0;
        hessian->coupling[(int64_t)term.unit * hessian->width + hessian->columns[term.interval]] +=
            weight;
        self->unit_weights[term.unit] += weight - in_means;
        self->interval_weights[term.interval] += weight - in_means;
    }
}

/* Intervals that share a column take parts of it that keep their own sums exact. */
static void fill_shares(fs_laplace *self)
{
    const fs_bordered *hessian = &self->hessian;
    int32_t n_intervals = self->problem->table.n_intervals;
    for (int32_t first = 0, end = 0; first < n_intervals; first = end) {
        double sum = 0;
        for (; end < n_intervals && hessian->columns[end] == hessian->columns[first]; end++) {
            sum += self->interval_weights[end];
        }
        for (int32_t j = first; j < end; j++) {
            hessian->shares[j] = sum != 0 ? self->interval_weights[j] / sum : 1.0 / (end - first);
        }
    }
}

static void fill_corner(fs_laplace *self)
{
    const fs_records *records = self->problem->table.records;
    int64_t border = self->hessian.border;
    double *corner = memset(self->hessian.corner, 0, (size_t)(border * border) * sizeof *corner);
    double tau = self->problem->baseline_precision;
    for (int64_t j = 0; j < records->n_intervals; j++) {
        int64_t place = j % records->per_stratum;
        corner[j * border + j] =
            self->interval_weights[j] + tau * ((place > 0) + (place + 1 < records->per_stratum));
        if (place > 0) {
            corner[j * border + j - 1] = -tau;
        } else {
            corner[j * border + j] += records->level_precision;
        }
    }
}

static void fill_window_border(fs_laplace *self)
{
    const fs_bordered *hessian = &self->hessian;
    int64_t alpha = hessian->border - 1;
    int64_t width = hessian->width;
    double *sums = memset(hessian->narrow, 0, (size_t)width * sizeof *sums);
    for (int64_t k = 0; k < hessian->graph->n_units; k++) {
        double *row = hessian->coupling + k * width;
        row[width - 1] = self->inside[k] * self->unit_weights[k];
        for (int64_t column = 0; column < width && self->inside[k]; column++) {
            sums[column] += row[column];
        }
    }
    double *alpha_row = hessian->corner + alpha * hessian->border;
    for (int64_t j = 0; j <= alpha; j++) {
        alpha_row[j] = hessian->shares[j] * sums[hessian->columns[j]];
    }
    alpha_row[alpha] += 1 / self->problem->priors->effect_variance;
}

void fs_laplace_fill_hessian(fs_laplace *self)
{
    fill_coupling(self);
    fill_shares(self);
    fill_corner(self);
    if (self->inside != NULL) {
        fill_window_border(self);
    }
}

frailscan_status fs_laplace_factorize(frailscan_context *ctx, fs_laplace *self,
                                      void (*fill)(void *data), void *data)
{
    /* With a small excess, the information is a small share of the EM algorithm's, whose steps
     * are then too short by as much. So the damping starts small. */
    static const double DAMPINGS[] = {0, 1.0 / 256, 1.0 / 64, 1.0 / 16, 1.0 / 4, 1};
    frailscan_status status = FRAILSCAN_NO_CONVERGENCE;
    int32_t tries =
        self->problem->table.records->n_odds_terms > 0 ? sizeof DAMPINGS / sizeof *DAMPINGS : 1;
    for (int32_t i = 0; i < tries && status == FRAILSCAN_NO_CONVERGENCE; i++) {
        fs_clear_error(ctx);
        self->damping = DAMPINGS[i];
        fill(data);
        status = fs_bordered_factorize(ctx, &self->hessian, self->hyper.rho, self->hyper.precision,
                                       self->unit_weights);
    }
    return status;
}

static double evaluate(void *data, const double *latent, double *gradient)
{
    return fs_laplace_evaluate(data, latent, gradient);
}

static void fill_hessian(void *data)
{
    fs_laplace_fill_hessian(data);
}

static frailscan_status factorize(frailscan_context *ctx, void *data)
{
    return fs_laplace_factorize(ctx, data, fill_hessian, data);
}

void fs_laplace_choose(fs_laplace *self, fs_hyper hyper, const uint8_t *inside, int32_t extra)
{
    fs_bordered *hessian = &self->hessian;
    self->hyper = hyper;
    self->inside = inside;
    hessian->border = self->problem->table.n_intervals;
    hessian->width = hessian->columns[hessian->border - 1] + 1;
    for (int32_t i = 0; i < extra; i++) {
        hessian->shares[hessian->border] = 1;
        hessian->columns[hessian->border++] = hessian->width++;
    }
}

frailscan_status fs_laplace_fit(frailscan_context *ctx, fs_laplace *self, fs_hyper hyper,
                                const uint8_t *inside, double *latent, double *log_marginal)
{
    const fs_frailty_problem *problem = self->problem;
    fs_laplace_choose(self, hyper, inside, inside != NULL);
    double value = 0;
    FS_TRY(fs_bordered_maximize(ctx, &self->hessian, (fs_concave){evaluate, factorize, self},
                                problem->accuracy, latent, &value));
    int32_t n_strata = problem->table.n_intervals / problem->table.records->per_stratum;
    double prior_scales =
        (problem->table.n_intervals - n_strata) * log(problem->baseline_precision) -
        (inside != NULL ? log(problem->priors->effect_variance) : 0);
    *log_marginal = value + (prior_scales - fs_bordered_log_determinant(&self->hessian)) / 2;
    return FRAILSCAN_OK;
}

frailscan_status fs_laplace_revisit(frailscan_context *ctx, fs_laplace *self, fs_hyper hyper,
                                    const uint8_t *inside, const double *latent)
{
    fs_laplace_choose(self, hyper, inside, inside != NULL);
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
