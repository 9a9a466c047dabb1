#include "fit/newton.h"

#include <math.h>
#include <string.h>

#include "numeric/dense.h"

enum { MAX_EVALUATIONS = 300 };

/* The squared length of the last step, in standard errors. */
static const double CONVERGED = 1e-11;

/* A long sum may seem to fall by this share of itself when it has not. */
static const double ROUNDING = 1e-11;

/* A parameter with less than this share of its information to itself cannot be told from others. */
static const double COLLINEAR = 1e-10;

typedef struct {
    int32_t n;
    fs_expansion at;
    double *trial, *step, *covariance;
} search;

fs_estimates fs_estimates_new(fs_arena *arena, int32_t count)
{
    return (fs_estimates){count, FS_NEW(arena, double, count), FS_NEW(arena, double, count), false};
}

static void aim(search *self, const double *from)
{
    for (int32_t j = 0; j < self->n; j++) {
        self->trial[j] = from[j] + self->step[j];
    }
    self->at.value = 0;
    memset(self->at.score, 0, self->n * sizeof(double));
    memset(self->at.information, 0, sizeof(double) * self->n * self->n);
}

/* Whether the information is positive definite. Only at the start must it be clearly so: on the way
 * to an infinite estimate it fades. */
static bool factorize(search *self, bool is_start)
{
    int32_t n = self->n;
    const double *factor = self->at.information;
    bool is_definite = fs_dense_factorize(n, self->at.information) < 0;
    for (int32_t j = 0; j < n && is_definite && is_start; j++) {
        double diagonal = 0;
        for (int32_t k = 0; k <= j; k++) {
            diagonal += factor[j * n + k] * factor[j * n + k];
        }
        is_definite = factor[j * n + j] * factor[j * n + j] > COLLINEAR * diagonal;
    }
    return is_definite;
}

/* Needs the information factorised. Gives the step's squared length in standard errors. */
static double choose_step(search *self)
{
    memcpy(self->step, self->at.score, self->n * sizeof(double));
    fs_dense_solve(self->n, self->at.information, self->step);
    double length = 0;
    for (int32_t j = 0; j < self->n; j++) {
        length += self->step[j] * self->at.score[j];
    }
    return length;
}

static void finish(search *self, fs_estimates *fit)
{
    fs_dense_invert(self->n, self->at.information, self->covariance);
    for (int32_t j = 0; j < self->n; j++) {
        fit->estimates[j] += self->step[j];
        fit->sds[j] = sqrt(self->covariance[j * self->n + j]);
    }
    fit->converged = true;
}

static frailscan_status climb(frailscan_context *ctx, search *self, fs_likelihood likelihood,
                              void *data, fs_estimates *fit)
{
    double best = -INFINITY;
    for (int evaluation = 0; evaluation < MAX_EVALUATIONS; evaluation++) {
        aim(self, fit->estimates);
        FS_TRY(likelihood(ctx, data, self->trial, &self->at));
        if (isfinite(self->at.value) && self->at.value >= best - ROUNDING * (1 + fabs(best)) &&
            factorize(self, evaluation == 0)) {
            best = self->at.value;
            memcpy(fit->estimates, self->trial, self->n * sizeof(double));
            if (choose_step(self) < CONVERGED) {
                finish(self, fit);
                break;
            }
        } else if (evaluation == 0) {
            break;
        } else {
            for (int32_t j = 0; j < self->n; j++) {
                self->step[j] /= 2;
            }
        }
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_newton(frailscan_context *ctx, fs_arena *arena, fs_likelihood likelihood,
                           void *data, fs_estimates *fit)
{
    int32_t n = fit->count;
    fit->converged = n == 0;
    if (n == 0) {
        return FRAILSCAN_OK;
    }
    int32_t cells = n * n;
    search self = {
        .n = n,
        .at = {.score = FS_NEW(arena, double, n), .information = FS_NEW(arena, double, cells)},
        .trial = FS_NEW(arena, double, n),
        .step = FS_NEW(arena, double, n),
        .covariance = FS_NEW(arena, double, cells),
    };
    FS_CHECK_ARENA(ctx, arena);
    return climb(ctx, &self, likelihood, data, fit);
}
