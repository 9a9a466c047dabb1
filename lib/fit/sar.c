#include "fit/sar.h"

#include <math.h>
#include <string.h>

#include "numeric/dot.h"
#include "numeric/optimize.h"

typedef struct {
    const fs_sar_data *data;
    fs_sar_squares squares;
} profile;

/* Floored, so that an exact fit has a finite likelihood. */
static double residual_squares(fs_sar_squares squares, double rho)
{
    return fmax(squares.outcome - rho * (2 * squares.cross - rho * squares.lag), FS_EXACT_FIT);
}

static double concentrated(const profile *self, double rho)
{
    return fs_log_determinant_at(&self->data->log_determinant, rho) -
           self->data->n / 2.0 * log(residual_squares(self->squares, rho));
}

static frailscan_status objective(void *data, double rho, double *value)
{
    *value = concentrated(data, rho);
    return FRAILSCAN_OK;
}

/* With complex eigenvalues there may be more than one mode, so a coarse grid comes first. */
void fs_sar_maximize(const fs_sar_data *data, fs_sar_squares squares, double *rho,
                     double *log_likelihood)
{
    enum { CELLS = 10 };
    const double width = 2 * FS_MAX_RHO / CELLS;
    profile self = {data, squares};
    double start = 0;
    double highest = -INFINITY;
    for (int32_t i = 0; i <= CELLS; i++) {
        double node = fmin(i * width - FS_MAX_RHO, FS_MAX_RHO);
        double value = concentrated(&self, node);
        if (value > highest) {
            highest = value;
            start = node;
        }
    }
    (void)fs_maximize(objective, &self, fmax(start - width, -FS_MAX_RHO),
                      fmin(start + width, FS_MAX_RHO), 1e-8, rho, log_likelihood);
    if (highest > *log_likelihood) {
        *rho = start;
        *log_likelihood = highest;
    }
}

static double rho_information(const fs_sar_fit *self)
{
    const double step = 1e-4;
    profile likelihood = {self->data, self->squares};
    double rho = copysign(fmin(fabs(self->rho), FS_MAX_RHO - step), self->rho);
    return (2 * concentrated(&likelihood, rho) - concentrated(&likelihood, rho - step) -
            concentrated(&likelihood, rho + step)) /
           (step * step);
}

fs_sar_fit fs_sar_fit_new(fs_arena *arena, const fs_sar_data *data, const fs_linear *linear)
{
    return (fs_sar_fit){.data = data,
                        .linear = *linear,
                        .outcome_residuals = FS_NEW(arena, double, data->n),
                        .lag_residuals = FS_NEW(arena, double, data->n),
                        .coefficients = FS_NEW(arena, double, linear->count),
                        .lag_coefficients = FS_NEW(arena, double, linear->count),
                        .sds = FS_NEW(arena, double, linear->count)};
}

/* Given rho, beta is the outcome's coefficients less rho times the lag's. */
static void estimate_coefficients(fs_sar_fit *self)
{
    int32_t count = self->linear.count;
    double rho_variance = self->rho_information > 0 ? 1 / self->rho_information : 0;
    for (int32_t j = 0; j < count; j++) {
        double slope = self->lag_coefficients[j];
        self->coefficients[j] -= self->rho * slope;
        self->sds[j] = sqrt(self->variance * self->linear.inverse[j * count + j] +
                            rho_variance * slope * slope);
    }
}

void fs_sar_fit_run(fs_sar_fit *self)
{
    const fs_sar_data *data = self->data;
    memcpy(self->outcome_residuals, data->outcome, (size_t)data->n * sizeof *data->outcome);
    memcpy(self->lag_residuals, data->lag, (size_t)data->n * sizeof *data->lag);
    self->squares.outcome =
        fs_linear_regress(&self->linear, self->outcome_residuals, self->coefficients);
    self->squares.lag =
        fs_linear_regress(&self->linear, self->lag_residuals, self->lag_coefficients);
    self->squares.cross = fs_dot(data->n, self->outcome_residuals, self->lag_residuals);
    fs_sar_maximize(data, self->squares, &self->rho, &self->log_likelihood);
    self->variance = residual_squares(self->squares, self->rho) / data->n;
    self->rho_information = rho_information(self);
    estimate_coefficients(self);
}

frailscan_status fs_sar_fitter(frailscan_context *ctx, fs_arena *arena,
                               const fs_regressors *regressors, void *fit, double *log_likelihood)
{
    fs_sar_fit *self = fit;
    fs_linear linear;
    FS_TRY(fs_linear_new(ctx, arena, regressors, &linear));
    *self = fs_sar_fit_new(arena, self->data, &linear);
    FS_CHECK_ARENA(ctx, arena);
    fs_sar_fit_run(self);
    *log_likelihood = self->log_likelihood;
    return FRAILSCAN_OK;
}
