#include "support/shapes.h"

frailscan_polygons *new_polygons(int n_units, frailscan_coordinates coordinates)
{
    frailscan_polygons *polygons = NULL;
    OK(frailscan_polygons_new(ctx, n_units, coordinates, &polygons));
    return KEEP(polygons, polygons);
}

void add_points(frailscan_polygons *polygons, int unit, frailscan_ring kind, int n,
                const double *xy)
{
    double *x = NEW(double, n);
    double *y = NEW(double, n);
    for (int i = 0; i < n; i++) {
        x[i] = xy[2 * i];
        y[i] = xy[2 * i + 1];
    }
    OK(frailscan_polygons_add_ring(ctx, polygons, unit, kind, n, x, y));
}

void add_box(frailscan_polygons *polygons, int unit, double west, double south, double east,
             double north)
{
    ADD_RING(polygons, unit, OUTER, west, south, east, south, east, north, west, north);
}

frailscan_graph *graph_of(const frailscan_polygons *polygons, frailscan_contiguity contiguity,
                          double tolerance)
{
    frailscan_graph *graph = NULL;
    OK(frailscan_polygons_to_graph(ctx, polygons, contiguity, tolerance, &graph));
    return KEEP(graph, graph);
}

bool are_neighbors(const frailscan_graph *graph, int a, int b)
{
    int64_t n = 0;
    const int32_t *neighbors = NULL;
    OK(frailscan_graph_neighbors(ctx, graph, a, &n, &neighbors));
    for (int64_t i = 0; i < n; i++) {
        if (neighbors[i] == b) {
            return true;
        }
    }
    return false;
}
