/* The first screen: the windows with the best rough Bayes factors at one node. */
#ifndef FS_MODELS_FRAILTY_PUBLISHED_SHORTLIST_H
#define FS_MODELS_FRAILTY_PUBLISHED_SHORTLIST_H

#include "models/frailty/probes.h"
#include "models/frailty/published/evidence.h"

typedef struct {
    const fs_windows *windows;
    const fs_fitter *fitter;
    int32_t count;
    fs_candidate *candidates;    /* those of the first ranking */
    struct fs_ranking *rankings; /* by thread */
    fs_probes probes;
} fs_shortlist;

/* Check the fitter's arena afterwards. */
fs_shortlist fs_shortlist_new(const fs_job *job, const fs_fitter *fitter, int32_t capacity);

/* Keeps the first `keep` candidates, and fills the rest of the list with the best other windows at
 * a node of the null model. */
frailscan_status fs_shortlist_fill(frailscan_context *ctx, fs_shortlist *self, const fs_node *node,
                                   int32_t keep);

#endif
