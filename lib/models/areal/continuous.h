/* The permutation scan of a continuous outcome, which is the whole Gaussian family's.
 *
 * With m of the n units in a window, whose centred values sum to u, the distribution-free index is
 * |u| / sqrt(m (n - m) / n). If it explains a share r^2 of the sum of squares, the Gaussian log
 * likelihood ratio is -(n / 2) log(1 - r^2). So both rank windows by r. */
#ifndef FS_MODELS_AREAL_CONTINUOUS_H
#define FS_MODELS_AREAL_CONTINUOUS_H

#include "fit/linear.h"
#include "models/areal/shared.h"

/* A method's state starts with this, so that the hooks below serve it. */
typedef struct {
    const fs_job *job;
    int32_t n;
    const int32_t *rows;
    double *values; /* by row: centred, and divided by `length` */
    double length;
    const fs_linear *covariates; /* or NULL */
    double *inverse_sd;          /* of u, for m = 1, 2 and so on */
    float *rough_inverse_sd;
} fs_continuous;

/* Subtracts the mean and divides by the length that is left. Refuses constant values. */
frailscan_status fs_continuous_normalize(frailscan_context *ctx, int32_t n, double *values,
                                         double *mean, double *length);

/* Scans `values`, by row, which it takes over. If they are residuals from `covariates`, so are the
 * replicates (Freedman and Lane 1983). */
frailscan_status fs_continuous_init(fs_continuous *self, fs_job *job, const fs_columns *units,
                                    double *values, const fs_linear *covariates);

void *fs_continuous_workspace(const void *state, fs_arena *arena);
void fs_continuous_draw(const void *state, void *workspace, int32_t lane, fs_stream *stream);
void fs_continuous_screen(const void *state, void *workspace, const fs_chain *chain,
                          const double floor[FS_LANES], int32_t reach[FS_LANES]);
void fs_continuous_confirm(const void *state, void *workspace, int32_t lane, const fs_chain *chain,
                           int32_t reach, fs_leader *leader);
frailscan_status fs_continuous_describe(frailscan_context *ctx, fs_arena *scratch,
                                        const void *state, const uint8_t *inside,
                                        fs_cluster *cluster);

extern const char *const fs_continuous_parameters[];

/* The members that the family's methods share. On the root scale the statistic is the index. */
#define FS_CONTINUOUS_HOOKS                                                                        \
    .parameter_names = fs_continuous_parameters, .workspace = fs_continuous_workspace,             \
    .draw = fs_continuous_draw, .screen = fs_continuous_screen, .confirm = fs_continuous_confirm,  \
    .describe = fs_continuous_describe

#endif
