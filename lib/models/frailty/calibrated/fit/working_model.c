/* With W the weights, Q the frailties' precision, GG' = Q + W, and g the gradient in the frailties,
 * an effect with design x has u = x's - (G^-1 Wx)'(G^-1 g) and v = x'Wx - |G^-1 Wx|^2, less what
 * the fitted effects explain. */
#include "models/frailty/calibrated/fit/working_model.h"

#include <math.h>
#include <string.h>

#include "numeric/rows.h"

/* A share of an effect's own weight below which its information is rounding. */
static const double LEAST_INFORMATION = 1e-12;

/* On the scale of a log risk. Over a move of the first, a quadratic is within a tenth of the
 * likelihood that it replaces; beyond the second it says little. */
static const double SHORT_MOVE = 0.3;
static const double LONGEST_MOVE = 2;

fs_working_model fs_working_new(const frailscan_context *ctx, fs_arena *arena,
                                const fs_outcome *outcome, const fs_lane_plan *plan,
                                int32_t n_windows)
{
    const frailscan_graph *graph = outcome->fitter.problem.graph;
    int64_t n_units = graph->n_units;
    int32_t n_fixed = outcome->fixed.count;
    int64_t n_vectors = 1 + n_fixed + n_windows;
    fs_working_model self = {outcome,
                             graph,
                             fs_lane_factor_new(ctx, arena, plan),
                             FS_PICK_KERNEL(ctx, fs_multiply_vectors),
                             .tolerance = SHORT_MOVE,
                             .totals = FS_NEW(arena, fs_totals, (n_units * FS_LANES)),
                             .within_score = FS_NEW(arena, fs_row, n_fixed),
                             .coefficients = FS_NEW(arena, fs_row, n_fixed),
                             .frailty = FS_NEW(arena, fs_row, n_units),
                             .roughness = FS_NEW(arena, fs_row, n_units),
                             .score = FS_NEW(arena, fs_row, n_units),
                             .weight = FS_NEW(arena, fs_row, n_units),
                             .skew = FS_NEW(arena, fs_row, n_units),
                             .n_fixed = n_fixed,
                             .n_effects = n_fixed + n_windows,
                             .effects = FS_NEW(arena, fs_effect, n_fixed + n_windows),
                             .solved = FS_NEW(arena, fs_row, (n_vectors * n_units)),
                             .products = FS_NEW(arena, fs_row, (n_vectors * n_vectors)),
                             .work = FS_NEW(arena, fs_row, n_units),
                             .step = FS_NEW(arena, fs_row, n_units),
                             .effect_steps = FS_NEW(arena, fs_row, n_fixed + n_windows)};
    for (int32_t e = 0; e < self.n_effects && !arena->failed; e++) {
        self.effects[e].with_fixed = FS_NEW(arena, fs_row, n_fixed);
        self.effects[e].loadings = FS_NEW(arena, fs_row, e);
        self.windows = self.effects + n_fixed;
    }
    return self;
}

static const double *design_of(const fs_working_model *self, int64_t unit)
{
    return self->outcome->fixed.design + unit * self->n_fixed;
}

static fs_row predict(const fs_working_model *self, int32_t unit, const fs_row *frailty,
                      const fs_row *coefficients)
{
    fs_row eta = *frailty;
    for (int32_t a = 0; a < self->n_fixed; a++) {
        fs_row_add_multiple(&eta, design_of(self, unit)[a], &coefficients[a]);
    }
    return eta;
}

fs_row fs_working_log_risk(const fs_working_model *self, int32_t unit)
{
    return predict(self, unit, &self->frailty[unit], self->coefficients);
}

fs_row fs_working_move(const fs_working_model *self, int32_t unit)
{
    return predict(self, unit, &self->step[unit], self->effect_steps);
}

void fs_working_observe(fs_working_model *self)
{
    for (int64_t i = 0; i < (int64_t)self->graph->n_units * FS_LANES; i++) {
        self->totals[i] = self->outcome->observed[i / FS_LANES];
    }
    for (int32_t a = 0; a < self->n_fixed; a++) {
        self->within_score[a] = fs_row_of(self->outcome->fixed.score[a]);
    }
}

/* ---- Expanding the likelihoods ---- */

static void expand_unit(fs_working_model *self, int32_t k)
{
    const frailscan_graph *graph = self->graph;
    fs_row eta = fs_working_log_risk(self, k);
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        fs_expansion_at at =
            self->outcome->expand(self->totals[(int64_t)k * FS_LANES + lane], eta.lane[lane]);
        self->score[k].lane[lane] = at.score;
        self->weight[k].lane[lane] = at.weight;
        self->skew[k].lane[lane] = at.skew;
    }
    fs_row roughness = fs_row_multiple(fs_graph_degree(graph, k), &self->frailty[k]);
    for (int64_t e = graph->start[k]; e < graph->start[k + 1]; e++) {
        fs_row_add_multiple(&roughness, -1, &self->frailty[graph->neighbors[e]]);
    }
    self->roughness[k] = roughness;
}

/* Starts a fixed effect's sums with what the individuals tell within their units. */
static void start_fixed_effect(fs_working_model *self, int32_t a)
{
    const double *information = self->outcome->fixed.information + (int64_t)a * self->n_fixed;
    fs_effect *effect = &self->effects[a];
    effect->score = self->within_score[a];
    effect->skew = fs_row_of(0);
    for (int32_t b = 0; b < self->n_fixed; b++) {
        fs_row_add_multiple(&effect->score, -information[b], &self->coefficients[b]);
        effect->with_fixed[b] = fs_row_of(information[b]);
    }
}

static void expand(fs_working_model *self)
{
    self->is_factorized = false;
    for (int32_t a = 0; a < self->n_fixed; a++) {
        start_fixed_effect(self, a);
    }
    for (int32_t k = 0; k < self->graph->n_units; k++) {
        const double *x = design_of(self, k);
        expand_unit(self, k);
        fs_row_add_multiple(&self->effects->skew, 1, &self->skew[k]);
        for (int32_t a = 0; a < self->n_fixed; a++) {
            fs_row_add_multiple(&self->effects[a].score, x[a], &self->score[k]);
            for (int32_t b = 0; b <= a; b++) {
                fs_row_add_multiple(&self->effects[a].with_fixed[b], x[a] * x[b], &self->weight[k]);
            }
        }
    }
    for (int32_t a = 0; a < self->n_fixed; a++) {
        self->effects[a].weight = self->effects[a].with_fixed[a];
    }
}

/* Newton's step overshoots where the likelihood steepens: upwards for a Poisson count, whose exact
 * move is the first of these, and downwards for trials that are nearly all cases. Nothing else
 * gives a step below -2, where the second bound begins to hold. */
static double without_overshoot(double step)
{
    return step > 0 ? log1p(step) : fmax(step, -1 - log1p(-step));
}

/* One Newton step for each unit, as if its neighbours' frailties were 0. */
void fs_working_start(fs_working_model *self, fs_hyper hyper)
{
    memset(self->coefficients, 0, (size_t)self->n_fixed * sizeof *self->coefficients);
    for (int32_t k = 0; k < self->graph->n_units; k++) {
        double precision = fs_leroux_diagonal(self->graph, hyper.rho, hyper.precision, k);
        for (int32_t lane = 0; lane < FS_LANES; lane++) {
            fs_expansion_at at =
                self->outcome->expand(self->totals[(int64_t)k * FS_LANES + lane], 0);
            self->frailty[k].lane[lane] = without_overshoot(at.score / (at.weight + precision));
        }
    }
    expand(self);
}

void fs_working_set_window(fs_working_model *self, int32_t window, int32_t lane, fs_members members)
{
    fs_effect *effect = &self->windows[window];
    double score = 0;
    double skew = 0;
    for (int32_t a = 0; a < self->n_fixed; a++) {
        effect->with_fixed[a].lane[lane] = 0;
    }
    for (const int32_t *k = members.units; k < members.units + members.count; k++) {
        score += self->score[*k].lane[lane];
        skew += self->skew[*k].lane[lane];
        for (int32_t a = 0; a < self->n_fixed; a++) {
            effect->with_fixed[a].lane[lane] +=
                design_of(self, *k)[a] * self->weight[*k].lane[lane];
        }
    }
    effect->members[lane] = members;
    effect->score.lane[lane] = score;
    effect->weight.lane[lane] = effect->with_fixed[0].lane[lane];
    effect->skew.lane[lane] = skew;
}

/* ---- Eliminating the frailties and the fitted effects ---- */

/* The gradient's vector is that of effect -1. */
static fs_row *vector_of(const fs_working_model *self, int32_t effect)
{
    return self->solved + (int64_t)(effect + 1) * self->graph->n_units;
}

static const fs_row *product_of(const fs_working_model *self, int32_t effect, int32_t earlier)
{
    return &self->products[(int64_t)(effect + 1) * (self->n_effects + 1) + earlier + 1];
}

/* Solves for effects `first` to `end - 1`, and multiplies them with those before `partners`. */
static void solve(fs_working_model *self, int32_t first, int32_t end, int32_t partners)
{
    fs_lane_forward(&self->factor, end - first, vector_of(self, first));
    self->multiply(&(fs_products){self->solved, self->graph->n_units, first + 1, end + 1,
                                  partners + 1, self->products, self->n_effects + 1});
}

static void score_effect(fs_working_model *self, int32_t e)
{
    fs_effect *effect = &self->effects[e];
    effect->u = effect->score;
    effect->v = effect->weight;
    fs_row_add_multiple(&effect->u, -1, product_of(self, e, -1));
    fs_row_add_multiple(&effect->v, -1, product_of(self, e, e));
    for (int32_t b = 0; b < self->n_fitted; b++) {
        const fs_effect *fitted = &self->effects[b];
        fs_row shared = b < self->n_fixed ? effect->with_fixed[b] : fs_row_of(0);
        fs_row_add_multiple(&shared, -1, product_of(self, e, b));
        for (int32_t c = 0; c < b; c++) {
            fs_row_subtract_product(&shared, &effect->loadings[c], &fitted->loadings[c]);
        }
        effect->loadings[b] = fs_row_product(&shared, &fitted->inverse_pivot);
        fs_row explained = fs_row_product(&fitted->u, &fitted->inverse_pivot);
        fs_row_subtract_product(&effect->u, &effect->loadings[b], &explained);
        fs_row_subtract_product(&effect->v, &effect->loadings[b], &effect->loadings[b]);
    }
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        effect->v.lane[lane] =
            fmax(effect->v.lane[lane], LEAST_INFORMATION * effect->weight.lane[lane]);
    }
}

void fs_working_fit_next(fs_working_model *self)
{
    fs_effect *effect = &self->effects[self->n_fitted++];
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        double v = effect->v.lane[lane];
        effect->inverse_pivot.lane[lane] = v > 0 ? 1 / sqrt(v) : 0;
    }
}

/* Fills the Hessian's diagonal, the gradient and the fixed effects' vectors. Returns the frailties'
 * quadratic form. */
static fs_row load_node(fs_working_model *self, const fs_row *own, const fs_row *shared)
{
    fs_row quadratic = fs_row_of(0);
    for (int32_t k = 0; k < self->graph->n_units; k++) {
        fs_row diagonal = self->weight[k];
        fs_row_add_multiple(&diagonal, 1, own);
        fs_row_add_multiple(&diagonal, fs_graph_degree(self->graph, k), shared);
        *fs_lane_diagonal(&self->factor, k) = diagonal;
        int32_t at = self->factor.plan->position[k];
        fs_row pull = fs_row_of(0);
        fs_row_subtract_product(&pull, own, &self->frailty[k]);
        fs_row_subtract_product(&pull, shared, &self->roughness[k]);
        fs_row_subtract_product(&quadratic, &pull, &self->frailty[k]);
        fs_row_add_multiple(&pull, 1, &self->score[k]);
        vector_of(self, -1)[at] = pull;
        for (int32_t a = 0; a < self->n_fixed; a++) {
            vector_of(self, a)[at] = fs_row_multiple(design_of(self, k)[a], &self->weight[k]);
        }
    }
    return quadratic;
}

/* The fixed effects are integrated out under a flat prior. */
static void fit_fixed_effects(fs_working_model *self)
{
    for (self->n_fitted = 0; self->n_fitted < self->n_fixed;) {
        const fs_effect *effect = &self->effects[self->n_fitted];
        score_effect(self, self->n_fitted);
        fs_working_fit_next(self);
        for (int32_t lane = 0; lane < FS_LANES; lane++) {
            double u = effect->u.lane[lane];
            double v = effect->v.lane[lane];
            self->log_marginal.lane[lane] += v > 0 ? (u * u / v - log(v)) / 2 : 0;
        }
    }
}

static void factorize(fs_working_model *self)
{
    fs_row own;
    fs_row shared;
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        own.lane[lane] = self->hypers[lane].precision * (1 - self->hypers[lane].rho);
        shared.lane[lane] = self->hypers[lane].precision * self->hypers[lane].rho;
    }
    fs_row quadratic = load_node(self, &own, &shared);
    fs_row off_diagonal = fs_row_multiple(-1, &shared);
    fs_row log_determinant = fs_lane_factorize(&self->factor, &off_diagonal);
    solve(self, -1, self->n_fixed, self->n_fixed);
    self->log_marginal = fs_row_multiple(0.5, product_of(self, -1, -1));
    fs_row_add_multiple(&self->log_marginal, -0.5, &quadratic);
    fs_row_add_multiple(&self->log_marginal, -0.5, &log_determinant);
    fit_fixed_effects(self);
}

frailscan_status fs_working_set_hypers(frailscan_context *ctx, fs_working_model *self,
                                       const fs_hyper hypers[FS_LANES])
{
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        self->is_factorized = self->is_factorized && hypers[lane].rho == self->hypers[lane].rho &&
                              hypers[lane].precision == self->hypers[lane].precision;
        self->hypers[lane] = hypers[lane];
    }
    if (!self->is_factorized) {
        factorize(self);
    }
    self->is_factorized = true;
    self->n_fitted = self->n_fixed;
    return fs_poll(ctx);
}

void fs_working_score(fs_working_model *self, int32_t count, bool compared)
{
    int32_t first = self->n_fitted;
    memset(vector_of(self, first), 0,
           (size_t)count * (size_t)self->graph->n_units * sizeof(fs_row));
    for (int32_t e = first; e < first + count; e++) {
        for (int32_t lane = 0; lane < FS_LANES; lane++) {
            fs_members members = self->effects[e].members[lane];
            for (const int32_t *k = members.units; k < members.units + members.count; k++) {
                vector_of(self, e)[self->factor.plan->position[*k]].lane[lane] =
                    self->weight[*k].lane[lane];
            }
        }
    }
    solve(self, first, first + count, compared ? first + count : first);
    for (int32_t e = first; e < first + count; e++) {
        score_effect(self, e);
    }
}

double fs_working_shared_information(const fs_working_model *self, int32_t window, int32_t earlier,
                                     int32_t lane)
{
    double shared = -product_of(self, self->n_fixed + window, self->n_fixed + earlier)->lane[lane];
    for (int32_t b = 0; b < self->n_fitted; b++) {
        shared -= self->windows[window].loadings[b].lane[lane] *
                  self->windows[earlier].loadings[b].lane[lane];
    }
    return shared;
}

void fs_working_find_step(fs_working_model *self)
{
    fs_row *steps = self->effect_steps;
    for (int32_t e = self->n_fitted - 1; e >= 0; e--) {
        const fs_effect *effect = &self->effects[e];
        fs_row left = fs_row_product(&effect->u, &effect->inverse_pivot);
        for (int32_t later = e + 1; later < self->n_fitted; later++) {
            fs_row_subtract_product(&left, &self->effects[later].loadings[e], &steps[later]);
        }
        steps[e] = fs_row_product(&left, &effect->inverse_pivot);
    }
    for (int32_t k = 0; k < self->graph->n_units; k++) {
        fs_row left = vector_of(self, -1)[k];
        for (int32_t e = 0; e < self->n_fitted; e++) {
            fs_row_subtract_product(&left, &steps[e], &vector_of(self, e)[k]);
        }
        self->work[k] = left;
    }
    fs_lane_backward(&self->factor, self->work, self->step);
}

/* ---- Newton's method ---- */

/* A lane that has not converged by then keeps what it has: any rule is valid that data and
 * replicates share. */
enum { MOST_STEPS = 30 };

/* The share of its Newton step that each lane takes: none if the step is short, and less than all
 * if it is too long. Returns whether any lane moves. */
static bool choose_shares(const fs_working_model *self, fs_row *shares)
{
    fs_row longest = fs_row_of(0);
    for (int32_t k = 0; k < self->graph->n_units; k++) {
        fs_row move = fs_working_move(self, k);
        for (int32_t lane = 0; lane < FS_LANES; lane++) {
            double length = fabs(move.lane[lane]);
            longest.lane[lane] = length > longest.lane[lane] ? length : longest.lane[lane];
        }
    }
    bool any = false;
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        bool moves = longest.lane[lane] > self->tolerance;
        shares->lane[lane] = moves ? fmin(1, LONGEST_MOVE / longest.lane[lane]) : 0;
        any = any || moves;
    }
    return any;
}

static void take_steps(int32_t count, const fs_row *shares, const fs_row *steps, fs_row *values)
{
    for (int32_t i = 0; i < count; i++) {
        fs_row move = fs_row_product(shares, &steps[i]);
        fs_row_add_multiple(&values[i], 1, &move);
    }
}

frailscan_status fs_working_fit(frailscan_context *ctx, fs_working_model *self,
                                const fs_hyper hypers[FS_LANES])
{
    FS_TRY(fs_working_set_hypers(ctx, self, hypers));
    for (int32_t taken = 0; taken < MOST_STEPS; taken++) {
        fs_row shares;
        fs_working_find_step(self);
        if (!choose_shares(self, &shares)) {
            break;
        }
        take_steps(self->graph->n_units, &shares, self->step, self->frailty);
        take_steps(self->n_fixed, &shares, self->effect_steps, self->coefficients);
        expand(self);
        FS_TRY(fs_working_set_hypers(ctx, self, hypers));
    }
    return FRAILSCAN_OK;
}
