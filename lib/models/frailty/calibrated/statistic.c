#include "models/frailty/calibrated/statistic.h"

#include <math.h>
#include <string.h>

#include "models/frailty/calibrated/judge/prior.h"
#include "numeric/rows.h"

/* The integration goes on from a point until its mass is below e^-3 of the top. With the neighbours
 * of those points it holds about 99% of a normal posterior in two dimensions. */
static const double DEPTH = 3;

/* Among n windows, chance gives a best log likelihood ratio of about log n (Foster and George
 * 1994). A finalist keeps its effect if it is past that by this margin. With less, chance windows
 * keep theirs, and cost a lone cluster power (docs/methods.md). */
static const double MARGIN = 2;

static double count_windows(const fs_windows *windows)
{
    int64_t count = 0;
    for (const fs_chain *chain = windows->chains; chain < windows->chains + windows->n_chains;
         chain++) {
        for (int32_t i = 0; i < chain->length; i++) {
            count += chain->closes[i];
        }
    }
    return (double)count;
}

static double find_log_variance_sd(const fs_lattice *null)
{
    double mean = 0;
    double square = 0;
    for (int32_t i = 0; i < null->count; i++) {
        double x = null->nodes[i].cell[FS_VARIANCE_AXIS] * null->grid.step[FS_VARIANCE_AXIS];
        mean += fs_lattice_weight(null, i) * x;
        square += fs_lattice_weight(null, i) * x * x;
    }
    return sqrt(fmax(square - mean * mean, 0));
}

/* A window of ratio R takes 2R out of the sum of squares that gives the variance, and that sum has
 * 2 / sd^2 degrees of freedom. So below this, no finalist would reach the threshold even beside all
 * the others. That is too rough where the variance and rho are uncertain. */
static double find_least_ratio(const fs_statistic_plan *self)
{
    double sd = find_log_variance_sd(&self->outcome.null);
    return self->grid.may_move ? 0 : 1 / (1 / self->threshold + FS_FINALISTS * sd * sd);
}

static fs_hyper central_hyper(const fs_statistic_plan *plan)
{
    return fs_posterior_grid_hyper(&plan->grid, (int32_t[FS_AXES]){0});
}

frailscan_status fs_statistic_plan_init(fs_statistic_plan *self)
{
    const fs_job *job = self->job;
    const fs_lattice *null = &self->outcome.null;
    fs_sparse *factor = null->fitter->solvers->hessian.sparse;
    double n_windows = count_windows(&job->windows);
    self->threshold = log(n_windows) + MARGIN;
    self->depth = DEPTH;
    FS_TRY(fs_posterior_grid_init(job->ctx, job->arena, null, factor, &self->grid));
    self->least_ratio = find_least_ratio(self);
    FS_TRY(fs_search_scales(job, &self->outcome, central_hyper(self), factor, &self->scales));
    return fs_lane_plan_init(job->ctx, job->arena, fs_graph_pattern(null->fitter->problem.graph),
                             factor, &self->factors);
}

fs_statistic fs_statistic_new(const frailscan_context *ctx, fs_arena *arena,
                              const fs_statistic_plan *plan)
{
    fs_working_model model =
        fs_working_new(ctx, arena, &plan->outcome, &plan->factors, FS_SEARCH_WINDOWS);
    return (fs_statistic){plan, model, fs_search_new(arena, plan->job, plan->scales),
                          FS_NEW(arena, fs_posterior, FS_LANES)};
}

static frailscan_status fit_at_best(frailscan_context *ctx, fs_statistic *self)
{
    fs_hyper hypers[FS_LANES];
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        hypers[lane] = fs_posterior_grid_hyper(&self->plan->grid, self->posteriors[lane].best);
        self->search.variances[lane] =
            fs_typical_variance(&self->plan->grid.axes, self->posteriors[lane].best);
    }
    return fs_working_fit(ctx, &self->model, hypers);
}

static frailscan_status integrate(frailscan_context *ctx, fs_statistic *self, int32_t n_windows,
                                  double depth)
{
    fs_row depths = fs_row_of(depth);
    return fs_posterior_integrate(ctx, &self->plan->grid, &self->model, n_windows, &depths,
                                  self->posteriors);
}

/* The grid is centred on the observed data's best cell, so a replicate climbs to its own too. */
static frailscan_status fit_null(frailscan_context *ctx, fs_statistic *self)
{
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        memset(self->posteriors[lane].best, 0, sizeof self->posteriors[lane].best);
    }
    fs_working_start(&self->model, central_hyper(self->plan));
    FS_TRY(fit_at_best(ctx, self));
    if (self->plan->grid.may_move) {
        FS_TRY(integrate(ctx, self, 0, 0));
        FS_TRY(fit_at_best(ctx, self));
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_statistic_integrate(frailscan_context *ctx, fs_statistic *self,
                                        int32_t n_windows)
{
    return integrate(ctx, self, n_windows, self->plan->depth);
}

frailscan_status fs_statistic_run(frailscan_context *ctx, fs_statistic *self, int32_t n_finalists)
{
    FS_TRY(fit_null(ctx, self));
    FS_TRY(fs_search_run(ctx, &self->search, &self->model, n_finalists, self->plan->least_ratio));
    fs_row depths;
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        depths.lane[lane] = self->search.has_strong[lane] ? self->plan->depth : -1;
    }
    return fs_posterior_integrate(ctx, &self->plan->grid, &self->model, self->search.n_rounds,
                                  &depths, self->posteriors);
}

static double count_events(const fs_working_model *model, fs_members members, int32_t lane)
{
    double events = 0;
    for (int32_t i = 0; i < members.count; i++) {
        events += model->totals[(int64_t)members.units[i] * FS_LANES + lane].events;
    }
    return events;
}

void fs_statistic_judge(const fs_statistic *self, int32_t window, int32_t lane,
                        frailscan_direction wanted, fs_verdict *verdict)
{
    fs_profile *profile = &verdict->profile;
    fs_profile_window(&self->posteriors[lane], window, self->plan->threshold, profile);
    fs_members members = self->model.windows[window].members[lane];
    bool is_high = fs_profile_estimate(profile) > 0;
    verdict->is_allowed =
        members.count > 0 && wanted != (is_high ? FRAILSCAN_LOW : FRAILSCAN_HIGH) &&
        (!is_high || count_events(&self->model, members, lane) >= self->plan->job->min_events);
    verdict->log_odds = fs_profile_log_bayes_factor(profile) +
                        fs_window_log_prior(members, self->model.graph->n_units, is_high);
    if (members.chain->penalty < 1) {
        verdict->log_odds -= (1 - members.chain->penalty) * fs_profile_log_ratio(profile, 0);
    }
}

double fs_statistic_maximum(const fs_statistic *self, int32_t lane)
{
    double maximum = -INFINITY;
    for (int32_t w = 0; w < self->search.n_rounds; w++) {
        fs_verdict verdict;
        fs_statistic_judge(self, w, lane, self->plan->job->options->direction, &verdict);
        maximum = verdict.is_allowed ? fmax(maximum, verdict.log_odds) : maximum;
    }
    return maximum;
}

double fs_statistic_of(double log_odds)
{
    return fmax(log_odds, 0) + log1p(exp(-fabs(log_odds)));
}
