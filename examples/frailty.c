/* The frailty scan, on simulated patients.
 *
 *     cc frailty.c $(pkg-config --cflags --libs frailscan)
 */
#include "example.h"

static double value_of(frailscan_context *ctx, const frailscan_result *result,
                       frailscan_cluster_value which)
{
    double value;
    check(ctx, frailscan_result_cluster_value(ctx, result, 0, which, &value));
    return value;
}

int main(void)
{
    frailscan_context *ctx = frailscan_context_new();
    frailscan_graph *graph = grid(ctx);
    frailscan_survival *patients = simulated_patients(ctx, graph);

    frailscan_model *model;
    frailscan_options *options;
    frailscan_result *result;
    check(ctx, frailscan_frailty_new(ctx, patients, FRAILSCAN_FRAILTY_CAR, &model));
    check(ctx, frailscan_options_new(ctx, &options));
    check(ctx, frailscan_options_set_replicates(ctx, options, 99));
    check(ctx, frailscan_scan(ctx, graph, model, options, &result));

    print_cluster(ctx, result);
    printf("hazard ratio: %.2f (%.2f to %.2f)\n",
           value_of(ctx, result, FRAILSCAN_CLUSTER_HAZARD_RATIO),
           value_of(ctx, result, FRAILSCAN_CLUSTER_HAZARD_RATIO_LOWER),
           value_of(ctx, result, FRAILSCAN_CLUSTER_HAZARD_RATIO_UPPER));

    for (int64_t i = 0; i < frailscan_result_coefficient_count(result); i++) {
        const char *name;
        double estimate, sd;
        check(ctx, frailscan_result_coefficient(ctx, result, i, &name, &estimate, &sd));
        printf("%s: %.3f (SD %.3f)\n", name, estimate, sd);
    }

    frailscan_result_free(result);
    frailscan_options_free(options);
    frailscan_model_free(model);
    frailscan_survival_free(patients);
    frailscan_graph_free(graph);
    frailscan_context_free(ctx);
    return 0;
}
