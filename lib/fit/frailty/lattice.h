/* Integration over the frailties' variance and rho, on a lattice that follows the posterior. */
#ifndef FS_FIT_FRAILTY_LATTICE_H
#define FS_FIT_FRAILTY_LATTICE_H

#include "fit/frailty/fitter.h"
#include "fit/frailty/model.h"

enum { FS_MAX_NODES = 800 };

typedef struct {
    int32_t cell[FS_AXES]; /* steps from the origin */
    fs_hyper hyper;
    double log_structure; /* log |rho R + (1 - rho) I| */
    double log_prior;     /* all that fs_laplace_fit leaves out, with the cell's area */
    double log_mass;      /* the prior and the marginal likelihood together */
    double *mode;         /* the latent vector */
} fs_node;

typedef struct {
    double spacing; /* in posterior standard deviations */
    double depth;   /* the lattice grows from every node within this of the largest log mass */
} fs_fineness;

/* It keeps its memory from one use to the next. */
typedef struct {
    fs_fitter *fitter;
    fs_fineness fineness;
    const uint8_t *inside;
    fs_grid grid;
    int32_t count;
    fs_node *nodes;
    int32_t best;        /* the node of the largest mass */
    double log_evidence; /* the log of the sum of the masses */
} fs_lattice;

/* Check the fitter's arena afterwards. */
fs_lattice fs_lattice_new(fs_fitter *fitter, fs_fineness fineness);

/* Moves the grid from `from` to near the posterior's mode, and sizes its steps there. `start` is a
 * latent vector to start from; `inside` is a window, or NULL for the null model. */
frailscan_status fs_lattice_center(frailscan_context *ctx, fs_lattice *self, const uint8_t *inside,
                                   fs_grid from, const double *start);

/* Centres the grid, then grows the lattice until all its edge is negligible. So it follows the
 * long plateau that the posterior of a small variance has. */
frailscan_status fs_lattice_integrate(frailscan_context *ctx, fs_lattice *self,
                                      const uint8_t *inside, fs_grid from, const double *start);

/* Fits the null model at the nodes of another lattice. */
frailscan_status fs_lattice_retrace(frailscan_context *ctx, fs_lattice *self,
                                    const fs_lattice *other);

/* A node's posterior probability. */
double fs_lattice_weight(const fs_lattice *self, int32_t node);

#endif
