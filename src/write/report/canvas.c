#include "write/report/canvas.h"

#include <math.h>
#include <stdlib.h>

#include "alloc.h"

static const double RADIANS = M_PI / 180;
static const double EARTH_RADIUS = 6371; /* km */
static const double MOST_HEIGHT = 0.72 * CANVAS_WIDTH;
static const double HULL_GAP = 14;

/* Degrees take Lambert's azimuthal equal-area projection, which has no seam at the antimeridian. */
static struct spot project(const struct canvas *canvas, double x, double y)
{
    if (canvas->map->coordinates == FRAILSCAN_LONLAT) {
        double east = x * RADIANS - canvas->longitude;
        double sine = sin(y * RADIANS);
        double cosine = cos(y * RADIANS);
        double nearness = sin(canvas->latitude) * sine + cos(canvas->latitude) * cosine * cos(east);
        double stretch = EARTH_RADIUS * sqrt(2 / fmax(1 + nearness, 1e-12));
        x = stretch * cosine * sin(east);
        y = stretch * (cos(canvas->latitude) * sine - sin(canvas->latitude) * cosine * cos(east));
    }
    return (struct spot){canvas->origin.x + canvas->scale * x,
                         canvas->origin.y - canvas->scale * y};
}

static void aim_at_mean(struct canvas *canvas, int64_t n, const double *x, const double *y)
{
    double sum[3] = {0};
    for (int64_t i = 0; i < n; i++) {
        sum[0] += cos(y[i] * RADIANS) * cos(x[i] * RADIANS);
        sum[1] += cos(y[i] * RADIANS) * sin(x[i] * RADIANS);
        sum[2] += sin(y[i] * RADIANS);
    }
    canvas->longitude = atan2(sum[1], sum[0]);
    canvas->latitude = atan2(sum[2], hypot(sum[0], sum[1]));
}

/* Scales and centres the canvas so that the points lie at least `margin` from its edges. */
static void frame(struct canvas *canvas, int64_t n, const double *x, const double *y, double margin)
{
    struct spot low = {INFINITY, INFINITY};
    struct spot high = {-INFINITY, -INFINITY};
    for (int64_t i = 0; i < n; i++) {
        struct spot spot = project(canvas, x[i], y[i]);
        low = (struct spot){fmin(low.x, spot.x), fmin(low.y, spot.y)};
        high = (struct spot){fmax(high.x, spot.x), fmax(high.y, spot.y)};
    }
    double extent = fmax((high.x - low.x) / (CANVAS_WIDTH - 2 * margin),
                         (high.y - low.y) / (MOST_HEIGHT - 2 * margin));
    canvas->scale = extent > 1e-300 ? 1 / extent : 1;
    canvas->height = ceil(canvas->scale * (high.y - low.y) + 2 * margin);
    canvas->origin = (struct spot){(CANVAS_WIDTH - canvas->scale * (low.x + high.x)) / 2,
                                   margin - canvas->scale * low.y};
    canvas->left = canvas->origin.x + canvas->scale * low.x;
}

struct canvas canvas_new(frailscan_context *ctx, const struct map *map)
{
    int64_t n = 0;
    const double *x = NULL;
    const double *y = NULL;
    frailscan_graph_centroids(ctx, map->graph, &n, &x, &y);
    struct canvas canvas = {.map = map, .scale = 1};
    aim_at_mean(&canvas, n, x, y);

    const struct outlines *outlines = &map->outlines;
    if (canvas_has_polygons(&canvas)) {
        frame(&canvas, outlines->n_points, outlines->x, outlines->y, CANVAS_MARGIN);
    } else {
        canvas.dot_radius = fmax(4, fmin(50, 850 / sqrt((double)n)));
        frame(&canvas, n, x, y, CANVAS_MARGIN + canvas.dot_radius + HULL_GAP);
    }

    canvas.center = allocate(n, sizeof *canvas.center);
    for (int64_t unit = 0; unit < n; unit++) {
        canvas.center[unit] = project(&canvas, x[unit], y[unit]);
    }
    canvas.first_ring = allocate(n + 1, sizeof *canvas.first_ring);
    for (int64_t ring = 0; ring < outlines->n_rings; ring++) {
        canvas.first_ring[outlines->rings[ring].unit + 1] = ring + 1;
    }
    return canvas;
}

void canvas_free(struct canvas *canvas)
{
    free(canvas->center);
    free(canvas->first_ring);
}

/* Rounding thins a detailed border, and does so alike for the units on either side of it. */
static struct spot vertex(const struct canvas *canvas, int64_t point)
{
    const struct outlines *outlines = &canvas->map->outlines;
    struct spot spot = project(canvas, outlines->x[point], outlines->y[point]);
    return (struct spot){round(spot.x), round(spot.y)};
}

static void put_ring(FILE *out, const struct canvas *canvas, struct ring ring)
{
    struct spot last = vertex(canvas, ring.first);
    const char *lead = "l";
    fprintf(out, "M%.0f %.0f", last.x, last.y);
    for (int64_t i = 1; i < ring.n_points - 1; i++) {
        struct spot next = vertex(canvas, ring.first + i);
        if (next.x != last.x || next.y != last.y) {
            fprintf(out, "%s%.0f %.0f", lead, next.x - last.x, next.y - last.y);
            lead = " ";
        }
        last = next;
    }
    fputc('z', out);
}

void put_rings(FILE *out, const struct canvas *canvas, int32_t unit)
{
    for (int64_t r = canvas->first_ring[unit]; r < canvas->first_ring[unit + 1]; r++) {
        put_ring(out, canvas, canvas->map->outlines.rings[r]);
    }
}

/* The point of the hull that lies farthest in the direction `angle`. */
static struct spot hull_point(const struct canvas *canvas, int64_t n, const int32_t *units,
                              double angle)
{
    struct spot way = {cos(angle), sin(angle)};
    struct spot best = canvas->center[units[0]];
    for (int64_t i = 1; i < n; i++) {
        struct spot spot = canvas->center[units[i]];
        if ((spot.x - best.x) * way.x + (spot.y - best.y) * way.y > 0) {
            best = spot;
        }
    }
    double gap = canvas->dot_radius + HULL_GAP;
    return (struct spot){best.x + gap * way.x, best.y + gap * way.y};
}

void put_hull(FILE *out, const struct canvas *canvas, int64_t n, const int32_t *units)
{
    for (int degrees = 0; degrees < 360; degrees += 2) {
        struct spot spot = hull_point(canvas, n, units, degrees * RADIANS);
        fprintf(out, "%c%.1f %.1f", degrees == 0 ? 'M' : ' ', spot.x, spot.y);
    }
    fputc('z', out);
}

struct spot canvas_top(const struct canvas *canvas, int64_t n, const int32_t *units)
{
    if (!canvas_has_polygons(canvas)) {
        return hull_point(canvas, n, units, -M_PI / 2);
    }
    struct spot top = {0, INFINITY};
    for (int64_t i = 0; i < n; i++) {
        const struct ring *rings = canvas->map->outlines.rings;
        struct ring last = rings[canvas->first_ring[units[i] + 1] - 1];
        for (int64_t point = rings[canvas->first_ring[units[i]]].first;
             point < last.first + last.n_points; point++) {
            struct spot spot = vertex(canvas, point);
            top = spot.y < top.y ? spot : top;
        }
    }
    return top;
}
