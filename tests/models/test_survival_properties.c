/* What must hold of the permutation survival scans, on simulated data. */
#include "scan/result.h"
#include "support/survival_twin.h"

enum { REPLICATES = 19 };

static const patient_recipe USUAL = {
    .n_units = 20, .n = 400, .censoring = 0.4, .tick = 0.01, .effect = 0.8, .n_covariates = 2};

static frailscan_graph *usual_map(void)
{
    return grid_map(5, 4, 0.3, 1);
}

static frailscan_result *scan_table(survival_model kind, patient_table table)
{
    return run_scan(usual_map(), survival_model_of(kind, patients_from(table)),
                    options_with(REPLICATES));
}

static frailscan_result *scan_generalized(patient_table table, double a, double b, double c)
{
    frailscan_model *model = NULL;
    OK(frailscan_generalized_new(ctx, patients_from(table), a, b, c, &model));
    return run_scan(usual_map(), KEEP(model, model), options_with(REPLICATES));
}

/* The same clusters and replicates, with a's statistics `factor` times b's. */
static void expect_alike(const frailscan_result *a, const frailscan_result *b, double factor)
{
    ck_assert_int_gt(a->n_clusters, 0);
    ck_assert_int_eq(a->n_clusters, b->n_clusters);
    for (int64_t c = 0; c < a->n_clusters; c++) {
        const double *values = b->clusters[c].values;
        ck_assert_str_eq(cluster_text(a, c), cluster_text(b, c));
        CLOSE(cluster_value(a, c, FRAILSCAN_CLUSTER_STATISTIC),
              factor * values[FRAILSCAN_CLUSTER_STATISTIC], 1e-7);
        CLOSE(cluster_value(a, c, FRAILSCAN_CLUSTER_HAZARD_RATIO),
              values[FRAILSCAN_CLUSTER_HAZARD_RATIO], 1e-7);
    }
    for (int r = 0; r < REPLICATES; r++) {
        CLOSE(fit_array(a, FRAILSCAN_ARRAY_MAXIMA, NULL)[r],
              factor * fit_array(b, FRAILSCAN_ARRAY_MAXIMA, NULL)[r], 1e-7);
    }
}

/* ---- The generalized model's special cases ---- */

TEST(generalized_with_ones_is_exponential)
{
    patient_table table = simulate_patients(USUAL, 1);
    table.time[7] = table.time[8] = 0;
    frailscan_result *generalized = scan_generalized(table, 1, 1, 1);
    frailscan_result *exponential = scan_table(MODEL_EXPONENTIAL, table);
    expect_alike(generalized, exponential, 1);
    CLOSE(generalized->clusters[0].inside[0], exponential->clusters[0].inside[0], 1e-9);
    CLOSE(generalized->clusters[0].outside[0], exponential->clusters[0].outside[0], 1e-9);
}

TEST(generalized_of_shape_one_is_exponential_in_a_power_of_time)
{
    patient_table table = simulate_patients(USUAL, 2);
    frailscan_result *generalized = scan_generalized(table, 1, 3, 2);
    for (int i = 0; i < table.n; i++) {
        table.time[i] *= table.time[i];
    }
    frailscan_result *exponential = scan_table(MODEL_EXPONENTIAL, table);
    expect_alike(generalized, exponential, 1);
    CLOSE(pow(generalized->clusters[0].inside[0], 3), exponential->clusters[0].inside[0], 1e-9);
}

TEST(generalized_without_censoring_is_a_multiple_of_exponential)
{
    patient_recipe recipe = USUAL;
    recipe.censoring = 0;
    patient_table table = simulate_patients(recipe, 3);
    frailscan_result *generalized = scan_generalized(table, 2.5, 1, 1);
    frailscan_result *exponential = scan_table(MODEL_EXPONENTIAL, table);
    expect_alike(generalized, exponential, 2.5);
    CLOSE(2.5 * generalized->clusters[0].inside[0], exponential->clusters[0].inside[0], 1e-9);
}

/* ---- Invariance ---- */

TEST_LOOP(the_unit_of_time_changes_only_parameters, SURVIVAL_MODELS * 3)
{
    const double factors[] = {86400 * 365.25, 1e-3, 1e90};
    const double powers_of_time[SURVIVAL_MODELS][2] = {{1}, {0, 1}, {1, 1}, {0}, {0.75}, {0.5}};
    survival_model kind = _i % SURVIVAL_MODELS;
    double factor = factors[_i / SURVIVAL_MODELS];
    patient_table table = simulate_patients(USUAL, 4);
    frailscan_result *before = scan_table(kind, table);
    for (int i = 0; i < table.n; i++) {
        table.time[i] *= factor;
    }
    frailscan_result *after = scan_table(kind, table);
    expect_alike(after, before, 1);
    for (int j = 0; after->parameter_names[j] != NULL; j++) {
        double ratio = after->clusters[0].inside[j] / before->clusters[0].inside[j];
        CLOSE(ratio / pow(factor, powers_of_time[kind][j]), 1, 1e-7);
    }
}

TEST_LOOP(a_covariate_s_scale_changes_only_its_coefficient, SURVIVAL_MODELS)
{
    patient_table table = simulate_patients(USUAL, 5);
    frailscan_result *before = scan_table(_i, table);
    for (int i = 0; i < table.n; i++) {
        table.covariates[0][i] = 1e6 + 1e4 * table.covariates[0][i];
    }
    frailscan_result *after = scan_table(_i, table);
    expect_alike(after, before, 1);
    ck_assert_double_gt(before->coefficients[0].estimate, 3 * before->coefficients[0].sd);
    CLOSE(1e4 * after->coefficients[0].estimate, before->coefficients[0].estimate, 1e-9);
    CLOSE(1e4 * after->coefficients[0].sd, before->coefficients[0].sd, 1e-9);
}

static patient_table rows_of(patient_table table, int n, const int32_t *rows)
{
    patient_table chosen = simulate_patients(USUAL, 0);
    chosen.n = n;
    for (int i = 0; i < n; i++) {
        chosen.unit[i] = table.unit[rows[i]];
        chosen.time[i] = table.time[rows[i]];
        chosen.event[i] = table.event[rows[i]];
        chosen.covariates[0][i] = table.covariates[0][rows[i]];
        chosen.covariates[1][i] = table.covariates[1][rows[i]];
    }
    return chosen;
}

TEST_LOOP(the_order_of_rows_and_the_threads_change_nothing, SURVIVAL_MODELS)
{
    patient_table table = simulate_patients(USUAL, 6);
    int32_t *rows = NEW(int32_t, table.n);
    for (int i = 0; i < table.n; i++) {
        rows[i] = 37 * i % table.n;
    }
    OK(frailscan_context_set_threads(ctx, 1));
    frailscan_result *before = scan_table(_i, table);
    OK(frailscan_context_set_threads(ctx, 3));
    expect_same_result(scan_table(_i, rows_of(table, table.n, rows)), before);
}

/* ---- Inference ---- */

TEST_LOOP(expected_events_add_up_to_the_observed, SURVIVAL_MODELS)
{
    frailscan_result *result = scan_table(_i, simulate_patients(USUAL, 7));
    double excess = 0;
    for (int k = 0; k < USUAL.n_units; k++) {
        excess += fit_array(result, FRAILSCAN_ARRAY_OBSERVED, NULL)[k] -
                  fit_array(result, FRAILSCAN_ARRAY_EXPECTED, NULL)[k];
    }
    CLOSE(excess, 0, 1e-8);
}

TEST_LOOP(a_sequential_cluster_is_that_of_the_remaining_patients, SURVIVAL_MODELS)
{
    patient_recipe recipe = USUAL;
    recipe.effect = 2;
    patient_table table = simulate_patients(recipe, 8);
    frailscan_options *options = options_with(REPLICATES);
    OK(frailscan_options_set_level(ctx, options, 0.9)); /* the log-Weibull has little power here */
    OK(frailscan_options_set_secondary(ctx, options, FRAILSCAN_SECONDARY_SEQUENTIAL));
    frailscan_result *result =
        run_scan(usual_map(), survival_model_of(_i, patients_from(table)), options);
    ck_assert_int_ge(result->n_clusters, 2);

    uint8_t *is_removed = NEW(uint8_t, recipe.n_units);
    for (int32_t i = 0; i < result->clusters[0].n_units; i++) {
        is_removed[result->clusters[0].units[i]] = 1;
    }
    int32_t *rows = NEW(int32_t, table.n);
    int n = 0;
    for (int i = 0; i < table.n; i++) {
        rows[n] = i;
        n += !is_removed[table.unit[i]];
    }
    options = options_with(0);
    OK(frailscan_options_add_window(ctx, options, result->clusters[1].n_units,
                                    result->clusters[1].units));
    frailscan_model *remaining = survival_model_of(_i, patients_from(rows_of(table, n, rows)));
    CLOSE(cluster_value(run_scan(usual_map(), remaining, options), 0, FRAILSCAN_CLUSTER_STATISTIC),
          cluster_value(result, 1, FRAILSCAN_CLUSTER_STATISTIC), 1e-8);
}

TEST_LOOP(five_percent_reject_with_no_cluster, SURVIVAL_MODELS)
{
    enum { DATA_SETS = 1000 };
    const patient_recipe recipe = {
        .n_units = 12, .n = 120, .censoring = 0.4, .tick = 0.05, .n_covariates = 1};
    frailscan_graph *map = grid_map(4, 3, 0.3, 1);
    frailscan_options *options = options_with(REPLICATES);
    OK(frailscan_options_set_max_clusters(ctx, options, 1));
    OK(frailscan_context_set_threads(ctx, 1));
    int rejected = 0;
    for (int set = 0; set < DATA_SETS; set++) {
        OK(frailscan_options_set_seed(ctx, options, set));
        frailscan_survival *patients = patients_from(simulate_patients(recipe, 100 + set));
        frailscan_result *result = run_scan(map, survival_model_of(_i, patients), options);
        rejected += cluster_value(result, 0, FRAILSCAN_CLUSTER_P_VALUE) <= 0.05;
    }
    CLOSE(rejected, 0.05 * DATA_SETS, 3 * sqrt(0.05 * 0.95 * DATA_SETS));
}
