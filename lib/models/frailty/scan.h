/* What the frailty scans share, whatever their data: both stages, and the engine's hooks. */
#ifndef FS_MODELS_FRAILTY_SCAN_H
#define FS_MODELS_FRAILTY_SCAN_H

#include "fit/frailty/moments.h"
#include "models/frailty/calibrated/draw/replicates.h"
#include "models/frailty/published/selection.h"
#include "models/frailty/published/stage_two.h"
#include "models/frailty/settings.h"

/* A method's state starts with this. */
typedef struct fs_frailty_scan {
    /* The kind of data sets these: */
    fs_records records;
    const double *unit_events;
    frailscan_status (*make_outcome)(const fs_job *job, const struct fs_frailty_scan *self,
                                     fs_outcome *outcome);

    frailscan_graph graph; /* a view of the job's, without its edges if rho is 0 */

    /* The published test: */
    fs_fitter fitter;
    fs_lattice null;
    double *coefficient_sds;
    fs_refit best;
    bool keeps_window;
    fs_frailty_moments kept;
    fs_stage_two stage_two;

    /* The calibrated test: */
    fs_statistic_plan plan;
    fs_null_distribution draws;
} fs_frailty_scan;

/* Runs stage one, and prepares stage two. */
frailscan_status fs_frailty_scan_fit(fs_job *job, fs_frailty_scan *self);

/* About how many bytes that and the calibration need, beyond what grows with the records. */
double fs_frailty_memory(const fs_job *job, double n_intervals, double n_covariates, double n_steps,
                         int32_t threads);

/* Reports the frailties, their variance and rho, and the best window. */
void fs_frailty_report(const fs_frailty_scan *self, frailscan_result *result);

void *fs_frailty_workspace(const void *state, fs_arena *arena);
void fs_frailty_draw(const void *state, void *workspace, int32_t lane, fs_stream *stream);
void fs_frailty_screen(const void *state, void *workspace, const fs_chain *chain,
                       const double floor[FS_LANES], int32_t reach[FS_LANES]);
void fs_frailty_confirm(const void *state, void *workspace, int32_t lane, const fs_chain *chain,
                        int32_t reach, fs_leader *leader);

/* The members that the methods share. */
#define FS_FRAILTY_HOOKS                                                                           \
    .counts_events = true, .default_min_events = 0, .workspace = fs_frailty_workspace,             \
    .draw = fs_frailty_draw, .screen = fs_frailty_screen, .confirm = fs_frailty_confirm,           \
    .calibration = &fs_frailty_calibration

#endif
