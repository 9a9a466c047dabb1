/* The second screen: candidates' Bayes factors with their exact V, at every node. */
#ifndef FS_MODELS_FRAILTY_PUBLISHED_BAYES_SCREEN_H
#define FS_MODELS_FRAILTY_PUBLISHED_BAYES_SCREEN_H

#include "models/frailty/published/evidence.h"

typedef struct {
    const fs_fitter *fitter;
    struct fs_screen_room *rooms; /* by thread */
    double *table;                /* of log Bayes factors: a row of candidates for each node */
} fs_bayes_screen;

/* Check the fitter's arena afterwards. */
fs_bayes_screen fs_bayes_screen_new(const fs_fitter *fitter, int32_t capacity);

/* Sums each candidate's evidence over the nodes of `lattice`, which are fits of the null model, and
 * divides by the null's. A candidate with no node takes that Bayes factor; another takes it only if
 * it is larger, since a lattice can miss evidence but not invent it. */
frailscan_status fs_bayes_screen_run(frailscan_context *ctx, fs_bayes_screen *self,
                                     const fs_lattice *lattice, double null_log_evidence,
                                     int32_t count, fs_candidate *candidates);

#endif
