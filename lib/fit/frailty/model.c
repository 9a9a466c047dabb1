#include "fit/frailty/model.h"

#include <math.h>

/* Variances from 1e-13 to 150, and rho to within 1e-6 of 0 and 1. */
static const double LOWEST[FS_AXES] = {-30, -4.75};
static const double HIGHEST[FS_AXES] = {5, 4.75};

fs_frailty_priors fs_default_priors(double fixed_rho)
{
    return (fs_frailty_priors){.precision = {1e-3, 1e-3},
                               .baseline = {1e-3, 1e-3},
                               .rho_a = 1,
                               .rho_b = 1,
                               .fixed_rho = fixed_rho,
                               .effect_variance = 1000,
                               .coefficient_variance = 1000};
}

fs_grid fs_grid_default(void)
{
    return (fs_grid){.origin = {-2.5, 0}, .step = {0.7, 0.7}};
}

int32_t fs_axis_count(const fs_frailty_priors *priors)
{
    return isnan(priors->fixed_rho) ? 2 : 1;
}

double fs_axis_clamp(int32_t axis, double position)
{
    return fmax(LOWEST[axis], fmin(HIGHEST[axis], position));
}

double fs_grid_position(const fs_grid *self, const int32_t *cell, int32_t axis)
{
    return self->origin[axis] + cell[axis] * self->step[axis];
}

bool fs_grid_holds(const fs_grid *self, const int32_t *cell, int32_t axis)
{
    double position = fs_grid_position(self, cell, axis);
    return position >= LOWEST[axis] && position <= HIGHEST[axis];
}

double fs_typical_variance(const fs_grid *self, const int32_t *cell)
{
    return exp(fs_grid_position(self, cell, FS_VARIANCE_AXIS));
}

static double normal_tail(double x)
{
    return erfc(x * M_SQRT1_2) / 2;
}

double fs_grid_place(const fs_grid *self, const frailscan_graph *graph,
                     const fs_frailty_priors *priors, const int32_t *cell, fs_hyper *hyper)
{
    bool is_rho_free = fs_axis_count(priors) == 2;
    double probit = fs_grid_position(self, cell, FS_RHO_AXIS);
    double rho = is_rho_free ? normal_tail(-probit) : priors->fixed_rho;
    double mean_degree = (double)graph->start[graph->n_units] / graph->n_units;
    double log_precision =
        -fs_grid_position(self, cell, FS_VARIANCE_AXIS) - log(1 - rho + rho * mean_degree);
    *hyper = (fs_hyper){rho, exp(log_precision)};
    double log_prior = (priors->precision.shape + graph->n_units / 2.0) * log_precision -
                       priors->precision.rate * hyper->precision +
                       log(self->step[FS_VARIANCE_AXIS]);
    if (is_rho_free) {
        log_prior += (priors->rho_a - 1) * log(rho) +
                     (priors->rho_b - 1) * log(normal_tail(probit)) - probit * probit / 2 +
                     log(self->step[FS_RHO_AXIS]);
    }
    return log_prior;
}
