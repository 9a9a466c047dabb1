/* Where the variance is well known, the calibration's search ends at a weak window. */
#include "models/frailty/scan.h"
#include "support/frailty.h"

enum { BATCHES = 8 };

static const frailscan_graph *large_map(void)
{
    return grid_map(24, 24, 0.3, 1);
}

/* So many units with so many events leave little doubt of the variance, and iid has no rho. */
static frailscan_model *well_known(const frailscan_graph *graph, double effect)
{
    frailty_recipe recipe = {30, .variance = 0.3, .effect = effect, .cluster_units = 6};
    frailscan_model *model =
        calibrated_model(frailty_patients(graph, recipe, 1), FRAILSCAN_FRAILTY_IID);
    OK(frailscan_frailty_set_intervals(ctx, model, 2, FRAILSCAN_SPACING_QUANTILES));
    return model;
}

/* With the grid cut down to one cell, the two differ only if the rough sweep put a worse window
 * first. */
TEST(it_finds_the_maxima_of_the_whole_search)
{
    const frailscan_graph *graph = large_map();
    frailscan_model *model = well_known(graph, 0);
    const fs_frailty_scan *scan = prepared_scan(graph, model);
    fs_statistic_plan pinned = scan->plan;
    pinned.depth = -1;
    const fs_statistic_plan *plan = &pinned;
    fs_statistic_plan plain = pinned;
    plain.least_ratio = 0;
    int rounds = 0;
    int misses = 0;
    for (int batch = 0; batch < BATCHES; batch++) {
        const fs_statistic *early = analysed_replicates(plan, &scan->draws, batch * FS_LANES);
        const fs_statistic *whole = analysed_replicates(&plain, &scan->draws, batch * FS_LANES);
        rounds += early->search.n_rounds;
        ck_assert_int_eq(whole->search.n_rounds, FS_FINALISTS);
        for (int lane = 0; lane < FS_LANES; lane++) {
            double gap = fs_statistic_maximum(whole, lane) - fs_statistic_maximum(early, lane);
            ck_assert_double_gt(gap, -1e-9);
            misses += gap > 1e-9;
        }
    }
    ck_assert_int_le(rounds, BATCHES * FS_FINALISTS / 2);
    ck_assert_int_le(misses, BATCHES * FS_LANES / 10);
}

/* A replicate's own variance is off by about 12% at worst, here. That adds noise to its statistic,
 * which may raise the upper maxima a little but must not lower them, or false alarms would rise. */
TEST(judging_at_the_observed_variance_keeps_the_level)
{
    enum { MAXIMA = 40 * FS_LANES };
    const frailscan_graph *graph = large_map();
    const fs_frailty_scan *scan = prepared_scan(graph, well_known(graph, 0));
    const fs_statistic_plan *plan = &scan->plan;
    ck_assert_double_gt(plan->least_ratio, 0);
    fs_statistic_plan plain = *plan;
    plain.least_ratio = 0;
    double early[MAXIMA], whole[MAXIMA];
    for (int first = 0; first < MAXIMA; first += FS_LANES) {
        const fs_statistic *both[] = {analysed_replicates(plan, &scan->draws, first),
                                      analysed_replicates(&plain, &scan->draws, first)};
        for (int lane = 0; lane < FS_LANES; lane++) {
            early[first + lane] = fs_statistic_maximum(both[0], lane);
            whole[first + lane] = fs_statistic_maximum(both[1], lane);
        }
    }
    int rejected = 0;
    for (int i = 0; i < MAXIMA; i++) {
        int above = 0;
        for (int j = 0; j < MAXIMA; j++) {
            above += early[j] >= whole[i];
        }
        rejected += above < MAXIMA / 20;
    }
    CLOSE(rejected, MAXIMA * 0.05, 2.33 * sqrt(MAXIMA * 0.05 * 0.95));
}

/* Other lanes decide how many rounds a batch has. */
TEST(a_replicate_does_not_depend_on_its_batch)
{
    const frailscan_graph *graph = large_map();
    const fs_frailty_scan *scan = prepared_scan(graph, well_known(graph, 0));
    const fs_statistic_plan *plan = &scan->plan;
    const fs_statistic *last = analysed_replicates(plan, &scan->draws, 0);
    int changes = 0;
    for (int batch = 1; batch < 2 * BATCHES; batch++) {
        const fs_statistic *next = analysed_replicates(plan, &scan->draws, batch * FS_LANES / 2);
        changes += next->search.n_rounds != last->search.n_rounds;
        for (int lane = 0; lane < FS_LANES / 2; lane++) {
            CLOSE(fs_statistic_maximum(next, lane), fs_statistic_maximum(last, lane + FS_LANES / 2),
                  0);
        }
        last = next;
    }
    ck_assert_int_gt(changes, 0);
}

TEST_LOOP(only_a_planted_cluster_is_significant, 2)
{
    const frailscan_graph *graph = large_map();
    const frailscan_result *result = run_scan(graph, well_known(graph, 2 * _i), options_with(39));
    ck_assert_int_gt(frailscan_result_cluster_count(result), 1);
    for (int64_t c = 0; c < frailscan_result_cluster_count(result); c++) {
        CLOSE(cluster_value(result, c, FRAILSCAN_CLUSTER_SIGNIFICANT), c < _i, 0);
    }
}
