/* What the calibrated test says of a cluster beyond its p-value. */
#include "data/survival.h"
#include "scan/result.h"
#include "support/frailty.h"

static const int32_t CORNER[] = {0, 1, 6, 7};

/* The four units in a corner of a map of 6 by 6 have these multiples of the hazard. */
static frailscan_survival *with_corner(const frailscan_graph *graph, const double ratios[4])
{
    frailscan_survival *patients =
        frailty_patients(graph, (frailty_recipe){40, .rho = 0.3, .variance = 0.01}, 1);
    for (int64_t i = 0; i < patients->n; i++) {
        for (int c = 0; c < COUNT(CORNER); c++) {
            patients->time[i] /= patients->unit[i] == CORNER[c] ? ratios[c] : 1;
        }
    }
    return patients;
}

static const frailscan_result *scan_of(const frailscan_graph *graph,
                                       const frailscan_survival *patients,
                                       const frailscan_options *options)
{
    return run_scan(graph, calibrated_model(patients, FRAILSCAN_FRAILTY_CAR), options);
}

TEST(a_cluster_of_one_unit_rests_on_it)
{
    const frailscan_graph *graph = grid_map(6, 6, 0, 1);
    const frailscan_result *result =
        scan_of(graph, with_corner(graph, (double[]){1, 1, 1, 5}), options_with(39));
    ck_assert_str_eq(cluster_text(result, 0), "8");
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_RESTS_ON), 7, 0);
    CLOSE(cluster_value(result, 1, FRAILSCAN_CLUSTER_SIGNIFICANT), 0, 0);
    ck_assert_double_nan(cluster_value(result, 1, FRAILSCAN_CLUSTER_RESTS_ON));
}

TEST(a_cluster_of_like_units_rests_on_none)
{
    const frailscan_graph *graph = grid_map(6, 6, 0, 1);
    const frailscan_result *result =
        scan_of(graph, with_corner(graph, (double[]){4, 4, 4, 4}), options_with(39));
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_SIGNIFICANT), 1, 0);
    ck_assert_double_nan(cluster_value(result, 0, FRAILSCAN_CLUSTER_RESTS_ON));
}

/* The unit beside the outlier has a single patient. */
TEST_LOOP(a_window_that_falls_without_one_unit_rests_on_it, 2)
{
    const frailscan_graph *graph = grid_map(6, 6, 0, 1);
    frailscan_survival *patients = with_corner(graph, (double[]){1, _i == 0 ? 6 : 0.15, 1, 1});
    for (int64_t i = 0, kept = 0; i < patients->n; i++) {
        patients->unit[i] = patients->unit[i] == 0 && kept++ > 0 ? 35 : patients->unit[i];
    }
    frailscan_options *options = options_with(99);
    OK(frailscan_options_add_window(ctx, options, 2, (int32_t[]){0, 1}));
    for (int32_t k = 2; k < 36; k++) {
        OK(frailscan_options_add_window(ctx, options, 1, &k));
    }
    const frailscan_result *result = scan_of(graph, patients, options);
    ck_assert_str_eq(cluster_text(result, 0), "1 2");
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_RESTS_ON), 1, 0);
}

TEST(with_no_event_inside_there_is_a_bound_but_no_effect)
{
    const frailscan_graph *graph = grid_map(6, 6, 0, 1);
    frailscan_survival *patients = with_corner(graph, (double[]){1, 1, 1, 1});
    for (int64_t i = 0; i < patients->n; i++) {
        patients->event[i] = patients->unit[i] > 7 || patients->unit[i] % 6 > 1;
    }
    const frailscan_result *result = scan_of(graph, patients, options_with(39));
    ck_assert_str_eq(cluster_text(result, 0), "1 2 7 8");
    ck_assert_int_eq(result->clusters->no_effect, FS_NONE_INSIDE);
    ck_assert_double_nan(cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT));
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT_LOWER), 0, 0);
    ck_assert_double_lt(cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT_UPPER), 1);
}

TEST(a_window_that_is_a_covariate_has_no_effect_and_is_not_significant)
{
    const frailscan_graph *graph = grid_map(6, 6, 0, 1);
    frailscan_survival *patients = with_corner(graph, (double[]){4, 4, 1, 1});
    double *inside = NEW(double, patients->n);
    for (int64_t i = 0; i < patients->n; i++) {
        inside[i] = patients->unit[i] <= 1;
    }
    OK(frailscan_survival_add_covariate(ctx, patients, "inside", patients->n, inside));
    frailscan_options *options = options_with(39);
    OK(frailscan_options_add_window(ctx, options, 2, (int32_t[]){0, 1}));
    const frailscan_result *result = scan_of(graph, patients, options);
    ck_assert_int_eq(result->clusters->no_effect, FS_UNDETERMINED);
    ck_assert_double_gt(cluster_value(result, 0, FRAILSCAN_CLUSTER_P_CALIBRATED), 0.9);
}

/* The default rule at a strict level, and a hasty one. */
TEST_LOOP(early_stopping_leaves_the_interval, 2)
{
    const frailscan_graph *graph = grid_map(6, 6, 0, 1);
    frailscan_options *options = options_with(999);
    OK(frailscan_options_set_level(ctx, options, _i == 0 ? 0.01 : 0.05));
    OK(frailscan_options_set_early_stop(ctx, options, _i));
    const frailscan_result *result =
        scan_of(graph, with_corner(graph, (double[]){1, 1, 1, 1}), options);
    int64_t ran = 0;
    fit_array(result, FRAILSCAN_ARRAY_CALIBRATION_MAXIMA, &ran);
    ck_assert_int_lt(ran, 999);
    ck_assert_double_gt(cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT_LOWER), 0.05);
    ck_assert_double_lt(cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT_UPPER), 20);
}

/* Ranks among 19 replicates are twentieths, so any other p-value is that of the window alone. */
TEST(a_window_that_is_not_significant_alone_is_not_borderline)
{
    const frailscan_graph *graph = grid_map(6, 6, 0.3, 1);
    frailscan_options *options = options_with(19);
    OK(frailscan_options_add_window(ctx, options, COUNT(CORNER), CORNER));
    int n_seen = 0;
    for (int step = 0; step < 60; step++) {
        double ratio = 1 + step / 100.0;
        OK(frailscan_options_set_seed(ctx, options, (uint64_t)step + 1));
        const frailscan_result *result =
            scan_of(graph, with_corner(graph, (double[]){ratio, ratio, ratio, ratio}), options);
        double p = cluster_value(result, 0, FRAILSCAN_CLUSTER_P_CALIBRATED);
        if (fabs(remainder(p, 0.05)) > 1e-9) {
            CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_BORDERLINE), 0, 0);
            n_seen++;
        }
    }
    ck_assert_int_gt(n_seen, 0);
}
