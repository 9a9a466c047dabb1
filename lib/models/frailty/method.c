/* The shared-frailty scan (Frevent, Ahmed, Dabo-Niang and Genin 2024), as the engine sees it. */
#include <math.h>

#include "fit/frailty/null_fit.h"
#include "models/frailty/state.h"
#include "numeric/dense.h"

/* At this spacing the trapezoid rule integrates a normal density to 1 part in 10,000. */
static const fs_fineness FINENESS = {.spacing = 1.4, .depth = 6};
static const fs_accuracy ACCURACY = {.step = 1e-4, .drift = 2e-3};

static double memory(const fs_job *job, double n_steps, int32_t threads)
{
    const fs_frailty_settings *settings = job->model->settings;
    const frailscan_survival *patients = job->model->survival;
    double n_units = job->graph->n_units;
    double n_intervals =
        settings->n_intervals > 0 ? settings->n_intervals : fs_intervals_default_count(patients->n);
    double border = n_intervals + patients->covariates.count + 1;
    double factor = 80 * log2(n_units); /* a planar map's, for each unit */
    double shared = n_units * (8 * n_intervals + 8000) + 32.0 * (double)patients->n;
    double each_thread = n_units * (24 * border + factor + 1000) + 16 * border * border;
    if (job->model->calibrates) {
        shared += 60.0 * (double)patients->n;
        each_thread += n_units * (factor + 3000) + 33.0 * (double)patients->n;
    }
    double each_step = sizeof(int32_t) + sizeof(float);
    each_step += settings->exhaustive ? sizeof(fs_candidate) : 0;
    return fs_survival_memory(job, threads) + shared + threads * each_thread + n_steps * each_step;
}

static frailscan_status view_graph(fs_job *job, fs_frailty_state *self)
{
    self->graph = *job->graph;
    if (self->settings->priors.fixed_rho == 0) {
        self->graph.start = FS_NEW(job->arena, int64_t, job->graph->n_units + 1);
        FS_CHECK_ARENA(job->ctx, job->arena);
    } else if (frailscan_graph_edge_count(job->graph) == 0) {
        return FS_BAD_DATA(job->ctx, -1,
                           "the map has no neighbours, which car and icar frailties need: give "
                           "some, or use iid frailties");
    }
    return FRAILSCAN_OK;
}

static frailscan_status fit_null(fs_job *job, fs_frailty_state *self)
{
    const fs_frailty_settings *settings = self->settings;
    const fs_cohort *cohort = &self->base.cohort;
    fs_exit *exits = FS_NEW(job->arena, fs_exit, cohort->n);
    FS_TRY(fs_intervals_cut(job->ctx, job->arena, cohort, settings->n_intervals, settings->spacing,
                            &self->intervals));
    fs_intervals_locate(&self->intervals, cohort, exits);
    fs_frailty_problem problem = {&self->graph, &settings->priors, .accuracy = ACCURACY};
    FS_TRY(fs_fitter_init(job->ctx, job->arena, problem, &self->intervals,
                          (fs_follow_up){cohort, cohort->event, exits},
                          fs_thread_count(job->ctx, FS_MAX_NODES), &self->fitter));
    self->null = fs_lattice_new(&self->fitter, FINENESS);
    self->base.coefficients = fs_estimates_new(job->arena, cohort->covariates.count);
    self->base.coefficients.estimates = self->fitter.coefficients.beta;
    double *rates = FS_NEW(job->arena, double, self->intervals.count);
    FS_CHECK_ARENA(job->ctx, job->arena);
    FS_TRY(fs_frailty_fit_null(job->ctx, &self->null, self->base.coefficients.sds));
    const fs_hazard_table *table = &self->fitter.problem.table;
    fs_hazard_table_rates(table, rates);
    fs_dense_apply(table->n_intervals, table->n_units, table->exposure, 1, rates,
                   self->base.expected);
    return FRAILSCAN_OK;
}

static frailscan_status prepare(fs_job *job, void **state)
{
    fs_frailty_state *self = FS_NEW(job->arena, fs_frailty_state, 1);
    FS_CHECK_ARENA(job->ctx, job->arena);
    *state = self;
    self->settings = job->model->settings;
    FS_TRY(view_graph(job, self));
    FS_TRY(fs_null_fit_start(job, &self->base));
    FS_TRY(fit_null(job, self));
    FS_TRY(fs_select_window(job, &self->null, self->settings->exhaustive, &self->best));
    self->keeps_window = self->best.window.log_bayes_factor >= log(self->settings->threshold);
    const fs_lattice *kept = self->keeps_window ? &self->best.lattice : &self->null;
    FS_TRY(fs_frailty_moments_find(job->ctx, kept, &self->kept));
    self->stage_two = (fs_stage_two){job, &self->graph, self->kept.rho.mean, self->kept.frailty,
                                     .events = self->base.cohort.unit_events};
    return fs_stage_two_prepare(&self->stage_two);
}

static const fs_stage_two *stage_two(const void *state)
{
    return &((const fs_frailty_state *)state)->stage_two;
}

static void *new_workspace(const void *state, fs_arena *arena)
{
    return fs_stage_two_workspace(stage_two(state), arena);
}

static void draw(const void *state, void *workspace, int32_t lane, fs_stream *stream)
{
    fs_stage_two_draw(stage_two(state), workspace, lane, stream);
}

static void screen(const void *state, void *workspace, const fs_chain *chain,
                   const double floor[FS_LANES], int32_t reach[FS_LANES])
{
    fs_stage_two_screen(stage_two(state), workspace, chain, floor, reach);
}

static void confirm(const void *state, void *workspace, int32_t lane, const fs_chain *chain,
                    int32_t reach, fs_leader *leader)
{
    fs_stage_two_confirm(stage_two(state), workspace, lane, chain, reach, leader);
}

static frailscan_status describe(frailscan_context *ctx, fs_arena *scratch, const void *state,
                                 const uint8_t *inside, fs_cluster *cluster)
{
    fs_stage_two_means(stage_two(state), inside, &cluster->inside[0], &cluster->outside[0]);
    return fs_null_fit_describe(ctx, scratch, state, inside, cluster);
}

static void report_values(const fs_frailty_state *self, double *values)
{
    values[FRAILSCAN_FIT_RHO] = self->kept.rho.mean;
    values[FRAILSCAN_FIT_RHO_SD] = self->kept.rho.sd;
    values[FRAILSCAN_FIT_RHO_NULL] = fs_lattice_rho(&self->null).mean;
    values[FRAILSCAN_FIT_VARIANCE] = self->kept.variance.mean;
    values[FRAILSCAN_FIT_VARIANCE_SD] = self->kept.variance.sd;
    values[FRAILSCAN_FIT_LOG_BAYES_FACTOR] = self->best.window.log_bayes_factor;
    values[FRAILSCAN_FIT_KEPT_WINDOW] = self->keeps_window;
    values[FRAILSCAN_FIT_WINDOW_EFFECT] = self->kept.effect.mean;
    values[FRAILSCAN_FIT_WINDOW_EFFECT_SD] = self->kept.effect.sd;
}

static frailscan_status report(fs_job *job, const void *state, frailscan_result *result)
{
    const fs_frailty_state *self = state;
    const fs_intervals *intervals = &self->intervals;
    double *hazard = FS_NEW(job->arena, double, intervals->count);
    FS_CHECK_ARENA(job->ctx, job->arena);
    for (int32_t j = 0; j < intervals->count; j++) {
        hazard[j] = exp(self->kept.log_baseline[j]) / intervals->ends[intervals->count - 1];
    }
    report_values(self, result->values);
    fs_result_set_array(result, FRAILSCAN_ARRAY_FRAILTY, job->graph->n_units, self->kept.frailty);
    fs_result_set_array(result, FRAILSCAN_ARRAY_FRAILTY_SD, job->graph->n_units,
                        self->kept.frailty_sd);
    fs_result_set_array(result, FRAILSCAN_ARRAY_BASELINE_TIMES, intervals->count, intervals->ends);
    fs_result_set_array(result, FRAILSCAN_ARRAY_BASELINE_HAZARD, intervals->count, hazard);
    if (self->best.window.chain != NULL) {
        fs_result_set_best_window(result, self->best.window.length, self->best.window.chain->units);
    }
    return fs_null_fit_report(job, state, result);
}

static const char *const PARAMETER_NAMES[] = {"frailty", NULL};

const fs_method fs_frailty_method = {.name = "frailty",
                                     .counts_events = true,
                                     .default_min_events = 0,
                                     .parameter_names = PARAMETER_NAMES,
                                     .sizes = fs_survival_sizes,
                                     .memory = memory,
                                     .prepare = prepare,
                                     .workspace = new_workspace,
                                     .draw = draw,
                                     .screen = screen,
                                     .confirm = confirm,
                                     .describe = describe,
                                     .report = report,
                                     .calibration = &fs_frailty_calibration};
