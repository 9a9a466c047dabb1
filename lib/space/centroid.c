/* Centres of area, on the plane and on the sphere.
 *
 * Both are a sum over edges of first moments, which are vectors of three dimensions: a point of the
 * plane is (x, y, 1), and a point of the sphere is itself. On the sphere the antimeridian and the
 * poles are then nothing special. */
#include <math.h>

#include "space/polygons.h"

static const double RADIANS = M_PI / 180;

/* An area below this share of the squared perimeter is a rounding error. */
static const double NO_AREA = 1e-12;

typedef struct {
    double x, y, z;
} vector;

/* Planar points are taken from an origin in the unit, so that large coordinates lose no digits. */
typedef struct {
    bool spherical;
    double x, y;
} frame;

typedef struct {
    vector area, outline;
    double perimeter;
} moments;

static vector plus(vector a, double weight, vector b)
{
    return (vector){a.x + weight * b.x, a.y + weight * b.y, a.z + weight * b.z};
}

static vector times(double weight, vector a)
{
    return (vector){weight * a.x, weight * a.y, weight * a.z};
}

static double dot(vector a, vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static double norm(vector a)
{
    return sqrt(dot(a, a));
}

static vector cross(vector a, vector b)
{
    return (vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static vector point_of(frame in, const fs_ring *ring, int64_t i)
{
    if (!in.spherical) {
        return (vector){ring->x[i] - in.x, ring->y[i] - in.y, 1};
    }
    double longitude = ring->x[i] * RADIANS;
    double latitude = ring->y[i] * RADIANS;
    return (vector){cos(latitude) * cos(longitude), cos(latitude) * sin(longitude), sin(latitude)};
}

/* The point at which a moment's mass is centred. */
static vector center_of(frame in, vector moment)
{
    return times(1 / (in.spherical ? norm(moment) : moment.z), moment);
}

/* The signed area behind a moment, of a region that lies around `center`. */
static double area_of(frame in, vector moment, vector center)
{
    return in.spherical ? dot(moment, center) : moment.z;
}

/* On the plane, the moment of the triangle from the origin. On the sphere, by Stokes' theorem, half
 * the arc's length along the pole of its great circle. */
static vector edge_moment(frame in, vector a, vector b)
{
    vector normal = cross(a, plus(b, -1, a)); /* a x b, but accurate for a short edge */
    if (!in.spherical) {
        return times(normal.z / 2, (vector){(a.x + b.x) / 3, (a.y + b.y) / 3, 1});
    }
    double sine = norm(normal);
    return sine > 0 ? times(atan2(sine, dot(a, b)) / sine / 2, normal) : normal;
}

/* Where a ring touches itself, its loops add or subtract by their winding, as they should. */
static void add_ring(moments *sum, frame in, const fs_ring *ring)
{
    vector area = {0};
    vector outline = {0};
    vector a = point_of(in, ring, ring->n_points - 1);
    for (int64_t i = 0; i < ring->n_points; i++) {
        vector b = point_of(in, ring, i);
        double length = norm(plus(b, -1, a));
        area = plus(area, 1, edge_moment(in, a, b));
        outline = plus(outline, length / 2, plus(a, 1, b));
        sum->perimeter += length;
        a = b;
    }
    bool clockwise = area_of(in, area, outline) < 0;
    sum->area = plus(sum->area, clockwise == ring->is_hole ? 1 : -1, area);
    sum->outline = plus(sum->outline, 1, outline);
}

/* Whether some point of the rings is at least as far from `center` as `point` is. */
static bool is_within_reach(frame in, const fs_ring *rings, vector center, vector point)
{
    double distance = norm(plus(point, -1, center));
    for (const fs_ring *ring = rings; ring != NULL; ring = ring->next) {
        for (int64_t i = 0; i < ring->n_points; i++) {
            if (norm(plus(point_of(in, ring, i), -1, center)) >= distance) {
                return true;
            }
        }
    }
    return false;
}

frailscan_status fs_polygons_centroid(frailscan_context *ctx, const frailscan_polygons *self,
                                      int32_t unit, double *x, double *y)
{
    const fs_ring *rings = self->rings[unit];
    frame in = {self->coordinates == FRAILSCAN_LONLAT, rings->x[0], rings->y[0]};
    vector center = point_of(in, rings, 0);
    moments sum = {0};
    for (const fs_ring *ring = rings; ring != NULL; ring = ring->next) {
        add_ring(&sum, in, ring);
    }

    /* The outline's centre stands in where a unit has collapsed to a line, or where a ring crosses
     * itself so that its loops all but cancel. */
    if (norm(sum.outline) > 0) {
        center = center_of(in, sum.outline);
    }
    double area = area_of(in, sum.area, center);
    double negligible = NO_AREA * sum.perimeter * sum.perimeter;
    if (area < -negligible) {
        return FS_BAD_DATA(ctx, unit,
                           "the holes of unit %d are larger than its outer rings; are they "
                           "marked the wrong way round?",
                           unit);
    }
    if (area > negligible && is_within_reach(in, rings, center, center_of(in, sum.area))) {
        center = center_of(in, sum.area);
    }
    *x = in.spherical ? atan2(center.y, center.x) / RADIANS : in.x + center.x;
    *y = in.spherical ? atan2(center.z, hypot(center.x, center.y)) / RADIANS : in.y + center.y;
    return FRAILSCAN_OK;
}
