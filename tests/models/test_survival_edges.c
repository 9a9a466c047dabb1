/* Bad and degenerate data in the permutation survival scans. */
#include "scan/result.h"
#include "support/survival_twin.h"

static const patient_recipe SMALL = {.n_units = 8, .n = 120, .censoring = 0.3};

static frailscan_status try_scan(survival_model kind, patient_table table)
{
    frailscan_result *result = NULL;
    frailscan_status status =
        frailscan_scan(ctx, grid_map(4, 2, 0.3, 1), survival_model_of(kind, patients_from(table)),
                       options_with(19), &result);
    KEEP(result, result);
    return status;
}

/* The only window is unit 0. */
static frailscan_result *scan_first_unit(survival_model kind, patient_table table)
{
    frailscan_options *options = options_with(19);
    OK(frailscan_options_add_window(ctx, options, 1, (int32_t[]){0}));
    return run_scan(grid_map(4, 2, 0.3, 1), survival_model_of(kind, patients_from(table)), options);
}

/* Gives one side of unit 0 one time and status. */
static patient_table with_side(bool inside, double time, int32_t event)
{
    patient_table table = simulate_patients(SMALL, 1);
    for (int i = 0; i < table.n; i++) {
        if ((table.unit[i] == 0) == inside) {
            table.time[i] = time;
            table.event[i] = event;
        }
    }
    return table;
}

static bool has_free_shape(survival_model kind)
{
    return kind == MODEL_WEIBULL || kind == MODEL_LOG_WEIBULL;
}

TEST(weibull_refuses_a_time_of_zero_and_offers_a_shift)
{
    patient_table table = simulate_patients(SMALL, 1);
    table.time[41] = table.time[77] = 0;
    frailscan_survival *patients = patients_from(table);
    frailscan_model *model = NULL;
    FAILS(frailscan_weibull_new(ctx, patients, &model), FRAILSCAN_BAD_DATA, "shift");
    ck_assert_int_eq(frailscan_context_index(ctx), 41);
    ck_assert_ptr_null(model);
    OK(frailscan_survival_shift_times(ctx, patients, 0.001));
    frailscan_result *result = run_scan(
        grid_map(4, 2, 0.3, 1), survival_model_of(MODEL_WEIBULL, patients), options_with(0));
    ck_assert_int_gt(result->n_clusters, 0);
}

TEST_LOOP(events_with_no_time_at_risk_never_win, 2 * SURVIVAL_MODELS)
{
    survival_model kind = _i / 2;
    if (kind != MODEL_WEIBULL) {
        frailscan_result *result = scan_first_unit(kind, with_side(_i % 2, 0, 1));
        ck_assert_int_eq(result->n_clusters, kind == MODEL_COX); /* its score is still finite */
        for (int r = 0; r < 19; r++) {
            ck_assert(isfinite(fit_array(result, FRAILSCAN_ARRAY_MAXIMA, NULL)[r]));
        }
    }
}

TEST_LOOP(a_side_with_one_event_time_has_no_shape, 4)
{
    survival_model kind = _i / 2 ? MODEL_WEIBULL : MODEL_LOG_WEIBULL;
    ck_assert_int_eq(scan_first_unit(kind, with_side(_i % 2, 0.5, 1))->n_clusters, 0);
}

TEST_LOOP(a_side_with_no_event_has_an_extreme_hazard_ratio, 2 * SURVIVAL_MODELS)
{
    bool inside = _i % 2;
    frailscan_result *result = scan_first_unit(_i / 2, with_side(inside, 1, 0));
    ck_assert_int_eq(result->n_clusters, !has_free_shape(_i / 2));
    if (result->n_clusters > 0) {
        CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_HAZARD_RATIO), inside ? 0 : INFINITY, 0);
        ck_assert(isnan(cluster_value(result, 0, FRAILSCAN_CLUSTER_HAZARD_RATIO_LOWER)));
        ck_assert(isnan(cluster_value(result, 0, FRAILSCAN_CLUSTER_HAZARD_RATIO_UPPER)));
    }
}

TEST(events_after_all_others_have_left_give_a_hazard_ratio_of_zero)
{
    frailscan_result *result = scan_first_unit(MODEL_COX, with_side(true, 100, 1));
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_HAZARD_RATIO), 0, 0);
}

TEST(a_window_never_at_risk_has_no_score)
{
    ck_assert_int_eq(scan_first_unit(MODEL_COX, with_side(true, 0, 0))->n_clusters, 0);
    ck_assert_int_eq(scan_first_unit(MODEL_COX, with_side(false, 0, 0))->n_clusters, 0);
}

/* The other side's expected events underflow. */
TEST_LOOP(sides_that_are_far_apart_in_time_match_the_twin, 2 * SURVIVAL_MODELS)
{
    patient_table table = simulate_patients(SMALL, 2);
    for (int i = 0; i < table.n; i++) {
        table.time[i] *= (table.unit[i] == 0) == _i % 2 ? 1e-4 : 1;
    }
    frailscan_result *result = scan_first_unit(_i / 2, table);
    survival_twin twin = twin_of(_i / 2, patients_from(table), SMALL.n_units, result);
    double statistic = twin_score(&twin, twin.cohort.unit, (uint8_t[8]){1}).statistic;
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_STATISTIC), statistic, 1e-7 * statistic);
}

TEST_LOOP(a_covariate_that_marks_the_cluster_leaves_no_hazard_ratio, 2)
{
    patient_table table = simulate_patients(SMALL, 3);
    table.n_covariates = 1;
    for (int i = 0; i < table.n; i++) {
        table.covariates[0][i] = table.unit[i] == 0;
    }
    frailscan_result *result = scan_first_unit(_i ? MODEL_WEIBULL : MODEL_LOG_WEIBULL, table);
    ck_assert(isnan(cluster_value(result, 0, FRAILSCAN_CLUSTER_HAZARD_RATIO)));
}

TEST_LOOP(a_group_with_no_event_gets_a_huge_standard_error, SURVIVAL_MODELS)
{
    patient_table table = simulate_patients(SMALL, 4);
    table.n_covariates = 2;
    for (int i = 0; i < table.n; i++) {
        table.covariates[1][i] = !table.event[i] && i % 2 == 0;
    }
    frailscan_result *result = scan_first_unit(_i, table);
    ck_assert_double_lt(result->coefficients[1].estimate, -5);
    ck_assert_double_gt(result->coefficients[1].sd, 1000);
    ck_assert(isfinite(cluster_value(result, 0, FRAILSCAN_CLUSTER_HAZARD_RATIO_UPPER)));
}

TEST_LOOP(one_event_time_is_too_few_for_a_shape, SURVIVAL_MODELS)
{
    patient_table table = simulate_patients(SMALL, 5);
    for (int i = 0; i < table.n; i++) {
        table.time[i] = table.event[i] ? 1 : table.time[i];
    }
    if (has_free_shape(_i)) {
        FAILS(try_scan(_i, table), FRAILSCAN_BAD_DATA, "all events are at one time");
    } else {
        OK(try_scan(_i, table));
    }
}

TEST_LOOP(no_events_and_units_off_the_map_are_refused, SURVIVAL_MODELS)
{
    patient_table table = simulate_patients(SMALL, 6);
    memset(table.event, 0, table.n * sizeof *table.event);
    FAILS(try_scan(_i, table), FRAILSCAN_BAD_DATA, "no events");
    table.unit[9] = SMALL.n_units;
    FAILS(try_scan(_i, table), FRAILSCAN_BAD_DATA, "not on the map");
    ck_assert_int_eq(frailscan_context_index(ctx), 9);
}

TEST(constructors_check_their_arguments)
{
    frailscan_survival *patients = patients_from(simulate_patients(SMALL, 7));
    frailscan_model *model = NULL;
    FAILS(frailscan_cox_new(ctx, NULL, &model), FRAILSCAN_BAD_ARGUMENT, "patients");
    FAILS(frailscan_weibull_new(ctx, NULL, &model), FRAILSCAN_BAD_ARGUMENT, "patients");
    FAILS(frailscan_exponential_new(ctx, patients, NULL), FRAILSCAN_BAD_ARGUMENT, "model");
    FAILS(frailscan_generalized_new(ctx, patients, 0, 1, 1, &model), FRAILSCAN_BAD_ARGUMENT, "a ");
    FAILS(frailscan_generalized_new(ctx, patients, 1, -1, 1, &model), FRAILSCAN_BAD_ARGUMENT, "b ");
    FAILS(frailscan_generalized_new(ctx, patients, 1, 1, NAN, &model), FRAILSCAN_BAD_ARGUMENT,
          "c ");
}

TEST_LOOP(generalized_takes_extreme_settings, 9)
{
    const double settings[] = {1e-3, 1, 1e3};
    patient_recipe recipe = SMALL;
    recipe.n_covariates = 1;
    frailscan_model *model = NULL;
    OK(frailscan_generalized_new(ctx, patients_from(simulate_patients(recipe, 8)), settings[_i / 3],
                                 1, pow(settings[_i % 3], 1.0 / 3), &model));
    frailscan_result *result =
        run_scan(grid_map(4, 2, 0.3, 1), KEEP(model, model), options_with(5));
    ck_assert_double_gt(cluster_value(result, 0, FRAILSCAN_CLUSTER_STATISTIC), 0);
}
