#include "space/distance.h"
#include "support/fixtures.h"

static const double X[] = {0, 1, 2, 10, 11};
static const double Y[] = {0, 0, 0, 0, 0};

static frailscan_graph *line_map(frailscan_coordinates coordinates)
{
    frailscan_graph *graph = NULL;
    OK(frailscan_graph_new(ctx, COUNT(X), X, Y, coordinates, &graph));
    return KEEP(graph, graph);
}

TEST(edges_are_mutual_and_counted_once)
{
    frailscan_graph *graph = line_map(FRAILSCAN_PLANAR);
    OK(frailscan_graph_set_edges(ctx, graph, 4, (int32_t[]){2, 1, 0, 1}, (int32_t[]){1, 0, 1, 0}));
    ck_assert_int_eq(frailscan_graph_edge_count(graph), 2);
    int64_t n = 0;
    const int32_t *units = NULL;
    OK(frailscan_graph_neighbors(ctx, graph, 1, &n, &units));
    ck_assert(n == 2 && units[0] == 0 && units[1] == 2);
    OK(frailscan_graph_components(ctx, graph, &n, &units));
    ck_assert(n == 3 && units[2] == 0 && units[3] == 1 && units[4] == 2);
    OK(frailscan_graph_link_islands(ctx, graph));
    OK(frailscan_graph_components(ctx, graph, &n, &units));
    ck_assert(n == 2 && units[3] == units[4] && frailscan_graph_edge_count(graph) == 3);
}

TEST(bad_edges_are_named_and_change_nothing)
{
    frailscan_graph *graph = line_map(FRAILSCAN_PLANAR);
    OK(frailscan_graph_set_edges(ctx, graph, 1, (int32_t[]){0}, (int32_t[]){1}));
    FAILS(frailscan_graph_set_edges(ctx, graph, 2, (int32_t[]){0, 1}, (int32_t[]){1, 5}),
          FRAILSCAN_BAD_DATA, "to[1] is 5");
    FAILS(frailscan_graph_set_edges(ctx, graph, 1, (int32_t[]){2}, (int32_t[]){2}),
          FRAILSCAN_BAD_DATA, "to itself");
    ck_assert_int_eq(frailscan_graph_edge_count(graph), 1);
}

TEST(bad_maps_are_refused)
{
    frailscan_graph *graph = NULL;
    FAILS(frailscan_graph_new(ctx, 1, X, Y, FRAILSCAN_PLANAR, &graph), FRAILSCAN_BAD_DATA,
          "one unit");
    FAILS(frailscan_graph_new(ctx, 2, X, (double[]){0, NAN}, FRAILSCAN_PLANAR, &graph),
          FRAILSCAN_BAD_DATA, "y[1]");
    FAILS(frailscan_graph_new(ctx, 2, X, (double[]){0, 120}, FRAILSCAN_LONLAT, &graph),
          FRAILSCAN_BAD_DATA, "swapped");
    ck_assert_ptr_null(graph);
}

TEST(distances_follow_the_globe_and_the_ellipse)
{
    const double km_for_each_degree = 111.19508;
    const frailscan_graph *globe = line_map(FRAILSCAN_LONLAT);
    CLOSE(fs_distance(globe, (fs_viewpoint){0, 1, 0}, 3), 10 * km_for_each_degree, 1e-3);
    CLOSE(fs_distance(globe, (fs_viewpoint){0, 3, 0}, 1), km_for_each_degree, 0.01);
    CLOSE(fs_distance(globe, (fs_viewpoint){0, 3, M_PI / 2}, 1), 3 * km_for_each_degree, 0.01);
    const frailscan_graph *plane = line_map(FRAILSCAN_PLANAR);
    CLOSE(fs_distance(plane, (fs_viewpoint){0, 3, M_PI / 4}, 1), sqrt(5), 1e-12);
}
