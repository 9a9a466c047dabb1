/* The smooth fields among the calibrated test's draws. */
#include "data/survival.h"
#include "models/frailty/scan.h"
#include "support/frailty.h"
#include "support/matrix.h"

/* Log risks that roll like waves of this height, with about two and a half to the map's side. */
static frailscan_model *rolling(const frailscan_graph *graph, double height, bool covariate)
{
    frailty_recipe recipe = {40, .rho = 0.5, .variance = height > 0 ? 0.01 : 0.2,
                             .covariate = covariate};
    frailscan_survival *patients = frailty_patients(graph, recipe, 1);
    double pace = 16 / sqrt(graph->n_units);
    for (int64_t i = 0; i < patients->n; i++) {
        int32_t k = patients->unit[i];
        patients->time[i] *= exp(height * sin(pace * graph->x[k]) * cos(pace * graph->y[k]));
    }
    frailscan_model *model = calibrated_model(patients, FRAILSCAN_FRAILTY_CAR);
    OK(frailscan_frailty_set_intervals(ctx, model, 1, FRAILSCAN_SPACING_QUANTILES));
    return model;
}

static double probability_of_a_field(const fs_null_distribution *draws)
{
    double sum = 0;
    for (int i = 0; i < draws->n_models; i++) {
        sum += draws->models[i].n_functions > 0 ? draws->models[i].weight : 0;
    }
    return sum;
}

TEST(the_data_decide_between_the_car_and_a_field)
{
    const frailscan_graph *graph = grid_map(17, 17, 0.3, 1);
    const fs_frailty_scan *car = prepared_scan(graph, rolling(graph, 0, false));
    ck_assert_double_lt(probability_of_a_field(&car->draws), 0.5);
    frailscan_model *model = rolling(graph, 0.5, false);
    ck_assert_double_gt(probability_of_a_field(&prepared_scan(graph, model)->draws), 0.99);
    OK(frailscan_frailty_set_null(ctx, model, FRAILSCAN_NULL_CAR));
    CLOSE(probability_of_a_field(&prepared_scan(graph, model)->draws), 0, 0);
}

TEST(a_sharp_cluster_is_no_evidence_for_a_field)
{
    const frailscan_graph *graph = grid_map(10, 10, 0.3, 1);
    frailty_recipe recipe = {40, false, 0.5, 0.05, 1, .cluster_units = 20};
    frailscan_model *model =
        calibrated_model(frailty_patients(graph, recipe, 1), FRAILSCAN_FRAILTY_CAR);
    ck_assert_double_lt(probability_of_a_field(&prepared_scan(graph, model)->draws), 0.75);
}

static double field_covariance(const fs_risk_model *risk, int n_units, int k, int l)
{
    double sum = 0;
    for (int j = 0; j < risk->n_functions; j++) {
        sum += risk->functions[j * n_units + k] * risk->functions[j * n_units + l];
    }
    return sum * risk->field_sd * risk->field_sd;
}

/* The log marginal likelihood of the working observations, but for a constant. The level's prior is
 * so wide as to be flat, the window's is standard, and the covariate's is its likelihood within
 * units.
 */
static double plain_log_marginal(const fs_working_model *model, const fs_risk_model *risk,
                                 bool with_window)
{
    const fs_fixed_effects *fixed = &model->outcome->fixed;
    int n = model->graph->n_units;
    double *inside = NEW(double, n);
    for (int i = 0; i < model->windows->members[0].count; i++) {
        inside[model->windows->members[0].units[i]] = with_window;
    }
    double *y = NEW(double, n);
    double *covariance = plain_inverse(n, plain_leroux(model->graph, risk->hyper.rho), NULL);
    for (int k = 0; k < n; k++) {
        double weight = model->weight[k].lane[0];
        double x = fixed->design[2 * k + 1];
        y[k] = fs_working_log_risk(model, k).lane[0] + model->score[k].lane[0] / weight -
               x * fixed->score[1] / fixed->information[3];
        for (int l = 0; l < n; l++) {
            covariance[k * n + l] = covariance[k * n + l] / risk->hyper.precision +
                                    field_covariance(risk, n, k, l) + (k == l) / weight + 1e5 +
                                    inside[k] * inside[l] +
                                    x * fixed->design[2 * l + 1] / fixed->information[3];
        }
    }
    double log_determinant = 0;
    double form = plain_form(n, y, plain_inverse(n, covariance, &log_determinant), y);
    return -(form + log_determinant) / 2;
}

/* The working model's own marginal likelihood, of a CAR, gives the constant. */
TEST(each_field_has_the_weight_that_dense_algebra_gives)
{
    const frailscan_graph *graph = grid_map(8, 8, 0.3, 1);
    const fs_frailty_scan *scan = prepared_scan(graph, rolling(graph, 0.3, true));
    fs_statistic observed = fs_statistic_new(ctx, test_arena(), &scan->plan);
    fs_working_model *model = &observed.model;
    fs_working_observe(model);
    OK(fs_statistic_run(ctx, &observed, 1));
    fs_risk_model car = {.hyper = model->hypers[0]};
    double structure = 0;
    plain_inverse(64, plain_leroux(graph, car.hyper.rho), &structure);
    double top = model->log_marginal.lane[0] + (structure + 64 * log(car.hyper.precision)) / 2;
    double offset = top - plain_log_marginal(model, &car, false);
    fs_risk_model *risks = NEW(fs_risk_model, FS_MOST_SMOOTH_MODELS);
    int32_t count = 0;
    double log_evidence = 0, listed = 0;
    OK(fs_smooth_models(ctx, test_arena(), model, risks, &count, &log_evidence));
    ck_assert_int_gt(count, 4);
    double step = fmax(scan->plan.outcome.null.grid.step[FS_VARIANCE_AXIS], 0.2);
    for (const fs_risk_model *risk = risks; risk < risks + count; risk++) {
        double variance = 1 / risk->hyper.precision + risk->field_sd * risk->field_sd;
        double log_prior = log(step / (4 * 2)) - 0.001 * (log(variance) + 1 / variance);
        CLOSE(risk->weight, log_prior + plain_log_marginal(model, risk, false) + offset, 1e-4);
        listed += exp(log_prior + plain_log_marginal(model, risk, true) + offset - log_evidence);
    }
    /* The list leaves out the models that are negligible without the window. */
    ck_assert(listed > 0.9 && listed < 1 + 1e-4);
}

/* The contrast between two neighbours, and between opposite corners. */
TEST_LOOP(a_field_is_drawn_with_its_covariance, 2)
{
    enum { BATCHES = 100, UNITS = 64 };
    const frailscan_graph *graph = grid_map(8, 8, 0.3, 1);
    const fs_frailty_scan *scan = prepared_scan(graph, rolling(graph, 0.5, false));
    fs_risk_model risk = scan->draws.models[scan->draws.n_models - 1];
    ck_assert_int_gt(risk.n_functions, 0);
    fs_null_distribution draws = {1, &risk, scan->draws.shares};
    fs_statistic room = fs_statistic_new(ctx, test_arena(), &scan->plan);
    int other = _i == 0 ? 1 : UNITS - 1;
    double mean_square = 0;
    for (int batch = 0; batch < BATCHES; batch++) {
        draw_replicates(&draws, batch * FS_LANES, &room.model);
        for (int lane = 0; lane < FS_LANES; lane++) {
            double gap = room.model.frailty[0].lane[lane] - room.model.frailty[other].lane[lane];
            mean_square += gap * gap / (BATCHES * FS_LANES);
        }
    }
    double variance = 2 / risk.hyper.precision + field_covariance(&risk, UNITS, 0, 0) +
                      field_covariance(&risk, UNITS, other, other) -
                      2 * field_covariance(&risk, UNITS, 0, other);
    CLOSE(mean_square / variance, 1, 3 * sqrt(2.0 / (BATCHES * FS_LANES)));
    CLOSE(field_covariance(&risk, UNITS, other, other) / pow(risk.field_sd, 2), 0.95, 0.05 + 1e-9);
}

TEST(units_in_one_place_have_no_field)
{
    frailscan_graph *graph = grid_map(4, 4, 0, 1);
    frailscan_model *model = rolling(graph, 0, false);
    for (int k = 1; k < graph->n_units; k++) {
        graph->x[k] = graph->y[k] = -1;
    }
    CLOSE(probability_of_a_field(&prepared_scan(graph, model)->draws), 0, 0);
}

/* The first prior has the variance near 0, and the second near 1. */
TEST_LOOP(the_user_s_prior_does_not_set_the_replicates_variance, 2)
{
    const frailscan_graph *graph = grid_map(6, 4, 0.3, 1);
    frailscan_model *model = rolling(graph, 0, false);
    double means[2] = {0};
    for (int told = 0; told < 2; told++) {
        const fs_null_distribution *draws = &prepared_scan(graph, model)->draws;
        for (const fs_risk_model *risk = draws->models; risk < draws->models + draws->n_models;
             risk++) {
            means[told] -= risk->weight * log(risk->hyper.precision);
        }
        OK(frailscan_frailty_set_precision_prior(ctx, model, 100, _i == 0 ? 0.005 : 100));
    }
    CLOSE(means[1], means[0], 0.2);
}
