#include "numeric/curve.h"

#include <math.h>

enum { MAX_STEPS = 200 };

/* The squared length of the last step, in standard errors. Its gain is added from the parabola. */
static const double CONVERGED = 1e-9;

fs_peak fs_curve_peak(fs_curve curve, const void *data, double start, double lower, double upper)
{
    double x = start;
    for (int i = 0; i < MAX_STEPS; i++) {
        fs_point at = curve(data, x);
        double step = at.slope / fabs(at.curvature);
        if (step * at.slope < CONVERGED) {
            return (fs_peak){x + step, at.value + step * at.slope / 2};
        }
        if (at.slope > 0) {
            lower = x;
        } else {
            upper = x;
        }
        double longest = 1 + fabs(x); /* a flat stretch must not throw the search far off */
        x += fmax(-longest, fmin(step, longest));
        if (!(x > lower && x < upper)) {
            x = (lower + upper) / 2;
        }
    }
    return (fs_peak){NAN, NAN};
}

frailscan_status fs_interpolant_fit(frailscan_context *ctx, fs_curve curve, const void *data,
                                    double radius, fs_interpolant *self)
{
    *self = (fs_interpolant){.radius = radius};
    for (int node = 0; node < FS_CHEBYSHEV_NODES; node++) {
        FS_TRY(fs_poll(ctx));
        double angle = M_PI * (node + 0.5) / FS_CHEBYSHEV_NODES;
        fs_point at = curve(data, radius * cos(angle));
        for (int j = 0; j < FS_CHEBYSHEV_NODES; j++) {
            double weight = (j == 0 ? 1 : 2 * cos(j * angle)) / FS_CHEBYSHEV_NODES;
            self->coefficients[j] = fs_point_add(self->coefficients[j], weight, at);
        }
    }
    return FRAILSCAN_OK;
}

fs_point fs_interpolant_at(const fs_interpolant *self, double x)
{
    double t = x / self->radius;
    double previous = t; /* T_-1 = T_1 */
    double polynomial = 1;
    fs_point sum = {0};
    for (int j = 0; j < FS_CHEBYSHEV_NODES; j++) {
        sum = fs_point_add(sum, polynomial, self->coefficients[j]);
        double next = 2 * t * polynomial - previous;
        previous = polynomial;
        polynomial = next;
    }
    return sum;
}
