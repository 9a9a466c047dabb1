/* The frailty model with entries, strata, competing events and a life table. */
#include "data/survival.h"
#include "fit/frailty/follow_up.h"
#include "fit/frailty/null_fit.h"
#include "models/frailty/settings.h"
#include "support/designs.h"
#include "support/frailty.h"
#include "support/matrix.h"

enum { UNITS = 9, INTERVALS = 3 };

static const fs_hyper HYPER = {0.4, 3};
static const double BASELINE_PRECISION = 2;

static const unsigned FEATURES[] = {FS_TAKES_ENTRY,
                                    FS_TAKES_STRATA,
                                    FS_TAKES_COMPETING,
                                    FS_TAKES_LIFE_TABLE,
                                    FS_TAKES_ENTRY | FS_TAKES_STRATA | FS_TAKES_COMPETING,
                                    FS_TAKES_ENTRY | FS_TAKES_STRATA | FS_TAKES_LIFE_TABLE};

typedef struct {
    fs_cohort cohort;
    fs_intervals intervals;
    fs_records records;
    fs_frailty_settings settings;
    fs_fitter fitter;
    const double *structure;
} fit;

static fit *new_fit(const frailscan_graph *graph, const frailscan_survival *patients,
                    int32_t intervals, int32_t sharing)
{
    fit *self = NEW(fit, 1);
    fs_arena *arena = test_arena();
    OK(fs_cohort_new(ctx, arena, patients, graph->n_units, NULL, &self->cohort));
    OK(fs_intervals_cut(ctx, arena, &self->cohort, intervals, FRAILSCAN_SPACING_EQUAL,
                        &self->intervals));
    OK(fs_follow_up(ctx, arena, &self->cohort, &self->intervals, &self->records));
    OK(fs_frailty_defaults(ctx, FRAILSCAN_FRAILTY_CAR, &self->settings));
    fs_frailty_problem problem = {graph, &self->settings.priors,
                                  .baseline_precision = BASELINE_PRECISION,
                                  .accuracy = {1e-7, 1e-9}, .sharing = sharing};
    OK(fs_fitter_init(ctx, arena, problem, &self->records, 1, &self->fitter));
    self->structure = plain_leroux(graph, HYPER.rho);
    return self;
}

/* The baseline's integral over (from, to], with time in units of the intervals' end. */
static double plain_integral(const fit *self, const double *log_rates, double from, double to)
{
    double sum = 0;
    for (int j = 0; j < INTERVALS; j++) {
        double length =
            fmin(to, self->intervals.ends[j]) - fmax(from, fs_intervals_start(&self->intervals, j));
        sum += length > 0 ? exp(log_rates[j]) * length / fs_intervals_end(&self->intervals) : 0;
    }
    return sum;
}

static double plain_log_likelihood(const fit *self, int64_t i, const double *x)
{
    const fs_cohort *cohort = &self->cohort;
    const double *log_rates = x + UNITS + (int64_t)INTERVALS * fs_stratum_of(cohort, i);
    double risk =
        exp(x[cohort->unit[i]] + x[UNITS + INTERVALS * cohort->n_strata] * cohort->covariates.z[i]);
    double exposure = plain_integral(self, log_rates, fs_entry_of(cohort, i), cohort->time[i]);
    for (int64_t last = i, next = i + 1; fs_competes(cohort, i) && next < cohort->n; next++) {
        if (fs_stratum_of(cohort, next) == fs_stratum_of(cohort, i)) {
            exposure += plain_integral(self, log_rates, cohort->time[last], cohort->time[next]) *
                        cohort->uncensored[next] / cohort->uncensored[i];
            last = next;
        }
    }
    int j =
        (cohort->time[i] > self->intervals.ends[0]) + (cohort->time[i] > self->intervals.ends[1]);
    double background = cohort->population != NULL
                            ? fs_population_hazard(cohort->population, i, cohort->time[i])
                            : 0;
    return cohort->event[i] *
               log(risk * exp(log_rates[j]) + background * fs_intervals_end(&self->intervals)) -
           risk * exposure;
}

/* `x` has the frailties, the log rates and the coefficient. */
static double plain_log_posterior(const fit *self, const double *x)
{
    int n_rates = INTERVALS * self->cohort.n_strata;
    double sum = -pow(x[UNITS + n_rates], 2) / 2000;
    for (int a = 0; a < UNITS * UNITS; a++) {
        sum -= HYPER.precision * x[a / UNITS] * self->structure[a] * x[a % UNITS] / 2;
    }
    for (const double *c = x + UNITS; c < x + UNITS + n_rates; c++) {
        sum -= (c - x - UNITS) % INTERVALS > 0 ? BASELINE_PRECISION * pow(c[0] - c[-1], 2) / 2
                                               : self->records.level_precision * c[0] * c[0] / 2;
    }
    for (int64_t i = 0; i < self->cohort.n; i++) {
        sum += plain_log_likelihood(self, i, x);
    }
    return sum;
}

static double moved(const fit *self, double *x, int a, double by_a, int b, double by_b)
{
    x[a] += by_a;
    x[b] += by_b;
    double value = plain_log_posterior(self, x);
    x[a] -= by_a;
    x[b] -= by_b;
    return value;
}

TEST_LOOP(the_mode_and_the_hessian_are_those_of_the_plain_likelihood, COUNT(FEATURES))
{
    const frailscan_graph *graph = grid_map(3, 3, 0, 1);
    frailscan_survival *patients = frailty_patients(
        graph, (frailty_recipe){12, false, 0.4, 0.3, .censored = 0.3, .covariate = true}, 1);
    add_features(patients, FEATURES[_i]);
    fit *self = new_fit(graph, patients, INTERVALS, 1);
    int n = fs_latent_size(&self->fitter.problem);
    double *x = NEW(double, n);
    OK(fs_coefficients_fit(ctx, &self->fitter.coefficients, HYPER, x));
    x[n - 1] = self->fitter.coefficients.beta[0];
    const double h = 1e-3;
    double *hessian = NEW(double, ((int64_t)n * n));
    for (int a = 0; a < n; a++) {
        CLOSE((moved(self, x, a, h, a, 0) - moved(self, x, a, -h, a, 0)) / (2 * h), 0, 1e-4);
        for (int b = 0; b <= a; b++) {
            hessian[a * n + b] = hessian[b * n + a] =
                (moved(self, x, a, h, b, -h) + moved(self, x, a, -h, b, h) -
                 moved(self, x, a, h, b, h) - moved(self, x, a, -h, b, -h)) /
                (4 * h * h);
        }
    }
    double log_determinant = 0;
    plain_inverse(n, hessian, &log_determinant);
    CLOSE(fs_bordered_log_determinant(&self->fitter.solvers->hessian), log_determinant, 1e-3);
}

/* On a small map, where it is at its worst, against a column for each interval. A life table makes
 * it worse, since each death then odds_terms its own interval's cell. */
TEST_LOOP(intervals_that_share_columns_change_little, 2)
{
    const frailscan_graph *graph = grid_map(8, 8, 0, 1);
    frailscan_survival *patients =
        frailty_patients(graph, (frailty_recipe){40, false, 0.4, 0.1, 0.7, 4, .censored = 0.3}, 1);
    add_features(patients, _i * FEATURES[5]);
    const uint8_t inside[64] = {[0] = 1, [1] = 1, [8] = 1, [9] = 1};
    double log_bayes_factors[2], effects[2];
    for (int i = 0; i < 2; i++) {
        fs_fitter *fitter = &new_fit(graph, patients, 100, 1 + 3 * i)->fitter;
        int n = fs_latent_size(&fitter->problem);
        double *x = NEW(double, n);
        double null = 0;
        fs_hazard_table_fill(&fitter->problem.table, NULL);
        fs_laplace_start(&fitter->problem, x);
        OK(fs_laplace_fit(ctx, fitter->solvers, HYPER, NULL, x, &null));
        OK(fs_laplace_fit(ctx, fitter->solvers, (fs_hyper){0.3, 10}, inside, x,
                          &log_bayes_factors[i]));
        log_bayes_factors[i] -= null;
        effects[i] = x[n - 1];
    }
    CLOSE(effects[1], effects[0], 1e-6);
    CLOSE(log_bayes_factors[1], log_bayes_factors[0], _i == 0 ? 0.01 : 0.1);
}

static const frailty_recipe CLUSTERED = {
    40, false, 0.3, 0.02, 1.5, 4, .censored = 0.3, .covariate = true};

/* Entry at 0, one stratum and no competing event; then a life table of zeros. */
TEST_LOOP(features_that_hold_nothing_give_the_plain_result, 2)
{
    const frailscan_graph *graph = grid_map(4, 4, 0.3, 1);
    frailscan_survival *patients = frailty_patients(graph, CLUSTERED, 1);
    const frailscan_result *plain =
        run_scan(graph, calibrated_model(patients, FRAILSCAN_FRAILTY_CAR), options_with(19));
    if (_i == 0) {
        add_features(patients, 0);
    } else {
        frailscan_life_table *table = NULL;
        OK(frailscan_life_table_new(ctx, 1, NULL, (int32_t[]){1970}, (int32_t[]){0}, (double[]){0},
                                    &table));
        OK(frailscan_survival_set_life_table(ctx, patients, KEEP(life_table, table), patients->n,
                                             NULL, NEW(double, patients->n),
                                             NEW(int32_t, patients->n), 1));
    }
    expect_same_result(plain, run_scan(graph, calibrated_model(patients, FRAILSCAN_FRAILTY_CAR),
                                       options_with(19)));
}

TEST_LOOP(a_cluster_is_found_on_any_path_and_threads, COUNT(FEATURES))
{
    const frailscan_graph *graph = grid_map(6, 6, 0, 1);
    frailscan_survival *patients = frailty_patients(graph, CLUSTERED, 1);
    add_features(patients, FEATURES[_i]);
    frailscan_model *model = calibrated_model(patients, FRAILSCAN_FRAILTY_CAR);
    OK(frailscan_frailty_set_cuts(ctx, model, 4, (double[]){0.25, 0.5, 1, 100}));
    const frailscan_result *result = run_scan(graph, model, options_with(19));
    ck_assert_str_eq(cluster_text(result, 0), "1 2 7 8");
    ck_assert_double_gt(cluster_value(result, 0, FRAILSCAN_CLUSTER_EFFECT), 1);
    double gap = 0;
    for (int k = 0; k < 36; k++) {
        gap += fit_array(result, FRAILSCAN_ARRAY_EXPECTED, NULL)[k] -
               fit_array(result, FRAILSCAN_ARRAY_OBSERVED, NULL)[k];
    }
    CLOSE(gap, 0, 1e-6);
    ctx->vector_path = FS_PORTABLE;
    OK(frailscan_context_set_threads(ctx, 1));
    expect_same_result(result, run_scan(graph, model, options_with(19)));
}

TEST(a_stratum_whose_one_patient_enters_after_all_others_have_left_is_fitted)
{
    const frailscan_graph *graph = grid_map(6, 6, 0, 1);
    frailscan_survival *patients = frailty_patients(graph, CLUSTERED, 1);
    int64_t n = patients->n;
    double *entry = NEW(double, n);
    int32_t *stratum = NEW(int32_t, n);
    entry[n - 1] = 1000;
    stratum[n - 1] = 1;
    patients->time[n - 1] = 1001;
    patients->event[n - 1] = 1;
    OK(frailscan_survival_set_entries(ctx, patients, n, entry));
    OK(frailscan_survival_set_strata(ctx, patients, n, stratum));
    const frailscan_result *result =
        run_scan(graph, calibrated_model(patients, FRAILSCAN_FRAILTY_CAR), options_with(19));
    ck_assert_str_eq(cluster_text(result, 0), "1 2 7 8");
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_SIGNIFICANT), 1, 0);
}

/* In a corner of the map; after some time; and everywhere. */
TEST_LOOP(fewer_deaths_than_the_population_has_are_ordinary_data, 3)
{
    const frailscan_graph *graph = grid_map(4, 4, 0.3, 1);
    frailscan_survival *patients =
        frailty_patients(graph, (frailty_recipe){30, .censored = 0.3}, 1);
    add_features(patients, FS_TAKES_LIFE_TABLE);
    for (int64_t i = 0; i < patients->n; i++) {
        bool is_spared = _i == 0 ? patients->unit[i] < 3 : _i == 2 || patients->time[i] > 0.7;
        patients->event[i] &= !is_spared || i % 8 == 0;
    }
    const frailscan_result *result =
        run_scan(graph, calibrated_model(patients, FRAILSCAN_FRAILTY_CAR), options_with(39));
    for (int k = 0; k < 16; k++) {
        CLOSE(fit_array(result, FRAILSCAN_ARRAY_FRAILTY, NULL)[k], 0, 5);
    }
    if (_i == 0) {
        ck_assert_int_eq(result->clusters->no_effect, FS_NONE_INSIDE);
    } else {
        CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_SIGNIFICANT), 0, 0);
    }
}

/* A cancer of good prognosis: nearly every death is the population's, and the likelihood is not
 * concave. */
TEST_LOOP(the_fit_converges_however_small_the_excess, 12)
{
    const double excess[] = {1e-9, 0.003, 0.01};
    const frailscan_graph *graph = grid_map(4, 4, 0.3, 1);
    frailscan_design *design =
        frailty_design(graph, (frailty_recipe){60, .covariate = _i % 2, .censored = 0.8});
    OK(frailscan_design_set_baseline(ctx, design, excess[_i % 3]));
    OK(frailscan_design_set_background(ctx, design, 0.03, 0.03));
    frailscan_model *model = calibrated_model(draw_patients(design, 1, _i), FRAILSCAN_FRAILTY_CAR);
    const frailscan_result *result = run_scan(graph, model, options_with(19));
    for (int k = 0; k < 16; k++) {
        CLOSE(fit_array(result, FRAILSCAN_ARRAY_FRAILTY, NULL)[k], 0, 2);
    }
}
