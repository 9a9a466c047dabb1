/* The SAR fit under every window, without maximising for each.
 *
 * A window takes (a - rho b)^2 off the null model's residual sum of squares, where a and b are its
 * running sums of the outcome's and the lag's residuals, standardised. The determinant is the same
 * for all. So a window whose line |a - rho b| lies below others at every rho cannot be the best,
 * and only those near the upper envelope of the lines need a maximisation. */
#include <math.h>

#include "fit/sar.h"

enum { CELLS = 8 }; /* of the range of rho, from -1 to 1 */

typedef struct {
    double a, b;
} line;

typedef struct {
    const fs_sar_fit *null;
    fs_unexplained unexplained;
    /* For each cell, the ends of one line that has been maximised, with either sign. */
    double left[CELLS], right[CELLS];
    fs_sar_window best;
} search;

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
    fs_unexplained_find(&self->unexplained, chain->length, chain->units);
    line sum = {0, 0};
    for (int32_t i = 0; i < chain->length; i++) {
        sum.a += self->null->outcome_residuals[chain->units[i]];
        sum.b += self->null->lag_residuals[chain->units[i]];
        if (chain->closes[i] && self->unexplained.squares[i] > 0) {
            double scale = 1 / sqrt(self->unexplained.squares[i]);
            line window = {scale * sum.a, scale * sum.b};
            if (!is_dominated(self, window)) {
                fit_window(self, chain, i + 1, window);
            }
        }
    }
}

frailscan_status fs_sar_best_window(frailscan_context *ctx, fs_arena *arena, const fs_sar_fit *null,
                                    const fs_windows *windows, fs_sar_window *best)
{
    search self = {.null = null,
                   .unexplained = fs_unexplained_new(arena, &null->linear),
                   .best = {.log_likelihood = -INFINITY}};
    FS_CHECK_ARENA(ctx, arena);
    for (int64_t c = 0; c < windows->n_chains; c++) {
        FS_TRY(fs_poll(ctx));
        search_chain(&self, &windows->chains[c]);
    }
    *best = self.best;
    return FRAILSCAN_OK;
}
