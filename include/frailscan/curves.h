/* A functional covariate: one curve for each unit, seen at its own time points. */
#ifndef FRAILSCAN_CURVES_H
#define FRAILSCAN_CURVES_H

#include "frailscan/context.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum frailscan_basis {
    FRAILSCAN_BASIS_BSPLINE = 0, /* cubic, on equally spaced knots */
    FRAILSCAN_BASIS_FOURIER = 1  /* a constant, then sines and cosines over the range of times */
} frailscan_basis;

typedef struct frailscan_curves frailscan_curves;

/* Unit unit[i] had the value value[i] at time[i]. Every unit needs a curve. */
frailscan_status frailscan_curves_new(frailscan_context *ctx, int64_t n_units, int64_t n_points,
                                      const int32_t *unit, const double *time, const double *value,
                                      frailscan_curves **curves);
void frailscan_curves_free(frailscan_curves *curves);

/* The basis that each curve is fitted to. A `size` of 0 takes the most functions, up to 15, that
 * every unit's time points allow. The default is B-splines of size 0. */
frailscan_status frailscan_curves_set_basis(frailscan_context *ctx, frailscan_curves *curves,
                                            frailscan_basis basis, int32_t size);

/* Principal components are considered up to the first that brings their share of the inertia to
 * `inertia`. The default is 0.95. */
frailscan_status frailscan_curves_set_inertia(frailscan_context *ctx, frailscan_curves *curves,
                                              double inertia);

/* The points of all the curves: each array has `n_points` elements. */
frailscan_status frailscan_curves_points(frailscan_context *ctx, const frailscan_curves *curves,
                                         int64_t *n_points, const int32_t **unit,
                                         const double **time, const double **value);

#ifdef __cplusplus
}
#endif

#endif
