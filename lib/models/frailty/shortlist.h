/* The first screen: the windows with the best rough Bayes factors at one node. */
#ifndef FS_MODELS_FRAILTY_SHORTLIST_H
#define FS_MODELS_FRAILTY_SHORTLIST_H

#include "models/frailty/ranking.h"

/* The exact V of every window would need a dense K x K covariance. But V is the variance of U, and
 * so the mean square of sums over the window of random vectors, the probes, with U's covariance.
 * With n probes it is right to within about sqrt(2 / n). */
typedef struct {
    fs_judge judge;
    const fs_fitter *fitter;
    int32_t count;
    fs_candidate *candidates; /* those of the first ranking */
    fs_ranking *rankings;     /* by thread */

    int32_t n_blocks;       /* of FS_PROBE_BLOCK probes */
    struct fs_signs *signs; /* by block, unit and probe */
    float *probes;          /* likewise */
    double *solved;         /* room for one block */
    double *level;          /* by unit: its share of a change in the map's level */
    float *squares;         /* by thread, step and lane */
} fs_shortlist;

/* Check the fitter's arena afterwards. The probes' signs depend on no seed. */
fs_shortlist fs_shortlist_new(const frailscan_context *ctx, const fs_fitter *fitter, fs_judge judge,
                              int32_t capacity, int32_t n_blocks);

/* Keeps the first `keep` candidates, and fills the rest of the list with the best other windows at
 * a node of the null model. */
frailscan_status fs_shortlist_fill(frailscan_context *ctx, fs_shortlist *self, const fs_node *node,
                                   int32_t keep);

#endif
