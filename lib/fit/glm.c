#include "fit/glm.h"

#include <math.h>
#include <string.h>

#include "numeric/dense.h"
#include "numeric/dot.h"

enum { MAX_STEPS = 200 };

/* A step that moves no predictor by more than this leaves an error of about its square. */
static const double LAST_CHANGE = 1e-5;

fs_glm fs_glm_new(fs_arena *arena, fs_glm_family family, const fs_regressors *regressors,
                  const double *population, const double *cases)
{
    int32_t n = regressors->n;
    int32_t count = regressors->count;
    return (fs_glm){.family = family,
                    .n = n,
                    .count = count,
                    .x = regressors->x,
                    .population = population,
                    .cases = cases,
                    .coefficients = FS_NEW(arena, double, count),
                    .predictor = FS_NEW(arena, double, n),
                    .risk = FS_NEW(arena, double, n),
                    .factor = FS_NEW(arena, double, (count * count)),
                    .step = FS_NEW(arena, double, count),
                    .change = FS_NEW(arena, double, n),
                    .weighted = FS_NEW(arena, double, ((int64_t)n * count))};
}

static void predict(fs_glm *self)
{
    for (int64_t i = 0; i < self->n; i++) {
        double predictor = fs_dot(self->count, self->x + i * self->count, self->coefficients);
        self->predictor[i] = predictor;
        self->risk[i] = self->family == FS_POISSON ? exp(predictor) : 1 / (1 + exp(-predictor));
    }
}

/* After that share of the step. */
static double log_likelihood_along(const fs_glm *self, double share)
{
    double sum = 0;
    for (int32_t i = 0; i < self->n; i++) {
        double predictor = self->predictor[i] + share * self->change[i];
        double cumulant = self->family == FS_POISSON
                              ? exp(predictor)
                              : fmax(predictor, 0) + log1p(exp(-fabs(predictor)));
        sum += self->cases[i] * predictor - self->population[i] * cumulant;
    }
    return sum;
}

double fs_glm_log_likelihood(const fs_glm *self)
{
    return log_likelihood_along(self, 0);
}

typedef struct {
    double largest_change; /* of a predictor */
    double gain;           /* about twice what the step adds to the log likelihood */
    double information;    /* on the intercept */
} newton_step;

static double variance(const fs_glm *self, int64_t row)
{
    double mean = self->population[row] * self->risk[row];
    return self->family == FS_POISSON ? mean : mean * (1 - self->risk[row]);
}

static bool factorize_information(fs_glm *self)
{
    int32_t count = self->count;
    for (int64_t i = 0; i < self->n; i++) {
        double weight = sqrt(variance(self, i));
        for (int32_t j = 0; j < count; j++) {
            self->weighted[i * count + j] = weight * self->x[i * count + j];
        }
    }
    memset(self->factor, 0, (size_t)count * (size_t)count * sizeof *self->factor);
    fs_dense_add_gram(count, self->n, self->weighted, 1, self->factor);
    return fs_dense_factorize(count, self->factor) < 0;
}

static newton_step find_step(fs_glm *self)
{
    int32_t count = self->count;
    for (int32_t j = 0; j < count; j++) {
        double score = 0;
        for (int64_t i = 0; i < self->n; i++) {
            score +=
                (self->cases[i] - self->population[i] * self->risk[i]) * self->x[i * count + j];
        }
        self->step[j] = score;
    }
    fs_dense_solve(count, self->factor, self->step);
    newton_step step = {.information = self->factor[0] * self->factor[0]};
    for (int64_t i = 0; i < self->n; i++) {
        double change = fs_dot(count, self->x + i * count, self->step);
        self->change[i] = change;
        step.largest_change =
            fabs(change) > step.largest_change ? fabs(change) : step.largest_change;
        step.gain += variance(self, i) * change * change;
    }
    return step;
}

/* With these links a step that moves no predictor by more than 1 always gains, unchecked. */
static double safe_share(const fs_glm *self, double largest_change)
{
    double share = 1;
    if (largest_change > 1) {
        double current = fs_glm_log_likelihood(self);
        while (share * largest_change > 1 && !(log_likelihood_along(self, share) > current)) {
            share /= 2;
        }
    }
    return share;
}

fs_glm_outcome fs_glm_maximize(fs_glm *self)
{
    predict(self);
    for (int32_t steps = 0; steps < MAX_STEPS; steps++) {
        if (!factorize_information(self)) {
            return FS_GLM_SEPARATED;
        }
        newton_step step = find_step(self);
        /* On the way to infinity the steps stay long, and gain nothing. */
        if (!isfinite(step.gain) ||
            (step.largest_change > 0.5 && step.gain < 1e-9 + 1e-13 * step.information)) {
            return FS_GLM_SEPARATED;
        }
        double share = safe_share(self, step.largest_change);
        for (int32_t j = 0; j < self->count; j++) {
            self->coefficients[j] += share * self->step[j];
        }
        predict(self);
        if (step.largest_change < LAST_CHANGE) {
            return FS_GLM_CONVERGED;
        }
    }
    return FS_GLM_STALLED;
}

static frailscan_status refuse_separation(frailscan_context *ctx, const fs_glm *self,
                                          const char *const *names)
{
    int32_t culprit = 1;
    for (int32_t j = 2; j < self->count; j++) {
        culprit = fabs(self->step[j]) > fabs(self->step[culprit]) ? j : culprit;
    }
    return FS_BAD_DATA(
        ctx, -1,
        "the regression separates: covariate '%s' singles out units with no cases%s, "
        "so its coefficient is infinite; leave it out, or merge its levels",
        names[culprit - 1], self->family == FS_BERNOULLI ? " or no controls" : "");
}

frailscan_status fs_glm_fit(frailscan_context *ctx, fs_glm *self, const char *const *names)
{
    double cases = 0;
    double population = 0;
    for (int32_t i = 0; i < self->n; i++) {
        cases += self->cases[i];
        population += self->population[i];
    }
    memset(self->coefficients, 0, (size_t)self->count * sizeof *self->coefficients);
    self->coefficients[0] =
        log(cases / (self->family == FS_POISSON ? population : population - cases));
    fs_glm_outcome outcome = fs_glm_maximize(self);
    if (outcome == FS_GLM_SEPARATED && self->count > 1) {
        return refuse_separation(ctx, self, names);
    }
    if (outcome != FS_GLM_CONVERGED || !factorize_information(self)) {
        return FS_FAIL(ctx, FRAILSCAN_NO_CONVERGENCE, -1,
                       "the regression did not converge; look for extreme values among the "
                       "populations and covariates");
    }
    return FRAILSCAN_OK;
}
