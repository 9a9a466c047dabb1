/* FS_LANES data sets side by side, each with a working model: its units' log likelihoods as
 * quadratics about its own null fit. At any variance and rho, one factorisation then gives the
 * marginal likelihood, and half a solve the score and information of an effect.
 *
 * No lane's result depends on what the others hold. */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_FIT_WORKING_MODEL_H
#define FS_MODELS_FRAILTY_CALIBRATED_FIT_WORKING_MODEL_H

#include "models/frailty/calibrated/fit/outcome.h"
#include "models/frailty/calibrated/fit/working_model_kernel.h"
#include "numeric/lane_factor.h"
#include "space/windows.h"

/* A window's units, which must stay where they are. There may be none. */
typedef struct {
    const int32_t *units;
    int32_t count;
    const fs_chain *chain; /* that the window comes from */
} fs_members;

/* A fixed effect or a window. The first few are fitted, and the others scored beside those. */
typedef struct {
    /* Of the likelihood alone: */
    fs_row score, weight, skew;
    fs_row *with_fixed; /* the information that it shares with each fixed effect */
    fs_members members[FS_LANES];

    /* With the frailties and the fitted effects free: */
    fs_row u, v;          /* score and information */
    fs_row *loadings;     /* its row of the Cholesky factor of the effects' information */
    fs_row inverse_pivot; /* the end of that row, once it is fitted */
} fs_effect;

typedef struct {
    const fs_outcome *outcome;
    const frailscan_graph *graph;
    fs_lane_factor factor;
    fs_multiply_vectors_fn *multiply;
    double tolerance; /* Newton's method ends at a step that moves no log risk by more */

    /* The data, which the caller fills: */
    fs_totals *totals;    /* a row of lanes for each unit */
    fs_row *within_score; /* by fixed effect */

    /* Where the likelihoods are expanded, and their terms there. All but the first are by unit. */
    fs_row *coefficients, *frailty;
    fs_row *roughness; /* R times the frailties */
    fs_row *score, *weight, *skew;

    int32_t n_fixed, n_effects, n_fitted;
    fs_effect *effects;
    fs_effect *windows; /* the effects past the fixed ones */

    /* At the hyperparameters that were set last: */
    bool is_factorized;
    fs_hyper hypers[FS_LANES];
    fs_row log_marginal; /* with no window; but for a constant and the CAR's normalising one */
    fs_row *solved;      /* half a solve of the gradient, then of each effect */
    fs_row *products;    /* of those vectors */
    fs_row *work, *step; /* by unit */
    fs_row *effect_steps;
} fs_working_model;

/* Has room for `n_windows`. Check the arena afterwards. */
fs_working_model fs_working_new(const frailscan_context *ctx, fs_arena *arena,
                                const fs_outcome *outcome, const fs_lane_plan *plan,
                                int32_t n_windows);

/* Gives every lane the observed data. */
void fs_working_observe(fs_working_model *self);

/* Expands the likelihoods of new data at a rough guess of the fit. Windows must be set again. */
void fs_working_start(fs_working_model *self, fs_hyper hyper);

/* Expands them at the null model's mode for `hypers`, and leaves the model at those. Windows must
 * be set again. */
frailscan_status fs_working_fit(frailscan_context *ctx, fs_working_model *self,
                                const fs_hyper hypers[FS_LANES]);

/* Moves to other hyperparameters, with the fixed effects alone fitted. */
frailscan_status fs_working_set_hypers(frailscan_context *ctx, fs_working_model *self,
                                       const fs_hyper hypers[FS_LANES]);

/* A window must share no unit with those that it is scored beside. */
void fs_working_set_window(fs_working_model *self, int32_t window, int32_t lane,
                           fs_members members);

/* Finds u and v for the next `count` windows past the fitted effects. If they are to be `compared`,
 * fs_working_shared_information may be asked of any two. */
void fs_working_score(fs_working_model *self, int32_t count, bool compared);
double fs_working_shared_information(const fs_working_model *self, int32_t window, int32_t earlier,
                                     int32_t lane);

/* Makes the first window that was scored a fitted effect. */
void fs_working_fit_next(fs_working_model *self);

/* A unit's log relative risk, where the likelihoods are expanded. */
fs_row fs_working_log_risk(const fs_working_model *self, int32_t unit);

/* Finds the step from there to the mode, with the fitted effects free. The second function then
 * gives how far the frailties and the fixed effects move a unit's log risk. */
void fs_working_find_step(fs_working_model *self);
fs_row fs_working_move(const fs_working_model *self, int32_t unit);

#endif
