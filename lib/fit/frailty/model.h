/* The latent model on which both frailty tests are built. docs/methods.md derives them.
 *
 * A record with covariates z in unit k has the rate exp(X[k] + c[j] + beta'z + alpha * inside[k])
 * in interval j. The frailties X are normal with precision (rho R + (1 - rho) I) / variance, for
 * the map's Laplacian R. The baseline c is a random walk with a flat level. The effect alpha is
 * there only with a window. records.h has the likelihood, and laplace.h integrates out all but the
 * hyperparameters, rho and the variance, for which this file has a grid. */
#ifndef FS_FIT_FRAILTY_MODEL_H
#define FS_FIT_FRAILTY_MODEL_H

#include "space/graph.h"

typedef struct {
    double shape, rate;
} fs_gamma_prior;

typedef struct {
    fs_gamma_prior precision, baseline;
    double rho_a, rho_b;
    double fixed_rho; /* NaN if it is estimated */
    double effect_variance, coefficient_variance;
} fs_frailty_priors;

/* Those of Frevent, Ahmed, Dabo-Niang and Genin (2024). */
fs_frailty_priors fs_default_priors(double fixed_rho);

typedef struct {
    double rho, precision;
} fs_hyper;

/* One axis is the log of a typical unit's variance given its neighbours, which the data tell apart
 * from rho far better than they do the variance itself. The other is the probit of rho. */
enum { FS_VARIANCE_AXIS, FS_RHO_AXIS, FS_AXES };

/* A cell is so many steps from the origin on each axis. */
typedef struct {
    double origin[FS_AXES], step[FS_AXES];
} fs_grid;

/* Where to begin with nothing known. */
fs_grid fs_grid_default(void);

/* 1 if rho is fixed. */
int32_t fs_axis_count(const fs_frailty_priors *priors);

/* The nearest position within the axis's bounds. */
double fs_axis_clamp(int32_t axis, double position);

double fs_grid_position(const fs_grid *self, const int32_t *cell, int32_t axis);
bool fs_grid_holds(const fs_grid *self, const int32_t *cell, int32_t axis);

double fs_typical_variance(const fs_grid *self, const int32_t *cell);

/* Gives a cell's hyperparameters, and returns its log prior mass with the frailties' normalising
 * constant, but for half the log-determinant of rho R + (1 - rho) I. */
double fs_grid_place(const fs_grid *self, const frailscan_graph *graph,
                     const fs_frailty_priors *priors, const int32_t *cell, fs_hyper *hyper);

#endif
