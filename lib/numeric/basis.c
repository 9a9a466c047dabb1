#include "numeric/basis.h"

#include <math.h>
#include <string.h>

enum { DEGREE = 3 };

/* Knots are counted in intervals, and pile up at both ends. */
static double knot(int32_t index, int32_t intervals)
{
    return index < 0 ? 0 : index > intervals ? intervals : index;
}

/* The four splines that are not 0 at t, by raising the degree step by step (de Boor 1972). */
static void evaluate_splines(int32_t size, double t, double *values)
{
    int32_t intervals = size - DEGREE;
    double x = t * intervals;
    int32_t interval = x < intervals ? (int32_t)x : intervals - 1;
    memset(values, 0, (size_t)size * sizeof *values);
    double *active = values + interval;
    active[0] = 1;
    for (int32_t degree = 1; degree <= DEGREE; degree++) {
        double carried = 0;
        for (int32_t j = 0; j < degree; j++) {
            double left = knot(interval + j + 1 - degree, intervals);
            double right = knot(interval + j + 1, intervals);
            double share = active[j] / (right - left);
            active[j] = carried + (right - x) * share;
            carried = (x - left) * share;
        }
        active[degree] = carried;
    }
}

static void evaluate_waves(int32_t size, double t, double *values)
{
    values[0] = 1;
    for (int32_t j = 1; j < size; j++) {
        int32_t cycles = (j + 1) / 2;
        double angle = 2 * M_PI * cycles * t;
        values[j] = M_SQRT2 * (j % 2 == 1 ? sin(angle) : cos(angle));
    }
}

void fs_basis_evaluate(fs_basis self, double t, double *values)
{
    if (self.kind == FRAILSCAN_BASIS_BSPLINE) {
        evaluate_splines(self.size, t, values);
    } else {
        evaluate_waves(self.size, t, values);
    }
}

/* Four-point Gauss-Legendre quadrature is exact for a product of two cubics. */
static void add_spline_products(int32_t size, int32_t interval, double *gram)
{
    int32_t intervals = size - DEGREE;
    double values[FS_MAX_BASIS_SIZE];
    for (int32_t point = 0; point < 4; point++) {
        double outer = point < 2 ? 1 : -1;
        double node = sqrt((3 + outer * 2 * sqrt(1.2)) / 7) * (point % 2 == 0 ? 1 : -1);
        double weight = (18 - outer * sqrt(30)) / 72 / intervals;
        evaluate_splines(size, (interval + (1 + node) / 2) / intervals, values);
        for (int32_t i = interval; i <= interval + DEGREE; i++) {
            for (int32_t j = interval; j <= interval + DEGREE; j++) {
                gram[i * size + j] += weight * values[i] * values[j];
            }
        }
    }
}

void fs_basis_gram(fs_basis self, double *gram)
{
    memset(gram, 0, (size_t)self.size * (size_t)self.size * sizeof *gram);
    if (self.kind == FRAILSCAN_BASIS_BSPLINE) {
        for (int32_t interval = 0; interval < self.size - DEGREE; interval++) {
            add_spline_products(self.size, interval, gram);
        }
        return;
    }
    for (int32_t j = 0; j < self.size; j++) {
        gram[j * self.size + j] = 1;
    }
}
