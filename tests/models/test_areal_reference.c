/* The areal scans on published data, against SaTScan and R (glm, lm, spdep and spatialreg). */
#include "support/areal.h"

static const char *const COLUMBUS = "columbus/columbus.csv";
static const char *const COLUMBUS_CLUSTER =
    "5 9 11 12 13 14 15 16 18 19 21 22 24 25 26 27 28 29 30 33 35 37 38 43";

static frailscan_graph *columbus_map(void)
{
    return read_map(COLUMBUS, "id", "columbus/columbus.gal");
}

static frailscan_areal *columbus_crime(int n_covariates)
{
    return areal_of(&(areal_table){GAUSSIAN, 49, n_covariates, read_column(COLUMBUS, "crime", NULL),
                                   .covariates = {read_column(COLUMBUS, "income", NULL),
                                                  read_column(COLUMBUS, "housing", NULL)}});
}

static frailscan_result *expect_columbus_cluster(const frailscan_model *model, double statistic)
{
    frailscan_result *result = run_scan(columbus_map(), model, options_with(99));
    ck_assert_str_eq(cluster_text(result, 0), COLUMBUS_CLUSTER);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_STATISTIC), statistic, 1e-4);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_P_VALUE), 0.01, 1e-12);
    return result;
}

TEST(columbus_gaussian)
{
    NEEDS_REFERENCE_DATA();
    expect_columbus_cluster(model_of(GAUSSIAN, columbus_crime(0)), 26.705171);
    frailscan_model *model = NULL;
    OK(frailscan_distribution_free_new(ctx, columbus_crime(0), &model));
    expect_columbus_cluster(KEEP(model, model), 94.446281);
}

TEST_LOOP(columbus_sar, 2)
{
    NEEDS_REFERENCE_DATA();
    static const struct {
        int k;
        double ratio, index, rho_null, rho, delta_bic;
    } rows[] = {{0, 24.09672, 86.11246, 0.650368, 0.131331, 30.6235},
                {3, 23.12473, 83.23125, 0.648644, 0.137378, 24.0901}};
    frailscan_weights *weights = weights_of(columbus_map(), rows[_i].k);
    frailscan_result *result =
        expect_columbus_cluster(sar_of(columbus_crime(0), weights), rows[_i].ratio);
    CLOSE(fit_value(result, FRAILSCAN_FIT_RHO_NULL), rows[_i].rho_null, 1e-6);
    CLOSE(fit_value(result, FRAILSCAN_FIT_RHO), rows[_i].rho, 1e-6);
    CLOSE(fit_value(result, FRAILSCAN_FIT_DELTA_BIC), rows[_i].delta_bic, 1e-4);
    CLOSE(fit_value(result, FRAILSCAN_FIT_KEPT_WINDOW), 1, 0);
    frailscan_model *model = NULL;
    OK(frailscan_sar_distribution_free_new(ctx, columbus_crime(0), weights, &model));
    expect_columbus_cluster(KEEP(model, model), rows[_i].index);
}

TEST(columbus_with_covariates)
{
    NEEDS_REFERENCE_DATA();
    frailscan_graph *map = columbus_map();
    frailscan_result *result =
        run_scan(map, model_of(GAUSSIAN, columbus_crime(2)), options_with(0));
    expect_coefficient(result, 0, -1.597310834, 0.334130762, 1e-7);
    expect_coefficient(result, 1, -0.273931478, 0.103198684, 1e-7);
    result = run_scan(map, sar_of(columbus_crime(2), weights_of(map, 0)), options_with(0));
    CLOSE(fit_value(result, FRAILSCAN_FIT_RHO_NULL), 0.4038897, 1e-6);
    CLOSE(fit_value(result, FRAILSCAN_FIT_MORAN), 0.485770914, 1e-8);
}

TEST(columbus_moran)
{
    NEEDS_REFERENCE_DATA();
    const double expected[] = {0.643682, 0.619625, 0.624934};
    const double *crime = read_column(COLUMBUS, "crime", NULL);
    frailscan_graph *map = columbus_map();
    double moran = NAN;
    for (int k = 2; k <= 4; k++) {
        OK(frailscan_weights_moran(ctx, weights_of(map, k), 49, crime, &moran));
        CLOSE(moran, expected[k - 2], 1e-6);
    }
    int32_t k = 0;
    OK(frailscan_weights_choose_nearest(ctx, map, 49, crime, 2, 10, &k, &moran));
    ck_assert_int_eq(k, 2);
    CLOSE(moran, expected[0], 1e-6);
}

static frailscan_result *scan_north_carolina(family family, int n_covariates)
{
    const char *path = "nc_sids/counties.csv";
    areal_table table = {family,
                         100,
                         n_covariates,
                         read_column(path, "deaths", NULL),
                         read_column(path, "births", NULL),
                         {read_column(path, "nonwhite", NULL)}};
    return run_scan(read_map(path, "fips", NULL), model_of(family, areal_of(&table)),
                    options_with(0));
}

TEST_LOOP(north_carolina, 2)
{
    NEEDS_REFERENCE_DATA();
    frailscan_result *result = scan_north_carolina(POISSON, _i);
    int64_t n_units = 0;
    OK(frailscan_result_cluster(ctx, result, 0, &n_units, NULL, NULL));
    ck_assert_int_eq(n_units, _i ? 15 : 42);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_STATISTIC), _i ? 9.548586 : 22.161902, 1e-6);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_RELATIVE_RISK), _i ? 0.595206 : 0.584749,
          1e-6);
}

TEST(north_carolina_coefficients)
{
    NEEDS_REFERENCE_DATA();
    expect_coefficient(scan_north_carolina(POISSON, 1), 0, 1.86849837, 0.21720456, 1e-7);
    expect_coefficient(scan_north_carolina(BERNOULLI, 1), 0, 1.87293319, 0.21752448, 1e-7);
}

TEST(humberside)
{
    NEEDS_REFERENCE_DATA();
    int64_t n = 0;
    double *cases = read_column("satscan/humberside.csv", "cases", &n);
    double *all = read_column("satscan/humberside.csv", "controls", NULL);
    for (int64_t k = 0; k < n; k++) {
        all[k] += cases[k];
    }
    frailscan_areal *areal =
        areal_of(&(areal_table){BERNOULLI, (int)n, 0, cases, .population = all});
    frailscan_result *result = run_scan(read_map("satscan/humberside_units.csv", "unit", NULL),
                                        model_of(BERNOULLI, areal), options_with(0));
    frailscan_direction direction = FRAILSCAN_BOTH;
    OK(frailscan_result_cluster(ctx, result, 0, NULL, NULL, &direction));
    ck_assert_int_eq(direction, FRAILSCAN_LOW);
    ck_assert_str_eq(cluster_text(result, 0), "29 31 32 34 35 37 41 43 45 46 47");
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_STATISTIC), 5.327243, 1e-6);
}
