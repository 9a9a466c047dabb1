#include "support/areal.h"

#include <stdlib.h>

#include "numeric/discrete.h"
#include "space/weights.h"
#include "support/matrix.h"

static double inverse_link(family family, double predictor)
{
    if (family == GAUSSIAN) {
        return predictor;
    }
    return family == POISSON ? exp(predictor) : 1 / (1 + exp(-predictor));
}

static double *simulated_covariate(const frailscan_graph *graph, bool is_trend, fs_stream *stream)
{
    double width = 0;
    for (int k = 0; k < graph->n_units; k++) {
        width = fmax(width, graph->x[k]);
    }
    double *values = NEW(double, graph->n_units);
    for (int k = 0; k < graph->n_units; k++) {
        values[k] = is_trend ? 3 * graph->x[k] / width - 1.5 : fs_random_normal(stream);
    }
    return values;
}

areal_table simulated_table(const frailscan_graph *graph, family family, int n_covariates,
                            double slope, double population, double risk, uint64_t seed)
{
    int n = graph->n_units;
    fs_stream stream = test_stream(seed);
    areal_table table = {family, n, n_covariates, .outcome = NEW(double, n),
                         .population = family == GAUSSIAN ? NULL : NEW(double, n)};
    for (int j = 0; j < n_covariates; j++) {
        table.covariates[j] = simulated_covariate(graph, j == 0, &stream);
    }
    for (int k = 0; k < n; k++) {
        double effect = 0;
        for (int j = 0; j < n_covariates; j++) {
            effect += slope * table.covariates[j][k];
        }
        if (family == GAUSSIAN) {
            table.outcome[k] = 10 + effect + fs_random_normal(&stream);
            continue;
        }
        double size = table.population[k] = ceil(2 * population * fs_random_uniform(&stream));
        double chance = inverse_link(family, log(risk) + effect);
        double trials = family == POISSON ? 1e12 : size; /* as good as Poisson */
        table.outcome[k] = fs_draw_binomial(&stream, trials, chance * (size / trials));
    }
    return table;
}

frailscan_areal *areal_of(const areal_table *table)
{
    frailscan_areal *areal = NULL;
    OK(frailscan_areal_new(ctx, table->n, table->outcome, table->population, &areal));
    for (int j = 0; j < table->n_covariates; j++) {
        char name[] = {(char)('a' + j), '\0'};
        OK(frailscan_areal_add_covariate(ctx, areal, name, table->n, table->covariates[j]));
    }
    return KEEP(areal, areal);
}

frailscan_model *model_of(family family, const frailscan_areal *areal)
{
    frailscan_model *model = NULL;
    OK((family == GAUSSIAN  ? frailscan_gaussian_new
        : family == POISSON ? frailscan_poisson_new
                            : frailscan_bernoulli_new)(ctx, areal, &model));
    return KEEP(model, model);
}

frailscan_model *sar_of(const frailscan_areal *areal, const frailscan_weights *weights)
{
    frailscan_model *model = NULL;
    OK(frailscan_sar_new(ctx, areal, weights, &model));
    return KEEP(model, model);
}

frailscan_weights *weights_of(const frailscan_graph *graph, int k)
{
    frailscan_weights *weights = NULL;
    OK(k == 0 ? frailscan_weights_new_contiguity(ctx, graph, &weights)
              : frailscan_weights_new_nearest(ctx, graph, k, &weights));
    return KEEP(weights, weights);
}

double *dense_weights(const frailscan_weights *weights)
{
    int n = weights->n_units;
    double *dense = NEW(double, (n * n));
    for (int k = 0; k < n; k++) {
        for (int64_t i = weights->start[k]; i < weights->start[k + 1]; i++) {
            dense[k * n + weights->columns[i]] = weights->values[i];
        }
    }
    return dense;
}

/* The diagonal dominates, so no pivot need be sought. */
double plain_log_determinant(int n, const double *weights, double rho)
{
    double *a = calloc((size_t)n * n, sizeof *a);
    for (int i = 0; i < n * n; i++) {
        a[i] = (i % (n + 1) == 0) - rho * weights[i];
    }
    double sum = 0;
    for (int k = 0; k < n; k++) {
        sum += log(a[k * n + k]);
        for (int i = k + 1; i < n; i++) {
            double multiple = a[i * n + k] / a[k * n + k];
            for (int j = k; j < n && multiple != 0; j++) {
                a[i * n + j] -= multiple * a[k * n + j];
            }
        }
    }
    free(a);
    return sum;
}

static double size_of(const areal_table *table, int unit)
{
    return table->population != NULL ? table->population[unit] : 1;
}

static double column_of(const areal_table *table, int column, int unit)
{
    return column == 0 ? 1 : table->covariates[column - 1][unit];
}

/* For the Gaussian family, minus the squared residual. */
static double unit_log_likelihood(const areal_table *table, int unit, double predictor)
{
    double y = table->outcome[unit];
    if (table->family == GAUSSIAN) {
        return -(y - predictor) * (y - predictor);
    }
    double cumulant = table->family == POISSON ? exp(predictor) : log1p(exp(predictor));
    return y * predictor - table->population[unit] * cumulant;
}

/* Evaluates the fit, then takes one of Newton's steps, no longer than 1; returns its length. */
static double improve(const areal_table *table, plain_fit *fit)
{
    int p = table->n_covariates + 1;
    double score[MOST_COLUMNS] = {0};
    double information[MOST_COLUMNS * MOST_COLUMNS] = {0};
    fit->log_likelihood = 0;
    for (int k = 0; k < table->n; k++) {
        fit->predictor[k] = 0;
        for (int j = 0; j < p; j++) {
            fit->predictor[k] += fit->coefficients[j] * column_of(table, j, k);
        }
        double risk = inverse_link(table->family, fit->predictor[k]);
        fit->mean[k] = size_of(table, k) * risk;
        fit->log_likelihood += unit_log_likelihood(table, k, fit->predictor[k]);
        double variance = table->family == GAUSSIAN  ? 1
                          : table->family == POISSON ? fit->mean[k]
                                                     : fit->mean[k] * (1 - risk);
        for (int i = 0; i < p; i++) {
            score[i] += (table->outcome[k] - fit->mean[k]) * column_of(table, i, k);
            for (int j = 0; j < p; j++) {
                information[i * p + j] +=
                    variance * column_of(table, i, k) * column_of(table, j, k);
            }
        }
    }
    const double *covariance = plain_inverse(p, information, NULL);
    const double *step = plain_product(p, covariance, score);
    double length = 0;
    for (int j = 0; j < p; j++) {
        length = hypot(length, step[j]);
    }
    for (int j = 0; j < p; j++) {
        fit->coefficients[j] += step[j] / (table->family == GAUSSIAN ? 1 : fmax(1, length));
        fit->sds[j] = sqrt(covariance[j * p + j]);
    }
    return length;
}

plain_fit plain_regression(const areal_table *table)
{
    plain_fit fit = {.predictor = NEW(double, table->n), .mean = NEW(double, table->n)};
    for (int steps = 0; improve(table, &fit) > 1e-11; steps++) {
        ck_assert_int_lt(steps, 100);
    }
    if (table->family == GAUSSIAN) {
        fit.squares = -fit.log_likelihood;
        fit.log_likelihood = -table->n / 2.0 * log(fit.squares);
        for (int j = 0; j <= table->n_covariates; j++) {
            fit.sds[j] *= sqrt(fit.squares / (table->n - table->n_covariates - 1));
        }
    }
    return fit;
}

/* What one side's intercept adds to the offset, by bisection. */
static double side_shift(const areal_table *table, const plain_fit *null, const uint8_t *inside,
                         int side)
{
    double shift = 0;
    for (int halvings = 0; halvings < 34; halvings++) {
        double excess = 0;
        for (int k = 0; k < table->n; k++) {
            if (inside[k] == side) {
                excess +=
                    table->outcome[k] -
                    size_of(table, k) * inverse_link(table->family, null->predictor[k] + shift);
            }
        }
        shift += ldexp(excess > 0 ? 16 : -16, -halvings);
    }
    return shift;
}

double plain_ratio(const areal_table *table, const plain_fit *null, const uint8_t *inside)
{
    double shifts[] = {side_shift(table, null, inside, 0), side_shift(table, null, inside, 1)};
    double gain = 0;
    for (int k = 0; k < table->n; k++) {
        gain += unit_log_likelihood(table, k, null->predictor[k] + shifts[inside[k]]) -
                unit_log_likelihood(table, k, null->predictor[k]);
    }
    double ratio = table->family == GAUSSIAN
                       ? table->n / 2.0 * log(null->squares / (null->squares - gain))
                       : gain;
    return copysign(ratio, shifts[1] - shifts[0]);
}

plain_best plain_scan(const areal_table *table, const plain_windows *windows)
{
    plain_fit null = plain_regression(table);
    plain_best best = {.window = {-1, -1, -1}};
    for (int w = 0; w < windows->count; w++) {
        double ratio = plain_ratio(table, &null, windows->inside[w]);
        double cases = 0;
        for (int k = 0; k < table->n; k++) {
            cases += windows->inside[w][k] * table->outcome[k];
        }
        if (ratio > 0 && table->family != GAUSSIAN && cases < 2) {
            continue;
        }
        const int directions[] = {FRAILSCAN_BOTH, ratio > 0 ? FRAILSCAN_HIGH : FRAILSCAN_LOW};
        for (int i = 0; i < COUNT(directions); i++) {
            if (fabs(ratio) > best.statistic[directions[i]]) {
                best.statistic[directions[i]] = fabs(ratio);
                best.window[directions[i]] = w;
            }
        }
    }
    return best;
}

void expect_coefficient(const frailscan_result *result, int index, double estimate, double sd,
                        double tolerance)
{
    double found = NAN;
    double found_sd = NAN;
    OK(frailscan_result_coefficient(ctx, result, index, NULL, &found, &found_sd));
    CLOSE(found, estimate, tolerance);
    if (!isnan(sd)) {
        CLOSE(found_sd, sd, tolerance);
    }
}

double parameter_of(const frailscan_result *result, const char *name, bool is_inside)
{
    for (int64_t i = 0;; i++) {
        const char *found = NULL;
        double sides[2];
        OK(frailscan_result_parameter(ctx, result, 0, i, &found, &sides[1], &sides[0]));
        if (strcmp(found, name) == 0) {
            return sides[is_inside];
        }
    }
}

uint8_t *cluster_mask(const frailscan_result *result, int64_t cluster, int n)
{
    int64_t count = 0;
    const int32_t *units = NULL;
    OK(frailscan_result_cluster(ctx, result, cluster, &count, &units, NULL));
    uint8_t *inside = NEW(uint8_t, n);
    for (int64_t i = 0; i < count; i++) {
        inside[units[i]] = 1;
    }
    return inside;
}
