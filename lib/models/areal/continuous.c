#include "models/areal/continuous.h"

#include <math.h>

#include "numeric/dot.h"
#include "scan/screen.h"

enum { MEAN, SD, RESIDUAL_MEAN };
const char *const fs_continuous_parameters[] = {"mean", "sd", "residual_mean", NULL};

typedef struct {
    fs_terms terms;
    double *lanes; /* each lane's values, by unit */
    double *values, *coefficients;
    int32_t *identity, *order;
    double floor[FS_LANES], least_r[FS_LANES]; /* the last floors, which seldom change, as r */
} permutations;

frailscan_status fs_continuous_normalize(frailscan_context *ctx, int32_t n, double *values,
                                         double *mean, double *length)
{
    *mean = fs_center(n, values);
    *length = sqrt(fs_dot(n, values, values));
    if (*length == 0) {
        return FS_BAD_DATA(ctx, -1, "the outcome is constant, so no window can stand out");
    }
    for (int32_t i = 0; i < n; i++) {
        values[i] /= *length;
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_continuous_init(fs_continuous *self, fs_job *job, const fs_columns *units,
                                    double *values, const fs_linear *covariates)
{
    int32_t n = units->n;
    *self = (fs_continuous){.job = job,
                            .n = n,
                            .rows = units->rows,
                            .values = values,
                            .covariates = covariates,
                            .inverse_sd = FS_NEW(job->arena, double, job->graph->n_units),
                            .rough_inverse_sd = FS_NEW(job->arena, float, job->graph->n_units)};
    FS_CHECK_ARENA(job->ctx, job->arena);
    for (int32_t m = 1; m < n; m++) {
        self->inverse_sd[m - 1] = sqrt(n / ((double)m * (n - m)));
        self->rough_inverse_sd[m - 1] = nextafterf((float)self->inverse_sd[m - 1], INFINITY);
    }
    double mean;
    return fs_continuous_normalize(job->ctx, n, values, &mean, &self->length);
}

void *fs_continuous_workspace(const void *state, fs_arena *arena)
{
    const fs_continuous *self = state;
    int32_t n_units = self->job->graph->n_units;
    int32_t count = self->covariates != NULL ? self->covariates->count : 0;
    permutations work = {.terms = fs_terms_new(arena, n_units),
                         .lanes = FS_NEW(arena, double, ((int64_t)FS_LANES * n_units)),
                         .values = FS_NEW(arena, double, self->n),
                         .coefficients = FS_NEW(arena, double, count),
                         .identity = FS_NEW(arena, int32_t, self->n),
                         .order = FS_NEW(arena, int32_t, self->n)};
    for (int32_t i = 0; i < self->n && !arena->failed; i++) {
        work.identity[i] = i;
    }
    return FS_COPY(arena, permutations, 1, &work);
}

/* Leaves a replicate in work->values, and returns the factor that gives it length 1. */
static double permute(const fs_continuous *self, permutations *work, fs_stream *stream)
{
    fs_random_shuffle(stream, self->n, work->identity, work->order);
    for (int32_t i = 0; i < self->n; i++) {
        work->values[i] = self->values[work->order[i]];
    }
    if (self->covariates == NULL) {
        return 1;
    }
    double squares = fs_linear_regress(self->covariates, work->values, work->coefficients);
    return squares > FS_EXACT_FIT ? 1 / sqrt(squares) : 0;
}

void fs_continuous_draw(const void *state, void *workspace, int32_t lane, fs_stream *stream)
{
    const fs_continuous *self = state;
    permutations *work = workspace;
    int32_t n_units = work->terms.n_units;
    double *by_unit = work->lanes + (int64_t)lane * n_units;
    double scale = stream != NULL ? permute(self, work, stream) : 1;
    const double *values = stream != NULL ? work->values : self->values;
    for (int32_t i = 0; i < self->n; i++) {
        by_unit[self->rows[i]] = scale * values[i];
    }
    fs_terms_set(&work->terms, lane, by_unit, fs_terms_bound(n_units, by_unit));
}

/* A window that splits the outcome into two constants has a large ratio, not an infinite one. */
static double statistic_of(const fs_continuous *self, double r)
{
    if (self->job->model->method->is_root_scale) {
        return r * self->length;
    }
    return -self->n / 2.0 * log1p(-fmin(r * r, 1 - FS_EXACT_FIT));
}

static double r_of(const fs_continuous *self, double statistic)
{
    if (self->job->model->method->is_root_scale) {
        return statistic / self->length;
    }
    return sqrt(-expm1(-2 * fmax(statistic, 0) / self->n));
}

void fs_continuous_screen(const void *state, void *workspace, const fs_chain *chain,
                          const double floor[FS_LANES], int32_t reach[FS_LANES])
{
    const fs_continuous *self = state;
    permutations *work = workspace;
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        if (floor[lane] != work->floor[lane]) {
            work->floor[lane] = floor[lane];
            work->least_r[lane] = r_of(self, floor[lane]);
        }
    }
    fs_screen_scores(self->job, &work->terms, chain, self->rough_inverse_sd, work->least_r, reach);
}

void fs_continuous_confirm(const void *state, void *workspace, int32_t lane, const fs_chain *chain,
                           int32_t reach, fs_leader *leader)
{
    const fs_continuous *self = state;
    const permutations *work = workspace;
    const double *by_unit = work->lanes + (int64_t)lane * work->terms.n_units;
    fs_leader best = {.statistic = FS_EXACT_FIT}; /* by r; less is rounding */
    double sum = 0;
    for (int32_t i = 0; i < reach; i++) {
        sum += by_unit[chain->units[i]];
        if (chain->closes[i]) {
            fs_leader_offer(&best, self->job, i + 1, fabs(sum) * self->inverse_sd[i], sum > 0, 0);
        }
    }
    if (best.length > 0) {
        fs_leader_offer(leader, self->job, best.length, statistic_of(self, best.statistic),
                        best.direction == FRAILSCAN_HIGH, 0);
    }
}

static void describe_side(const fs_continuous *self, const uint8_t *inside, bool is_inside,
                          double *parameters)
{
    const double *outcome = self->job->model->areal->outcome;
    double count = 0;
    double mean = 0;
    double squares = 0;
    double residuals = 0;
    for (int32_t i = 0; i < self->n; i++) {
        int32_t unit = self->rows[i];
        if ((inside[unit] != 0) == is_inside) {
            double deviation = outcome[unit] - mean;
            mean += deviation / ++count;
            squares += deviation * (outcome[unit] - mean);
            residuals += self->values[i];
        }
    }
    parameters[MEAN] = mean;
    parameters[SD] = count > 1 ? sqrt(squares / (count - 1)) : NAN;
    parameters[RESIDUAL_MEAN] = self->length * residuals / count;
}

frailscan_status fs_continuous_describe(frailscan_context *ctx, fs_arena *scratch,
                                        const void *state, const uint8_t *inside,
                                        fs_cluster *cluster)
{
    (void)ctx;
    (void)scratch;
    describe_side(state, inside, true, cluster->inside);
    describe_side(state, inside, false, cluster->outside);
    return FRAILSCAN_OK;
}
