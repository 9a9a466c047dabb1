/* Simulated patients against the closed forms of their design. */
#include "data/survival.h"
#include "numeric/dense.h"
#include "support/designs.h"

static const double EULER_GAMMA = 0.5772156649015329;

TEST(units_get_their_patients)
{
    frailscan_design *design = new_design(grid_map(2, 2, 0, 1), FRAILSCAN_DESIGN_SURVIVAL);
    ck_assert_int_eq(draw_patients(design, 1, 0)->n, 40);

    OK(frailscan_design_set_sizes(ctx, design, 4, (double[]){2, 0, 3, 1}));
    const frailscan_survival *patients = draw_patients(design, 1, 0);
    ck_assert_int_eq(patients->n, 6);
    ck_assert_mem_eq(patients->unit, ((int32_t[]){0, 0, 2, 2, 2, 3}), 6 * sizeof(int32_t));
    ck_assert_mem_eq(patients->event, ((int32_t[]){1, 1, 1, 1, 1, 1}), 6 * sizeof(int32_t));
}

TEST(time_times_hazard_is_a_standard_exponential)
{
    frailscan_graph *map = grid_map(2, 2, 0, 1);
    frailscan_design *design = new_design(map, FRAILSCAN_DESIGN_SURVIVAL);
    set_equal_sizes(design, map, 10000);
    OK(frailscan_design_set_baseline(ctx, design, 0.02));
    OK(frailscan_design_set_cluster(ctx, design, 2, (int32_t[]){1, 1}, 0.7));
    OK(frailscan_design_add_covariate(ctx, design, "age", FRAILSCAN_COVARIATE_NORMAL, 0.5));
    OK(frailscan_design_add_covariate(ctx, design, "sex", FRAILSCAN_COVARIATE_BINARY, -1));

    const frailscan_survival *patients = draw_patients(design, 1, 0);
    ck_assert_str_eq(patients->covariates.names[1], "sex");
    const double *age = patients->covariates.values[0];
    const double *sex = patients->covariates.values[1];
    sample exposures = {0};
    sample squared_exposures = {0};
    sample squared_ages = {0};
    sample men = {0};
    sample ages_of_men = {0};
    for (int64_t i = 0; i < patients->n; i++) {
        double hazard = 0.02 * exp(0.7 * (patients->unit[i] == 1) + 0.5 * age[i] - sex[i]);
        sample_add(&exposures, hazard * patients->time[i]);
        sample_add(&squared_exposures, pow(hazard * patients->time[i], 2));
        sample_add(&squared_ages, age[i] * age[i]);
        sample_add(&men, sex[i] == 1);
        sample_add(&ages_of_men, age[i] * sex[i]);
    }
    MEAN_IS(exposures, 1);
    MEAN_IS(squared_exposures, 2);
    MEAN_IS(squared_ages, 1);
    MEAN_IS(men, 0.5);
    MEAN_IS(ages_of_men, 0);
}

static double *leroux_covariance(const frailscan_graph *map, int n, double rho)
{
    double *precision = NEW(double, (n * n));
    for (int k = 0; k < n; k++) {
        int64_t degree = 0;
        const int32_t *neighbors = NULL;
        OK(frailscan_graph_neighbors(ctx, map, k, &degree, &neighbors));
        precision[k * n + k] = rho * (double)degree + 1 - rho;
        for (int64_t j = 0; j < degree; j++) {
            precision[k * n + neighbors[j]] = -rho;
        }
    }
    double *covariance = NEW(double, (n * n));
    ck_assert_int_eq(fs_dense_factorize(n, precision), -1);
    fs_dense_invert(n, precision, covariance);
    return covariance;
}

/* A log time is minus the frailty, plus independent noise of mean -gamma and variance pi^2 / 6. */
TEST_LOOP(frailties_have_the_covariance_of_the_car, 3)
{
    enum { UNITS = 6 };
    double rho = 0.45 * _i;
    frailscan_graph *map = grid_map(3, 2, 0, 1);
    frailscan_design *design = new_design(map, FRAILSCAN_DESIGN_SURVIVAL);
    set_equal_sizes(design, map, 1);
    OK(frailscan_design_set_baseline(ctx, design, 1));
    OK(frailscan_design_set_frailty(ctx, design, rho, 9));

    sample products[UNITS * UNITS] = {{0}};
    for (int index = 0; index < 8000; index++) {
        const double *time = draw_patients(design, 1, index)->time;
        for (int pair = 0; pair < UNITS * UNITS; pair++) {
            sample_add(&products[pair], (log(time[pair / UNITS]) + EULER_GAMMA) *
                                            (log(time[pair % UNITS]) + EULER_GAMMA));
        }
    }
    const double *covariance = leroux_covariance(map, UNITS, rho);
    for (int pair = 0; pair < UNITS * UNITS; pair++) {
        double noise = pair / UNITS == pair % UNITS ? M_PI * M_PI / 6 : 0;
        MEAN_IS(products[pair], 9 * covariance[pair] + noise);
    }
}

static frailscan_design *varied_design(void)
{
    frailscan_design *design = new_design(grid_map(5, 4, 0, 1), FRAILSCAN_DESIGN_SURVIVAL);
    OK(frailscan_design_set_frailty(ctx, design, 0.5, 1));
    OK(frailscan_design_set_cluster(ctx, design, 3, (int32_t[]){0, 1, 5}, 1));
    OK(frailscan_design_add_covariate(ctx, design, "age", FRAILSCAN_COVARIATE_NORMAL, 0.5));
    return design;
}

static const double FRACTIONS[] = {0.001, 0.1, 0.4, 0.703, 0.999};

TEST_LOOP(administrative_censoring_cuts_the_longest_times_at_one_time, COUNT(FRACTIONS))
{
    frailscan_design *design = varied_design();
    const double *whole = draw_patients(design, 1, _i)->time;
    OK(frailscan_design_set_censoring(ctx, design, FRAILSCAN_CENSORING_ADMINISTRATIVE,
                                      FRACTIONS[_i]));
    const frailscan_survival *patients = draw_patients(design, 1, _i);
    double end = 0;
    for (int64_t i = 0; i < patients->n; i++) {
        end = fmax(end, patients->time[i]);
    }
    int censored = 0;
    for (int64_t i = 0; i < patients->n; i++) {
        CLOSE(patients->time[i], fmin(whole[i], end), 0);
        ck_assert_int_eq(patients->event[i], whole[i] <= end);
        censored += !patients->event[i];
    }
    ck_assert_int_eq(censored, lround(200 * FRACTIONS[_i]));
}

TEST_LOOP(random_censoring_censors_the_fraction_on_average, 3)
{
    double fraction = FRACTIONS[1 + _i];
    frailscan_design *design = varied_design();
    OK(frailscan_design_set_censoring(ctx, design, FRAILSCAN_CENSORING_RANDOM, fraction));
    sample censored = {0};
    for (int index = 0; index < 200; index++) {
        const frailscan_survival *patients = draw_patients(design, 1, index);
        for (int64_t i = 0; i < patients->n; i++) {
            sample_add(&censored, !patients->event[i]);
        }
    }
    MEAN_IS(censored, fraction);
}

/* Of two competing exponential times, the first is exponential whichever it is. */
TEST(random_censoring_is_exponential_and_independent)
{
    frailscan_graph *map = grid_map(2, 2, 0, 1);
    frailscan_design *design = new_design(map, FRAILSCAN_DESIGN_SURVIVAL);
    set_equal_sizes(design, map, 10000);
    OK(frailscan_design_set_censoring(ctx, design, FRAILSCAN_CENSORING_RANDOM, 0.4));
    const frailscan_survival *patients = draw_patients(design, 1, 0);
    sample times[2] = {{0}};
    for (int64_t i = 0; i < patients->n; i++) {
        sample_add(&times[patients->event[i]], patients->time[i]);
    }
    MEAN_IS(times[0], 0.6 / 0.5);
    MEAN_IS(times[1], 0.6 / 0.5);
}

TEST(a_data_set_depends_on_its_seed_and_index_alone)
{
    frailscan_design *design = varied_design();
    const double *time = draw_patients(design, 7, 3)->time;
    ck_assert(draw_patients(design, 7, 4)->time[0] != time[0]);
    ck_assert(draw_patients(design, 8, 3)->time[0] != time[0]);
    ck_assert_mem_eq(draw_patients(varied_design(), 7, 3)->time, time, 200 * sizeof(double));
}

TEST(a_design_outlives_its_map)
{
    frailscan_graph *map = NULL;
    OK(frailscan_graph_new(ctx, 2, (double[]){0, 1}, (double[]){0, 0}, FRAILSCAN_PLANAR, &map));
    OK(frailscan_graph_set_edges(ctx, map, 1, (int32_t[]){0}, (int32_t[]){1}));
    frailscan_design *design = new_design(map, FRAILSCAN_DESIGN_SURVIVAL);
    frailscan_graph_free(map);
    OK(frailscan_design_set_frailty(ctx, design, 0.5, 1));
    ck_assert_int_eq(draw_patients(design, 1, 0)->n, 20);
}
