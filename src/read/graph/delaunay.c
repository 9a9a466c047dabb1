#include "read/graph/delaunay.h"

#include "alloc.h"
#include "system/system.h"

#include <libqhull_r/qhull_ra.h>
#include <math.h>
#include <stdlib.h>

struct point {
    double x, y;
    int32_t unit;
};

struct pairs {
    int64_t count;
    int32_t *from, *to;
};

/* The distinct places, in an order that does not depend on the units'. */
struct sites {
    int32_t count;
    struct point *points; /* of all the units, by site */
    int32_t *first;       /* each site's first point, and then their number */
    double *xy;           /* on a plane, about the sites' centre */
    struct pairs edges;   /* each once */
};

static void add_pair(struct pairs *pairs, int32_t from, int32_t to)
{
    pairs->from = make_room(pairs->from, pairs->count, sizeof *pairs->from);
    pairs->to = make_room(pairs->to, pairs->count, sizeof *pairs->to);
    pairs->from[pairs->count] = from;
    pairs->to[pairs->count++] = to;
}

static int compare_points(const void *left, const void *right)
{
    const struct point *a = left;
    const struct point *b = right;
    if (a->x != b->x) {
        return a->x < b->x ? -1 : 1;
    }
    return a->y != b->y ? (a->y < b->y ? -1 : 1) : a->unit - b->unit;
}

static struct sites find_sites(int32_t n, const double *x, const double *y)
{
    struct sites sites = {.points = allocate(n, sizeof *sites.points),
                          .first = allocate(n + 1, sizeof *sites.first),
                          .xy = allocate(2 * (int64_t)n, sizeof *sites.xy)};
    for (int32_t unit = 0; unit < n; unit++) {
        sites.points[unit] = (struct point){x[unit], y[unit], unit};
    }
    qsort(sites.points, n, sizeof *sites.points, compare_points);
    for (int32_t i = 0; i < n; i++) {
        const struct point *point = &sites.points[i];
        if (i == 0 || point->x != point[-1].x || point->y != point[-1].y) {
            sites.xy[2 * sites.count] = point->x;
            sites.xy[2 * sites.count + 1] = point->y;
            sites.first[sites.count++] = i;
        }
    }
    sites.first[sites.count] = n;
    return sites;
}

/* ---- The plane ---- */

/* Qhull squares the coordinates, so it keeps most digits around 0 and within 1. */
static void centre(struct sites *sites)
{
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
    for (int64_t i = 0; i < 2 * (int64_t)sites->count; i++) {
        low[i % 2] = fmin(low[i % 2], sites->xy[i]);
        high[i % 2] = fmax(high[i % 2], sites->xy[i]);
    }
    int exponent = 0;
    frexp(fmax(high[0] - low[0], high[1] - low[1]), &exponent);
    for (int64_t i = 0; i < 2 * (int64_t)sites->count; i++) {
        sites->xy[i] = ldexp(sites->xy[i] - (low[i % 2] + high[i % 2]) / 2, -exponent);
    }
}

/* The stereographic projection keeps circles, and so the triangulation of the globe. */
static void project(struct sites *sites)
{
    double sum[3] = {0};
    for (double *at = sites->xy; at < sites->xy + 2 * (int64_t)sites->count; at += 2) {
        at[0] *= M_PI / 180;
        at[1] *= M_PI / 180;
        sum[0] += cos(at[1]) * cos(at[0]);
        sum[1] += cos(at[1]) * sin(at[0]);
        sum[2] += sin(at[1]);
    }
    double lon = atan2(sum[1], sum[0]), lat = atan2(sum[2], hypot(sum[0], sum[1]));
    for (double *at = sites->xy; at < sites->xy + 2 * (int64_t)sites->count; at += 2) {
        double ahead = cos(at[1]) * cos(at[0] - lon);
        double height = fmax(1 + sin(lat) * sin(at[1]) + cos(lat) * ahead, 1e-6); /* 0 opposite */
        at[0] = cos(at[1]) * sin(at[0] - lon) / height;
        at[1] = (cos(lat) * sin(at[1]) - sin(lat) * ahead) / height;
    }
}

/* ---- Sites on one line ---- */

static int32_t farthest_from(const struct sites *sites, const double *origin)
{
    int32_t farthest = 0;
    double most = 0;
    for (int32_t site = 0; site < sites->count; site++) {
        double distance =
            hypot(sites->xy[2 * site] - origin[0], sites->xy[2 * site + 1] - origin[1]);
        farthest = distance > most ? site : farthest;
        most = fmax(most, distance);
    }
    return farthest;
}

/* Links each site to the next, if none is off the line by more than rounding could explain. */
static bool link_along_line(struct sites *sites)
{
    const double flatness = 1e-7; /* of the line's length */
    const double *start = &sites->xy[2 * farthest_from(sites, sites->xy)];
    const double *end = &sites->xy[2 * farthest_from(sites, start)];
    double dx = end[0] - start[0], dy = end[1] - start[1];
    struct point *along = allocate(sites->count, sizeof *along);
    bool is_line = true;
    for (int32_t site = 0; is_line && site < sites->count; site++) {
        double x = sites->xy[2 * site] - start[0], y = sites->xy[2 * site + 1] - start[1];
        along[site] = (struct point){x * dx + y * dy, y * dx - x * dy, site};
        is_line = fabs(along[site].y) <= flatness * (dx * dx + dy * dy);
    }
    if (is_line) {
        qsort(along, sites->count, sizeof *along, compare_points);
    }
    for (int32_t i = 1; is_line && i < sites->count; i++) {
        add_pair(&sites->edges, along[i - 1].unit, along[i].unit);
    }
    free(along);
    return is_line;
}

/* ---- Triangles ---- */

/* The k-th neighbour of a triangle is opposite its k-th vertex. */
static void add_sides(qhT *qh, const facetT *facet, struct pairs *edges)
{
    int32_t corners[3];
    for (int k = 0; k < 3; k++) {
        corners[k] = qh_pointid(qh, SETelemt_(facet->vertices, k, vertexT)->point);
    }
    for (int k = 0; k < 3; k++) {
        const facetT *other = SETelemt_(facet->neighbors, k, facetT);
        if (other->upperdelaunay || other->id > facet->id) {
            add_pair(edges, corners[(k + 1) % 3], corners[(k + 2) % 3]);
        }
    }
}

/* Qt cuts four sites on one circle into triangles, and Qz copes with all of them on one. */
static bool triangulate(struct sites *sites)
{
    char options[] = "qhull d Qt Qbb Qz Q12";
    FILE *messages = open_file(null_device, "w");
    qhT *qh = allocate(1, sizeof *qh);
    qh_zero(qh, messages);
    bool ok = qh_new_qhull(qh, 2, sites->count, sites->xy, False, options, NULL, messages) == 0;
    for (facetT *facet = qh->facet_list; ok && facet->next != NULL; facet = facet->next) {
        if (!facet->upperdelaunay) {
            add_sides(qh, facet, &sites->edges);
        }
    }
    int blocks_left = 0, bytes_left = 0;
    qh_freeqhull(qh, !qh_ALL);
    qh_memfreeshort(qh, &blocks_left, &bytes_left);
    free(qh);
    if (messages != NULL) {
        fclose(messages);
    }
    return ok;
}

/* A parallel is a line in degrees, and a great circle is one after the projection. */
static bool link_sites(struct sites *sites, frailscan_coordinates coordinates)
{
    if (coordinates == FRAILSCAN_LONLAT) {
        if (link_along_line(sites)) {
            return true;
        }
        project(sites);
    }
    centre(sites);
    return link_along_line(sites) || triangulate(sites);
}

/* ---- From sites to units ---- */

static double size_of(const struct sites *sites, int32_t site)
{
    return site < sites->count ? sites->first[site + 1] - sites->first[site] : 0;
}

static double count_pairs(const struct sites *sites)
{
    double count = 0;
    for (int32_t site = 0; site < sites->count; site++) {
        count += size_of(sites, site) * (size_of(sites, site) - 1) / 2;
    }
    for (int64_t i = 0; i < sites->edges.count; i++) {
        count += size_of(sites, sites->edges.from[i]) * size_of(sites, sites->edges.to[i]);
    }
    return count;
}

/* Site `count` is the point that Qz adds. */
static void link_units(const struct sites *sites, int32_t a, int32_t b, struct pairs *pairs)
{
    if (a == sites->count || b == sites->count) {
        return;
    }
    for (int32_t i = sites->first[a]; i < sites->first[a + 1]; i++) {
        for (int32_t j = a == b ? i + 1 : sites->first[b]; j < sites->first[b + 1]; j++) {
            add_pair(pairs, sites->points[i].unit, sites->points[j].unit);
        }
    }
}

static bool set_edges(frailscan_context *ctx, const struct sites *sites, struct map *map,
                      struct failure *failure)
{
    struct pairs pairs = {0};
    for (int32_t site = 0; site < sites->count; site++) {
        link_units(sites, site, site, &pairs);
    }
    for (int64_t i = 0; i < sites->edges.count; i++) {
        link_units(sites, sites->edges.from[i], sites->edges.to[i], &pairs);
    }
    frailscan_status status =
        frailscan_graph_set_edges(ctx, map->graph, pairs.count, pairs.from, pairs.to);
    free(pairs.from);
    free(pairs.to);
    /* Qhull leaves out a site that it cannot tell from another. This joins the two. */
    return check_status(ctx, status, failure) &&
           check_status(ctx, frailscan_graph_link_components(ctx, map->graph), failure);
}

bool link_by_delaunay(frailscan_context *ctx, struct map *map, int64_t memory_limit,
                      struct failure *failure)
{
    enum { BYTES_PER_PAIR = 24 }; /* in the list as it grows, and in the graph */
    const double *x = NULL, *y = NULL;
    frailscan_graph_centroids(ctx, map->graph, NULL, &x, &y);
    struct sites sites = find_sites(map->ids.count, x, y);
    bool ok =
        link_sites(&sites, map->coordinates) ||
        fail_data(failure, "the points of %s cannot be triangulated. Use --nearest K", map->file);
    if (ok && memory_limit > 0 && BYTES_PER_PAIR * count_pairs(&sites) > (double)memory_limit) {
        ok = fail_data(failure,
                       "the %d units of %s lie at %d places, and their %.0f pairs of neighbours "
                       "are over the memory limit. Give each place an id, and name it with "
                       "--map-id",
                       map->ids.count, map->file, sites.count, count_pairs(&sites));
    }
    ok = ok && set_edges(ctx, &sites, map, failure);
    free(sites.points);
    free(sites.first);
    free(sites.xy);
    free(sites.edges.from);
    free(sites.edges.to);
    return ok;
}
