#include "models/areal/counts.h"

#include <math.h>
#include <string.h>

#include "numeric/dense.h"

/* Whole numbers up to this add up exactly in a double. */
static const double MOST_INDIVIDUALS = 1e15;

static frailscan_status check_total(frailscan_context *ctx, const char *what, int32_t n_units,
                                    const double *counts)
{
    double total = 0;
    for (int32_t k = 0; k < n_units; k++) {
        total += counts[k];
        if (total > MOST_INDIVIDUALS) {
            return FS_BAD_DATA(ctx, k, "there are more than %g %s", MOST_INDIVIDUALS, what);
        }
    }
    return FRAILSCAN_OK;
}

/* `sites` tells whose the counts are, or is NULL if they are the units' own. */
static frailscan_status check_whole(frailscan_context *ctx, const char *what, int32_t n,
                                    const double *counts, const fs_sites *sites)
{
    for (int32_t i = 0; i < n; i++) {
        if (counts[i] != floor(counts[i])) {
            return FS_BAD_DATA(ctx, sites != NULL ? -1 : i,
                               "unit %d has %.10g %s, but a count must be a whole number; only the "
                               "poisson model takes fractions",
                               sites != NULL ? sites->unit[i] : i, counts[i], what);
        }
    }
    return FRAILSCAN_OK;
}

static frailscan_status check_individuals(frailscan_context *ctx, const frailscan_areal *areal)
{
    const fs_breakdown *table = areal->breakdown;
    const fs_sites *sites = table != NULL ? &table->sites : NULL;
    int32_t n = table != NULL ? sites->count : areal->n_units;
    FS_TRY(check_whole(ctx, "cases", n, table != NULL ? table->cases : areal->outcome, sites));
    return check_whole(ctx, "cases and controls", n,
                       table != NULL ? table->population : areal->population, sites);
}

static frailscan_status check_counts(frailscan_context *ctx, fs_glm_family family,
                                     const frailscan_areal *areal)
{
    FS_TRY(check_total(ctx, "cases", areal->n_units, areal->outcome));
    if (areal->breakdown != NULL && areal->breakdown->margins.block != NULL &&
        fs_areal_column_count(areal) > 0) {
        return FS_BAD_ARGUMENT(ctx, "covariates cannot be combined with the nonparametric trend, "
                                    "nor with strata of cases and controls; leave them out");
    }
    if (family == FS_POISSON) {
        return FRAILSCAN_OK;
    }
    if (areal->people != NULL) {
        return FS_BAD_ARGUMENT(ctx, "these counts were tabulated against a population, but a model "
                                    "of cases and controls needs the controls");
    }
    for (int32_t k = 0; k < areal->n_units; k++) {
        if (areal->outcome[k] > areal->population[k]) {
            return FS_BAD_DATA(ctx, k,
                               "unit %d has more cases (%g) than individuals (%g); its population "
                               "is its cases plus its controls",
                               k, areal->outcome[k], areal->population[k]);
        }
    }
    FS_TRY(check_individuals(ctx, areal));
    return check_total(ctx, "cases and controls", areal->n_units, areal->population);
}

frailscan_status fs_count_model_new(frailscan_context *ctx, const fs_method *method,
                                    fs_glm_family family, const frailscan_areal *areal,
                                    frailscan_model **model)
{
    FS_TRY(fs_areal_model_new(ctx, method, areal, model));
    return fs_model_finish(check_counts(ctx, family, areal), model);
}

static frailscan_status fit_null(frailscan_context *ctx, fs_arena *arena,
                                 const fs_regressors *regressors, void *fit, double *log_likelihood)
{
    fs_glm *glm = fit;
    *glm = fs_glm_new(arena, glm->family, regressors, glm->population, glm->cases);
    FS_CHECK_ARENA(ctx, arena);
    FS_TRY(fs_glm_fit(ctx, glm, regressors->covariates.names));
    *log_likelihood = fs_glm_log_likelihood(glm);
    return FRAILSCAN_OK;
}

static frailscan_status fit_blocks(fs_count_model *self, const fs_margins *margins)
{
    const fs_job *job = self->job;
    fs_glm *fit = &self->fit;
    self->n_blocks = margins->block != NULL ? margins->n_blocks : 1;
    self->blocks = FS_NEW(job->arena, fs_count_block, self->n_blocks);
    self->block = FS_NEW(job->arena, int32_t, fit->n);
    FS_CHECK_ARENA(job->ctx, job->arena);
    for (int32_t i = 0; i < fit->n; i++) {
        self->block[i] = margins->block != NULL ? margins->block[self->regressors.rows[i]] : 0;
        self->blocks[self->block[i]].cases += fit->cases[i];
        self->blocks[self->block[i]].population += fit->population[i];
    }
    for (int32_t i = 0; i < fit->n && self->n_blocks > 1; i++) {
        fit->risk[i] = self->blocks[self->block[i]].cases / self->blocks[self->block[i]].population;
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_count_model_init(fs_count_model *self, fs_job *job, fs_glm_family family)
{
    fs_columns columns;
    FS_TRY(fs_areal_columns(job, &columns));
    double *cases = FS_NEW(job->arena, double, columns.n);
    double *population = FS_NEW(job->arena, double, columns.n);
    FS_CHECK_ARENA(job->ctx, job->arena);
    *self = (fs_count_model){.job = job,
                             .fit = {.family = family, .population = population, .cases = cases}};
    for (int32_t i = 0; i < columns.n; i++) {
        cases[i] = columns.areal->outcome[columns.rows[i]];
        population[i] = columns.areal->population[columns.rows[i]];
        self->total_cases += cases[i];
        self->total_population += population[i];
    }
    if (self->total_cases == 0) {
        return FS_BAD_DATA(job->ctx, -1, "there are no cases, so no window can stand out");
    }
    if (family == FS_BERNOULLI && self->total_cases == self->total_population) {
        return FS_BAD_DATA(job->ctx, -1, "there are no controls, so no window can stand out");
    }
    job->n_trials = family == FS_BERNOULLI ? self->total_population : 0;
    FS_TRY(fs_regressors_choose(job->ctx, job->arena, &columns, fit_null, &self->fit,
                                &self->regressors));
    return fit_blocks(self, &columns.areal->margins);
}

fs_count_room fs_count_room_new(const fs_count_model *model, fs_arena *arena)
{
    double *cases = FS_NEW(arena, double, model->fit.n);
    fs_count_screen screen =
        fs_count_screen_new(arena, model->job->graph->n_units, !fs_count_model_is_adjusted(model));
    return (fs_count_room){
        screen, cases, FS_NEW(arena, fs_count_block, model->n_blocks),
        fs_glm_new(arena, model->fit.family, &model->regressors, model->fit.population, cases)};
}

const double *fs_count_room_fit(fs_count_room *self, const fs_count_model *model)
{
    if (!fs_count_model_is_adjusted(model)) {
        return model->fit.risk;
    }
    memcpy(self->refit.coefficients, model->fit.coefficients,
           (size_t)model->fit.count * sizeof(double));
    /* A replicate that separates still has a scan statistic, at the limit of its risks. */
    (void)fs_glm_maximize(&self->refit);
    return self->refit.risk;
}

void fs_count_model_screen(const void *state, void *workspace, const fs_chain *chain,
                           const double floor[FS_LANES], int32_t reach[FS_LANES])
{
    const fs_job *job = ((const fs_count_model *)state)->job;
    const fs_count_room *room = workspace;
    fs_screen_counts(job, &room->screen, chain, floor, reach);
}

fs_term_tables fs_count_model_terms(void *workspace)
{
    return fs_count_screen_tables(&((fs_count_room *)workspace)->screen);
}

frailscan_status fs_count_model_describe(frailscan_context *ctx, fs_arena *scratch,
                                         const void *state, const uint8_t *inside,
                                         fs_cluster *cluster)
{
    (void)ctx;
    (void)scratch;
    const fs_count_model *self = state;
    const fs_glm *fit = &self->fit;
    struct {
        double cases, expected, population;
    } in = {0}, out = {0}, neither = {0}, *side;
    for (int32_t i = 0; i < fit->n; i++) {
        uint8_t mark = inside[self->regressors.rows[i]];
        side = mark == FS_NOT_A_PEER ? &neither : mark ? &in : &out;
        side->cases += fit->cases[i];
        side->expected += fit->population[i] * fit->risk[i];
        side->population += fit->population[i];
    }
    cluster->values[FRAILSCAN_CLUSTER_EVENTS] = in.cases;
    cluster->values[FRAILSCAN_CLUSTER_EXPECTED] = in.expected;
    cluster->values[FRAILSCAN_CLUSTER_RELATIVE_RISK] =
        (in.cases / in.expected) / (out.cases / out.expected);
    cluster->inside[0] = in.cases / in.population;
    cluster->outside[0] = out.cases / out.population;
    return FRAILSCAN_OK;
}

frailscan_status fs_count_model_report(fs_job *job, const void *state, frailscan_result *result)
{
    const fs_count_model *self = state;
    const frailscan_areal *areal = job->model->areal;
    const fs_glm *fit = &self->fit;
    double *expected = FS_NEW(job->arena, double, areal->n_units);
    double *covariance = FS_NEW(job->arena, double, (fit->count * fit->count));
    double *sds = FS_NEW(job->arena, double, fit->count);
    FS_CHECK_ARENA(job->ctx, job->arena);
    for (int32_t i = 0; i < fit->n; i++) {
        expected[self->regressors.rows[i]] = fit->population[i] * fit->risk[i];
    }
    fs_dense_invert(fit->count, fit->factor, covariance);
    for (int32_t j = 0; j < fit->count; j++) {
        sds[j] = sqrt(covariance[j * fit->count + j]);
    }
    fs_result_set_array(result, FRAILSCAN_ARRAY_OBSERVED, areal->n_units, areal->outcome);
    fs_result_set_array(result, FRAILSCAN_ARRAY_EXPECTED, areal->n_units, expected);
    fs_areal_report_effects(result, areal, &self->regressors, fit->coefficients, sds);
    return FRAILSCAN_OK;
}
