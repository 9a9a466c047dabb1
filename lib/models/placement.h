/* Who lives in which unit in each lane, so that a window's exact statistic can be had from its own
 * individuals, without a pass over everyone. */
#ifndef FS_MODELS_PLACEMENT_H
#define FS_MODELS_PLACEMENT_H

#include "models/survival.h"

typedef struct {
    const fs_null_fit *null;
    int32_t *start;             /* unit k has places start[k] to start[k + 1] - 1, in every lane */
    int32_t *members[FS_LANES]; /* the individual in each place */
    int32_t *unit, *by_unit;    /* scratch */
} fs_placement;

/* Check the arena afterwards. */
fs_placement fs_placement_new(fs_arena *arena, const fs_null_fit *null);
double fs_placement_memory(const fs_job *job);

/* fs_null_fit_draw, which it also records in `lane`. */
const int32_t *fs_placement_draw(fs_placement *self, int32_t lane, fs_stream *stream);

typedef struct {
    const int32_t *units;
    int32_t count;
} fs_unit_list;

/* The units that are not in `window`. The list lasts until the next call or draw. */
fs_unit_list fs_placement_others(fs_placement *self, fs_unit_list window);

/* Copies the `values` of those who live in `list`, but for any of minus infinity, and counts
 * them. */
int64_t fs_placement_gather(const fs_placement *self, int32_t lane, fs_unit_list list,
                            const double *values, double *gathered);

/* The same for one side of a cluster of the observed data. */
int64_t fs_gather_side(const fs_cohort *cohort, const uint8_t *inside, bool side,
                       const double *values, double *gathered);

/* Asks for the sums of a unit some steps ahead; a lane's table is seldom in the cache. Unless
 * it is inlined early, GCC takes this for a function with no effect and drops the call. */
static inline __attribute__((always_inline)) void fs_prefetch_sums(const void *by_unit, size_t size,
                                                                   const fs_chain *chain, int32_t i)
{
    const int32_t ahead = 12;
    if (i + ahead < chain->length) {
        const char *sums = (const char *)by_unit + size * chain->units[i + ahead];
        for (size_t offset = 0; offset < size; offset += 64) {
            __builtin_prefetch(sums + offset);
        }
    }
}

/* Whether step i of a chain closes a window with more individuals than the one before, which empty
 * units do not. Call it for each step in turn; `has_grown` starts false. */
static inline bool fs_is_new_window(const fs_cohort *cohort, const fs_chain *chain, int32_t i,
                                    bool *has_grown)
{
    bool is_larger = *has_grown || cohort->unit_sizes[chain->units[i]] > 0;
    *has_grown = is_larger && !chain->closes[i];
    return is_larger && chain->closes[i];
}

#endif
