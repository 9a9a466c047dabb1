#include "fit/frailty/lattice.h"

#include <math.h>
#include <string.h>

enum { MAX_MOVES = 40 };

/* A flat top says nothing of the steep sides beyond it, so no step is longer than this many times
 * the spacing. */
static const double WIDEST_SD = 0.55;

fs_lattice fs_lattice_new(fs_fitter *fitter, fs_fineness fineness)
{
    return (fs_lattice){fitter, fineness, .nodes = FS_NEW(fitter->arena, fs_node, FS_MAX_NODES)};
}

static int32_t axis_count(const fs_lattice *self)
{
    return fs_axis_count(self->fitter->problem.priors);
}

static double position(const fs_lattice *self, const int32_t *cell, int32_t axis)
{
    return fs_grid_position(&self->grid, cell, axis);
}

static const fs_node *find(const fs_lattice *self, const int32_t *cell)
{
    for (const fs_node *node = self->nodes; node < self->nodes + self->count; node++) {
        if (node->cell[0] == cell[0] && node->cell[1] == cell[1]) {
            return node;
        }
    }
    return NULL;
}

/* Nodes with the same rho share a determinant. */
static double known_structure(const fs_lattice *self, double rho)
{
    for (const fs_node *node = self->nodes; node < self->nodes + self->count; node++) {
        if (node->hyper.rho == rho && !isnan(node->log_structure)) {
            return node->log_structure;
        }
    }
    return NAN;
}

/* Appends a node, not yet fitted, whose search will begin at `start`. */
static frailscan_status add_node(frailscan_context *ctx, fs_lattice *self, const int32_t *cell,
                                 const double *start)
{
    fs_node *node = &self->nodes[self->count];
    int32_t size = fs_latent_size(&self->fitter->problem);
    if (node->mode == NULL) {
        node->mode = FS_NEW(self->fitter->arena, double, size);
        FS_CHECK_ARENA(ctx, self->fitter->arena);
    }
    memmove(node->mode, start, (size_t)size * sizeof *start);
    memcpy(node->cell, cell, sizeof node->cell);
    const fs_frailty_problem *problem = &self->fitter->problem;
    node->log_prior =
        fs_grid_place(&self->grid, problem->graph, problem->priors, cell, &node->hyper);
    node->log_structure = known_structure(self, node->hyper.rho);
    self->count++;
    return FRAILSCAN_OK;
}

typedef struct {
    fs_lattice *lattice;
    int32_t first;
} wave;

static frailscan_status fit_node(frailscan_context *worker, void *shared, int32_t slot,
                                 int64_t index)
{
    const wave *self = shared;
    fs_node *node = &self->lattice->nodes[self->first + index];
    fs_laplace *solver = &self->lattice->fitter->solvers[slot];
    if (isnan(node->log_structure)) {
        fs_bordered *hessian = &solver->hessian;
        FS_TRY(fs_leroux_factorize(worker, hessian->graph, node->hyper.rho, 1, NULL, hessian->step,
                                   hessian->sparse));
        node->log_structure = fs_sparse_log_determinant(hessian->sparse);
    }
    node->log_prior += node->log_structure / 2;
    FS_TRY(fs_laplace_fit(worker, solver, node->hyper, self->lattice->inside, node->mode,
                          &node->log_mass));
    node->log_mass += node->log_prior;
    return FRAILSCAN_OK;
}

/* Fits the nodes from `first` on. Each has its own start, so threads change nothing. */
static frailscan_status fit_wave(frailscan_context *ctx, fs_lattice *self, int32_t first)
{
    FS_TRY(
        fs_fitter_for_each(ctx, self->fitter, self->count - first, fit_node, &(wave){self, first}));
    self->best = 0;
    for (int32_t i = 1; i < self->count; i++) {
        self->best = self->nodes[i].log_mass > self->nodes[self->best].log_mass ? i : self->best;
    }
    double top = self->nodes[self->best].log_mass;
    double sum = 0;
    for (int32_t i = 0; i < self->count; i++) {
        sum += exp(self->nodes[i].log_mass - top);
    }
    self->log_evidence = top + log(sum);
    return FRAILSCAN_OK;
}

static frailscan_status add_neighbors(frailscan_context *ctx, fs_lattice *self, const fs_node *node)
{
    for (int32_t side = 0; side < 2 * axis_count(self) && self->count < FS_MAX_NODES; side++) {
        int32_t axis = side / 2;
        int32_t cell[FS_AXES] = {node->cell[0], node->cell[1]};
        cell[axis] += side % 2 == 0 ? -1 : 1;
        if (fs_grid_holds(&self->grid, cell, axis) && find(self, cell) == NULL) {
            FS_TRY(add_node(ctx, self, cell, node->mode));
        }
    }
    return FRAILSCAN_OK;
}

/* Starts afresh with the origin and its neighbours. */
static frailscan_status fit_cross(frailscan_context *ctx, fs_lattice *self, const double *start)
{
    self->count = 0;
    FS_TRY(add_node(ctx, self, (int32_t[FS_AXES]){0}, start));
    FS_TRY(fit_wave(ctx, self, 0));
    FS_TRY(add_neighbors(ctx, self, self->nodes));
    return fit_wave(ctx, self, 1);
}

/* Follows the parabola through the cross's three nodes on one axis. Returns whether the grid was
 * already good on it. */
static bool adjust_axis(const fs_lattice *self, int32_t axis, fs_grid *next)
{
    int32_t cell[FS_AXES] = {0};
    cell[axis] = -1;
    const fs_node *below = find(self, cell);
    cell[axis] = 1;
    const fs_node *above = find(self, cell);
    if (below == NULL || above == NULL) {
        return true;
    }
    double step = self->grid.step[axis];
    double slope = (above->log_mass - below->log_mass) / 2;
    double curvature = fmax(2 * self->nodes[0].log_mass - above->log_mass - below->log_mass, 1e-9);
    double wanted = self->fineness.spacing * fmin(step / sqrt(curvature), WIDEST_SD);
    double move = fmax(-1.5, fmin(1.5, step * slope / curvature));
    bool is_flat = fabs(slope) < 0.25;
    next->origin[axis] = fs_axis_clamp(axis, next->origin[axis] + (is_flat ? 0 : move));
    next->step[axis] = wanted;
    return (is_flat || fabs(move) <= step) && step < 1.15 * wanted && step > 0.7 * wanted;
}

frailscan_status fs_lattice_center(frailscan_context *ctx, fs_lattice *self, const uint8_t *inside,
                                   fs_grid from, const double *start)
{
    self->inside = inside;
    for (int32_t moves = 0; moves < MAX_MOVES; moves++) {
        self->grid = from;
        FS_TRY(fit_cross(ctx, self, start));
        bool is_good = true;
        for (int32_t axis = 0; axis < axis_count(self); axis++) {
            is_good = adjust_axis(self, axis, &from) && is_good;
            /* Should the axes pull each other to and fro, ever shorter moves settle them. */
            double damping = moves < 6 ? 0 : 0.5;
            from.origin[axis] += damping * (self->grid.origin[axis] - from.origin[axis]);
        }
        if (is_good) {
            break;
        }
        start = self->nodes[self->best].mode;
    }
    return FRAILSCAN_OK;
}

static frailscan_status grow(frailscan_context *ctx, fs_lattice *self)
{
    for (int32_t grown = 0; grown < self->count;) {
        int32_t fitted = self->count;
        double least = self->nodes[self->best].log_mass - self->fineness.depth;
        for (; grown < fitted; grown++) {
            if (self->nodes[grown].log_mass >= least) {
                FS_TRY(add_neighbors(ctx, self, &self->nodes[grown]));
            }
        }
        FS_TRY(fit_wave(ctx, self, fitted));
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_lattice_integrate(frailscan_context *ctx, fs_lattice *self,
                                      const uint8_t *inside, fs_grid from, const double *start)
{
    FS_TRY(fs_lattice_center(ctx, self, inside, from, start));
    FS_TRY(grow(ctx, self));
    /* A narrow peak on a wide plateau can use up the nodes. The bounds make this loop end. */
    while (self->count == FS_MAX_NODES) {
        const fs_node *best = &self->nodes[self->best];
        for (int32_t axis = 0; axis < FS_AXES; axis++) {
            self->grid.origin[axis] = position(self, best->cell, axis);
            self->grid.step[axis] *= 1.5;
        }
        FS_TRY(fit_cross(ctx, self, best->mode));
        FS_TRY(grow(ctx, self));
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_lattice_retrace(frailscan_context *ctx, fs_lattice *self,
                                    const fs_lattice *other)
{
    self->inside = NULL;
    self->grid = other->grid;
    self->count = 0;
    for (const fs_node *node = other->nodes; node < other->nodes + other->count; node++) {
        FS_TRY(add_node(ctx, self, node->cell, node->mode));
        self->nodes[self->count - 1].log_structure = node->log_structure;
    }
    return fit_wave(ctx, self, 0);
}

double fs_lattice_weight(const fs_lattice *self, int32_t node)
{
    return exp(self->nodes[node].log_mass - self->log_evidence);
}
