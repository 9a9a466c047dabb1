/* The best few of many candidates, each set of units once. */
#ifndef FS_MODELS_FRAILTY_RANKING_H
#define FS_MODELS_FRAILTY_RANKING_H

#include <math.h>

#include "models/frailty/evidence.h"

/* What it holds in the end does not depend on the order of the offers. */
typedef struct {
    int32_t capacity, count;
    fs_candidate *candidates; /* in no order */
    int32_t worst;            /* once full */
} fs_ranking;

/* Check the arena afterwards. */
fs_ranking fs_ranking_new(fs_arena *arena, int32_t capacity);

/* Empties it but for the first `keep`, fewer than its capacity, which nothing will displace. */
void fs_ranking_restart(fs_ranking *self, int32_t keep);

/* A candidate with a lower log Bayes factor than this would not get in. */
static inline double fs_ranking_bar(const fs_ranking *self)
{
    return self->count < self->capacity ? -INFINITY
                                        : self->candidates[self->worst].log_bayes_factor;
}

void fs_ranking_offer(fs_ranking *self, fs_candidate window);

#endif
