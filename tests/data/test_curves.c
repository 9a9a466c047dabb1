/* Curves, their principal components, and scans adjusted for them. */
#include <stdlib.h>

#include "data/areal.h"
#include "data/smoothing.h"
#include "support/areal.h"

enum { N = 64, POINTS = 30, SHAPES = 3 };

static const double FIRST = 2000;
static const double SPAN = 8;
static const double SDS[SHAPES] = {4, 2, 1};

/* Orthonormal on the range of times, and within the basis: Legendre's polynomials, or waves. */
static double shape(frailscan_basis basis, int j, double time)
{
    double x = 2 * (time - FIRST) / SPAN - 1;
    const double polynomials[] = {-sqrt(3) * x, sqrt(5) * (3 * x * x - 1) / 2,
                                  -sqrt(7) * x * (5 * x * x - 3) / 2};
    const double waves[] = {M_SQRT2 * cos(2 * M_PI * x), 1, -M_SQRT2 * sin(M_PI * x)};
    return (basis == FRAILSCAN_BASIS_BSPLINE ? polynomials[j] : waves[j]) / sqrt(SPAN);
}

/* Uncorrelated, with mean 0: a sign from one bit of the unit's number. */
static double score(int j, int unit, int first_bit)
{
    return unit >> (first_bit + j) & 1 ? SDS[j] : -SDS[j];
}

/* Each unit has times of its own, and the units' points are interleaved. */
static frailscan_curves *known_curves(frailscan_basis basis, int first_bit)
{
    int32_t unit[N * POINTS];
    double time[N * POINTS];
    double value[N * POINTS];
    fs_stream stream = test_stream(1);
    for (int i = 0; i < N * POINTS; i++) {
        div_t point = div(i, N);
        bool is_end = point.quot % (POINTS - 1) == 0;
        unit[i] = point.rem;
        time[i] = FIRST + SPAN * (point.quot + (is_end ? 0 : fs_random_uniform(&stream) - 0.5)) /
                              (POINTS - 1);
        value[i] = 100 + 9 * shape(basis, 2, time[i]);
        for (int j = 0; j < SHAPES; j++) {
            value[i] += score(j, unit[i], first_bit) * shape(basis, j, time[i]);
        }
    }
    frailscan_curves *curves = NULL;
    OK(frailscan_curves_new(ctx, N, COUNT(unit), unit, time, value, &curves));
    OK(frailscan_curves_set_basis(ctx, curves, basis, 0));
    OK(frailscan_curves_set_inertia(ctx, curves, 1));
    return KEEP(curves, curves);
}

TEST_LOOP(components_match_their_closed_form, 2)
{
    fs_components found;
    OK(fs_components_new(ctx, test_arena(), "z", known_curves(_i, 0), &found));
    ck_assert_int_eq(found.scores.count, SHAPES);
    ck_assert_str_eq(found.scores.names[2], "z.3");
    const double inertia[] = {16.0 / 21, 20.0 / 21, 1};
    for (int j = 0; j < SHAPES; j++) {
        CLOSE(found.inertia[j], inertia[j], 1e-10);
        for (int k = 0; k < N; k++) {
            CLOSE(found.scores.values[j][k], score(j, k, 0), 1e-9);
        }
        for (int i = 0; i < FS_CURVE_GRID; i++) {
            CLOSE(found.functions[j * FS_CURVE_GRID + i], shape(_i, j, found.time[i]), 1e-9);
        }
    }
    CLOSE(found.time[FS_CURVE_GRID - 1], FIRST + SPAN, 0);
}

TEST(components_stop_at_the_first_that_reaches_the_inertia)
{
    const double inertia[] = {0.1, 16.0 / 21, 0.77, 0.95, 0.96};
    const int counts[] = {1, 1, 2, 2, 3};
    frailscan_curves *curves = known_curves(FRAILSCAN_BASIS_BSPLINE, 0);
    for (int i = 0; i < COUNT(counts); i++) {
        fs_components found;
        OK(frailscan_curves_set_inertia(ctx, curves, inertia[i]));
        OK(fs_components_new(ctx, test_arena(), "z", curves, &found));
        ck_assert_int_eq(found.scores.count, counts[i]);
    }
}

/* Unit 0 has 40 even times, and unit 1 has `count` of them, over that share of the range. */
static frailscan_curves *two_curves(int count, double share)
{
    int32_t unit[80];
    double time[80];
    for (int i = 0; i < 40 + count; i++) {
        unit[i] = i >= 40;
        time[i] = i < 40 ? i / 39.0 : share * (i - 40) / (count - 1);
    }
    frailscan_curves *curves = NULL;
    OK(frailscan_curves_new(ctx, 2, 40 + count, unit, time, normal_values(80, 1), &curves));
    return KEEP(curves, curves);
}

static int default_size(frailscan_curves *curves, frailscan_basis basis)
{
    fs_smooth_curves smooth;
    OK(frailscan_curves_set_basis(ctx, curves, basis, 0));
    OK(fs_smooth(ctx, test_arena(), curves, &smooth));
    return smooth.basis.size;
}

TEST(the_default_basis_is_the_largest_that_every_unit_allows)
{
    ck_assert_int_eq(default_size(two_curves(40, 1), FRAILSCAN_BASIS_BSPLINE), 15);
    ck_assert_int_eq(default_size(two_curves(6, 1), FRAILSCAN_BASIS_BSPLINE), 6);
    ck_assert_int_eq(default_size(two_curves(40, 0.4), FRAILSCAN_BASIS_BSPLINE), 4);
    /* The first and last times are one point of the cycle. */
    ck_assert_int_eq(default_size(two_curves(7, 1), FRAILSCAN_BASIS_FOURIER), 5);
}

TEST(a_unit_with_too_few_times_is_named)
{
    frailscan_areal *areal = areal_of(&(areal_table){GAUSSIAN, 2, .outcome = normal_values(2, 1)});
    FAILS(frailscan_areal_add_curves(ctx, areal, "z", two_curves(3, 1)), FRAILSCAN_BAD_DATA,
          "unit 1 has too few time points (3)");
    ck_assert_int_eq(frailscan_context_index(ctx), 40);
    frailscan_curves *curves = two_curves(30, 0.5);
    OK(frailscan_curves_set_basis(ctx, curves, FRAILSCAN_BASIS_BSPLINE, 12));
    FAILS(frailscan_areal_add_curves(ctx, areal, "z", curves), FRAILSCAN_BAD_DATA, "smaller basis");
    ck_assert_int_eq(areal->n_curves, 0);
    FAILS(frailscan_areal_add_curves(ctx, areal, "z", known_curves(0, 0)), FRAILSCAN_BAD_ARGUMENT,
          "curves for 64 units");
    OK(frailscan_areal_add_curves(ctx, areal, "z", two_curves(9, 1)));
    FAILS(frailscan_areal_add_curves(ctx, areal, "z", two_curves(9, 1)), FRAILSCAN_BAD_ARGUMENT,
          "already");
    FAILS(frailscan_areal_add_covariate(ctx, areal, "z.1", 2, areal->outcome),
          FRAILSCAN_BAD_ARGUMENT, "already");
}

TEST(bad_curves_are_refused)
{
    const int32_t unit[] = {0, 0, 0, 0, 1, 1, 1, 1};
    const double time[] = {0, 1, 2, 3, 3, 2, 1, 0};
    const double flat[] = {1, 1, 1, 1, 1, 1, 1, 1};
    const double holed[] = {1, 1, NAN, 1, 1, 1, 1, 1};
    frailscan_curves *curves = NULL;
    FAILS(frailscan_curves_new(ctx, 3, 8, unit, time, flat, &curves), FRAILSCAN_BAD_DATA,
          "unit 2 has no curve");
    FAILS(frailscan_curves_new(ctx, 2, 8, unit, time, holed, &curves), FRAILSCAN_BAD_DATA, "value");
    FAILS(frailscan_curves_new(ctx, 2, 8, unit, flat, time, &curves), FRAILSCAN_BAD_DATA,
          "too few time points");
    OK(frailscan_curves_new(ctx, 2, 8, unit, time, time, &curves));
    KEEP(curves, curves);
    FAILS(frailscan_curves_set_basis(ctx, curves, FRAILSCAN_BASIS_BSPLINE, 3),
          FRAILSCAN_BAD_ARGUMENT, "size");
    FAILS(frailscan_curves_set_inertia(ctx, curves, 0), FRAILSCAN_BAD_ARGUMENT, "inertia");
    fs_components found;
    FAILS(fs_components_new(ctx, test_arena(), "z", curves, &found), FRAILSCAN_BAD_DATA,
          "same curve");
}

TEST(patients_take_their_units_scores)
{
    const int32_t unit[] = {5, 0, 63, 5};
    const int32_t event[] = {1, 1, 0, 1};
    const double time[] = {1, 2, 3, 4};
    frailscan_survival *patients = NULL;
    OK(frailscan_survival_new(ctx, 4, unit, time, event, &patients));
    KEEP(survival, patients);
    FAILS(frailscan_survival_add_curves(ctx, patients, "z", two_curves(9, 1)), FRAILSCAN_BAD_DATA,
          "unit");
    OK(frailscan_survival_add_covariate(ctx, patients, "w.2", 4, time));
    FAILS(frailscan_survival_add_curves(ctx, patients, "w", known_curves(0, 0)),
          FRAILSCAN_BAD_ARGUMENT, "already");
    OK(frailscan_survival_add_curves(ctx, patients, "z", known_curves(0, 0)));
    ck_assert_int_eq(frailscan_survival_covariate_count(patients), 1 + SHAPES);
    const char *name = NULL;
    const double *values = NULL;
    OK(frailscan_survival_covariate(ctx, patients, 2, &name, &values));
    ck_assert_str_eq(name, "z.2");
    for (int i = 0; i < 4; i++) {
        CLOSE(values[i], score(1, unit[i], 0), 1e-9);
    }
}

/* The table with the first counts[c] true scores of each of two curves as covariates. */
static areal_table with_scores(areal_table table, const int counts[2])
{
    for (int c = 0; c < 2; c++) {
        for (int j = 0; j < counts[c]; j++) {
            double *values = NEW(double, N);
            for (int k = 0; k < N; k++) {
                values[k] = score(j, k, SHAPES * c);
            }
            table.covariates[table.n_covariates++] = values;
        }
    }
    return table;
}

static void choose_by_aic(const areal_table *table, int best[2])
{
    double least = INFINITY;
    for (int choice = 0; choice < SHAPES * SHAPES; choice++) {
        int counts[] = {1 + choice / SHAPES, 1 + choice % SHAPES};
        areal_table full = with_scores(*table, counts);
        double aic = 2 * (full.n_covariates - plain_regression(&full).log_likelihood);
        if (aic < least) {
            least = aic;
            memcpy(best, counts, sizeof counts);
        }
    }
}

static void expect_effect(const frailscan_result *result, int curve, int count,
                          const double *coefficients)
{
    int64_t components = 0;
    double inertia = NAN;
    OK(frailscan_result_curve(ctx, result, curve, NULL, &components, &inertia));
    ck_assert_int_eq(components, count);
    ck_assert_int_le(count, SHAPES);
    CLOSE(inertia, (count == 1 ? 16 : 18 + count) / 21.0, 1e-10);
    int64_t n = 0;
    const double *time = NULL;
    const double *effect = NULL;
    OK(frailscan_result_curve_effect(ctx, result, curve, &n, &time, &effect));
    ck_assert_int_eq(n, FS_CURVE_GRID);
    for (int64_t i = 0; i < n; i++) {
        double theta = 0;
        for (int j = 0; j < count; j++) {
            theta += coefficients[j] * shape(curve, j, time[i]);
        }
        CLOSE(effect[i], theta, 1e-8);
    }
}

static frailscan_areal *with_curves(const areal_table *table)
{
    frailscan_areal *areal = areal_of(table);
    OK(frailscan_areal_add_curves(ctx, areal, "y", known_curves(FRAILSCAN_BASIS_BSPLINE, 0)));
    OK(frailscan_areal_add_curves(ctx, areal, "z", known_curves(FRAILSCAN_BASIS_FOURIER, SHAPES)));
    return areal;
}

TEST_LOOP(two_curves_and_a_covariate_are_adjusted_for_as_the_best_scores_are, 9)
{
    frailscan_graph *graph = grid_map(8, 8, 0.3, 1);
    family family = _i % 3;
    areal_table table = simulated_table(graph, family, 1, 0.3, 1000, 0.02, _i);
    table.covariates[0] = normal_values(N, 99);
    for (int k = 0; k < N; k++) {
        double added = (score(_i / 3, k, 0) > 0) + (score(2 - _i / 3, k, SHAPES) > 0);
        table.outcome[k] +=
            family == GAUSSIAN ? 2 * added : floor(added * table.population[k] / 50);
    }
    int counts[2] = {0};
    choose_by_aic(&table, counts);
    areal_table full = with_scores(table, counts);
    plain_fit fit = plain_regression(&full);

    frailscan_result *result =
        run_scan(graph, model_of(family, with_curves(&table)), options_with(19));
    ck_assert_int_eq(frailscan_result_curve_count(result), 2);
    expect_effect(result, 0, counts[0], fit.coefficients + 2);
    expect_effect(result, 1, counts[1], fit.coefficients + 2 + counts[0]);
    for (int j = 0; j < full.n_covariates; j++) {
        expect_coefficient(result, j, fit.coefficients[j + 1], fit.sds[j + 1], 1e-8);
    }
    frailscan_result *twin = run_scan(graph, model_of(family, areal_of(&full)), options_with(19));
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_STATISTIC),
          cluster_value(twin, 0, FRAILSCAN_CLUSTER_STATISTIC), 1e-7);
}

TEST(a_sar_scan_takes_curves_too)
{
    frailscan_graph *graph = grid_map(8, 8, 0.3, 1);
    areal_table table = simulated_table(graph, GAUSSIAN, 0, 0, 0, 0, 1);
    for (int k = 0; k < N; k++) {
        table.outcome[k] += 2 * score(2, k, 0) + 2 * score(2, k, SHAPES);
    }
    areal_table full = with_scores(table, (int[]){SHAPES, SHAPES});
    frailscan_weights *weights = weights_of(graph, 0);
    frailscan_result *result =
        run_scan(graph, sar_of(with_curves(&table), weights), options_with(0));
    frailscan_result *twin = run_scan(graph, sar_of(areal_of(&full), weights), options_with(0));
    CLOSE(fit_value(result, FRAILSCAN_FIT_RHO), fit_value(twin, FRAILSCAN_FIT_RHO), 1e-6);
    ck_assert_int_eq(frailscan_result_coefficient_count(result), full.n_covariates);
}
