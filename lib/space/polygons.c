/* The polygons handle: rings go in, and a graph comes out. */
#include "space/polygons.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "base/check.h"
#include "space/boxtree.h"
#include "space/graph.h"

/* What arithmetic and printing may have done to a coordinate, relative to the largest one. */
static const double ROUNDING = 1e-12;

frailscan_status frailscan_polygons_new(frailscan_context *ctx, int64_t n_units,
                                        frailscan_coordinates coordinates,
                                        frailscan_polygons **polygons)
{
    FS_ENTER_NEW(ctx, polygons);
    FS_TRY(fs_check_count(ctx, "n_units", n_units, 1, FS_MAX_COUNT));
    FS_TRY(fs_check_count(ctx, "coordinates", coordinates, FRAILSCAN_PLANAR, FRAILSCAN_LONLAT));

    fs_arena arena = {0};
    frailscan_polygons *self = FS_NEW(&arena, frailscan_polygons, 1);
    fs_ring **rings = FS_NEW(&arena, fs_ring *, n_units);
    if (arena.failed) {
        fs_arena_free(&arena);
        return FS_NO_MEMORY(ctx);
    }
    *self = (frailscan_polygons){
        .arena = arena, .n_units = (int32_t)n_units, .coordinates = coordinates, .rings = rings};
    *polygons = self;
    return FRAILSCAN_OK;
}

void frailscan_polygons_free(frailscan_polygons *polygons)
{
    if (polygons != NULL) {
        fs_arena_free(&polygons->arena);
    }
}

frailscan_status fs_polygons_copy(frailscan_context *ctx, fs_arena *arena,
                                  const frailscan_polygons *self, const frailscan_polygons **copy)
{
    frailscan_polygons *made = FS_COPY(arena, frailscan_polygons, 1, self);
    fs_ring **rings = FS_COPY(arena, fs_ring *, self->n_units, (const void *)self->rings);
    FS_CHECK_ARENA(ctx, arena);
    for (int32_t unit = 0; unit < self->n_units; unit++) {
        for (fs_ring **link = &rings[unit]; *link != NULL; link = &(*link)->next) {
            fs_ring ring = **link;
            ring.x = FS_COPY(arena, double, ring.n_points, ring.x);
            ring.y = FS_COPY(arena, double, ring.n_points, ring.y);
            *link = FS_COPY(arena, fs_ring, 1, &ring);
            FS_CHECK_ARENA(ctx, arena);
        }
    }
    made->arena = (fs_arena){0};
    made->rings = rings;
    *copy = made;
    return FRAILSCAN_OK;
}

static frailscan_status check_degrees(frailscan_context *ctx, int64_t n, const double *longitude,
                                      const double *latitude)
{
    for (int64_t i = 0; i < n; i++) {
        if (fabs(longitude[i]) > 360 + FS_DEGREE_SLACK ||
            fabs(latitude[i]) > 90 + FS_DEGREE_SLACK) {
            return FS_BAD_DATA(ctx, i,
                               "point %" PRId64 " of the ring, (%g, %g), is not a longitude and a "
                               "latitude; are they swapped, or projected?",
                               i, longitude[i], latitude[i]);
        }
    }
    return FRAILSCAN_OK;
}

static frailscan_status check_points(frailscan_context *ctx, const frailscan_polygons *self,
                                     int64_t n_points, const double *x, const double *y)
{
    FS_TRY(fs_check_count(ctx, "n_points", n_points, 0, FS_MAX_COUNT));
    if (n_points < 3) {
        return FS_BAD_DATA(ctx, -1, "a ring needs at least 3 points, and this has %" PRId64,
                           n_points);
    }
    FS_NEED(ctx, x);
    FS_NEED(ctx, y);
    FS_TRY(fs_check_finite(ctx, "x", n_points, x));
    FS_TRY(fs_check_finite(ctx, "y", n_points, y));
    return self->coordinates == FRAILSCAN_LONLAT ? check_degrees(ctx, n_points, x, y)
                                                 : FRAILSCAN_OK;
}

frailscan_status frailscan_polygons_add_ring(frailscan_context *ctx, frailscan_polygons *polygons,
                                             int32_t unit, frailscan_ring ring, int64_t n_points,
                                             const double *x, const double *y)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, polygons);
    FS_TRY(fs_check_count(ctx, "unit", unit, 0, polygons->n_units - 1));
    FS_TRY(fs_check_count(ctx, "ring", ring, FRAILSCAN_RING_OUTER, FRAILSCAN_RING_HOLE));
    FS_TRY(check_points(ctx, polygons, n_points, x, y));

    fs_arena arena = {0};
    fs_ring added = {polygons->rings[unit], ring == FRAILSCAN_RING_HOLE, n_points, NULL, NULL};
    added.x = FS_COPY(&arena, double, n_points, x);
    added.y = FS_COPY(&arena, double, n_points, y);
    fs_ring *kept = FS_COPY(&arena, fs_ring, 1, &added);
    if (arena.failed) {
        fs_arena_free(&arena);
        return FS_NO_MEMORY(ctx);
    }
    fs_arena_move(&polygons->arena, &arena);
    polygons->rings[unit] = kept;
    polygons->n_points += n_points;
    for (int64_t i = 0; i < n_points; i++) {
        polygons->magnitude = fmax(polygons->magnitude, fmax(fabs(x[i]), fabs(y[i])));
    }
    return FRAILSCAN_OK;
}

/* The shorter side of the box around a unit. */
static double width_of(const fs_ring *ring)
{
    fs_box box = FS_EMPTY_BOX;
    for (; ring != NULL; ring = ring->next) {
        for (int64_t i = 0; i < ring->n_points; i++) {
            box = fs_box_union(box, (fs_box){ring->x[i], ring->y[i], ring->x[i], ring->y[i]});
        }
    }
    return fmin(box.east - box.west, box.north - box.south);
}

static int compare_widths(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The lowest decile: towns have small units, and a map's smallest may be specks. */
static double small_width(const frailscan_polygons *self, double *widths)
{
    for (int32_t unit = 0; unit < self->n_units; unit++) {
        widths[unit] = width_of(self->rings[unit]);
    }
    qsort(widths, (size_t)self->n_units, sizeof *widths, compare_widths);
    return widths[self->n_units / 10];
}

static void warn_of_slivers(frailscan_context *ctx, const frailscan_graph *graph,
                            const fs_pairs *parted, double sliver)
{
    int64_t count = 0, first = 0;
    for (int64_t i = 0; i < parted->count; i++) {
        if (!fs_graph_has_edge(graph, parted->from[i], parted->to[i]) && count++ == 0) {
            first = i;
        }
    }
    if (count > 0) {
        fs_warn(ctx,
                "a sliver of gap or overlap keeps %" PRId64 " pair%s of units from being "
                "neighbours, such as `unit %d` and `unit %d`; `snap=%g` would join them",
                count, count == 1 ? "" : "s", parted->from[first], parted->to[first], sliver);
    }
}

static frailscan_status link_borders(frailscan_context *ctx, fs_arena *arena,
                                     const frailscan_polygons *self,
                                     frailscan_contiguity contiguity, double tolerance,
                                     frailscan_graph *graph)
{
    double *widths = FS_NEW(arena, double, self->n_units);
    FS_CHECK_ARENA(ctx, arena);
    double width = small_width(self, widths);
    if (2 * tolerance >= width && tolerance > 0) {
        fs_warn(ctx,
                "`snap=%g` is as large as the units, some of which are %.3g%s across, so those "
                "that are far from touching become neighbours; lower it",
                tolerance, width, self->coordinates == FRAILSCAN_LONLAT ? " degrees" : "");
    }
    /* A round number, from a thousandth to a hundredth of that width. */
    double sliver = width > 0 ? pow(10, floor(log10(width) + ROUNDING) - 2) : 0;
    fs_border_rule rule = {contiguity, tolerance + ROUNDING * self->magnitude, sliver};
    fs_pairs pairs, parted;
    FS_TRY(fs_polygons_neighbors(ctx, arena, self, rule, &pairs, &parted));
    FS_TRY(frailscan_graph_set_edges(ctx, graph, pairs.count, pairs.from, pairs.to));
    warn_of_slivers(ctx, graph, &parted, sliver);
    return FRAILSCAN_OK;
}

static frailscan_status build_graph(frailscan_context *ctx, fs_arena *arena,
                                    const frailscan_polygons *self, frailscan_contiguity contiguity,
                                    double tolerance, frailscan_graph **graph)
{
    double *x = FS_NEW(arena, double, self->n_units);
    double *y = FS_NEW(arena, double, self->n_units);
    FS_CHECK_ARENA(ctx, arena);
    for (int32_t unit = 0; unit < self->n_units; unit++) {
        if (self->rings[unit] == NULL) {
            return FS_BAD_DATA(ctx, unit, "unit %d has no ring; every unit needs one", unit);
        }
        FS_TRY(fs_polygons_centroid(ctx, self, unit, &x[unit], &y[unit]));
    }
    FS_TRY(frailscan_graph_new(ctx, self->n_units, x, y, self->coordinates, graph));
    return link_borders(ctx, arena, self, contiguity, tolerance, *graph);
}

frailscan_status frailscan_polygons_to_graph(frailscan_context *ctx,
                                             const frailscan_polygons *polygons,
                                             frailscan_contiguity contiguity, double tolerance,
                                             frailscan_graph **graph)
{
    FS_ENTER_NEW(ctx, graph);
    FS_NEED(ctx, polygons);
    FS_TRY(fs_check_count(ctx, "contiguity", contiguity, FRAILSCAN_QUEEN, FRAILSCAN_ROOK));
    FS_TRY(fs_check_range(ctx, "tolerance", tolerance, 0, 1e100));

    fs_arena arena = {0};
    frailscan_status status = build_graph(ctx, &arena, polygons, contiguity, tolerance, graph);
    fs_arena_free(&arena);
    if (status != FRAILSCAN_OK) {
        frailscan_graph_free(*graph);
        *graph = NULL;
    }
    return status;
}
