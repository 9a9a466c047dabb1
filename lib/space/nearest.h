/* Ordering the units of a map by their distance from one of them. */
#ifndef FS_SPACE_NEAREST_H
#define FS_SPACE_NEAREST_H

#include "space/distance.h"

/* A run of units at equal distance is kept or left whole, and no limit is passed. */
typedef struct {
    int64_t units;       /* 0 for no limit */
    double radius;       /* 0 for no limit */
    const double *sizes; /* by unit, or NULL for no limit on their sum */
    double size;
    const int32_t *removed; /* by unit, or NULL: nonzero for a unit to leave out */
    bool finish_tie;        /* keep, rather than leave, the run that passes `units` */
} fs_reach;

/* One thread's workspace, and the order that it last found. */
typedef struct {
    int32_t count;
    int32_t *units;  /* nearest first; the centre is among those at distance 0 */
    uint8_t *closes; /* 1 where the next unit is farther away */
    struct fs_nearest_work *work;
} fs_nearest;

/* Check the arena afterwards. */
fs_nearest fs_nearest_new(fs_arena *arena, const frailscan_graph *graph);

/* Linear in the units of the map: a histogram selects those in reach, and only they are sorted. */
void fs_nearest_find(fs_nearest *self, const frailscan_graph *graph, fs_viewpoint from,
                     const fs_reach *reach);

#endif
