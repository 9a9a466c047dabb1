/* Centres of area, refusals, and a real boundary file. */
#include <stdio.h>
#include <stdlib.h>

#include "support/fixtures.h"
#include "support/shapes.h"

static const double RADIANS = M_PI / 180;

/* A graph needs two units, so unit 1 is a bystander. */
static frailscan_polygons *one_unit(frailscan_coordinates coordinates)
{
    frailscan_polygons *polygons = new_polygons(2, coordinates);
    add_box(polygons, 1, 50, 50, 51, 51);
    return polygons;
}

static void expect_center(const frailscan_polygons *polygons, double x, double y, double tolerance)
{
    const double *xs = NULL;
    const double *ys = NULL;
    OK(frailscan_graph_centroids(ctx, graph_of(polygons, FRAILSCAN_QUEEN, 0), NULL, &xs, &ys));
    if (!isnan(x)) {
        CLOSE(xs[0], x, tolerance);
    }
    CLOSE(ys[0], y, tolerance);
}

TEST(winding_closure_and_extra_vertices_do_not_move_the_center)
{
    frailscan_polygons *open = one_unit(FRAILSCAN_PLANAR);
    ADD_RING(open, 0, OUTER, 0, 0, 6, 0, 0, 3);
    expect_center(open, 2, 1, 1e-14);

    frailscan_polygons *closed = one_unit(FRAILSCAN_PLANAR);
    ADD_RING(closed, 0, OUTER, 0, 0, 0, 1, 0, 2, 0, 2, 0, 3, 6, 0, 0, 0);
    expect_center(closed, 2, 1, 1e-14);
}

TEST(parts_add_and_holes_subtract_whichever_way_they_wind)
{
    frailscan_polygons *polygons = one_unit(FRAILSCAN_PLANAR);
    ADD_RING(polygons, 0, HOLE, 1, 1, 2, 1, 2, 2, 1, 2);
    ADD_RING(polygons, 0, HOLE, 2, 2, 2, 3, 3, 3, 3, 2);
    add_box(polygons, 0, 0, 0, 4, 4);
    add_box(polygons, 0, 12, 0, 10, 1);
    expect_center(polygons, (16 * 2 - 1.5 - 2.5 + 2 * 11) / 16, (16 * 2 - 1.5 - 2.5 + 1) / 16,
                  1e-14);
}

TEST(a_ring_may_touch_itself)
{
    frailscan_polygons *lobes = one_unit(FRAILSCAN_PLANAR);
    ADD_RING(lobes, 0, OUTER, 0, 0, 1, 0, 1, 1, 3, 1, 3, 3, 1, 3, 1, 1, 0, 1);
    expect_center(lobes, 8.5 / 5, 8.5 / 5, 1e-14);

    frailscan_polygons *keyhole = one_unit(FRAILSCAN_PLANAR);
    ADD_RING(keyhole, 0, OUTER, 0, 0, 4, 0, 4, 4, 0, 4, 0, 0, 1, 1, 1, 2, 2, 2, 2, 1, 1, 1);
    expect_center(keyhole, 30.5 / 15, 30.5 / 15, 1e-14);
}

TEST(a_unit_without_area_takes_the_center_of_its_outline)
{
    frailscan_polygons *line = one_unit(FRAILSCAN_PLANAR);
    ADD_RING(line, 0, OUTER, 0, 0, 0.1, 0.3, 2, 6);
    expect_center(line, 1, 3, 1e-14);

    frailscan_polygons *point = one_unit(FRAILSCAN_LONLAT);
    ADD_RING(point, 0, OUTER, 7, 8, 7, 8, 7, 8);
    expect_center(point, 7, 8, 1e-12);

    frailscan_polygons *bow_tie = one_unit(FRAILSCAN_PLANAR);
    ADD_RING(bow_tie, 0, OUTER, 0, 0, 2, 2.001, 2, 0, 0, 2);
    expect_center(bow_tie, 1, 1, 1e-3);
}

TEST(a_small_unit_far_from_the_origin_loses_no_digits)
{
    frailscan_polygons *planar = one_unit(FRAILSCAN_PLANAR);
    ADD_RING(planar, 0, OUTER, 1e9, 2e9, 1e9 + 6, 2e9, 1e9, 2e9 + 3);
    expect_center(planar, 1e9 + 2, 2e9 + 1, 1e-6);

    frailscan_polygons *spherical = one_unit(FRAILSCAN_LONLAT);
    ADD_RING(spherical, 0, OUTER, 120, 60, 120.00006, 60, 120, 60.00003);
    expect_center(spherical, 120.00002, 60.00001, 1e-7);
}

TEST(an_octant_of_the_sphere_is_centered_on_its_diagonal)
{
    frailscan_polygons *polygons = one_unit(FRAILSCAN_LONLAT);
    ADD_RING(polygons, 0, OUTER, 0, 0, 0, 90, 90, 0);
    expect_center(polygons, 45, asin(1 / sqrt(3)) / RADIANS, 1e-12);
}

/* Between two meridians and two parallels, the mean position has a closed form. */
TEST_LOOP(a_spherical_box_is_centered_by_area_even_across_the_antimeridian, 3)
{
    enum { STEPS = 2000 };
    double west = (double[]){-40, 175, 200}[_i];
    double xy[4 * (STEPS + 1)];
    for (int i = 0; i <= STEPS; i++) {
        double along = 30.0 * i / STEPS;
        memcpy(xy + 2 * i, (double[]){remainder(west + along, 360), 20}, 2 * sizeof *xy);
        memcpy(xy + 2 * (STEPS + 1 + i), (double[]){west + 30 - along, 70}, 2 * sizeof *xy);
    }
    frailscan_polygons *polygons = one_unit(FRAILSCAN_LONLAT);
    add_points(polygons, 0, FRAILSCAN_RING_OUTER, COUNT(xy) / 2, xy);

    double south = 20 * RADIANS;
    double north = 70 * RADIANS;
    double up = 30 * RADIANS * (pow(sin(north), 2) - pow(sin(south), 2)) / 2;
    double out = sin(15 * RADIANS) * (north - south + (sin(2 * north) - sin(2 * south)) / 2);
    expect_center(polygons, remainder(west + 15, 360), atan2(up, out) / RADIANS, 1e-6);
}

TEST(parts_on_both_sides_of_the_antimeridian_are_one_place)
{
    frailscan_polygons *polygons = one_unit(FRAILSCAN_LONLAT);
    add_box(polygons, 0, 179.9, -0.1, 180, 0.1);
    add_box(polygons, 0, -180, -0.1, -179.7, 0.1);
    expect_center(polygons, -179.9, 0, 1e-5);
}

TEST(a_cap_is_centered_on_its_pole)
{
    frailscan_polygons *polygons = one_unit(FRAILSCAN_LONLAT);
    ADD_RING(polygons, 0, OUTER, -180, -70, -90, -70, 0, -70, 90, -70, 180, -70, 180, -90, -180,
             -90);
    expect_center(polygons, NAN, -90, 1e-9);
}

TEST(bad_rings_are_refused_and_change_nothing)
{
    const frailscan_ring outer = FRAILSCAN_RING_OUTER;
    double x[] = {0, 6, 0};
    double y[] = {0, 0, 3};
    frailscan_polygons *polygons = one_unit(FRAILSCAN_LONLAT);
    FAILS(frailscan_polygons_add_ring(ctx, polygons, 2, outer, 3, x, y), FRAILSCAN_BAD_ARGUMENT,
          "unit");
    FAILS(frailscan_polygons_add_ring(ctx, polygons, 0, 2, 3, x, y), FRAILSCAN_BAD_ARGUMENT,
          "ring");
    FAILS(frailscan_polygons_add_ring(ctx, polygons, 0, outer, 3, x, NULL), FRAILSCAN_BAD_ARGUMENT,
          "y is NULL");
    FAILS(frailscan_polygons_add_ring(ctx, polygons, 0, outer, 2, x, y), FRAILSCAN_BAD_DATA,
          "at least 3 points");
    y[2] = 91;
    FAILS(frailscan_polygons_add_ring(ctx, polygons, 0, outer, 3, x, y), FRAILSCAN_BAD_DATA,
          "swapped");
    ck_assert_int_eq(frailscan_context_index(ctx), 2);
    x[1] = NAN;
    FAILS(frailscan_polygons_add_ring(ctx, polygons, 0, outer, 3, x, y), FRAILSCAN_BAD_DATA, "x");
    ck_assert_int_eq(frailscan_context_index(ctx), 1);

    frailscan_graph *graph = NULL;
    FAILS(frailscan_polygons_to_graph(ctx, polygons, FRAILSCAN_QUEEN, 0, &graph),
          FRAILSCAN_BAD_DATA, "unit 0 has no ring");
}

TEST(a_graph_is_refused_with_its_cause)
{
    frailscan_graph *graph = NULL;
    frailscan_polygons *polygons = one_unit(FRAILSCAN_PLANAR);
    add_box(polygons, 0, 1, 1, 2, 2);
    FAILS(frailscan_polygons_to_graph(ctx, polygons, FRAILSCAN_QUEEN, NAN, &graph),
          FRAILSCAN_BAD_ARGUMENT, "tolerance");
    FAILS(frailscan_polygons_to_graph(ctx, polygons, 2, 0, &graph), FRAILSCAN_BAD_ARGUMENT,
          "contiguity");

    frailscan_context_cancel(ctx);
    FAILS(frailscan_polygons_to_graph(ctx, polygons, FRAILSCAN_QUEEN, 0, &graph),
          FRAILSCAN_CANCELLED, "");
    ck_assert_ptr_null(graph);

    ADD_RING(polygons, 0, HOLE, 0, 0, 3, 0, 3, 3, 0, 3);
    FAILS(frailscan_polygons_to_graph(ctx, polygons, FRAILSCAN_QUEEN, 0, &graph),
          FRAILSCAN_BAD_DATA, "holes of unit 0");
    ck_assert_int_eq(frailscan_context_index(ctx), 0);
}

/* Each ring is a line such as "7",16 and then that many lines of x,y. */
static frailscan_polygons *north_west_england(void)
{
    frailscan_polygons *polygons = new_polygons(24, FRAILSCAN_PLANAR);
    FILE *file = fopen(REFERENCE_DATA "leuksurv/nwengland.bnd", "r");
    ck_assert_ptr_nonnull(file);
    char line[100];
    char *rest = NULL;
    while (fgets(line, sizeof line, file) != NULL) {
        int district = (int)strtol(line + 1, &rest, 10);
        int n = (int)strtol(rest + 2, NULL, 10);
        double *xy = NEW(double, 2 * n);
        for (int i = 0; i < n && fgets(line, sizeof line, file) != NULL; i++) {
            xy[2 * i] = strtod(line, &rest);
            xy[2 * i + 1] = strtod(rest + 1, NULL);
        }
        add_points(polygons, district - 1, FRAILSCAN_RING_OUTER, n, xy);
    }
    fclose(file);
    return polygons;
}

TEST(north_west_england_has_the_reference_centroids_and_neighbors)
{
    NEEDS_REFERENCE_DATA();
    const frailscan_graph *graph = graph_of(north_west_england(), FRAILSCAN_QUEEN, 0);
    const frailscan_graph *reference = leuksurv_map();
    const double *x[2];
    const double *y[2];
    OK(frailscan_graph_centroids(ctx, graph, NULL, &x[0], &y[0]));
    OK(frailscan_graph_centroids(ctx, reference, NULL, &x[1], &y[1]));
    ck_assert_int_eq(frailscan_graph_edge_count(graph), 50);
    for (int a = 0; a < 24; a++) {
        /* District 7 also crosses itself, in specks that the reference repaired first. Its centre
         * here is that of GEOS 3.11 for the rings as they are, and lies 1.3e-6 from the other. */
        CLOSE(x[0][a], a == 6 ? 0.2669034378689 : x[1][a], 1e-10);
        CLOSE(y[0][a], a == 6 ? 0.8709312616627 : y[1][a], 1e-10);
        for (int b = 0; b < a; b++) {
            ck_assert(are_neighbors(graph, a, b) == are_neighbors(reference, a, b));
        }
    }
}
