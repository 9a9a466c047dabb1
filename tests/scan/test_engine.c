/* The options that all models share, tried on a Poisson scan whose ratio is easy to write out. */
#include "scan/count_screen.h"
#include "support/fixtures.h"

enum { SIDE = 8, K = SIDE * SIDE, BASE_CASES = 20 };

static double cases[K];

/* `raised` counts from 0, and ends with -1. */
static const frailscan_model *model_with(const int *raised, double added)
{
    const double *noise = normal_values(K, 1);
    double population[K];
    for (int k = 0; k < K; k++) {
        population[k] = 1000;
        cases[k] = round(BASE_CASES + sqrt(BASE_CASES) * noise[k]);
    }
    for (; *raised >= 0; raised++) {
        cases[*raised] += added;
    }
    frailscan_areal *areal = NULL;
    frailscan_model *model = NULL;
    OK(frailscan_areal_new(ctx, K, cases, population, &areal));
    OK(frailscan_poisson_new(ctx, KEEP(areal, areal), &model));
    return KEEP(model, model);
}

/* Among the units that `removed`, which may be NULL, leaves. */
static double ratio_of(const uint8_t *inside, const uint8_t *removed)
{
    double observed = 0;
    double total = 0;
    double n_inside = 0;
    double n_left = 0;
    for (int k = 0; k < K; k++) {
        bool is_left = removed == NULL || !removed[k];
        observed += inside[k] * cases[k];
        total += is_left * cases[k];
        n_inside += inside[k];
        n_left += is_left;
    }
    return fs_poisson_ratio(observed, total * n_inside / n_left, total);
}

static uint8_t *members(const frailscan_result *result, int64_t cluster)
{
    int64_t n = 0;
    const int32_t *units = NULL;
    OK(frailscan_result_cluster(ctx, result, cluster, &n, &units, NULL));
    uint8_t *inside = NEW(uint8_t, K);
    for (int64_t i = 0; i < n; i++) {
        inside[units[i]] = 1;
    }
    return inside;
}

static bool overlap(const uint8_t *a, const uint8_t *b)
{
    bool shared = false;
    for (int k = 0; k < K; k++) {
        shared = shared || (a[k] && b[k]);
    }
    return shared;
}

TEST(each_secondary_cluster_is_the_best_that_overlaps_none_before)
{
    const frailscan_graph *graph = grid_map(SIDE, SIDE, 0.3, 1);
    const frailscan_result *result =
        run_scan(graph, model_with((int[]){9, 10, -1}, 20), options_with(0));
    double sizes[K];
    for (int k = 0; k < K; k++) {
        sizes[k] = 1;
    }
    plain_windows windows = plain_discs(graph, sizes, 0.5);
    uint8_t taken[K] = {0};
    ck_assert_int_eq(frailscan_result_cluster_count(result), 10);
    for (int c = 0; c < 10; c++) {
        double best = 0;
        for (int w = 0; w < windows.count; w++) {
            best = overlap(windows.inside[w], taken)
                       ? best
                       : fmax(best, ratio_of(windows.inside[w], NULL));
        }
        const uint8_t *inside = members(result, c);
        ck_assert(!overlap(inside, taken));
        CLOSE(cluster_value(result, c, FRAILSCAN_CLUSTER_STATISTIC), best, 1e-9);
        ck_assert_double_nan(cluster_value(result, c, FRAILSCAN_CLUSTER_P_VALUE));
        for (int k = 0; k < K; k++) {
            taken[k] |= inside[k];
        }
    }
}

TEST(an_ellipse_finds_a_diagonal_and_pays_its_penalty)
{
    const frailscan_model *model = model_with((int[]){9, 18, 27, 36, 45, -1}, 60);
    frailscan_options *options = options_with(0);
    OK(frailscan_options_set_shape(ctx, options, FRAILSCAN_ELLIPSES));
    const frailscan_result *result = run_scan(grid_map(SIDE, SIDE, 0, 1), model, options);
    ck_assert_str_eq(cluster_text(result, 0), "10 19 28 37 46");
    double s = cluster_value(result, 0, FRAILSCAN_CLUSTER_AXIS_RATIO);
    CLOSE(s, 4, 0);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_ANGLE), 45, 1e-9);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_CENTER), 27, 0);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_RADIUS), sqrt(8), 1e-9);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_STATISTIC),
          ratio_of(members(result, 0), NULL) * sqrt(4 * s / ((s + 1) * (s + 1))), 1e-9);
}

TEST(listed_windows_are_the_only_ones)
{
    const frailscan_graph *graph = grid_map(SIDE, SIDE, 0, 1);
    const frailscan_model *model = model_with((int[]){0, 63, -1}, 30);
    frailscan_options *options = options_with(9);
    OK(frailscan_options_add_window(ctx, options, 3, (int32_t[]){63, 0, 5}));
    OK(frailscan_options_add_window(ctx, options, 2, (int32_t[]){5, 6}));
    FAILS(frailscan_options_add_window(ctx, options, 2, (int32_t[]){7, 7}), FRAILSCAN_BAD_DATA,
          "twice");
    frailscan_result *result = run_scan(graph, model, options);
    ck_assert_int_eq(frailscan_result_cluster_count(result), 1);
    ck_assert_str_eq(cluster_text(result, 0), "1 6 64");
    ck_assert_double_nan(cluster_value(result, 0, FRAILSCAN_CLUSTER_CENTER));
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_LISTED_WINDOW), 0, 0);
    const frailscan_result *of_circles = run_scan(graph, model, options_with(0));
    ck_assert_double_nan(cluster_value(of_circles, 0, FRAILSCAN_CLUSTER_LISTED_WINDOW));
    OK(frailscan_options_add_window(ctx, options, 1, (int32_t[]){K}));
    FAILS(frailscan_scan(ctx, graph, model, options, &result), FRAILSCAN_BAD_ARGUMENT, "window 2");
    OK(frailscan_options_set_max_radius(ctx, options, 1));
    FAILS(frailscan_scan(ctx, graph, model, options, &result), FRAILSCAN_BAD_ARGUMENT, "no sense");
}

TEST(a_high_window_needs_its_least_events)
{
    const frailscan_graph *graph = grid_map(SIDE, SIDE, 0.3, 1);
    const frailscan_model *model = model_with((int[]){27, -1}, 50);
    frailscan_options *options = options_with(0);
    ck_assert_str_eq(cluster_text(run_scan(graph, model, options), 0), "28");
    OK(frailscan_options_set_min_events(ctx, options, 150));
    OK(frailscan_options_set_direction(ctx, options, FRAILSCAN_HIGH));
    ck_assert_double_ge(cluster_value(run_scan(graph, model, options), 0, FRAILSCAN_CLUSTER_EVENTS),
                        150);
}

TEST(least_events_above_the_total_are_refused)
{
    const frailscan_graph *graph = grid_map(SIDE, SIDE, 0.3, 1);
    const frailscan_model *model = model_with((int[]){-1}, 0);
    frailscan_options *options = options_with(0);
    int64_t total = 0;
    for (int k = 0; k < K; k++) {
        total += (int64_t)cases[k];
    }
    OK(frailscan_options_set_min_events(ctx, options, total));
    ck_assert_ptr_nonnull(run_scan(graph, model, options));
    OK(frailscan_options_set_min_events(ctx, options, total + 1));
    frailscan_result *result = NULL;
    FAILS(frailscan_scan(ctx, graph, model, options, &result), FRAILSCAN_BAD_DATA, "min_events");
    OK(frailscan_options_set_direction(ctx, options, FRAILSCAN_LOW));
    ck_assert_ptr_nonnull(run_scan(graph, model, options));
}

TEST(sequential_clusters_are_scanned_without_the_earlier_ones)
{
    const frailscan_model *model = model_with((int[]){9, 9, 54, -1}, 40);
    frailscan_options *options = options_with(99);
    OK(frailscan_options_set_secondary(ctx, options, FRAILSCAN_SECONDARY_SEQUENTIAL));
    const frailscan_result *result = run_scan(grid_map(SIDE, SIDE, 0.3, 1), model, options);
    ck_assert_str_eq(cluster_text(result, 0), "10");
    ck_assert_str_eq(cluster_text(result, 1), "55");
    CLOSE(cluster_value(result, 1, FRAILSCAN_CLUSTER_STATISTIC),
          ratio_of(members(result, 1), members(result, 0)), 1e-9);
    int64_t count = frailscan_result_cluster_count(result);
    for (int64_t c = 0; c < count; c++) {
        CLOSE(cluster_value(result, c, FRAILSCAN_CLUSTER_SIGNIFICANT), c < count - 1, 0);
    }
}

TEST_LOOP(early_stopping_keeps_the_first_replicates_on_any_threads, 3)
{
    const frailscan_graph *graph = grid_map(SIDE, SIDE, 0.3, 1);
    const frailscan_model *model = model_with((int[]){-1}, 0);
    frailscan_options *options = options_with(999);
    const double *all = fit_array(run_scan(graph, model, options), FRAILSCAN_ARRAY_MAXIMA, NULL);
    OK(frailscan_context_set_threads(ctx, _i + 1));
    OK(frailscan_options_set_early_stop(ctx, options, 20));
    const frailscan_result *result = run_scan(graph, model, options);
    int64_t ran = 0;
    const double *some = fit_array(result, FRAILSCAN_ARRAY_MAXIMA, &ran);
    ck_assert_int_lt(ran, 999);
    ck_assert_mem_eq(some, all, (size_t)ran * sizeof *all);
    ck_assert_double_ge(some[ran - 1], cluster_value(result, 0, FRAILSCAN_CLUSTER_STATISTIC));
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_P_VALUE), 20.0 / (double)ran, 0);
}

TEST(ranges_merge_to_the_whole_with_later_rounds)
{
    enum { REPLICATES = 99, SPLIT = 37 };
    const frailscan_graph *graph = grid_map(SIDE, SIDE, 0.3, 1);
    const frailscan_model *model = model_with((int[]){9, 54, -1}, 40);
    frailscan_options *options = options_with(REPLICATES);
    OK(frailscan_options_set_secondary(ctx, options, FRAILSCAN_SECONDARY_SEQUENTIAL));
    double maxima[REPLICATES];
    OK(frailscan_scan_range(ctx, graph, model, options, 0, SPLIT, maxima, NULL));
    OK(frailscan_scan_range(ctx, graph, model, options, SPLIT, REPLICATES - SPLIT, maxima + SPLIT,
                            NULL));
    frailscan_result *merged = NULL;
    FAILS(frailscan_scan_merge(ctx, graph, model, options, SPLIT, maxima, NULL, &merged),
          FRAILSCAN_BAD_ARGUMENT, "must be 99");
    OK(frailscan_scan_merge(ctx, graph, model, options, REPLICATES, maxima, NULL, &merged));
    expect_same_result(KEEP(result, merged), run_scan(graph, model, options));
}

TEST(a_job_past_the_budget_names_what_shrinks_it)
{
    const frailscan_graph *graph = grid_map(SIDE, SIDE, 0.3, 1);
    const frailscan_model *model = model_with((int[]){-1}, 0);
    frailscan_options *options = options_with(9);
    OK(frailscan_options_set_shape(ctx, options, FRAILSCAN_ELLIPSES));
    OK(frailscan_context_set_threads(ctx, 1));
    OK(frailscan_context_set_memory_limit(ctx, 400000));
    frailscan_result *result = NULL;
    FAILS(frailscan_scan(ctx, graph, model, options, &result), FRAILSCAN_OVER_MEMORY_LIMIT,
          "max_units");
    OK(frailscan_options_set_max_units(ctx, options, 4));
    ck_assert_ptr_nonnull(run_scan(graph, model, options));
}
