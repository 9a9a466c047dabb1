/* What the examples share: a way to stop on an error, simulated data, and a way to print a cluster.
 * A real program would read its own arrays instead, as areal.c does. */
#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <frailscan/frailscan.h>

static inline void check(const frailscan_context *ctx, frailscan_status status)
{
    if (status != FRAILSCAN_OK) {
        fprintf(stderr, "%s: %s\n", frailscan_status_name(status), frailscan_context_message(ctx));
        exit(EXIT_FAILURE);
    }
}

enum { SIDE = 6, UNITS = SIDE * SIDE };

/* A square grid, numbered row by row, in which cells that share a side are neighbours. */
static inline frailscan_graph *grid(frailscan_context *ctx)
{
    double x[UNITS], y[UNITS];
    int32_t from[2 * UNITS], to[2 * UNITS];
    int64_t n_edges = 0;
    for (int32_t unit = 0; unit < UNITS; unit++) {
        int32_t row = unit / SIDE, column = unit % SIDE;
        x[unit] = column;
        y[unit] = row;
        if (column > 0) {
            from[n_edges] = unit;
            to[n_edges++] = unit - 1;
        }
        if (row > 0) {
            from[n_edges] = unit;
            to[n_edges++] = unit - SIDE;
        }
    }
    frailscan_graph *graph;
    check(ctx, frailscan_graph_new(ctx, UNITS, x, y, FRAILSCAN_PLANAR, &graph));
    check(ctx, frailscan_graph_set_edges(ctx, graph, n_edges, from, to));
    return graph;
}

/* Ten simulated patients in each cell. The log hazard is 2 higher in cell 14 and its neighbours. */
static inline frailscan_survival *simulated_patients(frailscan_context *ctx,
                                                     const frailscan_graph *graph)
{
    static const int32_t cluster[] = {8, 13, 14, 15, 20};
    frailscan_design *design;
    frailscan_survival *patients;
    check(ctx, frailscan_design_new(ctx, graph, FRAILSCAN_DESIGN_SURVIVAL, &design));
    check(ctx, frailscan_design_set_cluster(ctx, design, 5, cluster, 2));
    check(ctx, frailscan_design_set_frailty(ctx, design, 0.5, 0.05));
    check(ctx, frailscan_design_add_covariate(ctx, design, "age", FRAILSCAN_COVARIATE_NORMAL, 0.3));
    check(ctx, frailscan_design_set_censoring(ctx, design, FRAILSCAN_CENSORING_RANDOM, 0.2));
    check(ctx, frailscan_design_draw_survival(ctx, design, 1, 0, &patients));
    frailscan_design_free(design);
    return patients;
}

/* Prints the first cluster on one line, with the p-value to act on: the calibrated one, if the
 * model has that. */
static inline void print_cluster(frailscan_context *ctx, const frailscan_result *result)
{
    if (frailscan_result_cluster_count(result) == 0) {
        puts("no cluster");
        return;
    }
    int64_t n_units;
    const int32_t *units;
    frailscan_direction direction;
    double p, calibrated;
    check(ctx, frailscan_result_cluster(ctx, result, 0, &n_units, &units, &direction));
    check(ctx, frailscan_result_cluster_value(ctx, result, 0, FRAILSCAN_CLUSTER_P_VALUE, &p));
    check(ctx, frailscan_result_cluster_value(ctx, result, 0, FRAILSCAN_CLUSTER_P_CALIBRATED,
                                              &calibrated));
    printf("%s in units", direction == FRAILSCAN_HIGH ? "high" : "low");
    for (int64_t i = 0; i < n_units; i++) {
        printf(" %d", (int)units[i]);
    }
    if (isnan(calibrated)) {
        printf(", p = %.3f if units do not differ by chance\n", p);
    } else {
        printf(", calibrated p = %.3f\n", calibrated);
    }
}

#endif
