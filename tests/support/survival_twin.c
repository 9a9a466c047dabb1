#include "support/survival_twin.h"

static int32_t draw_unit(patient_recipe recipe, fs_stream *stream)
{
    int32_t unit = 0;
    do {
        unit = (int32_t)fs_random_below(stream, recipe.n_units);
    } while (recipe.empty_every > 0 && unit % recipe.empty_every == 0);
    return unit;
}

patient_table simulate_patients(patient_recipe recipe, uint64_t seed)
{
    int n = recipe.n;
    patient_table table = {n,
                           recipe.n_covariates,
                           NEW(int32_t, n),
                           NEW(int32_t, n),
                           NEW(double, n),
                           {NEW(double, n), NEW(double, n)}};
    fs_stream stream = test_stream(seed);
    for (int i = 0; i < n; i++) {
        table.unit[i] = n == recipe.n_units ? i : draw_unit(recipe, &stream);
        table.covariates[0][i] = fs_random_normal(&stream);
        table.covariates[1][i] = fs_random_below(&stream, 2);
        double log_hazard = (4 * table.unit[i] < recipe.n_units ? recipe.effect : 0) +
                            0.3 * recipe.n_covariates * table.covariates[0][i];
        double death = fs_random_exponential(&stream) / exp(log_hazard);
        double loss = fs_random_exponential(&stream) / recipe.censoring;
        double time = fmin(death, loss);
        table.time[i] = recipe.tick > 0 ? recipe.tick * ceil(time / recipe.tick) : time;
        table.event[i] = death <= loss;
    }
    return table;
}

frailscan_survival *patients_from(patient_table table)
{
    frailscan_survival *patients = NULL;
    OK(frailscan_survival_new(ctx, table.n, table.unit, table.time, table.event, &patients));
    for (int j = 0; j < table.n_covariates; j++) {
        OK(frailscan_survival_add_covariate(ctx, patients, j == 0 ? "age" : "sex", table.n,
                                            table.covariates[j]));
    }
    return KEEP(survival, patients);
}

frailscan_model *survival_model_of(survival_model kind, const frailscan_survival *patients)
{
    frailscan_model *model = NULL;
    OK(kind == MODEL_EXPONENTIAL   ? frailscan_exponential_new(ctx, patients, &model)
       : kind == MODEL_WEIBULL     ? frailscan_weibull_new(ctx, patients, &model)
       : kind == MODEL_LOG_WEIBULL ? frailscan_log_weibull_new(ctx, patients, &model)
       : kind == MODEL_COX         ? frailscan_cox_new(ctx, patients, &model)
       : kind == MODEL_GAMMA_HALF  ? frailscan_generalized_new(ctx, patients, 0.5, 2, 1.5, &model)
                                   : frailscan_generalized_new(ctx, patients, 3, 1, 0.5, &model));
    return KEEP(model, model);
}

/* ---- The likelihoods of one side, each in the logarithm of one parameter ---- */

typedef struct {
    const survival_twin *twin;
    const int32_t *unit;
    const uint8_t *inside; /* NULL for everyone */
    bool wanted;
} side;

typedef double (*likelihood)(const side *of, double parameter);

static bool is_on(const side *of, int64_t i)
{
    return of->inside == NULL || (of->inside[of->unit[i]] != 0) == of->wanted;
}

/* Golden sections. */
static double best_parameter(likelihood f, const side *of)
{
    const double golden = 0.6180339887498949;
    double low = -40;
    double high = 25;
    double x[2] = {high - golden * (high - low), low + golden * (high - low)};
    double value[2] = {f(of, x[0]), f(of, x[1])};
    while (high - low > 1e-6) {
        int worse = value[0] < value[1] ? 0 : 1;
        *(worse == 0 ? &low : &high) = x[worse];
        x[worse] = x[1 - worse];
        value[worse] = value[1 - worse];
        x[1 - worse] = worse == 0 ? low + golden * (high - low) : high - golden * (high - low);
        value[1 - worse] = f(of, x[1 - worse]);
    }
    return (low + high) / 2;
}

static double gamma_shape(survival_model kind)
{
    return kind == MODEL_GAMMA_HALF ? 0.5 : kind == MODEL_GAMMA_THREE ? 3 : 1;
}

static double gamma_log_tail(double shape, double x)
{
    return shape == 0.5 ? log(erfc(sqrt(x))) : shape == 3 ? log1p(x + x * x / 2) - x : -x;
}

static double gamma_likelihood(const side *of, double log_rate)
{
    const survival_twin *twin = of->twin;
    double shape = gamma_shape(twin->kind);
    double rate = exp(log_rate);
    double sum = 0;
    for (int64_t i = 0; i < twin->cohort.n; i++) {
        double x = rate * twin->y[i];
        if (is_on(of, i)) {
            sum += twin->cohort.event[i] ? shape * log_rate - x : gamma_log_tail(shape, x);
        }
    }
    return sum;
}

/* The hazard is risk * slope * exp(slope * y + level), with the level at its best. */
static double extreme_value_likelihood(const side *of, double log_slope)
{
    const survival_twin *twin = of->twin;
    double slope = exp(log_slope);
    double top = -INFINITY;
    for (int64_t i = 0; i < twin->cohort.n; i++) {
        top = is_on(of, i) && twin->y[i] > top ? twin->y[i] : top;
    }
    double events = 0;
    double sum = 0;
    double exposure = 0;
    for (int64_t i = 0; i < twin->cohort.n; i++) {
        if (is_on(of, i)) {
            events += twin->cohort.event[i];
            sum += twin->cohort.event[i] * (log_slope + slope * (twin->y[i] - top));
            exposure += twin->risk[i] * exp(slope * (twin->y[i] - top));
        }
    }
    return sum + events * log(events / exposure);
}

static bool has_two_event_times(const side *of)
{
    double earliest = INFINITY;
    double latest = -INFINITY;
    for (int64_t i = 0; i < of->twin->cohort.n; i++) {
        if (is_on(of, i) && of->twin->cohort.event[i]) {
            earliest = fmin(earliest, of->twin->y[i]);
            latest = fmax(latest, of->twin->y[i]);
        }
    }
    return earliest < latest;
}

static double best_likelihood(const side *of)
{
    if (of->twin->kind != MODEL_WEIBULL && of->twin->kind != MODEL_LOG_WEIBULL) {
        return gamma_likelihood(of, best_parameter(gamma_likelihood, of));
    }
    return has_two_event_times(of)
               ? extreme_value_likelihood(of, best_parameter(extreme_value_likelihood, of))
               : -INFINITY;
}

/* ---- The null fits ---- */

static void fit_gamma(survival_twin *twin)
{
    double shape = gamma_shape(twin->kind);
    double power = shape == 0.5 ? 1.5 : shape == 3 ? 0.5 : 1;
    for (int64_t i = 0; i < twin->cohort.n; i++) {
        twin->y[i] = pow(twin->cohort.time[i], power) * twin->risk[i];
    }
    double rate = exp(best_parameter(gamma_likelihood, &(side){.twin = twin}));
    for (int64_t i = 0; i < twin->cohort.n; i++) {
        double x = rate * twin->y[i];
        double hazard = pow(x, shape) * exp(-x - gamma_log_tail(shape, x)) / tgamma(shape);
        twin->expected[i] = (twin->cohort.event[i] ? x : hazard) / shape;
    }
}

/* Moves the covariates' effect from `risk` into the times. */
static void fit_extreme_value(survival_twin *twin)
{
    const fs_cohort *cohort = &twin->cohort;
    for (int64_t i = 0; i < cohort->n; i++) {
        twin->y[i] = twin->kind == MODEL_WEIBULL ? log(cohort->time[i]) : cohort->time[i];
    }
    double log_slope = best_parameter(extreme_value_likelihood, &(side){.twin = twin});
    double slope = exp(log_slope);
    double total = 0;
    for (int64_t i = 0; i < cohort->n; i++) {
        twin->y[i] += log(twin->risk[i]) / slope;
        twin->risk[i] = 1;
        total += exp(slope * twin->y[i]);
    }
    for (int64_t i = 0; i < cohort->n; i++) {
        twin->expected[i] = exp(slope * twin->y[i]) * (double)cohort->n_events / total;
    }
}

survival_twin twin_of(survival_model kind, const frailscan_survival *patients, int n_units,
                      const frailscan_result *result)
{
    fs_arena *arena = free_after_test((void (*)(void *))fs_arena_free, NEW(fs_arena, 1));
    int64_t n = patients->n;
    survival_twin twin = {kind, {0}, NEW(double, n), NEW(double, n), NEW(double, n), 0};
    OK(fs_cohort_new(ctx, arena, patients, n_units, NULL, &twin.cohort));
    for (int64_t i = 0; i < n; i++) {
        twin.risk[i] = 1;
    }
    for (int j = 0; j < patients->covariates.count; j++) {
        double coefficient = 0;
        OK(frailscan_result_coefficient(ctx, result, j, NULL, &coefficient, NULL));
        for (int64_t i = 0; i < n; i++) {
            twin.risk[i] *= exp(coefficient * patients->covariates.values[j][twin.cohort.row[i]]);
        }
    }
    if (kind != MODEL_COX) {
        (kind == MODEL_WEIBULL || kind == MODEL_LOG_WEIBULL ? fit_extreme_value : fit_gamma)(&twin);
        twin.null_likelihood = best_likelihood(&(side){.twin = &twin});
    }
    return twin;
}

/* ---- Windows ---- */

/* Straight from the definition: a pass over everyone for each event. */
static twin_window cox_score(const side *in)
{
    const fs_cohort *cohort = &in->twin->cohort;
    twin_window window = {0};
    double information = 0;
    for (int64_t i = 0; i < cohort->n; i++) {
        double at_risk[2] = {0};
        for (int64_t j = 0; j < cohort->n && cohort->event[i]; j++) {
            at_risk[is_on(in, j)] += cohort->time[j] >= cohort->time[i] ? in->twin->risk[j] : 0;
        }
        double share = cohort->event[i] ? at_risk[1] / (at_risk[0] + at_risk[1]) : 0;
        window.events += cohort->event[i] && is_on(in, i);
        window.expected += share;
        information += share * (1 - share);
    }
    if (information > 0) {
        window.statistic = fabs(window.events - window.expected) / sqrt(information);
    }
    return window;
}

twin_window twin_score(const survival_twin *twin, const int32_t *unit, const uint8_t *inside)
{
    side in = {twin, unit, inside, true};
    side out = {twin, unit, inside, false};
    if (twin->kind == MODEL_COX) {
        return cox_score(&in);
    }
    twin_window window = {0};
    window.statistic =
        fmax(best_likelihood(&in) + best_likelihood(&out) - twin->null_likelihood, 0);
    for (int64_t i = 0; i < twin->cohort.n; i++) {
        window.events += is_on(&in, i) ? twin->cohort.event[i] : 0;
        window.expected += is_on(&in, i) ? twin->expected[i] : 0;
    }
    return window;
}

double twin_admitted(twin_window window, frailscan_direction direction)
{
    bool is_high = window.events > window.expected;
    bool is_allowed =
        is_high ? direction != FRAILSCAN_LOW && window.events >= 2 : direction != FRAILSCAN_HIGH;
    return is_allowed ? window.statistic : 0;
}

const int32_t *twin_permutation(const survival_twin *twin, int replicate)
{
    int32_t *unit = NEW(int32_t, twin->cohort.n);
    fs_stream stream;
    fs_stream_start(&stream, ctx, 1, FS_STREAM_REPLICATE, 0, replicate);
    fs_random_shuffle(&stream, twin->cohort.n, twin->cohort.unit, unit);
    return unit;
}
