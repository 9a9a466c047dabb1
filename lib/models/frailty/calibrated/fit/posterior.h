/* Each lane's posterior over the variance and rho, under the working model. It is summed over
 * enough cells of a grid to serve for every subset of the lane's windows. */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_FIT_POSTERIOR_H
#define FS_MODELS_FRAILTY_CALIBRATED_FIT_POSTERIOR_H

#include "models/frailty/calibrated/judge/contrast.h"

/* A subset of windows is a number with a bit for each. */
enum { FS_MOST_WINDOWS = 5, FS_MOST_POINTS = 200 };

/* The cells that all posteriors of a scan choose from. */
typedef struct {
    const fs_frailty_problem *problem;
    fs_grid axes;
    bool may_move;          /* the best cell often differs from one data set to the next */
    int32_t first_rho;      /* the lowest cell on that axis */
    double *log_structures; /* from there on: log |rho R + (1 - rho) I| */
} fs_posterior_grid;

/* Centres the grid on the best node of a null fit. `factor` is used as room. */
frailscan_status fs_posterior_grid_init(frailscan_context *ctx, fs_arena *arena,
                                        const fs_lattice *null, fs_sparse *factor,
                                        fs_posterior_grid *grid);

fs_hyper fs_posterior_grid_hyper(const fs_posterior_grid *grid, const int32_t *cell);

/* The working model in one cell. */
typedef struct {
    int32_t cell[FS_AXES];
    double variance;                            /* of a typical unit, given its neighbours */
    int32_t sides_tried;                        /* of its four neighbours */
    double u[FS_MOST_WINDOWS];                  /* the windows' scores */
    double v[FS_MOST_WINDOWS][FS_MOST_WINDOWS]; /* and their information */
    double log_mass[1 << FS_MOST_WINDOWS];      /* by subset, with its effects at their best */
} fs_grid_point;

/* One lane's. */
typedef struct {
    int32_t n_windows;
    fs_contrast contrasts[FS_MOST_WINDOWS];
    int32_t count;
    fs_grid_point points[FS_MOST_POINTS];
    double top[1 << FS_MOST_WINDOWS];       /* by subset: its largest log mass */
    double log_total[1 << FS_MOST_WINDOWS]; /* and that of all its points, once complete */
    int32_t expanding;                      /* the point whose neighbours are being tried */
    int32_t best[FS_AXES];                  /* the cell of the largest with no window */
} fs_posterior;

/* Integrates with the model's first `n_windows`. Each lane starts at its `best` cell, and goes on
 * from any point that some subset puts within its depth of the top. With a negative depth it stays
 * there. */
frailscan_status fs_posterior_integrate(frailscan_context *ctx, const fs_posterior_grid *grid,
                                        fs_working_model *model, int32_t n_windows,
                                        const fs_row *depths, fs_posterior posteriors[FS_LANES]);

/* A window's score and information at a point, with the effects of `others` free. */
void fs_point_condition(const fs_grid_point *point, int32_t window, int32_t others, double *u,
                        double *v);

#endif
