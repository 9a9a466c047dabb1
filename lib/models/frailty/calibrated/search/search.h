/* The search for each lane's finalists: its best window, then the best beside it, and so on.
 *
 * All lanes share one sweep, which takes every window's variance from the observed fit. A lane's
 * own differs from that mostly by the size of the window, so the sweep keeps a leader for each
 * class of size, and the best of those are judged exactly. */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_SEARCH_SEARCH_H
#define FS_MODELS_FRAILTY_CALIBRATED_SEARCH_SEARCH_H

#include "models/frailty/calibrated/fit/working_model.h"
#include "models/frailty/calibrated/search/search_kernel.h"
#include "scan/method.h"

enum { FS_FINALISTS = 4, FS_RIVALS = 8, FS_SEARCH_WINDOWS = FS_FINALISTS - 1 + FS_RIVALS };

/* By step: the root of the chain's penalty over the rough V, or 0 where there is no window. They go
 * with the job's arena. `factor` is used as room. */
frailscan_status fs_search_scales(const fs_job *job, const fs_outcome *outcome, fs_hyper hyper,
                                  fs_sparse *factor, const float **scales);

typedef struct {
    const fs_job *job;
    const float *scales;
    float *scores; /* a row of lanes for each unit */
    /* Of a typical unit, at the model's hyperparameters. The caller sets them. */
    double variances[FS_LANES];
    fs_class_leaders leaders[2 * FS_SIZE_CLASSES];
    fs_members finalists[FS_FINALISTS][FS_LANES];
    int32_t n_rounds;          /* no lane has more finalists than this */
    bool has_strong[FS_LANES]; /* it has met a window of the least ratio */
    bool has_ended[FS_LANES];
} fs_search;

/* Check the arena afterwards. */
fs_search fs_search_new(fs_arena *arena, const fs_job *job, const float *scales);

/* Searches at the model's hyperparameters, and leaves the finalists as its first windows. The first
 * has a direction that the options allow; the others may have either, since a cluster that is not
 * sought can still hide one that is. A lane's search ends once none of a round's rivals has a log
 * likelihood ratio of `least_ratio`. */
frailscan_status fs_search_run(frailscan_context *ctx, fs_search *self, fs_working_model *model,
                               int32_t n_finalists, double least_ratio);

#endif
