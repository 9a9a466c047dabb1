/* Adjusted p-values keep their level. LEVEL_DATA_SETS=4000 in the environment measures it more
 * closely, and prints it. */
#include <stdio.h>
#include <stdlib.h>

#include "support/areal.h"

static const struct {
    const char *name;
    family family;
    bool is_sar;
    double population, risk;
} DESIGNS[] = {{"Gaussian", GAUSSIAN, false, 0, 0},
               {"Poisson, few cases", POISSON, false, 1000, 0.0003},
               {"Poisson, many cases", POISSON, false, 1000, 0.02},
               {"Bernoulli, few individuals", BERNOULLI, false, 1, 0.5},
               {"Bernoulli, many individuals", BERNOULLI, false, 100, 0.1},
               {"SAR", GAUSSIAN, true, 0, 0}};

TEST_LOOP(a_covariate_that_follows_the_map_leaves_the_level_alone, COUNT(DESIGNS))
{
    const char *wanted = getenv("LEVEL_DATA_SETS");
    int data_sets = wanted != NULL ? (int)strtol(wanted, NULL, 10) : 400;
    frailscan_graph *graph = grid_map(8, 8, 0.3, 1);
    frailscan_weights *weights = weights_of(graph, 0);
    frailscan_options *options = options_with(19);
    OK(frailscan_options_set_max_clusters(ctx, options, 1));
    OK(frailscan_context_set_threads(ctx, 1));
    double rejected = 0;
    double rejected_as_published = 0;
    double mean_p = 0;
    for (int i = 0; i < data_sets; i++) {
        areal_table table = simulated_table(graph, DESIGNS[_i].family, 3, 0.4,
                                            DESIGNS[_i].population, DESIGNS[_i].risk, i);
        frailscan_model *model = DESIGNS[_i].is_sar ? sar_of(areal_of(&table), weights)
                                                    : model_of(table.family, areal_of(&table));
        OK(frailscan_options_set_seed(ctx, options, i));
        frailscan_result *result = run_scan(graph, model, options);
        double published = cluster_value(result, 0, FRAILSCAN_CLUSTER_P_VALUE);
        double p = DESIGNS[_i].is_sar ? cluster_value(result, 0, FRAILSCAN_CLUSTER_P_CALIBRATED)
                                      : published;
        rejected_as_published += (published <= 0.05) / (double)data_sets;
        rejected += (p <= 0.05) / (double)data_sets;
        mean_p += p / data_sets;
    }
    if (wanted != NULL) {
        printf("%s: %.1f%% rejected at 5%% (%.1f%% by p_value), mean p %.3f\n", DESIGNS[_i].name,
               100 * rejected, 100 * rejected_as_published, mean_p);
        fflush(stdout);
    }
    /* Within 3.5 standard errors of an exact test. A SAR cluster need not have the top score. */
    ck_assert_double_lt(rejected, 0.05 + 3.5 * sqrt(0.05 * 0.95 / data_sets));
    if (!DESIGNS[_i].is_sar) {
        CLOSE(mean_p, 0.525, 3.5 * sqrt(1.0 / 12 / data_sets));
    }
}
