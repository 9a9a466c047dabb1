/* The second stage: a scan of the estimated frailties, taken as one draw from a CAR model. */
#ifndef FS_MODELS_FRAILTY_PUBLISHED_STAGE_TWO_H
#define FS_MODELS_FRAILTY_PUBLISHED_STAGE_TWO_H

#include "scan/screen.h"

/* With A the CAR's precision and r the frailties less their mean, a window has u = 1_w' A r and
 * v = 1_w' A 1_w - (1_w' A 1)^2 / 1' A 1, and the ratio -(K / 2) log(1 - u^2 / (v r' A r)). */
typedef struct {
    const fs_job *job;
    const frailscan_graph *graph;
    double rho;
    const double *frailty, *events; /* by unit */
    fs_sparse *factor;              /* of A */
    int32_t *cuts;                  /* by step: the edges that leave the window */
    float *inverse_sd;              /* by step: 1 / sqrt(v), or 0 where there is no window */
} fs_stage_two;

/* `self` comes with its first five fields set. */
frailscan_status fs_stage_two_prepare(fs_stage_two *self);

/* The hooks of a method. */
void *fs_stage_two_workspace(const fs_stage_two *self, fs_arena *arena);
void fs_stage_two_draw(const fs_stage_two *self, void *workspace, int32_t lane, fs_stream *stream);
void fs_stage_two_screen(const fs_stage_two *self, void *workspace, const fs_chain *chain,
                         const double floor[FS_LANES], int32_t reach[FS_LANES]);
void fs_stage_two_confirm(const fs_stage_two *self, const void *workspace, int32_t lane,
                          const fs_chain *chain, int32_t reach, fs_leader *leader);

/* The generalised least-squares means of the frailties on each side of a window. */
void fs_stage_two_means(const fs_stage_two *self, const uint8_t *inside, double *mean_inside,
                        double *mean_outside);

#endif
