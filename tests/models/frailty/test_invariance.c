/* What must not change the frailty scan's answer. */
#include "data/survival.h"
#include "space/graph.h"
#include "support/frailty.h"

static const frailty_recipe RECIPE = {
    12, true, 0.5, 0.3, 1.5, 4, .censored = 0.3, .covariate = true};

static const frailscan_result *calibrated_scan(const frailscan_graph *graph,
                                               const frailscan_survival *patients,
                                               int32_t intervals, frailscan_spacing spacing)
{
    frailscan_model *model = frailty_model(patients, FRAILSCAN_FRAILTY_CAR);
    OK(frailscan_model_set_calibration(ctx, model, 1));
    OK(frailscan_frailty_set_intervals(ctx, model, intervals, spacing));
    return run_scan(graph, model, options_with(19));
}

/* Whole days, so that many times are tied and some are 0. */
static frailscan_survival *tied_patients(const frailscan_graph *graph, uint64_t seed)
{
    frailscan_survival *patients = frailty_patients(graph, RECIPE, seed);
    for (int64_t i = 0; i < patients->n; i++) {
        patients->time[i] = floor(patients->time[i] * 40);
    }
    return patients;
}

static frailscan_survival *transformed(const frailscan_survival *patients, double time_scale,
                                       double covariate_scale, bool reversed)
{
    int64_t n = patients->n;
    int32_t *unit = NEW(int32_t, n);
    int32_t *event = NEW(int32_t, n);
    double *time = NEW(double, n);
    double *z = NEW(double, n);
    for (int64_t i = 0; i < n; i++) {
        int64_t from = reversed ? n - 1 - i : i;
        unit[i] = patients->unit[from];
        event[i] = patients->event[from];
        time[i] = patients->time[from] * time_scale;
        z[i] = patients->covariates.values[0][from] * covariate_scale;
    }
    frailscan_survival *copy = NULL;
    OK(frailscan_survival_new(ctx, n, unit, time, event, &copy));
    OK(frailscan_survival_add_covariate(ctx, copy, "z", n, z));
    return KEEP(survival, copy);
}

static void expect_same_findings(const frailscan_result *a, const frailscan_result *b)
{
    ck_assert_int_eq(frailscan_result_cluster_count(a), frailscan_result_cluster_count(b));
    for (int64_t c = 0; c < frailscan_result_cluster_count(a); c++) {
        ck_assert_str_eq(cluster_text(a, c), cluster_text(b, c));
        for (int which = FRAILSCAN_CLUSTER_STATISTIC; which <= FRAILSCAN_CLUSTER_RADIUS; which++) {
            CLOSE(cluster_value(a, c, which), cluster_value(b, c, which), 1e-7);
        }
    }
    CLOSE(fit_value(a, FRAILSCAN_FIT_LOG_BAYES_FACTOR),
          fit_value(b, FRAILSCAN_FIT_LOG_BAYES_FACTOR), 1e-7);
}

TEST_LOOP(units_of_time_and_covariate_do_not_matter, 4)
{
    frailscan_spacing spacing = (frailscan_spacing)(_i % 2);
    const frailscan_graph *graph = grid_map(5, 4, 0.3, (uint64_t)_i);
    const frailscan_survival *patients = tied_patients(graph, (uint64_t)_i);
    const frailscan_result *result = calibrated_scan(graph, patients, 6, spacing);
    expect_same_findings(
        result, calibrated_scan(graph, transformed(patients, 86400, 1, false), 6, spacing));
    expect_same_findings(
        result, calibrated_scan(graph, transformed(patients, 1 / 365.25, 1e7, false), 6, spacing));
}

TEST_LOOP(the_order_of_rows_and_a_mirror_do_not_matter, 2)
{
    frailscan_graph *graph = grid_map(5, 4, 0.3 * _i, 1);
    const frailscan_survival *patients = tied_patients(graph, 1);
    const frailscan_result *result =
        calibrated_scan(graph, patients, 0, FRAILSCAN_SPACING_QUANTILES);
    expect_same_result(result, calibrated_scan(graph, transformed(patients, 1, 1, true), 0,
                                               FRAILSCAN_SPACING_QUANTILES));
    for (int k = 0; k < graph->n_units; k++) {
        graph->x[k] = 0.1 - graph->x[k];
    }
    expect_same_findings(result, calibrated_scan(graph, patients, 0, FRAILSCAN_SPACING_QUANTILES));
}

/* Large enough for the fit itself to use threads. */
TEST(threads_and_vector_paths_do_not_matter)
{
    const frailscan_graph *graph = grid_map(16, 16, 0.3, 1);
    const frailscan_survival *patients = frailty_patients(graph, RECIPE, 1);
    OK(frailscan_context_set_threads(ctx, 1));
    const frailscan_result *result =
        calibrated_scan(graph, patients, 40, FRAILSCAN_SPACING_QUANTILES);
    for (int32_t threads = 2; threads <= 3; threads++) {
        OK(frailscan_context_set_threads(ctx, threads));
        ctx->vector_path -= ctx->vector_path > FS_PORTABLE;
        expect_same_result(result,
                           calibrated_scan(graph, patients, 40, FRAILSCAN_SPACING_QUANTILES));
    }
}
