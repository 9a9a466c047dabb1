/* The replicates of the parametric bootstrap: a risk model, log risks from it, and then data. */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_DRAW_REPLICATES_H
#define FS_MODELS_FRAILTY_CALIBRATED_DRAW_REPLICATES_H

#include "models/frailty/calibrated/draw/smooth.h"
#include "models/frailty/calibrated/statistic.h"

/* What all replicates are drawn from. */
typedef struct {
    int32_t n_models;
    fs_risk_model *models; /* their weights are posterior probabilities */
    double *shares;        /* by unit: of the size of the part of the map whose level it shares */
} fs_null_distribution;

/* It goes with the job's arena. */
frailscan_status fs_null_distribution_init(const fs_statistic_plan *plan, frailscan_null kind,
                                           fs_null_distribution *self);

/* One thread's room. */
typedef struct {
    const fs_null_distribution *null;
    fs_stream_rows *random;
    fs_totals *totals; /* as a working model's */
    fs_row *shifts;    /* by component */
    double *field;     /* by unit */
} fs_sampler;

/* Check the arena afterwards. */
fs_sampler fs_sampler_new(fs_arena *arena, const frailscan_graph *graph,
                          const fs_null_distribution *null);

/* Gives each lane of `model` a data set from its own stream, and leaves the log risks that were
 * drawn as its frailties. The streams have successive numbers. */
void fs_draw_replicates(const frailscan_context *ctx, fs_sampler *self, fs_stream streams[FS_LANES],
                        fs_working_model *model);

#endif
