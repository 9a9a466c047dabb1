#include "space/distance.h"

#include <math.h>

static const double EARTH_RADIUS_KM = 6371.0088;

/* Maps an offset to the plane in which the ellipse is a circle. */
typedef struct {
    double cosine, sine, axis_ratio;
} stretch;

static inline double stretched_square(stretch by, double east, double north)
{
    double along = east * by.cosine + north * by.sine;
    double across = (north * by.cosine - east * by.sine) * by.axis_ratio;
    return along * along + across * across;
}

static void planar_keys(const frailscan_graph *graph, int32_t center, stretch by, int32_t first,
                        int32_t count, double *restrict keys)
{
    const double *x = graph->x;
    const double *y = graph->y;
    for (int32_t i = 0; i < count; i++) {
        keys[i] = stretched_square(by, x[first + i] - x[center], y[first + i] - y[center]);
    }
}

static void chord_keys(const frailscan_graph *graph, int32_t center, int32_t first, int32_t count,
                       double *restrict keys)
{
    for (int32_t i = 0; i < count; i++) {
        double dx = graph->sphere[0][first + i] - graph->sphere[0][center];
        double dy = graph->sphere[1][first + i] - graph->sphere[1][center];
        double dz = graph->sphere[2][first + i] - graph->sphere[2][center];
        keys[i] = dx * dx + dy * dy + dz * dz;
    }
}

/* Lambert's azimuthal projection about the centre puts a unit at its chord's length, in its true
 * direction. So the squared chord need only be stretched by that direction. */
static void stretch_chords(const frailscan_graph *graph, int32_t center, stretch by, int32_t first,
                           int32_t count, double *restrict keys)
{
    double cos_lon = cos(graph->x[center] * (M_PI / 180));
    double sin_lon = sin(graph->x[center] * (M_PI / 180));
    double cos_lat = cos(graph->y[center] * (M_PI / 180));
    double sin_lat = graph->sphere[2][center];
    for (int32_t i = 0; i < count; i++) {
        double x = graph->sphere[0][first + i];
        double y = graph->sphere[1][first + i];
        double east = y * cos_lon - x * sin_lon;
        double north =
            graph->sphere[2][first + i] * cos_lat - (x * cos_lon + y * sin_lon) * sin_lat;
        double square = east * east + north * north;
        keys[i] *= square > 0 ? stretched_square(by, east, north) / square : 1;
    }
}

void fs_distance_keys(const frailscan_graph *graph, fs_viewpoint from, int32_t first, int32_t count,
                      double *keys)
{
    stretch by = {cos(from.angle), sin(from.angle), from.axis_ratio};
    if (graph->coordinates == FRAILSCAN_PLANAR) {
        planar_keys(graph, from.center, by, first, count, keys);
        return;
    }
    chord_keys(graph, from.center, first, count, keys);
    if (from.axis_ratio != 1) {
        stretch_chords(graph, from.center, by, first, count, keys);
    }
}

double fs_distance_to_key(const frailscan_graph *graph, fs_viewpoint from, double distance)
{
    if (graph->coordinates == FRAILSCAN_LONLAT) {
        distance /= EARTH_RADIUS_KM;
        distance = from.axis_ratio == 1 ? 2 * sin(fmin(distance, M_PI) / 2) : distance;
    }
    return distance * distance;
}

double fs_distance(const frailscan_graph *graph, fs_viewpoint from, int32_t unit)
{
    double key = 0;
    fs_distance_keys(graph, from, unit, 1, &key);
    double length = sqrt(key);
    if (graph->coordinates == FRAILSCAN_PLANAR) {
        return length;
    }
    return EARTH_RADIUS_KM * (from.axis_ratio == 1 ? 2 * asin(fmin(length / 2, 1)) : length);
}
