#include "models/frailty/calibrated/fit/posterior.h"

#include <math.h>
#include <string.h>

/* These are about the steps of a map of 100 units. A larger map's posterior is narrower, but what
 * it leaves uncertain moves no statistic by much, and a finer grid would need many points to reach
 * the variance that is left beside a strong cluster. */
static const double LEAST_STEP[FS_AXES] = {0.3, 0.6};

fs_hyper fs_posterior_grid_hyper(const fs_posterior_grid *grid, const int32_t *cell)
{
    fs_hyper hyper;
    fs_grid_place(&grid->axes, grid->problem->graph, grid->problem->priors, cell, &hyper);
    return hyper;
}

/* The last cell of the rho axis, going from 0 by `step`. */
static int32_t last_rho(const fs_posterior_grid *grid, int32_t step)
{
    int32_t cell[FS_AXES] = {0, step};
    while (fs_axis_count(grid->problem->priors) == 2 &&
           fs_grid_holds(&grid->axes, cell, FS_RHO_AXIS)) {
        cell[FS_RHO_AXIS] += step;
    }
    return cell[FS_RHO_AXIS] - step;
}

frailscan_status fs_posterior_grid_init(frailscan_context *ctx, fs_arena *arena,
                                        const fs_lattice *null, fs_sparse *factor,
                                        fs_posterior_grid *grid)
{
    *grid = (fs_posterior_grid){&null->fitter->problem, .axes = null->grid};
    for (int32_t axis = 0; axis < FS_AXES; axis++) {
        grid->axes.origin[axis] = fs_grid_position(&null->grid, null->nodes[null->best].cell, axis);
        grid->axes.step[axis] = fmax(null->grid.step[axis], LEAST_STEP[axis]);
        bool is_free = axis < fs_axis_count(grid->problem->priors);
        grid->may_move |= is_free && null->grid.step[axis] > LEAST_STEP[axis] / 2;
    }
    const frailscan_graph *graph = grid->problem->graph;
    grid->first_rho = last_rho(grid, -1);
    int32_t count = last_rho(grid, 1) - grid->first_rho + 1;
    grid->log_structures = FS_NEW(arena, double, count);
    double *work = FS_NEW(arena, double, graph->n_units);
    FS_CHECK_ARENA(ctx, arena);
    for (int32_t i = 0; i < count; i++) {
        fs_hyper hyper = fs_posterior_grid_hyper(grid, (int32_t[FS_AXES]){0, grid->first_rho + i});
        FS_TRY(fs_poll(ctx));
        FS_TRY(fs_leroux_factorize(ctx, graph, hyper.rho, 1, NULL, work, factor));
        grid->log_structures[i] = fs_sparse_log_determinant(factor);
    }
    return FRAILSCAN_OK;
}

/* Gaussian elimination, which passes over a window that the earlier ones determine. */
void fs_point_condition(const fs_grid_point *point, int32_t window, int32_t others, double *u,
                        double *v)
{
    int32_t order[FS_MOST_WINDOWS];
    int32_t n = 0;
    for (int32_t w = 0; others >> w != 0; w++) {
        order[n] = w;
        n += others >> w & 1;
    }
    order[n++] = window;
    double scores[FS_MOST_WINDOWS];
    double shared[FS_MOST_WINDOWS][FS_MOST_WINDOWS];
    double inverses[FS_MOST_WINDOWS];
    for (int32_t a = 0; a < n; a++) {
        scores[a] = point->u[order[a]];
        for (int32_t b = 0; b <= a; b++) {
            shared[a][b] = point->v[order[a]][order[b]];
            for (int32_t c = 0; c < b; c++) {
                shared[a][b] -= shared[a][c] * shared[b][c] * inverses[c];
            }
            scores[a] -= b < a ? shared[a][b] * inverses[b] * scores[b] : 0;
        }
        bool is_free = shared[a][a] > 1e-9 * point->v[order[a]][order[a]];
        inverses[a] = is_free ? 1 / shared[a][a] : 0;
        *u = is_free ? scores[a] : 0;
        *v = is_free ? shared[a][a] : 0;
    }
}

static void read_windows(const fs_working_model *model, int32_t n_windows, int32_t lane,
                         fs_grid_point *point)
{
    for (int32_t w = 0; w < n_windows; w++) {
        point->u[w] = model->windows[w].u.lane[lane];
        point->v[w][w] = model->windows[w].v.lane[lane];
        for (int32_t earlier = 0; earlier < w; earlier++) {
            point->v[w][earlier] = point->v[earlier][w] =
                fs_working_shared_information(model, w, earlier, lane);
        }
        for (int32_t others = 0; others < 1 << w; others++) {
            double u = 0;
            double v = 0;
            fs_point_condition(point, w, others, &u, &v);
            point->log_mass[others | 1 << w] =
                point->log_mass[others] + (v > 0 ? u * u / (2 * v) : 0);
        }
    }
}

/* Completes the lane's next point, which has its cell and its log prior. */
static void record_point(const fs_working_model *model, int32_t lane, fs_posterior *self)
{
    fs_grid_point *point = &self->points[self->count++];
    point->log_mass[0] += model->log_marginal.lane[lane];
    read_windows(model, self->n_windows, lane, point);
    if (point->log_mass[0] > self->top[0]) {
        memcpy(self->best, point->cell, sizeof self->best);
    }
    for (int32_t subset = 0; subset < 1 << self->n_windows; subset++) {
        self->top[subset] = fmax(self->top[subset], point->log_mass[subset]);
    }
}

static bool has_point(const fs_posterior *self, const int32_t *cell)
{
    for (const fs_grid_point *point = self->points; point < self->points + self->count; point++) {
        if (point->cell[0] == cell[0] && point->cell[1] == cell[1]) {
            return true;
        }
    }
    return false;
}

/* The point with a side left to try that lies nearest to some subset's top, or -1 if none is within
 * `depth`. */
static int32_t most_promising(const fs_posterior *self, int32_t n_sides, double depth)
{
    int32_t chosen = -1;
    for (int32_t i = 0; i < self->count; i++) {
        const fs_grid_point *point = &self->points[i];
        for (int32_t subset = 0; point->sides_tried < n_sides && subset < 1 << self->n_windows;
             subset++) {
            if (self->top[subset] - point->log_mass[subset] <= depth) {
                depth = self->top[subset] - point->log_mass[subset];
                chosen = i;
            }
        }
    }
    return chosen;
}

/* The next neighbour of a point that is neither known nor out of bounds. */
static bool next_neighbor(const fs_posterior_grid *grid, const fs_posterior *self,
                          fs_grid_point *point, int32_t *cell)
{
    while (point->sides_tried < 2 * fs_axis_count(grid->problem->priors)) {
        int32_t side = point->sides_tried++;
        memcpy(cell, point->cell, sizeof point->cell);
        cell[side / 2] += side % 2 == 0 ? -1 : 1;
        if (fs_grid_holds(&grid->axes, cell, side / 2) && !has_point(self, cell)) {
            return true;
        }
    }
    return false;
}

static bool choose_cell(const fs_posterior_grid *grid, fs_posterior *self, double depth,
                        int32_t *cell)
{
    if (self->count == 0) {
        memcpy(cell, self->best, sizeof self->best);
        return true;
    }
    if (depth < 0) {
        return false;
    }
    while (self->expanding >= 0 &&
           !next_neighbor(grid, self, &self->points[self->expanding], cell)) {
        self->expanding = most_promising(self, 2 * fs_axis_count(grid->problem->priors), depth);
    }
    return self->expanding >= 0 && self->count < FS_MOST_POINTS;
}

static void add_up(fs_posterior *self)
{
    for (int32_t subset = 0; subset < 1 << self->n_windows; subset++) {
        double sum = 0;
        for (int32_t i = 0; i < self->count; i++) {
            sum += exp(self->points[i].log_mass[subset] - self->top[subset]);
        }
        self->log_total[subset] = self->top[subset] + log(sum);
    }
}

/* Starts the lane's next point and gives its hyperparameters, unless the posterior is complete. */
static bool open_point(const fs_posterior_grid *grid, fs_posterior *self, double depth,
                       fs_hyper *hyper)
{
    int32_t cell[FS_AXES];
    if (!choose_cell(grid, self, depth, cell)) {
        add_up(self);
        return false;
    }
    fs_grid_point *point = &self->points[self->count];
    memcpy(point->cell, cell, sizeof cell);
    point->sides_tried = 0;
    point->variance = fs_typical_variance(&grid->axes, cell);
    point->log_mass[0] =
        fs_grid_place(&grid->axes, grid->problem->graph, grid->problem->priors, cell, hyper) +
        grid->log_structures[cell[FS_RHO_AXIS] - grid->first_rho] / 2;
    return true;
}

static void restart(const fs_working_model *model, int32_t n_windows, int32_t lane,
                    fs_posterior *self)
{
    self->n_windows = n_windows;
    self->count = self->expanding = 0;
    for (int32_t w = 0; w < n_windows; w++) {
        self->contrasts[w] = fs_contrast_of(model, w, lane);
    }
    for (int32_t subset = 0; subset < 1 << n_windows; subset++) {
        self->top[subset] = -INFINITY;
    }
}

frailscan_status fs_posterior_integrate(frailscan_context *ctx, const fs_posterior_grid *grid,
                                        fs_working_model *model, int32_t n_windows,
                                        const fs_row *depths, fs_posterior posteriors[FS_LANES])
{
    fs_hyper hypers[FS_LANES];
    bool is_open[FS_LANES];
    int32_t n_open = 0;
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        restart(model, n_windows, lane, &posteriors[lane]);
        is_open[lane] = open_point(grid, &posteriors[lane], depths->lane[lane], &hypers[lane]);
        n_open += is_open[lane];
    }
    while (n_open > 0) {
        FS_TRY(fs_working_set_hypers(ctx, model, hypers));
        fs_working_score(model, n_windows, true);
        for (int32_t lane = 0; lane < FS_LANES; lane++) {
            if (is_open[lane]) {
                record_point(model, lane, &posteriors[lane]);
                is_open[lane] =
                    open_point(grid, &posteriors[lane], depths->lane[lane], &hypers[lane]);
                n_open -= !is_open[lane];
            }
        }
    }
    return FRAILSCAN_OK;
}
