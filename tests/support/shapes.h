/* Shorthands for building polygons in the tests. All that they return is freed when a test ends. */
#ifndef TESTS_SHAPES_H
#define TESTS_SHAPES_H

#include "support/harness.h"

frailscan_polygons *new_polygons(int n_units, frailscan_coordinates coordinates);

/* The points follow as x, y, x, y and so on. */
#define ADD_RING(polygons, unit, kind, ...)                                                        \
    add_points(polygons, unit, FRAILSCAN_RING_##kind, COUNT(((double[]){__VA_ARGS__})) / 2,        \
               (double[]){__VA_ARGS__})
void add_points(frailscan_polygons *polygons, int unit, frailscan_ring kind, int n,
                const double *xy);

void add_box(frailscan_polygons *polygons, int unit, double west, double south, double east,
             double north);

frailscan_graph *graph_of(const frailscan_polygons *polygons, frailscan_contiguity contiguity,
                          double tolerance);

bool are_neighbors(const frailscan_graph *graph, int a, int b);

#endif
