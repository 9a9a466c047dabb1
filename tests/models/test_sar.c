/* The SAR scans against a dense maximisation for every window. */
#include "fit/log_determinant.h"
#include "support/areal.h"
#include "support/matrix.h"

enum { COLUMNS = 6, ROWS = 5, N = COLUMNS * ROWS, ISLAND = 11, KINDS = 4 };

/* Uneven and one-way, with an island, and with cycles that make eigenvalues complex. */
static frailscan_weights *directed_weights(void)
{
    int32_t from[2 * N];
    int32_t to[2 * N];
    double weight[2 * N];
    for (int i = 0; i < 2 * N; i++) {
        from[i] = i / 2;
        to[i] = i % 2 == 0 ? from[i] / 3 * 3 + (from[i] + 1) % 3 : (from[i] + COLUMNS) % N;
        weight[i] = from[i] == ISLAND ? 0 : i % 2 == 0 ? 1 : (i % 5) / 10.0;
    }
    frailscan_weights *weights = NULL;
    OK(frailscan_weights_new(ctx, N, COUNT(from), from, to, weight, &weights));
    return KEEP(weights, weights);
}

static frailscan_weights *weights_of_kind(const frailscan_graph *graph, int kind)
{
    return kind == 3 ? directed_weights() : weights_of(graph, kind == 2 ? 4 : kind);
}

TEST_LOOP(the_log_determinant_is_interpolated_closely, KINDS)
{
    frailscan_weights *weights = weights_of_kind(grid_map(COLUMNS, ROWS, 0.3, 1), _i);
    fs_log_determinant interpolated;
    OK(fs_log_determinant_new(ctx, weights, &interpolated));
    const double *dense = dense_weights(weights);
    for (int i = -111; i <= 111; i++) {
        double rho = FS_MAX_RHO * i / 111;
        CLOSE(fs_log_determinant_at(&interpolated, rho), plain_log_determinant(N, dense, rho),
              1e-9 * N);
    }
}

typedef struct {
    areal_table table;
    const double *weights;
    double *lag; /* the mean, on an island */
} problem;

static problem problem_of(areal_table table, const frailscan_weights *weights)
{
    problem self = {table, dense_weights(weights), NULL};
    self.lag = plain_product(N, self.weights, table.outcome);
    for (int k = 0; k < N; k++) {
        bool is_island = self.lag[k] == 0;
        for (int j = 0; j < N && is_island; j++) {
            self.lag[k] += table.outcome[j] / N;
        }
    }
    return self;
}

static problem with_indicator(problem self, const uint8_t *inside)
{
    double *indicator = NEW(double, N);
    for (int k = 0; k < N; k++) {
        indicator[k] = inside[k];
    }
    self.table.covariates[self.table.n_covariates++] = indicator;
    return self;
}

static areal_table filtered_by(const problem *self, double rho)
{
    areal_table table = self->table;
    table.outcome = NEW(double, N);
    for (int k = 0; k < N; k++) {
        table.outcome[k] = self->table.outcome[k] - rho * self->lag[k];
    }
    return table;
}

static plain_fit regress_at(const problem *self, double rho)
{
    areal_table table = filtered_by(self, rho);
    return plain_regression(&table);
}

typedef struct {
    double rho, log_likelihood;
} estimate;

/* By golden sections. The residual sum of squares is a parabola, known from three regressions. */
static estimate plain_sar(const problem *self)
{
    double at[3];
    for (int i = 0; i < 3; i++) {
        at[i] = regress_at(self, i - 1).squares;
    }
    double ends[] = {-FS_MAX_RHO, FS_MAX_RHO};
    double values[2] = {0};
    while (ends[1] - ends[0] > 1e-7) {
        double inner[2];
        for (int i = 0; i < 2; i++) {
            double rho = inner[i] = ends[i] + 0.382 * (ends[1 - i] - ends[i]);
            double squares =
                at[1] + rho * (at[2] - at[0]) / 2 + rho * rho * ((at[2] + at[0]) / 2 - at[1]);
            values[i] = plain_log_determinant(N, self->weights, rho) - N / 2.0 * log(squares);
        }
        int worse = values[1] < values[0];
        ends[worse] = inner[worse];
    }
    return (estimate){(ends[0] + ends[1]) / 2, fmax(values[0], values[1])};
}

typedef struct {
    estimate null, best, kept;
    const uint8_t *window;
    double delta_bic;
    problem model;    /* the one kept */
    double *filtered; /* with `n_covariates` taken out */
} choice;

static choice plain_choice(const problem *self, const plain_windows *windows, int n_covariates)
{
    choice found = {.null = plain_sar(self), .best = {0, -INFINITY}};
    for (int w = 0; w < windows->count; w++) {
        problem alternative = with_indicator(*self, windows->inside[w]);
        estimate fit = plain_sar(&alternative);
        if (fit.log_likelihood > found.best.log_likelihood) {
            found.best = fit;
            found.window = windows->inside[w];
        }
    }
    ck_assert_ptr_nonnull(found.window);
    found.delta_bic = 2 * (found.best.log_likelihood - found.null.log_likelihood) - log(N);
    found.kept = found.delta_bic > 10 ? found.best : found.null;
    found.model = found.delta_bic > 10 ? with_indicator(*self, found.window) : *self;
    plain_fit fit = regress_at(&found.model, found.kept.rho);
    found.filtered = filtered_by(self, found.kept.rho).outcome;
    for (int j = 0; j < n_covariates; j++) {
        const double *covariate = self->table.covariates[j];
        for (int i = 0; i < N * N; i++) {
            found.filtered[i / N] -=
                fit.coefficients[j + 1] * (covariate[i / N] - covariate[i % N]) / N;
        }
    }
    return found;
}

/* Simulated, with rho 0.5 and a cluster of that size in a corner. */
static areal_table autoregressive_table(const frailscan_graph *graph,
                                        const frailscan_weights *weights, int n_covariates,
                                        double effect, uint64_t seed)
{
    areal_table table = simulated_table(graph, GAUSSIAN, n_covariates, 0.5, 0, 0, seed);
    const double *shocks = table.outcome;
    const double *dense = dense_weights(weights);
    for (int sweep = 0; sweep < 50; sweep++) {
        table.outcome = plain_product(N, dense, table.outcome);
        for (int k = 0; k < N; k++) {
            table.outcome[k] = table.outcome[k] / 2 + shocks[k] - 10 +
                               effect * (k % COLUMNS < 2 && k < 2 * COLUMNS);
        }
    }
    return table;
}

static plain_windows discs_of(const frailscan_graph *graph)
{
    double *ones = NEW(double, N);
    for (int k = 0; k < N; k++) {
        ones[k] = 1;
    }
    return plain_discs(graph, ones, 0.5);
}

static const double STEP = 1e-3;

/* The curvature of the concentrated likelihood, from the fits at rho and a STEP to each side. */
static double rho_information(const problem *self, double rho, plain_fit fits[3])
{
    double curvature = 0;
    for (int i = 0; i < 3; i++) {
        double near = rho + (i - 1) * STEP;
        fits[i] = regress_at(self, near);
        curvature += (i == 1 ? 2 : -1) / (STEP * STEP) *
                     (fits[i].log_likelihood + plain_log_determinant(N, self->weights, near));
    }
    return curvature;
}

/* The error of rho reaches each coefficient through its slope in rho. */
static void expect_coefficients(const frailscan_result *result, const choice *found, int count)
{
    plain_fit fits[3];
    double curvature = rho_information(&found->model, found->kept.rho, fits);
    double shrink = (N - found->model.table.n_covariates - 1.0) / N;
    for (int j = 1; j <= count; j++) {
        double slope = (fits[2].coefficients[j] - fits[0].coefficients[j]) / (2 * STEP);
        double variance = shrink * fits[1].sds[j] * fits[1].sds[j] + slope * slope / curvature;
        expect_coefficient(result, j - 1, fits[1].coefficients[j], sqrt(variance), 1e-5);
    }
    CLOSE(fit_value(result, FRAILSCAN_FIT_VARIANCE), fits[1].squares / N, 1e-5);
}

TEST_LOOP(the_fit_matches_one_maximisation_a_window, 2 * KINDS)
{
    frailscan_graph *graph = grid_map(COLUMNS, ROWS, 0.3, _i);
    frailscan_weights *weights = weights_of_kind(graph, _i / 2);
    int n_covariates = _i % 3;
    problem data =
        problem_of(autoregressive_table(graph, weights, n_covariates, _i % 2 * 5, _i), weights);
    plain_windows windows = discs_of(graph);
    choice found = plain_choice(&data, &windows, n_covariates);

    frailscan_result *result =
        run_scan(graph, sar_of(areal_of(&data.table), weights), options_with(0));
    CLOSE(fit_value(result, FRAILSCAN_FIT_RHO_NULL), found.null.rho, 1e-6);
    CLOSE(fit_value(result, FRAILSCAN_FIT_RHO), found.kept.rho, 1e-6);
    CLOSE(fit_value(result, FRAILSCAN_FIT_DELTA_BIC), found.delta_bic, 1e-6);
    CLOSE(fit_value(result, FRAILSCAN_FIT_KEPT_WINDOW), found.delta_bic > 10, 0);
    expect_coefficients(result, &found, n_covariates);
    plain_fit null = regress_at(&data, found.null.rho);
    for (int k = 0; k < N; k++) {
        CLOSE(fit_array(result, FRAILSCAN_ARRAY_FILTERED, NULL)[k], found.filtered[k], 1e-5);
        CLOSE(fit_array(result, FRAILSCAN_ARRAY_EXPECTED, NULL)[k],
              null.mean[k] + found.null.rho * data.lag[k], 1e-5);
    }
    int64_t n_units = 0;
    const int32_t *units = NULL;
    OK(frailscan_result_best_window(ctx, result, &n_units, &units));
    uint8_t inside[N] = {0};
    for (int64_t i = 0; i < n_units; i++) {
        inside[units[i]] = 1;
    }
    ck_assert_mem_eq(inside, found.window, N);
}

/* Those two are checked against plain versions of their own. */
TEST_LOOP(the_scans_are_the_gaussian_and_distribution_free_of_the_filtered_outcome, 6)
{
    frailscan_graph *graph = grid_map(COLUMNS, ROWS, 0.3, 1);
    frailscan_weights *weights = weights_of(graph, 0);
    areal_table table = autoregressive_table(graph, weights, 1, _i, _i);
    frailscan_options *options = options_with(19);
    OK(frailscan_options_set_direction(ctx, options, _i / 2));
    frailscan_model *model = NULL;
    OK((_i % 2 ? frailscan_sar_distribution_free_new : frailscan_sar_new)(ctx, areal_of(&table),
                                                                          weights, &model));
    frailscan_result *result = run_scan(graph, KEEP(model, model), options);

    memcpy(table.outcome, fit_array(result, FRAILSCAN_ARRAY_FILTERED, NULL), N * sizeof(double));
    table.n_covariates = 0;
    frailscan_model *plain = NULL;
    OK((_i % 2 ? frailscan_distribution_free_new : frailscan_gaussian_new)(ctx, areal_of(&table),
                                                                           &plain));
    frailscan_result *twin = run_scan(graph, KEEP(model, plain), options);
    ck_assert_str_eq(cluster_text(result, 0), cluster_text(twin, 0));
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_STATISTIC),
          cluster_value(twin, 0, FRAILSCAN_CLUSTER_STATISTIC), 1e-9);
    for (int r = 0; r < 19; r++) {
        CLOSE(fit_array(result, FRAILSCAN_ARRAY_MAXIMA, NULL)[r],
              fit_array(twin, FRAILSCAN_ARRAY_MAXIMA, NULL)[r], 1e-9);
    }
    for (int path = (int)ctx->vector_path - 1; path >= FS_PORTABLE; path--) {
        ctx->vector_path = path;
        expect_same_result(result, run_scan(graph, model, options));
    }
}

/* The score statistic of each window, negative if it is low. */
static double *plain_scores(const problem *self, const plain_windows *windows)
{
    double rho = plain_sar(self).rho;
    plain_fit fits[3];
    double information = rho_information(self, rho, fits);
    areal_table lag = self->table;
    lag.outcome = self->lag;
    plain_fit lag_fit = plain_regression(&lag);
    information = fmax(information, 1.001 * N * lag_fit.squares / fits[1].squares);
    double *scores = NEW(double, windows->count);
    for (int w = 0; w < windows->count; w++) {
        areal_table indicator = self->table;
        indicator.outcome = NEW(double, N);
        double u = 0;
        double l = 0;
        for (int k = 0; k < N; k++) {
            double inside = indicator.outcome[k] = windows->inside[w][k];
            u += inside * (self->table.outcome[k] - rho * self->lag[k] - fits[1].mean[k]);
            l += inside * (self->lag[k] - lag_fit.mean[k]);
        }
        double v = plain_regression(&indicator).squares;
        scores[w] = u * fabs(u) / (2 * (fits[1].squares / N * v - l * l / information));
    }
    return scores;
}

/* The centred outcome with its residuals permuted, by iterating the autoregression. */
static areal_table plain_bootstrap(const problem *self, int number)
{
    double rho = plain_sar(self).rho;
    const double *filtered = filtered_by(self, rho).outcome;
    const double *fitted = regress_at(self, rho).mean;
    int32_t units[N];
    int32_t order[N];
    double level = 0;
    for (int k = 0; k < N; k++) {
        units[k] = k;
        level += (1 - rho) * self->table.outcome[k] / N;
    }
    fs_stream stream;
    fs_stream_start(&stream, ctx, 1, FS_STREAM_CALIBRATION, 0, number);
    fs_random_shuffle(&stream, N, units, order);
    areal_table table = self->table;
    for (int sweep = 0; sweep < 200; sweep++) {
        table.outcome = plain_product(N, self->weights, table.outcome);
        for (int k = 0; k < N; k++) {
            table.outcome[k] =
                rho * table.outcome[k] + fitted[k] - level + filtered[order[k]] - fitted[order[k]];
        }
    }
    return table;
}

TEST_LOOP(calibration_matches_a_plain_bootstrap, 3 * KINDS)
{
    frailscan_graph *graph = grid_map(COLUMNS, ROWS, 0.3, _i);
    frailscan_weights *weights = weights_of_kind(graph, _i % KINDS);
    problem data = problem_of(autoregressive_table(graph, weights, _i % 3, 1, _i), weights);
    plain_windows windows = discs_of(graph);
    int direction = _i / KINDS;
    frailscan_options *options = options_with(5);
    OK(frailscan_options_set_direction(ctx, options, direction));
    frailscan_result *result = run_scan(graph, sar_of(areal_of(&data.table), weights), options);

    uint8_t *cluster = cluster_mask(result, 0, N);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_CALIBRATION_STATISTIC),
          fabs(plain_scores(&data, &(plain_windows){1, &cluster})[0]), 1e-4);
    for (int r = 0; r < 5; r++) {
        problem replicate = problem_of(plain_bootstrap(&data, r), weights);
        const double *scores = plain_scores(&replicate, &windows);
        double largest = 0;
        for (int w = 0; w < windows.count; w++) {
            bool is_wanted = direction != (scores[w] > 0 ? FRAILSCAN_LOW : FRAILSCAN_HIGH);
            largest = fmax(largest, is_wanted * fabs(scores[w]));
        }
        CLOSE(fit_array(result, FRAILSCAN_ARRAY_CALIBRATION_MAXIMA, NULL)[r], largest, 1e-4);
    }
}

TEST(an_earlier_cluster_keeps_an_effect_of_its_own)
{
    frailscan_graph *graph = grid_map(COLUMNS, ROWS, 0.3, 1);
    frailscan_weights *weights = weights_of(graph, 0);
    areal_table table = autoregressive_table(graph, weights, 1, 8, 1);
    frailscan_options *options = options_with(99);
    OK(frailscan_options_set_secondary(ctx, options, FRAILSCAN_SECONDARY_SEQUENTIAL));
    frailscan_result *result = run_scan(graph, sar_of(areal_of(&table), weights), options);
    ck_assert_str_eq(cluster_text(result, 0), "1 2 7 8");

    const uint8_t *removed = cluster_mask(result, 0, N);
    const double *x, *y;
    OK(frailscan_graph_centroids(ctx, graph, NULL, &x, &y));
    double far_x[N];
    double sizes[N];
    for (int k = 0; k < N; k++) {
        far_x[k] = removed[k] ? 1e6 : x[k]; /* so that no window of the others reaches it */
        sizes[k] = !removed[k];
    }
    frailscan_graph *rest = NULL;
    OK(frailscan_graph_new(ctx, N, far_x, y, FRAILSCAN_PLANAR, &rest));
    plain_windows all = plain_discs(KEEP(graph, rest), sizes, 0.5);
    plain_windows windows = {0, all.inside};
    for (int w = 0; w < all.count; w++) {
        windows.inside[windows.count] = all.inside[w];
        windows.count += !all.inside[w][0];
    }
    problem data = with_indicator(problem_of(table, weights), removed);
    const double *filtered = plain_choice(&data, &windows, 1).filtered;

    areal_table left = {GAUSSIAN, .outcome = NEW(double, N)};
    for (int k = 0; k < N; k++) {
        for (int w = 0; w < windows.count; w++) {
            windows.inside[w][left.n] = windows.inside[w][k];
        }
        left.outcome[left.n] = filtered[k];
        left.n += !removed[k];
    }
    CLOSE(cluster_value(result, 1, FRAILSCAN_CLUSTER_STATISTIC),
          plain_scan(&left, &windows).statistic[FRAILSCAN_BOTH], 1e-5);
}

TEST(with_an_island_the_outcome_may_still_be_shifted_and_scaled)
{
    frailscan_graph *graph = grid_map(COLUMNS, ROWS, 0.3, 1);
    frailscan_weights *weights = directed_weights();
    areal_table table = autoregressive_table(graph, weights, 0, 3, 1);
    frailscan_result *before = run_scan(graph, sar_of(areal_of(&table), weights), options_with(0));
    for (int k = 0; k < N; k++) {
        table.outcome[k] = 1e-9 * (table.outcome[k] + 1e4);
    }
    frailscan_result *after = run_scan(graph, sar_of(areal_of(&table), weights), options_with(0));
    CLOSE(fit_value(after, FRAILSCAN_FIT_RHO), fit_value(before, FRAILSCAN_FIT_RHO), 1e-6);
    ck_assert_str_eq(cluster_text(after, 0), cluster_text(before, 0));
}
