#include "data/cohort.h"
#include "support/fixtures.h"

enum { N = 5 };
static const int32_t UNIT[N] = {2, 0, 1, 0, 2};
static const double TIME[N] = {3, 3, 0, 7, 3};
static const int32_t EVENT[N] = {0, 1, 1, 0, 1};

static frailscan_survival *patients_with(const double *time, const int32_t *event)
{
    frailscan_survival *patients = NULL;
    OK(frailscan_survival_new(ctx, N, UNIT, time, event, &patients));
    return KEEP(survival, patients);
}

static frailscan_status make_cohort(const frailscan_survival *patients, const int32_t *removed,
                                    fs_cohort *cohort)
{
    return fs_cohort_new(ctx, test_arena(), patients, 3, removed, cohort);
}

TEST(a_cohort_is_sorted_with_events_first)
{
    fs_cohort cohort;
    OK(make_cohort(patients_with(TIME, EVENT), NULL, &cohort));
    ck_assert_mem_eq(cohort.row, ((int32_t[]){2, 1, 4, 0, 3}), N * sizeof(int32_t));
    ck_assert(cohort.n_events == 3 && cohort.unit_sizes[2] == 2 && cohort.unit_events[2] == 1);
    OK(make_cohort(patients_with(TIME, EVENT), (int32_t[]){1, 0, 0}, &cohort));
    ck_assert(cohort.n == 3 && cohort.time[2] == 3 && cohort.event[2] == 0);
}

TEST(times_of_every_magnitude_are_sorted)
{
    enum { MANY = 5000 };
    double *time = normal_values(MANY, 1);
    int32_t *ones = NEW(int32_t, MANY);
    for (int i = 0; i < MANY; i++) {
        time[i] = i == 7 ? -0.0 : exp(20 * time[i]);
        ones[i] = 1;
    }
    frailscan_survival *patients = NULL;
    OK(frailscan_survival_new(ctx, MANY, ones, time, ones, &patients));
    fs_cohort cohort;
    OK(make_cohort(KEEP(survival, patients), NULL, &cohort));
    for (int i = 1; i < MANY; i++) {
        ck_assert(cohort.time[i - 1] < cohort.time[i] && cohort.time[i] == time[cohort.row[i]]);
    }
}

TEST(bad_individuals_are_named)
{
    frailscan_survival *patients = NULL;
    FAILS(frailscan_survival_new(ctx, 2, UNIT, (double[]){1, NAN}, EVENT, &patients),
          FRAILSCAN_BAD_DATA, "time[1] is nan");
    FAILS(frailscan_survival_new(ctx, 2, UNIT, (double[]){1, -2}, EVENT, &patients),
          FRAILSCAN_BAD_DATA, "negative");
    FAILS(frailscan_survival_new(ctx, 2, UNIT, TIME, (int32_t[]){1, 2}, &patients),
          FRAILSCAN_BAD_DATA, "event[1] is 2");
    ck_assert_int_eq(frailscan_context_index(ctx), 1);
}

TEST(data_with_nothing_to_fit_are_refused)
{
    fs_cohort cohort;
    FAILS(make_cohort(patients_with(TIME, (int32_t[N]){0}), NULL, &cohort), FRAILSCAN_BAD_DATA,
          "no events");
    FAILS(make_cohort(patients_with((double[N]){0}, EVENT), NULL, &cohort), FRAILSCAN_BAD_DATA,
          "every time is 0");
}

TEST(constant_and_collinear_covariates_are_named)
{
    fs_cohort cohort;
    frailscan_survival *patients = patients_with(TIME, EVENT);
    OK(frailscan_survival_add_covariate(ctx, patients, "flat", N, (double[]){.1, .1, .1, .1, .1}));
    FAILS(make_cohort(patients, NULL, &cohort), FRAILSCAN_BAD_DATA, "'flat' is constant");
    patients = patients_with(TIME, EVENT);
    OK(frailscan_survival_add_covariate(ctx, patients, "a", N, (double[]){1, 2, 3, 4, 5}));
    OK(frailscan_survival_add_covariate(ctx, patients, "b", N, (double[]){1, 0, 0, 1, 0}));
    OK(make_cohort(patients, NULL, &cohort));
    OK(frailscan_survival_add_covariate(ctx, patients, "sum", N, (double[]){9, 9, 10, 12, 12}));
    FAILS(make_cohort(patients, NULL, &cohort), FRAILSCAN_BAD_DATA, "'sum' is collinear");
}

TEST(a_covariate_that_a_removal_makes_constant_is_dropped)
{
    frailscan_survival *patients = patients_with(TIME, EVENT);
    OK(frailscan_survival_add_covariate(ctx, patients, "local", N, (double[]){0, 1, 0, 2, 0}));
    OK(frailscan_survival_add_covariate(ctx, patients, "age", N, (double[]){1, 2, 3, 4, 5}));
    fs_cohort cohort;
    OK(make_cohort(patients, (int32_t[]){1, 0, 0}, &cohort));
    ck_assert_int_eq(cohort.covariates.count, 1);
    ck_assert_str_eq(cohort.covariates.names[0], "age");
    CLOSE(cohort.covariates.means[0], 3, 1e-12);
}
