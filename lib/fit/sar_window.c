/* The SAR fit under every window, without maximising for each.
 *
 * A window takes (a - rho b)^2 off the null model's residual sum of squares, where a and b are its
 * running sums of the outcome's and the lag's residuals, standardised. The determinant is the same
 * for all. So a window whose line |a - rho b| lies below others at every rho cannot be the best,
 * and only those near the upper envelope of the lines need a maximisation. */
#include <math.h>
#include <string.h>

#include "fit/sar.h"
#include "numeric/dot.h"

enum { CELLS = 8 }; /* of the range of rho, from -1 to 1 */

typedef struct {
    double a, b;
} line;

typedef struct {
    const fs_sar_fit *null;
    double *whitened; /* X L'^-1, where X'X = LL': its columns are orthonormal */
    double *sums;     /* of its rows in the window */
    /* For each cell, the ends of one line that has been maximised, with either sign. */
    double left[CELLS], right[CELLS];
    fs_sar_window best;
} search;

static void whiten(const fs_linear *linear, double *whitened)
{
    int32_t count = linear->count;
    for (int64_t i = 0; i < linear->n; i++) {
        double *row = whitened + i * count;
        for (int32_t j = 0; j < count; j++) {
            const double *factor = linear->factor + j * count;
            row[j] = (linear->x[i * count + j] - fs_dot(j, factor, row)) / factor[j];
        }
    }
}

static double at_edge(line self, int32_t edge)
{
    return self.a - (2.0 * edge / CELLS - 1) * self.b;
}

static bool is_dominated(const search *self, line window)
{
    for (int32_t cell = 0; cell < CELLS; cell++) {
        if (fabs(at_edge(window, cell)) > self->left[cell] ||
            fabs(at_edge(window, cell + 1)) > self->right[cell]) {
            return false;
        }
    }
    return true;
}

static void raise_envelope(search *self, line window)
{
    for (int32_t cell = 0; cell < CELLS; cell++) {
        double left = at_edge(window, cell);
        double right = at_edge(window, cell + 1);
        if (fabs(left + right) > self->left[cell] + self->right[cell]) {
            double sign = copysign(1, left + right);
            self->left[cell] = sign * left;
            self->right[cell] = sign * right;
        }
    }
}

static void fit_window(search *self, const fs_chain *chain, int32_t length, line window)
{
    fs_sar_squares squares = self->null->squares;
    squares.outcome -= window.a * window.a;
    squares.cross -= window.a * window.b;
    squares.lag -= window.b * window.b;
    double rho;
    double log_likelihood;
    fs_sar_maximize(self->null->data, squares, &rho, &log_likelihood);
    if (log_likelihood > self->best.log_likelihood) {
        self->best = (fs_sar_window){chain, length, log_likelihood};
    }
    raise_envelope(self, window);
}

static void search_chain(search *self, const fs_chain *chain)
{
    int32_t count = self->null->linear.count;
    memset(self->sums, 0, (size_t)count * sizeof *self->sums);
    line sum = {0, 0};
    for (int32_t length = 1; length <= chain->length; length++) {
        int64_t unit = chain->units[length - 1];
        sum.a += self->null->outcome_residuals[unit];
        sum.b += self->null->lag_residuals[unit];
        for (int32_t j = 0; j < count; j++) {
            self->sums[j] += self->whitened[unit * count + j];
        }
        /* The squared length of the part of the indicator that the columns do not explain. */
        double unexplained = length - fs_dot(count, self->sums, self->sums);
        if (chain->closes[length - 1] && unexplained > 1e-7 * length) {
            double scale = 1 / sqrt(unexplained);
            line window = {scale * sum.a, scale * sum.b};
            if (!is_dominated(self, window)) {
                fit_window(self, chain, length, window);
            }
        }
    }
}

frailscan_status fs_sar_best_window(frailscan_context *ctx, fs_arena *arena, const fs_sar_fit *null,
                                    const fs_windows *windows, fs_sar_window *best)
{
    const fs_linear *linear = &null->linear;
    search self = {.null = null,
                   .whitened = FS_NEW(arena, double, ((int64_t)linear->n * linear->count)),
                   .sums = FS_NEW(arena, double, linear->count),
                   .best = {.log_likelihood = -INFINITY}};
    FS_CHECK_ARENA(ctx, arena);
    whiten(linear, self.whitened);
    for (int64_t c = 0; c < windows->n_chains; c++) {
        FS_TRY(fs_poll(ctx));
        search_chain(&self, &windows->chains[c]);
    }
    *best = self.best;
    return FRAILSCAN_OK;
}
