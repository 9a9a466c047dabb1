#include "fit/sar.h"

#include <math.h>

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

/* From the curvature of the concentrated log likelihood; 0 if rho is held at a bound. */
static double rho_variance(const fs_sar_fit *self)
{
    const double step = 1e-4;
    profile likelihood = {self->data, self->squares};
    if (fabs(self->rho) + step > FS_MAX_RHO) {
        return 0;
    }
    double fall = 2 * self->log_likelihood - concentrated(&likelihood, self->rho - step) -
                  concentrated(&likelihood, self->rho + step);
    return fall > 0 ? step * step / fall : 0;
}

/* Given rho, beta is the outcome's coefficients less rho times the lag's. */
static void estimate(fs_sar_fit *self, const double *lag_coefficients)
{
    int32_t count = self->linear.count;
    fs_sar_maximize(self->data, self->squares, &self->rho, &self->log_likelihood);
    self->variance = residual_squares(self->squares, self->rho) / self->data->n;
    double spread = rho_variance(self);
    for (int32_t j = 0; j < count; j++) {
        self->coefficients[j] -= self->rho * lag_coefficients[j];
        self->sds[j] = sqrt(self->variance * self->linear.inverse[j * count + j] +
                            spread * lag_coefficients[j] * lag_coefficients[j]);
    }
}

frailscan_status fs_sar_fitter(frailscan_context *ctx, fs_arena *arena,
                               const fs_regressors *regressors, void *fit, double *log_likelihood)
{
    fs_sar_fit *self = fit;
    const fs_sar_data *data = self->data;
    self->outcome_residuals = FS_COPY(arena, double, data->n, data->outcome);
    self->lag_residuals = FS_COPY(arena, double, data->n, data->lag);
    self->coefficients = FS_NEW(arena, double, regressors->count);
    self->sds = FS_NEW(arena, double, regressors->count);
    double *lag_coefficients = FS_NEW(arena, double, regressors->count);
    FS_CHECK_ARENA(ctx, arena);
    FS_TRY(fs_linear_new(ctx, arena, regressors, &self->linear));
    self->squares.outcome =
        fs_linear_regress(&self->linear, self->outcome_residuals, self->coefficients);
    self->squares.lag = fs_linear_regress(&self->linear, self->lag_residuals, lag_coefficients);
    self->squares.cross = fs_dot(data->n, self->outcome_residuals, self->lag_residuals);
    estimate(self, lag_coefficients);
    *log_likelihood = self->log_likelihood;
    return FRAILSCAN_OK;
}
