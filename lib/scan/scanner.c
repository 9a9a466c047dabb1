#include "scan/scanner.h"

#include <math.h>

#include "base/parallel.h"
#include "data/areal.h"
#include "data/survival.h"
#include "scan/site_job.h"

static frailscan_status check_options(frailscan_context *ctx, const frailscan_options *options,
                                      const fs_method *method)
{
    const fs_window_rules *rules = &options->windows;
    if (options->min_events != FS_DEFAULT_MIN_EVENTS && !method->counts_events) {
        return FS_BAD_ARGUMENT(ctx,
                               "min_events makes no sense for the %s model, which counts no "
                               "events",
                               method->name);
    }
    if (rules->n_listed > 0 &&
        (rules->shape != FRAILSCAN_CIRCLES || rules->max_units > 0 || rules->max_radius > 0)) {
        return FS_BAD_ARGUMENT(
            ctx, "listed windows are scanned as they are, so ellipses, flexible shapes, "
                 "max_units and max_radius make no sense with them");
    }
    if (options->secondary == FRAILSCAN_SECONDARY_SEQUENTIAL && options->replicates == 0) {
        return FS_BAD_ARGUMENT(ctx, "sequential clusters need p-values, but replicates is 0");
    }
    return FRAILSCAN_OK;
}

static frailscan_status check_shapes(frailscan_context *ctx, const frailscan_options *options,
                                     const fs_method *method, const fs_sites *sites)
{
    if (fs_options_limit_time(options) && !fs_sites_have_time(sites)) {
        return FS_BAD_ARGUMENT(ctx, "`prospective` and limits on time make no sense in a purely "
                                    "spatial scan; give the data a `date` and an `interval`");
    }
    if (options->windows.restriction == 0) {
        return FRAILSCAN_OK;
    }
    if (options->windows.shape != FRAILSCAN_FLEXIBLE) {
        return FS_BAD_ARGUMENT(ctx, "`restrict` makes sense only with `shape=flexible`");
    }
    if (method->counting == NULL || !method->counting->has_mid_p) {
        return FS_BAD_ARGUMENT(ctx,
                               "`restrict` is for the poisson and bernoulli models, since the %s "
                               "model gives a unit no mid-p value of its own",
                               method->name);
    }
    if (sites != NULL) {
        return FS_BAD_ARGUMENT(ctx, "`restrict` needs one count for each unit, so it cannot be "
                                    "combined with dates, nor with strata of cases and controls");
    }
    return FRAILSCAN_OK;
}

static frailscan_status find_sizes(fs_scanner *self)
{
    fs_job *job = &self->job;
    double *sizes = FS_NEW(job->arena, double, job->graph->n_units);
    FS_CHECK_ARENA(job->ctx, job->arena);
    FS_TRY(self->method->sizes(job->ctx, job->model, job->graph->n_units, sizes));
    for (int32_t k = 0; k < job->graph->n_units; k++) {
        sizes[k] = job->removed[k] != 0 ? 0 : sizes[k];
    }
    job->sizes = sizes;
    return FRAILSCAN_OK;
}

static double total_events(const frailscan_model *model)
{
    double total = 0;
    for (int64_t i = 0; model->survival != NULL && i < model->survival->n; i++) {
        total += model->survival->event[i];
    }
    for (int32_t k = 0; model->areal != NULL && k < model->areal->n_units; k++) {
        total += model->areal->outcome[k];
    }
    return total;
}

/* A scan that could never find a high window must not pass for one that found none. */
static frailscan_status check_min_events(const fs_job *job)
{
    if (job->options->min_events == FS_DEFAULT_MIN_EVENTS ||
        job->options->direction == FRAILSCAN_LOW) {
        return FRAILSCAN_OK;
    }
    double total = total_events(job->model);
    if (job->min_events > total) {
        return FS_BAD_DATA(job->ctx, -1,
                           "there is no admissible window of high risk: min_events is %.10g, but "
                           "the data have only %.10g in all; lower it",
                           job->min_events, total);
    }
    return FRAILSCAN_OK;
}

static frailscan_status divide_into_sites(fs_scanner *self, const fs_sites *sites)
{
    fs_cylinders *cylinders = FS_NEW(self->job.arena, fs_cylinders, 1);
    FS_CHECK_ARENA(self->job.ctx, self->job.arena);
    self->cylinders = cylinders;
    FS_TRY(fs_site_job_new(&self->job, &self->model_job));
    return fs_cylinders_new(&self->job, sites, cylinders);
}

static bool searches_subsets(const fs_scanner *self)
{
    return self->job.options->windows.shape == FRAILSCAN_FLEXIBLE &&
           self->method->counting != NULL && self->cylinders == NULL;
}

/* The bytes of the model and of the threads that sweep for it. */
static double memory(const fs_scanner *self, double n_steps, int32_t threads)
{
    return self->method->memory(self->model_job, n_steps, threads) +
           (self->cylinders != NULL
                ? threads * (fs_slice_memory(self->cylinders) + fs_sieve_memory(self->cylinders))
                : 0) +
           (searches_subsets(self) ? fs_subsets_memory(&self->job, threads) : 0);
}

/* Keeps as many threads as need no more than `room`. */
static frailscan_status fit_threads(fs_scanner *self, double n_steps, double room)
{
    fs_job *job = &self->job;
    while (self->threads > 1 && memory(self, n_steps, self->threads) > room) {
        self->threads--;
    }
    fs_choose_threads(job->ctx, job->arena, self->threads);
    FS_CHECK_ARENA(job->ctx, job->arena);
    return FRAILSCAN_OK;
}

/* Advises what would shrink the job most, or nothing if the data alone are past the limit. */
static frailscan_status check_memory(fs_scanner *self, fs_window_count count)
{
    const fs_job *job = &self->job;
    double n_steps = count.n_steps;
    double chains =
        n_steps * (sizeof(int32_t) + sizeof(uint8_t)) + count.n_chains * sizeof(fs_chain);
    double replicates = 4 * sizeof(double) * (double)job->options->replicates;
    FS_TRY(fit_threads(self, n_steps, (double)job->ctx->memory_limit - chains - replicates));
    double model = memory(self, n_steps, self->threads);
    double data = memory(self, 0, self->threads);
    double windows = chains + model - data;
    const char *mend = job->options->windows.shape == FRAILSCAN_ELLIPSES
                           ? "lower max_units or max_fraction, or scan circles alone"
                           : "lower max_units or max_fraction";
    if (replicates > windows) {
        mend = "use fewer replicates";
    }
    if (fs_sites_have_time(fs_model_sites(job->model)) && model > fmax(windows, replicates)) {
        mend = "choose a longer `interval`";
    } else if (data > (double)job->ctx->memory_limit) {
        mend = "";
    }
    return fs_check_budget(job->ctx, chains + model + replicates, mend);
}

static frailscan_status build_windows(fs_scanner *self)
{
    fs_job *job = &self->job;
    fs_window_source source = {job->graph, &job->options->windows, job->sizes, job->removed};
    fs_window_count count = {0};
    if (searches_subsets(self)) {
        FS_TRY(check_memory(self, count));
        fs_neighborhoods *neighborhoods = FS_NEW(job->arena, fs_neighborhoods, 1);
        FS_CHECK_ARENA(job->ctx, job->arena);
        self->neighborhoods = neighborhoods;
        return fs_neighborhoods_new(job->ctx, job->arena, &source, neighborhoods);
    }
    FS_TRY(fs_windows_estimate(job->ctx, &source, &count));
    if (self->cylinders != NULL) {
        FS_TRY(fs_cylinders_check_count(job->ctx, self->cylinders, count.n_steps));
    }
    FS_TRY(check_memory(self, count));
    return fs_windows_build(job->ctx, job->arena, &source, &job->windows);
}

static void free_thread_arenas(void *object)
{
    fs_scanner *self = object;
    for (int32_t slot = 0; slot < self->threads; slot++) {
        fs_arena_free(&self->arenas[slot]);
    }
}

static frailscan_status make_room_for_threads(fs_scanner *self)
{
    fs_job *job = &self->job;
    self->sweepers = FS_NEW(job->arena, fs_sweeper, self->threads);
    self->calibration_workspaces = FS_NEW(job->arena, void *, self->threads);
    self->arenas = FS_NEW(job->arena, fs_arena, self->threads);
    FS_CHECK_ARENA(job->ctx, job->arena);
    fs_arena_on_free(job->arena, free_thread_arenas, self);
    FS_CHECK_ARENA(job->ctx, job->arena);
    return FRAILSCAN_OK;
}

frailscan_status fs_scanner_start(fs_scanner *self, const fs_job *given)
{
    const fs_method *method = given->model->method;
    const frailscan_options *options = given->options;
    *self = (fs_scanner){.job = *given,
                         .method = method,
                         .threads = fs_thread_count(given->ctx, INT32_MAX),
                         .calibrates = given->model->calibrates && options->replicates > 0};
    fs_job *job = self->model_job = &self->job;
    const fs_sites *sites = fs_model_sites(job->model);
    bool by_default = options->min_events == FS_DEFAULT_MIN_EVENTS;
    job->min_events = (double)(by_default ? method->default_min_events : options->min_events);
    FS_TRY(check_options(job->ctx, options, method));
    FS_TRY(check_shapes(job->ctx, options, method, sites));
    FS_TRY(find_sizes(self));
    FS_TRY(check_min_events(job));
    FS_TRY(sites != NULL ? divide_into_sites(self, sites) : FRAILSCAN_OK);
    FS_TRY(build_windows(self));
    FS_TRY(fs_progress(job->ctx, "fitting", 0, 0));
    FS_TRY(method->prepare(self->model_job, &self->state));
    if (self->calibrates) {
        FS_TRY(method->calibration->prepare(job, self->state));
    }
    return make_room_for_threads(self);
}

static fs_sweeper sweeper_new(const fs_scanner *self, fs_arena *arena)
{
    fs_sweeper made = {.workspace = self->method->workspace(self->state, arena)};
    if (self->cylinders != NULL && !arena->failed) {
        fs_term_tables tables =
            self->method->terms != NULL ? self->method->terms(made.workspace) : (fs_term_tables){0};
        made.slice = fs_slice_new(arena, self->cylinders, tables);
        made.sieve = fs_sieve_new(arena, self->cylinders, tables.counts);
    }
    if (self->neighborhoods != NULL) {
        made.subsets =
            fs_subsets_new(arena, &self->job, self->neighborhoods, self->state, made.workspace);
    }
    return made;
}

frailscan_status fs_scanner_sweeper(fs_scanner *self, frailscan_context *worker, int32_t slot,
                                    fs_sweeper **sweeper)
{
    *sweeper = &self->sweepers[slot];
    if ((*sweeper)->workspace == NULL) {
        **sweeper = sweeper_new(self, &self->arenas[slot]);
    }
    FS_CHECK_ARENA(worker, &self->arenas[slot]);
    return FRAILSCAN_OK;
}

frailscan_status fs_scanner_calibration_workspace(fs_scanner *self, frailscan_context *worker,
                                                  int32_t slot, void **workspace)
{
    void **own = &self->calibration_workspaces[slot];
    if (*own == NULL) {
        FS_TRY(self->method->calibration->workspace(worker, self->state, &self->arenas[slot], own));
    }
    *workspace = *own;
    return FRAILSCAN_OK;
}
