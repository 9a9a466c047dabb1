/* The calibrated test's statistic: the largest log odds of a few finalists. Each is tested in a
 * model that gives the other strong finalists their own effects. docs/methods.md defines it. */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_STATISTIC_H
#define FS_MODELS_FRAILTY_CALIBRATED_STATISTIC_H

#include "models/frailty/calibrated/judge/profile.h"
#include "models/frailty/calibrated/search/search.h"

/* What the data and the replicates of one scan share. It must stay where it is. */
typedef struct {
    const fs_job *job;
    fs_outcome outcome;
    fs_lane_plan factors;
    fs_posterior_grid grid;
    const float *scales; /* for the search */
    double depth;        /* of the integration over the grid */
    double threshold;    /* the log likelihood ratio with which a finalist keeps its effect */
    double least_ratio;  /* below which it neither hides another nor moves the variance and rho */
} fs_statistic_plan;

/* `self` comes with its job and its outcome. */
frailscan_status fs_statistic_plan_init(fs_statistic_plan *self);

/* One thread's room for FS_LANES data sets. */
typedef struct {
    const fs_statistic_plan *plan;
    fs_working_model model;
    fs_search search;
    fs_posterior *posteriors; /* by lane */
} fs_statistic;

/* Check the arena afterwards. */
fs_statistic fs_statistic_new(const frailscan_context *ctx, fs_arena *arena,
                              const fs_statistic_plan *plan);

/* Fits the data in the working model, finds up to `n_finalists` as its first windows, and
 * integrates over the variance and rho. */
frailscan_status fs_statistic_run(frailscan_context *ctx, fs_statistic *self, int32_t n_finalists);

/* Integrates again with the model's first `n_windows`, after they were set anew. */
frailscan_status fs_statistic_integrate(frailscan_context *ctx, fs_statistic *self,
                                        int32_t n_windows);

typedef struct {
    fs_profile profile;
    double log_odds; /* the log Bayes factor, after any penalty, and the log prior */
    bool is_allowed; /* it has the wanted direction, and the events that the options ask for */
} fs_verdict;

/* Judges one of the windows that were integrated with. */
void fs_statistic_judge(const fs_statistic *self, int32_t window, int32_t lane,
                        frailscan_direction wanted, fs_verdict *verdict);

/* The largest log odds of a lane's finalists: minus infinity if none is allowed. */
double fs_statistic_maximum(const fs_statistic *self, int32_t lane);

/* log(1 + odds), which is what is reported. A window that is not allowed has 0. */
double fs_statistic_of(double log_odds);

#endif
