#include "fit/frailty/coefficients.h"

#include <math.h>
#include <string.h>

#include "numeric/dense.h"

enum { BLOCK_ROWS = 64 };

fs_coefficients fs_coefficients_new(fs_arena *arena, fs_frailty_problem *problem,
                                    fs_laplace *laplace)
{
    const fs_records *records = problem->table.records;
    int64_t p = records->covariates->count;
    double *means = FS_NEW(arena, double, p > 0 ? records->n : 0);
    return (fs_coefficients){
        .problem = problem,
        .laplace = laplace,
        .beta = FS_NEW(arena, double, p),
        .joint = FS_NEW(arena, double, fs_latent_size(problem) + p),
        .cumulative = fs_cumulative_new(arena, records),
        .means = means,
        .weights = p > 0 && records->n_odds_terms > 0 ? FS_NEW(arena, double, records->n) : means,
        .scaled = FS_NEW(arena, double, (BLOCK_ROWS * p)),
        .sums = FS_NEW(arena, double, ((2 * (int64_t)records->n_intervals + p) * p))};
}

static const fs_records *records_of(const fs_coefficients *self)
{
    return self->problem->table.records;
}

static int32_t first_coefficient(const fs_coefficients *self)
{
    return fs_latent_size(self->problem) - 1;
}

/* Record i's hazard over the baseline's. */
static double relative_hazard(const fs_coefficients *self, int64_t i)
{
    return self->problem->table.risk[i] * self->laplace->frailty[records_of(self)->unit[i]];
}

static void add_multiple(int64_t n, double multiple, const double *restrict x, double *restrict y)
{
    for (int64_t a = 0; a < n; a++) {
        y[a] += multiple * x[a];
    }
}

static void add_scores(fs_coefficients *self, double *score)
{
    const fs_records *records = records_of(self);
    int64_t p = records->covariates->count;
    fs_cumulative_fill(self->cumulative, records, self->laplace->hazard);
    for (int64_t i = 0; i < records->n; i++) {
        self->means[i] = relative_hazard(self, i) * fs_cumulative_of(self->cumulative, records, i);
        add_multiple(p, records->events[i] - self->means[i], records->covariates->z + i * p, score);
    }
    for (int64_t b = 0; b < records->n_odds_terms; b++) {
        add_multiple(p, records->odds_terms[b].count * self->laplace->term_shares[b],
                     records->covariates->z + records->odds_terms[b].record * p, score);
    }
}

static double evaluate(void *data, const double *joint, double *gradient)
{
    fs_coefficients *self = data;
    const double *beta = joint + first_coefficient(self);
    double *score = gradient + first_coefficient(self);
    fs_hazard_table_fill(&self->problem->table, beta);
    double value =
        fs_laplace_evaluate(self->laplace, joint, gradient) + self->problem->table.log_event_risk;
    for (int32_t a = 0; a < records_of(self)->covariates->count; a++) {
        score[a] = -beta[a] / self->problem->priors->coefficient_variance;
        value += 0.5 * score[a] * beta[a];
    }
    add_scores(self, score);
    return value;
}

static void find_weights(fs_coefficients *self)
{
    const fs_records *records = records_of(self);
    if (records->n_odds_terms > 0) {
        memcpy(self->weights, self->means, (size_t)records->n * sizeof *self->weights);
    }
    for (int64_t b = 0; b < records->n_odds_terms; b++) {
        self->weights[records->odds_terms[b].record] += fs_laplace_term_weight(self->laplace, b);
    }
}

/* The Hessian's terms between beta and the frailties, and between beta and the baseline. */
static void fill_cross_terms(fs_coefficients *self)
{
    const fs_records *records = records_of(self);
    fs_bordered *hessian = &self->laplace->hessian;
    int64_t p = records->covariates->count;
    int64_t n_intervals = records->n_intervals;
    memset(self->sums, 0, (size_t)(2 * n_intervals * p) * sizeof *self->sums);
    fs_exposure_sums by_interval = {
        p, self->sums, records->competing != NULL ? self->sums + n_intervals * p : NULL};
    for (int64_t i = 0; i < records->n; i++) {
        const double *z = records->covariates->z + i * p;
        double *unit_row = hessian->coupling + (int64_t)records->unit[i] * hessian->width;
        add_multiple(p, self->weights[i], z, unit_row + hessian->width - p);
        fs_exposure_add(by_interval, records, i, relative_hazard(self, i), z);
    }
    fs_exposure_finish(by_interval, records);
    for (int64_t cell = 0; cell < n_intervals * p; cell++) {
        self->sums[cell] *= self->laplace->hazard[cell / p];
    }
    for (int64_t b = 0; b < records->n_odds_terms; b++) {
        add_multiple(p, fs_laplace_term_weight(self->laplace, b),
                     records->covariates->z + records->odds_terms[b].record * p,
                     self->sums + records->odds_terms[b].interval * p);
    }
    for (int64_t cell = 0; cell < n_intervals * p; cell++) {
        hessian->corner[(n_intervals + cell % p) * hessian->border + cell / p] = self->sums[cell];
    }
}

/* Adds zz' times the weight of each record whose weight has this `sign`. */
static void add_own_terms(fs_coefficients *self, double sign, double *information)
{
    const fs_records *records = records_of(self);
    int64_t p = records->covariates->count;
    int64_t rows = 0;
    for (int64_t i = 0; i < records->n; i++) {
        if (sign * self->weights[i] > 0) {
            double root = sqrt(sign * self->weights[i]);
            for (int64_t a = 0; a < p; a++) {
                self->scaled[rows * p + a] = root * records->covariates->z[i * p + a];
            }
            rows++;
        }
        if (rows == BLOCK_ROWS || i == records->n - 1) {
            fs_dense_add_gram((int32_t)p, rows, self->scaled, sign, information);
            rows = 0;
        }
    }
}

static void fill_own_terms(fs_coefficients *self)
{
    fs_bordered *hessian = &self->laplace->hessian;
    int64_t p = records_of(self)->covariates->count;
    double *information = memset(self->sums, 0, (size_t)(p * p) * sizeof *information);
    add_own_terms(self, 1, information);
    if (records_of(self)->n_odds_terms > 0) {
        add_own_terms(self, -1, information);
    }
    for (int64_t a = 0, first = self->problem->table.n_intervals; a < p; a++) {
        double *row = hessian->corner + (first + a) * hessian->border + first;
        memcpy(row, information + a * p, (size_t)(a + 1) * sizeof *row);
        row[a] += 1 / self->problem->priors->coefficient_variance;
    }
}

static void fill_hessian(void *data)
{
    fs_coefficients *self = data;
    fs_laplace_fill_hessian(self->laplace);
    find_weights(self);
    fill_cross_terms(self);
    fill_own_terms(self);
}

static frailscan_status factorize(frailscan_context *ctx, void *data)
{
    fs_coefficients *self = data;
    return fs_laplace_factorize(ctx, self->laplace, fill_hessian, self);
}

frailscan_status fs_coefficients_fit(frailscan_context *ctx, fs_coefficients *self, fs_hyper hyper,
                                     double *latent)
{
    int32_t p = records_of(self)->covariates->count;
    if (p == 0) {
        return FRAILSCAN_OK;
    }
    size_t first = (size_t)first_coefficient(self);
    fs_laplace *laplace = self->laplace;
    fs_laplace_choose(laplace, hyper, NULL, p);
    memcpy(self->joint, latent, first * sizeof *latent);
    memcpy(self->joint + first, self->beta, (size_t)p * sizeof *self->beta);
    /* No determinant is taken here, so the final factor need not be fresh. */
    fs_accuracy accuracy = {self->problem->accuracy.step, 100 * self->problem->accuracy.drift};
    double value = 0;
    FS_TRY(fs_bordered_maximize(ctx, &laplace->hessian, (fs_concave){evaluate, factorize, self},
                                accuracy, self->joint, &value));
    memcpy(latent, self->joint, first * sizeof *latent);
    memcpy(self->beta, self->joint + first, (size_t)p * sizeof *self->beta);
    return FRAILSCAN_OK;
}

void fs_coefficients_information(fs_coefficients *self, double *own, double *by_unit)
{
    const fs_bordered *hessian = &self->laplace->hessian;
    int64_t p = records_of(self)->covariates->count;
    int64_t first = self->problem->table.n_intervals;
    if (p > 0) {
        self->laplace->damping = 1;
        fill_hessian(self);
    }
    for (int64_t a = 0; a < p; a++) {
        for (int64_t b = 0; b <= a; b++) {
            own[a * p + b] = own[b * p + a] =
                hessian->corner[(first + a) * hessian->border + first + b];
        }
        for (int64_t k = 0; k < self->problem->table.n_units; k++) {
            by_unit[k * p + a] = hessian->coupling[(k + 1) * hessian->width - p + a];
        }
    }
}

void fs_coefficients_sds(const fs_coefficients *self, double *sds)
{
    const fs_bordered *hessian = &self->laplace->hessian;
    int32_t first = self->problem->table.n_intervals;
    for (int32_t a = 0; a < records_of(self)->covariates->count; a++) {
        double *column = memset(hessian->step, 0, (size_t)hessian->border * sizeof *column);
        column[first + a] = 1;
        fs_dense_solve(hessian->border, hessian->corner, column);
        sds[a] = sqrt(column[first + a]);
    }
}
