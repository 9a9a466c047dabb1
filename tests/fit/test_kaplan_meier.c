#include "support/harness.h"

/* Unit 0 has the given times, and one individual lives in unit 5. */
static frailscan_kaplan_meier *curve_of(int n, const double *times, const int32_t *events,
                                        frailscan_side side)
{
    int32_t *unit = NEW(int32_t, n + 1);
    double *time = memcpy(NEW(double, n + 1), times, n * sizeof *times);
    int32_t *event = memcpy(NEW(int32_t, n + 1), events, n * sizeof *events);
    unit[n] = 5;
    frailscan_survival *patients = NULL;
    OK(frailscan_survival_new(ctx, n + 1, unit, time, event, &patients));
    frailscan_kaplan_meier *curve = NULL;
    OK(frailscan_kaplan_meier_new(ctx, KEEP(survival, patients), 3, (int32_t[]){2, 0, 0}, side,
                                  &curve));
    return KEEP(kaplan_meier, curve);
}

TEST(steps_with_ties_and_censoring)
{
    frailscan_kaplan_meier *curve =
        curve_of(6, (double[]){3, 0, 3, 7, 3, 5}, (int32_t[]){1, 1, 0, 1, 1, 0}, FRAILSCAN_INSIDE);
    const double wanted[][3] = {{0, 5.0 / 6, 6}, {3, 0.5, 5}, {5, 0.5, 2}, {7, 0, 1}};
    int64_t n = 0;
    const double *columns[3];
    OK(frailscan_kaplan_meier_steps(ctx, curve, &n, &columns[0], &columns[1], &columns[2]));
    ck_assert_int_eq(n, COUNT(wanted));
    for (int step = 0; step < COUNT(wanted); step++) {
        for (int j = 0; j < 3; j++) {
            CLOSE(columns[j][step], wanted[step][j], 1e-15);
        }
    }
    CLOSE(frailscan_kaplan_meier_median(curve), 5, 0);
}

static double median_of(const int32_t events[4])
{
    return frailscan_kaplan_meier_median(
        curve_of(4, (double[]){1, 2, 4, 8}, events, FRAILSCAN_INSIDE));
}

/* As R's survfit prints them. */
TEST(medians)
{
    CLOSE(median_of((int32_t[]){1, 1, 1, 1}), 3, 0);
    CLOSE(median_of((int32_t[]){1, 1, 0, 1}), 5, 0);
    CLOSE(median_of((int32_t[]){1, 1, 0, 0}), 2, 0);
    CLOSE(median_of((int32_t[]){0, 1, 1, 0}), 4, 0);
    ck_assert(isnan(median_of((int32_t[]){1, 0, 0, 0})));
    ck_assert(isnan(frailscan_kaplan_meier_median(NULL)));
}

TEST(a_side_with_no_event_stays_at_one)
{
    frailscan_kaplan_meier *curve = curve_of(1, (double[]){1}, (int32_t[]){1}, FRAILSCAN_OUTSIDE);
    int64_t n = 0;
    const double *survival = NULL;
    OK(frailscan_kaplan_meier_steps(ctx, curve, &n, NULL, &survival, NULL));
    ck_assert_int_eq(n, 1);
    CLOSE(survival[0], 1, 0);
}

TEST(empty_sides_and_bad_arguments)
{
    frailscan_survival *patients = NULL;
    OK(frailscan_survival_new(ctx, 1, (int32_t[]){0}, (double[]){1}, (int32_t[]){1}, &patients));
    KEEP(survival, patients);
    frailscan_kaplan_meier *curve = NULL;
    FAILS(frailscan_kaplan_meier_new(ctx, patients, 1, NULL, FRAILSCAN_INSIDE, &curve),
          FRAILSCAN_BAD_ARGUMENT, "units");
    FAILS(frailscan_kaplan_meier_new(ctx, patients, 1, (int32_t[]){-1}, FRAILSCAN_INSIDE, &curve),
          FRAILSCAN_BAD_DATA, "units[0]");
    FAILS(frailscan_kaplan_meier_new(ctx, patients, 0, NULL, 2, &curve), FRAILSCAN_BAD_ARGUMENT,
          "side");
    OK(frailscan_kaplan_meier_new(ctx, patients, 0, NULL, FRAILSCAN_INSIDE, &curve));
    int64_t n = -1;
    OK(frailscan_kaplan_meier_steps(ctx, KEEP(kaplan_meier, curve), &n, NULL, NULL, NULL));
    ck_assert_int_eq(n, 0);
    ck_assert(isnan(frailscan_kaplan_meier_median(curve)));
}
