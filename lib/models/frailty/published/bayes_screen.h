/* The second screen: candidates' Bayes factors with their exact V, at every node. */
#ifndef FS_MODELS_FRAILTY_PUBLISHED_BAYES_SCREEN_H
#define FS_MODELS_FRAILTY_PUBLISHED_BAYES_SCREEN_H

#include "models/frailty/published/evidence.h"

/* Sums each candidate's evidence over the nodes of `lattice`, which are fits of the null model, and
 * divides by the null's. A candidate with no node takes that Bayes factor; another takes it only if
 * it is larger, since a lattice can miss evidence but not invent it. */
frailscan_status fs_bayes_screen(frailscan_context *ctx, const fs_lattice *lattice,
                                 double null_log_evidence, int32_t count, fs_candidate *candidates);

#endif
