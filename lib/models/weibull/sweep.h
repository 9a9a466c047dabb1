/* The Weibull and log-Weibull scans' search for the best windows. */
#ifndef FS_MODELS_WEIBULL_SWEEP_H
#define FS_MODELS_WEIBULL_SWEEP_H

#include "fit/parametric.h"
#include "models/survival.h"
#include "models/weibull/screen.h"

/* The state of either scan. */
typedef struct {
    fs_null_fit null;
    fs_parametric fit;
    fs_weibull_sample everyone;
    double *expected; /* by individual */
    fs_weibull_sums sums;
    fs_interpolant total;
    fs_weibull_screen_fn *screen;
} fs_weibull;

static inline fs_weibull_sums fs_weibull_individual(const fs_weibull *self, int64_t i)
{
    static const double hidden[2] = {INFINITY, 0}; /* a branch on the status would mispredict */
    double y = self->everyone.y[i];
    double e = self->expected[i];
    uint8_t event = self->null.cohort.event[i];
    return (fs_weibull_sums){{e, e * y, e * y * y, e * y * y * y},
                             event,
                             event * y,
                             y + hidden[event],
                             y - hidden[event]};
}

/* The bytes of one workspace. */
double fs_weibull_workspace_size(const fs_job *job);

/* The hooks of an fs_method. */
void *fs_weibull_workspace(const void *state, fs_arena *arena);
void fs_weibull_draw(const void *state, void *space, int32_t lane, fs_stream *stream);
void fs_weibull_screen_chain(const void *state, void *space, const fs_chain *chain,
                             const double floor[FS_LANES], int32_t reach[FS_LANES]);
void fs_weibull_confirm(const void *state, void *space, int32_t lane, const fs_chain *chain,
                        int32_t reach, fs_leader *leader);

#endif
