/* The Gaussian, distribution-free, Poisson and Bernoulli scans against fits of every window. */
#include "numeric/discrete.h"
#include "scan/method.h"
#include "support/areal.h"

enum { REPLICATES = 19, SEED = 1 };

static const struct {
    family family;
    int n_covariates;
    double slope, population, risk;
} DESIGNS[] = {
    {GAUSSIAN, 0, 0, 0, 0},         {GAUSSIAN, 2, 0.5, 0, 0},       {POISSON, 0, 0, 1000, 0.0005},
    {POISSON, 0, 0, 1e6, 0.1},      {POISSON, 2, 0.5, 1000, 0.002}, {POISSON, 1, 2, 1e4, 0.02},
    {BERNOULLI, 0, 0, 1, 0.4},      {BERNOULLI, 0, 0, 1e5, 0.01},   {BERNOULLI, 0, 0, 200, 30},
    {BERNOULLI, 1, 0.3, 2, 0.7},    {BERNOULLI, 2, 1.5, 20, 1},     {BERNOULLI, 2, 0.5, 500, 0.002},
    {BERNOULLI, 1, 0.5, 1e5, 0.05}, {BERNOULLI, 1, 0.8, 100, 50}};

static double sum_of(int n, const double *values, const uint8_t *inside)
{
    double sum = 0;
    for (int k = 0; k < n; k++) {
        sum += inside == NULL || inside[k] ? values[k] : 0;
    }
    return sum;
}

static void permute_residuals(const areal_table *table, const plain_fit *null, fs_stream *stream,
                              double *outcome)
{
    int32_t *units = NEW(int32_t, table->n);
    int32_t *order = NEW(int32_t, table->n);
    for (int k = 0; k < table->n; k++) {
        units[k] = k;
    }
    fs_random_shuffle(stream, table->n, units, order);
    for (int k = 0; k < table->n; k++) {
        outcome[k] = null->mean[k] + table->outcome[order[k]] - null->mean[order[k]];
    }
}

static void draw_cases(const areal_table *table, const plain_fit *null, fs_stream *stream,
                       double *cases)
{
    double left = sum_of(table->n, table->outcome, NULL);
    for (int k = 0; k < table->n; k++) {
        double size = table->population[k];
        if (size == 0) {
            continue;
        }
        if (table->family == POISSON) {
            double later = sum_of(table->n - k, null->mean + k, NULL);
            cases[k] = fs_draw_binomial(stream, left, null->mean[k] / later);
        } else if (table->n_covariates == 0) {
            double later = sum_of(table->n - k, table->population + k, NULL);
            cases[k] = fs_draw_hypergeometric(stream, later, left, size);
        } else {
            cases[k] = fs_draw_binomial(stream, size, null->mean[k] / size);
        }
        left -= cases[k];
    }
}

static areal_table replicate_of(const areal_table *table, const plain_fit *null, int number)
{
    fs_stream stream;
    fs_stream_start(&stream, ctx, SEED, FS_STREAM_REPLICATE, 0, number);
    areal_table replicate = *table;
    replicate.outcome = NEW(double, table->n);
    (table->family == GAUSSIAN ? permute_residuals : draw_cases)(table, null, &stream,
                                                                 replicate.outcome);
    return replicate;
}

/* Every other design has a regular grid, with ties; and those of counts have an empty unit. */
static areal_table table_of(int design, frailscan_graph **graph, plain_windows *windows)
{
    *graph = grid_map(6, 5, design % 2 * 0.3, design);
    areal_table table = simulated_table(*graph, DESIGNS[design].family,
                                        DESIGNS[design].n_covariates, DESIGNS[design].slope,
                                        DESIGNS[design].population, DESIGNS[design].risk, design);
    double *sizes = NEW(double, table.n);
    if (table.population != NULL) {
        table.outcome[7] = table.population[7] = 0;
    }
    for (int k = 0; k < table.n; k++) {
        sizes[k] = table.population != NULL ? table.population[k] : 1;
    }
    *windows = plain_discs(*graph, sizes, 0.5);
    return table;
}

TEST_LOOP(statistics_and_maxima_match_on_every_path, COUNT(DESIGNS))
{
    frailscan_graph *graph;
    plain_windows windows;
    areal_table table = table_of(_i, &graph, &windows);
    plain_fit null = plain_regression(&table);
    plain_best observed = plain_scan(&table, &windows);
    plain_best replicates[REPLICATES];
    for (int r = 0; r < REPLICATES; r++) {
        areal_table replicate = replicate_of(&table, &null, r);
        replicates[r] = plain_scan(&replicate, &windows);
    }
    frailscan_model *model = model_of(table.family, areal_of(&table));
    frailscan_options *options = options_with(REPLICATES);
    for (int path = (int)ctx->vector_path; path >= FS_PORTABLE; path--) {
        ctx->vector_path = path;
        for (int direction = FRAILSCAN_BOTH; direction <= FRAILSCAN_LOW; direction++) {
            OK(frailscan_options_set_direction(ctx, options, direction));
            frailscan_result *result = run_scan(graph, model, options);
            double statistic = cluster_value(result, 0, FRAILSCAN_CLUSTER_STATISTIC);
            CLOSE(statistic, observed.statistic[direction], 1e-6);
            CLOSE(fabs(plain_ratio(&table, &null, cluster_mask(result, 0, table.n))), statistic,
                  1e-6);
            const double *maxima = fit_array(result, FRAILSCAN_ARRAY_MAXIMA, NULL);
            for (int r = 0; r < REPLICATES; r++) {
                CLOSE(maxima[r], replicates[r].statistic[direction], 1e-6);
            }
        }
    }
}

static void expect_counts(const frailscan_result *result, const areal_table *table,
                          const plain_fit *null, const uint8_t *inside)
{
    int n = table->n;
    double total = sum_of(n, table->outcome, NULL);
    double cases = sum_of(n, table->outcome, inside);
    double expected = sum_of(n, null->mean, inside);
    double size = sum_of(n, table->population, inside);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_EVENTS), cases, 0);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_INDIVIDUALS), size, 0);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_EXPECTED) / expected, 1, 1e-8);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_RELATIVE_RISK),
          cases * (total - expected) / (expected * (total - cases)), 1e-7);
    const char *name = table->family == POISSON ? "rate" : "proportion";
    CLOSE(parameter_of(result, name, true), cases / size, 1e-12);
    CLOSE(parameter_of(result, name, false),
          (total - cases) / (sum_of(n, table->population, NULL) - size), 1e-12);
}

static void expect_moments(const frailscan_result *result, const areal_table *table,
                           const plain_fit *null, const uint8_t *inside, bool side)
{
    double count = 0;
    double sum = 0;
    double squares = 0;
    double fitted = 0;
    for (int k = 0; k < table->n; k++) {
        if (inside[k] == side) {
            count++;
            sum += table->outcome[k];
            squares += table->outcome[k] * table->outcome[k];
            fitted += null->mean[k];
        }
    }
    CLOSE(parameter_of(result, "mean", side), sum / count, 1e-10);
    CLOSE(parameter_of(result, "residual_mean", side), (sum - fitted) / count, 1e-10);
    if (count > 1) {
        CLOSE(parameter_of(result, "sd", side), sqrt((squares - sum * sum / count) / (count - 1)),
              1e-9);
    }
}

TEST_LOOP(the_fit_and_the_cluster_are_described, COUNT(DESIGNS))
{
    frailscan_graph *graph;
    plain_windows windows;
    areal_table table = table_of(_i, &graph, &windows);
    plain_fit null = plain_regression(&table);
    frailscan_result *result =
        run_scan(graph, model_of(table.family, areal_of(&table)), options_with(0));
    ck_assert_int_eq(frailscan_result_coefficient_count(result), table.n_covariates);
    for (int j = 0; j < table.n_covariates; j++) {
        expect_coefficient(result, j, null.coefficients[j + 1], null.sds[j + 1], 1e-8);
    }
    for (int k = 0; k < table.n; k++) {
        CLOSE(fit_array(result, FRAILSCAN_ARRAY_OBSERVED, NULL)[k], table.outcome[k], 0);
        CLOSE(fit_array(result, FRAILSCAN_ARRAY_EXPECTED, NULL)[k], null.mean[k],
              1e-8 * null.mean[k]);
    }
    const uint8_t *inside = cluster_mask(result, 0, table.n);
    if (table.family != GAUSSIAN) {
        expect_counts(result, &table, &null, inside);
        return;
    }
    CLOSE(fit_value(result, FRAILSCAN_FIT_VARIANCE), null.squares / table.n, 1e-10);
    expect_moments(result, &table, &null, inside, true);
    expect_moments(result, &table, &null, inside, false);
}

static double plain_index(int n, const double *values, const uint8_t *inside)
{
    double m = 0;
    for (int k = 0; k < n; k++) {
        m += inside[k];
    }
    double sum = sum_of(n, values, inside);
    return sqrt(m * (n - m) / n) * (sum / m - (sum_of(n, values, NULL) - sum) / (n - m));
}

/* The residuals are rescaled to the sum of squares of the data's. */
static double plain_largest_index(const areal_table *table, double squares,
                                  const plain_windows *windows, int direction)
{
    plain_fit fit = plain_regression(table);
    double *residuals = NEW(double, table->n);
    for (int k = 0; k < table->n; k++) {
        residuals[k] = (table->outcome[k] - fit.mean[k]) * sqrt(squares / fit.squares);
    }
    double largest = 0;
    for (int w = 0; w < windows->count; w++) {
        double index = plain_index(table->n, residuals, windows->inside[w]);
        largest = fmax(largest, fmax(direction != FRAILSCAN_LOW ? index : 0,
                                     direction != FRAILSCAN_HIGH ? -index : 0));
    }
    return largest;
}

TEST_LOOP(the_distribution_free_index_matches_on_every_path, 6)
{
    frailscan_graph *graph;
    plain_windows windows;
    areal_table table = table_of(_i % 2, &graph, &windows);
    int direction = _i / 2;
    plain_fit null = plain_regression(&table);
    frailscan_model *model = NULL;
    OK(frailscan_distribution_free_new(ctx, areal_of(&table), &model));
    KEEP(model, model);
    frailscan_options *options = options_with(REPLICATES);
    OK(frailscan_options_set_direction(ctx, options, direction));
    for (int path = (int)ctx->vector_path; path >= FS_PORTABLE; path--) {
        ctx->vector_path = path;
        frailscan_result *result = run_scan(graph, model, options);
        CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_STATISTIC),
              plain_largest_index(&table, null.squares, &windows, direction), 1e-9);
        for (int r = 0; r < REPLICATES; r++) {
            areal_table replicate = replicate_of(&table, &null, r);
            CLOSE(fit_array(result, FRAILSCAN_ARRAY_MAXIMA, NULL)[r],
                  plain_largest_index(&replicate, null.squares, &windows, direction), 1e-9);
        }
    }
}

/* The table and the map without the units of `removed`. */
static areal_table remainder_of(const areal_table *table, const uint8_t *removed,
                                frailscan_graph **graph)
{
    const double *xy[2];
    OK(frailscan_graph_centroids(ctx, *graph, NULL, &xy[0], &xy[1]));
    const double *columns[] = {xy[0], xy[1], table->outcome, table->covariates[0],
                               table->population};
    double *kept[COUNT(columns)] = {0};
    int n = 0;
    for (int j = 0; j < COUNT(columns) && columns[j] != NULL; j++) {
        kept[j] = NEW(double, table->n);
        n = 0;
        for (int k = 0; k < table->n; k++) {
            kept[j][n] = columns[j][k];
            n += !removed[k];
        }
    }
    OK(frailscan_graph_new(ctx, n, kept[0], kept[1], FRAILSCAN_PLANAR, graph));
    KEEP(graph, *graph);
    return (areal_table){table->family, n, 1, kept[2], kept[4], {kept[3]}};
}

TEST_LOOP(a_sequential_cluster_is_the_first_of_what_is_left, 3)
{
    frailscan_graph *graph = grid_map(8, 8, 0.3, 1);
    areal_table table = simulated_table(graph, _i, 1, 0.3, 1000, 0.02, 2);
    for (int k = 0; k < 24; k += k % 8 == 2 ? 6 : 1) {
        table.outcome[k] += _i == GAUSSIAN ? 4 : floor(table.population[k] / 10);
    }
    frailscan_options *options = options_with(99);
    OK(frailscan_options_set_secondary(ctx, options, FRAILSCAN_SECONDARY_SEQUENTIAL));

    frailscan_result *result = run_scan(graph, model_of(_i, areal_of(&table)), options);
    areal_table rest = remainder_of(&table, cluster_mask(result, 0, table.n), &graph);
    frailscan_result *again = run_scan(graph, model_of(_i, areal_of(&rest)), options_with(0));
    CLOSE(cluster_value(result, 1, FRAILSCAN_CLUSTER_STATISTIC),
          cluster_value(again, 0, FRAILSCAN_CLUSTER_STATISTIC), 1e-9);
}

TEST_LOOP(threads_change_nothing, 4)
{
    frailscan_graph *graph = grid_map(12, 12, 0.3, 1);
    areal_table table = simulated_table(graph, _i % 3, 2, 0.3, 100, 0.05, 3);
    frailscan_model *model =
        _i < 3 ? model_of(_i, areal_of(&table)) : sar_of(areal_of(&table), weights_of(graph, 4));
    OK(frailscan_context_set_threads(ctx, 1));
    frailscan_result *alone = run_scan(graph, model, options_with(99));
    OK(frailscan_context_set_threads(ctx, 3));
    expect_same_result(alone, run_scan(graph, model, options_with(99)));
}

static void screen_nothing(const void *state, void *workspace, const fs_chain *chain,
                           const double floor[FS_LANES], int32_t reach[FS_LANES])
{
    (void)state;
    (void)workspace;
    (void)floor;
    for (int lane = 0; lane < FS_LANES; lane++) {
        reach[lane] = chain->length;
    }
}

/* Chains must be long for the screens to take many windows at a time. */
TEST_LOOP(the_screens_lose_no_window_of_a_larger_map, COUNT(DESIGNS))
{
    frailscan_graph *graph = grid_map(14, 14, 0.3, _i);
    areal_table table =
        simulated_table(graph, DESIGNS[_i].family, DESIGNS[_i].n_covariates, DESIGNS[_i].slope,
                        DESIGNS[_i].population, DESIGNS[_i].risk, _i);
    frailscan_model *model = model_of(table.family, areal_of(&table));
    fs_method method = *model->method;
    method.screen = screen_nothing;
    frailscan_model unscreened = *model;
    unscreened.method = &method;
    frailscan_options *options = options_with(47);
    OK(frailscan_options_set_direction(ctx, options, _i % 3));
    OK(frailscan_options_set_max_fraction(ctx, options, 0.9));
    frailscan_result *expected = run_scan(graph, &unscreened, options);
    for (int path = (int)ctx->vector_path; path >= FS_PORTABLE; path--) {
        ctx->vector_path = path;
        expect_same_result(run_scan(graph, model, options), expected);
    }
}
