#include "models/frailty/calibrated/draw/smooth.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "numeric/dense.h"
#include "numeric/dot.h"
#include "space/distance.h"

enum { MOST_SCALES = 4, MOST_STEPS = 24, SAMPLED_UNITS = 64, BLOCK_ROWS = 64 };

/* The longest scale, in median distances between units: a fifth of a square map's side. A longer
 * field is a slope, which the CAR already allows for. */
static const double LONGEST_SCALE = 0.4;

/* The field's variance over the noise's: from a third of the whole to 93%. */
static const double RATIOS[] = {0.5, 1.5, 4.5, 13.5};
enum { N_RATIOS = sizeof RATIOS / sizeof *RATIOS };

/* A basis is complete once it leaves no unit more than this share of the field's variance. */
static const double LEFT_OVER = 0.1;

/* The noise's grid has steps of this much at least in its log, and ends e^-DEPTH below the top. */
static const double LEAST_STEP = 0.2;
static const double DEPTH = 5;

typedef struct {
    const fs_working_model *model;
    /* Unit k's log risk x has the log likelihood slope[k] * x - weight * x^2 / 2 + a constant. */
    double *slope;
    double constant; /* their sum, with the covariates' own */
    uint8_t *inside;

    int32_t n_functions;
    double *functions;

    /* The coefficients are the functions', the fixed effects and the window's effect. */
    int32_t n_coefficients;
    double *score, *information;
    double *rows, *factor, *solved; /* room */

    double top;          /* of the log weights so far */
    double log_evidence; /* so far, with the window's effect */
    fs_risk_model *models;
    int32_t count;
} integration;

/* ---- The fields ---- */

static int by_value(const void *first, const void *second)
{
    double a = *(const double *)first;
    double b = *(const double *)second;
    return (a > b) - (a < b);
}

/* Among a sample of the units. Unlike the map's width, it ignores a few far islands. */
static double median_distance(const frailscan_graph *graph, double *keys)
{
    int64_t n = graph->n_units < SAMPLED_UNITS ? graph->n_units : SAMPLED_UNITS;
    size_t count = 0;
    for (int64_t a = 0; a < n; a++) {
        fs_viewpoint from = {(int32_t)(a * graph->n_units / n), 1, 0};
        for (int64_t b = 0; b < a; b++) {
            fs_distance_keys(graph, from, (int32_t)(b * graph->n_units / n), 1, &keys[count++]);
        }
    }
    qsort(keys, count, sizeof *keys, by_value);
    return sqrt(keys[count / 2]);
}

/* Each scale is half the last, down to about the distance between neighbours. */
static int32_t count_scales(int32_t n_units)
{
    return (int32_t)fmax(1, fmin(floor(log2(n_units) / 2) - 1, MOST_SCALES));
}

/* Near ties go to the first, so that rounding does not decide on a regular map. */
static int32_t least_explained(int32_t n_units, const double *left)
{
    int32_t found = 0;
    for (int32_t k = 1; k < n_units; k++) {
        found = left[k] > left[found] + 1e-6 ? k : found;
    }
    return found;
}

/* The first columns of the pivoted Cholesky factor of the Matern correlations of smoothness 3/2.
 * They cost units times functions squared, and go where the map has units. */
static void find_functions(integration *self, double scale, double *left)
{
    const frailscan_graph *graph = self->model->graph;
    int64_t n_units = graph->n_units;
    for (int32_t k = 0; k < n_units; k++) {
        left[k] = 1;
    }
    self->n_functions = 0;
    for (int32_t pivot = 0; left[pivot] > LEFT_OVER && self->n_functions < FS_MOST_FUNCTIONS;
         pivot = least_explained(graph->n_units, left)) {
        double *function = self->functions + self->n_functions * n_units;
        fs_distance_keys(graph, (fs_viewpoint){pivot, 1, 0}, 0, graph->n_units, function);
        for (int32_t k = 0; k < n_units; k++) {
            double apart = sqrt(function[k]) / scale;
            function[k] = (1 + apart) * exp(-apart);
        }
        for (int64_t j = 0; j < self->n_functions; j++) {
            self->solved[j] = self->functions[j * n_units + pivot];
        }
        fs_dense_apply_transposed(graph->n_units, self->n_functions++, self->functions, -1,
                                  self->solved, function);
        double root = sqrt(left[pivot]);
        for (int32_t k = 0; k < n_units; k++) {
            function[k] /= root;
            left[k] -= function[k] * function[k];
        }
    }
    self->n_coefficients = self->n_functions + self->model->n_fixed + 1;
}

void fs_draw_field(const fs_risk_model *model, int32_t n_units, fs_stream *stream, double *field)
{
    double normals[FS_MOST_FUNCTIONS];
    for (int32_t j = 0; j < model->n_functions; j++) {
        normals[j] = fs_random_normal(stream);
    }
    memset(field, 0, (size_t)n_units * sizeof *field);
    fs_dense_apply_transposed(n_units, model->n_functions, model->functions, model->field_sd,
                              normals, field);
}

/* ---- Their marginal likelihoods ---- */

/* The working model's log likelihood is 0 where it is expanded. */
static void read_likelihood(integration *self)
{
    const fs_working_model *model = self->model;
    for (int32_t k = 0; k < model->graph->n_units; k++) {
        double x = fs_working_log_risk(model, k).lane[0];
        double weight = model->weight[k].lane[0];
        self->slope[k] = model->score[k].lane[0] + weight * x;
        self->constant -= (self->slope[k] - weight * x / 2) * x;
    }
    const fs_fixed_effects *fixed = &model->outcome->fixed;
    for (int32_t a = 0; a < fixed->count; a++) {
        double slope = fixed->score[a];
        for (int32_t b = 0; b < fixed->count; b++) {
            slope -= fixed->information[a * fixed->count + b] * model->coefficients[b].lane[0] / 2;
        }
        self->constant -= slope * model->coefficients[a].lane[0];
    }
    fs_members window = model->windows->members[0];
    for (int32_t i = 0; i < window.count; i++) {
        self->inside[window.units[i]] = 1;
    }
}

/* What each coefficient adds to a unit's log risk. */
static void fill_row(const integration *self, int64_t unit, double *row)
{
    const fs_fixed_effects *fixed = &self->model->outcome->fixed;
    for (int64_t j = 0; j < self->n_functions; j++) {
        row[j] = self->functions[j * self->model->graph->n_units + unit];
    }
    memcpy(row + self->n_functions, fixed->design + unit * fixed->count,
           (size_t)fixed->count * sizeof *row);
    row[self->n_coefficients - 1] = self->inside[unit];
}

/* Starts the score and the information with what is known of the coefficients beside the totals. */
static void start_sums(integration *self)
{
    const fs_fixed_effects *fixed = &self->model->outcome->fixed;
    int64_t n = self->n_coefficients;
    memset(self->score, 0, (size_t)n * sizeof *self->score);
    memset(self->information, 0, (size_t)(n * n) * sizeof *self->information);
    for (int64_t a = 0, first = self->n_functions; a < fixed->count; a++) {
        self->score[first + a] = fixed->score[a];
        memcpy(self->information + (first + a) * n + first, fixed->information + a * fixed->count,
               (size_t)fixed->count * sizeof *self->information);
    }
    self->information[n * n - 1] = 1;
}

/* Leaves the coefficients' score and information, and returns the log likelihood where they are 0.
 */
static double integrate_noise(integration *self, double variance)
{
    int32_t n_units = self->model->graph->n_units;
    int64_t n = self->n_coefficients;
    start_sums(self);
    double value = self->constant;
    for (int32_t k = 0; k < n_units; k++) {
        double weight = self->model->weight[k].lane[0];
        double kept = 1 / (1 + variance * weight);
        double root = sqrt(kept * weight);
        double *row = self->rows + k % BLOCK_ROWS * n;
        fill_row(self, k, row);
        for (int64_t j = 0; j < n; j++) {
            self->score[j] += kept * self->slope[k] * row[j];
            row[j] *= root;
        }
        value += (variance * kept * self->slope[k] * self->slope[k] + log(kept)) / 2;
        if ((k + 1) % BLOCK_ROWS == 0 || k + 1 == n_units) {
            fs_dense_add_gram((int32_t)n, k % BLOCK_ROWS + 1, self->rows, 1, self->information);
        }
    }
    return value;
}

/* What that log likelihood gains, where the field has this variance. `of_window` is what the
 * window's effect would add to that. */
static double integrate_coefficients(const integration *self, double variance, double *of_window)
{
    int32_t n = self->n_coefficients;
    memcpy(self->factor, self->information, (size_t)n * (size_t)n * sizeof *self->factor);
    for (int64_t j = 0; j < self->n_functions; j++) {
        self->factor[j * n + j] += 1 / variance;
    }
    if (fs_dense_factorize(n, self->factor) >= 0) {
        return -INFINITY;
    }
    memcpy(self->solved, self->score, (size_t)n * sizeof *self->solved);
    fs_dense_solve(n, self->factor, self->solved);
    double root = self->factor[n * n - 1];
    *of_window = pow(self->solved[n - 1] * root, 2) / 2 - log(root);
    double twice = fs_dot(n, self->score, self->solved) -
                   fs_dense_log_determinant(n, self->factor) - self->n_functions * log(variance);
    return twice / 2 - *of_window;
}

static double log_of_sum(double a, double b)
{
    return fmin(a, b) > -INFINITY ? fmax(a, b) + log1p(exp(-fabs(a - b))) : fmax(a, b);
}

/* Lists a model for each ratio, with the noise so many steps from the CAR's own variance. Returns
 * their largest log weight, and sets whether any `matters`, with the window's effect or without. */
static double add_models(integration *self, int32_t steps, bool *matters)
{
    const fs_outcome *outcome = self->model->outcome;
    const fs_lattice *null = &outcome->null;
    double step = fmax(null->grid.step[FS_VARIANCE_AXIS], LEAST_STEP);
    double noise =
        fs_typical_variance(&null->grid, null->nodes[null->best].cell) * exp(steps * step);
    double shared = integrate_noise(self, noise) +
                    log(step / N_RATIOS / count_scales(self->model->graph->n_units));
    fs_gamma_prior prior = outcome->priors.precision;
    double best = -INFINITY;
    for (int32_t r = 0; r < N_RATIOS; r++) {
        double field = RATIOS[r] * noise;
        double of_window = 0;
        double weight = shared + integrate_coefficients(self, field, &of_window) -
                        prior.shape * log(noise + field) - prior.rate / (noise + field);
        best = fmax(best, weight);
        self->top = fmax(self->top, weight);
        self->log_evidence = log_of_sum(self->log_evidence, weight + of_window);
        *matters |= weight > self->top - DEPTH || weight + of_window > self->log_evidence - DEPTH;
        self->models[self->count] =
            (fs_risk_model){weight, {0, 1 / noise}, sqrt(field), .n_functions = self->n_functions};
        self->count += weight > self->top - DEPTH;
    }
    return best;
}

/* Goes each way along the noise's grid, until the weights are negligible and falling. */
static frailscan_status add_scale(frailscan_context *ctx, fs_arena *arena, integration *self)
{
    int32_t first = self->count;
    bool goes_on = false;
    double at_start = add_models(self, 0, &goes_on);
    for (int32_t side = -1; side <= 1; side += 2) {
        double last = at_start;
        goes_on = true;
        for (int32_t steps = 1; steps <= MOST_STEPS && goes_on; steps++) {
            FS_TRY(fs_poll(ctx));
            bool matters = false;
            double weight = add_models(self, side * steps, &matters);
            goes_on = matters || weight > last;
            last = weight;
        }
    }
    int64_t size =
        self->count > first ? (int64_t)self->n_functions * self->model->graph->n_units : 0;
    const double *functions = FS_COPY(arena, double, size, self->functions);
    FS_CHECK_ARENA(ctx, arena);
    for (int32_t i = first; i < self->count; i++) {
        self->models[i].functions = functions;
    }
    return FRAILSCAN_OK;
}

static frailscan_status add_scales(frailscan_context *ctx, fs_arena *arena, fs_arena *scratch,
                                   integration *self)
{
    const frailscan_graph *graph = self->model->graph;
    int64_t n_units = graph->n_units;
    int64_t most = FS_MOST_FUNCTIONS + self->model->n_fixed + 1;
    self->slope = FS_NEW(scratch, double, n_units);
    self->inside = FS_NEW(scratch, uint8_t, n_units);
    self->functions = FS_TO_FILL(scratch, double, (FS_MOST_FUNCTIONS * n_units));
    self->score = FS_NEW(scratch, double, most);
    self->solved = FS_NEW(scratch, double, most);
    self->information = FS_TO_FILL(scratch, double, (most * most));
    self->factor = FS_TO_FILL(scratch, double, (most * most));
    self->rows = FS_TO_FILL(scratch, double, (BLOCK_ROWS * most));
    double *work = FS_NEW(scratch, double, n_units + (int64_t)SAMPLED_UNITS * SAMPLED_UNITS);
    FS_CHECK_ARENA(ctx, scratch);
    read_likelihood(self);
    double longest = LONGEST_SCALE * median_distance(graph, work);
    for (int32_t s = 0; s < count_scales(graph->n_units) && longest > 0; s++) {
        find_functions(self, ldexp(longest, -s), work);
        FS_TRY(add_scale(ctx, arena, self));
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_smooth_models(frailscan_context *ctx, fs_arena *arena,
                                  const fs_working_model *model, fs_risk_model *models,
                                  int32_t *count, double *log_evidence)
{
    _Static_assert(MOST_SCALES * (2 * MOST_STEPS + 1) * N_RATIOS <= FS_MOST_SMOOTH_MODELS, "room");
    integration self = {model, .top = -INFINITY, .log_evidence = -INFINITY, .models = models};
    fs_arena scratch = {0};
    frailscan_status status = add_scales(ctx, arena, &scratch, &self);
    fs_arena_free(&scratch);
    *count = self.count;
    *log_evidence = self.log_evidence;
    return status;
}
