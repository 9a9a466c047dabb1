/* A Poisson scan of made-up counts in eight towns, from plain arrays.
 *
 *     cc areal.c $(pkg-config --cflags --libs frailscan)
 */
#include "example.h"

enum { TOWNS = 8 };
static const double longitude[TOWNS] = {2.1, 2.3, 2.2, 3.0, 3.4, 3.1, 3.9, 4.2};
static const double latitude[TOWNS] = {48.1, 48.2, 48.4, 48.0, 48.5, 48.9, 48.2, 48.8};
static const double cases[TOWNS] = {31, 52, 24, 12, 21, 9, 16, 11};
static const double population[TOWNS] = {12000, 21000, 9000, 11000, 23000, 10000, 15000, 12000};

int main(void)
{
    frailscan_context *ctx = frailscan_context_new();
    frailscan_graph *graph;
    frailscan_areal *counts;
    frailscan_model *model;
    frailscan_options *options;
    frailscan_result *result;
    check(ctx, frailscan_graph_new(ctx, TOWNS, longitude, latitude, FRAILSCAN_LONLAT, &graph));
    check(ctx, frailscan_areal_new(ctx, TOWNS, cases, population, &counts));
    check(ctx, frailscan_poisson_new(ctx, counts, &model));
    check(ctx, frailscan_options_new(ctx, &options));
    check(ctx, frailscan_options_set_direction(ctx, options, FRAILSCAN_HIGH));
    check(ctx, frailscan_scan(ctx, graph, model, options, &result));

    double risk, km;
    check(ctx,
          frailscan_result_cluster_value(ctx, result, 0, FRAILSCAN_CLUSTER_RELATIVE_RISK, &risk));
    check(ctx, frailscan_result_cluster_value(ctx, result, 0, FRAILSCAN_CLUSTER_RADIUS, &km));
    print_cluster(ctx, result);
    printf("relative risk %.2f within %.0f km\n", risk, km);

    frailscan_result_free(result);
    frailscan_options_free(options);
    frailscan_model_free(model);
    frailscan_areal_free(counts);
    frailscan_graph_free(graph);
    frailscan_context_free(ctx);
    return 0;
}
