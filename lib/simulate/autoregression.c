/* The SAR designs of Ahmed, Cucala and Genin (2021). */
#include <float.h>
#include <math.h>

#include "base/check.h"
#include "simulate/draw.h"
#include "space/weights.h"

/* A draw then takes 36,000 rounds. */
static const double MAX_AUTOREGRESSION = 0.999;

frailscan_status frailscan_design_set_autoregression(frailscan_context *ctx,
                                                     frailscan_design *design,
                                                     const frailscan_weights *weights, double rho)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, design);
    FS_NEED(ctx, weights);
    FS_TRY(fs_design_require(ctx, design, design->kind == FRAILSCAN_DESIGN_GAUSSIAN,
                             "autoregression", "a Gaussian"));
    FS_TRY(fs_design_check_units(ctx, design, "weights", weights->n_units));
    FS_TRY(fs_check_range(ctx, "the autoregression's rho", rho, -MAX_AUTOREGRESSION,
                          MAX_AUTOREGRESSION));
    fs_arena arena = {0};
    const frailscan_weights *copy = NULL;
    FS_TRY(fs_design_keep(design, &arena, fs_weights_copy(ctx, &arena, weights, &copy)));
    design->weights = copy;
    design->autoregression = rho;
    return FRAILSCAN_OK;
}

/* The rows of W sum to at most 1, so each round of y = shock + rho W y shrinks the error by |rho|.
 */
frailscan_status fs_draw_autoregression(fs_draw *draw, double *outcome)
{
    const frailscan_design *design = draw->design;
    int32_t n_units = design->graph->n_units;
    double *shock = FS_COPY(&draw->arena, double, n_units, outcome);
    double *lag = FS_NEW(&draw->arena, double, n_units);
    FS_CHECK_ARENA(draw->ctx, &draw->arena);
    int64_t rounds = (int64_t)ceil(log(DBL_EPSILON) / log(fabs(design->autoregression)));
    for (int64_t round = 0; round < rounds; round++) {
        fs_weights_lag(design->weights, outcome, lag);
        for (int32_t k = 0; k < n_units; k++) {
            outcome[k] = shock[k] + design->autoregression * lag[k];
        }
        FS_TRY(fs_poll(draw->ctx));
    }
    return FRAILSCAN_OK;
}
