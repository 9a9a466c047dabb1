#include "space/segment.h"

#include <math.h>

/* A segment in the frame of another, which runs along the x axis from 0 to `length`. */
typedef struct {
    double length;
    fs_segment other;
} view;

static view view_from(fs_segment a, fs_segment b)
{
    double dx = a.x1 - a.x0;
    double dy = a.y1 - a.y0;
    double length = sqrt(dx * dx + dy * dy);
    double cosine = length > 0 ? dx / length : 1;
    double sine = length > 0 ? dy / length : 0;
    fs_segment moved = {b.x0 - a.x0, b.y0 - a.y0, b.x1 - a.x0, b.y1 - a.y0};
    return (view){length,
                  {moved.x0 * cosine + moved.y0 * sine, moved.y0 * cosine - moved.x0 * sine,
                   moved.x1 * cosine + moved.y1 * sine, moved.y1 * cosine - moved.x1 * sine}};
}

static bool is_near(double length, double x, double y, double tolerance)
{
    double beyond = x < 0 ? x : x > length ? x - length : 0;
    return beyond * beyond + y * y <= tolerance * tolerance;
}

static bool an_end_is_near(view seen, double tolerance)
{
    return is_near(seen.length, seen.other.x0, seen.other.y0, tolerance) ||
           is_near(seen.length, seen.other.x1, seen.other.y1, tolerance);
}

/* By the place of the crossing: signs alone mislead where the two lie on one line. */
static bool crosses(view seen)
{
    fs_segment b = seen.other;
    if ((b.y0 < 0) == (b.y1 < 0)) {
        return false;
    }
    double x = b.x0 + (b.x1 - b.x0) * (b.y0 / (b.y0 - b.y1));
    return x >= 0 && x <= seen.length;
}

bool fs_segments_touch(fs_segment a, fs_segment b, double tolerance)
{
    view from_a = view_from(a, b);
    return an_end_is_near(from_a, tolerance) || crosses(from_a) ||
           an_end_is_near(view_from(b, a), tolerance);
}

static double length_alongside(view seen, double tolerance)
{
    fs_segment b = seen.other;
    double first = fmax(0, fmin(b.x0, b.x1));
    double last = fmin(seen.length, fmax(b.x0, b.x1));
    if (last <= first) {
        return 0;
    }
    double slope = (b.y1 - b.y0) / (b.x1 - b.x0);
    bool close = fabs(b.y0 + slope * (first - b.x0)) <= tolerance &&
                 fabs(b.y0 + slope * (last - b.x0)) <= tolerance;
    return close ? last - first : 0;
}

double fs_segments_shared_length(fs_segment a, fs_segment b, double tolerance)
{
    return fmin(length_alongside(view_from(a, b), tolerance),
                length_alongside(view_from(b, a), tolerance));
}
