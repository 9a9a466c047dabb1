#include "models/frailty/calibrated/draw/replicates.h"

#include <math.h>
#include <string.h>

#include "numeric/rows.h"

/* The observed data have an event, so a data set with none is drawn again, this often at most. */
enum { MOST_DRAWS = 100 };

/* With rho fixed this near 1, each component's level is all but free. */
static const double INTRINSIC_RHO = 0.99;

/* The prior odds on a smooth field against the CAR. They matter only on a map too small to tell the
 * two apart. docs/methods.md gives what other odds do to the level and the power. */
static const double ODDS_ON_SMOOTH = 0.5;

/* The part of the map whose level a unit shares. */
static int32_t part_of(const fs_outcome *outcome, int32_t unit)
{
    bool by_component = outcome->priors.fixed_rho >= INTRINSIC_RHO;
    return by_component ? outcome->fitter.problem.graph->component[unit] : 0;
}

/* ---- The posterior over risk models ---- */

/* The log Bayes factor, under the CAR, of a standard normal effect for the first window. */
static double window_log_bayes_factor(const fs_posterior *posterior)
{
    double sum = 0;
    for (int32_t i = 0; i < posterior->count; i++) {
        const fs_grid_point *point = &posterior->points[i];
        double information = point->v[0][0] + 1;
        sum += exp(point->log_mass[0] + point->u[0] * point->u[0] / (2 * information) -
                   posterior->top[1]) /
               sqrt(information);
    }
    return log(sum) + posterior->top[1] - posterior->log_total[0];
}

/* The CAR's log evidence with that effect, on the scale of the working model. The null fit gives
 * its ratio to the mass of one node. */
static frailscan_status weigh_car(frailscan_context *ctx, fs_statistic *observed,
                                  double *log_evidence)
{
    const fs_outcome *outcome = &observed->plan->outcome;
    const fs_node *best = &outcome->null.nodes[outcome->null.best];
    fs_hyper hypers[FS_LANES];
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        hypers[lane] = best->hyper;
    }
    FS_TRY(fs_working_set_hypers(ctx, &observed->model, hypers));
    /* The nodes' prior leaves out the normal constant of the probit of rho. */
    double rho_constant = isnan(outcome->priors.fixed_rho) ? log(2 * M_PI) / 2 : 0;
    double at_best = observed->model.log_marginal.lane[0] + best->log_prior - rho_constant;
    *log_evidence = at_best + outcome->null.log_evidence - best->log_mass +
                    window_log_bayes_factor(observed->posteriors);
    return FRAILSCAN_OK;
}

/* Turns log weights into probabilities that add up to `total`. */
static void share_out(double total, int32_t count, fs_risk_model *models)
{
    double top = -INFINITY;
    for (int32_t i = 0; i < count; i++) {
        top = fmax(top, models[i].weight);
    }
    double sum = 0;
    for (int32_t i = 0; i < count; i++) {
        sum += exp(models[i].weight - top);
    }
    for (int32_t i = 0; i < count; i++) {
        models[i].weight = total * exp(models[i].weight - top) / sum;
    }
}

/* The two families are compared with an effect for the data's best window. Otherwise a true
 * cluster would itself be the evidence for a field, and so raise its own bar. */
static frailscan_status add_smooth_models(const fs_statistic_plan *plan, fs_arena *scratch,
                                          fs_null_distribution *self, double *probability)
{
    frailscan_context *ctx = plan->job->ctx;
    fs_statistic observed = fs_statistic_new(ctx, scratch, plan);
    FS_CHECK_ARENA(ctx, scratch);
    fs_working_observe(&observed.model);
    FS_TRY(fs_statistic_run(ctx, &observed, 1));
    double of_car = 0;
    FS_TRY(weigh_car(ctx, &observed, &of_car));
    fs_risk_model *smooth = self->models + self->n_models;
    int32_t count = 0;
    double of_smooth = 0;
    FS_TRY(fs_smooth_models(ctx, plan->job->arena, &observed.model, smooth, &count, &of_smooth));
    if (count > 0 && isfinite(of_car - of_smooth)) {
        *probability = ODDS_ON_SMOOTH / (ODDS_ON_SMOOTH + exp(of_car - of_smooth));
        share_out(*probability, count, smooth);
        self->n_models += count;
    }
    return FRAILSCAN_OK;
}

static void find_shares(const fs_statistic_plan *plan, double *totals, double *shares)
{
    const fs_job *job = plan->job;
    for (int32_t k = 0; k < job->graph->n_units; k++) {
        totals[part_of(&plan->outcome, k)] += job->sizes[k];
    }
    for (int32_t k = 0; k < job->graph->n_units; k++) {
        shares[k] = job->sizes[k] > 0 ? job->sizes[k] / totals[part_of(&plan->outcome, k)] : 0;
    }
}

frailscan_status fs_null_distribution_init(const fs_statistic_plan *plan, frailscan_null kind,
                                           fs_null_distribution *self)
{
    const fs_job *job = plan->job;
    const fs_lattice *null = &plan->outcome.null;
    *self = (fs_null_distribution){
        null->count, FS_NEW(job->arena, fs_risk_model, null->count + FS_MOST_SMOOTH_MODELS),
        FS_NEW(job->arena, double, job->graph->n_units)};
    double *totals = FS_NEW(job->arena, double, job->graph->n_components);
    FS_CHECK_ARENA(job->ctx, job->arena);
    find_shares(plan, totals, self->shares);
    for (int32_t i = 0; i < null->count; i++) {
        self->models[i] = (fs_risk_model){null->nodes[i].log_mass, .hyper = null->nodes[i].hyper};
    }
    fs_arena scratch = {0};
    double of_smooth = 0;
    frailscan_status status = kind == FRAILSCAN_NULL_SMOOTH
                                  ? add_smooth_models(plan, &scratch, self, &of_smooth)
                                  : FRAILSCAN_OK;
    fs_arena_free(&scratch);
    share_out(1 - of_smooth, null->count, self->models);
    return status;
}

/* ---- Drawing from it ---- */

fs_sampler fs_sampler_new(fs_arena *arena, const frailscan_graph *graph,
                          const fs_null_distribution *null)
{
    return (fs_sampler){null, FS_NEW(arena, fs_stream_rows, 1),
                        FS_NEW(arena, fs_totals, ((int64_t)graph->n_units * FS_LANES)),
                        FS_NEW(arena, fs_row, graph->n_components),
                        FS_NEW(arena, double, graph->n_units)};
}

static const fs_risk_model *draw_model(const fs_null_distribution *null, fs_stream *stream)
{
    double left = fs_random_uniform(stream);
    int32_t i = 0;
    for (; i < null->n_models - 1 && left >= null->models[i].weight; i++) {
        left -= null->models[i].weight;
    }
    return &null->models[i];
}

/* A draw's level can be wild, and belongs to the baseline, so it is moved to the fitted one. */
static void keep_levels(fs_sampler *self, fs_working_model *model)
{
    const fs_lattice *null = &model->outcome->null;
    memset(self->shifts, 0, (size_t)model->graph->n_components * sizeof *self->shifts);
    for (int32_t k = 0; k < model->graph->n_units; k++) {
        fs_row gap = fs_row_of(null->nodes[null->best].mode[k]);
        fs_row_add_multiple(&gap, -1, &model->frailty[k]);
        fs_row_add_multiple(&self->shifts[part_of(model->outcome, k)], self->null->shares[k], &gap);
    }
    for (int32_t k = 0; k < model->graph->n_units; k++) {
        fs_row_add_multiple(&model->frailty[k], 1, &self->shifts[part_of(model->outcome, k)]);
    }
}

static void draw_car(const fs_risk_model *const risks[FS_LANES], fs_stream *streams,
                     fs_working_model *model)
{
    fs_row off_diagonal;
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        fs_hyper hyper = risks[lane]->hyper;
        off_diagonal.lane[lane] = -hyper.precision * hyper.rho;
        for (int32_t k = 0; k < model->graph->n_units; k++) {
            fs_lane_diagonal(&model->factor, k)->lane[lane] =
                fs_leroux_diagonal(model->graph, hyper.rho, hyper.precision, k);
            model->work[k].lane[lane] = fs_random_normal(&streams[lane]);
        }
    }
    fs_lane_factorize(&model->factor, &off_diagonal);
    fs_lane_backward(&model->factor, model->work, model->frailty);
}

static void draw_log_risks(fs_sampler *self, fs_stream *streams, fs_working_model *model)
{
    const fs_risk_model *risks[FS_LANES];
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        risks[lane] = draw_model(self->null, &streams[lane]);
    }
    draw_car(risks, streams, model);
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        if (risks[lane]->n_functions > 0) {
            fs_draw_field(risks[lane], model->graph->n_units, &streams[lane], self->field);
            for (int32_t k = 0; k < model->graph->n_units; k++) {
                model->frailty[k].lane[lane] += self->field[k];
            }
        }
    }
    keep_levels(self, model);
}

/* The coefficients' scores within units are as good as normal, and independent of the totals. */
static void draw_within_scores(fs_stream *streams, fs_working_model *model)
{
    const fs_fixed_effects *fixed = &model->outcome->fixed;
    memset(model->within_score, 0, (size_t)fixed->count * sizeof *model->within_score);
    for (int32_t b = 1; b < fixed->count; b++) {
        fs_row normal;
        for (int32_t lane = 0; lane < FS_LANES; lane++) {
            normal.lane[lane] = fs_random_normal(&streams[lane]);
        }
        for (int32_t a = b; a < fixed->count; a++) {
            fs_row_add_multiple(&model->within_score[a], fixed->root[a * fixed->count + b],
                                &normal);
        }
    }
}

/* Copies the lanes that had no event yet. Returns whether any still has none. */
static bool keep_totals(const fs_sampler *self, fs_working_model *model, bool *has_event)
{
    fs_row events = fs_row_of(0);
    for (int64_t i = 0; i < (int64_t)model->graph->n_units * FS_LANES; i++) {
        model->totals[i] = has_event[i % FS_LANES] ? model->totals[i] : self->totals[i];
        events.lane[i % FS_LANES] += model->totals[i].events;
    }
    bool lacks = false;
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        has_event[lane] = events.lane[lane] > 0;
        lacks = lacks || !has_event[lane];
    }
    return lacks;
}

void fs_draw_replicates(const frailscan_context *ctx, fs_sampler *self, fs_stream streams[FS_LANES],
                        fs_working_model *model)
{
    const fs_outcome *outcome = model->outcome;
    draw_log_risks(self, streams, model);
    draw_within_scores(streams, model);
    bool has_event[FS_LANES] = {false};
    bool lacks = true;
    for (int32_t pass = 0; pass < MOST_DRAWS && lacks; pass++) {
        memset(self->totals, 0, (size_t)model->graph->n_units * FS_LANES * sizeof *self->totals);
        fs_stream_rows_start(self->random, ctx, streams, pass);
        outcome->draw(outcome,
                      &(fs_outcome_draw){ctx, model->frailty, streams, self->random, self->totals});
        lacks = keep_totals(self, model, has_event);
    }
}
