#include "data/survival.h"
#include "support/frailty.h"

static double rejection_rate(const frailscan_study *study, frailscan_test test)
{
    double rate = NAN;
    OK(frailscan_study_summary(ctx, study, test, 0.05, FRAILSCAN_STUDY_REJECTION_RATE, &rate));
    return rate;
}

/* A short version of the size study, in the cell where the published p-value does worst. */
TEST(the_calibrated_test_keeps_its_level_and_the_published_does_not)
{
    enum { DATA_SETS = 200 };
    const frailscan_graph *graph = grid_map(7, 7, 0.3, 1);
    frailty_recipe recipe = {.patients = 10, .rho = 0.8, .variance = 0.1, .censored = 0.2};
    frailscan_model *model =
        calibrated_model(frailty_patients(graph, recipe, 1), FRAILSCAN_FRAILTY_CAR);
    OK(frailscan_frailty_set_intervals(ctx, model, 4, FRAILSCAN_SPACING_QUANTILES));
    frailscan_options *options = options_with(19);
    OK(frailscan_options_set_early_stop(ctx, options, 2));
    frailscan_study *study = NULL;
    OK(frailscan_study_new(ctx, &study));
    OK(frailscan_study_run(ctx, KEEP(study, study), frailty_design(graph, recipe), model, options,
                           0, DATA_SETS));
    double most = 0.05 + 2.33 * sqrt(0.05 * 0.95 / DATA_SETS);
    ck_assert_double_le(rejection_rate(study, FRAILSCAN_TEST_DEFAULT), most);
    ck_assert_double_gt(rejection_rate(study, FRAILSCAN_TEST_PUBLISHED), most);
}

static frailscan_options *window_variant(int variant)
{
    frailscan_options *options = options_with(39);
    if (variant == 1) {
        OK(frailscan_options_set_ellipses(ctx, options, 1, (double[]){2}, (int32_t[]){4}));
    } else if (variant == 2) {
        OK(frailscan_options_add_window(ctx, options, 4, (int32_t[]){0, 1, 6, 7}));
        OK(frailscan_options_add_window(ctx, options, 2, (int32_t[]){20, 21}));
    } else if (variant == 3) {
        OK(frailscan_options_set_direction(ctx, options, FRAILSCAN_HIGH));
        OK(frailscan_options_set_min_events(ctx, options, 10));
    } else if (variant == 4) {
        OK(frailscan_options_set_max_radius(ctx, options, 1.5));
        OK(frailscan_options_set_secondary(ctx, options, FRAILSCAN_SECONDARY_SEQUENTIAL));
    }
    return options;
}

/* Three frailties by five kinds of window, on unequal and empty units with a covariate. */
TEST_LOOP(a_strong_cluster_is_significant_with_every_option, 15)
{
    const frailscan_graph *graph = grid_map(6, 6, 0, 1);
    frailty_recipe recipe = {20, true, 0.3, 0.05, 2, 4, .censored = 0.3, .covariate = true};
    const frailscan_model *model =
        calibrated_model(frailty_patients(graph, recipe, 1), (frailscan_frailty)(_i % 3));
    const frailscan_result *result = run_scan(graph, model, window_variant(_i % 5));
    ck_assert_str_eq(cluster_text(result, 0), "1 2 7 8");
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_P_CALIBRATED), 1 / 40.0, 0);
    ck_assert_double_gt(cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT_LOWER), 1);
    ck_assert_double_lt(cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT_LOWER), exp(2));
    ck_assert_double_gt(cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT_UPPER), exp(2));
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_SIGNIFICANT), 1, 0);
}

TEST(calibration_stops_once_nothing_is_significant)
{
    const frailscan_graph *graph = grid_map(4, 4, 0.3, 1);
    const frailscan_survival *patients =
        frailty_patients(graph, (frailty_recipe){.patients = 10}, 1);
    const frailscan_result *result =
        run_scan(graph, calibrated_model(patients, FRAILSCAN_FRAILTY_IID), NULL);
    int64_t ran = 0;
    fit_array(result, FRAILSCAN_ARRAY_CALIBRATION_MAXIMA, &ran);
    double least = 1;
    for (int64_t c = 0; c < frailscan_result_cluster_count(result); c++) {
        least = fmin(least, cluster_value(result, c, FRAILSCAN_CLUSTER_P_CALIBRATED));
    }
    ck_assert_int_lt(ran, 999);
    CLOSE(least, 100.0 / (double)ran, 1e-12);
}

TEST(ranges_merge_to_the_whole_with_calibration)
{
    enum { REPLICATES = 45, SPLIT = 13 };
    const frailscan_graph *graph = grid_map(4, 4, 0.3, 1);
    frailty_recipe recipe = {10, true, 0.5, 0.3, .censored = 0.3, .covariate = true};
    const frailscan_model *model =
        calibrated_model(frailty_patients(graph, recipe, 2), FRAILSCAN_FRAILTY_CAR);
    const frailscan_options *options = options_with(REPLICATES);
    double own[REPLICATES];
    double calibration[REPLICATES];
    OK(frailscan_scan_range(ctx, graph, model, options, SPLIT, REPLICATES - SPLIT, own + SPLIT,
                            calibration + SPLIT));
    OK(frailscan_scan_range(ctx, graph, model, options, 0, SPLIT, own, calibration));
    frailscan_result *merged = NULL;
    FAILS(frailscan_scan_merge(ctx, graph, model, options, REPLICATES, own, NULL, &merged),
          FRAILSCAN_BAD_ARGUMENT, "calibration_maxima");
    OK(frailscan_scan_merge(ctx, graph, model, options, REPLICATES, own, calibration, &merged));
    expect_same_result(KEEP(result, merged), run_scan(graph, model, options));
}

/* Censored, or an event. */
TEST_LOOP(one_very_long_time_changes_nothing, 2)
{
    const frailscan_graph *graph = grid_map(6, 6, 0, 1);
    frailty_recipe recipe = {30, false, 0.3, 0.02, 1.2, 4, .censored = 0.2};
    frailscan_survival *patients = frailty_patients(graph, recipe, 1);
    patients->time[patients->n - 1] = 1e4;
    patients->event[patients->n - 1] = _i;
    const frailscan_result *result =
        run_scan(graph, calibrated_model(patients, FRAILSCAN_FRAILTY_CAR), options_with(39));
    ck_assert_str_eq(cluster_text(result, 0), "1 2 7 8");
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_SIGNIFICANT), 1, 0);
    CLOSE(cluster_value(result, 1, FRAILSCAN_CLUSTER_SIGNIFICANT), 0, 0);
}

/* A Bayes factor of e^12 has a chance of at most e^-12 under the null, and there are 400 windows.
 */
TEST(units_of_one_patient_do_not_swamp_the_replicates)
{
    const frailscan_graph *graph = grid_map(6, 6, 0.3, 1);
    const frailscan_survival *patients =
        frailty_patients(graph, (frailty_recipe){10, true, 0.4, 0.5, .censored = 0.3}, 1);
    frailscan_options *options = options_with(199);
    OK(frailscan_options_set_early_stop(ctx, options, 200));
    const frailscan_result *result =
        run_scan(graph, calibrated_model(patients, FRAILSCAN_FRAILTY_CAR), options);
    for (int r = 0; r < 199; r++) {
        ck_assert_double_lt(fit_array(result, FRAILSCAN_ARRAY_CALIBRATION_MAXIMA, NULL)[r], 12);
    }
}

/* Each is as strong as the others, and the three together make up most of the units' variance. */
TEST(clusters_do_not_hide_one_another)
{
    static const int32_t corners[] = {0, 6, 48};
    const frailscan_graph *graph = grid_map(8, 8, 0, 1);
    frailscan_survival *patients =
        frailty_patients(graph, (frailty_recipe){40, .rho = 0.3, .variance = 0.02}, 1);
    for (int64_t i = 0; i < patients->n; i++) {
        for (int c = 0; c < COUNT(corners); c++) {
            int32_t offset = patients->unit[i] - corners[c];
            patients->time[i] /= offset == 0 || offset == 1 || offset == 8 || offset == 9 ? 2.5 : 1;
        }
    }
    const frailscan_result *result =
        run_scan(graph, calibrated_model(patients, FRAILSCAN_FRAILTY_CAR), options_with(39));
    for (int64_t c = 0; c < frailscan_result_cluster_count(result); c++) {
        CLOSE(cluster_value(result, c, FRAILSCAN_CLUSTER_SIGNIFICANT), c < 3, 0);
    }
}

/* With each kind of window, and more clusters than there are lanes. */
TEST_LOOP(the_interval_excludes_one_just_when_the_cluster_is_significant, 8)
{
    const frailscan_graph *graph = grid_map(6, 6, 0.2, 1);
    frailty_recipe recipe = {12, true, 0.3, 0.05, 0.9, 4, .censored = 0.5, .covariate = true};
    frailscan_options *options = window_variant(_i % 4);
    OK(frailscan_options_set_max_clusters(ctx, options, 36));
    OK(frailscan_options_set_max_fraction(ctx, options, _i < 4 ? 0.5 : 0.1));
    OK(frailscan_options_set_level(ctx, options, 0.2));
    const frailscan_result *result = run_scan(
        graph,
        calibrated_model(frailty_patients(graph, recipe, (uint64_t)_i), FRAILSCAN_FRAILTY_CAR),
        options);
    for (int64_t c = 0; c < frailscan_result_cluster_count(result); c++) {
        double lower = cluster_value(result, c, FRAILSCAN_CLUSTER_EFFECT_LOWER);
        double upper = cluster_value(result, c, FRAILSCAN_CLUSTER_EFFECT_UPPER);
        double effect = cluster_value(result, c, FRAILSCAN_CLUSTER_EFFECT);
        ck_assert(lower < upper && !(effect <= lower || effect >= upper));
        CLOSE(cluster_value(result, c, FRAILSCAN_CLUSTER_SIGNIFICANT), lower > 1 || upper < 1, 0);
    }
}

/* A map that happens to look even must not lend its one window evidence. A normal test at the 5%
 * level has 1.96 standard errors on each side, and no frailty can make them smaller. */
TEST_LOOP(one_listed_window_has_an_interval_as_wide_as_its_events_ask, 12)
{
    const frailscan_graph *graph = grid_map(7, 7, 0.3, 1);
    frailty_recipe recipe = {10, .variance = 0.001, .censored = 0.7};
    frailscan_options *options = options_with(199);
    OK(frailscan_options_set_early_stop(ctx, options, 200));
    OK(frailscan_options_add_window(ctx, options, 4, (int32_t[]){0, 1, 7, 8}));
    const frailscan_result *result = run_scan(
        graph, calibrated_model(frailty_patients(graph, recipe, _i + 1), FRAILSCAN_FRAILTY_CAR),
        options);
    double width = log(cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT_UPPER) /
                       cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT_LOWER));
    /* Less a fifth, for the error of 199 replicates' quantile. */
    ck_assert_double_gt(width,
                        0.8 * 2 * 1.96 / sqrt(cluster_value(result, 0, FRAILSCAN_CLUSTER_EVENTS)));
}

TEST(too_few_replicates_bound_no_effect)
{
    const frailscan_graph *graph = grid_map(4, 4, 0.3, 1);
    const frailscan_survival *patients =
        frailty_patients(graph, (frailty_recipe){20, .effect = 2, .cluster_units = 3}, 1);
    const frailscan_result *result =
        run_scan(graph, calibrated_model(patients, FRAILSCAN_FRAILTY_CAR), options_with(9));
    CLOSE(log(cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT)), 2, 0.6);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT_LOWER), 0, 0);
    ck_assert(cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT_UPPER) == INFINITY);
}

/* Half of the replicates have the wrong direction, and so no statistic. */
TEST(replicates_that_are_ruled_out_give_no_interval)
{
    const frailscan_graph *graph = grid_map(4, 4, 0.3, 1);
    const frailscan_survival *patients =
        frailty_patients(graph, (frailty_recipe){20, .effect = 2, .cluster_units = 3}, 1);
    frailscan_options *options = options_with(39);
    OK(frailscan_options_add_window(ctx, options, 2, (int32_t[]){0, 1}));
    OK(frailscan_options_set_direction(ctx, options, FRAILSCAN_HIGH));
    OK(frailscan_options_set_level(ctx, options, 0.8));
    const frailscan_result *result =
        run_scan(graph, calibrated_model(patients, FRAILSCAN_FRAILTY_CAR), options);
    ck_assert_double_gt(cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT), 1);
    ck_assert_double_nan(cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT_LOWER));
}

/* One event; one recorded time, which some survive; and one that nobody does. */
TEST_LOOP(next_to_no_information_is_no_cluster, 3)
{
    const frailscan_graph *graph = grid_map(4, 4, 0.3, 1);
    frailscan_survival *patients = frailty_patients(graph, (frailty_recipe){.patients = 5}, 1);
    for (int64_t i = 0; i < patients->n; i++) {
        patients->time[i] = _i > 0 ? 1 : patients->time[i];
        patients->event[i] = _i == 0 ? i == 7 : _i == 2 || i % 3 == 0;
    }
    const frailscan_result *result =
        run_scan(graph, calibrated_model(patients, FRAILSCAN_FRAILTY_CAR), options_with(39));
    for (int64_t c = 0; c < frailscan_result_cluster_count(result); c++) {
        ck_assert_double_gt(cluster_value(result, c, FRAILSCAN_CLUSTER_P_CALIBRATED), 0.05);
    }
}

TEST_LOOP(briefer_follow_up_in_one_place_draws_a_warning, 2)
{
    const frailscan_graph *graph = grid_map(6, 6, 0.3, 1);
    frailscan_survival *patients =
        frailty_patients(graph, (frailty_recipe){20, .variance = 0.3}, 1);
    fs_stream stream = test_stream(1);
    for (int64_t i = 0; i < patients->n; i++) {
        double end = fs_random_uniform(&stream) * (_i == 1 && patients->unit[i] < 12 ? 8.0 / 6 : 8);
        patients->event[i] = patients->time[i] <= end;
        patients->time[i] = fmin(patients->time[i], end);
    }
    run_scan(graph, frailty_model(patients, FRAILSCAN_FRAILTY_CAR), options_with(0));
    ck_assert_int_eq(frailscan_context_warning_count(ctx), _i);
    ck_assert(_i == 0 || strstr(frailscan_context_warning(ctx, 0), "`horizon`") != NULL);
}
