/* Smooth functions of one variable: their peaks, and cheap stand-ins for dear ones. */
#ifndef FS_NUMERIC_CURVE_H
#define FS_NUMERIC_CURVE_H

#include "base/context.h"

/* A function and its first two derivatives at one place. */
typedef struct {
    double value, slope, curvature;
} fs_point;

typedef fs_point (*fs_curve)(const void *data, double x);

/* a + factor * b */
static inline fs_point fs_point_add(fs_point a, double factor, fs_point b)
{
    return (fs_point){a.value + factor * b.value, a.slope + factor * b.slope,
                      a.curvature + factor * b.curvature};
}

typedef struct {
    double x, height;
} fs_peak;

/* The peak of a concave log likelihood, to about 1e-11 in height, by Newton's steps from `start`.
 * It is sought strictly between the limits, which may be infinite. NaN if it is not found there. */
fs_peak fs_curve_peak(fs_curve curve, const void *data, double start, double lower, double upper);

enum { FS_CHEBYSHEV_NODES = 24 };

/* A curve between -radius and radius, by Chebyshev interpolation. It is exact but for rounding if
 * the curve is as smooth as exp(3x / radius). */
typedef struct {
    double radius;
    fs_point coefficients[FS_CHEBYSHEV_NODES];
} fs_interpolant;

frailscan_status fs_interpolant_fit(frailscan_context *ctx, fs_curve curve, const void *data,
                                    double radius, fs_interpolant *self);
fs_point fs_interpolant_at(const fs_interpolant *self, double x);

#endif
