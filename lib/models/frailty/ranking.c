#include "models/frailty/ranking.h"

fs_ranking fs_ranking_new(fs_arena *arena, int32_t capacity)
{
    return (fs_ranking){capacity, .candidates = FS_NEW(arena, fs_candidate, capacity)};
}

void fs_ranking_restart(fs_ranking *self, int32_t keep)
{
    self->count = keep < self->count ? keep : self->count;
    for (int32_t i = 0; i < self->count; i++) {
        self->candidates[i].log_bayes_factor = INFINITY;
    }
}

static bool outranks(const fs_candidate *a, const fs_candidate *b)
{
    return a->log_bayes_factor != b->log_bayes_factor ? a->log_bayes_factor > b->log_bayes_factor
                                                      : a->key < b->key;
}

void fs_ranking_offer(fs_ranking *self, fs_candidate window)
{
    if (!(window.log_bayes_factor >= fs_ranking_bar(self))) {
        return;
    }
    fs_candidate *candidates = self->candidates;
    int32_t place = 0;
    while (place < self->count && candidates[place].key != window.key) {
        place++;
    }
    place = place < self->capacity ? place : self->worst;
    if (place < self->count && !outranks(&window, &candidates[place])) {
        return;
    }
    candidates[place] = window;
    self->count += place == self->count;
    self->worst = 0;
    for (int32_t i = 1; i < self->count && self->count == self->capacity; i++) {
        self->worst = outranks(&candidates[self->worst], &candidates[i]) ? i : self->worst;
    }
}
