/* Frevent, Ahmed, Dabo-Niang and Genin (2024). */
#include "models/frailty/scan.h"

#include <math.h>

#include "fit/frailty/null_fit.h"

/* At this spacing the trapezoid rule integrates a normal density to 1 part in 10,000. */
static const fs_fineness FINENESS = {.spacing = 1.4, .depth = 6};
static const fs_accuracy ACCURACY = {.step = 1e-4, .drift = 2e-3};

double fs_frailty_memory(const fs_job *job, double n_intervals, double n_covariates, double n_steps,
                         int32_t threads)
{
    const fs_frailty_settings *settings = job->model->settings;
    double n_units = job->graph->n_units;
    double border = n_intervals + n_covariates + 1;
    double factor = 80 * log2(n_units); /* a planar map's, for each unit */
    double shared = n_units * (16 * n_intervals + 8000);
    double each_thread = n_units * (24 * border + factor + 1000) + 32 * border * border;
    double each_step = sizeof(int32_t) + sizeof(float);
    if (job->model->calibrates) {
        each_thread += n_units * (6 * factor + sizeof(fs_row) * (n_covariates + 32)) + 2e6;
        each_thread += 2 * sizeof(fs_row) * pow(n_covariates + FS_SEARCH_WINDOWS + 2, 2);
        each_step += sizeof(float);
        shared += settings->null == FRAILSCAN_NULL_SMOOTH
                      ? n_units * 3 * sizeof(double) * FS_MOST_FUNCTIONS
                      : 0;
    }
    each_step += settings->exhaustive ? sizeof(fs_candidate) : 0;
    return shared + threads * each_thread + n_steps * each_step;
}

static frailscan_status view_graph(fs_job *job, const fs_frailty_settings *settings,
                                   fs_frailty_scan *self)
{
    self->graph = *job->graph;
    if (settings->priors.fixed_rho == 0) {
        self->graph.start = FS_NEW(job->arena, int64_t, job->graph->n_units + 1);
        FS_CHECK_ARENA(job->ctx, job->arena);
    } else if (frailscan_graph_edge_count(job->graph) == 0) {
        return FS_BAD_DATA(job->ctx, -1,
                           "the map has no neighbours, which car and icar frailties need: give "
                           "some, or use iid frailties");
    }
    return FRAILSCAN_OK;
}

static frailscan_status fit_null(fs_job *job, const fs_frailty_settings *settings,
                                 fs_frailty_scan *self)
{
    fs_frailty_problem problem = {&self->graph, &settings->priors, .accuracy = ACCURACY};
    FS_TRY(fs_fitter_init(job->ctx, job->arena, problem, &self->records,
                          fs_thread_count(job->ctx, FS_MAX_NODES), &self->fitter));
    self->null = fs_lattice_new(&self->fitter, FINENESS);
    self->coefficient_sds = FS_NEW(job->arena, double, self->records.covariates->count);
    FS_CHECK_ARENA(job->ctx, job->arena);
    return fs_frailty_fit_null(job->ctx, &self->null, self->coefficient_sds);
}

frailscan_status fs_frailty_scan_fit(fs_job *job, fs_frailty_scan *self)
{
    const fs_frailty_settings *settings = job->model->settings;
    FS_TRY(view_graph(job, settings, self));
    FS_TRY(fit_null(job, settings, self));
    FS_TRY(fs_select_window(job, &self->null, settings->exhaustive, &self->best));
    self->keeps_window = self->best.window.log_bayes_factor >= log(settings->threshold);
    const fs_lattice *kept = self->keeps_window ? &self->best.lattice : &self->null;
    FS_TRY(fs_frailty_moments_find(job->ctx, kept, &self->kept));
    self->stage_two = (fs_stage_two){job, &self->graph, self->kept.rho.mean, self->kept.frailty,
                                     .events = self->unit_events};
    return fs_stage_two_prepare(&self->stage_two);
}

static const fs_stage_two *stage_two(const void *state)
{
    return &((const fs_frailty_scan *)state)->stage_two;
}

void *fs_frailty_workspace(const void *state, fs_arena *arena)
{
    return fs_stage_two_workspace(stage_two(state), arena);
}

void fs_frailty_draw(const void *state, void *workspace, int32_t lane, fs_stream *stream)
{
    fs_stage_two_draw(stage_two(state), workspace, lane, stream);
}

void fs_frailty_screen(const void *state, void *workspace, const fs_chain *chain,
                       const double floor[FS_LANES], int32_t reach[FS_LANES])
{
    fs_stage_two_screen(stage_two(state), workspace, chain, floor, reach);
}

void fs_frailty_confirm(const void *state, void *workspace, int32_t lane, const fs_chain *chain,
                        int32_t reach, fs_leader *leader)
{
    fs_stage_two_confirm(stage_two(state), workspace, lane, chain, reach, leader);
}

static void report_values(const fs_frailty_scan *self, double *values)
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

void fs_frailty_report(const fs_frailty_scan *self, frailscan_result *result)
{
    int32_t n_units = self->graph.n_units;
    report_values(self, result->values);
    fs_result_set_array(result, FRAILSCAN_ARRAY_FRAILTY, n_units, self->kept.frailty);
    fs_result_set_array(result, FRAILSCAN_ARRAY_FRAILTY_SD, n_units, self->kept.frailty_sd);
    fs_result_set_array(result, FRAILSCAN_ARRAY_EXCEEDANCE, n_units, self->kept.exceedance);
    if (self->best.window.chain != NULL) {
        fs_result_set_best_window(result, self->best.window.length, self->best.window.chain->units);
    }
}
