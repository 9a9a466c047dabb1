/* The Weibull scan (Bhatt and Tiwari 2014) and the log-Weibull scan (Usman and Rosychuk 2018): one
 * extreme-value model, of log time and of time, with both parameters free on each side. */
#include <inttypes.h>

#include "models/placement.h"
#include "models/weibull/sweep.h"

typedef struct {
    bool takes_logarithm;
} settings;

static bool takes_logarithm(const fs_job *job)
{
    return ((const settings *)job->model->settings)->takes_logarithm;
}

static double memory(const fs_job *job, double n_steps, int32_t threads)
{
    (void)n_steps;
    double n = (double)job->model->survival->n;
    double to_describe = 8 * n;
    return fs_survival_memory(job, threads) + 16 * n +
           threads * (fs_weibull_workspace_size(job) + to_describe);
}

static frailscan_status check_event_times(const fs_job *job, const fs_cohort *cohort)
{
    double earliest = INFINITY;
    for (int64_t i = 0; i < cohort->n; i++) {
        if (cohort->event[i] && cohort->time[i] > earliest) {
            return FRAILSCAN_OK;
        }
        earliest = cohort->event[i] ? cohort->time[i] : earliest;
    }
    return FS_BAD_DATA(job->ctx, -1,
                       "all events are at one time, so the %s model cannot estimate a shape; use "
                       "the exponential or the Cox model",
                       job->model->method->name);
}

/* Turns the fit's log cumulative hazards into y, in place. */
static void set_scale(fs_weibull *self)
{
    const fs_cohort *cohort = &self->null.cohort;
    double *y = self->fit.u;
    double total = 0;
    double weighted = 0;
    for (int64_t i = 0; i < cohort->n; i++) {
        self->expected[i] = exp(y[i]);
        self->null.expected[cohort->unit[i]] += self->expected[i];
        total += self->expected[i];
        weighted += self->expected[i] * y[i];
    }
    self->everyone = (fs_weibull_sample){cohort->n, y, weighted / total};
    self->sums = FS_WEIBULL_NOBODY;
    for (int64_t i = 0; i < cohort->n; i++) {
        y[i] -= self->everyone.level;
        fs_weibull_sums one = fs_weibull_individual(self, i);
        fs_weibull_add(&self->sums, &one);
    }
}

static frailscan_status prepare(fs_job *job, void **state)
{
    fs_weibull *self = FS_NEW(job->arena, fs_weibull, 1);
    FS_CHECK_ARENA(job->ctx, job->arena);
    FS_TRY(fs_null_fit_start(job, &self->null));
    const fs_cohort *cohort = &self->null.cohort;
    FS_TRY(check_event_times(job, cohort));
    FS_TRY(fs_extreme_value_fit(job->ctx, job->arena, cohort, takes_logarithm(job), &self->fit));
    self->null.coefficients = self->fit.coefficients;
    self->expected = FS_NEW(job->arena, double, cohort->n);
    FS_CHECK_ARENA(job->ctx, job->arena);
    set_scale(self);
    self->screen = FS_PICK_KERNEL(job->ctx, fs_weibull_screen);
    *state = self;
    return fs_weibull_interpolate(job->ctx, &self->everyone, &self->total);
}

static void describe_side(const fs_weibull *self, const uint8_t *inside, bool side, double *room,
                          double *parameters)
{
    const fs_cohort *cohort = &self->null.cohort;
    fs_weibull_sums sums = FS_WEIBULL_NOBODY;
    for (int64_t i = 0; i < cohort->n; i++) {
        if ((inside[cohort->unit[i]] != 0) == side) {
            fs_weibull_sums one = fs_weibull_individual(self, i);
            fs_weibull_add(&sums, &one);
        }
    }
    fs_weibull_sample members = {fs_gather_side(cohort, inside, side, self->everyone.y, room), room,
                                 self->everyone.level};
    double relative_shape = fs_weibull_fit(&sums, &members).x;
    double y = fs_weibull_location(&sums, &members, relative_shape);
    double location = (y + members.level - self->fit.level) / self->fit.slope;
    double slope = relative_shape * self->fit.slope;
    bool is_weibull = takes_logarithm(self->null.job);
    parameters[0] = is_weibull ? slope : location;
    parameters[1] = is_weibull ? exp(location) : 1 / slope;
}

static frailscan_status describe(frailscan_context *ctx, fs_arena *scratch, const void *state,
                                 const uint8_t *inside, fs_cluster *cluster)
{
    const fs_weibull *self = state;
    double *room = FS_NEW(scratch, double, self->everyone.n);
    FS_CHECK_ARENA(ctx, scratch);
    describe_side(self, inside, true, room, cluster->inside);
    describe_side(self, inside, false, room, cluster->outside);
    return fs_null_fit_describe(ctx, scratch, &self->null, inside, cluster);
}

#define EXTREME_VALUE_HOOKS                                                                        \
    .is_dear_to_confirm = true, .memory = memory, .prepare = prepare,                              \
    .workspace = fs_weibull_workspace, .draw = fs_weibull_draw, .screen = fs_weibull_screen_chain, \
    .confirm = fs_weibull_confirm, .describe = describe

static const char *const WEIBULL_PARAMETERS[] = {"shape", "scale", NULL};
static const char *const LOG_WEIBULL_PARAMETERS[] = {"location", "scale", NULL};
static const fs_method WEIBULL = {FS_PERMUTATION_METHOD("weibull", WEIBULL_PARAMETERS),
                                  EXTREME_VALUE_HOOKS};
static const fs_method LOG_WEIBULL = {FS_PERMUTATION_METHOD("log-weibull", LOG_WEIBULL_PARAMETERS),
                                      EXTREME_VALUE_HOOKS};

static frailscan_status refuse_zero_times(frailscan_context *ctx,
                                          const frailscan_survival *patients)
{
    int64_t first_zero = -1;
    double shortest = INFINITY;
    for (int64_t i = patients->n - 1; i >= 0; i--) {
        if (patients->time[i] == 0) {
            first_zero = i;
        } else if (patients->time[i] < shortest) {
            shortest = patients->time[i];
        }
    }
    if (first_zero < 0) {
        return FRAILSCAN_OK;
    }
    return FS_BAD_DATA(ctx, first_zero,
                       "time[%" PRId64 "] is 0, and the Weibull model takes its logarithm; shift "
                       "all times, say by %g, or use the Cox model",
                       first_zero, isinf(shortest) ? 1 : shortest / 2);
}

frailscan_status frailscan_weibull_new(frailscan_context *ctx, const frailscan_survival *patients,
                                       frailscan_model **model)
{
    FS_ENTER_NEW(ctx, model);
    FS_NEED(ctx, patients);
    FS_TRY(refuse_zero_times(ctx, patients));
    const settings chosen = {.takes_logarithm = true};
    return fs_survival_model_new(ctx, &WEIBULL, patients, &chosen, sizeof chosen, model);
}

frailscan_status frailscan_log_weibull_new(frailscan_context *ctx,
                                           const frailscan_survival *patients,
                                           frailscan_model **model)
{
    const settings chosen = {.takes_logarithm = false};
    return fs_survival_model_new(ctx, &LOG_WEIBULL, patients, &chosen, sizeof chosen, model);
}
