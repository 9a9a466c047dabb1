#include "fit/parametric.h"

#include <math.h>

#include "fit/cox.h"
#include "numeric/gamma.h"

enum { POLL_EVERY = 1 << 14 };

/* The parameters are the coefficients, the level, and the slope if it is free. */
typedef struct {
    const fs_cohort *cohort;
    fs_gamma gamma;
    bool has_free_slope;
    double slope; /* if it is fixed; else where to start */
    double *y;
    double *x; /* room for one individual's derivatives of u */
} regression;

static int32_t parameter_count(const regression *self)
{
    return self->cohort->covariates.count + 1 + self->has_free_slope;
}

static void add_individual(const regression *self, const double *parameters, int64_t i,
                           fs_expansion *at)
{
    const fs_cohort *cohort = self->cohort;
    int32_t level = cohort->covariates.count;
    int32_t count = parameter_count(self);
    double linear = parameters[level] + fs_linear_predictor(cohort, parameters, i);
    double u = linear + (self->has_free_slope ? parameters[level + 1] : self->slope) * self->y[i];
    fs_point term;
    if (cohort->event[i]) {
        double a = self->gamma.shape;
        double x = exp(u);
        /* With a fixed slope, y only adds a constant, which is infinite for a time of 0. */
        term = (fs_point){a * (self->has_free_slope ? u : linear) - x, a - x, -x};
    } else {
        term = fs_gamma_log_tail(&self->gamma, u);
    }
    for (int32_t j = 0; j < level; j++) {
        self->x[j] = cohort->covariates.z[i * level + j];
    }
    self->x[level] = 1;
    self->x[level + 1] = self->y[i];
    at->value += term.value;
    for (int32_t j = 0; j < count; j++) {
        at->score[j] += term.slope * self->x[j];
        double weighted = term.curvature * self->x[j];
        for (int32_t k = 0; k <= j; k++) {
            at->information[j * count + k] -= weighted * self->x[k];
        }
    }
}

static frailscan_status evaluate(frailscan_context *ctx, void *data, const double *parameters,
                                 fs_expansion *at)
{
    const regression *self = data;
    for (int64_t i = 0; i < self->cohort->n; i++) {
        if (i % POLL_EVERY == 0) {
            FS_TRY(fs_poll(ctx));
        }
        add_individual(self, parameters, i, at);
    }
    if (self->has_free_slope) {
        int32_t last = parameter_count(self) - 1;
        double events = (double)self->cohort->n_events;
        double slope = parameters[last];
        at->value += events * log(slope);
        at->score[last] += events / slope;
        at->information[last * (last + 1) + last] += events / (slope * slope);
    }
    return FRAILSCAN_OK;
}

/* The estimate for shape 1 and no covariates. The last y is 0, so nothing overflows. */
static double first_level(const regression *self)
{
    double sum = 0;
    for (int64_t i = 0; i < self->cohort->n; i++) {
        sum += exp(self->slope * self->y[i]);
    }
    double share_seen = (double)self->cohort->n_events / (double)self->cohort->n;
    double a = self->gamma.shape;
    return log(a * (double)self->cohort->n / sum) + log(share_seen) / fmax(a, 1);
}

/* Fits to self->y, which it overwrites with u. */
static frailscan_status regress(frailscan_context *ctx, fs_arena *arena, regression *self,
                                fs_parametric *fit)
{
    const fs_cohort *cohort = self->cohort;
    int32_t level = cohort->covariates.count;
    self->x = FS_NEW(arena, double, level + 2);
    fs_estimates all = fs_estimates_new(arena, parameter_count(self));
    FS_CHECK_ARENA(ctx, arena);
    all.estimates[level] = first_level(self);
    if (self->has_free_slope) {
        all.estimates[level + 1] = self->slope;
    }
    FS_TRY(fs_newton(ctx, arena, evaluate, self, &all));
    if (!all.converged) {
        return FS_BAD_DATA(
            ctx, -1, "the likelihood of the model with no cluster has no maximum; %s",
            level > 0 ? "drop a covariate that sets apart a few individuals" : "try the Cox model");
    }
    *fit = (fs_parametric){
        .coefficients = {level, all.estimates, all.sds, true},
        .slope = self->has_free_slope ? all.estimates[level + 1] : self->slope,
        .level = all.estimates[level],
        .u = self->y,
    };
    for (int64_t i = 0; i < cohort->n; i++) {
        double effect = fs_linear_predictor(cohort, all.estimates, i);
        fit->u[i] = fit->slope * self->y[i] + fit->level + effect;
    }
    return FRAILSCAN_OK;
}

/* The unit of time drops out if times are taken as shares of the longest. */
static double *relative_times(fs_arena *arena, const fs_cohort *cohort, bool takes_logarithm)
{
    double *y = FS_NEW(arena, double, cohort->n);
    double longest = cohort->time[cohort->n - 1];
    double log_longest = log(longest);
    for (int64_t i = 0; y != NULL && i < cohort->n; i++) {
        y[i] = takes_logarithm ? log(cohort->time[i]) - log_longest
                               : (cohort->time[i] - longest) / longest;
    }
    return y;
}

frailscan_status fs_gamma_fit(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                              double shape, double power, fs_parametric *fit)
{
    regression self = {.cohort = cohort, .gamma = fs_gamma_new(shape), .slope = power};
    self.y = relative_times(arena, cohort, true);
    FS_CHECK_ARENA(ctx, arena);
    FS_TRY(regress(ctx, arena, &self, fit));
    fit->level -= power * log(cohort->time[cohort->n - 1]);
    return FRAILSCAN_OK;
}

/* From the events' mean distance to the longest time. The estimate is never below 1 / that. */
static double first_slope(const fs_cohort *cohort, const double *y)
{
    double distance = 0;
    for (int64_t i = 0; i < cohort->n; i++) {
        distance -= cohort->event[i] * y[i];
    }
    return 2 * (double)cohort->n_events / distance;
}

frailscan_status fs_extreme_value_fit(frailscan_context *ctx, fs_arena *arena,
                                      const fs_cohort *cohort, bool takes_logarithm,
                                      fs_parametric *fit)
{
    regression self = {.cohort = cohort, .gamma = fs_gamma_new(1), .has_free_slope = true};
    self.y = relative_times(arena, cohort, takes_logarithm);
    FS_CHECK_ARENA(ctx, arena);
    self.slope = first_slope(cohort, self.y);
    FS_TRY(regress(ctx, arena, &self, fit));
    double longest = cohort->time[cohort->n - 1];
    if (takes_logarithm) {
        fit->level -= fit->slope * log(longest);
    } else {
        fit->level -= fit->slope;
        fit->slope /= longest;
    }
    return FRAILSCAN_OK;
}
