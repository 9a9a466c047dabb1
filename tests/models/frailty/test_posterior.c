/* The Laplace fit against a plain Metropolis sampler of the same model, in which nothing is held at
 * its mode. */
#include "data/survival.h"
#include "support/frailty.h"
#include "support/matrix.h"

enum { K = 12, J = 3, RHOS = 50, SWEEPS = 40000, BURN_IN = 2000 };
enum { C = K, ALPHA = C + J, BETA, LOG_PRECISION, LOG_TAU, RHO, SIZE };

/* With so few units the default prior leaves the variance a tail that no short chain explores. */
static const double PRIOR_SHAPE = 2;
static const double PRIOR_RATE = 1;

static const int32_t WINDOW[] = {0, 1, 4, 5};

typedef struct {
    const frailscan_survival *patients;
    const double *ends;
    double inside[K];
    double *structure[RHOS], log_determinant[RHOS];
    double x[SIZE];

    /* For the coefficient `beta`: */
    double beta, event_risk, exposure[K][J], events[K][J];
} sampler;

static void tabulate(sampler *self)
{
    const frailscan_survival *patients = self->patients;
    memset(self->exposure, 0, sizeof self->exposure);
    memset(self->events, 0, sizeof self->events);
    self->beta = self->x[BETA];
    self->event_risk = 0;
    for (int64_t i = 0; i < patients->n; i++) {
        double log_risk = self->beta * patients->covariates.values[0][i];
        double risk = exp(log_risk);
        for (int j = 0; j < J && (j == 0 || patients->time[i] > self->ends[j - 1]); j++) {
            double start = j > 0 ? self->ends[j - 1] : 0;
            self->exposure[patients->unit[i]][j] +=
                risk * (fmin(patients->time[i], self->ends[j]) - start);
            self->events[patients->unit[i]][j] +=
                patients->event[i] && (patients->time[i] <= self->ends[j] || j == J - 1);
        }
        self->event_risk += patients->event[i] * log_risk;
    }
}

static double log_posterior(sampler *self)
{
    const double *x = self->x;
    if (x[RHO] <= 0 || x[RHO] >= 1) {
        return -INFINITY;
    }
    if (x[BETA] != self->beta) {
        tabulate(self);
    }
    int cell = (int)(x[RHO] * RHOS);
    double sum = self->event_risk - (x[ALPHA] * x[ALPHA] + x[BETA] * x[BETA]) / 2000;
    sum += (PRIOR_SHAPE + K / 2.0) * x[LOG_PRECISION] + self->log_determinant[cell] / 2 -
           exp(x[LOG_PRECISION]) * (PRIOR_RATE + plain_form(K, x, self->structure[cell], x) / 2);
    sum += (1e-3 + (J - 1) / 2.0) * x[LOG_TAU] - 1e-3 * exp(x[LOG_TAU]);
    for (int j = 0; j < J; j++) {
        sum -= j > 0 ? exp(x[LOG_TAU]) * pow(x[C + j] - x[C + j - 1], 2) / 2 : 0;
        for (int k = 0; k < K; k++) {
            double log_hazard = x[k] + x[C + j] + x[ALPHA] * self->inside[k];
            sum += self->events[k][j] * log_hazard - self->exposure[k][j] * exp(log_hazard);
        }
    }
    return sum;
}

/* Moves SIZE and SIZE + 1 go along the ridges between X and c, and between X and alpha. */
static void propose(sampler *self, int move, double normal)
{
    if (move < SIZE) {
        self->x[move] += normal * (move >= LOG_PRECISION ? 0.8 : move >= C ? 0.2 : 0.6);
        return;
    }
    for (int k = 0; k < K; k++) {
        self->x[k] += 0.5 * normal * (move == SIZE ? 1 : self->inside[k]);
    }
    for (int i = move == SIZE ? C : ALPHA; i < (move == SIZE ? ALPHA : BETA); i++) {
        self->x[i] -= 0.5 * normal;
    }
}

static void sweep(sampler *self, bool has_window, fs_stream *stream)
{
    double current = log_posterior(self);
    for (int move = 0; move < SIZE + 1 + has_window; move++) {
        double before[SIZE];
        memcpy(before, self->x, sizeof before);
        if (move != (has_window ? BETA : ALPHA)) {
            propose(self, move, fs_random_normal(stream));
        }
        double proposed = log_posterior(self);
        if (-fs_random_exponential(stream) < proposed - current) {
            current = proposed;
        } else {
            memcpy(self->x, before, sizeof before);
        }
    }
}

typedef struct {
    double mean[SIZE], sd[SIZE];
} summary;

/* In the library's terms: frailties about the level of X, and the variance for its log precision.
 */
static summary sample(sampler *self, bool has_window)
{
    summary out = {0};
    fs_stream stream = test_stream(1);
    for (int s = -BURN_IN; s < SWEEPS; s++) {
        sweep(self, has_window, &stream);
        double level = 0;
        for (int k = 0; k < K; k++) {
            level += self->x[k] / K;
        }
        for (int i = 0; i < SIZE && s >= 0; i++) {
            double value = i < K       ? self->x[i] - level + self->x[ALPHA] * self->inside[i]
                           : i < ALPHA ? self->x[i] + level
                           : i == LOG_PRECISION ? exp(-self->x[i])
                                                : self->x[i];
            out.mean[i] += value / SWEEPS;
            out.sd[i] += value * value / SWEEPS;
        }
    }
    for (int i = 0; i < SIZE; i++) {
        out.sd[i] = sqrt(out.sd[i] - out.mean[i] * out.mean[i]);
    }
    return out;
}

static sampler *sampler_new(const frailscan_graph *graph, const frailscan_survival *patients,
                            const frailscan_result *result)
{
    sampler *self = NEW(sampler, 1);
    *self =
        (sampler){patients, fit_array(result, FRAILSCAN_ARRAY_BASELINE_TIMES, NULL), .beta = NAN};
    for (int cell = 0; cell < RHOS; cell++) {
        self->structure[cell] = plain_leroux(graph, (cell + 0.5) / RHOS);
        plain_inverse(K, self->structure[cell], &self->log_determinant[cell]);
    }
    for (int i = 0; i < COUNT(WINDOW); i++) {
        self->inside[WINDOW[i]] = 1;
    }
    self->x[RHO] = 0.5;
    OK(frailscan_result_coefficient(ctx, result, 0, NULL, &self->x[BETA], NULL));
    return self;
}

/* Means within a seventh of a standard deviation, and standard deviations within a seventh. */
static void expect_moments(const summary *chain, int i, double mean, double sd)
{
    CLOSE(mean, chain->mean[i], chain->sd[i] / 7);
    CLOSE(sd, chain->sd[i], chain->sd[i] / 7);
}

TEST_LOOP(posterior_moments_agree_with_mcmc, 2)
{
    bool has_window = _i == 1;
    const frailscan_graph *graph = grid_map(4, 3, 0, 1);
    frailty_recipe recipe = {20, true, 0.5, 0.6, .censored = 0.2, .covariate = true};
    const frailscan_survival *patients = frailty_patients(graph, recipe, 1);
    frailscan_model *model = frailty_model(patients, FRAILSCAN_FRAILTY_CAR);
    OK(frailscan_frailty_set_intervals(ctx, model, J, FRAILSCAN_SPACING_QUANTILES));
    OK(frailscan_frailty_set_precision_prior(ctx, model, PRIOR_SHAPE, PRIOR_RATE));
    OK(frailscan_frailty_set_threshold(ctx, model, has_window ? 0 : INFINITY));
    frailscan_options *options = options_with(0);
    OK(frailscan_options_add_window(ctx, options, COUNT(WINDOW), WINDOW));
    const frailscan_result *result = run_scan(graph, model, options);

    summary chain = sample(sampler_new(graph, patients, result), has_window);
    for (int k = 0; k < K; k++) {
        expect_moments(&chain, k, fit_array(result, FRAILSCAN_ARRAY_FRAILTY, NULL)[k],
                       fit_array(result, FRAILSCAN_ARRAY_FRAILTY_SD, NULL)[k]);
    }
    expect_moments(&chain, RHO, fit_value(result, FRAILSCAN_FIT_RHO),
                   fit_value(result, FRAILSCAN_FIT_RHO_SD));
    expect_moments(&chain, LOG_PRECISION, fit_value(result, FRAILSCAN_FIT_VARIANCE),
                   fit_value(result, FRAILSCAN_FIT_VARIANCE_SD));
    double mean = fit_value(result, FRAILSCAN_FIT_WINDOW_EFFECT);
    double sd = fit_value(result, FRAILSCAN_FIT_WINDOW_EFFECT_SD);
    if (!has_window) {
        OK(frailscan_result_coefficient(ctx, result, 0, NULL, &mean, &sd));
    }
    expect_moments(&chain, has_window ? ALPHA : BETA, mean, sd);
}
