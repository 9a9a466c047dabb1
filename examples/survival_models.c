/* The survival scans that take patients to be independent, on one simulated data set. Its times are
 * exponential, which suits every model but the log-Weibull.
 *
 *     cc survival_models.c $(pkg-config --cflags --libs frailscan)
 */
#include "example.h"

int main(void)
{
    frailscan_context *ctx = frailscan_context_new();
    frailscan_graph *graph = grid(ctx);
    frailscan_survival *patients = simulated_patients(ctx, graph);

    enum { N_MODELS = 5 };
    frailscan_model *models[N_MODELS];
    check(ctx, frailscan_exponential_new(ctx, patients, &models[0]));
    check(ctx, frailscan_weibull_new(ctx, patients, &models[1]));
    check(ctx, frailscan_log_weibull_new(ctx, patients, &models[2]));
    check(ctx, frailscan_generalized_new(ctx, patients, 2, 1, 1, &models[3])); /* gamma, shape 2 */
    check(ctx, frailscan_cox_new(ctx, patients, &models[4]));
    frailscan_survival_free(patients); /* each model has its own copy */

    for (int i = 0; i < N_MODELS; i++) {
        frailscan_result *result;
        check(ctx, frailscan_scan(ctx, graph, models[i], NULL, &result));
        printf("%-12s ", frailscan_model_name(models[i]));
        print_cluster(ctx, result);
        frailscan_result_free(result);
        frailscan_model_free(models[i]);
    }

    frailscan_graph_free(graph);
    frailscan_context_free(ctx);
    return 0;
}
