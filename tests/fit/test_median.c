/* A cluster's medians against those of the whole Kaplan-Meier curves. */
#include "support/fixtures.h"

enum { N_UNITS = 16, N = 64 };

/* Few and tied times, so that curves often rest at one half or never reach it. */
static frailscan_survival *tied_patients(uint64_t seed)
{
    const double *noise = normal_values(2 * N, seed);
    int32_t unit[N], event[N];
    double time[N];
    for (int i = 0; i < N; i++) {
        unit[i] = i % N_UNITS;
        time[i] = ceil(6 * fabs(noise[i]));
        event[i] = noise[N + i] > 0.3 - (double)(seed % 3);
    }
    frailscan_survival *patients = NULL;
    OK(frailscan_survival_new(ctx, N, unit, time, event, &patients));
    return KEEP(survival, patients);
}

TEST_LOOP(medians_are_those_of_the_curves, 30)
{
    frailscan_survival *patients = tied_patients(_i);
    frailscan_model *model = NULL;
    OK(frailscan_exponential_new(ctx, patients, &model));
    frailscan_result *result =
        run_scan(grid_map(4, 4, 0.2, _i), KEEP(model, model), options_with(0));
    ck_assert_int_gt(frailscan_result_cluster_count(result), 1);

    for (int64_t c = 0; c < frailscan_result_cluster_count(result); c++) {
        int64_t n_units = 0;
        const int32_t *units = NULL;
        OK(frailscan_result_cluster(ctx, result, c, &n_units, &units, NULL));
        for (frailscan_side side = FRAILSCAN_INSIDE; side <= FRAILSCAN_OUTSIDE; side++) {
            frailscan_kaplan_meier *curve = NULL;
            OK(frailscan_kaplan_meier_new(ctx, patients, n_units, units, side, &curve));
            double expected = frailscan_kaplan_meier_median(KEEP(kaplan_meier, curve));
            double median =
                cluster_value(result, c, FRAILSCAN_CLUSTER_MEDIAN_SURVIVAL_INSIDE + side);
            ck_assert(median == expected || (isnan(median) && isnan(expected)));
        }
    }
}
