/* The Poisson scan (Kulldorff 1997), on a population adjusted for covariates (Ahmed and Genin
 * 2020). Replicates keep the total number of cases. */
#include "models/areal/counts.h"
#include "numeric/discrete.h"
#include "numeric/dot.h"

typedef struct {
    fs_count_model null;
    double *shares; /* by row: its expected cases, out of its own and all later rows' */
} poisson;

typedef struct {
    fs_count_room counts;
    double *observed, *expected; /* each lane's, by unit */
    double *excess;
} lanes;

static frailscan_status prepare(fs_job *job, void **state)
{
    poisson *self = FS_NEW(job->arena, poisson, 1);
    double *shares = FS_NEW(job->arena, double, job->graph->n_units);
    FS_CHECK_ARENA(job->ctx, job->arena);
    FS_TRY(fs_count_model_init(&self->null, job, FS_POISSON));
    const fs_glm *fit = &self->null.fit;
    double later = 0;
    for (int32_t i = fit->n - 1; i >= 0; i--) {
        double expected = fit->population[i] * fit->risk[i];
        later += expected;
        shares[i] = later > 0 ? expected / later : 0;
    }
    self->shares = shares;
    *state = self;
    return FRAILSCAN_OK;
}

static void *new_workspace(const void *state, fs_arena *arena)
{
    const poisson *self = state;
    int32_t n_units = self->null.job->graph->n_units;
    int64_t cells = (int64_t)FS_LANES * n_units;
    lanes work = {.counts = fs_count_room_new(&self->null, arena),
                  .observed = FS_NEW(arena, double, cells),
                  .expected = FS_NEW(arena, double, cells),
                  .excess = FS_NEW(arena, double, n_units)};
    return FS_COPY(arena, lanes, 1, &work);
}

/* A multinomial draw, as one binomial for each unit, so that millions of cases cost no more. */
static void scatter_cases(const poisson *self, fs_stream *stream, double *cases)
{
    double left = self->null.total_cases;
    for (int32_t i = 0; i < self->null.fit.n; i++) {
        cases[i] = fs_draw_binomial(stream, left, self->shares[i]);
        left -= cases[i];
    }
}

static void fill_lane(const fs_count_model *null, lanes *work, int32_t lane, const double *cases,
                      const double *risk)
{
    const double *population = null->fit.population;
    int64_t offset = (int64_t)lane * null->job->graph->n_units;
    double *observed = work->observed + offset;
    double *expected = work->expected + offset;
    double scale =
        null->total_cases / fs_dot(null->fit.n, population, risk); /* 1, but for rounding */
    for (int32_t i = 0; i < null->fit.n; i++) {
        int32_t unit = null->regressors.rows[i];
        observed[unit] = cases[i];
        expected[unit] = scale * population[i] * risk[i];
        work->excess[unit] = observed[unit] - expected[unit];
    }
    fs_count_screen_set_poisson(&work->counts.screen, lane, work->excess, expected);
}

static void draw(const void *state, void *workspace, int32_t lane, fs_stream *stream)
{
    const poisson *self = state;
    lanes *work = workspace;
    if (stream == NULL) {
        fill_lane(&self->null, work, lane, self->null.fit.cases, self->null.fit.risk);
        return;
    }
    scatter_cases(self, stream, work->counts.cases);
    fill_lane(&self->null, work, lane, work->counts.cases,
              fs_count_room_fit(&work->counts, &self->null));
}

static void confirm(const void *state, void *workspace, int32_t lane, const fs_chain *chain,
                    int32_t reach, fs_leader *leader)
{
    const fs_count_model *null = state;
    const lanes *work = workspace;
    int64_t offset = (int64_t)lane * null->job->graph->n_units;
    fs_confirm_counts(null->job, work->observed + offset, work->expected + offset,
                      null->total_cases, chain, reach, leader);
}

frailscan_status frailscan_poisson_new(frailscan_context *ctx, const frailscan_areal *areal,
                                       frailscan_model **model)
{
    static const char *const parameters[] = {"rate", NULL};
    static const fs_method method = {.name = "poisson",
                                     .parameter_names = parameters,
                                     .prepare = prepare,
                                     .workspace = new_workspace,
                                     .draw = draw,
                                     .confirm = confirm,
                                     FS_COUNT_HOOKS};
    return fs_count_model_new(ctx, &method, FS_POISSON, areal, model);
}
